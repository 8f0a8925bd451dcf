"""What a file says of its own distribution, in a cumulative column or a median, held against a reading of it."""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array, InputError
from hsmix_core.sizes import as_diameters

from ..cells.lines import uncommented
from ..cells.ranges import cell_name
from ..dialogue import Dialogue
from . import bins, vocabulary
from .choosing import is_cumulative
from .meaning import labelled_weightings, looks_cumulative
from .options import MEANINGS
from .reading import Reading, applied
from .tables import Series, Table, leading_numbers

_FEWEST_BINS = 3
_OF_A_BIN = 0.25  # the misfit that is allowed. Edges that are taken for middles are off by half a bin.
_LEAST_TOLERANCE = 0.03  # in the logarithm of a median, which may be an average of several runs' medians
_UNIT_STEP = np.log(1000)  # a median may be in μm over a table in nm
_ROWS_SEARCHED = 500  # for a median
_MOST_WITNESSES = 20  # medians, or cumulative columns
_VALUE_IN_CELL = re.compile(r"[:=] ?([0-9].*)")  # the end of "Median: 2.8 µm"


class _Histogram(NamedTuple):
    """The bins that a reading gives, in rising order."""

    lower: Array
    upper: Array
    middles: Array
    shares: Array  # which add up to 1

    def share_below(self, diameters: Array) -> Array:
        below = np.cumsum(self.shares)
        corner_diameters = np.column_stack([self.lower, self.upper]).ravel()
        corner_shares = np.column_stack([below - self.shares, below]).ravel()
        return np.interp(diameters, corner_diameters, corner_shares)

    def has_median(self, diameters: Array) -> bool:
        """Whether one of these diameters halves the shares."""
        below = np.cumsum(self.shares)
        middle = np.searchsorted(below, 0.5)
        lower, upper = self.lower[middle], self.upper[middle]
        median = upper - (upper - lower) * (below[middle] - 0.5) / self.shares[middle]
        offsets = np.log(diameters / median)
        offsets -= _UNIT_STEP * np.round(offsets / _UNIT_STEP)
        return bool((abs(offsets) < max(_LEAST_TOLERANCE, _OF_A_BIN * (upper - lower) / median)).any())


class _Witness(NamedTuple):
    name: str  # as it starts a sentence
    agrees_with: Callable[[Reading, _Histogram], bool]


def _histogram(reading: Reading) -> _Histogram | None:
    """Return a reading's bins, or None if it gives none, or too few to judge."""
    try:
        distribution = applied(reading)
    except InputError:
        return None
    order = np.argsort(distribution.diameters)
    middles, amounts = distribution.diameters[order], distribution.amounts[order]
    if len(middles) < _FEWEST_BINS or not np.diff(middles).all() or not amounts.any():
        return None
    lower, upper = bins.edges_around(middles) if distribution.edges is None else distribution.edges[:, order]
    return _Histogram(lower, upper, middles, amounts / amounts.sum()) if (upper > lower).all() else None


def _fits_column(column: Series, may_be_running_sum: bool, reading: Reading, histogram: _Histogram) -> bool:
    """Whether a cumulative column is the share below each size, or above it. A running sum ends at a bin's edge."""
    assert reading.amounts
    is_filled = ~np.isnan(column.values + reading.sizes.values)
    sizes, stated = as_diameters(reading.sizes.values[is_filled], reading.size), column.values[is_filled]
    if not stated.any():
        return True
    places = [sizes]
    if may_be_running_sum:
        own_bins = np.maximum(np.searchsorted(histogram.lower, sizes, side="right") - 1, 0)
        places += [histogram.lower[own_bins], histogram.upper[own_bins]]
    wholes = (*bins.WHOLES, stated.max(), reading.amounts.numbers.sum() or 1)
    for diameters, whole in itertools.product(places, wholes):
        below = histogram.share_below(diameters)
        misfit = min(abs(stated / whole - below).max(), abs(stated / whole - (1 - below)).max())
        if misfit < _OF_A_BIN * histogram.shares.max():
            return True
    return False


