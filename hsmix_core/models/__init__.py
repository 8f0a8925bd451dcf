"""The registry of approximations, from which the page, the tables and the command take their lists."""

from ..mixture import Mixture
from ..sizes.composition import MAX_TRIPLET_COMPONENTS, TRIPLETS
from . import barrio_solana, bmcsl, hamad, quadratic, surplus, syh, wheatley, white_bear
from .model import Model

__all__ = ["MODELS", "Model", "eos_models", "takes", "virial_models"]

_REGISTRY = (
    syh.MODEL,
    wheatley.MODEL,
    hamad.MODEL,
    barrio_solana.MODEL,
    bmcsl.MODEL,
    surplus.MODEL,
    quadratic.MODEL,
    white_bear.MODEL,
)
MODELS = {model.name: model for model in _REGISTRY}


def eos_models(d: int) -> list[Model]:
    return [model for model in MODELS.values() if d in model.dimensions]


def virial_models(d: int) -> list[Model]:
    return [model for model in eos_models(d) if model.reduced_virial]


def exceeded_limit(model: Model, mix: Mixture) -> str:
    """The rest of a sentence that starts with the model's name, if the mixture has too many components for it."""
    listed = len(mix.fractions)
    if model.max_components and listed > model.max_components:
        return f"takes at most {model.max_components} components in d = {mix.d}, and mix has {listed:,}"
    if TRIPLETS not in model.summaries(mix.d):
        return ""
    present = listed - mix.fractions.count(0)
    if present > MAX_TRIPLET_COMPONENTS:
        limit = f"takes at most {MAX_TRIPLET_COMPONENTS} components in d = {mix.d}"
        return f"{limit}, and mix has {present:,} that are present"
    return ""


def takes(model: Model, mix: Mixture) -> bool:
    return not exceeded_limit(model, mix)
