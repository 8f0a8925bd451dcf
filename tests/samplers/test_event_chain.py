"""The parts of the event-chain simulation: its kernel, its start, its blocks, and what it warns of or refuses."""

from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx
from short_forms import SIMULATED_DIMENSIONS

import hsmix_core as hs
from hsmix_core.monte_carlo.budget import Budget
from hsmix_core.monte_carlo.event_chain import film, kernel, plain
from hsmix_core.monte_carlo.event_chain.blocks import Blocks, averages
from hsmix_core.monte_carlo.event_chain.box import DENSEST, Box
from hsmix_core.monte_carlo.event_chain.cells import BOX
from hsmix_core.monte_carlo.event_chain.simulation import Simulation
from hsmix_core.monte_carlo.event_chain.start import dense_start
from outside import unit

binary = hs.Mixture.binary

FORTY_SIZES = hs.Mixture.from_amounts(np.geomspace(1, 0.05, 40), np.geomspace(1, 300, 40), 2)
BOXES = {
    "dense rods": Box.checked(binary(0.3, 0.5, 1), 0.9, 200),
    "dense discs": Box.checked(binary(0.5, 0.5, 2), 0.7, 500),
    "dilute discs": Box.checked(binary(1, 1, 2), 0.001, 50),
    "three sizes": Box.checked(hs.Mixture([1, 0.5, 0.1], [0.2, 0.3, 0.5]), 0.5, 600),
    "two large diameters wide": Box.checked(binary(0.2, 0.05, 3), 0.4, 200),
    "a few large among many small": Box.checked(binary(0.1, 0.002, 3), 0.35, 3000),
    "forty sizes": Box.checked(FORTY_SIZES, 0.6, 900),
    "d = 4": Box.checked(binary(0.5, 0.5, 4), 0.3, 700),
    "d = 5, unlike sizes": Box.checked(binary(0.4, 0.05, 5), 0.1, 700),
    "d = 5, past freezing": Box.checked(binary(0.7, 0.5, 5), 0.2, 700),
}


class Chains(NamedTuple):
    """What some chains did, and where they left the particles."""

    moves: int
    distance: float
    lifts: np.ndarray
    x: np.ndarray


def run_chains(version, start, box):
    x = start.copy()
    moves, distance, lifts = version.run_chains(x, box, np.random.default_rng(1), box.longest_chain, 20_000)
    return Chains(moves, distance, lifts, x)


def assert_no_overlap(x, box):
    """By the box's own search, and by trying all pairs."""
    assert not box.overlaps(x)
    for i in range(1, len(x)):
        separations = (x[:i] - x[i]).astype(np.int32).astype(float)  # int32 wraps them to the nearest image
        contacts = box.radii[:i] + box.radii[i]
        assert (np.linalg.norm(separations, axis=1) / contacts).min() > 1 - 1e-9  # rounding


@pytest.fixture(scope="module", params=[name for name, box in BOXES.items() if box.mix.d in SIMULATED_DIMENSIONS])
def box(request):
    return BOXES[request.param]


@pytest.fixture(scope="module")
def start(box):
    return Simulation.start(box, seed=3).x


def test_the_radii_give_the_packing_fraction(box):
    d = box.mix.d
    volumes = unit(d, 2) * (2 * box.radii / BOX) ** d

    assert volumes.sum() == approx(box.eta)


def test_the_start_has_no_overlap(box, start):
    assert_no_overlap(start, box)


def test_the_kernel_follows_its_plain_version(box, start):
    fast = run_chains(kernel, start, box)
    slow = run_chains(plain, start, box)

    assert fast.moves == slow.moves
    assert fast.distance == slow.distance
    assert np.array_equal(fast.lifts, slow.lifts)
    assert np.array_equal(fast.x, slow.x)


def test_chains_move_the_particles_and_leave_no_overlap(box, start):
    x = run_chains(kernel, start, box).x

    assert not np.array_equal(x, start)
    assert_no_overlap(x, box)


def test_a_nudge_leaves_no_overlap(box, start):
    x = run_chains(kernel, start, box).x

    film.nudge(x, box, np.random.default_rng(1))

    assert_no_overlap(x, box)


def test_an_overlap_is_found(box, start):
    x = start.copy()
    x[1] = x[0]

    assert box.overlaps(x)


@pytest.mark.parametrize("d", SIMULATED_DIMENSIONS)
def test_the_densest_allowed_state_is_built(d):
    box = Box.checked(binary(1, 0.5, d), DENSEST[d], 1000)

    assert_no_overlap(Simulation.start(box, seed=1).x, box)


def test_sixty_four_large_spheres_among_tiny_ones():
    box = Box.checked(binary(0.1, 64 / 64_064), 0.3, 64_064)
    simulation = Simulation.start(box, seed=1)
    for _ in range(20):
        simulation.stride(measure=False)
    for _ in range(10):
        simulation.stride(measure=True)

    assert box.counts[0] == 64
    assert not box.overlaps(simulation.x)
    # A rough check, since the run has only 30 events for each particle.
    assert simulation.estimate().value == approx(hs.compressibility_factor(box.mix, 0.3, "W"), rel=0.02)


def test_a_start_that_jams_is_given_up():
    radii = Box.checked(binary(1, 0.5, 2), 0.7, 200).radii * 1.2  # η > 1

    assert dense_start(radii, 2, np.random.default_rng(1), lambda: None) is None


