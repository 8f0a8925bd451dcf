"""The table of B* that the reference's Z reads, made from the reference's curves through the atlas.

docs/reference.md says how to renew it.
"""

from collections.abc import Iterator

import numpy as np
from numpy.polynomial import Chebyshev, chebyshev

from ..checks import Array
from ..known.pure import FREEZING, pure_virials
from ..reference import series, virial

_DEGREE_BELOW, _DEGREE_ABOVE = 9, 31  # of the polynomials for α below the joint and above it


def _interpolation_nodes(low: float, high: float, degree: int) -> Array:
    return low + (high - low) * (chebyshev.chebpts2(degree + 1) + 1) / 2


def _within_the_atlas(n1: int, n2: int, d: int) -> Chebyshev:
    """The polynomial from the joint to α = 1, through the reference's curve.

    At α = 1 it has the exact slope, Eq. (18) of the paper.
    """
    ends = series.JOINT, 1.0
    alphas = _interpolation_nodes(*ends, _DEGREE_ABOVE)
    values, _ = virial.value_and_error(n1, n2, alphas, d)
    interpolant = Chebyshev.fit(alphas, values, _DEGREE_ABOVE, domain=ends)
    # T_(n+1) − T_(n−1) vanishes at all the nodes of degree n, so adding it changes the slope and keeps the values.
    zero_at_the_nodes = Chebyshev.basis(_DEGREE_ABOVE + 1, ends) - Chebyshev.basis(_DEGREE_ABOVE - 1, ends)
    exact_slope = d * n1 / (n1 + n2) * pure_virials(d, "modern")[n1 + n2]
    lacking_slope = exact_slope - interpolant.deriv()(1)
    return interpolant + zero_at_the_nodes * lacking_slope / zero_at_the_nodes.deriv()(1)


def _below_the_atlas(n1: int, n2: int, d: int) -> Chebyshev:
    """The polynomial from α = 0 to the joint: W, plus what W misses at the joint, fading in proportion to α.

    That leaves depletion out, and gives the known limit.
    """
    joint = np.asarray(series.JOINT)
    value_at_joint, _ = virial.value_and_error(n1, n2, joint, d)
    missed_at_joint = value_at_joint - virial.guide(n1, n2, joint, d)
    alphas = _interpolation_nodes(0, series.JOINT, _DEGREE_BELOW)
    values = virial.guide(n1, n2, alphas, d) + missed_at_joint * alphas / series.JOINT
    return Chebyshev.fit(alphas, values, _DEGREE_BELOW, domain=(0, series.JOINT))


def lines() -> Iterator[str]:
    yield "d,n1,n2,alpha_from,alpha_to,coefficients"
    for d in FREEZING:
        for n1, n2 in series.families(d):
            for piece in (_below_the_atlas(n1, n2, d), _within_the_atlas(n1, n2, d)):
                low, high = piece.domain
                coefficients = " ".join(map(repr, piece.coef.tolist()))
                yield f"{d},{n1},{n2},{low:g},{high:g},{coefficients}"


if __name__ == "__main__":
    print(*lines(), sep="\n")
