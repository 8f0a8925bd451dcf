"""`hsmix eos`. Its docstring is its help text."""

import itertools
import math
import warnings
from argparse import Namespace
from collections.abc import Iterator

import numpy as np

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.known import FREEZING, densest_packing
from hsmix_core.models import Model, takes
from hsmix_core.properties import (
    REFERENCE,
    ImpossibleContact,
    functions_and_errors,
    reference_warnings,
    state_functions,
)
from hsmix_core.sizes import MAX_TRIPLET_COMPONENTS, condensed, ideal_pressure

from .inputs import described, mixtures, scale_of, sizes_in_file, way_given
from .models import Record, applying, groups
from .output import show, tell

MOST_PAIRS = 10  # components whose contact values fit in a row
MOST_POTENTIALS = 12  # in the plain table


def _contacts(options: Namespace, mix: hs.Mixture, eta: float, model: Model) -> Record:
    if not options.contacts:
        return {}
    if len(mix.diameters) > MOST_PAIRS:
        raise InputError(f"--contacts takes up to {MOST_PAIRS} components: for more, use contact_values in Python")
    pairs = list(itertools.combinations_with_replacement(range(len(mix.diameters)), 2))
    values = hs.contact_values(mix, eta, model.name, options.pure) if model.contact_terms else None
    return {f"g_{i + 1}_{j + 1}": None if values is None else float(values[i, j]) for i, j in pairs}


def _metres(options: Namespace) -> float:
    """The unit of the diameters, if an osmotic pressure is asked for."""
    if options.temperature is None:
        return 0.0
    checks.number("temperature", options.temperature, 1e-3, 1e9, "a temperature in kelvin, above 0")
    if way_given(options) != "sizes" or options.d != 3 or not sizes_in_file(options).metres:
        raise InputError("--temperature needs spheres from a --sizes file that gives their unit, as in “Diameter (nm)”")
    return sizes_in_file(options).metres


def _has_potentials(options: Namespace, mix: hs.Mixture) -> bool:
    """They would bury an osmotic pressure."""
    return options.format != "table" or (len(mix.diameters) <= MOST_POTENTIALS and options.temperature is None)


def _state(options: Namespace, whole: hs.Mixture, model: Model, given: float) -> Record:
    """A file may have more sizes than a model takes. A few with the same moments then stand in, with no βμ."""
    is_condensed = (
        options.sizes is not None and len(whole.diameters) > MAX_TRIPLET_COMPONENTS and not takes(model, whole)
    )
    mix = condensed(whole) if is_condensed else whole
    eta = given if options.eta else hs.packing_fraction(mix, given, model.name, options.pure)
    count = len(mix.diameters) if _has_potentials(options, whole) and not is_condensed else 0
    names = ["a_ex", *(f"mu_ex_{index + 1}" for index in range(count))]
    z, *energies = state_functions(mix, eta, [model.name], options.pure)[model.name].tolist()
    record = {"d": mix.d, **described(mix, mix.fractions), "eta": eta, "model": model.label(mix.d), "Z": z}
    record |= dict(zip(names, energies, strict=False))
    if options.pressure:
        record |= {"pressure": given} | scale_of(mix)
    record |= _contacts(options, whole, eta, model)
    if model is REFERENCE:
        errors = functions_and_errors(mix, np.asarray(eta))[1].tolist()
        record |= dict(zip(["error", *(f"{name}_error" for name in names)], errors, strict=False))
    if metres := _metres(options):
        ideal = ideal_pressure(mix, eta, metres, options.temperature)
        record["osmotic_pressure_Pa"] = z * ideal
        record |= {"osmotic_pressure_Pa_error": record["error"] * ideal} if model is REFERENCE else {}
    return record


def _density_note(mix: hs.Mixture, eta: float) -> str:
    if eta > (densest := densest_packing(mix)):
        return f"η = {eta:.4g} is past any possible packing of these sizes, {densest:.3g} at most: Z means nothing."
    if eta > (freezing := FREEZING.get(mix.d, math.inf)):
        return f"η = {eta:.4g} is past the pure fluid's freezing point, {freezing}: the mixture may not be a fluid."
    return ""


def _each_once(doubts: list[tuple[dict[str, float], str]]) -> Iterator[str]:
    """Among several mixtures, each warning names those that it is about."""
    for sentence in dict.fromkeys(sentence for _, sentence in doubts):
        places = (
            ", ".join(f"{name} = {value:g}" for name, value in where.items())
            for where, own in doubts
            if own == sentence
        )
        about = "; ".join(dict.fromkeys(places))
        yield f"{sentence} ({about})" if about else sentence


def eos(options: Namespace) -> None:
    """Z, and the excess free energy and chemical potentials in kT, at packing fractions or at pressures."""
    if bool(options.eta) == bool(options.pressure):
        raise InputError("give either --eta or --pressure")
    mixes, records, notes, doubts = mixtures(options), [], [], []
    _metres(options)
    is_long_file = options.sizes is not None and len(mixes[0].diameters) > MAX_TRIPLET_COMPONENTS
    for group in groups(options, applying(condensed(mixes[0]) if is_long_file else mixes[0])):
        for mix, given, model in itertools.product(mixes, options.eta or options.pressure, group):
            try:
                with warnings.catch_warnings(record=True, action="always", category=ImpossibleContact) as caught:
                    records.append(_state(options, mix, model, given))
            except InputError as error:
                if options.model or (options.eta and model.in_paper):
                    raise
                notes.append(f"No {model.name}: {error}.")
                continue
            eta, where = records[-1]["eta"], described(mix, mix.fractions) if len(mixes) > 1 else {}
            notes += [str(each.message) for each in caught]
            if model is REFERENCE:  # its warnings say more than the note would
                doubts += [
                    (where, sentence)
                    for sentence in reference_warnings(mix if takes(model, mix) else condensed(mix), eta)
                ]
            elif options.eta or model is group[0]:
                notes.append(_density_note(mix, eta))
    if not records:
        raise InputError(notes[0].removesuffix("."))
    if way_given(options) == "distribution":
        notes.append(f"The components have the diameters {np.round(mixes[0].diameters, 4).tolist()}; the mean is 1.")
    if not _has_potentials(options, mixes[0]):
        notes.append(
            f"βμ of the {len(mixes[0].diameters):,} sizes is left out of this table: --format csv or json has it."
        )
    show(records, options.format)
    tell([*notes, *_each_once(doubts)])
