"""Dropping, LANES at a time, most of the graphs whose star sum is zero.

If some sphere's neighbours all overlap one another, they cut it off from the rest, and S(G) = 0 unless the graph is
complete (Wheatley, PRL 110, 200601). At n = 8 that leaves a few graphs in a hundred.
"""

import numpy as np
from numpy import uint8, uint64

from ...checks import Array
from ..jit import inlined, kernel
from .draws import LANES

_BITS = 8  # one for each sphere, in a byte. A loop of known length is unrolled, so it is quicker than one to n


@inlined
def _fill_groups(groups: Array, lower: Array, graphs: Array, block: int, n: int) -> None:
    """Fill groups[sphere, lane] with one bit for the sphere itself, and one for each sphere that overlaps it.

    `lower` is scratch space for the same, but only of the spheres with lower labels: a run of the graph's own bits.
    """
    for lane in range(LANES):
        graph = graphs[block, lane]
        for i in range(_BITS):
            first_pair, lower_spheres = i * (i - 1) // 2, (1 << i) - 1
            lower[i, lane] = uint8(graph >> first_pair) & lower_spheres
    for i in range(n):
        own_bit = uint8(1 << i)
        for lane in range(LANES):
            group = uint8(lower[i, lane] | own_bit)
            for j in range(_BITS):
                is_overlapped_by_j = uint8(lower[j, lane] & own_bit)
                group = uint8(group | (1 << j if is_overlapped_by_j else 0))
            groups[i, lane] = group


@inlined
def _drop_if_cut_off(is_kept: Array, groups: Array, i: int, everyone: uint8) -> None:
    """Clear `is_kept` where sphere i's group is a clique, unless it is the whole cluster.

    The group is a clique if it lies within the group of each of its members.
    """
    for lane in range(LANES):
        group = common = groups[i, lane]
        for j in range(_BITS):
            members_group = groups[j, lane]
            is_member = uint8(group & (1 << j))
            common = uint8(common & (members_group if is_member else everyone))
        # `common` equals the group if that is a clique, and equals `everyone` if the clique is the whole cluster.
        is_kept[lane] &= (common != group) | (common == everyone)


@kernel
def screened(graphs: Array, n: int) -> Array:
    """Those of the graphs, given as [block, lane], that may have a weight. To save time it overwrites `graphs`."""
    groups, lower = np.zeros((_BITS, LANES), uint8), np.zeros((_BITS, LANES), uint8)
    is_kept, everyone = np.empty(LANES, uint8), uint8((1 << n) - 1)
    kept, count = graphs.reshape(-1), uint64(0)
    for block in range(len(graphs)):
        _fill_groups(groups, lower, graphs, block, n)
        is_kept[:] = 1
        for i in range(n):
            _drop_if_cut_off(is_kept, groups, i, everyone)
        for lane in range(LANES):
            kept[count] = graphs[block, lane]  # the next one overwrites it unless it is kept: a branch would cost more
            count += is_kept[lane]
    return kept[:count].copy()
