"""What the two kinds of live run have in common."""

import time
from abc import abstractmethod
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

from pydantic import BaseModel, ConfigDict, Field

from hsmix_core.datasets import LARGEST, PressureDatum, VirialDatum

from ..drawing.convergence import convergence_figure
from ..drawing.plot import Figure, message_figure
from ..drawing.table import Column, Row, Table
from ..state import Scene

CHUNK_SECONDS = 0.15
MAX_HISTORY = 240

Value = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Size = Annotated[float, Field(ge=0, le=LARGEST)]
Count = Annotated[int, Field(ge=0, le=10**7)]


def chunk(steps_so_far: int) -> Iterator[None]:
    """One turn for each step that a request may take. The first chunks are short, so that the start is seen."""
    deadline = time.monotonic() + CHUNK_SECONDS
    for _ in range(1 + steps_so_far // 4):
        yield
        if time.monotonic() > deadline:
            return


def with_error(value: float, error: float) -> str:
    """Rounded to two digits of the error."""
    places = max(0, 1 - int(f"{error:e}".partition("e")[2])) if error > 1e-12 * abs(value) else 6
    return f"{value:.{places}f} ± {error:.{places}f}".replace("-", "−")


class Run(BaseModel):
    """The state of a run. The browser holds it between chunks, so any worker can take the next one."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)
    counted: ClassVar[str]

    history: Annotated[
        list[tuple[Annotated[float, Field(ge=1, le=1e18)], Value, Size]], Field(max_length=MAX_HISTORY)
    ] = []

    @abstractmethod
    def obstacle(self, scene: Scene) -> str:
        """Why nothing can run at these settings, if so."""

    @abstractmethod
    def advance(self, scene: Scene) -> None:
        """Do one chunk of work."""

    @abstractmethod
    def status(self, scene: Scene) -> list[str]:
        """The headline, then any further sentences."""

    @abstractmethod
    def point(self, scene: Scene) -> VirialDatum | PressureDatum | None:
        """The result so far, for the plots."""

    @abstractmethod
    def is_done(self) -> bool:
        """Runs end by themselves, so that a forgotten tab does not occupy the server."""

    @abstractmethod
    def predictions(self, scene: Scene) -> tuple[str, dict[str, float]]:
        """The quantity's name, and each model's value for it."""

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
        quantity, predictions = self.predictions(scene)
        return convergence_figure(scene, self.history, predictions, self.counted, quantity)

    def table(self, plot: str, scene: Scene) -> Table:
        predictions = self.predictions(scene)[1]
        columns = [Column(name) for name in (self.counted, "estimate", "error", *predictions)]
        return Table(self.status(scene)[0], columns, [Row([*entry, *predictions.values()]) for entry in self.history])
