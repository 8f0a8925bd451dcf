"""The parts that all figures share: colours, axes, curves, points, and the deviation strip."""

import base64
import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.models import MODELS, Model

from ..scene import Scene
from .sources import SOURCES

Figure = dict[str, Any]
Span = tuple[float, float]

FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif"
GREY = "rgba(128,134,144,0.35)"
STRIP_TOP, MAIN_BOTTOM = 0.23, 0.31
UNSTABLE = "rgba(196,78,52,0.16)"
_LIGHT = ("#1c2430", "#566070", "#e9e7e1", "#ffffff", "rgba(255,255,255,0.85)")
_DARK = ("#e9ebee", "#aab2bd", "#30363f", "#1b1f26", "rgba(27,31,38,0.85)")
_ON_PAPER = dict(zip(_DARK, _LIGHT, strict=True)) | {model.pen.dark: model.pen.light for model in MODELS.values()}
_ARROW_GAP = 0.025  # of the x axis


def packed(values: Array | Sequence[float]) -> dict[str, str]:
    """Plotly's base64 form. Single precision is for drawing only: tables and exports keep every digit."""
    clipped = np.minimum(np.maximum(values, -1e30), 1e30)
    return {"dtype": "f4", "bdata": base64.b64encode(clipped.astype("<f4").tobytes()).decode()}


def errors_of(data: Iterable[Any]) -> Array:
    return np.array([datum.error or 0.0 for datum in data])


def span_of(arrays: Iterable[Array], pad: float, least: float, include: float | None = None) -> Span:
    values = np.concatenate([np.array([] if include is None else [include]), *map(np.ravel, arrays)])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    margin = max(pad * (high - low), least)
    return low - margin, high + margin


def _crossings(x: Array, heights: Array, outside: Array, level: float) -> Array:
    index = np.nonzero(outside[..., 1:] != outside[..., :-1])
    finite = np.nan_to_num(heights, nan=level, neginf=level - 1)
    before, after, k = finite[..., :-1][index], finite[..., 1:][index], index[-1]
    return x[k] + (x[k + 1] - x[k]) * (level - before) / (after - before)


def _free_place(wanted: float, taken: list[float], x: Array, gap: float) -> float:
    """The nearest place along x that is a share `gap` of it from those taken."""
    step = gap * (x[-1] - x[0])
    near = (wanted + sign * count * step / 2 for count in range(17) for sign in (1, -1))
    return float(
        next(
            (each for each in near if x[0] <= each <= x[-1] and all(abs(each - other) >= step for other in taken)),
            wanted,
        )
    )


