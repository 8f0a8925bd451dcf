"""A run of cells along one row or one column, and its name in a spreadsheet, such as C2:G2."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from hsmix_core import checks

from .lines import is_comment, uncommented
from .numbers import is_quantity
from .sheets import Sheet

_RANGE = re.compile(
    r"""([A-Z]{1,4}) ([1-9][0-9]{0,8})          # the first cell: C2
        (?: : ([A-Z]{0,4}) ([1-9][0-9]{0,8})? )?  # the last: G2, or C or 2 for the last filled cell""",
    re.VERBOSE,
)
_WHOLE_LINE = re.compile(r"([A-Z]{1,4}|[1-9][0-9]{0,8}):\1")  # A:A or 2:2
_LONGEST_NAME = 80  # characters of a range's name that are looked at
_EXPECTED = "one row or one column of cells, such as C2:G2, A2:A40, A2:A for all below, or A:A"


def column_letters(column: int) -> str:
    """Return the name that a spreadsheet gives to a column, which is counted from 0.

    >>> column_letters(0), column_letters(25), column_letters(26)
    ('A', 'Z', 'AA')
    """
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def _column_of(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


@dataclass(frozen=True, eq=False)
class CellRun:
    """Some cells of one row or one column. Rows are counted from 1, and columns from 0.

    C2:E2 has the fixed index 2 (its row) and the places 2, 3, 4 (its columns).
    A5:A6 has the fixed index 0 (its column) and the places 5, 6 (its rows).
    """

    sheet: Sheet
    is_along_row: bool
    fixed_index: int  # its row, or else its column
    places: Sequence[int]  # its columns, or else its rows, rising. They have gaps where samples are interleaved.
    reads_comments: bool = False  # whether comment lines give cells to a column. If not, they count as empty.

    def __len__(self) -> int:
        return len(self.places)

    def position(self, place: int) -> tuple[int, int]:
        """Return the row and the column of the cell at this place."""
        return (self.fixed_index, place) if self.is_along_row else (place, self.fixed_index)

    @property
    def has_gaps(self) -> bool:
        return self.places[-1] - self.places[0] >= len(self.places)

    @property
    def name(self) -> str:
        first = cell_name(*self.position(self.places[0]))
        last = cell_name(*self.position(self.places[-1]))
        return f"{first}:{last}"

    @cached_property
    def _place_set(self) -> range | frozenset[int]:
        return self.places if isinstance(self.places, range) else frozenset(self.places)

    def holds(self, row: int, column: int) -> bool:
        fixed_index, place = (row, column) if self.is_along_row else (column, row)
        return fixed_index == self.fixed_index and place in self._place_set

    @cached_property
    def _whole_row(self) -> list[str]:
        return self.sheet.cells_in(self.sheet.row(self.fixed_index).text)

    def text_at(self, place: int) -> str:
        if self.is_along_row:
            cells, column = self._whole_row, place
        else:
            row, column = self.sheet.row(place), self.fixed_index
            cells = row.cells
            if not cells and self.reads_comments:
                cells = self.sheet.cells_in(row.text)
        return cells[column] if column < len(cells) else ""

    def texts(self) -> Iterator[str]:
        """Yield the text of each cell, empty ones included."""
        if self.is_along_row or self.has_gaps or self.reads_comments:
            return map(self.text_at, self.places)
        rows = itertools.islice(self.sheet.rows(self.places[0]), len(self))  # five times as fast for a long list
        return (row.cell(self.fixed_index) for row in rows)

    def contains(self, other: "CellRun") -> bool:
        is_same_line = (self.is_along_row, self.fixed_index) == (other.is_along_row, other.fixed_index)
        ends = (other.places[0], other.places[-1])
        places = other.places if self.has_gaps else ends
        return is_same_line and all(place in self._place_set for place in places)

    def trimmed(self) -> "CellRun":
        """Return the run without the empty cells at its end. One cell always stays."""
        length = len(self)
        while length > 1 and not self.text_at(self.places[length - 1]):
            length -= 1
        return replace(self, places=self.places[:length])

    def shared_cell(self, other: "CellRun") -> str:
        """The name of a cell that is in both, or ""."""
        if self.is_along_row != other.is_along_row:
            candidates: Sequence[int] = [other.fixed_index]  # where they cross
        else:
            candidates = self.places if self.fixed_index == other.fixed_index else []
        for place in candidates:
            row, column = self.position(place)
            if self.holds(row, column) and other.holds(row, column):
                return cell_name(row, column)
        return ""

    def _others_in_row(self) -> Iterator[tuple[int, int]]:
        for column, cell in enumerate(self._whole_row):
            if column not in self._place_set and is_quantity(cell):
                yield self.fixed_index, column

    def _others_in_column(self) -> Iterator[tuple[int, int]]:
        column = self.fixed_index
        for number, line in self.sheet.text:
            is_skipped_comment = not self.reads_comments and is_comment(line)
            if number in self._place_set and not is_skipped_comment:
                continue
            cells = self.sheet.cells_in(uncommented(line) if is_skipped_comment else line)
            if column < len(cells) and is_quantity(cells[column]):
                yield number, column

    def other_numbers(self) -> Iterator[tuple[int, int]]:
        """The positions of the numbers in its row or its column that it does not read."""
        return self._others_in_row() if self.is_along_row else self._others_in_column()


def _clipped(start: int, end: int, limit: int) -> range:
    """Return the places between two ends, given in either order, that are not past `limit`. The lowest always stays."""
    lowest, highest = sorted((start, end))
    highest = max(lowest, min(highest, limit))
    return range(lowest, highest + 1)


def _numbers_in_line(line: str, sheet: Sheet) -> CellRun | None:
    """Return the run from the first number to the last in the row or the column that `line` names, as 2 or A does."""
    if line.isdecimal():
        width = len(sheet.cells_in(sheet.row(int(line)).text))
        run = CellRun(sheet, is_along_row=True, fixed_index=int(line), places=range(width))
    else:
        run = CellRun(sheet, is_along_row=False, fixed_index=_column_of(line), places=range(1, sheet.height + 1))
    first = next((place for place in run.places if is_quantity(run.text_at(place))), None)
    if first is None:
        return None
    last = next(place for place in reversed(run.places) if is_quantity(run.text_at(place)))
    return replace(run, places=range(first, last + 1))


def is_whole_line(name: str) -> bool:
    return _WHOLE_LINE.fullmatch(_bare(name)) is not None


def _bare(name: str) -> str:
    """Return a range's name without signs and spaces: "$a$2 : a9" gives A2:A9."""
    return re.sub(r"[$\s]", "", name[:_LONGEST_NAME]).upper()


def run_named(option: str, name: str, sheet: Sheet) -> CellRun:
    """Return the run that a name such as C2:G2, $a$2:$a$40, A2:A or A:A means, up to its last filled cell."""
    bare_name = _bare(name)
    if line := _WHOLE_LINE.fullmatch(bare_name):
        return _numbers_in_line(line[1], sheet) or checks.refuse(option, name, "a row or a column with numbers in it")
    match = _RANGE.fullmatch(bare_name)
    if not match or bare_name.endswith(":"):
        checks.refuse(option, name, _EXPECTED)
    first_letters, first_number, last_letters, last_number = match.groups()
    if last_letters is None:  # one cell, such as C2
        last_letters, last_number = first_letters, first_number
    column, row = _column_of(first_letters), int(first_number)

    if last_letters == first_letters:  # A2:A40 or A2:A
        last_row = int(last_number) if last_number else max(row, sheet.height)
        rows = _clipped(row, last_row, sheet.height)
        starts_with_mark = is_comment(sheet.row(rows[0]).text)  # as rows labelled #1, #2, … do
        run = CellRun(sheet, is_along_row=False, fixed_index=column, places=rows, reads_comments=starts_with_mark)
    elif last_number == first_number:  # C2:G2 or C2:2
        width = len(sheet.cells_in(sheet.row(row).text))
        last_column = _column_of(last_letters) if last_letters else max(column, width)
        run = CellRun(sheet, is_along_row=True, fixed_index=row, places=_clipped(column, last_column, width))
    else:
        checks.refuse(option, name, _EXPECTED)

    run = run.trimmed()
    if not run.text_at(run.places[-1]):
        checks.refuse(
            option, name, f"a range with numbers in it: these cells are empty, in a sheet of {sheet.height:,} rows"
        )
    return run
