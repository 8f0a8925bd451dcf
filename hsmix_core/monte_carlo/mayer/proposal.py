"""The mixture of skeletons from which clusters are drawn, and the weight that it gives each graph."""

import threading
from functools import partial

import numpy as np
from cachetools import LRUCache, cached

from ...checks import Array
from ..table_cache import remembered
from .cluster import Cluster, build_cluster
from .draws import LANES
from .graphs import star_sums
from .pilot import tuned_shares
from .survey import counted, drawn_graphs
from .weight_store import WeightStore

_GRAPHS_AT_ONCE = 128  # which bounds the memory of their fits


def weights_of(cluster: Cluster, shares: Array, graphs: Array) -> Array:
    """S(G) / density(G), whose mean over the draws is ∫ S / v_d^(n−1)."""
    weights = star_sums(graphs, cluster.n).astype(float)
    starred = np.flatnonzero(weights)
    density_per_fit = shares / cluster.labelled_volumes
    for start in range(0, len(starred), _GRAPHS_AT_ONCE):
        part = starred[start : start + _GRAPHS_AT_ONCE]
        # Not `@`, whose rounding can depend on a graph's place in the part, and so on which worker met it first.
        weights[part] /= (cluster.catalogue.fits(graphs[part]) * density_per_fit).sum(axis=1)
    return weights


class Proposal:
    """Draws clusters from a tuned mixture of skeletons, and weighs them by the summed density."""

    def __init__(self, cluster: Cluster, shares: Array) -> None:
        self.cluster, self.shares = cluster, shares
        self.store = WeightStore(partial(weights_of, cluster, shares))

    @property
    def nbytes(self) -> int:
        return self.store.nbytes + self.cluster.gap_distances.nbytes + self.cluster.catalogue.nbytes

    def weigh_batch(self, rng: np.random.Generator, blocks: int) -> tuple[Array, Array]:
        """The weights that occur among blocks × LANES new clusters, and the share of the batch with each."""
        graphs, hits = counted(self.cluster, drawn_graphs(self.cluster, self.shares, rng, blocks))
        return self.store.weights(graphs), hits / (blocks * LANES)


# Shares take little memory and a whole pilot run to make, so they are kept after the table cache drops their proposal.
_SHARES_BYTES = 2**20
_KEY_BYTES = 200
_known_shares: LRUCache[object, Array] = LRUCache(_SHARES_BYTES, getsizeof=lambda shares: _KEY_BYTES + shares.nbytes)


@cached(_known_shares, key=lambda cluster, integral: integral, lock=threading.Lock())
def _shares(cluster: Cluster, integral: tuple[int, int, int, float]) -> Array:
    return tuned_shares(cluster)


@remembered
def proposal(d: int, n1: int, n2: int, alpha: float) -> Proposal:
    cluster = build_cluster(d, n1, n2, alpha)
    return Proposal(cluster, _shares(cluster, (d, n1, n2, alpha)))
