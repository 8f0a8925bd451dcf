"""The reference's βμ of probes, which a mixture lacks, and of traces."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.known.pure import FREEZING
from lengths import repeats
from outside import rows

amounts = hs.Mixture.from_amounts
PROBES = np.geomspace(0.002, 20, 25)


def numbers(words):
    return [float(word) for word in words.split()]


def potentials(mix, eta):
    return hs.excess_chemical_potentials(mix, eta, "REF")


def with_probes(host, sizes):
    return hs.Mixture([*host.diameters, *sizes], [*host.fractions, *np.zeros(len(sizes))], host.d)


def probed(host, size, eta):
    found = hs.reference_chemical_potentials(with_probes(host, [size]), eta)
    return found.value[-1], found.error[-1]


def random_host(seed):
    """Two to five sizes, with ratios down to 0.01 and amounts down to 1e-12, and an η up to freezing."""
    rng = np.random.default_rng(seed)
    d = 2 + seed % 4
    count = rng.integers(2, 6)
    sizes = 10 ** (-rng.choice([0.1, 1, 2]) * rng.random(count))
    shares = 10 ** (-rng.choice([1, 3, 5, 12]) * rng.random(count))
    host = amounts(sizes, shares, d, by=rng.choice(["number", "volume"]))
    return host, FREEZING[d] * min(1, rng.uniform(0.5, 1.1))


def is_scarce(mix):
    return (np.array(mix.fractions) < 1e-4) & (np.array(mix.volume_shares) < 1e-3)


def random_seeds(short, long):
    return pytest.mark.parametrize("seed", range(repeats(short, long)))


@pytest.mark.parametrize(
    ("diameters", "counts", "d", "eta", "right"),
    [
        ([1, 0.05, 1.5], [1, 1, 0], 3, 0.45, 33.4),
        ([1, 0.05, 1.25], [99, 1, 0], 2, 0.6, 10.94),
        ([1, 0.3, 1.05], [1, 1e-8, 0], 3, 0.45, 13.662),
        ([1, 0.05, 0.95], [1, 1e-12, 0], 5, 0.17, 11.35),
        ([1, 0.046, 0.91], [1, 0.006, 3e-7], 2, 0.6, 6.99),
    ],
)
def test_hosts_whose_twin_has_a_light_size(diameters, counts, d, eta, right):
    """The right values are SP's, corrected by four exact limits: a separate route, good to 0.1%."""
    assert potentials(amounts(diameters, counts, d), eta)[-1] == approx(right, rel=1e-3)


@random_seeds(16, 800)
def test_potentials_are_positive_rise_with_the_size_and_meet_eulers_relation(seed):
    host, eta = random_host(seed)
    beside_the_hosts = np.outer(host.diameters, [0.97, 0.999, 0.9999, 1.0001, 1.001, 1.03]).ravel()
    mix = with_probes(host, [*PROBES, *beside_the_hosts])

    found = potentials(mix, eta)

    assert found.min() > 0
    assert (np.diff(found[np.argsort(mix.diameters)]) > 0).all()
    gibbs_energy = hs.excess_free_energy(host, eta, "REF") + hs.compressibility_factor(host, eta, "REF") - 1
    assert found @ mix.fractions == approx(gibbs_energy, rel=1e-9)


@random_seeds(16, 800)
def test_probes_and_traces_lie_near_sp(seed):
    host, eta = random_host(seed)
    mix = with_probes(host, PROBES)
    by_sp = [hs.excess_chemical_potentials(mix, eta, "SP")]
    if mix.d == 2:  # Near freezing, discs of one size have a Z up to 10% below Padé's, and so has a large probe's βμ.
        by_sp.append(hs.excess_chemical_potentials(mix, eta, "SP", "kolafa"))
    # Near freezing in d = 5, SP itself is 3% below insertion. docs/reference.md has the figures.
    tolerance = 0.045 if mix.d == 5 and eta > 0.18 else 0.03

    found = potentials(mix, eta)

    nearest = np.clip(found, np.min(by_sp, axis=0), np.max(by_sp, axis=0))
    assert found[is_scarce(mix)] == approx(nearest[is_scarce(mix)], rel=tolerance)


@random_seeds(6, 200)
def test_potentials_are_continuous_in_an_amount_at_zero(seed):
    host, eta = random_host(seed)
    size = np.random.default_rng(seed).choice(PROBES[5:20])
    without = potentials(with_probes(host, [size, *PROBES]), eta)
    mean_volume = np.dot(host.fractions, np.power(host.diameters, host.d))
    speck = 1e-14 * min(1, mean_volume / size**host.d)

    with_speck = with_probes(amounts([*host.diameters, size], [*host.fractions, speck], host.d), PROBES)

    assert potentials(with_speck, eta) == approx(without, rel=1e-4)  # a fraction of the error


