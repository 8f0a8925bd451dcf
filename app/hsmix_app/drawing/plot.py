"""The parts that all figures share: colours, axes, curves, points, and the deviation strip."""

import base64
import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.models import MODELS, Model

from ..scene import Scene
from .sources import SOURCES

Figure = dict[str, Any]
Span = tuple[float, float]

FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif"
GREY = "rgba(128,134,144,0.35)"
UNSTABLE = "rgba(196,78,52,0.16)"
# As fractions of a figure's height, from its bottom. The strip's title lies between the two.
STRIP_TOP = 0.23
MAIN_BOTTOM = 0.31
_FEW_TICKS = 5  # at most. Asked for fewer, Plotly may round their spacing up until only one is left.

# Sizes in pixels.
_FONT_SIZE = 13
_NARROW_FONT_SIZE = 11
_TITLE_LIFT = 2  # of the strip's title, so that its subscripts clear the arrowheads
_LINE_WIDTH = 1.9
_PROJECTOR_LINE_WIDTH = 3.6
_MAX_DASH_UNIT = 2.6  # dashes lengthen with a line's width, up to this width
_DIAMOND_EXTRA_SIZE = 3  # a diamond looks smaller than another marker of its size

_MARKER_IN_LINE_WIDTHS = 3.6
# A curve is this many times as thick as the outline of an open marker, and as an error bar.
_LINE_OVER_OUTLINE = 1.5
_LINE_OVER_ERROR_BAR = 1.6

X_OVERHANG = 1.015  # an x axis ends at this multiple of the last x, so that a point there is drawn whole
_PROJECTOR_FONT_SCALE = 1.4
_LARGEST_DRAWN = 1e30  # well within single precision, which ends at 3e38

_ARROW_GAP = 0.025  # between arrowheads at the usual font size, as a fraction of the x axis
_NARROW_ARROW_GAP = 1.5 * _ARROW_GAP
_MAX_ARROWS = 9  # for one model at one edge
_MAX_ARROW_SHIFTS = 16  # of half a gap each, by which an arrowhead may move aside

_MESSAGE_WIDTH = 300  # pixels
_CHARACTER_WIDTH = 0.5  # on average, in units of the font's size
_NARROW_MESSAGE_CUT = 10  # characters fewer in a line on a narrow screen


class _Palette(NamedTuple):
    ink: str  # text and points
    soft: str  # axes and labels
    grid: str
    paper: str  # the background
    veil: str  # the background, letting a little through


_LIGHT = _Palette(ink="#1c2430", soft="#566070", grid="#e9e7e1", paper="#ffffff", veil="rgba(255,255,255,0.85)")
_DARK = _Palette(ink="#e9ebee", soft="#aab2bd", grid="#30363f", paper="#1b1f26", veil="rgba(27,31,38,0.85)")
# For each colour of the dark theme, the one that takes its place in print.
_PRINT_COLOURS = dict(zip(_DARK, _LIGHT, strict=True)) | {model.pen.dark: model.pen.light for model in MODELS.values()}


class _Edge(NamedTuple):
    """The top or the bottom of an axis's range."""

    end: int  # 0 for the bottom and 1 for the top: both its index in a Span, and its height in the axis's domain
    arrow: str
    anchor: str


_TOP = _Edge(1, "▲", "top")
_BOTTOM = _Edge(0, "▼", "bottom")


def packed(values: Array | Sequence[float]) -> dict[str, str]:
    """An array in Plotly's base64 form. Single precision is for drawing only: tables and exports keep every digit."""
    clipped = np.minimum(np.maximum(values, -_LARGEST_DRAWN), _LARGEST_DRAWN)
    content = clipped.astype("<f4").tobytes()
    return {"dtype": "f4", "bdata": base64.b64encode(content).decode()}


def errors_of(data: Iterable[Any]) -> Array:
    """The errors of some points, with 0 for a point that has none."""
    return np.array([datum.error or 0.0 for datum in data])


