"""The shipped pressures, sorted by what they are for: to fit the reference, or to judge it."""

from functools import cache
from typing import NamedTuple

from ..data import tables
from ..data.points import OWN, pressure_data
from ..mixture import Mixture
from ..reference.pressure import STAGES
from ..sizes.distributions import condensed
from . import dense, many_sizes, sharp, states
from .points import ManySizesPoint

_PLANS = dict(zip(STAGES, (states, many_sizes, dense), strict=True))


class Simulated(NamedTuple):
    mix: Mixture
    eta: float
    value: float  # Z, corrected to an infinite box
    error: float


@cache
def _by_state(d: int) -> dict[states.BinaryState | many_sizes.ManySizesState, Simulated]:
    shipped: dict[states.BinaryState | many_sizes.ManySizesState, Simulated] = {}
    for datum in pressure_data(d):
        if datum.source == OWN:
            binary = states.BinaryState(d, datum.alpha, datum.x1, datum.eta)
            shipped[binary] = Simulated(binary.mixture, binary.eta, datum.value, datum.error or 0)
    for row in tables.rows(ManySizesPoint.file_name):
        if int(row["d"]) == d:
            state = many_sizes.ManySizesState.of_row(row)
            shipped[state] = Simulated(condensed(state.mixture), state.eta, float(row["Z_bulk"]), float(row["error"]))
    return shipped


def _shipped(planned: tuple[states.BinaryState | many_sizes.ManySizesState, ...]) -> list[Simulated]:
    return [_by_state(state.d)[state] for state in planned if state in _by_state(state.d)]


def fitted_and_held_out(d: int, stage: str) -> tuple[list[Simulated], list[Simulated]]:
    fitted, held_out = _PLANS[stage].fitted_and_held_out(d)
    return _shipped(fitted), _shipped(held_out)


def sharp_runs() -> list[Simulated]:
    return _shipped(sharp.STATES)
