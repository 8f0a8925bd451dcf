"""The Many sizes view's run, in which every particle has a size of its own."""

import numpy as np

from hsmix_core import Mixture
from hsmix_core.monte_carlo.event_chain import Box
from hsmix_core.properties import pressure_or_nan
from hsmix_core.sizes import Composition, as_particles

from ...drawing.convergence import Expectation
from ...scene import Scene, SizesDatum
from ..box_run import PARTICLES, BoxRun
from .mixture import every_size, mixture_of

_FEWEST_PARTICLES = 2000  # in any d, so that the box has some of a distribution's tails


class SimulatingSizes(BoxRun):
    def contents(self, scene: Scene) -> tuple[Mixture, int]:
        particles = max(PARTICLES[scene.d], _FEWEST_PARTICLES)
        sizes, fractions = every_size(scene)
        return as_particles(sizes, fractions, scene.d, particles), particles

    def asked_for(self, scene: Scene) -> Mixture:
        return mixture_of(scene)

    def description(self, scene: Scene, box: Box) -> str:
        return f"{len(box.radii):,} particles."

    def status(self, scene: Scene) -> list[str]:
        """Before a run has begun this view shows no status, other than any reason why it cannot begin."""
        if self.positions:
            return super().status(scene)
        obstacle = self.obstacle(scene)
        return [obstacle] if obstacle else []

    def expectation(self, scene: Scene) -> Expectation:
        mix = Composition.of(mixture_of(scene))
        reference, error = pressure_or_nan(mix, np.asarray(scene.eta))
        return Expectation("<i>Z</i>", {}, float(reference), float(error))

    def datum(self, scene: Scene, value: float, error: float, source: str) -> SizesDatum:
        return SizesDatum(scene.d, scene.sizes_stamp, scene.eta, value, error, source)
