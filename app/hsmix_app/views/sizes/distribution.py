"""The sizes by number and by volume."""

from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.sizes import named_distribution

from ...drawing.plot import Figure, Plot, packed, span_of
from ...drawing.sweep import Line, Steps
from ...drawing.table import Column, Row, Table
from ...scene import Scene
from ...units import SYMBOLS, unit_of_length
from ..view import Drawing
from .mixture import at_each_width, every_size, extent, mixture_of, title_of

MOST_BINS = 150  # a table with more sizes is drawn in this many bins
_POINTS = 100  # on the curve of a named distribution
_MARGIN = 0.2  # by which that curve passes each end of the distribution's extent, as a share of the extent
_SMALLEST_DIAMETER = 1e-9  # of that curve: the density's logarithm may not exist at zero
_WIDE_AXIS = 2.5  # mean diameters: room for a drag of the width
_LOG_AXIS_RATIO = 30  # a table whose sizes differ by more has a log axis


class _Series(NamedTuple):
    name: str
    uid: str  # by which a sweep finds the trace
    colour: str
    fill: str


_BY_NUMBER = _Series("by number", "by-number", "#d18a00", "rgba(230,159,0,0.22)")
_BY_VOLUME = _Series("by volume", "by-volume", "#3f7fb0", "rgba(63,127,176,0.22)")


class _Heights(NamedTuple):
    """The plot's two curves: densities for a named distribution, and per cents for a table."""

    diameters: Array
    by_number: Array
    by_volume: Array


def _heights_of_table(scene: Scene) -> _Heights:
    sizes, fractions = every_size(scene)
    volumes = fractions * (sizes / sizes[-1]) ** scene.d  # relative to the largest, so that no power overflows
    return _Heights(sizes, 100 * fractions, 100 * volumes / volumes.sum())


def _heights_of_named(scene: Scene) -> _Heights:
    distribution = named_distribution(scene.sizes, scene.width)
    smallest, largest = extent(scene)
    # Each end moves outwards by _MARGIN × (largest − smallest), but stays where the distribution exists.
    padded_smallest = (1 + _MARGIN) * smallest - _MARGIN * largest
    padded_largest = (1 + _MARGIN) * largest - _MARGIN * smallest
    low = max(padded_smallest, distribution.low, _SMALLEST_DIAMETER)
    high = min(padded_largest, distribution.high)
    # Even steps in the fourth root put more points at small sizes, where the peak is.
    fourth_roots = np.linspace(low**0.25, high**0.25, _POINTS)
    inner_sizes = (fourth_roots**4).clip(low, high)
    inner_density = np.exp(distribution.logpdf(inner_sizes))
    # Each end is repeated with a density of zero, so that a sharp edge is drawn upright.
    sizes = np.concatenate([[low], inner_sizes, [high]])
    density = np.concatenate([[0], inner_density, [0]])
    mix = mixture_of(scene)
    mean_volume = np.dot(mix.fractions, np.power(mix.diameters, scene.d))
    return _Heights(sizes, density, density * sizes**scene.d / mean_volume)


def _heights(scene: Scene) -> _Heights:
    return _heights_of_table(scene) if scene.size_table else _heights_of_named(scene)


def _binned(heights: _Heights) -> _Heights:
    """A table's per cents, summed in bins that are equally wide on a log axis."""
    just_past_largest = heights.diameters[-1] * (1 + 1e-9)
    edges = np.geomspace(heights.diameters[0], just_past_largest, MOST_BINS + 1)
    centres = np.sqrt(edges[1:] * edges[:-1])
    by_number, _ = np.histogram(heights.diameters, edges, weights=heights.by_number)
    by_volume, _ = np.histogram(heights.diameters, edges, weights=heights.by_volume)
    return _Heights(centres, by_number, by_volume)


def has_log_axis(scene: Scene, low: float, high: float) -> bool:
    """Whether diameters from `low` to `high` are drawn on a log axis, which only a table's can be."""
    return scene.size_table is not None and high > _LOG_AXIS_RATIO * low


