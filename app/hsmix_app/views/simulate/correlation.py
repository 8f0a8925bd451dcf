"""The measured pair correlation g_ij(r)."""

from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array

from ...drawing.plot import Figure, Plot, span_of
from ...drawing.table import Column, Row, Table
from ...scene import Scene

PLOT = "correlation-graph"
_NAMES = ("large–large", "large–small", "small–small")
_COLOURS = ("#3f7fb0", "#7d8794", "#d18a00")  # as in the box


class Correlation(NamedTuple):
    """The measured g(r) of the three kinds of pair, in the order large–large, large–small, small–small."""

    distances: Array  # [pair, bin]
    values: Array  # [pair, bin]
    contacts: list[float]  # g at contact, which is NaN for a pair that the box lacks

    def pairs_present(self) -> list[int]:
        """The indices of the kinds of pair that the box has."""
        return [pair for pair, contact in enumerate(self.contacts) if not np.isnan(contact)]


def correlation_figure(scene: Scene, correlation: Correlation) -> Figure:
    plot = Plot(scene)
    contact_distances = [1, (1 + scene.alpha) / 2, scene.alpha]
    contacts_in_words = []
    for pair in correlation.pairs_present():
        name, contact = _NAMES[pair], correlation.contacts[pair]
        r = np.append(contact_distances[pair], correlation.distances[pair])
        g = np.append(contact, correlation.values[pair])
        plot.line(name, r, g, _COLOURS[pair], width=1.1, legend="legend", mode="lines+markers")
        marker_sizes = [4 * plot.width] + [0] * (len(r) - 1)  # only the value at contact has a dot
        plot.traces[-1]["marker"] = {"size": marker_sizes, "opacity": 1, "line": {"width": 0}}
        contacts_in_words.append(f"{name} {contact:.2f}")
    _, top = span_of([correlation.values, np.array(correlation.contacts)], pad=0.06, least=0.1, include=0)
    plot.layout["xaxis"] = plot.axis("distance <i>r</i>, in large diameters", (0, correlation.distances.max()))
    plot.layout["yaxis"] = plot.short_axis("<i>g</i>(<i>r</i>)", (0, top))
    plot.describe(f"Plot of the pair correlation g(r). At contact: {', '.join(contacts_in_words)}.")
    return plot.figure()


def correlation_table(correlation: Correlation | None) -> Table:
    title = "The pair correlation"
    if correlation is None:
        return Table(title, note="Nothing has been measured yet.")
    rows = []
    for pair in correlation.pairs_present():
        for r, g in zip(correlation.distances[pair], correlation.values[pair], strict=True):
            rows.append(Row([_NAMES[pair], r, g]))
    return Table(title, [Column("pair", format="s"), Column("r"), Column("g")], rows)
