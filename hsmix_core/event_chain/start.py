"""A dense start with no overlap: random spheres, pushed apart."""

from collections.abc import Callable

import numpy as np

from ..checks import Array
from ..jit import axes_of, kernel
from .cells import BOX, NONE, Axes, Cells, build_cells, cells_in_reach, separation

MAX_SWEEPS = 3000
PATIENCE = 300  # sweeps without a new low in the overlaps, after which the spheres count as jammed
CONTACT = 1 - 1e-9  # rounding may leave spheres this much closer than contact
MARGIN = 1.003  # pairs are pushed a little past contact, which ends the pushing in finite time
PUSH, MOMENTUM = 0.5, 0.87


@kernel
def _overlaps(axes: Axes, x: Array, radii: Array, cells: Cells, suspect: Array) -> tuple[int, Array]:
    """Count the overlaps that involve a suspect particle, and sum the shifts that would end each."""
    per_side, strides, first, following = cells
    d, largest, overlaps = len(axes), radii.max(), 0
    near, slack = np.empty(3**d + 1, np.int64), np.empty(3**d + 1)
    shifts = np.zeros(x.shape)
    for i in range(len(x)):
        if not suspect[i]:
            continue
        slack[0] = (radii[i] + largest) ** 2
        for entry in range(cells_in_reach(axes, x, i, per_side, strides, NONE, near, slack)):
            j = first[near[entry]]
            while j != NONE:
                square, contact = 0.0, radii[i] + radii[j]
                for k in range(d):
                    square += separation(x[i, k], x[j, k]) ** 2
                if square < (contact * CONTACT) ** 2 and (j > i or not suspect[j]):
                    overlaps += 1
                    for k in range(d):  # the smaller sphere gives way more
                        away = (MARGIN / (np.sqrt(square) + 1) - 1 / contact) * separation(x[i, k], x[j, k])
                        shifts[i, k] += away * radii[j]
                        shifts[j, k] -= away * radii[i]
                j = following[j]
    return overlaps, shifts


def has_overlap(x: Array, radii: Array) -> bool:
    return _overlaps(axes_of(x.shape[1]), x, radii, build_cells(x, radii), np.ones(len(x), bool))[0] > 0


def _rods(radii: Array, rng: np.random.Generator) -> Array:
    """On a line the free length is shared out at random, which is equilibrium at once."""
    order = rng.permutation(len(radii))
    lengths = 2 * np.ceil(radii[order])
    gaps = np.sort(np.floor(rng.random(len(radii)) * (BOX - lengths.sum())))
    x = np.empty((len(radii), 1), np.uint32)
    x[order, 0] = gaps + np.cumsum(lengths) - lengths / 2
    return x


def dense_start(radii: Array, d: int, rng: np.random.Generator, after_sweep: Callable[[], None]) -> Array | None:
    """Positions with no overlap, or None if the spheres jam first."""
    if d == 1:
        return _rods(radii, rng)
    x = rng.integers(0, 2**32, (len(radii), d), np.uint32)
    velocities, moved = np.zeros(x.shape), np.ones(len(radii), bool)
    fewest, since = np.inf, 0
    for sweep in range(MAX_SWEEPS):
        overlaps, shifts = _overlaps(axes_of(d), x, radii, build_cells(x, radii), moved)
        if overlaps == 0:
            return x
        if overlaps < fewest:
            fewest, since = overlaps, sweep
        if sweep - since > PATIENCE:
            break
        after_sweep()
        moved[:] = shifts.any(axis=1)
        velocities = (MOMENTUM * velocities + PUSH * shifts) * moved[:, None]
        x += velocities.astype(np.int64).astype(np.uint32)
    return None
