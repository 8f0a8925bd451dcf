"""The states whose pressures are shipped: a grid for the page's marks, and an even scatter for the reference.

In planning, a *scatter* is an endless sequence of states that fills a range evenly. It has nothing to do with the
`scatters` of the fit, which are the sizes ς of error terms.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from ..known.geometry import fraction_at_share, mean_volume
from ..known.pure import FREEZING
from ..mixture import Mixture
from ..monte_carlo.finite_size import image_shift


class Quota(NamedTuple):
    """How many states are taken from a scatter: first those that are fitted, and then those that no fit sees."""

    fitted: int
    held_out: int


GRID_ALPHAS, GRID_FRACTIONS = (0.3, 0.5, 0.7), (0.25, 0.5, 0.75)
ETAS = {2: (0.2, 0.35, 0.5, 0.65), 3: (0.15, 0.3, 0.4, 0.48), 4: (0.08, 0.15, 0.22, 0.29), 5: (0.05, 0.1, 0.14, 0.18)}
SCATTERED = {2: Quota(68, 37), 3: Quota(75, 29), 4: Quota(51, 22), 5: Quota(43, 20)}
DENSE_DISCS = Quota(fitted=87, held_out=11)
SMALLEST_ALPHA = {2: 0.1, 3: 0.1, 4: 0.15, 5: 0.2}
TINY_SPHERES = {  # (α, volume share, η): costly states that the scatter would pass over
    2: [(0.05, 0.9, 0.6)],
    3: [(0.1, 0.5, 0.25), (0.1, 0.7, 0.38), (0.1, 0.85, 0.46), (0.1, 0.96, 0.43), (0.05, 0.99, 0.45)],
    4: [(0.15, 0.9, 0.29)],
    5: [(0.2, 0.96, 0.18)],
}

ERRORS = {2: 2.5e-4, 3: 3e-4, 4: 4.5e-4, 5: 5e-4}  # relative, at freezing
_LEAST_ERROR_SHARE = 0.85  # a thinner fluid is cheaper, so its error falls with η, down to this share of those
DENSE_ERROR = 5e-4  # relative, past freezing

# A sweep is one event for each particle. A run takes at least this many sweeps times [η/(η_f × size ratio)]², where
# η_f is the freezing point, or the floor if that is more.
_SWEEPS_FOR_DISCS, _SWEEPS_FOR_SPHERES = 1000, 200
_SWEEPS_FLOOR = 1200
MOST_EVENTS = {2: 4e8, 3: 2e8, 4: 5e7, 5: 2.5e7}  # a scattered state that needs more is passed over
DISCS_ORDER_FROM = 0.672  # the η above which discs of one size start to order
_ORDERING_DELAY = 2  # two sizes start at an η that is higher by this times their unlikeness

COUNTS = (2000, 2500, 4000, 5000, 8000, 10_000, 12_500, 16_000, 20_000, 25_000, 40_000, 50_000, 100_000)  # in a box
FEWEST = 24  # particles of either species
NARROWEST = 2.4  # the least length of a box, in large diameters
IMAGE_SHIFT = 2.5e-4  # the most by which a box's periodic images may move Z, relatively
DENSE_PARTICLES = 1000  # past freezing a start takes long to settle, so the box is small

# The multiples of the inverse powers of this root of x⁴ = x + 1 fill a cube evenly.
_ROOT = 1.2207440846057596
STEPS = [_ROOT**-power for power in (1, 2, 3)]
HIGH_ETA_BIAS = 1.5  # the power that crowds an even scatter towards high η
_SMALL_ALPHA_BIAS = 1.6  # and the one that crowds it towards small α
_LARGEST_ALPHA = 0.95
_ALPHA_OVERSHOOT = 0.01  # how far below the smallest α a scatter starts, before it is clipped
_SHARES_FROM, _SHARES_SPAN = 0.06, 0.96  # the large spheres' share of the volume is drawn from 0.06 to 1.02
_SMALLEST_SHARE, _LARGEST_SHARE = 0.1, 0.99  # the range to which that share is clipped

Planned = TypeVar("Planned")


def cube_points(steps: Sequence[float]) -> Iterator[list[float]]:
    """Points without end that fill the unit cube evenly: each lies these irrational steps from the last, modulo 1."""
    for index in itertools.count(1):
        yield [(0.5 + index * step) % 1 for step in steps]


def rel_error(d: int, eta: float) -> float:
    """The relative error to which a state's Z is simulated."""
    if eta > FREEZING[d]:
        return DENSE_ERROR
    share = max(eta / FREEZING[d], _LEAST_ERROR_SHARE)
    return round(ERRORS[d] * share, 6)


def least_events(d: int, eta: float, ratio: float, particles: int) -> int:
    """The fewest events for a run, where `ratio` is a typical small diameter over a large one.

    Large spheres hemmed in by small ones rearrange slowly, and a shorter run would not notice.
    """
    sweeps_at_freezing = _SWEEPS_FOR_DISCS if d == 2 else _SWEEPS_FOR_SPHERES
    sweeps = sweeps_at_freezing * (eta / FREEZING[d] / ratio) ** 2
    return round(particles * max(sweeps, _SWEEPS_FLOOR))


