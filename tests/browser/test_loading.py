"""The page's files as they arrive."""

import pytest
from playwright.sync_api import expect

from hosting import SMALL_PLOTLY, Server, add_small_plotly_to, copy_assets_to

# docs/hosting.md has the measured sizes of a first visit, with the small Plotly and with the whole.
MOST_BYTES_SMALL = 830_000
MOST_BYTES_WHOLE = 1_500_000


def test_a_first_visit_is_light_and_a_second_makes_few_requests(visit):
    driver = visit(is_first=True)
    requests = list(driver.requests)
    uncompressed = [each for each in requests if "content-encoding" not in each.response().headers]

    assert driver.bytes_received() < (MOST_BYTES_SMALL if SMALL_PLOTLY.exists() else MOST_BYTES_WHOLE)
    assert [each.url for each in uncompressed if each.sizes()["responseBodySize"] > 20_000] == []
    assert [each.url for each in requests if "mathjax" in each.url] == []

    sizes = []
    driver.slowed().page.goto("about:blank")
    driver.network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    assert driver.open().traces("eos-graph")
    assert 0 < len([size for size in sizes if size > 0]) <= 6  # a file from the cache has the size 0


def test_the_answer_and_the_tables_do_not_wait_for_plotly(visit):
    driver = visit()
    driver.page.route("**/plotly*.js*", lambda route: None)

    driver.page.goto(f"{driver.url}/?d=2", wait_until="commit")

    expect(driver.page.locator("#deviation-table")).to_contain_text("d = 2")
    expect(driver.page.locator("#answer")).to_contain_text("±")
    expect(driver.page.locator("#pressure-card .waiting")).to_be_visible()
    assert driver.resume().traces("eos-graph")


def test_sliders_that_load_late_stand_where_the_link_puts_them(visit):
    driver = visit()
    driver.page.route("**/async-slider*.js", lambda route: None)
    driver.page.goto(f"{driver.url}/?alpha=0.9&d=2", wait_until="commit")
    expect(driver.page.locator("#shares")).to_contain_text("large 78.7%")
    assert driver.settle().page.locator("[role=slider]").count() == 0

    driver.resume()

    for name, value in {"alpha": "0.9", "d": "2", "share": "0.7874"}.items():
        expect(driver.thumb(name)).to_have_attribute("aria-valuenow", value)
    assert driver.settle().settings["alpha"] == 0.9
    assert driver.settings["x1"] == 0.75


@pytest.mark.skipif(not SMALL_PLOTLY.exists(), reason="needs the bundle that `make lint` installs")
def test_an_open_tab_follows_an_upgrade_to_the_images_files(visit, tmp_path):
    copy_assets_to(tmp_path)
    with Server(tmp_path, HSMIX_LIVE_RUNS="0", WEB_CONCURRENCY="1") as server:
        driver = visit(url=server.url, is_first=True)
        assert MOST_BYTES_SMALL < driver.bytes_received() < MOST_BYTES_WHOLE
        assert driver.press("d", "ArrowLeft").drag("alpha", 0.7).release().traces("eos-graph")
        driver.page.wait_for_url("**/?*alpha=*")

        driver.expects_outage = True
        server.stop()
        add_small_plotly_to(tmp_path)
        with (tmp_path / "assets/scripts/dom.js").open("a") as script:
            script.write("globalThis.isUpgraded = true;")
        server.start()
        with driver.page.expect_navigation():
            driver.page.click("#choice-scale >> text=log")

        driver.page.wait_for_function("() => globalThis.isUpgraded")
        assert driver.settle().settings["d"] == 2
        assert "cartesian" in driver.page.get_attribute("#plotly-script", "src")
        driver.page.close()


@pytest.mark.parametrize(
    ("view", "drawn"),
    [
        ("sizes", "#sizes-graph .js-fill"),
        ("scoreboard", "#maps-graph :is(.hm, .contour)"),
        ("theory", "#crowding-graph .js-line"),
    ],
)
def test_the_served_plotly_has_each_kind_of_trace(jump, view, drawn):
    assert jump(f"view={view}").page.locator(drawn).count() > 0
