"""Every equation of state that `model=` can name: the approximations, and the reference that is built on them."""

from collections.abc import Iterator

from .. import checks
from ..checks import InputError
from ..mixture import Mixture, checked_mixture
from ..models import MODELS, Model, eos_models, exceeded_limit, takes
from ..reference import fluid_range, pressure
from ..sizes.composition import Composition

REFERENCE = pressure.MODEL
BY_NAME = MODELS | {REFERENCE.name: REFERENCE}


def _instead(mix: Mixture) -> str:
    return next(name for name in ("SP", "SYH") if takes(MODELS[name], mix))


def model_for(name: str, mix: Mixture) -> Model:
    """The named equation, if it can treat this mixture."""
    model = BY_NAME[checks.choice("model", name, BY_NAME)]
    d = checked_mixture(mix).d
    if d not in model.dimensions:
        checks.refuse("model", name, f"one of {', '.join(other.name for other in eos_models(d))} in d = {d}")
    if limit := exceeded_limit(model, mix):
        raise InputError(f"model = {name!r} {limit}: use {_instead(mix)!r}")
    return model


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
