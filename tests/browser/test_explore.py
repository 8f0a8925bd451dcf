"""The opening view: its sliders, its numbers, its links and its downloads."""

import pytest
from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs

SIX_DIGITS = 5e-6
RANGES = """['xaxis', 'yaxis'].flatMap(axis => document.querySelector('#eos-graph > div')._fullLayout[axis].range)"""
RECORD_REDRAWS = """() => { window.redraws = [];
  for (const plot of document.querySelectorAll('.js-plotly-plot'))
    plot.on('plotly_afterplot', () => redraws.push(plot.closest('[id]').id)) }"""
PLOTLY_DOUBLE_CLICK_MS = 300


def picture(driver):
    return {
        "virial": driver.traces("virial-graph"),
        "eos": driver.traces("eos-graph"),
        "table": driver.table("deviation-table"),
        "virial cursor": driver.page.locator("#virial-graph-cursor").bounding_box(),
        "eos cursor": driver.page.locator("#eos-graph-cursor").bounding_box(),
    }


def column(driver, table, label):
    return [float(row[label]) for row in driver.table(table)]


def data_marks(driver, slider):
    return driver.page.locator(f'#slider-{slider} [style*="--data"]')


@pytest.mark.parametrize(
    ("slider", "to", "changes"),
    [
        ("d", 0.14, {"virial", "eos", "table", "eos cursor"}),
        ("n", 0.5, {"virial"}),
        ("alpha", 0.62, {"eos", "table", "virial cursor"}),
        ("x1", 0.33, {"eos", "table"}),
        ("eta", 0.4, {"table", "eos cursor"}),
    ],
)
def test_each_slider_changes_what_it_should_while_it_is_held(jump, slider, to, changes):
    driver = jump()
    before = picture(driver)

    after = picture(driver.drag(slider, to, steps=3))

    assert {part for part in before if before[part] != after[part]} == changes
    assert float(driver.page.input_value(f"#box-{slider}")) == driver.settings[slider]


def test_the_numbers_shown_are_the_librarys(jump):
    driver = jump().type("d", 4).type("n", 5).type("alpha", "0,4321").type("x1", 0.0625).type("eta", 0.123)
    mix = hs.Mixture.binary(0.4321, 0.0625, 4)
    reference = hs.reference_pressure(mix, 0.123).value
    (at_cursor,) = (row for row in driver.table("deviation-table") if row["η"] == "0.123")

    for name, label in [("SYH", "SYH"), ("W", "W"), ("H", "H (extended)"), ("BS", "BS (extended)")]:
        virials = [hs.reduced_virial(n1, 5 - n1, 0.4321, 4, name) for n1 in range(1, 5)]
        z = hs.compressibility_factor(mix, 0.123, name)
        functions = [z, hs.excess_free_energy(mix, 0.123, name), *hs.excess_chemical_potentials(mix, 0.123, name)]
        assert column(driver, "virial-values", label) == approx(virials, rel=SIX_DIGITS)
        assert column(driver, "eos-values", label) == approx(functions, rel=SIX_DIGITS)
        assert float(at_cursor[label]) == approx(z - reference, abs=5e-5)  # it has four decimals


def test_keys_take_d_and_n_from_end_to_end_and_plotly_draws_each(jump):
    """tests/app/test_every_order.py has the panels of every pair."""
    driver = jump("d=1&n=2")

    for n in range(2, 11):
        assert driver.settings["d"] == min(n - 1, 8)
        assert driver.settings["n"] == n
        assert {"SYH", "W"} <= set(driver.traces("virial-graph"))
        assert len(driver.table("virial-values")) == n - 1
        assert driver.traces("eos-graph")
        driver.thumb("d").press("ArrowRight")
        driver.press("n", "ArrowRight")


def test_a_cursor_redraws_no_curves(visit):
    driver = visit()
    driver.page.evaluate(RECORD_REDRAWS)

    assert driver.drag("eta", 0.2).release().page.evaluate("redraws") == []
    assert set(driver.drag("alpha", 0.8).release().page.evaluate("redraws")) == {"eos-graph"}


def test_a_copied_link_restores_the_view(jump, visit):
    driver = jump().type("d", 2).type("n", 6).type("eta", 0.61)
    driver.click("#pure-fluid summary").click("#choice-pure >> text=CS").click("#choice-table >> text=2001")
    driver.click("#chip-BS").click("#choice-scale >> text=log").click("#choice-n1 >> text=4,2").click("#projector")

    link = driver.click("#copy-link").clipboard

    query = "d=2&n=6&eta=0.61&n1=4&pure=CS&table=2001&models=SYH,W,H,BMCSL&scale=log&projector=1"
    assert link == f"{driver.url}/?{query}"
    expect(driver.page).to_have_url(link)
    fresh = visit(query)
    assert fresh.settings == driver.settings
    assert fresh.traces("virial-graph") == driver.traces("virial-graph")
    assert fresh.thumb_value("eta") == 0.61
    assert fresh.page.locator("#choice-models [aria-pressed=true]").count() == 3  # BMCSL is for spheres


