"""A reading: which cells are the sizes, which the amounts, and what each means. Applying it asks nothing."""

import re
from array import array
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array, InputError
from hsmix_core.sizes import as_diameters, thinned

from ...units import unit_named
from ..cells.numbers import UNIT, NumberReader
from ..cells.ranges import CellRun, cell_name
from ..opening import check_length
from . import bins, vocabulary
from .tables import QUOTED_CHARACTERS, Series

# A list with more distinct sizes is thinned, keeping its moments. No 2 MB upload has so many: only the command thins.
MOST_SIZES = 400_000
_THINNED_BINS = 2000
_LONGEST_SUFFIX = 20  # characters at a cell's end, in which a unit is looked for
_UNIT_OR_PER_CENT = re.compile(rf" ?(?:%|{UNIT})$", re.IGNORECASE)  # the end of "20 nm" or "5%"
_FROM_TO = re.compile(r"(.*[0-9.]) ?(?:[-–—]|to) ?([0-9.].*)")  # 10-20 and 10 to 20
_OPEN_END = ("<", ">", "≤", "≥")


@dataclass(frozen=True)
class Reading:
    """Where a table's sizes and amounts are, and what they mean."""

    sizes: Series
    amounts: Series | None  # None if each row is one particle
    size: str  # "diameter", "radius", "area" or "volume"
    unit: str = ""  # of length, if it is known
    by: str = "number"
    sizes_are: str = "middles"  # of the bins, or their "lower" or "upper" edges
    amounts_are: str = "per-bin"  # or "cumulative", a "density", or a density "per-log"
    upper_edges: Series | None = None  # if the sizes are the lower ones, and these have a column too

    @property
    def has_both_edges(self) -> bool:
        return bool(self.upper_edges) or not all(map(is_single_number, self.sizes.cells))

    @property
    def runs(self) -> list[CellRun]:
        return [series.run for series in (self.sizes, self.upper_edges, self.amounts) if series]


class Distribution(NamedTuple):
    """The diameters and the amounts that a reading gives."""

    diameters: Array
    amounts: Array
    edges: Array | None  # if the sizes stand for bins: a row of lower edges, and a row of upper ones
    notes: list[str]


class _Cell(NamedTuple):
    row: int
    column: int
    text: str

    def refusal(self, what: str, cause: str) -> InputError:
        place = cell_name(self.row, self.column)
        return InputError(f"line {self.row}: the {what} {self.text[:QUOTED_CHARACTERS]!r} in {place} {cause}")


class _Row(NamedTuple):
    """The cells of one bin."""

    size: _Cell
    upper_edge: _Cell | None  # if those have a column
    amount: _Cell


class _Values(NamedTuple):
    """The numbers in a table of bins."""

    sizes: Array  # a row for each bin, with one size or with two edges
    amounts: Array  # NaN for a first or last row that only closes a bin
    outside: float  # the amount in bins with an open end, such as "<10"


class _Numbers:
    """Reads the cells of one table, and remembers the units in them."""

    def __init__(self) -> None:
        self.reader = NumberReader()
        self.units: set[str] = set()

    def read(self, cell: _Cell, what: str) -> float:
        """Return the number in a cell such as 20, 20 nm or 5%. `what` is "size" or "amount"."""
        if not cell.text:
            raise InputError(f"line {cell.row}: the {what} in {cell_name(cell.row, cell.column)} is missing")
        suffix = unit_in(cell.text)
        text = cell.text.removesuffix(suffix)
        if suffix and what == "size":
            self.units.add(unit_named(suffix.strip()))
        try:
            value, error = self.reader.read(text, cell.row)
        except InputError as failure:
            raise cell.refusal(what, str(failure)) from None
        if value < 0 or error is not None:
            raise cell.refusal(what, "must be a plain number, and not negative")
        return value


def is_single_number(text: str) -> bool:
    """Whether a size is written as one number, and not as a range such as 10-20 or <10."""
    return not text.startswith(_OPEN_END) and not _FROM_TO.fullmatch(text)


def _particles(reading: Reading, numbers: _Numbers) -> Distribution:
    """Return each distinct size in a list of particles with its count, in the order in which they first occur."""
    run = reading.sizes.run
    listed = array("d")  # which takes a quarter of the memory of a list
    gaps = 0
    for place, text in zip(run.places, run.texts(), strict=True):
        if text:
            listed.append(numbers.read(_Cell(*run.position(place), text), "size"))
        elif run.is_along_row or run.sheet.row(place).cells:  # a blank line or a comment is no gap
            gaps += 1
    sizes, first_indices, counts = np.unique(listed, return_index=True, return_counts=True)
    if not len(sizes):
        raise InputError(f"the cells {run.name} are empty")
    if sizes[0] == 0:
        raise InputError(f"{counts[0]:,} of the particles have the size 0: remove them, or choose another column")

    notes = [f"Each of the {len(listed):,} {'cells' if run.is_along_row else 'rows'} is one particle."]
    if gaps:
        notes.append(f"Empty cells among them: {gaps:,}.")
    diameters = as_diameters(sizes, reading.size)
    amounts = counts.astype(float)
    if len(sizes) > MOST_SIZES:
        diameters, amounts = thinned(diameters, amounts, _THINNED_BINS)
        notes.append(f"Their {len(sizes):,} sizes go on as {len(diameters):,} with the same moments.")
        return Distribution(diameters, amounts, None, notes)
    as_listed = np.argsort(first_indices)
    return Distribution(diameters[as_listed], amounts[as_listed], None, notes)


