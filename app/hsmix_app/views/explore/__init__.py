"""Explore: the paper's two plots, the tables beneath them, and the user's own points."""

from typing import Any

from dash import get_relative_path, html

from hsmix_core.data import nearest_mixture

from ...drawing.markup import link_button
from ...scene import Scene
from ...settings import as_query
from ..run import LiveRun
from ..simulate import SIMULATION
from ..view import Export, Live, Panel, Updates, View
from ..widgets import attributes, button, choice, graph, heading, plot_card, run_button, sheet, status, table_card
from . import cursors, deviations, eos, plot_data, virial
from .script import script


def _sampling() -> type[LiveRun]:
    from .sampling import Sampling

    return Sampling


def _families(scene: Scene) -> Updates:
    """A button for each mixed family (n1, n2) of the scene's order."""
    buttons = [
        f'<button type="button" data-choice="n1" data-value="{n1}">{n1},{scene.n - n1}</button>'
        for n1 in range(1, scene.n)
    ]
    return {"choice-n1": {"html": "".join(buttons)}}


def _nearest(scene: Scene) -> Updates:
    """A button that goes to the nearest simulated mixture, unless the sliders are there or there is none."""
    datum = nearest_mixture(scene.d, scene.alpha, scene.x1)
    if datum is None or datum.is_of(scene.alpha, scene.x1):
        return {"nearest": {"html": ""}}
    link = link_button(as_query(alpha=datum.alpha, x1=datum.x1), "Nearest data", "button")
    return {"nearest": {"html": link}}


def _folding(scene: Scene) -> Updates:
    """Unfold the paper's tables in d = 3, which is what they are about, and fold them in any other."""
    return {"paper-tables": {"attributes": {"open": "" if scene.d == 3 else None}}}


_CURVES, _POINTS = "CSV of the curves", "CSV of the points"
VIRIAL = Panel.plot(
    "virial-graph",
    ("d", "n", "n1", "table", "models", "scale", "virials", "virial_file"),
    virial.virial_figure,
    {
        "virial-graph": Export(_CURVES, plot_data.virial_curves),
        "virial-points": Export(_POINTS, plot_data.virial_markers),
    },
)
EOS = Panel.plot(
    "eos-graph",
    ("d", "alpha", "x1", "eta", "pure", "models", "against", "pressures", "pressure_file"),
    eos.eos_figure,
    {"eos-graph": Export(_CURVES, plot_data.eos_curves), "eos-points": Export(_POINTS, plot_data.eos_markers)},
    eos.eos_lines,
    idle_input=lambda scene: "x1" if scene.against == "share" else "eta",
)
ANSWER = Panel.answer("answer", ("d", "alpha", "x1", "eta", "against"), eos.answers, EOS.name, eos.about)
VIRIAL_ANSWER = Panel.answer("virial-answer", ("d", "n", "n1", "alpha"), virial.answers, VIRIAL.name, virial.about)
CURSORS = (
    Panel.table("virial-values", ("d", "n", "n1", "alpha", "table", "models"), cursors.virial_values),
    Panel.table("eos-values", ("d", "alpha", "x1", "eta", "pure", "models"), cursors.thermodynamic_values),
)
DEVIATIONS = Panel.table(
    "deviation-table", ("d", "alpha", "x1", "eta", "pure", "models", "pressures"), deviations.mixture_deviations
)
PAPER = (
    Panel.table("paper-table-3", (), lambda scene: deviations.paper_deviations("III")),
    Panel.table("paper-table-4", (), lambda scene: deviations.paper_deviations("IV")),
)
SAMPLING = Live(
    name="sample",
    inputs=("d", "n", "n1", "alpha", "seed"),
    results="virials",
    load=_sampling,
    follows_sliders=False,
    plots=("sample-graph",),
)


