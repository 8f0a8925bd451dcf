"""Distributions of sizes, and what an equation of state sees of a mixture.

`distributions` has the named shapes, and turns any list of sizes into fewer. `composition` holds a mixture as its
moments, or many mixtures at once, and `derivatives` differentiates a free energy in those.
"""

from .composition import MAX_TRIPLET_COMPONENTS, Composition
from .distributions import (
    BERTHIER_WIDTH,
    DISTRIBUTION_NAMES,
    as_particles,
    condensed,
    finely_divided,
    ideal_pressure,
    mean_and_width,
    named_distribution,
    thinned,
    volume_quantiles,
)

__all__ = [
    "BERTHIER_WIDTH",
    "DISTRIBUTION_NAMES",
    "MAX_TRIPLET_COMPONENTS",
    "Composition",
    "as_particles",
    "condensed",
    "finely_divided",
    "ideal_pressure",
    "mean_and_width",
    "named_distribution",
    "thinned",
    "volume_quantiles",
]
