"""Where the families' names and the key go on the virial plot."""

from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array

from ...drawing.plot import MAIN_BOTTOM, Plot, Span

PLACES = np.arange(0.15, 0.9, 0.1)  # the α at which a name may stand: between the Monte Carlo points at 0.1, 0.2, …
_FAR_BELOW = -1e9  # stands for a height of −∞, which cannot be interpolated

# The size of a name, as shares of the plot's height and width.
_NAME_HEIGHT = 0.068
_NAME_WIDTH_PER_FONT_SIZE = 0.0085
_NAME_WIDTH_ON_PHONE = 0.18
_ROOM_ABOVE = 2 * _NAME_HEIGHT  # that a name needs up to the next curve
_ROOM_BELOW = 2.2 * _NAME_HEIGHT  # that a name needs down to the bottom of the plot
_OFFSET = 0.85 * _NAME_HEIGHT  # from a curve to the centre of its name
_SIDEWAYS_SHIFT = 0.8  # in units of the font's size: it takes a name away from a rising curve

_BELOW, _ON, _ABOVE = -1, 0, 1  # the sides of its curve that a name can take
# The terms of a place's merit, on a scale where full clearance from the other curves is worth 1.
_SIDE_MERITS = {_BELOW: 2, _ABOVE: 1, _ON: 0}
_OFF_PLOT_PENALTY = 5
_OVERLAP_PENALTY = 3  # for covering another name

# The part of the plot that the legend of the points covers in a corner, as shares of the width and the height.
_KEY_RIGHT_EDGE = 0.45  # in a left corner
_KEY_LEFT_EDGE = 0.55  # in a right corner
_KEY_TOP_EDGE = 0.2  # in a bottom corner
_KEY_BOTTOM_EDGE = 0.75  # in a top corner


class _Candidates(NamedTuple):
    """For each of PLACES, how a name would stand there and how good that would be."""

    sides: Array
    centres: Array  # as shares of the plot's height
    merits: Array


class _Corner(NamedTuple):
    is_right: bool
    is_bottom: bool


_CORNERS = (  # in order of preference
    _Corner(is_right=False, is_bottom=False),
    _Corner(is_right=True, is_bottom=True),
    _Corner(is_right=True, is_bottom=False),
    _Corner(is_right=False, is_bottom=True),
)


def family_name(n1: int, n2: int) -> str:
    return f"<i>B</i>*<sub>{n1},{n2}</sub>"


def _candidates(curves: Array, row: int) -> _Candidates:
    """The places for the name of one row of `curves`, which are [family, place] as shares of the plot's height."""
    curve = curves[row]
    gaps = np.delete(curves, row, axis=0) - curve  # up to each of the other curves
    is_higher = gaps > 0
    is_crowded_above = (is_higher & (gaps < _ROOM_ABOVE)).any(axis=0)
    is_lowest_of_several = is_higher.all(axis=0) & (len(gaps) > 0)
    fits_above = (curve < 1 - _NAME_HEIGHT) & ~is_crowded_above
    fits_below = (curve > _ROOM_BELOW) & is_lowest_of_several

    sides = np.full(len(PLACES), _ON)
    sides[fits_above] = _ABOVE
    sides[fits_below] = _BELOW
    centres = np.clip(curve + _OFFSET * sides, _NAME_HEIGHT / 2, 1 - _NAME_HEIGHT / 2)

    merits_of_sides = np.array([_SIDE_MERITS[side] for side in sides.tolist()])
    clearance = np.abs(gaps).min(axis=0, initial=_NAME_HEIGHT) / _NAME_HEIGHT
    is_off_plot = (curve < 0) | (curve > 1)
    distance_from_left = PLACES
    merits = merits_of_sides + clearance - distance_from_left - _OFF_PLOT_PENALTY * is_off_plot
    return _Candidates(sides, centres, merits)


def label_families(plot: Plot, alphas: Array, heights: Array, span: Span, named: list[int]) -> None:
    """Label the families whose n1 are `named`, each where it is clearest of the other curves and names.

    `heights` are all the families' curves, as [family, α].
    """
    scene = plot.scene
    bottom, top = span
    extent = top - bottom
    finite_heights = np.nan_to_num(heights, neginf=_FAR_BELOW)
    heights_at_places = np.array([np.interp(PLACES, alphas, curve) for curve in finite_heights])
    curves = (heights_at_places - bottom) / extent
    name_width = _NAME_WIDTH_ON_PHONE if scene.narrow else _NAME_WIDTH_PER_FONT_SIZE * plot.size

    taken: list[tuple[float, float]] = []
    for n1 in named:
        sides, centres, merits = _candidates(curves, row=n1 - 1)
        for other_x, other_y in taken:
            overlaps = (abs(PLACES - other_x) < name_width) & (abs(centres - other_y) < _NAME_HEIGHT)
            merits -= _OVERLAP_PENALTY * overlaps
        best = int(merits.argmax())
        x, y = float(PLACES[best]), float(centres[best])
        taken.append((x, y))
        plot.label(
            family_name(n1, scene.n - n1),
            x,
            bottom + extent * y,
            xshift=-_SIDEWAYS_SHIFT * plot.size * int(sides[best]),
            borderpad=0,
            bgcolor=plot.veil,
            font={"size": plot.size, "color": plot.ink, "weight": 700 if n1 == scene.n1 else 400},
        )


def place_key(plot: Plot, alphas: Array, heights: Array, span: Span) -> None:
    """Move the legend of the points from the top left corner, if another corner has less of the curves in it."""
    bottom, top = span
    y = (heights - bottom) / (top - bottom)

    def crowding(corner: _Corner) -> int:
        """The number of the curves' points that lie where the legend would be."""
        is_in_width = alphas > _KEY_LEFT_EDGE if corner.is_right else alphas < _KEY_RIGHT_EDGE
        is_in_height = y < _KEY_TOP_EDGE if corner.is_bottom else y > _KEY_BOTTOM_EDGE
        return int((is_in_width & is_in_height).sum())

    clearest = min(_CORNERS, key=crowding)
    if clearest.is_right:
        plot.layout["legend2"] |= {"x": 0.99, "xanchor": "right"}
    if clearest.is_bottom:
        plot.layout["legend2"] |= {"y": MAIN_BOTTOM + 0.01, "yanchor": "bottom"}
