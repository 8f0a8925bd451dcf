import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.event_chain import film, kernel, plain
from hsmix_core.event_chain.box import DENSEST, Box
from hsmix_core.event_chain.simulation import Blocks, Simulation
from hsmix_core.event_chain.start import dense_start
from reference import rows, unit

binary = hs.Mixture.binary


def on_two_threads(function, cases):
    with ThreadPoolExecutor(2) as executor:
        return list(executor.map(function, cases))


def closest_approach(x, radii):
    """The least distance between two particles over their contact distance, from all pairs."""
    distances = np.linalg.norm((x[:, None] - x).astype(np.int32).astype(float), axis=-1)
    return (distances / (radii[:, None] + radii))[np.triu_indices(len(x), 1)].min()


@pytest.mark.parametrize(
    ("mix", "eta", "particles"),
    [
        (binary(0.3, 0.5, 1), 0.9, 200),
        (binary(0.5, 0.5, 2), 0.7, 500),
        (binary(1, 1, 2), 0.001, 50),
        (hs.Mixture([1, 0.5, 0.1], [0.2, 0.3, 0.5]), 0.5, 600),
        (binary(0.2, 0.05, 3), 0.4, 200),  # two cells a side
        (binary(0.5, 0.5, 4), 0.3, 700),
        (binary(0.7, 0.5, 5), 0.2, 700),
    ],
)
def test_the_kernel_follows_its_plain_version_and_leaves_no_overlap(mix, eta, particles):
    box = Box.checked(mix, eta, particles)
    start = Simulation.start(box, seed=3).x
    fast, slow = start.copy(), start.copy()
    results = [
        version.run_chains(x, box.radii, np.random.default_rng(1), box.longest_chain, 20_000)
        for version, x in [(kernel, fast), (plain, slow)]
    ]
    assert results[0] == results[1] and np.array_equal(fast, slow) and not np.array_equal(fast, start)
    assert unit(mix.d, 2) * ((2 * box.radii / 2**32) ** mix.d).sum() == approx(eta)
    film.nudge(slow, box, np.random.default_rng(1))
    for x in (start, fast, slow):
        assert closest_approach(x, box.radii) > 1 - 1e-9 and not box.overlaps(x)
    fast[1] = fast[0]
    assert box.overlaps(fast)


@pytest.mark.parametrize("d", range(1, 6))
def test_the_densest_allowed_state_is_built(d):
    box = Box.checked(binary(1, 0.5, d), DENSEST[d], 1000)
    assert closest_approach(Simulation.start(box, 1).x, box.radii) > 1 - 1e-9


def test_a_start_that_jams_is_given_up():
    radii = Box.checked(binary(1, 0.5, 2), 0.7, 200).radii * 1.2  # η > 1
    assert dense_start(radii, 2, np.random.default_rng(1), lambda: None) is None


def test_a_start_that_outlasts_its_time_is_given_up(monkeypatch):
    monkeypatch.setattr("hsmix_core.event_chain.simulation.START_SECONDS", -1)
    with pytest.raises(ValueError, match="could not be built"):
        hs.simulate_pressure(binary(0.5, 0.5), 0.4, seconds=1)


def test_rods_against_the_exact_result():
    found = hs.simulate_pressure(binary(0.3, 0.4, 1), 0.7, 500, events=4_000_000)
    assert found.value == approx(1 + (1 - 1 / 500) * 0.7 / 0.3, abs=4 * found.error)
    assert found.error < 1e-3 * found.value and not found.warnings


def assert_near_published(states):
    """Published values are for larger systems, hence the 0.3%."""
    runs = on_two_threads(lambda state: hs.simulate_pressure(*state[:2], events=3_000_000), states)
    for (_, _, z), found in zip(states, runs, strict=True):
        assert found.error < 0.002 * z
        assert found.value == approx(z, abs=0.003 * z + 3 * found.error)


def test_pure_discs_and_spheres():
    discs = [(hs.Mixture([1], [1], 2), row.eta, row.Z) for row in rows("pure_discs_simulation")[:9:4]]
    assert_near_published(discs + [(hs.Mixture([1], [1]), row.eta, row.Z) for row in rows("pure_spheres_klm")[1::2]])


