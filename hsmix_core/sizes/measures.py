"""The measures in which sizes and amounts are given, and how they become diameters and counts."""

import math
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..known.geometry import sphere_volume
from ..mixture import Mixture

METRES = {"angstrom": 1e-10, "nm": 1e-9, "um": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1.0}


class _Measure(NamedTuple):
    """A size that is `factor` × σ^`power`."""

    factor: float
    power: int


_MEASURES = {
    "diameter": _Measure(1, 1),
    "radius": _Measure(1 / 2, 1),
    "area": _Measure(math.pi / 4, 2),  # of a circle
    "volume": _Measure(math.pi / 6, 3),  # of a sphere
}


def as_diameters(sizes: Array, measure: str) -> Array:
    """The diameters of particles that have these radii, areas or volumes, as `measure` says."""
    factor, power = _MEASURES[measure]
    return (sizes / factor) ** (1 / power)


def in_measure(diameters: Array, measure: str) -> Array:
    """The inverse of `as_diameters`."""
    factor, power = _MEASURES[measure]
    return factor * diameters**power


def counts_from_surfaces(diameters: Array, surfaces: Array) -> Array:
    """How many spheres of each diameter have these surfaces in all. For projected areas only the scale differs."""
    return surfaces / (math.pi * diameters**2)


def number_density(mix: Mixture, eta: float) -> float:
    """ρ = η / (v⟨σ^d⟩), in the unit of the diameters. Z times it is βp."""
    mean_volume = sphere_volume(mix.d) * np.dot(mix.fractions, np.power(mix.diameters, mix.d))
    return float(eta / mean_volume)