def _cells(run: CellRun, count: int) -> list[_Cell]:
    """Return the cells of a run, and after them empty ones to make up the `count`."""
    cells = [_Cell(*run.position(place), text) for place, text in zip(run.places, run.texts(), strict=True)]
    after_the_end = _Cell(*run.position(run.places[-1] + 1), "")
    return cells + [after_the_end] * (count - len(cells))


def _count_filled(run: CellRun) -> int:
    return sum(map(bool, run.texts()))


def _rows(reading: Reading) -> list[_Row]:
    """Return the rows that have a size or an amount."""
    assert reading.amounts
    check_length(_count_filled(reading.amounts.run))
    check_length(_count_filled(reading.sizes.run) - 1)  # there may be one edge more than there are bins

    count = len(reading.sizes.run)
    sizes = _cells(reading.sizes.run, count)
    upper_edges = _cells(reading.upper_edges.run, count) if reading.upper_edges else [None] * count
    amounts = _cells(reading.amounts.run, count)
    return [
        _Row(size, upper_edge, amount)
        for size, upper_edge, amount in zip(sizes, upper_edges, amounts, strict=True)
        if size.text or amount.text
    ]


def _ends(size: _Cell, upper_edge: _Cell | None, numbers: _Numbers) -> list[float]:
    """Return one size, or the two edges of its bin."""
    if upper_edge:
        return [numbers.read(size, "size"), numbers.read(upper_edge, "size")]
    if match := _FROM_TO.fullmatch(size.text):
        return [numbers.read(size._replace(text=end), "size") for end in match.groups()]
    return [numbers.read(size, "size")]


def _values(reading: Reading, numbers: _Numbers) -> _Values:
    rows = _rows(reading)
    sizes: list[list[float]] = []
    amounts: list[float] = []
    outside = 0.0
    for index, (size, upper_edge, amount) in enumerate(rows):
        is_first_or_last = index in (0, len(rows) - 1)
        only_closes_a_bin = is_first_or_last and not amount.text and reading.sizes_are != "middles"
        value = np.nan if only_closes_a_bin else numbers.read(amount, "amount")
        is_unsized = vocabulary.UNSIZED.are_in(size.text)  # as the "Pan" under sieves is
        if is_unsized and value:
            raise size.refusal("row", f"holds {value:g} of the amounts, and has no size: write a size in its place")
        if size.text.startswith(_OPEN_END) and reading.amounts_are == "cumulative":  # "<20" is then the size 20
            size = size._replace(text=size.text[1:].strip())
        if size.text.startswith(_OPEN_END) or is_unsized:
            outside += 0 if np.isnan(value) else value
            continue
        sizes.append(_ends(size, upper_edge, numbers))
        amounts.append(value)
        if len(sizes[-1]) != len(sizes[0]):
            raise size.refusal("size", "does not fit: some sizes are ranges, and some are not")
    if not sizes:
        raise InputError("no row has a size")
    return _Values(np.array(sizes), np.array(amounts), outside)


def _binned(reading: Reading, numbers: _Numbers) -> Distribution:
    """Return the distribution of a table that has amounts."""
    assert reading.amounts
    values = _values(reading, numbers)
    diameters = as_diameters(values.sizes, reading.size)
    binned = bins.converted(diameters, values.amounts, reading.sizes_are, reading.amounts_are, reading.size)
    notes = binned.notes
    if values.outside:
        share = values.outside / (values.outside + np.nansum(values.amounts))
        notes.append(f"{share:.1%} lies in bins with an open end, and is left out.")
    return Distribution(binned.middles, binned.amounts, binned.edges, notes)


def unit_in(text: str) -> str:
    """Return the unit or the per cent sign with which a cell ends, with any space before it, or ""."""
    suffix = None if text[-1].isdigit() else _UNIT_OR_PER_CENT.search(text[-_LONGEST_SUFFIX:])
    return suffix[0] if suffix else ""


def check_one_unit(units: set[str]) -> None:
    if len(units) > 1:
        raise InputError(f"the sizes are in several units: {' and '.join(sorted(units))}")


def applied(reading: Reading) -> Distribution:
    """Return the distribution in a reading's cells."""
    numbers = _Numbers()
    distribution = _binned(reading, numbers) if reading.amounts else _particles(reading, numbers)
    numbers.reader.check_marks()
    check_one_unit(numbers.units - {"%"})
    return distribution
