"""One line of a file as one point."""

import reprlib
from dataclasses import replace

from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.data import PressureDatum, VirialDatum
from hsmix_core.known import mean_volume

from ..cells.lines import Line, is_comment, split, splittings
from ..cells.numbers import NumberReader, starts_with_number
from ..errors import MissingValues
from .constants import Constants, same
from .header import SHAPES, Header

_NO_ERROR = {"", "-", "–", "—", "na", "n/a", "nan", "none", "null"}
_SEMICOLONS = "With decimal commas, separate the columns by semicolons"
_WHOLE_NUMBERS = ("d", "n1", "n2")
_ERROR_MARKS = ("±", "+/-", "(")  # as in 6.045 ± 0.004 and 6.045(4)
_INTEGERS_BELOW = 100  # whole values below this become int, as d, n1 and n2 must. A large B* stays a float.
_LEAST_ETA = 1e-100  # βP is divided by the density, which must not be zero
_ROWS_LOOKED_AT = 200  # to tell whether they start with labels


def _check_split_decimals(cells: list[str], header: Header) -> None:
    """Refuse a row in which an unquoted 2,636 may have filled an optional column with its decimals."""
    has_point = any("." in cell for cell in cells)
    for column in range(min(len(cells), len(header.names)) - 1):
        name, next_name = header.names[column], header.names[column + 1]
        whole, digits = cells[column], cells[column + 1]
        could_spill = name in header.used and name not in _WHOLE_NUMBERS and next_name not in header.used
        are_digits = whole.lstrip("+-−").isdigit() and digits.isdigit()
        if not could_spill or not are_digits or digits == "0":  # 2,0 has the value 2 on either reading
            continue
        # A row with a decimal point has no decimal commas. But 036 is no number of its own, so 2,036 stays in doubt.
        has_leading_zero = digits.startswith("0")
        if has_leading_zero or not has_point:
            raise InputError(f"{whole},{digits} could be one number or two. {_SEMICOLONS}")


def _lacks_a_cell(cells: list[str], header: Header) -> bool:
    """Whether a row is too short. A last column of errors needs no cell if the value has its error: 6.045(4)."""
    needed = len(header.cells)
    if cells and header.names[-1] == "error" and any(mark in cells[-1] for mark in _ERROR_MARKS):
        needed -= 1
    return len(cells) < needed


def _cells(line: str, header: Header) -> dict[str | None, str]:
    """Return a row's cells by the meanings of their columns."""
    width = len(header.cells)
    cells = split(line, header.separator, width)
    # A short row passes, except between spaces, where nothing shows which cell is missing.
    if any(cells[width:]) or (header.separator == " " and _lacks_a_cell(cells, header)):
        hint = f". {_SEMICOLONS}" if header.separator == "," else ""
        raise InputError(f"it has {len(cells)} cells, and the header on line {header.line.number} has {width}{hint}")
    # Only the first column may have no label, as the index that pandas writes has none.
    if any(cell and not label for cell, label in zip(cells[1:], header.cells[1:], strict=False)):
        raise InputError(f"it has a value in a column that the header on line {header.line.number} does not name")
    if header.separator == ",":
        _check_split_decimals(cells, header)
    return dict(zip(header.names, cells, strict=False))


def _rounded(value: float) -> float:
    """Round a converted value to 12 digits, so that 0.7% gives 0.007 and not 0.006999999999999999."""
    return float(f"{value:.12g}")


def _number(name: str, text: str, reader: NumberReader, line: int) -> tuple[float, float | None]:
    """Return a cell's value, and the error that is written with it, if any. 40% is 0.4."""
    if not text:
        raise InputError(f"{name} is missing")
    try:
        value, error = reader.read(text.removesuffix("%").rstrip(), line)
        if not text.endswith("%"):
            return value, error
        if error is not None:  # 6.0 ± 2%
            raise InputError("has a per cent sign that could belong to either number")
        return _rounded(value / 100), None
    except InputError as failure:
        raise InputError(f"{name} = {reprlib.repr(text)} {failure}") from None


