"""The prose of the Theory view. It is sent only when that view opens, since it makes the page load MathJax."""

from pathlib import Path

from dash import dcc

from hsmix_core.models import MODELS

from ..view import Update

_SECTIONS_IN_FILES = ("crowding", "families", "depletion", "reference", "departures")


def _markdown(*paragraphs: str) -> Update:
    """The update that fills an element with this Markdown, in which formulas are typeset."""
    component = dcc.Markdown("\n\n".join(paragraphs), mathjax=True)
    return {"props": {"children": component.to_plotly_json()}}


def _file_text(name: str) -> str:
    return (Path(__file__).parent / f"{name}.md").read_text(encoding="utf-8")


def sections() -> dict[str, Update]:
    """The update that fills each section with its prose, by the section's name."""
    updates = {name: _markdown(_file_text(name)) for name in _SECTIONS_IN_FILES}
    models = [f"### {model.name}: {model.title}\n{model.idea}\n> {model.reference}" for model in MODELS.values()]
    updates["models"] = _markdown("## The approximations", *models)
    return updates
