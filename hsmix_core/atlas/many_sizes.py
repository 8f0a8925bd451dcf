"""The states with more than two sizes whose pressures are shipped."""

import itertools
import math
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..known.geometry import sphere_volume
from ..known.pure import FREEZING
from ..mixture import Mixture
from ..monte_carlo.finite_size import image_shift
from ..sizes import distributions
from . import states

SCATTERED = {2: (16, 14), 3: (16, 16), 4: (10, 12), 5: (10, 12)}  # how many guide the form, and how many are set aside
DENSE_DISCS = (22, 10)
SMALLEST_RATIO = {2: 0.1, 3: 0.12, 4: 0.22, 5: 0.3}
WIDEST = {2: 0.7, 3: 0.55, 4: 0.4, 5: 0.3}
MOST_EVENTS = {2: 1.2e8, 3: 5e7, 4: 2e7, 5: 1.2e7}  # a state that needs more is passed over
USUAL_PARTICLES = {2: 2000, 3: 2000, 4: 4000, 5: 4000}
STEPS = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31]) % 1  # their multiples fill a cube evenly


class State(NamedTuple):
    """Either a named distribution with its width, or diameters with their counts, each list as words."""

    d: int
    distribution: str
    width: float
    eta: float
    diameters: str
    counts: str
    particles: int

    @staticmethod
    def of_row(row: Mapping[str, Any]) -> "State":
        """From a row of a table or of a checkpoint."""
        d, particles = int(row["d"]), int(row["particles"])
        width, eta = float(row["width"]), float(row["eta"])
        return State(d, row["distribution"], width, eta, row["diameters"], row["counts"], particles)

    @property
    def mixture(self) -> Mixture:
        """What the box holds."""
        if self.distribution:
            sizes = distributions.finely_divided(distributions.named_distribution(self.distribution, self.width))
            return distributions.as_particles(*sizes, self.d, self.particles)
        return Mixture.from_amounts(np.array(self.diameters.split(), float), np.array(self.counts.split(), int), self.d)

    @property
    def rel_error(self) -> float:
        return states.rel_error(self.d, self.eta)

    @property
    def least_events(self) -> int:
        mix = self.mixture
        ratio = np.dot(mix.fractions, mix.diameters) / np.dot(mix.volume_shares, mix.diameters)
        return states.least_events(self.d, self.eta, float(ratio), self.particles)


def listed(d: int, eta: float, sizes: np.ndarray, shares: np.ndarray, particles: int) -> State:
    counts = np.round(particles * np.array(Mixture.from_amounts(sizes, shares, d, "volume").fractions)).astype(int)
    mean = np.average(sizes, weights=counts)
    width = math.sqrt(np.average((sizes / mean - 1) ** 2, weights=counts))
    diameters, numbers = (" ".join(f"{each:g}" for each in row) for row in (sizes, counts))
    return State(d, "", round(width, 3), eta, diameters, numbers, int(counts.sum()))


def _is_roomy(state: State) -> bool:
    mix = state.mixture
    volume = state.particles * sphere_volume(state.d) * np.dot(mix.fractions, np.power(mix.diameters, state.d))
    return (
        min(map(int, state.counts.split()), default=states.FEWEST) >= states.FEWEST
        and volume / state.eta >= (states.NARROWEST * max(mix.diameters)) ** state.d
        and image_shift(mix, state.eta, state.particles) < states.IMAGE_SHIFT
    )


def scatter(
    d: int, etas: tuple[float, float], ratios: tuple[float, float], widths: tuple[float, float], fewest: int
) -> Iterator[State]:
    """Three to five sizes and named distributions by turns, each in the smallest roomy box. Denser towards high η."""
    for index in itertools.count(1):
        density, spread, *others = (0.5 + index * STEPS) % 1
        eta, kind = round(float(etas[1] - (etas[1] - etas[0]) * density**1.5), 3), index // 2
        boxes = [fewest * factor for factor in (1, 2, 3, 4, 6, 8)]
        if index % 2:
            count, smallest = (3, 4, 3, 5)[kind % 4], ratios[0] + (ratios[1] - ratios[0]) * spread**1.4
            places = (np.arange(1, count - 1) + 0.8 * (np.array(others[: count - 2]) - 0.5)) / (count - 1)
            sizes, shares = np.round(smallest ** np.array([0, *places, 1]), 2), 0.15 + np.array(others[-count:])
            found = (listed(d, eta, sizes, shares**2, box) for box in boxes)
        else:
            name = distributions.DISTRIBUTION_NAMES[kind % 4]
            width = min(round(float(widths[0] + (widths[1] - widths[0]) * spread), 2), distributions.WIDEST[name])
            found = (State(d, name, width, eta, "", "", box) for box in boxes)
        yield from itertools.islice(filter(_is_roomy, found), 1)


def _is_affordable(state: State) -> bool:
    is_ordering = state.d == 2 and state.eta > 0.672 + 1.5 * state.width**2
    return not is_ordering and state.least_events <= MOST_EVENTS[state.d]


@cache
def fitted_and_held_out(d: int) -> tuple[tuple[State, ...], tuple[State, ...]]:
    end, fewest = FREEZING[d], USUAL_PARTICLES[d]
    scatters = [(scatter(d, (0.55 * end, end), (SMALLEST_RATIO[d], 0.8), (0.08, WIDEST[d]), fewest), SCATTERED[d])]
    if d == 2:
        scatters.append((scatter(d, (0.64, end), (0.45, 0.82), (0.07, 0.3), fewest), DENSE_DISCS))
    return states.split([(filter(_is_affordable, each), counts) for each, counts in scatters])
