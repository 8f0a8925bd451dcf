"""No number stands at full strength for settings that are not the controls'."""

import random

import pytest
from playwright.sync_api import expect
from pytest import approx

from lengths import repeats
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
BUTTONS = ".segments button, .tab, #projector, #nearest button, #glass-former, #step-buttons button:enabled"
CLICK_ONE_OF = """([selector, chance]) => {
  const all = [...document.querySelectorAll(selector)].filter(each => each.dataset.go || each.checkVisibility());
  all[Math.floor(chance * all.length)].click() }"""


DIMMED = "0.35"  # as page.css sets it


def test_what_a_sweep_has_moved_is_fresh_and_the_rest_dims(visit):
    driver = visit().with_sweep("alpha").stall("view", "sweep")

    driver.page.keyboard.press("PageUp")
    expect(driver.page.locator("#eos-values")).to_have_css("opacity", DIMMED)
    busy = set(driver.page.evaluate(BUSY))
    assert {"eos-values", "virial-values", "deviation-table"} <= busy
    assert busy.isdisjoint({"answer", "eos-graph", "virial-answer", "virial-graph", "paper-table-3", "shares"})

    driver.thumb("eta").press("PageDown")  # no sweep is for these settings
    expect(driver.page.locator("#answer")).to_have_css("opacity", DIMMED)
    expect(driver.page.locator("#virial-answer")).to_have_css("opacity", "1")

    assert driver.resume().page.evaluate(BUSY) == []
    expect(driver.page.locator("#answer")).to_have_css("opacity", "1")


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
def test_in_an_outage_every_panel_that_a_slider_changes_is_marked(jump, query, slider, stale):
    driver = jump(f"x1=0.61&d=2&{query}")  # no other test leaves a sweep for these settings
    expect(driver.page.locator(f"#{min(stale)}")).to_have_attribute("aria-busy", "false")

    driver.stall("view", "sweep", "live").thumb(slider).press("ArrowLeft")

    assert stale <= set(driver.page.evaluate(BUSY))
    expect(driver.resume().page.locator("[aria-busy=true]")).to_have_count(0)


def test_the_last_table_of_sizes_is_stale_until_the_new_one_is_shown(visit):
    driver = visit("view=sizes").stall("view")
    driver.page.fill("#sizes-text", "diameter,count\n" + "".join(f"{size},1\n" for size in range(10, 30)))

    driver.page.click("#read-sizes")

    expect(driver.page.locator("#sizes-answer")).to_have_attribute("aria-busy", "true")
    assert driver.resume().page.evaluate(BUSY) == []


def test_the_share_and_x1_follow_each_other_during_a_drag(visit):
    driver = visit("x1=0.1").with_sweep("alpha").stall("view")
    driver.page.keyboard.press("End")
    assert "large 10.0%" in driver.text("#shares")
    assert driver.thumb_value("share") == 0.1

    driver.resume().with_sweep("share").stall("view")
    driver.page.keyboard.press("PageUp")
    assert driver.page.input_value("#box-x1") == "0.2"


def drag_at_random(driver, rng, slider, has_touch):
    x, y = driver.place(f"#slider-{slider} [role=slider]")
    across = rng.uniform(-150, 150)
    down = rng.uniform(-40, 40)
    if has_touch:
        driver.touch((x, y), by=(across, down), steps=4)
        return
    driver.page.mouse.move(x, y)
    driver.page.mouse.down()
    driver.page.mouse.move(x + across, y + down, steps=4)
    driver.page.mouse.up()


def act_at_random(driver, rng, has_touch):
    """It does not wait for the page, so that actions overtake each other."""
    page = driver.page
    sliders = [name for name in SLIDERS if page.is_visible(f"#slider-{name}")]
    chance = rng.random()
    if sliders and chance < 0.3:
        drag_at_random(driver, rng, rng.choice(sliders), has_touch)
    elif sliders and chance < 0.5:
        key = rng.choice(["Home", "End", "ArrowLeft", "ArrowRight", "PageUp", "PageDown"])
        driver.thumb(rng.choice(sliders)).evaluate("thumb => thumb.focus()")
        page.keyboard.press(key)
    elif sliders and chance < 0.62:
        name = rng.choice([name for name in sliders if name != "share"])
        text = rng.choice(["", "0", "1", "3", "0,3", "-1", "1e-9", "abc", "0.05", "1/3"])
        page.locator(f"#box-{name}").fill(text, force=True)
        page.keyboard.press("Enter")
    elif chance < 0.68 and page.evaluate("navigation.canGoBack"):
        page.evaluate("navigation.back().committed.then(() => null)")
    elif chance < 0.74:
        page.evaluate(CLICK_ONE_OF, [".presets [data-go], #lesson", rng.random()])
    else:
        page.evaluate(CLICK_ONE_OF, [BUTTONS, rng.random()])


@pytest.mark.parametrize(("seed", "screen"), [(1, {}), (2, PHONE)], ids=["mouse and keys", "touch and keys"])
def test_after_random_actions_the_page_equals_a_fresh_load_of_its_address(visit, seed, screen):
    rng = random.Random(seed)
    driver = visit(**screen).slowed(latency=40)
    fresh = None
    for _ in range(repeats(1, 8)):
        for _ in range(10):
            act_at_random(driver, rng, has_touch=bool(screen))
        expect(driver.settle().page).to_have_url(driver.module("address", "address.link()"))
        expect(driver.page.locator("[aria-busy=true]")).to_have_count(0)
        query = driver.page.url.partition("?")[2]
        fresh = fresh.open(query) if fresh else visit(query, **screen)
        expect(fresh.page.locator("[aria-busy=true]")).to_have_count(0)

        used = driver.page.evaluate(ON_SHOW)
        loaded = fresh.page.evaluate(ON_SHOW)
        # A box that holds a refused text is null, and is not compared.
        loaded["boxes"] = [own and value for own, value in zip(used["boxes"], loaded["boxes"], strict=True)]
        assert used == loaded, query
        assert driver.thumb_value("share") == approx(fresh.thumb_value("share"), abs=0.005)  # x1 has three digits
