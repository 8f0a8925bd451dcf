"""What the two kinds of live run have in common."""

import math
import time
from abc import abstractmethod
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr

from hsmix_core.data import LARGEST, PressureDatum, VirialDatum

from ..drawing.answers import shown_value
from ..drawing.convergence import Expectation, convergence_figure
from ..drawing.plot import Figure, message_figure
from ..drawing.table import Column, Row, Table, cells_of
from ..scene import Scene, SizesDatum

CHUNK_SECONDS = 0.15
MAX_HISTORY = 240

Value = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Size = Annotated[float, Field(ge=0, le=LARGEST)]
Count = Annotated[int, Field(ge=0, le=10**7)]


Kind = TypeVar("Kind", bound="Run")
Result = TypeVar("Result")
Pressed = Callable[[], bool]  # whether others need the processor


def chunk(steps_so_far: int, is_pressed: Pressed) -> Iterator[None]:
    """One turn for each step that a request may take. The first chunks are short, so that the start is seen."""
    deadline = time.monotonic() + CHUNK_SECONDS
    for _ in range(1 + steps_so_far // 4):
        yield
        if time.monotonic() > deadline or is_pressed():
            return


def once(method: Callable[[Kind, Scene], Result]) -> Callable[[Kind, Scene], Result]:
    """A run serves one request, and so one scene: what it has worked out, it keeps."""

    @wraps(method)
    def remembered(run: Kind, scene: Scene) -> Result:
        if method not in run._known:
            run._known[method] = method(run, scene)
        return run._known[method]

    return remembered


class Run(BaseModel):
    """The state of a run. The browser holds it between chunks, so any worker can take the next one."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)
    counted: ClassVar[str]
    _known: dict[object, Any] = PrivateAttr(default_factory=dict)

    history: Annotated[
        list[tuple[Annotated[float, Field(ge=1, le=1e18)], Value, Size]], Field(max_length=MAX_HISTORY)
    ] = []

    @abstractmethod
    def obstacle(self, scene: Scene) -> str:
        """Why nothing can run at these settings, if so."""

    @abstractmethod
    def advance(self, scene: Scene, is_pressed: Pressed) -> None:
        """Do one chunk of work."""

    @abstractmethod
    def status(self, scene: Scene) -> list[str]:
        """The headline, then any further sentences."""

    @abstractmethod
    def point(self, scene: Scene) -> VirialDatum | PressureDatum | SizesDatum | None:
        """The result so far, for the plots."""

    @abstractmethod
    def is_done(self) -> bool:
        """Runs end by themselves, so that a forgotten tab does not occupy the server."""

    @abstractmethod
    def expectation(self, scene: Scene) -> Expectation: ...

    def headline(self, scene: Scene, result: str) -> str:
        expected = self.expectation(scene)
        if math.isnan(expected.reference):
            return result
        if expected.error == 0:
            return f"{result}\nexact: {expected.reference:.6g}".replace("-", "−")
        return f"{result}\nhsmix's reference: {shown_value(expected.reference, expected.error)}"

    def picture(self, scene: Scene) -> dict[str, Any] | None:
        return None

    def record(self, count: int, value: float, error: float) -> None:
        """Keep the history evenly spaced on its log axis: the last entry stands until the count has grown."""
        if len(self.history) > 1 and self.history[-1][0] < 1.06 * self.history[-2][0]:
            self.history.pop()
        self.history = [*self.history[1 - MAX_HISTORY :], (count, value, error)]

    def figure(self, plot: str, scene: Scene) -> Figure:
        if reason := self.obstacle(scene):
            return message_figure(scene, reason)
        return convergence_figure(scene, self.history, self.expectation(scene), self.counted)

    def table(self, plot: str, scene: Scene) -> Table:
        expected = self.expectation(scene)
        beside = [*expected.models.values(), *cells_of([expected.reference, expected.error])]
        names = (self.counted, "estimate", "error", *expected.models, "reference", "reference_error")
        return Table(
            self.status(scene)[0], list(map(Column, names)), [Row([*entry, *beside]) for entry in self.history]
        )
