"""Curves that follow the hand from a sweep, and the page's files as they arrive."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from hosting import SMALL_PLOTLY, Server, add_small_plotly_to, copy_assets_to, wait_until

OUTLINES = """id => Object.fromEntries([...document.querySelectorAll(`#${id} .following .js-line:first-child`)]
  .map(line => [line.closest('.trace').classList[2], Array.from({length: 40}, (_, k) => {
    const { x, y } = line.getPointAtLength(line.getTotalLength() * k / 39); return [x, y] })]))"""
MISSES = """([id, outlines]) => Object.entries(outlines).map(([name, points]) => {
  const line = document.querySelector(`#${id} .${name} .js-line`);
  const whole = line.getTotalLength();
  const exact = Array.from({length: 3000}, (_, k) => line.getPointAtLength(whole * k / 2999));
  const inside = points.filter(([, y]) => y > 0 && y < 60 + 200 * !line.closest('.xy2'));
  return Math.max(0, ...inside.map(([x, y]) => Math.min(...exact.map(p => Math.hypot(p.x - x, p.y - y))))) })"""
RANGES = "id => ['yaxis', 'yaxis2'].flatMap(axis => document.querySelector(`#${id} > div`)._fullLayout[axis].range)"


def asked(driver, route):
    return sum(f"/_api/{route}?" in request.url for request in driver.requests)


def grab(driver, slider):
    """Hold the thumb until its sweep is there. Gives what moves it by some pixels."""
    thumb = driver.page.locator(f"#slider-{slider} [role=slider]")
    thumb.hover()
    box = thumb.bounding_box()
    with driver.page.expect_request_finished(lambda request: "/_api/sweep" in request.url):
        driver.page.mouse.down()
    driver.settle()
    return lambda pixels: driver.page.mouse.move(box["x"] + box["width"] / 2 + pixels, box["y"] + box["height"] / 2)


def without_the_server(driver):
    held = []
    driver.page.route("**/_api/view?*", lambda route: held.append(route))

    def answer():
        wait_until(lambda: driver.page.wait_for_timeout(20) or held)
        for route in list(held):
            route.continue_()
        driver.page.unroute("**/_api/view?*")
        return driver.settle()

    return answer


@pytest.mark.parametrize(
    ("query", "slider", "plot", "answer"),
    [
        ("", "alpha", "eos-graph", "answer"),
        ("d=2", "x1", "eos-graph", "answer"),
        ("", "share", "eos-graph", "answer"),
        ("against=share", "eta", "eos-graph", "answer"),
        ("view=sizes", "width", "sizes-eos-graph", "sizes-answer"),
    ],
)
def test_a_drag_needs_no_server_and_draws_what_rest_will(visit, query, slider, plot, answer):
    driver = visit(query)
    ranges, move, resume = driver.page.evaluate(RANGES, plot), grab(driver, slider), without_the_server(driver)
    answers = set()
    for pixels in range(-4, -44, -4):
        move(pixels)
        answers.add(last := driver.page.inner_text(f"#{answer} .value"))
    swept = driver.page.evaluate(OUTLINES, plot)
    assert len(answers) > 6 and len(swept) >= 8
    resume()
    assert driver.page.inner_text(f"#{answer} .value") == last and max(driver.page.evaluate(MISSES, [plot, swept])) < 1
    assert driver.page.evaluate(RANGES, plot) == approx(ranges)
    fresh = visit(driver.release().module("view", "view.shown.query"))
    assert driver.traces(plot) == fresh.traces(plot)
    assert driver.page.evaluate(RANGES, plot) == approx(fresh.page.evaluate(RANGES, plot))


def test_keys_use_the_sweep_but_never_one_for_old_settings(visit):
    driver = visit("alpha=0.5").press("alpha", "ArrowRight")
    driver.module("view", "view.set({x1: 0.4})")
    driver.page.route("**/_api/sweep?*", lambda route: None)
    driver.module("view", "view.set({x1: 0.2})")
    before, resume = driver.page.inner_text("#answer"), without_the_server(driver)
    driver.page.keyboard.press("ArrowRight")
    assert driver.page.inner_text("#answer") == before
    assert resume().traces("eos-graph") == visit("alpha=0.52&x1=0.2").traces("eos-graph")

    driver = visit("alpha=0.5")
    with driver.page.expect_request_finished(lambda request: "/_api/sweep" in request.url):
        driver.page.focus("#slider-alpha [role=slider]")
    before, resume = driver.settle().page.inner_text("#answer"), without_the_server(driver)
    driver.page.keyboard.press("ArrowRight")
    assert before != driver.page.inner_text("#answer") == resume().page.inner_text("#answer")
    assert asked(driver, "sweep") == 1


def test_without_sweeps_a_drag_on_a_slow_line_still_updates_and_ends_on_the_last_value(visit):
    driver, titles = visit().slowed(latency=150), set()
    driver.expects_outage = True
    driver.page.route("**/_api/sweep?*", lambda route: route.abort())

    def look():
        driver.page.wait_for_timeout(40)
        titles.add(driver.page.inner_text("#virial-values h2"))

    driver.drag("alpha", 0.9, steps=40, after_each=look).release()
    last = driver.page.get_attribute("#slider-alpha [role=slider]", "aria-valuenow")
    assert len(titles) >= 5 and float(last) > 0.85
    assert driver.page.inner_text("#virial-values h2") == f"B* at α = {last}"


def test_a_finger_drags_too(visit):
    driver = visit(size=(390, 760), has_touch=True, is_mobile=True).slowed()
    box = driver.page.locator("#slider-eta [role=slider]").bounding_box()
    for kind, pixels in [("touchStart", 0), *(("touchMove", -10 * k) for k in range(1, 8))]:
        points = [{"x": box["x"] + box["width"] / 2 + pixels, "y": box["y"] + box["height"] / 2}]
        driver.network.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    driver.network.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert 0.05 < driver.settle().state["eta"] < 0.3 and asked(driver, "sweep") == 1


def test_a_click_on_a_plot_moves_its_slider(visit):
    driver = visit()
    for plot, name, value in [("virial-graph", "alpha", 0.75), ("eos-graph", "eta", 0.41)]:
        area = driver.page.locator(f"#{plot} .nsewdrag").first.bounding_box()
        driver.page.mouse.click(area["x"] + 0.74 * area["width"], area["y"] + 40)
        driver.page.wait_for_function(
            "([id, was]) => document.getElementById(id).value !== was",
            arg=[f"box-{name}", {"alpha": "0.3", "eta": "0.4"}[name]],
        )
        assert driver.settle().state[name] == approx(value, abs=0.02)


def test_the_answer_and_the_tables_do_not_wait_for_plotly(visit):
    driver, held = visit(), []
    driver.page.route("**/plotly*.js*", lambda route: held.append(route))
    driver.page.goto(f"{driver.url}/?d=2", wait_until="commit")
    expect(driver.page.locator("#deviation-table")).to_contain_text("d = 2")
    expect(driver.page.locator("#answer")).to_contain_text("±")
    expect(driver.page.locator("#pressure-card .waiting")).to_be_visible()
    held[0].continue_()
    assert driver.settle().traces("eos-graph")


def test_a_second_visit_makes_few_requests(visit):
    driver, sizes = visit().slowed(), []
    driver.page.goto("about:blank")
    driver.network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    assert driver.open().traces("eos-graph") and 0 < sum(map(bool, sizes)) <= 6


@pytest.mark.skipif(not SMALL_PLOTLY.exists(), reason="needs the bundle that `make lint` installs")
def test_an_open_tab_follows_an_upgrade_to_the_images_files(visit, tmp_path):
    copy_assets_to(tmp_path)
    with Server(tmp_path, HSMIX_LIVE_RUNS="0", WEB_CONCURRENCY="1") as server:
        driver = visit(url=server.url)
        assert 830_000 < driver.bytes_received() < 1_500_000  # with the whole of Plotly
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
        assert driver.settle().state["d"] == 2
        driver.page.close()

        driver = visit(url=server.url)
        assert driver.bytes_received() < 830_000
        assert driver.drag("alpha", 0.7).release().traces("eos-graph")
        driver.click(".card:has(#eos-graph) summary")
        assert driver.download("[data-export=eos-graph][data-format=png]")[1:4] == b"PNG"
        for view, drawn in [
            ("sizes", "#sizes-graph .js-fill"),
            ("scoreboard", "#maps-graph :is(.hm, .contour)"),
            ("theory", "#crowding-graph .js-line"),
        ]:
            assert driver.click(f".tab[data-view={view}]").page.locator(drawn).count()
        driver.page.close()
