"""The settings as a link's parameters, and back."""

import reprlib
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from hsmix_core import InputError, Mixture
from hsmix_core.known import FREEZING, fraction_at_share

from .kinds import Kind
from .table import DECLARED, FLUID_ETAS, Settings

_TRACKERS = ("utm_", "fbclid", "gclid")  # parameters that other sites add to a link
_MAX_UNKNOWN_NOTICES = 5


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


def query_of(settings: Settings, stating: Collection[str] = ()) -> str:
    """The settings as a URL's query. One at its default is left out, unless `stating` names it."""
    stated = {}
    for name, value in settings.parameters().items():
        if value != settings.default_of(name) or name in stating:
            stated[name] = value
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


class Notice(NamedTuple):
    fault: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.fault}. {self.remedy}."


def _fitting_eta(eta: float, settings: Settings, chosen_in: int | None) -> float:
    """The η to show. One that is beyond the slider, or is from another d and would freeze, gives way to a fluid's."""
    is_carried_over = chosen_in not in (None, settings.d)
    # There is no freezing point for d = 1 or d ≥ 6, so there an η that is known to be a fluid's is the limit.
    highest_fluid_eta = FREEZING.get(settings.d, FLUID_ETAS[settings.d])
    would_freeze = eta > highest_fluid_eta
    if eta > settings.ranges["eta"].max or (is_carried_over and would_freeze):
        return FLUID_ETAS[settings.d]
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
    unknown = [name for name in query if name not in DECLARED and not name.startswith(_TRACKERS)]
    return [
        Notice(f"{reprlib.repr(name)} is not a parameter of this page", "It was ignored")
        for name in unknown[:_MAX_UNKNOWN_NOTICES]
    ]


def parse(
    query: Mapping[str, str], from_controls: bool = False, eta_chosen_in: int | None = None
) -> tuple[Settings, list[Notice]]:
    """The settings that a query describes, and a notice for each parameter that had to fall back.

    Some ranges depend on d, n and the view. A link that exceeds one gets a notice. Values that come `from_controls`
    give way quietly, as a slider should. `eta_chosen_in` is the d in which the user set η.
    """
    notices = []

    def read(name: str, kind: Kind, default: Any) -> Any:
        if name not in query:
            return default
        try:
            return kind.read(name, query[name].strip())
        except InputError as error:
            notices.append(Notice(str(error), f"Showing {as_query(**{name: default})} instead"))
            return default

    values = {name: read(name, row.kind, row.default) for name, row in DECLARED.items() if not row.is_dependent}
    if fault := _fault_in_sizes(values["diameters"], values["fractions"]):
        notices.append(Notice(fault, "Showing a distribution instead"))
        values |= {"diameters": (), "fractions": ()}

    so_far = Settings(**values)
    for name, row in DECLARED.items():
        if not row.is_dependent:
            continue
        kind = so_far.ranges[name] if row.range_in and not from_controls else row.kind
        value = read(name, kind, so_far.default_of(name))
        if name == "eta" and from_controls:
            value = _fitting_eta(value, so_far, eta_chosen_in)
        if row.range_in:
            limits = so_far.ranges[name]
            value = min(max(value, limits.min), limits.max)
        values[name] = value

    notices += _notices_of_unknown_names(query)
    return Settings(**values), notices