@pytest.mark.slow
@random_seeds(2, 16)
def test_potentials_make_no_jump_as_a_trace_becomes_plentiful(seed):
    rng = np.random.default_rng(seed)
    d = 2 + seed % 4
    sizes = [1, 10 ** rng.uniform(-2, 0), 10 ** rng.uniform(-1, 0.3)]
    second = 10 ** rng.uniform(-3, 1)

    def over_sp(third):
        mix = with_probes(amounts(sizes, [1, second, third], d), PROBES[::4])
        return potentials(mix, 0.85 * FREEZING[d]) / hs.excess_chemical_potentials(mix, 0.85 * FREEZING[d], "SP")

    ratios = [over_sp(third) for third in np.geomspace(1e-7, 3e-3, repeats(40, 200))]

    # A correction of at most 3% comes in over a factor 3 in the amount. A step is a factor 1.3, or 1.05.
    assert np.abs(np.diff(ratios, axis=0)).max() < repeats(0.012, 0.003)


@random_seeds(6, 200)
def test_plentiful_sizes_keep_the_exact_derivative_beside_probes(seed):
    rng = np.random.default_rng(seed)
    d = 2 + seed % 4
    sizes = np.sort(10 ** rng.uniform(-1, 0, 3))
    counts = 10 ** rng.uniform(-1.5, 0, 3)
    eta = 0.9 * FREEZING[d]
    counts *= eta / (counts @ sizes**d)

    def total(counts):
        return counts.sum() * hs.excess_free_energy(amounts(sizes, counts, d), counts @ sizes**d, "REF")

    steps = 1e-5 * np.diag(counts)
    slopes = [(total(counts + step) - total(counts - step)) / (2 * step.sum()) for step in steps]

    found = potentials(with_probes(amounts(sizes, counts, d), PROBES), eta)

    assert found[:3] == approx(slopes, rel=1e-6)  # the error of the differences


@pytest.mark.parametrize(("ratio", "share"), [(0.05, 0.3), (0.05, 0.1), (0.05, 0.03), (0.02, 0.6), (0.2, 0.99)])
def test_a_probe_changes_nothing_in_its_host_even_where_the_two_slopes_are_furthest_apart(ratio, share):
    host = amounts([1, ratio], [share, 1 - share], 5, by="volume")
    alone = hs.reference_chemical_potentials(host, 0.19)

    found = hs.reference_chemical_potentials(with_probes(host, [0.5]), 0.19)

    assert found.value[:2] == approx(alone.value, rel=1e-9)
    assert found.error[:2] == approx(alone.error, rel=1e-6)


def test_a_probe_of_a_plentiful_size_has_that_sizes_potential_and_error():
    found = hs.reference_chemical_potentials(amounts([1, 0.05, 1, 0.05], [1, 1, 0, 0]), 0.45)
    alone = hs.reference_chemical_potentials(amounts([1, 0.05], [1, 1]), 0.45)

    assert found.value == approx(np.tile(alone.value, 2), rel=1e-8)
    assert found.error == approx(np.tile(alone.error, 2), rel=1e-6)


@pytest.mark.parametrize("d", FREEZING)
def test_a_size_ratio_at_the_joint_of_the_series_is_like_its_neighbours(d):
    at_joint, beside = (potentials(amounts([1, size, 0.7], [1, 1e-12, 0], d), 0.15) for size in (0.05, 0.05 + 1e-9))

    assert at_joint == approx(beside, rel=1e-6)


def test_the_error_is_honest_against_insertion_in_unequal_hosts():
    """benchmarks/insertion.py made the table, and none of it had a part in choosing the form."""
    deviations = []
    for (d, eta, diameters, counts), probes in pd.read_csv(Path(__file__).with_name("insertions.csv")).groupby(
        ["d", "eta", "diameters", "counts"]
    ):
        host = amounts(numbers(diameters), numbers(counts), d)
        found = hs.reference_chemical_potentials(with_probes(host, probes["size"]), eta)
        values = found.value[-len(probes) :]
        errors = found.error[-len(probes) :]
        deviations.extend((values - probes.mu) / np.hypot(errors, probes.error))

    assert 0.5 < np.sqrt(np.mean(np.square(deviations))) < 1.5  # in standard errors
    assert np.abs(deviations).max() < 4


