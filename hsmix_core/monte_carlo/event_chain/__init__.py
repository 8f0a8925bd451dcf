"""Event-chain Monte Carlo for the pressure. The method is in docs/pressure-simulation.md.

A `Simulation` moves the particles of a `Box`, and gathers its averages in `Blocks`. `film` and `pairs` give the
page its picture and its g(r).

In a *chain*, a particle moves along an axis until it hits another, which moves on in its place. Each move is an
*event*. A collision's *lift* is the distance between the two centres along that axis, and the lifts add up to Z − 1.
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
