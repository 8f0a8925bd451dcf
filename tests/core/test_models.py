"""The approximations against independent values, against each other's routes, and at their ends.

A tolerance with no comment allows for rounding alone.
"""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.special import betainc

import hsmix_core as hs
from hsmix_core.known.pure import RationalFluid, pure_fluid, pure_virials
from hsmix_core.models import MODELS, eos_models, surplus, virial_models
from hsmix_core.sizes.composition import Composition
from outside import rows, unit

DIMENSIONS = range(1, 9)
EOS_CASES = [(d, model.name) for d in DIMENSIONS for model in eos_models(d)]
VIRIAL_CASES = [(d, model.name) for d in DIMENSIONS for model in virial_models(d)]


def pure_z(d, eta, pure="pade"):
    return hs.compressibility_factor(hs.Mixture([1], [1], d), eta, pure=pure)


def exact_bs_in_five_dimensions():
    """B*_{3,5}(0.001) in rational arithmetic. The reference file's row for it is off by 1.8e-8."""
    a = Fraction(1, 1000)
    b = {2: 16, 3: 106, 7: Fraction("6986.8716"), 8: Fraction("-30244.6228")}
    third = [1, 10, 45, 120, 110, 32]  # 3 B*_{2,1} / v², from the lens integral, a polynomial in odd d
    b21 = sum(c * a**k for k, c in enumerate(third)) / 3
    b12 = sum(c * a**k for k, c in enumerate(reversed(third))) / 3
    # The means over the 28 pairs and the 56 triples of three large and five small spheres.
    of_pairs = (3 * b[2] * a**5 + 15 * (1 + a) ** 5 / 2 + 10 * b[2]) / 28
    of_triples = (b[3] * a**5 + 15 * b21 + 30 * b12 + 10 * b[3]) / 56
    return float(((b[8] - b[3] * b[7] / b[2]) * of_pairs + b[7] * of_triples) / b[2]) * unit(5, 8)


def test_virial_coefficients_against_a_separate_implementation():
    for row in rows("reference_virial"):
        is_off = (row.model, row.d, row.n1, row.n2, row.alpha) == ("BS", 5, 3, 5, 0.001)
        expected = exact_bs_in_five_dimensions() if is_off else row.B_star
        assert hs.reduced_virial(row.n1, row.n2, row.alpha, row.d, row.model) == approx(expected, rel=1e-9, abs=0), row


def test_z_against_a_separate_implementation():
    for row in rows("reference_z"):
        mix = hs.Mixture.binary(row.alpha, row.x1, row.d)
        assert hs.compressibility_factor(mix, row.eta, row.model, "CS") == approx(row.Z, rel=1e-8), row


def test_pade_is_within_0_02_per_cent_of_the_fluid_of_spheres():
    for row in rows("pure_spheres_klm"):
        assert pure_z(3, row.eta) == approx(row.Z, rel=2e-4), row


def test_pade_is_within_0_15_per_cent_of_the_fluid_of_discs_up_to_eta_0_63():
    for row in rows("pure_discs_simulation"):
        if row.eta < 0.63:
            assert pure_z(2, row.eta) == approx(row.Z, rel=0.0015), row


def test_pade_is_2_per_cent_high_where_discs_start_to_order():
    (row,) = [row for row in rows("pure_discs_simulation") if row.rho == 0.86]  # η = 0.675

    assert round(100 * (pure_z(2, row.eta) / row.Z - 1)) == 2


@pytest.mark.parametrize(("d", "pure"), [*[(d, "pade") for d in range(2, 9)], (2, "pade2001"), (3, "pade2001")])
def test_pade_approximants_have_no_false_pole(d, pure):
    poles = np.roots(pure_fluid(d, pure).bottom[::-1])

    near_real_etas = [pole for pole in poles if abs(pole.imag) < 0.05 and 0 <= pole.real <= 1]
    assert near_real_etas == []


def taylor(function, radius):
    """The first ten Taylor coefficients, by Cauchy's integral."""
    circle = radius * np.exp(2j * np.pi * np.arange(256) / 256)
    return np.fft.fft(function(circle)).real[:10] / 256 / radius ** np.arange(10)


def radius_for(d):
    """A circle within the nearest pole of Z, which comes closer as d grows."""
    return {1: 0.5, 2: 0.5, 3: 0.3, 4: 0.15}.get(d, 0.04 / 2.2 ** (d - 5))


