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
TASKS_AHEAD = 3  # how many tasks of the virial sampler each point keeps at work


@dataclass(frozen=True)
class Point:
    kind: ClassVar[str]
    file_name: ClassVar[str]

    state: Row
    rel_error: float

    @property
    def key(self) -> str:
        """The point's name in a checkpoint, such as "virial d=3 n1=2 n2=2 alpha=0.5"."""
        words = [self.kind]
        for name, value in self.state.items():
            words.append(f"{name}={value}" if isinstance(value, str) else f"{name}={value:g}")
        return " ".join(words)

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
        at_equal_sizes = abs(pure_virials(d, "modern")[n]) * sphere_volume(d) ** (n - 1)  # |B*(1)|
        budget = Budget(rel_error=self.rel_error, scale=order.floor * at_equal_sizes, least=order.least_samples)
        integral = sampler.Integral(**self.state, seed=self.seed)
        estimate = sampler.run(integral, budget, executor, TASKS_AHEAD)
        return self.state | {
            "B_star": estimate.value,
            "error": estimate.error,
            "seed": estimate.seed,
            "samples": estimate.samples,
        }


def _measured(estimate: PressureEstimate) -> Row:
    """The columns that every simulated pressure has."""
    return {
        "Z": estimate.value,
        "error": estimate.error,
        "seed": estimate.seed,
        "events": estimate.events,
        "particles": estimate.particles,
        "warnings": " ".join(estimate.warnings),
    }


class PressurePoint(Point):
    kind, file_name = "pressure", "pressures_simulated.csv"

    def compute(self, executor: Executor) -> Row:
        state = states.BinaryState(**self.state)
        estimate = executor.submit(runs.simulated, state, self.seed, self.rel_error).result()
        row = self.state | _measured(estimate)
        for name, (i, j) in CONTACTS.items():
            row[name] = estimate.contact_values[i][j]
            row[f"{name}_error"] = estimate.contact_errors[i][j]
        return row

    @staticmethod
    def completed(row: Row) -> Row:
        mix = Mixture.binary(row["alpha"], row["x1"], row["d"])
        return row | {"Z_bulk": row["Z"] - finite_size.box_shift(mix, row["eta"], row["particles"])}


class ManySizesPoint(Point):
    kind, file_name = "many-sizes", "pressures_many_sizes.csv"

    def compute(self, executor: Executor) -> Row:
        state = many_sizes.ManySizesState(**self.state)
        estimate = executor.submit(runs.simulated, state, self.seed, self.rel_error).result()
        return self.state | _measured(estimate)

    @staticmethod
    def completed(row: Row) -> Row:
        mix = many_sizes.ManySizesState.of_row(row).mixture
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
                kind = PressurePoint if isinstance(state, states.BinaryState) else ManySizesPoint
                yield kind(state._asdict(), state.rel_error)
    for state in sharp.STATES:
        yield ManySizesPoint(state._asdict(), sharp.REL_ERROR)


def select(kind: str | None = None, rel_error: float | None = None, **wanted: list[float] | None) -> list[Point]:
    """The points whose d, n, alpha, x1 and eta are among those wanted. `rel_error` replaces their precision."""

    def is_wanted(point: Point) -> bool:
        if kind is not None and kind != point.kind:
            return False
        state = dict(point.state)
        if "n1" in state:
            state["n"] = state["n1"] + state["n2"]
        return all(state.get(name) in values for name, values in wanted.items() if values)

    return [type(point)(point.state, rel_error or point.rel_error) for point in all_points() if is_wanted(point)]
