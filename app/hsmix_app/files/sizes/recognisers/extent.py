"""Where a table of columns ends, and whether its rows are whole."""

import re
from typing import NamedTuple

from ...cells.numbers import is_quantity
from ...cells.sheets import Row, Sheet
from ..tables import NO_TABLE
from ..vocabulary import ANY_SIZE, SUMMARY, UNSIZED, words

_SPOILT = re.compile(  # what may stand in the place of a number
    r"""  n/?a | nan | null | none | inf
        | \#.*    # a spreadsheet's #REF!
        | \W*     # ?, --, or nothing
        | .*\d.*  # 12x""",
    re.VERBOSE,
)
_SENTENCE = 12  # characters, from which a cell with a space is a note and no damaged number


class Extent(NamedTuple):
    """Where a table ends, and what is wrong with it."""

    last_row: int
    fault: str  # a message on the first row that has a cell too many or too few, or ""


def _next_row(sheet: Sheet, row: Row) -> Row:
    return next(sheet.filled_rows(row.number + 1), Row(0, "", []))


def _ends_table(sheet: Sheet, row: Row, before: Row, size_column: int) -> bool:
    """Whether a row with no number for its size is a total, a note or a heading, and not a damaged row."""
    cell = words(row.cell(size_column))
    if ANY_SIZE.are_in(cell) and not row.has_numbers:
        return True  # the header again
    up_to_size = " ".join(row.cells[: size_column + 1])
    if SUMMARY.are_in(up_to_size) and not cell[:1].isdigit():
        return True  # "Total, 100"
    is_after_a_gap = row.number > before.number + 1
    is_words = " " in cell and (len(cell) >= _SENTENCE or is_after_a_gap)  # a note, or a heading such as "Run 2"
    is_text_in_other_columns = not cell and not row.has_numbers  # ",,checked"
    is_spoilt = _SPOILT.fullmatch(cell) is not None and not is_words and not is_text_in_other_columns
    if is_spoilt or UNSIZED.are_in(cell):
        return False
    following = _next_row(sheet, row)
    if not is_quantity(following.cell(size_column)):
        return True
    # Numbers follow. They are another section's if this is its heading, as "Velocities" is.
    is_set_apart = is_after_a_gap or len(following.cells) != len(before.cells)
    return not row.has_numbers and is_set_apart


def _has_shifted(sheet: Sheet, row: Row, before: Row, width: int) -> bool:
    """Whether the cells of a row that is too long or too short may be in the wrong columns. A workbook's cannot."""
    if sheet.is_from_workbook:
        return False
    if len(row.cells) > width:
        extra = row.cells[width]
        if not extra:  # "10,5,,checked" has a note beside it
            return False
        may_be_decimals = is_quantity(extra) or extra[0].isdigit()  # "10,5,3", but not "10,5,checked"
        may_be_last_column = not is_quantity(before.cell(width - 1))  # "10,5,3,silt" under "10,5,clay"
        return may_be_decimals or may_be_last_column
    following = _next_row(sheet, row)
    if not following.has_numbers:
        return False  # the last row may close a bin
    # A short row could have lost any cell. In lists of unequal length, the rows after it are short too.
    is_followed_by_a_full_row = len(following.cells) == width and is_quantity(following.cells[-1])
    lacks_separators = row.text.count(sheet.separator) < width - 1
    return sheet.separator == " " or (is_followed_by_a_full_row and lacks_separators)


def extent_of(sheet: Sheet, first_row: int, first_sound_row: int, size_column: int, width: int) -> Extent:
    """Return how far the table from `first_row` goes on with sizes.

    Any rows before the first sound one are damaged. They count as the table's, and are refused when they are read.
    """
    before, fault = sheet.row(first_sound_row), ""
    rows = misfits = 0
    for row in sheet.filled_rows(first_row):
        has_size = is_quantity(row.cell(size_column))
        if not has_size and row.number > first_sound_row and _ends_table(sheet, row, before, size_column):
            break
        rows += 1
        misfits += len(row.cells) != width
        if len(row.cells) != width and not fault and _has_shifted(sheet, row, before, width):
            fault = f"line {row.number}: it has {len(row.cells)} cells, where {width} are expected"
        before = row
    # If most rows do not fit the header, that is some other line, such as a setting.
    is_no_table = fault and misfits > max(1, rows / 2)
    return Extent(before.number, NO_TABLE if is_no_table else fault)
