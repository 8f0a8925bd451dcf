"""The sliders and choices beside the views. Marks show where data exists."""

from html import escape
from typing import Any

from dash import dcc, html

from hsmix_core.data import grid_data, sampled_orders
from hsmix_core.models import MODELS, Model, eos_models

from ..drawing.markup import swatch
from ..drawing.sweep import Steps
from ..scene import Scene
from ..settings import DECLARED, FLUIDS, Number, Settings, Switch, as_text
from .view import Panel, Updates
from .widgets import attributes, box, button, choice, switch

_BESIDE_THE_VIEWS = [name for name, row in DECLARED.items() if row.views]
# η comes last, so that it stays in one place above the share's bar.
_SLIDERS = [name for name in _BESIDE_THE_VIEWS if isinstance(DECLARED[name].kind, Number) and name != "eta"] + ["eta"]
_OPTIONS = [name for name in _BESIDE_THE_VIEWS if name not in _SLIDERS]
_LAID_OUT_BY_HAND = ("models", "pure", "table")
# The marks or the range of these depend on other settings. η's do so on α and x1 too, and have a panel of their own.
_CHANGING_SLIDERS = ["n", "alpha", "x1", *(name for name in _SLIDERS if DECLARED[name].range_in and name != "eta")]
_NO_DASH_BOX: dict[str, Any] = {"allow_direct_input": False}  # `widgets.box` takes the place of Dash's own input
# Room on a slider, as shares of its length.
_DIGIT_WIDTH = 0.031
_UNLABELLED_MARK_GAP = 1.5 * _DIGIT_WIDTH
_MOST_WHOLE_MARKS = 12  # a longer range of whole numbers has marks at its ends alone
# The sketch of the two species, in the units of its SVG.
_LARGE_RADIUS = 25
_SMALL_LEFT_EDGE = 53  # just clear of the large circle


def _labels_clear(first: float, second: float, extent: float) -> bool:
    """Whether the labels of two values stay a digit apart, on a slider whose range has this extent."""
    half_widths = (len(f"{first:g}") + len(f"{second:g}")) / 2
    return abs(first - second) / extent >= _DIGIT_WIDTH * (half_widths + 1)


def _marks(plain: list[float], with_data: set[float], limits: Number) -> dict[str, Any]:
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


def _values_with_data(settings: Settings, name: str) -> set[float]:
    """The values on the named slider at which there are simulations in this d."""
    if name == "n":
        return {n for d, n in sampled_orders() if d == settings.d}
    if name in ("alpha", "x1"):
        return {getattr(datum, name) for datum in grid_data(settings.d)}
    if name == "eta" and settings.view != "sizes":  # the simulations are of two sizes
        return {datum.eta for datum in grid_data(settings.d) if datum.is_of(settings.alpha, settings.x1)}
    return set()


def slider_props(settings: Settings, name: str) -> dict[str, Any]:
    """The range and the marks of the named slider, as Dash properties."""
    limits = settings.ranges[name]
    if name == "alpha":  # α's slider starts at its first step, though a typed value or a link may be lower
        limits = limits._replace(min=limits.step)
    plain: list[float] = [limits.min, limits.max]
    if limits.is_whole and limits.max - limits.min <= _MOST_WHOLE_MARKS:
        plain = list(range(int(limits.min), int(limits.max) + 1))
    marks = _marks(plain, _values_with_data(settings, name), limits)
    return {**limits._asdict(), "marks": marks}


def _slider(name: str) -> html.Div:
    row = DECLARED[name]
    opening = Settings()
    slider = dcc.Slider(
        id=f"slider-{name}", value=getattr(opening, name), **_NO_DASH_BOX, **slider_props(opening, name)
    )
    label = html.Label([html.Var(row.symbol), " ", html.Span(row.label)], htmlFor=f"box-{name}", id=f"label-{name}")
    return html.Div([label, *box(name), slider], className="slider", **attributes(data_control=name))


def share_of(settings: Settings) -> float:
    """The large species' share of the filled volume."""
    return settings.mixture.volume_shares[0]


def _share() -> html.Div:
    """The two sizes to scale, and a bar that sets x1 by the volume that each fills."""
    bar = dcc.Slider(id="slider-share", min=0, max=1, step=0.01, value=share_of(Settings()), marks=None, **_NO_DASH_BOX)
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
        html.Legend(DECLARED["models"].label),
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


def names_in(view: str) -> list[str]:
    """The controls that act on a view, sliders first. The share's bar goes with x1."""
    names = [name for name in _SLIDERS + _OPTIONS if view in DECLARED[name].views]
    return [*names, "share"] if "x1" in names else names


def _option(name: str) -> html.Div:
    control = switch(name) if isinstance(DECLARED[name].kind, Switch) else choice(name)
    return html.Div(control, **attributes(data_control=name))


def layout() -> list[Any]:
    fluids = [html.Summary(["One-size fluid: ", html.Span(id="fluid-name")]), _option("pure"), _option("table")]
    options = [
        html.Div(_models(), **attributes(data_control="models")),
        html.Details(fluids, id="pure-fluid", **attributes(data_control="pure")),
        *(_option(name) for name in _OPTIONS if name not in _LAID_OUT_BY_HAND),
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
    Panel("marks", ("d", "n", "view"), lambda scene: _slider_updates(scene, *_CHANGING_SLIDERS)),
    Panel("eta-marks", ("d", "alpha", "x1", "view"), lambda scene: _slider_updates(scene, "eta")),
    Panel.texts("sketch", ("alpha",), _sketch),
    Panel.texts("shares", ("d", "alpha", "x1"), _shares),
    Panel("chips", ("d", "view", "models"), _chips),
    Panel("fluid-name", ("pure", "table"), _fluid_name),
)
