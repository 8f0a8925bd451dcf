"""The sliders and choices beside the views. Marks show where data exists."""

from html import escape
from typing import Any

from dash import dcc, html

from hsmix_core.data import grid_data, sampled_orders
from hsmix_core.known import TABLES
from hsmix_core.models import MODELS, Model, eos_models

from ..drawing.markup import swatch
from ..drawing.sources import FLUIDS
from ..drawing.sweep import Steps
from ..scene import Scene
from ..state import Range, State, as_text
from .view import Panel, Updates
from .widgets import attributes, box, button, choice

_SLIDERS = {
    "d": ("d", "dimensions"),
    "n": ("n", "virial order"),
    "alpha": ("α", "size ratio"),
    "x1": ("x₁", "fraction of large"),
    "width": ("δ", "width of sizes"),
    "eta": ("η", "packing fraction"),
}
_BARE: dict[str, Any] = {"allow_direct_input": False}
_DIGIT = 0.031  # its width in a mark, as a share of the slider's


def _marks(plain: list[float], with_data: set[float], limits: Range) -> dict[str, Any]:
    """A mark is drawn, and shows its value, where there is room. One with data is found by its --data."""
    marks: dict[float, Any] = {}
    labelled: list[float] = []
    extent = limits.max - limits.min

    def room_for(first: float, second: float) -> bool:
        half_widths = (len(f"{first:g}") + len(f"{second:g}")) / 2
        return abs(first - second) / extent >= _DIGIT * (half_widths + 1)

    for value in sorted({*plain, *with_data}, key=lambda value: (value not in with_data, len(f"{value:g}"), value)):
        has_room = all(room_for(value, other) for other in labelled)
        if has_room:
            labelled.append(value)
        if has_room or (value in with_data and all(abs(value - other) / extent > 1.5 * _DIGIT for other in marks)):
            style = {"--along": f"{(value - limits.min) / extent:.2f}"}
            if value in with_data:
                style["--data"] = f"{value:g}"
            marks[value] = {"label": f"{value:g}" if has_room else " ", "style": style}
    return {f"{value:g}": mark for value, mark in sorted(marks.items())}


def slider_props(state: State, name: str) -> dict[str, Any]:
    limits = state.ranges[name]
    if name == "alpha":  # its box and links go lower
        limits = limits._replace(min=limits.step)
    data = () if name == "eta" and state.view == "sizes" else grid_data(state.d)
    with_data: set[float] = set()
    if name == "n":
        with_data = {n for d, n in sampled_orders() if d == state.d}
    elif name in ("alpha", "x1", "eta"):
        with_data = {getattr(datum, name) for datum in data if name != "eta" or datum.is_of(state.alpha, state.x1)}
    plain: list[float] = (
        [*range(int(limits.min), int(limits.max) + 1)] if limits.step == 1 else [limits.min, limits.max]
    )
    return {**limits._asdict(), "marks": _marks(plain, with_data, limits)}


def _slider(name: str) -> html.Div:
    (symbol, meaning), value = _SLIDERS[name], getattr(State(), name)
    slider = dcc.Slider(id=f"slider-{name}", value=value, **_BARE, **slider_props(State(), name))
    label = html.Label([html.Var(symbol), " ", html.Span(meaning)], htmlFor=f"box-{name}", id=f"label-{name}")
    return html.Div([label, *box(name), slider], className="slider", **attributes(data_control=name))


def share_of(state: State) -> float:
    return state.mixture.volume_shares[0]


def _share() -> html.Div:
    """The two sizes to scale, and a bar that sets x1 by the volume that each fills."""
    bar = dcc.Slider(id="slider-share", min=0, max=1, step=0.01, value=share_of(State()), marks=None, **_BARE)
    parts = [html.Span("Share of the filled volume", id="label-share"), bar, html.Span(id="shares")]
    return html.Div([html.Div(id="sketch"), html.Div(parts)], id="share", **attributes(data_control="share"))


