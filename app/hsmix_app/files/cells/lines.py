"""What kind of line it is, and its cells."""

import contextlib
import csv
import re
from typing import NamedTuple

from hsmix_core.checks import InputError

from .numbers import close_up_errors, is_quantity

SEPARATORS = "\t;,| "
_COMMENT = re.compile(
    r"""[\s"]* (?: % | // | !
                 | \# (?! N/A | REF! | VALUE! | DIV/0! | NUM! | NAME\? | NULL! ) )  # but no spreadsheet's error""",
    re.VERBOSE,
)
_MARK = re.compile(r"\s*(#+|%+|//|!) ?(columns?: *)?", re.IGNORECASE)  # "## " and "# Columns: "
_MAY_JOIN_WORDS = re.compile(r'[^ -~\t]|["(\\]|\+[-/]')  # in "a b", 1.5 (2), 1.5 ± 2, 1.5 \pm 2 and 1.5 +/- 2


class Line(NamedTuple):
    number: int
    text: str


def is_blank(line: str) -> bool:
    """Nothing but separators, or a rule."""
    return not line.strip(' \t,;|"\u00a0') or (len(line) >= 3 and not line.strip("-=:|+` "))


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def uncommented(line: str) -> str:
    return line[mark.end() :] if (mark := _MARK.match(line)) else line


def _without_remark(line: str, separator: str, columns: int | None) -> str:
    """What follows ` #` is a remark, unless it holds cells, as in "Run #2,10,20".

    It holds none once the expected number of `columns` is there or, if that is unknown, after a number.
    """
    before, _, remark = line.partition(" #")
    if '"' in remark:
        return line
    cells = before.split(separator)
    is_complete = separator == " " or is_quantity(cells[-1].strip()) if columns is None else len(cells) >= columns
    return before if is_complete or separator not in remark else line


def split(line: str, separator: str, columns: int | None = 0) -> list[str]:
    if " #" in line:
        line = _without_remark(line, separator, columns)
    if separator == " ":
        if not _MAY_JOIN_WORDS.search(line):
            return line.split()
        line = close_up_errors(line)
    elif '"' in line:
        line = re.sub(f'" +(?={re.escape(separator)})', '"', line)  # csv takes no space after a closing quote
    else:
        return [cell.strip() for cell in line.split(separator)]
    try:
        cells = next(csv.reader([line.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True), [])
    except csv.Error:
        raise InputError("a quotation mark is not closed on this line, or a cell is far too long") from None
    return [cell.strip() for cell in cells]


def splittings(line: str, separators: str = SEPARATORS) -> dict[str, list[str]]:
    """Its cells under each separator, likeliest first."""
    found = {}
    for separator in separators:
        with contextlib.suppress(InputError):
            found[separator] = split(line, separator, columns=None)
    return found
