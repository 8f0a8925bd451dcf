"""Plain lines from what a program wrote: LaTeX, Markdown, Grace, Mathematica, or CSV with line breaks in its cells."""

import re
from collections.abc import Iterable, Iterator

from ..errors import Unreadable
from . import latex
from .lines import Line, is_blank, is_comment

MAX_CELL_LINES = 50
_LONGEST_OPENING = 10_000  # characters of a line that opens a cell
_OPEN_CELL = re.compile(r'(?:^|[,;\t| ])"(?:[^"]|"")*$')  # 3,"a cell that goes on
_GRACE = re.compile(r"\s*(@.*|&\s*)")  # @ title "Z", and the & between sets
_EMPHASIS = re.compile(
    r"""( \*\* | ` ) (?=\S)  # Markdown's **Z** and `Z` have an opening mark with no space after it,
        ( [^|`]{1,80}? )     # then a text within one cell, whose limit keeps the search linear,
        \1 (?!\*)            # and the same mark again, but after any star of the text's own, as in **B***""",
    re.VERBOSE,
)
_LIST = re.compile(r"\s*\{\{?(.*?)\}\}?,?\s*")  # Mathematica's {{1, 2},


def _starts_like_a_number(word: str) -> bool:
    unsigned = word.lstrip("+-.")
    return unsigned[:1].isdigit()


def _looks_like_a_row(line: Line) -> bool:
    """Whether a line is mostly numbers, and at least two, up to its first quotation mark: `0.3, 4.1, "a`."""
    before_quote = line.text.partition('"')[0]
    words = re.split(r"[,;\t| ]+", before_quote)  # at any separator
    numbers = sum(map(_starts_like_a_number, words))
    return numbers >= max(2, len(words) / 2)


def _up_to_closing_quote(lines: list[Line]) -> list[Line]:
    """Return the lines up to the first with an unpaired quotation mark, or none if there is no such line."""
    for count, line in enumerate(lines, 1):
        if line.text.count('"') % 2 == 1:
            return lines[:count]
    return []


def _rest_of_cell(lines: list[Line], index: int) -> list[Line]:
    """Return the lines over which a quoted cell of `lines[index]` runs on, if it does."""
    number, text = lines[index]
    has_open_quote = text.count('"') % 2 == 1 and len(text) < _LONGEST_OPENING
    if not has_open_quote or is_comment(text) or not _OPEN_CELL.search(text):
        return []
    rest = _up_to_closing_quote(lines[index + 1 : index + 1 + MAX_CELL_LINES])
    for line in rest:
        if _looks_like_a_row(line):
            raise Unreadable(f"line {number}: a quotation mark is open, but line {line.number} looks like a row")
    return rest


def _with_cells_joined(lines: list[Line]) -> Iterator[Line]:
    index = 0
    while index < len(lines):
        parts = [lines[index], *_rest_of_cell(lines, index)]
        yield Line(parts[0].number, " ".join(part.text for part in parts))
        index += len(parts)


def _unmarked(text: str) -> str:
    """Return a line without Grace's directives, Markdown's outer bars and emphasis, or Mathematica's braces."""
    if _GRACE.fullmatch(text):
        return ""
    bare = text.strip()
    if bare.startswith("|") and bare.endswith("|"):
        return _EMPHASIS.sub(r"\2", bare[1:-1])
    if bare.startswith("{") and (match := _LIST.fullmatch(text)):
        return match[1]
    return text


def plain_lines(texts: Iterable[str]) -> Iterator[str]:
    """Yield the lines without markup, with empty ones between them so that each keeps its number in the file.

    If a line holds two LaTeX rows, the second takes the next number.
    """
    lines = [Line(number, text) for number, text in enumerate(texts, 1) if text and not text.isspace()]
    if latex.is_latex(lines):
        plain = latex.rows_and_comments(lines)
    else:
        plain = (Line(number, _unmarked(text)) for number, text in _with_cells_joined(lines))
    written = 0
    for number, text in plain:
        if not is_blank(text):
            gap = max(number - 1 - written, 0)
            yield from [""] * gap
            yield text
            written += gap + 1
