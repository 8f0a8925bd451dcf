"""The shapes of what the browser may send. Nothing reaches the core without passing through these."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.datasets import PressureDatum, VirialDatum

from ..files.reader import MAX_ROWS
from ..state import Notice, Scene, parse

MAX_RUN_POINTS = 200

Datum = TypeVar("Datum", VirialDatum, PressureDatum)


def _users_point(datum: Datum) -> Datum:
    source = checks.choice("source", datum.source, ("run", "rough", "file"))
    return datum._replace(source=source).checked().large_first()


VirialPoint = Annotated[VirialDatum, AfterValidator(_users_point)]
PressurePoint = Annotated[PressureDatum, AfterValidator(_users_point)]
Name = Annotated[str, Field(max_length=64)]
_POINTS = Field(max_length=MAX_ROWS + MAX_RUN_POINTS)


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class SceneMessage(Message):
    query: Annotated[dict[str, str], Field(max_length=64)] = {}
    from_link: bool = False  # if so, a value out of range gets a notice; a slider's is just held to the range
    dark: bool = False
    narrow: bool = False
    virials: Annotated[tuple[VirialPoint, ...], _POINTS] = ()
    pressures: Annotated[tuple[PressurePoint, ...], _POINTS] = ()

    def scene(self) -> tuple[Scene, list[Notice]]:
        state, notices = parse(self.query, clamp=not self.from_link)
        return Scene(
            **state.parameters(), dark=self.dark, narrow=self.narrow, virials=self.virials, pressures=self.pressures
        ), notices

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
    run: dict[str, Any] | None = None


class LiveMessage(SceneMessage):
    kind: Name
    run: dict[str, Any] | None = None
    advance: bool = True  # false only redraws
