"""Downloads. Each carries the settings that made it."""

import textwrap
from dataclasses import replace

from hsmix_core import __version__, checks

from ..drawing.plot import Figure
from ..drawing.table import Table
from ..drawing.writers import as_csv, as_latex
from ..state import Scene, State, as_query
from ..views.explore import plot_data
from . import live
from .messages import ExportMessage
from .panels import FIGURES, TABLES

_RUNS = {"sample-graph": "sample", "simulate-graph": "simulate"}
_TABLES = {name: build for name, (build, _, _) in TABLES.items()} | {
    "virial-graph": plot_data.virial_curves,
    "virial-points": plot_data.virial_markers,
    "eos-graph": plot_data.eos_curves,
    "eos-points": plot_data.eos_markers,
}
_PHYSICAL = ("d", "n", "n1", "alpha", "x1", "eta", "pure", "table", "models", "seed")


def _settings(name: str, state: State) -> str:
    """The parameters that the export depends on, which also restore it when given to the page."""
    declared = FIGURES.get(name.replace("points", "graph")) or TABLES.get(name)
    fields = declared[1].split() if declared else _PHYSICAL
    return as_query(**{field: getattr(state, field) for field in _PHYSICAL if field in fields}) or "fixed by the paper"


def _readable(settings: str) -> str:
    return settings.replace("&", "; ").replace("=", " = ")


def table_file(table: Table, format: str, settings: str, title: str) -> str:
    comments = (f"hsmix {__version__}: {title}", f"settings: {settings}", table.note)
    if format == "csv":
        return as_csv(table, comments)
    return as_latex(replace(table, note=f"{table.note} Settings: {_readable(settings)}."), comments)


def table_export(message: ExportMessage, scene: Scene) -> str:
    name = checks.choice("name", message.name, [*_TABLES, *_RUNS])
    table = live.restore(_RUNS[name], message.run).table(scene) if name in _RUNS else _TABLES[name](scene)
    return table_file(table, message.format, _settings(name, scene), table.title)


def figure_export(message: ExportMessage, scene: Scene) -> Figure:
    """The figure for print: on white whatever the screen shows, with its settings along the bottom."""
    name = checks.choice("name", message.name, [*FIGURES, *_RUNS])
    scene = replace(scene, dark=False, narrow=False, projector=False)
    figure = live.restore(_RUNS[name], message.run).figure(scene) if name in _RUNS else FIGURES[name][0](scene)[0]
    caption = f"hsmix {__version__}: {_readable(_settings(name, scene))}"
    figure["layout"] |= {"width": 720, "height": 600, "margin": {"l": 70, "r": 20, "t": 50, "b": 80}}
    figure["layout"]["annotations"].append(
        {
            "text": "<br>".join(textwrap.wrap(caption, 115)),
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
