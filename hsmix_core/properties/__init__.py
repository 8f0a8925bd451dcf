"""The public functions: virial coefficients, thermodynamics, contacts, inversion, stability and reference values.

Users take those from `hsmix_core`. The names here serve the app, mostly with many states or models at once. Those
that end in `_or_nan` do not check their arguments, and give NaN where there is no value.
"""

from .contacts import ImpossibleContact
from .equations import BY_NAME, REFERENCE, model_in
from .reference_functions import functions_and_errors
from .reference_values import (
    own_spinodal,
    pressure_or_nan,
    reference_coefficient,
    reference_warnings,
    virial_or_nan,
)
from .stability import unstable_binaries
from .thermodynamics import state_functions
from .virials import exact_or_nan, mixed_virials

__all__ = [
    "BY_NAME",
    "REFERENCE",
    "ImpossibleContact",
    "exact_or_nan",
    "functions_and_errors",
    "mixed_virials",
    "model_in",
    "own_spinodal",
    "pressure_or_nan",
    "reference_coefficient",
    "reference_warnings",
    "state_functions",
    "unstable_binaries",
    "virial_or_nan",
]
