"""Heavy work takes turns. Whoever finds no turn free is told to ask again.

Live runs also give way to requests from sliders. The work on files does not.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from . import memory

# The load is the share of the recent time that went on answering sliders.
_AVERAGING_SECONDS = 2.0  # the time constant of that running average
_MAX_COUNTED_SECONDS = 0.02  # of any one answer, so that a single slow one is not taken for a crowd
_BUSY_LOAD = 0.2  # beyond it, the sliders count as keeping the process busy
# The pause between two turns is this times load², so that it is slight under a light load and long under a heavy one.
_REST_SECONDS = 1.5
_PATIENCE_SECONDS = 0.1  # after which a request from a slider stops waiting for the one before it

_current = threading.local()  # while a thread has a turn, `_current.turns` is the `Turns` that gave it


def is_pressed() -> bool:
    """Whether this thread's work is pressed for time, and should end its turn so that a slider can be answered."""
    turns = getattr(_current, "turns", None)
    return turns is not None and turns.is_busy and turns.sliders_waiting > 0


class Turns:
    """The turns at one kind of heavy work, of which `places` may be under way at once."""

    def __init__(self, places: int) -> None:
        self._free_places = threading.BoundedSemaphore(places)
        self._last_turn_ended = 0.0
        self._slider_queue = threading.Lock()  # held while a request from a slider is answered
        self._counts_lock = threading.Lock()  # held while any of the next three is changed
        self._load = 0.0
        self._load_measured_at = 0.0
        self.sliders_waiting = 0

    def _load_now(self) -> float:
        age = time.monotonic() - self._load_measured_at
        return self._load * math.exp(-age / _AVERAGING_SECONDS)

    def _add_to_load(self, cpu_seconds: float) -> None:
        counted_seconds = min(cpu_seconds, _MAX_COUNTED_SECONDS)
        self._load = self._load_now() + counted_seconds / _AVERAGING_SECONDS
        self._load_measured_at = time.monotonic()

    @property
    def is_busy(self) -> bool:
        return self._load_now() > _BUSY_LOAD

    def _is_resting(self) -> bool:
        """Whether the last turn ended too recently for a busy process to start another."""
        if not self.is_busy:
            return False
        rest_seconds = _REST_SECONDS * self._load_now() ** 2
        return time.monotonic() < self._last_turn_ended + rest_seconds

    @contextmanager
    def giving_way(self) -> Iterator[None]:
        """Mark the answer to a slider, to which heavy work gives way.

        Such answers go one by one, since side by side they fight for the interpreter.
        """
        with self._counts_lock:
            self.sliders_waiting += 1
        holds_queue = self._slider_queue.acquire(timeout=_PATIENCE_SECONDS)
        cpu_start = time.thread_time()
        try:
            yield
        finally:
            if holds_queue:
                self._slider_queue.release()
            with self._counts_lock:
                self.sliders_waiting -= 1
                self._add_to_load(time.thread_time() - cpu_start)

    def take(self, work: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        """The reply of `work` if a turn is free, or else the reply that tells the page to ask again."""
        if self._is_resting() or not self._free_places.acquire(blocking=False):
            return {"waiting": True}
        _current.turns = self
        try:
            return work()
        finally:
            _current.turns = None
            self._last_turn_ended = time.monotonic()
            memory.give_back()
            self._free_places.release()
