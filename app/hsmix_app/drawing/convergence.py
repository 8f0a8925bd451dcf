"""A running estimate with its error band, against the reference and the models."""

from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.models import MODELS

from ..scene import Scene
from .answers import shown_value
from .plot import Figure, Plot, Span, span_of

History = list[tuple[float, float, float]]  # count, value, error

_COUNTS_BEFORE_A_RUN = (1e4, 1e7)  # the x axis while there is nothing to draw
_ROOM_AHEAD = 1.3  # the x axis goes on to this multiple of the latest count
_PREDICTIONS_START = 0.86  # of the x axis: the models' lines are short and at the right, so that they hide no band
# A prediction is kept in range if its distance from the estimate is within either of these.
_NEAR_IN_MEDIANS = 3  # times the median of all the predictions' distances
_NEAR_IN_ERRORS = 2  # times the run's first error
_LEAST_MARGIN = 1e-4  # of the largest value, so that the y axis has a height when all the values agree


class Expectation(NamedTuple):
    """What a run is compared with."""

    quantity: str
    models: dict[str, float]
    reference: float = np.nan
    error: float = np.nan


def _count_range(counts: Array) -> Array:
    """The two ends of the x axis, which covers at least a decade."""
    if not len(counts):
        return np.array(_COUNTS_BEFORE_A_RUN)
    first, latest = counts[0], counts[-1]
    return np.array([first, max(_ROOM_AHEAD * latest, 10 * first)])


def _near_predictions(predictions: Array, values: Array, errors: Array) -> Array:
    """The predictions that the y axis must hold. One far beyond the others would flatten the band, and is left out."""
    if not len(values) or not len(predictions):
        return predictions
    distances = abs(predictions - values[-1])
    lower_median = np.sort(distances)[(len(distances) - 1) // 2]
    reach = max(_NEAR_IN_MEDIANS * lower_median, _NEAR_IN_ERRORS * errors[0])
    return predictions[distances <= reach]


def _value_span(expected: Expectation, values: Array, errors: Array) -> Span:
    """The range of the y axis: the run's band, the reference and the near predictions, with room above for the key."""
    predictions = np.array(list(expected.models.values()))
    near = _near_predictions(predictions, values, errors)
    largest = abs(np.append(near, values)).max(initial=0)
    in_range = [near, np.array([expected.reference]), values - errors, values + errors]
    low, high = span_of(in_range, pad=0.2, least=_LEAST_MARGIN * largest)
    room_for_key = (high - low) / 4
    return low, high + room_for_key


def convergence_figure(scene: Scene, history: History, expected: Expectation, x_title: str) -> Figure:
    """The plot of a run's estimate against the work done so far, which is on a log axis."""
    plot = Plot(scene)
    counts, values, errors = np.reshape(history, (-1, 3)).T
    count_range = _count_range(counts)
    span = _value_span(expected, values, errors)

    # On a log axis Plotly takes the range and the annotations' places in decades.
    left = np.log10(count_range[0])
    decades = np.log10(count_range[1] / count_range[0])
    right = left + decades
    prediction_ends = np.array([left + decades * _PREDICTIONS_START, right])
    x_in_decades = np.array([left, right])
    for name, value in expected.models.items():
        plot.curve(MODELS[name], 10**prediction_ends, np.array([value, value]), "%{y:.6g}")
        plot.mark_if_outside(MODELS[name], prediction_ends.mean(), value, x_in_decades, span)

    if not np.isnan(expected.reference):
        level = np.full(2, expected.reference)
        plot.band(count_range, level - expected.error, level + expected.error)
        plot.line("Reference" if expected.error else "Exact", count_range, level, plot.soft, width=2.4, opacity=0.45)
    if history:
        plot.band(counts, values - errors, values + errors)
        plot.line("Estimate", counts, values, plot.ink, width=1)

    plot.label("bands: ± one standard error", 0.01, 0, xref="paper", yref="paper", xanchor="left", yanchor="bottom")
    plot.layout["uirevision"] = len(history)  # a zoom ends when the history grows, so the axes follow the run
    plot.layout["legend2"] |= {"x": 1, "y": 1, "xanchor": "right", "orientation": "h", "bgcolor": "rgba(0,0,0,0)"}
    plot.layout["xaxis"] = plot.axis(x_title, (float(left), float(right)), log=True)
    plot.layout["yaxis"] = plot.short_axis(expected.quantity, span, automargin=True)
    so_far = f"stands at {shown_value(values[-1], errors[-1])}" if history else "has not begun"
    plot.describe(f"Plot of the run's estimate against its {x_title}. It {so_far}.")
    return plot.figure()
