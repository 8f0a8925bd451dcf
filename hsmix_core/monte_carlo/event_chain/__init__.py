"""Event-chain Monte Carlo for the pressure. The method is in docs/pressure-simulation.md.

A `Simulation` moves the particles of a `Box`, and gathers its averages in `Blocks`. `film` and `pairs` give the
page its picture and its g(r).
"""

from .blocks import MIN_BLOCKS, Blocks
from .box import DENSEST, FEW_PARTICLES, Box
from .film import ROD_ROWS, cross_section, nudge
from .pairs import PAIR_BINS, PAIRS, pair_distances, pair_snapshot
from .simulation import Simulation

__all__ = [
    "DENSEST",
    "FEW_PARTICLES",
    "MIN_BLOCKS",
    "PAIRS",
    "PAIR_BINS",
    "ROD_ROWS",
    "Blocks",
    "Box",
    "Simulation",
    "cross_section",
    "nudge",
    "pair_distances",
    "pair_snapshot",
]
