"""What the readers of both kinds of workbook share: the text of a cell, and the limit on a sheet."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from ..errors import TooLarge

# The parts of a cell's number format in which a per cent sign does not multiply by 100.
_LITERAL = re.compile(
    r"""  "[^"]*"      # 0.0" %"
        | [\\_*].     # 0.0\% and 0.0_%, which is a space as wide as the sign
        | \[[^]]*\]   # [Red]""",
    re.VERBOSE,
)


class SheetTooLarge(TooLarge):
    def __init__(self, most_bytes: int) -> None:
        super().__init__(f"unpacked, the workbook is larger than the limit of {most_bytes >> 20} MB of text")


class Contents(NamedTuple):
    rows: list[list[str]]
    hidden_rows: frozenset[int]  # from 1
    hidden_columns: frozenset[int]  # from 0


def number_text(value: float, number_format: str) -> str:
    """Return a number with all its digits, in per cent if its format shows it so: 0.125 under "0%" gives 12.5%."""
    if "%" in _LITERAL.sub("", number_format):
        per_cent = Decimal(repr(value)).scaleb(2)  # × 100 exactly, where floats give 0.07 × 100 = 7.000000000000001
        return f"{per_cent:f}%"
    return str(value)


def one_line(value: object) -> str:
    return " ".join(str(value).split())


def within_limit(rows: Iterable[list[str]], most_bytes: int) -> list[list[str]]:
    """Return the rows as a list, unless they would take more than `most_bytes` in a text file.

    The size of the workbook is no guide, since empty rows and cells cost nothing there.
    """
    kept: list[list[str]] = []
    size = 0
    for index, cells in enumerate(rows):
        size += 1 + len(cells) + sum(map(len, cells))
        if size > most_bytes:
            raise SheetTooLarge(most_bytes)
        if cells:  # Empty rows are kept only before a filled one. A format on a sheet's last row makes a million.
            kept += [[] for _ in range(index - len(kept))]
            kept.append(cells)
    return kept
