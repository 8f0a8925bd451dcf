"""Explore: the paper's two plots, the tables beneath them, and the user's own points."""

from typing import Any

from dash import get_relative_path, html

from hsmix_core.data import nearest_mixture

from ...drawing.markup import link_button
from ...scene import Scene
from ...state import SCALES, as_query
from ..run import Run
from ..simulate import SIMULATION
from ..view import Export, Live, Panel, Updates, View
from ..widgets import attributes, button, choice, graph, heading, plot_card, run_button, sheet, status, table_card
from . import cursors, deviations, eos, plot_data, virial
from .script import script


def _sampling() -> type[Run]:
    from .sampling import Sampling

    return Sampling


def _families(scene: Scene) -> Updates:
    option = '<button type="button" data-choice="n1" data-value="{0}">{0},{1}</button>'
    return {"choice-n1": {"html": "".join(option.format(n1, scene.n - n1) for n1 in range(1, scene.n))}}


def _nearest(scene: Scene) -> Updates:
    datum = nearest_mixture(scene.d, scene.alpha, scene.x1)
    if datum is None or datum.is_of(scene.alpha, scene.x1):
        return {"nearest": {"html": ""}}
    link = link_button(as_query(alpha=datum.alpha, x1=datum.x1), "Nearest data", "button")
    return {"nearest": {"html": link}}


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
SAMPLING = Live("sample", ("d", "n", "n1", "alpha", "seed"), "virials", _sampling, False, ("sample-graph",))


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


def _layout(live_runs: bool) -> list[Any]:
    virial_tools: list[Any] = [choice("n1", "Family", {}), choice("scale", "Scale", {name: name for name in SCALES})]
    eos_tools: list[Any] = [choice("against", "Against", {"eta": "η", "share": "share"}), html.Div(id="nearest")]
    sampling = []
    if live_runs:
        virial_tools.append(run_button("Sample here", SAMPLING, "start"))
        eos_tools.append(run_button("Simulate this state", SIMULATION, "start", data_set="view=simulate"))
        buttons = [run_button("Stop", SAMPLING, "stop"), run_button("Close", SAMPLING, "close")]
        sampling = [
            html.Div(graph("sample-graph", "Sampling", {"sample-graph": _CURVES})),
            html.Div([html.Div(buttons, className="toolbar"), status(SAMPLING)]),
        ]
    return [
        plot_card(VIRIAL, "Virial coefficients", virial_tools, VIRIAL_ANSWER, "d n alpha", id="virial-card"),
        plot_card(EOS, "Pressure", eos_tools, ANSWER, "d alpha x1 eta share", id="pressure-card"),
        html.Section(sampling, id="sample-panel", className="card wide"),
        html.Div([*map(table_card, CURSORS)], className="pair wide"),
        table_card(DEVIATIONS, "wide"),
        html.Details(
            [
                html.Summary("The paper's Tables III and IV, for spheres"),
                html.Div([*map(table_card, PAPER)], className="pair"),
            ],
            id="paper-tables",
            className="wide fold",
        ),
        _own_data(),
        *(
            html.Section(id=f"file-{shape}", className="card table wide", **attributes(data_scroll="virial-graph"))
            for shape in ("virial", "pressure")
        ),
    ]


VIEW = View(
    "Explore",
    "hsmix gives the pressure Z of a mixture of hard spheres, and the coefficients B* of its series in the density.",
    ("d", "n", "alpha", "x1", "eta", "share", "pure", "table", "models"),
    _layout,
    (
        VIRIAL,
        EOS,
        ANSWER,
        VIRIAL_ANSWER,
        *CURSORS,
        DEVIATIONS,
        *PAPER,
        Panel(
            "folding", ("d",), lambda scene: {"paper-tables": {"attributes": {"open": "" if scene.d == 3 else None}}}
        ),
        Panel("families", ("n",), _families),
        Panel("nearest", ("d", "alpha", "x1"), _nearest),
    ),
    (SAMPLING,),
    script,
    lambda scene: [eos.cited(scene), virial.cited(scene)],
)
