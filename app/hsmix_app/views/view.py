"""What a view declares: its controls, its layout, its panels and its live runs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal, NamedTuple

from dash.development.base_component import Component

from ..drawing.answers import spoken
from ..drawing.markup import table_html
from ..drawing.plot import Figure
from ..drawing.sweep import Line, Steps, Swept
from ..drawing.table import Table
from ..scene import Scene
from ..state import State
from .run import Run

LOOK = ("dark", "narrow", "projector")


# For one element: its content, its figure, its Dash properties, or its attributes, of which None removes one.
Update = dict[Literal["html", "figure", "props", "attributes"], Any]
Updates = dict[str, Update]  # by the element's id


class Drawing(NamedTuple):
    figure: Figure
    note: str = ""


class Export(NamedTuple):
    label: str  # in a plot's menu
    build: Callable[[Scene], Table]


@dataclass(frozen=True)
class Panel:
    """A part of the page that the server fills.

    It is built from its `inputs` alone, the rest of the scene being reset, so it cannot depend on anything that it
    does not declare. The same inputs make its key, the settings in its exports and the names of their files.
    """

    name: str
    inputs: tuple[str, ...]
    build: Callable[[Scene], Updates]
    exports: Mapping[str, Export] = field(default_factory=dict)
    draw: Callable[[Scene], Drawing] | None = None
    sweep: Callable[[Steps], Swept] | None = None  # what it shows along any slider that is among its inputs
    idle_input: Callable[[Scene], str] = lambda scene: ""  # one that has no effect in this scene

    def inputs_in(self, scene: Scene) -> list[str]:
        idle = self.idle_input(scene)
        return [name for name in self.inputs if name != idle]

    def settings_in(self, scene: Scene) -> list[str]:
        """Its inputs without the look, and with the parameters by which a link states a table of sizes."""
        inputs = [name for name in self.inputs_in(scene) if name not in LOOK]
        return [*inputs, "diameters", "fractions"] if "size_table" in inputs else inputs

    @classmethod
    def table(cls, name: str, inputs: tuple[str, ...], build: Callable[[Scene], Table]) -> "Panel":
        return cls(
            name, inputs, lambda scene: {name: {"html": table_html(build(scene), name)}}, {name: Export("", build)}
        )

    @classmethod
    def plot(
        cls,
        name: str,
        inputs: tuple[str, ...],
        draw: Callable[[Scene], Drawing],
        exports: Mapping[str, Export],
        lines: Callable[[Steps], list[Line]] | None = None,
        **more: Any,
    ) -> "Panel":
        def build(scene: Scene) -> Updates:
            figure, note = draw(scene)
            return {name: {"figure": figure}, f"{name}-note": {"html": escape(note)}}

        sweep = (lambda steps: Swept(lines={name: lines(steps)})) if lines else None
        return cls(name, inputs + LOOK, build, exports, draw, sweep, **more)

    @classmethod
    def texts(cls, name: str, inputs: tuple[str, ...], html: Callable[[Steps], dict[str, list[str]]]) -> "Panel":
        """Small pieces that follow the hand. At rest they are the same sweep, of one step."""

        def build(scene: Scene) -> Updates:
            return {id: {"html": text} for id, (text,) in html(Steps(scene)).items()}

        return cls(name, inputs, build, sweep=lambda steps: Swept(html(steps)))

    @classmethod
    def answer(
        cls,
        name: str,
        inputs: tuple[str, ...],
        html: Callable[[Steps], list[str]],
        plot: str,
        about: Callable[[Scene], str],
    ) -> "Panel":
        """The answer over a plot. With what the plot is `about`, it is also that plot's name for a screen reader."""

        def build(scene: Scene) -> Updates:
            (text,) = html(Steps(scene))
            return {name: {"html": text}, plot: {"attributes": {"aria-label": f"{about(scene)} {spoken(text)}"}}}

        return cls(name, inputs, build, sweep=lambda steps: Swept({name: html(steps)}))


@dataclass(frozen=True)
class Live:
    """A kind of live run."""

    name: str
    inputs: tuple[str, ...]  # a run belongs to these settings
    results: str  # the field of the scene that its results go to
    load: Callable[[], type[Run]]  # imports it, so that a server without live runs never loads Numba
    follows_sliders: bool  # or else it keeps to the point where it began
    plots: tuple[str, ...] = ()


@dataclass(frozen=True)
class View:
    title: str
    sentence: str  # its job
    controls: tuple[str, ...]  # those that act on it
    layout: Callable[[bool], Sequence[Component]]  # given whether live runs are on
    panels: tuple[Panel, ...] = ()
    runs: tuple[Live, ...] = ()
    python: Callable[[Scene], str] | None = None  # a script that prints its numbers
    cited: Callable[[Scene], list[str]] = lambda scene: []  # a sentence for each value that it shows
    opening_models: tuple[str, ...] = State().models  # views that open with the same ones share the user's choice
