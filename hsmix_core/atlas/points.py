"""The points of the atlas. Each knows its own seed and precision, and computes its row."""

import itertools
import zlib
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, ClassVar

from ..known.geometry import sphere_volume
from ..known.pure import pure_virials
from ..mixture import Mixture
from ..monte_carlo import finite_size
from ..monte_carlo.budget import Budget
from ..results import PressureEstimate
from . import dense, many_sizes, orders, runs, sharp, states

Row = dict[str, Any]

CONTACTS = {"g_11": (0, 0), "g_12": (0, 1), "g_22": (1, 1)}
TASKS_AHEAD = 3


@dataclass(frozen=True)
class Point:
    kind: ClassVar[str]
    file_name: ClassVar[str]

    state: Row
    rel_error: float

    @property
    def key(self) -> str:
        words = (value if isinstance(value, str) else f"{value:g}" for value in self.state.values())
        return " ".join([self.kind, *(f"{name}={word}" for name, word in zip(self.state, words, strict=True))])

    @property
    def seed(self) -> int:
        return zlib.crc32(self.key.encode())

    def compute(self, executor: Executor) -> Row:
        raise NotImplementedError

    @staticmethod
    def completed(row: Row) -> Row:
        """A checkpoint's row, with the columns that follow from it."""
        return row


class VirialPoint(Point):
    kind, file_name = "virial", "virials_sampled.csv"

    def compute(self, executor: Executor) -> Row:
        from ..monte_carlo.mayer import sampler

        d, n = self.state["d"], self.state["n1"] + self.state["n2"]
        order = orders.PLAN[d, n]
        at_one = abs(pure_virials(d, "modern")[n]) * sphere_volume(d) ** (n - 1)
        budget = Budget(rel_error=self.rel_error, scale=order.floor * at_one, least=order.least_samples)
        found = sampler.run(sampler.Integral(**self.state, seed=self.seed), budget, executor, TASKS_AHEAD)
        return {**self.state, "B_star": found.value, "error": found.error, "seed": found.seed, "samples": found.samples}


def _measured(found: PressureEstimate) -> Row:
    row = {"Z": found.value, "error": found.error, "seed": found.seed, "events": found.events}
    return row | {"particles": found.particles, "warnings": " ".join(found.warnings)}


class PressurePoint(Point):
    kind, file_name = "pressure", "pressures_simulated.csv"

    def compute(self, executor: Executor) -> Row:
        found = executor.submit(runs.simulated, states.State(**self.state), self.seed, self.rel_error).result()
        row = self.state | _measured(found)
        for name, (i, j) in CONTACTS.items():
            row |= {name: found.contact_values[i][j], f"{name}_error": found.contact_errors[i][j]}
        return row

    @staticmethod
    def completed(row: Row) -> Row:
        mix = Mixture.binary(row["alpha"], row["x1"], row["d"])
        return row | {"Z_bulk": row["Z"] - finite_size.box_shift(mix, row["eta"], row["particles"])}


class ManySizesPoint(Point):
    kind, file_name = "many-sizes", "pressures_many_sizes.csv"

    def compute(self, executor: Executor) -> Row:
        state = many_sizes.State(**self.state)
        return self.state | _measured(executor.submit(runs.simulated, state, self.seed, self.rel_error).result())

    @staticmethod
    def completed(row: Row) -> Row:
        mix = many_sizes.State.of_row(row).mixture
        return row | {"Z_bulk": row["Z"] - finite_size.box_shift(mix, row["eta"], row["particles"])}


KINDS = {point.kind: point for point in (VirialPoint, PressurePoint, ManySizesPoint)}


def all_points() -> Iterator[Point]:
    for (d, n), order in orders.PLAN.items():
        for n1, alpha in itertools.product(range(1, n), order.alphas):
            yield VirialPoint({"d": d, "n1": n1, "n2": n - n1, "alpha": alpha}, order.rel_error)
    for d in states.ETAS:
        for plan in (states, many_sizes, dense):
            fitted, held_out = plan.fitted_and_held_out(d)
            for state in (*fitted, *held_out):
                kind = PressurePoint if isinstance(state, states.State) else ManySizesPoint
                yield kind(state._asdict(), state.rel_error)
    for state in sharp.STATES:
        yield ManySizesPoint(state._asdict(), sharp.REL_ERROR)


def select(kind: str | None = None, rel_error: float | None = None, **wanted: list[float] | None) -> list[Point]:
    """The points whose d, n, alpha, x1 and eta are among those wanted. `rel_error` replaces their precision."""

    def is_wanted(point: Point) -> bool:
        state = point.state | ({"n": point.state["n1"] + point.state["n2"]} if "n1" in point.state else {})
        return kind in (None, point.kind) and all(state.get(name) in among for name, among in wanted.items() if among)

    return [type(point)(point.state, rel_error or point.rel_error) for point in all_points() if is_wanted(point)]
