"""The form of this project's own best values, and of their errors.

Equation numbers are those of docs/formulation.md. The values come through `properties`. Here is their range.
"""

from .fluid_range import depletion_onset, highest_eta, why_it_ends
from .virial import SMALLEST_ALPHA, alpha_range

__all__ = ["SMALLEST_ALPHA", "alpha_range", "depletion_onset", "highest_eta", "why_it_ends"]
