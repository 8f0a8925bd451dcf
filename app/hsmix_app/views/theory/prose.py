"""The prose of the Theory view. It is sent only when that view opens, since it makes the page load MathJax."""

from pathlib import Path

from dash import dcc

from hsmix_core.models import MODELS

from ..view import Update


def _prose(*parts: str) -> Update:
    return {"props": {"children": dcc.Markdown("\n\n".join(parts), mathjax=True).to_plotly_json()}}


def _text(name: str) -> str:
    return (Path(__file__).parent / f"{name}.md").read_text(encoding="utf-8")


def approximations() -> Update:
    models = [f"### {model.name}: {model.title}\n{model.idea}\n> {model.reference}" for model in MODELS.values()]
    return _prose(_text("introduction"), "## The approximations", *models, _text("reference"))


def departures() -> Update:
    return _prose(_text("departures"))
