"""Where the sizes and the amounts stand in a table: in columns, or in a sizer's rows."""

import contextlib
import itertools
import re
import unicodedata
from typing import NamedTuple

from hsmix_core.checks import InputError

from . import reader
from .errors import NoTable, located
from .header import HEADER_WITHIN
from .lines import Line, is_comment, split, splittings, uncommented
from .numbers import NumberReader, is_number

WORDS = {
    "diameter": r"\bdiam\w*|^d(?:p|h|_\w+)?\b(?!\.)|^σ|^sigma|\bd\.[nµμu]m\b",
    "radius": r"\bradi(?:us|i)\b|^r(?:h|_\w+)?\b(?!\.)|\br\.[nµμu]m\b",
    "number": r"\bnum(?:ber)?s?\b|\bcounts?\b|^n\b|\bmol(?:e|ar)?\b",
    "volume": r"\bvol(?:ume)?s?\b|\bmass\b|\bweight\b|\bwt\b",
}
_SIZE = re.compile(rf"\bsizes?\b|{WORDS['diameter']}|{WORDS['radius']}")
UNIT = re.compile(r"(?<![a-z])([nµμumc]m|å|microns?)\b")


class Series(NamedTuple):
    """A row or a column of the table."""

    label: str
    cells: list[tuple[int, str]]  # with their lines


class Layout(NamedTuple):
    sizes: Series
    samples: list[Series]
    titles: list[str]
    is_by_rows: bool


def words(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text[:300]).casefold().replace("_", " ").split())


def bare(cell: str) -> str:
    return UNIT.sub("", cell.lower()).replace("%", "").strip() if cell[-1:] in "%mMsnåÅ" else cell


def _is_number(cell: str) -> bool:
    with contextlib.suppress(InputError):
        return is_number(cell) and NumberReader().read(bare(cell), 0)[1] is None
    return False


def _cells(line: Line, separator: str) -> list[str]:
    with located(f"line {line.number}"):
        cells = split(line.text, separator)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _by_rows(lines: list[Line], separator: str, titles: list[str]) -> Layout:
    """The first line has the bins, after any labels."""
    head = _cells(lines[0], separator)
    start = len(head) - len(list(itertools.takewhile(_is_number, reversed(head))))
    if any(map(_is_number, head[:start])):
        raise InputError(f"line {lines[0].number}: the size {head[start - 1][:40]!r} is not a number")
    rows = []
    for line in lines:
        cells = _cells(line, separator)
        if len(cells) != len(head):
            raise InputError(
                f"line {line.number}: it has {len(cells) - start} amounts for the {len(head) - start} sizes on line "
                f"{lines[0].number}. If those are the edges of bins, give each bin's middle instead"
            )
        rows.append(Series(" ".join(cells[:start]).strip(), [(line.number, cell) for cell in cells[start:]]))
    return Layout(rows[0], rows[1:], titles, True)


def _by_columns(lines: list[Line], separator: str, head: list[str], titles: list[str]) -> Layout:
    rows = [(line.number, _cells(line, separator)) for line in lines]
    size_columns = [index for index, cell in enumerate(head) if _SIZE.search(words(cell))] if any(head) else [0]
    if len(size_columns) > 1:
        raise InputError(f"two columns stand for the size: {head[size_columns[0]]!r} and {head[size_columns[1]]!r}")
    for number, cells in rows:
        if len(cells) != len(head):
            raise InputError(f"line {number}: it has {len(cells)} cells, where {len(head)} are expected")
    columns = [Series(label, [(number, cells[index]) for number, cells in rows]) for index, label in enumerate(head)]
    sizes = columns.pop(size_columns[0])
    numeric = [
        each for each in columns if (each.label or not any(head)) and any(_is_number(cell) for _, cell in each.cells)
    ]
    return Layout(sizes, numeric, titles, False)


def _header_over(line: Line, width: int) -> list[str] | None:
    """Between spaces, a unit or a per cent sign belongs to the word before it."""
    for text in (uncommented(line.text), line.text):
        for separator, cells in splittings(re.sub(r"(?<=\w) +(?=[(\[%])", "", text[:2000])).items():
            named = separator.join(cells).rstrip(separator).split(separator) if len(cells) > width else cells
            if len(named) == width and any(_SIZE.search(words(cell)) for cell in named):
                return named
    return None


def _without_comments(lines: list[Line]) -> list[Line]:
    return [line for line in lines if not is_comment(line.text)]


def layout_of(lines: list[Line]) -> Layout:
    for place, line in enumerate(lines[:HEADER_WITHIN]):
        counts = {
            each: (sum(map(_is_number, cells[:2000])), len(cells)) for each, cells in splittings(line.text).items()
        }
        fitting = [
            each for each, (numbers, cells) in counts.items() if numbers >= max(2, cells / (2 if each == " " else 4))
        ]
        if is_comment(line.text) or not fitting:
            continue
        reader.check_length(lines[place:])
        separator, titles = fitting[0], [each.text for each in lines[:place]]
        rows, first = _without_comments(lines[place:]), _cells(line, separator)
        for above in reversed(range(max(0, place - 20), place)):
            if head := _header_over(lines[above], len(first)):  # a damaged first row lies between the two
                return _by_columns(_without_comments(lines[above + 1 :]), separator, head, [])
        if (
            len(first) > 2
            and len(rows) > 1
            and all(map(_is_number, first[-2:]))
            and (len(first) > 3 or not _is_number(first[0]) or len(rows) == 2)
        ):
            return _by_rows(rows, separator, titles)
        if len(first) == 2 and all(map(is_comment, titles)):
            return _by_columns(rows, separator, ["", ""], titles)
        if separator != " ":  # between spaces it may be a title with numbers
            raise NoTable(f"line {line.number}: no header above it names a column as the size, diameter or radius")
    raise NoTable("no table of sizes was found: give two columns, such as 'diameter, volume %'")
