"""The steps' settings, and every figure in their words."""

import re
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import hsmix_core as hs
from hsmix_app.settings import LESSON_STEPS, Settings, parse
from hsmix_app.teaching import TOURS, link_of, with_lesson_settings
from hsmix_app.teaching.explorations import EXPLORATIONS
from hsmix_app.teaching.lesson import LESSON
from hsmix_app.teaching.paper import PAPER, figure_on_show
from hsmix_core.judging.comparison import deviation_map, paper_table, rms
from outside import unit

EVERY_X1 = np.arange(101) / 100


def settings_of(step):
    settings, notices = parse(dict(parse_qsl(step.query)))
    assert notices == []
    return settings


def lesson(number):
    """A step's settings, and its answer."""
    step = LESSON[number - 1]
    return settings_of(step), step.answer


def exploration(number):
    """Its settings, and all its words."""
    step = EXPLORATIONS[number - 1]
    return settings_of(step), f"{step.words} {step.answer}"


def reference_z(mix, eta):
    return hs.reference_pressure(mix, eta).value


def test_every_step_opens_on_a_fluid_with_no_warning():
    for tour in TOURS.values():
        for step in tour.steps:
            settings = settings_of(step)

            assert hs.reference_pressure(settings.mixture, settings.eta).warnings == (), step.title


# The paper

# From its captions: each figure's number, d, n, and how many models it draws.
FIGURES = [
    (1, 2, 3, 2),
    (2, 2, 4, 2),
    (3, 2, 5, 2),
    (4, 2, 6, 2),
    (5, 4, 3, 2),
    (6, 4, 4, 2),
    (7, 4, 5, 2),
    (8, 5, 3, 2),
    (9, 5, 4, 2),
    (10, 5, 5, 2),
    (11, 3, 4, 4),
    (12, 3, 5, 4),
]
# A model, its per cent, and perhaps the side on which it errs.
CLAIM = re.compile(r"\b(SYH|W|H|BS)\b[^%]*?([\d.]+)%(?: (high|above|low))?")


@pytest.mark.parametrize(("number", "d", "n", "model_count"), FIGURES)
def test_a_figure_follows_the_papers_caption(number, d, n, model_count):
    settings = settings_of(PAPER[number - 1])

    assert settings.d == d
    assert settings.n == n
    assert settings.table == "2001"
    assert len(settings.virial_models) == model_count
    assert figure_on_show(settings) == number


def test_tables_iii_and_iv_differ_in_their_pure_fluid():
    third, fourth = map(settings_of, PAPER[len(FIGURES) :])

    assert third.pure == "CS"
    assert fourth.pure == "pade2001"
    assert third.alpha == fourth.alpha == 0.3


def largest_deviation(settings, model):
    """From the reference, in per cent and with its sign, over α from 0.05 to 1."""
    n1 = settings.n1
    n2 = settings.n - settings.n1
    alphas = np.arange(5, 101) / 100
    values = hs.reduced_virial(n1, n2, alphas, settings.d, model, "2001")
    reference = hs.reference_virial(n1, n2, alphas, settings.d).value
    return max(100 * (values / reference - 1), key=abs)


@pytest.mark.parametrize("step", PAPER[: len(FIGURES)], ids=lambda step: step.title)
def test_each_figures_sentence_gives_each_models_largest_deviation(step):
    settings = settings_of(step)

    claims = CLAIM.findall(step.words)

    assert sorted(model for model, _, _ in claims) == sorted(model.name for model in settings.virial_models)
    for model, percent, side in claims:
        deviation = largest_deviation(settings, model)
        rounding = 0.06 if "." in percent else 0.5  # about half of the last digit
        assert abs(deviation) == approx(float(percent), abs=rounding), model
        if side:
            assert (deviation < 0) == (side == "low"), model


# The lesson


def test_a_link_can_name_each_step_of_the_lesson():
    assert len(LESSON) == LESSON_STEPS


@pytest.mark.parametrize("number", range(1, LESSON_STEPS + 1))
def test_a_link_that_names_a_step_has_its_settings(number):
    settings, _ = parse(with_lesson_settings({"lesson": str(number)}))

    assert settings == replace(settings_of(LESSON[number - 1]), lesson=number)


@pytest.mark.parametrize("number", range(1, LESSON_STEPS + 1))
def test_a_steps_link_keeps_what_was_moved_even_to_a_default(number):
    moved = Settings(lesson=number)

    settings, notices = parse(with_lesson_settings(dict(parse_qsl(link_of(moved)))))

    assert settings == moved
    assert notices == []


def test_lesson_1_quotes_how_z_rises_with_eta():
    settings, answer = lesson(1)

    dilute = reference_z(settings.mixture, settings.eta)
    dense = reference_z(settings.mixture, 0.4)

    assert f"from {dilute:.2f} to {dense:.2f}" in answer


def test_lesson_2_quotes_how_mixing_lowers_z():
    settings, answer = lesson(2)

    all_small, *mixed, all_large = (reference_z(hs.Mixture.binary(settings.alpha, x1), settings.eta) for x1 in EVERY_X1)

    assert max(mixed) < all_small
    assert f"from {all_large:.2f} to {min(mixed):.2f}" in answer


def test_lesson_3_quotes_the_second_coefficients():
    _, answer = lesson(3)

    large, unlike, small = (2 * np.pi / 3 * contact**3 for contact in (1, 0.65, 0.3))

    quoted = [large, unlike, large, small, (large + small) / 2]
    assert re.findall(r"\d\.\d\d", answer) == [f"{number:.2f}" for number in quoted]
    assert hs.reduced_virial(1, 1, 0.3) == approx(unlike)


