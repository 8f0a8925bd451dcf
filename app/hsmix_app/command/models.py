"""`hsmix virial`, and the choice of models that it shares with `hsmix eos`. Its docstring is its help text.

The paper's models come first, in the rows and columns in which programs expect them.
"""

import itertools
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.models import Model, takes, virial_models
from hsmix_core.properties import BY_NAME, REFERENCE, reference_coefficient

from .inputs import described, mixtures, scale_of
from .output import show, tell

Record = dict[str, Any]


def groups(options: Namespace, usual: list[Model]) -> list[list[Model]]:
    if options.model:
        return [[BY_NAME[checks.choice("model", name, BY_NAME)] for name in options.model]]
    return [[model for model in usual if model.in_paper == is_first] for is_first in (True, False)]


def applying(mix: hs.Mixture) -> list[Model]:
    return [model for model in BY_NAME.values() if mix.d in model.dimensions and takes(model, mix)]


def _coefficients(options: Namespace) -> Iterator[Record]:
    if options.n is None or options.n1 is not None or options.n2 is not None:
        raise InputError("for B_n of a mixture, give --n, and neither --n1 nor --n2")
    mixes, d, n = mixtures(options), options.d, options.n
    usual = [model for model in applying(mixes[0]) if model is not REFERENCE]
    for group in groups(options, [*usual, REFERENCE]):
        for mix, model in itertools.product(mixes, group):
            state = {"d": d, "n": n, **described(mix, mix.fractions), "model": model.label(d)}
            if model is not REFERENCE:
                yield state | {"B_n": hs.virial_coefficient(mix, n, model.name, options.table)} | scale_of(mix)
            elif found := _if_offered(options, reference_coefficient, mix, n):
                yield state | {"B_n": found.value} | scale_of(mix) | {"error": found.error}


def _if_offered(options: Namespace, reference: Any, *arguments: Any) -> Any:
    """Where the reference was not asked for by name, it is left out beyond its range."""
    try:
        return reference(*arguments)
    except InputError as error:
        if options.model:
            raise
        tell([f"No REF: {error}."])
        return None


def _families(options: Namespace) -> Iterator[Record]:
    given = [value is not None for value in (options.n, options.n1, options.n2)]
    if given not in ([True, False, False], [False, True, True]) or not options.alpha:
        raise InputError("give --alpha, and either --n1 and --n2, or --n for every mixed family")
    d, families = checks.dimension(options.d), [(options.n1, options.n2)]
    if options.n is not None:
        families = [(n1, options.n - n1) for n1 in range(1, checks.integer("n", options.n, 2, checks.MAX_ORDER))]
    for group in groups(options, [*virial_models(d), REFERENCE]):
        for (n1, n2), alpha, model in itertools.product(families, options.alpha, group):
            state = {"d": d, "n1": n1, "n2": n2, "alpha": alpha, "model": model.label(d)}
            if model is not REFERENCE:
                yield state | {"B_star": hs.reduced_virial(n1, n2, alpha, d, model.name, options.table)}
            elif found := _if_offered(options, hs.reference_virial, n1, n2, alpha, d):
                yield state | {"B_star": found.value, "error": found.error}


def virial(options: Namespace) -> None:
    """B* of each approximation and of the reference, or B_n of a mixture."""
    is_mixture = options.x1 is not None or options.diameters or options.fractions
    show(list(_coefficients(options) if is_mixture else _families(options)), options.format)
