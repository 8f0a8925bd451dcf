"""The shapes of what the browser may send. Nothing reaches the core without passing through these."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.datasets import PressureDatum, VirialDatum

from ..files.numbers import LARGEST
from ..files.reader import MAX_ROWS
from ..state import Scene, parse

MAX_RUN_POINTS = 200

Dimension = Annotated[int, Field(ge=1, le=checks.MAX_DIMENSION)]
Order = Annotated[int, Field(ge=0, le=checks.MAX_ORDER)]
Alpha = Annotated[float, Field(ge=checks.ALPHA_RANGE[0], le=1)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Eta = Annotated[float, Field(ge=0, lt=1)]
Value = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Size = Annotated[float, Field(ge=0, le=LARGEST)]
Pressure = Annotated[float, Field(ge=1e-3, le=LARGEST)]
Origin = Literal["run", "rough", "file"]
Name = Annotated[str, Field(max_length=64)]
_POINTS = Field(max_length=MAX_ROWS + MAX_RUN_POINTS)


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class SceneMessage(Message):
    query: Annotated[dict[str, str], Field(max_length=64)] = {}
    from_link: bool = False  # if so, a value out of range gets a notice; a slider's is just held to the range
    dark: bool = False
    narrow: bool = False
    virials: Annotated[list[tuple[Dimension, Order, Order, Alpha, Value, Size | None, Origin]], _POINTS] = []
    pressures: Annotated[list[tuple[Dimension, Alpha, Fraction, Eta, Pressure, Size | None, Origin]], _POINTS] = []

    def scene(self) -> tuple[Scene, list[str]]:
        state, notices = parse(self.query, clamp=not self.from_link)
        virials = tuple(VirialDatum(*row) for row in self.virials)
        pressures = tuple(PressureDatum(*row) for row in self.pressures)
        return Scene(
            **state.parameters(), dark=self.dark, narrow=self.narrow, virials=virials, pressures=pressures
        ), notices

    def valid_scene(self) -> Scene:
        """For requests that have no use for a fallback."""
        scene, notices = self.scene()
        if notices:
            raise InputError(notices[0].partition(". Showing")[0])
        return scene


class ViewMessage(SceneMessage):
    have: Annotated[dict[Name, Name], Field(max_length=64)] = {}  # the key of each panel on show


class ExportMessage(SceneMessage):
    name: Name
    format: Literal["csv", "tex", "figure"]
    run: dict[str, Any] | None = None


class LiveMessage(SceneMessage):
    kind: Literal["sample", "simulate"]
    run: dict[str, Any] | None = None
    advance: bool = True  # false only redraws
