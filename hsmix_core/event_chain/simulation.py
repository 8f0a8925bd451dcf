"""A simulation, as a series of seeded strides, and the block averages of its pressure."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..budget import Budget, Progress
from ..checks import Array
from ..results import PressureEstimate
from .box import Box
from .kernel import run_chains
from .start import dense_start

WARM_UP = 200  # events per particle that are thrown away
MIN_BLOCKS = 32  # at twice as many, neighbouring blocks merge
MIN_BLOCK_EVENTS = 30  # per particle: shorter blocks are correlated
START_SECONDS = 20  # what building the start may take beyond a run's `seconds`
DRIFT = 3.5  # standard errors between the two halves of the run


@dataclass
class Blocks:
    """[distance moved, distance lifted] for each block. The blocks double in length as the run grows."""

    strides: int = 0
    sums: list[list[float]] = field(default_factory=list)

    @property
    def strides_per_block(self) -> int:
        return 1 << (self.strides // (2 * MIN_BLOCKS)).bit_length()

    @property
    def is_consistent(self) -> bool:
        return len(self.sums) == math.ceil(self.strides / self.strides_per_block)

    def add(self, moved: float, lifted: float) -> None:
        if self.strides % self.strides_per_block == 0:
            self.sums.append([0.0, 0.0])
        self.sums[-1] = [self.sums[-1][0] + moved, self.sums[-1][1] + lifted]
        self.strides += 1
        if self.strides == MIN_BLOCKS * self.strides_per_block and self.strides > MIN_BLOCKS:
            self.sums = np.reshape(self.sums, (MIN_BLOCKS, 2, 2)).sum(axis=1).tolist()


def _pressure(sums: list[list[float]]) -> tuple[float, float]:
    """Z and its standard error. With one block there is no scatter, and the error is all of Z − 1."""
    moved, lifted = np.transpose(sums)
    excess, blocks = float(lifted.sum() / moved.sum()), len(sums)
    if blocks < 2:
        return 1 + excess, excess
    return 1 + excess, math.sqrt(((lifted - excess * moved) ** 2).sum() * blocks / (blocks - 1)) / float(moved.sum())


@dataclass(eq=False)
class Simulation:
    """The whole state of a run. Each stride has its own random stream, so a run can be resumed anywhere."""

    box: Box
    seed: int
    x: Array
    warm_strides: int = 0
    blocks: Blocks = field(default_factory=Blocks)

    @classmethod
    def start(cls, box: Box, seed: int, after_sweep: Callable[[], None] = lambda: None) -> "Simulation":
        x = dense_start(box.radii, box.mix.d, np.random.default_rng([seed, 0]), after_sweep)
        if x is None:
            raise ValueError(f"eta = {box.eta:g} is too dense to build for this mixture: the spheres jam")
        return cls(box, seed, x)

    @property
    def stride_events(self) -> int:
        return max(4096, len(self.x))

    @property
    def events(self) -> int:
        """Events since the warm-up, not counting the few that finish each stride's last chain."""
        return self.blocks.strides * self.stride_events

    @property
    def warmth(self) -> float:
        """The share of the warm-up that is done."""
        return min(1.0, self.warm_strides * self.stride_events / (WARM_UP * len(self.x)))

    def stride(self, measure: bool) -> None:
        rng = np.random.default_rng([self.seed, 1 + self.warm_strides + self.blocks.strides])
        _, moved, lifted = run_chains(self.x, self.box.radii, rng, self.box.longest_chain, self.stride_events)
        if measure:
            self.blocks.add(moved, lifted)
        else:
            self.warm_strides += 1

    @property
    def is_long_enough(self) -> bool:
        block_events = self.blocks.strides_per_block * self.stride_events
        return len(self.blocks.sums) >= MIN_BLOCKS and block_events >= MIN_BLOCK_EVENTS * len(self.x)

    def _warnings(self) -> tuple[str, ...]:
        if self.warmth < 1:
            return ("Not converged: the time ran out before the box was equilibrated.",)
        if not self.is_long_enough:
            return ("Not converged: the run is too short to judge its error.",)
        if not all(lifted for _, lifted in self.blocks.sums):
            return ("Not converged: too few collisions were seen to judge the error.",)
        half = len(self.blocks.sums) // 2
        (early, early_error), (late, late_error) = map(_pressure, (self.blocks.sums[:half], self.blocks.sums[half:]))
        if abs(late - early) > DRIFT * math.hypot(early_error, late_error):
            return (f"The run drifts: Z was {early:.4f} in its first half and {late:.4f} in its second.",)
        return ()

    def estimate(self) -> PressureEstimate:
        value, error = _pressure(self.blocks.sums)
        warnings = self.box.warnings() + self._warnings()
        return PressureEstimate(value, error, self.events, self.seed, len(self.x), self.box.fractions, warnings)


def run(box: Box, seed: int, budget: Budget, progress: Progress | None = None) -> PressureEstimate:
    if box.eta == 0:  # the ideal gas
        return PressureEstimate(1.0, 0.0, 0, seed, len(box.radii), box.fractions, ())
    report = progress or (lambda share: None)

    def after_sweep() -> None:
        report(0.0)
        if budget.seconds and budget.time_spent() > 1 + START_SECONDS / budget.seconds:
            raise ValueError(
                f"the start could not be built in {budget.seconds + START_SECONDS:g} s: "
                "use fewer particles, or give more seconds"
            )

    simulation = Simulation.start(box, seed, after_sweep)
    simulation.stride(measure=False)
    budget.restart_clock()  # the kernels are compiled by now
    while simulation.warmth < 1 and budget.time_spent() < 0.5:
        simulation.stride(measure=False)
        report(0.0)
    spent = 0.0
    while spent < 1:
        simulation.stride(measure=True)
        spent = budget.spent(simulation.events, *_pressure(simulation.blocks.sums), simulation.is_long_enough)
        report(spent)
    return simulation.estimate()
