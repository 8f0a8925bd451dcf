"""The prose of the Theory view. It is sent only when that view opens, since it makes the page load MathJax."""

from pathlib import Path

from dash import dcc

from hsmix_core.models import MODELS


def _prose(*parts: str) -> dict[str, object]:
    return {"children": dcc.Markdown("\n\n".join(parts), mathjax=True).to_plotly_json()}


def _text(name: str) -> str:
    return (Path(__file__).parent / f"{name}.md").read_text(encoding="utf-8")


def approximations() -> dict[str, object]:
    models = [f"### {model.name}: {model.title}\n{model.idea}\n> {model.reference}" for model in MODELS.values()]
    return _prose(_text("introduction"), "## The approximations", *models)


def departures() -> dict[str, object]:
    return _prose(_text("departures"))