def test_the_ten_values_of_barosova():
    assert_near_published([(binary(0.3, row.x1), row.eta, row.Z_simulation) for row in rows("paper_table3")])


def test_reference_pressures():
    def run(row):
        return hs.simulate_pressure(binary(row.alpha, row.x1, row.d), row.eta, row.particles, events=3_000_000)

    cases = rows("reference_pressure")[::-1]
    for row, found in zip(cases, on_two_threads(run, cases), strict=True):
        assert found.value == approx(row.Z, abs=4 * math.hypot(found.error, row.error)), row


@pytest.mark.parametrize(("d", "eta"), [(1, 0.6), (2, 0.55), (3, 0.4)])
def test_stated_errors_match_the_scatter(d, eta):
    runs = on_two_threads(
        lambda seed: hs.simulate_pressure(binary(0.5, 0.5, d), eta, 256, seed=seed, events=400_000), range(30)
    )
    assert 0.7 < np.std([run.value for run in runs], ddof=1) / np.mean([run.error for run in runs]) < 1.4


def test_a_result_records_what_was_run_and_can_be_repeated():
    first = hs.simulate_pressure(binary(0.5, 1 / 3, 2), 0.3, particles=100, seed=5, rel_error=0.002)
    assert (first.seed, first.particles, first.fractions) == (5, 100, (0.33, 0.67))
    assert first.error <= 0.002 * first.value
    assert hs.simulate_pressure(binary(0.5, 1 / 3, 2), 0.3, 100, seed=5, events=first.events) == first


def test_the_ideal_and_the_dilute_gas():
    assert hs.simulate_pressure(binary(0.5, 0.5), 0).value == 1
    dilute = hs.simulate_pressure(binary(1, 1), 1e-9, 100, events=200_000)
    assert dilute.value == approx(1, abs=1e-5) and "too few collisions" in dilute.warnings[0]


@pytest.mark.parametrize(
    ("x1", "eta", "events", "warning"),
    [(0.01, 0.3, 400_000, "has only 3 particles"), (0.5, 0.72, 400_000, "freezing"), (0.5, 0.3, 5000, "too short")],
)
def test_warnings(x1, eta, events, warning):
    assert warning in hs.simulate_pressure(binary(0.7, x1, 2), eta, 300, events=events).warnings[0]


def test_a_drifting_run_is_noticed():
    def warnings(drift):
        simulation, rng = (Simulation.start(Box.checked(binary(0.5, 0.5, 2), 0.3, 100), 1), np.random.default_rng(1))
        simulation.warm_strides = 100
        for stride in range(300):
            simulation.blocks.add(1.0, 2 + drift * stride + rng.normal(0, 0.1))
        return simulation.estimate().warnings

    assert not warnings(0)
    assert "drifts" in warnings(0.001)[0]


def test_blocks_merge_without_losing_anything():
    blocks = Blocks()
    for stride in range(1, 600):
        blocks.add(1.0, stride)
        assert blocks.is_consistent and min(stride, 32) <= len(blocks.sums) <= 64
        assert np.sum(blocks.sums, axis=0).tolist() == [stride, stride * (stride + 1) / 2]


def test_a_slice_shows_the_packing_fraction():
    box = Box.checked(binary(0.5, 0.5), 0.4, 20_000)
    _, circles = film.cross_section(Simulation.start(box, 1).x, box)
    assert np.pi * (circles[:, 2] ** 2).sum() == approx(0.4, abs=0.03)


@pytest.mark.parametrize(
    ("mix", "eta", "particles", "message"),
    [
        (binary(0.5, 0.5), 0.7, 1024, "eta = 0.7 .* too dense"),
        (binary(0.5, 0.5), -0.1, 1024, "eta = -0.1"),
        (binary(0.5, 0.5, 6), 0.1, 1024, "d = 6 .* 1 to 5"),
        (binary(0.5, 0.5), 0.4, 100_001, "particles = 100001 .* 100,000"),
        (binary(0.05, 0.002), 0.4, 1024, "large diameters wide"),
        (binary(0.05, 0.0005), 0.45, 20_000, "too many small spheres"),
    ],
)
def test_refusals(mix, eta, particles, message):
    with pytest.raises(ValueError, match=message):
        hs.simulate_pressure(mix, eta, particles)