class Plot:
    """A figure under construction."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.ink, self.soft, self.grid, self.paper, self.veil = _DARK if scene.dark else _LIGHT
        self.size = (11 if scene.narrow else 13) * (1.4 if scene.projector else 1)
        self.width = 3.6 if scene.projector else 1.9
        self.traces: list[Figure] = []
        legend = {"font": {"size": self.size - 1}, "itemclick": False, "itemdoubleclick": False}
        self.layout: Figure = {  # `legend` holds the approximations, and `legend2` the kinds of points
            "font": {"family": FONT, "size": self.size, "color": self.ink},
            "paper_bgcolor": self.paper,
            "plot_bgcolor": self.paper,
            "margin": {"l": round(4.8 * self.size), "r": 14, "t": 0, "b": round(3.3 * self.size)},
            "legend": legend | {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "itemwidth": 30},
            "legend2": legend | {"x": 0.01, "y": 0.99, "xanchor": "left", "yanchor": "top", "bgcolor": self.paper},
            "uirevision": scene.d,  # a zoom lasts until this changes
            "hovermode": "closest",
            "dragmode": "zoom",
            "annotations": [],
            "shapes": [],
            "meta": {"on_paper": _ON_PAPER} if scene.dark else {},  # for the scripts: the colours to print with
        }
        self.arrows: dict[tuple[str, int], list[float]] = {}
        self.left_range: list[str] = []

    def axis(self, title: str, span: Span, log: bool = False, **more: object) -> Figure:
        """On a log axis `span` is in decades. It is given as limits of the automatic range, since a fixed
        `range` would undo the user's zoom, and a double click would return to the first one ever drawn."""
        return {
            "title": {"text": title, "standoff": 6},
            "autorange": True,
            "autorangeoptions": {"minallowed": span[0], "maxallowed": span[1]},
            **({"type": "log", "dtick": 1} if log else {"type": "linear"}),
            "gridcolor": self.grid,
            "linecolor": self.soft,
            "tickcolor": self.soft,
            "ticks": "outside",
            "ticklen": 4,
            "tickfont": {"size": self.size - 1, "color": self.soft},
            "showline": True,
            "zeroline": False,
            "exponentformat": "power",
            **more,
        }

    def describe(self, sentence: str) -> None:
        """Its name for a screen reader, unless an answer over it gives one."""
        self.layout["meta"]["summary"] = sentence

    def follow(self, slider: str) -> None:
        """This slider's value is marked along the x axis, and a click on the plot sets it."""
        self.layout["meta"]["slider"] = slider

    def main_and_strip(self, x_axis: Figure, y_axis: Figure, strip_span: Span, strip_title: str) -> None:
        self.layout["xaxis"] = x_axis | {"anchor": "y2"}
        self.layout["yaxis"] = y_axis | {"domain": [MAIN_BOTTOM, 1]}
        ticks = 3 if self.scene.projector else 5
        self.layout["yaxis2"] = self.axis(
            "%", strip_span, domain=[0, STRIP_TOP], zeroline=True, zerolinecolor=self.soft, nticks=ticks
        )
        self.label(
            strip_title, 0, STRIP_TOP, xref="paper", yref="paper", xanchor="left", yanchor="bottom", bgcolor=self.paper
        )

    def label(self, text: str, x: float, y: float, **more: object) -> None:
        font = {"size": self.size - 1, "color": self.soft}
        self.layout["annotations"].append({"text": text, "x": x, "y": y, "showarrow": False, "font": font, **more})

    def colour(self, model: Model) -> str:
        return model.pen.dark if self.scene.dark else model.pen.light

    def curve(self, model: Model, x: Array, y: Array, hover: str, **more: object) -> None:
        dash = ",".join(f"{length * min(self.width, 2.6):.0f}px" for length in model.pen.dash) or "solid"
        name = model.label(self.scene.d)
        self.traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": name,
                "x": packed(x),
                "y": packed(y),
                "line": {"color": self.colour(model), "width": self.width, "dash": dash},
                "hovertemplate": f"{hover}<extra>{name}</extra>",
                **more,
            }
        )

    def line(self, name: str, x: Array, y: Array, colour: str, width: float, **more: object) -> None:
        """A curve that is no model's."""
        line = {"color": colour, "width": width * self.width}
        hover = f"%{{y:.6g}} at %{{x:.4g}}<extra>{name}</extra>"
        trace = {"type": "scatter", "mode": "lines", "name": name, "x": packed(x), "y": packed(y), "line": line}
        self.traces.append(trace | {"hovertemplate": hover, "legend": "legend2"} | more)

    def band(self, x: Array, low: Array, high: Array, colour: str = GREY, **more: object) -> None:
        outline = {"x": packed(np.append(x, x[::-1])), "y": packed(np.append(high, low[::-1]))}
        style = {"mode": "none", "fill": "toself", "fillcolor": colour, "showlegend": False, "hoverinfo": "skip"}
        self.traces.append({"type": "scatter"} | outline | style | more)

    def points(
        self, source: str, x: Array, y: Array, errors: Array, hover: str, colour: str = "", **more: object
    ) -> None:
        (label, symbol), colour = SOURCES[source], colour or self.ink
        outline = self.width / 1.5 if "open" in symbol else 0
        marker = {"symbol": symbol, "size": 3.6 * self.width + (3 if "diamond" in symbol else 0), "color": colour}
        trace: Figure = {"type": "scatter", "mode": "markers", "name": label, "x": packed(x), "y": packed(y)}
        if errors.any():
            trace["error_y"] = {"array": packed(errors), "color": colour, "thickness": self.width / 1.6, "width": 0}
        trace["marker"] = marker | {"line": {"width": outline}}
        self.traces.append(trace | {"hovertemplate": f"{hover}<extra>{label}</extra>", "legend": "legend2"} | more)

    def shade_beyond(self, x: float, text: str, is_at_top: bool = False) -> None:
        self.layout["shapes"].append({
            "type": "rect", "x0": x, "x1": 1, "y0": 0, "y1": 1, "yref": "y domain", "layer": "below",
            "fillcolor": "rgba(128,140,160,0.14)", "line": {"width": 0},
        })  # fmt: skip
        y, anchor = (0.98, "top") if is_at_top else (0.02, "bottom")
        self.label(text, x, y, yref="y domain", xanchor="left", yanchor=anchor, textangle=-90)

    def mark_exits(self, model: Model, x: Array, heights: Array, span: Span, axis: str) -> None:
        """An arrowhead wherever a curve, one for each row of `heights`, crosses the edge of the range."""
        for outside, edge, arrow, anchor in ((heights > span[1], 1, "▲", "top"), (heights < span[0], 0, "▼", "bottom")):
            if not outside.any():
                continue
            places = x[[len(x) // 2]] if outside.all() else _crossings(x, heights, outside, span[edge])
            taken = self.arrows.setdefault((axis, edge), [])
            for exit in sorted(set(places.tolist()))[:9]:
                taken.append(
                    place := _free_place(exit, taken, x, _ARROW_GAP * (1.5 if self.scene.narrow else self.size / 13))
                )
                font = {"color": self.colour(model), "size": self.size - 2}
                self.label(arrow, place, edge, yref=f"{axis} domain", yanchor=anchor, borderpad=0, font=font)
            if model.name not in self.left_range:
                self.left_range.append(model.name)

    def notes(self) -> list[str]:
        """What the drawing needs explained."""
        return [f"Arrowheads: a curve leaves the range ({', '.join(self.left_range)})."] if self.left_range else []

    def figure(self) -> Figure:
        return {"data": self.traces, "layout": self.layout}


def message_figure(scene: Scene, sentence: str) -> Figure:
    """A sentence where a plot would have been."""
    plot = Plot(scene)
    plot.describe(sentence)
    lines = textwrap.wrap(sentence, math.floor(600 / plot.size) - 10 * scene.narrow)
    plot.label("<br>".join(lines), 0.5, 0.55, xref="paper", yref="paper", font={"size": plot.size + 1})
    plot.layout |= {"xaxis": {"visible": False}, "yaxis": {"visible": False}, "margin": dict.fromkeys("lrtb", 8)}
    return plot.figure()
