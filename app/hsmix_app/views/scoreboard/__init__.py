"""Scoreboard: where each approximation can be trusted."""

from typing import Any

from dash import html

from ...drawing.sources import why_no_reference
from ...scene import Scene
from .. import python
from ..view import Export, Panel, View
from ..widgets import plot_card, table_card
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
        plot_card(MAPS, "Where to trust Z", moved_by="d alpha x1 eta share", id="maps-card"),
        table_card(GRID),
        html.Details(
            [html.Summary("The full tables"), hint, *map(table_card, TABLES)], id="full-scores", className="fold"
        ),
    ]


def _script(scene: Scene) -> str:
    """A script that prints each model's Z at the sliders' state, and its deviation from any reference."""
    lines = python.binary(scene)
    lines += python.reference(scene.mixture, scene.eta, with_potentials=False)
    loop_over_models = python.for_each_model(scene, scene.eos_models, ["compressibility_factor"])
    lines += loop_over_models
    if loop_over_models and not why_no_reference(scene.mixture, scene.eta):
        deviation = f"hs.compressibility_factor(mix, eta, model, {scene.pure!r}) / z.value - 1"
        as_percent = "{" + deviation + ":+.3%}"  # a field of the script's own f-string
        lines.append(f'    print(model, f"{as_percent}")')
    return python.script(*lines)


VIEW = View(
    title="Scoreboard",
    sentence=(
        "The Scoreboard shows where each approximation can be trusted, for the pressure Z and for the coefficients B*."
    ),
    layout=_layout,
    panels=(MAPS, GRID, *TABLES),
    python=_script,
)
