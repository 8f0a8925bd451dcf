"""A sheet of cells. Row N is line N of a text, and its columns are numbered from 0."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from cachetools import LRUCache

from hsmix_core.checks import InputError

from .lines import Line, is_blank, is_comment, split
from .numbers import is_quantity
from .text import Text

# Rows are split a block at a time, and the blocks that were used last are cached. Memory is counted in cells.
_KEPT_CELLS = 500_000  # the size of the cache. A cell takes about 60 bytes.
_ROW_IN_CELLS = 4  # a row itself takes as much memory as this many cells


class Row(NamedTuple):
    number: int
    text: str  # empty for a blank line
    cells: list[str]  # none for a comment, and none of the empty ones at its end

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def has_numbers(self) -> bool:
        return any(map(is_quantity, self.cells))


def _size(rows: list[Row]) -> int:
    """Return the size of a block in cells, but no more than the whole cache, which would refuse a larger one."""
    cells = sum(_ROW_IN_CELLS + len(row.cells) for row in rows)
    return min(cells, _KEPT_CELLS)


@dataclass(frozen=True)
class Sheet:
    text: Text
    separator: str
    name: str = ""  # of a workbook's sheet. A text file's has none.
    notes: Sequence[str] = ()  # of what was left out in making it

    @property
    def is_from_workbook(self) -> bool:
        return bool(self.name)

    @property
    def height(self) -> int:
        return self.text.height

    def separated_by(self, separator: str) -> "Sheet":
        """Return the sheet as split at another separator. A workbook's sheet has its cells already, and stays."""
        return self if self.is_from_workbook else replace(self, separator=separator)

    def cells_in(self, line: str) -> list[str]:
        """Return the cells of any line, even a comment, without the empty ones at its end."""
        try:
            cells = split(line, self.separator, columns=None)
        except InputError:  # a stray quotation mark, as in a title
            cells = [cell.strip() for cell in line.split(self.separator)]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def _row(self, number: int, line: str) -> Row:
        if is_blank(line):
            return Row(number, "", [])
        return Row(number, line, [] if is_comment(line) else self.cells_in(line))

    @cached_property
    def _kept(self) -> LRUCache[int, list[Row]]:
        return LRUCache(_KEPT_CELLS, _size)

    def _block(self, block: int) -> list[Row]:
        rows = self._kept.get(block)
        if rows is None:
            rows = list(itertools.starmap(self._row, self.text.lines_of(block)))
            self._kept[block] = rows
        return rows

    def row(self, number: int) -> Row:
        if not 1 <= number <= self.height:
            return Row(number, "", [])
        block = self.text.block_with(number)
        return self._block(block)[number - self.text.starts[block]]

    def rows(self, first: int = 1) -> Iterator[Row]:
        """Yield the rows from number `first` to the end, blank ones included."""
        for block in range(self.text.block_with(first), len(self.text.blocks)):
            skipped = max(first - self.text.starts[block], 0)
            yield from self._block(block)[skipped:]

    def written_rows(self, first: int = 1) -> Iterator[Row]:
        """Yield the rows that are not blank, from number `first` on."""
        for block in self.text.written_blocks(self.text.block_with(first)):
            skipped = max(first - self.text.starts[block], 0)
            yield from (row for row in self._block(block)[skipped:] if row.text)

    def filled_rows(self, first: int = 1) -> Iterator[Row]:
        """Yield the rows that have cells, from number `first` on: no blank ones, and no comments."""
        return (row for row in self.written_rows(first) if row.cells)

    def lines(self) -> Iterator[Line]:
        """Yield the lines that are not blank, with no cost of splitting them."""
        for block in self.text.written_blocks():
            yield from (Line(number, line) for number, line in self.text.lines_of(block) if not is_blank(line))
