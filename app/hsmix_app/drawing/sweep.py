"""A sweep: what some panels show at every step of one slider, packed for the browser.

Its format is a length in four bytes, a deflated JSON header of that length, and the deflated numbers of the lines.
"""

import struct
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from pydantic_core import to_json

from hsmix_core.checks import Array
from hsmix_core.sizes import Composition

from ..scene import Scene
from ..state import x1_at_share

SLIDERS = {"alpha": "alpha", "x1": "x1", "share": "x1", "eta": "eta", "width": "width"}  # and what each one sets
_LARGEST, _MISSING = 32_000, -32_768  # in grains
_X_GRAINS = 16_000


@dataclass(frozen=True)
class Steps:
    """The scene at every step of a slider. With no slider it is the scene alone, as one step."""

    scene: Scene
    slider: str = ""

    @cached_property
    def values(self) -> Array:
        if not self.slider:
            return np.zeros(1)
        low, high, step = self.scene.ranges[self.slider]
        return (np.arange(np.ceil(low / step - 1e-9), round(high / step) + 1) * step).round(10)

    def _of(self, name: str) -> Array:
        """A column: one row for each step, or one for all."""
        return self.values[:, None] if self.slider == name else np.full((1, 1), float(getattr(self.scene, name)))

    @cached_property
    def x1(self) -> Array:
        if self.slider != "share":
            return self._of("x1")
        return np.array([[x1_at_share(self.scene.d, self.scene.alpha, share)] for share in self.values.tolist()])

    @property
    def alpha(self) -> Array:
        return self._of("alpha")

    @property
    def eta(self) -> Array:
        return self._of("eta")

    @cached_property
    def binaries(self) -> Composition:
        if self.slider in ("", "eta"):  # the one that the other panels share
            return Composition.of(self.scene.mixture)
        return Composition.of_binaries(self.scene.d, *np.broadcast_arrays(self.alpha, self.x1))

    def each(self, column: Array) -> list:
        return np.broadcast_to(column, (len(self.values), 1))[:, 0].tolist()

    def smoothly(self, compute: Callable[[Array], Array], nodes: int) -> Array:
        """[step, …] for something that is dear and smooth, from a polynomial through its values at a few places."""
        low, high = self.values[[0, -1]]
        places = chebyshev.chebpts2(nodes)
        found = compute(np.clip(low + (high - low) * (places + 1) / 2, low, high))
        series = chebyshev.chebfit(places, found.reshape(nodes, -1), nodes - 1)
        return chebyshev.chebval(2 * (self.values - low) / (high - low) - 1, series).T.reshape(-1, *found.shape[1:])


class Line(NamedTuple):
    uid: str  # of its trace
    axis: str
    x: Array  # [point], or [step, point]
    y: Array  # [step, point], with NaN where the line has ended


@dataclass
class Swept:
    html: dict[str, list[str]] = field(default_factory=dict)  # by the element's id, for each step
    lines: dict[str, list[Line]] = field(default_factory=dict)  # by the plot's id


def _differences(values: Array, grain: float) -> Array:
    """Whole numbers of grains, differenced twice along the steps and once along the line, modulo 2¹⁶.

    Smooth curves leave little but the rounding, which deflates to about two bits a point.
    """
    counts = np.nan_to_num(np.rint(values / grain).clip(-_LARGEST, _LARGEST), nan=_MISSING).astype(np.int16)
    for _ in range(2):
        counts[1:] -= counts[:-1].copy()
    counts[:, 1:] -= counts[:, :-1].copy()
    return counts.ravel()


def packed(steps: Steps, swept: Swept, grains: Mapping[tuple[str, str], float]) -> bytes:
    """`grains` are the steps in which each (plot, axis) is rounded."""
    lines, blocks = [], [np.zeros(0, np.int16)]
    for plot, own in swept.lines.items():
        for uid, axis, x, y in own:
            line = {"plot": plot, "uid": uid, "axis": axis, "points": y.shape[1], "grain": grains[plot, axis]}
            blocks.append(_differences(y, grains[plot, axis]))
            if x.ndim == 1:
                line["x"] = x.round(7).tolist()
            else:
                line["x_grain"] = float(x.max()) / _X_GRAINS
                blocks.append(_differences(x, float(x.max()) / _X_GRAINS))
            lines.append(line)
    header = zlib.compress(to_json({"values": steps.values.tolist(), "html": swept.html, "lines": lines}), 2)
    signed = np.concatenate(blocks)
    folded = ((signed << 1) ^ (signed >> 15)).astype("<i2")  # 0, −1, 1, −2, … become 0, 1, 2, 3, …
    deflater = zlib.compressobj(1, strategy=zlib.Z_RLE)
    numbers = deflater.compress(folded.view(np.uint8).reshape(-1, 2).T.tobytes())  # all low bytes, then all high ones
    return struct.pack("<I", len(header)) + header + numbers + deflater.flush()
