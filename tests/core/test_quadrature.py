"""A distribution's components keep its moments, which here are found in closed form."""

from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import hsmix_core as hs
from hsmix_core.quadrature import gauss
from lengths import repeats

POWERS = np.arange(1, 6)


def moments(mix):
    return np.array(mix.diameters) ** POWERS[:, None] @ mix.fractions


class Shape(NamedTuple):
    distribution: object
    moments: np.ndarray  # in closed form, for each of POWERS


def normals(means, deviations, weights):
    peaks = list(zip(means, deviations, strict=True))
    parts = [stats.Normal(mu=mean, sigma=deviation) for mean, deviation in peaks]
    moments_of_parts = [[stats.norm.moment(k, mean, deviation) for mean, deviation in peaks] for k in POWERS]
    return Shape(stats.Mixture(parts, weights=weights), np.dot(moments_of_parts, weights))


def histogram(counts, edges):
    raised = POWERS[:, None] + 1
    moments_of_bins = np.diff(edges**raised) / raised / np.diff(edges)
    return Shape(stats.rv_histogram((counts, edges), density=False), moments_of_bins @ counts / counts.sum())


def gapped(rng):
    """Three narrow peaks far apart, of very unlike weights."""
    means = np.cumprod(rng.uniform(1.5, 10, 3))
    weights = np.array([1, *10 ** rng.uniform(-5, 0, 2)])
    return normals(means, means * rng.uniform(0.005, 0.1, 3), rng.permutation(weights / weights.sum()))


def spiked(rng):
    """A broad peak, and a needle."""
    share = 10 ** rng.uniform(-4, -0.3)
    return normals([1, rng.uniform(0.5, 4)], [0.1, 10 ** rng.uniform(-7, -3)], [1 - share, share])


def binned(rng):
    """Uneven bins in any unit, of which about half are empty."""
    bins = int(rng.integers(3, 60))
    counts = 10 ** rng.uniform(0, 4, bins) * (rng.random(bins) < 0.5)
    counts[1] += 1  # so that not all are empty
    edges = np.cumsum(rng.uniform(0.1, 2, bins + 1)) * 10.0 ** rng.integers(-9, 4)
    return histogram(counts, edges)


@pytest.mark.parametrize("seed", range(repeats(3, 8)))
@pytest.mark.parametrize("random_shape", [gapped, spiked, binned])
def test_a_rough_shape_keeps_its_moments(random_shape, seed):
    shape = random_shape(np.random.default_rng(seed))

    mix = hs.Mixture.from_distribution(shape.distribution)

    assert moments(mix) == approx(shape.moments, rel=1e-7, abs=0)  # the error of adaptive integration


def test_a_small_peak_far_from_the_main_one_is_found():
    shape = normals(means=[1, 10], deviations=[0.03, 0.3], weights=[0.995, 0.005])

    mix = hs.Mixture.from_distribution(shape.distribution)

    third_moment = moments(mix)[2]
    assert third_moment == approx(6.01, abs=0.005)  # its last digit; the main peak alone has 1.00
    assert hs.compressibility_factor(mix, 0.4, "BMCSL") == approx(2.712, abs=0.0005)


@pytest.mark.parametrize("scale", [1e-11, 1e9])
def test_the_unit_of_length_does_not_matter(scale):
    plain = hs.Mixture.from_distribution(stats.gamma(9), d=8, components=32)
    scaled = hs.Mixture.from_distribution(stats.gamma(9, scale=scale), d=8, components=32)

    # Rounding, which grows in a rule of 32 nodes.
    assert np.divide(scaled.diameters, scale) == approx(plain.diameters, rel=1e-8)
    assert scaled.fractions == approx(plain.fractions, rel=1e-6, abs=0)


def test_a_rule_is_found_where_plain_powers_of_the_sizes_would_overflow():
    sizes = np.linspace(1, 2, 50)
    roots_of_weights = np.full(50, 50**-0.5)

    nodes, weights = gauss.condensed(1e60 * sizes, roots_of_weights, 8, 8, 1e6)

    assert len(nodes) == 8
    assert (nodes / 1e60) ** 8 @ weights == approx(np.mean(sizes**8))


def test_a_density_that_needs_too_many_panels_is_refused(monkeypatch):
    monkeypatch.setattr("hsmix_core.quadrature.panels.MAX_PANELS", 50)
    shape = binned(np.random.default_rng(0))

    with pytest.raises(ValueError, match="too many steps"):
        hs.Mixture.from_distribution(shape.distribution)
