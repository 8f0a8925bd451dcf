"""A running estimate with its error band, against the reference and the models."""

from typing import NamedTuple

import numpy as np

from hsmix_core.models import MODELS

from ..scene import Scene
from .answers import shown_value
from .plot import Figure, Plot, span_of

History = list[tuple[float, float, float]]  # count, value, error


class Expectation(NamedTuple):
    """What a run is compared with."""

    quantity: str
    models: dict[str, float]
    reference: float = np.nan
    error: float = np.nan


def convergence_figure(scene: Scene, history: History, expected: Expectation, x_title: str) -> Figure:
    predictions, has_reference = expected.models, not np.isnan(expected.reference)
    plot = Plot(scene)
    counts, values, errors = np.reshape(history, (-1, 3)).T
    ends = np.array([counts[0], max(1.3 * counts[-1], 10 * counts[0])] if history else [1e4, 1e7])
    # A prediction far beyond the others would flatten the band, so it is marked at the edge instead.
    predicted = np.array(list(predictions.values()))
    near = predicted
    if history and predictions:
        distances = abs(predicted - values[-1])
        near = predicted[distances <= max(3 * np.sort(distances)[(len(distances) - 1) // 2], 2 * errors[0])]
    span = span_of(
        [near, np.array([expected.reference]), values - errors, values + errors],
        0.2,
        1e-4 * abs(np.append(near, values)).max(initial=0),
    )
    span = span[0], span[1] + (span[1] - span[0]) / 4  # room for the key
    x = np.log10(ends[0]) + np.log10(ends[1] / ends[0]) * np.array([0, 0.86, 1])
    for name, value in predictions.items():  # short, at the right, so that they hide neither band
        plot.curve(MODELS[name], 10 ** x[1:], np.array([value, value]), "%{y:.6g}")
        plot.mark_exits(MODELS[name], np.array([x[0], x[1:].mean(), x[2]]), np.full(3, value), span, "y")
    if has_reference:
        level = np.full(2, expected.reference)
        plot.band(ends, level - expected.error, level + expected.error)
        plot.line("Reference" if expected.error else "Exact", ends, level, plot.soft, 2.4, opacity=0.45)
    if history:
        plot.band(counts, values - errors, values + errors)
        plot.line("Estimate", counts, values, plot.ink, 1)
    plot.label("bands: ± one standard error", 0.01, 0, xref="paper", yref="paper", xanchor="left", yanchor="bottom")
    plot.layout["uirevision"] = len(history)
    plot.layout["legend2"] |= {"x": 1, "y": 1, "xanchor": "right", "orientation": "h", "bgcolor": "rgba(0,0,0,0)"}
    plot.layout["xaxis"] = plot.axis(x_title, (float(x[0]), float(x[-1])), log=True)
    plot.layout["yaxis"] = plot.axis(expected.quantity, span, automargin=True)
    so_far = f"stands at {shown_value(values[-1], errors[-1])}" if history else "has not begun"
    plot.describe(f"Plot of the run's estimate against its {x_title}. It {so_far}.")
    return plot.figure()
