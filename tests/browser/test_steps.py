"""The bar that leads through the lesson, the explorations and the paper's figures."""

from urllib.parse import parse_qsl

import pytest
from playwright.sync_api import expect

from hsmix_app.settings import parse
from hsmix_app.teaching import TOURS, link_of
from hsmix_app.teaching.lesson import LESSON
from page_driver import PHONE

# The parts that lie outside the window, or under the bar or the docked sliders.
HIDDEN = """selector => [...document.querySelectorAll(selector)].filter(each => each.checkVisibility()).filter(each => {
  const { left, width, top, bottom } = each.getBoundingClientRect();
  const card = each.closest('.card, #bar');
  return [top + 3, bottom - 3].some(y => !card.contains(document.elementFromPoint(left + width / 2, y)));
}).map(each => each.id || each.getAttribute('class') || each.tagName)"""
# Each pair of labels of one plot that lie over each other. Their boxes have some empty margin.
OVERLAPS = """() => [...document.querySelectorAll('.view.current .js-plotly-plot')].flatMap(plot => {
  const labels = [...plot.querySelectorAll('.annotation-text, .infolayer > [class^=legend], [class$=tick] text')]
    .map(each => [each.textContent, each.getBoundingClientRect()])
    .filter(([text, box]) => box.width && !'▲▼'.includes(text));
  const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
  return labels.flatMap(([text, a], k) => labels.slice(0, k)
    .filter(([, b]) => shared(a, b, 'left', 'right') > 2 && shared(a, b, 'top', 'bottom') > 4)
    .map(([other]) => [text, other]));
})"""
# The axes that have no scale, since only one of their ticks is in range.
UNSCALED = """() => [...document.querySelectorAll('.view.current .yaxislayer-above')]
  .filter(axis => axis.querySelectorAll('text').length === 1)
  .map(axis => `one tick in ${axis.closest('.card').id}`)"""


@pytest.mark.parametrize(
    ("query", "screen"), [("", PHONE), ("projector=1", {"size": (1280, 720)})], ids=["phone", "projector"]
)
def test_every_step_shows_its_words_and_its_panel_and_inherits_nothing(visit, query, screen):
    driver = visit(f"{query}&models=H&pure=kolafa&scale=log", **screen)
    faults = []
    for name, tour in TOURS.items():
        driver.step(f"{name}-1")
        for number, step in enumerate(tour.steps, 1):
            lesson = number if name == "lesson" else 0
            wanted, _ = parse(dict(parse_qsl(f"{step.query}&{query}&lesson={lesson}")))
            assert driver.query == link_of(wanted)
            assert step.words in driver.text("#bar")
            if step.run:
                expect(driver.page.locator(f"#{step.run}-status")).to_contain_text("±")

            parts = f"#bar :is(h2, p, button), #{step.panel} :is(h2, .answer, .nsewdrag, canvas, thead)"
            found = driver.page.evaluate(HIDDEN, parts)
            found += driver.page.evaluate(OVERLAPS)
            found += driver.page.evaluate(UNSCALED)
            faults += [(step.title, fault) for fault in found]
            if number < len(tour.steps):
                driver.click("#step-next")
        expect(driver.page.locator("#step-next")).to_be_disabled()
    assert faults == []


def test_the_lesson_by_keyboard(jump):
    driver = jump()
    keyboard = driver.page.keyboard
    driver.page.press("#about button", "Enter")

    keyboard.press("Enter")
    assert driver.settle().settings["lesson"] == 2
    assert "Step 2 of 8" in driver.text("#bar")
    assert LESSON[1].answer not in driver.text("#bar")

    for key in ("Shift+Tab", "Shift+Tab", "Enter"):
        keyboard.press(key)
    assert LESSON[1].answer in driver.text("#bar")

    keyboard.press("PageDown")
    assert driver.settle().press("alpha", "ArrowLeft").settings["lesson"] == 3
    assert driver.page.is_visible("#bar")

    driver.page.press("#step-next", "Escape")
    assert driver.settle().settings["lesson"] == 0
    assert driver.settings["alpha"] == 0.99
    assert not driver.page.is_visible("#bar")


def test_on_a_phone_an_answer_does_not_cover_the_number_that_it_speaks_of(visit):
    driver = visit("lesson=3", **PHONE)

    driver.touch(driver.place("#lesson-3 summary"))

    expect(driver.page.locator("#bar")).to_contain_text(LESSON[2].answer, use_inner_text=True)
    assert driver.settle().page.evaluate(HIDDEN, "#virial-card :is(.answer, .nsewdrag)") == []


def test_a_link_holds_the_step_and_what_was_moved(jump, visit):
    driver = jump("lesson=1").type("eta", 0.4)

    fresh = visit(driver.query)

    assert fresh.settings == driver.settings
    assert fresh.settings["x1"] == 1
    expect(fresh.page.locator("#bar")).to_contain_text("Step 1 of 8", use_inner_text=True)


def test_a_link_to_a_step_that_does_not_exist_gets_a_notice(jump):
    assert "lesson = 9" in jump("lesson=9").text("#notices")


def test_back_undoes_each_jump(jump):
    driver = jump("d=4&alpha=0.46&x1=0.3&eta=0.2")
    opening = driver.settings
    at_the_data = driver.click("#nearest button").settings
    at_figure_7 = driver.click(".presets summary").click(".presets >> text=Figure 7").settings
    driver.click("#step-next")

    for settings, has_bar in [(at_figure_7, True), (at_the_data, False), (opening, False)]:
        driver.page.go_back()
        expect(driver.page.locator("#box-alpha")).to_have_value(str(settings["alpha"]))
        assert driver.settle().settings == settings
        assert driver.page.is_visible("#bar") == has_bar
        assert ("Figure 7" in driver.text("main")) == has_bar
