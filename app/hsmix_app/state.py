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
# A little past freezing. From d = 6 no freezing point is on record, and the ends follow the trend.
ETA_ENDS = {1: 0.9, 2: 0.75, 3: 0.55, 4: 0.35, 5: 0.22, 6: 0.14, 7: 0.09, 8: 0.055}
# Many sizes keep a fluid from freezing, so their view goes on towards jamming.
MANY_SIZES_ETA_ENDS = {1: 0.9, 2: 0.82, 3: 0.66, 4: 0.42, 5: 0.27, 6: 0.17, 7: 0.11, 8: 0.065}
# Where η lands when another d or view would leave it past freezing: at about 80% of that, as in the opening view.
# Rods never freeze.
FLUID_ETAS = {1: 0.9, 2: 0.56, 3: 0.4, 4: 0.25, 5: 0.15, 6: 0.1, 7: 0.065, 8: 0.04}
MANY_SIZES_MODELS = ("SYH", "BMCSL", "SP")  # its tab opens with the paper's, the usual one, and the most accurate
MAX_PAGE_SEED = 999_999_999
LESSON_STEPS = 8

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
        """Without whatever a link may leave out, unless `stating` names it."""
        usual = _defaults(self)
        stated = {name: value for name, value in self.parameters().items() if value != usual[name] or name in stating}
        return as_query(**stated)


def x1_at_share(d: int, alpha: float, share: float) -> float:
    """With three digits of whichever fraction is smaller."""
    x1 = fraction_at_share(d, alpha, share)
    return float(f"{x1:.3g}") if x1 < 0.5 else round(1 - float(f"{1 - x1:.3g}"), 12)


_NAMES = [field.name for field in fields(State)]
_DEFAULTS = State().parameters()
_DEPENDENT = ("eta", "n1", "models")  # their ranges or their defaults depend on the others


def _defaults(state: State) -> dict[str, Any]:
    """What a link means by leaving a parameter out. Released links rely on these."""
    return _DEFAULTS | {
        "eta": min(_DEFAULTS["eta"], state.ranges["eta"].max),
        "n1": min(_DEFAULTS["n1"], state.ranges["n1"].max),
        "models": tuple(MODELS) if state.view == "sizes" else _DEFAULTS["models"],
    }


def as_text(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(as_text, value))
    return str(int(value)) if isinstance(value, bool) else str(value).removesuffix(".0").replace("e+", "e")


def as_query(**parameters: object) -> str:
    """Valid values hold no character that a URL would need to escape."""
    return "&".join(f"{name}={as_text(value)}" for name, value in parameters.items())


_DECIMAL = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_RATIO = re.compile(r"([0-9]{1,9}) */ *([1-9][0-9]{0,8})")  # 1/3


def _as_float(text: str) -> float | str:
    """The text itself if it is no number, so that the refusal can quote it."""
    if ratio := _RATIO.fullmatch(text):
        return int(ratio[1]) / int(ratio[2])
    if len(text) < 40 and _DECIMAL.fullmatch(text):
        return float(text.replace(",", ".")) + 0.0  # the sum turns −0 into 0
    return text


def _number(name: str, text: str, limits: Range) -> float:
    value = _as_float(text)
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
    "sizes": lambda text: checks.choice("sizes", text, DISTRIBUTION_NAMES),
    "scale": lambda text: checks.choice("scale", text, SCALES),
    "against": lambda text: checks.choice("against", text, AXES),
    "diameters": partial(_listed, "diameters", *DIAMETER_RANGE),
    "fractions": partial(_listed, "fractions", 0, 1e100),
    "view": lambda text: checks.choice("view", text, VIEW_NAMES),
    "projector": lambda text: checks.choice("projector", text, ("0", "1", "false", "true")) in ("1", "true"),
}
_WIDEST = State(d=1, n=checks.MAX_ORDER).ranges
_TRACKERS = ("utm_", "fbclid", "gclid")  # parameters that other sites add to a link


class Notice(NamedTuple):
    fault: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.fault}. {self.remedy}."


def _fitting_eta(eta: float, state: State, chosen_in: int | None) -> float:
    """A fluid's η, in place of one that is beyond the slider, or that was chosen in another d and would now freeze."""
    is_carried_over = chosen_in not in (None, state.d)
    would_freeze = eta > FREEZING.get(state.d, FLUID_ETAS[state.d])
    if eta > state.ranges["eta"].max or (is_carried_over and would_freeze):
        return FLUID_ETAS[state.d]
    return eta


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
            return _CHOICES[name](text) if name in _CHOICES else _number(name, text, ranges[name])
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
    defaults = _defaults(so_far)
    for name in _DEPENDENT:
        values[name] = read(name, defaults[name], _WIDEST if from_controls else so_far.ranges)
    if from_controls:
        values["n1"] = min(values["n1"], so_far.ranges["n1"].max)
        values["eta"] = _fitting_eta(values["eta"], so_far, eta_chosen_in)

    unknown = [name for name in query if name not in values and not name.startswith(_TRACKERS)]
    for name in unknown[:5]:
        notices.append(Notice(f"{reprlib.repr(name)} is not a parameter of this page", "It was ignored"))
    return State(**values), notices