def _cumulative_witness(table: Table, reading: Reading, dialogue: Dialogue) -> _Witness | None:
    """Return the table's cumulative columns, of which one must agree: the others may be other samples'."""
    columns = [
        series
        for series in table.series
        if series.is_numeric
        and series not in (reading.sizes, reading.upper_edges, reading.amounts)
        and len(series.run) == len(reading.sizes.run)
        and (is_cumulative(series) or looks_cumulative(series))
        and labelled_weightings(series) in ([], [reading.by])
    ]
    if not columns or reading.amounts_are == "cumulative":
        return None
    may_be_running_sum = reading.has_both_edges or not dialogue.answers["bins"].is_default

    def agrees_with(reading: Reading, histogram: _Histogram) -> bool:
        return any(_fits_column(column, may_be_running_sum, reading, histogram) for column in columns[:_MOST_WITNESSES])

    return _Witness(f"The file's own cumulative amounts, in {columns[0].run.name}, do", agrees_with)


def _stated_medians(amounts: Series) -> Iterator[tuple[str, float]]:
    """Yield the address and the value of each median: in its label's cell, to the right of that, or under it."""
    run = amounts.run
    sheet = run.sheet
    for line in itertools.islice(sheet.lines(), _ROWS_SEARCHED):
        if not run.is_along_row and run.holds(line.number, run.fixed_index):
            continue
        cells = sheet.cells_in(uncommented(line.text))
        for column, cell in enumerate(cells):
            if not cell[:1].isalpha() or not vocabulary.MEDIAN.are_in(cell):
                continue
            row_below = run.fixed_index if run.is_along_row else line.number + 1
            places = [(line.number, column + 1, "".join(cells[column + 1 : column + 2]))]
            if run.is_along_row or not run.holds(row_below, run.fixed_index):
                # In a row of labels, the numbers to the right may be the sizes.
                places.insert(0 if run.is_along_row else 1, (row_below, column, sheet.row(row_below).cell(column)))
            if not cell.endswith("%") and (in_cell := _VALUE_IN_CELL.search(cell)):
                places.insert(0, (line.number, column, in_cell[1]))
            for row, place, text in places:
                if (numbers := leading_numbers([text])).any():
                    yield cell_name(row, place), numbers[0]


def _has_median(medians: Array, reading: Reading, histogram: _Histogram) -> bool:
    """Whether one of the medians is the histogram's. Instruments give it by volume, whatever their table counts."""
    diameters = as_diameters(medians, reading.size)
    if histogram.has_median(diameters):
        return True
    is_filled = histogram.shares > 0
    if reading.by != "number" or not histogram.middles[is_filled].all():
        return False
    by_volume = np.zeros(len(is_filled))
    by_volume[is_filled] = Mixture.from_amounts(histogram.middles[is_filled], histogram.shares[is_filled]).volume_shares
    return histogram._replace(shares=by_volume).has_median(diameters)


def _median_witness(amounts: Series) -> _Witness | None:
    medians = dict(itertools.islice(_stated_medians(amounts), _MOST_WITNESSES))
    if not medians:
        return None
    cell, value = next(iter(medians.items()))
    agrees_with = partial(_has_median, np.array(list(medians.values())))
    return _Witness(f"The file's own median, {value:g} in {cell}, does", agrees_with)


def _better_answers(reading: Reading, witness: _Witness) -> dict[str, str]:
    """Return one other answer for `bins` or `amounts` with which the witness agrees, or none."""
    others = [({"bins": side}, replace(reading, sizes_are=side)) for side in MEANINGS["bins"]]
    others += [({"amounts": form}, replace(reading, amounts_are=form)) for form in MEANINGS["amounts"]]
    for answers, other in others:
        histogram = _histogram(other)
        if histogram and witness.agrees_with(other, histogram):
            return answers
    return {}


def doubt_disagreement(table: Table, reading: Reading, dialogue: Dialogue) -> None:
    if not reading.amounts:
        return
    witnesses = [_cumulative_witness(table, reading, dialogue), _median_witness(reading.amounts)]
    histogram = _histogram(reading) if any(witnesses) else None
    for witness in filter(None, witnesses):
        if histogram and not witness.agrees_with(reading, histogram):
            better = _better_answers(reading, witness)
            options = list(better) or ["bins", "amounts"]
            dialogue.doubt(f"{witness.name} not agree with this reading.", *options, instead=better)
            return
