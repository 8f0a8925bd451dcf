"""The header line: where it is, its separator, and which column gives what."""

import itertools
from dataclasses import dataclass, replace
from functools import cached_property

from ..cells.lines import SEPARATORS, Line, is_comment, splittings, uncommented
from ..cells.numbers import starts_with_number
from ..errors import NoTable, UnclearColumns
from .names import meaning

# The quantities of each shape of table. The last is its value, which depends on the others.
SHAPES = {"virial": ("d", "n1", "n2", "alpha", "B_star"), "pressure": ("d", "alpha", "x1", "eta", "Z")}
EXPECTED = " or ".join(f"'{', '.join(names)}'" for names in SHAPES.values())
HEADER_WITHIN = 500  # lines
SOURCES = {"eta": ("eta", "rho"), "Z": ("Z_bulk", "Z", "betaP")}  # the columns that can give each, best first
QUOTED_CHARACTERS = 40  # of a column's label, in a message
_LOOKED_AT = 1000  # characters of a line
# A title such as "Run 3 of 12" has numbers too, so a row needs more of them until an unmistakable header is seen.
_FEWEST_NUMBERS_AFTER_HEADER = 2
_FEWEST_NUMBERS_BEFORE_HEADER = 5
_MOST_CELLS_PER_NUMBER = 3  # of the filled cells of a row


@dataclass(frozen=True)
class Header:
    """A line, read as the labels of a table's columns."""

    line: Line
    separator: str
    cells: list[str]
    names: list[str | None]  # what each of those cells means, such as "eta" for "φ", or None if it is not known
    is_pointed: bool = False  # whether the user has said what some columns mean

    @property
    def shape(self) -> str:
        has_pressure = any(name in self.names for name in SOURCES["Z"])
        is_virial = "B_star" in self.names or (not has_pressure and ("n1" in self.names or "n2" in self.names))
        return "virial" if is_virial else "pressure"

    @cached_property
    def sources(self) -> dict[str, str]:
        """What gives each quantity, as in {"eta": "rho", "Z": "betaP"}. The last is the value, B* or Z."""
        sources = {}
        for quantity in SHAPES[self.shape]:
            present = [name for name in SOURCES.get(quantity, (quantity,)) if name in self.names]
            if present:
                sources[quantity] = present[0]
        return sources

    @cached_property
    def used(self) -> list[str]:
        """The names of the columns that are read, such as ["rho", "betaP"], without that of the errors."""
        return list(self.sources.values())

    @cached_property
    def error_column(self) -> str | None:
        candidates = ("betaP_error", "error") if "betaP" in self.used else ("error",)
        return next((name for name in candidates if name in self.names), None)

    @property
    def is_header(self) -> bool:
        """Whether the line names a value, and something that the value depends on, as "eta, Z" does."""
        value = SHAPES[self.shape][-1]
        return value in self.sources and len(self.sources) > 1

    @property
    def is_unmistakable(self) -> bool:
        """Whether the line names every quantity, or has no unknown label.

        "eta, Z" is unmistakable. The title "Z against eta" names the same two, but has an unknown word.
        """
        return len(self.sources) == len(SHAPES[self.shape]) or all(self.names)


def _known_labels(header: Header) -> int:
    return sum(map(bool, header.names))


def _merit(header: Header) -> tuple[int, int]:
    """Rank a splitting by the quantities that it gives. Only if it gives none do other labels count, as "error"."""
    if header.sources:
        return len(header.sources), 0
    return 0, _known_labels(header)


def as_header(line: Line, separators: str = SEPARATORS) -> Header:
    """Return the line as a header, with the separator that makes most sense of it. It may lack any column."""
    text = uncommented(line.text)
    headers = []
    for separator, cells in splittings(text[:_LOOKED_AT], separators).items():
        is_line_of_constants = separator == " " and "=" in text  # "d = 3 alpha = 0.5"
        if not is_line_of_constants:
            headers.append(Header(line, separator, cells, [meaning(cell) for cell in cells]))
    return max(headers, key=_merit, default=Header(line, ",", [], []))


