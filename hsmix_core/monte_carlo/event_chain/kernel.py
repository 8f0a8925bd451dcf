"""Event chains with cell lists, for any d. plain.py is the same calculation over all pairs."""

import numpy as np
from numpy import uint32

from ...checks import Array
from ..jit import axes_of, inlined, kernel
from .box import Box
from .cells import BOX, NONE, Axes, Grids, Index, cell_of, cells_in_reach, link, move_between, room_to_pass

MAX_CHAIN_EVENTS = 1_000_000  # a longer chain is stuck in a jammed box, and is cut short


@inlined
def _firsts_ahead(
    first: Array, columns: Array, slack: Array, count: uint32, stride: int, per_side: int,
    place: Index, look_ahead: float, layers: int, queue: Array,
) -> uint32:  # fmt: skip
    """Queue the first particle of each cell that comes within reach on a move, and return how many there are.

    The move starts at the coordinate `place`, and is `look_ahead` long. `columns`, `slack`, `count` and `stride` are
    what `cells_in_reach` gives for the axis of motion. Of each column's `per_side` cells, `layers` are tried.
    """
    width = BOX / per_side
    layer = (place * per_side) >> 32  # the shift divides by BOX
    queued = uint32(0)
    # From the move's end, place + look_ahead, to the layer's lower edge, less a unit for rounding.
    gap = layer * width - place - look_ahead - 1
    for _ in range(layers):
        square = max(gap, 0.0) ** 2
        for column in range(count):
            j = first[uint32(columns[column] + layer * stride)]
            queue[queued] = j  # always written, and counted only if it is wanted
            is_wanted = (j != NONE) & (square < slack[column])
            queued = uint32(queued + is_wanted)
        layer = layer + 1 if layer + 1 < per_side else 0
        gap = gap + width
    return queued


@kernel
def _run_chains(
    axes: Axes, x: Array, radii: Array, kinds: Array, grids: Grids, horizons: Array,
    rng: np.random.Generator, longest: float, events: int, lifted: Array,
) -> tuple[int, float]:  # fmt: skip
    """Run whole chains, add their lifts to `lifted`, and return the moves made and the distance moved.

    Mispredicted branches would cost more than all the arithmetic, so the loops avoid them where they can.
    """
    grid_of, largest, per_side, starts = grids
    first, following = link(axes, x, grids)
    columns = np.empty(len(first) + 1, uint32)  # the rows of cells along the motion that are within reach
    slack = np.empty(len(first) + 1)
    queue = np.empty(len(x) + 1, np.int32)  # the particles that might be hit
    done, moved = 0, 0.0
    while done < events:
        i = uint32(rng.random() * len(x))
        axis = int(rng.random() * len(axes))
        left = np.floor(rng.random() * longest) + 1  # of the chain's length
        for _ in range(MAX_CHAIN_EVENTS):
            step, target, lift = left, NONE, 0.0  # the soonest collision so far: none, before the chain ends
            searched = 0.0
            home = grid_of[i]
            while searched < step:  # look one horizon further, until nothing beyond could be hit sooner
                place = np.int64(uint32(np.int64(x[i, axis]) + np.int64(searched)))  # uint32 wraps it into the box
                for grid in range(len(largest)):
                    columns[0] = starts[grid]
                    side = per_side[grid]
                    reach = radii[i] + largest[grid]
                    count, stride = cells_in_reach(axes, x, i, reach, axis, side, columns, slack)
                    look_ahead = min(horizons[home], step - searched)
                    whole_layers = int((reach + horizons[home] + 1) * side / BOX)
                    layers = min(side, 2 + whole_layers)  # and part of one at each end
                    queued = _firsts_ahead(first, columns, slack, count, stride, side, place, look_ahead, layers, queue)
                    tried = uint32(0)
                    # The queue grows while it is read: each particle that is tried adds the next one of its cell.
                    # That one is always written, and counted only if there is one.
                    while tried < queued:
                        j = uint32(queue[tried])
                        queue[queued] = following[j]
                        tried = uint32(tried + 1)
                        queued = uint32(queued + (following[j] != NONE))
                        room = room_to_pass(axes, x, i, j, radii[i] + radii[j], axis)
                        along_axis = np.sqrt(abs(room))  # unused if room < 0, where abs only avoids NaN
                        ahead = np.float64(uint32(np.int64(x[j, axis]) - np.int64(x[i, axis])))  # round the box
                        free = ahead - along_axis
                        is_sooner = (room > 0) & (j != i) & (free < step)
                        step = free if is_sooner else step
                        target = int(np.int64(j)) if is_sooner else target
                        lift = along_axis if is_sooner else lift
                searched += horizons[home]

            step = max(np.floor(step), 0.0)  # rounded down, so that spheres never overlap
            old = cell_of(axes, x, i, per_side[home], starts[home])
            x[i, axis] = uint32(np.int64(x[i, axis]) + np.int64(step))
            new = cell_of(axes, x, i, per_side[home], starts[home])
            if new != old:
                move_between(first, following, i, old, new)
            done += 1
            moved += step
            left -= step
            if target == NONE:
                break
            lifted[kinds[i], kinds[target]] += lift
            i = uint32(target)
    return done, moved


def run_chains(x: Array, box: Box, rng: np.random.Generator, longest: float, events: int) -> tuple[int, float, Array]:
    """Move the particles by whole chains, for at least `events` moves.

    Returns the moves made, the distance moved, and the lifts by [kind that hits, kind that is hit]. A lift is
    the centre distance along the direction of motion. Z is 1 + all lifts over the distance moved
    (Michel, Kapfer and Krauth 2014).
    """
    lifted = np.zeros((box.kind_count, box.kind_count))
    axes = axes_of(box.mix.d)
    done, moved = _run_chains(axes, x, box.radii, box.kinds, box.grids, box.horizons, rng, longest, events, lifted)
    return done, moved, lifted
