"""Fingers: a swipe scrolls and changes nothing, and a tap or a drag sets a slider."""

import pytest
from pytest import approx

from page_driver import PHONE

TABLET = PHONE | {"size": (820, 700)}
NEAR_THE_TOP = 200  # pixels: just below the header


def scrolled(driver):
    return driver.page.evaluate("scrollY")


@pytest.mark.parametrize(
    ("query", "screen", "starts"),
    [
        ("", PHONE, ["#eos-graph .nsewdrag", "#slider-eta [role=slider]", "#slider-x1", "#slider-share", "#slider-d"]),
        ("", PHONE, ['#slider-alpha [style*="--data"]']),
        ("", TABLET, ["#virial-graph .nsewdrag", "#slider-eta"]),
        ("view=sizes", PHONE, ["#sizes-eos-graph .nsewdrag"]),
        ("view=scoreboard", PHONE, ["#maps-graph .nsewdrag"]),
        ("view=theory", PHONE, ["#crowding-graph .nsewdrag", "#crowding input"]),
    ],
)
def test_a_swipe_scrolls_and_changes_nothing(jump, query, screen, starts):
    driver = jump(query, **screen)
    settings = driver.settings

    for start in starts:
        driver.page.evaluate("scrollTo(0, 0)")
        driver.page.locator(start).first.scroll_into_view_if_needed()
        before = scrolled(driver)
        driver.touch(driver.place(start, across=0.6), by=(12, -140))
        assert driver.settings == settings, start
        assert scrolled(driver) > before + 60, start


def test_a_tap_on_a_plot_sets_its_slider(jump):
    driver = jump(**PHONE)

    driver.touch(driver.place("#eos-graph .nsewdrag", across=0.5))

    assert driver.settings["eta"] == approx(0.28, abs=0.006)  # within a step of the axis's middle


def test_a_tap_beside_a_mark_goes_to_its_value(jump):
    driver = jump(**PHONE)
    x, y = driver.place('#slider-x1 [style*="--data"]')

    assert driver.touch((x + 7, y - 14)).settings["x1"] == 0.0625


def test_every_slider_is_a_target_of_24_pixels(jump):
    """That is the least that WCAG 2.2 allows."""
    targets = jump(**PHONE).page.locator("[role=slider], .dash-slider-root").filter(visible=True).all()

    boxes = [target.bounding_box() for target in targets]

    assert min(box["width"] for box in boxes) >= 24
    assert min(box["height"] for box in boxes) >= 24


@pytest.mark.parametrize("button", ["#lesson", ".presets"])
def test_the_lesson_and_the_papers_figures_are_on_the_first_screen(jump, button):
    _, y = jump(**PHONE).place(button)

    assert y < NEAR_THE_TOP


def test_each_view_opens_on_its_own_panel_over_named_sliders(visit):
    driver = visit(**PHONE)
    for view, card in [
        ("explore", "pressure-card"),
        ("simulate", "box-card"),
        ("sizes", "sizes-pressure-card"),
        ("scoreboard", "maps-card"),
    ]:
        _, top = driver.tab(view).place(f"#{card}", down=0)
        assert top < NEAR_THE_TOP, view
        for name in driver.page.locator(".slider label span").filter(visible=True).all():
            assert name.bounding_box()["width"] > 20, view

    assert not driver.tab("theory").page.is_visible("#about-marks")


def test_alpha_keeps_the_plot_of_b_star_in_view(visit):
    driver = visit("lesson=3", **PHONE)
    before = scrolled(driver)

    driver.touch(driver.place("#slider-alpha [role=slider]"), by=(-100, 0))

    assert driver.settings["alpha"] < 0.6
    assert scrolled(driver) == approx(before, abs=2)  # pixels
