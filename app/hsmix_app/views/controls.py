"""The sliders and choices beside the views. Marks show where data exists."""

from typing import Any

from dash import dcc, html

from hsmix_core.datasets import grid_data, sampled_orders
from hsmix_core.models import MODELS

from ..drawing.sources import FLUIDS
from ..state import Scene, State
from .view import Panel, Updates
from .widgets import box, choice

_SLIDERS = {
    "d": ("d", "dimensions"),
    "n": ("n", "virial order"),
    "alpha": ("α", "size ratio"),
    "x1": ("x₁", "fraction of large"),
    "eta": ("η", "packing fraction"),
}
INPUTS = [*(f"slider-{name}" for name in _SLIDERS), *(f"box-{name}" for name in (*_SLIDERS, "seed"))]


def _marks(plain: list[float], with_data: set[float], spacing: float) -> dict[str, Any]:
    """A mark shows its value where there is room. One with data is always drawn, and found by its --data."""
    marks: dict[float, Any] = {}
    labelled: list[float] = []
    for value in sorted({*plain, *with_data}, key=lambda value: (value not in with_data, len(f"{value:g}"), value)):
        has_room = all(abs(value - other) >= spacing for other in labelled)
        labelled += [value] * has_room
        if has_room or value in with_data:
            marks[value] = {
                "label": f"{value:g}" if has_room else " ",
                "style": {"--data": f"{value:g}"} if value in with_data else {},
            }
    return {f"{value:g}": mark for value, mark in sorted(marks.items())}


def slider_props(state: State, name: str) -> dict[str, Any]:
    limits, data = state.ranges[name], grid_data(state.d)
    with_data: set[float] = {
        "d": set(),
        "n": {float(n) for d, n in sampled_orders() if d == state.d},
        "alpha": {datum.alpha for datum in data},
        "x1": {datum.x1 for datum in data},
        "eta": {datum.eta for datum in data if datum.is_of(state.alpha, state.x1)},
    }[name]
    if limits.step == 1:
        marks = _marks(list(range(int(limits.min), int(limits.max) + 1)), with_data, 1)
    else:
        marks = _marks([limits.min, limits.max], with_data, 0.15 * limits.max)
    return {**limits._asdict(), "marks": marks}


def sketch_html(scene: Scene) -> str:
    large = 100 * scene.mixture.volume_shares[0]
    return (
        '<svg viewBox="0 0 104 52" role="img" aria-label="The two species, to scale">'
        '<circle class="large" cx="26" cy="26" r="25"/>'
        f'<circle class="small" cx="{53 + 25 * scene.alpha:.2f}" cy="26" r="{25 * scene.alpha:.2f}"/></svg>'
        f'<div><span>Share of the filled volume</span><div class="shares"><i style="width:{large:.2f}%"></i></div>'
        f'<span class="ends"><span>large {large:.1f}%</span><span>small {100 - large:.1f}%</span></span></div>'
    )


def _slider(name: str) -> html.Div:
    (symbol, meaning), value = _SLIDERS[name], getattr(State(), name)
    slider = dcc.Slider(
        id=f"slider-{name}", value=value, updatemode="drag", allow_direct_input=False, **slider_props(State(), name)
    )
    label = html.Label([html.Var(symbol), " ", meaning], htmlFor=f"box-{name}", id=f"label-{name}")
    return html.Div([label, *box(name, value), slider], className="slider")


def layout() -> list[Any]:
    options = [
        html.P([html.B("▴"), " marks where there are data."], className="hint"),
        html.Div(id="sketch"),
        choice("pure", "Pure fluid", FLUIDS),
        choice("table", "Pure-fluid coefficients, for B* only", {"modern": "modern", "2001": "2001"}),
        choice("models", "Approximations", {name: name for name in MODELS}),
    ]
    return [html.Div([_slider(name) for name in _SLIDERS], className="sliders"), html.Div(options, className="options")]


def _slider_updates(scene: Scene, *names: str) -> Updates:
    return {f"slider-{name}": {"props": slider_props(scene, name)} for name in names}


PANELS = (
    Panel("marks", ("d",), lambda scene: _slider_updates(scene, "n", "alpha", "x1")),
    Panel("eta-marks", ("d", "alpha", "x1"), lambda scene: _slider_updates(scene, "eta")),
    Panel("sketch", ("d", "alpha", "x1"), lambda scene: {"sketch": {"html": sketch_html(scene)}}),
)
