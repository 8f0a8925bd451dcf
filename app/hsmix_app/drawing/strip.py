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
_HOVER = "%{y:+.3f}% at %{x:.4g}"
_LEAST_MARGIN = 0.02  # per cent, at each end of the strip's range
_POINTS_PER_SPIKE = 16  # one point in this many, at each extreme of a curve, may be a spike and sets no range

# The yardstick for the strip's range is the largest deviation of the models that are never far off (`stays_close`).
_ALWAYS_IN_RANGE = 2  # any model within this many yardsticks is kept in range
_IN_RANGE_UNLESS_WORST = 8  # a model within this many yardsticks is kept in range, unless it is the worst of all
_NO_DEVIATION = 1e-6  # per cent: anything less is rounding, and can set no range


class Curves(NamedTuple):
    """The reference with its error, which are NaN where there is none, and each model's values at the same x."""

    x: Array
    reference: Array
    error: Array
    models: dict[str, Array]

    def part(self, chosen: Array | slice) -> "Curves":
        """The same curves at only the chosen x."""
        models = {name: values[chosen] for name, values in self.models.items()}
        return Curves(self.x[chosen], self.reference[chosen], self.error[chosen], models)


class Measured(NamedTuple):
    """The points from one source, and the curves' values to compare them with."""

    source: str
    values: Array
    errors: Array
    curves: Curves  # at the points' own x


def passes_zero(reference: Array) -> bool:
    """Whether the reference changes sign, or comes down to zero.

    Deviations are then in per cent of its largest magnitude, since those beside the zero would dwarf all others.
    """
    return bool((reference > 0).any() and (reference <= 0).any())


def swept_strip(curves: Curves) -> list[Line]:
    """The lines of `draw_strip` at every step of a slider, from positive curves whose values are [step, point]."""
    error_percent = 100 * curves.error / curves.reference
    # The band's outline runs out along its top, and back along its bottom.
    outline_x = np.append(curves.x, curves.x[::-1])
    outline_y = np.hstack([error_percent, -error_percent[:, ::-1]])
    lines = [Line("band", "y2", outline_x, outline_y)]
    for name, values in curves.models.items():
        percent = 100 * (values / curves.reference - 1)
        lines.append(Line(f"strip-{name}", "y2", curves.x, percent))

    lacks_reference = np.isnan(curves.reference).all(axis=1, keepdims=True)  # [step, 1]
    if curves.models and lacks_reference.any():
        spread_percent = 100 * spread(curves.models.values())
        lines.append(Line("spread", "y2", curves.x, np.where(lacks_reference, spread_percent, np.nan)))
    return lines


def _trimmed_ranges(values: Array) -> Array:
    """The least and the greatest value of a curve, or of each row, without its extremes.

    Those may be spikes, where the reference is near zero.
    """
    spikes = values.shape[-1] // _POINTS_PER_SPIKE
    return np.sort(values)[..., [spikes, -1 - spikes]]


def _largest_in_range(models: list[Model], magnitudes: Array) -> float:
    """The largest deviation that the strip makes room for, given each model's own largest."""
    of_close_models = [magnitude for model, magnitude in zip(models, magnitudes, strict=True) if model.stays_close]
    yardstick = max(of_close_models, default=0)
    if yardstick > _NO_DEVIATION:
        all_but_worst = np.sort(magnitudes)[:-1]
        moderate = [magnitude for magnitude in all_but_worst if magnitude < _IN_RANGE_UNLESS_WORST * yardstick]
        return max([_ALWAYS_IN_RANGE * yardstick, *moderate])
    return np.inf


def _deviation_span(models: list[Model], percents: Array, error_percent: Array) -> Span:
    """The range that holds zero, twice the reference's error, and the `percents` [model, point] not too far off."""
    ranges = _trimmed_ranges(percents)
    magnitudes = abs(ranges).max(axis=1)
    is_in_range = magnitudes <= _largest_in_range(models, magnitudes)
    largest_error = _trimmed_ranges(error_percent)[1]
    room_for_band = np.array([-2 * largest_error, 2 * largest_error])
    return span_of([ranges[is_in_range], room_for_band], pad=0.3, least=_LEAST_MARGIN, include=0)


