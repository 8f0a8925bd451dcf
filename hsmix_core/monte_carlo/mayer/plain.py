"""The plain versions of kernel.py and screen.py, which are their tests: one cluster at a time, in float64."""

import itertools

import numpy as np

from ...checks import Array
from ..jit import kernel
from .cluster import GAP_TABLE, Cluster
from .draws import LANES, Draws
from .graphs import pair_bit
from .skeletons import BOND, BRIDGE, GAP


@kernel
def _distance(x: Array, i: int, j: int) -> float:
    square = 0.0
    for k in range(x.shape[1]):
        square += (x[i, k] - x[j, k]) ** 2
    return np.sqrt(square)


@kernel
def _place(x: Array, u: Array, step: Array, contact: Array, gap_distances: Array) -> None:
    """Place one sphere by the ball vector u."""
    kind, sphere, parent, partner, spheres = step
    reach, d = contact[sphere, parent], len(u)
    if kind == BOND:
        for k in range(d):
            x[sphere, k] = x[parent, k] + reach * u[k]
    elif kind == GAP:
        length = np.sqrt(np.sum(u**2))
        cell, part = divmod(length * GAP_TABLE, 1)
        low, high = gap_distances[spheres, int(cell)], gap_distances[spheres, int(cell) + 1]
        distance = (1 - part) * low + part * high
        for k in range(d):
            x[sphere, k] = x[parent, k] + distance * u[k] / length
    else:  # a lens or a bridge: u is squeezed into an ellipsoid between the parent and the partner
        distance = _distance(x, parent, partner)
        span = distance  # the distance for which the ellipsoid is made
        if kind == BRIDGE:
            reach = reach + (spheres - 1) * contact[sphere, sphere]
            span = 1.0
        depth = reach - span / 2  # the semi-axis along the pair
        width = np.sqrt(max(reach**2 - span**2 / 4, 0))  # the semi-axis across it
        along = 0.0
        for k in range(d):
            along += u[k] * (x[partner, k] - x[parent, k]) / distance
        for k in range(d):
            axis = (x[partner, k] - x[parent, k]) / distance
            middle = (x[partner, k] + x[parent, k]) / 2
            x[sphere, k] = middle + depth * along * axis + width * (u[k] - along * axis)


@kernel
def _overlap_graphs(
    draws: Draws, steps: Array, fixed: Array, bonds: Array, contact: Array, gap_distances: Array
) -> Array:
    n, d = len(contact), draws.pools.shape[1]
    x, u = np.zeros((n, d)), np.zeros(d)
    graphs = np.zeros(len(draws.skeletons) * LANES, np.uint32)
    for sample in range(len(graphs)):
        block, lane = divmod(sample, LANES)
        skeleton, graph = draws.skeletons[block], 0
        for step in range(n - 1):
            for k in range(d):
                sign = -1 if draws.mirrors[block, step] >> k & 1 else 1
                u[k] = sign * draws.pools[step, k, np.int64(draws.offsets[block, step]) + lane]
            _place(x, u, steps[skeleton, step], contact, gap_distances)
        for i in range(n):
            for j in range(i):
                overlaps = _distance(x, i, j) < contact[i, j]
                graph |= overlaps << (i * (i - 1) // 2 + j)  # at pair_bit(i, j)
        fits_skeleton = (graph & fixed[skeleton]) == bonds[skeleton]
        graphs[sample] = graph if fits_skeleton else 0
    return graphs.reshape(-1, LANES)


def overlap_graphs(cluster: Cluster, draws: Draws) -> Array:
    return _overlap_graphs(draws, *cluster.catalogue.patterns(), cluster.contact, cluster.gap_distances)


def may_have_a_weight(graph: int, n: int) -> bool:
    """False if some sphere's neighbours all overlap one another, and so cut it off from the rest."""

    def overlap(i: int, j: int) -> bool:
        return bool(graph >> pair_bit(i, j) & 1)

    for sphere in range(n):
        neighbours = [other for other in range(n) if other != sphere and overlap(sphere, other)]
        is_clique = all(overlap(*pair) for pair in itertools.combinations(neighbours, 2))
        if is_clique and len(neighbours) < n - 1:
            return False
    return True
