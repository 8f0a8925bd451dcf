"""For each approximation, a map of its deviation from the reference over the size ratio and the volume share."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array
from hsmix_core.judging import deviation_map
from hsmix_core.known import FREEZING, fraction_at_share
from hsmix_core.models import MODELS
from hsmix_core.properties import unstable_binaries

from ...drawing.plot import Figure, Plot, message_figure, packed
from ...drawing.sources import NO_MODELS, why_no_pressures, why_no_reference
from ...drawing.table import Column, Row, Table, cells_of
from ...scene import Scene
from ..view import Drawing
from .colours import BANDS, INK, LEVELS, in_bands

ALPHAS = np.arange(1, 21) / 20
_EVEN_SHARES = np.arange(24) / 25  # from 0 to 0.92
SHARES = np.append(_EVEN_SHARES, [0.95, 0.97, 0.98, 0.99, 0.995, 1])  # closer near 1, where Z is steepest
# Unstable mixtures are looked for at these α, in steps of 0.015. The reference calls none unstable beyond them.
_OUTLINE_ALPHAS = np.linspace(0.05, 0.395, 24).round(3)
# This is 1/1.4, the usual glass former. With equal numbers of the two sizes, the reference reaches its highest η.
_GLASS_FORMER_ALPHA = 0.714
_SCALE_END = len(LEVELS) + 0.5  # `in_bands` stays within this, on either side of zero
_HATCHING = {"shape": "/", "fgcolor": INK, "bgcolor": "rgba(255,255,255,0.45)", "size": 6, "solidity": 0.2}
# The margin over the maps, in units of the font's size.
_TOP_MARGIN = 2.2
_TOP_MARGIN_WITH_LEGEND = 4.2


class _Outline(NamedTuple):
    """The corners of a polygon on a map."""

    alphas: Array
    shares: Array


@lru_cache(maxsize=8)
def _deviations(d: int, eta: float, pure: str, models: tuple[str, ...]) -> dict[str, Array]:
    return deviation_map(d, eta, ALPHAS, SHARES, [MODELS[name] for name in models], pure)


@lru_cache(maxsize=8)
def _unstable_outline(d: int, eta: float) -> _Outline | None:
    """The outline of the mixtures that the reference calls unstable, or None if there are none."""
    alpha_column = _OUTLINE_ALPHAS[:, None]
    x1s = fraction_at_share(d, alpha_column, _EVEN_SHARES)
    is_unstable = unstable_binaries(d, alpha_column, x1s, eta)  # [α, share]
    alphas, lowest_shares, highest_shares = [], [], []
    for alpha, is_unstable_at_alpha in zip(_OUTLINE_ALPHAS, is_unstable, strict=True):
        unstable_shares = _EVEN_SHARES[is_unstable_at_alpha]
        if len(unstable_shares):
            alphas.append(alpha)
            lowest_shares.append(unstable_shares[0])
            highest_shares.append(unstable_shares[-1])
    if not alphas:
        return None
    # The outline runs along the top, and back along the bottom.
    return _Outline(np.array(alphas + alphas[::-1]), np.array(highest_shares + lowest_shares[::-1]))


def _maps(scene: Scene) -> dict[str, Array]:
    """The relative deviations of each chosen model as [share, α], by the model's name."""
    return _deviations(scene.d, scene.eta, scene.pure, tuple(model.name for model in scene.eos_models))


def _why_no_maps(scene: Scene) -> str:
    last_to_freeze = Mixture.binary(_GLASS_FORMER_ALPHA, 0.5, scene.d)
    if reason := why_no_reference(last_to_freeze, scene.eta):
        return f"{reason} Without it nothing can be ranked: Explore shows the models' values and their spread."
    if scene.d == 1:
        return "For rods every approximation is exact."
    if reason := why_no_pressures(scene):
        return reason
    return "" if scene.eos_models else NO_MODELS


def _packed_map(values: Array) -> dict[str, str]:
    return packed(values.ravel()) | {"shape": f"{len(SHARES)},{len(ALPHAS)}"}


def _colour_scale() -> list[list[float | str]]:
    """Plotly's colour scale. Each band's colour is given at both of its edges, so that the bands do not blend."""
    stops: list[list[float | str]] = []
    for index, colour in enumerate(BANDS):
        stops.append([index / len(BANDS), colour])
        stops.append([(index + 1) / len(BANDS), colour])
    return stops


_COLOUR_SCALE = _colour_scale()


def _colour_bar(plot: Plot) -> Figure:
    places_above_zero = [index + 0.5 for index in range(len(LEVELS))]
    places_below_zero = [-place for place in places_above_zero]
    bar = {
        "tickvals": places_below_zero + places_above_zero,
        "ticktext": [f"−{level:g}" for level in LEVELS] + [f"+{level:g}" for level in LEVELS],
        "title": {"text": "%", "font": {"size": plot.size}},
        "tickfont": {"size": min(plot.size - 1, 12)},  # all the ticks must fit on a projector
        "thickness": 12,
        "outlinewidth": 0,
        "xpad": 4,
    }
    return {"cmin": -_SCALE_END, "cmax": _SCALE_END, "colorscale": _COLOUR_SCALE, "colorbar": bar}


def _contour_trace(name: str, deviations: Array) -> Figure:
    return {
        "type": "contour",
        "name": name,
        "x": packed(ALPHAS),
        "y": packed(SHARES),
        "coloraxis": "coloraxis",
        "z": _packed_map(in_bands(deviations)),
        "customdata": _packed_map(100 * deviations),
        "hovertemplate": "α = %{x}, large spheres' share %{y:.1%}: %{customdata:+.2r}%" + f"<extra>{name}</extra>",
        "contours": {"start": 1 - _SCALE_END, "end": _SCALE_END - 1, "size": 1, "showlines": False},
        "autocontour": False,
    }


