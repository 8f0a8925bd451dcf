"""The columns that the user has pointed at, by name or by number. The header need not be understood, or exist."""

import itertools
from collections import Counter
from collections.abc import Mapping

from hsmix_core import checks
from hsmix_core.checks import InputError

from ..cells.lines import Line, is_comment, splittings, uncommented
from ..cells.numbers import is_number, is_quantity
from ..cells.sheets import Sheet
from ..dialogue import index_of, listed
from .header import HEADER_WITHIN, SOURCES, Header
from .names import meaning

QUANTITIES = ("eta", "Z", "error", "d", "alpha", "x1", "n1", "n2", "B_star", "rho", "betaP")
UNUSED = "none"  # in place of a column, for a quantity that the header names wrongly
# A column that is pointed at replaces all of its group that the header names.
_RIVALS = (SOURCES["eta"], (*SOURCES["Z"], "B_star"), ("error", "betaP_error"))


def parse_columns(words: list[str]) -> dict[str, str]:
    """From words such as eta=2 and Z=pressure."""
    columns: dict[str, str] = {}
    for word in words:
        name, _, column = word.partition("=")
        quantity = meaning(name)
        if quantity not in QUANTITIES or not column.strip():
            checks.refuse("columns", word, f"like eta=2 or Z=pressure, for any of {', '.join(QUANTITIES)}")
        if quantity in columns:
            raise InputError(f"two columns were given for {quantity}")
        columns[str(quantity)] = column.strip()
    return columns


def _cells(sheet: Sheet, line: Line) -> list[str]:
    return sheet.cells_in(uncommented(line.text))


def _named_line(lines: list[Line], names: list[str], separators: str) -> tuple[Line, list[str]]:
    """The first line that has all of these names, with its cells."""
    wanted = {name.casefold() for name in names}
    for line in lines[:HEADER_WITHIN]:
        for cells in splittings(uncommented(line.text), separators).values():
            if wanted <= {cell.casefold() for cell in cells}:
                return line, cells
    raise InputError(f"no line names the columns {listed(names)}. A column's number, from 1, works too")


def _top_of_table(sheet: Sheet, lines: list[Line], numbers: list[int]) -> tuple[Line, list[str]]:
    """The header over the first row that has the usual width and a number in these columns, or else an empty one."""
    rows = [(line, _cells(sheet, line)) for line in lines if not is_comment(line.text)]
    numeric = [(line, cells) for line, cells in rows if any(map(is_number, _picked(cells, numbers)))]
    if not numeric:
        raise InputError(f"no row has a number in column {' or '.join(str(column + 1) for column in numbers)}")
    ((usual, _),) = Counter(len(cells) for _, cells in numeric).most_common(1)
    first = next(line for line, cells in numeric if len(cells) >= usual)
    width = max(len(cells) for line, cells in numeric if line.number >= first.number)
    above = list(itertools.takewhile(lambda line: line is not first, lines))
    if above and len(_cells(sheet, above[-1])) == width:
        return above[-1], _cells(sheet, above[-1])
    return Line(first.number - 1, ""), [""] * (width if sheet.name else usual)


def _picked(cells: list[str], columns: list[int]) -> list[str]:
    return [cells[column] for column in columns if column < len(cells)]


def pointed_header(sheet: Sheet, lines: list[Line], columns: Mapping[str, str], separators: str) -> Header:
    """The columns that were not pointed at keep the meaning of their names."""
    pointed = {quantity: column for quantity, column in columns.items() if column.lower() != UNUSED}
    if names := [column for column in pointed.values() if not column.isdecimal()]:
        line, cells = _named_line(lines, names, separators)
    else:
        line, cells = _top_of_table(sheet, lines, [int(column[:9]) - 1 for column in pointed.values()] or [0])

    cells = [cell or f"column {number}" for number, cell in enumerate(cells, 1)]
    replaced = {*columns, *(name for group in _RIVALS if set(group) & set(pointed) for name in group)}
    meanings = [None if meaning(cell) in replaced else meaning(cell) for cell in cells]
    places = {quantity: index_of(quantity, column, cells) for quantity, column in pointed.items()}
    for quantity, place in places.items():
        if meanings[place] in places:
            raise InputError(f"the same column cannot be both {meanings[place]} and {quantity}")
        meanings[place] = quantity
    return Header(line, sheet.separator, cells, meanings, is_pointed=True)


def is_text(sheet: Sheet, line: Line, header: Header) -> bool:
    """Whether a line has no number in any column that is used, as a row of units or a closing note has not."""
    used = [column for column, name in enumerate(header.names) if name in header.used]
    return not any(is_number(cell.lstrip("(")) for cell in _picked(_cells(sheet, line), used))


def left_out(sheet: Sheet, lines: list[Line], header: Header) -> str:
    """A sentence on the numbers that these lines have in the columns that are used, or ""."""
    used = [column for column, name in enumerate(header.names) if name in (*header.used, header.error_column or "")]
    sheet = sheet.separated_by(header.separator)
    counts = {line.number: sum(map(is_quantity, _picked(_cells(sheet, line), used))) for line in lines}
    first = next((number for number, count in counts.items() if count), 0)
    return (
        f"Other numbers in these columns, which were left out: {sum(counts.values()):,}, from line {first}."
        if first
        else ""
    )
