"""Scoreboard: where each approximation can be trusted."""

from typing import Any

from dash import html

from ..view import Export, Panel, View
from ..widgets import attributes, plot_card, table_card
from . import grid, maps, scores

MAPS = Panel.plot(
    "maps-graph",
    ("d", "alpha", "x1", "eta", "pure", "models"),
    maps.maps_figure,
    {"maps-graph": Export("CSV of the maps", maps.maps_table)},
)
GRID = Panel("virial-grid", ("table",), grid.virial_grid)
TABLES = (
    Panel.table("eos-scores", ("pure",), scores.pressure_scores),
    Panel.table("virial-scores", ("table",), scores.virial_scores),
)


def _layout(live_runs: bool) -> list[Any]:
    hint = html.P(
        "Click a row to open the plot where that model does worst. Theory explains the ✓ and ✗.", className="hint"
    )
    return [
        html.Div(plot_card(MAPS, "Where to trust Z"), **attributes(data_click_sets="alpha share")),
        table_card(GRID),
        html.Details(
            [html.Summary("The full tables", className="button"), hint, *map(table_card, TABLES)], id="full-scores"
        ),
    ]


VIEW = View(
    "Scoreboard", ("d", "alpha", "x1", "eta", "share", "pure", "table", "models"), _layout, (MAPS, GRID, *TABLES)
)
