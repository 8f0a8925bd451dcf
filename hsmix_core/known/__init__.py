"""What is known without approximating a mixture.

`geometry` has volumes, `exact` the exact virial coefficients (with `labik_kolafa` for spheres at the fourth order),
`pure` the fluid of one size, and `packing` the densest packings.
"""

from .exact import is_known, small_alpha_limit_holds
from .geometry import depletion_energy, fraction_at_share, mean_volume
from .packing import densest_packing
from .pure import EQUATIONS, FREEZING, TABLES, pure_fluid, pure_virials

__all__ = [
    "EQUATIONS",
    "FREEZING",
    "TABLES",
    "densest_packing",
    "depletion_energy",
    "fraction_at_share",
    "is_known",
    "mean_volume",
    "pure_fluid",
    "pure_virials",
    "small_alpha_limit_holds",
]
