import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.monte_carlo.budget import Budget
from hsmix_core.monte_carlo.event_chain import film, kernel, plain
from hsmix_core.monte_carlo.event_chain.blocks import Blocks, averages
from hsmix_core.monte_carlo.event_chain.box import DENSEST, Box
from hsmix_core.monte_carlo.event_chain.simulation import Simulation
from hsmix_core.monte_carlo.event_chain.start import dense_start
from outside import rows, table, unit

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
        (binary(0.2, 0.05, 3), 0.4, 200),  # two large diameters wide
        (binary(0.1, 0.002, 3), 0.35, 3000),
        (hs.Mixture(np.geomspace(1, 0.05, 40), np.geomspace(1, 300, 40) / np.geomspace(1, 300, 40).sum(), 2), 0.6, 900),
        (binary(0.4, 0.05, 5), 0.1, 700),
        (binary(0.5, 0.5, 4), 0.3, 700),
        (binary(0.7, 0.5, 5), 0.2, 700),
    ],
)
def test_the_kernel_follows_its_plain_version_and_leaves_no_overlap(mix, eta, particles):
    box = Box.checked(mix, eta, particles)
    start = Simulation.start(box, seed=3).x
    fast, slow = start.copy(), start.copy()
    results = [
        version.run_chains(x, box, np.random.default_rng(1), box.longest_chain, 20_000)
        for version, x in [(kernel, fast), (plain, slow)]
    ]
    assert all(map(np.array_equal, *results)) and np.array_equal(fast, slow) and not np.array_equal(fast, start)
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


def test_sixty_four_large_spheres_among_tiny_ones():
    box = Box.checked(binary(0.1, 64 / 64_064), 0.3, 64_064)
    simulation = Simulation.start(box, 1)
    for _ in range(20):
        simulation.stride(measure=False)
    for _ in range(10):
        simulation.stride(measure=True)
    assert box.counts[0] == 64 and not box.overlaps(simulation.x)
    assert simulation.estimate().value == approx(hs.compressibility_factor(box.mix, 0.3, "W"), rel=0.02)


def test_a_start_that_jams_is_given_up():
    radii = Box.checked(binary(1, 0.5, 2), 0.7, 200).radii * 1.2  # η > 1
    assert dense_start(radii, 2, np.random.default_rng(1), lambda: None) is None


def test_a_start_that_outlasts_its_time_is_given_up(monkeypatch):
    monkeypatch.setattr("hsmix_core.monte_carlo.event_chain.simulation.START_SECONDS", -1)
    with pytest.raises(ValueError, match="could not be built"):
        hs.simulate_pressure(binary(0.5, 0.5), 0.4, seconds=1)


def test_rods_against_the_exact_result():
    found = hs.simulate_pressure(binary(0.3, 0.4, 1), 0.7, 500, events=4_000_000)
    assert found.value == approx(1 + (1 - 1 / 500) * 0.7 / 0.3, abs=4 * found.error)
    assert found.error < 1e-3 * found.value and not found.warnings
    assert found.bulk_value - found.value == approx(0.7 / 0.3 / 500)


@pytest.mark.parametrize(
    ("mix", "eta", "particles", "box", "bulk"),
    [
        (binary(1, 1), 0.15, 64, 1.8958, 1.9048),
        (binary(1, 1, 2), 0.5, 64, 4.0802, 4.1064),
        (binary(0.5, 0.25, 2), 0.5, 64, 3.8518, 3.8779),
        (hs.Mixture([1, 0.5, 0.5, 0.1], [0.25, 0.5, 0.25, 0]), 0.3, 128, 3.3921, 3.4013),
    ],
)
def test_small_boxes_are_corrected_to_the_bulk(mix, eta, particles, box, bulk):
    """From a separate program, whose large boxes agree with the corrected values."""
    found = hs.simulate_pressure(mix, eta, particles, events=3_000_000)
    assert found.bulk_value - found.value == approx(bulk - box, abs=1e-4)
    assert found.bulk_value == approx(bulk, abs=4 * found.error) and "narrow" not in str(found.warnings)


def test_a_narrow_dense_box_is_warned_of():
    assert "too narrow" in hs.simulate_pressure(binary(1, 1), 0.35, 128, events=200_000).warnings[-1]


def test_contact_values_against_a_separate_program():
    def run(box):
        (d, diameters, counts, eta), _ = box
        counts = np.array(counts.split(), int)
        mix = hs.Mixture(np.array(diameters.split(), float), counts / counts.sum(), d)
        return hs.simulate_pressure(mix, eta, counts.sum(), events=3_000_000)

    boxes = list(table("reference_contacts").groupby(["d", "diameters", "counts", "eta"]))
    for (_, expected), found in zip(boxes, on_two_threads(run, boxes), strict=True):
        for row in expected[expected.quantity != "Z"].itertuples():
            i, j = (int(index) - 1 for index in row.quantity.split("_")[1:])
            assert found.contact_values[j][i] == found.contact_values[i][j]
            assert found.contact_errors[i][j] < 0.03 * row.value
            tolerance = 4 * math.hypot(row.error, found.contact_errors[i][j])
            assert found.contact_values[i][j] == approx(row.value, abs=tolerance), row


def test_contact_values_of_absent_and_of_very_many_species():
    assert np.isnan(hs.simulate_pressure(binary(0.5, 1, 2), 0.3, 100, events=1).contact_values).tolist() == [
        [False, True],
        [True, True],
    ]
    many = hs.Mixture(np.linspace(0.5, 1, 50), [0.02] * 50, 2)
    assert hs.simulate_pressure(many, 0.3, 200, events=1).contact_values == ()


def test_correlated_blocks_widen_the_error():
    noise = np.random.default_rng(1).normal(size=(64, 2000))
    for block in range(1, 64):
        noise[block] += 0.5 * noise[block - 1]
    means, errors = averages(np.ones(64), noise)
    assert np.std(means) / np.mean(errors) == approx(1, abs=0.1)


def assert_near_published(states):
    """Published values are for larger systems, hence the 0.3%."""
    runs = on_two_threads(lambda state: hs.simulate_pressure(*state[:2], events=9_000_000), states)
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
            simulation.blocks.add(1.0, np.full(4, 2 + drift * stride + rng.normal(0, 0.1)) / 4)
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
    ],
)
def test_refusals(mix, eta, particles, message):
    with pytest.raises(ValueError, match=message):
        hs.simulate_pressure(mix, eta, particles)


def test_a_run_uses_the_seconds_that_it_was_given(monkeypatch):
    budget = Budget(seconds=8)
    monkeypatch.setattr("time.monotonic", lambda: budget.started + 2)
    assert budget.spent(1, 1, 1, True) == approx(0.25)
