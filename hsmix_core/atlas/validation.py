"""Judging the shipped reference on simulations that it never saw."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..properties.reference_values import reference_pressure
from .simulated import Simulated


class Validation(NamedTuple):
    """Relative deviations of the reference from some simulations."""

    states: int
    rms: float
    noise: float  # the simulations' own errors, as an RMS
    beyond_noise: float  # with those taken out in quadrature
    worst: float
    worst_beyond_noise: float  # less two of the simulation's standard errors
    deviation_over_error: float  # the root of the reduced χ², with both errors combined: near 1 if they are honest
    deviation_over_noise: float  # the same if the reference claimed no error at all


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def validation(simulated: Sequence[Simulated]) -> Validation:
    references = [reference_pressure(run.mix, run.eta) for run in simulated]
    values = np.array([run.value for run in simulated])
    predicted = np.array([reference.value for reference in references])
    deviations = np.abs(predicted / values - 1)
    noise = np.array([run.error for run in simulated]) / values
    errors = np.array([reference.error for reference in references]) / values
    return Validation(
        states=len(values),
        rms=_rms(deviations),
        noise=_rms(noise),
        beyond_noise=max(0.0, _rms(deviations) ** 2 - _rms(noise) ** 2) ** 0.5,
        worst=float(deviations.max()),
        worst_beyond_noise=max(0.0, float((deviations - 2 * noise).max())),
        deviation_over_error=_rms(deviations / np.hypot(noise, errors)),
        deviation_over_noise=_rms(deviations / noise),
    )
