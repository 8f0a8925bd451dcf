"""The shapes of the browser's JSON requests, each of which is checked against one of these."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from hsmix_core import Mixture, checks
from hsmix_core.checks import InputError
from hsmix_core.data import LARGEST, PressureDatum, VirialDatum
from hsmix_core.sizes import METRES

from ..files.opening import MAX_ROWS
from ..scene import Datum, FilePoints, Scene, SizesDatum, SizeTable
from ..settings import MAX_LINKED_SIZES, Notice, Settings, parse, x1_at_share
from ..teaching import with_lesson_settings
from ..units import unit_of_length

MAX_RUN_POINTS = 200
_SOURCES = ("run", "rough", "file")  # a "rough" run is one that has not converged


def _users_point(datum: Datum) -> Datum:
    """A point from the browser, checked, and with the larger species first."""
    source = checks.choice("source", datum.source, _SOURCES)
    checked = datum._replace(source=source).checked()
    return checked.large_first()


def _sizes_point(datum: SizesDatum) -> SizesDatum:
    """A run of many sizes, checked. It has no α or x1, so its numbers are checked as those of a pure fluid."""
    as_pure_fluid = PressureDatum(
        d=datum.d, alpha=1, x1=1, eta=datum.eta, value=datum.value, error=datum.error, source=datum.source
    )
    checked = _users_point(as_pure_fluid)
    return datum._replace(source=checked.source)


VirialPoint = Annotated[VirialDatum, AfterValidator(_users_point)]
PressurePoint = Annotated[PressureDatum, AfterValidator(_users_point)]
SizesPoint = Annotated[SizesDatum, AfterValidator(_sizes_point)]
Point = TypeVar("Point")
Name = Annotated[str, Field(max_length=64)]
Text = Annotated[str, Field(max_length=500)]
NonNegative = Annotated[float, Field(ge=0, le=LARGEST)]
Column = Annotated[tuple[NonNegative, ...], Field(max_length=MAX_ROWS)]
_AT_MOST_RUN_POINTS = Field(max_length=MAX_RUN_POINTS)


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
    doubt: Annotated[str, Field(max_length=2000)] = ""

    def checked(self) -> SizeTable:
        Mixture.from_amounts(self.diameters, self.amounts)  # which refuses columns that make no mixture
        return SizeTable(self.name, self.diameters, self.amounts, self.by, self.reading, self.metres, self.doubt)


def _is_on_the_plot(settings: Settings, datum: VirialDatum | PressureDatum) -> bool:
    """Whether a point has the settings' d, and also its order if it is a B*, or its α if it is a Z."""
    if datum.d != settings.d:
        return False
    if isinstance(datum, VirialDatum):
        return datum.n1 + datum.n2 == settings.n
    return datum.is_of(settings.alpha, datum.x1)  # its own x1, since any x1 will do


def _on_the_plot(settings: Settings, points: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(datum for datum in points if _is_on_the_plot(settings, datum))


def _file_points(settings: Settings, file: FileMessage[Any] | None) -> FilePoints[Any] | None:
    if file is None:
        return None
    points = None if file.points is None else _on_the_plot(settings, file.points)
    return FilePoints(file.stamp, file.total, points)


def _table_from_link(settings: Settings) -> SizeTable | None:
    """The sizes that a link lists, as a table, or None if it lists none."""
    if not settings.diameters:
        return None
    equal_amounts = (1.0,) * len(settings.diameters)
    return SizeTable(
        name="the link's sizes",
        diameters=settings.diameters,
        amounts=settings.fractions or equal_amounts,
        by="number",
        reading="diameters, with fractions by number.",
        metres=METRES.get(settings.unit, 0.0),
    )


def _to_ten_digits(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(float(f"{value:.10g}") for value in values)


def _with_table_in_link(settings: Settings, table: SizeTable) -> Settings:
    """The settings with a table's sizes among them, or with no sizes if they are too many for a link."""
    settings = replace(settings, unit=settings.unit or unit_of_length(table.metres))
    if len(table.diameters) > MAX_LINKED_SIZES:
        return replace(settings, diameters=(), fractions=())
    mix = Mixture.from_amounts(table.diameters, table.amounts, settings.d, table.by)
    return replace(settings, diameters=_to_ten_digits(mix.diameters), fractions=_to_ten_digits(mix.fractions))


class SceneMessage(Message):
    query: Annotated[dict[str, str], Field(max_length=64)] = {}
    from_link: bool = False  # if so, a value out of range gets a notice; a slider's gives way quietly
    eta_chosen_in: int | None = None  # the d in which the user set η
    share: Annotated[float, Field(ge=0, le=1)] | None = None  # of the volume, in place of x1
    dark: bool = False
    narrow: bool = False
    virials: Annotated[tuple[VirialPoint, ...], _AT_MOST_RUN_POINTS] = ()
    pressures: Annotated[tuple[PressurePoint, ...], _AT_MOST_RUN_POINTS] = ()
    size_runs: Annotated[tuple[SizesPoint, ...], _AT_MOST_RUN_POINTS] = ()
    virial_file: FileMessage[VirialPoint] | None = None
    pressure_file: FileMessage[PressurePoint] | None = None
    size_table: SizeTableMessage | None = None

    def scene(self) -> tuple[Scene, list[Notice]]:
        """The scene that the message describes, and a notice for each parameter that had to fall back."""
        if self.from_link:
            settings, notices = parse(with_lesson_settings(self.query))
        else:
            settings, notices = parse(self.query, from_controls=True, eta_chosen_in=self.eta_chosen_in)
        if self.share is not None:
            settings = replace(settings, x1=x1_at_share(settings.d, settings.alpha, self.share))
        table: SizeTable | None
        if self.size_table:
            table = self.size_table.checked()
            settings = _with_table_in_link(settings, table)
        else:
            table = _table_from_link(settings)
        scene = Scene(
            **settings.parameters(),
            dark=self.dark,
            narrow=self.narrow,
            virials=_on_the_plot(settings, self.virials),
            pressures=_on_the_plot(settings, self.pressures),
            virial_file=_file_points(settings, self.virial_file),
            pressure_file=_file_points(settings, self.pressure_file),
            size_table=table,
        )
        runs = tuple(run for run in self.size_runs if run.d == scene.d and run.mixture == scene.sizes_stamp)
        if runs:
            scene = replace(scene, size_runs=runs)
        return scene, notices

    def valid_scene(self) -> Scene:
        """The scene that the message describes. A bad parameter is refused, and does not fall back."""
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
