"""How a shipped pressure is simulated. The engine is imported on use, since it loads Numba."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..known.pure import FREEZING
from ..monte_carlo.budget import Budget
from ..reference.fluid_range import DENSE_ENDS
from ..results import PressureEstimate
from . import many_sizes, states

if TYPE_CHECKING:
    from ..monte_carlo.event_chain.box import Box

DENSE_WARM_UP = 10_000  # events per particle at the densest, where Z stays 1% high for the first 5,000
DENSE_EVENTS = {2: 7e7, 3: 2.5e8}  # the most for each start
_WARM_UP_AT_FREEZING = 0.2  # as a share of DENSE_WARM_UP; from there it grows linearly with η


def _halved(table: np.ndarray) -> tuple[tuple[float, ...], ...]:
    return tuple(tuple(row) for row in (table / 2).tolist())


def _from_two_starts(filled: "Box", seed: int, rel_error: float) -> PressureEstimate:
    """The mean of two runs. Its error is at least half their difference, and it warns if they disagree."""
    from ..monte_carlo.event_chain import simulation

    d = filled.mix.d
    depth = (filled.eta - FREEZING[d]) / (DENSE_ENDS[d] - FREEZING[d])  # 0 at freezing, and 1 at the densest
    warm_up = round(DENSE_WARM_UP * (_WARM_UP_AT_FREEZING + (1 - _WARM_UP_AT_FREEZING) * depth))
    sharpening = max(1, states.DENSE_ERROR / rel_error)  # a smaller error than planned may take longer
    budget = Budget(
        count=round(DENSE_EVENTS[d] * sharpening**2),
        rel_error=rel_error * 2**0.5,  # the mean of two has 1/√2 of the error of each
        least=warm_up * len(filled.radii),
    )
    first = simulation.run(filled, seed, budget, warm_up=warm_up)
    second = simulation.run(filled, seed + 1, budget, warm_up=warm_up)

    difference = abs(first.value - second.value)
    noise = math.hypot(first.error, second.error)
    expected_warnings = filled.warnings()  # such as that the box is past freezing
    warnings = tuple(warning for warning in first.warnings + second.warnings if warning not in expected_warnings)
    if difference > simulation.DRIFT * noise:
        warnings += (f"Two starts disagree: Z was {first.value:.4f} and {second.value:.4f}.",)
    return replace(
        first,
        value=(first.value + second.value) / 2,
        error=max(difference, noise) / 2,
        events=first.events + second.events,
        warnings=warnings,
        contact_values=_halved(np.add(first.contact_values, second.contact_values)),
        contact_errors=_halved(np.hypot(first.contact_errors, second.contact_errors)),
    )


def simulated(state: states.BinaryState | many_sizes.ManySizesState, seed: int, rel_error: float) -> PressureEstimate:
    """The pressure of a planned state, simulated to this precision."""
    from ..monte_carlo.event_chain import box, simulation

    filled = box.Box.checked(state.mixture, state.eta, state.particles)
    if state.eta > FREEZING[state.d]:
        return _from_two_starts(filled, seed, rel_error)
    estimate = simulation.run(filled, seed, Budget(rel_error=rel_error, least=state.least_events))
    if estimate.warnings:  # among so many runs one may drift by chance: follow the same one for twice as long
        estimate = simulation.run(filled, seed, Budget(rel_error=rel_error, least=2 * estimate.events))
    return estimate
