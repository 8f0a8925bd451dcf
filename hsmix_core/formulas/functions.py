"""A user's Python function, whose parameters are picked by their names."""

import inspect
import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..checks import Array, InputError
from .series import NoSeriesError, Series
from .words import COEFFICIENTS, WORDS, as_word, not_known

_BY_NAME = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)
_CONSTANTS = ("d", "pi", *COEFFICIENTS)
_ANY_VALUE = 0.37  # one with nothing special about it


def _words_by_parameter(function: Callable[..., Any]) -> dict[str, str]:
    """A parameter that is no word must have a default, as a free constant has."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        raise InputError(f"Z = {function!r} does not say what its parameters are called") from None
    words = {}
    for parameter in parameters:
        word = as_word(parameter.name)
        if parameter.kind in _BY_NAME and word in WORDS:
            words[parameter.name] = word
        elif parameter.kind not in (*_BY_NAME, parameter.VAR_KEYWORD):
            raise InputError(f"the parameters of Z go by their names, so it cannot have {parameter}")
        elif parameter.kind in _BY_NAME and parameter.default is parameter.empty:
            raise InputError(f"among the parameters of Z, {not_known(parameter.name, WORDS)}")
    return words


class Function:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.words_by_parameter = _words_by_parameter(function)
        self.words = tuple(self.words_by_parameter.values())

    def __call__(self, values: Mapping[str, Any]) -> Any:
        arguments = {}
        for parameter, word in self.words_by_parameter.items():
            value = values[word]
            arguments[parameter] = value.copy() if isinstance(value, np.ndarray) else value  # it may write eta *= 2
        return self.function(**arguments)

    def is_plain_arithmetic(self, values: Mapping[str, Any]) -> bool:
        """Whether it takes a series for every variable. Then it is right with arrays, and with a complex step too."""
        variable = Series.of([_ANY_VALUE, 1], terms=2)
        stand_ins = {word: variable for word in self.words if word not in _CONSTANTS and not callable(values[word])}
        functions = {"M": lambda power: variable, "pure": lambda eta: variable}
        try:
            result = self({**values, **stand_ins, **functions})
        except NoSeriesError:  # the stand-ins are all alike, so σ1 − σ2 may have made a pole
            return True
        except (TypeError, AttributeError, ValueError):
            return False
        return isinstance(result, Series | numbers.Real)

    def one_by_one(self, values: Mapping[str, Any], shape: tuple[int, ...]) -> Array:
        """Its values, from plain floats. Where it fails to have one, as math.log(0) does, that is NaN."""
        results = np.empty(shape)
        for index in np.ndindex(shape):

            def at_index(value: Any, index: tuple[int, ...] = index) -> float:
                return float(np.broadcast_to(value, shape)[index])

            own = {word: at_index(value) for word, value in values.items() if word != "d" and not callable(value)}
            if "M" in values:
                own["M"] = lambda power, at_index=at_index: at_index(values["M"](power))  # type: ignore[assignment]
            try:
                result = self({**values, **own})
            except InputError:
                raise
            except (ArithmeticError, ValueError):
                result = np.nan
            results[index] = _as_number(result)
        return results


def _as_number(result: Any) -> float:
    array = np.asarray(result)
    if array.size != 1 or array.dtype.kind not in "iufc":
        raise InputError(f"Z must return one number, and returns {result!r}")
    return float(array.item().real) if array.item().imag == 0 else np.nan  # as from (−1.0)**0.5
