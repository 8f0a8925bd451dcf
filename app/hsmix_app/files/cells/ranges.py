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
_EXPECTED = "one row or one column of cells, such as C2:G2, A2:A40, or A2:A for all below"


def column_letters(column: int) -> str:
    """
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
class Run:
    sheet: Sheet
    is_along_row: bool
    line: int  # its row, or else its column
    places: Sequence[int]  # its columns, or else its rows, rising. They have gaps where samples are interleaved.
    reads_comments: bool = False  # or else a comment line within a column counts as an empty cell

    def __len__(self) -> int:
        return len(self.places)

    def position(self, place: int) -> tuple[int, int]:
        """The row and the column."""
        return (self.line, place) if self.is_along_row else (place, self.line)

    @property
    def has_gaps(self) -> bool:
        return self.places[-1] - self.places[0] >= len(self.places)

    @property
    def name(self) -> str:
        first, last = (cell_name(*self.position(place)) for place in (self.places[0], self.places[-1]))
        return f"{first}:{last}"

    @cached_property
    def _place_set(self) -> range | frozenset[int]:
        return self.places if isinstance(self.places, range) else frozenset(self.places)

    def holds(self, row: int, column: int) -> bool:
        line, place = (row, column) if self.is_along_row else (column, row)
        return line == self.line and place in self._place_set

    @cached_property
    def _whole_row(self) -> list[str]:
        return self.sheet.cells_in(self.sheet.row(self.line).text)

    def text_at(self, place: int) -> str:
        if self.is_along_row:
            cells, column = self._whole_row, place
        else:
            row, column = self.sheet.row(place), self.line
            cells = row.cells or (self.sheet.cells_in(row.text) if self.reads_comments else [])
        return cells[column] if column < len(cells) else ""

    def texts(self) -> Iterator[str]:
        """One for each place."""
        if self.is_along_row or self.has_gaps or self.reads_comments:
            return map(self.text_at, self.places)
        rows = itertools.islice(self.sheet.rows(self.places[0]), len(self))  # five times as fast for a long list
        return (row.cell(self.line) for row in rows)

    def trimmed(self) -> "Run":
        """Up to its last filled cell."""
        length = len(self)
        while length > 1 and not self.text_at(self.places[length - 1]):
            length -= 1
        return replace(self, places=self.places[:length])

    def shared_cell(self, other: "Run") -> str:
        """The name of a cell that is in both, or ""."""
        if self.is_along_row != other.is_along_row:
            candidates: Sequence[int] = [other.line]  # where they cross
        else:
            candidates = self.places if self.line == other.line else []
        positions = map(self.position, candidates)
        return next((cell_name(*at) for at in positions if self.holds(*at) and other.holds(*at)), "")

    def other_numbers(self) -> Iterator[tuple[int, int]]:
        """The positions of the numbers in its row or its column that it does not read."""
        if self.is_along_row:
            for column, cell in enumerate(self._whole_row):
                if column not in self._place_set and is_quantity(cell):
                    yield self.line, column
            return
        for number, line in self.sheet.text:
            is_skipped_comment = not self.reads_comments and is_comment(line)
            if is_skipped_comment or number not in self._place_set:
                cells = self.sheet.cells_in(uncommented(line) if is_skipped_comment else line)
                if self.line < len(cells) and is_quantity(cells[self.line]):
                    yield number, self.line


def run_named(option: str, name: str, sheet: Sheet) -> Run:
    """It ends with its last filled cell. `$` and lower case pass."""
    match = _RANGE.fullmatch(re.sub(r"[$\s]", "", name[:80]).upper())
    if not match or match[0].endswith(":"):
        checks.refuse(option, name, _EXPECTED)
    column, row = _column_of(match[1]), int(match[2])
    is_one_cell = match[3] is None
    width = len(sheet.cells_in(sheet.row(row).text))

    if is_one_cell or match[3] == match[1]:
        last = row if is_one_cell else int(match[4] or max(row, sheet.height))
        top, bottom = sorted((row, last))
        starts_with_mark = is_comment(sheet.row(top).text)  # as rows labelled #1, #2, … do
        run = Run(sheet, False, column, range(top, max(top, min(bottom, sheet.height)) + 1), starts_with_mark)
    elif match[4] == match[2]:
        last = _column_of(match[3]) if match[3] else max(column, width)
        left, right = sorted((column, last))
        run = Run(sheet, True, row, range(left, max(left, min(right, width)) + 1))
    else:
        checks.refuse(option, name, _EXPECTED)

    run = run.trimmed()
    if not run.text_at(run.places[-1]):
        checks.refuse(
            option, name, f"a range with numbers in it: these cells are empty, in a sheet of {sheet.height:,} rows"
        )
    return run