def test_lesson_4_quotes_each_models_miss():
    _, answer = lesson(4)
    reference = hs.reference_virial(2, 3, 0.1).value

    w, bs, syh, h = (hs.reduced_virial(2, 3, 0.1, 3, model) / reference - 1 for model in ("W", "BS", "SYH", "H"))

    assert abs(w) < 0.01
    assert f"{abs(bs):.0%} and {abs(syh):.0%} off, and H is {-h:.0%} too low" in answer


def test_lesson_7_is_right_that_models_fail_most_for_unlike_sizes_at_high_density():
    settings, _ = lesson(7)
    alphas = np.arange(1, 21) / 20
    shares = np.arange(1, 50) / 50

    dense = deviation_map(3, settings.eta, alphas, shares, settings.eos_models, "pade")
    dilute = deviation_map(3, 0.2, alphas, shares, settings.eos_models, "pade")

    for model, deviations in dense.items():
        worst_row, worst_column = np.unravel_index(np.nanargmax(abs(deviations)), deviations.shape)
        assert alphas[worst_column] <= 0.2, model
        assert shares[worst_row] > 0.4, model
        assert np.nanmax(abs(dilute[model])) < np.nanmax(abs(deviations)), model


def lognormal(width):
    return hs.Mixture.from_distribution(stats.lognorm(np.sqrt(np.log1p(width**2))))


def test_lesson_8_quotes_how_a_wider_distribution_lowers_z():
    settings, answer = lesson(8)

    narrow = reference_z(lognormal(settings.width), settings.eta)
    wide = reference_z(lognormal(0.5), settings.eta)

    assert f"from {narrow:.2f} to {wide:.2f}" in answer


# The explorations


def test_exploration_1_quotes_the_z_of_rods():
    settings, text = exploration(1)

    assert f"Z = {hs.compressibility_factor(settings.mixture, settings.eta):g} " in text


def test_exploration_2_quotes_how_mixing_lowers_the_pressure():
    settings, text = exploration(2)

    z = [hs.compressibility_factor(hs.Mixture.binary(settings.alpha, x1), settings.eta, "W") for x1 in EVERY_X1]

    all_small, *mixed, all_large = z
    assert all_small == approx(all_large)
    assert max(mixed) < all_small
    assert f"Z = {all_small:.2f}" in text
    assert f"{min(z):.2f}, near x₁ = {EVERY_X1[np.argmin(z)]}." in text


@pytest.mark.parametrize("d", [3, 5])
def test_exploration_3_quotes_the_large_spheres_share_of_the_volume(d):
    settings, text = exploration(3)

    share, _ = hs.Mixture.binary(settings.alpha, settings.x1, d).volume_shares

    assert f"{share:.0%} in d = {d}" in text


def test_exploration_4_is_right_about_one_large_sphere():
    settings, text = exploration(4)

    sampled = hs.monte_carlo_points(settings.d, settings.n).query("n1 == 1 and alpha == 0.05").B_star.item()

    assert hs.reduced_virial(1, 4, 0.05, 5, "W") == approx(sampled, rel=0.05)
    assert f"by {hs.limit_ratio(5, 5) - 1:.0%}" in text


@pytest.mark.parametrize("limit", [63.6, 55.27], ids=["the paper's", "ours"])  # as docs/virial-sampler.md gives them
def test_exploration_5_quotes_both_limits(limit):
    _, text = exploration(5)

    assert f"{limit * unit(5, 5):.4f}" in text


@pytest.mark.slow
def test_exploration_5_quotes_what_the_sampler_finds():
    settings, text = exploration(5)
    n2 = settings.n - settings.n1

    found = hs.sample_virial(settings.n1, n2, settings.alpha, settings.d, rel_error=3e-4, workers=2)

    assert f"{found.value:.4f}" in text


def misses_in(table_number):
    """Each model's Z − Z_simulation, in one of the paper's tables."""
    _, misses = paper_table(table_number)
    return misses


@pytest.mark.parametrize(("table_number", "wins"), [("III", 9), ("IV", 1)])
def test_exploration_6_is_right_about_how_often_syh_is_closest(table_number, wins):
    misses = misses_in(table_number)

    closest = [list(misses)[index] for index in np.abs(list(misses.values())).argmin(axis=0)]

    assert closest.count("SYH") == wins


@pytest.mark.parametrize("model", ["SYH", "W"])
def test_exploration_6_quotes_the_rms_of_both_tables(model):
    _, text = exploration(6)

    assert f"from {rms(misses_in('III')[model]):.3f} to {rms(misses_in('IV')[model]):.3f}" in text


def test_exploration_6_is_right_that_two_errors_cancel():
    """Carnahan and Starling's pure fluid is too low, and with a better one SYH is too high."""
    spheres = hs.Mixture([1], [1])

    assert hs.compressibility_factor(spheres, 0.4, pure="CS") < hs.compressibility_factor(spheres, 0.4)
    assert misses_in("IV")["SYH"].min() > 0


def test_exploration_7_quotes_how_models_agree_and_still_miss():
    settings, text = exploration(7)

    syh, w, sp, reference = (
        hs.compressibility_factor(settings.mixture, settings.eta, model) for model in ("SYH", "W", "SP", "REF")
    )

    assert f"within {abs(syh / w - 1):.1%} of each other, but W is {w / reference - 1:.1%} above" in text
    assert f"off by {abs(sp / reference - 1):.1%}" in text
