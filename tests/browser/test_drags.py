"""Curves that follow the hand from a sweep."""

import pytest
from playwright.sync_api import expect
from pytest import approx

# Forty points along each line that a sweep has moved, by the line's name.
OUTLINES = """id => Object.fromEntries([...document.querySelectorAll(`#${id} .following .js-line:first-child`)]
  .map(line => [line.closest('.trace').classList[2], Array.from({length: 40}, (_, k) => {
    const { x, y } = line.getPointAtLength(line.getTotalLength() * k / 39); return [x, y] })]))"""
# How far each of those lines lies from the one that is now drawn, at most, in pixels. Plotly draws straight segments.
MISSES = """([id, outlines]) => Object.entries(outlines).map(([name, points]) => {
  const line = document.querySelector(`#${id} .${name} .js-line`);
  const corners = line.getAttribute('d').slice(1).split('L').map(pair => pair.split(',').map(Number));
  const fromSegment = ([x, y], [x0, y0], [x1, y1]) => {
    const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 || 1);
    const t = Math.min(1, Math.max(0, along));
    return Math.hypot(x0 + t * (x1 - x0) - x, y0 + t * (y1 - y0) - y) };
  const fromLine = point => Math.min(...corners.slice(1).map((end, k) => fromSegment(point, corners[k], end)));
  const height = line.closest('.xy2') ? 60 : 260;  // the strip's, or the plot's
  return Math.max(0, ...points.filter(([, y]) => y > 0 && y < height).map(fromLine)) })"""
RANGES = "id => ['yaxis', 'yaxis2'].flatMap(axis => document.querySelector(`#${id} > div`)._fullLayout[axis].range)"


def sweeps_asked_for(driver):
    return sum("/_api/sweep?" in request.url for request in driver.requests)


def grab(driver, slider):
    """Hold the thumb until its sweep is there. Gives the place of the mouse."""
    driver.thumb(slider).hover()
    with driver.page.expect_request_finished(lambda request: "/_api/sweep" in request.url):
        driver.page.mouse.down()
    return driver.settle().place(f"#slider-{slider} [role=slider]")


@pytest.mark.parametrize(
    ("query", "slider", "plot", "answer"),
    [
        ("", "alpha", "eos-graph", "#answer .value"),
        ("d=2", "x1", "eos-graph", "#answer .value"),
        ("", "share", "eos-graph", "#answer .value"),
        ("against=share", "eta", "eos-graph", "#answer .value"),
        ("view=sizes", "width", "sizes-eos-graph", "#sizes-answer .value"),
    ],
)
def test_a_drag_needs_no_server_and_draws_what_rest_will(visit, jump, query, slider, plot, answer):
    driver = visit(query)
    ranges = driver.page.evaluate(RANGES, plot)
    x, y = grab(driver, slider)

    driver.stall("view")
    answers = []
    for pixels in range(4, 44, 4):
        driver.page.mouse.move(x - pixels, y)
        answers.append(driver.text(answer))
    swept_lines = driver.page.evaluate(OUTLINES, plot)
    assert len(set(answers)) > 6  # of ten moves, some of which stay on one step
    assert len(swept_lines) >= 8  # at least four models, in the plot and in the strip

    driver.resume()
    assert driver.text(answer) == answers[-1]
    assert max(driver.page.evaluate(MISSES, [plot, swept_lines])) < 1
    assert driver.page.evaluate(RANGES, plot) == approx(ranges)

    undragged = jump(driver.release().query)
    assert driver.traces(plot) == undragged.traces(plot)
    assert driver.page.evaluate(RANGES, plot) == approx(undragged.page.evaluate(RANGES, plot))


def test_a_key_uses_the_sweep(visit):
    driver = visit("alpha=0.5").with_sweep("alpha").stall("view")
    before = driver.text("#answer")

    driver.page.keyboard.press("ArrowRight")
    swept = driver.text("#answer")

    assert swept != before
    assert driver.resume().text("#answer") == swept
    assert sweeps_asked_for(driver) == 1


def test_a_key_never_uses_a_sweep_for_old_settings(visit, jump):
    driver = visit("alpha=0.5").press("alpha", "ArrowRight")
    driver.module("view", "view.set({x1: 0.4})")
    driver.stall("sweep").module("view", "view.set({x1: 0.2})")
    before = driver.stall("view").text("#answer")

    driver.page.keyboard.press("ArrowRight")

    assert driver.text("#answer") == before
    assert driver.resume().traces("eos-graph") == jump("alpha=0.52&x1=0.2").traces("eos-graph")


def test_without_sweeps_a_drag_on_a_slow_line_still_updates_and_ends_on_the_last_value(visit):
    driver = visit().slowed(latency=150)
    driver.expects_outage = True
    driver.page.route("**/_api/sweep?*", lambda route: route.abort())
    title = driver.page.locator("#virial-values h2")
    driver.thumb("alpha").hover()
    x, y = driver.place("#slider-alpha [role=slider]")
    driver.page.mouse.down()

    for _ in range(5):
        before = title.inner_text()
        x += 25
        driver.page.mouse.move(x, y, steps=4)  # faster than the line answers
        expect(title).not_to_have_text(before)
    alpha = driver.release().thumb_value("alpha")

    assert alpha > 0.7
    assert title.inner_text() == f"B* at α = {alpha:g}"


def test_a_finger_drags_too(visit):
    driver = visit(size=(390, 760), has_touch=True, is_mobile=True)

    driver.touch(driver.place("#slider-eta [role=slider]"), by=(-70, 0), steps=7)

    assert 0.05 < driver.settings["eta"] < 0.3
    assert sweeps_asked_for(driver) == 1


@pytest.mark.parametrize(("plot", "name", "value"), [("virial-graph", "alpha", 0.75), ("eos-graph", "eta", 0.41)])
def test_a_click_on_a_plot_moves_its_slider(jump, plot, name, value):
    driver = jump()
    box = driver.page.locator(f"#box-{name}")
    before = box.input_value()

    driver.page.mouse.click(*driver.place(f"#{plot} .nsewdrag", across=0.74, down=0.2))

    expect(box).not_to_have_value(before)
    assert driver.settle().settings[name] == approx(value, abs=0.02)  # the axes have small margins
