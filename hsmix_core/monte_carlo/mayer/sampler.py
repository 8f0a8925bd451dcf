"""A run of the virial sampler: independent seeded batches, added up in order."""

import math
import sys
from collections import deque
from collections.abc import Generator
from concurrent.futures import Executor, Future
from contextlib import closing, suppress
from dataclasses import dataclass

import numpy as np

from ...known.geometry import sphere_volume
from ...results import VirialEstimate
from ..budget import Budget, Enough, Progress
from .draws import LANES
from .proposal import Proposal, proposal
from .tally import MIN_BATCHES, Tally

BATCH_BLOCKS = 4096
BATCHES_PER_TASK = 4


@dataclass(frozen=True)
class Integral:
    """One B*_{n1,n2}(α), and the seed of its batches."""

    d: int
    n1: int
    n2: int
    alpha: float
    seed: int

    def prepare(self) -> tuple[Proposal, float]:
        """The proposal, which has the large species first, and the factor from its weights to B*."""
        d, n1, n2, alpha = self.d, self.n1, self.n2, self.alpha
        n = n1 + n2
        factor = (1 - n) / math.factorial(n) * sphere_volume(d) ** (n - 1)  # B = (1 − n)/n! ∫ S
        if n1 == 0 or (alpha > 1 and n2 > 0):  # B*_{n1,n2}(α) = α^d B*_{n2,n1}(1/α)
            factor *= alpha**d
            n1, n2, alpha = n2, n1, 1 / alpha
        factor *= alpha ** (-d * (n2 - 1))  # from B to B*
        if n2 == 0 or alpha == 1:  # one size only
            n1, n2, alpha = n, 0, 1.0
        return proposal(d, n1, n2, alpha), factor

    def blocks(self, samples: int | None = None) -> int:
        """Blocks in a batch: fewer than usual, if `samples` would otherwise make too few batches."""
        if samples is None:
            return BATCH_BLOCKS
        return min(BATCH_BLOCKS, max(1, samples // (MIN_BATCHES * LANES)))

    def batch(self, index: int, blocks: int) -> Tally:
        """The tally of the batch with this index, which depends on the seed and the index alone."""
        source, factor = self.prepare()
        rng = np.random.default_rng([self.seed, index])
        weights, frequencies = source.weigh_batch(rng, blocks)
        weights = weights * factor
        squares = weights**2
        samples = blocks * LANES
        return Tally(
            batches=1,
            samples=samples,
            mean=float((frequencies * weights).sum()),
            scatter=0.0,
            squares=samples * float((frequencies * squares).sum()),
            fourths=samples * float((frequencies * squares**2).sum()),
            coverage=blocks * float(source.shares.min()),
        )

    def estimate(self, tally: Tally) -> VirialEstimate:
        return VirialEstimate(tally.mean, tally.error, tally.samples, self.seed, tally.warnings())


def _task(integral: Integral, indices: range, blocks: int) -> list[Tally]:
    return [integral.batch(index, blocks) for index in indices]


def _batches(integral: Integral, samples: int | None, executor: Executor, ahead: int) -> Generator[Tally, None, None]:
    """Batch after batch, in order, with `ahead` tasks at work, until they have `samples` if that is given."""
    blocks = integral.blocks(samples)
    count = sys.maxsize if samples is None else math.ceil(samples / (blocks * LANES))
    running: deque[Future[list[Tally]]] = deque()
    try:
        for first in range(0, count, BATCHES_PER_TASK):
            indices = range(first, min(first + BATCHES_PER_TASK, count))
            running.append(executor.submit(_task, integral, indices, blocks))
            if len(running) >= ahead:
                yield from running.popleft().result()
        while running:
            yield from running.popleft().result()
    finally:
        for future in running:
            future.cancel()


def run(
    integral: Integral, budget: Budget, executor: Executor, ahead: int, progress: Progress | None = None
) -> VirialEstimate:
    """Add up batches until the budget is spent.

    The budget is tested after each batch, so the result does not depend on which worker computed which.
    """
    tally, spent = Tally(), 0.0
    batches = _batches(integral, budget.count, executor, ahead)
    with closing(batches), suppress(Enough):
        while spent < 1:
            tally += next(batches)
            # Twice the usual evidence, or a run would tend to stop on a lucky, low error.
            trusted = tally.batches >= 2 * MIN_BATCHES and not tally.warnings()
            spent = budget.spent(tally.samples, tally.mean, tally.error, trusted)
            if progress:
                progress(spent)
    return integral.estimate(tally)
