"""One line of a file as one point."""

import itertools
import reprlib

from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.datasets import PressureDatum, VirialDatum

from .header import SHAPES, Header
from .lines import split
from .numbers import LARGEST, NumberReader

_NO_ERROR = {"", "-", "–", "—", "na", "n/a", "nan", "none", "null"}
_SEMICOLONS = "With decimal commas, separate the columns by semicolons"


def _check_split_decimals(cells: list[str], header: Header) -> None:
    """An unquoted 2,636 would fill an optional column with its decimals, and look like a sound row."""
    has_point = any("." in cell for cell in cells)
    for (name, whole), (next_name, digits) in itertools.pairwise(zip(header.names, cells, strict=False)):
        could_spill = name in SHAPES[header.shape][-2:] and next_name not in SHAPES[header.shape]
        are_digits = whole.lstrip("+-−").isdigit() and digits.isdigit() and digits != "0"
        if could_spill and are_digits and (digits.startswith("0") or not has_point):
            raise InputError(f"{whole},{digits} could be one number or two. {_SEMICOLONS}")


def _cells(line: str, header: Header) -> dict[str | None, str]:
    width = len(header.cells)
    cells = split(line, header.separator, width)
    named = dict(zip(header.names, cells, strict=False))
    # Between spaces nothing shows which cell is missing, unless it is an error that came with its value.
    carries_error = header.names[-1] == "error" and any(mark in cells[-1] for mark in ("±", "+/-", "(") if cells)
    if any(cells[width:]) or (header.separator == " " and len(cells) < width - carries_error):
        hint = f". {_SEMICOLONS}" if header.separator == "," else ""
        raise InputError(f"it has {len(cells)} cells, and the header on line {header.line} has {width}{hint}")
    if any(cell and not name for cell, name in zip(cells[1:], header.cells[1:], strict=False)):  # [0] may be an index
        raise InputError(f"it has a value in a column that the header on line {header.line} does not name")
    if header.separator == ",":
        _check_split_decimals(cells, header)
    return named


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
            raise InputError(f"{name} is missing")
        try:
            value, error = reader.read(text.removeprefix("+/-").lstrip("± ") if name == "error" else text, line)
        except InputError as failure:
            raise InputError(f"{name} = {reprlib.repr(text)} {failure}") from None
        if error is not None and name != SHAPES[shape][-1]:
            raise InputError(f"{name} = {text!r} has an error, which only {SHAPES[shape][-1]} may have")
        values.append(value)
        errors.add(value if name == "error" else error)
    given = [checks.number("error", error, 0, LARGEST) for error in errors if error is not None]
    if len(given) > 1:
        raise InputError("the error is given twice, with different values")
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


def read_row(number: int, line: str, header: Header, reader: NumberReader) -> VirialDatum | PressureDatum:
    return _datum(header.shape, *_numbers(_cells(line, header), header.shape, reader, number))
