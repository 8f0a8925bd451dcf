"""Fingers: a swipe scrolls and changes nothing, and a tap or a drag sets a slider."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from page_driver import PHONE

TABLET = PHONE | {"size": (820, 700)}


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
def test_a_swipe_scrolls_and_changes_nothing(visit, query, screen, starts):
    driver = visit(query, **screen)
    state = driver.state
    for start in starts:
        driver.page.evaluate("scrollTo(0, 0)")
        driver.page.locator(start).first.scroll_into_view_if_needed()
        before = scrolled(driver)
        driver.touch(driver.place(start, across=0.6), by=(12, -140))
        assert driver.state == state and scrolled(driver) > before + 60, start


def test_a_tap_on_a_plot_or_beside_a_mark_sets_the_slider(visit):
    driver = visit(**PHONE)
    assert driver.touch(driver.place("#eos-graph .nsewdrag", across=0.5)).state["eta"] == approx(0.28, abs=0.006)
    x, y = driver.place('#slider-x1 [style*="--data"]')
    assert driver.touch((x + 7, y - 14)).state["x1"] == 0.0625


def test_every_slider_is_a_target_of_24_pixels(visit):
    for thumb in visit(**PHONE).page.locator("[role=slider], .dash-slider-root").filter(visible=True).all():
        box = thumb.bounding_box()
        assert min(box["width"], box["height"]) >= 24


def test_the_lesson_and_the_papers_figures_are_on_the_first_screen(visit):
    driver = visit(**PHONE)
    assert driver.place("#lesson")[1] < 200 and driver.place(".presets")[1] < 200


def test_each_view_opens_on_its_own_panel_over_named_sliders(visit):
    driver = visit(**PHONE)
    for view, card in [
        ("explore", "pressure-card"),
        ("simulate", "box-card"),
        ("sizes", "sizes-pressure-card"),
        ("scoreboard", "maps-card"),
    ]:
        driver.click(f".tab[data-view={view}]")
        assert driver.place(f"#{card}", down=0)[1] < 200, view
        for name in driver.page.locator(".slider label span").filter(visible=True).all():
            assert name.bounding_box()["width"] > 20, view
    driver.click(".tab[data-view=theory]")
    expect(driver.page.locator("#about-marks")).to_be_hidden(timeout=1000)


def test_alpha_keeps_the_plot_of_b_star_in_view(visit):
    driver = visit("lesson=3", **PHONE)
    before = scrolled(driver)
    driver.touch(driver.place("#slider-alpha [role=slider]"), by=(-100, 0))
    assert driver.state["alpha"] < 0.6 and scrolled(driver) == approx(before, abs=2)