def test_a_start_that_outlasts_its_time_is_given_up(monkeypatch):
    monkeypatch.setattr("hsmix_core.monte_carlo.event_chain.simulation.START_SECONDS", -1)

    with pytest.raises(ValueError, match="could not be built"):
        hs.simulate_pressure(binary(0.5, 0.5), 0.4, seconds=1)


def test_a_slice_shows_the_packing_fraction():
    box = Box.checked(binary(0.5, 0.5), 0.4, 20_000)

    _, circles = film.cross_section(Simulation.start(box, seed=1).x, box)

    radii = circles[:, 2]
    assert np.pi * (radii**2).sum() == approx(0.4, abs=0.03)  # a slice cuts only several hundred spheres


def test_blocks_merge_without_losing_anything():
    blocks = Blocks()
    for strides in range(1, 600):
        blocks.add(moved=1.0, lifted=strides)

        moved, lifted = blocks.sums.sum(axis=0)
        assert moved == strides
        assert lifted == strides * (strides + 1) / 2
        assert blocks.is_consistent
        assert min(strides, 32) <= len(blocks.sums) <= 64


def test_correlated_blocks_widen_the_error():
    lifted = np.random.default_rng(1).normal(size=(64, 2000))  # [block, run]
    for block in range(1, 64):
        lifted[block] += 0.5 * lifted[block - 1]

    means, errors = averages(np.ones(64), lifted)

    assert np.std(means) / np.mean(errors) == approx(1, abs=0.1)  # without the widening it would be √3


def test_a_run_uses_the_seconds_that_it_was_given(monkeypatch):
    budget = Budget(seconds=8)
    monkeypatch.setattr("time.monotonic", lambda: budget.started + 2)

    assert budget.spent(count=1, value=1, error=1, trusted=True) == approx(2 / 8)


@pytest.fixture(scope="module")
def run_by_error():
    return hs.simulate_pressure(binary(0.5, 1 / 3, 2), 0.3, particles=100, seed=5, rel_error=0.002)


def test_a_run_reaches_the_error_that_it_was_given(run_by_error):
    assert run_by_error.error <= 0.002 * run_by_error.value


def test_a_result_records_what_was_run(run_by_error):
    assert run_by_error.seed == 5
    assert run_by_error.particles == 100
    assert run_by_error.fractions == (0.33, 0.67)


def test_a_result_is_repeated_from_its_seed_and_events(run_by_error):
    again = hs.simulate_pressure(binary(0.5, 1 / 3, 2), 0.3, particles=100, seed=5, events=run_by_error.events)

    assert again == run_by_error


def test_an_absent_species_has_no_contact_values():
    found = hs.simulate_pressure(binary(0.5, 1, 2), 0.3, 100, events=1)

    assert np.isnan(found.contact_values).tolist() == [[False, True], [True, True]]


def test_very_many_species_have_no_table_of_contact_values():
    many = hs.Mixture(np.linspace(0.5, 1, 50), [0.02] * 50, 2)

    assert hs.simulate_pressure(many, 0.3, 200, events=1).contact_values == ()


def test_the_ideal_gas():
    assert hs.simulate_pressure(binary(0.5, 0.5), 0).value == 1


def test_a_dilute_gas_is_nearly_ideal_and_warns_of_too_few_collisions():
    found = hs.simulate_pressure(binary(1, 1), 1e-9, 100, events=200_000)

    assert found.value == approx(1, abs=1e-5)  # Z − 1 is 4e-9, but a single collision would add more
    assert "too few collisions" in found.warnings[0]


@pytest.mark.parametrize(
    ("x1", "eta", "events", "warning"),
    [(0.01, 0.3, 400_000, "has only 3 particles"), (0.5, 0.72, 400_000, "freezing"), (0.5, 0.3, 5000, "too short")],
)
def test_a_doubtful_run_says_why(x1, eta, events, warning):
    found = hs.simulate_pressure(binary(0.7, x1, 2), eta, 300, events=events)

    assert warning in found.warnings[0]


def test_a_narrow_dense_box_is_warned_of():
    found = hs.simulate_pressure(binary(1, 1), 0.35, 128, events=200_000)

    assert "too narrow" in found.warnings[-1]


def warnings_of_made_up_run(drift):
    """Z − 1 starts at 2, has noise of 0.1, and gains `drift` with each of 300 strides."""
    rng = np.random.default_rng(1)
    simulation = Simulation.start(Box.checked(binary(0.5, 0.5, 2), 0.3, 100), seed=1)
    simulation.warm_strides = 100
    for stride in range(300):
        excess = 2 + drift * stride + rng.normal(0, 0.1)
        simulation.blocks.add(moved=1.0, lifted=np.full(4, excess / 4))  # shared by the four pairs of species
    return simulation.estimate().warnings


def test_a_steady_run_has_no_warning():
    assert warnings_of_made_up_run(drift=0) == ()


def test_a_drifting_run_is_noticed():
    assert "drifts" in warnings_of_made_up_run(drift=0.001)[0]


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
def test_bad_input_is_named(mix, eta, particles, message):
    with pytest.raises(ValueError, match=message):
        hs.simulate_pressure(mix, eta, particles)
