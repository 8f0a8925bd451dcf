"""Sampled virial coefficients against exact values and a separate sampler, and their errors against scatter."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx
from short_forms import SAMPLED_DIMENSIONS, assert_near_one, noise_factor

import hsmix_core as hs
from lengths import repeats
from outside import rows, unit


def sampled(n1, n2, alpha, d, samples, seed=1):
    return hs.sample_virial(n1, n2, alpha, d, seed=seed, workers=2, samples=samples)


def assert_agrees(found, value, error=0.0):
    """Within four combined standard errors, or within rounding where there are none."""
    assert found.converged
    assert abs(found.value - value) <= 4 * math.hypot(found.error, error) + 1e-12 * abs(value)


@pytest.mark.parametrize("d", SAMPLED_DIMENSIONS)
def test_the_second_and_third_orders_are_the_exact_ones(d):
    families = [(1, 1), (2, 1), (1, 2), (3, 0), (0, 3)]
    for (n1, n2), alpha in itertools.product(families, [0.01, 0.6, 100]):
        found = sampled(n1, n2, alpha, d, repeats(2**18, 2**21))

        assert_agrees(found, hs.exact_virial(n1, n2, alpha, d), error=1e-5 * found.value)  # single precision


@pytest.mark.parametrize(
    ("n1", "n2", "alpha", "samples"),
    [(2, 2, 0.3, 2**23), (3, 2, 0.3, 2**23), (2, 4, 0.3, 2**23), (4, 3, 0.3, 2**23), (2, 6, 0.05, 2**23 + 2**20)],
)
def test_rods_have_their_exact_coefficients(n1, n2, alpha, samples):
    assert_agrees(sampled(n1, n2, alpha, 1, samples), hs.exact_virial(n1, n2, alpha, 1))


@pytest.mark.parametrize(
    ("d", "n1", "n2", "samples"),
    [
        (2, 2, 4, 2**23),
        (2, 2, 5, 2**23),
        (2, 3, 5, 2**20),
        (3, 2, 3, 2**23),
        (5, 2, 2, 2**23),
        *repeats([], [(8, 2, 2, 2**23)]),
    ],
)
def test_equal_sizes_give_the_pure_fluids_coefficient(d, n1, n2, samples):
    assert_agrees(sampled(n1, n2, 1, d, samples), hs.exact_virial(n1, n2, 1, d))


@pytest.mark.parametrize(("n1", "n2", "alpha"), [(3, 1, 0.05), (3, 1, 0.15), (1, 3, 10)])
def test_spheres_have_blaaks_fourth_coefficient(n1, n2, alpha):
    assert_agrees(sampled(n1, n2, alpha, 3, 2**24), hs.exact_virial(n1, n2, alpha, 3))


@pytest.mark.parametrize(
    ("d", "n1", "long_samples", "long_precision"),
    [
        (2, 8, 2**26, 0.01),
        (3, 8, 2**28, 0.05),
        *repeats([], [(2, 3, 2**26, 0.01)]),  # two species need 2e7 samples to try every kind of cluster
    ],
)
def test_the_eighth_coefficient_of_one_size(d, n1, long_samples, long_precision):
    alpha = 1 - 1e-6  # a hair under 1 keeps two species apart in the skeletons and in the relabelling
    samples = repeats(long_samples // 16, long_samples)

    found = sampled(n1, 8 - n1, alpha, d, samples)

    assert found.error < long_precision * noise_factor(samples, long_samples) * found.value
    assert_agrees(found, hs.exact_virial(8, 0, 1, d))


@pytest.mark.parametrize(
    "row",
    [row for row in rows("reference_monte_carlo") if row.d in SAMPLED_DIMENSIONS],
    ids=lambda row: f"d={row.d} n1={row.n1} n2={row.n2} alpha={row.alpha}",
)
def test_against_a_separate_sampler(row):
    found = sampled(row.n1, row.n2, row.alpha, row.d, repeats(2**23, 2**25))

    assert_agrees(found, row.B_star, row.error)


@pytest.mark.parametrize(
    ("n1", "n2", "d", "limit", "samples"),
    [
        pytest.param(2, 3, 5, 63.6 - 25 / 3, repeats(2**23, 2**26), id="55.27, not 63.6"),
        # The shift is 0.8%, which a short form could not tell from none.
        pytest.param(2, 4, 3, 4 / 6 * 18.36476838286 - 3 / 32, 2**26, id="4 b_4 / 6, shifted by 3/32"),
        pytest.param(3, 2, 3, 2 / 5 * 4, repeats(2**23, 2**26), id="the paper's limit, 2 b_2 / 5"),
    ],
)
def test_the_limit_of_small_alpha(n1, n2, d, limit, samples):
    """B*/v^(n−1) at α → 0, from a parabola through three small α."""
    runs = [sampled(n1, n2, alpha, d, samples, seed) for seed, alpha in enumerate([0.01, 0.02, 0.04])]
    weights = np.array([8 / 3, -2, 1 / 3]) / unit(d, n1 + n2)  # Lagrange's, for α = 0
    value = weights @ [run.value for run in runs]
    error = np.linalg.norm(weights * [run.error for run in runs])

    assert error < 0.0015 * noise_factor(samples, 2**26) * limit  # so that four errors are less than that shift
    assert value == approx(limit, abs=4 * error)


def scatter_over_stated_error(runs):
    return np.std([run.value for run in runs], ddof=1) / np.mean([run.error for run in runs])


SCATTER_BOUNDS = (0.75, 1.3)  # 80 to 100 runs give the scatter to 7 or 8%: this is three to four standard errors
SCATTER_CASES = [(3, 2, 2, 0.5), (5, 2, 3, 0.1), (5, 3, 2, 0.1), (4, 2, 3, 0.05), (3, 3, 3, 0.1)]


@pytest.mark.parametrize(("d", "n1", "n2", "alpha"), SCATTER_CASES[: repeats(2, 5)])
def test_stated_errors_match_the_scatter(d, n1, n2, alpha):
    runs = [sampled(n1, n2, alpha, d, repeats(2**19, 2**21), seed) for seed in range(repeats(40, 100))]

    assert_near_one(scatter_over_stated_error(runs), SCATTER_BOUNDS, len(runs), long_size=100)


def test_stated_errors_match_the_scatter_at_the_eighth_order():
    runs = [sampled(6, 2, 0.5, 3, repeats(2**19, 2**23), seed) for seed in range(repeats(20, 80))]

    assert_near_one(scatter_over_stated_error(runs), SCATTER_BOUNDS, len(runs), long_size=80)


def test_the_reference_between_the_atlas_points_against_new_samples():
    orders = [(2, 4), (2, 6), (3, 5), (4, 5), (5, 4), (5, 5), (5, 6), (8, 4)]
    rng = np.random.default_rng(1)
    scores = []
    for seed, (d, n) in enumerate(orders * repeats(1, 3)):
        n1 = int(rng.integers(1, n))
        alpha = float(np.exp(rng.uniform(np.log(0.05), np.log(0.4))))
        if d in SAMPLED_DIMENSIONS:
            found = sampled(n1, n - n1, alpha, d, repeats(2**23, 2**24), seed)
            expected = hs.reference_virial(n1, n - n1, alpha, d)
            scores.append((found.value - expected.value) / math.hypot(found.error, expected.error))

    rms = np.sqrt(np.mean(np.square(scores)))
    assert np.abs(scores).max() < 4
    assert_near_one(rms, (0.6, 1.4), len(scores), long_size=24)  # 24 scores give it to 14%: about three standard errors
