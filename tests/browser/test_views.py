"""The other views, and the page on other screens and for other users."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs

VIEWS = ("explore", "simulate", "sizes", "scoreboard", "theory")


def test_the_scoreboard_leads_to_the_sliders_and_the_plots_and_back(visit):
    driver = visit("view=scoreboard")
    expect(driver.page.locator("#virial-grid")).to_be_in_viewport(ratio=1)
    assert not driver.page.is_visible("#slider-n") and not driver.page.is_visible("#virial-scores")
    box = driver.page.locator("#maps-graph .nsewdrag").nth(1).bounding_box()
    driver.page.mouse.click(box["x"] + box["width"] * (0.6 - 0.05) / 0.95, box["y"] + box["height"] * 0.6, delay=100)
    expect(driver.page.locator("#box-alpha")).to_have_value("0.6")
    assert hs.Mixture.binary(0.6, driver.settle().state["x1"]).volume_shares[0] == approx(0.4, abs=0.005)

    driver.click(".grid tr:has(th:text-is('W')) td:nth-child(11) button")
    assert [driver.state[name] for name in ("view", "d", "n")] == ["explore", 4, 5]
    expect(driver.page.locator("#virial-graph")).to_be_in_viewport(ratio=1)
    driver.page.go_back()
    expect(driver.page.locator("#virial-grid")).to_be_visible()
    assert [driver.settle().state[name] for name in ("view", "d", "alpha")] == ["scoreboard", 3, 0.6]
    driver.click("#full-scores summary").click("#eos-scores tr.first:has-text('d = 5') td:nth-child(3)")
    assert [driver.state[name] for name in ("view", "d")] == ["explore", 5]


def test_many_sizes(visit):
    driver = visit("view=sizes").click("#glass-former")
    assert [driver.state[name] for name in ("sizes", "width", "eta")] == ["power", 0.2298, 0.57]
    expect(driver.page).to_have_url(f"{driver.url}/?eta=0.57&view=sizes&sizes=power&width=0.2298")
    assert {"One size", "SP", "WB2"} <= set(driver.type("eta", 0.3).traces("sizes-eos-graph"))

    driver.page.fill("#sizes-text", "size;%\n0,1;25\n0,2;50\n0,3;25")
    for text in ("Use this table", "radius", "volume"):
        driver.page.click(f"#own-sizes button:text-is('{text}')")
    expect(driver.page.locator("#sizes-graph-note")).to_contain_text("radii, which are doubled, as chosen")
    z = hs.compressibility_factor(hs.Mixture.from_amounts([1, 2, 3], [1, 2, 1], by="volume"), 0.3, "SP")
    assert {row["Model"]: row["Z"] for row in driver.settle().table("sizes-values")}["SP"] == f"{z:.5f}"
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
    expect(driver.page.locator("#theory-models mjx-container[display=true]")).to_have_count(12)
    assert driver.page.locator("[data-mjx-error]").count() == 0 and "$" not in driver.page.inner_text("#view-theory")
    assert driver.table("paper-table-2")[2]["d = 5 2001"] == "1.452"
    card = driver.page.locator("#explorations article").nth(4)
    expect(card.locator("details p")).to_be_hidden()
    card.locator("summary").click()
    expect(card.locator("details p")).to_be_visible()
    card.locator("button").click()
    assert [driver.settle().state[name] for name in ("view", "d", "n", "n1", "alpha")] == ["explore", 5, 5, 2, 0.01]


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
