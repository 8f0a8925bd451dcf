"""Pointing at a file's cells and columns on the page."""

import re
from pathlib import Path

import numpy as np
from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from page_driver import PHONE

# No recogniser understands it: two rows, far apart, with words between their numbers' columns.
ODD = "<b>x</b>\n" + "note\n" * 300 + "a,b,10,20,40,end\n" + "note\n" * 2 + "c,d,2,5,3,end\n"
DOUBTFUL = Path(__file__).parents[1] / "outside" / "doubtful"
Z = hs.reference_pressure(hs.Mixture.from_amounts([10, 20, 40], [2, 5, 3]), 0.4)


def cell(name):
    return f"#sizes-sheet [data-cell={name}]"


def answer_the_questions(driver):
    driver.page.select_option("#sizes-menus [name=size]", "diameter")
    expect(driver.page.locator("#sizes-menus .open")).to_have_count(1)
    driver.page.select_option("#sizes-menus [name=by]", "number")
    expect(driver.page.locator("#own-sizes-answer")).to_contain_text(str(Z), use_inner_text=True)
    expect(driver.page.locator("#sizes-notes")).to_contain_text("The sizes are in C302:E302, the amounts in C305:E305")


def opened(visit, **screen):
    driver = visit("view=sizes", **screen)
    driver.upload("odd.csv", ODD)
    expect(driver.page.locator("#sizes-sheet")).to_be_in_viewport()
    driver.page.locator("#sizes-sheet").evaluate("sheet => sheet.scrollTo(0, 0)")
    expect(driver.page.locator(cell("A1"))).to_have_text("<b>x</b>")
    return driver


def test_by_mouse(visit):
    driver = opened(visit)
    driver.page.hover(cell("A3"))
    driver.page.mouse.wheel(0, 20_000)
    driver.page.drag_and_drop(cell("C302"), cell("E302"))
    driver.click("[data-points-at=amount-cells]").click("#sizes-sheet [data-row='304']")
    expect(driver.page.locator("#sizes-sheet .amount-cells")).to_have_text(["2", "5", "3"])
    answer_the_questions(driver)
    for id in ("sizes-sheet", "own-sizes-answer", "sizes-summary"):
        expect(driver.page.locator(f"#{id}")).to_be_in_viewport(ratio=0.95)


def test_by_keys(visit):
    page = (driver := opened(visit)).page
    page.focus("[data-points-at=size-cells]")
    for _ in range(4):  # past both boxes, which must leave Sizes as the target
        page.keyboard.press("Tab")
    for key in ["Control+ArrowDown", *3 * ["ArrowUp"], *2 * ["ArrowRight"], "Enter", *2 * ["ArrowRight"], "Enter"]:
        page.keyboard.press(key)
    expect(page.locator("#size-cells")).to_have_value("C302:E302")
    page.fill("#amount-cells", "c302:e302")
    page.keyboard.press("Enter")
    expect(page.locator("#sizes-message")).to_contain_text("cannot be both sizes and amounts")
    page.fill("#amount-cells", "$C$305:E305")
    page.keyboard.press("Enter")
    expect(page.locator("#sizes-menus .open")).to_have_count(2)
    answer_the_questions(driver)


def test_by_touch(visit):
    driver = opened(visit, **PHONE)
    driver.touch(driver.place(cell("B6")), by=(0, -100))
    expect(driver.page.locator(cell("A1"))).to_have_count(0)
    assert not driver.page.locator("#sizes-sheet .pending").count()
    driver.page.locator("#sizes-sheet").evaluate("sheet => sheet.scrollTo(1e4, 1e5)")
    expect(driver.page.locator(cell("E305"))).to_be_visible()
    for range, row in (("size-cells", 302), ("amount-cells", 305)):
        driver.page.tap(f"[data-points-at={range}]")
        for column, left in (("E", 1e4), ("C", 150)):
            driver.page.locator("#sizes-sheet").evaluate("(sheet, left) => sheet.scrollTo(left, 1e5)", left)
            driver.settle().page.tap(cell(f"{column}{row}"))
    expect(driver.page.locator("#sizes-menus .open")).to_have_count(2)
    answer_the_questions(driver)


