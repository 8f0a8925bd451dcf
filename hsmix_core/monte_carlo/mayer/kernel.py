"""From random numbers to overlap graphs, LANES clusters at a time.

Every inner loop runs over the lanes of a float32 array, which compiles to vector instructions.
Indices are unsigned because Numba's test for negative ones would prevent that.
plain.py is the same calculation, one cluster at a time.

`x` holds the centres as [sphere, axis, lane], and `u` a random vector in the unit ball as [axis, lane]. `work` is two
rows of scratch space.
"""

import numpy as np
from numpy import float32, uint32, uint64

from ...checks import Array
from ..jit import axes_of, inlined, kernel
from .cluster import GAP_TABLE, Cluster
from .draws import LANES, Draws
from .skeletons import BOND, GAP, LENS

Axes = tuple[int, ...]

_TINY = 1e-30  # added to a squared length, so that it can be divided by
_LENGTH, _STRETCH = 0, 1  # the rows of `work` in `_gap`
_OF_U, _OF_PAIR = 0, 1  # the rows of `work` in `_lens`


@inlined
def _take_vectors(axes: Axes, u: Array, pools: Array, step: int, offset: int, mirror: int) -> None:
    """Fill `u` with a run of the step's pool, reflected in each axis whose bit is set in `mirror`."""
    for k in range(len(axes)):
        is_mirrored = (mirror >> k) & 1
        sign = float32(1 - 2 * is_mirrored)
        for lane in range(LANES):
            u[k, lane] = sign * pools[step, k, offset + uint64(lane)]


@inlined
def _bond(
    axes: Axes, x: Array, sphere: int, parent: int, pools: Array, step: int, offset: int, mirror: int,
    contact: float,
) -> None:  # fmt: skip
    """Place the sphere uniformly where it overlaps its parent. The vectors come straight from the pool."""
    for k in range(len(axes)):
        is_mirrored = (mirror >> k) & 1
        stretch = contact * float32(1 - 2 * is_mirrored)
        for lane in range(LANES):
            x[sphere, k, lane] = x[parent, k, lane] + stretch * pools[step, k, offset + uint64(lane)]


@inlined
def _gap(axes: Axes, x: Array, u: Array, work: Array, sphere: int, parent: int, table: Array, row: int) -> None:
    """Place a large sphere that just misses its parent.

    The direction of `u` is the pair's axis, and its length picks their distance from the table.
    """
    for lane in range(LANES):
        square = float32(_TINY)
        for k in range(len(axes)):
            square += u[k, lane] * u[k, lane]
        work[_LENGTH, lane] = np.sqrt(square)  # |u|
    for lane in range(LANES):
        place = work[_LENGTH, lane] * float32(GAP_TABLE)
        cell = uint32(np.int32(place))
        low, high = table[row, cell], table[row, uint32(cell + 1)]
        distance = low + (place - float32(cell)) * (high - low)
        work[_STRETCH, lane] = distance / work[_LENGTH, lane]  # what stretches u to that distance
    for k in range(len(axes)):
        for lane in range(LANES):
            x[sphere, k, lane] = x[parent, k, lane] + work[_STRETCH, lane] * u[k, lane]


@inlined
def _lens(
    axes: Axes, x: Array, u: Array, work: Array, sphere: int, parent: int, partner: int, reach: float, fitted: bool
) -> None:
    """Place a small sphere in the ellipsoid around the lens that lies within `reach` of both parent and partner.

    If `fitted`, the ellipsoid is that of the pair's true distance. Otherwise it is as large as if they touched.
    """
    for lane in range(LANES):
        square, along = float32(_TINY), float32(0)
        for k in range(len(axes)):
            apart = x[partner, k, lane] - x[parent, k, lane]
            square += apart * apart
            along += apart * u[k, lane]
        half_distance_squared = float32(0.25) * (square if fitted else float32(1))
        width = np.sqrt(max(reach * reach - half_distance_squared, float32(0)))  # the semi-axis across the pair
        depth = reach - np.sqrt(half_distance_squared)  # the semi-axis along it
        # Seen from the parent, the sphere is at work[_OF_U] × u + work[_OF_PAIR] × (partner − parent).
        work[_OF_U, lane] = width
        work[_OF_PAIR, lane] = float32(0.5) + (depth - width) * along / square
    for k in range(len(axes)):
        for lane in range(LANES):
            u[k, lane] = work[_OF_U, lane] * u[k, lane] + work[_OF_PAIR, lane] * (
                x[partner, k, lane] - x[parent, k, lane]
            )
        for lane in range(LANES):
            x[sphere, k, lane] = x[parent, k, lane] + u[k, lane]


