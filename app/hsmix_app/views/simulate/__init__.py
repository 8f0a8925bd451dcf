"""Simulate: the sliders' mixture in a box, and what the box measures."""

from typing import Any

from dash import html

from ...drawing.answers import shown_value
from ...drawing.sources import binary_in_words
from ...scene import Scene
from ..run import Run
from ..view import Live, View
from ..widgets import attributes, box, graph, heading, run_button, status
from .correlation import PLOT


def _simulating() -> type[Run]:
    from .simulating import Simulating

    return Simulating


SIMULATION = Live(
    "simulate", ("d", "alpha", "x1", "eta", "seed"), "pressures", _simulating, True, ("simulate-graph", PLOT)
)


_ABOUT_G = "g = 1 is pure chance. Depletion raises the large–large dot, at contact."


def _layout(live_runs: bool) -> list[Any]:
    seed = [html.Label("Seed", htmlFor="box-seed"), *box("seed")]
    if not live_runs:
        off = "Live runs are turned off on this server. The command “hsmix simulate” runs one on your own machine."
        return [html.P(off, className="card wide"), html.Div(seed, hidden=True)]
    buttons = [run_button(action.capitalize(), SIMULATION, action) for action in ("start", "stop", "reset")]
    canvas = html.Canvas(id="particles", width=900, height=900, role="img", **attributes(aria_label="The particles"))
    particles = [heading("The box", html.Div([*buttons, *seed], className="toolbar")), canvas]
    moved_by = attributes(data_moved_by="d alpha x1 eta share")
    title, plot = graph("simulate-graph", "Its pressure", {"simulate-graph": "CSV of the curves"})
    return [
        html.Section(
            [*particles, html.P(id="particles-note", className="note")],
            id="box-card",
            className="card",
            **moved_by,
        ),
        html.Section([title, status(SIMULATION), plot], id="run-card", className="card", **moved_by),
        html.Section(
            [*graph(PLOT, "Its neighbours", {PLOT: "CSV of the curves"}), html.P(_ABOUT_G, className="note")],
            className="card",
        ),
    ]


def _cited(scene: Scene) -> list[str]:
    """The run at the sliders' state, if there is one."""
    sentences = []
    for run in scene.pressures:
        if run.is_of(scene.alpha, scene.x1) and run.eta == scene.eta:
            doubt = " The run has not converged." if run.source == "rough" else ""
            sentences.append(
                f"Z = {shown_value(run.value, run.error or 0)} for {binary_in_words(scene)}. "
                f"Source: a simulation with hsmix, corrected to an infinite box, ± one standard error.{doubt}"
            )
    return sentences


VIEW = View(
    "Simulate",
    "Simulate puts the sliders' mixture in a box, and measures its pressure Z from the collisions.",
    ("d", "alpha", "x1", "eta", "share", "pure", "models"),
    _layout,
    runs=(SIMULATION,),
    cited=_cited,
)