def test_on_a_phone_the_row_numbers_stay_and_a_swipe_past_the_sheets_end_scrolls_the_page(visit):
    driver = opened(visit, **PHONE)
    driver.page.locator("#sizes-sheet").evaluate("sheet => sheet.scrollTo(1e4, 0)")
    expect(driver.settle().page.locator("#sizes-sheet [data-row='0']")).to_be_in_viewport(ratio=0.9)
    before = driver.page.evaluate("scrollY")

    driver.touch(driver.place("#sizes-sheet"), by=(0, 100))

    assert driver.page.evaluate("scrollY") < before - 50  # half the swipe, of which the first pixels scroll nothing


def upload_doubtful(driver, name):
    driver.upload(name, (DOUBTFUL / name).read_text(encoding="utf-8"))


def test_only_what_was_chosen_is_a_choice_and_only_for_its_own_file(visit):
    page = (driver := visit("view=sizes&eta=0.35")).page
    upload_doubtful(driver, "cumulative-third.csv")
    expect(page.locator("#sizes-doubts .doubt")).to_be_in_viewport()
    page.click("#sizes-doubts >> text=upper edges")
    expect(page.locator("#sizes-doubts")).to_be_empty()
    page.click("#propose-again")
    expect(page.locator("#sizes-answer")).to_contain_text("Your table may be misread")

    page.drag_and_drop(cell("A2"), cell("A6"))
    page.click("[data-points-at=amount-cells]")
    page.drag_and_drop(cell("C2"), cell("C6"))
    expect(page.locator("#own-sizes-answer")).to_contain_text("4.141")  # the command's Z for these cells

    page.select_option("#sizes-menus [name=unit]", "mm")
    expect(page.locator("#sizes-doubts")).to_contain_text("The unit mm was chosen")
    page.click(cell("B3"))  # half a mark
    page.focus("#size-cells")
    upload_doubtful(driver, "summary-rows.csv")
    expect(page.locator("#size-cells")).to_have_value("C2:C10")
    expect(page.locator("#sizes-sheet .pending")).to_have_count(0)
    assert driver.settle().settings["unit"] == ""


def test_a_proposal_is_marked_on_the_cells_and_gives_an_osmotic_pressure(visit):
    driver = visit("view=sizes&eta=0.3")
    sizes = [100 + k * 37 % 50 for k in range(40)]
    driver.page.fill("#sizes-text", "Particle,Diameter (nm)\n" + "".join(f"{k},{d}\n" for k, d in enumerate(sizes, 1)))
    expect(driver.click("text=Use this table").page.locator("#sizes-notes")).to_contain_text("Each of the 40 rows")
    assert driver.page.locator("#sizes-sheet .size-cells").all_inner_texts()[:3] == ["100", "137", "124"]

    z = hs.reference_pressure(hs.Mixture.from_amounts(sizes, [1] * 40), 0.3).value
    pascals = z * 0.3 * 1.380649e-23 * 600 / (np.pi / 6 * np.mean((1e-9 * np.array(sizes)) ** 3))
    driver.settle().type("temperature", 600)
    assert float(re.search(r"\d[\d.]*", driver.page.inner_text("#osmotic"))[0]) == approx(
        pascals, rel=3e-4
    )  # four digits
    assert driver.settings["temperature"] == 600
    expect(driver.click("#copy-link").page.locator("#notices")).to_contain_text("The link lacks your table")

    driver.upload("large.dump", "1\n" * 1_100_000)
    expect(driver.page.locator("#sizes-message")).to_contain_text("“hsmix eos --sizes” takes 50 MB")


def test_the_columns_of_a_table_of_points_are_chosen_from_menus(visit):
    driver = visit("alpha=1")
    driver.upload("z.dat", "500 0.1 1.521\n500 0.2 2.409\n")
    expect(driver.page.locator("#points-sheet [data-cell=C2]")).to_have_text("2.409")
    driver.page.select_option("#points-menus [name=column-2]", "eta")
    driver.page.select_option("#points-menus [name=column-3]", "Z")
    driver.page.click("text=Use the sliders' d = 3, α = 1")
    expect(driver.page.locator("#file-pressure")).to_contain_text("Rows read: 2")
    assert driver.settle().traces("eos-graph")["Your file"] == approx([1.521, 2.409])

    content = b"d,alpha,x1,eta,Z\n3,1,1,0.1,1.521\n"
    files = [{"name": name, "mimeType": "text/csv", "buffer": content} for name in ("a.csv", "b.csv")]
    driver.page.set_input_files("input[type=file]", files)
    expect(driver.page.locator("#file-message")).to_contain_text("b.csv has replaced a.csv")
