"""What kind of line it is, and its cells."""

import contextlib
import csv
import re
from typing import NamedTuple

from hsmix_core.checks import InputError

from .numbers import close_up_errors, is_quantity

SEPARATORS = "\t;,| "
_COMMENT = re.compile(
    r"""[\s"]* (?: % | // | !  # "% note", "// note" and "! note", perhaps in quotes
                 | \# (?! N/A | REF! | VALUE! | DIV/0! | NUM! | NAME\? | NULL! ) )  # "# note", but not Excel's #N/A""",
    re.VERBOSE,
)
_MARK = re.compile(r"\s*(#+|%+|//|!) ?(columns?: *)?", re.IGNORECASE)  # "## " and "# Columns: "
_MAY_JOIN_WORDS = re.compile(r'[^ -~\t]|["(\\]|\+[-/]')  # in "a b", 1.5 (2), 1.5 ± 2, 1.5 \pm 2 and 1.5 +/- 2


class Line(NamedTuple):
    number: int
    text: str


def is_blank(line: str) -> bool:
    """Whether a line has nothing but separators, as `,,,` has, or is a rule, such as `---` or `|:--|--:|`."""
    if not line.strip(' \t,;|"\u00a0'):
        return True
    return len(line) >= 3 and not line.strip("-=:|+` ")


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def uncommented(line: str) -> str:
    """Return a line without its comment mark: `# Columns: eta Z` gives `eta Z`."""
    mark = _MARK.match(line)
    return line[mark.end() :] if mark else line


def _without_remark(line: str, separator: str, columns: int | None) -> str:
    """Return a line without the remark that follows ` #`, as in "10,20 # checked".

    What follows is no remark if it holds cells, as in "Run #2,10,20". It holds none once the expected number of
    `columns` is there or, if that is unknown, after a number.
    """
    before, _, remark = line.partition(" #")
    if '"' in remark:
        return line
    cells = before.split(separator)
    if separator not in remark:
        return before
    if columns is not None:
        return before if len(cells) >= columns else line
    follows_a_number = is_quantity(cells[-1].strip())
    return before if separator == " " or follows_a_number else line


def split(line: str, separator: str, columns: int | None) -> list[str]:
    """Return the cells of a line. `columns` is how many are expected, if that is known, and helps to tell a remark."""
    if " #" in line:
        line = _without_remark(line, separator, columns)
    if separator == " ":
        if not _MAY_JOIN_WORDS.search(line):
            return line.split()
        line = close_up_errors(line)
    elif '"' in line:
        # The csv module takes no space after a closing quote, as in `"a" ,1`.
        line = re.sub(f'" +(?={re.escape(separator)})', '"', line)
    else:
        return [cell.strip() for cell in line.split(separator)]
    try:
        reader = csv.reader([line.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True)
        cells = next(reader, [])
    except csv.Error:
        raise InputError("a quotation mark is not closed on this line, or a cell is far too long") from None
    return [cell.strip() for cell in cells]


def splittings(line: str, separators: str = SEPARATORS) -> dict[str, list[str]]:
    """Return the cells of a line under each separator that can split it, in the order of `separators`."""
    cells_by_separator = {}
    for separator in separators:
        with contextlib.suppress(InputError):
            cells_by_separator[separator] = split(line, separator, columns=None)
    return cells_by_separator
