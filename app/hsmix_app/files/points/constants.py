"""Values that hold for every row, from comments like `# d = 3, alpha = 0.5` or from the user."""

import math
import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from hsmix_core.checks import InputError

from ..cells.lines import Line
from ..cells.numbers import NumberReader
from .names import meaning

_NAME = r"\$?\\?(size ratio|packing fraction|[^\W\d]\w{0,12}?(?:_?\{1\}|_?\{2\}|[₁₂])?)"  # d, $\alpha, x_{1}
_NUMBER = r"(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?:/[0-9]+(?![0-9.]))?"  # 0.5, 5e-1, 1/2
_STATEMENT = re.compile(rf"(?<![\w/*^+−\\-]){_NAME}\$? ?(?:= ?| ?: )\$?({_NUMBER})")  # d = 3, but not 1/alpha = 2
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
    return math.isclose(first, second, rel_tol=1e-5)


def stated_in(line: Line, wanted: Collection[str]) -> list[tuple[str, Constant]]:
    text, found = " ".join(line.text[:1000].split()), []
    for match in _STATEMENT.finditer(text) if "=" in text or ":" in text else ():
        if (name := meaning(match[1])) in wanted and not _IS_A_BOUND.search(text, 0, match.start()):
            value = None if _GOES_ON.match(text, match.end()) else NumberReader().read(match[2], line.number)[0]
            found.append((str(name), Constant(value, f"line {line.number}")))
    return found


def merged(stated: list[tuple[str, Constant]]) -> Constants:
    """A name with two values has no single one."""
    found: Constants = {}
    for name, new in stated:
        old = found.setdefault(name, new)
        if old.value is None or new.value is None or not same(old.value, new.value):
            found[name] = Constant(None, new.origin if old.origin == new.origin else f"{old.origin} and {new.origin}")
    return found


def with_given(constants: Constants, given: Mapping[str, float]) -> Constants:
    for name, value in given.items():
        stated = constants.get(name)
        if stated and stated.value is not None and not same(stated.value, value):
            raise InputError(f"{name} = {value:g} was given, but {stated.origin} has {name} = {stated.value:g}")
    return {name: Constant(value, "what was given") for name, value in given.items()} | {
        name: stated for name, stated in constants.items() if stated.value is not None or name not in given
    }
