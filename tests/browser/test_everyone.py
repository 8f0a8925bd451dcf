"""The page on other screens, on paper, and for other users."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from hsmix_app.settings import VIEW_NAMES as VIEWS
from page_driver import PHONE

UNCOVERED = """selector => { const element = document.querySelector(selector), box = element.getBoundingClientRect();
  return [box.top + 3, box.bottom - 3].every(y => element.contains(document.elementFromPoint(box.left + 60, y))) }"""


def test_the_first_screen_says_what_this_is_and_gives_the_answer(visit):
    driver = visit(permissions=["clipboard-read", "clipboard-write"])
    for id in ("about", "answer", "virial-answer"):
        expect(driver.page.locator(f"#{id}")).to_be_in_viewport(ratio=1)
    driver.page.focus("#chip-W")
    expect(driver.page.locator("#tip-W")).to_contain_text("W: the modified recipe. Like SYH", use_inner_text=True)
    assert driver.click("#about button").state["lesson"] == 1
    assert "hs.reference_pressure" in driver.click("#copy-python").page.evaluate("navigator.clipboard.readText()")
    assert "@article" in driver.click("#cite").click("text=Copy BibTeX").page.evaluate("navigator.clipboard.readText()")


def test_each_view_says_its_own_job_and_the_names_are_explained_beside_them(visit):
    driver = visit()
    assert "Barrio, Solana" in driver.page.inner_text("aside") and "▲ marks" in driver.page.inner_text("aside")
    sentences = {driver.click(f".tab[data-view={view}]").page.inner_text("#about") for view in VIEWS}
    assert len(sentences) == len(VIEWS)


def test_cite_gives_the_value_on_show_with_its_mixture_and_its_link(visit):
    driver = visit("alpha=0.5&eta=0.3").type("x1", "1/3")
    value = driver.click("#cite").page.locator("#citation pre").first
    expect(value).to_contain_text(f"{driver.url}/?alpha=0.5&x1=0.3333333333333333&eta=0.3")
    z = hs.reference_pressure(hs.Mixture.binary(0.5, 1 / 3), 0.3)
    assert re.match(f"Z = {z} for .*d = 3.*α = 0.5 .* x₁ = 0.3333333333, at η = 0.3", value.inner_text())


@pytest.mark.parametrize("size", [(1366, 768), (1280, 720), (1150, 800)])
def test_no_table_is_cut_off_on_a_laptop(visit, size):
    driver = visit(size=size)
    cut = """[...document.querySelectorAll('.view.current .scroller')]
        .filter(each => each.scrollWidth > each.clientWidth + 1).map(each => each.ariaLabel)"""
    queries = ["d=5&n=6&eta=0.1", "d=8&n=7&eta=0.04", "models=SYH,W,H,BS,BMCSL,SP,e2,WB2", "view=sizes"]
    if size[0] == 1366:  # on a narrower screen its thirty columns scroll
        queries.append("view=scoreboard")
    for query in queries:
        driver.module("view", f"view.openLink('{query}')")
        assert driver.settle().page.evaluate(cut) == [], query


def test_what_does_not_exist_in_this_dimension_is_folded_or_unlit(visit):
    driver = visit().type("d", 2)
    assert driver.page.get_attribute("#chip-BMCSL", "aria-pressed") == "false"
    assert not driver.page.is_visible("#paper-table-3 table") and not driver.page.is_visible("#choice-pure")
    assert b"BMCSL" not in driver.download("#deviation-table [data-format=csv]")


def test_on_a_phone_each_slider_brings_its_plot_and_answer_into_view(visit):
    driver = visit(**PHONE)
    expect(driver.page.locator("#about")).to_be_in_viewport(ratio=1)
    for slider, parts in [("eta", "answer eos-graph"), ("n", "virial-answer virial-graph"), ("x1", "answer eos-graph")]:
        before = driver.state[slider]
        driver.page.locator(f"#slider-{slider} .dash-slider-track").tap(position={"x": 90, "y": 1}, force=True)
        assert driver.settle().state[slider] != before
        assert all(driver.page.evaluate(UNCOVERED, f"#{id}") for id in parts.split()), slider
    for id in ("eos-values", "virial-values"):
        box = driver.page.locator(f"#{id} th", has_text="Reference").first.bounding_box()
        assert box["x"] + box["width"] <= 390


def test_a_printed_view_is_a_handout(visit):
    driver = visit(color_scheme="dark")
    driver.page.set_viewport_size({"width": 718, "height": 1000})  # A4 within its margins
    driver.page.emulate_media(media="print")
    driver.settle()
    assert not driver.page.is_visible("aside") and "η = 0.4" in driver.page.inner_text("#printed-settings")
    rights = """[...document.querySelectorAll('.view.current :is(table, .main-svg)')]
        .map(each => each.getBoundingClientRect().right)"""
    assert max(driver.page.evaluate(rights)) <= 718
    assert (
        driver.page.evaluate("document.querySelector('#eos-graph .js-plotly-plot').layout.paper_bgcolor") == "#ffffff"
    )
    assert int(re.search(r"\d+", driver.page.evaluate("getComputedStyle(document.querySelector('td')).color"))[0]) < 80


def test_in_forced_colours_tracks_and_chips_stay_visible(visit):
    page = visit("models=W", forced_colors="active").page
    track, lit, unlit, paper = (
        page.evaluate("s => getComputedStyle(document.querySelector(s)).backgroundColor", selector)
        for selector in ("#slider-eta .dash-slider-track", "#chip-W", "#chip-H", "body")
    )
    assert track != paper and lit != unlit


def test_at_four_times_the_size_a_notice_leaves_the_page_in_view(visit):
    page = visit("bad=1&worse=2", size=(320, 200)).page
    page.locator("#answer").scroll_into_view_if_needed()
    assert page.evaluate(UNCOVERED, "#answer .value")


def test_a_screen_reader_gets_one_name_for_a_plot_and_the_answer_at_rest(visit):
    driver = visit().press("eta", "ArrowLeft")
    answer = driver.page.inner_text("#answer .value")
    expect(driver.page.locator("#announcer")).to_contain_text(answer)
    (plot,) = driver.page.locator("#pressure-card").get_by_role("img").all()
    assert "η = 0.395" in plot.get_attribute("aria-label") and answer in plot.get_attribute("aria-label")


def test_focus_is_never_dropped_and_start_is_unlit_during_a_run(visit):
    page = (driver := visit()).page
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.id") == "view-explore"
    page.press("text=Simulate this state", "Enter")
    expect(page.locator("#view-simulate .primary")).to_be_disabled()
    assert driver.settle().page.evaluate("Boolean(document.activeElement.closest('#view-simulate'))")
    driver.click("#view-simulate >> text=Stop").click(".tab[data-view=scoreboard]")
    stops = page.locator(".grid button:not([tabindex='-1'])")
    assert stops.count() == 1
    before = stops.bounding_box()
    stops.press("ArrowDown")
    assert stops.bounding_box()["y"] > before["y"] and stops.bounding_box()["x"] == approx(before["x"], abs=2)


def test_digits_typed_at_once_keep_their_order(visit):
    driver = visit()
    for text in ("0.123", "0.3219"):
        driver.page.locator("#box-eta").select_text()
        driver.page.keyboard.type(text + "\n")
        assert driver.settle().state["eta"] == float(text)


@pytest.mark.parametrize(("scheme", "size"), [("light", (1366, 768)), ("dark", (390, 844))])
def test_every_view_is_accessible_and_never_scrolls_sideways(visit, scheme, size):
    driver = visit("bad=1", color_scheme=scheme, size=size)
    driver.upload("z.csv", "d,alpha,x1,eta,Z\n3,0.3,0.75,0.2,2.2\n")
    expect(driver.page.locator("#file-pressure table")).to_be_visible()
    driver.click("text=Sample here").click("#sample-panel >> text=Stop")
    for view in VIEWS:
        driver.click(f".tab[data-view={view}]")
        if view == "theory":
            expect(driver.page.locator("#theory-departures mjx-container svg").first).to_be_visible()
        violations = Axe().run(driver.page).response["violations"]
        serious = [
            (each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")
        ]
        assert serious == [], view
        for _ in ("with the projector", "and without"):
            assert driver.click("#projector").page.evaluate("document.documentElement.scrollWidth") <= size[0], view


def test_the_plots_follow_the_system_theme_and_the_projector(visit):
    driver = visit()
    look = """(({ layout, data }) => [layout.paper_bgcolor, layout.font.size, data[0].line.width])
        (document.querySelector('#eos-graph .js-plotly-plot'))"""
    paper, size, width = driver.page.evaluate(look)
    driver.page.emulate_media(color_scheme="dark")
    dark_paper, large, thick = driver.settle().click("#projector").page.evaluate(look)
    assert paper == "#ffffff" != dark_paper and large > 1.3 * size and thick > 1.5 * width


def test_the_keyboard_reaches_every_control(visit):
    page = visit().page
    for _ in range(80):
        page.keyboard.press("Tab")
        page.evaluate("document.activeElement.dataset.reached = 1")
    missed = """[...document.querySelectorAll('button:enabled, summary, a[href], [role=slider], input')]
        .filter(each => each.checkVisibility() && !each.dataset.reached).map(each => each.outerHTML)"""
    assert page.evaluate(missed) == []
    page.press(".presets summary", "Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#box-d")).to_have_value("2")
