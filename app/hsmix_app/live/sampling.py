"""“Sample here”: the virial sampler, a few batches at a time."""

from dataclasses import astuple
from typing import Annotated, ClassVar

from pydantic import Field

from hsmix_core import reduced_virial
from hsmix_core.datasets import VirialDatum
from hsmix_core.mayer.draws import LANES
from hsmix_core.mayer.sampler import Integral
from hsmix_core.mayer.tally import Tally
from hsmix_core.sampling import MAX_SAMPLED_ORDER

from ..figures.labels import family_name
from ..messages import Size, Value
from ..sources import why_no_virials
from ..state import Scene
from .run import Count, Run, chunk, with_error

ENOUGH_ERROR = 1e-4
ENOUGH_BATCHES = 4000


class Sampling(Run):
    counted: ClassVar[str] = "samples"

    tally: tuple[
        Count, Annotated[int, Field(ge=0, le=10**14)], Value, Size, Size, Annotated[float, Field(ge=0, le=1e300)]
    ] = astuple(Tally())

    def obstacle(self, scene: Scene) -> str:
        return f"Sampling works up to n = {MAX_SAMPLED_ORDER}. Lower n." if scene.n > MAX_SAMPLED_ORDER else ""

    def advance(self, scene: Scene) -> None:
        integral, tally = (Integral(scene.d, scene.n1, scene.n - scene.n1, scene.alpha, scene.seed), Tally(*self.tally))
        for _ in chunk(tally.batches):
            # The batches start small and grow, or the estimate would have settled before the first picture.
            blocks = min(integral.blocks(), 4 + tally.samples // (6 * LANES))
            tally += integral.batch(tally.batches, blocks)
            if tally.batches >= 4:
                self.record(tally.samples, tally.mean, tally.error)
        self.tally = astuple(tally)

    def is_done(self) -> bool:
        tally = Tally(*self.tally)
        precise = not tally.warnings() and tally.error <= ENOUGH_ERROR * abs(tally.mean)
        return precise or tally.batches >= ENOUGH_BATCHES

    def status(self, scene: Scene) -> list[str]:
        tally, name = Tally(*self.tally), f"B*({scene.n1}, {scene.n - scene.n1})"
        where = f"d = {scene.d}, α = {scene.alpha:.10g}. {tally.samples:,} samples, seed {scene.seed}."
        if not self.history:
            return [f"{name}: starting", where]
        return [f"{name} = {with_error(tally.mean, tally.error)}", where, *tally.warnings()]

    def point(self, scene: Scene) -> VirialDatum | None:
        tally = Tally(*self.tally)
        source = "rough" if tally.warnings() else "run"
        datum = VirialDatum(scene.d, scene.n1, scene.n - scene.n1, scene.alpha, tally.mean, tally.error, source)
        return datum if self.history else None

    def predictions(self, scene: Scene) -> tuple[str, dict[str, float]]:
        family, models = (scene.n1, scene.n - scene.n1), [] if why_no_virials(scene) else scene.virial_models
        values = {
            model.name: reduced_virial(*family, scene.alpha, scene.d, model.name, scene.table) for model in models
        }
        return family_name(*family), values
