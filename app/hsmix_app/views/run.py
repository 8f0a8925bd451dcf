"""What the two kinds of live run have in common."""

import itertools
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

CHUNK_SECONDS = 0.15  # the time after which a request takes no further step
MAX_HISTORY = 240  # the entries that a run keeps for its plot of convergence
_CHUNK_GROWTH = 0.25  # a chunk may take one step, and this fraction of those that the run has taken
_HISTORY_SPACING = 1.06  # the least ratio between the counts of two entries that are kept

# The limits on the numbers in a run's state, which comes back from the browser.
Signed = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
NonNegative = Annotated[float, Field(ge=0, le=LARGEST)]
Count = Annotated[int, Field(ge=0, le=10**7)]
SamplesOrEvents = Annotated[float, Field(ge=1, le=1e18)]
HistoryEntry = tuple[SamplesOrEvents, Signed, NonNegative]  # the count so far, the estimate, and its error

Kind = TypeVar("Kind", bound="LiveRun")
Result = TypeVar("Result")
IsPressedForTime = Callable[[], bool]  # tells whether other requests are waiting for the processor


def step_limit(steps_so_far: int) -> int:
    """The most steps that the next chunk may take. The first chunks are short, so that the run's start is seen."""
    return 1 + math.floor(_CHUNK_GROWTH * steps_so_far)


def chunk(most_steps: int | None, is_pressed: IsPressedForTime) -> Iterator[None]:
    """Yield once for each step that a request may take. If `most_steps` is None, only its time is limited."""
    deadline = time.monotonic() + CHUNK_SECONDS
    steps = itertools.count() if most_steps is None else range(most_steps)
    for _ in steps:
        yield
        if time.monotonic() > deadline or is_pressed():
            return


def once(method: Callable[[Kind, Scene], Result]) -> Callable[[Kind, Scene], Result]:
    """Make a run's method keep its first result. A run serves one request, so the scene is always the same."""

    @wraps(method)
    def remembered(run: Kind, scene: Scene) -> Result:
        if method not in run._known:
            run._known[method] = method(run, scene)
        return run._known[method]

    return remembered


class LiveRun(BaseModel):
    """The state of a run. The browser holds it between chunks, so any worker can take the next one."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)
    counted: ClassVar[str]  # what the history counts: "samples" or "events"
    _known: dict[object, Any] = PrivateAttr(default_factory=dict)  # the results that `once` keeps

    history: Annotated[list[HistoryEntry], Field(max_length=MAX_HISTORY)] = []

    @abstractmethod
    def obstacle(self, scene: Scene) -> str:
        """Why nothing can run at these settings, or "" if a run can."""

    @abstractmethod
    def advance(self, scene: Scene, is_pressed: IsPressedForTime) -> None:
        """Do one chunk of work."""

    @abstractmethod
    def status(self, scene: Scene) -> list[str]:
        """The headline, then any further sentences."""

    @abstractmethod
    def point(self, scene: Scene) -> VirialDatum | PressureDatum | SizesDatum | None:
        """The result so far, for the plots."""

    @abstractmethod
    def is_done(self) -> bool:
        """Whether the run has done enough. Runs end by themselves, so that a forgotten tab frees the server."""

    @abstractmethod
    def expectation(self, scene: Scene) -> Expectation:
        """The reference and the models' values, with which the run is compared."""

    def headline(self, scene: Scene, result: str) -> str:
        """The text of the result, with the exact value or the reference on a second line if there is one."""
        expected = self.expectation(scene)
        if math.isnan(expected.reference):
            return result
        if expected.error == 0:
            return f"{result}\nexact: {expected.reference:.6g}".replace("-", "−")
        return f"{result}\nhsmix's reference: {shown_value(expected.reference, expected.error)}"

    def picture(self, scene: Scene) -> dict[str, Any] | None:
        """What the page needs to draw the particles, or None if the run shows none."""
        return None

    def record(self, count: int, value: float, error: float) -> None:
        """Add an estimate to the history, which is kept evenly spaced on a log axis.

        The new entry replaces the last one if that is still close to the one before it.
        """
        if len(self.history) > 1:
            previous_count, _, _ = self.history[-2]
            last_count, _, _ = self.history[-1]
            if last_count < _HISTORY_SPACING * previous_count:
                self.history.pop()
        self.history.append((count, value, error))
        self.history = self.history[-MAX_HISTORY:]

    def figure(self, plot: str, scene: Scene) -> Figure:
        """The figure of the plot with this name. Unless a subclass has other plots, it shows the history."""
        if reason := self.obstacle(scene):
            return message_figure(scene, reason)
        return convergence_figure(scene, self.history, self.expectation(scene), self.counted)

    def table(self, plot: str, scene: Scene) -> Table:
        """The numbers of the plot with this name: the history, with the expected values repeated on each row."""
        expected = self.expectation(scene)
        expected_cells = [*expected.models.values(), *cells_of([expected.reference, expected.error])]
        names = (self.counted, "estimate", "error", *expected.models, "reference", "reference_error")
        columns = [Column(name) for name in names]
        rows = [Row([*entry, *expected_cells]) for entry in self.history]
        headline = self.status(scene)[0]
        return Table(headline, columns, rows)
