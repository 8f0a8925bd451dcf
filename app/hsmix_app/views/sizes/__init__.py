"""Many sizes: a distribution of diameters, or a measured table of them."""

from typing import Any

from dash import html

from hsmix_core.sizes import BERTHIER_WIDTH

from ...drawing.markup import table_html
from ...drawing.sweep import Steps
from ...scene import Scene
from ...settings import DECLARED, MANY_SIZES_MODELS, as_query
from ..run import LiveRun
from ..view import Export, Live, Panel, Updates, View
from ..widgets import attributes, box, button, choice, heading, plot_card, run_button, sheet, status, table_card
from . import distribution, potentials, pressure
from .mixture import INPUTS
from .script import script


def _simulating() -> type[LiveRun]:
    from .simulating import SimulatingSizes

    return SimulatingSizes


_CURVES = "CSV of the curves"
DISTRIBUTION = Panel.plot(
    "sizes-graph",
    INPUTS,
    distribution.distribution_figure,
    {"sizes-graph": Export(_CURVES, distribution.distribution_table)},
    distribution.distribution_lines,
)
PRESSURE = Panel.plot(
    "sizes-eos-graph",
    (*INPUTS, "pure", "models", "size_runs"),
    pressure.pressure_figure,
    {
        "sizes-eos-graph": Export(_CURVES, pressure.pressure_table),
        "sizes-points": Export("CSV of the points", pressure.runs_table),
    },
    pressure.pressure_lines,
)
ANSWER = Panel.answer("sizes-answer", (*INPUTS, "eta"), pressure.answers_with_doubt, PRESSURE.name, pressure.about)
VALUES = Panel.table("sizes-values", (*INPUTS, "eta", "pure"), pressure.values_table)
POTENTIAL = Panel.plot(
    "potential-graph",
    (*INPUTS, "eta", "pure", "models"),
    potentials.potential_figure,
    {"potential-graph": Export(_CURVES, potentials.potential_table)},
    potentials.potential_lines,
)


def _of_a_table(scene: Scene) -> Updates:
    """The parts of the view that only a table of sizes has. A few sizes have a table of βμ in place of the plot."""
    answer = ""
    if scene.size_table:
        (answer,) = pressure.answers(Steps(scene))
    potential_table = ""
    if scene.has_few_sizes:
        potential_table = table_html(potentials.potential_table(scene), "potential-table")
    return {
        "own-sizes-answer": {"html": answer},  # the plot's answer again, beside the table's cells
        "potential-table": {"html": potential_table},
        "potential-card": {"attributes": {"hidden": "" if scene.has_few_sizes else None}},
    }


OF_A_TABLE = Panel(
    "of-a-table",
    (*INPUTS, "eta", "pure"),
    _of_a_table,
    exports={"potential-table": Export("", potentials.potential_table)},
)


def _osmotic(scene: Scene) -> Updates:
    text = pressure.osmotic_pressure(scene)
    return {
        "osmotic": {"html": text},
        "osmotic-line": {"attributes": {"hidden": None if text else ""}},
        "osmotic-unit": {"attributes": {"hidden": None if scene.d == 3 else ""}},
    }


OSMOTIC = Panel("osmotic", (*INPUTS, "eta", "unit", "temperature"), _osmotic)
SIMULATION = Live(
    name="sizes",
    inputs=(*INPUTS, "diameters", "fractions", "eta", "seed"),
    results="size_runs",
    load=_simulating,
    follows_sliders=True,
)
_GLASS_FORMER = as_query(d=3, sizes="power", width=BERTHIER_WIDTH, eta=0.55, pure="pade", diameters=(), fractions=())
_ABOUT_GLASS = (
    "The glass former of Berthier, Coslovich, Ninarello and Ozawa (2016): σ⁻³ between 0.4492 and 1. "
    "One size would have frozen, but this fluid lasts well past it."
)


