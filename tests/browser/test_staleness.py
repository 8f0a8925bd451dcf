"""No number stands at full strength for settings that are not the controls'."""

import random

import pytest
from playwright.sync_api import expect
from pytest import approx

from page_driver import PHONE

BUSY = "[...document.querySelectorAll('[aria-busy=true]')].map(each => each.id)"
SLIDERS = ["d", "n", "alpha", "x1", "eta", "width", "share"]
# What a fresh load of the address must show too. A live run's numbers are not in the address.
ON_SHOW = """() => {
  const shown = selector => [...document.querySelectorAll(selector)].filter(each => each.checkVisibility());
  const texts = shown(':is(.view.current, aside) :is(.answer, .note, #shares, #model-names, .table:not(#own-data))');
  const plots = shown('.view.current:not(#view-simulate) .js-plotly-plot');
  return {
    texts: texts.filter(each => !each.closest('.fold')).map(each => each.textContent),
    lines: plots.map(plot => plot._fullData.map(trace => [trace.name, String(trace.y)])),
    axes: plots.map(plot => plot._fullLayout.yaxis.range?.map(end => end.toPrecision(6))),
    thumbs: shown('.slider [role=slider]').map(each => [each.ariaValueNow, each.parentElement.offsetLeft]),
    boxes: shown('.slider input').map(each => each.ariaInvalid === 'true' ? null : each.value),
    pressed: shown('[data-choice][aria-pressed=true]').map(each => each.textContent),
  } }"""


def stall(driver, *routes):
    """The server answers these no more, until what is returned is called."""
    held = []
    for route in routes:
        driver.page.route(f"**/_api/{route}?*", lambda request: held.append(request))

    def resume():
        driver.page.unroute_all()
        return driver.settle()

    return resume


def opacity(driver, id):
    return float(driver.page.evaluate("id => getComputedStyle(document.getElementById(id)).opacity", id))


def with_sweep(driver, slider):
    with driver.page.expect_request_finished(lambda request: "/_api/sweep" in request.url):
        driver.page.focus(f"#slider-{slider} [role=slider]")
    return driver.settle()


def test_what_a_sweep_has_moved_is_fresh_and_the_rest_dims(visit):
    driver = with_sweep(visit(), "alpha")
    resume = stall(driver, "view", "sweep")
    driver.page.keyboard.press("PageUp")
    expect(driver.page.locator("#eos-values")).to_have_css("opacity", "0.35")
    busy = set(driver.page.evaluate(BUSY))
    assert {"eos-values", "virial-values", "deviation-table"} <= busy
    assert not busy & {"answer", "eos-graph", "virial-answer", "virial-graph", "paper-table-3", "shares"}

    driver.page.press("#slider-eta [role=slider]", "PageDown")  # no sweep is for these settings
    expect(driver.page.locator("#answer")).to_have_css("opacity", "0.35")
    assert opacity(driver, "virial-answer") == 1
    assert resume().page.evaluate(BUSY) == [] and opacity(driver, "answer") == 1


@pytest.mark.parametrize(
    ("query", "slider", "stale"),
    [
        ("", "share", {"answer", "eos-graph", "shares"}),
        ("", "n", {"virial-answer", "virial-graph"}),
        ("view=sizes", "width", {"sizes-answer", "sizes-graph", "sizes-eos-graph", "sizes-values", "potential-graph"}),
        ("view=scoreboard", "eta", {"maps-graph", "maps-graph-note"}),
        ("view=simulate", "eta", {"simulate-status", "simulate-graph", "particles"}),
    ],
)
def test_in_an_outage_every_panel_that_a_slider_changes_is_marked(visit, query, slider, stale):
    driver = visit(query)
    expect(driver.page.locator(f"#{min(stale)}")).to_have_attribute("aria-busy", "false")
    resume = stall(driver, "view", "sweep", "live")
    driver.page.press(f"#slider-{slider} [role=slider]", "ArrowLeft")
    assert stale <= set(driver.page.evaluate(BUSY))
    resume()
    expect(driver.page.locator("[aria-busy=true]")).to_have_count(0)


