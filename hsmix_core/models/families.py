"""B*_{n1,n2} of any equation, from its B_n alone.

With s the first species' share of the volume, and P_n the coefficient of η^(n−1) in Z, Eq. (6) of the paper is

    P_n [s α^d + (1 − s)] = Σ_{n1=0}^{n} C(n, n1) s^n1 (1 − s)^n2 B*_{n1,n2} / v_d^(n−1)

So the B* are the coefficients of a polynomial, and are fitted here to its values. If the fit leaves a residual, the
equation's B_n is no polynomial in the mole fractions, and it has no B*.
"""

import math

import numpy as np

from ..checks import Array, InputError
from ..known import exact
from ..known.pure import PureVirials
from ..sizes.composition import Composition
from .model import Model

# The nodes, as s/(1 − s). They reach far both ways, since in high d a family may be 1e14 times smaller than another.
_ODDS = np.exp(np.sinh(np.linspace(-3, 3, 31)))
_TRIAL_ALPHAS = np.array([0.11, 0.37, 0.71])  # at which an equation shows whether it has B*
_ROUNDING = 1e-9  # the largest relative residual of a polynomial
_ALPHAS_AT_ONCE = 500  # bounds the memory


def _left_side(model: Model, n: int, alphas: Array, b: PureVirials) -> Array:
    """[α, node]"""
    alpha = alphas[:, None]
    diameters = np.array([np.ones_like(alpha), alpha]) / np.maximum(alpha, 1)
    amounts = np.array(np.broadcast_arrays(_ODDS * alpha**b.d, 1.0))
    mix = Composition.of_amounts(b.d, diameters, amounts)
    return model.virial(mix, n, b) * (_ODDS * alpha**b.d + 1) / (_ODDS + 1)


def _fitted(model: Model, n: int, alphas: Array, b: PureVirials) -> Array:
    """[α, n1] → B*/v_d^(n−1), or NaN where the fit leaves a residual."""
    values = _left_side(model, n, alphas, b)
    is_known = np.asarray(np.isfinite(values).all(axis=1))
    values = np.where(is_known[:, None], values, 0)
    n1 = np.arange(n + 1)
    binomials = np.array([math.comb(n, each) for each in n1])
    basis = binomials * _ODDS[:, None] ** n1 / (1 + _ODDS[:, None]) ** n  # [node, n1]

    # The first pass finds how large each family is. The second weighs by that, so that small ones keep their digits.
    least_size = np.maximum(alphas[:, None] ** b.d, 1)
    families = values @ np.linalg.pinv(basis).T
    sizes = np.abs(families) + least_size
    scales = sizes @ basis.T  # [α, node]
    q, r = np.linalg.qr(basis * sizes[:, None, :] / scales[:, :, None])
    projected = np.einsum("aij,ai->aj", q, values / scales)
    families = sizes * np.linalg.solve(r, projected[..., None])[..., 0]

    residuals = np.abs(families @ basis.T - values) / scales
    is_known &= residuals.max(axis=1) < _ROUNDING
    return np.where(is_known[:, None], families, np.nan)


def derived_families(model: Model, n: int, alphas: Array, b: PureVirials) -> Array:
    """[n1, …] → B*/v_d^(n−1) for n1 = 0 … n. It is NaN at an α where the equation has no value, or loses its digits."""
    every_alpha = np.concatenate([_TRIAL_ALPHAS, np.ravel(alphas)])
    batches = np.array_split(every_alpha, math.ceil(len(every_alpha) / _ALPHAS_AT_ONCE))
    with np.errstate(all="ignore"):
        families = np.concatenate([_fitted(model, n, batch, b) for batch in batches])
    trials, wanted = np.split(families, [len(_TRIAL_ALPHAS)])
    if np.isnan(trials).any():
        raise InputError(
            f"{model.name} has no B* for n = {n} in d = {b.d}: its B_{n} is no polynomial in the mole fractions"
        )
    return wanted.T.reshape(n + 1, *np.shape(alphas))


def family(model: Model, n1: int, n2: int, alphas: Array, b: PureVirials) -> Array:
    """B*_{n1,n2}/v_d^(n−1): the model's closed form if it has one, and otherwise derived."""
    if model.reduced_virial is None:
        return derived_families(model, n1 + n2, alphas, b)[n1]
    if n1 == 0 or n2 == 0:
        return exact.one_species(n1, n2, alphas, b.d, b[n1 + n2])
    b[n1 + n2]  # refuses an order that the table lacks
    return model.reduced_virial(n1, n2, alphas[()], b)  # [()] makes one α a scalar, whose arithmetic is quicker


def mixed_families(model: Model, n: int, alphas: Array, b: PureVirials) -> Array:
    """`family` for n1 = 1 … n − 1, along a new first axis."""
    if model.reduced_virial is None:
        return derived_families(model, n, alphas, b)[1:-1]
    return np.array([model.reduced_virial(n1, n - n1, alphas[()], b) for n1 in range(1, n)])
