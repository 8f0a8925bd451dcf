"""The page on other screens, on paper, and for other users."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from hsmix_app.settings import VIEW_NAMES
from page_driver import PHONE

IS_UNCOVERED = """selector => { const element = document.querySelector(selector), box = element.getBoundingClientRect();
  return [box.top + 3, box.bottom - 3].every(y => element.contains(document.elementFromPoint(box.left + 60, y))) }"""
CUT_TABLES = """[...document.querySelectorAll('.view.current .scroller')]
  .filter(each => each.scrollWidth > each.clientWidth + 1).map(each => each.ariaLabel)"""
RIGHT_EDGES = """[...document.querySelectorAll('.view.current :is(table, .main-svg)')]
  .map(each => each.getBoundingClientRect().right)"""
PLOTS_LOOK = """(({ layout, data }) =>
  ({ paper: layout.paper_bgcolor, font: layout.font.size, line: data[0].line.width }))
  (document.querySelector('#eos-graph .js-plotly-plot'))"""
UNREACHED = """[...document.querySelectorAll('button:enabled, summary, a[href], [role=slider], input')]
  .filter(each => each.checkVisibility() && !each.dataset.reached).map(each => each.outerHTML)"""
A4_WIDTH = 718  # in pixels, within its margins


def style(driver, selector, name):
    return driver.page.locator(selector).first.evaluate("(element, name) => getComputedStyle(element)[name]", name)


def test_the_first_screen_says_what_this_is_and_has_the_sliders_the_plots_and_the_answers(visit):
    page = visit().page

    for id in ("about", "answer", "virial-answer", "virial-graph", "eos-graph"):
        expect(page.locator(f"#{id}")).to_be_in_viewport(ratio=1)
    for name in ("d", "n", "alpha", "x1", "eta"):
        expect(page.locator(f"#slider-{name}")).to_be_in_viewport(ratio=1)
    expect(page.locator("#virial-values")).to_be_in_viewport()


def test_the_names_and_the_marks_are_explained_beside_them(jump):
    driver = jump()

    driver.page.focus("#chip-W")

    expect(driver.page.locator("#tip-W")).to_contain_text("W: the modified recipe. Like SYH", use_inner_text=True)
    assert "Barrio, Solana" in driver.text("aside")
    assert "▲ marks" in driver.text("aside")


def test_the_first_sentence_leads_to_the_lesson(jump):
    assert jump().click("#about button").settings["lesson"] == 1


def test_each_view_says_its_own_job(jump):
    driver = jump()

    sentences = {driver.tab(view).text("#about") for view in VIEW_NAMES}

    assert len(sentences) == len(VIEW_NAMES)


def test_a_script_and_bibtex_are_copied(jump):
    driver = jump()

    driver.page.click("#copy-python")
    expect(driver.page.locator("#copy-python")).to_have_text("Copied")
    assert "hs.reference_pressure" in driver.clipboard
    assert "@article" in driver.click("#cite").click("text=Copy BibTeX").clipboard


def test_cite_gives_the_value_on_show_with_its_mixture_and_its_link(jump):
    driver = jump("alpha=0.5&eta=0.3").type("x1", "1/3")
    z = hs.reference_pressure(hs.Mixture.binary(0.5, 1 / 3), 0.3)

    citation = driver.click("#cite").page.locator("#citation pre").first

    expect(citation).to_contain_text(f"{driver.url}/?alpha=0.5&x1=0.3333333333333333&eta=0.3")
    assert re.match(f"Z = {z} for .*d = 3.*α = 0.5 .* x₁ = 0.3333333333, at η = 0.3", citation.inner_text())


@pytest.mark.parametrize(
    "query", ["d=5&n=6&eta=0.1", "d=8&n=7&eta=0.04", "models=SYH,W,H,BS,BMCSL,SP,e2,WB2", "view=sizes"]
)
def test_no_table_is_cut_off_on_a_laptop(jump, query):
    driver = jump(query)

    for width, height in [(1366, 768), (1280, 720), (1150, 800)]:
        driver.page.set_viewport_size({"width": width, "height": height})
        assert driver.settle().page.evaluate(CUT_TABLES) == [], width


def test_the_scoreboards_thirty_columns_fit_a_wide_laptop(jump):
    assert jump("view=scoreboard").page.evaluate(CUT_TABLES) == []


def test_what_does_not_exist_in_this_dimension_is_folded_or_unlit(jump):
    driver = jump().type("d", 2)

    assert driver.page.get_attribute("#chip-BMCSL", "aria-pressed") == "false"
    assert not driver.page.is_visible("#paper-table-3 table")
    assert not driver.page.is_visible("#choice-pure")
    assert b"BMCSL" not in driver.download("#deviation-table [data-format=csv]")


def test_on_a_phone_each_slider_brings_its_plot_and_answer_into_view(jump):
    driver = jump(**PHONE)
    expect(driver.page.locator("#about")).to_be_in_viewport(ratio=1)

    for slider, answer, plot in [
        ("eta", "#answer", "#eos-graph"),
        ("n", "#virial-answer", "#virial-graph"),
        ("x1", "#answer", "#eos-graph"),
    ]:
        before = driver.settings[slider]
        driver.page.locator(f"#slider-{slider} .dash-slider-track").tap(position={"x": 90, "y": 1}, force=True)
        assert driver.settle().settings[slider] != before
        assert driver.page.evaluate(IS_UNCOVERED, answer), slider
        assert driver.page.evaluate(IS_UNCOVERED, plot), slider


@pytest.mark.parametrize("table", ["eos-values", "virial-values"])
def test_on_a_phone_the_references_column_needs_no_scrolling(jump, table):
    box = jump(**PHONE).page.locator(f"#{table} th", has_text="Reference").first.bounding_box()

    assert box["x"] + box["width"] <= PHONE["size"][0]


def test_a_printed_view_is_a_handout(visit):
    driver = visit(color_scheme="dark")
    driver.page.set_viewport_size({"width": A4_WIDTH, "height": 1000})

    driver.page.emulate_media(media="print")
    driver.settle()

    assert not driver.page.is_visible("aside")
    assert "η = 0.4" in driver.text("#printed-settings")
    assert max(driver.page.evaluate(RIGHT_EDGES)) <= A4_WIDTH
    assert driver.page.evaluate(PLOTS_LOOK)["paper"] == "#ffffff"
    red = int(re.search(r"\d+", style(driver, "td", "color"))[0])
    assert red < 80  # of 255, so the ink is dark


def test_in_forced_colours_tracks_and_chips_stay_visible(jump):
    driver = jump("models=W", forced_colors="active")

    def ground(selector):
        return style(driver, selector, "backgroundColor")

    assert ground("#slider-eta .dash-slider-track") != ground("body")
    assert ground("#chip-W") != ground("#chip-H")


def test_at_four_times_the_size_a_notice_leaves_the_page_in_view(jump):
    page = jump("bad=1&worse=2", size=(320, 200)).page

    page.locator("#answer").scroll_into_view_if_needed()

    assert page.evaluate(IS_UNCOVERED, "#answer .value")


def test_a_screen_reader_gets_one_name_for_a_plot_and_the_answer_at_rest(jump):
    driver = jump().press("eta", "ArrowLeft")
    answer = driver.text("#answer .value")

    expect(driver.page.locator("#announcer")).to_contain_text(answer)
    (plot,) = driver.page.locator("#pressure-card").get_by_role("img").all()
    assert "η = 0.395" in plot.get_attribute("aria-label")
    assert answer in plot.get_attribute("aria-label")


def test_focus_is_never_dropped_and_start_is_unlit_during_a_run(visit):
    driver = visit()
    driver.page.keyboard.press("Tab")
    driver.page.keyboard.press("Enter")
    assert driver.page.evaluate("document.activeElement.id") == "view-explore"

    driver.page.press("text=Simulate this state", "Enter")

    expect(driver.page.locator("#view-simulate .primary")).to_be_disabled()
    assert driver.settle().page.evaluate("Boolean(document.activeElement.closest('#view-simulate'))")


def test_the_scoreboards_grid_is_one_tab_stop_with_arrow_keys_inside(jump):
    stop = jump("view=scoreboard").page.locator(".grid button:not([tabindex='-1'])")
    assert stop.count() == 1
    stop.scroll_into_view_if_needed()
    before = stop.bounding_box()

    stop.press("ArrowDown")

    assert stop.bounding_box()["y"] > before["y"]
    assert stop.bounding_box()["x"] == approx(before["x"], abs=2)  # pixels


@pytest.mark.parametrize("text", ["0.123", "0.3219"])
def test_digits_typed_at_once_keep_their_order(jump, text):
    driver = jump()
    driver.page.locator("#box-eta").select_text()

    driver.page.keyboard.type(text + "\n")

    assert driver.settle().settings["eta"] == float(text)


def serious_violations(page):
    """Those of axe's rules, in what is on show. Axe is slow even over what is hidden, and over a drawing's paths."""
    left_out = [".view:not(.current)", ".js-plotly-plot", "mjx-container > svg"]
    violations = Axe().run(page, context={"exclude": left_out}).response["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")]


@pytest.mark.parametrize(("scheme", "size"), [("light", (1366, 768)), ("dark", (390, 844))])
def test_every_view_is_accessible_and_never_scrolls_sideways(visit, scheme, size):
    driver = visit("bad=1", color_scheme=scheme, size=size)
    driver.upload("z.csv", "d,alpha,x1,eta,Z\n3,0.3,0.75,0.2,2.2\n")
    expect(driver.page.locator("#file-pressure table")).to_be_visible()
    driver.click("text=Sample here").click("#sample-panel >> text=Stop")

    def width():
        return driver.page.evaluate("document.documentElement.scrollWidth")

    for view in VIEW_NAMES:
        driver.tab(view)
        if view == "theory":
            expect(driver.page.locator("#theory-departures mjx-container svg").first).to_be_visible()
        assert serious_violations(driver.page) == [], view
        assert width() <= size[0], view

    driver.click("#projector")
    for view in reversed(VIEW_NAMES):
        driver.tab(view)
        assert width() <= size[0], f"{view} with the projector"


def test_the_plots_follow_the_system_theme_and_the_projector(jump):
    driver = jump()
    usual = driver.page.evaluate(PLOTS_LOOK)

    driver.page.emulate_media(color_scheme="dark")
    projected = driver.settle().click("#projector").page.evaluate(PLOTS_LOOK)

    assert usual["paper"] == "#ffffff"
    assert projected["paper"] != "#ffffff"
    assert projected["font"] > 1.3 * usual["font"]
    assert projected["line"] > 1.5 * usual["line"]


def test_the_keyboard_reaches_every_control(visit):
    page = visit().page
    page.evaluate("addEventListener('focusin', ({ target }) => { target.dataset.reached = 1 })")

    for _ in range(80):  # more than there are controls
        page.keyboard.press("Tab")

    assert page.evaluate(UNREACHED) == []


def test_the_keyboard_opens_a_figure_of_the_paper(jump):
    page = jump().page

    page.press(".presets summary", "Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")

    expect(page.locator("#box-d")).to_have_value("2")