def _error_in_its_column(text: str, value: float, reader: NumberReader, line: int) -> float | None:
    """Return the error that a cell such as 0.004, ± 0.004 or 2% gives to `value`, or None for one such as n/a."""
    if text.lower() in _NO_ERROR:
        return None
    unsigned = text.removeprefix("+/-").removeprefix("\\pm").lstrip("± ")
    error, error_of_error = _number("error", unsigned, reader, line)
    if error_of_error is not None:
        raise InputError(f"error = {text!r} has an error of its own")
    return _rounded(error * abs(value)) if text.endswith("%") else error


def _numbers(line: Line, header: Header, reader: NumberReader) -> tuple[dict[str, float], float | None]:
    """Return a row's values by their columns' names, and the error of the last, which is B*, Z or βP."""
    cells = _cells(line.text, header)
    *variables, value_name = header.used
    values = {}
    for name in variables:
        values[name], stray_error = _number(name, cells.get(name, ""), reader, line.number)
        if stray_error is not None:
            raise InputError(f"{name} = {cells[name]!r} has an error, which only {value_name} may have")
    values[value_name], error = _number(value_name, cells.get(value_name, ""), reader, line.number)
    if not header.error_column:
        return values, error

    column_error = _error_in_its_column(cells.get(header.error_column, ""), values[value_name], reader, line.number)
    if error is None:
        return values, column_error
    if column_error is not None and column_error != error:
        raise InputError("the error is given twice, with different values")
    return values, error


def _with_constants(values: dict[str, float], constants: Constants, shape: str) -> dict[str, float]:
    """Return a row's values, completed by the constants. The two must not disagree."""
    for name, (constant, origin) in constants.items():
        if constant is None:
            continue
        values.setdefault(name, constant)
        if not same(values[name], constant):
            raise InputError(f"{name} = {values[name]:g} contradicts {name} = {constant:g} from {origin}")
    is_pure_fluid = shape == "pressure" and (values.get("alpha") == 1 or values.get("x1") == 1)
    if is_pure_fluid:
        values = {"alpha": 1.0, "x1": 1.0} | values

    missing = [name for name in SHAPES[shape][:-1] if name not in values]
    if "eta" in missing and "rho" in values:
        missing.remove("eta")
    if missing:
        raise MissingValues(f"nothing gives {' or '.join(missing)} for this row", missing)
    return {name: _int_if_whole(value) for name, value in values.items()}


def _int_if_whole(value: float) -> float:
    return int(value) if value.is_integer() and abs(value) < _INTEGERS_BELOW else value


def _pressure(values: dict[str, float], error: float | None) -> PressureDatum:
    """Return the point of a row that gives η or ρ, and Z or βP."""
    d = checks.dimension(values["d"])
    alpha = checks.number("alpha", values["alpha"], *checks.ALPHA_RANGE)
    x1 = values["x1"]
    if "rho" in values:
        eta_from_rho = _rounded(values["rho"] * mean_volume(d, alpha, x1))
        values.setdefault("eta", eta_from_rho)  # a comment may have fixed η already
        is_possible = 0 <= eta_from_rho < 1
        agrees_with_comment = same(values["eta"], eta_from_rho)
        if not is_possible or not agrees_with_comment:
            raise InputError(
                f"rho = {values['rho']:g} gives eta = {eta_from_rho:g}, which cannot be: "
                "is it in units of the first diameter?"
            )
    eta = values["eta"]
    if "betaP" not in values:
        z = values["Z_bulk"] if "Z_bulk" in values else values["Z"]
        return PressureDatum(d, alpha, x1, eta, z, error, "file")

    density = values.get("rho")
    if not density:
        checked_eta = checks.number("eta", eta, _LEAST_ETA, 1)
        checked_x1 = checks.number("x1", x1, 0, 1)
        density = checked_eta / mean_volume(d, alpha, checked_x1)
    z = _rounded(values["betaP"] / density)
    z_error = _rounded(error / density) if error else error
    return PressureDatum(d, alpha, x1, eta, z, z_error, "file")


