"""Skeletons: every way to build a cluster, sphere by sphere, up to relabelling within a species.

Spheres 0 … n1−1 are large and the rest small. A skeleton starts from sphere 0 and grows by

- BOND: a sphere anywhere that it overlaps its parent;
- GAP: a large sphere that just misses its large parent, followed by one or more
- LENS steps: a small sphere that overlaps both of that pair;
- BRIDGE: a small sphere near two large ones that miss each other. It starts a chain of small
  spheres from one to the other, which reaches gaps and corners that a lens does not.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...checks import Array
from ..jit import kernel
from ..table_cache import remembered
from .graphs import pair_bit

BOND, GAP, LENS, BRIDGE = range(4)


class Step(NamedTuple):
    kind: int
    sphere: int
    parent: int
    partner: int = 0  # LENS and BRIDGE: the other large sphere
    spheres: int = 0  # GAP: how many LENS steps follow. BRIDGE: the length of the chain


Skeleton = tuple[Step, ...]


@dataclass(frozen=True, eq=False)
class Catalogue:
    """All the skeletons for one (n1, n2), as arrays for the kernels.

    A graph fits a labelled skeleton if `graph & fixed == bonds`. The labellings of skeleton s are
    the entries starts[s] : starts[s + 1], and the first is the one that its steps build.
    """

    skeletons: tuple[Skeleton, ...]
    steps: Array
    fixed: Array
    bonds: Array
    starts: Array

    @property
    def nbytes(self) -> int:
        return 3 * self.steps.nbytes + self.fixed.nbytes + self.bonds.nbytes  # the tuples take about twice `steps`

    def patterns(self) -> tuple[Array, Array, Array]:
        """For each skeleton: its steps, and `fixed` and `bonds` for the labelling that they build."""
        return self.steps, self.fixed[self.starts[:-1]], self.bonds[self.starts[:-1]]

    def fits(self, graphs: Array) -> Array:
        """[graph, skeleton] → how many labellings of the skeleton the graph fits."""
        return _count_fits(graphs, self.fixed, self.bonds, self.starts)


def _pairs(skeleton: Skeleton) -> tuple[list[int], list[int]]:
    """The bits of the pairs that must overlap, and of those that must not."""
    bonds: set[int] = set()
    gaps: set[int] = set()
    for kind, sphere, parent, partner, spheres in skeleton:
        (gaps if kind == GAP else bonds).add(pair_bit(sphere, parent))
        if kind in (LENS, BRIDGE):
            bonds.add(pair_bit(sphere + max(spheres - 1, 0), partner))
            gaps.add(pair_bit(parent, partner))
    return list(bonds), list(gaps)


def _relabelled_bits(n1: int, n2: int) -> Array:
    """[pair, relabelling] → that pair's bit value afterwards. The identity comes first."""
    n = n1 + n2
    relabellings = itertools.product(itertools.permutations(range(n1)), itertools.permutations(range(n1, n)))
    labels = np.array([large + small for large, small in relabellings]).T
    values = np.array([[1 << pair_bit(i, j) for j in range(n)] for i in range(n)], np.int64)
    return np.array([values[labels[i], labels[j]] for i in range(n) for j in range(i)])


def _labellings(skeleton: Skeleton, relabelled: Array) -> Array:
    """One key for each relabelling: the bonds in the low half, the gaps in the high half."""
    bonds, gaps = _pairs(skeleton)
    return relabelled[bonds].sum(axis=0) | relabelled[gaps].sum(axis=0) << 32


def _growths(large: int, small: int, n1: int, n2: int) -> Iterator[tuple[int, int, Skeleton]]:
    """The steps that can follow once `large` and `small` spheres stand, with the new counts."""
    for parent in [*range(large), *range(n1, n1 + small)]:
        if large < n1:
            yield large + 1, small, (Step(BOND, large, parent),)
        if small < n2:
            yield large, small + 1, (Step(BOND, n1 + small, parent),)
        if large < n1 and parent < n1:
            for count in range(1, n2 - small + 1):
                lens = (Step(LENS, n1 + small + k, parent, partner=large) for k in range(count))
                yield large + 1, small + count, (Step(GAP, large, parent, spheres=count), *lens)


def _bridges(skeleton: Skeleton, large: int, small: int, n1: int, n2: int) -> Iterator[tuple[int, int, Skeleton]]:
    """The same for bridges. Trees reach the first group of small spheres, and gaps a lone sphere on a new pair."""
    bonds, gaps = _pairs(skeleton)
    for parent, partner in itertools.combinations(range(large if small else 0), 2):
        bit, first = pair_bit(parent, partner), n1 + small
        shortest = 1 if len(gaps) > 1 and bit not in gaps else 2
        for length in range(shortest, n2 - small + 1 if bit not in bonds else 0):
            chain = (Step(BOND, first + k, first + k - 1) for k in range(1, length))
            yield large, small + length, (Step(BRIDGE, first, parent, partner, length), *chain)


def count_of(kind: int, skeleton: Skeleton) -> int:
    return sum(step.kind == kind for step in skeleton)


@remembered
def catalogue(n1: int, n2: int) -> Catalogue:
    """Every skeleton of n1 ≥ 1 large and n2 small spheres."""
    relabelled = _relabelled_bits(n1, n2)
    grown: dict[tuple[int, int], dict[int, Skeleton]] = defaultdict(dict, {(1, 0): {0: ()}})
    for large, small in itertools.product(range(1, n1 + 1), range(n2 + 1)):
        for skeleton in grown[large, small].values():
            growths = [*_growths(large, small, n1, n2), *_bridges(skeleton, large, small, n1, n2)]
            for new_large, new_small, steps in growths:
                known, longer = grown[new_large, new_small], skeleton + steps
                shape = int(_labellings(longer, relabelled).min())
                if shape not in known or count_of(BRIDGE, longer) < count_of(BRIDGE, known[shape]):
                    known[shape] = longer  # a lens wastes fewer draws than a bridge

    skeletons = tuple(grown[n1, n2].values())
    keys = []
    for skeleton in skeletons:
        labellings = _labellings(skeleton, relabelled)
        keys.append(np.append(labellings[0], np.setdiff1d(labellings, labellings[:1])))
    starts = np.cumsum([0, *map(len, keys)])
    joined = np.concatenate(keys)
    bonds, gaps = joined.astype(np.uint32), (joined >> 32).astype(np.uint32)
    return Catalogue(skeletons, np.array(skeletons, np.int64), bonds | gaps, bonds, starts)


@kernel
def _count_fits(graphs: Array, fixed: Array, bonds: Array, starts: Array) -> Array:
    fits = np.zeros((len(graphs), len(starts) - 1), np.uint16)
    for skeleton in range(len(starts) - 1):  # outermost, so that its labellings stay in the processor's cache
        for row in range(len(graphs)):
            graph, count = graphs[row], np.uint32(0)
            for entry in range(np.uint64(starts[skeleton]), np.uint64(starts[skeleton + 1])):
                count = np.uint32(count + (np.uint32(graph & fixed[entry]) == bonds[entry]))
            fits[row, skeleton] = count
    return fits
