"""The approximations against independent values, against each other's routes, and at their ends."""

import math
import subprocess
import sys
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
    a, b7, b8 = Fraction(1, 1000), Fraction("6986.8716"), Fraction("-30244.6228")
    third = [1, 10, 45, 120, 110, 32]  # 3 B*_{2,1} / v², from the lens integral, a polynomial in odd d
    b21, b12 = (sum(c * a**k for k, c in enumerate(order)) / 3 for order in (third, third[::-1]))
    l2 = (3 * 16 * a**5 + 15 * (1 + a) ** 5 / 2 + 10 * 16) / 28
    l3 = (106 * a**5 + 15 * b21 + 30 * b12 + 10 * 106) / 56
    return float(((b8 - 106 * b7 / 16) * l2 + b7 * l3) / 16) * unit(5, 8)


def test_reference_virials():
    for row in rows("reference_virial"):
        expected = exact_bs_in_five_dimensions() if row[:5] == ("BS", 5, 3, 5, 0.001) else row.B_star
        assert hs.reduced_virial(row.n1, row.n2, row.alpha, row.d, row.model) == approx(expected, rel=1e-9, abs=0), row


def test_reference_compressibility_factors():
    for row in rows("reference_z"):
        mix = hs.Mixture.binary(row.alpha, row.x1, row.d)
        assert hs.compressibility_factor(mix, row.eta, row.model, "CS") == approx(row.Z, rel=1e-8), row


def test_pure_fluid_data():
    for row in rows("pure_spheres_klm"):
        assert pure_z(3, row.eta) == approx(row.Z, rel=2e-4)
    for row in rows("pure_discs_simulation"):
        if row.eta < 0.63:
            assert pure_z(2, row.eta) == approx(row.Z, rel=0.0015)
        if row.rho == 0.86:  # η = 0.675, where the real fluid is starting to order
            assert round(100 * (pure_z(2, row.eta) / row.Z - 1)) == 2


@pytest.mark.parametrize(("d", "pure"), [*[(d, "pade") for d in range(2, 9)], (2, "pade2001"), (3, "pade2001")])
def test_pade_approximants_have_no_false_pole(d, pure):
    poles = np.roots(pure_fluid(d, pure).bottom[::-1])
    assert not [pole for pole in poles if abs(pole.imag) < 0.05 and 0 <= pole.real <= 1]


def taylor(function, radius):
    """The first ten Taylor coefficients, by Cauchy's integral."""
    circle = radius * np.exp(2j * np.pi * np.arange(256) / 256)
    return np.fft.fft(function(circle)).real[:10] / 256 / radius ** np.arange(10)


def radius_for(d):
    return {1: 0.5, 2: 0.5, 3: 0.3, 4: 0.15}.get(d, 0.04 / 2.2 ** (d - 5))


@pytest.mark.parametrize("d", DIMENSIONS)
def test_pade_reproduces_its_virial_coefficients(d):
    orders = range(2, 10 if d <= 6 else 9)
    series = taylor(pure_fluid(d, "pade").excess, radius_for(d))
    assert [series[n - 1] for n in orders] == approx([pure_virials(d, "modern")[n] for n in orders], rel=1e-8)


@pytest.mark.parametrize(("d", "model"), EOS_CASES)
@pytest.mark.parametrize(("alpha", "x1"), [(0.3, 0.75), (0.05, 0.01), (2.5, 0.4)])
def test_taylor_coefficients_of_z_are_the_models_virial_coefficients(d, model, alpha, x1):
    b, mix = pure_virials(d, "modern"), hs.Mixture.binary(alpha, x1, d)
    ten_terms = RationalFluid(0, [b[n] for n in range(2, 11)], [1.0])
    stretch = surplus.scalings(Composition.of(mix))[0] if model == "SP" and d > 1 else 1  # its series is in η/λ
    series = taylor(
        lambda eta: MODELS[model].excess(Composition.of(mix), eta, ten_terms), min(0.5, stretch * radius_for(d))
    )
    for n in range(2, 11):
        from_z = series[n - 1] * unit(d, n) * (x1 + (1 - x1) * alpha**d) ** (n - 1)
        assert hs.virial_coefficient(mix, n, model) == approx(from_z, rel=1e-8, abs=0)
        if MODELS[model].reduced_virial:
            weights = {
                k: math.comb(n, k) * x1 ** (n - k) * (1 - x1) ** k * alpha ** (d * (k - 1)) for k in range(n + 1)
            }
            summed = sum(weight * hs.reduced_virial(n - k, k, alpha, d, model) for k, weight in weights.items())
            assert summed == approx(from_z, rel=1e-8, abs=0)