@pytest.mark.parametrize("d", DIMENSIONS)
def test_pade_reproduces_its_virial_coefficients(d):
    b = pure_virials(d, "modern")
    highest = 9 if d <= 6 else 8

    series = taylor(pure_fluid(d, "pade").excess, radius_for(d))

    for n in range(2, highest + 1):
        assert series[n - 1] == approx(b[n], rel=1e-8), n


def coefficients_from_z(d, model, alpha, x1):
    """{n: B_n} for n = 2 to 10, from the Taylor series of the model's Z."""
    b = pure_virials(d, "modern")
    ten_terms = RationalFluid(0, [b[n] for n in range(2, 11)], [1.0])
    composition = Composition.of(hs.Mixture.binary(alpha, x1, d))
    stretch = surplus.scalings(composition)[0] if model == "SP" and d > 1 else 1  # its series is in η/λ
    radius = min(0.5, stretch * radius_for(d))
    series = taylor(lambda eta: MODELS[model].excess(composition, eta, ten_terms), radius)
    mean_volume = unit(d, 2) * (x1 + (1 - x1) * alpha**d)
    return {n: series[n - 1] * mean_volume ** (n - 1) for n in range(2, 11)}


BINARIES = [(0.3, 0.75), (0.05, 0.01), (2.5, 0.4)]  # α and x1


@pytest.mark.parametrize(("d", "model"), EOS_CASES)
def test_taylor_coefficients_of_z_are_the_models_virial_coefficients(d, model):
    for alpha, x1 in BINARIES:
        mix = hs.Mixture.binary(alpha, x1, d)
        for n, from_z in coefficients_from_z(d, model, alpha, x1).items():
            assert hs.virial_coefficient(mix, n, model) == approx(from_z, rel=1e-8, abs=0), (mix, n)


@pytest.mark.parametrize(("d", "model"), [(d, model) for d, model in EOS_CASES if MODELS[model].reduced_virial])
def test_taylor_coefficients_of_z_are_the_sums_over_the_models_families(d, model):
    for alpha, x1 in BINARIES:
        for n, from_z in coefficients_from_z(d, model, alpha, x1).items():
            summed = 0
            for n2 in range(n + 1):
                weight = math.comb(n, n2) * x1 ** (n - n2) * (1 - x1) ** n2 * alpha ** (d * (n2 - 1))
                summed += weight * hs.reduced_virial(n - n2, n2, alpha, d, model)
            assert summed == approx(from_z, rel=1e-8, abs=0), (alpha, x1, n)


@pytest.mark.parametrize("d", range(2, 9))
@pytest.mark.parametrize("alpha", [0.02, 0.3, 4])
def test_the_exact_third_coefficient_is_the_integral_of_a_lens(d, alpha):
    contact = (1 + alpha) / 2
    ball = unit(d, 2) * 2**d  # the volume of radius 1

    def shell_of_lenses(r):
        shell = d * ball * r ** (d - 1)
        lens = ball * contact**d * betainc((d + 1) / 2, 0.5, 1 - (r / (2 * contact)) ** 2)
        return shell * lens

    integral, _ = quad(shell_of_lenses, 0, 1)

    assert hs.exact_virial(2, 1, alpha, d) == approx(integral / 3, rel=1e-9)  # the integral's error


@pytest.mark.parametrize("d", range(2, 9))
def test_the_exact_third_coefficient_is_symmetric_in_the_species(d):
    alphas = np.array([0.02, 0.3, 4])

    assert hs.exact_virial(1, 2, 1 / alphas, d) == approx(hs.exact_virial(2, 1, alphas, d) / alphas**d, rel=1e-12)


def test_kolafas_fit_for_spheres_against_its_source():
    for row in rows("pure_spheres_klm"):
        assert pure_z(3, row.eta, "kolafa") == approx(row.Z, rel=1e-5), row  # the same fit, transcribed second-hand


def test_kolafas_fit_for_discs_against_its_simulations():
    for row in rows("pure_discs_simulation"):
        assert pure_z(2, row.eta, "kolafa") == approx(row.Z, abs=3 * row.err), row


