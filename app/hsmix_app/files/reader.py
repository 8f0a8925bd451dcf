"""A user's file as points. Anything doubtful stops the reading, with its line and its cause."""

import reprlib
from typing import Any, NamedTuple

from hsmix_core import checks
from hsmix_core.datasets import PressureDatum, VirialDatum

from .header import SHAPES, Header, is_comment, lines_and_header, meaning, split
from .numbers import LARGEST, NumberReader

MAX_BYTES = 2 * 1024 * 1024
MAX_ROWS = 10_000
TOO_LARGE = "the file is larger than the limit of 2 MB"
_NO_ERROR = {"", "-", "–", "—", "na", "n/a", "nan", "none", "null"}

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


def _cells(line: str, header: Header) -> dict[str | None, str]:
    cells, width = split(line, header.separator), len(header.cells)
    if any(cells[width:]) or (header.separator == " " and len(cells) < width):
        hint = " With decimal commas, separate the columns by semicolons" if header.separator == "," else ""
        raise ValueError(
            f"it has {len(cells)} cells, and the header on line {header.line} has {width}.{hint}".rstrip(".")
        )
    if header.cells[-1] == "" and any(cells[len(header.cells) - 1 :]):
        raise ValueError("it has a value in a column with no name")
    return dict(zip(header.names, cells, strict=False))


def _numbers(
    cells: dict[str | None, str], shape: str, reader: NumberReader, line: int
) -> tuple[list[float], float | None]:
    """The shape's five values, and the error of the last."""
    values, errors = [], set()
    for name in (*SHAPES[shape], "error"):
        text = cells.get(name, "")
        if name == "error" and text.lower() in _NO_ERROR:
            break
        if not text:
            raise ValueError(f"{name} is missing")
        try:
            value, error = reader.read(text.lstrip("±") if name == "error" else text, line)
        except ValueError as failure:
            raise ValueError(f"{name} = {reprlib.repr(text)} {failure}") from None
        if error is not None and name != SHAPES[shape][-1]:
            raise ValueError(f"{name} = {text!r} has an error, which only {SHAPES[shape][-1]} may have")
        values.append(value)
        errors.add(value if name == "error" else error)
    given = [checks.number("error", error, 0, LARGEST) for error in errors if error is not None]
    if len(given) > 1:
        raise ValueError("the error is given twice, with different values")
    return values[:5], given[0] if given else None


def _datum(shape: str, values: list[float], error: float | None) -> VirialDatum | PressureDatum:
    d, *state, value = (int(each) if each.is_integer() and abs(each) < 100 else each for each in values)
    if shape == "virial":
        alpha = checks.number("alpha", state[2], *checks.ALPHA_RANGE)
        return VirialDatum(checks.dimension(d), *checks.family(state[0], state[1]), alpha, float(value), error, "file")
    return PressureDatum(
        checks.dimension(d),
        checks.number("alpha", state[0], *checks.ALPHA_RANGE),
        checks.number("x1", state[1], 0, 1),
        float(checks.packing_fractions(state[2])),
        checks.number("Z", value, 1e-3, LARGEST),
        error,
        "file",
    )


def _notes(header: Header, swapped: int, comments: int) -> list[str]:
    used = (*SHAPES[header.shape], "error")
    unused = [
        reprlib.repr(cell) for cell, name in zip(header.cells, header.names, strict=True) if cell and name not in used
    ]
    return [
        *[f"Rows with α > 1, read with the species exchanged: {swapped}."] * bool(swapped),
        *[f"Columns not used: {', '.join(unused[:12])}."] * bool(unused),
        *[f"Comment lines skipped below the header: {comments}."] * bool(comments),
    ]


def read_points(content: bytes) -> Points:
    if len(content) > MAX_BYTES:
        raise ValueError(TOO_LARGE)
    lines, header = lines_and_header(content)
    filled = [
        (number, line)
        for number, line in enumerate(lines[header.line :], header.line + 1)
        if line.strip(' \t,;|"\u00a0')
    ]
    rows = [(number, line) for number, line in filled if not is_comment(line)]
    if len(rows) > MAX_ROWS:
        raise ValueError(f"the file has {len(rows):,} rows, and the limit is {MAX_ROWS:,}")

    reader, data = NumberReader(), []
    for number, line in rows:
        try:
            cells = _cells(line, header)
            if not all(meaning(cells.get(name, "")) == name for name in SHAPES[header.shape]):  # a repeated header
                data.append(_datum(header.shape, *_numbers(cells, header.shape, reader, number)))
        except ValueError as failure:
            raise ValueError(f"line {number}: {failure}") from None
    reader.check_marks()
    if not data:
        raise ValueError(f"no row of numbers follows the header on line {header.line}")
    notes = _notes(header, sum(datum.alpha > 1 for datum in data), len(filled) - len(rows))
    return Points(header.shape, [datum.large_first() for datum in data], notes)
