import pytest
from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from page_driver import PHONE


def picture(driver):
    return {
        "virial": driver.traces("virial-graph"),
        "eos": driver.traces("eos-graph"),
        "table": driver.table("deviation-table"),
        **{
            cursor: driver.page.locator(f"#{cursor}").bounding_box()
            for cursor in ("virial-graph-cursor", "eos-graph-cursor")
        },
    }


@pytest.mark.parametrize(
    ("slider", "to", "changes"),
    [
        ("d", 0.14, {"virial", "eos", "table", "eos-graph-cursor"}),
        ("n", 0.5, {"virial"}),
        ("alpha", 0.62, {"eos", "table", "virial-graph-cursor"}),
        ("x1", 0.33, {"eos", "table"}),
        ("eta", 0.4, {"table", "eos-graph-cursor"}),
    ],
)
def test_each_slider_changes_what_it_should_while_it_is_held(visit, slider, to, changes):
    driver = visit()
    before = picture(driver)
    after = picture(driver.drag(slider, to))
    assert {part for part in before if before[part] != after[part]} == changes
    assert float(driver.page.input_value(f"#box-{slider}")) == driver.state[slider]


def test_the_numbers_shown_are_the_librarys(visit):
    driver = visit().type("d", 4).type("n", 5).type("alpha", "0,4321").type("x1", 0.0625).type("eta", 0.123)
    mix = hs.Mixture.binary(0.4321, 0.0625, 4)
    (at_cursor,) = (row for row in driver.table("deviation-table") if row["η"] == "0.123")
    for name, label in [("SYH", "SYH"), ("W", "W"), ("H", "H (extended)"), ("BS", "BS (extended)")]:
        virials = [hs.reduced_virial(n1, 5 - n1, 0.4321, 4, name) for n1 in range(1, 5)]
        assert [float(row[label]) for row in driver.table("virial-values")] == approx(virials, rel=5e-6)
        z, free_energy = hs.compressibility_factor(mix, 0.123, name), hs.excess_free_energy(mix, 0.123, name)
        expected = [z, free_energy, *hs.excess_chemical_potentials(mix, 0.123, name)]
        assert [float(row[label]) for row in driver.table("eos-values")] == approx(expected, rel=5e-6)
        assert float(at_cursor[label]) == approx(z - hs.reference_pressure(mix, 0.123).value, abs=5e-5)


def test_every_d_and_n_renders(visit):
    driver = visit("d=1&n=2")
    for d in range(1, 9):
        for _ in range(9):
            state, traces = driver.state, driver.traces("virial-graph")
            suffix = "" if d == 3 else " (extended)"
            assert state["d"] == d and {"SYH", "W", f"H{suffix}", f"BS{suffix}"} <= set(traces)
            families = [*traces["W"], *traces.get("W, other families", [])].count(None)
            assert families == len(driver.table("virial-values")) == state["n"] - 1
            explained = any(words in driver.page.inner_text("#virial-graph-note") for words in ("exact", "no points"))
            assert "Monte Carlo (hsmix)" in traces or explained
            driver.press("n", "ArrowRight" if d % 2 else "ArrowLeft")
        assert driver.traces("eos-graph") and driver.table("deviation-table")
        driver.press("d", "ArrowRight")


def test_the_opening_view_fits_a_laptop_and_is_light(visit):
    driver = visit()
    for id in ("slider-d", "slider-n", "slider-alpha", "slider-x1", "slider-eta", "virial-graph", "eos-graph"):
        expect(driver.page.locator(f"#{id}")).to_be_in_viewport(ratio=1)
    expect(driver.page.locator("#virial-values")).to_be_in_viewport()
    assert driver.bytes_received() < 1_500_000
    plain = [request for request in list(driver.requests) if "content-encoding" not in request.response().headers]
    assert [request.url for request in plain if request.sizes()["responseBodySize"] > 20_000] == []
    assert not any("mathjax" in request.url for request in driver.requests)


