"""The small live figures beside the prose."""

import math

import numpy as np

from hsmix_core import Mixture, compressibility_factor
from hsmix_core.known import depletion_energy
from hsmix_core.sizes import Composition

from ...drawing.answers import answer_html, pressure_answers
from ...drawing.plot import X_OVERHANG, Plot, span_of
from ...drawing.sweep import Steps
from ...scene import Scene
from ...settings import ETA_ENDS
from ..explore import virial
from ..view import Drawing

_ETA_OF_SMALL_SPHERES = 0.2  # their packing fraction in the room that the large ones leave
_RING_SPACING = 0.4  # of the sum of two neighbours' diameters: under a half, so that they overlap
_SMALL_SPHERE_DEGREES = (-65, 0, 65)  # where small spheres touch each large one, from the line of the centres
# Lengths in the pictures, which are 200 wide and 124 high.
_RING_OUTER_RADIUS = 58
_SHELL_RADIUS = 44  # the closest that a small sphere's centre comes to a large one's


def crowding_figure(scene: Scene) -> Drawing:
    """The plot of Z against η for one size, over the ideal gas."""
    plot = Plot(scene)
    etas = np.linspace(0, ETA_ENDS[scene.d], 56)
    z = compressibility_factor(Mixture([1], [1], scene.d), etas)
    plot.line("One size", etas, z, "#3f7fb0", width=1.3, legend="legend")
    plot.line("Ideal gas", etas, np.ones_like(etas), plot.soft, width=1, legend="legend")
    plot.layout["xaxis"] = plot.axis("packing fraction <i>η</i>", (0, etas[-1] * X_OVERHANG))
    plot.layout["yaxis"] = plot.axis("<i>Z</i>", span_of([z], pad=0.04, least=0, include=0))
    plot.follow("eta")
    return Drawing(plot.figure(), f"One size, in d = {scene.d}.")


def crowding_answers(steps: Steps) -> list[str]:
    one_size = Composition.of(Mixture([1], [1], steps.scene.d))
    return pressure_answers(one_size, steps.eta)


def _picture(label: str, parts: list[str]) -> str:
    return f'<svg viewBox="-100 -62 200 124" role="img" aria-label="{label}">{"".join(parts)}</svg>'


def _circle(css: str, x: float, y: float, radius: float) -> str:
    return f'<circle class="{css}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>'


def _ring(n1: int, n2: int, alpha: float) -> list[str]:
    """The circles of n1 large and n2 small spheres in a ring, clockwise from the top.

    Each overlaps its two neighbours, which is the simplest way for a family to meet.
    """
    diameters = np.array([1.0] * n1 + [alpha] * n2)
    spacings = _RING_SPACING * (diameters + np.roll(diameters, -1))  # from each centre to the next
    perimeter = spacings.sum()
    distances_along = np.cumsum(spacings) - spacings
    angles = 2 * math.pi * distances_along / perimeter - math.pi / 2
    # A chord is 2 R sin(θ/2). This is the largest ring on which no two neighbours exceed their spacing.
    half_angles = math.pi * spacings / perimeter
    ring_radius = (spacings / (2 * np.sin(half_angles))).min()
    scale = _RING_OUTER_RADIUS / (ring_radius + 0.5)  # a large sphere reaches half a diameter beyond the ring

    circles = []
    for index, (diameter, angle) in enumerate(zip(diameters, angles, strict=True)):
        css = "large" if index < n1 else "small"
        x = scale * ring_radius * math.cos(angle)
        y = scale * ring_radius * math.sin(angle)
        circles.append(_circle(css, x, y, scale * diameter / 2))
    return circles


def cluster(steps: Steps) -> dict[str, list[str]]:
    """A picture of the chosen family's spheres, and its B*, at each step."""
    n1, n2 = steps.scene.n1, steps.scene.n - steps.scene.n1
    label = f"{n1} large and {n2} small spheres that overlap in a ring"
    pictures = [_picture(label, _ring(n1, n2, alpha)) for alpha in steps.alpha.ravel().tolist()]
    return {"cluster": pictures, "cluster-answer": virial.answers(steps)}


def _lens(large_radius: float) -> str:
    """The SVG path around the overlap of two shells, whose spheres touch at the origin."""
    half_height = math.sqrt(_SHELL_RADIUS**2 - large_radius**2)
    top, bottom = f"0 {-half_height:.1f}", f"0 {half_height:.1f}"
    arc_to = f"A{_SHELL_RADIUS} {_SHELL_RADIUS} 0 0 1"  # two radii, then: no rotation, the short arc, clockwise
    return f'<path class="lens" d="M{top}{arc_to} {bottom}{arc_to} {top}"/>'


def _pair(alpha: float) -> list[str]:
    """The shapes of two large spheres in contact, their shells, the lens that those share, and some small spheres."""
    large_radius = _SHELL_RADIUS / (1 + alpha)
    small_radius = alpha * large_radius
    shells, large_spheres, small_spheres = [], [], []
    for side in (-1, 1):
        centre = side * large_radius
        shells.append(_circle("shell", centre, 0, _SHELL_RADIUS))
        large_spheres.append(_circle("large", centre, 0, large_radius))
        for degrees in _SMALL_SPHERE_DEGREES:
            angle = math.radians(degrees)
            x = centre + side * _SHELL_RADIUS * math.cos(angle)
            y = _SHELL_RADIUS * math.sin(angle)
            small_spheres.append(_circle("small", x, y, small_radius))
    return [*shells, _lens(large_radius), *large_spheres, *small_spheres]


def depletion(steps: Steps) -> dict[str, list[str]]:
    """A picture of two large spheres among small ones, and the energy that holds them together, at each step."""
    alphas = steps.alpha.ravel()
    energies = _ETA_OF_SMALL_SPHERES * depletion_energy(3, alphas)  # in kT, after Asakura and Oosawa (1954)
    label = "Two large spheres in contact, whose shells overlap"
    source = f"for spheres at contact, if the small ones fill {_ETA_OF_SMALL_SPHERES:.0%} of the rest"
    return {
        "depleted-pair": [_picture(label, _pair(alpha)) for alpha in alphas.tolist()],
        "depletion-answer": [answer_html("push", f"≈ {energy:,.1f} kT", source) for energy in energies.tolist()],
    }
