"""How far in η the reference goes, and from where depletion makes it doubtful.

Both are rules of thumb for two sizes. More sizes are taken as two, in a way that changes smoothly with the mixture.
"""

from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..known.geometry import depletion_energy
from ..known.pure import FREEZING
from ..sizes.composition import Composition
from . import twin
from .shape import shape_of

DENSE_ENDS = {2: 0.75, 3: 0.55}
# A mixture stays fluid that far unless sizes within this factor of each other hold more than these shares of its
# surface or of its volume. benchmarks/stays_fluid.py finds the order that sets in otherwise.
ALIKE = {2: 1.35, 3: 1.2}
MOST_SURFACE, MOST_VOLUME = 0.8, 0.9

# From this α up, no two sizes have a spinodal in the reference. It only spares the search, and a test keeps it true.
STABLE_BINARIES_FROM = {2: 0.08, 3: 0.2, 4: 0.28, 5: 0.38}

_ATTRACTION = 3.0  # in kT: about where spheres of ratio 0.1 to 0.2 start to freeze out
_LARGE_SHARE = 0.01  # of the volume: fewer large spheres could separate without Z showing it
_LARGEST_DEPLETANT = 0.5  # over the large spheres' size
_ROUNDING = 1e-9  # a mixture that is on a limit counts as within it


class _Shares(NamedTuple):
    surface: Array
    volume: Array


def _surface_near_the_mean(mix: Composition) -> Array:
    """The left side of Eq. (47): the share of the surface that sizes near the mean hold.

    A twin overlooks one size that has a few others on both sides. For two sizes this changes no verdict.
    """
    weights = twin.weights_of(mix, mix.d - 1)
    offsets = twin.offsets_of(mix, weights)
    return (weights * np.exp(-2 * (offsets / np.log(ALIKE[mix.d])) ** 2)).sum(axis=0)


def _held_by_alike_sizes(mix: Composition) -> _Shares:
    """Eqs. (46) and (47)."""
    shape = shape_of(mix)
    ratio = shape.alpha ** (1 + shape.plurality)  # many sizes reach further apart than their twin
    highest_ratio = 1 / ALIKE[mix.d]  # 1/Λ
    are_alike = ratio * (1 - _ROUNDING) > highest_ratio
    large_volume = shape.share
    large_surface = large_volume * shape.alpha / (large_volume * shape.alpha + 1 - large_volume)
    volume = np.maximum(large_volume, 1 - large_volume)
    surface = np.maximum(np.maximum(large_surface, 1 - large_surface), _surface_near_the_mean(mix))
    return _Shares(np.where(are_alike, 1, surface), np.where(are_alike, 1, volume))


def _stays_fluid(mix: Composition) -> Array:
    shares = _held_by_alike_sizes(mix)
    return (shares.surface <= MOST_SURFACE + _ROUNDING) & (shares.volume <= MOST_VOLUME + _ROUNDING)


def highest_eta(mix: Composition) -> Array:
    if mix.d not in DENSE_ENDS:
        return np.asarray(FREEZING.get(mix.d, 1.0))
    return np.where(mix.once(_stays_fluid), DENSE_ENDS[mix.d], FREEZING[mix.d])


def why_it_ends(mix: Composition) -> str:
    """The rest of a sentence that has named `highest_eta`."""
    if mix.d not in DENSE_ENDS:
        return "where the pure fluid freezes"
    if highest_eta(mix) > FREEZING[mix.d]:
        return "where the simulations end, since a denser fluid is too slow to settle"
    shares = _held_by_alike_sizes(mix)
    share, measure = (shares.volume, "volume") if shares.volume > MOST_VOLUME else (shares.surface, "surface")
    taken_as_two = "taken as two sizes, " if len(np.unique(mix.diameters[mix.fractions > 0])) > 2 else ""
    return (
        "where the pure fluid freezes and this mixture may too: "
        f"{taken_as_two}sizes within a factor {ALIKE[mix.d]} hold {share:.0%} of its {measure}"
    )


def depletion_onset(mix: Composition) -> Array:
    """The η from which small spheres press two large ones together with 3 kT, after Asakura and Oosawa.

    The attraction is `depletion_energy` times the small spheres' packing fraction in the space that the large leave.
    The two sizes are the Gauss rule of ln σ by volume, which sees a few large spheres as the twin does not.
    """
    shares = twin.weights_of(mix, mix.d)
    offsets = twin.offsets_of(mix, shares)
    pair = twin.gauss_rule(np.array([(shares * offsets**power).sum(axis=0) for power in (1, 2, 3, 4)]))
    large_share, small_share = pair.weights
    # The onset solves depletion_energy × η small_share/(1 − η large_share) = _ATTRACTION.
    onset = _ATTRACTION / (small_share * depletion_energy(mix.d, pair.alpha) + large_share * _ATTRACTION)
    has_depletants = pair.alpha <= _LARGEST_DEPLETANT + _ROUNDING
    has_large_spheres = large_share >= _LARGE_SHARE - _ROUNDING
    return np.where(has_depletants & has_large_spheres & (mix.d > 1), onset, np.inf)
