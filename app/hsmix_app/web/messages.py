"""The shapes of what the browser may send. Nothing reaches the core without passing through these."""

from dataclasses import replace
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from hsmix_core import Mixture, checks
from hsmix_core.checks import InputError
from hsmix_core.data import LARGEST, PressureDatum, VirialDatum

from ..files.opening import MAX_ROWS
from ..scene import ROOM_TEMPERATURE, Datum, FilePoints, Scene, SizesDatum, SizeTable
from ..state import MAX_LINKED_SIZES, Notice, State, parse, x1_at_share
from ..teaching import with_lesson_settings

MAX_RUN_POINTS = 200
_SOURCES = ("run", "rough", "file")


def _users_point(datum: Datum) -> Datum:
    return datum._replace(source=checks.choice("source", datum.source, _SOURCES)).checked().large_first()


def _sizes_point(datum: SizesDatum) -> SizesDatum:
    checked = _users_point(PressureDatum(datum.d, 1, 1, datum.eta, datum.value, datum.error, datum.source))
    return datum._replace(source=checked.source)


VirialPoint = Annotated[VirialDatum, AfterValidator(_users_point)]
PressurePoint = Annotated[PressureDatum, AfterValidator(_users_point)]
SizesPoint = Annotated[SizesDatum, AfterValidator(_sizes_point)]
Point = TypeVar("Point")
Name = Annotated[str, Field(max_length=64)]
Text = Annotated[str, Field(max_length=500)]
Column = Annotated[tuple[Annotated[float, Field(ge=0, le=LARGEST)], ...], Field(max_length=MAX_ROWS)]
_RESULTS = Field(max_length=MAX_RUN_POINTS)


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class FileMessage(Message, Generic[Point]):
    stamp: Text
    total: Annotated[int, Field(ge=0, le=MAX_ROWS)]
    points: Annotated[tuple[Point, ...], Field(max_length=MAX_ROWS)] | None = None


class SizeTableMessage(Message):
    name: Text
    diameters: Column
    amounts: Column
    by: Literal["number", "volume"]
    reading: Annotated[str, Field(max_length=2000)]
    metres: Annotated[float, Field(ge=0, le=1)] = 0
    temperature: Annotated[float, Field(gt=0, le=1e5)] = ROOM_TEMPERATURE

    def checked(self) -> SizeTable:
        Mixture.from_amounts(self.diameters, self.amounts)
        return SizeTable(self.name, self.diameters, self.amounts, self.by, self.reading, self.metres, self.temperature)


def _on_the_plot(state: State, points: tuple[Any, ...]) -> tuple[Any, ...]:
    def belongs(datum: VirialDatum | PressureDatum) -> bool:
        return datum.n1 + datum.n2 == state.n if isinstance(datum, VirialDatum) else datum.is_of(state.alpha, datum.x1)

    return tuple(datum for datum in points if datum.d == state.d and belongs(datum))


def _file_points(state: State, file: FileMessage[Any] | None) -> FilePoints[Any] | None:
    if file is None:
        return None
    return FilePoints(file.stamp, file.total, file.points and _on_the_plot(state, file.points))


def _with_linked_sizes(state: State, table: SizeTable | None) -> tuple[State, SizeTable | None]:
    """A table of a few sizes goes into the link, and a link's sizes stand in for a table."""
    if table is None:
        amounts = state.fractions or (1.0,) * len(state.diameters)
        linked = SizeTable(
            "the link's sizes", state.diameters, amounts, "number", "diameters, with fractions by number."
        )
        return state, linked if state.diameters else None
    if len(table.diameters) > MAX_LINKED_SIZES:
        return replace(state, diameters=(), fractions=()), table
    mix = Mixture.from_amounts(table.diameters, table.amounts, state.d, table.by)
    diameters, fractions = (tuple(float(f"{each:.10g}") for each in row) for row in (mix.diameters, mix.fractions))
    return replace(state, diameters=diameters, fractions=fractions), table


class SceneMessage(Message):
    query: Annotated[dict[str, str], Field(max_length=64)] = {}
    from_link: bool = False  # if so, a value out of range gets a notice; a slider's gives way quietly
    eta_chosen_in: int | None = None  # the d in which the user set η
    share: Annotated[float, Field(ge=0, le=1)] | None = None  # of the volume, in place of x1
    dark: bool = False
    narrow: bool = False
    virials: Annotated[tuple[VirialPoint, ...], _RESULTS] = ()
    pressures: Annotated[tuple[PressurePoint, ...], _RESULTS] = ()
    size_runs: Annotated[tuple[SizesPoint, ...], _RESULTS] = ()
    virial_file: FileMessage[VirialPoint] | None = None
    pressure_file: FileMessage[PressurePoint] | None = None
    size_table: SizeTableMessage | None = None

    def scene(self) -> tuple[Scene, list[Notice]]:
        if self.from_link:
            state, notices = parse(with_lesson_settings(self.query))
        else:
            state, notices = parse(self.query, from_controls=True, eta_chosen_in=self.eta_chosen_in)
        if self.share is not None:
            state = replace(state, x1=x1_at_share(state.d, state.alpha, self.share))
        state, table = _with_linked_sizes(state, self.size_table.checked() if self.size_table else None)
        scene = Scene(
            **state.parameters(),
            dark=self.dark,
            narrow=self.narrow,
            virials=_on_the_plot(state, self.virials),
            pressures=_on_the_plot(state, self.pressures),
            virial_file=_file_points(state, self.virial_file),
            pressure_file=_file_points(state, self.pressure_file),
            size_table=table,
        )
        if runs := tuple(each for each in self.size_runs if (each.d, each.mixture) == (scene.d, scene.sizes_stamp)):
            scene = replace(scene, size_runs=runs)
        return scene, notices

    def valid_scene(self) -> Scene:
        """For requests that have no use for a fallback."""
        scene, notices = self.scene()
        if notices:
            raise InputError(notices[0].fault)
        return scene


class ViewMessage(SceneMessage):
    have: Annotated[dict[Name, Name], Field(max_length=64)] = {}  # the key of each panel on show


class ExportMessage(SceneMessage):
    name: Name
    format: Literal["csv", "tex", "figure"]
    with_settings: bool = True  # under a figure
    run: dict[str, Any] | None = None


class LiveMessage(SceneMessage):
    kind: Name
    run: dict[str, Any] | None = None
    advance: bool = True  # false only redraws
