"""Theory: the prose, the paper's first two tables, and questions for students."""

from typing import Any

from dash import html

from ...scene import Scene
from ..view import Panel, Updates, View
from ..widgets import table_card
from . import prose, pure_fluid
from .explorations import explorations_html

TABLES = (
    Panel.table("paper-table-1", (), pure_fluid.coefficients),
    Panel.table("paper-table-2", (), pure_fluid.limit_ratios),
)


def _texts(scene: Scene) -> Updates:
    return {
        "theory-models": prose.approximations(),
        "theory-departures": prose.departures(),
        "explorations": {"html": explorations_html()},
    }


def _layout(live_runs: bool) -> list[Any]:
    return [
        html.Article(id="theory-models", className="card prose"),
        *map(table_card, TABLES),
        html.Article(id="theory-departures", className="card prose"),
        html.H2("Explorations"),
        html.Div(id="explorations"),
    ]


VIEW = View("Theory", (), _layout, (Panel("theory", (), _texts), *TABLES))