def test_a_cursor_redraws_no_curves(visit):
    driver = visit()
    driver.page.evaluate("""() => { window.redraws = [];
        document.querySelectorAll('.js-plotly-plot')
            .forEach(p => p.on('plotly_afterplot', () => redraws.push(p.closest('[id]').id))) }""")
    driver.drag("eta", 0.2).release()
    assert driver.page.evaluate("redraws") == []
    driver.drag("alpha", 0.8).release()
    assert set(driver.page.evaluate("redraws")) == {"eos-graph"}


def test_a_copied_link_restores_the_view(visit):
    driver = visit(permissions=["clipboard-read", "clipboard-write"]).type("d", 2).type("n", 6).type("eta", 0.61)
    for selector in (
        "#pure-fluid summary",
        "#choice-pure >> text=CS",
        "#choice-table >> text=2001",
        "#chip-BS",
        "#choice-scale >> text=log",
        "#choice-n1 >> text=4,2",
        "#projector",
        "#copy-link",
    ):
        driver.click(selector)
    link = driver.page.evaluate("navigator.clipboard.readText()")
    expect(driver.page).to_have_url(link)
    assert "alpha" not in link and "seed" not in link
    fresh = visit(link.partition("?")[2])
    assert fresh.state == driver.state and (fresh.state["n1"], fresh.state["projector"], fresh.state["pure"]) == (
        4,
        True,
        "CS",
    )
    assert fresh.traces("virial-graph") == driver.traces("virial-graph")
    assert fresh.page.get_attribute("#slider-eta [role=slider]", "aria-valuenow") == "0.61"
    assert fresh.page.locator("#choice-models [aria-pressed=true]").count() == 3


def test_bad_links_and_typed_values_get_messages(visit):
    driver = visit("eta=abc&d=99&alpha=0.5&<b>x</b>=1")
    notices = driver.page.inner_text("#notices")
    assert "eta = 'abc'" in notices and "d = 99" in notices and "<b>x</b>" in notices
    assert (driver.state["d"], driver.state["eta"], driver.state["alpha"]) == (3, 0.4, 0.5)
    driver.type("eta", 0.9)
    assert driver.page.inner_text("#message-eta") == "Enter a number from 0 to 0.55." and driver.state["eta"] == 0.4
    driver.press("eta", "ArrowLeft")
    assert driver.page.inner_text("#message-eta") == "" and driver.page.input_value("#box-eta") == "0.395"
    assert driver.type("alpha", "0,125").type("alpha", "1,000").state["alpha"] == 0.125  # a thousand, or one?
    assert driver.page.inner_text("#message-alpha").startswith("Enter a number")


def test_eta_gives_way_to_a_fluids_and_comes_back(visit):
    driver = visit().type("d", 5)
    assert driver.state["eta"] == 0.15 and not driver.page.locator("#answer .doubt").count()
    assert driver.type("d", 3).state["eta"] == 0.4
    assert driver.page.get_attribute("#slider-eta [role=slider]", "aria-valuenow") == "0.4"
    assert driver.type("eta", 0.33).type("d", 4).state["eta"] == 0.25  # on the slider, but past freezing
    assert driver.type("eta", 0.33).type("n", 5).state["eta"] == 0.33
    assert visit("d=4&eta=0.35").type("n", 5).state["eta"] == 0.35


def test_one_click_goes_to_the_nearest_simulated_mixture(visit):
    driver = visit("d=4&alpha=0.46&x1=0.3")
    assert driver.page.locator('#slider-alpha [style*="--data"]').count() == 3
    driver.click("#nearest button")
    assert (driver.state["alpha"], driver.state["x1"]) == (0.5, 0.25)
    assert len(driver.traces("eos-graph")["Monte Carlo (hsmix)"]) == 4
    assert driver.page.locator('#slider-eta [style*="--data"]').count() == 4


