"""When a Monte Carlo run stops."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from .. import checks

DEFAULT_SECONDS = 5.0
MAX_COUNT = 10**15
_MOST_IF_UNTRUSTED = 0.9  # the most progress that an untrusted error may report, so that it ends no run

Progress = Callable[[float], object]


class Enough(Exception):
    """Raised by a progress function: the run ends with the estimate that it has, if it has one."""


@dataclass
class Budget:
    """Limits on time, on the count of samples or events, and on the error. The first one met ends the run."""

    seconds: float | None = None
    count: int | None = None
    rel_error: float | None = None
    scale: float = 0.0  # rel_error is relative to the larger of this and the value
    least: int = 1  # rel_error ends no run before this count
    started: float = field(default_factory=time.monotonic)

    @classmethod
    def checked(cls, seconds: object, count_name: str, count: object, rel_error: object) -> "Budget":
        if seconds is None and count is None and rel_error is None:
            seconds = DEFAULT_SECONDS
        return cls(
            None if seconds is None else checks.number("seconds", seconds, 0.001, 1e7),
            None if count is None else checks.integer(count_name, count, 1, MAX_COUNT),
            None if rel_error is None else checks.number("rel_error", rel_error, 1e-7, 1),
        )

    def restart_clock(self) -> None:
        self.started = time.monotonic()

    def time_spent(self) -> float:
        """The share of `seconds` that has passed."""
        return 0.0 if self.seconds is None else (time.monotonic() - self.started) / self.seconds

    def spent(self, count: int, value: float, error: float, trusted: bool) -> float:
        """The share of the run that is done: 1 means stop. An error that is not trusted ends no run."""
        shares = [self.time_spent()]
        if self.count is not None:
            shares.append(count / self.count)
        if self.rel_error is not None:
            wanted_error = self.rel_error * max(abs(value), self.scale)
            share = (wanted_error / error) ** 2 if error > 0 else 1.0  # the error falls as 1/√count
            share = min(share, count / self.least)
            shares.append(share if trusted else min(share, _MOST_IF_UNTRUSTED))
        return min(1.0, max(shares))
