"""One look at the page in Safari's engine, which every iPhone uses."""

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.support.wait import WebDriverWait

from hosting import webkit, why_no_webkit

BOXES = "return arguments[0].map(selector => document.querySelector(selector).getBoundingClientRect().toJSON())"


@pytest.mark.skipif(bool(why_no_webkit()), reason=why_no_webkit())
def test_the_page_works_in_webkit(server):
    with webkit() as browser:

        def shows(selector, text):
            script = "return document.querySelector(arguments[0])?.textContent.includes(arguments[1])"
            WebDriverWait(browser, 90).until(lambda _: browser.execute_script(script, selector, text))

        browser.get(f"{server.url}/?alpha=0.9")
        shows("#eos-graph", "deviation from the reference")
        shows("#shares", "large 80.5%")
        shows("#slider-share", "")  # the sliders load late
        sketch, bar = browser.execute_script(BOXES, ["#sketch svg", "#slider-share"])
        assert sketch["width"] > 50
        assert sketch["right"] <= bar["left"]
        assert bar["width"] > 100
        shows("#slider-x1 [role=slider]", "")
        thumb = browser.find_element("css selector", "#slider-x1 [role=slider]")
        answer = browser.find_element("css selector", "#answer")
        before = answer.text
        ActionChains(browser).click_and_hold(thumb).pause(1).move_by_offset(-30, 0).move_by_offset(-30, 0).perform()
        WebDriverWait(browser, 90).until(lambda _: browser.find_elements("css selector", "#eos-graph .following"))
        ActionChains(browser).release().perform()
        assert answer.text != before
        for view, selector, text in [("sizes", "#sizes-eos-graph", "One size"), ("scoreboard", "#maps-graph", "BMCSL")]:
            browser.execute_script(f"document.querySelector('.tab[data-view={view}]').click()")
            shows(selector, text)
        assert browser.execute_script("return document.querySelector('#notices').textContent") == ""
