"""The labels over a table's columns, in a header of one to three rows."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...cells.lines import splittings, uncommented
from ...cells.numbers import is_quantity
from ...cells.sheets import Row, Sheet
from ..vocabulary import ANY_SIZE

_FURTHEST = 20  # rows from a header to its numbers
_MOST_BENEATH = 2  # rows of units and names under it
_LONGEST = 2000  # characters of a header that must be split anew
_SPACE_BEFORE_UNIT = re.compile(r"(?<=\w) +(?=[(\[%])")  # in "Diameter (nm)"
_LETTER = re.compile(r"[^\W\deE]")  # any letter but the e of 1e-3


class Header(NamedTuple):
    """The labels of a table's columns, and where its titles and its rows are."""

    labels: list[str]
    above: list[Row]  # the titles
    first_row: int  # of its table


def possible_cells(sheet: Sheet, row: Row) -> Iterator[list[str]]:
    """Yield the ways to split a header, likeliest first. It may be a comment, or be spaced otherwise than its rows."""
    if row.cells and sheet.separator != " ":
        yield row.cells
        empty_at_end = row.text.count(sheet.separator) + 1 - len(row.cells)  # one in "Area,Circ.,"
        yield row.cells + [""] * empty_at_end
    text = uncommented(row.text[:_LONGEST])
    for cells in splittings(_SPACE_BEFORE_UNIT.sub("", text)).values():
        while cells and not cells[-1]:
            cells.pop()
        yield cells
    yield re.split(r"\s{2,}", text.strip())  # "particle size   volume fraction"
    yield row.cells


def is_split_wrongly(sheet: Sheet, cells: list[str], row: Row) -> bool:
    """Whether a row was split at another separator than the sheet's, as "Size (nm);Volume" is at its space."""
    resplit_cells = set(cells) - set(row.cells)
    return sheet.separator != " " and any(sheet.separator in cell for cell in resplit_cells)


def _names_a_size(sheet: Sheet, cells: list[str], row: Row, data_row: Row) -> bool:
    """Whether one of these cells of the row names a size, in a column where the `data_row` has a number."""
    if not cells or _is_field(cells):
        return False
    numbers = sum(map(is_quantity, cells))
    if numbers > 1 or numbers == len(cells):  # a header may have one number, as "Size, 25" names a sample
        return False
    if is_split_wrongly(sheet, cells, row):
        return False
    return any(ANY_SIZE.are_in(label) and is_quantity(cell) for label, cell in zip(cells, data_row.cells, strict=False))


def _as_header(sheet: Sheet, row: Row, data_row: Row) -> list[str] | None:
    """Return the labels in a row, if it names a size and fits over the first `data_row`."""
    if not _LETTER.search(row.text):
        return None
    if data_row.text.startswith('"'):  # R labels its rows "1", "2", …, and gives that column no name
        for cells in splittings(row.text).values():
            if len(cells) == len(data_row.cells) - 1 and any(map(ANY_SIZE.are_in, cells)):
                return ["", *cells]
    fitting = [cells for cells in possible_cells(sheet, row) if _names_a_size(sheet, cells, row, data_row)]
    for cells in fitting:
        if len(cells) == len(data_row.cells):
            return cells
    # Otherwise a header may be wider or narrower than the rows, if a separator shows the column of each label.
    if sheet.separator == " " or row.cells not in fitting:
        return None
    is_lone_title = len(row.cells) == 1 and len(data_row.cells) > 1 and sheet.separator != ","  # "Size analysis"
    return None if is_lone_title else row.cells


def _is_field(cells: list[str]) -> bool:
    """Whether a row is a named value, such as "Start weight:, 1000"."""
    return cells[0].endswith(":")


def _is_units(row: Row) -> bool:
    """Whether a row could be units, such as "nm, 1/nm"."""
    has_damaged_number = any(cell[:1].isdigit() and "/" not in cell for cell in row.cells)  # "12x", but not "1/nm"
    return not row.has_numbers and not has_damaged_number


def _joined(header: list[str], beneath: list[Row]) -> list[str]:
    """Return each label joined with the cells under it: "Diameter" over "(nm)" gives "Diameter (nm)".

    A merged cell reaches over the empty ones to its right: "Volume, " over "A, B" gives "Volume A" and "Volume B".
    The label of a size does not, since the column beside the sizes holds something else.
    """
    labels = []
    width = max([len(header), *(len(row.cells) for row in beneath)])
    last_filled = ""
    for column in range(width):
        top = header[column] if column < len(header) else ""
        last_filled = top or last_filled
        lower = [row.cell(column) for row in beneath if row.cell(column)]
        if lower and not top and not ANY_SIZE.are_in(last_filled):
            top = last_filled
        labels.append(" ".join(filter(None, [top, *lower])))
    return labels


def header_over(sheet: Sheet, above: list[Row], data_row: Row) -> Header | None:
    """Return the nearest header in the rows `above` that names a size. `data_row` is the first sound one."""
    furthest = max(0, len(above) - _FURTHEST)
    for index in reversed(range(furthest, len(above))):
        if cells := _as_header(sheet, above[index], data_row):
            between = [row for row in above[index + 1 :] if row.cells and not _is_field(row.cells)]
            beneath = list(itertools.takewhile(_is_units, between[:_MOST_BENEATH]))
            damaged = between[len(beneath) :]
            start = damaged[0] if damaged else data_row
            return Header(_joined(cells, beneath), above[:index], start.number)
    return None
