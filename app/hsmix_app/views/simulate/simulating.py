"""The Simulate view's run: two sizes, a slow-motion film of them, and their pair correlation."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from hsmix_core.checks import Array, InputError
from hsmix_core.data import PressureDatum
from hsmix_core.judging import pressures_or_nan
from hsmix_core.mixture import Mixture
from hsmix_core.monte_carlo.event_chain import (
    FEW_PARTICLES,
    PAIR_BINS,
    PAIRS,
    ROD_ROWS,
    Box,
    Simulation,
    cross_section,
    nudge,
    pair_distances,
    pair_snapshot,
)
from hsmix_core.properties import pressure_or_nan
from hsmix_core.sizes import Composition

from ...drawing.convergence import Expectation
from ...drawing.plot import Figure, message_figure
from ...drawing.sources import why_no_pressures
from ...drawing.table import Table
from ...scene import Scene
from ..box_run import MOST_PARTICLES, PARTICLES, BoxRun, Distance, Positions, decoded, encoded
from ..run import Pressed, once
from .correlation import PLOT, Correlation, correlation_figure, correlation_table

_CELLS = len(PAIRS) * PAIR_BINS


def _particle_count(d: int, x1: float) -> int:
    """The fewest that hold x1 exactly, with enough of each species. Failing that, the most that come closest."""
    counts = np.arange(PARTICLES[d], MOST_PARTICLES + 1)
    rarer = counts * min(x1, 1 - x1)
    misses = np.abs(rarer - rarer.round()) / np.maximum(rarer, 1)
    if (good := (misses < 2e-4) & ((rarer >= FEW_PARTICLES - 0.5) | (rarer == 0))).any():
        return int(counts[good][0])
    return int(counts[(misses - 1e-4 * rarer).argmin()])


class Simulating(BoxRun):
    filmed: Positions = ""
    correlations: Annotated[list[Distance], Field(min_length=_CELLS, max_length=_CELLS)] = [0.0] * _CELLS  # summed

    def contents(self, scene: Scene) -> tuple[Mixture, int]:
        return scene.mixture, _particle_count(scene.d, scene.x1)

    def asked_for(self, scene: Scene) -> Mixture:
        return scene.mixture

    def description(self, scene: Scene, box: Box) -> str:
        return f"{box.counts[0]:,} large and {box.counts[1]:,} small particles."

    def observe(self, simulation: Simulation) -> None:
        rng = np.random.default_rng([simulation.seed, simulation.blocks.strides, 1])
        self.correlations = (self.correlations + pair_snapshot(simulation.x, simulation.box, rng).ravel()).tolist()

    def _film(self, scene: Scene, box: Box) -> Array:
        return decoded(self.filmed, box) if self.filmed else Simulation.start(box, scene.seed).x

    def advance(self, scene: Scene, is_pressed: Pressed) -> None:
        box = self.box(scene)
        filmed = self._film(scene, box)
        if box.overlaps(filmed):
            raise InputError("The run's particles overlap.")
        self.positions = self.positions or encoded(filmed)
        super().advance(scene, is_pressed)
        nudge(filmed, box, np.random.default_rng([scene.seed, self.warm_strides, self.strides]))
        self.filmed = encoded(filmed)

    def datum(self, scene: Scene, value: float, error: float, source: str) -> PressureDatum:
        return PressureDatum(scene.d, scene.alpha, scene.x1, scene.eta, value, error, source)

    @once
    def expectation(self, scene: Scene) -> Expectation:
        mix, eta = Composition.of(scene.mixture), np.asarray(scene.eta)
        z = {} if why_no_pressures(scene) else pressures_or_nan(mix, eta, scene.eos_models, scene.pure)
        models = {name: float(value) for name, value in z.items() if not np.isnan(value)}
        return Expectation("<i>Z</i>", models, *map(float, pressure_or_nan(mix, eta)))

    def _correlation(self, scene: Scene) -> Correlation | None:
        if not (estimate := self.estimate(scene)):
            return None
        values = np.reshape(self.correlations, (len(PAIRS), -1)) / self.strides
        contacts = [estimate[0].contact_values[i][j] for i, j in PAIRS]
        return Correlation(pair_distances(self.box(scene)), values, contacts)

    def figure(self, plot: str, scene: Scene) -> Figure:
        if plot != PLOT:
            return super().figure(plot, scene)
        if correlation := self._correlation(scene):
            return correlation_figure(scene, correlation)
        return message_figure(scene, "A run counts how often two particles are found at each distance.")

    def table(self, plot: str, scene: Scene) -> Table:
        return correlation_table(self._correlation(scene)) if plot == PLOT else super().table(plot, scene)

    def picture(self, scene: Scene) -> dict[str, Any] | None:
        try:
            box = self.box(scene)
            particles, circles = cross_section(self._film(scene, box), box)
        except InputError:  # the status says why, or Start will
            return None
        caption = {1: f"The line of rods, folded into {ROD_ROWS} rows.", 2: "The whole box, to scale."}.get(
            scene.d,
            f"A flat slice through the {scene.d}-dimensional box, to scale: a sphere cut off-centre looks smaller.",
        )
        return {
            "rods": scene.d == 1,
            "large": int(box.counts[0]),
            "particles": particles.tolist(),
            "circles": circles.round(4).tolist(),
            "caption": f"{caption} A run shows slow motion: Z and g are measured on a much faster copy.",
        }