@pytest.mark.parametrize(("d", "eta"), [(2, 0.7), (3, 0.53)])
def test_w_with_kolafas_fit_is_w_with_the_same_function(d, eta):
    mix = hs.Mixture.binary(0.2, 0.3, d)

    by_name = hs.compressibility_factor(mix, eta, "W", "kolafa")
    by_function = hs.compressibility_factor(mix, eta, "W", lambda eta: pure_z(d, eta, "kolafa"))

    assert by_name == approx(by_function, rel=1e-8)  # a user's function is differentiated numerically


def labik_and_kolafa(q):
    """The printed formula, in 60 digits."""
    with mpmath.workdps(60):
        f = mpmath.mpf
        q = f(q)
        terms = [1, 9, 36, 21, f(27) / 2, f(27) / 10, -f(108) / 5, -f(648) / 35, -f(81) / 14, -f(9) / 14]
        value = sum(term * q**power for power, term in enumerate(terms)) / 4
        if 3 * q**2 + 6 * q > 1:
            r = mpmath.sqrt(3 * q**2 + 6 * q - 1)
            value += (
                r / 12 * (10 * r**6 - 51 * r**4 + 210 * r**2 + 6976)
                - 486 * (r**2 + 9) * mpmath.atan(r)
                + (q + 1) / 3 * (5 * r**8 - 28 * r**6 + 129 * r**4 - 124 * r**2 + 11378) * mpmath.atan(r / (q + 1))
            ) / (280 * mpmath.pi)
        return float(value)


def test_the_exact_fourth_coefficient_of_spheres_is_labik_and_kolafas():
    near_changes_of_form = [0.1547, 0.15471, 3.33, 3.34]
    alphas = np.append(np.geomspace(0.001, 1000, 61), near_changes_of_form)

    assert hs.exact_virial(3, 1, alphas) / unit(3, 4) == approx([labik_and_kolafa(q) for q in alphas], rel=1e-11)


def test_the_exact_fourth_coefficient_with_one_large_sphere():
    expected = [1.077774552903, 1.13591077073, 1.755509599318]

    assert hs.exact_virial(1, 3, [0.001, 0.05, 0.5]) == approx(expected, rel=1e-11)  # their last digits


def test_the_exact_fourth_coefficient_of_equal_sizes_is_the_pure_fluids():
    assert hs.exact_virial(3, 1, 1) == approx(hs.exact_virial(4, 0, 1), rel=1e-11)


def random_alphas_and_families(d):
    """Values of α over the whole range, with its ends, and a mixed family (n1, n2) of each order."""
    rng = np.random.default_rng(d)
    alphas = np.append(10 ** rng.uniform(-3, 3, 20), [0.001, 1000])
    families = []
    for n in range(2, 11):
        n1 = int(rng.integers(1, n))
        families.append((n1, n - n1))
    return alphas, families


@pytest.mark.parametrize(("d", "model"), VIRIAL_CASES)
def test_the_second_coefficient_is_exact(d, model):
    alphas, _ = random_alphas_and_families(d)

    assert hs.reduced_virial(1, 1, alphas, d, model) == approx(unit(d, 2) * (1 + alphas) ** d / 2, rel=1e-12)


@pytest.mark.parametrize(("d", "model"), VIRIAL_CASES)
def test_a_cluster_of_one_size_has_the_pure_fluids_coefficient(d, model):
    alphas, families = random_alphas_and_families(d)
    for n1, n2 in families:
        n = n1 + n2
        pure = pure_virials(d, "modern")[n] * unit(d, n)

        assert hs.reduced_virial(0, n, alphas, d, model) == approx(pure, rel=1e-13)
        assert hs.reduced_virial(n, 0, alphas, d, model) == approx(pure * alphas**d, rel=1e-13, abs=0)
        assert hs.reduced_virial(n1, n2, 1, d, model) == approx(pure, rel=1e-11)


@pytest.mark.parametrize(("d", "model"), VIRIAL_CASES)
def test_the_virial_coefficients_are_symmetric_in_the_species(d, model):
    alphas, families = random_alphas_and_families(d)
    for n1, n2 in families:
        mirrored = alphas**d * hs.reduced_virial(n2, n1, 1 / alphas, d, model)

        assert hs.reduced_virial(n1, n2, alphas, d, model) == approx(mirrored, rel=1e-8)