def test_downloads(visit):
    driver = visit(color_scheme="dark")
    for graph in ("virial-graph", "eos-graph"):
        files = {}
        for format in ("svg", "png", "csv"):
            driver.click(f".card:has(#{graph}) summary")
            files[format] = driver.download(f"[data-export={graph}][data-format={format}]")
        assert b"d = 3" in files["svg"] and b"BS" in files["svg"] and b"rgb(255, 255, 255)" in files["svg"]
        assert files["png"][1:4] == b"PNG" and int.from_bytes(files["png"][16:20]) == 2160
        assert b"# settings: d=3" in files["csv"]
    assert b"\\toprule" in driver.download("#deviation-table [data-format=tex]")
    assert b"0.0625,0.3,2.79," in driver.download("#paper-table-3 [data-format=csv]")


def test_users_files(visit):
    driver, name = visit(), "<img src=x onerror=alert(1)>.csv"
    driver.upload(name, "D;n1;n2;α;B*\n2;3;2;2;3,9(1)\n2;2;3;0,25;0,75\n")
    expect(driver.page.locator("#file-virial h2")).to_have_text(name)
    assert (driver.settle().state["d"], driver.state["n"], driver.state["alpha"]) == (2, 5, 0.5)
    assert driver.traces("virial-graph")["Your file"] == approx([3.9 / 4, 0.75])
    assert float(driver.table("file-virial")[1]["W"]) == approx(hs.reduced_virial(2, 3, 0.25, 2) - 0.75, rel=1e-3)
    assert b"2,2,3,0.25,0.75,," in driver.download("#file-virial [data-format=csv]")

    driver.page.evaluate("""() => { const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["d alpha x1 eta Z\\n2 0.41 0.5 0.3 2.0"], "z.txt"));
        document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true })) }""")
    expect(driver.page.locator("#file-pressure")).to_contain_text("Padé")
    assert driver.settle().traces("eos-graph")["Your file"] == [2]
    driver.click("#pure-fluid summary").click("#choice-pure >> text=CS")
    expect(driver.page.locator("#file-pressure")).to_contain_text("the CS pure fluid")

    for text, message in [
        ("d,n1,n2,alpha,B_star\n3,2,2,x,1\n", "line 2: alpha = 'x'"),
        ("0" * 2_100_000, "limit of 2 MB"),
    ]:
        driver.upload("bad.csv", text)
        expect(driver.page.locator("#file-message")).to_contain_text(message)
        assert "Your file" in driver.settle().traces("virial-graph")
    assert "Your file" not in driver.click("#forget").traces("virial-graph")


def test_on_a_phone_a_row_of_pressures_leads_to_their_plot(visit):
    driver = visit(**PHONE)
    driver.upload("z.csv", "d,alpha,x1,eta,Z\n3,0.5,0.5,0.3,3.5\n")
    driver.click("#file-pressure tbody button")
    expect(driver.page.locator("#eos-graph")).to_be_in_viewport(ratio=0.9)


def test_what_a_file_lacks_is_offered_and_a_tiny_alpha_is_plotted(visit):
    driver = visit("alpha=0.005&x1=0.5")
    driver.upload("z.csv", "phi,Z_MD\n0.2,1.83\n")
    expect(driver.page.locator("#file-message")).to_contain_text("no column d or alpha or x1")
    assert "Your file" not in driver.settle().traces("eos-graph")
    driver.page.click("text=Use the sliders' d = 3, α = 0.005, x₁ = 0.5")
    expect(driver.page.locator("#file-pressure")).to_contain_text("alpha = 0.005 from what was given")
    expect(driver.page.locator("#eos-graph")).to_contain_text("Your file")


