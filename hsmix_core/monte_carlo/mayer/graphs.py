"""Overlap graphs, each held as one bit for every pair of spheres, and their star sums S(G)."""

import numpy as np

from ...checks import Array
from ..jit import kernel


def pair_bit(i: int, j: int) -> int:
    high, low = max(i, j), min(i, j)
    return high * (high - 1) // 2 + low


@kernel
def _neighbours(graph: int, n: int, neighbours: Array) -> None:
    neighbours[:] = 0
    for i in range(n):
        for j in range(i):
            bond = graph & 1
            neighbours[i] |= bond << j
            neighbours[j] |= bond << i
            graph >>= 1


@kernel
def _wheatley_recursion(neighbours: Array) -> int:
    """The sum of (−1)^bonds over biconnected spanning subgraphs (Wheatley, PRL 110, 200601)."""
    n = len(neighbours)
    subsets = 1 << n
    every = np.ones(subsets, np.int64)  # over all subgraphs: 1 if the subset has no bond, else 0
    for i in range(n):
        for lower in range(1 << i):
            every[lower | 1 << i] = every[lower] if neighbours[i] & lower == 0 else 0

    sums = every.copy()  # over connected subgraphs
    for subset in range(1, subsets):
        rest = subset & (subset - 1)
        apart = rest
        while apart:
            sums[subset] -= sums[subset ^ apart] * every[apart]
            apart = (apart - 1) & rest

    for cut in range(n):  # take out the subgraphs whose lowest articulation point is `cut`
        before = sums.copy()
        for subset in range(subsets):
            if subset >> cut & 1:
                others = subset ^ 1 << cut
                rest = others & (others - 1)
                apart = rest
                while apart:
                    sums[subset] -= sums[subset ^ apart] * before[apart | 1 << cut]
                    apart = (apart - 1) & rest
    return sums[subsets - 1]


@kernel
def star_sums(graphs: Array, n: int) -> Array:
    """S(G) for each graph."""
    stars = np.zeros(len(graphs), np.int64)
    neighbours = np.zeros(n, np.int64)
    for index in range(len(graphs)):
        _neighbours(np.int64(graphs[index]), n, neighbours)  # type: ignore[arg-type]
        stars[index] = _wheatley_recursion(neighbours)
    return stars


@kernel
def _order_keys(neighbours: Array, n1: int, degrees: Array, keys: Array) -> None:
    """For each sphere, one number that sorts by species, then by degree, then by its neighbours, then by its label."""
    n = len(neighbours)
    for i in range(n):
        degrees[i] = 0
        for j in range(n):
            degrees[i] += neighbours[i] >> j & 1
    for i in range(n):
        around = 0  # any sum over the neighbours would do. This one tells most of their degrees and species apart
        for j in range(n):
            around += (neighbours[i] >> j & 1) << (3 * degrees[j] + (j >= n1))
        keys[i] = (i >= n1) << 40 | degrees[i] << 32 | around << 4 | i


@kernel
def relabelled(graphs: Array, n1: int, n: int) -> Array:
    """Each graph with the spheres of each species put in order. The first n1 spheres are the large ones.

    A weight does not depend on the labels. So this need not be canonical: it only makes most copies of a graph equal.
    """
    results = np.zeros(len(graphs), np.uint32)
    neighbours, degrees = np.zeros(n, np.int64), np.zeros(n, np.int64)
    keys, labels = np.zeros(n, np.int64), np.zeros(n, np.int64)
    for index in range(len(graphs)):
        _neighbours(np.int64(graphs[index]), n, neighbours)  # type: ignore[arg-type]
        _order_keys(neighbours, n1, degrees, keys)
        for i in range(n):
            labels[i] = 0
            for j in range(n):
                labels[i] += keys[j] < keys[i]
        graph = 0
        for i in range(n):
            for j in range(i):
                high, low = max(labels[i], labels[j]), min(labels[i], labels[j])
                graph |= (neighbours[i] >> j & 1) << (high * (high - 1) // 2 + low)
        results[index] = graph
    return results
