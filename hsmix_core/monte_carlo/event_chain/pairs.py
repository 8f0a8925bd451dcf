"""The pair correlation g_ij(r) of a box of two species, from pair distances counted in snapshots."""

import numpy as np

from ...checks import Array
from ...known.geometry import sphere_volume
from ..jit import kernel
from .box import Box
from .cells import BOX, separation

PAIRS = ((0, 0), (0, 1), (1, 1))
PAIR_BINS = 48
CENTRES = 48  # of each species in a snapshot, which keeps one cheaper than the moves between two


def bin_edges(box: Box) -> Array:
    """[pair, edge], in coordinate units: from contact to 2.5 times as far, and finest where depletion shows."""
    sizes = np.array(box.mix.diameters) * 2 * box.radii[0] / box.mix.diameters[box.kinds[0]]
    contacts = np.minimum([(sizes[i] + sizes[j]) / 2 for i, j in PAIRS], BOX / 2.01)[:, None]
    steps = np.linspace(0, 1, PAIR_BINS + 1)
    return contacts + np.minimum(1.5 * contacts, BOX / 2 - contacts) * (steps + 2 * steps**2) / 3


@kernel
def _count(x: Array, centres: Array, start: int, end: int, squared_edges: Array, counts: Array) -> None:
    for i in centres:
        for j in range(start, end):
            square = 0.0
            for k in range(x.shape[1]):
                square += separation(x[j, k], x[i, k]) ** 2
            if j != i and square < squared_edges[-1]:
                passed = 0
                for edge in squared_edges[1:]:
                    passed += square >= edge
                counts[passed] += 1


def pair_snapshot(x: Array, box: Box, rng: np.random.Generator) -> Array:
    """[pair, bin] → g_ij in this configuration, normalised by N_i N_j as the contact values are."""
    edges, found, d = bin_edges(box), np.zeros((len(PAIRS), PAIR_BINS)), box.mix.d
    starts = [0, int(box.counts[0]), len(x)]
    for pair, (i, j) in enumerate(PAIRS):
        if box.counts[i] and box.counts[j]:
            centres = starts[i] + rng.permutation(box.counts[i])[:CENTRES]
            _count(x, centres, starts[j], starts[j + 1], edges[pair] ** 2, found[pair])
            found[pair] /= len(centres) * box.counts[j] * sphere_volume(d) * np.diff((2 * edges[pair] / BOX) ** d)
    return found


def pair_distances(box: Box) -> Array:
    """[pair, bin] → the middle of each bin, in the units of the diameters."""
    edges = bin_edges(box) * box.mix.diameters[box.kinds[0]] / (2 * box.radii[0])
    return (edges[:, 1:] + edges[:, :-1]) / 2
