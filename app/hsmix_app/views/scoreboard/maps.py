"""For each approximation, a map of its deviation from the reference over the size ratio and the volume share."""

import math
from functools import lru_cache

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
from .colours import BANDS, LEVELS, in_bands

ALPHAS, SHARES = np.arange(1, 21) / 20, np.append(np.arange(24) / 25, [0.95, 0.97, 0.98, 0.99, 0.995, 1])
_EDGE = len(LEVELS) + 0.5
_SCALE = [[(index + side) / len(BANDS), colour] for index, colour in enumerate(BANDS) for side in (0, 1)]


@lru_cache(maxsize=8)
def _deviations(d: int, eta: float, pure: str, models: tuple[str, ...]) -> dict[str, Array]:
    return deviation_map(d, eta, ALPHAS, SHARES, [MODELS[name] for name in models], pure)


@lru_cache(maxsize=8)
def _unstable_outline(d: int, eta: float) -> tuple[Array, Array]:
    """The α and the share around the mixtures that the reference calls unstable."""
    alphas = np.arange(10, 80, 3) / 200
    is_unstable = unstable_binaries(d, alphas[:, None], fraction_at_share(d, alphas[:, None], SHARES[:24]), eta)
    rows = [(alpha, *SHARES[:24][row][[0, -1]]) for alpha, row in zip(alphas, is_unstable, strict=True) if row.any()]
    x, low, high = np.reshape(rows, (-1, 3)).T
    return np.append(x, x[::-1]), np.append(high, low[::-1])


def _maps(scene: Scene) -> dict[str, Array]:
    return _deviations(scene.d, scene.eta, scene.pure, tuple(model.name for model in scene.eos_models))


def _why_no_maps(scene: Scene) -> str:
    if reason := why_no_reference(Mixture.binary(0.714, 0.5, scene.d), scene.eta):  # none stays fluid for longer
        return f"{reason} Without it nothing can be ranked: Explore shows the models' values and their spread."
    if scene.d == 1:
        return "For rods every approximation is exact."
    return why_no_pressures(scene) or ("" if scene.eos_models else NO_MODELS)


def _grid(values: Array) -> dict[str, str]:
    return packed(values.ravel()) | {"shape": f"{len(SHARES)},{len(ALPHAS)}"}


def _colour_bar(plot: Plot) -> Figure:
    edges = [sign * (index + 0.5) for sign in (-1, 1) for index in range(len(LEVELS))]
    bar = {
        "tickvals": edges,
        "ticktext": [f"{sign}{level:g}" for sign in "−+" for level in LEVELS],
        "title": {"text": "%", "font": {"size": plot.size}},
        "tickfont": {"size": min(plot.size - 1, 12)},  # ten of them must fit on a projector
        "thickness": 12,
        "outlinewidth": 0,
        "xpad": 4,
    }
    return {"cmin": -_EDGE, "cmax": _EDGE, "colorscale": _SCALE, "colorbar": bar}


def _draw_map(plot: Plot, number: int, name: str, deviations: Array) -> None:
    scene, axes = plot.scene, {"xaxis": f"x{number}", "yaxis": f"y{number}"}
    hover = f"α = %{{x}}, large spheres' share %{{y:.1%}}: %{{customdata:+.2r}}%<extra>{name}</extra>"
    plot.traces.append(
        axes
        | {"type": "contour", "name": name, "x": packed(ALPHAS), "y": packed(SHARES), "coloraxis": "coloraxis"}
        | {"z": _grid(in_bands(deviations)), "customdata": _grid(100 * deviations), "hovertemplate": hover}
        | {"contours": {"start": 1 - _EDGE, "end": _EDGE - 1, "size": 1, "showlines": False}, "autocontour": False}
    )
    if len((outline := _unstable_outline(scene.d, scene.eta))[0]):
        hatching = {"shape": "/", "fgcolor": "#10151c", "bgcolor": "rgba(255,255,255,0.45)", "size": 6, "solidity": 0.2}
        plot.traces.append(
            axes
            | {"type": "scatter", "mode": "none", "x": packed(outline[0]), "y": packed(outline[1]), "hoverinfo": "skip"}
            | {
                "fill": "toself",
                "fillpattern": hatching,
                "name": "Unstable, by the reference",
                "showlegend": number == 1,
            }
        )
    marker = {"size": 6 * plot.width, "color": "#10151c", "line": {"color": "#ffffff", "width": plot.width}}
    place = {"x": [max(scene.alpha, ALPHAS[0])], "y": [scene.mixture.volume_shares[0]], "marker": marker}
    plot.traces.append(
        axes
        | place
        | {"type": "scatter", "mode": "markers", "cliponaxis": False, "hoverinfo": "skip", "showlegend": False}
    )
    place = {"xref": f"x{number} domain".replace("x1 ", "x "), "yref": f"y{number} domain".replace("y1 ", "y ")}
    font = {"size": plot.size + 1, "color": plot.ink, "weight": 700}
    plot.label(MODELS[name].label(scene.d), 0.5, 1, yanchor="bottom", yshift=4, font=font, **place)


def maps_figure(scene: Scene) -> Drawing:
    if reason := _why_no_maps(scene):
        return Drawing(message_figure(scene, reason))
    plot, maps = Plot(scene), _maps(scene)
    most = 2 if scene.narrow else 4 if scene.projector and len(maps) > 5 else 5
    rows = math.ceil(len(maps) / most)
    columns = math.ceil(len(maps) / rows)
    for index, (name, deviations) in enumerate(maps.items()):
        _draw_map(plot, index + 1, name, deviations)
        is_left, is_last = index % columns == 0, index + columns >= len(maps)
        suffix, fixed = index + 1 if index else "", {"fixedrange": True, "showgrid": False}
        x_axis = plot.axis("size ratio <i>α</i>" if is_last else "", (ALPHAS[0], 1), tickvals=[0.2, 0.5, 0.8], **fixed)
        y_axis = plot.axis(
            "share of large" if is_left else "",
            (0, 1),
            **fixed,
        )
        plot.layout[f"xaxis{suffix}"] = x_axis
        plot.layout[f"yaxis{suffix}"] = y_axis | {"tickformat": ".0%", "showticklabels": is_left}
    plot.layout["margin"]["t"] = round((4.2 if len(_unstable_outline(scene.d, scene.eta)[0]) else 2.2) * plot.size)
    plot.layout |= {
        "grid": {"rows": rows, "columns": columns, "pattern": "independent", "xgap": 0.08, "ygap": 0.28},
        "coloraxis": _colour_bar(plot),
        "dragmode": False,
    }
    plot.layout["legend"] |= {"yref": "container", "y": 1, "yanchor": "top"}
    plot.layout["meta"]["clicks"] = ["alpha", "share"]
    worst = ", ".join(f"{name} {np.nanmax(abs(values), initial=0):.1%}" for name, values in maps.items())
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
    rows = [
        Row([scene.d, scene.eta, alpha, share, *cells_of(values[row, column] for values in maps.values())])
        for column, alpha in enumerate(ALPHAS)
        for row, share in enumerate(SHARES)
    ]
    names = ["d", "eta", "alpha", "volume_share", *(MODELS[name].label(scene.d) for name in maps)]
    return Table(title, list(map(Column, names)), rows)
