"""The reference for any mixture: how it joins two sizes, how far it goes, and the errors of βa and βμ."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import hsmix_core as hs
from hsmix_core.known.pure import FREEZING
from hsmix_core.reference.fluid_range import DENSE_ENDS
from hsmix_core.sizes import distributions
from lengths import repeats
from outside import rows, unit

Z = hs.compressibility_factor
amounts = hs.Mixture.from_amounts


def named(name, width, d=3):
    return hs.Mixture.from_distribution(distributions.named_distribution(name, width), d)


def relative_error(mix, eta):
    found = hs.reference_pressure(mix, eta)
    return found.error / found.value


@pytest.mark.parametrize("d", FREEZING)
@pytest.mark.parametrize("third", [0.1, 0.7, 2])
def test_a_little_of_a_third_size_changes_z_in_proportion(d, third):
    eta = 0.95 * FREEZING[d]
    of_two = Z(amounts([1, 0.5], [1, 3], d), eta, "REF")

    change = Z(amounts([1, 0.5, third], [1, 3, 2e-7], d), eta, "REF") - of_two
    half_the_change = Z(amounts([1, 0.5, third], [1, 3, 1e-7], d), eta, "REF") - of_two

    assert change == approx(2 * half_the_change, rel=1e-3)
    assert abs(change) < 1e-3


@pytest.mark.parametrize("d", FREEZING)
def test_three_sizes_that_are_nearly_two_or_one_give_their_z(d):
    eta = 0.95 * FREEZING[d]
    two = hs.reference_pressure(amounts([1, 0.5], [1, 3], d), eta)

    split = hs.reference_pressure(amounts([1, 0.5 - 1e-5, 0.5 + 1e-5], [1, 1.5, 1.5], d), eta)

    assert split.value == approx(two.value, rel=1e-8)
    assert split.error == approx(two.error, rel=1e-4)
    assert Z(amounts([1, 1, 1], [1, 2, 3], d), eta, "REF") == approx(Z(hs.Mixture([1], [1], d), eta, "REF"))


@pytest.mark.parametrize("seed", range(repeats(12, 120)))
@pytest.mark.slow
def test_every_function_is_of_one_free_energy(seed):
    rng = np.random.default_rng(seed)
    d = 2 + seed % 4
    count = (3, 5, 40)[seed % 3]
    sizes = rng.uniform(0.2, 1, count)
    counts = rng.uniform(0.1, 1, count)
    eta = rng.uniform(0.5, 0.98) * FREEZING[d]
    counts *= eta / (counts @ sizes**d)
    mix = amounts(sizes, counts, d)

    def total(counts):
        return counts.sum() * hs.excess_free_energy(amounts(sizes, counts, d), counts @ sizes**d, "REF")

    slopes = [(total(counts + step) - total(counts - step)) / 2e-6 for step in 1e-6 * np.eye(count)[:3]]
    potentials = hs.reference_chemical_potentials(mix, eta)
    z = hs.reference_pressure(mix, eta).value

    assert potentials.value[:3] == approx(slopes, rel=1e-5)  # the error of the differences
    assert potentials.error.min() > 0
    assert potentials.value @ mix.fractions == approx(hs.reference_free_energy(mix, eta).value + z - 1, rel=1e-8)
    assert Z(amounts(7 * sizes[::-1], counts[::-1], d), eta, "REF") == approx(z, rel=1e-11)
    assert hs.packing_fraction(mix, z * counts.sum() / unit(d, 2), "REF") == approx(eta)
    assert hs.virial_coefficient(mix, 2, "REF") == hs.virial_coefficient(mix, 2, "SP")
    assert hs.virial_coefficient(mix, 3, "REF") == hs.virial_coefficient(mix, 3, "SP")


def test_a_hundred_thousand_particles_give_what_their_distribution_does():
    sizes = stats.lognorm(0.2).ppf((np.arange(100_000) + 0.5) / 100_000)
    many = amounts(sizes, np.ones(len(sizes)))
    few = hs.Mixture.from_distribution(stats.lognorm(0.2))

    assert Z(many, 0.45, "REF") == approx(Z(few, 0.45, "REF"), rel=2e-5)


def inserted():
    for row in rows("reference_widom"):
        sizes, counts = ([float(word) for word in each.split()] for each in (row.diameters, row.counts))
        found = hs.reference_chemical_potentials(amounts(sizes, counts), row.eta)
        own = sizes.index(row.size)
        yield row, found.value[own], found.error[own]


def test_chemical_potentials_against_insertion():
    scores = [(value - row.mu) / np.hypot(error, row.error) for row, value, error in inserted()]
    assert 0.5 < np.sqrt(np.mean(np.square(scores))) < 1.5  # in standard errors
    assert np.abs(scores).max() < 3


@pytest.mark.parametrize(("is_frozen", "largest"), [(False, 0.001), (True, 0.0022)])
def test_the_error_of_chemical_potentials_is_as_small_as_the_manual_says(is_frozen, largest):
    errors = [error / row.mu for row, _, error in inserted() if (row.eta > FREEZING[3]) == is_frozen]

    assert max(errors) < largest


@pytest.mark.parametrize("count", [1, repeats(60, 400)])
def test_potentials_at_many_densities_on_both_sides_of_freezing(count):
    mix = amounts([1, 0.7, 0.4], [1, 1, 1])
    alone = hs.reference_chemical_potentials(mix, 0.55)

    together = hs.reference_chemical_potentials(mix, np.linspace(0.55, 0.3, count))

    assert together.value[0] == approx(alone.value)
    assert together.error[0] == approx(alone.error)


def test_potentials_have_the_shape_of_eta_and_one_more_axis():
    assert hs.reference_chemical_potentials(amounts([1, 0.7, 0.4], [1, 1, 0]), [[0.1, 0.2]]).error.shape == (1, 2, 3)


def test_the_free_energys_error_is_of_the_size_that_the_pressures_implies():
    mix = amounts([1, 0.7, 0.4], [1, 1, 1])
    etas = np.linspace(0.001, 0.45, 200)
    most = np.trapezoid(hs.reference_pressure(mix, etas).error / etas, etas)  # if all doubts went one way

    assert 0.6 * most < hs.reference_free_energy(mix, 0.45).error <= 1.001 * most


def test_the_free_energy_of_rods_is_exact():
    found = hs.reference_free_energy(amounts([1, 0.7, 0.4], [1, 1, 1], 1), 0.5)

    assert found.value == approx(np.log(2))
    assert found.error == 0


def test_the_error_grows_where_no_simulation_resembles_the_mixture():
    usual = relative_error(amounts([1, 0.7, 0.4], [1, 1, 1]), 0.45)
    assert usual < 4e-4
    assert relative_error(amounts([1, 0.1, 0.01], [1, 1, 1], by="volume"), 0.45) > 5 * usual
    assert relative_error(named("lognormal", 1.2), 0.45) > 3 * usual


@pytest.mark.parametrize("d", DENSE_ENDS)
def test_glass_formers_go_on_past_freezing_with_no_kink(d):
    for mix in (amounts([1, 1.4], [1, 1], d), named("power", distributions.BERTHIER_WIDTH, d), named("schulz", 0.2, d)):
        z = Z(mix, FREEZING[d] + 1e-6 * np.arange(-2, 3), "REF")
        assert np.diff(z) == approx(np.diff(z).mean(), rel=1e-4)
        assert (np.diff(Z(mix, np.linspace(FREEZING[d], DENSE_ENDS[d]), "REF"), 2) > 0).all()
        assert relative_error(mix, DENSE_ENDS[d]) > 2 * relative_error(mix, FREEZING[d] - 0.03)
        with pytest.raises(ValueError, match=f"at most {DENSE_ENDS[d]}.* too slow to settle"):
            hs.reference_pressure(mix, DENSE_ENDS[d] + 0.001)


@pytest.mark.parametrize(
    ("mix", "message"),
    [
        (hs.Mixture.binary(0.9, 0.5), "at most 0.494.* within a factor 1.2 hold 100% of its volume"),
        (hs.Mixture.binary(0.5, 0.7), "at most 0.494.* hold 95% of its volume"),
        (hs.Mixture.binary(0.3, 0.005), "at most 0.494.* hold 95% of its surface"),
        (hs.Mixture.binary(0.8, 0.5, 2), "at most 0.7.* within a factor 1.35"),
        (named("lognormal", 0.08, 2), "at most 0.7.* may too"),
        (hs.Mixture.binary(0.714, 0.5, 4), "at most 0.31.* where the pure fluid freezes"),
    ],
)
def test_others_stop_at_freezing_and_say_why(mix, message):
    for call in (hs.reference_pressure, hs.reference_free_energy, lambda *state: Z(*state, "REF")):
        with pytest.raises(ValueError, match=message):
            call(mix, FREEZING[mix.d] + 0.01)


@pytest.mark.parametrize(
    ("d", "kind", "eta", "z", "error"),
    [
        (3, 1.4, 0.53, 15.245, 0.011),
        (3, "power", 0.52, 13.404, 0.01),
        (2, 1.4, 0.72, 13.072, 0.006),
        (2, "power", 0.73, 13.695, 0.008),
    ],
)
def test_glass_formers_against_simulations_that_are_not_shipped(d, kind, eta, z, error):
    mix = named(kind, distributions.BERTHIER_WIDTH, d) if kind == "power" else amounts([1, kind], [1, 1], d)
    found = hs.reference_pressure(mix, eta)
    assert found.value == approx(z, abs=2.5 * np.hypot(found.error, error))  # standard errors
    assert found.error < 0.004 * z
