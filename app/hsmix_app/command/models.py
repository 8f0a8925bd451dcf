"""Which models the commands show, and in what order."""

from argparse import Namespace

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.models import Model, takes
from hsmix_core.properties import BY_NAME, model_in


def own_models(options: Namespace) -> list[Model]:
    """The model of --equation, or none. A formula exists in every dimension."""
    return [model_in(1, options.equation)] if options.equation else []


def model_groups(options: Namespace, default_models: list[Model]) -> list[list[Model]]:
    """The models to show, in groups. All the rows of one group are printed before those of the next.

    Those named by --model are one group. Otherwise the paper's models come first, so that scripts which read
    the output by row number find them whatever other models there are. That of --equation comes last.
    """
    if options.model:
        names = [checks.choice("model", name, BY_NAME) for name in options.model]
        return [[BY_NAME[name] for name in names], own_models(options)]
    in_paper = [model for model in default_models if model.in_paper]
    others = [model for model in default_models if not model.in_paper]
    return [in_paper, others, own_models(options)]


def applicable_models(mix: hs.Mixture) -> list[Model]:
    """The models, the reference among them, that can treat this mixture."""
    return [model for model in BY_NAME.values() if mix.d in model.dimensions and takes(model, mix)]
