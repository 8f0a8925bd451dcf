"""Z of some models over any points, with its strip, for two sizes or for many."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array
from hsmix_core.data import PressureDatum
from hsmix_core.judging import values_of
from hsmix_core.known import FREEZING
from hsmix_core.models import MODELS
from hsmix_core.properties import own_spinodal
from hsmix_core.reference import highest_eta
from hsmix_core.sizes import Composition

from ..scene import SizesDatum
from .plot import MAIN_BOTTOM, UNSTABLE, Plot, Span, errors_of
from .sources import SOURCES
from .strip import Curves, Measured, draw_strip, swept_strip
from .sweep import Line

_AXES: dict[str, tuple[str, str, dict[str, Any]]] = {
    "eta": ("packing fraction <i>η</i>", "η = %{x:.4g}: %{y:.6g}", {}),
    "share": ("large spheres' volume share", "share %{x:.1%}: %{y:.6g}", {"tickformat": ".0%"}),
}


def _strip_title(d: int, curves: Curves, has_points: bool) -> str:
    if d == 1:
        return "deviation from the exact result"
    if not np.isnan(curves.reference).all():
        return "deviation from the reference (grey: its error)"
    return "deviation from your points" if has_points else "spread of the models"


def draw_pressures(
    plot: Plot,
    against: str,
    curves: Curves,
    points: Sequence[PressureDatum | SizesDatum],
    at_points: Curves,
    span: Span,
) -> None:
    """`at_points` holds the curves' values at the points' own places."""
    (title, hover, ticks), models, measured = _AXES[against], [MODELS[name] for name in curves.models], []
    for model in models:
        plot.curve(model, curves.x, curves.models[model.name], hover, uid=model.name)
        plot.mark_exits(model, curves.x, curves.models[model.name], span, "y")
    for source in SOURCES:
        if data := [datum for datum in points if datum.source == source]:
            own = at_points.part(np.array([datum.source == source for datum in points]))
            measured.append(Measured(source, values_of(data), errors_of(data), own))
            plot.points(source, own.x, values_of(data), errors_of(data), hover)
    if against == "eta" and plot.scene.d in FREEZING:
        freezing = FREEZING[plot.scene.d]
        plot.shade_beyond(freezing, "one size freezes", is_at_top=curves.x[-1] > 1.2 * freezing)  # clear of the curves
    if against == "share":  # the curves are highest at the left, so the key goes under them
        plot.layout["legend2"] |= {"y": MAIN_BOTTOM + 0.01, "yanchor": "bottom"}
    plot.follow(against)
    plot.main_and_strip(
        plot.axis(title, (0, curves.x[-1] * 1.015), **ticks),
        plot.axis("<i>Z</i> = <i>p</i> / <i>ρkT</i>", span),
        draw_strip(plot, models, curves, measured),
        _strip_title(plot.scene.d, curves, bool(points)),
    )


def unstable_etas(mix: Mixture) -> Array:
    """From its spinodal to the reference's end. It is empty for a mixture that stays stable."""
    start = own_spinodal(mix)
    return np.array([start, highest_eta(Composition.of(mix))] if start < 1 else [])


def shade_unstable(plot: Plot, x: Array, span: Span) -> None:
    """From the first to the last of these places, if there are any."""
    if len(x):
        low, high = np.repeat(span, 2).reshape(2, 2)
        plot.band(x[[0, -1]], low, high, UNSTABLE, name="Unstable, by the reference", showlegend=True, legend="legend2")


def swept_pressures(curves: Curves) -> list[Line]:
    """The lines of `draw_pressures`, from curves with a first axis of steps."""
    return [*(Line(name, "y", curves.x, z) for name, z in curves.models.items()), *swept_strip(curves)]
