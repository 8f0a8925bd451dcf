"""A dense start with no overlap: random spheres, pushed apart."""

from collections.abc import Callable

import numpy as np

from ...checks import Array
from ..jit import axes_of, kernel
from .cells import BOX, NONE, Axes, Grids, cells_in_reach, link, plan_grids, separation

MAX_SWEEPS = 3000
PATIENCE = 300  # sweeps without a new low in the overlaps, after which the spheres count as jammed
CONTACT = 1 - 1e-9  # rounding may leave spheres this much closer than contact
MARGIN = 1.003  # pairs are pushed a little past contact, which ends the pushing in finite time
PUSH = 0.5  # the share of the shift that would end its overlaps which is added to a sphere's velocity in a sweep
MOMENTUM = 0.87  # the share of its velocity that a sphere keeps while it still overlaps


@kernel
def _overlaps(axes: Axes, x: Array, radii: Array, grids: Grids, suspect: Array, shifts: Array) -> int:
    """Count the overlaps that involve a suspect particle, and add to `shifts` what would end each.

    The shifts are whole numbers, so that the start does not depend on the order in which cells are visited.
    They are not returned, since Numba turns a Ctrl+C into a SystemError while it packs an array into a tuple.
    """
    first, following = link(axes, x, grids)
    cells, slack = np.empty(len(first) + 1, np.uint32), np.empty(len(first) + 1)
    overlaps = 0
    for i in range(len(x)):
        grid_count = len(grids.largest) if suspect[i] else 0  # only a suspect's surroundings are searched
        for grid in range(grid_count):
            cells[0] = grids.starts[grid]
            reach = radii[i] + grids.largest[grid]
            cell_count, _ = cells_in_reach(axes, x, i, reach, NONE, grids.per_side[grid], cells, slack)
            for entry in range(cell_count):
                j = first[cells[entry]]
                while j != NONE:
                    square, contact = 0.0, radii[i] + radii[j]
                    for k in range(len(axes)):
                        square += separation(x[i, k], x[j, k]) ** 2
                    # A pair of two suspects is met twice, and counts once.
                    if square < (contact * CONTACT) ** 2 and (j > i or not suspect[j]):
                        overlaps += 1
                        for k in range(len(axes)):
                            # The two shifts add up to MARGIN × contact − distance. That overlap is
                            # `away` × contact along the line of centres. Each sphere takes the share that the
                            # other's radius has of `contact`, so the smaller one gives way more.
                            distance = np.sqrt(square) + 1  # one unit more, in case the centres coincide
                            away = (MARGIN / distance - 1 / contact) * separation(x[i, k], x[j, k])
                            shifts[i, k] += int(away * radii[j])
                            shifts[j, k] -= int(away * radii[i])
                    j = following[j]
    return overlaps


def has_overlap(x: Array, radii: Array, grids: Grids) -> bool:
    all_suspect = np.ones(len(x), bool)
    return _overlaps(axes_of(x.shape[1]), x, radii, grids, all_suspect, np.zeros(x.shape, np.int64)) > 0


def _rods(radii: Array, rng: np.random.Generator) -> Array:
    """On a line the free length is shared out at random, which is equilibrium at once."""
    order = rng.permutation(len(radii))
    lengths = 2 * np.ceil(radii[order])
    free_length = BOX - lengths.sum()
    free_before = np.sort(np.floor(rng.random(len(radii)) * free_length))  # [rod] → all the free length to its left
    x = np.empty((len(radii), 1), np.uint32)
    x[order, 0] = free_before + np.cumsum(lengths) - lengths / 2
    return x


def dense_start(radii: Array, d: int, rng: np.random.Generator, after_sweep: Callable[[], None]) -> Array | None:
    """Positions with no overlap, or None if the spheres jam first."""
    if d == 1:
        return _rods(radii, rng)
    x = rng.integers(0, 2**32, (len(radii), d), np.uint32)
    velocities = np.zeros(x.shape)
    moved = np.ones(len(radii), bool)  # only a sphere that has moved can have a new overlap
    grids = plan_grids(radii, d)
    fewest_overlaps, best_sweep = np.inf, 0
    for sweep in range(MAX_SWEEPS):
        shifts = np.zeros(x.shape, np.int64)
        overlaps = _overlaps(axes_of(d), x, radii, grids, moved, shifts)
        if overlaps == 0:
            return x
        if overlaps < fewest_overlaps:
            fewest_overlaps, best_sweep = overlaps, sweep
        if sweep - best_sweep > PATIENCE:
            break
        after_sweep()
        moved[:] = shifts.any(axis=1)
        velocities = (MOMENTUM * velocities + PUSH * shifts) * moved[:, None]
        x += velocities.astype(np.int64).astype(np.uint32)  # a negative step wraps round, as the box does
    return None
