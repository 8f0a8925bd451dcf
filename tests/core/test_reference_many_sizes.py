"""The reference for any mixture: how it joins two sizes, how far it goes, and the errors of βa and βμ."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import hsmix_core as hs
from hsmix_core.known.pure import FREEZING
from hsmix_core.reference.fluid_range import DENSE_ENDS
from hsmix_core.sizes import distributions
from outside import rows, unit

Z, amounts = hs.compressibility_factor, hs.Mixture.from_amounts
NOT_REACHED = pytest.mark.xfail(strict=True, reason="not reached")


def named(name, width, d=3):
    return hs.Mixture.from_distribution(distributions.named_distribution(name, width), d)


def relative_error(mix, eta):
    found = hs.reference_pressure(mix, eta)
    return found.error / found.value


@pytest.mark.parametrize("d", FREEZING)
def test_it_joins_two_sizes_smoothly(d):
    eta = 0.95 * FREEZING[d]
    two = hs.reference_pressure(amounts([1, 0.5], [1, 3], d), eta)
    for third in (0.1, 0.7, 2):
        near, nearer = (Z(amounts([1, 0.5, third], [1, 3, x], d), eta, "REF") - two.value for x in (2e-7, 1e-7))
        assert near == approx(2 * nearer, rel=1e-3) and abs(near) < 1e-3
    split = hs.reference_pressure(amounts([1, 0.5 - 1e-5, 0.5 + 1e-5], [1, 1.5, 1.5], d), eta)
    assert (split.value, split.error) == (approx(two.value, rel=1e-8), approx(two.error, rel=1e-4))
    assert Z(amounts([1, 1, 1], [1, 2, 3], d), eta, "REF") == approx(Z(hs.Mixture([1], [1], d), eta, "REF"))


@pytest.mark.parametrize("d", range(1, 6))
def test_a_huge_particle_costs_the_work_of_making_room(d):
    sizes, fractions, eta = np.array([1, 0.7, 0.4]), np.array([0.2, 0.3, 0.5]), 0.9 * FREEZING.get(d, 0.8)
    pressure = Z(hs.Mixture(sizes, fractions, d), eta, "REF") * eta / (fractions @ sizes**d)
    potentials = hs.excess_chemical_potentials(hs.Mixture([*sizes, 1e6], [*fractions, 0], d), eta, "REF")
    assert potentials[-1] / 1e6**d == approx(pressure, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_every_function_is_of_one_free_energy(seed):
    rng = np.random.default_rng(seed)
    d, count = 2 + seed % 4, (3, 5, 40)[seed % 3]
    sizes, counts, eta = rng.uniform(0.2, 1, count), rng.uniform(0.1, 1, count), rng.uniform(0.5, 0.98) * FREEZING[d]
    counts *= eta / (counts @ sizes**d)
    mix = amounts(sizes, counts, d)

    def total(counts):
        return counts.sum() * hs.excess_free_energy(amounts(sizes, counts, d), counts @ sizes**d, "REF")

    potentials, z = hs.reference_chemical_potentials(mix, eta), hs.reference_pressure(mix, eta).value
    slopes = [(total(counts + step) - total(counts - step)) / 2e-6 for step in 1e-6 * np.eye(count)[:3]]
    assert potentials.value[:3] == approx(slopes, rel=1e-5) and (potentials.error > 0).all()
    assert potentials.value @ mix.fractions == approx(hs.reference_free_energy(mix, eta).value + z - 1, rel=1e-8)
    assert Z(amounts(7 * sizes[::-1], counts[::-1], d), eta, "REF") == approx(z, rel=1e-11)
    assert hs.packing_fraction(mix, z * counts.sum() / unit(d, 2), "REF") == approx(eta)
    assert [hs.virial_coefficient(mix, n, "REF") for n in (2, 3)] == [
        hs.virial_coefficient(mix, n, "SP") for n in (2, 3)
    ]


def test_a_hundred_thousand_particles_give_what_their_distribution_does():
    sizes = stats.lognorm(0.2).ppf((np.arange(100_000) + 0.5) / 100_000)
    many, few = amounts(sizes, np.ones(len(sizes))), hs.Mixture.from_distribution(stats.lognorm(0.2))
    assert Z(many, 0.45, "REF") == approx(Z(few, 0.45, "REF"), rel=2e-5)


def inserted():
    for row in rows("reference_widom"):
        sizes, counts = ([float(word) for word in each.split()] for each in (row.diameters, row.counts))
        found, own = hs.reference_chemical_potentials(amounts(sizes, counts), row.eta), sizes.index(row.size)
        yield row, found.value[own], found.error[own]


def test_chemical_potentials_against_insertion():
    scores = [(value - row.mu) / np.hypot(error, row.error) for row, value, error in inserted()]
    assert 0.5 < np.sqrt(np.mean(np.square(scores))) < 1.5 and np.abs(scores).max() < 3


@pytest.mark.parametrize("is_dense", [False, pytest.param(True, marks=NOT_REACHED)])
def test_aim_for_the_error_of_chemical_potentials(is_dense):
    assert max(error / row.mu for row, _, error in inserted() if (row.eta > FREEZING[3]) == is_dense) < 1e-3


def probed(host, size, eta):
    found = hs.reference_chemical_potentials(hs.Mixture([*host.diameters, size], [*host.fractions, 0], host.d), eta)
    return found.value[-1], found.error[-1]


def test_probes_in_narrow_hosts_against_insertion():
    for row in rows("reference_probes"):
        host = amounts(*([float(word) for word in each.split()] for each in (row.diameters, row.counts)))
        value, error = probed(host, row.size, row.eta)
        assert value == approx(row.mu, rel=0.0015) and error < 0.003 * row.mu
        assert value == approx(row.mu, abs=2 * np.hypot(error, row.error))


@pytest.mark.parametrize(
    ("d", "eta"), [(2, 0.62), pytest.param(2, 0.68, marks=NOT_REACHED), (3, 0.48), (4, 0.3), (5, 0.185)]
)
@pytest.mark.parametrize("size", [0.05, 0.3, 3])
def test_a_probe_does_not_notice_a_slight_spread_in_its_host(d, eta, size):
    value, error = probed(hs.Mixture([1], [1], d), size, eta)
    for width in (1e-9, 1e-6, 1e-4, 1e-3):
        for offsets, counts in (([-1, 1], [1, 1]), ([-1.7, 0, 1.7], [1, 4, 1]), ([-2, 0.3, 0.5], [1, 5, 1])):
            spread = probed(amounts(1 + width * np.array(offsets), counts, d), size, eta)
            assert spread == (approx(value, abs=error / 2), approx(error, rel=0.5))


@pytest.mark.parametrize("d", FREEZING)
def test_a_point_has_only_to_miss_the_spheres(d):
    etas = np.linspace(0.1, 1, 10) * FREEZING[d]
    for sizes, counts in (([1], [1]), ([1, 0.97, 0.94], [1, 1, 1]), ([1, 0.5], [1, 3]), ([1, 0.7, 0.2], [1, 2, 5])):
        found = hs.reference_chemical_potentials(amounts([*sizes, 1e-9], [*counts, 0], d), etas)
        assert found.value[:, -1] == approx(-np.log(1 - etas), abs=1e-7) and (found.error[:, -1] < 1e-8).all()
    potentials = hs.excess_chemical_potentials(hs.Mixture([1, 1e-6], [1, 0], d), etas, "REF")[:, 1]
    assert (potentials + np.log(1 - etas)) / 1e-6 == approx(d * etas / (1 - etas), abs=0.01)


@pytest.mark.parametrize("count", [1, 400])
def test_potentials_at_many_densities_on_both_sides_of_freezing(count):
    mix, etas = amounts([1, 0.7, 0.4], [1, 1, 1]), np.linspace(0.55, 0.3, count)
    together, alone = hs.reference_chemical_potentials(mix, etas), hs.reference_chemical_potentials(mix, 0.55)
    assert together.value[0] == approx(alone.value) and together.error[0] == approx(alone.error)


def test_the_free_energys_error_is_of_the_size_that_the_pressures_implies():
    mix, etas = amounts([1, 0.7, 0.4], [1, 1, 1]), np.linspace(0.001, 0.45, 200)
    most = np.trapezoid(hs.reference_pressure(mix, etas).error / etas, etas)  # if all doubts went one way
    assert 0.6 * most < hs.reference_free_energy(mix, 0.45).error <= 1.001 * most
    rods = amounts([1, 0.7, 0.4], [1, 1, 1], 1)
    assert (hs.reference_free_energy(rods, 0.5).value, hs.reference_free_energy(rods, 0.5).error) == (
        approx(np.log(2)),
        0,
    )
    assert hs.reference_chemical_potentials(mix, [[0.1, 0.2]]).error.shape == (1, 2, 3)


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
    assert found.value == approx(z, abs=2.5 * np.hypot(found.error, error)) and found.error < 0.004 * z
