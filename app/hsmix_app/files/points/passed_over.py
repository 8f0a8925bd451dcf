"""What a table of points may hold beside its points: a row of units, rows of nan, and a D that is no dimension."""

import re
from dataclasses import replace

from ..cells.lines import Line, is_comment, splittings
from ..cells.numbers import is_quantity
from ..dialogue import Dialogue, listed
from .header import QUOTED_CHARACTERS, Header

_NOT_A_NUMBER = re.compile(r"[+-]?nan", re.IGNORECASE)
_FRACTION = re.compile(r"[.,][0-9]*[1-9]|[eE]-")  # which 3 and 3.0 lack
_ROWS_LOOKED_AT = 200
# The units that leave a number as it is: none, or the diameter and kT, as in [-], (1), 1/σ³ and kT/sigma^3.
_REDUCED_UNIT = re.compile(r"(?:[-–—\s()\[\]/^1-3²³⁻d]|σ|sigma|kB?T|none|dimensionless|reduced)*")


def _cells_under(names: list[str], line: Line, header: Header) -> list[str]:
    cells = splittings(line.text, header.separator).get(header.separator, [])
    return [cell for cell, name in zip(cells, header.names, strict=False) if name in names]


def without_false_dimension(header: Header, below: list[Line]) -> Header:
    """Return the header without a column "D" that holds fractions, as a diffusion coefficient does."""
    names = [None if cell == "D" else name for cell, name in zip(header.cells, header.names, strict=True)]
    if names == header.names:
        return header
    column = header.cells.index("D")
    only_d = replace(header, names=["d" if index == column else None for index in range(len(names))])
    rows = [line for line in below[:_ROWS_LOOKED_AT] if not is_comment(line.text)]
    cells = [cell for line in rows for cell in _cells_under(["d"], line, only_d)]
    is_dimension = header.names[column] == "d"
    return replace(header, names=names) if is_dimension and any(map(_FRACTION.search, cells)) else header


def without_units(rows: list[Line], header: Header, dialogue: Dialogue) -> list[Line]:
    """Return the rows without a first one of units. A unit that would change its numbers is doubted."""
    if len(rows) < 2:
        return rows
    cells = _cells_under(header.used, rows[0], header)
    is_in_one_piece = len(splittings(rows[0].text, header.separator).get(header.separator, [])) < 2
    if is_in_one_piece or any(is_quantity(cell) or _NOT_A_NUMBER.fullmatch(cell) for cell in cells):
        return rows
    if unknown := [cell[:QUOTED_CHARACTERS] for cell in cells if not _REDUCED_UNIT.fullmatch(cell)]:
        dialogue.doubt(f"Line {rows[0].number} is taken as a row of units, but {listed(unknown)} is not converted.")
    return rows[1:]


def without_nan(rows: list[Line], header: Header, dialogue: Dialogue) -> list[Line]:
    """Return the rows whose value is not nan, as that of a failed run is. If all are, they stay, and are refused."""
    failed = {
        line.number
        for line in rows
        if "nan" in line.text.lower()
        and any(map(_NOT_A_NUMBER.fullmatch, _cells_under(header.used[-1:], line, header)))
    }
    if not failed or len(failed) == len(rows):
        return rows
    dialogue.doubt(f"Rows whose value is nan, which were left out: {len(failed):,}, from line {min(failed)}.")
    return [line for line in rows if line.number not in failed]
