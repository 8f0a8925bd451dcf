"""A user's table of B* or Z as points. Anything doubtful stops the reading, with its line and its cause."""

import itertools
import re
import reprlib
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from hsmix_core.checks import InputError

from .. import opening
from ..cells.lines import SEPARATORS, Line, is_comment
from ..cells.numbers import NumberReader
from ..cells.sheets import Sheet
from ..dialogue import Dialogue
from ..errors import MissingValues, NoTable, located
from . import constants, pointing
from .header import HEADER_WITHIN, SHAPES, Header, as_header, checked, find_header
from .names import is_usual
from .rows import fitted_to, read_row

TEMPLATES = {
    "virial": "# Replace the example with your rows. B_star is Eq. (12) of Santos et al. (2001); error may be empty.\n"
    "d,n1,n2,alpha,B_star,error\n3,2,2,0.5,1.1,0.01\n",
    "pressure": "# Replace the example with your rows. x1 belongs to the species of diameter 1; error may be empty.\n"
    "d,alpha,x1,eta,Z,error\n3,0.5,0.5,0.4,5.95,0.01\n",
}
GIVEN = ("d", "alpha", "x1")  # what a user can supply
_OWN_EXPORT = re.compile(r"[#%] hsmix \d")  # whose comments hold the page's settings, not the table's constants
_NAMES_A_VALUE = re.compile("[zbβp]", re.IGNORECASE)
_READINGS = {
    "eta": "the packing fraction η",
    "Z": "Z",
    "Z_bulk": "Z, corrected to an infinite box",
    "rho": "the number density, in units of the first diameter",
    "betaP": "the pressure over kT, in units of the first diameter",
}


class Points(NamedTuple):
    shape: str
    data: list[Any]  # all VirialDatum or all PressureDatum, with α ≤ 1
    notes: list[str]


def _is_repeated(line: Line, header: Header) -> bool:
    could_be = _NAMES_A_VALUE.search(line.text) and (is_comment(line.text) or not line.text.lstrip()[:1].isdigit())
    if not could_be or not ((other := as_header(line)).is_header and (other.is_sure or other.names == header.names)):
        return False
    if list(filter(None, other.names)) != list(filter(None, header.names)):
        raise InputError(
            f"line {line.number}: a second header differs from the one on line {header.line.number}. "
            "Use one file for each table"
        )
    return True


def _check_comment(line: Line, header: Header, known: constants.Constants) -> None:
    """Under a first column of labels, a row that starts with `#1` is no comment."""
    if header.names[0] is None and not header.is_pointed:
        try:
            read_row(line, header, known, NumberReader())
        except InputError:
            return
        raise InputError("this could be a comment or a row. Remove the line, or the mark at its start")


def _check_complete(header: Header, known: constants.Constants) -> None:
    values = {name: constant.value for name, constant in known.items() if constant.value is not None}
    missing = [name for name in SHAPES[header.shape] if name not in {*header.columns, *values}]
    if "alpha" in header.columns or values.get("alpha") == 1:  # rows.py knows a pure fluid
        missing = [name for name in missing if name != "x1"]
    if "alpha" in missing and values.get("x1") == 1:
        missing.remove("alpha")
    if not missing:
        return
    lack = f"the {'header' if header.line.text else 'table'} has no column {' or '.join(missing)}"
    if unclear := [name for name in missing if name in known]:
        lack += f", and {known[unclear[0]].origin} gives {unclear[0]} no single value"
    raise MissingValues(f"line {header.line.number}: {lack}" if header.line.text else lack, missing)


def _notes(header: Header, above: list[Line], below: list[Line], known: constants.Constants, swapped: int) -> list[str]:
    used, named = (*header.used, header.error_column), list(zip(header.cells, header.names, strict=True))
    readings = [
        f"{cell[:40]!r} as {_READINGS.get(str(name), name)}"
        for cell, name in named
        if name and name in used and (header.is_pointed or name in _READINGS) and not is_usual(cell, name)
    ]
    filled = [
        f"{name} = {each.value:g} from {each.origin}"
        for name, each in known.items()
        if name not in header.columns and each.value is not None
    ]
    notes = {
        "Columns read": "; ".join(readings),
        "Constants": "; ".join(filled),
        "Rows with α > 1, read with the species exchanged": swapped,
        "Columns not used": ", ".join(
            [reprlib.repr(cell) for cell, name in named if cell and (not name or name not in used)][:12]
        ),
        "Lines above the header, taken as a title": sum(not is_comment(line.text) for line in above),
        "Comment lines below the header": sum(is_comment(line.text) for line in below),
    }
    return [f"{what}: {which}." for what, which in notes.items() if which]


