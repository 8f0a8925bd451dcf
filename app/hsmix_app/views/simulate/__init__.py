"""Simulate: the sliders' mixture in a box, and what the box measures."""

from typing import Any

from dash import html

from ...drawing.answers import shown_value
from ...drawing.sources import binary_in_words
from ...scene import Scene
from ...settings import DECLARED
from ..run import LiveRun
from ..view import Live, View
from ..widgets import attributes, box, graph, heading, run_button, status
from .correlation import PLOT


def _simulating() -> type[LiveRun]:
    from .simulating import Simulating

    return Simulating


SIMULATION = Live(
    name="simulate",
    inputs=("d", "alpha", "x1", "eta", "seed"),
    results="pressures",
    load=_simulating,
    follows_sliders=True,
    plots=("simulate-graph", PLOT),
)
_MOVED_BY = attributes(data_moved_by="d alpha x1 eta share")  # as in `widgets.plot_card`
_ABOUT_G = "g = 1 is pure chance. Depletion raises the large–large dot, at contact."


def _seed_box() -> list[Any]:
    return [html.Label(DECLARED["seed"].label, htmlFor="box-seed"), *box("seed")]


def _box_card() -> html.Section:
    buttons = [run_button(action.capitalize(), SIMULATION, action) for action in ("start", "stop", "reset")]
    toolbar = html.Div(buttons + _seed_box(), className="toolbar")
    canvas = html.Canvas(id="particles", width=900, height=900, role="img", **attributes(aria_label="The particles"))
    note = html.P(id="particles-note", className="note")
    return html.Section([heading("The box", toolbar), canvas, note], id="box-card", className="card", **_MOVED_BY)


def _pressure_card() -> html.Section:
    title, plot = graph("simulate-graph", "Its pressure", {"simulate-graph": "CSV of the curves"})
    return html.Section([title, status(SIMULATION), plot], id="run-card", className="card", **_MOVED_BY)


def _correlation_card() -> html.Section:
    title, plot = graph(PLOT, "Its neighbours", {PLOT: "CSV of the curves"})
    return html.Section([title, plot, html.P(_ABOUT_G, className="note")], className="card")


def _layout(live_runs: bool) -> list[Any]:
    if not live_runs:
        off = "Live runs are turned off on this server. The command “hsmix simulate” runs one on your own machine."
        return [html.P(off, className="card wide"), html.Div(_seed_box(), hidden=True)]
    return [_box_card(), _pressure_card(), _correlation_card()]


def _cited(scene: Scene) -> list[str]:
    """The sentence to quote for the run at the sliders' state, if there is such a run."""
    sentences = []
    for run in scene.pressures:
        if run.is_of(scene.alpha, scene.x1) and run.eta == scene.eta:
            warning = " The run has not converged." if run.source == "rough" else ""
            sentences.append(
                f"Z = {shown_value(run.value, run.error or 0)} for {binary_in_words(scene)}. "
                f"Source: a simulation with hsmix, corrected to an infinite box, ± one standard error.{warning}"
            )
    return sentences


VIEW = View(
    title="Simulate",
    sentence="Simulate puts the sliders' mixture in a box, and measures its pressure Z from the collisions.",
    layout=_layout,
    runs=(SIMULATION,),
    cited=_cited,
)
