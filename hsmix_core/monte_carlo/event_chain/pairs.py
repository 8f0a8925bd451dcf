"""The pair correlation g_ij(r) of a box of two species, from pair distances counted in snapshots."""

import numpy as np

from ...checks import Array
from ...known.geometry import sphere_volume
from ..jit import kernel
from .box import Box
from .cells import BOX, separation

PAIRS = ((0, 0), (0, 1), (1, 1))
PAIR_BINS = 48
CENTRES = 48  # of each species: few enough that a snapshot costs less than the moves between snapshots
_FARTHEST_CONTACT = BOX / 2.01  # just under half the box, where the bins must end, so that they have some width
_SPAN = 1.5  # of the bins beyond contact, in contact distances


def bin_edges(box: Box) -> Array:
    """[pair, edge], in coordinate units: from contact to 2.5 times as far, and finest where depletion shows."""
    first_diameter = box.mix.diameters[box.kinds[0]]  # particle 0 relates the two units of length
    diameters = np.array(box.mix.diameters) * 2 * box.radii[0] / first_diameter
    contacts = np.array([[(diameters[i] + diameters[j]) / 2] for i, j in PAIRS])
    contacts = np.minimum(contacts, _FARTHEST_CONTACT)
    spans = np.minimum(_SPAN * contacts, BOX / 2 - contacts)
    even = np.linspace(0, 1, PAIR_BINS + 1)
    return contacts + spans * (even + 2 * even**2) / 3  # the bins widen fivefold from first to last


@kernel
def _count(x: Array, centres: Array, start: int, end: int, squared_edges: Array, counts: Array) -> None:
    """Add to the histogram `counts` the distance from each centre to each other particle from `start` to `end`."""
    for i in centres:
        for j in range(start, end):
            square = 0.0
            for k in range(x.shape[1]):
                square += separation(x[j, k], x[i, k]) ** 2
            if j != i and square < squared_edges[-1]:
                bin_index = 0
                for edge in squared_edges[1:]:
                    bin_index += square >= edge
                counts[bin_index] += 1


def pair_snapshot(x: Array, box: Box, rng: np.random.Generator) -> Array:
    """[pair, bin] → g_ij in this configuration, normalised by N_i N_j as the contact values are."""
    d = box.mix.d
    edges = bin_edges(box)
    starts = [0, int(box.counts[0]), len(x)]  # of each species among the particles
    g = np.zeros((len(PAIRS), PAIR_BINS))
    for pair, (i, j) in enumerate(PAIRS):
        if box.counts[i] and box.counts[j]:
            centres = starts[i] + rng.permutation(box.counts[i])[:CENTRES]
            counts = np.zeros(PAIR_BINS)
            _count(x, centres, starts[j], starts[j + 1], edges[pair] ** 2, counts)
            shells = np.diff((2 * edges[pair] / BOX) ** d)  # their shares of the box, over v_d
            ideal_counts = len(centres) * box.counts[j] * sphere_volume(d) * shells
            g[pair] = counts / ideal_counts
    return g


def pair_distances(box: Box) -> Array:
    """[pair, bin] → the middle of each bin, in the units of the diameters."""
    edges = bin_edges(box) * box.mix.diameters[box.kinds[0]] / (2 * box.radii[0])
    return (edges[:, 1:] + edges[:, :-1]) / 2
