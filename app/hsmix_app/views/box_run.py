"""A live event-chain run, a few strides at a time. Simulate and Many sizes each say what is in the box.

A stride is a fixed number of events, and is the run's step. A lift is a collision, at which the motion passes from one
particle to another. Lifts are counted apart for each pair of kinds, such as large and small, and give the pressure.
"""

import base64
from abc import abstractmethod
from typing import Annotated, ClassVar, NamedTuple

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
from .run import Count, IsPressedForTime, LiveRun, chunk, once, step_limit

PARTICLES = {1: 400, 2: 800, 3: 1200, 4: 2000, 5: 2400}  # the fewest in a box, for each d
MOST_PARTICLES = 4000
FIRST_ESTIMATE = 3  # the strides that are measured before Z is shown
# A run ends at this relative error, once it has enough events for the error to be believed, or else at this length.
ENOUGH_ERROR = 1e-4
_ENOUGH_EVENTS = 2e6
ENOUGH_STRIDES = 40_000
_LEAST_DISTANCE_MOVED = 1  # in the engine's units. Z is divided by a block's distance, so it must not be near zero.
_CHARACTERS_PER_PARTICLE = 27  # five coordinates of four bytes each, in base64
_MOST_SUMS_PER_BLOCK = 5  # the distance moved, and the lifts for each ordered pair of two kinds

Positions = Annotated[str, Field(max_length=MOST_PARTICLES * _CHARACTERS_PER_PARTICLE)]
Sum = Annotated[float, Field(ge=0, le=1e30)]
BlockSums = Annotated[list[Sum], Field(max_length=_MOST_SUMS_PER_BLOCK)]


class BoxResult(NamedTuple):
    """What a run has measured so far."""

    pressure: PressureEstimate
    warnings: tuple[str, ...]  # the estimate's own, and any that the box differs from the mixture asked for


def encoded(x: Array) -> str:
    """The particles' coordinates, which are 32-bit integers, as text for the browser to hold."""
    return base64.b64encode(x.astype("<u4").tobytes()).decode()


def decoded(text: str, box: Box) -> Array:
    """The coordinates that `encoded` wrote, with one row for each particle."""
    try:
        raw_bytes = base64.b64decode(text, validate=True)
        coordinates = np.frombuffer(raw_bytes, "<u4")
        x = coordinates.reshape(len(box.radii), box.mix.d)
    except ValueError:
        raise InputError("The run's positions do not fit its settings.") from None
    return x.astype(np.uint32)


def _is_sound(block: list[float], box: Box) -> bool:
    """Whether a block's sums are a plausible distance moved, and then the lifts for each ordered pair of kinds."""
    if len(block) != 1 + box.kind_count**2:
        return False
    distance_moved = block[0]
    return distance_moved >= _LEAST_DISTANCE_MOVED


def _is_equilibrated(simulation: Simulation) -> bool:
    return simulation.warmth >= 1  # the share of the warm-up that is done


