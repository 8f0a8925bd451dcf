"""Distributions, the later equations, contact values and what follows from Z."""

import math

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import stats

import hsmix_core as hs
from hsmix_core.known import packing
from hsmix_core.models import MODELS
from hsmix_core.properties.equations import BY_NAME
from hsmix_core.sizes import distributions
from outside import table, unit

Z = hs.compressibility_factor
CASES = [(d, name) for name, model in BY_NAME.items() for d in model.dimensions]
THREE = ([1, 0.6, 0.3], [0.2, 0.3, 0.5])


def moments(mix, count):
    return np.power(mix.diameters, np.arange(count)[:, None]) @ mix.fractions


def test_amounts_at_any_scale():
    for scale in (1e-200, 1, 1e200):
        assert hs.Mixture.from_amounts([1, 0.5], [scale, 3 * scale]).fractions == approx((0.25, 0.75))
    assert hs.Mixture.from_amounts([1e-9, 3e-9, 1], [30, 70, 0], 2, "Volume").volume_shares == approx((0.3, 0.7, 0))


def test_a_wide_lognormal_against_its_closed_form():
    expected = 1 / 0.6 + 3 * math.exp(-2) * 0.4 / 0.6**2 + math.exp(-3) * 0.4**2 * 2.6 / 0.6**3
    assert Z(hs.Mixture.from_distribution(stats.lognorm(1)), 0.4, "BMCSL") == approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    ("distribution", "count", "moment"),
    [
        (stats.lognorm(0.5, scale=1e-7), 8, lambda k: math.exp(k**2 / 8) * 1e-7**k),
        (stats.gamma(0.5), 8, lambda k: math.gamma(k + 0.5) / math.gamma(0.5)),
        (stats.uniform(1, 2), 8, lambda k: (3 ** (k + 1) - 1) / (2 * k + 2)),
        (stats.pareto(5), 2, lambda k: 5 / (5 - k)),  # which has no fifth moment
    ],
)
def test_gauss_quadrature_keeps_the_moments(distribution, count, moment):
    mix = hs.Mixture.from_distribution(distribution)
    assert len(mix.diameters) == count
    assert moments(mix, 2 * count) == approx([moment(k) for k in range(2 * count)], rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hs.Mixture.from_distribution(stats.norm(1, 0.4)), "0.0062 of its weight at negative sizes"),
        (lambda: hs.Mixture.from_distribution(stats.pareto(3)), "infinite .* moment of order 3"),
        (lambda: hs.Mixture.from_distribution(stats.lognorm(3)), "too wide"),
        (lambda: hs.Mixture.from_distribution(stats.lognorm), "frozen, continuous"),
        (lambda: hs.Mixture.from_distribution(stats.poisson(3)), "frozen, continuous"),
        (lambda: hs.Mixture.from_distribution(stats.gamma(9), components=1), "components = 1 .* from 2"),
        (lambda: hs.Mixture.from_amounts([1, 2], [0, 0]), "a number above 0"),
        (lambda: hs.Mixture.from_amounts([1, 2], [1, 1], by="mass"), "number, volume"),
        (lambda: hs.contact_values(hs.Mixture(*THREE), 0.3, "SP"), "one of SYH, BMCSL, e2"),
        (
            lambda: hs.contact_values(hs.Mixture.from_amounts(np.arange(1, 5002), np.ones(5001)), 0.3),
            "5,000 components",
        ),
        (lambda: hs.packing_fraction(hs.Mixture(*THREE), -1), "pressure = -1"),
        (lambda: hs.packing_fraction(hs.Mixture([1], [1]), 13, "REF"), "the most that REF reaches, at eta = 0.494"),
        (lambda: hs.packing_fraction(hs.Mixture([1], [1], 2), 9.3, pure="kolafa"), "the most that SYH reaches"),
        (lambda: hs.packing_fraction(hs.Mixture.binary(0.1, 0.01, 5), 1e3, "BS"), "at most 135.9"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("name", distributions.DISTRIBUTION_NAMES)
def test_named_distributions_have_their_width_in_a_model_and_in_a_box(name):
    named = distributions.named_distribution(name, 0.3)
    assert moments(hs.Mixture.from_distribution(named), 3) == approx([1, 1, 1.09], rel=1e-10)
    theirs = {
        "lognormal": stats.lognorm(math.sqrt(math.log(1.09)), scale=1.09**-0.5),
        "schulz": stats.gamma(1 / 0.09, scale=0.09),
        "uniform": stats.uniform(named.low, named.high - named.low),
        "power": stats.truncpareto(2, named.high / (named.low or 1), scale=named.low),
    }[name]
    sizes = named.ppf(np.array([0.01, 0.5, 0.99]))
    assert sizes == approx(theirs.ppf([0.01, 0.5, 0.99])) and named.logpdf(sizes) == approx(theirs.logpdf(sizes))
    box = distributions.as_particles(*distributions.finely_divided(named), 3, 2000)
    assert moments(box, 4) == approx(moments(hs.Mixture.from_distribution(named), 4), rel=2e-4)
    assert moments(distributions.condensed(box), 12) == approx(moments(box, 12), rel=1e-10)


def test_the_glass_former_has_the_published_range():
    low, high = distributions.named_distribution("power", distributions.BERTHIER_WIDTH).support()
    assert low / high == approx(0.4492, abs=5e-5)


def test_empty_bins_do_not_count_towards_the_range():
    assert Z(hs.Mixture([0.01, 1, 2, 3000], [0, 0.5, 0.5, 0]), 0.4, "BMCSL") == approx(5.930498, abs=5e-7)
    far, near = hs.Mixture([1e-9, 1, 2, 1e9], [0, 0.5, 0.5, 0], 4), hs.Mixture([1, 2], [0.5, 0.5], 4)
    assert hs.excess_chemical_potentials(far, 0.2, "SP")[1:3] == approx(hs.excess_chemical_potentials(near, 0.2, "SP"))


def exact_second_and_third(d, alpha, x1):
    """P2 and P3 in 60 digits, with B_ijk from its three corners."""
    sizes, x = [mpmath.mpf(1), mpmath.mpf(alpha)], [mpmath.mpf(x1), 1 - mpmath.mpf(x1)]
    volume, half = x[0] + x[1] * sizes[1] ** d, mpmath.mpf(d + 1) / 2
    second = sum(x[i] * x[j] * (sizes[i] + sizes[j]) ** d / 2 for i, j in np.ndindex(2, 2))
    third = 0
    for i, j, k in np.ndindex(2, 2, 2):
        sides = (sizes[i] + sizes[j]) * (sizes[i] + sizes[k])
        third += x[i] * x[j] * x[k] * sides**d * mpmath.betainc(half, half, 0, sizes[j] * sizes[k] / sides, True)
    return second / volume, third / volume**2


@pytest.mark.parametrize("d", [2, 3, 5, 8])
@pytest.mark.parametrize("x1", [0.5, 1e-6, 1e-12, 1e-18, 1e-30, 1e-48])
def test_a_million_to_one_keeps_its_digits(d, x1):
    mix, eta = hs.Mixture([1, 1e-6], [x1, 1 - x1], d), 0.1
    with mpmath.workdps(80):
        (p2, p3), (b2, b3) = exact_second_and_third(d, 1e-6, x1), exact_second_and_third(d, 1, 1)
        stretch = (p2 - 1) / (b2 - 1) * (b3 - 2 * b2 + 1) / (p3 - 2 * p2 + 1)
        k = eta + stretch * (1 - mpmath.mpf(eta))
        y = eta / k
        surplus = 1 + b2 * y * (1 - (d - b3 / b2) * y) / (1 - y) ** d - 1 / (1 - y)
        expected = float(1 / (1 - mpmath.mpf(eta)) + stretch**2 * (p2 - 1) / (b2 - 1) / k * surplus)
    assert Z(mix, eta, "SP", "CS") == approx(expected, rel=1e-11)
    # W has the same limit, and they part only in proportion to α.
    assert Z(mix, eta, "W", "CS") == approx(expected, rel=3e-5)
    for model in ("SYH", "W", "SP", "e2"):
        gibbs = hs.excess_free_energy(mix, eta, model) + Z(mix, eta, model) - 1
        assert hs.excess_chemical_potentials(mix, eta, model) @ mix.fractions == approx(gibbs, rel=1e-9)


def test_sp_against_a_separate_implementation():
    found = [Z(hs.Mixture(*THREE, d), eta, "SP", "CS") for d, eta in [(2, 0.5), (3, 0.4), (4, 0.2), (5, 0.12)]]
    assert found == approx([3.68693972304, 5.01803789987, 3.17370898947, 2.96356970703], rel=1e-11)


def test_wb2_is_the_published_free_energy():
    mix, eta = hs.Mixture(*THREE), 0.45
    m, log = moments(mix, 4), math.log(1 - eta)
    phi2 = (2 * eta - eta**2 + 2 * (1 - eta) * log) / eta
    phi3 = (2 * eta - 3 * eta**2 + 2 * eta**3 + 2 * (1 - eta) ** 2 * log) / eta**2
    expected = -log + (3 + phi2) * m[1] * m[2] / m[3] * eta / (1 - eta)
    expected += (3 - phi3) / 2 * m[2] ** 3 / m[3] ** 2 * eta**2 / (1 - eta) ** 2
    assert hs.excess_free_energy(mix, eta, "WB2") == approx(expected, rel=1e-12)


@pytest.mark.parametrize(("d", "model"), [case for case in CASES if BY_NAME[case[1]].contact_terms])
@pytest.mark.filterwarnings("ignore:e2 gives the contact value")
def test_contact_values_give_z_by_the_virial_theorem(d, model):
    mix, etas = hs.Mixture(*THREE, d), np.array([0, 1e-9, 0.1, 0.4])
    g, weights = hs.contact_values(mix, etas, model), np.outer(mix.fractions, mix.fractions)
    terms = weights * np.add.outer(mix.diameters, mix.diameters) ** d / (2 * moments(mix, d + 1)[-1])
    assert g.shape == (4, 3, 3) and g[0] == approx(1)
    assert 1 + etas * (g * terms).sum(axis=(1, 2)) == approx(Z(mix, etas, model), rel=1e-12)


def test_e2_gives_the_pressure_at_a_wall():
    assert hs.contact_values(hs.Mixture([1, 1e9], [1, 0]), 0.4, "e2")[0, 1] == approx(Z(hs.Mixture([1], [1]), 0.4))


def test_contact_values_against_simulations_by_a_separate_program():
    found = {name: [] for name in ("SYH", "BMCSL", "e2")}
    for row in table("reference_contacts").query("d == 3 and quantity != 'Z'").itertuples():
        mix = hs.Mixture.from_amounts(np.array(row.diameters.split(), float), np.array(row.counts.split(), float))
        pair = tuple(int(index) - 1 for index in row.quantity.split("_")[1:])
        for name, deviations in found.items():
            deviations.append(hs.contact_values(mix, row.eta, name)[pair] / row.value - 1)
    assert [100 * np.sqrt(np.mean(np.square(each))) for each in found.values()] == approx([4.6, 2.0, 1.0], abs=0.5)


@pytest.mark.parametrize(("d", "model"), CASES)
def test_compressibility_and_the_inverse_of_the_pressure(d, model):
    mix, etas = hs.Mixture([3, 2], [0.3, 0.7], d), np.array([[0, 1e-9], [0.02, 0.06]])
    densities = etas / (unit(d, 2) * moments(mix, d + 1)[-1])
    assert hs.packing_fraction(mix, densities * Z(mix, etas, model), model) == approx(etas, rel=1e-12, abs=0)
    slope = (0.050001 * Z(mix, 0.050001, model) - 0.049999 * Z(mix, 0.049999, model)) / 2e-6
    assert hs.isothermal_compressibility(mix, [0, 0.05], model) == approx([1, 1 / slope], rel=1e-8)


def test_compressibility_of_carnahan_and_starlings_fluid():
    expected = 0.6**4 / (1 + 4 * 0.4 + 4 * 0.4**2 - 4 * 0.4**3 + 0.4**4)
    for pure in ("CS", lambda eta: (1 + eta + eta**2 - eta**3) / (1 - eta) ** 3):
        assert hs.isothermal_compressibility(hs.Mixture([1], [1]), 0.4, pure=pure) == approx(expected, rel=1e-9)


@pytest.mark.parametrize("model", [name for name, model in MODELS.items() if model.max_components is None])
def test_ten_thousand_components(model):
    many = hs.Mixture.from_amounts(np.linspace(1, 2, 10_000), np.ones(10_000))
    assert Z(many, 0.4, model) == approx(Z(hs.Mixture.from_distribution(stats.uniform(1, 1)), 0.4, model), rel=1e-4)


def test_no_known_packing_is_called_impossible():
    assert packing.densest_packing(hs.Mixture([1], [1])) == approx(math.pi / 18**0.5, abs=1e-4)
    assert 0.793 < packing.densest_packing(hs.Mixture([1, 0.414], [0.5, 0.5])) < 0.95  # rock salt


@pytest.mark.parametrize(
    ("diameters", "counts"),
    [
        pytest.param(np.linspace(1, 2, 12), [0, 0, 0, 0, 0, 1, 2, 3, 2, 1, 1, 1], id="an empty bin"),
        pytest.param([1, 1.1, 1.2, 2], [0, 4, 0, 1], id="one filled row in a bin"),
        pytest.param([1, 1, 1, 1, 2], [1, 1, 1, 1, 3], id="identical sizes in a bin"),
        pytest.param([1, 1, 1, 1], [1, 1, 1, 1], id="one size"),
        pytest.param([1, 1 + 2**-52, 1 + 2**-51, 2], [1, 1, 1, 1], id="sizes that differ by rounding"),
        pytest.param([1, 1.001, 1.002, 2], [1, 1e-320, 1e-320, 1], id="traces that underflow"),
    ],
)
def test_thinning_keeps_the_moments_of_degenerate_bins(diameters, counts):
    diameters, counts = np.array(diameters, float), np.array(counts, float)
    sizes, amounts = distributions.thinned(diameters, counts, 2)
    orders = np.arange(4)[:, None]
    assert len(sizes) <= 4
    assert sizes**orders @ amounts == approx(diameters**orders @ counts, rel=1e-12)
