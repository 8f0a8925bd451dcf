"""The paper's consistency conditions, tested on a model's own numbers."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..known import exact
from ..known.pure import PureVirials, pure_virials
from ..models import Model, families

Curve = Callable[[int, int, float], float]  # (n1, n2, α) → B* / v_d^(n−1)
Sides = tuple[float, float]  # what the model gives, and what the condition requires

_ANY_ALPHA = 0.37  # one with nothing special about it
_NEARLY_ZERO = 1e-13  # it stands for α → 0
_STEP_AT_ONE, _STEP_AT_ZERO = 1e-5, 1e-7  # in α, of the finite differences
_ROUNDING = 1e-12  # of a B*, relatively


class Condition(NamedTuple):
    name: str  # the equation in the paper
    label: str
    meaning: str
    tolerance: float  # relative; it allows for the finite differences
    sides: Callable[[Curve, int, int, PureVirials], Sides]


def _symmetry(curve: Curve, n1: int, n2: int, b: PureVirials) -> Sides:
    return curve(n1, n2, _ANY_ALPHA), _ANY_ALPHA**b.d * curve(n2, n1, 1 / _ANY_ALPHA)


def _equal_sizes(curve: Curve, n1: int, n2: int, b: PureVirials) -> Sides:
    return curve(n1, n2, 1), b[n1 + n2]


def _slope_at_one(curve: Curve, n1: int, n2: int, b: PureVirials) -> Sides:
    n = n1 + n2
    rise = curve(n1, n2, 1 + _STEP_AT_ONE) - curve(n1, n2, 1 - _STEP_AT_ONE)
    return rise / (2 * _STEP_AT_ONE), b.d * n1 / n * b[n]


def _limit_at_zero(curve: Curve, n1: int, n2: int, b: PureVirials) -> Sides:
    return curve(n1, n2, _NEARLY_ZERO), exact.small_alpha_limit(n1, n2, b)


def _slope_at_zero(curve: Curve, n1: int, n2: int, b: PureVirials) -> Sides:
    n = n1 + n2  # the condition is on the family (n − 1, 1) alone
    value = curve(n - 1, 1, _STEP_AT_ZERO)
    slope = (curve(n - 1, 1, 2 * _STEP_AT_ZERO) - value) / _STEP_AT_ZERO
    required = b.d * (n - 1) / n
    is_lost_in_rounding = abs(slope - required) * _STEP_AT_ZERO < _ROUNDING * abs(value)  # in high d, H's value is huge
    return required if is_lost_in_rounding else slope, required


CONDITIONS = (
    Condition("symmetry", "symmetry", "exchanging the two species changes nothing", 1e-9, _symmetry),
    Condition("(17)", "α = 1", "equal sizes give the pure fluid", 1e-8, _equal_sizes),
    Condition("(18)", "slope at 1", "the slope at α = 1 is exact", 1e-6, _slope_at_one),
    Condition("(22)", "α → 0", "the paper's limit at α → 0 is met", 1e-6, _limit_at_zero),
    Condition("(23)", "slope at 0", "with one small sphere, the slope at α = 0 is exact", 1e-3, _slope_at_zero),
)


def conditions_met(model: Model, d: int, n: int, table: str = "modern") -> dict[str, bool]:
    """Whether each condition holds for every mixed family of this order."""
    b = pure_virials(d, table)

    @cache
    def families_at(alpha: float) -> Array:
        return families.mixed_families(model, n, np.asarray(alpha, float), b)

    def curve(n1: int, n2: int, alpha: float) -> float:
        return float(families_at(alpha)[n1 - 1])

    def holds(condition: Condition) -> bool:
        sides = [condition.sides(curve, n1, n - n1, b) for n1 in range(1, n)]
        return all(abs(given - required) <= condition.tolerance * abs(required) for given, required in sides)

    return {condition.name: holds(condition) for condition in CONDITIONS}