@pytest.mark.parametrize("model", [model.name for model in virial_models(1)])
def test_the_virial_coefficients_of_rods_are_exact(model):
    alphas, families = random_alphas_and_families(1)
    for n1, n2 in families:
        assert hs.reduced_virial(n1, n2, alphas, 1, model) == approx((n1 * alphas + n2) / (n1 + n2))


def binaries_of_one_size(d):
    return [hs.Mixture.binary(alpha, x1, d) for alpha, x1 in [(1, 0.3), (0.001, 0), (0.001, 1), (1000, 0), (1000, 1)]]


@pytest.mark.parametrize(("d", "model"), EOS_CASES)
def test_a_mixture_of_one_size_has_the_pure_fluids_z(d, model):
    etas = [0, 1e-12, 0.03, 0.5]
    expected = pure_z(d, etas, "CS")

    for mix in binaries_of_one_size(d):
        assert hs.compressibility_factor(mix, etas, model, "CS") == approx(expected, rel=1e-11), mix


@pytest.mark.parametrize(("d", "model"), EOS_CASES)
def test_z_runs_from_exactly_one_to_a_finite_value(d, model):
    for mix in binaries_of_one_size(d):
        empty, full = hs.compressibility_factor(mix, [0, np.nextafter(1, 0)], model, "CS")

        assert empty == 1, mix
        assert np.isfinite(full), mix


@pytest.mark.parametrize("model", [model.name for model in eos_models(1)])
def test_z_of_rods_is_exact(model):
    assert hs.compressibility_factor(hs.Mixture.binary(0.2, 0.3, 1), 0.6, model) == approx(1 / (1 - 0.6))


@pytest.mark.parametrize(("d", "model"), [(d, model) for d, model in EOS_CASES if model != "W"])
def test_splitting_reordering_and_rescaling_components_changes_nothing(d, model):
    binary = hs.Mixture.binary(0.4, 0.3, d)
    split = hs.Mixture([2, 5, 2, 3], [0.5, 0.3, 0.2, 0], d)  # five times as large

    assert hs.compressibility_factor(split, 0.05, model) == approx(hs.compressibility_factor(binary, 0.05, model))
    assert hs.virial_coefficient(split, 4, model) == approx(hs.virial_coefficient(binary, 4, model) * 5 ** (3 * d))


@pytest.mark.parametrize(("d", "model"), EOS_CASES)
@pytest.mark.parametrize("alpha", [0.001, 0.4])
@pytest.mark.slow
def test_the_users_pure_fluid_gives_what_the_same_named_one_does(d, model, alpha):
    b = pure_virials(d, "modern")
    mix = hs.Mixture.binary(alpha, 0.6, d)
    etas = [0, 0.02, 0.3]

    def cs_of_one_number(y):
        assert 0 <= y < 1
        return 1 + b[2] * y * (1 - (d - b[3] / b[2]) * y) / math.pow(1 - y, d)

    z = hs.compressibility_factor(mix, etas, model, cs_of_one_number)
    potentials = hs.excess_chemical_potentials(mix, etas, model, cs_of_one_number)

    # A user's function is differentiated numerically.
    assert z == approx(hs.compressibility_factor(mix, etas, model, "CS"), rel=1e-8)
    assert potentials == approx(hs.excess_chemical_potentials(mix, etas, model, "CS"), rel=1e-7)


def test_the_users_function_is_not_asked_beyond_eta():
    def up_to_a_half(eta):
        assert np.max(eta) <= 0.5 + 1e-15
        return pure_z(3, eta)

    mix = hs.Mixture.binary(0.1, 0.9)
    assert hs.compressibility_factor(mix, 0.5, "W", up_to_a_half) == approx(hs.compressibility_factor(mix, 0.5, "W"))


MIX = hs.Mixture.binary(0.3, 0.5)
GRID = np.full((2, 3), 0.2)


@pytest.mark.parametrize(
    "function",
    [
        pytest.param(lambda alpha: hs.reduced_virial(2, 2, alpha, model="bs"), id="reduced_virial"),
        pytest.param(lambda alpha: hs.exact_virial(0, 4, alpha), id="exact_virial"),
        pytest.param(lambda eta: hs.compressibility_factor(MIX, eta, "w", "cs"), id="compressibility_factor"),
        pytest.param(lambda eta: hs.excess_free_energy(MIX, eta), id="excess_free_energy"),
    ],
)
def test_scalars_give_floats_and_arrays_keep_their_shape(function):
    assert type(function(0.2)) is float
    assert function(GRID) == approx(np.full(GRID.shape, function(0.2)))
    assert function([]).shape == (0,)


