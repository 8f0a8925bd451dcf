"""The page under a prefix, behind a proxy, inside another page, and when its server goes."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect

from hosting import Server, stripping_proxy

SMALL_HOST = {"HSMIX_LIVE_RUNS": "0", "WEB_CONCURRENCY": "1"}


def test_under_a_prefix_the_page_outlives_its_server(visit):
    with Server(DASH_URL_BASE_PATHNAME="/course/hs", **SMALL_HOST) as server:
        driver = visit("d=2", url=f"{server.url}/course/hs", is_first=True, has_clock=True)
        driver.expects_outage = True
        assert b"B_star" in driver.download("text=B* template")

        server.stop()
        driver.page.clock.fast_forward(30_000)  # a page that is left alone notices by its next ping
        expect(driver.page.locator("#offline")).to_contain_text("not answering")
        driver.thumb("alpha").press("End")
        server.start()

        expect(driver.page.locator("#virial-values h2")).to_have_text("B* at α = 1")
        expect(driver.page.locator("#offline")).to_be_hidden()
        assert driver.settings["d"] == 2
        expect(driver.tab("simulate").page.locator("text=turned off")).to_be_visible()
        driver.page.close()


def test_behind_a_proxy_that_strips_its_prefix(visit):
    server = Server(DASH_REQUESTS_PATHNAME_PREFIX="/user/ada/hs", **SMALL_HOST)
    with server, stripping_proxy(server, "/user/ada/hs") as address:
        driver = visit("d=2", url=address, slash="", is_first=True).type("alpha", 0.5)

        assert driver.text("#virial-values h2") == "B* at α = 0.5"
        assert driver.traces("eos-graph")
        assert b"B_star" in driver.download("text=B* template")
        driver.page.close()


def test_it_can_be_embedded_in_a_course_page(browser, server, tmp_path):
    (tmp_path / "index.html").write_text(f'<iframe src="{server.url}/?d=2" width="1200" height="700"></iframe>')
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as course:
        threading.Thread(target=course.serve_forever, daemon=True).start()
        with browser.new_page() as page:
            page.goto(f"http://127.0.0.1:{course.server_port}")

            expect(page.frame_locator("iframe").locator("#deviation-table")).to_contain_text("d = 2")
        course.shutdown()
