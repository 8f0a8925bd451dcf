"""“Sample here”: the virial sampler, a few batches at a time."""

from dataclasses import astuple
from fractions import Fraction
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from hsmix_core import reduced_virial
from hsmix_core.data import VirialDatum
from hsmix_core.monte_carlo import MAX_SAMPLED_ORDER, SAMPLED_ALPHAS
from hsmix_core.monte_carlo.mayer import LANES, Integral, Tally
from hsmix_core.properties import virial_or_nan

from ...drawing.answers import shown_value
from ...drawing.convergence import Expectation
from ...drawing.sources import why_no_virials
from ...scene import Scene
from ..run import Count, IsPressedForTime, LiveRun, NonNegative, Signed, chunk, once, step_limit
from .labels import family_name

# A run ends at this relative error, or else at this length.
ENOUGH_ERROR = 1e-4
ENOUGH_BATCHES = 4000
FIRST_ESTIMATE = 4  # the batches that are drawn before B* is shown
PREVIEW_BATCHES = 5  # the preview's length, in full batches
PREVIEW_INDEX = 10**9  # the index of the preview's first batch, far from those of the run proper
_FIRST_PREVIEW_BLOCKS = 4  # the size of the preview's first batch, in blocks of LANES samples
_PREVIEW_GROWTH = Fraction(1, 6)  # each later batch is larger by this fraction of the preview so far

# The fields of a `Tally`, with the limits on what the browser may send back.
TallyFields = tuple[
    Count,  # batches
    Annotated[int, Field(ge=0, le=10**14)],  # samples
    Signed,  # mean
    NonNegative,  # scatter: Σ samples × (batch mean − mean)², over the batches
    NonNegative,  # squares: Σ weight², over the samples
    Annotated[float, Field(ge=0, le=1e300)],  # fourths: Σ weight⁴, which can be far larger, so it need only be finite
    NonNegative,  # coverage: the expected number of blocks from the rarest skeleton
]


def _next_preview_batch(integral: Integral, preview: Tally) -> Tally:
    blocks_so_far = preview.samples // LANES
    blocks = _FIRST_PREVIEW_BLOCKS + int(_PREVIEW_GROWTH * blocks_so_far)
    return integral.batch(PREVIEW_INDEX + preview.batches, blocks)


class Sampling(LiveRun):
    """A live estimate of one B* by Mayer sampling.

    One full batch already settles the estimate, which would leave nothing to watch. So a preview of small, growing
    batches is shown first. The run proper, which takes over from it, is the library's own.
    """

    counted: ClassVar[str] = "samples"

    preview: TallyFields = astuple(Tally())
    tally: TallyFields = astuple(Tally())

    def _shown(self) -> tuple[Tally, tuple[str, ...]]:
        """The tally on show, and its warnings. It is the preview's until the run proper has more samples."""
        preview, tally = Tally(*self.preview), Tally(*self.tally)
        if tally.samples > preview.samples:
            return tally, tally.warnings()
        return preview, ("Not converged: these are the first few samples.",)

    def obstacle(self, scene: Scene) -> str:
        lowest_alpha = SAMPLED_ALPHAS[0]
        if scene.alpha < lowest_alpha:
            return f"Sampling works from α = {lowest_alpha}. Raise α."
        if scene.n > MAX_SAMPLED_ORDER:
            return f"Sampling works up to n = {MAX_SAMPLED_ORDER}. Lower n."
        return ""

    def advance(self, scene: Scene, is_pressed: IsPressedForTime) -> None:
        integral = Integral(scene.d, scene.n1, scene.n - scene.n1, scene.alpha, scene.seed)
        preview, tally = Tally(*self.preview), Tally(*self.tally)
        full_batch_blocks = integral.blocks()
        preview_samples = PREVIEW_BATCHES * full_batch_blocks * LANES
        batches_so_far = preview.batches + tally.batches
        is_first_chunk = batches_so_far == 0
        most_batches = FIRST_ESTIMATE if is_first_chunk else step_limit(batches_so_far)
        for _ in chunk(most_batches, is_pressed):
            if preview.samples < preview_samples:
                preview += _next_preview_batch(integral, preview)
            else:
                tally += integral.batch(tally.batches, full_batch_blocks)
            self.preview, self.tally = astuple(preview), astuple(tally)
            shown, _warnings = self._shown()
            if shown.batches >= FIRST_ESTIMATE:
                self.record(shown.samples, shown.mean, shown.error)

    def is_done(self) -> bool:
        shown, warnings = self._shown()
        is_precise = not warnings and shown.error <= ENOUGH_ERROR * abs(shown.mean)
        return is_precise or shown.batches >= ENOUGH_BATCHES

    def status(self, scene: Scene) -> list[str]:
        shown, warnings = self._shown()
        name = f"B*({scene.n1}, {scene.n - scene.n1})"
        details = f"d = {scene.d}, α = {scene.alpha:.10g}. {shown.samples:,} samples, seed {scene.seed}."
        if not self.history:
            return [f"{name}: starting", details]
        headline = self.headline(scene, f"{name} = {shown_value(shown.mean, shown.error)}")
        return [headline, details, *warnings]

    def point(self, scene: Scene) -> VirialDatum | None:
        shown, warnings = self._shown()
        source = "rough" if warnings else "run"
        datum = VirialDatum(scene.d, scene.n1, scene.n - scene.n1, scene.alpha, shown.mean, shown.error, source)
        return datum if self.history else None

    @once
    def expectation(self, scene: Scene) -> Expectation:
        n1, n2 = scene.n1, scene.n - scene.n1
        models = [] if why_no_virials(scene) else scene.virial_models
        values = {model.name: reduced_virial(n1, n2, scene.alpha, scene.d, model.name, scene.table) for model in models}
        reference, error = virial_or_nan(n1, n2, np.asarray(scene.alpha), scene.d)
        return Expectation(family_name(n1, n2), values, float(reference), float(error))