def test_chemical_potentials_add_an_axis_for_the_components():
    assert hs.excess_chemical_potentials(MIX, GRID).shape == (*GRID.shape, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hs.reduced_virial(2, 2, 0.5, d=9), "d = 9 .* 1 to 8"),
        (lambda: hs.reduced_virial(2, 2, 0.5, d=2.5), "d = 2.5 .* whole number"),
        (lambda: hs.reduced_virial(2, 2, 0.5, d=True), "d = True"),
        (lambda: hs.reduced_virial(6, 5, 0.5), r"n1 \+ n2 = 11 .* 2 to 10"),
        (lambda: hs.reduced_virial(-1, 4, 0.5), "n1 = -1"),
        (lambda: hs.reduced_virial(2, 2, [0.5, 0]), "alpha = 0.0 .* 0.001 to 1000"),
        (lambda: hs.reduced_virial(2, 2, math.nan), "alpha = nan"),
        (lambda: hs.reduced_virial(2, 2, "0.5"), "alpha = '0.5'"),
        (lambda: hs.reduced_virial(2, 2, 0.5, model="REF"), "model = 'REF' .* SYH, W, H, BS"),
        (lambda: hs.reduced_virial(2, 2, 0.5, table="new"), "table = 'new' .* modern, 2001"),
        (lambda: hs.reduced_virial(4, 3, 0.5, d=4, table="2001"), "'2001' has no b_7 for d = 4"),
        (lambda: hs.exact_virial(2, 2, [1, 0.2]), "no exact .* alpha = 0.2"),
        (lambda: hs.compressibility_factor(MIX, [0.1, 0.54], "W", "kolafa"), "eta = 0.54 .* at most 0.534"),
        (lambda: hs.excess_free_energy(hs.Mixture([1], [1], 2), 0.71, pure="kolafa"), "eta = 0.71 .* at most 0.70686"),
        (lambda: hs.excess_free_energy(MIX, 0.5341, pure="kolafa"), "eta = 0.5341 .* at most 0.534"),
        (lambda: hs.compressibility_factor(hs.Mixture([1], [1], 4), 0.1, pure="kolafa"), "discs and spheres only"),
        (lambda: hs.Mixture([1, 2], [0.5, 0.6]), "fractions .* not to 1.1"),
        (lambda: hs.Mixture([1, 2], [1.5, -0.5]), "fractions = 1.5"),
        (lambda: hs.Mixture([1, 2], [1]), "one for each diameter"),
        (lambda: hs.Mixture([1, 0], [1, 0]), "diameters = 0.0"),
        (lambda: hs.Mixture([1, 2e6], [0.5, 0.5]), "factor 1e6"),
        (lambda: hs.Mixture([], []), "one or more"),
        (lambda: hs.Mixture.binary(0.5, 1.1), "x1 = 1.1 .* 0 to 1"),
        (lambda: hs.compressibility_factor(MIX, 1), "eta = 1.0 .* eta < 1"),
        (lambda: hs.compressibility_factor((1, 0.3), 0.1), "mix = .* Mixture"),
        (lambda: hs.compressibility_factor(MIX, 0.1, pure="PY"), "pure = 'PY' .* pade, CS, pade2001"),
        (lambda: hs.compressibility_factor(MIX, 0.1, pure=lambda eta: math.nan), "pure must return finite"),
        (lambda: hs.compressibility_factor(hs.Mixture([1], [1], 4), 0.1, pure="pade2001"), "needs b_7"),
        (lambda: hs.compressibility_factor(hs.Mixture([1], [1], 2), 0.1, "BMCSL"), "'BMCSL' .* d = 2"),
        (lambda: hs.compressibility_factor(hs.Mixture([1, 2, 3], [1, 0, 0]), 0.1, "W"), "at most 2 .* has 3"),
        (lambda: hs.excess_free_energy(MIX, 0.1, pure=lambda eta: 4 * eta), "pure must be Z"),
        (lambda: hs.virial_coefficient(MIX, 11), "n = 11"),
        (lambda: hs.virial_coefficient(hs.Mixture([1e-10], [1], 8), 10), "range of a float"),
        (lambda: hs.monte_carlo_points(0, 4), "d = 0"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
