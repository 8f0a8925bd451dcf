"""One line of a file as one point."""

import itertools
import reprlib
from dataclasses import replace

from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.data import PressureDatum, VirialDatum
from hsmix_core.known import mean_volume

from ..cells.lines import Line, is_comment, split, splittings
from ..cells.numbers import NumberReader, is_number
from ..errors import MissingValues
from .constants import Constants, same
from .header import SHAPES, Header

_NO_ERROR = {"", "-", "–", "—", "na", "n/a", "nan", "none", "null"}
_SEMICOLONS = "With decimal commas, separate the columns by semicolons"


def _check_split_decimals(cells: list[str], header: Header) -> None:
    """An unquoted 2,636 would fill an optional column with its decimals, and look like a sound row."""
    used = header.used
    has_point = any("." in cell for cell in cells)
    for (name, whole), (next_name, digits) in itertools.pairwise(zip(header.names, cells, strict=False)):
        could_spill = name in used and name not in ("d", "n1", "n2") and next_name not in used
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
        raise InputError(f"it has {len(cells)} cells, and the header on line {header.line.number} has {width}{hint}")
    if any(cell and not name for cell, name in zip(cells[1:], header.cells[1:], strict=False)):  # [0] may be an index
        raise InputError(f"it has a value in a column that the header on line {header.line.number} does not name")
    if header.separator == ",":
        _check_split_decimals(cells, header)
    return named


def _number(name: str, text: str, reader: NumberReader, line: int) -> tuple[float, float | None]:
    if not text:
        raise InputError(f"{name} is missing")
    try:
        value, error = reader.read(text.removesuffix("%").rstrip(), line)
        if text.endswith("%") and error is not None:
            raise InputError("has a per cent sign that could belong to either number")
        return (_converted(value / 100), None) if text.endswith("%") else (value, error)
    except InputError as failure:
        raise InputError(f"{name} = {reprlib.repr(text)} {failure}") from None


def _numbers(line: Line, header: Header, reader: NumberReader) -> tuple[dict[str, float], float | None]:
    """The values by their columns' names, and the error of the last."""
    cells, values, errors = _cells(line.text, header), {}, set()
    for name in header.used:
        values[name], error = _number(name, cells.get(name, ""), reader, line.number)
        if error is not None and name != header.used[-1]:
            raise InputError(f"{name} = {cells[name]!r} has an error, which only {header.used[-1]} may have")
        errors.add(error)
    if header.error_column and (text := cells.get(header.error_column, "")).lower() not in _NO_ERROR:
        value, error = _number("error", text.removeprefix("+/-").removeprefix("\\pm").lstrip("± "), reader, line.number)
        if error is not None:
            raise InputError(f"error = {text!r} has an error of its own")
        errors.add(_converted(value * abs(values[header.used[-1]])) if text.endswith("%") else value)  # of the value
    if len(errors := errors - {None}) > 1:
        raise InputError("the error is given twice, with different values")
    return values, next(iter(errors), None)


def _with_constants(values: dict[str, float], constants: Constants, shape: str) -> dict[str, float]:
    for name, (value, origin) in constants.items():
        if value is not None and not same(values.setdefault(name, value), value):
            raise InputError(f"{name} = {values[name]:g} contradicts {name} = {value:g} from {origin}")
    if shape == "pressure" and 1 in (values.get("alpha"), values.get("x1")):  # a pure fluid
        values = {"alpha": 1.0, "x1": 1.0} | values
    if missing := [
        name for name in SHAPES[shape][:-1] if name not in values and (name != "eta" or "rho" not in values)
    ]:
        raise MissingValues(f"nothing gives {' or '.join(missing)} for this row", missing)
    return {name: int(value) if value.is_integer() and abs(value) < 100 else value for name, value in values.items()}


def _converted(value: float) -> float:
    """The digits that a conversion leaves beyond these are those of the file's own rounding."""
    return float(f"{value:.12g}")


def _pressure(values: dict[str, float], error: float | None) -> PressureDatum:
    d, alpha, x1 = (
        checks.dimension(values["d"]),
        checks.number("alpha", values["alpha"], *checks.ALPHA_RANGE),
        values["x1"],
    )
    if "rho" in values:
        eta = _converted(values["rho"] * mean_volume(d, alpha, x1))
        if not 0 <= eta < 1 or not same(values.setdefault("eta", eta), eta):
            raise InputError(
                f"rho = {values['rho']:g} gives eta = {eta:g}, which cannot be: is it in units of the first diameter?"
            )
    if "betaP" not in values:
        return PressureDatum(d, alpha, x1, values["eta"], values.get("Z_bulk") or values.get("Z", 0), error, "file")
    density = values.get("rho") or checks.number("eta", values["eta"], 1e-100, 1) / mean_volume(
        d, alpha, checks.number("x1", x1, 0, 1)
    )
    return PressureDatum(
        d,
        alpha,
        x1,
        values["eta"],
        _converted(values["betaP"] / density),
        error and _converted(error / density),
        "file",
    )


def read_row(line: Line, header: Header, constants: Constants, reader: NumberReader) -> VirialDatum | PressureDatum:
    values, error = _numbers(line, header, reader)
    values = _with_constants(values, constants, header.shape)
    if header.shape == "pressure":
        return _pressure(values, error).checked()
    d, (n1, n2) = checks.dimension(values["d"]), checks.family(values["n1"], values["n2"])
    return VirialDatum(d, n1, n2, values["alpha"], values["B_star"], error, "file").checked()


def _has_row_labels(header: Header, rows: list[Line], constants: Constants) -> bool:
    """R and pandas write a label before each row, and no name above the labels."""
    cells = [splittings(row.text).get(header.separator, []) for row in rows[:200]]
    labels = [row[0] for row in cells if len(row) == len(header.cells) + 1 and row[-1]]
    if len(set(labels)) < len(cells) or any(is_number(label) and not label.isdigit() for label in labels):
        return False
    if all(row.text.lstrip().startswith('"') and not row.text.rstrip().endswith('"') for row in rows):
        return True
    try:  # or else the cell too many could be the last one
        for row, own in zip(rows, cells, strict=False):
            read_row(Line(row.number, "\t".join(own[:-1])), replace(header, separator="\t"), constants, NumberReader())
    except InputError:
        return True
    return False


def fitted_to(header: Header, rows: list[Line], constants: Constants) -> Header:
    """The header as the rows show it to be meant."""
    if header.is_pointed:
        return header
    first, width = splittings(rows[0].text), len(header.cells)
    if len(first.get(header.separator, "??")) == 1 or (
        is_comment(header.line.text)
        and header.separator == " "
        and "\t" not in rows[0].text
        and len(first.get(" ", "")) != width
    ):
        header = replace(
            header, separator=next((each for each in first if len(first[each]) == width), header.separator)
        )
    if is_comment(header.line.text) and not header.cells[0] and len(first.get(header.separator, "")) == width - 1:
        return replace(header, cells=header.cells[1:], names=header.names[1:])  # mere spacing after the mark
    if _has_row_labels(header, rows, constants):
        return replace(header, cells=["", *header.cells], names=[None, *header.names])
    return header
