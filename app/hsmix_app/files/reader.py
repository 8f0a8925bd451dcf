"""A user's file as points. Anything doubtful stops the reading, with its line and its cause."""

import contextlib
import re
import reprlib
from typing import Any, NamedTuple

from hsmix_core.checks import InputError

from .decoding import decodings
from .header import SHAPES, Header, as_header, find_header
from .lines import is_blank, is_comment, split
from .numbers import NumberReader
from .rows import read_row

MAX_BYTES = 2 * 1024 * 1024
MAX_ROWS = 10_000
MAX_COMMENTS = 20_000
_NAMES_A_COLUMN = re.compile("[nx]_?[1₁]", re.IGNORECASE)

TEMPLATES = {
    "virial": "# Replace the example with your rows. B_star is Eq. (12) of Santos et al. (2001); error may be empty.\n"
    "d,n1,n2,alpha,B_star,error\n3,2,2,0.5,1.1,0.01\n",
    "pressure": "# Replace the example with your rows. x1 belongs to the species of diameter 1; error may be empty.\n"
    "d,alpha,x1,eta,Z,error\n3,0.5,0.5,0.4,5.95,0.01\n",
}


class Points(NamedTuple):
    shape: str
    data: list[Any]  # all VirialDatum or all PressureDatum, with α ≤ 1
    notes: list[str]


def _is_repeated_header(number: int, line: str, header: Header) -> bool:
    if not _NAMES_A_COLUMN.search(line) or (other := as_header(number, line)).missing:
        return False
    if list(filter(None, other.names)) != list(filter(None, header.names)):
        raise InputError(f"a second header differs from the one on line {header.line}. Use one file for each table")
    return True


def _check_comment(number: int, line: str, header: Header) -> None:
    """Under a first column of labels, a row that starts with `#1` is no comment."""
    if header.names[0] is None:
        try:
            read_row(number, line, header, NumberReader())
        except InputError:
            return
        raise InputError("this could be a comment or a row. Remove the line, or the mark at its start")


def _without_phantom_column(header: Header, first_row: str) -> Header:
    """A separator after the mark of a commented header may be mere spacing."""
    with contextlib.suppress(InputError):
        if not header.cells[0] and len(split(first_row, header.separator)) == len(header.cells) - 1:
            return header._replace(cells=header.cells[1:], names=header.names[1:])
    return header


def _notes(header: Header, titles: int, comments: int, swapped: int) -> list[str]:
    used = (*SHAPES[header.shape], "error")
    unused = [cell for cell, name in zip(header.cells, header.names, strict=True) if cell and name not in used]
    notes = {
        "Rows with α > 1, read with the species exchanged": swapped,
        "Columns not used": ", ".join(map(reprlib.repr, unused[:12])),
        "Lines above the header, taken as a title": titles,
        "Comment lines below the header": comments,
    }
    return [f"{what}: {which}." for what, which in notes.items() if which]


def _read(lines: list[str]) -> Points:
    header = find_header(lines)
    below = [(number, line) for number, line in enumerate(lines[header.line :], header.line + 1) if not is_blank(line)]
    rows = [line for _, line in below if not is_comment(line)]
    for count, what, limit in [(len(rows), "rows", MAX_ROWS), (len(below) - len(rows), "comments", MAX_COMMENTS)]:
        if count > limit:
            raise InputError(f"the file has {count:,} {what}, and the limit is {limit:,}")
    if rows and is_comment(lines[header.line - 1]):
        header = _without_phantom_column(header, rows[0])

    reader, data = NumberReader(), []
    for number, line in below:
        try:
            if _is_repeated_header(number, line, header):
                continue
            if is_comment(line):
                _check_comment(number, line, header)
            else:
                data.append(read_row(number, line, header, reader))
        except InputError as failure:
            raise InputError(f"line {number}: {failure}") from None
    reader.check_marks()
    if not data:
        raise InputError(f"no row of numbers follows the header on line {header.line}")
    titles = sum(not is_blank(line) and not is_comment(line) for line in lines[: header.line - 1])
    notes = _notes(header, titles, len(below) - len(rows), sum(datum.alpha > 1 for datum in data))
    return Points(header.shape, [datum.large_first() for datum in data], notes)


def read_points(content: bytes) -> Points:
    if len(content) > MAX_BYTES:
        raise InputError("the file is larger than the limit of 2 MB")
    failures = []
    for lines in decodings(content):
        try:
            return _read(lines)
        except InputError as failure:
            failures.append(failure)
    # The likeliest encoding's complaint, unless it could not even read the header and another could.
    raise min(failures, key=lambda failure: "It needs" in str(failure) or "no header" in str(failure))
