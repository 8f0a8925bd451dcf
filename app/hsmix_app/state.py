"""The whole view as one frozen state, and its form as URL parameters."""

import re
import reprlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

from hsmix_core import Mixture, checks
from hsmix_core.checks import InputError
from hsmix_core.known.geometry import fraction_at_share
from hsmix_core.known.pure import EQUATIONS, TABLES
from hsmix_core.mixture import DIAMETER_RANGE
from hsmix_core.models import MODELS, Model, eos_models, virial_models
from hsmix_core.sizes.distributions import NAMES

VIEW_NAMES = ("explore", "simulate", "sizes", "scoreboard", "theory")
SCALES = ("linear", "log")
AXES = ("eta", "share")  # of the pressure plot
MAX_LINKED_SIZES = 12
# A little past freezing. From d = 6 no freezing point is on record, and the ends follow the trend.
ETA_ENDS = {1: 0.9, 2: 0.75, 3: 0.55, 4: 0.35, 5: 0.22, 6: 0.14, 7: 0.09, 8: 0.055}
# Many sizes keep a fluid from freezing, so their view goes on towards jamming.
MANY_SIZES_ETA_ENDS = {1: 0.9, 2: 0.82, 3: 0.66, 4: 0.42, 5: 0.27, 6: 0.17, 7: 0.11, 8: 0.065}
MAX_PAGE_SEED = 999_999_999

_binary = lru_cache(maxsize=8)(Mixture.binary)  # several panels ask for the same one


class Range(NamedTuple):
    min: float
    max: float
    step: float


@dataclass(frozen=True)
class State:
    d: int = 3
    n: int = 4
    alpha: float = 0.3
    x1: float = 0.75
    eta: float = 0.4
    n1: int = 2  # the family in the deviation strip
    pure: str = "pade"
    table: str = "modern"
    models: tuple[str, ...] = tuple(name for name, model in MODELS.items() if model.in_paper)
    scale: str = "linear"
    view: str = "explore"
    projector: bool = False
    seed: int = 1
    sizes: str = "lognormal"
    width: float = 0.2
    against: str = "eta"
    diameters: tuple[float, ...] = ()  # with `fractions` by number, they stand in for the named distribution
    fractions: tuple[float, ...] = ()

    @property
    def mixture(self) -> Mixture:
        return _binary(self.alpha, self.x1, self.d)

    @property
    def virial_models(self) -> list[Model]:
        return [model for model in virial_models(self.d) if model.name in self.models]

    @property
    def eos_models(self) -> list[Model]:
        return [model for model in eos_models(self.d) if model.name in self.models]

    @cached_property
    def ranges(self) -> dict[str, Range]:
        return {
            "d": Range(1, checks.MAX_DIMENSION, 1),
            "n": Range(2, checks.MAX_ORDER, 1),
            "alpha": Range(checks.ALPHA_RANGE[0], 1, 0.01),
            "x1": Range(0, 1, 0.01),
            "share": Range(0, 1, 0.01),
            "eta": Range(
                0, (MANY_SIZES_ETA_ENDS if self.view == "sizes" else ETA_ENDS)[self.d], 0.005 if self.d <= 3 else 0.001
            ),
            "n1": Range(1, self.n - 1, 1),
            "seed": Range(0, MAX_PAGE_SEED, 1),
            "width": Range(0.01, 0.55, 0.01),
        }

    def parameters(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _NAMES}

    def query(self) -> str:
        """Without whatever a link may leave out."""
        usual = _defaults(self)
        return as_query(**{name: value for name, value in self.parameters().items() if value != usual[name]})


def x1_at_share(d: int, alpha: float, share: float) -> float:
    """With three digits of whichever fraction is smaller."""
    x1 = fraction_at_share(d, alpha, share)
    return float(f"{x1:.3g}") if x1 < 0.5 else round(1 - float(f"{1 - x1:.3g}"), 12)


_NAMES = [field.name for field in fields(State)]
_DEFAULTS = State().parameters()
_DEPENDENT = ("eta", "n1")  # their ranges depend on the others


