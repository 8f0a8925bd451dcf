"""Every equation of state that `model=` can name: the approximations, and the reference that is built on them."""

from collections.abc import Iterator
from typing import NoReturn

import numpy as np

from .. import checks
from ..checks import Array, InputError
from ..equation import Equation
from ..mixture import Mixture, checked_mixture
from ..models import MODELS, Model, eos_models, exceeded_limit, takes
from ..reference import fluid_range, pressure
from ..sizes.composition import Composition

REFERENCE = pressure.MODEL
BY_NAME = MODELS | {REFERENCE.name: REFERENCE}

_NO_VALUE = "it divides by zero there, overflows, or takes a root, a logarithm or pure(x) out of its range"
_WHY_NOT = {
    "Z": _NO_VALUE,
    "compressibility": f"its pressure is level there, or {_NO_VALUE}",
    "eta": "its pressure has a pole or a gap on the way",
    "free energy": "its Z must be 1 at eta = 0, and go on from there with no pole, gap or corner",
    "B*": f"its arithmetic loses its digits at this size ratio, or {_NO_VALUE}",
}


def _instead(mix: Mixture) -> str:
    return next(name for name in ("SP", "SYH") if takes(MODELS[name], mix))


def model_in(d: int, chosen: str | Equation, among: dict[str, Model] = BY_NAME) -> Model:
    """The user's equation or the named one, if it exists in this dimension."""
    if isinstance(chosen, Equation):
        return chosen._model
    if callable(chosen) or "eta" in str(chosen):
        checks.refuse("model", chosen, "a name or an Equation: for a formula or a function, write hs.Equation(…)")
    model = among[checks.choice("model", chosen, among)]
    if d not in model.dimensions:
        checks.refuse("model", chosen, f"one of {', '.join(other.name for other in eos_models(d))} in d = {d}")
    return model


def model_for(chosen: str | Equation, mix: Mixture) -> Model:
    """The equation, if it can treat this mixture."""
    model = model_in(checked_mixture(mix).d, chosen)
    limit = exceeded_limit(model, mix)
    if limit and model.is_users:
        words = "x1, x2, sigma1 or sigma2" if model.max_components else "P3"
        raise InputError(f"{model.name} uses {words}, and so {limit}")
    if limit:
        raise InputError(f"model = {chosen!r} {limit}: use {_instead(mix)!r}")
    return model


def refuse_missing(model: Model, quantity: str, variable: str, place: float) -> NoReturn:
    raise InputError(f"{model.name} has no {quantity} at {variable} = {place:g}: {_WHY_NOT[quantity]}")


def with_a_value(model: Model, values: Array, quantity: str, variable: str, points: object) -> Array:
    """The values, whose first axes are those of the points. A user's equation that lacks one is refused."""
    if not model.is_users or np.isfinite(values).all():
        return values
    places = np.asarray(points, float)
    is_missing = ~np.isfinite(values).reshape(*places.shape, -1).all(axis=-1)
    refuse_missing(model, quantity, variable, places[is_missing][0])


def packing_fractions_for(models: list[Model], mix: Composition, eta: object) -> checks.Array:
    """The caller's η as an array, if all these equations reach that far."""
    if isinstance(eta, Iterator):  # it may be read twice
        eta = list(eta)
    etas = checks.packing_fractions(eta)
    if REFERENCE not in models:
        return etas
    end = float(REFERENCE.highest_eta(mix))
    if etas.max(initial=0) <= end:
        return etas
    allowed = f"at most {end} for REF in d = {mix.d}, {fluid_range.why_it_ends(mix)}. Beyond that use 'SP'"
    return checks.numbers("eta", eta, 0, end, allowed)  # which lets a rounding error pass
