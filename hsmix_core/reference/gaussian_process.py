"""A smooth curve in α through points with errors: Gaussian-process regression (Rasmussen and Williams, 2006)."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..checks import Array

# The candidates among which the likeliest process is chosen. They span what the atlas's families need.
_LENGTHS = np.geomspace(0.15, 2.5, 12)
_DEPLETIONS = (0.01, 0.1, 1.0, 10.0)
_AMPLITUDES = np.geomspace(1e-4, 1e3, 57)
_ROUNDING = 1e-15

_LOG_ALPHA_SCALE = 4  # a place on the interval is nearly linear in ln α while |ln α| is well below this
_GAUSSIAN_RATE = 2  # it makes the Gaussian's standard deviation half of the length


class Points(NamedTuple):
    alphas: Array
    values: Array
    errors: Array


class DepletionPowers(NamedTuple):
    """The curve may grow as α^(−small) towards α = 0, and as α^large towards ∞. A power of 0 means that it does not."""

    small: float
    large: float


def _matern(distance: Array) -> Array:
    """Matérn's correlation of order 5/2. It suits a curve that is not analytic, as B* is not."""
    return (1 + distance * 5**0.5 + distance**2 * 5 / 3) * np.exp(-distance * 5**0.5)


def _gaussian(distance: Array) -> Array:
    """The Gaussian correlation. It suits high d, where a polynomial dominates."""
    return np.exp(-(distance**2) * _GAUSSIAN_RATE)


def _place(alpha: Array) -> Array:
    """All α on the interval from −1 to 1, with α and 1/α as mirror images."""
    return np.tanh(np.log(alpha) / _LOG_ALPHA_SCALE)


class _Correlation(NamedTuple):
    shape: Callable[[Array], Array]
    length: float
    depletion: float  # the size of the growing part at α = 0.1 and 10, relative to the rest
    powers: DepletionPowers

    def between(self, first: Array, second: Array) -> Array:
        distance = np.abs(_place(first) - _place(second))
        growth: Array | float = 0.0
        if self.powers.small:
            growth += (0.1 / first * 0.1 / second) ** self.powers.small
        if self.powers.large:
            growth += (first / 10 * second / 10) ** self.powers.large
        return self.shape(distance / self.length) * (1 + self.depletion**2 * growth)


@dataclass(frozen=True)
class Process:
    points: Points
    correlation: _Correlation
    amplitude: float
    whitening: Array  # W, such that W Wᵀ is the inverse of the points' covariance
    misfit: float  # −2 ln(likelihood of the points), but for a constant

    def at(self, alpha: Array) -> tuple[Array, Array]:
        """The curve and its standard error."""
        covariance = self.amplitude**2 * self.correlation.between(alpha[..., None], self.points.alphas)
        whitened = covariance @ self.whitening
        mean = whitened @ (self.whitening.T @ self.points.values)
        prior_variance = self.amplitude**2 * self.correlation.between(alpha, alpha)
        variance = prior_variance - (whitened**2).sum(axis=-1)
        return mean, np.sqrt(np.maximum(variance, _ROUNDING * prior_variance))


def _with_likeliest_amplitude(points: Points, correlation: _Correlation) -> Process:
    """In units of the errors, the noise is the same in every direction. So one eigenbasis serves every amplitude."""
    alphas, values, errors = points
    matrix = correlation.between(alphas[:, None], alphas) / np.outer(errors, errors)
    eigenvalues, modes = np.linalg.eigh(matrix)
    projections = modes.T @ (values / errors)

    amplitudes = _AMPLITUDES[errors.min() <= _AMPLITUDES]  # less would hide in the noise, so it is not claimed
    variances = 1 + amplitudes[:, None] ** 2 * np.maximum(eigenvalues, 0)  # [amplitude, mode]
    misfits = (projections**2 / variances + np.log(variances)).sum(axis=1)
    best = misfits.argmin()
    whitening = modes / errors[:, None] / np.sqrt(variances[best])
    return Process(points, correlation, amplitudes[best], whitening, misfits[best])


def likeliest_process(points: Points, powers: DepletionPowers) -> Process:
    """The process under which the points are likeliest."""
    depletions = _DEPLETIONS if any(powers) else (0.0,)
    candidates = [
        _with_likeliest_amplitude(points, _Correlation(shape, length, depletion, powers))
        for shape, length, depletion in itertools.product((_matern, _gaussian), _LENGTHS, depletions)
    ]
    return min(candidates, key=lambda process: process.misfit)
