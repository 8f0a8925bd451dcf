"""The plain version of kernel.py, which is its test and its yardstick: every event tries all pairs."""

import numpy as np

from ...checks import Array
from ..jit import axes_of, kernel
from .box import Box
from .cells import BOX, NONE, Axes, separation


@kernel
def _run_chains(
    axes: Axes,
    x: Array,
    radii: Array,
    kinds: Array,
    rng: np.random.Generator,
    longest: float,
    events: int,
    lifted: Array,
) -> tuple[int, float]:
    done, moved = 0, 0.0
    while done < events:
        i = int(rng.random() * len(x))
        axis = int(rng.random() * len(axes))
        left = np.floor(rng.random() * longest) + 1  # of the chain's length
        while i != NONE:
            step, target, lift = left, NONE, 0.0
            for j in range(len(x)):
                room = (radii[i] + radii[j]) ** 2  # it becomes the squared distance along the axis at contact
                for k in range(len(axes)):
                    room -= separation(x[j, k], x[i, k]) ** 2 if k != axis else 0.0
                if room > 0 and j != i:
                    free = separation(x[j, axis], x[i, axis]) % BOX - np.sqrt(room)
                    if free < step:
                        step, target, lift = free, j, np.sqrt(room)
            step = max(np.floor(step), 0.0)
            x[i, axis] = (x[i, axis] + step) % BOX
            done += 1
            moved += step
            left -= step
            if target != NONE:
                lifted[kinds[i], kinds[target]] += lift
            i = target
    return done, moved


def run_chains(x: Array, box: Box, rng: np.random.Generator, longest: float, events: int) -> tuple[int, float, Array]:
    lifted = np.zeros((box.kind_count, box.kind_count))
    done, moved = _run_chains(axes_of(box.mix.d), x, box.radii, box.kinds, rng, longest, events, lifted)
    return done, moved, lifted
