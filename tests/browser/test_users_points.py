"""A user's own B* and Z, from a file onto the plots."""

import pytest
from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from page_driver import PHONE

VIRIALS = "D;n1;n2;α;B*\n2;3;2;2;3,9(1)\n2;2;3;0,25;0,75\n"
DROP = """() => { const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File(["d alpha x1 eta Z\\n2 0.41 0.5 0.3 2.0"], "z.txt"));
  document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true })) }"""


@pytest.fixture
def with_virials(visit):
    driver = visit()
    name = "<img src=x onerror=alert(1)>.csv"
    driver.upload(name, VIRIALS)
    expect(driver.page.locator("#file-virial h2")).to_have_text(name)
    return driver.settle()


def test_a_file_leads_to_its_plot_and_is_compared_and_downloaded(with_virials):
    driver = with_virials
    deviation = hs.reduced_virial(2, 3, 0.25, 2) - 0.75

    assert {"d": 2, "n": 5, "alpha": 0.5}.items() <= driver.settings.items()
    assert driver.traces("virial-graph")["Your file"] == approx([3.9 / 4, 0.75])  # α = 2 is mirrored to 1/2
    assert float(driver.table("file-virial")[1]["W"]) == approx(deviation, rel=1e-3)  # it has four digits
    assert b"2,2,3,0.25,0.75,," in driver.download("#file-virial [data-format=csv]")


def test_points_outlast_a_bad_file_until_they_are_removed(with_virials):
    driver = with_virials

    for text, message in [
        ("d,n1,n2,alpha,B_star\n3,2,2,x,1\n", "line 2: alpha = 'x'"),
        ("0" * 2_100_000, "limit of 2 MB"),
    ]:
        driver.upload("bad.csv", text)
        expect(driver.page.locator("#file-message")).to_contain_text(message)
        assert "Your file" in driver.settle().traces("virial-graph")

    assert "Your file" not in driver.click("#forget").traces("virial-graph")


def test_a_dropped_file_is_compared_again_with_another_pure_fluid(visit):
    driver = visit()

    driver.page.evaluate(DROP)
    expect(driver.page.locator("#file-pressure")).to_contain_text("Padé")
    assert driver.settle().traces("eos-graph")["Your file"] == [2]

    driver.click("#pure-fluid summary").click("#choice-pure >> text=CS")
    expect(driver.page.locator("#file-pressure")).to_contain_text("the CS pure fluid")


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
    rows = "".join(f"3,0.3,0.75,{k / 25_000},{1 + k / 2000}\n" for k in range(10_000))
    driver.upload("z.csv", "d,alpha,x1,eta,Z\n" + rows)
    expect(driver.page.locator("#eos-graph-note")).to_contain_text("200 of your file's 10,000 points")
    assert driver.settle().page.locator("svg *").count() < 5000

    driver.requests.clear()
    driver.press("eta", "ArrowRight")
    assert max(len(request.post_data_buffer or b"") for request in driver.requests) < 2000

    driver.click("#pure-fluid summary")
    for pure in ("CS", "pade2001", "CS", "kolafa", "CS", "pade2001"):  # faster than the file is compared
        driver.page.click(f"#choice-pure [data-value={pure}]")
    expect(driver.page.locator("#file-pressure")).to_contain_text("the Padé 2001 pure fluid")
    assert driver.download_of("eos-graph", "csv", export="eos-points").count(b"Your file") == 10_000
    assert "the Padé 2001 pure fluid" in driver.text("#file-pressure")