def span_of(arrays: Iterable[Array], *, pad: float, least: float, include: float | None = None) -> Span:
    """The range of an axis that holds all the finite values in these arrays, and the value `include`.

    The margin at each end is the fraction `pad` of the values' extent, but no less than `least`.
    """
    included = np.array([] if include is None else [include])
    values = np.concatenate([included, *map(np.ravel, arrays)])
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    margin = max(pad * (high - low), least)
    return low - margin, high + margin


def _crossings(x: Array, heights: Array, outside: Array, level: float) -> Array:
    """The x at which curves cross a level, by linear interpolation.

    `heights` is [point] or [curve, point]. `outside` has the same shape, and marks the heights beyond the level.
    """
    does_cross = outside[..., 1:] != outside[..., :-1]  # for each segment between two points
    # A gap in a curve counts as lying on the level, and −∞ (the logarithm of zero) as lying below it.
    finite = np.nan_to_num(heights, nan=level, neginf=level - 1)
    before = finite[..., :-1][does_cross]
    after = finite[..., 1:][does_cross]
    start = np.nonzero(does_cross)[-1]  # the index in x of each crossing segment's first point
    return x[start] + (x[start + 1] - x[start]) * (level - before) / (after - before)


def _free_place(wanted: float, taken: list[float], x: Array, gap: float) -> float:
    """The place nearest to `wanted` that is the fraction `gap` of x's range from all those taken, or else `wanted`."""
    clearance = gap * (x[-1] - x[0])
    for shifts in range(_MAX_ARROW_SHIFTS + 1):
        distance = shifts * clearance / 2
        for place in (wanted + distance, wanted - distance):
            is_on_axis = x[0] <= place <= x[-1]
            if is_on_axis and all(abs(place - other) >= clearance for other in taken):
                return float(place)
    return float(wanted)


