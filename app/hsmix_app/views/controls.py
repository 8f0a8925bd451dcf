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

_SLIDERS = {  # the symbol and the meaning of each
    "d": ("d", "dimensions"),
    "n": ("n", "virial order"),
    "alpha": ("α", "size ratio"),
    "x1": ("x₁", "fraction of large"),
    "width": ("δ", "width of sizes"),
    "eta": ("η", "packing fraction"),
}
_NO_DASH_BOX: dict[str, Any] = {"allow_direct_input": False}  # `widgets.box` takes the place of Dash's own input
# Room on a slider, as shares of its length.
_DIGIT_WIDTH = 0.031
_UNLABELLED_MARK_GAP = 1.5 * _DIGIT_WIDTH
# The sketch of the two species, in the units of its SVG.
_LARGE_RADIUS = 25
_SMALL_LEFT_EDGE = 53  # just clear of the large circle


def _labels_clear(first: float, second: float, extent: float) -> bool:
    """Whether the labels of two values stay a digit apart, on a slider whose range has this extent."""
    half_widths = (len(f"{first:g}") + len(f"{second:g}")) / 2
    return abs(first - second) / extent >= _DIGIT_WIDTH * (half_widths + 1)


def _marks(plain: list[float], with_data: set[float], limits: Range) -> dict[str, Any]:
    """A slider's marks in Dash's form: as many as there is room for.

    A value with data keeps its mark even where its label would not fit. The style sheet and the scripts know such
    a mark by its `--data`.
    """
    marks: dict[float, Any] = {}
    labelled: list[float] = []
    extent = limits.max - limits.min

    def priority(value: float) -> tuple[bool, int, float]:
        """Values with data come first, and then those with the shortest labels."""
        return value not in with_data, len(f"{value:g}"), value

    def has_room_unlabelled(value: float) -> bool:
        return all(abs(value - other) / extent > _UNLABELLED_MARK_GAP for other in marks)

    for value in sorted({*plain, *with_data}, key=priority):
        if all(_labels_clear(value, other, extent) for other in labelled):
            label = f"{value:g}"
            labelled.append(value)
        elif value in with_data and has_room_unlabelled(value):
            label = " "  # a blank label: the mark is drawn, with no number under it
        else:
            continue
        # controls.css shifts a mark by `--along`, its place from 0 to 1, so that it lines up with the thumb.
        style = {"--along": f"{(value - limits.min) / extent:.2f}"}
        if value in with_data:
            style["--data"] = f"{value:g}"
        marks[value] = {"label": label, "style": style}
    return {f"{value:g}": mark for value, mark in sorted(marks.items())}


def _values_with_data(state: State, name: str) -> set[float]:
    """The values on the named slider at which there are simulations in the state's d."""
    if name == "n":
        return {n for d, n in sampled_orders() if d == state.d}
    if name in ("alpha", "x1"):
        return {getattr(datum, name) for datum in grid_data(state.d)}
    if name == "eta" and state.view != "sizes":  # the simulations are of two sizes
        return {datum.eta for datum in grid_data(state.d) if datum.is_of(state.alpha, state.x1)}
    return set()


def slider_props(state: State, name: str) -> dict[str, Any]:
    """The range and the marks of the named slider, as Dash properties."""
    limits = state.ranges[name]
    if name == "alpha":  # α's slider starts at its first step, though a typed value or a link may be lower
        limits = limits._replace(min=limits.step)
    plain: list[float] = [limits.min, limits.max]
    if limits.step == 1:
        plain = list(range(int(limits.min), int(limits.max) + 1))
    marks = _marks(plain, _values_with_data(state, name), limits)
    return {**limits._asdict(), "marks": marks}


def _slider(name: str) -> html.Div:
    symbol, meaning = _SLIDERS[name]
    opening = State()
    slider = dcc.Slider(
        id=f"slider-{name}", value=getattr(opening, name), **_NO_DASH_BOX, **slider_props(opening, name)
    )
    label = html.Label([html.Var(symbol), " ", html.Span(meaning)], htmlFor=f"box-{name}", id=f"label-{name}")
    return html.Div([label, *box(name), slider], className="slider", **attributes(data_control=name))


