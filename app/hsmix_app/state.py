"""The whole view as one frozen state, and its form as URL parameters."""

import re
import reprlib
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

from hsmix_core import Mixture, checks
from hsmix_core.checks import InputError
from hsmix_core.known import EQUATIONS, FREEZING, TABLES, fraction_at_share
from hsmix_core.mixture import DIAMETER_RANGE
from hsmix_core.models import MODELS, Model, eos_models, virial_models
from hsmix_core.sizes import DISTRIBUTION_NAMES

VIEW_NAMES = ("explore", "simulate", "sizes", "scoreboard", "theory")
SCALES = ("linear", "log")
AXES = ("eta", "share")  # of the pressure plot
MAX_LINKED_SIZES = 12
# The end of the η slider for each d, a little past freezing.
# From d = 6 no freezing point is on record, and the ends follow the trend.
ETA_ENDS = {1: 0.9, 2: 0.75, 3: 0.55, 4: 0.35, 5: 0.22, 6: 0.14, 7: 0.09, 8: 0.055}
# Many sizes keep a fluid from freezing, so their view goes on towards jamming.
MANY_SIZES_ETA_ENDS = {1: 0.9, 2: 0.82, 3: 0.66, 4: 0.42, 5: 0.27, 6: 0.17, 7: 0.11, 8: 0.065}
# Where η lands when another d or view would leave it past freezing: at about 80% of that, as in the opening view.
# Rods never freeze.
FLUID_ETAS = {1: 0.9, 2: 0.56, 3: 0.4, 4: 0.25, 5: 0.15, 6: 0.1, 7: 0.065, 8: 0.04}
# The view of many sizes opens with these models: the paper's, the usual one, and the most accurate.
MANY_SIZES_MODELS = ("SYH", "BMCSL", "SP")
MAX_PAGE_SEED = 999_999_999
LESSON_STEPS = 8

_binary = lru_cache(maxsize=8)(Mixture.binary)  # several panels ask for the same one


class Range(NamedTuple):
    min: float
    max: float
    step: float

    @property
    def is_whole(self) -> bool:
        """Whether the range takes only whole numbers."""
        return self.step == 1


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
    lesson: int = 0  # the step on show, or 0 for none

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
        eta_ends = MANY_SIZES_ETA_ENDS if self.view == "sizes" else ETA_ENDS
        return {
            "d": Range(1, checks.MAX_DIMENSION, 1),
            "n": Range(2, checks.MAX_ORDER, 1),
            "alpha": Range(checks.ALPHA_RANGE[0], 1, 0.01),
            "x1": Range(0, 1, 0.01),
            "share": Range(0, 1, 0.01),
            "eta": Range(0, eta_ends[self.d], 0.005 if self.d <= 3 else 0.001),
            "n1": Range(1, self.n - 1, 1),
            "seed": Range(0, MAX_PAGE_SEED, 1),
            "width": Range(0.01, 0.55, 0.01),
            "lesson": Range(0, LESSON_STEPS, 1),
        }

    def parameters(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _NAMES}

    def query(self, stating: Collection[str] = ()) -> str:
        """The state as a URL's query. A parameter at its default is left out, unless `stating` names it."""
        defaults = _defaults(self)
        stated = {
            name: value for name, value in self.parameters().items() if value != defaults[name] or name in stating
        }
        return as_query(**stated)


def _three_digits(value: float) -> float:
    return float(f"{value:.3g}")


def x1_at_share(d: int, alpha: float, share: float) -> float:
    """The x1 at which species 1 has this share of the volume, to three digits of the smaller of x1 and x2."""
    x1 = fraction_at_share(d, alpha, share)
    if x1 < 0.5:
        return _three_digits(x1)
    x2 = _three_digits(1 - x1)
    return round(1 - x2, 12)  # without the subtraction's rounding error, which would show in a link


_NAMES = [field.name for field in fields(State)]
_DEFAULTS = State().parameters()
_DEPENDENT = ("eta", "n1", "models")  # their ranges or their defaults depend on d, n or the view


def _defaults(state: State) -> dict[str, Any]:
    """What a link means by leaving a parameter out. Released links rely on these."""
    return _DEFAULTS | {
        "eta": min(_DEFAULTS["eta"], state.ranges["eta"].max),
        "n1": min(_DEFAULTS["n1"], state.ranges["n1"].max),
        "models": tuple(MODELS) if state.view == "sizes" else _DEFAULTS["models"],
    }


def as_text(value: object) -> str:
    """A parameter's value as a link writes it: True is 1, 2.0 is 2, and a tuple is a list with commas."""
    if isinstance(value, tuple):
        return ",".join(map(as_text, value))
    if isinstance(value, bool):
        return "1" if value else "0"
    text = str(value).removesuffix(".0")
    return text.replace("e+", "e")  # in a URL a plus would stand for a space


def as_query(**parameters: object) -> str:
    """The parameters as in `d=2&alpha=0.5`. Nothing is escaped, since no valid value needs it."""
    return "&".join(f"{name}={as_text(value)}" for name, value in parameters.items())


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


