"""A simulation, as a series of seeded strides, and what it measures.

A *stride* is the unit of work: whole chains with one random stream, for at least one event per particle.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from ...checks import Array, InputError
from ...results import PressureEstimate
from ..budget import Budget, Enough, Progress
from .blocks import MIN_BLOCKS, Blocks, averages
from .box import Box
from .kernel import run_chains
from .start import dense_start

WARM_UP = 200  # events per particle that are thrown away
MIN_BLOCK_EVENTS = 30  # per particle: shorter blocks are correlated
START_SECONDS = 20  # what building the start may take beyond a run's `seconds`
DRIFT = 3.5  # standard errors between the two halves of the run
_LEAST_STRIDE_EVENTS = 4096  # in a small box, so that a stride's fixed cost is spread over many events
_WARM_UP_TIME_SHARE = 0.5  # of a run's `seconds`, at most


def _pressure(sums: Array) -> tuple[float, float]:
    """Z and its standard error, from the sums of some blocks."""
    moved, lifted = sums[:, 0], sums[:, 1:]
    excess, error = averages(moved, lifted.sum(axis=1))
    return 1 + float(excess), float(error)


def _table(values: Array, box: Box) -> tuple[tuple[float, ...], ...]:
    """The values for each pair of components, as tuples, with NaN where the box lacks one of the two.

    It is empty if the box does not keep the components' lifts apart.
    """
    if box.kind_count < len(box.counts):
        return ()
    is_present = np.outer(box.counts, box.counts) > 0
    rows = np.where(is_present, values, math.nan).tolist()
    # Tuples that hold NaN are equal only if it is the very same object.
    return tuple(tuple(math.nan if math.isnan(value) else value for value in row) for row in rows)


@dataclass(eq=False)
class Simulation:
    """The whole state of a run. Each stride has its own random stream, so a run can be resumed anywhere."""

    box: Box
    seed: int
    x: Array
    warm_strides: int = 0
    blocks: Blocks = field(default_factory=Blocks)
    warm_up: int = WARM_UP

    @classmethod
    def start(cls, box: Box, seed: int, after_sweep: Callable[[], None] = lambda: None) -> "Simulation":
        x = dense_start(box.radii, box.mix.d, np.random.default_rng([seed, 0]), after_sweep)
        if x is None:
            raise InputError(f"eta = {box.eta:g} is too dense to build for this mixture: the spheres jam")
        return cls(box, seed, x)

    @property
    def stride_events(self) -> int:
        return max(_LEAST_STRIDE_EVENTS, len(self.x))

    @property
    def events(self) -> int:
        """Events since the warm-up, not counting the few that finish each stride's last chain."""
        return self.blocks.strides * self.stride_events

    @property
    def warmth(self) -> float:
        """The share of the warm-up that is done."""
        return min(1.0, self.warm_strides * self.stride_events / (self.warm_up * len(self.x)))

    def stride(self, measure: bool) -> None:
        rng = np.random.default_rng([self.seed, 1 + self.warm_strides + self.blocks.strides])
        _, moved, lifted = run_chains(self.x, self.box, rng, self.box.longest_chain, self.stride_events)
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
        sums = self.blocks.sums
        has_collision = sums[:, 1:].any(axis=1)  # [block]
        if not has_collision.all():
            return ("Not converged: too few collisions were seen to judge the error.",)
        half = len(sums) // 2
        early, early_error = _pressure(sums[:half])
        late, late_error = _pressure(sums[half:])
        if abs(late - early) > DRIFT * math.hypot(early_error, late_error):
            return (f"The run drifts: Z was {early:.4f} in its first half and {late:.4f} in its second.",)
        return ()

    def pressure(self) -> tuple[float, float]:
        return _pressure(self.blocks.sums)

    def _contacts(self) -> tuple[Array, Array]:
        """g_ij and its error: a pair's lifts are its term in Z − 1 = (η/2⟨σ^d⟩) Σ x_i x_j (σ_i + σ_j)^d g_ij."""
        box, sums = self.box, self.blocks.sums
        lifted = sums[:, 1:].reshape(-1, box.kind_count, box.kind_count)
        symmetric = (lifted + lifted.mT) / 2
        terms, term_errors = averages(sums[:, 0], symmetric)

        fractions = box.counts[: box.kind_count] / len(self.x)
        sizes = np.array(box.mix.diameters[: box.kind_count])
        pair_volumes = np.outer(fractions, fractions) * (sizes[:, None] + sizes) ** box.mix.d
        moment = np.dot(box.fractions, np.power(box.mix.diameters, box.mix.d))  # ⟨σ^d⟩
        weights = box.eta / 2 * pair_volumes / moment
        weights = np.where(weights > 0, weights, np.nan)
        return terms / weights, term_errors / weights

    def estimate(self) -> PressureEstimate:
        value, error = self.pressure()
        contact_values, contact_errors = self._contacts()
        return PressureEstimate(
            value=value,
            error=error,
            events=self.events,
            seed=self.seed,
            particles=len(self.x),
            fractions=self.box.fractions,
            warnings=self.box.warnings() + self._warnings(),
            contact_values=_table(contact_values, self.box),
            contact_errors=_table(contact_errors, self.box),
        )


def _ideal_gas(box: Box, seed: int) -> PressureEstimate:
    return PressureEstimate(
        value=1.0,
        error=0.0,
        events=0,
        seed=seed,
        particles=len(box.radii),
        fractions=box.fractions,
        warnings=(),
        contact_values=_table(np.ones(1), box),
        contact_errors=_table(np.zeros(1), box),
    )


def run(
    box: Box, seed: int, budget: Budget, progress: Progress | None = None, warm_up: int = WARM_UP
) -> PressureEstimate:
    """Build a start, warm it up, and measure until the budget is spent."""
    if box.eta == 0:
        return _ideal_gas(box, seed)
    report = progress or (lambda share: None)

    def after_sweep() -> None:
        report(0.0)
        if budget.seconds is None:
            return
        elapsed_seconds = budget.time_spent() * budget.seconds
        allowed_seconds = budget.seconds + START_SECONDS
        if elapsed_seconds > allowed_seconds:
            raise InputError(
                f"the start could not be built in {allowed_seconds:g} s: use fewer particles, or give more seconds"
            )

    simulation = Simulation.start(box, seed, after_sweep)
    simulation.warm_up = warm_up
    simulation.stride(measure=False)
    budget.restart_clock()  # the kernels are compiled by now
    while simulation.warmth < 1 and budget.time_spent() < _WARM_UP_TIME_SHARE:
        simulation.stride(measure=False)
        report(0.0)
    spent = 0.0
    value, error = 1.0, 1.0
    with suppress(Enough):
        while spent < 1:
            simulation.stride(measure=True)
            is_block_whole = simulation.blocks.strides % simulation.blocks.strides_per_block == 0
            if is_block_whole:  # the error is judged on whole blocks
                value, error = simulation.pressure()
            trusted = is_block_whole and simulation.is_long_enough
            spent = budget.spent(simulation.events, value, error, trusted)
            report(spent)
    return simulation.estimate()
