"""Which character stands between the cells of a text."""

import re

from .lines import is_comment, splittings
from .numbers import is_quantity
from .text import Text

BY_NAME = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}  # the first wins a tie
NAMES = {separator: name for name, separator in BY_NAME.items()}

_SAMPLED_LINES = 60
_LOOKED_AT = 4000  # characters of each
_WORD_PENALTY = 0.4  # in numbers. Any sentence splits at its spaces, so its words count against them.
_OTHER_SEPARATOR = re.compile(r"[0-9] ?[;\t]+ ?[0-9]")  # 1,5;2,5 has decimal commas


def _is_several_numbers(cell: str) -> bool:
    words = cell.split(" ")
    return len(words) > 1 and all(is_quantity(word) for word in words if word)


def _points(line: str) -> dict[str, float]:
    """For each separator, the numbers that it finds in this line."""
    points: dict[str, float] = {}
    is_cleanly_split = False
    for separator, cells in splittings(line).items():
        numbers = sum(map(is_quantity, cells))
        if separator == " ":
            # The spaces inside a cell, as in "25 May 2026", are no separators.
            if numbers >= len(cells) / 2 and not is_cleanly_split:
                points[separator] = numbers - _WORD_PENALTY * (len(cells) - numbers)
            continue
        leaves_spaced_numbers = any(map(_is_several_numbers, cells))
        has_decimal_commas = separator == "," and (leaves_spaced_numbers or _OTHER_SEPARATOR.search(line))
        if numbers and numbers >= len(cells) / 8 and not has_decimal_commas:
            points[separator] = numbers
            is_cleanly_split |= len(cells) > 1 and not leaves_spaced_numbers
    return points


def likeliest(text: Text) -> str:
    """The separator that finds the most numbers."""
    totals = dict.fromkeys(NAMES, 0.0)
    lines = [line.text[:_LOOKED_AT] for line in text.sample(_SAMPLED_LINES)]
    for line in [line for line in lines if not is_comment(line)] or lines:
        for separator, points in _points(line).items():
            totals[separator] += points
    return max(totals, key=totals.__getitem__)
