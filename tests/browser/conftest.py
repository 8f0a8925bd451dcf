"""Two ways to a page. Both fail the test on any console error or outside request.

`visit` loads the page anew. `jump` goes to a link in a page that stays loaded from test to test, at a fifth of the
cost. It is for tests that change nothing but settings: no file, no live run, no zoom, and no count of requests.
"""

import pytest
from playwright.sync_api import expect, sync_playwright

from hosting import SMALL_PLOTLY, Server, add_small_plotly_to, copy_assets_to, launch_chromium
from page_driver import Driver

expect.set_options(timeout=60_000)

LAPTOP = (1366, 768)
# Fewer processes, and no optimising of scripts that run only briefly. On two cores the processor is the limit.
FRUGAL = [
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--in-process-gpu",
    "--enable-features=NetworkServiceInProcess2",
    "--js-flags=--no-turbofan --no-maglev",
]
TIDY = """async url => {
  (await import(`${url}/assets/scripts/boxes.js`)).clearComplaints();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  for (const fold of document.querySelectorAll("details:not(#paper-tables)")) fold.open = false;
  document.activeElement.blur();
  scrollTo(0, 0);
}"""


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """It serves the image's small Plotly if that is at hand, since a page then loads in half the time."""
    folder = tmp_path_factory.mktemp("served")
    copy_assets_to(folder)
    if SMALL_PLOTLY.exists():
        add_small_plotly_to(folder)
    with Server(folder) as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright, FRUGAL)


class Tabs:
    """Tabs that tests borrow. A tab that has run the page's scripts before loads them in half the time."""

    def __init__(self, browser):
        self.browser = browser
        self.idle = {}

    def new(self, url, has_touch=False, is_mobile=False):
        permissions = ["clipboard-read", "clipboard-write"]
        context = self.browser.new_context(has_touch=has_touch, is_mobile=is_mobile, permissions=permissions)
        return Driver(context.new_page(), url)

    def borrow(self, use, url, has_touch, is_mobile):
        idle = self.idle.setdefault((use, has_touch, is_mobile), [])
        driver = idle.pop() if idle else self.new(url, has_touch, is_mobile)
        driver.url = url
        driver.expects_outage = False
        driver.problems.clear()
        driver.requests.clear()
        return driver, lambda: idle.append(driver)


@pytest.fixture(scope="package")
def tabs(browser):
    return Tabs(browser)


def set_screen(page, size, color_scheme="light", forced_colors="none"):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    page.emulate_media(media="null", color_scheme=color_scheme, forced_colors=forced_colors)


def leave(driver, server):
    """Stop whatever the page does, and forget all that it knew."""
    driver.page.mouse.up()
    if driver.network:
        driver.slowed()
    driver.page.goto(f"{server.url}/health")  # the same site, so that the tab keeps its process
    driver.page.unroute_all(behavior="ignoreErrors")
    driver.page.evaluate("sessionStorage.clear()")


@pytest.fixture
def visit(tabs, server, request):
    """Load the page. With `is_first`, that is in a new profile, whose cache is empty."""
    drivers = []

    def load(
        query="",
        url=None,
        size=LAPTOP,
        slash="/",
        is_first=False,
        has_clock=False,
        has_touch=False,
        is_mobile=False,
        **media,
    ):
        if is_first:
            driver = tabs.new(url or server.url, has_touch, is_mobile)
            request.addfinalizer(driver.page.context.close)
            if has_clock:  # one that the test can put forward
                driver.page.context.clock.install()
        else:
            driver, give_back = tabs.borrow("visit", url or server.url, has_touch, is_mobile)

            def finish():
                leave(driver, server)
                give_back()

            request.addfinalizer(finish)
        drivers.append(driver)
        set_screen(driver.page, size, **media)
        driver.open(query, slash)
        driver.page.context.new_cdp_session(driver.page).send("Page.resetNavigationHistory")
        return driver

    yield load
    assert [problem for driver in drivers for problem in driver.problems] == []


@pytest.fixture
def jump(tabs, server, request):
    """Go to a link in a page that is already loaded. After a test that has failed, that page is not used again."""
    borrowed = []
    failures = request.session.testsfailed

    def go(query="", size=LAPTOP, has_touch=False, is_mobile=False, **media):
        driver, give_back = tabs.borrow("jump", server.url, has_touch, is_mobile)
        borrowed.append((driver, give_back))
        set_screen(driver.page, size, **media)
        if driver.page.url == "about:blank":
            return driver.open(query)
        driver.jump(query).page.evaluate(TIDY, server.url)
        return driver

    yield go
    problems = [problem for driver, _ in borrowed for problem in driver.problems]
    for driver, give_back in borrowed:
        if request.session.testsfailed > failures:
            driver.page.context.close()
        else:
            driver.release().resume()
            give_back()
    assert problems == []
