"""The first frame of a simulation's snapshot, with one particle to a row."""

import itertools
import re

from ...cells.lines import Line
from ...cells.ranges import Run
from ...cells.sheets import Sheet
from ..tables import Samples, Series, Table

_HEADER_LINES = 500
_SPHERE_STYLE = ["id", "type", "diameter", "density", "x", "y", "z", "ix", "iy", "iz"]  # the last three are optional
_PROPERTIES = re.compile(r"\bproperties=\"?(\S+?)\"?(?:\s|$)", re.IGNORECASE)  # Properties=species:S:1:pos:R:3
_PROPERTY = re.compile(r"([^:]+):[SRILsril]:([0-9]{1,2})")  # pos:R:3


def _header(sheet: Sheet) -> list[Line]:
    return list(itertools.islice(sheet.lines(), _HEADER_LINES))


def _frame(sheet: Sheet, labels: list[str], first: int, count: int, frames: int = 1) -> Samples:
    """`count` rows from the `first`, each with a cell for every label."""
    rows = itertools.islice(sheet.rows(first), count)
    sound = sum(len(row.cells) == len(labels) for row in rows)
    if not sound:
        return []
    places = range(first, min(first + count, sheet.height + 1))
    series = [Series(label, Run(sheet, False, column, places)) for column, label in enumerate(labels)]
    notes = [f"Only the first of {frames:,} frames is read."] if frames > 1 else []
    fault = "" if sound == count else "the first frame is cut short, or its rows do not fit its header"
    return [("", Table(series, known={"amount-column": "none"}, notes=notes, fault=fault))]


def _stated_count(text: str) -> int:
    """Of particles, or 0 if the text is no count."""
    return int(text) if text.strip().isdecimal() and len(text.strip()) < 10 else 0


def lammps_dump(sheet: Sheet) -> Samples:
    """
    ITEM: NUMBER OF ATOMS
    12
    ITEM: ATOMS id type x y z radius
    """
    header = _header(sheet)
    start = next((line for line in header if line.text.startswith("ITEM: ATOMS")), None)
    if start is None:
        return []
    items = [line for line in sheet.lines() if line.text.startswith("ITEM:")]
    frames = sum(line.text.startswith("ITEM: ATOMS") for line in items)
    end = next((line.number for line in items if line.number > start.number), sheet.height + 1)
    stated = next(
        (_stated_count(after.text) for line, after in itertools.pairwise(header) if "OF ATOMS" in line.text), 0
    )
    count = stated or end - start.number - 1
    return _frame(sheet.separated_by(" "), start.text.split()[2:], start.number + 1, count, frames)


def lammps_data(sheet: Sheet) -> Samples:
    """
    12 atoms

    Atoms # sphere

    1 1 1.052 2.5 7.199 4.564 4.557
    """
    header = [(line.number, line.text.replace("#", " # ").split()) for line in _header(sheet)]
    count = next((_stated_count(words[0]) for _, words in header if words[1:2] == ["atoms"]), 0)
    section = next(((number, words) for number, words in header if words[:1] == ["Atoms"]), None)
    sheet = sheet.separated_by(" ")
    if not count or not section or not (first := next(sheet.filled_rows(section[0] + 1), None)):
        return []
    style = " ".join(section[1][2:3])
    # Where no style is named, the other one of seven columns, "full", has the whole number of a type in the third.
    is_of_spheres = style in ("sphere", "granular") or (not style and not first.cell(2).isdecimal())
    width = len(first.cells)
    labels = _SPHERE_STYLE[:width] if is_of_spheres and width in (7, 10) else [""] * width
    return _frame(sheet, labels, first.number, count)


def extended_xyz(sheet: Sheet) -> Samples:
    """
    12
    Lattice="9 0 0 0 9 0 0 0 9" Properties=species:S:1:pos:R:3:radius:R:1
    """
    count = _stated_count(sheet.row(1).text)
    properties = _PROPERTIES.search(sheet.row(2).text[:10_000])
    if not count or not properties:
        return []
    labels = [name for name, columns in _PROPERTY.findall(properties[1]) for _ in range(int(columns))]
    frames = sum("properties=" in line.text.lower() for line in sheet.lines())
    return _frame(sheet.separated_by(" "), labels, 3, count, frames)
