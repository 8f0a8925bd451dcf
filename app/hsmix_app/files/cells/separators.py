"""Which character stands between the cells of a text."""

import re

from .lines import is_comment, splittings
from .numbers import is_quantity
from .text import Text

BY_NAME = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}  # the first wins a tie
NAMES = {separator: name for name, separator in BY_NAME.items()}

_SAMPLED_LINES = 60
_LOOKED_AT = 4000  # characters of each sampled line
_WORD_PENALTY = 0.4  # each word cancels this much of a number in the space's score, since any sentence splits at spaces
_MOST_CELLS_PER_NUMBER = 8  # a line with less than one number in this many cells is text
_OTHER_SEPARATOR = re.compile(r"[0-9] ?[;\t]+ ?[0-9]")  # 1,5;2,5 has decimal commas


def _is_several_numbers(cell: str) -> bool:
    """Whether a cell is numbers with spaces between them, as "5 2" is when `1,5 2,5` is split at its commas."""
    words = cell.split(" ")
    return len(words) > 1 and all(is_quantity(word) for word in words if word)


def _scores(line: str) -> dict[str, float]:
    """Return a score for each separator that suits this line: about the count of the numbers that it finds."""
    scores: dict[str, float] = {}
    cells_by_separator = splittings(line)
    words = cells_by_separator.pop(" ", None)
    is_cleanly_split = False
    for separator, cells in cells_by_separator.items():
        numbers = sum(map(is_quantity, cells))
        leaves_spaced_numbers = any(map(_is_several_numbers, cells))
        has_decimal_commas = separator == "," and (leaves_spaced_numbers or _OTHER_SEPARATOR.search(line))
        if numbers and numbers >= len(cells) / _MOST_CELLS_PER_NUMBER and not has_decimal_commas:
            scores[separator] = numbers
            if len(cells) > 1 and not leaves_spaced_numbers:
                is_cleanly_split = True

    # Where another separator splits the line cleanly, its spaces are inside cells, as in "25 May 2026".
    if words is not None and not is_cleanly_split:
        numbers = sum(map(is_quantity, words))
        if numbers >= len(words) / 2:
            scores[" "] = numbers - _WORD_PENALTY * (len(words) - numbers)
    return scores


def likeliest(text: Text) -> str:
    """The separator that finds the most numbers."""
    totals = dict.fromkeys(NAMES, 0.0)
    lines = [line.text[:_LOOKED_AT] for line in text.sample(_SAMPLED_LINES)]
    without_comments = [line for line in lines if not is_comment(line)]
    for line in without_comments or lines:
        for separator, score in _scores(line).items():
            totals[separator] += score
    return max(totals, key=lambda separator: totals[separator])
