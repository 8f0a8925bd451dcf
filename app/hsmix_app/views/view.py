"""What a view declares: its controls, its layout, its panels and its live runs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal, NamedTuple

from dash.development.base_component import Component

from ..drawing.markup import table_html
from ..drawing.plot import Figure
from ..drawing.table import Table
from ..scene import Scene
from .run import Run

LOOK = ("dark", "narrow", "projector")


Update = dict[
    Literal["html", "figure", "props"], Any
]  # for one element: its content, its figure or its Dash properties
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

    @classmethod
    def table(cls, name: str, inputs: tuple[str, ...], build: Callable[[Scene], Table]) -> "Panel":
        return cls(
            name, inputs, lambda scene: {name: {"html": table_html(build(scene), name)}}, {name: Export("", build)}
        )

    @classmethod
    def plot(
        cls, name: str, inputs: tuple[str, ...], draw: Callable[[Scene], Drawing], exports: Mapping[str, Export]
    ) -> "Panel":
        def build(scene: Scene) -> Updates:
            figure, note = draw(scene)
            return {name: {"figure": figure}, f"{name}-note": {"html": escape(note)}}

        return cls(name, inputs + LOOK, build, exports, draw)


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
    controls: tuple[str, ...]  # those that act on it
    layout: Callable[[bool], Sequence[Component]]  # given whether live runs are on
    panels: tuple[Panel, ...] = ()
    runs: tuple[Live, ...] = ()
