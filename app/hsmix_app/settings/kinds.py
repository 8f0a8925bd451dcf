"""The kinds of value that a setting can have. Each reads a link's text, and says in words what it takes."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from hsmix_core import checks

_DECIMAL = re.compile(
    r"""
    [+-]?
    ( [0-9]+ [.,]? [0-9]*       # 3, 0.3 or 0,3
    | [.,] [0-9]+ )             # .3
    ( [eE] [+-]? [0-9]{1,3} )?  # 3e-1
    """,
    re.VERBOSE,
)
_RATIO = re.compile(r"([0-9]{1,9}) */ *([1-9][0-9]{0,8})")  # 1/3
_MAX_DECIMAL_LENGTH = 39  # ample for the 17 digits of a float


def _as_float(text: str) -> float | str:
    """The number that a text spells, or the text itself if it is no number, so that the refusal can quote it."""
    if ratio := _RATIO.fullmatch(text):
        return int(ratio[1]) / int(ratio[2])
    if len(text) <= _MAX_DECIMAL_LENGTH and _DECIMAL.fullmatch(text):
        return float(text.replace(",", ".")) + 0.0  # the sum turns −0 into 0
    return text


def _listed(values: Iterable[str]) -> str:
    return ", ".join(f"`{value}`" for value in values)


class Number(NamedTuple):
    """A number in a range. Its control is a slider. With a step of 1 it is a whole number."""

    min: float
    max: float
    step: float

    @property
    def is_whole(self) -> bool:
        return self.step == 1

    def read(self, name: str, text: str) -> float:
        value = _as_float(text)
        if self.is_whole:
            whole = int(value) if isinstance(value, float) and value.is_integer() else value
            return checks.integer(name, whole, int(self.min), int(self.max))
        return checks.number(name, value, self.min, self.max)

    def in_words(self) -> str:
        return f"{self.min:,.10g} to {self.max:,.10g}"


class Switch(NamedTuple):
    """On or off. Its control is a button that stays pressed."""

    def read(self, name: str, text: str) -> bool:
        return checks.choice(name, text, ("0", "1", "false", "true")) in ("1", "true")

    def in_words(self) -> str:
        return _listed("01")


class Choice(NamedTuple):
    """One of some words. Its control is a row of buttons."""

    labels: Mapping[str, str]  # the text of each button, by its word in a link
    word_for: Callable[[str], str] = str  # the word that another spelling stands for

    def read(self, name: str, text: str) -> str:
        return checks.choice(name, self.word_for(text), self.labels)

    def in_words(self) -> str:
        return _listed(filter(None, self.labels))


class Choices(NamedTuple):
    """Any of some words, which are kept in the order of `words`. It has no standard control."""

    words: tuple[str, ...]

    def read(self, name: str, text: str) -> tuple[str, ...]:
        chosen = {checks.choice(name, word.strip(), self.words) for word in text.split(",") if word}
        return tuple(word for word in self.words if word in chosen)

    def in_words(self) -> str:
        return f"Any of `{','.join(self.words)}`"


class Numbers(NamedTuple):
    """A short list of numbers. It has no standard control."""

    min: float
    max: float
    most: int

    def read(self, name: str, text: str) -> tuple[float, ...]:
        words = text.replace(",", " ").split()
        if len(words) > self.most:
            checks.refuse(name, text, f"a list of at most {self.most} numbers")
        return tuple(checks.number(name, _as_float(word), self.min, self.max) for word in words)

    def in_words(self) -> str:
        return f"Up to {self.most} numbers, with commas"


Kind = Number | Switch | Choice | Choices | Numbers
