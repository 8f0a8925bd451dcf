"""The states with more than two sizes whose pressures are shipped."""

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
from .states import Quota

SCATTERED = {2: Quota(16, 14), 3: Quota(16, 16), 4: Quota(10, 12), 5: Quota(10, 12)}
DENSE_DISCS = Quota(fitted=22, held_out=10)
SMALLEST_RATIO = {2: 0.1, 3: 0.12, 4: 0.22, 5: 0.3}  # of the smallest listed diameter to the largest
WIDEST = {2: 0.7, 3: 0.55, 4: 0.4, 5: 0.3}  # of a named distribution: its standard deviation over its mean
MOST_EVENTS = {2: 1.2e8, 3: 5e7, 4: 2e7, 5: 1.2e7}  # a state that needs more is passed over
USUAL_PARTICLES = {2: 2000, 3: 2000, 4: 4000, 5: 4000}
STEPS = (np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31]) % 1).tolist()  # their multiples fill a cube evenly

# Choices of design. A change to any of them plans other states than the shipped ones.
_BOX_FACTORS = (1, 2, 3, 4, 6, 8)  # the boxes that are tried, in units of the usual one
_SIZE_COUNTS = (3, 4, 3, 5)  # how many diameters are listed, by turns
_SMALL_RATIO_BIAS = 1.4  # the power that crowds an even scatter towards very unequal sizes
_JITTER = 0.8  # the range of an inner diameter around its even place in ln σ, in units of the even spacing
_LEAST_ROOT_AMOUNT = 0.15  # each size's volume is in proportion to (this + u)², with u in [0, 1)
_THINNEST = 0.55  # the lowest η, over that of freezing
_ORDERING_DELAY = 1.5  # discs start to order at an η that is higher by this times their squared width


class ManySizesState(NamedTuple):
    """Either a named distribution with its width, or diameters with their counts, each list as words."""

    d: int
    distribution: str
    width: float
    eta: float
    diameters: str
    counts: str
    particles: int

    @staticmethod
    def of_row(row: Mapping[str, Any]) -> "ManySizesState":
        """From a row of a table or of a checkpoint."""
        d, particles = int(row["d"]), int(row["particles"])
        width, eta = float(row["width"]), float(row["eta"])
        return ManySizesState(d, row["distribution"], width, eta, row["diameters"], row["counts"], particles)

    @property
    def mixture(self) -> Mixture:
        """What the box holds."""
        if self.distribution:
            sizes = distributions.finely_divided(distributions.named_distribution(self.distribution, self.width))
            return distributions.as_particles(*sizes, self.d, self.particles)
        diameters = np.array(self.diameters.split(), float)
        counts = np.array(self.counts.split(), int)
        return Mixture.from_amounts(diameters, counts, self.d)

    @property
    def rel_error(self) -> float:
        return states.rel_error(self.d, self.eta)

    @property
    def least_events(self) -> int:
        mix = self.mixture
        mean_by_number = np.dot(mix.fractions, mix.diameters)
        mean_by_volume = np.dot(mix.volume_shares, mix.diameters)
        return states.least_events(self.d, self.eta, float(mean_by_number / mean_by_volume), self.particles)


def named(d: int, eta: float, distribution: str, width: float, particles: int) -> ManySizesState:
    """The state of a named distribution, in which every particle has a size of its own."""
    return ManySizesState(d, distribution, width, eta, diameters="", counts="", particles=particles)


def _words(numbers: np.ndarray) -> str:
    return " ".join(f"{number:g}" for number in numbers)


def listed(d: int, eta: float, sizes: np.ndarray, shares: np.ndarray, particles: int) -> ManySizesState:
    """The state in which these sizes share the volume in these proportions, to the nearest whole particles."""
    fractions = np.array(Mixture.from_amounts(sizes, shares, d, "volume").fractions)
    counts = np.round(particles * fractions).astype(int)
    mean = np.average(sizes, weights=counts)
    width = math.sqrt(np.average((sizes / mean - 1) ** 2, weights=counts))
    return ManySizesState(d, "", round(width, 3), eta, _words(sizes), _words(counts), int(counts.sum()))


