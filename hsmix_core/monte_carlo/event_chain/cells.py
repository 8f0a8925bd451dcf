"""Cell lists in a periodic box, with one grid for each class of sizes.

A coordinate is a 32-bit whole number and the box is 2³² long, so that overflow does the wrapping
and a configuration is stored exactly. All lengths in the kernels are in these units.
Indices are unsigned, which spares Numba's test for negative ones.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32

from ...checks import Array
from ..jit import inlined, kernel

BOX = 2.0**32
NONE = -1
CROWD = 2  # spheres in a cube as wide as a grid's largest, beyond which a finer grid for the smaller ones pays
CELLS_PER_SPHERE = 4  # at most, so the memory is linear

Axes = tuple[int, ...]
Index = int | np.integer[Any]


class Grids(NamedTuple):
    """Cubic cells, numbered through all grids."""

    of: Array  # [particle] → its grid
    largest: Array  # [grid] → a radius
    per_side: Array  # [grid]
    starts: Array  # [grid] → the number of its first cell; the last entry is the count of all


def plan_grids(radii: Array, d: int) -> Grids:
    """From the largest size down, a grid takes in smaller ones until it would be crowded."""
    negated_radii, size_of, counts = np.unique(-radii, return_inverse=True, return_counts=True)  # largest first
    largest: list[float] = []  # [grid] → its largest radius
    members: list[int] = []  # [grid] → how many spheres it has

    def last_grid_has_room_for(count: int) -> bool:
        cubes = (BOX // (2 * largest[-1])) ** d
        return members[-1] + count <= CROWD * cubes

    grid_of_size = []
    for radius, count in zip((-negated_radii).tolist(), counts.tolist(), strict=True):
        if not largest or not last_grid_has_room_for(count):
            largest.append(radius)
            members.append(0)
        members[-1] += count
        grid_of_size.append(len(largest) - 1)
    most_cells = CELLS_PER_SPHERE * np.array(members)
    per_side = (most_cells ** (1 / d)).astype(np.int64)
    starts = np.append(0, np.cumsum(per_side**d))
    grid_of_particle = np.array(grid_of_size, uint32)[size_of]
    return Grids(grid_of_particle, np.array(largest), per_side, starts)


@inlined
def separation(to: int, start: int) -> float:
    """The nearest image of one coordinate as seen from another."""
    return np.float64(np.int32(np.int64(to) - np.int64(start)))


@inlined
def room_to_pass(axes: Axes, x: Array, i: Index, j: Index, contact: float, axis: int) -> float:
    """The squared centre distance along the axis at which i would touch j. It is negative if i passes by."""
    room = contact**2
    for k in range(len(axes)):
        room -= separation(x[j, k], x[i, k]) ** 2 if k != axis else 0.0
    return room


@inlined
def cell_of(axes: Axes, x: Array, i: Index, per_side: int, start: int) -> uint32:
    """The number of particle i's cell, in the grid whose first cell is `start`."""
    cell, stride = np.int64(start), 1
    for k in range(len(axes)):
        layer = (np.int64(x[i, k]) * per_side) >> 32  # the shift divides by BOX
        cell += layer * stride
        stride *= per_side
    return uint32(cell)


@inlined
def move_between(first: Array, following: Array, i: Index, old: uint32, new: uint32) -> None:
    """Take particle i out of the list of the cell `old`, and put it first in that of the cell `new`."""
    if first[old] == i:
        first[old] = following[i]
    else:
        j = uint32(first[old])
        while following[j] != i:
            j = uint32(following[j])
        following[j] = following[i]
    following[i], first[new] = first[new], i


@inlined
def cells_in_reach(
    axes: Axes, x: Array, i: Index, reach: float, skip: int, per_side: int, cells: Array, slack: Array
) -> tuple[uint32, int]:
    """List each cell within `reach` of particle i once, leaving the axis `skip` out of their numbers.

    cells[0] comes in as the grid's first cell. `slack` is what each cell leaves of the squared reach, at its
    nearest edge. Returns how many there are, and the step in a cell's number along `skip`.

    The list grows axis by axis: each entry so far is copied to the layers on either side of the particle's own.
    """
    count = uint32(1)
    width = BOX / per_side
    stride, skipped_stride = 1, 0
    slack[0] = reach * reach
    for k in range(len(axes)):
        if k == skip:
            skipped_stride = stride
        else:
            own = int((np.int64(x[i, k]) * per_side) >> 32)  # the particle's layer; the shift divides by BOX
            depth = x[i, k] - own * width  # how far it is above that layer's lower edge
            # `lower` and `upper` are the outermost layers listed so far, and `layers` counts all that are.
            # `crossed` is the width of the whole layers passed on each side.
            earlier_count, lower, upper, crossed, layers = count, own, own, 0.0, 1
            while crossed < reach and layers < per_side:
                # The next layer on each side, round the box, and the squared distances to those two.
                lower, upper = (lower if lower else per_side) - 1, (upper + 1 if upper + 1 < per_side else 0)
                below, above = (crossed + depth) ** 2, (crossed + width - depth) ** 2
                if lower == upper:  # the two ways round the box have met
                    below, above = min(below, above), np.inf
                # A copy is always written, and counted only if it is in reach: there is no branch to mispredict.
                for entry in range(earlier_count):
                    cell, left = cells[entry], slack[entry]
                    cells[count], slack[count] = cell + lower * stride, left - below
                    count = uint32(count + (left > below))
                    cells[count], slack[count] = cell + upper * stride, left - above
                    count = uint32(count + (left > above))
                crossed, layers = crossed + width, layers + 2
            for entry in range(earlier_count):
                cells[entry] += own * stride
        stride *= per_side
    return count, skipped_stride


@kernel
def link(axes: Axes, x: Array, grids: Grids) -> tuple[Array, Array]:
    """Each cell as a linked list: its first particle, and for each particle the next, or NONE."""
    first, following = np.full(grids.starts[-1], NONE, np.int32), np.empty(len(x), np.int32)
    for i in range(len(x)):
        cell = cell_of(axes, x, i, grids.per_side[grids.of[i]], grids.starts[grids.of[i]])
        following[i], first[cell] = first[cell], i
    return first, following
