"""Z of some models over any points, with its strip, for two sizes or for many."""

from collections.abc import Sequence
from typing import Any, NamedTuple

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
from .plot import MAIN_BOTTOM, UNSTABLE, X_OVERHANG, Plot, Span, errors_of
from .sources import SOURCES
from .strip import Curves, Measured, draw_strip, swept_strip
from .sweep import Line

# If the plot runs past this multiple of the freezing η, the curves are still low there, and its label goes above them.
_FAR_PAST_FREEZING = 1.2


class _XAxis(NamedTuple):
    title: str
    hover: str  # Plotly's template for the label under the pointer
    options: dict[str, Any]  # of Plotly's axis


_X_AXES = {
    "eta": _XAxis("packing fraction <i>η</i>", "η = %{x:.4g}: %{y:.6g}", {}),
    "share": _XAxis("large spheres' volume share", "share %{x:.1%}: %{y:.6g}", {"tickformat": ".0%"}),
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
    """Draw the models' Z and the points against "eta" or "share", with the strip of their deviations.

    `at_points` holds the curves' values at the points' own x, and `span` is the range of Z.
    """
    x_axis = _X_AXES[against]
    models = [MODELS[name] for name in curves.models]
    for model in models:
        plot.curve(model, curves.x, curves.models[model.name], x_axis.hover, uid=model.name)
        plot.mark_exits(model, curves.x, curves.models[model.name], span, "y")

    measured = []
    for source in SOURCES:
        data = [datum for datum in points if datum.source == source]
        if not data:
            continue
        is_from_source = np.array([datum.source == source for datum in points])
        at_data = at_points.part(is_from_source)
        values, errors = values_of(data), errors_of(data)
        measured.append(Measured(source, values, errors, at_data))
        plot.points(source, at_data.x, values, errors, x_axis.hover)

    last_x = curves.x[-1]
    if against == "eta" and plot.scene.d in FREEZING:
        freezing = FREEZING[plot.scene.d]
        plot.shade_beyond(freezing, "one size freezes", is_at_top=last_x > _FAR_PAST_FREEZING * freezing)
    if against == "share":  # the curves are highest at the left, so the key goes under them
        plot.layout["legend2"] |= {"y": MAIN_BOTTOM + 0.01, "yanchor": "bottom"}
    plot.follow(against)

    strip_span = draw_strip(plot, models, curves, measured)
    plot.main_and_strip(
        plot.axis(x_axis.title, (0, last_x * X_OVERHANG), **x_axis.options),
        plot.axis("<i>Z</i> = <i>p</i> / <i>ρkT</i>", span),
        strip_span,
        _strip_title(plot.scene.d, curves, has_points=bool(points)),
    )


def unstable_etas(mix: Mixture) -> Array:
    """The η of a mixture's spinodal and the η at which the reference ends, or nothing if the mixture stays stable."""
    spinodal = own_spinodal(mix)  # infinite if there is none
    if spinodal < 1:
        return np.array([spinodal, highest_eta(Composition.of(mix))])
    return np.array([])


def shade_unstable(plot: Plot, x: Array, span: Span) -> None:
    """Shade the plot's full height from the first of these x to the last, if there are any."""
    if not len(x):
        return
    ends = x[[0, -1]]
    bottom, top = np.full(2, span[0]), np.full(2, span[1])
    plot.band(ends, bottom, top, UNSTABLE, name="Unstable, by the reference", showlegend=True, legend="legend2")


def swept_pressures(curves: Curves) -> list[Line]:
    """The lines of `draw_pressures` at every step of a slider, from curves whose values are [step, point]."""
    model_lines = [Line(name, "y", curves.x, z) for name, z in curves.models.items()]
    return model_lines + swept_strip(curves)
