"""What the two Monte Carlo engines return."""

from dataclasses import dataclass


@dataclass(frozen=True)
class VirialEstimate:
    """B* with its standard error. The same `seed` and `samples` give the same numbers again."""

    value: float
    error: float
    samples: int
    seed: int
    warnings: tuple[str, ...]

    @property
    def converged(self) -> bool:
        return not self.warnings


@dataclass(frozen=True)
class PressureEstimate:
    """Z with its standard error. `fractions` is the composition that whole particles allowed."""

    value: float
    error: float
    events: int
    seed: int
    particles: int
    fractions: tuple[float, ...]
    warnings: tuple[str, ...]
