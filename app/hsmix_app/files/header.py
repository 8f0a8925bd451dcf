"""From bytes to a header line: the encoding, the separator and the meaning of each column."""

import codecs
import csv
import itertools
import re
import unicodedata
from typing import NamedTuple

from .numbers import close_up_errors, is_number

SHAPES = {"virial": ("d", "n1", "n2", "alpha", "B_star"), "pressure": ("d", "alpha", "x1", "eta", "Z")}
EXPECTED = " or ".join(f"'{', '.join(names)}'" for names in SHAPES.values())
HEADER_WITHIN = 1000  # lines that are not empty

_NAMES = {
    "d": ("d", "dim", "dimension"),
    "n1": ("n1",),
    "n2": ("n2",),
    "alpha": ("alpha", "α", "sizeratio"),
    "x1": ("x1",),
    "eta": ("eta", "η", "packingfraction"),
    "B_star": ("bstar", "b*", "b∗", "b^*", "b*n1,n2"),
    "Z": ("z", "zm", "zsim", "zsimulation"),
    "error": ("error", "err", "stderr", "standarderror", "uncertainty", "±", "+/", "dz", "zerr", "zerror"),
}
_MEANINGS = {spelling: name for name, spellings in _NAMES.items() for spelling in spellings}
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16",
}  # fmt: skip
# These agree on every character that a number can hold, ± and the dashes included; only Greek has α and η.
_CODE_PAGES = ("cp1252", "cp1253")
_COMMENT = re.compile(r'[\s"]*(?:#(?!N/A|REF!|VALUE!|DIV/0!|NUM!|NAME\?|NULL!)|%|//|!)')


class Header(NamedTuple):
    line: int
    separator: str
    shape: str
    cells: list[str]
    names: list[str | None]  # what each column means, if anything


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def split(line: str, separator: str) -> list[str]:
    before, mark, remark = line.partition(" #")
    if mark and '"' not in remark and (separator == " " or separator not in remark):
        line = before
    if separator == " ":
        line = close_up_errors(line)
    try:
        cells = next(csv.reader([line.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True), [])
    except csv.Error:
        raise ValueError("a quotation mark is not closed, or a cell is far too long") from None
    return [cell.strip() for cell in cells]


def meaning(cell: str) -> str | None:
    name = re.sub(r"[\s_$\\{}'\-]", "", unicodedata.normalize("NFKC", cell[:80]).casefold())
    return _MEANINGS.get(re.sub(r"(?<=.)(\(err(or)?\)|±err(or)?)$", "", name))


def _texts(content: bytes) -> list[str]:
    """The readings of these bytes that are worth trying."""
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"\x89PNG")):
        raise ValueError("this is a workbook or another binary file: save the table as CSV")
    encoding = next((name for mark, name in _BOMS.items() if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content[:400].count(0) > len(content[:400]) / 4:
        encoding = "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
    try:
        return [content.decode(encoding)]
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise ValueError(f"the file is not valid {encoding.upper()}: it may have been cut short") from None
        return [content.decode(page, errors="replace") for page in _CODE_PAGES]


def _readings(number: int, line: str) -> list[Header]:
    found = []
    for separator, shape in itertools.product("\t;,| ", SHAPES):
        try:
            cells = split(re.sub(r"^\s*(#+|%+|//|!) ?", "", line), separator)
        except ValueError:
            continue
        found.append(Header(number, separator, shape, cells, [meaning(cell) for cell in cells]))
    return found


def _missing(header: Header) -> list[str]:
    return [name for name in SHAPES[header.shape] if name not in header.names]


def _checked(header: Header) -> Header:
    if {"B_star", "Z"} <= set(header.names):
        raise ValueError(f"line {header.line}: the header has both B_star and Z. Put them in two files")
    for name in (*SHAPES[header.shape], "error"):
        if header.names.count(name) > 1:
            raise ValueError(f"line {header.line}: two columns stand for {name}")
    return header


def _find(lines: list[str]) -> Header:
    """The last header before the first row of numbers, since a comment may describe the columns too."""
    nearest: Header | None = None
    filled = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
    for number, line in itertools.islice(filled, HEADER_WITHIN):
        readings = _readings(number, line[:2000])
        best = min(readings, key=lambda header: len(_missing(header)), default=None)
        if best and len(_missing(best)) <= (len(_missing(nearest)) if nearest else 3):
            nearest = best
            if not _missing(best) and not is_comment(line):
                break
        elif not is_comment(line) and any(
            sum(map(is_number, each.cells)) >= max(4, len(each.cells) - 2) for each in readings
        ):
            if nearest is None:
                raise ValueError(f"line {number}: numbers come before any header. Start with the names {EXPECTED}")
            break
    if nearest is None:
        raise ValueError(f"no header line names the columns {EXPECTED}")
    if missing := _missing(nearest):
        raise ValueError(f"line {nearest.line}: the header has no column {' or '.join(missing)}. It needs {EXPECTED}")
    return _checked(nearest)


def lines_and_header(content: bytes) -> tuple[list[str], Header]:
    failures = []
    for text in _texts(content):
        lines = re.split(r"\r\n|\r|\n", text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\0"))
        try:
            return lines, _find(lines)
        except ValueError as failure:
            failures.append(failure)
    raise failures[0]
