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


def state_of(query):
    state, notices = parse(dict(parse_qsl(query)))
    assert not notices
    return state


def exploration(number):
    each = EXPLORATIONS[number - 1]
    return state_of(each.query), f"{each.words} {each.answer}"


def lesson(number):
    step = LESSON[number - 1]
    return state_of(step.query), step.answer


def z_of(mix, eta):
    return hs.reference_pressure(mix, eta).value


def test_the_figures_follow_the_papers_captions():
    captions = [(2, 3), (2, 4), (2, 5), (2, 6), (4, 3), (4, 4), (4, 5), (5, 3), (5, 4), (5, 5), (3, 4), (3, 5)]
    for number, case in enumerate(captions, 1):
        state = state_of(PAPER[number - 1].query)
        assert (state.d, state.n, state.table, len(state.virial_models)) == (*case, "2001", 4 if number > 10 else 2)
        assert figure_on_show(state) == number
    tables = [state_of(step.query) for step in PAPER[12:]]
    assert [(state.pure, state.alpha) for state in tables] == [("CS", 0.3), ("pade2001", 0.3)]


@pytest.mark.parametrize("step", PAPER[:12], ids=lambda step: step.title)
def test_each_figures_sentence_gives_each_models_largest_deviation(step):
    state, alphas = state_of(step.query), np.arange(5, 101) / 100
    family = state.n1, state.n - state.n1
    reference = hs.reference_virial(*family, alphas, state.d).value
    claims = re.findall(r"\b(SYH|W|H|BS)\b[^%]*?([\d.]+)%( high| above| low)?", step.words)
    assert sorted(name for name, *_ in claims) == sorted(model.name for model in state.virial_models)
    for name, percent, side in claims:
        worst = max(100 * (hs.reduced_virial(*family, alphas, state.d, name, "2001") / reference - 1), key=abs)
        assert abs(worst) == approx(float(percent), abs=0.06 if "." in percent else 0.5), name
        assert not side or (worst < 0) == (side == " low")


def test_every_step_opens_on_a_fluid_with_no_warning():
    for tour in TOURS.values():
        for step in tour.steps:
            state = state_of(step.query)
            assert hs.reference_pressure(state.mixture, state.eta).warnings == (), step.title


def test_a_link_that_names_a_step_has_its_settings_and_keeps_what_was_moved():
    assert len(LESSON) == LESSON_STEPS
    for number, step in enumerate(LESSON, 1):
        opened, _ = parse(with_lesson_settings({"lesson": str(number)}))
        assert opened == replace(state_of(step.query), lesson=number)
        moved_to_the_defaults = Settings(lesson=number)
        assert parse(with_lesson_settings(dict(parse_qsl(link_of(moved_to_the_defaults))))) == (
            moved_to_the_defaults,
            [],
        )


def test_the_lesson_on_z_and_mixing():
    state, answer = lesson(1)
    assert f"from {z_of(state.mixture, state.eta):.2f} to {z_of(state.mixture, 0.4):.2f}" in answer
    state, answer = lesson(2)
    z = [z_of(hs.Mixture.binary(state.alpha, x1 / 100), state.eta) for x1 in range(101)]
    assert f"from {z[-1]:.2f} to {min(z):.2f}" in answer and max(z[1:-1]) < z[0]
    state, answer = lesson(8)
    narrow, wide = (
        z_of(hs.Mixture.from_distribution(stats.lognorm(np.sqrt(np.log1p(width**2)))), state.eta)
        for width in (state.width, 0.5)
    )
    assert f"from {narrow:.2f} to {wide:.2f}" in answer


def test_the_lesson_on_b_star():
    large, unlike, small = (2 * np.pi / 3 * distance**3 for distance in (1, 0.65, 0.3))
    assert hs.reduced_virial(1, 1, 0.3) == approx(unlike)
    numbers = [f"{each:.2f}" for each in (large, unlike, large, small, (large + small) / 2)]
    assert re.findall(r"\d\.\d\d", lesson(3)[1]) == numbers

    reference = hs.reference_virial(2, 3, 0.1).value
    off = {name: hs.reduced_virial(2, 3, 0.1, 3, name) / reference - 1 for name in ("W", "BS", "SYH", "H")}
    assert abs(off["W"]) < 0.01
    assert f"{abs(off['BS']):.0%} and {abs(off['SYH']):.0%} off, and H is {-off['H']:.0%} too low" in lesson(4)[1]


def test_the_lesson_on_the_scoreboard():
    state, _ = lesson(7)
    alphas, shares = np.arange(1, 21) / 20, np.arange(1, 50) / 50
    dense, thin = (deviation_map(3, eta, alphas, shares, state.eos_models, "pade") for eta in (state.eta, 0.2))
    for name, deviations in dense.items():
        row, column = np.unravel_index(np.nanargmax(abs(deviations)), deviations.shape)
        assert alphas[column] <= 0.2 and shares[row] > 0.4, name
        assert np.nanmax(abs(thin[name])) < np.nanmax(abs(deviations))


def test_rods():
    state, text = exploration(1)
    assert f"Z = {hs.compressibility_factor(state.mixture, state.eta):g} " in text


def test_mixing_lowers_the_pressure():
    state, text = exploration(2)
    z = [hs.compressibility_factor(hs.Mixture.binary(state.alpha, x1 / 100), state.eta, "W") for x1 in range(101)]
    assert max(z[1:-1]) < z[0] == approx(z[-1])
    assert f"Z = {z[0]:.2f}" in text and f"{min(z):.2f}, near x₁ = {np.argmin(z) / 100}." in text


def test_volume_shares():
    state, text = exploration(3)
    for d in (3, 5):
        assert f"{hs.Mixture.binary(state.alpha, state.x1, d).volume_shares[0]:.0%} in d = {d}" in text


def test_one_large_sphere():
    state, text = exploration(4)
    point = hs.monte_carlo_points(state.d, state.n).query("n1 == 1 and alpha == 0.05").B_star.item()
    assert hs.reduced_virial(1, 4, 0.05, 5, "W") == approx(point, rel=0.05)
    assert f"by {hs.limit_ratio(5, 5) - 1:.0%}" in text


def test_the_failing_limit():
    state, text = exploration(5)
    found = hs.sample_virial(state.n1, state.n - state.n1, state.alpha, state.d, rel_error=3e-4, workers=2)
    for value in (found.value, 63.6 * unit(5, 5), 55.27 * unit(5, 5)):
        assert f"{value:.4f}" in text


def test_errors_that_cancel():
    _, text = exploration(6)
    tables = [paper_table(number)[1] for number in ("III", "IV")]
    assert [int((np.abs(list(table.values())).argmin(axis=0) == 0).sum()) for table in tables] == [9, 1]
    for model in ("SYH", "W"):
        assert "from {:.3f} to {:.3f}".format(*(rms(table[model]) for table in tables)) in text
    spheres = hs.Mixture([1], [1])
    assert hs.compressibility_factor(spheres, 0.4, pure="CS") < hs.compressibility_factor(spheres, 0.4)
    assert (tables[1]["SYH"] > 0).all()


def test_agreement_is_not_truth():
    state, text = exploration(7)
    syh, w, sp, reference = (
        hs.compressibility_factor(state.mixture, state.eta, name) for name in ("SYH", "W", "SP", "REF")
    )
    assert f"within {abs(syh / w - 1):.1%} of each other, but W is {w / reference - 1:.1%} above" in text
    assert f"off by {abs(sp / reference - 1):.1%}" in text
