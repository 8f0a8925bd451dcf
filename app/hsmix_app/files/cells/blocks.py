"""Where a sheet has rows of numbers, whatever they mean, and a first look at it for a message."""

import itertools
from collections.abc import Iterable, Iterator

from . import separators
from .numbers import is_quantity
from .ranges import cell_name
from .sheets import Row, Sheet

_ROWS_SEARCHED = 5000
_FIRST_ROWS = 3  # shown from the top, and again from the label of the longest block
_FIRST_COLUMNS = 7
_CELL_CHARACTERS = 20


def _is_row_of_numbers(row: Row) -> bool:
    """Whether a row starts with a number. A setting, such as "Frames, 700", does not."""
    filled = [cell for cell in row.cells if cell]
    return bool(filled) and is_quantity(filled[0])


def _blocks(rows: Iterable[Row]) -> Iterator[range]:
    for are_numbers, group in itertools.groupby(itertools.islice(rows, _ROWS_SEARCHED), _is_row_of_numbers):
        if are_numbers:
            numbers = [row.number for row in group]
            yield range(numbers[0], numbers[-1] + 1)


def blocks_outside(sheet: Sheet, first: int, last: int) -> Iterator[range]:
    """Yield each stretch of rows that start with numbers, above row `first` and below row `last`."""
    yield from _blocks(itertools.takewhile(lambda row: row.number < first, sheet.rows()))
    yield from _blocks(sheet.rows(last + 1))


def _addressed(sheet: Sheet, row: Row) -> str:
    filled = [(column, cell) for column, cell in enumerate(sheet.cells_in(row.text)) if cell]
    cells = [f"{cell_name(row.number, column)} {cell[:_CELL_CHARACTERS]!r}" for column, cell in filled[:_FIRST_COLUMNS]]
    return ", ".join(cells) + (", …" if len(filled) > _FIRST_COLUMNS else "")


def first_cells(sheet: Sheet) -> str:
    """Return a sentence with the sheet's first cells and their addresses, or "" if it is empty."""
    longest = max(_blocks(sheet.rows()), key=len, default=range(1, 2))
    starts = (1, max(1, longest.start - 1), 1 + _FIRST_ROWS)  # the last fills up, if the block is at the top
    rows = [row for start in starts for row in itertools.islice(sheet.written_rows(start), _FIRST_ROWS)]
    by_number = dict(itertools.islice({row.number: row for row in rows}.items(), 2 * _FIRST_ROWS))
    if not by_number:
        return ""
    split = "" if sheet.is_from_workbook else f", with the separator {separators.NAMES[sheet.separator]},"
    return f"Its first cells{split} are " + "; ".join(_addressed(sheet, by_number[row]) for row in sorted(by_number))
