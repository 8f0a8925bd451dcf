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
    why_no_reference_in,
)
from ...drawing.strip import Curves
from ...drawing.sweep import Line, Steps
from ...scene import Scene
from ...settings import ETA_ENDS
from ..view import Drawing

_MIXING_NOTE = "Either end is one size alone. The dip between them is what mixing does: drag the share."
# Against the share, this fraction of the range is left above the curve, for it to rise into when η is dragged.
_HEADROOM = 0.15
_ETA_STEPS = 55
_EVEN_SHARES = np.linspace(0, 0.9, 37)
# Z is steepest near a share of 1, so the last shares go from 0.915 to 0.9998 in ever smaller steps.
_SHARES_NEAR_ONE = 1 - np.geomspace(0.085, 2e-4, 20)
SHARES = np.concatenate([_EVEN_SHARES, _SHARES_NEAR_ONE, [1]]).round(6)


@lru_cache(maxsize=16)
def etas(d: int, end: float) -> Array:
    """The η at which curves are drawn: even steps up to `end`, and the two places where the reference may stop."""
    evenly_spaced = np.arange(_ETA_STEPS + 1) * (end / _ETA_STEPS)
    return np.union1d(evenly_spaced.round(10), [FREEZING.get(d, 0), ETA_ENDS[d]])


def _curves(scene: Scene, mix: Composition, eta: Array, x: Array) -> Curves:
    reference, error = pressure_or_nan(mix, eta)
    models = pressures_or_nan(mix, eta, scene.eos_models, scene.pure)
    return Curves(x, reference, error, models)


def curves_at(scene: Scene, eta: Array) -> Curves:
    """Z of the scene's mixture at these η, by the reference and by each chosen model."""
    return _curves(scene, Composition.of(scene.mixture), eta, x=eta)


def share_curves(scene: Scene, alpha: Array, eta: Array, shares: Array) -> Curves:
    """Z at these volume shares, by the reference and by each chosen model. α or η may be a column of steps."""
    x1s = fraction_at_share(scene.d, alpha, shares)
    alphas, x1s = np.broadcast_arrays(alpha, x1s)
    mixtures = Composition.of_binaries(scene.d, alphas, x1s)
    eta_at_each_share = eta + np.zeros(shares.shape)
    return _curves(scene, mixtures, eta_at_each_share, x=shares)


def points_of(scene: Scene) -> list[PressureDatum]:
    return share_points(scene) if scene.against == "share" else pressure_points(scene)


def _volume_share(datum: PressureDatum) -> float:
    return Mixture.binary(datum.alpha, datum.x1, datum.d).volume_shares[0]


def _span(scene: Scene, curves: Curves, points: list[PressureDatum]) -> Span:
    """The range of Z, from the ideal gas to the highest curve.

    A drag holds the axis still, so mixing is seen to lower the pressure.
    """
    ideal_gas = np.ones(1)
    in_range = [ideal_gas, curves.reference, *curves.models.values(), values_of(points)]
    bottom, top = span_of(in_range, pad=0.04, least=0.01)
    if scene.against == "share":
        top += _HEADROOM * (top - bottom)
    return bottom, top


def eos_figure(scene: Scene) -> Drawing:
    if reason := why_no_pressures(scene):
        return Drawing(message_figure(scene, reason))
    points = points_of(scene)
    etas_of_points = [datum.eta for datum in points]
    last_eta = max([ETA_ENDS[scene.d], *etas_of_points])

    # One call serves both the grid and the points, since the fixed cost of a call exceeds that of the extra points.
    if scene.against == "share":
        grid = SHARES
        alpha = np.asarray(scene.alpha)
        shares_of_points = [_volume_share(datum) for datum in points]
        on_grid_and_points = share_curves(scene, alpha, np.asarray(scene.eta), np.append(grid, shares_of_points))
        x1s = fraction_at_share(scene.d, scene.alpha, grid)
        unstable = grid[unstable_binaries(scene.d, alpha, x1s, scene.eta)]
    else:
        grid = etas(scene.d, last_eta)
        on_grid_and_points = curves_at(scene, np.append(grid, etas_of_points))
        unstable = unstable_etas(scene.mixture)
    curves = on_grid_and_points.part(slice(0, len(grid)))
    at_points = on_grid_and_points.part(slice(len(grid), None))

    plot = Plot(scene)
    span = _span(scene, curves, points)
    shade_unstable(plot, unstable, span)
    draw_pressures(plot, scene.against, curves, points, at_points, span)
    plot.layout["uirevision"] = f"{scene.d} {scene.against}"

    notes = [
        "" if scene.eos_models else NO_MODELS,
        _MIXING_NOTE if scene.against == "share" and scene.d > 1 else "",
        "For rods every approximation is exact: Z = 1/(1 − η)." if scene.d == 1 else "",
        why_no_reference_in(scene.d),
        fit_end_note(scene, last_eta if scene.against == "eta" else scene.eta),
        thinning_note(scene.pressure_file),
    ]
    if np.isnan(at_points.reference).any() and not np.isnan(curves.reference).all():
        notes.append("Beyond the reference the models are measured from the points.")
    notes += plot.notes()
    return Drawing(plot.figure(), " ".join(filter(None, notes)))


def eos_lines(steps: Steps) -> list[Line]:
    """The plot's lines at every step of a slider."""
    scene = steps.scene
    if why_no_pressures(scene):
        return []
    if scene.against == "share":
        return swept_pressures(share_curves(scene, steps.alpha, steps.eta, SHARES))
    grid = etas(scene.d, ETA_ENDS[scene.d])
    return swept_pressures(_curves(scene, steps.binaries, grid, x=grid))


def answers(steps: Steps) -> list[str]:
    """The HTML of Z at each step.

    The search for a spinodal is slow, so a sweep goes without it.
    During a drag, unstable states get the warning of depletion instead.
    """
    unstable_from = np.inf if steps.slider else own_spinodal(steps.scene.mixture)
    return pressure_answers(steps.binaries, steps.eta, unstable_from)


def cited(scene: Scene) -> str:
    """The answer as a sentence to quote in a paper."""
    (answer,) = answers(Steps(scene))
    return in_words(answer, binary_in_words(scene))


def about(scene: Scene) -> str:
    """The start of the plot's name for a screen reader, which the answer completes."""
    axis = "the packing fraction" if scene.against == "eta" else "the large spheres' share of the volume"
    return f"Plot of the pressure Z against {axis}. At α = {scene.alpha:g}, x₁ = {scene.x1:g} and η = {scene.eta:g},"
