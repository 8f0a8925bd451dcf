"""Downloads. Each carries the settings that made it, which follow from its panel's inputs."""

import re
import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from hsmix_core import __version__, checks

from ..drawing.plot import Figure
from ..drawing.table import Table
from ..scene import Scene
from ..settings import DECLARED, MODEL_SETTINGS, as_query, as_text
from ..views.registry import PANELS, RUNS
from ..writing.latex import as_latex
from ..writing.plain import as_csv
from . import live
from .messages import ExportMessage

_PANEL_OF_EXPORT = {name: panel for panel in PANELS.values() for name in panel.exports}
_RUN_OF_PLOT = {name: run for run in RUNS.values() for name in run.plots}
BYTE_ORDER_MARK = "\ufeff"  # without which Excel takes UTF-8 for the local code page
# What a download with no inputs states in place of a query. Parsed as a query for a caption, it gives no values.
_NO_SETTINGS = "fixed by the paper"
_IN_CAPTIONS = ("d", "n", "alpha", "x1", "eta")
_IN_FILE_NAMES = ("d", "n", "alpha", "x1", "sizes", "width")

# The layout of a downloaded figure, in pixels.
_PLOT_WIDTH, _PLOT_HEIGHT = 720, 600
_MAPS_WIDTH = 1100
_MAPS_ROW_HEIGHT = 300
_MAPS_MARGINS_HEIGHT = 130  # above and below the rows
_SETTINGS_DROP = 50  # from the bottom of the axes to the settings, which clears the axis's title
_SETTINGS_LINE_CHARACTERS = 115


class _Source(NamedTuple):
    """What a download depends on, and how it is built."""

    inputs: tuple[str, ...]
    table: Callable[[Scene], Table]
    figure: Callable[[Scene], Figure] | None  # None for a panel that is only a table


def _source(message: ExportMessage, scene: Scene) -> _Source:
    """The source of the download that the message names, which is a live run or a panel."""
    name = checks.choice("name", message.name, [*_PANEL_OF_EXPORT, *_RUN_OF_PLOT])
    if run_kind := _RUN_OF_PLOT.get(name):
        run = live.restore(run_kind.name, message.run)
        return _Source(
            inputs=(*run_kind.inputs, *MODEL_SETTINGS),
            table=partial(run.table, name),
            figure=partial(run.figure, name),
        )
    panel = _PANEL_OF_EXPORT[name]
    inputs = tuple(panel.inputs_in(scene))
    table = panel.exports[name].build
    draw = panel.draw
    if draw is None:
        return _Source(inputs, table, figure=None)
    return _Source(inputs, table, figure=lambda scene: draw(scene).figure)


def _readable(settings: str) -> str:
    """The query `d=2&n=4` written as “d = 2; n = 4”."""
    return settings.replace("&", "; ").replace("=", " = ")


def _caption(table: Table, settings: str) -> str:
    """The title, and what it leaves unsaid of the mixture, since a caption must stand alone."""
    values = dict(parse_qsl(settings)) | dict(table.fixed)
    unsaid = []
    for name in _IN_CAPTIONS:
        symbol = DECLARED[name].symbol
        is_in_title = re.search(rf"\b{symbol} = ", table.title)
        if name in values and not is_in_title:
            unsaid.append(f"{symbol} = {values[name]}")
    return f"{table.title} ({', '.join(unsaid)})" if unsaid else table.title


def table_file(table: Table, format: str, settings: str) -> str:
    """The text of a table's download, in the format "csv" or "tex"."""
    comments = (f"hsmix {__version__}: {table.title}", f"settings: {settings}", table.note)
    if format == "csv":
        return BYTE_ORDER_MARK + as_csv(table, comments)
    note = f"{table.note} Settings: {_readable(settings)}."
    return as_latex(replace(table, title=_caption(table, settings), note=note), comments)


def _settings_annotation(settings: str) -> dict[str, Any]:
    """Plotly's annotation that writes the settings in small print below the axes."""
    lines = textwrap.wrap(f"hsmix {__version__}: {_readable(settings)}", _SETTINGS_LINE_CHARACTERS)
    return {
        "text": "<br>".join(lines),
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "y": 0,
        "align": "left",
        "xanchor": "left",
        "yanchor": "top",
        "yshift": -_SETTINGS_DROP,
        "showarrow": False,
        "font": {"size": 10, "color": "#566070"},
    }


def _for_print(figure: Figure, settings: str) -> Figure:
    """The same figure, given a fixed size, and with its settings along the bottom if there are any."""
    layout = figure["layout"]
    if "grid" in layout:  # only the maps have one
        layout["width"] = _MAPS_WIDTH
        layout["height"] = _MAPS_MARGINS_HEIGHT + _MAPS_ROW_HEIGHT * layout["grid"]["rows"]
    else:
        layout["width"] = _PLOT_WIDTH
        layout["height"] = _PLOT_HEIGHT
    layout["margin"] = {"l": 70, "r": 20, "t": 50, "b": 80 if settings else 55}
    if settings:
        layout["annotations"].append(_settings_annotation(settings))
    return figure


def _parameters_used(source: _Source, scene: Scene) -> dict[str, Any]:
    """The parameters of a link that would give this download again, in the order in which a link has them."""
    names = set(source.inputs)
    if "sizes" in names:  # a distribution acts only in the view of many sizes
        names.add("view")
    if scene.size_table:  # it stands in for the named distribution
        names -= {"sizes", "width"}
        if scene.diameters and "size_table" in names:
            names |= {"diameters", "fractions"}
    parameters = {name: value for name, value in scene.parameters().items() if name in names}
    if "models" in parameters:
        shows_virials = "n" in names  # only a virial coefficient depends on the order n
        models_shown = scene.virial_models if shows_virials else scene.eos_models
        parameters["models"] = tuple(model.name for model in models_shown)
    return parameters


def _settings(parameters: dict[str, Any]) -> str:
    """The settings that a download states: the query of those parameters that change its numbers."""
    physical = {name: value for name, value in parameters.items() if DECLARED[name].in_downloads}
    return as_query(**physical) or _NO_SETTINGS


def _file_name(export_name: str, parameters: dict[str, Any]) -> str:
    """A name without its ending, such as `hsmix-eos-graph_d=3_alpha=0.3_x1=0.75`."""
    parts = [f"{name}={as_text(value)}" for name, value in parameters.items() if name in _IN_FILE_NAMES]
    return "_".join([f"hsmix-{export_name}", *parts])


def export(message: ExportMessage) -> dict[str, Any]:
    """The file's name without its ending, and its `text` or its `figure`, which is always on white."""
    scene = replace(message.valid_scene(), dark=False, narrow=False, projector=False)
    source = _source(message, scene)
    parameters = _parameters_used(source, scene)
    settings = _settings(parameters)
    name = _file_name(message.name, parameters)
    if message.format != "figure":
        table = source.table(scene)
        return {"name": name, "text": table_file(table, message.format, settings)}
    if source.figure is None:
        checks.refuse("format", message.format, "csv or tex for a table")
    printed_settings = settings if message.with_settings else ""
    return {"name": name, "figure": _for_print(source.figure(scene), printed_settings)}