def read_row(line: Line, header: Header, constants: Constants, reader: NumberReader) -> VirialDatum | PressureDatum:
    values, error = _numbers(line, header, reader)
    values = _with_constants(values, constants, header.shape)
    if header.shape == "pressure":
        return _pressure(values, error).checked()
    d = checks.dimension(values["d"])
    n1, n2 = checks.family(values["n1"], values["n2"])
    return VirialDatum(d, n1, n2, values["alpha"], values["B_star"], error, "file").checked()


def _reads_without_last_cell(row: Line, cells: list[str], header: Header, constants: Constants) -> bool:
    """Whether a row gives a point once its last cell is dropped, as `0.3 3.98 ok` does under `eta Z`."""
    shortened = Line(row.number, "\t".join(cells[:-1]))  # with tabs, since a cell may hold the row's own separator
    try:
        read_row(shortened, replace(header, separator="\t"), constants, NumberReader())
    except InputError:
        return False
    return True


def _has_row_labels(header: Header, rows: list[Line], constants: Constants) -> bool:
    """Whether each row starts with a label that has no name above it. R writes `"1" 0.3 3.98` under `"eta" "Z"`."""
    split_rows = [splittings(row.text).get(header.separator, []) for row in rows[:_ROWS_LOOKED_AT]]
    if not all(len(cells) == len(header.cells) + 1 and cells[-1] for cells in split_rows):
        return False  # some row does not have exactly one cell more than the header
    labels = [cells[0] for cells in split_rows]
    if len(set(labels)) < len(labels):  # labels do not repeat
        return False
    # 0.3 is a value, where 3 may be a label.
    if any(starts_with_number(label) and not label.isdigit() for label in labels):
        return False
    is_quoted_as_by_r = all(row.text.lstrip().startswith('"') and not row.text.rstrip().endswith('"') for row in rows)
    if is_quoted_as_by_r:
        return True

    # The spare cell may be a label at the start or a remark at the end. It is a label only if it cannot be a remark.
    rows_with_cells = zip(rows, split_rows, strict=False)
    return not all(_reads_without_last_cell(row, cells, header, constants) for row, cells in rows_with_cells)


def _separator_of_rows(header: Header, first_row: Line) -> str:
    """Return the rows' separator, which may not be the header's, as with `# eta Z` over `0.3,3.98`."""
    cell_counts = {separator: len(cells) for separator, cells in splittings(first_row.text).items()}
    width = len(header.cells)
    stays_in_one_piece = cell_counts.get(header.separator) == 1
    is_spaced_comment = is_comment(header.line.text) and header.separator == " "
    misfits_at_spaces = "\t" not in first_row.text and cell_counts.get(" ", 0) != width
    if stays_in_one_piece or (is_spaced_comment and misfits_at_spaces):
        for separator, count in cell_counts.items():
            if count == width:
                return separator
    return header.separator


def fitted_to(header: Header, rows: list[Line], constants: Constants) -> Header:
    """Return the header with the separator of its rows, and with a column less or more if they show a need for it."""
    if header.is_pointed:
        return header
    header = replace(header, separator=_separator_of_rows(header, rows[0]))
    first_cells = splittings(rows[0].text).get(header.separator, [])
    has_gap_after_mark = is_comment(header.line.text) and not header.cells[0]  # "#<tab>eta<tab>Z"
    if has_gap_after_mark and len(first_cells) == len(header.cells) - 1:
        return replace(header, cells=header.cells[1:], names=header.names[1:])
    if _has_row_labels(header, rows, constants):
        return replace(header, cells=["", *header.cells], names=[None, *header.names])
    return header