class Plot:
    """A figure under construction. `size` is that of its type and `width` that of its lines, both in pixels."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.ink, self.soft, self.grid, self.paper, self.veil = _DARK if scene.dark else _LIGHT
        self.size: float = _NARROW_FONT_SIZE if scene.narrow else _FONT_SIZE
        self.width = _LINE_WIDTH
        if scene.projector:
            self.size *= _PROJECTOR_FONT_SCALE
            self.width = _PROJECTOR_LINE_WIDTH
        self.traces: list[Figure] = []
        legend = {"font": {"size": self.size - 1}, "itemclick": False, "itemdoubleclick": False}
        margin = {"l": round(4.8 * self.size), "r": 14, "t": 0, "b": round(3.3 * self.size)}  # for ticks and titles
        self.layout: Figure = {  # `legend` holds the approximations, and `legend2` the kinds of points
            "font": {"family": FONT, "size": self.size, "color": self.ink},
            "paper_bgcolor": self.paper,
            "plot_bgcolor": self.paper,
            "margin": margin,
            "legend": legend | {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "itemwidth": 30},
            "legend2": legend | {"x": 0.01, "y": 0.99, "xanchor": "left", "yanchor": "top", "bgcolor": self.paper},
            "uirevision": scene.d,  # a zoom lasts until this changes
            "hovermode": "closest",
            "dragmode": "zoom",
            "annotations": [],
            "shapes": [],
            "meta": {"print_colours": _PRINT_COLOURS} if scene.dark else {},  # what the scripts need to know
        }
        self._arrow_places: dict[tuple[str, _Edge], list[float]] = {}  # along x, by the y axis and its edge
        self._models_out_of_range: list[str] = []

    def axis(self, title: str, span: Span, log: bool = False, **more: object) -> Figure:
        """Plotly's description of an axis that covers `span`, which on a log axis is in decades.

        The span is given as limits of the automatic range, since a fixed `range` would undo the user's zoom,
        and a double click would return to the first one ever drawn.
        """
        scale = {"type": "log", "dtick": 1} if log else {"type": "linear"}
        return {
            "title": {"text": title, "standoff": 6},
            "autorange": True,
            "autorangeoptions": {"minallowed": span[0], "maxallowed": span[1]},
            **scale,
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
        """Set the sentence by which a screen reader names the plot, unless an answer over it gives one."""
        self.layout["meta"]["summary"] = sentence

    def follow(self, slider: str) -> None:
        """Have the page mark this slider's value along the x axis, and set it at a click on the plot."""
        self.layout["meta"]["slider"] = slider

    def short_axis(self, title: str, span: Span, **more: Any) -> Figure:
        """A y axis that may be only a few lines high. Its numbers stay small on a projector, or they would overlap."""
        tick_font = {"size": min(self.size - 1, _FONT_SIZE), "color": self.soft}
        return self.axis(title, span, nticks=_FEW_TICKS, tickfont=tick_font, **more)

    def main_and_strip(self, x_axis: Figure, y_axis: Figure, strip_span: Span, strip_title: str) -> None:
        """Lay out the main plot above a strip in per cent, with one x axis for both."""
        self.layout["xaxis"] = x_axis | {"anchor": "y2"}
        self.layout["yaxis"] = y_axis | {"domain": [MAIN_BOTTOM, 1]}
        self.layout["yaxis2"] = self.short_axis(
            "%", strip_span, domain=[0, STRIP_TOP], zeroline=True, zerolinecolor=self.soft
        )
        over_the_strip = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        self.label(strip_title, 0, STRIP_TOP, **over_the_strip, yshift=_TITLE_LIFT, bgcolor=self.paper)

    def label(self, text: str, x: float, y: float, **more: object) -> None:
        font = {"size": self.size - 1, "color": self.soft}
        self.layout["annotations"].append({"text": text, "x": x, "y": y, "showarrow": False, "font": font, **more})

    def colour(self, model: Model) -> str:
        return model.pen.dark if self.scene.dark else model.pen.light

    def curve(self, model: Model, x: Array, y: Array, hover: str, **more: object) -> None:
        """Draw a model's curve, in its own colour and dashes."""
        dash_unit = min(self.width, _MAX_DASH_UNIT)
        dash_lengths = [f"{length * dash_unit:.0f}px" for length in model.pen.dash]
        dash = ",".join(dash_lengths) or "solid"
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

    def line(self, name: str, x: Array, y: Array, colour: str, *, width: float, **more: object) -> None:
        """Draw a curve that is no model's. Its `width` is a multiple of that of the models' curves."""
        line = {"color": colour, "width": width * self.width}
        hover = f"%{{y:.6g}} at %{{x:.4g}}<extra>{name}</extra>"
        trace = {"type": "scatter", "mode": "lines", "name": name, "x": packed(x), "y": packed(y), "line": line}
        self.traces.append(trace | {"hovertemplate": hover, "legend": "legend2"} | more)

    def band(self, x: Array, low: Array, high: Array, colour: str = GREY, **more: object) -> None:
        """Fill the area between two curves."""
        outline = {"x": packed(np.append(x, x[::-1])), "y": packed(np.append(high, low[::-1]))}
        style = {"mode": "none", "fill": "toself", "fillcolor": colour, "showlegend": False, "hoverinfo": "skip"}
        self.traces.append({"type": "scatter"} | outline | style | more)

    def points(
        self, source: str, x: Array, y: Array, errors: Array, hover: str, colour: str = "", **more: object
    ) -> None:
        """Draw points with the marker of their source, and with error bars if any of them has an error."""
        label, symbol = SOURCES[source]
        colour = colour or self.ink
        size = _MARKER_IN_LINE_WIDTHS * self.width
        if "diamond" in symbol:
            size += _DIAMOND_EXTRA_SIZE
        outline_width = self.width / _LINE_OVER_OUTLINE if "open" in symbol else 0
        trace: Figure = {"type": "scatter", "mode": "markers", "name": label, "x": packed(x), "y": packed(y)}
        if errors.any():
            thickness = self.width / _LINE_OVER_ERROR_BAR
            trace["error_y"] = {"array": packed(errors), "color": colour, "thickness": thickness, "width": 0}
        trace["marker"] = {"symbol": symbol, "size": size, "color": colour, "line": {"width": outline_width}}
        self.traces.append(trace | {"hovertemplate": f"{hover}<extra>{label}</extra>", "legend": "legend2"} | more)

    def shade_beyond(self, x: float, text: str, is_at_top: bool = False) -> None:
        """Shade the main plot from this packing fraction up to 1, with a label along the edge."""
        self.layout["shapes"].append({
            "type": "rect", "x0": x, "x1": 1, "y0": 0, "y1": 1, "yref": "y domain", "layer": "below",
            "fillcolor": "rgba(128,140,160,0.14)", "line": {"width": 0},
        })  # fmt: skip
        y, anchor = (0.98, "top") if is_at_top else (0.02, "bottom")
        self.label(text, x, y, yref="y domain", xanchor="left", yanchor=anchor, textangle=-90)

    def mark_exits(self, model: Model, x: Array, heights: Array, span: Span, axis: str) -> None:
        """Put an arrowhead wherever a model's curve crosses an edge of the range `span` of this y axis.

        `heights` holds one curve, or one in each row. A curve that is wholly out of range is marked at its middle.
        """
        low, high = span
        for edge, outside in ((_TOP, heights > high), (_BOTTOM, heights < low)):
            if not outside.any():
                continue
            if outside.all():
                exits = [float(x[len(x) // 2])]
            else:
                crossings = _crossings(x, heights, outside, span[edge.end])
                exits = sorted(set(crossings.tolist()))
            for exit_x in exits[:_MAX_ARROWS]:
                self._arrow(model, exit_x, x, axis, edge)
            self._note_out_of_range(model)

    def mark_if_outside(self, model: Model, place: float, height: float, x_ends: Array, span: Span) -> None:
        """Put an arrowhead at this place along x, if a model's height is out of the main y axis's range `span`."""
        low, high = span
        if height > high or height < low:
            edge = _TOP if height > high else _BOTTOM
            self._arrow(model, place, x_ends, "y", edge)
            self._note_out_of_range(model)

    def _note_out_of_range(self, model: Model) -> None:
        if model.name not in self._models_out_of_range:
            self._models_out_of_range.append(model.name)

    def _arrow(self, model: Model, wanted: float, x: Array, axis: str, edge: _Edge) -> None:
        """Draw one arrowhead at an edge, as near to `wanted` as those already there allow."""
        gap = _NARROW_ARROW_GAP if self.scene.narrow else _ARROW_GAP * (self.size / _FONT_SIZE)
        taken = self._arrow_places.setdefault((axis, edge), [])
        place = _free_place(wanted, taken, x, gap)
        taken.append(place)
        font = {"color": self.colour(model), "size": self.size - 2}
        self.label(edge.arrow, place, edge.end, yref=f"{axis} domain", yanchor=edge.anchor, borderpad=0, font=font)

    def notes(self) -> list[str]:
        """The sentences that explain the drawing's marks. There is one if it has arrowheads, and otherwise none."""
        if not self._models_out_of_range:
            return []
        return [f"Arrowheads: a curve leaves the range ({', '.join(self._models_out_of_range)})."]

    def figure(self) -> Figure:
        return {"data": self.traces, "layout": self.layout}


def message_figure(scene: Scene, sentence: str) -> Figure:
    """A figure that shows only a sentence, where a plot would have been."""
    plot = Plot(scene)
    plot.describe(sentence)
    line_characters = math.floor(_MESSAGE_WIDTH / (_CHARACTER_WIDTH * plot.size))
    if scene.narrow:
        line_characters -= _NARROW_MESSAGE_CUT
    lines = textwrap.wrap(sentence, line_characters)
    plot.label("<br>".join(lines), 0.5, 0.55, xref="paper", yref="paper", font={"size": plot.size + 1})
    plot.layout |= {"xaxis": {"visible": False}, "yaxis": {"visible": False}, "margin": dict.fromkeys("lrtb", 8)}
    return plot.figure()
