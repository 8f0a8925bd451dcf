"""A running estimate with its error band, against the models' predictions."""

import numpy as np

from hsmix_core.models import MODELS

from ..state import Scene
from .plot import Figure, Plot, packed, span_of

History = list[tuple[float, float, float]]  # count, value, error


def convergence_figure(
    scene: Scene, history: History, predictions: dict[str, float], x_title: str, y_title: str
) -> Figure:
    plot = Plot(scene)
    counts, values, errors = np.reshape(history, (-1, 3)).T
    ends = np.array([counts[0], max(1.3 * counts[-1], 10 * counts[0])] if history else [1e4, 1e7])
    # A prediction far beyond the others would flatten the band, so it is marked at the edge instead.
    predicted = np.array(list(predictions.values()))
    near = predicted
    if history and predictions:
        distances = abs(predicted - values[-1])
        near = predicted[distances <= max(3 * np.sort(distances)[(len(distances) - 1) // 2], 2 * errors[0])]
    span = span_of([near, values - errors, values + errors], 0.2, 1e-4 * abs(np.append(near, values)).max(initial=0))
    if history:
        plot.traces.append(
            {
                "type": "scatter",
                "mode": "none",
                "showlegend": False,
                "fill": "toself",
                "hoverinfo": "skip",
                "x": packed(np.append(counts, counts[::-1])),
                "y": packed(np.append(values + errors, (values - errors)[::-1])),
                "fillcolor": "rgba(128,134,144,0.3)",
            }
        )
        plot.traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": "Estimate ± 1 standard error",
                "x": packed(counts),
                "y": packed(values),
                "line": {"color": plot.ink, "width": plot.width},
                "legend": "legend2",
            }
        )
    x = np.log10([ends[0], 0.8 * ends[1], ends[1]])
    for name, value in predictions.items():
        plot.curve(MODELS[name], ends, np.array([value, value]), "%{y:.6g}")
        plot.mark_exits(MODELS[name], x, np.full(3, value), span, "y")
    plot.layout["uirevision"] = len(history)
    plot.layout["legend2"] |= {"x": 0.99, "xanchor": "right"}
    plot.layout["xaxis"] = plot.axis(x_title, (float(x[0]), float(x[-1])), log=True)
    plot.layout["yaxis"] = plot.axis(y_title, span, automargin=True)
    return plot.figure()
