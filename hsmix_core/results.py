"""Results that come with an error."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, Self, TypeVar

import numpy as np

from .checks import Array

__all__ = [
    "FEW_SPECIES",
    "MAX_PARTICLES",
    "PressureEstimate",
    "ReferenceValue",
    "VirialEstimate",
    "decimals",
    "with_error",
]

MAX_PARTICLES = 100_000
FEW_SPECIES = 4  # up to this many, a run warns of each species that has few particles
_LEAST_SHOWN_ERROR = 1e-11  # relative to the value

Value = TypeVar("Value", float, Array)


def decimals(error: float) -> int:
    """The decimal places that an error supports: two of its digits if they are below 35.5, and otherwise one."""
    mantissa, _, exponent = f"{error:.2e}".partition("e")
    digits = 2 if float(mantissa) < 3.55 else 1
    return digits - 1 - int(exponent)


def rounded(value: float, places: int) -> str:
    """To this many decimal places, which may be negative. No zero has a sign."""
    return f"{value:z.{places}f}" if places >= 0 else f"{round(value, places):z.0f}"


def with_error(value: float, error: float) -> str:
    """The value with the digits that its error supports.

    An error below 1e-11 of the value is shown as that much, so at most thirteen digits appear. An exact value
    shows up to twelve.

    >>> with_error(5.707374, 0.000567), with_error(6.60652, 0.00351), with_error(2.5, 0)
    ('5.7074 ± 0.0006', '6.6065 ± 0.0035', '2.5 (exact)')
    """
    if error == 0:
        return f"{value:.12g} (exact)"
    if not math.isfinite(value + error):
        return f"{value} ± {error}"
    error = max(error, abs(value) * _LEAST_SHOWN_ERROR)
    places = decimals(error)
    return f"{rounded(value, places)} ± {rounded(error, places)}"


@dataclass(frozen=True, repr=False)
class ReferenceValue(Generic[Value]):
    """A value of the reference, with its standard error.

    `print` shows it with the digits that its error supports.

    Attributes
    ----------
    value : float or ndarray
        In the unit that the function which gave it states.
    error : float or ndarray
        One standard error, in the same unit and shape. It is zero only where the value is exact.
    warnings : tuple of str
        Why there may be no such fluid at some of these states. No warning does not mean stable.

    See Also
    --------
    reference_pressure, reference_free_energy, reference_chemical_potentials, reference_virial : They return one.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> pressure = hs.reference_pressure(hs.Mixture.binary(0.5, 0.25), 0.4)
    >>> round(pressure.value, 4), round(pressure.error, 4), pressure.warnings
    (5.7074, 0.0009, ())
    """

    value: Value
    error: Value

    def _with_warnings(self, find_warnings: Callable[[], tuple[str, ...]]) -> Self:
        """Attach a function that finds the warnings.

        The function is not a field, so that `astuple` and `asdict` give the two numbers alone.
        """
        self.__dict__["_find_warnings"] = find_warnings
        return self

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Why the fluid may not exist at some of these states. They are worked out when first read."""
        if "_find_warnings" not in self.__dict__:
            return ()
        return self.__dict__["_find_warnings"]()

    def __getstate__(self) -> dict[str, object]:
        return {"value": self.value, "error": self.error, "warnings": self.warnings}

    def __repr__(self) -> str:
        """A notebook shows this, so it has the warnings too."""
        warnings = f", warnings={self.warnings!r}" if self.warnings else ""
        return f"ReferenceValue(value={self.value!r}, error={self.error!r}{warnings})"

    def __str__(self) -> str:
        values, errors = (np.ma.filled(each, np.nan) for each in (self.value, self.error))
        # NumPy lays out an array of indices, and the formatter prints each index as its value and its error.
        return np.array2string(
            np.arange(values.size).reshape(values.shape),
            separator=", ",
            formatter={"int": lambda index: with_error(float(values.flat[index]), float(errors.flat[index]))},
        )


@dataclass(frozen=True)
class VirialEstimate:
    """A Monte Carlo estimate of a reduced virial coefficient B*.

    Attributes
    ----------
    value : float
        B*, a pure number.
    error : float
        One standard error.
    samples : int
        The number of clusters that were drawn.
    seed : int
        The same arguments give the same numbers again, unless `seconds` ended the run. Asking for this
        result's `samples` does so only from 2**25 samples up, since shorter runs choose their batches
        by the number asked for.
    warnings : tuple of str
        Why the error cannot be trusted yet.
    converged : bool
        True if there is no warning.

    See Also
    --------
    sample_virial : It returns one.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> estimate = hs.sample_virial(2, 2, 0.5, samples=1)
    >>> estimate.converged
    False
    """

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
    """The pressure Z = p / (ρkT) that a simulation has measured.

    Attributes
    ----------
    value : float
        The box's own Z, a pure number.
    error : float
        One standard error, of `value` and of `bulk_value`.
    events : int
        The number of moves that were measured over.
    seed : int
        With `events` and `particles`, it gives the same numbers again, unless a warning says that the
        time ran out before the box was equilibrated.
    particles : int
        How many the box held.
    fractions : tuple of float
        The composition that whole particles allowed.
    warnings : tuple of str
        Why the result may be off by more than its error.
    contact_values : tuple of tuple of float
        The box's g_ij at [i][j], normalised by N_i N_j. It is NaN for an absent species, and the table
        is empty for more than 32 components.
    contact_errors : tuple of tuple of float
        Their standard errors.
    bulk_value : float
        Z, corrected to an infinite box. This is the one to quote.

    See Also
    --------
    simulate_pressure : It returns one.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> estimate = hs.simulate_pressure(hs.Mixture.binary(0.5, 0.25), 0.4, events=1_000_000)
    >>> round(estimate.bulk_value, 1), estimate.particles
    (5.7, 1024)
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
