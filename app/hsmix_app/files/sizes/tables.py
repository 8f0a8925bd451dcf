"""A table of sizes, as a recogniser finds it in a sheet: labelled runs of cells, whichever way they lie."""

import contextlib
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array, InputError

from ..cells.numbers import NumberReader, is_quantity
from ..cells.ranges import CellRun
from ..opening import MAX_COMMENTS, MAX_ROWS
from .bins import WHOLES
from .vocabulary import Phrases

NO_TABLE = "no table of sizes was found"
_LOOKED_AT = 500  # cells of a series, for a first look at it
# A table of bins has at most one edge more than MAX_ROWS, and may have comments or blank lines among its rows.
_LONGEST_TABLE_OF_BINS = MAX_ROWS + 1 + MAX_COMMENTS
_LEADING_NUMBER = re.compile(r"[0-9.,]+(?:[eEdD][+-]?[0-9]+)?")  # the 10 of "10-20 nm"
_ROUNDING = 0.006  # by which rounded shares may miss their whole
_LONGEST_NAME = 60  # characters
QUOTED_CHARACTERS = 40  # of a cell or a label, in a message
_FEWEST_EVEN = 4  # sizes. Fewer may be evenly spaced by chance.
_EVEN_WITHIN = 0.02  # of the mean step


def is_whole(total: float, within: float = _ROUNDING) -> bool:
    """Whether shares or per cents that add up to this are complete."""
    return any(abs(total / whole - 1) < within for whole in WHOLES)


def _has_even_steps(values: Array) -> bool:
    steps = np.diff(values)
    return bool(steps.std() < _EVEN_WITHIN * abs(steps.mean()))


def _is_ordered(values: Array) -> bool:
    steps = np.diff(values)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _counts_rows(values: Array) -> bool:
    return len(values) > 1 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def leading_numbers(cells: list[str]) -> Array:
    """Return the numbers with which the cells start. They serve to judge a series, and never go into a result."""
    reader = NumberReader()
    numbers = []
    for cell in cells:
        if match := _LEADING_NUMBER.match(cell):
            with contextlib.suppress(InputError):
                value, _ = reader.read(match[0], line=0)
                numbers.append(value)
    return np.array(numbers)


@dataclass(eq=False)
class Series:
    """A column or a row of a table, with its label.

    Its order and its sum are those of all its `numbers`. Those are read only if the `first_numbers` leave it open.
    """

    label: str
    run: CellRun

    def says(self, phrases: Phrases) -> bool:
        return phrases.are_in(self.label)

    @property
    def quoted(self) -> str:
        """Its label, for a message."""
        return repr(self.label[:_LONGEST_NAME])

    @property
    def is_short(self) -> bool:
        """Whether it may be a table's bins. Of a longer list only the start is judged."""
        return len(self.run) <= _LONGEST_TABLE_OF_BINS

    @cached_property
    def values(self) -> Array:
        """A number for each of its cells, and NaN where there is none."""
        return np.array([next(iter(leading_numbers([text])), np.nan) for text in self.run.texts()])

    @cached_property
    def first_cells(self) -> list[str]:
        """The texts of the filled cells near its start."""
        texts = itertools.islice(self.run.texts(), _LOOKED_AT)
        return [text for text in texts if text]

    @cached_property
    def is_numeric(self) -> bool:
        return any(map(is_quantity, self.first_cells))

    @cached_property
    def first_numbers(self) -> Array:
        return leading_numbers(self.first_cells)

    @cached_property
    def cells(self) -> list[str]:
        """The texts of all its filled cells, or only the `first_cells` of a list that is too long to be bins."""
        if len(self.run) > _LOOKED_AT and self.is_short:
            return [text for text in self.run.texts() if text]
        return self.first_cells

    @cached_property
    def numbers(self) -> Array:
        return self.first_numbers if self.cells is self.first_cells else leading_numbers(self.cells)

    @cached_property
    def is_ordered(self) -> bool:
        return _is_ordered(self.first_numbers) and _is_ordered(self.numbers)

    @cached_property
    def has_repeats(self) -> bool:
        return len(set(self.numbers)) < len(self.numbers)

    @property
    def is_evenly_spaced(self) -> bool:
        """Whether the numbers, or their logarithms, go in equal steps: 10, 20, 30, 40 or 1, 2, 4, 8."""
        numbers = self.numbers
        if len(numbers) < _FEWEST_EVEN or not numbers.all():
            return False
        return _has_even_steps(numbers) or _has_even_steps(np.log(numbers))

    @property
    def counts_rows(self) -> bool:
        """Whether the numbers are 0, 1, 2, … or 1, 2, 3, …"""
        return _counts_rows(self.first_numbers) and _counts_rows(self.numbers)

    @property
    def sums_to_a_whole(self) -> bool:
        is_already_more = self.first_numbers.sum() > max(WHOLES) * (1 + _ROUNDING)
        return not is_already_more and is_whole(self.numbers.sum())


@dataclass
class Table:
    """Series that lie side by side, with what the sheet says of them."""

    series: list[Series]
    titles: list[str] = field(default_factory=list)  # the text above it, the nearest last
    # What its format settles: any of "size-column", "amount-column", "size", "by", "bins" and "unit".
    from_format: Mapping[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    fault: str = ""  # damage, which refuses the file only if this table is the one to be read
    doubt: str = ""  # why its columns may have been mistaken

    @property
    def is_along_rows(self) -> bool:
        return self.series[0].run.is_along_row

    @cached_property
    def names(self) -> list[str]:
        return distinct([series.label for series in self.series])

    def name_of(self, series: Series) -> str:
        return self.names[self.series.index(series)]

    def named(self, name: str) -> Series:
        return self.series[self.names.index(name)]


def distinct(labels: Sequence[str]) -> list[str]:
    """Return a name by which each label can be chosen: "a", "" give "a", "2", and "a", "a" give "1: a", "2: a"."""
    names = [label[:_LONGEST_NAME] or str(number) for number, label in enumerate(labels, 1)]
    if len(set(names)) == len(names):
        return names
    return [f"{number}: {name}" for number, name in enumerate(names, 1)]


class Sample(NamedTuple):
    """One measured material's table."""

    name: str  # empty if the sheet gives none
    table: Table


Samples = list[Sample]  # what a recogniser finds
