"""Why the page has a request loop of its own: new answers in a drag, by that loop and by a Dash callback.

Both sliders are on one page, 150 ms from its server. The callback does the least that one can: it sends Z as a text.
"""

import sys
import time

from dash import Input, Output, dcc, html
from playwright.sync_api import sync_playwright

import hsmix_app
import hsmix_core as hs
from releases import Driver, Server, launch_chromium

LATENCY_MS = 150
DRAG_SECONDS = 3
COUNT_CHANGES = """id => { window.changes = 0; window.observer?.disconnect();
  window.observer = new MutationObserver(() => changes++);
  observer.observe(document.getElementById(id), { childList: true, characterData: true, subtree: true }) }"""


def serve():
    app = hsmix_app.create_app()
    slider = dcc.Slider(0.01, 1, 0.01, value=0.3, id="ordinary", marks=None, updatemode="drag")
    card = html.Section([slider, html.P(id="ordinary-answer")], className="card")
    app.layout["view-explore"].children.append(card)

    @app.callback(Output("ordinary-answer", "children"), Input("ordinary", "value"))
    def answer(alpha):
        return str(hs.reference_pressure(hs.Mixture.binary(alpha, 0.75), 0.4))

    app.run(host="127.0.0.1")


def answers_in_a_drag(driver, slider, answer):
    driver.page.hover(f"{slider} [role=slider]")
    x, y = driver.place(f"{slider} [role=slider]")
    end, _ = driver.place(f"{slider} .dash-slider-track", across=0.98)
    driver.page.evaluate(COUNT_CHANGES, answer)
    driver.page.mouse.down()
    start = time.monotonic()
    while (along := (time.monotonic() - start) / DRAG_SECONDS) < 1:
        driver.page.mouse.move(x + along * (end - x), y)
    count = driver.page.evaluate("changes")
    driver.release().open()
    return count


def compare():
    with Server(command=[sys.executable, __file__, "serve"]) as server, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        driver = Driver(page, server.url).open().slowed(latency=LATENCY_MS)
        print("A Dash callback:", answers_in_a_drag(driver, "#ordinary", "ordinary-answer"))
        print("The page's loop:", answers_in_a_drag(driver, "#slider-alpha", "answer"))
        page.route("**/_api/sweep?*", lambda route: route.abort())
        print("The same without sweeps:", answers_in_a_drag(driver, "#slider-alpha", "answer"))


if __name__ == "__main__":
    serve() if sys.argv[1:] else compare()