def test_the_last_table_of_sizes_is_stale_until_the_new_one_is_shown(visit):
    driver = visit("view=sizes")
    resume = stall(driver, "view")
    driver.page.fill("#sizes-text", "diameter,count\n" + "".join(f"{size},1\n" for size in range(10, 30)))
    driver.page.click("#read-sizes")
    expect(driver.page.locator("#sizes-answer")).to_have_attribute("aria-busy", "true")
    assert resume().page.evaluate(BUSY) == []


def test_the_share_and_x1_follow_each_other_during_a_drag(visit):
    driver = with_sweep(visit("x1=0.1"), "alpha")
    resume = stall(driver, "view")
    driver.page.keyboard.press("End")
    assert "large 10.0%" in driver.page.inner_text("#shares")
    assert driver.page.get_attribute("#slider-share [role=slider]", "aria-valuenow") == "0.1"
    with_sweep(resume(), "share")
    stall(driver, "view")
    driver.page.keyboard.press("PageUp")
    assert driver.page.input_value("#box-x1") == "0.2"


def act_at_random(driver, rng, has_touch):
    """It does not wait for the page, so that actions overtake each other."""
    page, action = driver.page, rng.random()
    sliders = [name for name in SLIDERS if page.is_visible(f"#slider-{name}")]
    if sliders and action < 0.3:
        start = driver.place(f"#slider-{rng.choice(sliders)} [role=slider]")
        by = rng.uniform(-150, 150), rng.uniform(-40, 40)
        if has_touch:
            driver.touch(start, by, steps=4)
        else:
            page.mouse.move(*start)
            page.mouse.down()
            page.mouse.move(start[0] + by[0], start[1] + by[1], steps=4)
            page.mouse.up()
    elif sliders and action < 0.5:
        key = rng.choice(["Home", "End", "ArrowLeft", "ArrowRight", "PageUp", "PageDown"])
        page.locator(f"#slider-{rng.choice(sliders)} [role=slider]").evaluate("thumb => thumb.focus()")
        page.keyboard.press(key)
    elif sliders and action < 0.62:
        box = page.locator(f"#box-{rng.choice([name for name in sliders if name != 'share'])}")
        box.fill(rng.choice(["", "0", "1", "3", "0,3", "-1", "1e-9", "abc", "0.05", "1/3"]), force=True)
        page.keyboard.press("Enter")
    elif action < 0.68 and page.evaluate("navigation.canGoBack"):
        page.evaluate("history.back()")
    else:
        buttons = ".segments button, .tab, #projector, #nearest button, #glass-former, #step-buttons button:enabled"
        page.evaluate(
            """([selector, chance]) => {
              const all = [...document.querySelectorAll(selector)]
                .filter(each => each.dataset.go || each.checkVisibility());
              all[Math.floor(chance * all.length)].click() }""",
            [".presets [data-go], #lesson" if action < 0.74 else buttons, rng.random()],
        )


@pytest.mark.parametrize(("seed", "screen"), [(1, {}), (2, PHONE)], ids=["mouse and keys", "touch and keys"])
def test_after_random_actions_the_page_equals_a_fresh_load_of_its_address(visit, seed, screen):
    driver, fresh, rng = visit(**screen).slowed(latency=40), visit(**screen), random.Random(seed)
    for _ in range(8):
        for _ in range(8):
            act_at_random(driver, rng, has_touch=bool(screen))
        driver.page.wait_for_timeout(100)
        expect(driver.settle().page).to_have_url(driver.module("address", "address.link()"))
        expect(driver.page.locator("[aria-busy=true]")).to_have_count(0)
        fresh.open(driver.page.url.partition("?")[2])
        expect(fresh.page.locator("[aria-busy=true]")).to_have_count(0)

        used, loaded = driver.page.evaluate(ON_SHOW), fresh.page.evaluate(ON_SHOW)
        loaded["boxes"] = [own and value for own, value in zip(used["boxes"], loaded["boxes"], strict=True)]
        assert used == loaded, driver.page.url
        shares = [each.page.get_attribute("#slider-share [role=slider]", "aria-valuenow") for each in (driver, fresh)]
        assert float(shares[0]) == approx(float(shares[1]), abs=0.005)