def test_a_bad_link_gets_a_notice_for_each_fault_and_keeps_the_rest(jump):
    driver = jump("eta=abc&d=99&alpha=0.5&<b>x</b>=1")

    for fault in ("eta = 'abc'", "d = 99", "<b>x</b>"):
        assert fault in driver.text("#notices")
    assert driver.query == "alpha=0.5"


def test_a_typed_value_out_of_range_gets_a_message_until_the_slider_moves(jump):
    driver = jump().type("eta", 0.9)
    assert driver.text("#message-eta") == "Enter a number from 0 to 0.55."
    assert driver.settings["eta"] == 0.4

    driver.press("eta", "ArrowLeft")

    assert driver.text("#message-eta") == ""
    assert driver.page.input_value("#box-eta") == "0.395"


def test_a_comma_that_could_mark_thousands_is_refused(jump):
    driver = jump().type("alpha", "0,125").type("alpha", "1,000")

    assert driver.settings["alpha"] == 0.125
    assert driver.text("#message-alpha").startswith("Enter a number")


def test_eta_gives_way_to_a_fluids_and_comes_back(jump):
    driver = jump().type("d", 5)
    assert driver.settings["eta"] == 0.15
    assert driver.page.locator("#answer .doubt").count() == 0

    assert driver.type("d", 3).settings["eta"] == 0.4
    assert driver.thumb_value("eta") == 0.4


def test_an_eta_past_freezing_stays_only_in_the_d_for_which_it_was_chosen(jump):
    driver = jump("eta=0.33")

    assert driver.type("d", 4).settings["eta"] == 0.25
    assert driver.type("eta", 0.33).type("n", 5).settings["eta"] == 0.33
    assert driver.jump("d=4&eta=0.35").type("n", 5).settings["eta"] == 0.35


def test_one_click_goes_to_the_nearest_simulated_mixture(jump):
    driver = jump("d=4&alpha=0.46&x1=0.3")
    assert data_marks(driver, "alpha").count() == 3

    driver.click("#nearest button")

    assert driver.query == "d=4&alpha=0.5&x1=0.25"
    assert len(driver.traces("eos-graph")["Monte Carlo (hsmix)"]) == 4
    assert data_marks(driver, "eta").count() == 4


def test_a_click_on_a_data_mark_goes_to_its_value(jump):
    driver = jump("x1=0.5&eta=0.25")

    for name, value in [("x1", 0.0625), ("eta", 0.35), ("alpha", 0.7)]:
        assert driver.click(f'#slider-{name} [style*="--data: {value};"]').settings[name] == value


@pytest.mark.parametrize("plot", ["virial-graph", "eos-graph"])
def test_a_plots_downloads_have_its_settings_and_a_white_ground(jump, plot):
    driver = jump(color_scheme="dark")

    svg = driver.download_of(plot, "svg")
    png = driver.download_of(plot, "png")

    assert b"d = 3" in svg
    assert b"BS" in svg
    assert b"rgb(255, 255, 255)" in svg
    assert png[1:4] == b"PNG"
    assert int.from_bytes(png[16:20]) == 2160  # its width: three times the figure's
    assert b"# settings: d=3" in driver.download_of(plot, "csv")


def test_a_table_is_downloaded_as_latex_or_csv(jump):
    driver = jump()

    assert b"\\toprule" in driver.download("#deviation-table [data-format=tex]")
    assert b"0.0625,0.3,2.79," in driver.download("#paper-table-3 [data-format=csv]")


def test_the_share_bar_sets_a_small_x1_which_the_box_and_the_link_keep(jump):
    driver = jump("alpha=0.1").drag("share", 0.5).release()
    share = driver.thumb_value("share")
    x1 = driver.settings["x1"]

    assert share == approx(0.5, abs=0.03)  # a few pixels
    assert hs.Mixture.binary(0.1, x1).volume_shares[0] == approx(share, abs=0.002)  # x1 has three digits
    assert x1 < 0.002
    assert float(driver.page.input_value("#box-x1")) == x1
    expect(driver.page).to_have_url(f"{driver.url}/?alpha=0.1&x1={x1}")
    assert driver.press("alpha", "ArrowRight").settings["x1"] == x1


def test_a_zoom_outlasts_the_sliders_and_a_double_click_ends_it(visit):
    driver = visit().type("d", 5)
    whole = driver.page.evaluate(RANGES)
    assert whole[:2] == approx([0, 0.22], abs=0.005)  # the axis has a small margin
    x, y = driver.place("#eos-graph", across=0.45, down=0.35)

    driver.page.mouse.move(x, y)
    driver.page.mouse.down()
    driver.page.mouse.move(x + 150, y + 100, steps=4)
    zoomed = driver.release().page.evaluate(RANGES)
    assert zoomed[0] > 0.05
    assert driver.type("x1", 0.3).page.evaluate(RANGES) == zoomed

    driver.type("x1", 0.75)
    driver.page.wait_for_timeout(PLOTLY_DOUBLE_CLICK_MS)  # or the drag could count as the first of two clicks
    driver.page.mouse.dblclick(x, y)
    driver.page.wait_for_function(f"() => {RANGES}[0] < 0.05")
    assert driver.page.evaluate(RANGES) == approx(whole)
