"""Scoreboard: where each approximation can be trusted."""

from typing import Any

from dash import html

from ..view import Panel, View
from ..widgets import table_card
from . import scores

TABLES = (
    Panel.table("eos-scores", ("pure",), scores.pressure_scores),
    Panel.table("virial-scores", ("table",), scores.virial_scores),
)


def _layout(live_runs: bool) -> list[Any]:
    hint = "Click a row to open the plot where that model does worst. Theory explains the ✓ and ✗."
    return [html.P(hint, className="hint wide"), *map(table_card, TABLES)]


VIEW = View("Scoreboard", ("pure", "table"), _layout, TABLES)
