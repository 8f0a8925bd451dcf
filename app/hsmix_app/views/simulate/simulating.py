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
from ..box_run import MOST_PARTICLES, PARTICLES, BoxRun, Positions, Sum, decoded, encoded
from ..run import IsPressedForTime, once
from .correlation import PLOT, Correlation, correlation_figure, correlation_table

_ALL_BINS = len(PAIRS) * PAIR_BINS
_TOLERATED_ROUNDING = 2e-4  # the relative change in the rarer species' number, when that is made whole
_WORTH_OF_A_PARTICLE = 1e-4  # the further rounding that is accepted for one more particle of the rarer species
_SNAPSHOT_STREAM = 1  # the last part of the seed for g(r), which sets its random numbers apart from the strides'


def _particle_count(d: int, x1: float) -> int:
    """The number of particles for the box: the fewest that give x1 almost exactly, with enough of each species.

    If no number does, it is the best compromise between an exact x1 and many of the rarer species. For example,
    2,000, 3,000 and 4,000 particles all give x1 = 0.001 exactly, and 4,000 wins by having four large ones.
    """
    counts = np.arange(PARTICLES[d], MOST_PARTICLES + 1)
    of_rarer = counts * min(x1, 1 - x1)
    at_least_one = np.maximum(of_rarer, 1)  # a pure fluid has none of the rarer species to divide by
    rounding = np.abs(of_rarer - of_rarer.round()) / at_least_one
    has_enough = of_rarer >= FEW_PARTICLES - 0.5  # once it is rounded
    is_pure = of_rarer == 0
    is_good = (rounding < _TOLERATED_ROUNDING) & (has_enough | is_pure)
    if is_good.any():
        return int(counts[is_good][0])
    costs = rounding - _WORTH_OF_A_PARTICLE * of_rarer
    return int(counts[costs.argmin()])


def _caption(d: int) -> str:
    if d == 1:
        return f"The line of rods, folded into {ROD_ROWS} rows."
    if d == 2:
        return "The whole box, to scale."
    return f"A flat slice through the {d}-dimensional box, to scale: a sphere cut off-centre looks smaller."


class Simulating(BoxRun):
    """A run of two sizes. It measures too fast for the eye, so the page shows a second, slow copy of the box."""

    filmed: Positions = ""  # the slow copy's positions
    # g(r) as [pair, bin] in one flat list, summed over the measured strides.
    correlations: Annotated[list[Sum], Field(min_length=_ALL_BINS, max_length=_ALL_BINS)] = [0.0] * _ALL_BINS

    def contents(self, scene: Scene) -> tuple[Mixture, int]:
        return scene.mixture, _particle_count(scene.d, scene.x1)

    def asked_for(self, scene: Scene) -> Mixture:
        return scene.mixture

    def description(self, scene: Scene, box: Box) -> str:
        return f"{box.counts[0]:,} large and {box.counts[1]:,} small particles."

    def observe(self, simulation: Simulation) -> None:
        rng = np.random.default_rng([simulation.seed, simulation.blocks.strides, _SNAPSHOT_STREAM])
        snapshot = pair_snapshot(simulation.x, simulation.box, rng)
        self.correlations = np.add(self.correlations, snapshot.ravel()).tolist()

    def _film(self, scene: Scene, box: Box) -> Array:
        """The positions in the slow copy, which begins where the run does."""
        return decoded(self.filmed, box) if self.filmed else Simulation.start(box, scene.seed).x

    def advance(self, scene: Scene, is_pressed: IsPressedForTime) -> None:
        box = self.box(scene)
        filmed = self._film(scene, box)
        if box.overlaps(filmed):
            raise InputError("The run's particles overlap.")
        if not self.positions:  # a new run takes the film's first positions, so that the box is filled only once
            self.positions = encoded(filmed)
        super().advance(scene, is_pressed)
        nudge(filmed, box, np.random.default_rng([scene.seed, self.warm_strides, self.strides]))
        self.filmed = encoded(filmed)

    def datum(self, scene: Scene, value: float, error: float, source: str) -> PressureDatum:
        return PressureDatum(scene.d, scene.alpha, scene.x1, scene.eta, value, error, source)

    @once
    def expectation(self, scene: Scene) -> Expectation:
        mix, eta = Composition.of(scene.mixture), np.asarray(scene.eta)
        models = {}
        if not why_no_pressures(scene):
            pressures = pressures_or_nan(mix, eta, scene.eos_models, scene.pure)
            models = {name: float(z) for name, z in pressures.items() if not np.isnan(z)}
        reference, error = pressure_or_nan(mix, eta)
        return Expectation("<i>Z</i>", models, float(reference), float(error))

    def _correlation(self, scene: Scene) -> Correlation | None:
        result = self.result(scene)
        if result is None:
            return None
        sums = np.reshape(self.correlations, (len(PAIRS), PAIR_BINS))
        contacts = [result.pressure.contact_values[i][j] for i, j in PAIRS]
        return Correlation(pair_distances(self.box(scene)), sums / self.strides, contacts)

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
        return {
            "rods": scene.d == 1,
            "large": int(box.counts[0]),
            "particles": particles.tolist(),
            "circles": circles.round(4).tolist(),
            "caption": f"{_caption(scene.d)} A run shows slow motion: Z and g are measured on a much faster copy.",
        }