@pytest.mark.parametrize("d", range(2, 9))
@pytest.mark.parametrize("alpha", [0.02, 0.3, 4])
def test_exact_third_coefficient_against_the_integral_of_a_lens(d, alpha):
    contact, ball = (1 + alpha) / 2, unit(d, 2) * 2**d

    def shell_of_lenses(r):
        return d * ball * r ** (d - 1) * ball * contact**d * betainc((d + 1) / 2, 0.5, 1 - (r / (2 * contact)) ** 2)

    assert hs.exact_virial(2, 1, alpha, d) == approx(quad(shell_of_lenses, 0, 1)[0] / 3, rel=1e-9)
    assert hs.exact_virial(1, 2, 1 / alpha, d) == approx(hs.exact_virial(2, 1, alpha, d) / alpha**d, rel=1e-12)


def test_kolafas_fits_against_their_sources():
    for row in rows("pure_spheres_klm"):
        assert pure_z(3, row.eta, "kolafa") == approx(row.Z, rel=1e-5)
    for row in rows("pure_discs_simulation"):
        assert pure_z(2, row.eta, "kolafa") == approx(row.Z, abs=3 * row.err)


@pytest.mark.parametrize(("d", "eta"), [(2, 0.7), (3, 0.53)])
def test_w_with_kolafas_fit_is_w_with_the_same_function(d, eta):
    mix = hs.Mixture.binary(0.2, 0.3, d)
    given = hs.compressibility_factor(mix, eta, "W", lambda eta: pure_z(d, eta, "kolafa"))
    assert hs.compressibility_factor(mix, eta, "W", "kolafa") == approx(given, rel=1e-8)


def labik_and_kolafa(q):
    """The printed formula, in 60 digits."""
    with mpmath.workdps(60):
        q, f = mpmath.mpf(q), mpmath.mpf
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


def test_the_exact_fourth_coefficients_of_spheres():
    alphas = np.append(np.geomspace(0.001, 1000, 61), [0.1547, 0.15471, 3.33, 3.34])
    assert hs.exact_virial(3, 1, alphas) / unit(3, 4) == approx([labik_and_kolafa(q) for q in alphas], rel=1e-11)
    assert hs.exact_virial(1, 3, [0.001, 0.05, 0.5]) == approx([1.077774552903, 1.13591077073, 1.755509599318], 1e-11)
    assert hs.exact_virial(3, 1, 1) == approx(hs.exact_virial(4, 0, 1), rel=1e-11)


@pytest.mark.parametrize(("d", "model"), VIRIAL_CASES)
def test_ends_and_symmetry_of_the_virial_coefficients(d, model):
    rng, b = np.random.default_rng(d), pure_virials(d, "modern")
    alpha = np.append(10 ** rng.uniform(-3, 3, 20), [0.001, 1000])
    assert hs.reduced_virial(1, 1, alpha, d, model) == approx(unit(d, 2) * (1 + alpha) ** d / 2, rel=1e-12)
    for n in range(2, 11):
        pure, n1 = b[n] * unit(d, n), int(rng.integers(1, n))
        assert hs.reduced_virial(0, n, alpha, d, model) == approx(pure, rel=1e-13)
        assert hs.reduced_virial(n, 0, alpha, d, model) == approx(pure * alpha**d, rel=1e-13, abs=0)
        assert hs.reduced_virial(n1, n - n1, 1, d, model) == approx(pure, rel=1e-11)
        mirrored = alpha**d * hs.reduced_virial(n - n1, n1, 1 / alpha, d, model)
        assert hs.reduced_virial(n1, n - n1, alpha, d, model) == approx(mirrored, rel=1e-8)
        if d == 1:
            assert hs.reduced_virial(n1, n - n1, alpha, 1, model) == approx((n1 * alpha + n - n1) / n)


