"""The page's frame: the header, the controls, and a place for each view."""

from typing import Any

from dash import dcc, html

from hsmix_core import __version__

from ..settings import Settings
from ..teaching.paper import PAPER
from ..views import bar, controls
from ..views.registry import VIEWS
from ..views.view import View
from ..views.widgets import attributes, button, menu, switch
from . import citation


def _paper_menu() -> html.Details:
    items = []
    for number, step in enumerate(PAPER, 1):
        name, details = step.title.split(": ")
        items.append(bar.step_button([name, html.Small(details)], css="", tour="paper", number=number))
    return menu("From the paper", items, "presets")


def _about() -> html.P:
    """The sentence of each view, of which the scripts show one."""
    sentences = [
        html.Span(view.sentence, hidden=name != "explore", **attributes(data_about=name))
        for name, view in VIEWS.items()
    ]
    lesson_link = bar.step_button("Take the lesson", css="link", tour="lesson", number=1)
    words: list[Any] = [" New here? ", lesson_link, "."]
    invitation = html.Span(words, **attributes(data_about="explore"), id="invitation")
    return html.P([*sentences, invitation], id="about")


def _header() -> html.Header:
    tabs = [button(view.title, "tab", data_set=f"view={name}", data_view=name) for name, view in VIEWS.items()]
    teaching = [bar.step_button("Lesson", css="button", tour="lesson", number=1, id="lesson"), _paper_menu()]
    tools = [
        button("Copy link", id="copy-link"),
        button("Copy as Python", id="copy-python", data_control="python"),
        button("Cite", id="cite"),
        switch("projector", id="projector"),
    ]
    return html.Header(
        [
            html.H1("hsmix"),
            html.Nav(tabs, **attributes(aria_label="Views")),
            html.Div(teaching, className="tools", id="teaching"),
            html.Div(tools, className="tools"),
            _about(),
        ]
    )


def _dialog(id: str, title: str, note: str, texts: dict[str, str]) -> html.Dialog:
    """A dialog of texts to copy. `texts` holds each one by the label of the button that copies it."""
    parts = []
    for label, text in texts.items():
        parts.append(html.Div([html.Pre(text, tabIndex="0"), button(label, data_copy="")]))
    head = html.Div([html.H2(title), button("Close", data_close="")], className="card-head")
    return html.Dialog([head, html.P(note, className="note"), *parts], id=id, **attributes(aria_label=title))


def _view(name: str, view: View, live_runs: bool) -> html.Div:
    """A view's layout. Its attributes tell the scripts which controls act on it, and which models it opens with."""
    control_names = controls.names_in(name)
    if view.python:
        control_names.append("python")
    for_scripts = attributes(data_controls=" ".join(control_names), data_models=",".join(view.opening_models))
    return html.Div(list(view.layout(live_runs)), id=f"view-{name}", className="view", tabIndex="-1", **for_scripts)


def page(live_runs: bool) -> html.Div:
    banners = [
        html.P(id="offline", className="banner", role="alert"),
        html.Div([html.Ul(id="notices"), button("Dismiss", id="dismiss")], className="banner", role="alert"),
        bar.layout(),
        html.P(id="printed-settings"),
    ]
    views = [_view(name, view, live_runs) for name, view in VIEWS.items()]
    # The scripts fill in a dialog's empty text when they open it.
    citations = {"Copy the value": "", "Copy the text": citation.TEXT, "Copy BibTeX": citation.BIBTEX}
    credit = f"hsmix {__version__}. After A. Santos, S. B. Yuste and M. López de Haro, Mol. Phys. 99, 1959 (2001)."
    what_to_cite = "Cite the paper for the approximations, and hsmix for its own reference and Monte Carlo points."
    return html.Div(
        [
            html.A("Skip to the results", href="#results", id="skip", className="button"),
            _header(),
            html.Aside(controls.layout(), **attributes(aria_label="Controls")),
            html.Main([*banners, *views], id="results"),
            html.Footer(credit),
            _dialog("citation", "Cite", what_to_cite, citations),
            _dialog("by-hand", "Copy this", "The browser does not let this page use the clipboard.", {"Select it": ""}),
            html.P(id="announcer", **attributes(aria_live="polite")),
            dcc.Store(id="settings", data=Settings().parameters()),  # for users' callbacks. view.js keeps it up to date
        ],
        id="page",
    )
