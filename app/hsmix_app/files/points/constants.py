"""Values that hold for every row, from comments like `# d = 3, alpha = 0.5` or from the user."""

import math
import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from hsmix_core.checks import InputError

from ..cells.lines import Line
from ..cells.numbers import NumberReader
from .names import meaning

_LOOKED_AT = 1000  # characters of a line
_SAME_WITHIN = 1e-5  # relative, so that 0.333333 is 1/3
_IN_A_FORMULA = r"[\w/*^+−\\-]"  # a letter, a digit, an operator or a backslash
_SYMBOL = r"[^\W\d]\w{0,12}?"  # a letter and up to 12 more characters, which is enough for "dimensions"
_SUBSCRIPT = r"(?:_?\{[12]\}|[₁₂])"  # _{1} and ₁
_STATEMENT = re.compile(
    rf"""(?<! {_IN_A_FORMULA} )                                # d = 3, but not the end of a formula: 1/alpha = 2
        \$? \\?                                                # $\alpha
        (?P<name> size[ ]ratio | packing[ ]fraction
                | {_SYMBOL} {_SUBSCRIPT}? )                    # d, x1 and x₁
        \$? [ ]? (?: =[ ]? | [ ]?:[ ] ) \$?                    # "d=3", "$d$ = $3$" and "d: 3"
        (?P<number> (?: [0-9]+ (?:[.,][0-9]+)? | \.[0-9]+ )    # 3, 0.5, 0,5 and .5
                    (?: [eE][+-]?[0-9]+ )?                     # 5e-1
                    (?: /[0-9]+ (?![0-9.]) )? )                # 1/2""",
    re.VERBOSE,
)
# What may follow a number, and shows that it is not the whole of the value.
_GOES_ON = re.compile(
    r"""  \w | [.,][0-9]                                # 3D and 0.3,0.5
        | \$? [ ]? (?: [%/*×^(:] | \.\. | … )           # 25 % and 0.3..0.5
        | \$? [ ]? (?: [,;–−-] | to | and | or ) [ ]? \.? [0-9]  # 0.3 to 0.5""",
    re.VERBOSE,
)
_IS_A_BOUND = re.compile(r"(?:\b(?:to|from|until|below|above)|[0-9] ?[-−/]) ?$")  # "up to eta = 0.4", "1 - x1 = 0.2"


class Constant(NamedTuple):
    value: float | None  # None where the comment has no single value
    origin: str


Constants = dict[str, Constant]


def same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_SAME_WITHIN)


def _value(name: str, number: str, line: Line) -> float:
    try:
        value, _ = NumberReader().read(number, line.number)
    except InputError as failure:
        raise InputError(f"line {line.number}: {name} = {number} {failure}") from None
    return value


def stated_in(line: Line, wanted: Collection[str]) -> list[tuple[str, Constant]]:
    """Return each of the `wanted` quantities that a line states, with its value."""
    text = " ".join(line.text[:_LOOKED_AT].split())
    if "=" not in text and ":" not in text:
        return []
    statements = []
    for match in _STATEMENT.finditer(text):
        name = meaning(match["name"])
        if name not in wanted or _IS_A_BOUND.search(text, 0, match.start()):
            continue
        is_single = not _GOES_ON.match(text, match.end())
        value = _value(str(name), match["number"], line) if is_single else None
        statements.append((str(name), Constant(value, f"line {line.number}")))
    return statements


def merged(stated: list[tuple[str, Constant]]) -> Constants:
    """Return one constant for each name. A name that was stated with two values gets the value None."""
    constants: Constants = {}
    for name, new in stated:
        old = constants.setdefault(name, new)
        if old.value is None or new.value is None or not same(old.value, new.value):
            origin = new.origin if old.origin == new.origin else f"{old.origin} and {new.origin}"
            constants[name] = Constant(None, origin)
    return constants


def with_given(constants: Constants, given: Mapping[str, float]) -> Constants:
    """Return the file's constants, completed by those that the user has given. The two must not disagree."""
    for name, value in given.items():
        stated = constants.get(name)
        if stated and stated.value is not None and not same(stated.value, value):
            raise InputError(f"{name} = {value:g} was given, but {stated.origin} has {name} = {stated.value:g}")
    completed = {name: Constant(value, "what was given") for name, value in given.items()}
    for name, constant in constants.items():
        if constant.value is not None or name not in given:
            completed[name] = constant
    return completed
