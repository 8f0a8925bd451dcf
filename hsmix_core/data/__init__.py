"""The shipped tables. `tables` reads any of them, and `points` gives the Monte Carlo points as records.

docs/data.md says where each comes from.
"""

from .points import (
    LARGEST,
    OWN,
    PUBLISHED,
    PressureDatum,
    VirialDatum,
    common_alphas,
    grid_data,
    nearest_mixture,
    pressure_data,
    sampled_orders,
    virial_data,
)

__all__ = [
    "LARGEST",
    "OWN",
    "PUBLISHED",
    "PressureDatum",
    "VirialDatum",
    "common_alphas",
    "grid_data",
    "nearest_mixture",
    "pressure_data",
    "sampled_orders",
    "virial_data",
]
