"""Cell lists in a periodic box.

A coordinate is a 32-bit whole number and the box is 2³² long, so that overflow does the wrapping
and a configuration is stored exactly. All lengths in the kernels are in these units.
"""

from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..jit import inlined, kernel

BOX = 2.0**32
NONE = -1

Axes = tuple[int, ...]


class Cells(NamedTuple):
    """Cubic cells no narrower than the largest sphere, each a linked list of its particles."""

    per_side: int
    strides: Array  # [axis] → the step in the cell's number
    first: Array  # [cell] → a particle, or NONE
    following: Array  # [particle] → the next in its cell, or NONE


@inlined
def separation(to: int, start: int) -> float:
    """The nearest image of one coordinate as seen from another."""
    return np.float64(np.int32(np.int64(to) - np.int64(start)))


@inlined
def layer_of(coordinate: int, per_side: int) -> int:
    return np.int64(coordinate) * per_side >> 32  # type: ignore[return-value]


@inlined
def cell_of(axes: Axes, x: Array, i: int, per_side: int, strides: Array) -> int:
    cell = 0
    for k in range(len(axes)):
        cell += layer_of(x[i, k], per_side) * strides[k]
    return cell


@inlined
def move_between(first: Array, following: Array, i: int, old: int, new: int) -> None:
    if first[old] == i:
        first[old] = following[i]
    else:
        j = first[old]
        while following[j] != i:
            j = following[j]
        following[j] = following[i]
    following[i], first[new] = first[new], i


@inlined
def cells_in_reach(
    axes: Axes, x: Array, i: int, per_side: int, strides: Array, skip: int, found: Array, slack: Array
) -> int:
    """List the cells around particle i, leaving the axis `skip` out of their numbers, and count them.

    slack[0] comes in as the squared reach. Each cell gets what is left of it at its nearest edge.
    """
    count, width = 1, BOX / per_side
    found[0] = 0
    for k in range(len(axes)):
        if k != skip:
            layer = layer_of(x[i, k], per_side)
            behind = x[i, k] - layer * width
            here = layer * strides[k]
            lower = (layer - 1 if layer > 0 else per_side - 1) * strides[k]
            upper = (layer + 1 if layer + 1 < per_side else 0) * strides[k]
            for entry in range(count):  # written always and kept if in reach: there is no branch to mispredict
                cell, left = found[entry], slack[entry]
                found[entry] = cell + here
                found[count], slack[count] = cell + lower, left - behind**2
                count += left > behind**2
                found[count], slack[count] = cell + upper, left - (width - behind) ** 2
                count += left > (width - behind) ** 2
    return count


@kernel
def _link(homes: Array, first: Array, following: Array) -> None:
    for i in range(len(homes)):
        following[i], first[homes[i]] = first[homes[i]], i


def build_cells(x: Array, radii: Array) -> Cells:
    particles, d = x.shape
    # The second bound keeps the memory linear in a dilute box.
    per_side = max(1, int(min(BOX / (2 * radii.max()), (2 * particles) ** (1 / d))))
    strides = per_side ** np.arange(d, dtype=np.int64)
    cells = Cells(per_side, strides, np.full(per_side**d, NONE, np.int32), np.empty(particles, np.int32))
    _link((x.astype(np.int64) * per_side >> 32) @ strides, cells.first, cells.following)
    return cells
