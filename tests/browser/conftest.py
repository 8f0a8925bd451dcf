import pytest
from playwright.sync_api import expect, sync_playwright

from hosting import SMALL_PLOTLY, Server, add_small_plotly_to, copy_assets_to, launch_chromium
from page_driver import Driver

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """It serves the image's small Plotly if that is at hand, since a page then loads in half the time."""
    folder = tmp_path_factory.mktemp("served")
    copy_assets_to(folder)
    if SMALL_PLOTLY.exists():
        add_small_plotly_to(folder)
    with Server(folder) as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture
def visit(browser, server):
    """Open the page in a fresh browser profile. The test fails on any console error or outside request."""
    drivers = []

    def open_page(query="", url=None, size=(1366, 768), slash="/", has_clock=False, **options):
        context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        if has_clock:  # one that the test can put forward
            context.clock.install()
        drivers.append(Driver(context.new_page(), url or server.url))
        return drivers[-1].open(query, slash)

    yield open_page
    for driver in drivers:
        driver.page.context.close()
    assert [problem for driver in drivers for problem in driver.problems] == []
