"""The chemical potentials of sizes that a mixture lacks, or has only a trace of.

βμ is a slope of the free energy. Towards a plentiful size the exact slope is sound. Towards a scarce one it is not:
a few such particles can move the twin a long way, though they hardly change Z. So a scarce size is taken as a *tracer*,
which leaves the twin where it is. Here the two are joined into one curve, which rises with the size.

Arrays have the component along their last axis.
"""

import numpy as np

from ..checks import Array
from ..sizes.composition import Composition

# A size is plentiful if it has 0.1% of the particles or 1% of the volume, and scarce below 0.3 times that.
# These limits were chosen on random mixtures.
_PLENTIFUL_BY_NUMBER, _PLENTIFUL_BY_VOLUME = 0.001, 0.01
_SCARCE = 0.3
# The exact slope may be this far from the tracer's, relatively, for each unit of abundance up to ten. This guard makes
# a wild βμ impossible. No plentiful size of 1,500 random mixtures came up against it.
_LARGEST_CORRECTION = 0.03
_ALIKE = 1e-3  # in ln σ: sizes this near count as one, so that it does not matter how a size is split into components
_FADING = 0.4  # a correction changes by at most this times the change in βμ, so even two cannot undo its rise


def _abundances(mix: Composition) -> Array:
    """Eq. (50). It is 1 for a size that is just plentiful."""
    volume_shares = mix.fractions * mix.diameters**mix.d / mix.moments[-1]
    return mix.fractions / _PLENTIFUL_BY_NUMBER + volume_shares / _PLENTIFUL_BY_VOLUME


def _over_alike_sizes(mix: Composition, values: Array) -> Array:
    """Σ_j value_j max(0, 1 − |ln(σ_i/σ_j)|/_ALIKE), Eq. (50), by running sums, since there may be a million sizes."""
    places = np.log(mix.diameters) / _ALIKE
    order = np.argsort(places)
    sorted_places = places[order]
    padding = np.zeros((*values.shape[:-1], 1))
    sums = np.concatenate([padding, values[..., order].cumsum(axis=-1)], axis=-1)
    moments = np.concatenate([padding, (values[..., order] * sorted_places).cumsum(axis=-1)], axis=-1)

    def ramp(ends: Array) -> Array:
        """Σ_j value_j max(0, end − place_j). A tent is the second difference of three ramps."""
        below = np.searchsorted(sorted_places, ends)
        return ends * sums[..., below] - moments[..., below]

    return ramp(places + 1) - 2 * ramp(places) + ramp(places - 1)


def _joint_abundances(mix: Composition) -> Array:
    """Eq. (50): of each size together with those that are alike."""
    return _over_alike_sizes(mix, _abundances(mix))


def plenty(mix: Composition) -> Array:
    """Eq. (51): 0 for a scarce size, 1 for a plentiful one, and a smooth step between them."""
    along = np.clip((mix.once(_joint_abundances) - _SCARCE) / (1 - _SCARCE), 0, 1)
    return along**2 * (3 - 2 * along)


def mean_differences(mix: Composition, exact: Array, as_tracers: Array) -> Array:
    """Eq. (52): what the exact slope adds to the tracer's, on average over alike sizes."""
    abundances = _abundances(mix)
    differences = np.where(abundances > 0, exact - as_tracers, 0)
    return _over_alike_sizes(mix, abundances * differences) / np.maximum(mix.once(_joint_abundances), _SCARCE)


def credence(mix: Composition, differences: Array, as_tracers: Array) -> Array:
    """Eq. (52): how much of its difference a size is given, from 0 to 1."""
    largest = _LARGEST_CORRECTION * np.clip(mix.once(_joint_abundances), 1, 10) * as_tracers
    is_too_large = np.abs(differences) > largest
    kept = np.divide(largest, np.abs(differences), out=np.ones_like(largest), where=is_too_large)
    return plenty(mix) * kept


def _highest_cone(heights: Array, places: Array) -> Array:
    """max_j (height_j − |place_i − place_j|), where the places rise."""
    from_below = np.maximum.accumulate(heights + places, axis=-1) - places
    from_above = np.maximum.accumulate((heights - places)[..., ::-1], axis=-1)[..., ::-1] + places
    return np.maximum(from_below, from_above)


def _spread(mix: Composition, corrections: Array, as_tracers: Array) -> Array:
    """Eq. (53): each correction reaches the sizes beside it, and fades as their βμ differs from its own."""
    order = np.argsort(mix.diameters)
    places = _FADING * as_tracers[..., order]
    raised = _highest_cone(np.maximum(corrections[..., order], 0), places)
    lowered = _highest_cone(np.maximum(-corrections[..., order], 0), places)
    return (raised - lowered)[..., np.argsort(order)]


def joined(mix: Composition, eta: Array, corrections: Array, as_tracers: Array) -> Array:
    """βμ, Eq. (54). `eta` has a last axis of length 1."""
    spread = _spread(mix, corrections, as_tracers)
    beyond_a_point = as_tracers + spread + np.log1p(-eta)
    # The tracers' βμ meet Euler's relation, so the corrections must add up to nothing. They nearly do.
    total = beyond_a_point @ mix.fractions
    surplus = (spread @ mix.fractions) / np.where(total > 0, total, 1)
    return as_tracers + spread - surplus[..., None] * beyond_a_point


def doubt(mix: Composition, eta: Array, corrections: Array, as_tracers: Array) -> Array:
    """Eq. (55): a tracer's βμ may be off by as much, relatively, as it is at the plentiful sizes and at its own."""
    squares = (_spread(mix, corrections, as_tracers) / np.where(as_tracers > 0, as_tracers, 1)) ** 2
    abundances = _abundances(mix)
    mean_square = squares @ abundances / abundances.sum()
    beyond_a_point = as_tracers + np.log1p(-eta)
    return np.sqrt(mean_square[..., None] + squares) * beyond_a_point
