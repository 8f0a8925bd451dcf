"""A user's table of B* or Z as points. Anything ambiguous stops the reading, with its line and its cause."""

import itertools
import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from hsmix_core.checks import InputError

from .. import opening
from ..cells.lines import SEPARATORS, Line, is_comment
from ..cells.numbers import NumberReader
from ..cells.sheets import Sheet
from ..dialogue import Dialogue, Doubt
from ..errors import MissingValues, NoTable, located
from . import constants, passed_over, pointing
from .header import HEADER_WITHIN, SHAPES, Header, as_header, checked, find_header, with_own_error
from .rows import fitted_to, read_row
from .statement import sentences

TEMPLATES = {
    "virial": "# Replace the example with your rows. B_star is Eq. (12) of Santos et al. (2001); error may be empty.\n"
    "d,n1,n2,alpha,B_star,error\n3,2,2,0.5,1.1,0.01\n",
    "pressure": "# Replace the example with your rows. x1 belongs to the species of diameter 1; error may be empty.\n"
    "d,alpha,x1,eta,Z,error\n3,0.5,0.5,0.4,5.95,0.01\n",
}
GIVEN = ("d", "alpha", "x1")  # what a user can supply
# "# hsmix 1.0" starts an export, whose comments hold the page's settings and not the table's constants.
_OWN_EXPORT = re.compile(r"[#%] hsmix \d")
# Z, B*, βP and P/kT each have one of these letters. For speed, a line with none of them is not tried as a header.
_MIGHT_NAME_A_VALUE = re.compile("[zbβp]", re.IGNORECASE)


class Points(NamedTuple):
    """The points that were read from a file, with notes on how."""

    shape: str  # "virial" or "pressure"
    data: list[Any]  # all VirialDatum or all PressureDatum, with α ≤ 1
    notes: list[str]
    doubts: Sequence[Doubt] = ()


def _is_repeated(line: Line, header: Header) -> bool:
    """Whether a line repeats the header, as where two files were joined. A different header is refused."""
    if not _MIGHT_NAME_A_VALUE.search(line.text):
        return False
    starts_with_a_digit = line.text.lstrip()[:1].isdigit()
    if starts_with_a_digit:
        return False
    other = as_header(line)
    if not other.is_header:
        return False
    if not other.is_unmistakable and other.names != header.names:  # a remark such as "# Z against eta"
        return False
    if list(filter(None, other.names)) != list(filter(None, header.names)):
        raise InputError(
            f"line {line.number}: a second header differs from the one on line {header.line.number}. "
            "Use one file for each table"
        )
    return True


def _reads_as_row(line: Line, header: Header, known: constants.Constants) -> bool:
    try:
        read_row(line, header, known, NumberReader())
    except InputError:
        return False
    return True


def _check_comment(line: Line, header: Header, known: constants.Constants) -> None:
    """Refuse a comment that also reads as a row, as `#1,0.3,3.98` does under a first column of labels."""
    starts_with_labels = header.names[0] is None and not header.is_pointed
    if starts_with_labels and _reads_as_row(line, header, known):
        raise InputError("this could be a comment or a row. Remove the line, or the mark at its start")


def _check_complete(header: Header, known: constants.Constants) -> None:
    """Refuse a table that has neither a column nor a constant for some quantity."""
    values = {name: constant.value for name, constant in known.items() if constant.value is not None}
    missing = [name for name in SHAPES[header.shape] if name not in header.sources and name not in values]
    # A pure fluid needs only one of alpha = 1 and x1 = 1. With a column of alpha, each row is checked as it is read.
    if "x1" in missing and ("alpha" in header.sources or values.get("alpha") == 1):
        missing.remove("x1")
    if "alpha" in missing and values.get("x1") == 1:
        missing.remove("alpha")
    if not missing:
        return

    subject = f"line {header.line.number}: the header" if header.line.text else "the table"
    message = f"{subject} has no column {' or '.join(missing)}"
    unclear = [name for name in missing if name in known]  # as after "# alpha = 0.3 to 0.5"
    if unclear:
        message += f", and {known[unclear[0]].origin} gives {unclear[0]} no single value"
    raise MissingValues(message, missing)


def _holds_table(sheet: Sheet) -> bool:
    top = list(itertools.islice(sheet.lines(), HEADER_WITHIN))
    try:
        return find_header(top).is_header
    except NoTable:
        return False


def _all_lines(sheet: Sheet) -> list[Line]:
    """Return the lines that are not blank. A file that is far too long is refused before they are kept.

    The limits here leave room for the lines above the header. `_rows_among` makes the exact check.
    """
    comments = sum(is_comment(line.text) for line in sheet.lines())
    others = sum(1 for _ in sheet.lines()) - comments
    is_far_too_long = others > opening.MAX_ROWS + HEADER_WITHIN or comments > opening.MAX_COMMENTS + HEADER_WITHIN
    if is_far_too_long:
        opening.check_length(others, comments)  # which words the refusal
    return list(sheet.lines())


def _header(sheet: Sheet, lines: list[Line], dialogue: Dialogue, columns: Mapping[str, str]) -> Header:
    """Return the header, and note in the dialogue the column of each quantity, for the page's menus."""
    is_separator_known = "separator" in dialogue.chosen or sheet.is_from_workbook
    separators = sheet.separator if is_separator_known else SEPARATORS
    header = pointing.pointed_header(sheet, lines, columns, separators) if columns else find_header(lines, separators)
    if "d" not in columns:
        header = passed_over.without_false_dimension(
            header, [line for line in lines if line.number > header.line.number]
        )
    header = with_own_error(header)
    for number, name in enumerate(header.names, 1):
        if name in pointing.QUANTITIES and header.names.count(name) == 1:
            dialogue.record(str(name), (), str(number))
    return checked(header)


