"""Scores, conditions and first checks for any equation, and the virial series as an equation."""

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.known import FREEZING
from outside import rows

CLASSICS = {row.name: hs.Equation(row.formula) for row in rows("formulas")}


def test_the_score_of_z_is_the_rms_over_the_simulations_up_to_freezing():
    deviations = []
    for state in hs.simulated_pressures(2).query(f"eta <= {FREEZING[2]}").itertuples():
        m1, m2 = (state.x1 + (1 - state.x1) * state.alpha**power for power in (1, 2))
        z = 1 / (1 - state.eta) + m1**2 / m2 * state.eta * (1 + state.eta / 8) / (1 - state.eta) ** 2
        deviations.append(z / state.Z_bulk - 1)

    (score,) = hs.scores(CLASSICS["Jenkins-Mancini"], d=2).query("quantity == 'Z'").itertuples()

    assert score.rms == approx(np.sqrt(np.mean(np.square(deviations))))
    assert score.worst == approx(max(deviations, key=abs))


def test_a_typed_model_scores_as_the_named_one():
    typed, named = (hs.scores([model]) for model in (CLASSICS["W"], "W"))

    assert typed.n.dropna().tolist() == named.n.dropna().tolist()
    assert typed.rms.tolist() == approx(named.rms.tolist(), rel=1e-8)


def test_an_equation_may_bear_the_name_of_another():
    found = hs.scores([hs.Equation("Zs", name="W"), "W"], d=4).query("quantity == 'Z'")

    assert found.rms.iloc[0] > 10 * found.rms.iloc[1]


def test_by_default_every_approximation_is_scored_and_sp_has_no_b_star():
    found = hs.scores(d=5)

    assert list(found.columns) == ["model", "quantity", "n", "rms", "worst"]
    assert found.query("quantity == 'Z'").model.tolist() == ["SYH", "W", "H", "BS", "SP", "e2"]
    assert set(found.query("quantity == 'B_star'").model) == {"SYH", "W", "H", "BS", "e2"}


def test_an_equation_with_no_value_at_some_state_has_no_score():
    assert np.isnan(hs.scores(hs.Equation("sqrt(1 - 3*eta)")).rms[0])


@pytest.mark.parametrize("name", ["SYH", "W"])
@pytest.mark.parametrize("n", [3, 4, 10])
def test_a_typed_model_meets_the_named_ones_conditions(name, n):
    assert hs.conditions(CLASSICS[name], n=n) == hs.conditions(name, n=n)


def test_an_equation_that_favours_one_species_is_not_symmetric():
    assert not hs.conditions(hs.Equation("1 + 4*eta*x1*x1*sigma1^3/M3"), n=2)["symmetry"]


@pytest.mark.parametrize(
    ("formula", "sentence"),
    [
        ("Zs", "Z is 1 at η = 0."),
        ("-log(1-eta)/eta", "Z is 1 at η = 0."),
        ("Zs - 1", "Z is not 1 at η = 0: it can be 0."),
        ("1/eta", "Z has no value at η = 0"),
        ("1 + eta*M1*M2/M3", "Z does not depend on the unit of length."),
        ("1 + eta*M2/M3", "Z depends on the unit of length"),
        ("1 + eta*sigma1", "Z depends on the unit of length"),
        ("1 + (Zs-1)*P2/b2", "Equal sizes give the pure fluid."),
        ("1.02*Zs", "Equal sizes do not give the pure fluid: up to η = 0.494, Z is off by up to 2%."),
        ("Zs/(sigma1-sigma2)", "Equal sizes do not give the pure fluid: Z has no value there."),
        ("1 + P2*eta", "B_2 is exact."),
        ("1 + 1.1*P2*eta", "B_2 is not exact: in four mixtures it is off by up to 10%."),
        ("1 + P3*eta^2", "B_3 is exact."),
        ("1 + P2*eta", "B_3 is not exact"),
        ("1 + sqrt(eta)", "B_2 was not checked"),
    ],
)
def test_the_first_checks(formula, sentence):
    assert sentence in " ".join(hs.Equation(formula).checks())


# The series


def test_the_sum_for_spheres_of_one_size():
    assert hs.series_pressure(hs.Mixture([2], [1]), 0.3, 4) == approx(1 + 4 * 0.3 + 10 * 0.3**2 + 18.3647684 * 0.3**3)


@pytest.mark.parametrize("diameters", [[1, 0.3], [3e-9, 1e-8]])
def test_to_the_third_order_the_sum_is_bmcsls(diameters):
    mix = hs.Mixture(diameters, [0.2, 0.8])
    truncated = hs.Equation("A = M1*M2/M3; C = M2^3/M3^2; 1 + (1 + 3*A)*eta + (1 + 6*A + 3*C)*eta^2")

    assert hs.series_pressure(mix, [0, 0.4], 3) == approx(hs.compressibility_factor(mix, [0, 0.4], truncated))


@pytest.mark.parametrize("n", range(2, 11))
def test_resummed_it_is_exact_for_rods(n):
    assert hs.series_pressure(hs.Mixture.binary(0.3, 0.4, d=1), 0.9, n, resummed=True) == approx(10)


def test_resummed_to_the_ninth_order_one_size_is_the_pade_fluid():
    one_size = hs.Mixture([1], [1])

    assert hs.series_pressure(one_size, 0.45, 9, resummed=True) == approx(hs.compressibility_factor(one_size, 0.45))


@pytest.mark.parametrize(("d", "rms"), [(2, 0.0059), (3, 0.0036), (4, 0.0006), (5, 0.0029)])
@pytest.mark.slow
def test_resummed_to_the_fifth_order_it_is_as_near_the_simulations_as_in_a_separate_trial(d, rms):
    deviations = []
    for (alpha, x1), states in (
        hs.simulated_pressures(d).query(f"eta <= {min(FREEZING[d], 0.65)}").groupby(["alpha", "x1"])
    ):
        z = hs.series_pressure(hs.Mixture.binary(alpha, x1, d), states.eta, 5, resummed=True)
        deviations.extend(z / states.Z_bulk.fillna(states.Z) - 1)

    assert np.sqrt(np.mean(np.square(deviations))) == approx(rms, rel=0.03)


@pytest.mark.slow
def test_the_resummed_form_has_no_pole():
    rng = np.random.default_rng(1)
    etas = np.linspace(0, 0.999, 2000)
    for _ in range(20):
        mix = hs.Mixture.binary(rng.uniform(0.3, 1), rng.random(), rng.integers(2, 6))

        rescaled = hs.series_pressure(mix, etas, rng.integers(3, 8), resummed=True) * (1 - etas) ** mix.d

        slopes = np.sign(np.diff(rescaled))
        assert not (slopes[:-2] * slopes[1:-1] < 0)[slopes[1:-1] * slopes[2:] < 0].any()  # a pole is one step back


@pytest.mark.parametrize(
    ("mix", "message"),
    [
        (hs.Mixture.binary(0.01, 0.5), "B_4 of this mixture is not known, so n can be at most 3"),
        (hs.Mixture([1, 2, 3], [0.2, 0.3, 0.5]), "one or two sizes"),
    ],
)
def test_where_an_order_is_not_known_it_says_so(mix, message):
    with pytest.raises(hs.InputError, match=message):
        hs.series_pressure(mix, 0.3, 5)