def test_probes_in_narrow_hosts_against_a_separate_program():
    for row in rows("reference_probes"):
        value, error = probed(amounts(numbers(row.diameters), numbers(row.counts)), row.size, row.eta)

        assert value == approx(row.mu, rel=0.0015)
        assert error < 0.003 * row.mu
        assert value == approx(row.mu, abs=2 * np.hypot(error, row.error))


@pytest.mark.parametrize(("d", "eta"), [(2, 0.62), (2, 0.68), (3, 0.48), (4, 0.3), (5, 0.185)])
@pytest.mark.slow
def test_a_probe_does_not_notice_a_slight_spread_in_its_host(d, eta):
    sizes = [0.05, 0.3, 3]
    expected = hs.reference_chemical_potentials(with_probes(hs.Mixture([1], [1], d), sizes), eta)

    for width in (1e-9, 1e-6, 1e-4, 1e-3):
        for offsets, counts in (([-1, 1], [1, 1]), ([-1.7, 0, 1.7], [1, 4, 1]), ([-2, 0.3, 0.5], [1, 5, 1])):
            host = amounts(1 + width * np.array(offsets), counts, d)
            found = hs.reference_chemical_potentials(with_probes(host, sizes), eta)
            assert (np.abs(found.value[-3:] - expected.value[-3:]) < expected.error[-3:] / 2).all()
            assert found.error[-3:] == approx(expected.error[-3:], rel=0.5)


@pytest.mark.parametrize("d", FREEZING)
def test_a_point_has_only_to_miss_the_spheres(d):
    etas = np.linspace(0.1, 1, 10) * FREEZING[d]
    for sizes, counts in (([1], [1]), ([1, 0.97, 0.94], [1, 1, 1]), ([1, 0.5], [1, 3]), ([1, 0.7, 0.2], [1, 2, 5])):
        found = hs.reference_chemical_potentials(with_probes(amounts(sizes, counts, d), [1e-9]), etas)

        assert found.value[:, -1] == approx(-np.log(1 - etas), abs=1e-7)
        assert found.error[:, -1].max() < 1e-8


@pytest.mark.parametrize("d", FREEZING)
def test_a_tiny_probe_in_one_size_has_the_exact_slope(d):
    etas = np.linspace(0.001, 1, 200) * FREEZING[d]

    slopes = (potentials(hs.Mixture([1, 1e-6], [1, 0], d), etas)[:, 1] + np.log(1 - etas)) / 1e-6

    assert slopes == approx(d * etas / (1 - etas), abs=0.0135 if d == 2 else 0.01)  # as docs/formulation.md says


@pytest.mark.parametrize("d", range(1, 6))
def test_a_huge_particle_costs_the_work_of_making_room(d):
    host = hs.Mixture([1, 0.7, 0.4], [0.2, 0.3, 0.5], d)
    eta = 0.9 * FREEZING.get(d, 0.8)
    work_per_volume = (
        hs.compressibility_factor(host, eta, "REF") * eta / np.dot(host.fractions, np.power(host.diameters, d))
    )

    assert potentials(with_probes(host, [1e6]), eta)[-1] / 1e6**d == approx(work_per_volume, rel=1e-4)


def test_in_an_ideal_gas_no_probe_costs_anything():
    found = hs.reference_chemical_potentials(amounts([1, 0.5, 2], [1, 1, 0]), 0)

    assert found.value.tolist() == [0, 0, 0]
    assert found.error.tolist() == [0, 0, 0]


@random_seeds(4, 200)
def test_no_trace_makes_or_removes_a_spinodal(seed):
    rng = np.random.default_rng(seed)
    d = 2 + seed % 4
    sizes = [1, 10 ** rng.uniform(-1.3, 0), 10 ** rng.uniform(-1.3, 0.4)]
    counts = [1, 10 ** rng.uniform(-2, 2)]
    trace = 10 ** rng.uniform(-12, -5)
    without = hs.spinodal(amounts(sizes[:2], counts, d))

    assert hs.spinodal(amounts(sizes, [*counts, trace], d)) == (without and approx(without, abs=1e-6))


@pytest.mark.parametrize("trace", [0, 2e-6, 2e-5, 2e-4, 2e-3])
def test_a_stable_host_in_five_dimensions_stays_so_with_a_few_larger_spheres(trace):
    assert hs.spinodal(amounts([1, 0.32, 1.53], [1, 0.2, trace], 5)) is None