def _holds_table(sheet: Sheet) -> bool:
    try:
        return find_header(list(itertools.islice(sheet.lines(), HEADER_WITHIN))).is_header
    except NoTable:
        return False


def _all_lines(sheet: Sheet) -> list[Line]:
    """A file that is far too long is refused before its lines are kept."""
    comments = sum(is_comment(line.text) for line in sheet.lines())
    others = sum(1 for _ in sheet.lines()) - comments
    if others > opening.MAX_ROWS + HEADER_WITHIN or comments > opening.MAX_COMMENTS + HEADER_WITHIN:
        opening.check_length(others, comments)
    return list(sheet.lines())


def _header(sheet: Sheet, lines: list[Line], dialogue: Dialogue, columns: Mapping[str, str]) -> Header:
    separators = sheet.separator if "separator" in dialogue.chosen or sheet.name else SEPARATORS
    find = partial(pointing.pointed_header, sheet, columns=columns) if columns else find_header
    header = find(lines, separators=separators)
    for number, name in enumerate(header.names, 1):
        if name in pointing.QUANTITIES and header.names.count(name) == 1:
            dialogue.note(str(name), (), str(number))
    return checked(header)


def _stated(lines: list[Line], names: tuple[str, ...]) -> constants.Constants:
    return constants.merged([each for line in lines for each in constants.stated_in(line, names)])


def _parse(given: Mapping[str, float], columns: Mapping[str, str], sheet: Sheet, dialogue: Dialogue) -> Points:
    lines = _all_lines(sheet)
    header = _header(sheet, lines, dialogue, columns)
    above = [line for line in lines if line.number <= header.line.number and line is not header.line]
    below = [line for line in lines if line.number > header.line.number]
    comments = sum(is_comment(line.text) for line in below)
    opening.check_length(len(below) - comments, comments)
    if header.is_pointed:
        rows = [line for line in below if not is_comment(line.text) and not pointing.is_text(sheet, line, header)]
    else:
        rows = [line for line in below if not is_comment(line.text) and not _is_repeated(line, header)]
    if not rows:
        raise InputError(f"no row of numbers follows the header on line {header.line.number}")

    may_be_constant = () if _OWN_EXPORT.match(lines[0].text.lstrip('"')) else SHAPES[header.shape][:-1]
    given = {name: value for name, value in given.items() if name in SHAPES[header.shape]}
    before_rows = [line for line in lines if line.number < rows[0].number]
    at_first = known = constants.with_given(_stated(before_rows, may_be_constant), given)
    _check_complete(header, known)
    header = fitted_to(header, rows, known)

    numbers, data = NumberReader(), []
    row_numbers = {line.number for line in rows}
    for line in below:
        if line.number in row_numbers:
            with located(f"line {line.number}"):
                data.append(read_row(line, header, known, numbers))
        elif is_comment(line.text) and (header.is_pointed or not _is_repeated(line, header)):
            with located(f"line {line.number}"):
                _check_comment(line, header, known)
                if data:  # it starts a new block
                    known = constants.with_given(known | _stated([line], may_be_constant), given)
    numbers.check_marks()

    notes = _notes(header, above, below, at_first, sum(datum.alpha > 1 for datum in data))
    if known != at_first:
        notes.append("A later comment changes a constant, for the rows below it.")
    unread = [
        line for line in lines if line.number not in row_numbers and not constants.stated_in(line, SHAPES[header.shape])
    ]
    notes += filter(None, [pointing.left_out(sheet, unread, header)])
    return Points(header.shape, [datum.large_first() for datum in data], [*notes, *sheet.notes])


class Request(NamedTuple):
    """What the user says of a table of points."""

    given: Mapping[str, float] = {}  # constants
    sheet: str = ""
    separator: str = ""
    columns: Mapping[str, str] = {}  # the name or the number of the column of some quantities


def attempt_points(content: bytes, request: Request, most_bytes: int = opening.PAGE_BYTES) -> opening.Outcome[Points]:
    def holds_table(sheet: Sheet) -> bool:
        if request.columns:  # its header may then be anything
            return any(row.has_numbers for row in sheet.filled_rows())
        return _holds_table(sheet)

    kind = opening.Kind(holds_table, partial(_parse, request.given, request.columns))
    return opening.attempt(content, {"sheet": request.sheet, "separator": request.separator}, kind, most_bytes)


def read_points(content: bytes, most_bytes: int = opening.PAGE_BYTES, **request: Any) -> Points:
    """The keywords are those of `Request`."""
    return attempt_points(content, Request(**request), most_bytes).or_raise()
