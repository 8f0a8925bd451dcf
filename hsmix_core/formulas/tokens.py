"""From a formula's text, as people type or paste it, to the tokens of each of its parts."""

import math
import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, NoReturn

from ..checks import InputError
from .words import as_word


class FormulaError(InputError):
    """A mistake in a formula. `place` is the slice of its text that the message is about."""

    place = slice(0, 0)


class Token(NamedTuple):
    kind: Literal["number", "name", "sign"]
    text: str  # in its plain spelling
    start: int
    end: int

    def is_sign(self, *signs: str) -> bool:
        return self.kind == "sign" and self.text in signs


OPERATORS = ("+", "-", "*", "/", "**")
_SPELLINGS = {
    "+": "+",
    "-": "-−–—‐",
    "*": "*·×⋅∗∙",
    "/": "/÷∕⁄",
    "**": "^",
    "(": "([{",
    ")": ")]}",
    "=": "=",
    ";": ";\n\r",
}
_SIGNS = {spelling: sign for sign, spellings in _SPELLINGS.items() for spelling in spellings} | {"**": "**"}
_RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED_DIGITS + "⁻", "0123456789-")
_TOKEN = re.compile(
    rf"""(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)
    |(?P<power>⁻?[{_RAISED_DIGITS}]+)
    |(?P<name>√|[^\W\d_{_RAISED_DIGITS}][^\W{_RAISED_DIGITS}]*)
    |(?P<space>[^\S\n\r]+)
    |(?P<sign>\*\*|.)""",
    re.VERBOSE | re.DOTALL,
)


def complain(problem: str, first: Token, last: Token | None = None) -> NoReturn:
    error = FormulaError(f"at character {first.start + 1} of the formula, {problem}")
    error.place = slice(first.start, (last or first).end)
    raise error


def _number(text: str, start: int, end: int) -> Token:
    token = Token("number", text, start, end)
    if not math.isfinite(float(text)):
        complain("this number is too large", token)
    return token


def _sign(text: str, start: int, end: int) -> Token:
    token = Token("sign", _SIGNS.get(text, text), start, end)
    if text == ",":
        complain("a comma has no meaning: write 1.5 with a point, and end a definition with ;", token)
    if text == "\\":
        complain("LaTeX is not read: write eta, a/b and x^2", token)
    if text not in _SIGNS:
        complain(f"{text!r} has no meaning", token)
    return token


def _tokens(formula: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(formula):
        text = match[0]
        if match.lastgroup == "number":
            yield _number(text.replace("−", "-"), *match.span())
        elif match.lastgroup == "power":
            yield Token("sign", "**", *match.span())
            yield _number(text.translate(_LOWERED), *match.span())
        elif match.lastgroup == "name":
            yield Token("name", as_word(text), *match.span())
        elif match.lastgroup == "sign":
            yield _sign(text, *match.span())


def parts_of(formula: str) -> list[list[Token]]:
    """The definitions and Z. A new line ends a part, unless it is in brackets or follows an operator or an =."""
    parts: list[list[Token]] = [[]]
    open_brackets: list[Token] = []
    for token in _tokens(formula):
        part = parts[-1]
        if token.is_sign(";"):
            is_new_line = formula[token.start] != ";"
            is_unfinished = bool(open_brackets) or (bool(part) and part[-1].is_sign(*OPERATORS, "="))
            if is_new_line and is_unfinished:
                continue
            if open_brackets:
                break
            parts.append([])
            continue
        if token.is_sign("("):
            open_brackets.append(token)
        if token.is_sign(")"):
            if not open_brackets:
                complain("this bracket closes nothing", token)
            open_brackets.pop()
        part.append(token)
    if open_brackets:
        complain("this bracket is not closed", open_brackets[-1])
    return [part for part in parts if part]
