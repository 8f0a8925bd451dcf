"""Event chains with cell lists, for any d. plain.py is the same calculation over all pairs."""

import numpy as np

from ..checks import Array
from ..jit import axes_of, kernel
from .cells import BOX, NONE, Axes, Cells, build_cells, cell_of, cells_in_reach, layer_of, move_between, separation

MAX_CHAIN_EVENTS = 1_000_000  # a longer chain is stuck in a jammed box, and is cut short


@kernel
def _run_chains(
    axes: Axes, x: Array, radii: Array, cells: Cells, rng: np.random.Generator, longest: float, events: int
) -> tuple[int, float, float]:
    per_side, strides, first, following = cells
    d, width, largest = len(axes), BOX / per_side, radii.max()
    columns, slack = np.empty(3**d + 1, np.int64), np.empty(3**d + 1)
    done, moved, lifted = 0, 0.0, 0.0
    while done < events:
        i, axis = int(rng.random() * len(x)), int(rng.random() * d)
        left = np.floor(rng.random() * longest) + 1
        for _ in range(MAX_CHAIN_EVENTS):
            # Walk forward along each column of cells, until nothing in it could be hit sooner.
            step, target, lift = left, NONE, 0.0
            slack[0] = (radii[i] + largest) ** 2
            own_layer = layer_of(x[i, axis], per_side)
            for column in range(cells_in_reach(axes, x, i, per_side, strides, axis, columns, slack)):
                layer, soonest = own_layer, own_layer * width - x[i, axis] - np.sqrt(slack[column])
                while soonest < step:
                    j = first[columns[column] + layer * strides[axis]]
                    while j != NONE:
                        room = (radii[i] + radii[j]) ** 2
                        for k in range(d):
                            room -= separation(x[j, k], x[i, k]) ** 2 if k != axis else 0.0
                        if room > 0 and j != i:
                            ahead = np.float64(np.uint32(np.int64(x[j, axis]) - np.int64(x[i, axis])))
                            if ahead - np.sqrt(room) < step:
                                step, target, lift = ahead - np.sqrt(room), j, np.sqrt(room)
                        j = following[j]
                    layer, soonest = (layer + 1 if layer + 1 < per_side else 0), soonest + width

            step = max(np.floor(step), 0.0)  # rounded down, so that spheres never overlap
            old = cell_of(axes, x, i, per_side, strides)
            x[i, axis] = np.uint32(np.int64(x[i, axis]) + np.int64(step))
            new = cell_of(axes, x, i, per_side, strides)
            if new != old:
                move_between(first, following, i, old, new)
            done, moved, lifted, left = done + 1, moved + step, lifted + lift, left - step
            if target == NONE:
                break
            i = target
    return done, moved, lifted


def run_chains(
    x: Array, radii: Array, rng: np.random.Generator, longest: float, events: int
) -> tuple[int, float, float]:
    """Move the particles by whole chains, for at least `events` moves.

    Returns the moves made, the distance moved, and the centre distances along the direction of
    motion summed over collisions. Z is 1 + the last over the second (Michel, Kapfer and Krauth 2014).
    """
    return _run_chains(axes_of(x.shape[1]), x, radii, build_cells(x, radii), rng, longest, events)
