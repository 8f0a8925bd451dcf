"""What a view declares: its layout, its panels and its live runs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from html import escape
from typing import Any, Literal, NamedTuple

from dash.development.base_component import Component

from ..drawing.answers import spoken
from ..drawing.markup import table_html
from ..drawing.plot import Figure, message_figure
from ..drawing.sweep import Line, Steps, Swept
from ..drawing.table import Table
from ..scene import Scene
from ..settings import Settings
from .run import LiveRun

LOOK = ("dark", "narrow", "projector")  # the fields of a scene that change how a plot looks, and none of its numbers


# For one element: its content, its figure, its Dash properties, or its attributes, of which None removes one.
Update = dict[Literal["html", "figure", "props", "attributes"], Any]
Updates = dict[str, Update]  # by the element's id


class Drawing(NamedTuple):
    """A figure, and the note that goes under it."""

    figure: Figure
    note: str = ""


class Export(NamedTuple):
    """A table that can be downloaded from a panel."""

    label: str  # its entry in a plot's menu of downloads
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
    # Only a plot has `draw`. It gives the bare figure and note, as downloads need. `build` wraps them for the page.
    draw: Callable[[Scene], Drawing] | None = None
    sweep: Callable[[Steps], Swept] | None = None  # what it shows along any slider that is among its inputs
    idle_input: Callable[[Scene], str] = lambda scene: ""  # names the input, if any, that has no effect in a scene
    excuse: Callable[[Scene, str], Updates] | None = None  # shows a sentence in its place, if the core refuses a scene

    def __post_init__(self) -> None:
        if unknown := set(self.inputs) - {each.name for each in fields(Scene)}:
            raise ValueError(f"the panel {self.name} has inputs that are no settings: {', '.join(sorted(unknown))}")

    def inputs_in(self, scene: Scene) -> list[str]:
        """The names of the inputs that have an effect in this scene."""
        idle = self.idle_input(scene)
        return [name for name in self.inputs if name != idle]

    def settings_in(self, scene: Scene) -> list[str]:
        """The panel's inputs without the look, and with the parameters by which a link states a table of sizes."""
        inputs = [name for name in self.inputs_in(scene) if name not in LOOK]
        return [*inputs, "diameters", "fractions"] if "size_table" in inputs else inputs

    @classmethod
    def table(cls, name: str, inputs: tuple[str, ...], build: Callable[[Scene], Table]) -> "Panel":
        """A panel that shows one table, and exports it under the panel's own name."""

        def updates(scene: Scene) -> Updates:
            return {name: {"html": table_html(build(scene), name)}}

        def excuse(scene: Scene, reason: str) -> Updates:
            return {name: {"html": f'<p class="note">{escape(reason)}</p>'}}

        return cls(name, inputs, updates, exports={name: Export("", build)}, excuse=excuse)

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
        """A panel that shows a figure and its note. If it has `lines`, those move while a slider is dragged."""

        def build(scene: Scene) -> Updates:
            figure, note = draw(scene)
            return {name: {"figure": figure}, f"{name}-note": {"html": escape(note)}}

        def sweep(steps: Steps) -> Swept:
            assert lines
            return Swept(lines={name: lines(steps)})

        def excuse(scene: Scene, reason: str) -> Updates:
            return {name: {"figure": message_figure(scene, reason)}, f"{name}-note": {"html": ""}}

        return cls(name, inputs + LOOK, build, exports, draw, sweep if lines else None, excuse=excuse, **more)

    @classmethod
    def texts(cls, name: str, inputs: tuple[str, ...], html: Callable[[Steps], dict[str, list[str]]]) -> "Panel":
        """A panel of small pieces of HTML that change while a slider is dragged.

        `html` gives each element's content at every step, by the element's id. At rest there is only one step.
        """

        def build(scene: Scene) -> Updates:
            at_rest = html(Steps(scene))
            return {id: {"html": contents[0]} for id, contents in at_rest.items()}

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
        """A panel for the answer over a plot. A screen reader names the plot by what it is `about`, then the answer."""

        def build(scene: Scene) -> Updates:
            (text,) = html(Steps(scene))
            plot_name = f"{about(scene)} {spoken(text)}"
            return {name: {"html": text}, plot: {"attributes": {"aria-label": plot_name}}}

        return cls(name, inputs, build, sweep=lambda steps: Swept({name: html(steps)}))


@dataclass(frozen=True)
class Live:
    """A kind of live run."""

    name: str
    inputs: tuple[str, ...]  # a run belongs to these settings
    results: str  # the field of the scene that its results go to
    load: Callable[[], type[LiveRun]]  # imports the run's class, so that a server without live runs never loads Numba
    follows_sliders: bool  # if false, a run stays at the settings where it began when a slider moves
    plots: tuple[str, ...] = ()


@dataclass(frozen=True)
class View:
    """One tab of the page."""

    title: str
    sentence: str  # tells the user what the view is for
    layout: Callable[[bool], Sequence[Component]]  # its argument says whether live runs are on
    panels: tuple[Panel, ...] = ()
    runs: tuple[Live, ...] = ()
    python: Callable[[Scene], str] | None = None  # a script that prints its numbers
    cited: Callable[[Scene], list[str]] = lambda scene: []  # a sentence for each value that it shows
    opening_models: tuple[str, ...] = Settings().models  # views that open with the same ones share the user's choice