def share_of(state: State) -> float:
    """The large species' share of the filled volume."""
    return state.mixture.volume_shares[0]


def _share() -> html.Div:
    """The two sizes to scale, and a bar that sets x1 by the volume that each fills."""
    bar = dcc.Slider(id="slider-share", min=0, max=1, step=0.01, value=share_of(State()), marks=None, **_NO_DASH_BOX)
    parts = [html.Span("Share of the filled volume", id="label-share"), bar, html.Span(id="shares")]
    return html.Div([html.Div(id="sketch"), html.Div(parts)], id="share", **attributes(data_control="share"))


def _sketch(steps: Steps) -> dict[str, list[str]]:
    """A picture of the two species to scale, for each step."""
    pictures = []
    for alpha in steps.alpha.ravel().tolist():
        small_radius = _LARGE_RADIUS * alpha
        small_centre = _SMALL_LEFT_EDGE + small_radius
        pictures.append(
            '<svg viewBox="0 0 104 52" role="img" aria-label="The two species, to scale">'
            f'<circle class="large" cx="26" cy="26" r="{_LARGE_RADIUS}"/>'
            f'<circle class="small" cx="{small_centre:.2f}" cy="26" r="{small_radius:.2f}"/></svg>'
        )
    return {"sketch": pictures}


def _shares(steps: Steps) -> dict[str, list[str]]:
    """The share's label at each step. It carries the share and x1, so that each one's thumb can follow the other's."""
    mean_volume = steps.binaries.moments[-1]  # ⟨σ^d⟩, where a large sphere has σ = 1
    shares = steps.per_step(steps.x1 / mean_volume)
    labels = [
        f'<span data-share="{share:.4f}" data-x1="{as_text(x1)}">large {share:.1%}</span>'
        f"<span>small {1 - share:.1%}</span>"
        for share, x1 in zip(shares, steps.per_step(steps.x1), strict=True)
    ]
    return {"shares": labels}


def _restrictions(model: Model) -> str:
    """The sentences that say where a model does not apply, each after a space."""
    sentences = ""
    if len(model.dimensions) == 1:
        sentences += f" Only for d = {model.dimensions[0]}."
    if model.max_components:
        sentences += " Only for two sizes."
    return sentences


def _models() -> html.Fieldset:
    """A button, called a chip, for each approximation. Its tip shows on hover, focus or touch."""
    chips: list[Any] = []
    for name, model in MODELS.items():
        tip: list[Any] = [html.B(f"{name}: {model.title}."), f" {model.gist}{_restrictions(model)}"]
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
    """The models that exist in the scene's d, and that take its view's number of sizes."""
    models = eos_models(scene.d)
    if scene.view == "sizes":
        return [model for model in models if not model.max_components]
    return list(models)


def _chips(scene: Scene) -> Updates:
    """Disable the chips of the models that cannot be used, and list the authors of those that are chosen."""
    usable = _usable_models(scene)
    updates: Updates = {}
    for name, model in MODELS.items():
        disabled = None if model in usable else "true"
        updates[f"chip-{name}"] = {"attributes": {"aria-disabled": disabled}}
    names = [
        f"<li>{swatch(model.name)}<b>{model.name}</b><span>{escape(model.authors)}</span></li>"
        for model in usable
        if model.name in scene.models
    ]
    return updates | {"model-names": {"html": "".join(names)}}


def layout() -> list[Any]:
    equations = choice("pure", "Its pressure", FLUIDS)
    tables = choice("table", "Its coefficients, for B*", {name: name for name in TABLES})
    fluids = [
        html.Summary(["One-size fluid: ", html.Span(id="fluid-name")]),
        html.Div(equations, **attributes(data_control="pure")),
        html.Div(tables, **attributes(data_control="table")),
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
    name = FLUIDS[scene.pure]
    if scene.table == "2001":
        name += ", 2001 table"
    return {"fluid-name": {"html": name}}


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
