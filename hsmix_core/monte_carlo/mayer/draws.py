"""The random numbers of one batch."""

from typing import NamedTuple

import numpy as np

from ...checks import Array
from ..jit import kernel

POOL = 1024  # random vectors for each step of a skeleton
LANES = 256  # clusters that are built side by side, in vector instructions


class Draws(NamedTuple):
    """A batch is a series of blocks. A block is LANES clusters that share one skeleton.

    Random vectors cost far more than overlap tests, so each step has a pool of them. A block takes
    a run of each pool from a random offset, mirrored in random axes. Every cluster is a fair draw,
    but those of a batch are correlated: errors come from the scatter between batches.
    """

    pools: Array  # [step, axis, entry]: vectors in the unit ball; the first LANES repeat at the end
    skeletons: Array  # [block]
    offsets: Array  # [block, step]
    mirrors: Array  # [block, step]: one bit for each axis


@kernel
def _pools(rng: np.random.Generator, steps: int, d: int) -> Array:
    """Uniform vectors, one from each of POOL shells of equal volume, in random order."""
    pools = np.empty((steps, d, POOL + LANES), np.float32)
    shells, direction = np.arange(POOL), np.empty(d)
    for step in range(steps):
        for entry in range(POOL):
            other = entry + int(rng.random() * (POOL - entry))  # Fisher and Yates's shuffle
            shells[entry], shells[other] = shells[other], shells[entry]
            square = 0.0
            for axis in range(d):
                direction[axis] = rng.standard_normal()
                square += direction[axis] ** 2
            volume_within = (shells[entry] + 1 - rng.random()) / POOL
            radius = volume_within ** (1 / d)
            stretch = radius / np.sqrt(square)
            for axis in range(d):
                pools[step, axis, entry] = direction[axis] * stretch
        for axis in range(d):
            for entry in range(LANES):
                pools[step, axis, POOL + entry] = pools[step, axis, entry]
    return pools


@kernel
def _draw(rng: np.random.Generator, shares: Array, blocks: int, steps: int, d: int) -> tuple[Array, ...]:
    skeletons = np.empty(blocks, np.int64)
    offsets, mirrors = np.empty((blocks, steps), np.uint64), np.empty((blocks, steps), np.int64)
    # Systematic sampling: each skeleton gets its share of the blocks, to within one.
    phase = rng.random()
    skeleton, cumulative_share = 0, shares[0]
    for block in range(blocks):
        while (block + phase) / blocks >= cumulative_share and skeleton < len(shares) - 1:
            skeleton += 1
            cumulative_share += shares[skeleton]
        skeletons[block] = skeleton
        for step in range(steps):
            bits = int(rng.random() * (POOL << d))  # one number picks among POOL offsets and 2^d mirror images
            offsets[block, step], mirrors[block, step] = bits % POOL, bits // POOL
    return _pools(rng, steps, d), skeletons, offsets, mirrors


def draw(rng: np.random.Generator, shares: Array, blocks: int, n: int, d: int) -> Draws:
    return Draws(*_draw(rng, shares, blocks, n - 1, d))
