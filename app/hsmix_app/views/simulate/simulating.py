"""The Simulate view: the event-chain engine, a few strides at a time."""

import base64
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import Field

from hsmix_core.checks import Array, InputError
from hsmix_core.datasets import PressureDatum
from hsmix_core.event_chain import film
from hsmix_core.event_chain.blocks import MIN_BLOCKS, Blocks
from hsmix_core.event_chain.box import DENSEST, Box
from hsmix_core.event_chain.simulation import Simulation
from hsmix_core.finite_size import with_bulk_value
from hsmix_core.results import PressureEstimate
from hsmix_core.thermodynamics import compressibility_factors

from ...drawing.sources import why_no_pressures
from ...state import Scene
from ..run import Count, Run, chunk, with_error

# Multiples of 400, so that every step of the x1 slider, and 0.0625, is a whole number of particles.
PARTICLES = {1: 400, 2: 800, 3: 1200, 4: 2000, 5: 2000}
ENOUGH_ERROR = 1e-4
ENOUGH_STRIDES = 40_000

Positions = Annotated[str, Field(max_length=60_000)]
Distance = Annotated[float, Field(ge=0, le=1e30)]
Block = tuple[Annotated[Distance, Field(ge=1)], Distance, Distance, Distance, Distance]  # moved, and each pair's lifts


def _encoded(x: Array) -> str:
    return base64.b64encode(x.astype("<u4").tobytes()).decode()


def _decoded(text: str, box: Box) -> Array:
    try:
        content = base64.b64decode(text, validate=True)
    except ValueError:
        content = b""
    if len(content) != 4 * len(box.radii) * box.mix.d:
        raise InputError("The run's positions do not fit its settings.")
    return np.frombuffer(content, "<u4").astype(np.uint32).reshape(-1, box.mix.d)


def _box(scene: Scene) -> Box:
    if scene.d not in DENSEST:
        raise InputError(f"Simulation works up to d = {max(DENSEST)}. Lower d.")
    if scene.eta == 0:
        raise InputError("At η = 0 nothing collides: this is the ideal gas, with Z = 1.")
    try:
        return Box.checked(scene.mixture, scene.eta, PARTICLES[scene.d])
    except InputError as error:
        raise InputError(
            f"This state is beyond the page: {error}. The command “hsmix simulate” takes more particles."
        ) from None


def _estimate(simulation: Simulation) -> PressureEstimate:
    return with_bulk_value(simulation.estimate(), simulation.box.mix, simulation.box.eta)


class Simulating(Run):
    counted: ClassVar[str] = "events"

    positions: Positions = ""
    filmed: Positions = ""
    warm_strides: Count = 0
    strides: Count = 0
    sums: Annotated[list[Block], Field(max_length=2 * MIN_BLOCKS)] = []

    def _simulation(self, scene: Scene) -> Simulation:
        box, blocks = _box(scene), Blocks(self.strides, np.array(self.sums))
        if not blocks.is_consistent:
            raise InputError("The run's blocks do not fit its length.")
        return Simulation(box, scene.seed, _decoded(self.positions, box), self.warm_strides, blocks)

    def obstacle(self, scene: Scene) -> str:
        try:
            _box(scene)
        except InputError as error:
            return str(error)
        return ""

    def advance(self, scene: Scene) -> None:
        if not self.positions:
            self.positions = self.filmed = _encoded(Simulation.start(_box(scene), scene.seed).x)
        simulation = self._simulation(scene)
        filmed = _decoded(self.filmed, simulation.box)
        if simulation.box.overlaps(simulation.x) or simulation.box.overlaps(filmed):
            raise InputError("The run's particles overlap.")
        for _ in chunk(self.strides if simulation.warmth == 1 else 4 * self.warm_strides):
            simulation.stride(measure=simulation.warmth == 1)
            if simulation.blocks.strides >= 3:
                estimate = _estimate(simulation)
                self.record(estimate.events, estimate.bulk_value, estimate.error)
        self.warm_strides, self.strides = simulation.warm_strides, simulation.blocks.strides
        film.nudge(filmed, simulation.box, np.random.default_rng([scene.seed, self.warm_strides, self.strides]))
        self.sums = [tuple(block) for block in simulation.blocks.sums.tolist()]
        self.positions, self.filmed = _encoded(simulation.x), _encoded(filmed)

    def is_done(self) -> bool:
        count, value, error = self.history[-1] if self.history else (0, 1, 1)
        return (count > 2e6 and error <= ENOUGH_ERROR * value) or self.strides >= ENOUGH_STRIDES

    def status(self, scene: Scene) -> list[str]:
        if not self.positions:
            return ["Z: not yet measured", self.obstacle(scene) or "Press Start to simulate the sliders' mixture."]
        simulation = self._simulation(scene)
        large, small = simulation.box.counts
        where = f"d = {scene.d}, α = {scene.alpha:.10g}, η = {scene.eta:.10g}; "
        where += f"{large:,} large and {small:,} small particles."
        if simulation.blocks.strides < 3:
            return [f"Equilibrating: {simulation.warmth:.0%}", where, *simulation.box.warnings()]
        found = _estimate(simulation)
        return [
            f"Z = {with_error(found.bulk_value, found.error)}",
            f"{where} Corrected by {found.bulk_value / found.value - 1:+.2%} to an infinite box. "
            f"{found.events:,} events, seed {found.seed}.",
            *found.warnings,
        ]

    def point(self, scene: Scene) -> PressureDatum | None:
        if self.strides < 3:
            return None
        found = _estimate(self._simulation(scene))
        source = "rough" if found.warnings else "run"
        return PressureDatum(scene.d, scene.alpha, scene.x1, scene.eta, found.bulk_value, found.error, source)

    def predictions(self, scene: Scene) -> tuple[str, dict[str, float]]:
        if why_no_pressures(scene):
            return "<i>Z</i>", {}
        z = compressibility_factors(scene.mixture, scene.eta, [model.name for model in scene.eos_models], scene.pure)
        return "<i>Z</i>", {name: float(value) for name, value in z.items()}

    def picture(self, scene: Scene) -> dict[str, Any] | None:
        if not self.filmed:
            return None
        box = _box(scene)
        particles, circles = film.cross_section(_decoded(self.filmed, box), box)
        caption = {1: f"The line of rods, folded into {film.ROD_ROWS} rows.", 2: "The whole box, to scale."}.get(
            scene.d,
            f"A flat slice through the {scene.d}-dimensional box, to scale: a sphere cut off-centre looks smaller.",
        )
        return {
            "rods": scene.d == 1,
            "large": int(box.counts[0]),
            "particles": particles.tolist(),
            "circles": circles.round(4).tolist(),
            "caption": f"{caption} This is slow motion: Z is measured on a much faster copy.",
        }
