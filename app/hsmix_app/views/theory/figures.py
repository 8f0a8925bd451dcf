"""The small live figures beside the prose."""

import math

import numpy as np

from hsmix_core import Mixture, compressibility_factor
from hsmix_core.known import depletion_energy
from hsmix_core.sizes import Composition

from ...drawing.answers import answer_html, pressure_answers
from ...drawing.plot import Plot, span_of
from ...drawing.sweep import Steps
from ...scene import Scene
from ...state import ETA_ENDS
from ..explore import virial
from ..view import Drawing

_SMALL_ETA = 0.2  # in the room that the large spheres leave


def crowding_figure(scene: Scene) -> Drawing:
    plot, etas = Plot(scene), np.linspace(0, ETA_ENDS[scene.d], 56)
    z = compressibility_factor(Mixture([1], [1], scene.d), etas)
    plot.line("One size", etas, z, "#3f7fb0", 1.3, legend="legend")
    plot.line("Ideal gas", etas, np.ones_like(etas), plot.soft, 1, legend="legend")
    plot.layout["xaxis"] = plot.axis("packing fraction <i>η</i>", (0, etas[-1] * 1.015))
    plot.layout["yaxis"] = plot.axis("<i>Z</i>", span_of([z], 0.04, 0, include=0))
    plot.follow("eta")
    return Drawing(plot.figure(), f"One size, in d = {scene.d}.")


def crowding_answers(steps: Steps) -> list[str]:
    return pressure_answers(Composition.of(Mixture([1], [1], steps.scene.d)), steps.eta)


def _picture(label: str, parts: list[str]) -> str:
    return f'<svg viewBox="-100 -62 200 124" role="img" aria-label="{label}">{"".join(parts)}</svg>'


def _circle(css: str, x: float, y: float, radius: float) -> str:
    return f'<circle class="{css}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>'


def _ring(n1: int, n2: int, alpha: float) -> list[str]:
    """Each sphere overlaps its two neighbours, which is the simplest way for a family to meet."""
    sizes = np.array([1.0] * n1 + [alpha] * n2)
    steps = 0.4 * (sizes + np.roll(sizes, -1))
    angles = 2 * math.pi * (np.cumsum(steps) - steps) / steps.sum() - math.pi / 2
    radius = (steps / (2 * np.sin(math.pi * steps / steps.sum()))).min()
    scale = 58 / (radius + 0.5)
    return [
        _circle(
            "large" if index < n1 else "small",
            scale * radius * math.cos(angle),
            scale * radius * math.sin(angle),
            scale * size / 2,
        )
        for index, (size, angle) in enumerate(zip(sizes, angles, strict=True))
    ]


def cluster(steps: Steps) -> dict[str, list[str]]:
    n1, n2 = steps.scene.n1, steps.scene.n - steps.scene.n1
    label = f"{n1} large and {n2} small spheres that overlap in a ring"
    pictures = [_picture(label, _ring(n1, n2, alpha)) for alpha in steps.alpha.ravel().tolist()]
    return {"cluster": pictures, "cluster-answer": virial.answers(steps)}


def _pair(alpha: float) -> list[str]:
    """Two large spheres in contact with their shells, the lens that those share, and some small spheres."""
    large = 44 / (1 + alpha)
    small, lens = alpha * large, math.sqrt(44**2 - large**2)
    parts = [
        _circle(css, side * large, 0, radius) for css, radius in (("shell", 44), ("large", large)) for side in (-1, 1)
    ]
    parts.insert(2, f'<path class="lens" d="M0 {-lens:.1f}A44 44 0 0 1 0 {lens:.1f}A44 44 0 0 1 0 {-lens:.1f}"/>')
    around = [(side, math.radians(angle)) for side in (-1, 1) for angle in (-65, 0, 65)]
    return parts + [_circle("small", side * (large + 44 * math.cos(a)), 44 * math.sin(a), small) for side, a in around]


def depletion(steps: Steps) -> dict[str, list[str]]:
    alphas, label = steps.alpha.ravel(), "Two large spheres in contact, whose shells overlap"
    energies = _SMALL_ETA * depletion_energy(3, alphas)
    source = f"for spheres at contact, if the small ones fill {_SMALL_ETA:.0%} of the rest"
    return {
        "depleted-pair": [_picture(label, _pair(alpha)) for alpha in alphas.tolist()],
        "depletion-answer": [answer_html("push", f"≈ {energy:,.1f} kT", source) for energy in energies.tolist()],
    }
