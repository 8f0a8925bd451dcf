"""Derivatives by the complex step: Im f(x + ih) / h is f′(x) to the last digit, since nothing is subtracted.

The function must be plain arithmetic that accepts complex numbers, and must branch on real parts only.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..checks import Array

# The step times the largest gradient must stay tiny. An absent component may be 1e24 times as wide as those that
# are present, so in d = 8 the gradient of ⟨σ^d⟩ reaches 1e192.
_STEP = 1e-200


class WithGradients(NamedTuple):
    values: Array  # [quantity, …]
    gradients: Array  # [quantity, component, …] → N ∂value/∂N_i, the change when one particle of that size is added


def slope(function: Callable[[Array], Array], x: Array) -> Array:
    """The derivative of a function of one variable, at x."""
    return function(np.asarray(x + 1j * _STEP)).imag / _STEP


def joined(*parts: WithGradients) -> WithGradients:
    values = np.concatenate([part.values for part in parts])
    gradients = np.concatenate([part.gradients for part in parts])
    return WithGradients(values, gradients)


def chain_rule(function: Callable[[Array], Array], variables: WithGradients) -> WithGradients:
    """A function of some variables, with its gradients. It maps [variable, step, …] to [quantity, step, …].

    It takes one step for each component or one for each variable, whichever are fewer. The result is the same.
    """
    variable_count, component_count, *other_axes = variables.gradients.shape
    values = variables.values[:, None]
    if component_count <= variable_count:
        stepped = function(values + 1j * _STEP * variables.gradients)
        return WithGradients(stepped[:, 0].real, stepped.imag / _STEP)

    unit_steps = np.eye(variable_count).reshape(variable_count, variable_count, *[1] * len(other_axes))
    stepped = function(values + 1j * _STEP * unit_steps)
    jacobian = stepped.imag / _STEP  # [quantity, variable, …]
    gradients = np.einsum("qv...,vc...->qc...", jacobian, variables.gradients)
    return WithGradients(stepped[:, 0].real, gradients)
