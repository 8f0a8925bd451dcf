"""Z of one mixture against η, or of one α and η against the volume share, over the simulations."""

from functools import lru_cache

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array
from hsmix_core.data import PressureDatum
from hsmix_core.judging import pressures_or_nan, values_of
from hsmix_core.known import FREEZING, fraction_at_share
from hsmix_core.properties import own_spinodal, pressure_or_nan, unstable_binaries
from hsmix_core.sizes import Composition

from ...drawing.answers import in_words, pressure_answers
from ...drawing.plot import Plot, Span, message_figure, span_of
from ...drawing.pressure_plot import draw_pressures, shade_unstable, swept_pressures, unstable_etas
from ...drawing.sources import (
    NO_MODELS,
    binary_in_words,
    fit_end_note,
    pressure_points,
    share_points,
    thinning_note,
    why_no_pressures,
    why_no_reference,
)
from ...drawing.strip import Curves
from ...drawing.sweep import Line, Steps
from ...scene import Scene
from ...state import ETA_ENDS
from ..view import Drawing

_MIXING = "Either end is one size alone. The dip between them is what mixing does: drag the share."
_HEADROOM = 0.15  # of the range: against the share, a drag of η lifts the whole curve
SHARES = np.concatenate([np.arange(37) / 40, 1 - np.geomspace(0.085, 2e-4, 20), [1]]).round(6)  # Z is steepest near 1


@lru_cache(maxsize=16)
def etas(d: int, end: float) -> Array:
    """The reference's last points are among them."""
    return np.union1d((np.arange(56) * (end / 55)).round(10), [FREEZING.get(d, 0), ETA_ENDS[d]])


def _curves(scene: Scene, mix: Composition, eta: Array, x: Array) -> Curves:
    return Curves(x, *pressure_or_nan(mix, eta), pressures_or_nan(mix, eta, scene.eos_models, scene.pure))


def curves_at(scene: Scene, x: Array) -> Curves:
    """Against η."""
    return _curves(scene, Composition.of(scene.mixture), x, x)


def share_curves(scene: Scene, alpha: Array, eta: Array, shares: Array) -> Curves:
    alphas, x1s = np.broadcast_arrays(alpha, fraction_at_share(scene.d, alpha, shares))
    return _curves(scene, Composition.of_binaries(scene.d, alphas, x1s), eta + 0 * shares, shares)


def points_of(scene: Scene) -> list[PressureDatum]:
    return share_points(scene) if scene.against == "share" else pressure_points(scene)


def _span(scene: Scene, curves: Curves, points: list[PressureDatum]) -> Span:
    """From the ideal gas to the highest curve. A drag holds the axis still, so mixing is seen to lower the pressure."""
    span = span_of([np.ones(1), curves.reference, *curves.models.values(), values_of(points)], 0.04, 0.01)
    if scene.against == "share":
        return span[0], span[1] + _HEADROOM * (span[1] - span[0])
    return span


def eos_figure(scene: Scene) -> Drawing:
    if reason := why_no_pressures(scene):
        return Drawing(message_figure(scene, reason))
    plot, points = Plot(scene), points_of(scene)
    end = max([ETA_ENDS[scene.d], *(datum.eta for datum in points)])
    if scene.against == "share":
        grid, own = SHARES, [Mixture.binary(datum.alpha, datum.x1, datum.d).volume_shares[0] for datum in points]
        everywhere = share_curves(scene, np.asarray(scene.alpha), np.asarray(scene.eta), np.append(grid, own))
        x1s = fraction_at_share(scene.d, scene.alpha, grid)
        unstable = grid[unstable_binaries(scene.d, np.asarray(scene.alpha), x1s, scene.eta)]
    else:
        grid = etas(scene.d, end)
        everywhere = curves_at(scene, np.append(grid, [datum.eta for datum in points]))
        unstable = unstable_etas(scene.mixture)
    curves, at_points = everywhere.part(slice(len(grid))), everywhere.part(slice(len(grid), None))
    span = _span(scene, curves, points)
    shade_unstable(plot, unstable, span)
    draw_pressures(plot, scene.against, curves, points, at_points, span)
    plot.layout["uirevision"] = f"{scene.d} {scene.against}"

    notes = [
        "" if scene.eos_models else NO_MODELS,
        _MIXING if scene.against == "share" and scene.d > 1 else "",
        "For rods every approximation is exact: Z = 1/(1 − η)." if scene.d == 1 else "",
        why_no_reference(scene.mixture, 0),
        fit_end_note(scene, end if scene.against == "eta" else scene.eta),
        thinning_note(scene.pressure_file),
    ]
    if np.isnan(at_points.reference).any() and not np.isnan(curves.reference).all():
        notes.append("Beyond the reference the models are measured from the points.")
    return Drawing(plot.figure(), " ".join(filter(None, [*notes, *plot.notes()])))


def eos_lines(steps: Steps) -> list[Line]:
    scene = steps.scene
    if why_no_pressures(scene):
        return []
    if scene.against == "share":
        return swept_pressures(share_curves(scene, steps.alpha, steps.eta, SHARES))
    grid = etas(scene.d, ETA_ENDS[scene.d])
    return swept_pressures(_curves(scene, steps.binaries, grid, grid))


def answers(steps: Steps) -> list[str]:
    """The search for a spinodal waits until the hand rests. Meanwhile the warning of depletion covers it."""
    return pressure_answers(steps.binaries, steps.eta, np.inf if steps.slider else own_spinodal(steps.scene.mixture))


def cited(scene: Scene) -> str:
    (answer,) = answers(Steps(scene))
    return in_words(answer, binary_in_words(scene))


def about(scene: Scene) -> str:
    axis = "the packing fraction" if scene.against == "eta" else "the large spheres' share of the volume"
    return f"Plot of the pressure Z against {axis}. At α = {scene.alpha:g}, x₁ = {scene.x1:g} and η = {scene.eta:g},"
