"""The header line: where it is, its separator, and the meaning of each column."""

import contextlib
import itertools
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from hsmix_core.checks import InputError

from .lines import is_blank, is_comment, split
from .numbers import is_number

SHAPES = {"virial": ("d", "n1", "n2", "alpha", "B_star"), "pressure": ("d", "alpha", "x1", "eta", "Z")}
EXPECTED = " or ".join(f"'{', '.join(names)}'" for names in SHAPES.values())
HEADER_WITHIN = 500  # lines that are not blank
SEPARATORS = "\t;,| "

_NAMES = {
    "d": ("d", "dim", "dimension"),
    "n1": ("n1",),
    "n2": ("n2",),
    "alpha": ("alpha", "α", "sizeratio"),
    "x1": ("x1",),
    "eta": ("eta", "η", "packingfraction"),
    "B_star": ("bstar", "b*", "b∗", "b^*", "b*n1,n2"),
    "Z": ("z", "zm", "zsim", "zsimulation"),
    "error": (
        *("error", "err", "stderr", "standarderror", "uncertainty", "±", "+/", "dz"),
        *(value + error for value in ("z", "bstar", "b*") for error in ("err", "error")),
    ),
}
_MEANINGS = {spelling: name for name, spellings in _NAMES.items() for spelling in spellings}
_PREFIX = re.compile(r"\s*(#+|%+|//|!) ?(columns?: *)?", re.IGNORECASE)


class Header(NamedTuple):
    line: int
    separator: str
    cells: list[str]
    names: list[str | None]  # what each column means, if anything

    @property
    def shape(self) -> str:
        return max(SHAPES, key=lambda shape: len(set(SHAPES[shape]) & set(self.names)))

    @property
    def missing(self) -> list[str]:
        return [name for name in SHAPES[self.shape] if name not in self.names]


@lru_cache(maxsize=256)
def _meaning(cell: str) -> str | None:
    name = re.sub(r"[\s_$\\{}'\-]", "", unicodedata.normalize("NFKC", cell).casefold())
    return _MEANINGS.get(re.sub(r"(?<=.)(\(err(or)?\)|±err(or)?)$", "", name))


def _splittings(line: str) -> dict[str, list[str]]:
    found = {}
    for separator in SEPARATORS:
        with contextlib.suppress(InputError):
            found[separator] = split(line[:1000], separator)[:64]
    return found


def as_header(number: int, line: str) -> Header:
    """The line as a header, with the separator that makes most sense of it. It may lack any column."""
    prefix = _PREFIX.match(line)
    headers = [
        Header(number, separator, cells, [_meaning(cell[:80]) for cell in cells])
        for separator, cells in _splittings(line[prefix.end() if prefix else 0 :]).items()
    ]
    return min(headers, key=lambda header: len(header.missing), default=Header(number, ",", [], []))


def _holds_numbers(line: str, least: int) -> bool:
    counts = ((sum(map(is_number, cells)), sum(map(bool, cells))) for cells in _splittings(line).values())
    return not is_comment(line) and any(numbers >= max(least, filled / 3) for numbers, filled in counts)


def _checked(header: Header) -> Header:
    if header.missing:
        raise InputError(
            f"line {header.line}: the header has no column {' or '.join(header.missing)}. It needs {EXPECTED}"
        )
    if {"B_star", "Z"} <= set(header.names):
        raise InputError(f"line {header.line}: the header has both B_star and Z. Put them in two files")
    for name in (*SHAPES[header.shape], "error"):
        if header.names.count(name) > 1:
            raise InputError(f"line {header.line}: two columns stand for {name}")
    return header


def find_header(lines: list[str]) -> Header:
    """The last header above the numbers, since a title or a comment may name the columns too."""
    best: Header | None = None
    filled = ((number, line) for number, line in enumerate(lines, 1) if not is_blank(line))
    for number, line in itertools.islice(filled, HEADER_WITHIN):
        header, is_settled = as_header(number, line), best is not None and not best.missing
        if len(header.missing) <= (len(best.missing) if best else 3):
            if not (best and is_settled and is_comment(line) and not is_comment(lines[best.line - 1])):
                best = header
        elif _holds_numbers(line, 2 if is_settled else 5):
            if best is None:
                raise InputError(f"line {number}: numbers come before any header. Start with the names {EXPECTED}")
            break
    if best is None:
        raise InputError(f"no header line names the columns {EXPECTED}")
    return _checked(best)
