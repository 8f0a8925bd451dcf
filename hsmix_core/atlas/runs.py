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

DENSE_WARM_UP = 10_000  # events per particle at the densest, where a start is 1% high for half as many
DENSE_EVENTS = {2: 7e7, 3: 2.5e8}  # the most for each start


def _from_two_starts(filled: "Box", seed: int, rel_error: float) -> PressureEstimate:
    """The mean of two runs. Its error is at least half their difference, and it warns if they disagree."""
    from ..monte_carlo.event_chain import simulation

    d = filled.mix.d
    warm_up = round(DENSE_WARM_UP * (0.2 + 0.8 * (filled.eta - FREEZING[d]) / (DENSE_ENDS[d] - FREEZING[d])))
    most = round(DENSE_EVENTS[d] * max(1, states.DENSE_ERROR / rel_error) ** 2)
    budget = Budget(count=most, rel_error=rel_error * 2**0.5, least=warm_up * len(filled.radii))
    first, second = (simulation.run(filled, seed + start, budget, warm_up=warm_up) for start in (0, 1))
    apart, noise = abs(first.value - second.value), math.hypot(first.error, second.error)
    warnings = tuple(each for each in first.warnings + second.warnings if each not in filled.warnings())
    if apart > simulation.DRIFT * noise:
        warnings += (f"Two starts disagree: Z was {first.value:.4f} and {second.value:.4f}.",)
    contacts = (
        np.add(first.contact_values, second.contact_values),
        np.hypot(first.contact_errors, second.contact_errors),
    )
    values, errors = (tuple(map(tuple, (each / 2).tolist())) for each in contacts)
    return replace(
        first, value=(first.value + second.value) / 2, error=max(apart, noise) / 2, events=first.events + second.events,
        warnings=warnings, contact_values=values, contact_errors=errors,
    )  # fmt: skip


def simulated(state: states.State | many_sizes.State, seed: int, rel_error: float) -> PressureEstimate:
    from ..monte_carlo.event_chain import box, simulation

    filled = box.Box.checked(state.mixture, state.eta, state.particles)
    if state.eta > FREEZING[state.d]:
        return _from_two_starts(filled, seed, rel_error)
    found = simulation.run(filled, seed, Budget(rel_error=rel_error, least=state.least_events))
    if found.warnings:  # among so many runs one may drift by chance: follow the same one for twice as long
        found = simulation.run(filled, seed, Budget(rel_error=rel_error, least=2 * found.events))
    return found