def _draw_deviations(plot: Plot, models: list[Model], curves: Curves, one_percent: Array) -> Span:
    """Draw the reference's error and each model's deviation from the reference, and return the range for them."""
    rows = [curves.models[model.name] for model in models]
    values = np.reshape(rows, (len(models), len(one_percent)))  # 2-D even with no model
    percents = (values - curves.reference) / one_percent
    error_percent = curves.error / one_percent
    span = _deviation_span(models, percents, error_percent)
    if error_percent.any():
        plot.band(curves.x, -error_percent, error_percent, yaxis="y2", uid="band")
    for model, percent in zip(models, percents, strict=True):
        plot.curve(model, curves.x, percent, _HOVER, uid=f"strip-{model.name}", **_IN_STRIP)
        plot.mark_exits(model, curves.x, percent, span, "y2")
    return span


def _draw_spread(plot: Plot, models: list[Model], curves: Curves) -> Span:
    """Draw how far apart the models are, and return the range for that."""
    percent = 100 * spread(curves.models.values()) if models else np.zeros_like(curves.x)
    plot.line("Spread", curves.x, percent, plot.soft, width=1, uid="spread", **_IN_STRIP)
    return span_of([percent], pad=0.1, least=_LEAST_MARGIN, include=0)


def _draw_points_from_reference(plot: Plot, points: Measured, chosen: Array, least_one_percent: float) -> Array:
    """Draw the chosen points' deviations from the reference, and return them in per cent."""
    reference = points.curves.reference[chosen]
    one_percent = np.maximum(np.abs(reference) / 100, least_one_percent)
    percent = (points.values[chosen] - reference) / one_percent
    error_percent = points.errors[chosen] / one_percent
    plot.points(points.source, points.curves.x[chosen], percent, error_percent, _HOVER, **_IN_STRIP)
    return percent


def _draw_models_from_points(plot: Plot, models: list[Model], points: Measured, chosen: Array) -> list[Array]:
    """Draw each model's deviations from the chosen points, and return in per cent those that must be in range."""
    x, values = points.curves.x[chosen], points.values[chosen]
    one_percent = deviation_scale(values) / 100
    error_percent = points.errors[chosen] / one_percent
    in_range = []
    for model in models:
        percent = (points.curves.models[model.name][chosen] - values) / one_percent
        plot.points(points.source, x, percent, error_percent, _HOVER, plot.colour(model), **_IN_STRIP)
        if model.stays_close:
            in_range.append(percent)
    return in_range


def draw_strip(plot: Plot, models: list[Model], curves: Curves, points: Sequence[Measured] = ()) -> Span:
    """Draw the strip, and return the range of its axis.

    Where there is a reference, the strip shows the deviations from it of the models and of the points. At a point with
    no reference, it shows the models' deviations from that point. With neither, it shows the models' spread.
    """
    with_reference = curves.part(~np.isnan(curves.reference))
    if not len(with_reference.x) and not points:
        return _draw_spread(plot, models, curves)

    one_percent = np.abs(with_reference.reference) / 100
    if passes_zero(with_reference.reference):
        one_percent[:] = one_percent.max()
    curves_span = _draw_deviations(plot, models, with_reference, one_percent) if len(with_reference.x) else None

    in_range = [np.zeros(1)]
    for measured in points:
        has_reference = ~np.isnan(measured.curves.reference)
        if has_reference.any():
            # Where the reference passes zero, this floor gives the points the same fixed scale as the curves.
            least_one_percent = one_percent.min()
            in_range.append(_draw_points_from_reference(plot, measured, has_reference, least_one_percent))
        if not has_reference.all():
            in_range += _draw_models_from_points(plot, models, measured, ~has_reference)
    low, high = span_of(in_range, pad=0.25, least=_LEAST_MARGIN)
    if curves_span is None:
        return low, high
    return min(curves_span[0], low), max(curves_span[1], high)
