"""Distributions of sizes, and what an equation of state sees of a mixture.

`distributions` has the named shapes, and turns any list of sizes into fewer. `composition` holds a mixture as its
moments, or many mixtures at once, and `derivatives` differentiates a free energy in those.
`measures` converts the radii, areas, volumes and units in which sizes are given.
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
from .measures import METRES, as_diameters, counts_from_surfaces, in_measure, number_density

__all__ = [
    "BERTHIER_WIDTH",
    "DISTRIBUTION_NAMES",
    "MAX_TRIPLET_COMPONENTS",
    "METRES",
    "Composition",
    "as_diameters",
    "as_particles",
    "condensed",
    "counts_from_surfaces",
    "finely_divided",
    "ideal_pressure",
    "in_measure",
    "mean_and_width",
    "named_distribution",
    "number_density",
    "thinned",
    "volume_quantiles",
]
