"""The columns that the user has pointed at, by name or by number. The header need not be understood, or exist."""

import statistics
from collections.abc import Mapping

from hsmix_core import checks
from hsmix_core.checks import InputError

from ..cells.lines import Line, is_comment, splittings, uncommented
from ..cells.numbers import is_quantity, starts_with_number
from ..cells.sheets import Sheet
from ..dialogue import index_of, listed
from .header import HEADER_WITHIN, SOURCES, Header
from .names import meaning

QUANTITIES = ("eta", "Z", "error", "d", "alpha", "x1", "n1", "n2", "B_star", "rho", "betaP")
UNUSED = "none"  # in place of a column, for a quantity that the header names wrongly
_LONGEST_NUMBER = 9  # digits of a column's number that are looked at
# Columns that give the same thing. Pointing at one sets the others aside: with rho=2, a column "eta" is not read.
_RIVALS = (SOURCES["eta"], (*SOURCES["Z"], "B_star"), ("error", "betaP_error"))


def parse_columns(words: list[str]) -> dict[str, str]:
    """Return the column of each quantity, from words such as eta=2 and Z=pressure."""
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


def _top_of_table(sheet: Sheet, lines: list[Line], columns: list[int]) -> tuple[Line, list[str]]:
    """Return the header's line and its cells, which are empty if the table has no header.

    The table starts at the first row that has a number in one of these columns, and at least the usual width.
    """
    rows = [(line, _cells(sheet, line)) for line in lines if not is_comment(line.text)]
    widths = {line: len(cells) for line, cells in rows if any(map(starts_with_number, _picked(cells, columns)))}
    if not widths:
        raise InputError(f"no row has a number in column {' or '.join(str(column + 1) for column in columns)}")
    usual_width = statistics.mode(widths.values())
    first = next(line for line, width in widths.items() if width >= usual_width)
    full_width = max(width for line, width in widths.items() if line.number >= first.number)

    above = lines[: lines.index(first)]
    if above and len(_cells(sheet, above[-1])) == full_width:
        return above[-1], _cells(sheet, above[-1])
    # In a text, a row that is wider than usual may have a decimal comma, as `0.3,3,98` has. With the usual width as the
    # header's, such a row is refused. A workbook's cells are never split, so there every width is sound.
    width = full_width if sheet.is_from_workbook else usual_width
    no_header = Line(first.number - 1, "")
    return no_header, [""] * width


def _picked(cells: list[str], columns: list[int]) -> list[str]:
    return [cells[column] for column in columns if column < len(cells)]


def pointed_header(sheet: Sheet, lines: list[Line], columns: Mapping[str, str], separators: str) -> Header:
    """Return the header with the meanings that the user has given. Other columns keep the meaning of their names."""
    pointed = {quantity: column for quantity, column in columns.items() if column.lower() != UNUSED}
    if names := [column for column in pointed.values() if not column.isdecimal()]:
        line, cells = _named_line(lines, names, separators)
    else:
        indices = [int(column[:_LONGEST_NUMBER]) - 1 for column in pointed.values()]
        line, cells = _top_of_table(sheet, lines, indices or [0])  # with only "error=none", the first column serves

    cells = [cell or f"column {number}" for number, cell in enumerate(cells, 1)]
    replaced = set(columns)
    for rivals in _RIVALS:
        if any(name in pointed for name in rivals):
            replaced.update(rivals)
    meanings = [None if meaning(cell) in replaced else meaning(cell) for cell in cells]
    places = {quantity: index_of(quantity, column, cells) for quantity, column in pointed.items()}
    for quantity, place in places.items():
        if meanings[place] in pointed:
            raise InputError(f"the same column cannot be both {meanings[place]} and {quantity}")
        meanings[place] = quantity
    return Header(line, sheet.separator, cells, meanings, is_pointed=True)


def is_text(sheet: Sheet, line: Line, header: Header) -> bool:
    """Whether a line has no number in any column that is used. That is so for a row of units, or a note."""
    used = [column for column, name in enumerate(header.names) if name in header.used]
    cells = _picked(_cells(sheet, line), used)
    return not any(starts_with_number(cell.lstrip("(")) for cell in cells)  # (6.0 ± 0.4)e-3 starts with a bracket


def left_out(sheet: Sheet, lines: list[Line], header: Header) -> str:
    """A sentence on the numbers that these lines have in the columns that are used, or ""."""
    used_names = (*header.used, header.error_column)
    used = [column for column, name in enumerate(header.names) if name and name in used_names]
    sheet = sheet.separated_by(header.separator)
    counts = {}  # by the line's number
    for line in lines:
        cells = _picked(_cells(sheet, line), used)
        if count := sum(map(is_quantity, cells)):
            counts[line.number] = count
    if not counts:
        return ""
    return f"Other numbers in these columns, which were left out: {sum(counts.values()):,}, from line {min(counts)}."
