"""The other views, and the page on other screens and for other users."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

VIEWS = ("explore", "simulate", "scoreboard", "theory")


def test_a_scoreboard_row_opens_its_plot(visit):
    driver = visit("view=scoreboard")
    driver.click("#virial-scores tr.first:has-text('d = 4, n = 5') td:nth-child(3)")
    assert (driver.state["view"], driver.state["d"], driver.state["n"]) == ("explore", 4, 5)
    expect(driver.page.locator("#virial-graph")).to_be_in_viewport(ratio=1)
    assert len(driver.traces("virial-graph")["Monte Carlo (hsmix)"]) == 44


def test_theory_is_typeset_and_its_explorations_set_the_sliders(visit):
    driver = visit().click(".tab:text('Theory')")
    expect(driver.page.locator("#theory-models mjx-container[display=true]")).to_have_count(8)
    assert driver.page.locator("[data-mjx-error]").count() == 0 and "$" not in driver.page.inner_text("#view-theory")
    assert driver.table("paper-table-2")[2]["d = 5 2001"] == "1.452"
    card = driver.page.locator("#explorations article").nth(4)
    expect(card.locator("details p")).to_be_hidden()
    card.locator("summary").click()
    expect(card.locator("details p")).to_be_visible()
    card.locator("button").click()
    assert [driver.settle().state[name] for name in ("view", "d", "n", "n1", "alpha")] == ["explore", 5, 5, 2, 0.01]


@pytest.mark.parametrize(("scheme", "size"), [("light", (1366, 768)), ("dark", (390, 844))])
def test_every_view_is_accessible_and_never_scrolls_sideways(visit, scheme, size):
    driver = visit("bad=1", color_scheme=scheme, size=size)
    driver.upload("z.csv", "d,alpha,x1,eta,Z\n3,0.3,0.75,0.2,2.2\n")
    expect(driver.page.locator("#file-pressure table")).to_be_visible()
    driver.click("text=Sample here").click("#sample-panel >> text=Stop")
    for view in VIEWS:
        driver.click(f".tab[data-view={view}]")
        if view == "theory":
            expect(driver.page.locator("#theory-departures mjx-container svg").first).to_be_visible()
        violations = Axe().run(driver.page).response["violations"]
        serious = [
            (each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")
        ]
        assert serious == [], view
        for _ in ("with the projector", "and without"):
            assert driver.click("#projector").page.evaluate("document.documentElement.scrollWidth") <= size[0], view


def test_the_plots_follow_the_system_theme_and_the_projector(visit):
    driver = visit()
    look = """(({ layout, data }) => [layout.paper_bgcolor, layout.font.size, data[0].line.width])
        (document.querySelector('#eos-graph .js-plotly-plot'))"""
    paper, size, width = driver.page.evaluate(look)
    driver.page.emulate_media(color_scheme="dark")
    dark_paper, large, thick = driver.settle().click("#projector").page.evaluate(look)
    assert paper == "#ffffff" != dark_paper and large > 1.3 * size and thick > 1.5 * width


def test_the_keyboard_reaches_every_control(visit):
    page = visit().page
    for _ in range(70):
        page.keyboard.press("Tab")
        page.evaluate("document.activeElement.dataset.reached = 1")
    missed = """[...document.querySelectorAll('button:enabled, summary, a[href], [role=slider], input')]
        .filter(each => each.checkVisibility() && !each.dataset.reached).map(each => each.outerHTML)"""
    assert page.evaluate(missed) == []
    page.press(".presets summary", "Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#box-d")).to_have_value("2")
