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


def draw_strip(plot: Plot, models: list[Model], references: list[Reference]) -> Span:
    percents = []
    for reference in references:
        scale = deviation_scale(reference.values) / 100
        if any(reference.errors):
            plot.uncertainty(reference.x, np.array([error or 0 for error in reference.errors]) / scale)
        percents.append({name: (values - reference.values) / scale for name, values in reference.predictions.items()})
    setters = [percent[model.name] for percent in percents for model in range_setters(models)]
    if not any(abs(values).max() > 1e-6 for values in setters):
        setters = [values for percent in percents for values in percent.values()]
    span = span_of(setters, 0.6, 0.02, include=0)
    for reference, percent in zip(references, percents, strict=True):
        for model in models:
            plot.deviation(model, reference.x, percent[model.name], reference.source)
            plot.mark_exits(model, reference.x, percent[model.name], span, "y2")
    return span
