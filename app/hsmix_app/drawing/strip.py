"""The strip under a plot: deviations in per cent from the reference, or the models' spread where there is none."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.judging import deviation_scale, spread
from hsmix_core.models import Model

from .plot import Plot, Span, span_of
from .sweep import Line

_IN_STRIP: dict[str, Any] = {"yaxis": "y2", "showlegend": False}
_FURTHEST = 8
_HOVER = "%{y:+.3f}% at %{x:.4g}"


class Curves(NamedTuple):
    """The reference with its error, which are NaN where there is none, and each model's values at the same x."""

    x: Array
    reference: Array
    error: Array
    models: dict[str, Array]

    def part(self, chosen: Array | slice) -> "Curves":
        models = {name: values[chosen] for name, values in self.models.items()}
        return Curves(self.x[chosen], self.reference[chosen], self.error[chosen], models)


class Measured(NamedTuple):
    source: str
    values: Array
    errors: Array
    at: Curves  # at their own x


def passes_zero(reference: Array) -> bool:
    """If so, deviations are in per cent of its largest size, or those beside the zero would rule the strip."""
    return bool((reference > 0).any() and (reference <= 0).any())


def swept_strip(curves: Curves) -> list[Line]:
    """The lines of `draw_strip` for a positive quantity, with a first axis of steps."""
    band = 100 * curves.error / curves.reference
    lines = [Line("band", "y2", np.append(curves.x, curves.x[::-1]), np.hstack([band, -band[:, ::-1]]))]
    lines += [
        Line(f"strip-{name}", "y2", curves.x, 100 * (z / curves.reference - 1)) for name, z in curves.models.items()
    ]
    if curves.models and (has_none := np.isnan(curves.reference).all(axis=1, keepdims=True)).any():
        lines.append(Line("spread", "y2", curves.x, np.where(has_none, 100 * spread(curves.models.values()), np.nan)))
    return lines


def _bulk(values: Array) -> Array:
    """Each row's least and greatest value without its extremes, which are spikes where the reference is near zero."""
    spikes = values.shape[1] // 16
    return np.sort(values)[:, [spikes, -1 - spikes]]


def _from_reference(plot: Plot, models: list[Model], curves: Curves, scale: Array) -> Span:
    values = np.reshape([curves.models[model.name] for model in models], (len(models), len(scale)))
    percents, band = (values - curves.reference) / scale, curves.error / scale
    ends, widest = _bulk(percents), 2 * _bulk(band[None])[0, 1]
    sizes = abs(ends).max(axis=1)
    close = max((size for model, size in zip(models, sizes, strict=True) if model.stays_close), default=0)
    # Whatever is not much further off fits too, and within reason so does every model but the worst.
    all_but_worst = [size for size in np.sort(sizes)[:-1] if size < _FURTHEST * close]
    reach = max([2 * close, *all_but_worst]) if close > 1e-6 else np.inf
    span = span_of([ends[sizes <= reach], np.array([-widest, widest])], 0.3, 0.02, include=0)
    if band.any():
        plot.band(curves.x, -band, band, yaxis="y2", uid="band")
    for model, percent in zip(models, percents, strict=True):
        plot.curve(model, curves.x, percent, _HOVER, uid=f"strip-{model.name}", **_IN_STRIP)
        plot.mark_exits(model, curves.x, percent, span, "y2")
    return span


def draw_strip(plot: Plot, models: list[Model], curves: Curves, points: Sequence[Measured] = ()) -> Span:
    """The points lie on the curves, measured from the reference too. Beyond it, the models are measured from them."""
    known = curves.part(~np.isnan(curves.reference))
    if not len(known.x) and not points:
        percent = 100 * spread(curves.models.values()) if models else np.zeros_like(curves.x)
        plot.line("Spread", curves.x, percent, plot.soft, 1, uid="spread", **_IN_STRIP)
        return span_of([percent], 0.1, 0.02, include=0)

    scale, shown = np.abs(known.reference) / 100, [np.zeros(1)]
    if passes_zero(known.reference):
        scale[:] = scale.max()
    span = _from_reference(plot, models, known, scale) if len(known.x) else None
    for source, values, errors, at in points:
        if (inside := ~np.isnan(at.reference)).any():
            own_scale = np.maximum(np.abs(at.reference[inside]) / 100, scale.min())
            percent = (values - at.reference)[inside] / own_scale
            plot.points(source, at.x[inside], percent, errors[inside] / own_scale, _HOVER, **_IN_STRIP)
            shown.append(percent)
        if not inside.all():
            own_scale = deviation_scale(values[~inside]) / 100
            for model in models:
                percent = (at.models[model.name] - values)[~inside] / own_scale
                bars = errors[~inside] / own_scale
                plot.points(source, at.x[~inside], percent, bars, _HOVER, plot.colour(model), **_IN_STRIP)
                shown += [percent] if model.stays_close else []
    low, high = span_of(shown, 0.25, 0.02)
    return (min(span[0], low), max(span[1], high)) if span else (low, high)
