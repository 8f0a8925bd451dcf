"""One scale for every deviation: blue for too low and orange for too high, which is safe for colour blindness."""

import numpy as np

from hsmix_core.checks import Array

LEVELS = (0.03, 0.1, 0.3, 1, 3, 10)  # per cent, between the bands
_LOW = ("#dcebf4", "#b4d5e8", "#7db6d8", "#3f8fc2", "#1b62a0", "#0b3767")
_HIGH = ("#fdebcf", "#fcd199", "#f7ab58", "#dd7d18", "#a95406", "#6b3005")
BANDS = (*_LOW[::-1], "#f6f6f3", *_HIGH)  # the colours of the bands numbered −6 to 6
INK = "#10151c"  # for what is drawn over the bands, which are the same on a dark page
_DARKEST_UNDER_INK = 4  # on the bands beyond this one, text is white
_LAST_EDGE = 100  # per cent: where the last band would end, if it did not hold all larger deviations too
_TOP_OF_SCALE = len(LEVELS) + 0.49  # just short of that edge's place, which could round to a band beyond the last


def in_bands(deviations: Array) -> Array:
    """The place of each relative deviation on the scale, from −6.5 to 6.5. Rounded, it is the number of its band.

    The levels fall at 0.5, 1.5 and so on. The scale is linear below the first and logarithmic between the others,
    so that it has no jumps to make the contours jagged.
    """
    percents = 100 * np.abs(deviations)
    first_level = LEVELS[0]
    edges = [*LEVELS, _LAST_EDGE]
    places_of_edges = np.arange(len(edges)) + 0.5
    linear = places_of_edges[0] * percents / first_level
    log_percents = np.log(np.maximum(percents, first_level))
    logarithmic = np.interp(log_percents, np.log(edges), places_of_edges)
    places = np.where(percents < first_level, linear, np.minimum(logarithmic, _TOP_OF_SCALE))
    return np.sign(deviations) * places


def cell_style(deviation: float) -> str:
    """The CSS that gives a table's cell the colour of this deviation."""
    place = float(in_bands(np.asarray(deviation)))
    band = round(place)
    background = BANDS[len(LEVELS) + band]
    text_colour = "#fff" if abs(band) > _DARKEST_UNDER_INK else INK
    return f"background:{background};color:{text_colour}"
