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


class SimulatingSizes(BoxRun):
    def contents(self, scene: Scene) -> tuple[Mixture, int]:
        particles = max(PARTICLES[scene.d], 2000)
        return as_particles(*every_size(scene), scene.d, particles), particles

    def asked_for(self, scene: Scene) -> Mixture:
        return mixture_of(scene)

    def description(self, scene: Scene, box: Box) -> str:
        return f"{len(box.radii):,} particles."

    def status(self, scene: Scene) -> list[str]:
        return super().status(scene) if self.positions else list(filter(None, [self.obstacle(scene)]))

    def expectation(self, scene: Scene) -> Expectation:
        reference = pressure_or_nan(Composition.of(mixture_of(scene)), np.asarray(scene.eta))
        return Expectation("<i>Z</i>", {}, *map(float, reference))

    def datum(self, scene: Scene, value: float, error: float, source: str) -> SizesDatum:
        return SizesDatum(scene.d, scene.sizes_stamp, scene.eta, value, error, source)
