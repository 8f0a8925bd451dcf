"""Downloads. Each carries the settings that made it, which follow from its panel's inputs."""

import re
import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from hsmix_core import __version__, checks

from ..drawing.latex import as_latex
from ..drawing.plot import Figure
from ..drawing.table import Table
from ..drawing.writers import as_csv
from ..scene import Scene
from ..state import State, as_query
from ..views.registry import PANELS, RUNS
from . import live
from .messages import ExportMessage

_OWNERS = {name: panel for panel in PANELS.values() for name in panel.exports}
_RUN_OWNERS = {name: run for run in RUNS.values() for name in run.plots}
BYTE_ORDER_MARK = "\ufeff"  # without which Excel takes UTF-8 for the local code page
_NOT_PHYSICAL = ("scale", "projector")
_IN_CAPTIONS = {"d": "d", "n": "n", "alpha": "α", "x1": "x₁", "eta": "η"}
_IN_FILE_NAMES = ("d", "n", "alpha", "x1", "sizes", "width")


class _Source(NamedTuple):
    inputs: tuple[str, ...]
    table: Callable[[Scene], Table]
    figure: Callable[[Scene], Figure] | None


def _source(message: ExportMessage, scene: Scene) -> _Source:
    name = checks.choice("name", message.name, [*_OWNERS, *_RUN_OWNERS])
    if declared := _RUN_OWNERS.get(name):
        run = live.restore(declared.name, message.run)
        return _Source(
            (*declared.inputs, "pure", "table", "models"), partial(run.table, name), partial(run.figure, name)
        )
    panel = _OWNERS[name]
    draw = panel.draw
    return _Source(
        tuple(panel.inputs_in(scene)), panel.exports[name].build, (lambda scene: draw(scene).figure) if draw else None
    )


def _readable(settings: str) -> str:
    return settings.replace("&", "; ").replace("=", " = ")


def _caption(table: Table, settings: str) -> str:
    """The title, and what it leaves unsaid of the mixture, since a caption must stand alone."""
    values = dict(parse_qsl(settings)) | dict(table.fixed)
    unsaid = [
        f"{symbol} = {values[name]}"
        for name, symbol in _IN_CAPTIONS.items()
        if name in values and not re.search(rf"\b{symbol} = ", table.title)
    ]
    return f"{table.title} ({', '.join(unsaid)})" if unsaid else table.title


def table_file(table: Table, format: str, settings: str) -> str:
    comments = (f"hsmix {__version__}: {table.title}", f"settings: {settings}", table.note)
    if format == "csv":
        return BYTE_ORDER_MARK + as_csv(table, comments)
    note = f"{table.note} Settings: {_readable(settings)}."
    return as_latex(replace(table, title=_caption(table, settings), note=note), comments)


def _for_print(figure: Figure, settings: str) -> Figure:
    """With its settings, if any, along the bottom."""
    is_map = "grid" in figure["layout"]
    width, height = (1100, 130 + 300 * figure["layout"]["grid"]["rows"]) if is_map else (720, 600)
    figure["layout"] |= {
        "width": width,
        "height": height,
        "margin": {"l": 70, "r": 20, "t": 50, "b": 80 if settings else 55},
    }
    if not settings:
        return figure
    figure["layout"]["annotations"].append(
        {
            "text": "<br>".join(textwrap.wrap(f"hsmix {__version__}: {_readable(settings)}", 115)),
            "xref": "paper",
            "yref": "paper",
            "x": 0,
            "y": 0,
            "align": "left",
            "xanchor": "left",
            "yanchor": "top",
            "yshift": -50,
            "showarrow": False,
            "font": {"size": 10, "color": "#566070"},
        }
    )
    return figure


def export(message: ExportMessage) -> dict[str, Any]:
    """The file's name without its ending, and its `text` or its `figure`, which is always on white."""
    scene = replace(message.valid_scene(), dark=False, narrow=False, projector=False)
    source = _source(message, scene)
    inputs = {*source.inputs, "view"} if "sizes" in source.inputs else set(source.inputs)
    if scene.size_table:  # it stands in for the named distribution
        inputs -= {"sizes", "width"}
        inputs |= {"diameters", "fractions"} if scene.diameters and "size_table" in inputs else set()
    used = {name: getattr(scene, name) for name in State().parameters() if name in inputs}
    if "models" in used:  # without those that this panel cannot show
        used["models"] = tuple(model.name for model in (scene.virial_models if "n" in inputs else scene.eos_models))
    settings = as_query(**{name: used[name] for name in used if name not in _NOT_PHYSICAL}) or "fixed by the paper"
    name = "_".join(
        [f"hsmix-{message.name}", *(as_query(**{name: used[name]}) for name in used if name in _IN_FILE_NAMES)]
    )
    if message.format != "figure":
        table = source.table(scene)
        return {"name": name, "text": table_file(table, message.format, settings)}
    if source.figure is None:
        checks.refuse("format", message.format, "csv or tex for a table")
    return {"name": name, "figure": _for_print(source.figure(scene), settings if message.with_settings else "")}
