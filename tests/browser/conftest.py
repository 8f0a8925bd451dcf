import pytest
from playwright.sync_api import expect, sync_playwright

from hosting import Server, launch_chromium
from page_driver import Driver

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def server():
    with Server() as running:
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

    def open_page(query="", url=None, size=(1366, 768), slash="/", **options):
        context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        drivers.append(Driver(context.new_page(), url or server.url))
        return drivers[-1].open(query, slash)

    yield open_page
    for driver in drivers:
        driver.page.context.close()
    assert [problem for driver in drivers for problem in driver.problems] == []