def _sketch(steps: Steps) -> dict[str, list[str]]:
    pictures = [
        '<svg viewBox="0 0 104 52" role="img" aria-label="The two species, to scale">'
        '<circle class="large" cx="26" cy="26" r="25"/>'
        f'<circle class="small" cx="{53 + 25 * alpha:.2f}" cy="26" r="{25 * alpha:.2f}"/></svg>'
        for alpha in steps.alpha.ravel().tolist()
    ]
    return {"sketch": pictures}


def _shares(steps: Steps) -> dict[str, list[str]]:
    """The share's label. It carries the share and x1, so that each one's thumb can follow a drag of the other."""
    shares = steps.each(steps.x1 / steps.binaries.moments[-1])
    labels = [
        f'<span data-share="{share:.4f}" data-x1="{as_text(x1)}">large {share:.1%}</span>'
        f"<span>small {1 - share:.1%}</span>"
        for share, x1 in zip(shares, steps.each(steps.x1), strict=True)
    ]
    return {"shares": labels}


def _models() -> html.Fieldset:
    """Each button's tip shows on hover, focus or touch."""
    chips: list[Any] = []
    for name, model in MODELS.items():
        where = "" if len(model.dimensions) > 1 else f" Only for d = {model.dimensions[0]}."
        where += " Only for two sizes." if model.max_components else ""
        tip: list[Any] = [html.B(f"{name}: {model.title}."), f" {model.gist}{where}"]
        chips.append(
            button(name, "", id=f"chip-{name}", data_choice="models", data_value=name, aria_describedby=f"tip-{name}")
        )
        chips.append(html.Span(tip, id=f"tip-{name}", className="tip", role="tooltip"))
    parts = [
        html.Legend("Approximations"),
        html.Div(chips, id="choice-models", className="segments"),
        html.Ul(id="model-names"),
    ]
    return html.Fieldset(parts, className="choice models")


def _usable_models(scene: Scene) -> list[Model]:
    """Those that exist in this d, and that take the view's number of sizes."""
    return [model for model in eos_models(scene.d) if not (scene.view == "sizes" and model.max_components)]


def _chips(scene: Scene) -> Updates:
    """Which can be chosen, and the full names of those that are."""
    usable = _usable_models(scene)
    updates: Updates = {
        f"chip-{name}": {"attributes": {"aria-disabled": None if model in usable else "true"}}
        for name, model in MODELS.items()
    }
    names = [
        f"<li>{swatch(model.name)}<b>{model.name}</b><span>{escape(model.authors)}</span></li>"
        for model in usable
        if model.name in scene.models
    ]
    return updates | {"model-names": {"html": "".join(names)}}


def layout() -> list[Any]:
    fluids = [
        html.Summary(["One-size fluid: ", html.Span(id="fluid-name")]),
        html.Div(choice("pure", "Its pressure", FLUIDS), **attributes(data_control="pure")),
        html.Div(
            choice("table", "Its coefficients, for B*", {name: name for name in TABLES}),
            **attributes(data_control="table"),
        ),
    ]
    options = [
        html.Div(_models(), **attributes(data_control="models")),
        html.Details(fluids, id="pure-fluid", **attributes(data_control="pure")),
    ]
    triangle = html.Span("▲", **attributes(aria_hidden="true"))
    about_marks = html.P([triangle, " marks simulated data: click it."], id="about-marks")
    sliders = [*map(_slider, _SLIDERS), _share(), about_marks]
    return [html.Div(sliders, className="sliders"), html.Div(options, className="options")]


def _fluid_name(scene: Scene) -> Updates:
    return {"fluid-name": {"html": FLUIDS[scene.pure] + (", 2001 table" if scene.table == "2001" else "")}}


def _slider_updates(scene: Scene, *names: str) -> Updates:
    return {f"slider-{name}": {"props": slider_props(scene, name)} for name in names}


PANELS = (
    Panel("marks", ("d",), lambda scene: _slider_updates(scene, "n", "alpha", "x1")),
    Panel("eta-marks", ("d", "alpha", "x1", "view"), lambda scene: _slider_updates(scene, "eta")),
    Panel.texts("sketch", ("alpha",), _sketch),
    Panel.texts("shares", ("d", "alpha", "x1"), _shares),
    Panel("chips", ("d", "view", "models"), _chips),
    Panel("fluid-name", ("pure", "table"), _fluid_name),
)
