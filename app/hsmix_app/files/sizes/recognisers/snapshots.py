"""The first frame of a simulation's snapshot, with one particle to a row."""

import itertools
import re

from ...cells.lines import Line
from ...cells.ranges import CellRun
from ...cells.sheets import Row, Sheet
from ..options import NO_AMOUNTS
from ..tables import Sample, Samples, Series, Table

_HEADER_LINES = 500
_LONGEST_COUNT = 9  # digits
_LOOKED_AT = 10_000  # characters of an XYZ file's second line
_SPHERE_STYLE = ["id", "type", "diameter", "density", "x", "y", "z", "ix", "iy", "iz"]
_SPHERE_WIDTHS = (7, 10)  # without and with the image flags ix, iy and iz
_PROPERTIES = re.compile(r"\bproperties=\"?(\S+?)\"?(?:\s|$)", re.IGNORECASE)  # Properties=species:S:1:pos:R:3
_PROPERTY = re.compile(r"([^:]+):[SRILsril]:([0-9]{1,2})")  # pos:R:3


def _header(sheet: Sheet) -> list[Line]:
    return list(itertools.islice(sheet.lines(), _HEADER_LINES))


def _frame(sheet: Sheet, labels: list[str], first: int, count: int, frames: int = 1) -> Samples:
    """Return the table of `count` rows from the `first`, each of which should have a cell for every label."""
    rows = itertools.islice(sheet.rows(first), count)
    sound_rows = sum(len(row.cells) == len(labels) for row in rows)
    if not sound_rows:
        return []
    places = range(first, min(first + count, sheet.height + 1))
    series = [
        Series(label, CellRun(sheet, is_along_row=False, fixed_index=column, places=places))
        for column, label in enumerate(labels)
    ]
    notes = [f"Only the first of {frames:,} frames is read."] if frames > 1 else []
    fault = "" if sound_rows == count else "the first frame is cut short, or its rows do not fit its header"
    return [Sample("", Table(series, from_format={"amount-column": NO_AMOUNTS}, notes=notes, fault=fault))]


def _stated_count(text: str) -> int:
    """Return the count of particles that a text gives, or 0 if it is no count."""
    digits = text.strip()
    return int(text) if digits.isdecimal() and len(digits) <= _LONGEST_COUNT else 0


def _count_in_dump(header: list[Line]) -> int:
    """Return the count under "ITEM: NUMBER OF ATOMS", or 0."""
    for line, following in itertools.pairwise(header):
        if "OF ATOMS" in line.text:
            return _stated_count(following.text)
    return 0


def lammps_dump(sheet: Sheet) -> Samples:
    """Return the first frame of a LAMMPS dump.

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
    first_row = start.number + 1
    next_item = next((line.number for line in items if line.number > start.number), sheet.height + 1)
    count = _count_in_dump(header) or next_item - first_row
    labels = start.text.split()[2:]  # after "ITEM: ATOMS"
    return _frame(sheet.separated_by(" "), labels, first_row, count, frames)


def _words(line: Line) -> list[str]:
    """Return the words of a line, with # as one of its own even in "Atoms #sphere"."""
    return line.text.replace("#", " # ").split()


def _count_in_data(header: list[Line]) -> int:
    """Return the count in the line "12 atoms", or 0. The last counts, since the title may read like one."""
    for line in reversed(header):
        match _words(line):
            case [count, "atoms", *_]:
                return _stated_count(count)
    return 0


def _atoms_section(header: list[Line]) -> tuple[int, str] | None:
    """Return the number of the line "Atoms # sphere", and the style that it names, if any."""
    for line in header:
        match _words(line):
            case ["Atoms", _, style, *_]:
                return line.number, style
            case ["Atoms", *_]:
                return line.number, ""
    return None


def _is_of_spheres(style: str | None, first_atom: Row) -> bool:
    """Whether a data file's atoms are spheres, by the style that it names or else by the first atom."""
    if style:
        return style in ("sphere", "granular")
    # The style "full" has seven columns too. Its third is a whole number, the type, where a sphere has its diameter.
    return not first_atom.cell(2).isdecimal()


def _has_few_densities(table: Table) -> bool:
    """Whether each type of atom has one density, which a column of places would not show."""
    types, densities = table.named("type").first_cells, table.named("density").first_cells
    return len(set(zip(types, densities, strict=False))) == len(set(types)) < len(types)


def lammps_data(sheet: Sheet) -> Samples:
    """Return the atoms of a LAMMPS data file. Their columns have labels only if they are spheres.

    12 atoms

    Atoms # sphere

    1 1 1.052 2.5 7.199 4.564 4.557
    """
    header = _header(sheet)
    count = _count_in_data(header)
    section = _atoms_section(header)
    if not count or not section:
        return []
    heading_number, style = section
    sheet = sheet.separated_by(" ")
    first = next(sheet.filled_rows(heading_number + 1), None)
    if first is None:
        return []
    is_of_spheres = _is_of_spheres(style, first)
    width = len(first.cells)
    labels = _SPHERE_STYLE[:width] if is_of_spheres and width in _SPHERE_WIDTHS else [""] * width
    samples = _frame(sheet, labels, first.number, count)
    for _, table in samples:
        if not style and any(labels) and not _has_few_densities(table):
            table.doubt = "The section Atoms names no style, so its third column may not hold the diameters."
    return samples


def extended_xyz(sheet: Sheet) -> Samples:
    """Return the first frame of an extended XYZ file.

    12
    Lattice="9 0 0 0 9 0 0 0 9" Properties=species:S:1:pos:R:3:radius:R:1
    """
    count = _stated_count(sheet.row(1).text)
    properties = _PROPERTIES.search(sheet.row(2).text[:_LOOKED_AT])
    if not count or not properties:
        return []
    labels = []
    for name, width in _PROPERTY.findall(properties[1]):
        labels += [name] * int(width)
    frames = sum("properties=" in line.text.lower() for line in sheet.lines())
    return _frame(sheet.separated_by(" "), labels, first=3, count=count, frames=frames)
