"""Pictures of a box. A measuring run moves far too fast to watch, so a copy of it moves in small steps."""

import numpy as np

from ...checks import Array
from .box import Box
from .cells import BOX
from .kernel import run_chains

ROD_ROWS = 20


def nudge(x: Array, box: Box, rng: np.random.Generator) -> None:
    """Move each particle by a fraction of the mean spacing, with the centre of mass held still."""
    before = x.copy()
    spacing = BOX / len(x) ** (1 / box.mix.d)
    run_chains(x, box, rng, longest=spacing * (1 - box.eta), events=len(x))
    displacements = x - before  # particles only move forwards, so unsigned wrapping gives the true distance
    x -= displacements.mean(axis=0).astype(np.uint32)


def cross_section(x: Array, box: Box) -> tuple[Array, Array]:
    """The particles that a plane cuts, and [x, y, radius] of each cut, in box lengths.

    For d = 2 the plane is the box. A line of rods is folded into ROD_ROWS rows.
    """
    if box.mix.d == 1:
        row, along = np.divmod(x[:, 0] / BOX * ROD_ROWS, 1)
        return np.arange(len(x)), np.column_stack([along, (row + 0.5) / ROD_ROWS, box.radii / BOX * ROD_ROWS])
    # The plane is where all further coordinates are 0. As signed numbers they are the distances to its nearest image.
    heights = x[:, 2:].astype(np.int32).astype(float)
    squared_radii = box.radii**2 - (heights**2).sum(axis=1)
    cut = np.flatnonzero(squared_radii > 0)
    return cut, np.column_stack([x[cut, :2], np.sqrt(squared_radii[cut])]) / BOX
