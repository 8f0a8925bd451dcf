"""Block averages, for the errors of a run."""

import math
from dataclasses import dataclass, field

import numpy as np

from ...checks import Array

MIN_BLOCKS = 32  # at twice as many, neighbouring blocks merge
MAX_CORRELATION = 0.8  # between neighbouring blocks; it widens the error threefold


@dataclass
class Blocks:
    """For each block, the distance moved and then each kind of lift. The blocks double in length as the run grows."""

    strides: int = 0
    sums: Array = field(default_factory=lambda: np.empty((0, 0)))

    @property
    def strides_per_block(self) -> int:
        """The least power of two that makes fewer than 2 × MIN_BLOCKS whole blocks."""
        doublings = (self.strides // (2 * MIN_BLOCKS)).bit_length()
        return 2**doublings

    @property
    def is_consistent(self) -> bool:
        return len(self.sums) == math.ceil(self.strides / self.strides_per_block)

    def add(self, moved: float, lifted: Array | float) -> None:
        row = np.append(moved, lifted)
        block_strides = self.strides_per_block
        if self.strides % block_strides == 0:
            self.sums = np.array([*self.sums, row])
        else:
            self.sums[-1] += row
        self.strides += 1
        is_block_whole = self.strides % block_strides == 0
        if is_block_whole and len(self.sums) == 2 * MIN_BLOCKS:  # each two neighbouring blocks become one
            self.sums = self.sums.reshape(MIN_BLOCKS, 2, -1).sum(axis=1)


def averages(moved: Array, lifted: Array) -> tuple[Array, Array]:
    """Σ lifted / Σ moved over the blocks, which are the first axis, and its standard error.

    With one block there is no scatter, and the error is the whole value. Large spheres among small ones
    rearrange more slowly than a block lasts, so a correlation r between neighbouring blocks widens the
    variance by (1 + r)/(1 − r).
    """
    mean = lifted.sum(axis=0) / moved.sum()
    blocks = len(moved)
    if blocks < 2:
        return mean, mean
    residuals = lifted - np.multiply.outer(moved, mean)
    squares = (residuals**2).sum(axis=0)
    neighbour_products = (residuals[1:] * residuals[:-1]).sum(axis=0)
    correlation = neighbour_products / np.where(squares > 0, squares, 1)
    correlation = np.clip(correlation, 0, MAX_CORRELATION)
    variance_if_independent = squares * blocks / (blocks - 1)  # of the sum of the residuals
    variance = variance_if_independent * (1 + correlation) / (1 - correlation)
    return mean, np.sqrt(variance) / moved.sum()
