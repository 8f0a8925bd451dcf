"""The weights of the graphs that have occurred, since one costs as much as ten thousand samples at n = 8."""

import threading
from collections.abc import Callable

import numpy as np

from ...checks import Array

MOST_GRAPHS = 1 << 18  # the store's capacity: about twice what the longest runs at n = 8 meet
_NO_GRAPH = np.iinfo(np.uint32).max  # it ends the sorted list, so that every search finds a place


class WeightStore:
    """Graphs' weights, each computed once. Threads may share it.

    A full store takes in no more. It has the common graphs by then, since those occur first.
    """

    def __init__(self, weigh: Callable[[Array], Array], capacity: int = MOST_GRAPHS) -> None:
        self._weigh, self._capacity = weigh, capacity
        self._known = np.array([_NO_GRAPH], np.uint32), np.zeros(1)  # graphs and weights, always replaced together
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._known[0]) - 1

    @property
    def nbytes(self) -> int:
        """The bytes that the store takes when it is full."""
        return self._capacity * sum(array.itemsize for array in self._known)

    def weights(self, graphs: Array) -> Array:
        """The weight of each of the graphs, which must be sorted and distinct."""
        known_graphs, known_weights = self._known
        places = np.searchsorted(known_graphs, graphs)
        weights = known_weights[places]
        is_new = known_graphs[places] != graphs
        if is_new.any():
            weights[is_new] = self._weigh(graphs[is_new])
            self._keep(graphs[is_new], weights[is_new])
        return weights

    def _keep(self, graphs: Array, weights: Array) -> None:
        with self._lock:
            known_graphs, known_weights = self._known
            places = np.searchsorted(known_graphs, graphs)
            still_new = np.flatnonzero(known_graphs[places] != graphs)  # another thread may have been quicker
            kept = still_new[: self._capacity - len(self)]
            self._known = (
                np.insert(known_graphs, places[kept], graphs[kept]),
                np.insert(known_weights, places[kept], weights[kept]),
            )
