"""Theory: the prose, the paper's first two tables, and questions for students."""

from typing import Any

from dash import html

from ...scene import Scene
from ...settings import DECLARED
from ...teaching.explorations import EXPLORATIONS
from ..bar import step_button
from ..view import Panel, Updates, View
from ..widgets import attributes, button, plot, table_card
from . import figures, prose, pure_fluid

_CONTENTS = {  # the title of each section, by its id
    "crowding": "Crowding and Z",
    "families": "Two sizes",
    "depletion": "Depletion",
    "models": "The approximations",
    "reference": "The reference",
    "paper-table-1": "Tables I and II",
    "departures": "Departures from the paper",
    "explorations": "Explorations",
}
CROWDING = Panel.plot("crowding-graph", ("d",), figures.crowding_figure, exports={})
FIGURES = (
    CROWDING,
    Panel.answer(
        "crowding-answer",
        ("d", "eta"),
        figures.crowding_answers,
        plot=CROWDING.name,
        about=lambda scene: f"Plot of Z against η for one size. At η = {scene.eta:g},",
    ),
    Panel.texts("cluster", ("d", "n", "n1", "alpha"), figures.cluster),
    Panel.texts("depletion", ("alpha",), figures.depletion),
)
TABLES = (
    Panel.table("paper-table-1", (), pure_fluid.coefficients),
    Panel.table("paper-table-2", (), pure_fluid.limit_ratios),
)


def _prose(scene: Scene) -> Updates:
    return {f"theory-{name}": update for name, update in prose.sections().items()}


def _explorations() -> html.Section:
    cards = []
    for number, step in enumerate(EXPLORATIONS, 1):
        start = step_button("Try it", "button", "explorations", number, aria_label=f"Try it: {step.title}")
        cards.append(html.Article([html.H3(f"{number}. {step.title}"), html.P(step.words), start], className="card"))
    return html.Section([html.H2("Explorations"), html.Div(cards, id="exploration-cards")], id="explorations")


def _range(name: str) -> html.Label:
    """The place for a plain slider, which the scripts add. It sets the same value as the slider in Explore."""
    return html.Label([html.Var(DECLARED[name].symbol)], className="range", **attributes(data_range=name))


def _section(name: str, *figure: Any) -> html.Article:
    """The place for a section's prose, with the parts of any figure beside it."""
    beside = [html.Figure(list(figure))] if figure else []
    return html.Article([html.Div(id=f"theory-{name}", className="prose"), *beside], id=name, className="card")


def _answer(id: str) -> html.Div:
    return html.Div(id=id, className="answer")


def _layout(live_runs: bool) -> list[Any]:
    links = [html.Li(button(title, "link", data_scroll_to=id)) for id, title in _CONTENTS.items()]
    crowding = [
        plot(CROWDING.name, "Plot of Z"),
        _range("eta"),
        html.P(id=f"{CROWDING.name}-note", className="note"),
    ]
    return [
        html.Nav(html.Ol(links), id="contents", **attributes(aria_label="Contents")),
        _section("crowding", _answer("crowding-answer"), *crowding),
        _section(
            "families",
            _answer("cluster-answer"),
            html.Div(id="cluster"),
            _range("alpha"),
            _range("n"),
            _range("n1"),
        ),
        _section("depletion", _answer("depletion-answer"), html.Div(id="depleted-pair"), _range("alpha")),
        _section("models"),
        _section("reference"),
        *map(table_card, TABLES),
        _section("departures"),
        _explorations(),
    ]


VIEW = View(
    title="Theory",
    sentence="Theory explains Z, the coefficients B* and each approximation, and ends with questions to explore.",
    layout=_layout,
    panels=(Panel("theory", (), _prose), *FIGURES, *TABLES),
)
