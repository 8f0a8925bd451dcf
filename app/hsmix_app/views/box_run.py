"""A live event-chain run, a few strides at a time. Simulate and Many sizes each say what is in the box."""

import base64
from abc import abstractmethod
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from hsmix_core.checks import Array, InputError
from hsmix_core.data import PressureDatum
from hsmix_core.mixture import Mixture
from hsmix_core.monte_carlo import box_shift, composition_warnings, held_mixture, with_bulk_value
from hsmix_core.monte_carlo.event_chain import DENSEST, MIN_BLOCKS, Blocks, Box, Simulation
from hsmix_core.results import PressureEstimate

from ..drawing.answers import shown_value
from ..scene import Scene, SizesDatum
from .run import Count, Pressed, Run, chunk, once

PARTICLES = {1: 400, 2: 800, 3: 1200, 4: 2000, 5: 2400}
MOST_PARTICLES = 4000
FIRST_ESTIMATE = 3  # strides
ENOUGH_ERROR = 1e-4
ENOUGH_STRIDES = 40_000

Positions = Annotated[str, Field(max_length=MOST_PARTICLES * 27)]
Distance = Annotated[float, Field(ge=0, le=1e30)]


def encoded(x: Array) -> str:
    return base64.b64encode(x.astype("<u4").tobytes()).decode()


def decoded(text: str, box: Box) -> Array:
    try:
        x = np.frombuffer(base64.b64decode(text, validate=True), "<u4").reshape(len(box.radii), box.mix.d)
    except ValueError:
        raise InputError("The run's positions do not fit its settings.") from None
    return x.astype(np.uint32)


class BoxRun(Run):
    counted: ClassVar[str] = "events"

    positions: Positions = ""
    warm_strides: Count = 0
    strides: Count = 0
    sums: Annotated[list[Annotated[list[Distance], Field(max_length=5)]], Field(max_length=2 * MIN_BLOCKS)] = []

    @abstractmethod
    def contents(self, scene: Scene) -> tuple[Mixture, int]:
        """What is put in the box, and how many particles."""

    @abstractmethod
    def asked_for(self, scene: Scene) -> Mixture:
        """The mixture that the box stands for."""

    @abstractmethod
    def description(self, scene: Scene, box: Box) -> str: ...

    @abstractmethod
    def datum(self, scene: Scene, value: float, error: float, source: str) -> PressureDatum | SizesDatum:
        """A result as a point of the view's plot."""

    def observe(self, simulation: Simulation) -> None:
        """Called after each stride that counts."""

    @once
    def box(self, scene: Scene) -> Box:
        if scene.d not in DENSEST:
            raise InputError(f"Simulation works up to d = {max(DENSEST)}. Lower d.")
        if scene.eta == 0:
            raise InputError("At η = 0 nothing collides: this is the ideal gas, with Z = 1.")
        if scene.eta > DENSEST[scene.d]:
            raise InputError(f"A box can be filled up to η = {DENSEST[scene.d]} in d = {scene.d}. Lower η.")
        mix, particles = self.contents(scene)
        try:
            return Box.checked(mix, scene.eta, particles)
        except InputError as error:
            raise InputError(
                f"This state is beyond the page: {error}. “hsmix simulate” takes more particles."
            ) from None

    @once
    def held(self, scene: Scene) -> Mixture:
        return held_mixture(self.box(scene).mix, self.box(scene).fractions)

    def obstacle(self, scene: Scene) -> str:
        try:
            self.box(scene)
        except InputError as error:
            return str(error)
        return ""

    @once
    def simulation(self, scene: Scene) -> Simulation:
        box = self.box(scene)
        if not self.positions:
            return Simulation.start(box, scene.seed)
        is_sound = all(len(block) == 1 + box.kind_count**2 and block[0] >= 1 for block in self.sums)
        if not is_sound or not (blocks := Blocks(self.strides, np.array(self.sums))).is_consistent:
            raise InputError("The run's blocks do not fit its length.")
        return Simulation(box, scene.seed, decoded(self.positions, box), self.warm_strides, blocks)

    def advance(self, scene: Scene, is_pressed: Pressed) -> None:
        simulation = self.simulation(scene)
        box = simulation.box
        if box.overlaps(simulation.x):
            raise InputError("The run's particles overlap.")
        shift = box_shift(self.held(scene), box.eta, len(box.radii))
        for _ in chunk(self.strides if simulation.warmth == 1 else 10**6, is_pressed):
            is_warm = simulation.warmth == 1
            simulation.stride(measure=is_warm)
            if is_warm:
                self.observe(simulation)
            if simulation.blocks.strides >= FIRST_ESTIMATE:
                value, error = simulation.pressure()
                self.record(simulation.events, value - shift, error)
                if not self.strides:  # the first estimate is shown at once
                    break
        self.warm_strides, self.strides = simulation.warm_strides, simulation.blocks.strides
        self.sums, self.positions = simulation.blocks.sums.tolist(), encoded(simulation.x)

    def is_done(self) -> bool:
        count, value, error = self.history[-1] if self.history else (0, 1, 1)
        return (count > 2e6 and error <= ENOUGH_ERROR * value) or self.strides >= ENOUGH_STRIDES

    @once
    def estimate(self, scene: Scene) -> tuple[PressureEstimate, tuple[str, ...]] | None:
        """With all its warnings. It is only asked for after the chunk's work."""
        if self.strides < FIRST_ESTIMATE or not self.positions:
            return None
        simulation = self.simulation(scene)
        box = simulation.box
        found = with_bulk_value(simulation.estimate(), box.mix, box.eta)
        return found, found.warnings + composition_warnings(self.asked_for(scene), self.held(scene), box.eta)

    def point(self, scene: Scene) -> PressureDatum | SizesDatum | None:
        if not (estimate := self.estimate(scene)):
            return None
        found, warnings = estimate
        return self.datum(scene, found.bulk_value, found.error, "rough" if warnings else "run")

    def status(self, scene: Scene) -> list[str]:
        if not self.positions:
            return ["Z: not yet measured", self.obstacle(scene) or "Press Start to simulate this mixture."]
        simulation = self.simulation(scene)
        where = self.description(scene, simulation.box)
        if not (estimate := self.estimate(scene)):
            return [f"Equilibrating: {simulation.warmth:.0%}", where, *simulation.box.warnings()]
        found, warnings = estimate
        correction = f"Corrected by {found.bulk_value / found.value - 1:+.2%} to an infinite box."
        details = f"{where} {correction} {found.events:,} events, seed {found.seed}."
        return [self.headline(scene, f"Z = {shown_value(found.bulk_value, found.error)}"), details, *warnings]
