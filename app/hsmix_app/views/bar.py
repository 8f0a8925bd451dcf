"""The bar that shows one step of a tour, and the buttons that lead to a step. scripts/steps.js drives them."""

from typing import Any

from dash import html

from ..teaching import TOURS
from .widgets import attributes, button


def step_button(content: Any, css: str, tour: str, number: int, **more: str) -> html.Button:
    return button(content, css, data_go=f"{tour}-{number}", **more)


def _step(tour: str, number: int) -> html.Article:
    steps, counter = TOURS[tour]
    step = steps[number - 1]
    place = html.Span(counter.format(number=number, count=len(steps)), className="place")
    title = html.H2([place, " ", step.title])
    words = html.P([step.words, " ", html.B(step.action)])
    parts: list[Any] = [title, words]
    if step.answer:
        parts.append(html.Details([html.Summary("Answer"), html.P(step.answer)]))

    query = f"{step.query}&lesson={number}" if tour == "lesson" else step.query
    declared = attributes(data_tour=tour, data_query=query, data_panel=step.panel, data_starts=step.run)
    return html.Article(parts, id=f"{tour}-{number}", hidden=True, **declared)


def layout() -> html.Section:
    """The bar, which holds every step of every tour. The scripts show one of them at a time."""
    steps = []
    for name, tour in TOURS.items():
        steps += [_step(name, number) for number in range(1, len(tour.steps) + 1)]
    buttons = [
        button("Back", id="step-back"),
        button("Next", "button primary", id="step-next"),
        button("Close", id="step-close"),
    ]
    parts = [html.Div(steps, id="steps", **attributes(aria_live="polite")), html.Div(buttons, id="step-buttons")]
    return html.Section(parts, id="bar", hidden=True, **attributes(aria_label="The step"))
