"""A reading: which cells are the sizes, which the amounts, and what each means. Applying it guesses nothing."""

import re
from array import array
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array, InputError
from hsmix_core.sizes import thinned

from ..cells.numbers import UNIT, NumberReader
from ..cells.ranges import Run, cell_name
from ..opening import check_length
from . import bins, vocabulary
from .tables import Series

MOST_SIZES = 400_000  # distinct ones, which 2 MB could hardly hold. More go on as fewer with the same moments.
_THINNED_BINS = 2000
_UNIT_OR_PER_CENT = re.compile(rf" ?(?:%|{UNIT})$", re.IGNORECASE)  # the end of "20 nm" or "5%"
_FROM_TO = re.compile(r"(.*[0-9.]) ?(?:[-–—]|to) ?([0-9.].*)")  # 10-20 and 10 to 20
_OPEN_END = ("<", ">", "≤", "≥")


@dataclass(frozen=True)
class Reading:
    sizes: Series
    amounts: Series | None  # None if each row is one particle
    size: str  # "diameter", "radius" or "area"
    by: str = "number"
    bins: str = "middles"  # or the "lower" or "upper" edges
    amounts_are: str = "per-bin"  # or "cumulative", or a "density"
    upper_edges: Series | None = None  # if the sizes are the lower ones, and these have a column too

    @property
    def runs(self) -> list[Run]:
        return [series.run for series in (self.sizes, self.upper_edges, self.amounts) if series]


class Distribution(NamedTuple):
    diameters: Array
    amounts: Array
    edges: Array | None  # [lower or upper, bin], if the sizes stand for bins
    notes: list[str]
    units: set[str]  # those that stand in the sizes' own cells


class _Cell(NamedTuple):
    row: int
    column: int
    text: str

    def refusal(self, what: str, cause: str) -> InputError:
        place = cell_name(self.row, self.column)
        return InputError(f"line {self.row}: the {what} {self.text[:40]!r} in {place} {cause}")


class _Numbers:
    """Reads the cells of one table, and remembers the units in them."""

    def __init__(self) -> None:
        self.reader = NumberReader()
        self.units: set[str] = set()

    def read(self, cell: _Cell, what: str) -> float:
        if not cell.text:
            raise cell.refusal(what, "is missing")
        text = cell.text
        if not text[-1].isdigit() and (suffix := _UNIT_OR_PER_CENT.search(text[-20:])):
            text = text.removesuffix(suffix[0])
            self.units |= {suffix[0]} if what == "size" else set()
        try:
            value, error = self.reader.read(text, cell.row)
        except InputError as failure:
            raise cell.refusal(what, str(failure)) from None
        if value < 0 or error is not None:
            raise cell.refusal(what, "must be a plain number, and not negative")
        return value


def is_single_number(text: str) -> bool:
    """And no range, such as 10-20 or <10."""
    return not text.startswith(_OPEN_END) and not _FROM_TO.fullmatch(text)


def _as_diameters(sizes: Array, size: str) -> Array:
    if size == "area":
        return np.sqrt(4 / np.pi * sizes)
    return 2 * sizes if size == "radius" else sizes


def _particles(reading: Reading, numbers: _Numbers) -> Distribution:
    run, listed, gaps = reading.sizes.run, array("d"), 0
    for place, text in zip(run.places, run.texts(), strict=True):
        if text:
            listed.append(numbers.read(_Cell(*run.position(place), text), "size"))
        else:
            gaps += run.is_along_row or bool(run.sheet.row(place).cells)
    sizes, firsts, counts = np.unique(listed, return_index=True, return_counts=True)
    if not len(sizes):
        raise InputError(f"the cells {run.name} are empty")
    if sizes[0] == 0:
        raise InputError(f"{counts[0]:,} of the particles have the size 0: remove them, or choose another column")

    notes = [f"Empty cells among them: {gaps:,}."] if gaps else []
    notes.insert(0, f"Each of the {len(listed):,} {'cells' if run.is_along_row else 'rows'} is one particle.")
    diameters, amounts = _as_diameters(sizes, reading.size), counts.astype(float)
    if len(sizes) > MOST_SIZES:
        diameters, amounts = thinned(diameters, amounts, _THINNED_BINS)
        notes.append(f"Their {len(sizes):,} sizes go on as {len(diameters):,} with the same moments.")
        return Distribution(diameters, amounts, None, notes, numbers.units)
    as_listed = np.argsort(firsts)
    return Distribution(diameters[as_listed], amounts[as_listed], None, notes, numbers.units)


