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
_LETTER = re.compile(r"[^\W\deE]")  # but no exponent's


class Header(NamedTuple):
    labels: list[str]
    above: list[Row]  # the titles
    first_row: int  # of its table


def possible_cells(sheet: Sheet, row: Row) -> Iterator[list[str]]:
    """A header may be a comment, or be spaced otherwise than its rows."""
    if row.cells and sheet.separator != " ":
        yield row.cells
        yield row.cells + [""] * (row.text.count(sheet.separator) + 1 - len(row.cells))  # "Area,Circ.,"
    text = uncommented(row.text[:_LONGEST])
    for cells in splittings(_SPACE_BEFORE_UNIT.sub("", text)).values():
        while cells and not cells[-1]:
            cells.pop()
        yield cells
    yield re.split(r"\s{2,}", text.strip())  # "particle size   volume fraction"
    yield row.cells


def _names_a_size(sheet: Sheet, cells: list[str], row: Row, first: Row) -> bool:
    """Whether one of these cells of the row names a size, in a column where the `first` row has a number."""
    if not cells or sum(map(is_quantity, cells)) >= min(2, len(cells)) or _is_field(cells):
        return False
    if sheet.separator != " " and any(sheet.separator in cell for cell in set(cells) - set(row.cells)):
        return False  # it was split at something else
    return any(ANY_SIZE.are_in(label) and is_quantity(cell) for label, cell in zip(cells, first.cells, strict=False))


def _as_header(sheet: Sheet, row: Row, first: Row) -> list[str] | None:
    if not _LETTER.search(row.text):
        return None
    if first.text.startswith('"'):  # R labels its rows "1", "2", …, and gives that column no name
        for cells in splittings(row.text).values():
            if len(cells) == len(first.cells) - 1 and any(map(ANY_SIZE.are_in, cells)):
                return ["", *cells]
    fitting = [cells for cells in possible_cells(sheet, row) if _names_a_size(sheet, cells, row, first)]
    for cells in fitting:
        if len(cells) == len(first.cells):
            return cells
    is_lone_title = len(row.cells) == 1 and len(first.cells) > 1 and sheet.separator != ","  # "Size analysis"
    return row.cells if row.cells in fitting and sheet.separator != " " and not is_lone_title else None


def _is_field(cells: list[str]) -> bool:
    """As in "Start weight:, 1000"."""
    return cells[0].endswith(":")


def _is_units(row: Row) -> bool:
    """As in "nm, 1/nm". A row that starts a cell with a digit is the table's, however damaged."""
    return not row.has_numbers and not any(cell[:1].isdigit() and "/" not in cell for cell in row.cells)


def _joined(header: list[str], beneath: list[Row]) -> list[str]:
    """With the units and the names under it. A merged cell reaches over the empty ones to its right."""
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


def header_over(sheet: Sheet, above: list[Row], first: Row) -> Header | None:
    """The nearest of the rows `above` that names a size, if `first` is its first sound row of numbers."""
    for index in reversed(range(max(0, len(above) - _FURTHEST), len(above))):
        if cells := _as_header(sheet, above[index], first):
            between = [row for row in above[index + 1 :] if row.cells and not _is_field(row.cells)]
            beneath = list(itertools.takewhile(_is_units, between[:_MOST_BENEATH]))
            start = [*between, first][len(beneath)]
            return Header(_joined(cells, beneath), above[:index], start.number)
    return None