def test_a_large_file_is_drawn_thin_sent_seldom_and_exported_whole(visit):
    driver = visit()
    driver.upload(
        "z.csv", "d,alpha,x1,eta,Z\n" + "".join(f"3,0.3,0.75,{k / 25_000},{1 + k / 2000}\n" for k in range(10_000))
    )
    expect(driver.page.locator("#eos-graph-note")).to_contain_text("200 of your file's 10,000 points")
    assert driver.settle().page.locator("svg *").count() < 5000
    driver.requests.clear()
    driver.press("eta", "ArrowRight")
    assert max(len(request.post_data_buffer or b"") for request in driver.requests) < 2000
    driver.click("#pure-fluid summary")
    for pure in ("CS", "pade2001", "CS", "kolafa", "CS", "pade2001"):
        driver.page.click(f"#choice-pure [data-value={pure}]")
    expect(driver.page.locator("#file-pressure")).to_contain_text("the Padé 2001 pure fluid")
    driver.click(".card:has(#eos-graph) summary")
    assert driver.download("[data-export=eos-points]").count(b"Your file") == 10_000
    assert "the Padé 2001 pure fluid" in driver.page.inner_text("#file-pressure")


def test_the_share_bar_sets_a_small_x1_which_the_box_and_the_link_keep(visit):
    driver = visit("alpha=0.1").drag("share", 0.5).release()
    share = float(driver.page.get_attribute("#slider-share [role=slider]", "aria-valuenow"))
    x1 = driver.state["x1"]
    assert share == approx(0.5, abs=0.03) and hs.Mixture.binary(0.1, x1).volume_shares[0] == approx(share, abs=0.002)
    assert float(driver.page.input_value("#box-x1")) == x1 < 0.002
    expect(driver.page).to_have_url(f"{driver.url}/?alpha=0.1&x1={x1}")
    assert driver.press("alpha", "ArrowRight").state["x1"] == x1


def test_a_click_on_a_data_mark_goes_to_its_value(visit):
    driver = visit("x1=0.5&eta=0.25")
    for name, value in [("x1", 0.0625), ("eta", 0.35), ("alpha", 0.7)]:
        assert driver.click(f'#slider-{name} [style*="--data: {value};"]').state[name] == value


def test_a_zoom_outlasts_the_sliders_and_a_double_click_ends_it(visit):
    driver = visit().type("d", 5)
    ranges = """['xaxis', 'yaxis']
        .flatMap(axis => document.querySelector('#eos-graph .js-plotly-plot')._fullLayout[axis].range)"""
    whole, mouse = driver.page.evaluate(ranges), driver.page.mouse
    box = driver.page.locator("#eos-graph").bounding_box()
    assert whole[:2] == approx([0, 0.22], abs=0.005)
    mouse.move(box["x"] + 250, box["y"] + 150)
    mouse.down()
    mouse.move(box["x"] + 400, box["y"] + 270, steps=4)
    zoomed = driver.release().page.evaluate(ranges)
    assert zoomed[0] > 0.05 and driver.type("x1", 0.3).page.evaluate(ranges) == zoomed
    driver.type("x1", 0.75).page.wait_for_timeout(400)  # or the drag would count as the first of two clicks
    mouse.dblclick(box["x"] + 250, box["y"] + 150)
    driver.page.wait_for_timeout(400)
    assert driver.page.evaluate(ranges) == approx(whole)


def test_sliders_that_load_late_stand_where_the_link_puts_them(visit):
    driver, held = visit(), []
    driver.page.route("**/async-slider*.js", lambda route: held.append(route))
    driver.page.goto(f"{driver.url}/?alpha=0.9&d=2", wait_until="commit")
    expect(driver.page.locator("#shares")).to_contain_text("large 78.7%")
    assert held and not driver.settle().page.locator("[role=slider]").count()
    for route in held:
        route.continue_()
    for name, value in {"alpha": "0.9", "d": "2", "share": "0.7874"}.items():
        expect(driver.page.locator(f"#slider-{name} [role=slider]")).to_have_attribute(
            "aria-valuenow", value, timeout=20_000
        )
    assert (driver.settle().state["alpha"], driver.state["x1"]) == (0.9, 0.75)
