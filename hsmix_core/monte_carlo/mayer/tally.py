"""What the batches add up to, and whether their error can be trusted."""

import math
from dataclasses import dataclass

MIN_BATCHES = 32
MIN_CARRIERS = 30  # the effective number of samples on which the variance must rest
MIN_COVERAGE = 3  # with less, a run at n = 8 can miss all of its heavy samples and look settled


@dataclass(frozen=True)
class Tally:
    """Statistics of independent batches, each weighted by its size."""

    batches: int = 0
    samples: int = 0
    mean: float = 0.0
    scatter: float = 0.0  # Σ samples × (batch mean − mean)²
    squares: float = 0.0  # Σ weight², over samples
    fourths: float = 0.0  # Σ weight⁴
    coverage: float = 0.0  # the expected number of blocks from the rarest skeleton

    def __add__(self, other: "Tally") -> "Tally":
        samples = self.samples + other.samples
        difference = other.mean - self.mean
        scatter_between = difference**2 * self.samples * other.samples / samples
        return Tally(
            batches=self.batches + other.batches,
            samples=samples,
            mean=self.mean + difference * (other.samples / samples),
            scatter=self.scatter + other.scatter + scatter_between,
            squares=self.squares + other.squares,
            fourths=self.fourths + other.fourths,
            coverage=self.coverage + other.coverage,
        )

    @property
    def error(self) -> float:
        """The standard error. A single batch has no scatter, so its samples' spread stands in."""
        if self.batches < 2:
            return math.sqrt(self.squares) / max(self.samples, 1)
        return math.sqrt(self.scatter / (max(self.samples, 1) * (self.batches - 1)))

    @property
    def carriers(self) -> float:
        """How many samples the variance rests on, in effect."""
        return self.squares**2 / self.fourths if self.fourths else 0.0

    def warnings(self) -> tuple[str, ...]:
        if self.batches < MIN_BATCHES:
            return (f"Not converged: {self.batches} batches are too few to judge; {MIN_BATCHES} are needed.",)
        if self.carriers < MIN_CARRIERS:
            return (
                f"Not converged: about {self.carriers:.0f} heavy samples carry the estimate, "
                "so the error may be too small. Sample for longer.",
            )
        if self.coverage < MIN_COVERAGE:
            needed = MIN_COVERAGE * self.samples / max(self.coverage, 1e-12)
            return (f"Not converged: too few samples to try every kind of cluster; about {needed:,.0f} are needed.",)
        return ()