def _number(name: str, text: str, limits: Range) -> float:
    """The number in a text, checked against its range."""
    value = _as_float(text)
    if limits.is_whole:
        whole = int(value) if isinstance(value, float) and value.is_integer() else value
        return checks.integer(name, whole, int(limits.min), int(limits.max))
    return checks.number(name, value, limits.min, limits.max)


def _models(text: str) -> tuple[str, ...]:
    chosen = {checks.choice("models", name.strip(), MODELS) for name in text.split(",") if name}
    return tuple(name for name in MODELS if name in chosen)


def _number_list(name: str, low: float, high: float, text: str) -> tuple[float, ...]:
    words = text.replace(",", " ").split()
    if len(words) > MAX_LINKED_SIZES:
        checks.refuse(name, text, f"a list of at most {MAX_LINKED_SIZES} numbers")
    return tuple(checks.number(name, _as_float(word), low, high) for word in words)


_MAX_AMOUNT = 1e100  # a link's fractions need not sum to 1, so they may be counts of any size
# How each parameter is read that is not a single number.
_READERS: dict[str, Callable[[str], object]] = {
    "pure": lambda text: checks.choice("pure", text, EQUATIONS),
    "table": lambda text: checks.choice("table", text, TABLES),
    "models": _models,
    "sizes": lambda text: checks.choice("sizes", text, DISTRIBUTION_NAMES),
    "scale": lambda text: checks.choice("scale", text, SCALES),
    "against": lambda text: checks.choice("against", text, AXES),
    "diameters": partial(_number_list, "diameters", *DIAMETER_RANGE),
    "fractions": partial(_number_list, "fractions", 0, _MAX_AMOUNT),
    "view": lambda text: checks.choice("view", text, VIEW_NAMES),
    "projector": lambda text: checks.choice("projector", text, ("0", "1", "false", "true")) in ("1", "true"),
}
_WIDEST_RANGES = State(d=1, n=checks.MAX_ORDER).ranges  # rods allow the highest η, and the highest n the most n1
_TRACKERS = ("utm_", "fbclid", "gclid")  # parameters that other sites add to a link
_MAX_UNKNOWN_NOTICES = 5


class Notice(NamedTuple):
    fault: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.fault}. {self.remedy}."


def _fitting_eta(eta: float, state: State, chosen_in: int | None) -> float:
    """The η to show. One that is beyond the slider, or is from another d and would freeze, gives way to a fluid's."""
    is_carried_over = chosen_in not in (None, state.d)
    # There is no freezing point for d = 1 or d ≥ 6, so there an η that is known to be a fluid's is the limit.
    highest_fluid_eta = FREEZING.get(state.d, FLUID_ETAS[state.d])
    would_freeze = eta > highest_fluid_eta
    if eta > state.ranges["eta"].max or (is_carried_over and would_freeze):
        return FLUID_ETAS[state.d]
    return eta


def _fault_in_sizes(diameters: tuple[float, ...], fractions: tuple[float, ...]) -> str | None:
    """Why a link's sizes make no mixture, or None if they do or if the link has none."""
    if not diameters and not fractions:
        return None
    equal_amounts = [1] * len(diameters)
    try:
        Mixture.from_amounts(diameters, fractions or equal_amounts)
    except InputError as error:
        return str(error).replace("amounts", "fractions")  # the link's name for them
    return None


def _notices_of_unknown_names(query: Mapping[str, str]) -> list[Notice]:
    unknown = [name for name in query if name not in _DEFAULTS and not name.startswith(_TRACKERS)]
    return [
        Notice(f"{reprlib.repr(name)} is not a parameter of this page", "It was ignored")
        for name in unknown[:_MAX_UNKNOWN_NOTICES]
    ]


def parse(
    query: Mapping[str, str], from_controls: bool = False, eta_chosen_in: int | None = None
) -> tuple[State, list[Notice]]:
    """The state that a query describes, and a notice for each parameter that had to fall back.

    The ranges of η and n1 depend on d, n and the view. A link that exceeds them gets a notice. Values that come
    `from_controls` give way quietly, as a slider should. `eta_chosen_in` is the d in which the user set η.
    """
    notices = []

    def read(name: str, default: Any, ranges: dict[str, Range]) -> Any:
        if name not in query:
            return default
        try:
            text = query[name].strip()
            return _READERS[name](text) if name in _READERS else _number(name, text, ranges[name])
        except InputError as error:
            notices.append(Notice(str(error), f"Showing {as_query(**{name: default})} instead"))
            return default

    independent = [name for name in _NAMES if name not in _DEPENDENT]
    values = {name: read(name, _DEFAULTS[name], _WIDEST_RANGES) for name in independent}
    if fault := _fault_in_sizes(values["diameters"], values["fractions"]):
        notices.append(Notice(fault, "Showing a distribution instead"))
        values |= {"diameters": (), "fractions": ()}

    so_far = State(**values)
    defaults = _defaults(so_far)
    allowed_ranges = _WIDEST_RANGES if from_controls else so_far.ranges
    for name in _DEPENDENT:
        values[name] = read(name, defaults[name], allowed_ranges)
    if from_controls:
        values["n1"] = min(values["n1"], so_far.ranges["n1"].max)
        values["eta"] = _fitting_eta(values["eta"], so_far, eta_chosen_in)

    notices += _notices_of_unknown_names(query)
    return State(**values), notices
