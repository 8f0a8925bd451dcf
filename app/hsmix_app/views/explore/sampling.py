"""“Sample here”: the virial sampler, a few batches at a time."""

from dataclasses import astuple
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
from ..run import Count, Pressed, Run, Size, Value, chunk, once
from .labels import family_name

ENOUGH_ERROR = 1e-4
ENOUGH_BATCHES = 4000
FIRST_ESTIMATE = 4  # batches
PREVIEW_BATCHES = 5  # the preview's length, in full batches
PREVIEW_INDEX = 10**9  # its batches' numbers, far from those of the run

TallyFields = tuple[
    Count, Annotated[int, Field(ge=0, le=10**14)], Value, Size, Size, Annotated[float, Field(ge=0, le=1e300)], Size
]


class Sampling(Run):
    """One full batch already settles the estimate, which would leave nothing to watch. So a preview of
    small, growing batches is shown first. The run that takes over from it is the library's own."""

    counted: ClassVar[str] = "samples"

    preview: TallyFields = astuple(Tally())
    tally: TallyFields = astuple(Tally())

    def _shown(self) -> tuple[Tally, tuple[str, ...]]:
        preview, tally = Tally(*self.preview), Tally(*self.tally)
        if tally.samples > preview.samples:
            return tally, tally.warnings()
        return preview, ("Not converged: these are the first few samples.",)

    def obstacle(self, scene: Scene) -> str:
        if scene.alpha < SAMPLED_ALPHAS[0]:
            return f"Sampling works from α = {SAMPLED_ALPHAS[0]}. Raise α."
        return f"Sampling works up to n = {MAX_SAMPLED_ORDER}. Lower n." if scene.n > MAX_SAMPLED_ORDER else ""

    def advance(self, scene: Scene, is_pressed: Pressed) -> None:
        integral = Integral(scene.d, scene.n1, scene.n - scene.n1, scene.alpha, scene.seed)
        preview, tally, full = Tally(*self.preview), Tally(*self.tally), integral.blocks()
        for _ in chunk(preview.batches + tally.batches or 4 * (FIRST_ESTIMATE - 1), is_pressed):
            if preview.samples < PREVIEW_BATCHES * full * LANES:
                preview += integral.batch(PREVIEW_INDEX + preview.batches, 4 + preview.samples // (6 * LANES))
            else:
                tally += integral.batch(tally.batches, full)
            self.preview, self.tally = astuple(preview), astuple(tally)
            if (shown := self._shown()[0]).batches >= FIRST_ESTIMATE:
                self.record(shown.samples, shown.mean, shown.error)

    def is_done(self) -> bool:
        shown, warnings = self._shown()
        return (not warnings and shown.error <= ENOUGH_ERROR * abs(shown.mean)) or shown.batches >= ENOUGH_BATCHES

    def status(self, scene: Scene) -> list[str]:
        (shown, warnings), name = self._shown(), f"B*({scene.n1}, {scene.n - scene.n1})"
        where = f"d = {scene.d}, α = {scene.alpha:.10g}. {shown.samples:,} samples, seed {scene.seed}."
        if not self.history:
            return [f"{name}: starting", where]
        return [self.headline(scene, f"{name} = {shown_value(shown.mean, shown.error)}"), where, *warnings]

    def point(self, scene: Scene) -> VirialDatum | None:
        shown, warnings = self._shown()
        source = "rough" if warnings else "run"
        datum = VirialDatum(scene.d, scene.n1, scene.n - scene.n1, scene.alpha, shown.mean, shown.error, source)
        return datum if self.history else None

    @once
    def expectation(self, scene: Scene) -> Expectation:
        family, models = (scene.n1, scene.n - scene.n1), [] if why_no_virials(scene) else scene.virial_models
        values = {
            model.name: reduced_virial(*family, scene.alpha, scene.d, model.name, scene.table) for model in models
        }
        reference = virial_or_nan(*family, np.asarray(scene.alpha), scene.d)
        return Expectation(family_name(*family), values, *map(float, reference))