def _defaults(state: State) -> dict[str, Any]:
    ranges = state.ranges
    return _DEFAULTS | {name: min(_DEFAULTS[name], ranges[name].max) for name in _DEPENDENT}


def as_text(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(as_text, value))
    return str(int(value)) if isinstance(value, bool) else str(value).removesuffix(".0").replace("e+", "e")


def as_query(**parameters: object) -> str:
    """Valid values hold no character that a URL would need to escape."""
    return "&".join(f"{name}={as_text(value)}" for name, value in parameters.items())


_DECIMAL = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")


def _number(name: str, text: str, limits: Range) -> float:
    value = float(text.replace(",", ".")) + 0.0 if len(text) < 40 and _DECIMAL.fullmatch(text) else text
    if limits.step == 1:
        whole = int(value) if isinstance(value, float) and value.is_integer() else value
        return checks.integer(name, whole, int(limits.min), int(limits.max))
    return checks.number(name, value, limits.min, limits.max)


def _models(text: str) -> tuple[str, ...]:
    chosen = {checks.choice("models", name.strip(), MODELS) for name in text.split(",") if name}
    return tuple(name for name in MODELS if name in chosen)


def _listed(name: str, low: float, high: float, text: str) -> tuple[float, ...]:
    words = text.replace(",", " ").split()
    if len(words) > MAX_LINKED_SIZES:
        checks.refuse(name, text, f"a list of at most {MAX_LINKED_SIZES} numbers")
    return tuple(_number(name, word, Range(low, high, 0)) for word in words)


_CHOICES: dict[str, Callable[[str], object]] = {
    "pure": lambda text: checks.choice("pure", text, EQUATIONS),
    "table": lambda text: checks.choice("table", text, TABLES),
    "models": _models,
    "sizes": lambda text: checks.choice("sizes", text, NAMES),
    "scale": lambda text: checks.choice("scale", text, SCALES),
    "against": lambda text: checks.choice("against", text, AXES),
    "diameters": partial(_listed, "diameters", *DIAMETER_RANGE),
    "fractions": partial(_listed, "fractions", 0, 1e100),
    "view": lambda text: checks.choice("view", text, VIEW_NAMES),
    "projector": lambda text: checks.choice("projector", text, ("0", "1", "false", "true")) in ("1", "true"),
}
_WIDEST = State(d=1, n=checks.MAX_ORDER).ranges


class Notice(NamedTuple):
    fault: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.fault}. {self.remedy}."


def parse(query: Mapping[str, str], clamp: bool = False) -> tuple[State, list[Notice]]:
    """The state that a query describes, and a notice for each parameter that had to fall back.

    The ranges of η and n1 depend on d, n and the view. With `clamp` they give way quietly, as a slider should.
    """
    notices = []

    def read(name: str, default: Any, ranges: dict[str, Range]) -> Any:
        if name not in query:
            return default
        try:
            if name in _CHOICES:
                return _CHOICES[name](query[name].strip())
            return min(_number(name, query[name].strip(), (_WIDEST if clamp else ranges)[name]), ranges[name].max)
        except InputError as error:
            notices.append(Notice(str(error), f"Showing {as_query(**{name: default})} instead"))
            return default

    values = {name: read(name, default, _WIDEST) for name, default in _DEFAULTS.items() if name not in _DEPENDENT}
    if values["diameters"] or values["fractions"]:
        try:
            Mixture.from_amounts(values["diameters"], values["fractions"] or [1] * len(values["diameters"]))
        except InputError as error:
            notices.append(Notice(str(error).replace("amounts", "fractions"), "Showing a distribution instead"))
            values |= {"diameters": (), "fractions": ()}
    so_far = State(**values)
    defaults, ranges = _defaults(so_far), so_far.ranges
    values |= {name: read(name, defaults[name], ranges) for name in _DEPENDENT}
    unknown = [name for name in query if name not in values and not name.startswith(("utm_", "fbclid", "gclid"))]
    notices += [
        Notice(f"{reprlib.repr(name)} is not a parameter of this page", "It was ignored") for name in unknown[:5]
    ]
    return State(**values), notices