def _cells(series: Series | None, count: int) -> list[_Cell]:
    """So many, with empty ones after its end."""
    if series is None:
        return [_Cell(0, 0, "")] * count
    run = series.run
    cells = [_Cell(*run.position(place), text) for place, text in zip(run.places, run.texts(), strict=True)]
    return cells + [_Cell(*run.position(run.places[-1] + 1), "")] * (count - len(cells))


def _ends(size: _Cell, upper: _Cell | None, numbers: _Numbers) -> list[float]:
    """One size, or the two edges of its bin."""
    if upper:
        return [numbers.read(size, "size"), numbers.read(upper, "size")]
    if match := _FROM_TO.fullmatch(size.text):
        return [numbers.read(size._replace(text=end), "size") for end in match.groups()]
    return [numbers.read(size, "size")]


def _rows(reading: Reading, numbers: _Numbers) -> tuple[Array, Array, float]:
    """[row, one size or two edges]; the amounts, of which one at either end may be NaN; and what has no closed bin."""
    assert reading.amounts
    check_length(sum(map(bool, reading.amounts.run.texts())))
    check_length(max(sum(map(bool, reading.sizes.run.texts())) - 1, 0))
    columns = (
        _cells(series, len(reading.sizes.run)) for series in (reading.sizes, reading.upper_edges, reading.amounts)
    )
    rows = [(size, upper, amount) for size, upper, amount in zip(*columns, strict=True) if size.text or amount.text]

    sizes: list[list[float]] = []
    amounts: list[float] = []
    outside = 0.0
    for index, (size, upper, amount) in enumerate(rows):
        only_closes_a_bin = not amount.text and reading.bins != "middles" and index in (0, len(rows) - 1)
        value = np.nan if only_closes_a_bin else numbers.read(amount, "amount")
        is_unsized = vocabulary.UNSIZED.are_in(size.text)
        if is_unsized and value:
            raise size.refusal("row", f"holds {value:g} of the amounts, and has no size: write a size in its place")
        if size.text.startswith(_OPEN_END) and reading.amounts_are == "cumulative":  # "<20" is then the size 20
            size = size._replace(text=size.text[1:].strip())
        if size.text.startswith(_OPEN_END) or is_unsized:
            outside += value
            continue
        sizes.append(_ends(size, upper if reading.upper_edges else None, numbers))
        amounts.append(value)
        if len(sizes[-1]) != len(sizes[0]):
            raise size.refusal("size", "does not fit: some sizes are ranges, and some are not")
    if not sizes:
        raise InputError("no row has a size")
    return np.array(sizes), np.array(amounts), outside


def _binned(reading: Reading, numbers: _Numbers) -> Distribution:
    assert reading.amounts
    sizes, amounts, outside = _rows(reading, numbers)
    per_logarithm = reading.amounts.says(vocabulary.PER_LOGARITHM)
    diameters = _as_diameters(sizes, reading.size)
    middles, in_bins, edges, notes = bins.converted(
        diameters, amounts, reading.bins, reading.amounts_are, per_logarithm
    )
    if outside:
        notes.append(f"{outside / (outside + np.nansum(amounts)):.1%} lies in bins with an open end, and is left out.")
    return Distribution(middles, in_bins, edges, notes, numbers.units)


def applied(reading: Reading) -> Distribution:
    numbers = _Numbers()
    distribution = _binned(reading, numbers) if reading.amounts else _particles(reading, numbers)
    numbers.reader.check_marks()
    return distribution
