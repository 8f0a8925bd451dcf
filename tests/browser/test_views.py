"""The views beside Explore."""

from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from hsmix_app.teaching.explorations import EXPLORATIONS

VIEWS = ("explore", "simulate", "sizes", "scoreboard", "theory")


def test_the_scoreboard_leads_to_the_sliders_and_the_plots_and_back(visit):
    driver = visit("view=scoreboard")
    expect(driver.page.locator("#virial-grid")).to_be_in_viewport(ratio=1)
    assert not driver.page.is_visible("#slider-n") and not driver.page.is_visible("#virial-scores")
    box = driver.page.locator("#maps-graph .nsewdrag").nth(1).bounding_box()
    driver.page.mouse.click(box["x"] + box["width"] * (0.6 - 0.05) / 0.95, box["y"] + box["height"] * 0.6, delay=100)
    expect(driver.page.locator("#box-alpha")).to_have_value("0.6")
    assert hs.Mixture.binary(0.6, driver.settle().state["x1"]).volume_shares[0] == approx(0.4, abs=0.005)

    driver.click(".grid tr:has(th:text-is('W')) button[data-set*='d=4&n=5']")
    assert [driver.state[name] for name in ("view", "d", "n")] == ["explore", 4, 5]
    expect(driver.page.locator("#virial-graph")).to_be_in_viewport(ratio=1)
    driver.page.go_back()
    expect(driver.page.locator("#virial-grid")).to_be_visible()
    assert [driver.settle().state[name] for name in ("view", "d", "alpha")] == ["scoreboard", 3, 0.6]
    driver.click("#full-scores summary").click("#eos-scores tr.first:has-text('d = 5') td:nth-child(3)")
    assert [driver.state[name] for name in ("view", "d")] == ["explore", 5]


def test_many_sizes(visit):
    driver = visit("view=sizes").click("#glass-former")
    assert [driver.state[name] for name in ("sizes", "width", "eta")] == ["power", 0.2298, 0.55]
    expect(driver.page).to_have_url(f"{driver.url}/?eta=0.55&view=sizes&sizes=power&width=0.2298")
    assert {"One size", "SP", "WB2"} <= set(driver.type("eta", 0.3).traces("sizes-eos-graph"))

    driver.page.fill("#sizes-text", "size;%\n0,1;25\n0,2;50\n0,3;25")
    driver.page.click("text=Use this table")
    for name, answer in (("size", "radius"), ("by", "volume")):
        driver.page.select_option(f"#sizes-menus select[name={name}]", answer)
    expect(driver.page.locator("#sizes-reading")).to_contain_text("radii, which are doubled, as chosen")
    expect(driver.page.locator("#sizes-graph-note")).to_contain_text("3 sizes")
    z = hs.compressibility_factor(hs.Mixture.from_amounts([1, 2, 3], [1, 2, 1], by="volume"), 0.3, "SP")
    assert {row["Model"]: row["Z"] for row in driver.settle().table("sizes-values")}["SP"][:5] == f"{z:.5f}"[:5]
    assert b"0.4,19.42" in driver.click(".card:has(#sizes-graph) summary").download(
        "[data-export=sizes-graph][data-format=csv]"
    )

    driver.click("#view-sizes [data-action=start]")
    expect(driver.page.locator("#sizes-eos-graph")).to_contain_text("Your run")
    driver.click("#view-sizes [data-action=stop]")
    (points,) = (values for name, values in driver.traces("sizes-eos-graph").items() if name.startswith("Your run"))
    assert points == approx([z], rel=0.03)
    assert "Your run" not in str(driver.click("#choice-sizes >> text=Schulz").traces("sizes-eos-graph"))


def test_theory_is_typeset_and_its_explorations_set_the_sliders(visit):
    driver = visit().click(".tab:text('Theory')")
    expect(driver.page.locator("#view-theory mjx-container[display=true]")).to_have_count(12)
    assert driver.page.locator("[data-mjx-error]").count() == 0 and "$" not in driver.page.inner_text("#view-theory")
    assert driver.table("paper-table-2")[2]["d = 5 2001"] == "1.452"
    driver.page.locator("#explorations [data-go]").nth(3).click()
    assert [driver.settle().state[name] for name in ("view", "d", "n", "n1")] == ["explore", 5, 5, 1]
    expect(driver.page.locator("#bar")).to_contain_text(EXPLORATIONS[3].words, use_inner_text=True)


def test_many_sizes_opens_with_few_curves_and_each_view_keeps_its_own(visit):
    driver = visit("models=W,H").click(".tab[data-view=sizes]")
    assert set(driver.traces("sizes-eos-graph")) == {"One size", "SYH", "BMCSL", "SP"}
    assert set(driver.click("#chip-SYH").traces("potential-graph")) == {"BMCSL", "SP"}
    assert driver.click(".tab[data-view=explore]").state["models"] == ["W", "H"]
    assert driver.click(".tab[data-view=sizes]").state["models"] == ["BMCSL", "SP"]
    assert len(visit("view=sizes").traces("potential-graph")) == 7  # as a link of 1.2 showed


def test_theorys_figures_follow_their_sliders(visit):
    driver = visit("view=theory")
    for section, name, value, part in [
        ("crowding", "eta", "0.2", "crowding-answer"),
        ("families", "n", "6", "cluster"),
        ("depletion", "alpha", "0.1", "depleted-pair"),
    ]:
        driver.click(f"#contents [data-scroll-to={section}]")
        expect(driver.page.locator(f"#{section} figure")).to_be_in_viewport(ratio=0.9)
        before = driver.page.inner_html(f"#{part}")
        driver.page.fill(f"#{section} [data-range={name}] input", value)
        assert driver.settle().page.inner_html(f"#{part}") != before and driver.state[name] == float(value)


def test_a_few_sizes_travel_in_the_link(visit):
    driver = visit("view=sizes&eta=0.42", permissions=["clipboard-read", "clipboard-write"])
    driver.page.fill("#sizes-text", "diameter,count\n1,1\n0.7,1\n0.4,1")
    expect(driver.click("text=Use this table").page.locator("#potential-table")).to_contain_text("0.7")
    fresh = visit(driver.click("#copy-link").page.evaluate("navigator.clipboard.readText()").partition("?")[2])
    z = hs.reference_pressure(hs.Mixture.from_amounts([1, 0.7, 0.4], [1, 1, 1]), 0.42)
    assert str(z) in fresh.page.inner_text("#sizes-answer") and len(fresh.table("potential-table")) == 3
