"""The registry of approximations, from which the page, the tables and the command take their lists."""

from .. import checks
from ..checks import InputError
from ..mixture import Mixture, checked_mixture
from . import barrio_solana, bmcsl, hamad, syh, wheatley
from .model import Model

_REGISTRY = (
    syh.MODEL,
    wheatley.MODEL,
    hamad.MODEL,
    barrio_solana.MODEL,
    bmcsl.MODEL,
)
MODELS = {model.name: model for model in _REGISTRY}


def eos_models(d: int) -> list[Model]:
    return [model for model in MODELS.values() if d in model.dimensions]


def virial_models(d: int) -> list[Model]:
    return [model for model in eos_models(d) if model.reduced_virial]


def takes(model: Model, mix: Mixture) -> bool:
    limit = model.component_limit(mix.d)
    return limit is None or len(mix.diameters) <= limit


def model_for(name: str, mix: Mixture) -> Model:
    """The named model, if it can treat this mixture."""
    model, d = MODELS[checks.choice("model", name, MODELS)], checked_mixture(mix).d
    if d not in model.dimensions:
        checks.refuse("model", name, f"one of {', '.join(other.name for other in eos_models(d))} in d = {d}")
    if not takes(model, mix):
        raise InputError(
            f"model = {name!r} takes at most {model.component_limit(d)} components in d = {d}, "
            f"and mix has {len(mix.diameters):,}"
        )
    return model
