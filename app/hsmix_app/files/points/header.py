"""The header line: where it is, its separator, and which column gives what."""

import itertools
from dataclasses import dataclass
from functools import cached_property

from hsmix_core.checks import InputError

from ..cells.lines import SEPARATORS, Line, is_comment, splittings, uncommented
from ..cells.numbers import is_number
from ..errors import NoTable
from .names import meaning

SHAPES = {"virial": ("d", "n1", "n2", "alpha", "B_star"), "pressure": ("d", "alpha", "x1", "eta", "Z")}
EXPECTED = " or ".join(f"'{', '.join(names)}'" for names in SHAPES.values())
HEADER_WITHIN = 500  # lines
SOURCES = {"eta": ("eta", "rho"), "Z": ("Z_bulk", "Z", "betaP")}  # the columns that can give each, best first


@dataclass(frozen=True)
class Header:
    line: Line
    separator: str
    cells: list[str]
    names: list[str | None]  # what each column means, if anything
    is_pointed: bool = False  # the user has said so, for some

    @property
    def shape(self) -> str:
        has_pressure = any(name in self.names for name in SOURCES["Z"])
        is_virial = "B_star" in self.names or (not has_pressure and ("n1" in self.names or "n2" in self.names))
        return "virial" if is_virial else "pressure"

    @cached_property
    def columns(self) -> dict[str, str]:
        """The name of the column that gives each quantity. The last is the value, whose error may follow."""
        present = {
            name: [each for each in SOURCES.get(name, (name,)) if each in self.names] for name in SHAPES[self.shape]
        }
        return {name: sources[0] for name, sources in present.items() if sources}

    @cached_property
    def used(self) -> list[str]:
        return list(self.columns.values())

    @cached_property
    def error_column(self) -> str | None:
        own = ("betaP_error", "error") if "betaP" in self.used else ("error",)
        return next((name for name in own if name in self.names), None)

    @property
    def is_header(self) -> bool:
        """It names a value, and something that the value depends on."""
        return SHAPES[self.shape][-1] in self.columns and len(self.columns) > 1

    @property
    def is_sure(self) -> bool:
        """No title reads like this by chance."""
        return len(self.columns) == len(SHAPES[self.shape]) or all(self.names)


def as_header(line: Line, separators: str = SEPARATORS) -> Header:
    """The line as a header, with the separator that makes most sense of it. It may lack any column."""
    text = uncommented(line.text)
    headers = [
        Header(line, separator, cells, [meaning(cell) for cell in cells])
        for separator, cells in splittings(text[:1000], separators).items()
        if separator != " " or "=" not in text  # that is a line of constants
    ]
    return max(
        headers,
        key=lambda header: (len(header.columns), bool(header.columns) or sum(map(bool, header.names))),
        default=Header(line, ",", [], []),
    )


def _is_row(line: Line, header: Header | None) -> bool:
    """A title may hold a few numbers too."""
    least = 2 if header and header.is_sure else 5
    for cells in () if is_comment(line.text) else splittings(line.text[:1000]).values():
        numbers = sum(map(is_number, cells))
        if numbers >= max(least, sum(map(bool, cells)) / 3):
            return True
        if (
            header
            and len(cells) >= len(header.cells)
            and all(is_number(cell) for cell, name in zip(cells, header.names, strict=False) if name)
        ):
            return True
    return False


def _outranks(header: Header, best: Header | None) -> bool:
    """The last header above the numbers counts, since a title or a comment may name the columns too."""
    if best is None or not best.is_sure:
        return best is None or header.is_sure or len(header.columns) >= len(best.columns)
    return header.is_sure and (is_comment(best.line.text) or not is_comment(header.line.text))


def checked(header: Header) -> Header:
    if {"B_star", "Z"} <= set(header.names):
        raise InputError(f"line {header.line.number}: the header has both B_star and Z. Put them in two files")
    for name in (*header.used, header.error_column):
        if name and header.names.count(name) > 1:
            rivals = " and ".join(
                repr(cell[:40]) for cell, own in zip(header.cells, header.names, strict=True) if own == name
            )
            raise InputError(f"line {header.line.number}: two columns stand for {name}: {rivals}. Choose one")
    if header.columns.get("Z") != "betaP" and ("betaP", "error") in itertools.pairwise(header.names):
        raise InputError(
            f"line {header.line.number}: the error could be that of βP or of Z. Call it Z_error or betaP_error"
        )
    return header


def _is_nearly_one(header: Header) -> bool:
    known = sum(map(bool, header.names))
    return known > 1 or (known == 1 and header.separator != " " and len(header.cells) > 1)


def find_header(lines: list[Line], separators: str = SEPARATORS) -> Header:
    """Failing a header, the line that was nearest to being one, so that what it lacks can be said."""
    best: Header | None = None
    near: Header | None = None
    for line in lines[:HEADER_WITHIN]:
        header = as_header(line, separators)
        if header.is_header:
            best = header if _outranks(header, best) else best
        elif _is_row(line, best):
            if not (best or near):
                raise NoTable(f"line {line.number}: numbers come before any header that names the columns {EXPECTED}")
            break
        elif _is_nearly_one(header):
            near = header
    if found := best or near:
        return found
    raise NoTable(f"no header line names the columns {EXPECTED}")
