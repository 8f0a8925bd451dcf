"""A formula as a list of arithmetic steps. It is a stranger's text, so it is never run, and its work is bounded.

Python's parser supplies the precedence of the operators. It sees none of the text: each number and name reaches it as
a placeholder.
"""

import ast
import operator
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..checks import InputError
from .tokens import OPERATORS, Token, complain, parts_of
from .words import FUNCTIONS, NUMBERS, WORDS, not_known

# W's formula for spheres has 193 characters, and its work is 53.
MAX_LENGTH = 1000
MAX_WORK = 250
_MAX_DEPTH = 30  # of brackets
_WORK = dict.fromkeys(OPERATORS, 1) | dict.fromkeys(FUNCTIONS, 3) | {"pure": 10}  # roughly, in multiplications

_NAMES_OF_Z = ("Z", "Zm", "Z_m")
_OPERATIONS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_CONSTANT_WORDS = ("d", "pi", "sqrt", "exp", "log", "ln")


class _Step(NamedTuple):
    """A word, a number, or an operation on the results of earlier steps."""

    action: str | float | Callable[..., Any]
    operands: tuple[int, ...] = ()


def _called(function: Callable[[Any], Any], argument: Any) -> Any:
    return function(argument)


class Formula(NamedTuple):
    steps: tuple[_Step, ...]
    result: int  # the step that gives Z

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step.action for step in self.steps if isinstance(step.action, str)))

    def __call__(self, values: Mapping[str, Any]) -> Any:
        results: list[Any] = []
        for action, operands in self.steps:
            if callable(action):
                result = action(*(results[index] for index in operands))
            else:
                result = values[action] if isinstance(action, str) else action
            # NumPy's floats overflow to infinity. Python's raise an error, and its whole numbers grow without bound.
            results.append(np.float64(result) if isinstance(result, int | float) else result)
        return results[self.result]


def _check_names(tokens: list[Token], defined: Mapping[str, int], formula: str) -> None:
    used = [token.text for token in tokens]
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        has_bracket = following is not None and following.is_sign("(")
        if token.kind == "name" and token.text not in WORDS and token.text not in defined:
            likely = FUNCTIONS if has_bracket else [*defined, *NUMBERS]
            complain(not_known(token.text, likely, used), token)
        if token.text in FUNCTIONS and not has_bracket:
            complain(f"{token.text} needs brackets, as in {token.text}(2)", token)
        if token.kind == "number" and any(token.text.endswith(name) for name in defined):  # 2e1, where e1 is defined
            complain(f"{formula[token.start : token.end]} needs a `*`", token)


def _check_order(tokens: list[Token], formula: str) -> None:
    """Values and operators must take turns. What passes is an expression of Python's."""
    if tokens[0].is_sign("*", "/", "**"):
        complain("something is missing before this operator", tokens[0])
    if tokens[-1].is_sign(*OPERATORS):
        complain("something is missing after this operator", tokens[-1])
    for first, second in pairwise(tokens):
        ends_a_value = first.is_sign(")") or (first.kind != "sign" and first.text not in FUNCTIONS)
        starts_a_value = second.is_sign("(") or second.kind != "sign"
        both = formula[first.start : second.end]
        if ends_a_value and starts_a_value:
            complain(f"{both} needs a `*`", first, second)
        if not ends_a_value and second.is_sign("*", "/", "**", ")"):
            complain(f"something is missing in {both}", first, second)


def _check_work(tokens: list[Token]) -> None:
    work = depth = 0
    for token in tokens:
        work += _WORK.get(token.text, 0)
        if work > MAX_WORK:
            complain(f"it passes the limit of {MAX_WORK} operations, where pure counts 10 and other functions 3", token)
        depth += token.is_sign("(") - token.is_sign(")")
        if depth > _MAX_DEPTH:
            complain(f"there are more than {_MAX_DEPTH} brackets within each other", token)


class _Builder:
    def __init__(self, formula: str) -> None:
        self.formula = formula
        self.steps: list[_Step] = []
        self.defined: dict[str, int] = {}  # the step that gives each name's value
        self.constant: set[int] = set()  # the steps that depend on d alone

    def _step(self, action: str | float | Callable[..., Any], *operands: int) -> int:
        index = len(self.steps)
        self.steps.append(_Step(action, operands))
        is_constant = action in _CONSTANT_WORDS if isinstance(action, str) else self.constant.issuperset(operands)
        if is_constant:
            self.constant.add(index)
        return index

    def _node(self, node: ast.expr, placeholders: Mapping[str, Token]) -> int:
        match node:
            case ast.BinOp(left, sign, right):
                operands = self._node(left, placeholders), self._node(right, placeholders)
                return self._step(_OPERATIONS[type(sign)], *operands)
            case ast.UnaryOp(sign, operand):
                return self._step(_OPERATIONS[type(sign)], self._node(operand, placeholders))
            case ast.Call(ast.Name(placeholder), [inside]):
                function = placeholders[placeholder]
                argument = self._node(inside, placeholders)
                if function.text == "M" and argument not in self.constant:
                    complain("the k of M(k) may depend on d alone", function)
                return self._step(_called, self._step(function.text), argument)
        assert isinstance(node, ast.Name)
        token = placeholders[node.id]
        if token.text in self.defined:
            return self.defined[token.text]
        return self._step(float(token.text) if token.kind == "number" else token.text)

    def expression(self, tokens: list[Token]) -> int:
        for token in tokens:
            if token.is_sign("="):
                complain("only a name may stand before =, and a definition ends with ; or a new line", token)
        _check_names(tokens, self.defined, self.formula)
        _check_order(tokens, self.formula)
        placeholders = {f"t{index}": token for index, token in enumerate(tokens)}
        source = " ".join(token.text if token.kind == "sign" else name for name, token in placeholders.items())
        return self._node(ast.parse(source, mode="eval").body, placeholders)

    def definition(self, part: list[Token]) -> None:
        name, tokens = _split(part)
        if name is None:
            complain("only the last part may lack a name: to go on in a new line, end this one with + or −", part[-1])
        if name.text in _NAMES_OF_Z:
            complain("Z must be the last part: to go on in a new line, end this one with + or −", part[-1])
        if name.text in WORDS or name.text in self.defined:
            complain(f"{name.text} has a meaning already: choose another name", name)
        self.defined[name.text] = self.expression(tokens)


def _split(part: list[Token]) -> tuple[Token | None, list[Token]]:
    """The name before the =, if there is one, and the rest."""
    if len(part) < 2 or part[0].kind != "name" or not part[1].is_sign("="):
        return None, part
    if len(part) == 2:
        complain("something is missing after =", part[1])
    return part[0], part[2:]


def parsed(formula: str) -> Formula:
    if len(formula) > MAX_LENGTH:
        raise InputError(f"the formula has {len(formula):,} characters, and may have at most {MAX_LENGTH:,}")
    parts = parts_of(formula)
    if not parts:
        raise InputError("the formula is empty: try Zs, which is the pure fluid's Z")
    _check_work([token for part in parts for token in part])

    builder = _Builder(formula)
    *definitions, last = parts
    for definition in definitions:
        builder.definition(definition)
    name, tokens = _split(last)
    if name is not None and name.text not in _NAMES_OF_Z:
        complain(f"the last part must be Z, and this defines {name.text}", name)
    result = builder.expression(tokens)
    return Formula(tuple(builder.steps), result)
