"""The deviation strip under a plot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.comparison import deviation_scale
from hsmix_core.models import Model

from .plot import Plot, Span, range_setters, span_of


class Reference(NamedTuple):
    """What deviations are measured from, with each model's values at the same x."""

    x: Array
    values: Array
    predictions: dict[str, Array]
    source: str | None = None  # None for a curve
    errors: Sequence[float | None] = ()


def _bulk(values: Array) -> Array:
    """A curve without its extremes, which are spikes wherever the reference is near zero."""
    return np.sort(values)[len(values) // 12 : len(values) - len(values) // 12]


def draw_strip(plot: Plot, models: list[Model], references: list[Reference]) -> Span:
    """The reference that spans most of the axis gets lines. Any other gets only markers."""
    percents, bars = [], []
    for reference in references:
        scale = deviation_scale(reference.values) / 100
        if any(reference.errors):
            bars.append(np.array([error or 0 for error in reference.errors]) / scale)
            plot.uncertainty(reference.x, bars[-1])
        percents.append({name: (values - reference.values) / scale for name, values in reference.predictions.items()})
    setters = [_bulk(percent[model.name]) for percent in percents for model in range_setters(models)]
    if not any(abs(values).max() > 1e-6 for values in setters):
        setters = [_bulk(values) for percent in percents for values in percent.values()]
    span = span_of(setters or [3 * sign * each for each in bars for sign in (1, -1)], 0.6, 0.02, include=0)
    plot.has_error_bars = any(each.max() > 0.02 * (span[1] - span[0]) for each in bars)  # that can be seen
    widest = max(references, key=lambda reference: np.ptp(reference.x))
    for reference, percent in zip(references, percents, strict=True):
        for model in models:
            plot.deviation(model, reference.x, percent[model.name], reference.source, reference is widest)
            if reference is widest or len(reference.x) == 1:
                plot.mark_exits(model, reference.x, percent[model.name], span, "y2")
    return span
