"""One scale for every deviation: blue for too low and orange for too high, which is safe for colour blindness."""

import numpy as np

from hsmix_core.checks import Array

LEVELS = (0.03, 0.1, 0.3, 1, 3, 10)  # per cent, between the bands
_LOW = ("#dcebf4", "#b4d5e8", "#7db6d8", "#3f8fc2", "#1b62a0", "#0b3767")
_HIGH = ("#fdebcf", "#fcd199", "#f7ab58", "#dd7d18", "#a95406", "#6b3005")
BANDS = (*_LOW[::-1], "#f6f6f3", *_HIGH)


def in_bands(deviations: Array) -> Array:
    """From −6.5 to 6.5, so that rounding gives the band. In between it is smooth, which keeps the contours so."""
    sizes, edges = 100 * np.abs(deviations), [*LEVELS, 100]
    outer = np.interp(np.log(np.maximum(sizes, LEVELS[0])), np.log(edges), np.arange(len(edges)) + 0.5)
    return np.sign(deviations) * np.where(
        sizes < LEVELS[0], sizes / LEVELS[0] / 2, np.minimum(outer, len(LEVELS) + 0.49)
    )


def cell_style(deviation: float) -> str:
    band = round(float(in_bands(np.asarray(deviation))))
    return f"background:{BANDS[len(LEVELS) + band]};color:{'#fff' if abs(band) > 4 else '#10151c'}"