def _is_roomy(state: ManySizesState) -> bool:
    """Whether the box has enough of each listed size, and is wide enough for the finite-size correction."""
    if any(int(count) < states.FEWEST for count in state.counts.split()):
        return False
    mix = state.mixture
    moment = np.dot(mix.fractions, np.power(mix.diameters, state.d))  # ⟨σ^d⟩
    box_volume = state.particles * sphere_volume(state.d) * moment / state.eta
    least_volume = (states.NARROWEST * max(mix.diameters)) ** state.d
    return box_volume >= least_volume and image_shift(mix, state.eta, state.particles) < states.IMAGE_SHIFT


def _sizes_and_shares(count: int, smallest: float, coordinates: list[float]) -> tuple[np.ndarray, np.ndarray]:
    """So many diameters from 1 down to `smallest`, and their volumes in proportion.

    The first of the coordinates place the inner diameters, and the last ones give the volumes.
    """
    offsets = _JITTER * (np.array(coordinates[: count - 2]) - 0.5)
    inner_places = (np.arange(1, count - 1) + offsets) / (count - 1)
    sizes = np.round(smallest ** np.array([0, *inner_places, 1]), 2)
    shares = (_LEAST_ROOT_AMOUNT + np.array(coordinates[-count:])) ** 2
    return sizes, shares


def scatter(
    d: int, etas: tuple[float, float], ratios: tuple[float, float], widths: tuple[float, float], fewest: int
) -> Iterator[ManySizesState]:
    """Three to five sizes and named distributions by turns, each in the smallest roomy box. Denser towards high η."""
    boxes = [fewest * factor for factor in _BOX_FACTORS]
    for index, (density, spread, *coordinates) in enumerate(states.cube_points(STEPS), 1):
        eta = round(etas[1] - (etas[1] - etas[0]) * density**states.HIGH_ETA_BIAS, 3)
        turn = index // 2
        if index % 2:
            count = _SIZE_COUNTS[turn % len(_SIZE_COUNTS)]
            smallest = ratios[0] + (ratios[1] - ratios[0]) * spread**_SMALL_RATIO_BIAS
            sizes, shares = _sizes_and_shares(count, smallest, coordinates)
            candidates = (listed(d, eta, sizes, shares, box) for box in boxes)
        else:
            name = distributions.DISTRIBUTION_NAMES[turn % len(distributions.DISTRIBUTION_NAMES)]
            width = round(widths[0] + (widths[1] - widths[0]) * spread, 2)
            width = min(width, distributions.WIDEST[name])
            candidates = (named(d, eta, name, width, box) for box in boxes)
        smallest_roomy = next(filter(_is_roomy, candidates), None)
        if smallest_roomy is not None:
            yield smallest_roomy


def _is_affordable(state: ManySizesState) -> bool:
    """Whether the state settles within the most events. Discs that start to order do not."""
    is_ordering = state.d == 2 and state.eta > states.DISCS_ORDER_FROM + _ORDERING_DELAY * state.width**2
    return not is_ordering and state.least_events <= MOST_EVENTS[state.d]


@cache
def fitted_and_held_out(d: int) -> tuple[tuple[ManySizesState, ...], tuple[ManySizesState, ...]]:
    """The states that the reference is fitted to, and those that no fit sees."""
    end, fewest = FREEZING[d], USUAL_PARTICLES[d]
    broad = scatter(
        d, etas=(_THINNEST * end, end), ratios=(SMALLEST_RATIO[d], 0.8), widths=(0.08, WIDEST[d]), fewest=fewest
    )
    scatters = [(filter(_is_affordable, broad), SCATTERED[d])]
    if d == 2:
        dense = scatter(d, etas=(0.64, end), ratios=(0.45, 0.82), widths=(0.07, 0.3), fewest=fewest)
        scatters.append((filter(_is_affordable, dense), DENSE_DISCS))
    return states.split(scatters)
