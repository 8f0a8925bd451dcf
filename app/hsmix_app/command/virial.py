"""`hsmix virial`. The docstring of `virial` is the command's help text."""

import itertools
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.models import virial_models
from hsmix_core.properties import REFERENCE, reference_coefficient

from .inputs import mixtures
from .models import applicable_models, model_groups
from .output import Record, binary_columns, length_unit_column, show, tell


@contextmanager
def _skipping_refused_reference(options: Namespace) -> Iterator[None]:
    """Beyond its range the reference is left out with a note, unless it was asked for by name."""
    try:
        yield
    except InputError as error:
        if options.model:
            raise
        tell([f"No REF: {error}."])


def _mixture_records(options: Namespace) -> list[Record]:
    """B_n, in one record for each mixture and model."""
    if options.n is None or options.n1 is not None or options.n2 is not None:
        raise InputError("for B_n of a mixture, give --n, and neither --n1 nor --n2")
    d, n = options.d, options.n
    mixes = mixtures(options)
    approximations = [model for model in applicable_models(mixes[0]) if model is not REFERENCE]
    records = []
    for group in model_groups(options, [*approximations, REFERENCE]):
        for mix, model in itertools.product(mixes, group):
            labels = {"d": d, "n": n, **binary_columns(mix, mix.fractions), "model": model.label(d)}
            length_unit = length_unit_column(mix)
            if model is REFERENCE:
                with _skipping_refused_reference(options):
                    reference = reference_coefficient(mix, n)
                    records.append({**labels, "B_n": reference.value, **length_unit, "error": reference.error})
            else:
                coefficient = hs.virial_coefficient(mix, n, model.argument, options.table)
                records.append({**labels, "B_n": coefficient, **length_unit})
    return records


def _families(options: Namespace) -> list[tuple[int, int]]:
    """The pairs (n1, n2) asked for: the one that is given, or every mixed one of the order --n."""
    if options.n is None:
        return [(options.n1, options.n2)]
    n = checks.integer("n", options.n, 2, checks.MAX_ORDER)
    return [(n1, n - n1) for n1 in range(1, n)]


def _family_records(options: Namespace) -> list[Record]:
    """B*, in one record for each family, size ratio and model."""
    gives_order = options.n is not None and options.n1 is None and options.n2 is None
    gives_family = options.n is None and options.n1 is not None and options.n2 is not None
    if not options.alpha or not (gives_order or gives_family):
        raise InputError("give --alpha, and either --n1 and --n2, or --n for every mixed family")
    d = checks.dimension(options.d)
    families = _families(options)
    records = []
    for group in model_groups(options, [*virial_models(d), REFERENCE]):
        for (n1, n2), alpha, model in itertools.product(families, options.alpha, group):
            labels = {"d": d, "n1": n1, "n2": n2, "alpha": alpha, "model": model.label(d)}
            if model is REFERENCE:
                with _skipping_refused_reference(options):
                    reference = hs.reference_virial(n1, n2, alpha, d)
                    records.append({**labels, "B_star": reference.value, "error": reference.error})
            else:
                coefficient = hs.reduced_virial(n1, n2, alpha, d, model.argument, options.table)
                records.append({**labels, "B_star": coefficient})
    return records


def virial(options: Namespace) -> None:
    """B* of each approximation and of the reference, or B_n of a mixture."""
    gives_mixture = options.x1 is not None or options.diameters or options.fractions
    records = _mixture_records(options) if gives_mixture else _family_records(options)
    show(records, options.format)
