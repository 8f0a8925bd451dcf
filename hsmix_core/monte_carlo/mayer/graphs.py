"""Overlap graphs, each held as one bit for every pair of spheres, and their star sums S(G)."""

import numpy as np

from ...checks import Array
from ..jit import kernel

# The fields of a sphere's key, from the highest down to its label. Each is too wide to run into the next.
_SPECIES_SHIFT = 40
_DEGREE_SHIFT = 32
_SURROUNDINGS_SHIFT = 4
_BITS_PER_DEGREE = 3  # within the surroundings


def pair_bit(i: int, j: int) -> int:
    """The place of a pair's bit in a graph. The pairs run (1, 0), (2, 0), (2, 1), (3, 0), …"""
    high, low = max(i, j), min(i, j)
    return high * (high - 1) // 2 + low


@kernel
def _neighbours(graph: int, n: int, neighbours: Array) -> None:
    """Fill `neighbours` so that bit j of entry i says whether spheres i and j overlap."""
    neighbours[:] = 0
    for i in range(n):
        for j in range(i):
            bond = graph & 1
            neighbours[i] |= bond << j
            neighbours[j] |= bond << i
            graph >>= 1


@kernel
def _wheatley_recursion(neighbours: Array) -> int:
    """The sum of (−1)^bonds over biconnected spanning subgraphs (Wheatley, PRL 110, 200601).

    A set of spheres is a number with one bit for each. `s & (s - 1)` is the set s without its lowest member, and
    repeating `part = (part - 1) & s` visits every subset of s.
    """
    n = len(neighbours)
    subsets = 1 << n
    over_all = np.ones(subsets, np.int64)  # the sum over all subgraphs: 1 if the subset has no bond, else 0
    for i in range(n):
        for lower in range(1 << i):
            over_all[lower | (1 << i)] = over_all[lower] if (neighbours[i] & lower) == 0 else 0

    # Leave the connected subgraphs: take out those in which some part is detached from the lowest sphere.
    sums = over_all.copy()
    for subset in range(1, subsets):
        without_lowest = subset & (subset - 1)
        detached = without_lowest
        while detached:
            sums[subset] -= sums[subset ^ detached] * over_all[detached]
            detached = (detached - 1) & without_lowest

    # Take out the subgraphs whose lowest articulation point is `cut`. `before` sums the connected subgraphs with no
    # articulation point below `cut`, and `sums` comes to hold those with none at `cut` either:
    #     sums[S] = before[S] − Σ_D sums[S without D] × before[D with cut]
    # D is what hangs on `cut` alone: any non-empty part of S that has neither `cut` nor the lowest of the others.
    for cut in range(n):
        before = sums.copy()
        for subset in range(subsets):
            if (subset >> cut) & 1:
                without_cut = subset ^ (1 << cut)
                without_lowest = without_cut & (without_cut - 1)
                detached = without_lowest
                while detached:
                    sums[subset] -= sums[subset ^ detached] * before[detached | (1 << cut)]
                    detached = (detached - 1) & without_lowest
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
            degrees[i] += (neighbours[i] >> j) & 1
    for i in range(n):
        # Any sum over the neighbours would do. With three bits for each degree, this one tells most of them apart.
        surroundings = 0
        for j in range(n):
            is_neighbour = (neighbours[i] >> j) & 1
            surroundings += is_neighbour << (_BITS_PER_DEGREE * degrees[j] + (j >= n1))
        is_small = i >= n1
        keys[i] = (
            (is_small << _SPECIES_SHIFT) | (degrees[i] << _DEGREE_SHIFT) | (surroundings << _SURROUNDINGS_SHIFT) | i
        )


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
                labels[i] += keys[j] < keys[i]  # a sphere's new label is the rank of its key
        graph = 0
        for i in range(n):
            for j in range(i):
                high, low = max(labels[i], labels[j]), min(labels[i], labels[j])
                bond = (neighbours[i] >> j) & 1
                graph |= bond << (high * (high - 1) // 2 + low)  # at pair_bit(high, low)
        results[index] = graph
    return results
