"""Distributions, the later equations, contact values and what follows from Z.

A tolerance with no comment allows for rounding alone.
"""

import itertools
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


def three_sizes(d=3):
    return hs.Mixture([1, 0.6, 0.3], [0.2, 0.3, 0.5], d)


def moments(mix, count):
    """⟨σ^k⟩ for k = 0 to count − 1."""
    return np.power(mix.diameters, np.arange(count)[:, None]) @ mix.fractions


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_amounts_may_have_any_scale(scale):
    assert hs.Mixture.from_amounts([1, 0.5], [scale, 3 * scale]).fractions == approx((0.25, 0.75))


def test_amounts_by_volume_become_the_volume_shares():
    mix = hs.Mixture.from_amounts([1e-9, 3e-9, 1], [30, 70, 0], d=2, by="Volume")

    assert mix.volume_shares == approx((0.3, 0.7, 0))


def test_a_wide_lognormal_against_its_closed_form():
    """BMCSL, with ⟨σ^k⟩ = exp(k²/2)."""
    eta = 0.4
    expected = 1 / (1 - eta) + 3 * math.exp(-2) * eta / (1 - eta) ** 2
    expected += math.exp(-3) * eta**2 * (3 - eta) / (1 - eta) ** 3

    assert Z(hs.Mixture.from_distribution(stats.lognorm(1)), eta, "BMCSL") == approx(expected, abs=1e-10)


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
        (lambda: hs.contact_values(three_sizes(), 0.3, "SP"), "one of SYH, BMCSL, e2"),
        (
            lambda: hs.contact_values(hs.Mixture.from_amounts(np.arange(1, 5002), np.ones(5001)), 0.3),
            "5,000 components",
        ),
        (lambda: hs.packing_fraction(three_sizes(), -1), "pressure = -1"),
        (lambda: hs.packing_fraction(hs.Mixture([1], [1]), 13, "REF"), "the most that REF reaches, at eta = 0.494"),
        (lambda: hs.packing_fraction(hs.Mixture([1], [1], 2), 9.3, pure="kolafa"), "the most that SYH reaches"),
        (lambda: hs.packing_fraction(hs.Mixture.binary(0.1, 0.01, 5), 1e3, "BS"), "at most 135.9"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


each_named_distribution = pytest.mark.parametrize("name", distributions.DISTRIBUTION_NAMES)
WIDTH = 0.3  # the standard deviation, with a mean of 1


def box_of(named):
    """2,000 spheres that stand for the distribution."""
    return distributions.as_particles(*distributions.finely_divided(named), 3, 2000)


@each_named_distribution
def test_a_named_distribution_has_its_width(name):
    mix = hs.Mixture.from_distribution(distributions.named_distribution(name, WIDTH))

    assert moments(mix, 3) == approx([1, 1, 1 + WIDTH**2], rel=1e-10)


@each_named_distribution
def test_a_named_distribution_is_scipys(name):
    named = distributions.named_distribution(name, WIDTH)
    second_moment = 1 + WIDTH**2
    scipys = {
        "lognormal": lambda: stats.lognorm(math.sqrt(math.log(second_moment)), scale=second_moment**-0.5),
        "schulz": lambda: stats.gamma(1 / WIDTH**2, scale=WIDTH**2),
        "uniform": lambda: stats.uniform(named.low, named.high - named.low),
        "power": lambda: stats.truncpareto(2, named.high / named.low, scale=named.low),
    }[name]()
    shares = np.array([0.01, 0.5, 0.99])

    sizes = named.ppf(shares)

    assert sizes == approx(scipys.ppf(shares))
    assert named.logpdf(sizes) == approx(scipys.logpdf(sizes))


@each_named_distribution
def test_a_box_has_the_moments_of_its_distribution(name):
    named = distributions.named_distribution(name, WIDTH)
    expected = moments(hs.Mixture.from_distribution(named), 4)

    assert moments(box_of(named), 4) == approx(expected, rel=2e-4)  # less than one particle in the 2,000


@each_named_distribution
def test_condensing_a_box_keeps_its_moments(name):
    box = box_of(distributions.named_distribution(name, WIDTH))

    assert moments(distributions.condensed(box), 12) == approx(moments(box, 12), rel=1e-10)


def test_the_glass_former_has_the_published_range():
    low, high = distributions.named_distribution("power", distributions.BERTHIER_WIDTH).support()

    assert low / high == approx(0.4492, abs=5e-5)  # its last digit


def test_empty_bins_do_not_count_towards_the_range():
    padded = hs.Mixture([0.01, 1, 2, 3000], [0, 0.5, 0.5, 0])

    assert Z(padded, 0.4, "BMCSL") == approx(5.930498, abs=5e-7)  # that of the two filled bins, to its last digit


def test_empty_bins_far_away_change_no_potential():
    padded = hs.excess_chemical_potentials(hs.Mixture([1e-9, 1, 2, 1e9], [0, 0.5, 0.5, 0], 4), 0.2, "SP")
    filled = hs.excess_chemical_potentials(hs.Mixture([1, 2], [0.5, 0.5], 4), 0.2, "SP")

    assert padded[1:3] == approx(filled)


def exact_second_and_third(d, alpha, x1):
    """P2 and P3 in mpmath's precision, with B_ijk from its three corners."""
    sizes = [mpmath.mpf(1), mpmath.mpf(alpha)]
    x = [mpmath.mpf(x1), 1 - mpmath.mpf(x1)]
    volume = x[0] + x[1] * sizes[1] ** d
    half = mpmath.mpf(d + 1) / 2
    second = sum(x[i] * x[j] * (sizes[i] + sizes[j]) ** d / 2 for i, j in np.ndindex(2, 2))
    third = 0
    for i, j, k in np.ndindex(2, 2, 2):
        sides = (sizes[i] + sizes[j]) * (sizes[i] + sizes[k])
        corner = mpmath.betainc(half, half, 0, sizes[j] * sizes[k] / sides, regularized=True)
        third += x[i] * x[j] * x[k] * sides**d * corner
    return second / volume, third / volume**2


def sp_in_80_digits(d, alpha, x1, eta):
    """Z of SP, with the pure fluid "CS"."""
    with mpmath.workdps(80):
        eta = mpmath.mpf(eta)
        p2, p3 = exact_second_and_third(d, alpha, x1)
        b2, b3 = exact_second_and_third(d, 1, 1)
        stretch = (p2 - 1) / (b2 - 1) * (b3 - 2 * b2 + 1) / (p3 - 2 * p2 + 1)
        k = eta + stretch * (1 - eta)
        y = eta / k
        pure_z = 1 + b2 * y * (1 - (d - b3 / b2) * y) / (1 - y) ** d
        surplus = pure_z - 1 / (1 - y)
        return float(1 / (1 - eta) + stretch**2 * (p2 - 1) / (b2 - 1) / k * surplus)


MILLION_TO_ONE = list(itertools.product([2, 3, 5, 8], [0.5, 1e-6, 1e-12, 1e-18, 1e-30, 1e-48]))


@pytest.mark.parametrize(("d", "x1"), MILLION_TO_ONE)
def test_at_a_million_to_one_z_keeps_its_digits(d, x1):
    mix = hs.Mixture([1, 1e-6], [x1, 1 - x1], d)
    expected = sp_in_80_digits(d, 1e-6, x1, eta=0.1)

    assert Z(mix, 0.1, "SP", "CS") == approx(expected, rel=1e-11)
    # W has the same limit, and they part only in proportion to α.
    assert Z(mix, 0.1, "W", "CS") == approx(expected, rel=3e-5)


@pytest.mark.parametrize(("d", "x1"), MILLION_TO_ONE)
def test_at_a_million_to_one_the_euler_relation_holds(d, x1):
    mix = hs.Mixture([1, 1e-6], [x1, 1 - x1], d)

    for model in ("SYH", "W", "SP", "e2"):
        gibbs = hs.excess_free_energy(mix, 0.1, model) + Z(mix, 0.1, model) - 1
        assert hs.excess_chemical_potentials(mix, 0.1, model) @ mix.fractions == approx(gibbs, rel=1e-9), model


@pytest.mark.parametrize(
    ("d", "eta", "z"),
    [(2, 0.5, 3.68693972304), (3, 0.4, 5.01803789987), (4, 0.2, 3.17370898947), (5, 0.12, 2.96356970703)],
)
def test_sp_against_a_separate_implementation(d, eta, z):
    assert Z(three_sizes(d), eta, "SP", "CS") == approx(z, rel=1e-11)  # its last digits


def test_wb2_is_the_published_free_energy():
    mix = three_sizes()
    eta = 0.45
    m = moments(mix, 4)
    log = math.log(1 - eta)
    phi2 = (2 * eta - eta**2 + 2 * (1 - eta) * log) / eta
    phi3 = (2 * eta - 3 * eta**2 + 2 * eta**3 + 2 * (1 - eta) ** 2 * log) / eta**2
    expected = -log + (3 + phi2) * m[1] * m[2] / m[3] * eta / (1 - eta)
    expected += (3 - phi3) / 2 * m[2] ** 3 / m[3] ** 2 * eta**2 / (1 - eta) ** 2
    assert hs.excess_free_energy(mix, eta, "WB2") == approx(expected, rel=1e-12)


@pytest.mark.parametrize(("d", "model"), [case for case in CASES if BY_NAME[case[1]].contact_terms])
@pytest.mark.filterwarnings("ignore:e2 gives the contact value")
def test_contact_values_give_z_by_the_virial_theorem(d, model):
    """Z = 1 + (η/2⟨σ^d⟩) Σ x_i x_j (σ_i + σ_j)^d g_ij."""
    mix = three_sizes(d)
    etas = np.array([0, 1e-9, 0.1, 0.4])
    pairs = np.outer(mix.fractions, mix.fractions) * np.add.outer(mix.diameters, mix.diameters) ** d
    weights = pairs / (2 * moments(mix, d + 1)[d])

    g = hs.contact_values(mix, etas, model)

    assert g.shape == (4, 3, 3)
    assert g[0] == approx(1)  # the ideal gas
    assert 1 + etas * (g * weights).sum(axis=(1, 2)) == approx(Z(mix, etas, model), rel=1e-12)


def test_e2_gives_the_pressure_at_a_wall():
    with_wall = hs.Mixture([1, 1e9], [1, 0])

    assert hs.contact_values(with_wall, 0.4, "e2")[0, 1] == approx(Z(hs.Mixture([1], [1]), 0.4))


@pytest.mark.parametrize(("model", "rms_per_cent"), [("SYH", 4.6), ("BMCSL", 2.0), ("e2", 1.0)])
def test_contact_values_against_simulations_by_a_separate_program(model, rms_per_cent):
    deviations = []
    for row in table("reference_contacts").query("d == 3 and quantity != 'Z'").itertuples():
        mix = hs.Mixture.from_amounts(np.array(row.diameters.split(), float), np.array(row.counts.split(), float))
        i, j = (int(index) - 1 for index in row.quantity.split("_")[1:])  # from a name such as g_1_2
        deviations.append(hs.contact_values(mix, row.eta, model)[i, j] / row.value - 1)

    assert 100 * np.sqrt(np.mean(np.square(deviations))) == approx(rms_per_cent, abs=0.5)  # to the nearest per cent


@pytest.mark.parametrize(("d", "model"), CASES)
def test_the_packing_fraction_is_the_inverse_of_the_pressure(d, model):
    mix = hs.Mixture([3, 2], [0.3, 0.7], d)
    etas = np.array([[0, 1e-9], [0.02, 0.06]])
    densities = etas / (unit(d, 2) * moments(mix, d + 1)[d])
    pressures = densities * Z(mix, etas, model)

    assert hs.packing_fraction(mix, pressures, model) == approx(etas, rel=1e-12, abs=0)


@pytest.mark.parametrize(("d", "model"), CASES)
def test_the_compressibility_is_the_inverse_of_the_pressures_slope(d, model):
    mix = hs.Mixture([3, 2], [0.3, 0.7], d)
    etas = np.array([0.05 - 1e-6, 0.05 + 1e-6])
    below, above = etas * Z(mix, etas, model)
    slope = (above - below) / 2e-6

    found = hs.isothermal_compressibility(mix, [0, 0.05], model)

    assert found == approx([1, 1 / slope], rel=1e-8)  # the difference's error


@pytest.mark.parametrize(
    "pure", ["CS", lambda eta: (1 + eta + eta**2 - eta**3) / (1 - eta) ** 3], ids=["by name", "as a function"]
)
def test_compressibility_of_carnahan_and_starlings_fluid(pure):
    eta = 0.4
    expected = (1 - eta) ** 4 / (1 + 4 * eta + 4 * eta**2 - 4 * eta**3 + eta**4)

    assert hs.isothermal_compressibility(hs.Mixture([1], [1]), eta, pure=pure) == approx(expected, rel=1e-9)


@pytest.mark.parametrize("model", [name for name, model in MODELS.items() if model.max_components is None])
def test_ten_thousand_components_give_what_their_distribution_does(model):
    many = hs.Mixture.from_amounts(np.linspace(1, 2, 10_000), np.ones(10_000))
    uniform = hs.Mixture.from_distribution(stats.uniform(1, 1))

    assert Z(many, 0.4, model) == approx(Z(uniform, 0.4, model), rel=1e-4)  # the spacing of the sizes


def test_close_packing_is_the_bound_for_one_size():
    assert packing.densest_packing(hs.Mixture([1], [1])) == approx(math.pi / 18**0.5, abs=1e-4)  # kept to four digits


def test_rock_salt_is_not_called_impossible():
    bound = packing.densest_packing(hs.Mixture([1, 0.414], [0.5, 0.5]))

    assert bound > 0.793  # rock salt's packing fraction
    assert bound < 0.95  # so the bound still says something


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
    orders = np.arange(4)[:, None]
    diameters = np.array(diameters, float)
    counts = np.array(counts, float)

    sizes, amounts = distributions.thinned(diameters, counts, 2)

    assert len(sizes) <= 4  # two for each of the two bins
    assert sizes**orders @ amounts == approx(diameters**orders @ counts, rel=1e-12)