@pytest.mark.parametrize(("d", "model"), EOS_CASES)
def test_ends_of_the_equation_of_state(d, model):
    eta = np.array([0, 1e-12, 0.03, 0.5, np.nextafter(1, 0)])
    for alpha, x1 in [(1, 0.3), (0.001, 0), (0.001, 1), (1000, 0), (1000, 1)]:
        z = hs.compressibility_factor(hs.Mixture.binary(alpha, x1, d), eta, model, "CS")
        assert z[:-1] == approx(pure_z(d, eta[:-1], "CS"), rel=1e-11)
        assert z[0] == 1 and np.isfinite(z[-1])
    if d == 1:
        assert hs.compressibility_factor(hs.Mixture.binary(0.2, 0.3, 1), 0.6, model) == approx(2.5)


@pytest.mark.parametrize(("d", "model"), [case for case in EOS_CASES if case[1] != "W"])
def test_splitting_reordering_and_rescaling_components_changes_nothing(d, model):
    binary, split = hs.Mixture.binary(0.4, 0.3, d), hs.Mixture([2, 5, 2, 3], [0.5, 0.3, 0.2, 0], d)
    assert hs.compressibility_factor(split, 0.05, model) == approx(hs.compressibility_factor(binary, 0.05, model))
    assert hs.virial_coefficient(split, 4, model) == approx(hs.virial_coefficient(binary, 4, model) * 5 ** (3 * d))


@pytest.mark.parametrize(("d", "model"), EOS_CASES)
@pytest.mark.parametrize("alpha", [0.001, 0.4])
def test_the_users_pure_fluid(d, model, alpha):
    b, mix, eta = pure_virials(d, "modern"), hs.Mixture.binary(alpha, 0.6, d), [0, 0.02, 0.3]

    def one_number_at_a_time(y):
        assert 0 <= y < 1
        return 1 + b[2] * y * (1 - (d - b[3] / b[2]) * y) / math.pow(1 - y, d)

    for function, tolerance in [(hs.compressibility_factor, 1e-8), (hs.excess_chemical_potentials, 1e-7)]:
        assert function(mix, eta, model, one_number_at_a_time) == approx(function(mix, eta, model, "CS"), rel=tolerance)


def test_the_users_function_is_not_asked_beyond_eta():
    def up_to_a_half(eta):
        assert np.max(eta) <= 0.5 + 1e-15
        return pure_z(3, eta)

    mix = hs.Mixture.binary(0.1, 0.9)
    assert hs.compressibility_factor(mix, 0.5, "W", up_to_a_half) == approx(hs.compressibility_factor(mix, 0.5, "W"))


def test_scalars_give_floats_and_arrays_keep_their_shape():
    mix, grid = hs.Mixture.binary(0.3, 0.5), np.full((2, 3), 0.2)
    for function in (
        lambda x: hs.reduced_virial(2, 2, x, model="bs"),
        lambda x: hs.exact_virial(0, 4, x),
        lambda x: hs.compressibility_factor(mix, x, "w", "cs"),
        lambda x: hs.excess_free_energy(mix, x),
    ):
        assert type(function(0.2)) is float
        assert function(grid) == approx(np.full((2, 3), function(0.2)))
        assert function([]).shape == (0,)
    assert hs.excess_chemical_potentials(mix, grid).shape == (2, 3, 2)


MIX = hs.Mixture.binary(0.3, 0.5)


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
        (lambda: hs.reduced_virial(2, 2, 0.5, model="BMCSL"), "model = 'BMCSL' .* SYH, W, H, BS"),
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


def test_the_core_loads_no_heavy_library():
    code = "import sys, hsmix_core; print({'numba', 'dash', 'plotly', 'flask', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