def _own_data() -> html.Section:
    templates = [
        html.A(text, href=get_relative_path(f"/_api/template/{shape}.csv"), download=f"hsmix-{shape}-template.csv")
        for shape, text in (("virial", "B* template"), ("pressure", "Z template"))
    ]
    note = (
        "Drop a table of B* or Z anywhere on this page to see it over the curves. The page holds one file of each "
        "kind, of up to 2 MB and 10,000 rows. Nothing is stored on the server."
    )
    tools = [button("Choose a file", id="choose-file"), *templates, button("Remove your points", id="forget")]
    columns = [
        html.Summary("Its columns"),
        html.Div(id="points-menus", className="toolbar menus"),
        sheet("points-sheet", "The cells of your file"),
    ]
    return html.Section(
        [
            heading("Your own data"),
            html.P(note, className="note"),
            html.Div(tools, className="toolbar"),
            html.P(id="file-message", className="message", role="alert"),
            html.Div(id="file-question", className="toolbar"),
            html.Details(columns, id="points-reading", className="fold", hidden=True),
        ],
        id="own-data",
        className="card table wide",
    )


def _virial_card(live_runs: bool) -> html.Section:
    tools: list[Any] = [
        choice("n1"),  # `_families` fills it
        choice("scale"),
    ]
    if live_runs:
        tools.append(run_button("Sample here", SAMPLING, "start"))
    return plot_card(VIRIAL, "Virial coefficients", tools, VIRIAL_ANSWER, moved_by="d n alpha", id="virial-card")


def _pressure_card(live_runs: bool) -> html.Section:
    tools: list[Any] = [choice("against"), html.Div(id="nearest")]
    if live_runs:
        tools.append(run_button("Simulate this state", SIMULATION, "start", data_set="view=simulate"))
    return plot_card(EOS, "Pressure", tools, ANSWER, moved_by="d alpha x1 eta share", id="pressure-card")


def _sampling_card(live_runs: bool) -> html.Section:
    parts = []
    if live_runs:
        convergence = graph("sample-graph", "Sampling", {"sample-graph": _CURVES})
        buttons = [run_button("Stop", SAMPLING, "stop"), run_button("Close", SAMPLING, "close")]
        toolbar = html.Div(buttons, className="toolbar")
        parts = [html.Div(convergence), html.Div([toolbar, status(SAMPLING)])]
    return html.Section(parts, id="sample-panel", className="card wide")


def _paper_tables() -> html.Details:
    summary = html.Summary("The paper's Tables III and IV, for spheres")
    tables = html.Div([table_card(panel) for panel in PAPER], className="pair")
    return html.Details([summary, tables], id="paper-tables", className="wide fold")


def _file_card(shape: str, plot: str) -> html.Section:
    """The place for the table of a user's file, whose `shape` is "virial" or "pressure". A row leads to `plot`."""
    return html.Section(id=f"file-{shape}", className="card table wide", **attributes(data_scroll=plot))


def _layout(live_runs: bool) -> list[Any]:
    return [
        _virial_card(live_runs),
        _pressure_card(live_runs),
        _sampling_card(live_runs),
        html.Div([table_card(panel) for panel in CURSORS], className="pair wide"),
        table_card(DEVIATIONS, "wide"),
        _paper_tables(),
        _own_data(),
        _file_card("virial", "virial-graph"),
        _file_card("pressure", "eos-graph"),
    ]


VIEW = View(
    title="Explore",
    sentence=(
        "hsmix gives the pressure Z of a mixture of hard spheres, and the coefficients B* of its series in the density."
    ),
    layout=_layout,
    panels=(
        VIRIAL,
        EOS,
        ANSWER,
        VIRIAL_ANSWER,
        *CURSORS,
        DEVIATIONS,
        *PAPER,
        Panel("folding", ("d",), _folding),
        Panel("families", ("n",), _families),
        Panel("nearest", ("d", "alpha", "x1"), _nearest),
    ),
    runs=(SAMPLING,),
    python=script,
    cited=lambda scene: [eos.cited(scene), virial.cited(scene)],
)