def _unstable_trace(outline: _Outline, is_in_legend: bool) -> Figure:
    return {
        "type": "scatter",
        "mode": "none",
        "x": packed(outline.alphas),
        "y": packed(outline.shares),
        "hoverinfo": "skip",
        "fill": "toself",
        "fillpattern": _HATCHING,
        "name": "Unstable, by the reference",
        "showlegend": is_in_legend,
    }


def _dot_trace(plot: Plot) -> Figure:
    """The dot at the sliders' mixture. It stops at the map's edge if α is below that."""
    return {
        "x": [max(plot.scene.alpha, ALPHAS[0])],
        "y": [plot.scene.mixture.volume_shares[0]],
        "marker": {"size": 6 * plot.width, "color": INK, "line": {"color": "#ffffff", "width": plot.width}},
        "type": "scatter",
        "mode": "markers",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _axis_suffix(number: int) -> str:
    """What ends the names of a map's axes: Plotly calls them x, x2, x3 and so on."""
    return "" if number == 1 else str(number)


def _draw_map(plot: Plot, number: int, name: str, deviations: Array, unstable: _Outline | None) -> None:
    """Draw the named model's map, with its title, on the axes that have this number."""
    axes = {"xaxis": f"x{number}", "yaxis": f"y{number}"}
    plot.traces.append(axes | _contour_trace(name, deviations))
    if unstable:
        plot.traces.append(axes | _unstable_trace(unstable, is_in_legend=number == 1))
    plot.traces.append(axes | _dot_trace(plot))

    title = MODELS[name].label(plot.scene.d)
    font = {"size": plot.size + 1, "color": plot.ink, "weight": 700}
    suffix = _axis_suffix(number)
    plot.label(title, 0.5, 1, yanchor="bottom", yshift=4, font=font, xref=f"x{suffix} domain", yref=f"y{suffix} domain")


def _add_axes(plot: Plot, number: int, is_leftmost: bool, is_lowest: bool) -> None:
    """Give a map its axes. Only those at the left and at the bottom of the figure have titles."""
    x_title = "size ratio <i>α</i>" if is_lowest else ""
    y_title = "share of large" if is_leftmost else ""
    x_axis = plot.axis(x_title, (ALPHAS[0], 1), tickvals=[0.2, 0.5, 0.8], fixedrange=True, showgrid=False)
    y_axis = plot.axis(y_title, (0, 1), fixedrange=True, showgrid=False)
    suffix = _axis_suffix(number)
    plot.layout[f"xaxis{suffix}"] = x_axis
    plot.layout[f"yaxis{suffix}"] = y_axis | {"tickformat": ".0%", "showticklabels": is_leftmost}


def _most_columns(scene: Scene, map_count: int) -> int:
    if scene.narrow:
        return 2
    if scene.projector and map_count > 5:
        return 4
    return 5


def maps_figure(scene: Scene) -> Drawing:
    if reason := _why_no_maps(scene):
        return Drawing(message_figure(scene, reason))
    plot = Plot(scene)
    maps = _maps(scene)
    unstable = _unstable_outline(scene.d, scene.eta)
    rows = math.ceil(len(maps) / _most_columns(scene, len(maps)))
    columns = math.ceil(len(maps) / rows)
    for index, (name, deviations) in enumerate(maps.items()):
        _draw_map(plot, index + 1, name, deviations, unstable)
        _add_axes(plot, index + 1, is_leftmost=index % columns == 0, is_lowest=index + columns >= len(maps))

    top_margin = _TOP_MARGIN_WITH_LEGEND if unstable else _TOP_MARGIN
    plot.layout["margin"]["t"] = round(top_margin * plot.size)
    plot.layout |= {
        "grid": {"rows": rows, "columns": columns, "pattern": "independent", "xgap": 0.08, "ygap": 0.28},
        "coloraxis": _colour_bar(plot),
        "dragmode": False,
    }
    plot.layout["legend"] |= {"yref": "container", "y": 1, "yanchor": "top"}
    plot.layout["meta"]["clicks"] = ["alpha", "share"]  # the sliders that a click sets, from its x and its y

    largest_deviations = {name: np.nanmax(abs(deviations), initial=0) for name, deviations in maps.items()}
    worst = ", ".join(f"{name} {largest:.1%}" for name, largest in largest_deviations.items())
    plot.describe(f"Maps of each model's deviation from the reference at η = {scene.eta:g}. At worst: {worst}.")
    note = (
        f"Each model's Z against the reference, hsmix's own fit, for d = {scene.d} and η = {scene.eta:.10g}. "
        "Orange is too high and blue too low. The dot is at the sliders: click a map to move them."
    )
    if scene.eta > FREEZING[scene.d]:
        note += " Where it is blank the mixture may freeze, and there is no reference."
    return Drawing(plot.figure(), note)


def maps_table(scene: Scene) -> Table:
    title = "Relative deviations of Z from the reference"
    if reason := _why_no_maps(scene):
        return Table(title, note=reason)
    maps = _maps(scene)
    rows = []
    for alpha_index, alpha in enumerate(ALPHAS):
        for share_index, share in enumerate(SHARES):
            of_each_model = [deviations[share_index, alpha_index] for deviations in maps.values()]
            rows.append(Row([scene.d, scene.eta, alpha, share, *cells_of(of_each_model)]))
    model_labels = [MODELS[name].label(scene.d) for name in maps]
    columns = [Column(name) for name in ("d", "eta", "alpha", "volume_share", *model_labels)]
    return Table(title, columns, rows)
