"""The sizes by number and by volume."""

from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.sizes import named_distribution

from ...drawing.plot import Figure, Plot, packed, span_of
from ...drawing.sweep import Line, Steps
from ...drawing.table import Column, Row, Table
from ...files.sizes.vocabulary import METRES
from ...scene import Scene
from ..view import Drawing
from .mixture import at_each_width, every_size, extent, mixture_of, title_of

MOST_BINS = 150
_POINTS = 100
_WIDE_AXIS = 2.5  # mean diameters: room for a drag of the width
_SERIES = (("by number", "#d18a00", "rgba(230,159,0,0.22)"), ("by volume", "#3f7fb0", "rgba(63,127,176,0.22)"))


class _Heights(NamedTuple):
    diameters: Array
    by_number: Array
    by_volume: Array


def _heights(scene: Scene) -> _Heights:
    """Densities for a named distribution, and per cents for a table."""
    if scene.size_table:
        sizes, fractions = every_size(scene)
        volumes = fractions * (sizes / sizes[-1]) ** scene.d
        return _Heights(sizes, 100 * fractions, 100 * volumes / volumes.sum())
    (low, high), distribution, mix = extent(scene), named_distribution(scene.sizes, scene.width), mixture_of(scene)
    low, high = max(1.2 * low - 0.2 * high, distribution.low, 1e-9), min(1.2 * high - 0.2 * low, distribution.high)
    inside = np.linspace(low**0.25, high**0.25, _POINTS) ** 4  # closer where the peak is
    sizes = np.concatenate([[low], inside.clip(low, high), [high]])
    density = np.pad(np.exp(distribution.logpdf(sizes[1:-1])), 1)  # both sides of a sharp edge
    return _Heights(sizes, density, density * sizes**scene.d / np.dot(mix.fractions, np.power(mix.diameters, scene.d)))


def _binned(heights: _Heights) -> _Heights:
    edges = np.geomspace(heights.diameters[0], heights.diameters[-1] * (1 + 1e-9), MOST_BINS + 1)
    sums = (np.histogram(heights.diameters, edges, weights=each)[0] for each in (heights.by_number, heights.by_volume))
    return _Heights(np.sqrt(edges[1:] * edges[:-1]), *sums)


def diameter_axis(plot: Plot, low: float, high: float) -> Figure:
    title = "diameter <i>σ</i>, over its mean"
    if table := plot.scene.size_table:
        units = [f", in {unit}" for unit, metres in METRES.items() if metres == table.metres]
        title = f"diameter <i>σ</i>{''.join(units)}"
    if plot.scene.size_table and high > 30 * low:
        return plot.axis(title, span_of([np.log10([low, high])], 0.03, 0), log=True)
    if not plot.scene.size_table:
        return plot.axis(title, (0, max(high, _WIDE_AXIS)))
    return plot.axis(title, span_of([np.array([low, high])], 0.04, 0.02 * high))


def distribution_figure(scene: Scene) -> Drawing:
    plot, heights, table = Plot(scene), _heights(scene), scene.size_table
    is_binned = table is not None and len(heights.diameters) > MOST_BINS
    sizes, *series = _binned(heights) if is_binned else heights
    for (name, colour, fill), values in zip(_SERIES, series, strict=True):
        style: Figure = {"fill": "tozeroy", "fillcolor": fill}
        if scene.has_few_sizes:  # separate sizes, with nothing between them
            stems = {"array": packed(0 * values), "arrayminus": packed(values), "color": colour, "width": 0}
            style = {"mode": "markers", "marker": {"size": 5 * plot.width, "color": colour}, "error_y": stems}
        plot.line(name, sizes, values, colour, 1.1, legend="legend", uid=name.replace(" ", "-"), **style)
    plot.layout["uirevision"] = scene.sizes_stamp
    plot.layout["xaxis"] = diameter_axis(plot, sizes[0], sizes[-1])
    plot.layout["yaxis"] = plot.axis("per cent" if table else "density", (0, span_of(series, 0.05, 0, include=0)[1]))
    plot.describe(
        f"Plot of the sizes by number and by volume: {title_of(scene)}, from {sizes[0]:.3g} to {sizes[-1]:.3g}."
    )
    if table:
        note = f"From {table.name}: {table.reading}"
        return Drawing(plot.figure(), f"{note} It is drawn in {MOST_BINS} bins." if is_binned else note)
    note = "The width is the standard deviation of the diameter over its mean."
    return Drawing(
        plot.figure(), f"{note} The power law is σ⁻³, between two limits." if scene.sizes == "power" else note
    )


def distribution_lines(steps: Steps) -> list[Line]:
    sizes, *series = np.transpose([_heights(each) for each in at_each_width(steps.scene, steps.values)], (1, 0, 2))
    return [
        Line(name.replace(" ", "-"), "y", sizes, values) for (name, _, _), values in zip(_SERIES, series, strict=True)
    ]


def distribution_table(scene: Scene) -> Table:
    unit = "per_cent" if scene.size_table else "density"
    columns = [Column("diameter"), Column(f"number_{unit}"), Column(f"volume_{unit}")]
    return Table(
        f"The distribution: {title_of(scene)}", columns, [Row(cells) for cells in zip(*_heights(scene), strict=True)]
    )