def diameter_axis(plot: Plot, low: float, high: float) -> Figure:
    table = plot.scene.size_table
    if not table:
        return plot.axis("diameter <i>σ</i>, over its mean", (0, max(high, _WIDE_AXIS)))
    title = "diameter <i>σ</i>"
    if unit := unit_of_length(table.metres):
        title += f", in {SYMBOLS[unit]}"
    ends = np.array([low, high])
    if has_log_axis(plot.scene, low, high):
        return plot.axis(title, span_of([np.log10(ends)], pad=0.03, least=0), log=True)
    return plot.axis(title, span_of([ends], pad=0.04, least=0.02 * high))


def _draw_series(plot: Plot, series: _Series, sizes: Array, values: Array) -> None:
    """Draw a filled curve, or for a few separate sizes a dot on a stem for each."""
    style: Figure
    if plot.scene.has_few_sizes:
        # A stem is an error bar that reaches down to zero, and not up.
        stems = {"array": packed(0 * values), "arrayminus": packed(values), "color": series.colour, "width": 0}
        dots = {"size": 5 * plot.width, "color": series.colour}
        style = {"mode": "markers", "marker": dots, "error_y": stems}
    else:
        style = {"fill": "tozeroy", "fillcolor": series.fill}
    plot.line(series.name, sizes, values, series.colour, width=1.1, legend="legend", uid=series.uid, **style)


def _note(scene: Scene, is_binned: bool) -> str:
    if table := scene.size_table:
        note = f"From {table.name}: {table.reading}"
        if is_binned:
            note += f" It is drawn in {MOST_BINS} bins."
        return note
    note = "The width is the standard deviation of the diameter over its mean."
    if scene.sizes == "power":
        note += " The power law is σ⁻³, between two limits."
    return note


def distribution_figure(scene: Scene) -> Drawing:
    heights = _heights(scene)
    is_binned = scene.size_table is not None and len(heights.diameters) > MOST_BINS
    if is_binned:
        heights = _binned(heights)
    plot = Plot(scene)
    _draw_series(plot, _BY_NUMBER, heights.diameters, heights.by_number)
    _draw_series(plot, _BY_VOLUME, heights.diameters, heights.by_volume)

    smallest, largest = heights.diameters[0], heights.diameters[-1]
    _, top = span_of([heights.by_number, heights.by_volume], pad=0.05, least=0, include=0)
    plot.layout["uirevision"] = scene.sizes_stamp
    plot.layout["xaxis"] = diameter_axis(plot, smallest, largest)
    plot.layout["yaxis"] = plot.axis("per cent" if scene.size_table else "density", (0, top))
    plot.describe(
        f"Plot of the sizes by number and by volume: {title_of(scene)}, from {smallest:.3g} to {largest:.3g}."
    )
    return Drawing(plot.figure(), _note(scene, is_binned))


def distribution_lines(steps: Steps) -> list[Line]:
    """The plot's two lines at every step of the width."""
    at_each_step = [_heights(scene) for scene in at_each_width(steps.scene, steps.values)]
    sizes = np.array([heights.diameters for heights in at_each_step])
    by_number = np.array([heights.by_number for heights in at_each_step])
    by_volume = np.array([heights.by_volume for heights in at_each_step])
    return [Line(_BY_NUMBER.uid, "y", sizes, by_number), Line(_BY_VOLUME.uid, "y", sizes, by_volume)]


def distribution_table(scene: Scene) -> Table:
    unit = "per_cent" if scene.size_table else "density"
    columns = [Column("diameter"), Column(f"number_{unit}"), Column(f"volume_{unit}")]
    heights = _heights(scene)
    rows = [Row(cells) for cells in zip(heights.diameters, heights.by_number, heights.by_volume, strict=True)]
    return Table(f"The distribution: {title_of(scene)}", columns, rows)