@inlined
def _mark_overlaps(axes: Axes, x: Array, graph: Array, i: int, j: int, bit: int, contact: float) -> None:
    """Set `bit` in the graph of each lane in which spheres i and j overlap."""
    for lane in range(LANES):
        square = float32(0)
        for k in range(len(axes)):
            apart = x[i, k, lane] - x[j, k, lane]
            square += apart * apart
        graph[lane] |= uint32(bit) if square < contact * contact else uint32(0)


@kernel
def _overlap_graphs(
    axes: Axes, draws: Draws, steps: Array, fixed: Array, bonds: Array, contact: Array, gap_distances: Array
) -> Array:
    pools, skeletons, offsets, mirrors = draws
    n = len(contact)
    x = np.zeros((n, len(axes), LANES), float32)
    u, work = np.empty((len(axes), LANES), float32), np.empty((2, LANES), float32)
    graph, graphs = np.empty(LANES, uint32), np.empty((len(skeletons), LANES), uint32)
    for block in range(len(skeletons)):
        skeleton = skeletons[block]
        overlapping = apart = 0  # the pairs that need no test
        for step in range(n - 1):
            # The last axis of `steps` holds the fields of a `Step`.
            kind, sphere = steps[skeleton, step, 0], steps[skeleton, step, 1]
            parent, partner = steps[skeleton, step, 2], steps[skeleton, step, 3]
            offset, mirror = offsets[block, step], mirrors[block, step]
            high, low = max(sphere, parent), min(sphere, parent)
            bit = 1 << (high * (high - 1) // 2 + low)  # at pair_bit(sphere, parent)
            if kind == BOND:
                _bond(axes, x, sphere, parent, pools, step, offset, mirror, contact[sphere, parent])
                overlapping |= bit
                continue
            _take_vectors(axes, u, pools, step, offset, mirror)
            if kind == GAP:
                lens_spheres = steps[skeleton, step, 4]
                _gap(axes, x, u, work, sphere, parent, gap_distances, lens_spheres)
                apart |= bit
            else:
                chain_length = steps[skeleton, step, 4]  # 0 for a lens
                links = float32(max(chain_length - 1, 0))
                reach = contact[sphere, parent] + links * contact[sphere, sphere]
                _lens(axes, x, u, work, sphere, parent, partner, reach, kind == LENS)

        for lane in range(LANES):
            graph[lane] = overlapping
        bit = 1
        for i in range(n):
            for j in range(i):
                if not bit & (overlapping | apart):
                    _mark_overlaps(axes, x, graph, i, j, bit, contact[i, j])
                bit <<= 1
        mask, needed = fixed[skeleton], bonds[skeleton]
        for lane in range(LANES):
            graphs[block, lane] = graph[lane] if uint32(graph[lane] & mask) == needed else uint32(0)
    return graphs


def overlap_graphs(cluster: Cluster, draws: Draws) -> Array:
    """[block, lane] → the overlap graph. A cluster that does not fit its skeleton gets the empty one, of weight 0."""
    patterns = cluster.catalogue.patterns()
    return _overlap_graphs(axes_of(cluster.d), draws, *patterns, cluster.contact, cluster.gap_distances)
