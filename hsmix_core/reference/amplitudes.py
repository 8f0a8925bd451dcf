"""The amplitudes of the terms that the reference adds to SP: all that those terms take from the sizes.

They are known for two sizes, as functions of the ratio α ≤ 1 and of the large spheres' share s of the filled volume.
Each vanishes for one size. A tracer's amplitudes are their slopes there.
"""

import numpy as np

from ..checks import Array
from ..sizes.composition import Composition
from . import series

# The rows of an array of amplitudes. `of_binary` and `of_tracer` stack them in this order.
FITTED = slice(0, 5)  # f_1 to f_5
SCATTER = slice(5, 7)  # h_1 and h_2
TINY = 7  # j
ORDERING = slice(8, 11)  # g_0 to g_2
SERIES = slice(11, None)  # R_4 to R_N
G_0_ROW = ORDERING.start  # g_0

_TINY_DECAY = {2: 12, 3: 12, 4: 5, 5: 5}  # read from the βμ of probes, by insertion into one size
_WAVE = 4  # radians over the range of s: how fast what the fit leaves changes with the composition


def _fitted_shapes(alpha: Array, s: Array) -> list[Array]:
    """f_1 to f_5 over x_S s, Eq. (14). They were chosen by cross-validation."""
    unlikeness = alpha * (1 - alpha) ** 2
    shapes = [1 - s, alpha * (1 - s), s**3 * (1 - s), (1 - alpha) ** 6 * s**8 * (1 - s), alpha]
    return [unlikeness * shape for shape in shapes]


def _disorder_rate(alpha: Array, s: Array) -> Array:
    """g_0 over s (1 − s), Eq. (15). The two numbers were fitted once, to dense discs, and rounded."""
    return alpha * (1 - alpha) ** 2 * (350 * alpha**2 * (1 - s) + 225 * s)


def _ordering_shapes(alpha: Array, s: Array) -> list[Array]:
    """g_0 to g_2 over g_0, Eq. (15)."""
    return [np.ones_like(alpha * s), s, s * alpha**4 * (1 - s)]


def _scatter_shapes(alpha: Array, s: Array) -> list[Array]:
    """h_1 and h_2 over x_S s, Eq. (16). A cosine and a sine put the slope in s in doubt, as well as the value.

    Their size is nearly level from α = 0.1 to 0.8, as the simulations' scatter is, and vanishes where Z is exact.
    """
    size = alpha / (alpha + 0.1) * (1 - alpha) ** 2 / ((1 - alpha) ** 2 + 0.05)
    return [size * np.cos(_WAVE * s), size * np.sin(_WAVE * s)]


def _tiny_shape(d: int, alpha: Array, s: Array) -> Array:
    """j over x_S s, Eq. (16). It starts as α, and lasts only while the small spheres are tiny and fill little space."""
    return alpha * (1 - alpha) ** _TINY_DECAY[d] * s**7


def _pair_shapes(d: int, alpha: Array, s: Array) -> list[Array]:
    """The amplitudes that are proportional to x_S s, over that."""
    return [*_fitted_shapes(alpha, s), *_scatter_shapes(alpha, s), _tiny_shape(d, alpha, s)]


def of_binary(binary: Composition, alpha: Array, s: Array, x_small: Array) -> Array:
    """[amplitude, …] → those of two sizes. The numbers are the binary's α, s and x_S."""
    g_0 = s * (1 - s) * _disorder_rate(alpha, s)
    of_pairs = [x_small * s * shape for shape in _pair_shapes(binary.d, alpha, s)]
    ordering = [g_0 * shape for shape in _ordering_shapes(alpha, s)]
    return np.array([*of_pairs, *ordering, *series.missed_by_sp(binary, alpha, s, x_small)])


def of_tracer(d: int, ratio: Array) -> Array:
    """[amplitude, …] → its slope in a tracer's share of the surface, Eq. (20). `ratio` is its size over the host's."""
    is_small = ratio.real <= 1
    alpha = np.where(is_small, ratio, 1 / ratio)
    s = np.where(is_small, 1.0, 0.0)
    volume = ratio**d  # the slope of s (1 − s) in the tracer's fraction
    slope_of_xs_s = np.where(is_small, 1, volume)  # the slope of x_S s in the tracer's fraction

    of_pairs = [slope_of_xs_s * shape for shape in _pair_shapes(d, alpha, s)]
    ordering = [volume * _disorder_rate(alpha, s) * shape for shape in _ordering_shapes(alpha, s)]
    slopes_in_fraction = np.array([*of_pairs, *ordering, *series.missed_by_sp_of_tracer(d, ratio)])
    return slopes_in_fraction / ratio ** (d - 1)