def split(scatters: Iterable[tuple[Iterator[Planned], Quota]]) -> tuple[tuple[Planned, ...], tuple[Planned, ...]]:
    """The states to fit and the states to hold out, taken from each scatter by its quota."""
    fitted: list[Planned] = []
    held_out: list[Planned] = []
    for scatter, quota in scatters:
        fitted += itertools.islice(scatter, quota.fitted)
        held_out += itertools.islice(scatter, quota.held_out)
    return tuple(fitted), tuple(held_out)


class BinaryState(NamedTuple):
    d: int
    alpha: float
    x1: float
    eta: float

    @property
    def mixture(self) -> Mixture:
        return Mixture.binary(self.alpha, self.x1, self.d)

    @property
    def crowding(self) -> float:
        """η over that of the pure fluid's freezing."""
        return self.eta / FREEZING[self.d]

    @property
    def rel_error(self) -> float:
        return rel_error(self.d, self.eta)

    @property
    def _usual_particles(self) -> int:
        """The smallest box that is tried."""
        if self.d == 2:
            return 4000 if self.alpha > 0.25 else 2000
        if self.d == 5:
            return 8000 if self.crowding > 0.7 else 4000
        return {3: 2000, 4: 4000}[self.d]

    def _is_roomy(self, particles: int) -> bool:
        """Whether a box of so many particles is wide enough, and has enough of each species."""
        box_volume = particles * mean_volume(self.d, self.alpha, self.x1) / self.eta
        of_rarer_species = round(particles * min(self.x1, 1 - self.x1))
        return particles >= self._usual_particles and of_rarer_species >= FEWEST and box_volume >= NARROWEST**self.d

    def _boxes(self) -> Iterator[int]:
        """Roomy boxes that hold the composition exactly, smallest first."""
        return (count for count in COUNTS if self._is_roomy(count) and round(count * self.x1, 6).is_integer())

    @property
    def particles(self) -> int:
        """The size of the smallest box that the finite-size correction can treat, since that rearranges soonest."""
        if self.crowding > 1:
            return DENSE_PARTICLES if self.alpha > 0.4 else 2 * DENSE_PARTICLES
        smallest = next(self._boxes())
        count = smallest
        while image_shift(self.mixture, self.eta, count) >= IMAGE_SHIFT:
            count += smallest
        return count

    @property
    def least_events(self) -> int:
        """The fewest events, counted for the smallest roomy box. Where `particles` is more, they make fewer sweeps."""
        return least_events(self.d, self.eta, self.alpha, next(self._boxes()))


def _at_share(d: int, alpha: float, share: float, eta: float) -> BinaryState | None:
    """The nearest state with whole numbers of particles, if a box can hold it."""
    x1 = fraction_at_share(d, alpha, share)
    for count in COUNTS:
        if BinaryState(d, alpha, x1, eta)._is_roomy(count):
            return BinaryState(d, alpha, round(count * x1) / count, eta)
    return None


def _is_affordable(state: BinaryState) -> bool:
    """Whether the state settles within the most events. Dense discs of nearly one size order, and take hours."""
    unlikeness = math.prod(state.mixture.volume_shares) * (1 - state.alpha) ** 2
    is_ordering = state.d == 2 and state.eta > DISCS_ORDER_FROM + _ORDERING_DELAY * unlikeness
    return not is_ordering and state.least_events <= MOST_EVENTS[state.d]


def _scatter(d: int, smallest_alpha: float, thinnest: float) -> Iterator[BinaryState]:
    """Affordable states without end. They crowd towards small α and high η, where the approximations differ most.

    `thinnest` is the lowest η over that of freezing. The ranges of α and of the large spheres' share of the volume
    overshoot a little and are clipped, so that some states lie on their very edges.
    """
    for size, share, density in cube_points(STEPS):
        lowest_alpha = smallest_alpha - _ALPHA_OVERSHOOT
        alpha_span = _LARGEST_ALPHA + _ALPHA_OVERSHOOT - smallest_alpha
        alpha = round(lowest_alpha + alpha_span * size**_SMALL_ALPHA_BIAS, 2)
        alpha = max(smallest_alpha, alpha)
        volume_share = _SHARES_FROM + _SHARES_SPAN * share
        volume_share = min(_LARGEST_SHARE, max(_SMALLEST_SHARE, volume_share))
        crowding = 1 - (1 - thinnest) * density**HIGH_ETA_BIAS
        eta = round(FREEZING[d] * crowding, 3)
        state = _at_share(d, alpha, volume_share, eta)
        if state and _is_affordable(state):
            yield state


@cache
def fitted_and_held_out(d: int) -> tuple[tuple[BinaryState, ...], tuple[BinaryState, ...]]:
    """The states that the reference is fitted to, and those held out from the end of each scatter."""
    grid = [
        BinaryState(d, alpha, x1, eta) for alpha, x1, eta in itertools.product(GRID_ALPHAS, GRID_FRACTIONS, ETAS[d])
    ]
    tiny = [_at_share(d, alpha, share, eta) for alpha, share, eta in TINY_SPHERES[d]]
    tiny_in_a_box = [state for state in tiny if state is not None]
    scatters = [(_scatter(d, SMALLEST_ALPHA[d], thinnest=0.35), SCATTERED[d])]
    if d == 2:
        scatters.append((_scatter(d, smallest_alpha=0.35, thinnest=0.9), DENSE_DISCS))
    scattered, held_out = split(scatters)
    return (*grid, *tiny_in_a_box, *scattered), held_out
