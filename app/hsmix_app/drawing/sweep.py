"""A sweep: what some panels show at every step of one slider. `web/sweep_format.py` packs it for the browser."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from hsmix_core.checks import Array
from hsmix_core.sizes import Composition

from ..scene import Scene
from ..settings import x1_at_share

# The sliders that can be swept, and the parameter that each one sets.
SLIDERS = {"alpha": "alpha", "x1": "x1", "share": "x1", "eta": "eta", "width": "width"}
_ROUNDING_SLACK = 1e-9  # of a step, so that a range that starts on a step keeps it despite the division's rounding
_VALUE_DECIMALS = 10  # so that a step's value is the slider's 0.35, and not 0.35000000000000003


@dataclass(frozen=True)
class Steps:
    """The scene at every step of a slider. With no slider it is the scene alone, as one step."""

    scene: Scene
    slider: str = ""

    @cached_property
    def values(self) -> Array:
        """The slider's value at each step: the whole multiples of its step that lie in its range."""
        if not self.slider:
            return np.zeros(1)
        low, high, step = self.scene.ranges[self.slider]
        first = np.ceil(low / step - _ROUNDING_SLACK)
        last = round(high / step)
        multiples = np.arange(first, last + 1)
        return (multiples * step).round(_VALUE_DECIMALS)

    def _column(self, parameter: str) -> Array:
        """A parameter as a column, with a row for each step if it is the slider, and otherwise with a single row."""
        if self.slider == parameter:
            return self.values[:, None]
        return np.full((1, 1), float(getattr(self.scene, parameter)))

    @cached_property
    def x1(self) -> Array:
        if self.slider != "share":
            return self._column("x1")
        return np.array([[x1_at_share(self.scene.d, self.scene.alpha, share)] for share in self.values.tolist()])

    @property
    def alpha(self) -> Array:
        return self._column("alpha")

    @property
    def eta(self) -> Array:
        return self._column("eta")

    @cached_property
    def binaries(self) -> Composition:
        """The binary mixture at each step. If the slider does not change it, it is the one that other panels share."""
        if self.slider in ("", "eta"):
            return Composition.of(self.scene.mixture)
        alphas, x1s = np.broadcast_arrays(self.alpha, self.x1)
        return Composition.of_binaries(self.scene.d, alphas, x1s)

    def per_step(self, column: Array) -> list:
        """A column as a list with a value for each step. A column of one row is repeated."""
        full_column = np.broadcast_to(column, (len(self.values), 1))
        return full_column[:, 0].tolist()

    def interpolated(self, compute: Callable[[Array], Array], nodes: int) -> Array:
        """A costly, smooth function of the slider at every step, interpolated from this many Chebyshev nodes.

        `compute` takes some values of the slider and returns an array [value, …]. The result is [step, …].
        """
        low, high = self.values[[0, -1]]
        unit_nodes = chebyshev.chebpts2(nodes)  # on [−1, 1], where the series is defined
        slider_nodes = low + (high - low) * (unit_nodes + 1) / 2
        at_nodes = compute(np.clip(slider_nodes, low, high))  # rounding may have put an end node out of range
        series = chebyshev.chebfit(unit_nodes, at_nodes.reshape(nodes, -1), nodes - 1)

        unit_steps = 2 * (self.values - low) / (high - low) - 1
        at_steps = chebyshev.chebval(unit_steps, series).T
        return at_steps.reshape(-1, *at_nodes.shape[1:])


class Line(NamedTuple):
    """One line of a plot at every step."""

    uid: str  # of its Plotly trace
    axis: str  # "y", or "y2" in the strip
    x: Array  # [point], or [step, point]
    y: Array  # [step, point], with NaN where the line has ended


@dataclass
class Swept:
    """The texts and the lines that follow a slider."""

    html: dict[str, list[str]] = field(default_factory=dict)  # by the element's id, for each step
    lines: dict[str, list[Line]] = field(default_factory=dict)  # by the plot's id