def _rows_among(below: list[Line], sheet: Sheet, header: Header, dialogue: Dialogue) -> list[Line]:
    """Return those of the lines below the header that must each give a point."""
    others = [line for line in below if not is_comment(line.text)]
    opening.check_length(rows=len(others), comments=len(below) - len(others))
    if header.is_pointed:
        others = passed_over.without_units(others, header, dialogue)
        rows = [line for line in others if not pointing.is_text(sheet, line, header)]
    else:
        rows = [line for line in others if not _is_repeated(line, header)]
        rows = passed_over.without_units(rows, header, dialogue)
    if not rows:
        raise InputError(f"no row of numbers follows the header on line {header.line.number}")
    return rows


def _possible_constants(first_line: Line, header: Header) -> tuple[str, ...]:
    """Return the quantities that a comment of this file may fix for its rows: any but the value, B* or Z."""
    if _OWN_EXPORT.match(first_line.text.lstrip('"')):  # a spreadsheet may have put the line in quotes
        return ()
    return SHAPES[header.shape][:-1]


def _stated(lines: list[Line], names: tuple[str, ...]) -> constants.Constants:
    statements = []
    for line in lines:
        statements += constants.stated_in(line, names)
    return constants.merged(statements)


def _read_rows(
    below: list[Line],
    row_numbers: set[int],
    header: Header,
    known: constants.Constants,
    may_be_constant: tuple[str, ...],
    given: Mapping[str, float],
) -> tuple[list[Any], constants.Constants]:
    """Return the points in the lines below the header, and the constants as the last comment leaves them."""
    reader = NumberReader()
    data = []
    for line in below:
        if line.number in row_numbers:
            with located(f"line {line.number}"):
                data.append(read_row(line, header, known, reader))
        elif is_comment(line.text) and (header.is_pointed or not _is_repeated(line, header)):
            with located(f"line {line.number}"):
                _check_comment(line, header, known)
                if data:  # a comment between rows, such as "# alpha = 0.6", starts a new block
                    restated = known | _stated([line], may_be_constant)
                    known = constants.with_given(restated, given)
    reader.check_marks()
    return data, known


def _left_out(sheet: Sheet, lines: list[Line], row_numbers: set[int], header: Header) -> str:
    """Return a sentence on the numbers in those lines that give neither a point nor a constant, or ""."""
    quantities = SHAPES[header.shape]
    unread = [line for line in lines if line.number not in row_numbers and not constants.stated_in(line, quantities)]
    return pointing.left_out(sheet, unread, header)


def _parse(given: Mapping[str, float], columns: Mapping[str, str], sheet: Sheet, dialogue: Dialogue) -> Points:
    """Return a sheet's points: find the header, gather the constants above the first row, and read the rows."""
    lines = _all_lines(sheet)
    header = _header(sheet, lines, dialogue, columns)
    # A table with no header gets an empty one, which may share its number with a real line. That line counts as above.
    above = [line for line in lines if line.number <= header.line.number and line is not header.line]
    below = [line for line in lines if line.number > header.line.number]
    rows = _rows_among(below, sheet, header, dialogue)

    may_be_constant = _possible_constants(lines[0], header)
    given = {name: value for name, value in given.items() if name in SHAPES[header.shape]}
    before_rows = [line for line in lines if line.number < rows[0].number]
    first_constants = constants.with_given(_stated(before_rows, may_be_constant), given)
    _check_complete(header, first_constants)

    header = fitted_to(header, rows, first_constants)
    row_numbers = {line.number for line in passed_over.without_nan(rows, header, dialogue)}
    data, last_constants = _read_rows(below, row_numbers, header, first_constants, may_be_constant, given)

    exchanged = sum(datum.alpha > 1 for datum in data)
    notes = sentences(header, above, below, first_constants, exchanged)
    if last_constants != first_constants:
        notes.append("A later comment changes a constant, for the rows below it.")
    if left_out := _left_out(sheet, lines, row_numbers, header):
        notes.append(left_out)
    return Points(header.shape, [datum.large_first() for datum in data], [*notes, *sheet.notes], dialogue.doubts)


class Request(NamedTuple):
    """What the user says of a table of points."""

    given: Mapping[str, float] = {}  # constants
    sheet: str = ""
    separator: str = ""
    columns: Mapping[str, str] = {}  # the name or the number of the column of some quantities


def attempt_points(content: bytes, request: Request, most_bytes: int = opening.PAGE_BYTES) -> opening.Outcome[Points]:
    """Read a file's points. A refusal is returned in the outcome, and not raised."""

    def holds_table(sheet: Sheet) -> bool:
        if request.columns:  # its header may then be anything
            return any(row.has_numbers for row in sheet.filled_rows())
        return _holds_table(sheet)

    kind = opening.Kind(holds_table, partial(_parse, request.given, request.columns))
    return opening.attempt(content, {"sheet": request.sheet, "separator": request.separator}, kind, most_bytes)


def read_points(content: bytes, most_bytes: int = opening.PAGE_BYTES, **request: Any) -> Points:
    """Return a file's points, or raise its refusal. The keywords are those of `Request`."""
    return attempt_points(content, Request(**request), most_bytes).or_raise()
