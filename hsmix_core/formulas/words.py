"""The words that an equation may use, and their values in a given state."""

import difflib
import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..checks import MAX_ORDER, Array
from ..known.pure import PureVirials, exact_b2_b3
from ..sizes.composition import Composition

MOMENTS = {f"M{power}": power for power in range(1, 10)}
COEFFICIENTS = {f"b{n}": n for n in range(2, MAX_ORDER + 1)}
OF_TWO_SIZES = ("x1", "x2", "sigma1", "sigma2")
NUMBERS = ("eta", "d", *MOMENTS, "Zs", *COEFFICIENTS, "P2", "P3", *OF_TWO_SIZES, "pi")
FUNCTIONS = ("M", "pure", "sqrt", "exp", "log", "ln")
WORDS = (*NUMBERS, *FUNCTIONS)

_SYMBOLS = {"η": "eta", "σ": "sigma", "π": "pi", "√": "sqrt", "_": ""}
_SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉ₛ", "0123456789s", strict=True))
_TO_PLAIN = str.maketrans(_SYMBOLS | _SUBSCRIPTS)
_LEAST_LIKENESS = 0.5  # one letter of two


def as_word(name: str) -> str:
    """The word that a name such as σ₁ or Z_s stands for. Any other name stays as it is."""
    plain = name.translate(_TO_PLAIN)
    return plain if plain in WORDS else name


def not_known(name: str, known: Collection[str], used: Collection[str] = ()) -> str:
    """A message with the likeliest of the known names. Of two that are as like, it is the one that is not used yet."""

    def likeness(word: str) -> float:
        return difflib.SequenceMatcher(a=name.lower(), b=word.lower()).ratio()

    likeliest = max(known, key=lambda word: (likeness(word), word not in used))
    if likeness(likeliest) < _LEAST_LIKENESS:
        return f"{name} is not known"
    return f"{name} is not known: did you mean {likeliest}?"


@dataclass(frozen=True)
class Meanings:
    """What the words stand for. η is an array for the pressure, and a power series for the virial coefficients."""

    mix: Composition
    eta: Any
    b: PureVirials
    pure_at_eta: Callable[[], Any]
    pure: Callable[[Any], Any]
    moment: Callable[[float], Array]

    def of(self, word: str) -> Any:
        if word in MOMENTS:
            return self.moment(MOMENTS[word])
        if word in ("b2", "b3"):  # a table may round b3
            return exact_b2_b3(self.mix.d)[COEFFICIENTS[word] - 2]
        if word in COEFFICIENTS:
            return self.b[COEFFICIENTS[word]]
        if word in OF_TWO_SIZES:
            sigma1, sigma2, x1, x2 = self.mix.as_binary()
            return {"x1": x1, "x2": x2, "sigma1": sigma1, "sigma2": sigma2}[word]
        if word == "Zs":
            return self.pure_at_eta()
        if word == "P2":
            return self.mix.second_virial
        if word == "P3":
            return self.mix.third_virial
        of_the_state = {"eta": self.eta, "d": self.mix.d, "M": self.moment, "pure": self.pure}
        arithmetic = {"pi": math.pi, "sqrt": np.sqrt, "exp": np.exp, "log": np.log, "ln": np.log}
        return (of_the_state | arithmetic)[word]
