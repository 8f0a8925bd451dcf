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
# A line with none of these can be split at every space.
_NEEDS_CAREFUL_SPLIT = re.compile(
    r"""  [^ -~\t]  # anything but printable ASCII and tabs, as in 1.5 ± 2
        | ["(\\]    # "a b", 1.5 (2) and 1.5 \pm 2
        | \+[-/]    # 1.5 +- 2 and 1.5 +/- 2""",
    re.VERBOSE,
)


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


def _is_remark(before: str, after: str, separator: str, columns: int | None) -> bool:
    """Whether the text `after` a line's " #" is a remark, and not more cells."""
    if '"' in after:  # the mark may be inside a quoted cell: "Run #2",10
        return False
    if separator not in after:  # 10,20 # checked
        return True
    cells = before.split(separator)
    if columns is not None:  # the row is complete without it
        return len(cells) >= columns
    if separator == " ":  # 10 20 # checked twice
        return True
    return is_quantity(cells[-1].strip())  # as in "10,20 # checked, twice", but not in "Run #2,10,20"


def split(line: str, separator: str, columns: int | None) -> list[str]:
    """Return the cells of a line. `columns` is how many are expected, if that is known, and helps to tell a remark."""
    if " #" in line:
        before, _, after = line.partition(" #")
        if _is_remark(before, after, separator, columns):
            line = before
    if separator == " ":
        if not _NEEDS_CAREFUL_SPLIT.search(line):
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