class BoxRun(LiveRun):
    """A run that measures Z in a box. It first takes `warm_strides` to equilibrate, and then measures `strides`."""

    counted: ClassVar[str] = "events"

    positions: Positions = ""
    warm_strides: Count = 0
    strides: Count = 0
    sums: Annotated[list[BlockSums], Field(max_length=2 * MIN_BLOCKS)] = []

    @abstractmethod
    def contents(self, scene: Scene) -> tuple[Mixture, int]:
        """What is put in the box, and how many particles."""

    @abstractmethod
    def asked_for(self, scene: Scene) -> Mixture:
        """The mixture that the box stands for."""

    @abstractmethod
    def description(self, scene: Scene, box: Box) -> str:
        """A sentence that says what is in the box."""

    @abstractmethod
    def datum(self, scene: Scene, value: float, error: float, source: str) -> PressureDatum | SizesDatum:
        """A result as a point of the view's plot."""

    def observe(self, simulation: Simulation) -> None:
        """Take any further measurement. It is called after each stride once the box has equilibrated."""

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
        """The mixture that the box really holds, with its whole numbers of particles."""
        box = self.box(scene)
        return held_mixture(box.mix, box.fractions)

    def obstacle(self, scene: Scene) -> str:
        try:
            self.box(scene)
        except InputError as error:
            return str(error)
        return ""

    @once
    def simulation(self, scene: Scene) -> Simulation:
        """The simulation that the run's state describes, or a new one if the run has not begun."""
        box = self.box(scene)
        if not self.positions:
            return Simulation.start(box, scene.seed)
        blocks = self._checked_blocks(box)
        return Simulation(box, scene.seed, decoded(self.positions, box), self.warm_strides, blocks)

    def _checked_blocks(self, box: Box) -> Blocks:
        if all(_is_sound(block, box) for block in self.sums):
            blocks = Blocks(self.strides, np.array(self.sums))
            if blocks.is_consistent:
                return blocks
        raise InputError("The run's blocks do not fit its length.")

    def advance(self, scene: Scene, is_pressed: IsPressedForTime) -> None:
        simulation = self.simulation(scene)
        box = simulation.box
        if box.overlaps(simulation.x):
            raise InputError("The run's particles overlap.")
        finite_size_shift = box_shift(self.held(scene), box.eta, len(box.radii))
        # While the box equilibrates there is no estimate to watch, and so no need for short chunks.
        most_strides = step_limit(self.strides) if _is_equilibrated(simulation) else None
        had_measured = self.strides > 0
        for _ in chunk(most_strides, is_pressed):
            is_measuring = _is_equilibrated(simulation)
            simulation.stride(measure=is_measuring)
            if is_measuring:
                self.observe(simulation)
            if simulation.blocks.strides >= FIRST_ESTIMATE:
                value, error = simulation.pressure()
                self.record(simulation.events, value - finite_size_shift, error)
                if not had_measured:  # the chunk in which measuring begins ends at its first estimate
                    break
        self.warm_strides = simulation.warm_strides
        self.strides = simulation.blocks.strides
        self.sums = simulation.blocks.sums.tolist()
        self.positions = encoded(simulation.x)

    def is_done(self) -> bool:
        if self.strides >= ENOUGH_STRIDES:
            return True
        if not self.history:
            return False
        events, value, error = self.history[-1]
        return events > _ENOUGH_EVENTS and error <= ENOUGH_ERROR * value

    @once
    def result(self, scene: Scene) -> BoxResult | None:
        """What the run has measured, or None before its first estimate. It is kept, so ask only after `advance`."""
        if self.strides < FIRST_ESTIMATE or not self.positions:
            return None
        simulation = self.simulation(scene)
        box = simulation.box
        pressure = with_bulk_value(simulation.estimate(), box.mix, box.eta)
        about_composition = composition_warnings(self.asked_for(scene), self.held(scene), box.eta)
        return BoxResult(pressure, pressure.warnings + about_composition)

    def point(self, scene: Scene) -> PressureDatum | SizesDatum | None:
        result = self.result(scene)
        if result is None:
            return None
        source = "rough" if result.warnings else "run"
        return self.datum(scene, result.pressure.bulk_value, result.pressure.error, source)

    def status(self, scene: Scene) -> list[str]:
        if not self.positions:
            return ["Z: not yet measured", self.obstacle(scene) or "Press Start to simulate this mixture."]
        simulation = self.simulation(scene)
        contents = self.description(scene, simulation.box)
        result = self.result(scene)
        if result is None:
            return [f"Equilibrating: {simulation.warmth:.0%}", contents, *simulation.box.warnings()]
        pressure = result.pressure
        headline = self.headline(scene, f"Z = {shown_value(pressure.bulk_value, pressure.error)}")
        correction = f"Corrected by {pressure.bulk_value / pressure.value - 1:+.2%} to an infinite box."
        details = f"{contents} {correction} {pressure.events:,} events, seed {pressure.seed}."
        return [headline, details, *result.warnings]
