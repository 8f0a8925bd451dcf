"""Which graphs a batch of clusters has, and how often."""

import numpy as np

from ...checks import Array
from .cluster import Cluster
from .draws import draw
from .graphs import relabelled
from .kernel import overlap_graphs
from .screen import screened


def drawn_graphs(cluster: Cluster, shares: Array, rng: np.random.Generator, blocks: int) -> Array:
    """Of blocks × LANES new clusters, the graphs that may have a weight."""
    draws = draw(rng, shares, blocks, cluster.n, cluster.d)
    return screened(overlap_graphs(cluster, draws), cluster.n)


def counted(cluster: Cluster, graphs: Array) -> tuple[Array, Array]:
    """The distinct graphs, in order, and how often each occurs. Most relabellings of a graph count as one."""
    labelled, hits = np.unique(graphs, return_counts=True)
    distinct, places = np.unique(relabelled(labelled, cluster.n1, cluster.n), return_inverse=True)
    return distinct, np.bincount(places, weights=hits, minlength=len(distinct))
