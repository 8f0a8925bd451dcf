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
from functools import cache, partial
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

_GAPS_SHIFT = 32  # a labelling's key has the bits of its bonds in the low half, and those of its gaps in the high half


class _Growth(NamedTuple):
    """Steps that extend a skeleton, and how many large and small spheres then stand."""

    large: int
    small: int
    steps: Skeleton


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
        if kind == GAP:
            gaps.add(pair_bit(sphere, parent))
        else:
            bonds.add(pair_bit(sphere, parent))
        if kind in (LENS, BRIDGE):
            last_of_chain = sphere + max(spheres - 1, 0)  # in a lens, the sphere itself
            bonds.add(pair_bit(last_of_chain, partner))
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
    """One key for each relabelling of the skeleton, which says what pairs are its bonds and its gaps."""
    bonds, gaps = _pairs(skeleton)
    return relabelled[bonds].sum(axis=0) | (relabelled[gaps].sum(axis=0) << _GAPS_SHIFT)


def _bonds_and_gaps(large: int, small: int, n1: int, n2: int) -> Iterator[_Growth]:
    """Every bond, and every gap with its lens, that can follow once `large` and `small` spheres stand."""
    next_large, next_small = large, n1 + small
    for parent in [*range(large), *range(n1, next_small)]:
        if large < n1:
            yield _Growth(large + 1, small, (Step(BOND, next_large, parent),))
        if small < n2:
            yield _Growth(large, small + 1, (Step(BOND, next_small, parent),))
        if large < n1 and parent < n1:
            for count in range(1, n2 - small + 1):
                gap = Step(GAP, next_large, parent, spheres=count)
                lens = [Step(LENS, next_small + k, parent, partner=next_large) for k in range(count)]
                yield _Growth(large + 1, small + count, (gap, *lens))


def _bridges(skeleton: Skeleton, large: int, small: int, n1: int, n2: int) -> Iterator[_Growth]:
    """Every bridge that can follow the skeleton, across two of its large spheres that are not bonded."""
    if small == 0:  # trees already reach the first group of small spheres
        return
    bonds, gaps = _pairs(skeleton)
    first = n1 + small
    for parent, partner in itertools.combinations(range(large), 2):
        pair = pair_bit(parent, partner)
        if pair in bonds:
            continue
        # A bridge of one sphere is left to the gaps and their lenses, except on a new pair after two gaps or more.
        # A gap always places a new large sphere, so gaps alone cannot close a ring of large spheres with a small
        # one between each two.
        shortest = 1 if len(gaps) > 1 and pair not in gaps else 2
        for length in range(shortest, n2 - small + 1):
            start = Step(BRIDGE, first, parent, partner, length)
            chain = [Step(BOND, first + k, first + k - 1) for k in range(1, length)]
            yield _Growth(large, small + length, (start, *chain))


def count_of(kind: int, skeleton: Skeleton) -> int:
    return sum(step.kind == kind for step in skeleton)


def _distinct_skeletons(n1: int, n2: int, relabelled: Array) -> tuple[Skeleton, ...]:
    """Grow the skeletons from one large sphere, keeping one of each shape.

    A skeleton's shape is the least of the keys of its labellings, so it does not depend on the labels.
    """
    grown: dict[tuple[int, int], dict[int, Skeleton]] = defaultdict(dict)  # by (large, small), and then by shape
    grown[1, 0] = {0: ()}
    labellings_of_steps = cache(partial(_labellings, relabelled=relabelled))  # the same few steps extend many skeletons
    for large, small in itertools.product(range(1, n1 + 1), range(n2 + 1)):
        for skeleton in grown[large, small].values():
            labellings = _labellings(skeleton, relabelled)
            for growth in [*_bonds_and_gaps(large, small, n1, n2), *_bridges(skeleton, large, small, n1, n2)]:
                longer = skeleton + growth.steps
                shape = int((labellings | labellings_of_steps(growth.steps)).min())
                known = grown[growth.large, growth.small]
                if shape not in known or count_of(BRIDGE, longer) < count_of(BRIDGE, known[shape]):
                    known[shape] = longer  # a lens wastes fewer draws than a bridge
    return tuple(grown[n1, n2].values())


@remembered
def catalogue(n1: int, n2: int) -> Catalogue:
    """Every skeleton of n1 ≥ 1 large and n2 small spheres."""
    relabelled = _relabelled_bits(n1, n2)
    skeletons = _distinct_skeletons(n1, n2, relabelled)
    keys = []
    for skeleton in skeletons:
        labellings = _labellings(skeleton, relabelled)
        as_built = labellings[:1]
        in_order = np.sort(labellings)
        is_new = np.diff(in_order, prepend=-1) > 0  # as np.unique would find, in a tenth of the time
        keys.append(np.append(as_built, in_order[is_new & (in_order != as_built)]))
    starts = np.cumsum([0, *map(len, keys)])
    all_keys = np.concatenate(keys)
    bonds = all_keys.astype(np.uint32)  # the cast keeps the low half
    gaps = (all_keys >> _GAPS_SHIFT).astype(np.uint32)
    return Catalogue(skeletons, steps=np.array(skeletons, np.int64), fixed=bonds | gaps, bonds=bonds, starts=starts)


@kernel
def _count_fits(graphs: Array, fixed: Array, bonds: Array, starts: Array) -> Array:
    fits = np.zeros((len(graphs), len(starts) - 1), np.uint16)
    for skeleton in range(len(starts) - 1):  # outermost, so that its labellings stay in the processor's cache
        for row in range(len(graphs)):
            graph, count = graphs[row], np.uint32(0)
            for entry in range(np.uint64(starts[skeleton]), np.uint64(starts[skeleton + 1])):
                does_fit = np.uint32(graph & fixed[entry]) == bonds[entry]
                count = np.uint32(count + does_fit)
            fits[row, skeleton] = count
    return fits