def _range(option: str, title: str, placeholder: str) -> html.Div:
    """A box for a range of cells, and the button by which a drag over the sheet fills it."""
    switch = button(title, "", data_points_at=option, aria_pressed="false")
    place = html.Span(**attributes(data_range_box=option, data_placeholder=placeholder, data_label=f"{title}' cells"))
    return html.Div([switch, place], className="segments")


def _reading() -> html.Div:
    """The part that shows how a user's table was read, and lets them correct that."""
    tools = [_range("size-cells", "Sizes", "A2:A"), _range("amount-cells", "Amounts", "none")]
    hint = (
        "Choose Sizes or Amounts. Then drag over their cells, tap or press Enter on the first and the last, or type "
        "the range. With no amounts, each size is one particle. "
    )
    cells = [
        html.Div(tools, className="toolbar"),
        sheet("sizes-sheet", "The cells of your table. Arrow keys move, and Enter marks each end of a range."),
        html.P([hint, button("Start again", "link", id="propose-again")], className="hint"),
    ]
    result = [
        html.Div(id="own-sizes-answer", className="answer"),
        html.Div(id="sizes-doubts", role="status"),
        html.P(id="sizes-summary"),
    ]
    parts = [
        html.Div(result),
        html.Div(cells, id="sizes-cells"),
        html.Div(id="sizes-menus", className="toolbar menus"),
        html.P(id="sizes-notes", className="note"),
    ]
    return html.Div(parts, id="sizes-reading", hidden=True)


def _own_table() -> html.Section:
    note = (
        "Paste or drop a list of particles, a table of bins, or an instrument's export as it was saved. "
        "Nothing is stored on the server."
    )
    text = html.Textarea(
        id="sizes-text",
        rows=3,
        placeholder="diameter (nm), volume (%)\n200, 25\n400, 75",
        **attributes(aria_label="A table of sizes"),
    )
    tools = [button("Use this table", "button primary", id="read-sizes"), button("Choose a file", id="choose-sizes")]
    parts = [
        heading("Your own sizes"),
        html.P(note, className="note"),
        text,
        html.Div(tools, className="toolbar"),
        html.P(id="sizes-message", className="message", role="alert"),
        _reading(),
    ]
    return html.Section(parts, id="own-sizes", className="card wide")


def _osmotic_line() -> html.Div:
    """The line that reads “Osmotic pressure = … Pa at … K”, with a box for the temperature."""
    label = html.Label("at", htmlFor="box-temperature", **attributes(aria_label=DECLARED["temperature"].label))
    temperature_box, message = box("temperature")
    return html.Div([html.B(id="osmotic"), label, temperature_box, "K", message], id="osmotic-line", hidden=True)


def _layout(live_runs: bool) -> list[Any]:
    shapes = [
        choice("sizes"),
        button("Your table…", id="to-own-sizes"),
        button("A glass former", data_set=_GLASS_FORMER, data_notice=_ABOUT_GLASS, id="glass-former"),
    ]
    tools: list[Any] = []
    if live_runs:
        tools += [
            run_button("Simulate", SIMULATION, "start"),
            run_button("Stop", SIMULATION, "stop"),
            status(SIMULATION),
        ]
    tools += [html.Div(choice("unit"), id="osmotic-unit"), _osmotic_line()]
    potential_card = plot_card(POTENTIAL, "Chemical potential", id="potential-card")
    return [
        plot_card(DISTRIBUTION, "The sizes", shapes),
        plot_card(PRESSURE, "Pressure", tools, ANSWER, moved_by="d width eta", id="sizes-pressure-card"),
        html.Div([table_card(VALUES), potential_card], className="pair wide"),
        html.Section(id="potential-table", className="card table wide"),
        _own_table(),
    ]


VIEW = View(
    title="Many sizes",
    sentence="Many sizes gives the pressure Z of spheres with a spread of diameters: a named shape, or your own table.",
    layout=_layout,
    panels=(DISTRIBUTION, PRESSURE, ANSWER, VALUES, POTENTIAL, OF_A_TABLE, OSMOTIC),
    runs=(SIMULATION,),
    python=script,
    cited=lambda scene: [pressure.cited(scene)],
    opening_models=MANY_SIZES_MODELS,
)