def _fits_under(cells: list[str], header: Header) -> bool:
    """Whether the cells have a number under every label that is known."""
    if len(cells) < len(header.cells):
        return False
    return all(starts_with_number(cell) for cell, name in zip(cells, header.names, strict=False) if name)


def _is_row(line: Line, header: Header | None) -> bool:
    """Whether a line is a row of numbers, under any separator. `header` is the best one above it, if any."""
    if is_comment(line.text):
        return False
    fewest = _FEWEST_NUMBERS_AFTER_HEADER if header and header.is_unmistakable else _FEWEST_NUMBERS_BEFORE_HEADER
    for cells in splittings(line.text[:_LOOKED_AT]).values():
        numbers = sum(map(starts_with_number, cells))
        filled = sum(map(bool, cells))
        if numbers >= max(fewest, filled / _MOST_CELLS_PER_NUMBER):
            return True
        if header and _fits_under(cells, header):
            return True
    return False


def _outranks(header: Header, best: Header | None) -> bool:
    """Whether a header replaces the `best` one above it. A title or a comment may name the columns too."""
    if best is None:
        return True
    if not best.is_unmistakable:
        return header.is_unmistakable or len(header.sources) >= len(best.sources)
    is_comment_under_plain_header = is_comment(header.line.text) and not is_comment(best.line.text)
    return header.is_unmistakable and not is_comment_under_plain_header


def with_own_error(header: Header) -> Header:
    """Return the header with one column of errors, if each of several follows its value, as in "Z, +/-, D, +/-"."""
    value = header.sources.get(SHAPES[header.shape][-1])
    errors = [column for column, name in enumerate(header.names) if name == "error"]
    are_alike = len({header.cells[column] for column in errors}) == 1
    own = [column for column in errors if column and header.names[column - 1] == value]
    if len(errors) < 2 or not are_alike or len(own) != 1 or own[0] + 1 in errors:
        return header
    names = [None if column in errors and column not in own else name for column, name in enumerate(header.names)]
    return replace(header, names=names)


def checked(header: Header) -> Header:
    """Return the header, unless it could be read in two ways."""
    if {"B_star", "Z"} <= set(header.names):
        raise UnclearColumns(f"line {header.line.number}: the header has both B_star and Z. Put them in two files")
    for name in (*header.used, header.error_column):
        if name and header.names.count(name) > 1:
            labels = [cell for cell, meant in zip(header.cells, header.names, strict=True) if meant == name]
            rivals = " and ".join(repr(label[:QUOTED_CHARACTERS]) for label in labels)
            raise UnclearColumns(f"line {header.line.number}: two columns stand for {name}: {rivals}. Choose one")
    # In "eta, Z, betaP, error" the value is Z, but the error stands next to βP.
    if header.sources.get("Z") != "betaP" and ("betaP", "error") in itertools.pairwise(header.names):
        raise UnclearColumns(
            f"line {header.line.number}: the error could be that of βP or of Z. Call it Z_error or betaP_error"
        )
    return header


def _is_near_miss(header: Header) -> bool:
    """Whether a line is almost a header: two known labels ("d eta"), or one among separated cells ("eta, foo")."""
    known = _known_labels(header)
    has_separated_cells = header.separator != " " and len(header.cells) > 1
    return known > 1 or (known == 1 and has_separated_cells)


def find_header(lines: list[Line], separators: str = SEPARATORS) -> Header:
    """Return the header above the first row. Failing that, return the last near miss, so that its lack can be said."""
    best: Header | None = None
    near_miss: Header | None = None
    for line in lines[:HEADER_WITHIN]:
        header = as_header(line, separators)
        if header.is_header:
            if _outranks(header, best):
                best = header
        elif _is_row(line, best):
            if not (best or near_miss):
                raise NoTable(f"line {line.number}: numbers come before any header that names the columns {EXPECTED}")
            break
        elif _is_near_miss(header):
            near_miss = header
    if best:
        return best
    if near_miss:
        return near_miss
    raise NoTable(f"no header line names the columns {EXPECTED}")
