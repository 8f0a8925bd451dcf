"""Results that come with an error."""

import math
from dataclasses import dataclass
from typing import Generic, TypeVar

from .checks import Array

MAX_PARTICLES = 100_000
FEW_SPECIES = 4  # up to this many, a run warns of each species that has few particles

Value = TypeVar("Value", float, Array)


@dataclass(frozen=True)
class ReferenceValue(Generic[Value]):
    """A value with its standard error, which is zero where the value is exact."""

    value: Value
    error: Value


@dataclass(frozen=True)
class VirialEstimate:
    """B* with its standard error. The same `seed` and `samples` give the same numbers again."""

    value: float
    error: float
    samples: int
    seed: int
    warnings: tuple[str, ...]

    @property
    def converged(self) -> bool:
        return not self.warnings


@dataclass(frozen=True)
class PressureEstimate:
    """The box's own Z with its standard error, and `bulk_value`, which is corrected to an infinite box.

    `fractions` is the composition that whole particles allowed. `contact_values[i][j]` is the box's g_ij, normalised
    by N_i N_j. It is NaN for an absent species, and the table is empty for more than 32 components.
    """

    value: float
    error: float
    events: int
    seed: int
    particles: int
    fractions: tuple[float, ...]
    warnings: tuple[str, ...]
    contact_values: tuple[tuple[float, ...], ...] = ()
    contact_errors: tuple[tuple[float, ...], ...] = ()
    bulk_value: float = math.nan
