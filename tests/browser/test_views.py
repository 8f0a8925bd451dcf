"""The views beside Explore."""

import pytest
from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from hsmix_app.teaching.explorations import EXPLORATIONS


def test_the_scoreboard_opens_on_its_grid_without_what_does_not_act_on_it(jump):
    page = jump("view=scoreboard").page

    expect(page.locator("#virial-grid")).to_be_in_viewport(ratio=1)
    assert not page.is_visible("#slider-n")
    assert not page.is_visible("#virial-scores")


def test_a_click_on_a_map_sets_alpha_and_the_share(jump):
    driver = jump("view=scoreboard")
    box = driver.page.locator("#maps-graph .nsewdrag").nth(1).bounding_box()
    across = (0.6 - 0.05) / 0.95  # its axis goes from α = 0.05 to 1

    driver.page.mouse.click(box["x"] + across * box["width"], box["y"] + 0.6 * box["height"], delay=100)

    expect(driver.page.locator("#box-alpha")).to_have_value("0.6")
    mix = hs.Mixture.binary(0.6, driver.settle().settings["x1"])
    assert mix.volume_shares[0] == approx(0.4, abs=0.005)  # half a step


def test_a_cell_of_the_grid_leads_to_its_plot_and_back(jump):
    driver = jump("view=scoreboard&alpha=0.6")

    driver.click(".grid tr:has(th:text-is('W')) button[data-set*='d=4&n=5']")
    assert {"view": "explore", "d": 4, "n": 5}.items() <= driver.settings.items()
    expect(driver.page.locator("#virial-graph")).to_be_in_viewport(ratio=1)

    driver.page.go_back()
    expect(driver.page.locator("#virial-grid")).to_be_visible()
    assert driver.settle().query == "alpha=0.6&view=scoreboard"


def test_a_row_of_the_full_tables_leads_to_its_plot(jump):
    driver = jump("view=scoreboard").click("#full-scores summary")

    driver.click("#eos-scores tr.first:has-text('d = 5') td:nth-child(3)")

    assert {"view": "explore", "d": 5}.items() <= driver.settings.items()


def test_one_button_gives_the_glass_former(jump):
    driver = jump("view=sizes").click("#glass-former")

    expect(driver.page).to_have_url(f"{driver.url}/?eta=0.55&view=sizes&sizes=power&width=0.2298")
    assert {"One size", "SP", "WB2"} <= set(driver.type("eta", 0.3).traces("sizes-eos-graph"))


def test_a_typed_table_is_asked_about_drawn_and_simulated(visit):
    driver = visit("view=sizes&eta=0.3")
    z = hs.compressibility_factor(hs.Mixture.from_amounts([1, 2, 3], [1, 2, 1], by="volume"), 0.3, "SP")
    driver.page.fill("#sizes-text", "size;%\n0,1;25\n0,2;50\n0,3;25")

    driver.page.click("text=Use this table")
    driver.page.select_option("#sizes-menus select[name=size]", "radius")
    driver.page.select_option("#sizes-menus select[name=by]", "volume")
    expect(driver.page.locator("#sizes-reading")).to_contain_text("radii, which are doubled, as chosen")
    expect(driver.page.locator("#sizes-graph-note")).to_contain_text("3 sizes")
    (row_of_sp,) = (row for row in driver.settle().table("sizes-values") if row["Model"] == "SP")
    assert row_of_sp["Z"].startswith(f"{z:.5f}"[:5])
    assert b"0.4,19.42" in driver.download_of("sizes-graph", "csv")

    driver.click("#view-sizes [data-action=start]")
    expect(driver.page.locator("#sizes-eos-graph")).to_contain_text("Your run")
    driver.click("#view-sizes [data-action=stop]")
    (points,) = (values for name, values in driver.traces("sizes-eos-graph").items() if name.startswith("Your run"))
    assert points == approx([z], rel=0.03)  # a run's first estimate is rough

    assert "Your run" not in str(driver.click("#choice-sizes >> text=Schulz").traces("sizes-eos-graph"))


def test_theory_is_typeset(jump):
    driver = jump().tab("theory")

    expect(driver.page.locator("#view-theory mjx-container[display=true]")).to_have_count(12)
    assert driver.page.locator("[data-mjx-error]").count() == 0
    assert "$" not in driver.text("#view-theory")
    assert driver.table("paper-table-2")[2]["d = 5 2001"] == "1.452"


def test_an_exploration_sets_the_sliders(jump):
    driver = jump("view=theory")

    driver.page.locator("#explorations [data-go]").nth(3).click()

    assert {"view": "explore", "d": 5, "n": 5, "n1": 1}.items() <= driver.settle().settings.items()
    expect(driver.page.locator("#bar")).to_contain_text(EXPLORATIONS[3].words, use_inner_text=True)


@pytest.mark.parametrize(
    ("section", "name", "value", "part"),
    [
        ("crowding", "eta", "0.2", "#crowding-answer"),
        ("families", "n", "6", "#cluster"),
        ("depletion", "alpha", "0.1", "#depleted-pair"),
    ],
)
def test_theorys_figures_follow_their_sliders(jump, section, name, value, part):
    driver = jump("view=theory").click(f"#contents [data-scroll-to={section}]")
    expect(driver.page.locator(f"#{section} figure")).to_be_in_viewport(ratio=0.9)
    before = driver.page.inner_html(part)

    driver.page.fill(f"#{section} [data-range={name}] input", value)

    assert driver.settle().page.inner_html(part) != before
    assert driver.settings[name] == float(value)


def test_many_sizes_opens_with_few_curves_and_each_view_keeps_its_own(visit):
    driver = visit("models=W,H").tab("sizes")
    assert set(driver.traces("sizes-eos-graph")) == {"One size", "SYH", "BMCSL", "SP"}

    assert set(driver.click("#chip-SYH").traces("potential-graph")) == {"BMCSL", "SP"}

    assert driver.tab("explore").settings["models"] == ["W", "H"]
    assert driver.tab("sizes").settings["models"] == ["BMCSL", "SP"]


def test_a_link_to_many_sizes_that_names_no_model_shows_them_all(jump):
    assert len(jump("view=sizes").traces("potential-graph")) == 7


def test_a_few_sizes_travel_in_the_link(visit, jump):
    driver = visit("view=sizes&eta=0.42")
    z = hs.reference_pressure(hs.Mixture.from_amounts([1, 0.7, 0.4], [1, 1, 1]), 0.42)
    driver.page.fill("#sizes-text", "diameter,count\n1,1\n0.7,1\n0.4,1")
    expect(driver.click("text=Use this table").page.locator("#potential-table")).to_contain_text("0.7")

    link = driver.click("#copy-link").clipboard

    other = jump(link.partition("?")[2])
    assert str(z) in other.text("#sizes-answer")
    assert len(other.table("potential-table")) == 3
