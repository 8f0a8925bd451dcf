"""`hsmix eos`. The docstring of `eos` is the command's help text."""

import itertools
import math
import warnings
from argparse import Namespace
from collections.abc import Iterator
from typing import NamedTuple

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
from hsmix_core.sizes import MAX_TRIPLET_COMPONENTS, condensed, ideal_pressure, number_density

from .inputs import metres_of_unit, mixtures, way_given
from .models import applicable_models, model_groups
from .output import Record, binary_columns, length_unit_column, show, tell

MAX_CONTACT_COMPONENTS = 10  # the contact values of more would not fit in a row
MAX_TABLE_POTENTIALS = 12  # the plain table shows βμ for up to this many components
_KELVIN_RANGE = (1e-3, 1e9)  # generous: it serves to refuse zero, negative and absurd temperatures


class _Condition(NamedTuple):
    """A packing fraction or a pressure. The other is None."""

    eta: float | None = None
    pressure: float | None = None


class _ReferenceWarning(NamedTuple):
    sentence: str
    mixture: str  # as in "alpha = 0.5, x1 = 0.25", or empty if there is only one


def _check_temperature(options: Namespace) -> None:
    """Refuse --temperature unless it can give an osmotic pressure in pascals."""
    if options.temperature is None:
        return
    checks.number("temperature", options.temperature, *_KELVIN_RANGE, "a temperature in kelvin, above 0")
    if options.d != 3 or not metres_of_unit(options):
        raise InputError("--temperature needs spheres, and --unit or a table that gives their unit, as “Diameter (nm)”")


def _is_long_file(options: Namespace, mix: hs.Mixture) -> bool:
    """Whether the mixture comes from a file, with more sizes than some of the models take."""
    return options.sizes is not None and len(mix.diameters) > MAX_TRIPLET_COMPONENTS


def _shows_potentials(options: Namespace, mix: hs.Mixture) -> bool:
    """Whether βμ is printed. The plain table omits it for many sizes, and where it would bury an osmotic pressure."""
    if options.format != "table":
        return True
    return len(mix.diameters) <= MAX_TABLE_POTENTIALS and options.temperature is None


def _contact_columns(options: Namespace, mix: hs.Mixture, eta: float, model: Model) -> Record:
    """g_ij for each pair of components. The cells are empty for a model that has no contact values."""
    components = len(mix.diameters)
    if components > MAX_CONTACT_COMPONENTS:
        raise InputError(
            f"--contacts takes up to {MAX_CONTACT_COMPONENTS} components: for more, use contact_values in Python"
        )
    pairs = itertools.combinations_with_replacement(range(components), 2)
    values = hs.contact_values(mix, eta, model.name, options.pure) if model.contact_terms else None
    return {f"g_{i + 1}_{j + 1}": None if values is None else float(values[i, j]) for i, j in pairs}


def _functions(
    options: Namespace, mix: hs.Mixture, eta: float, model: Model, with_potentials: bool
) -> tuple[list[float], list[float]]:
    """Z, βa and perhaps each βμ, and then their errors, which only the reference has."""
    arguments = (mix, eta, model.argument, options.pure)
    if with_potentials and model.is_users:  # these say why, where it has no value
        z, energy = hs.compressibility_factor(*arguments), hs.excess_free_energy(*arguments)
        return [z, energy, *hs.excess_chemical_potentials(*arguments).tolist()], []
    if with_potentials:
        values = state_functions(mix, eta, [model.name], options.pure)[model.name].tolist()
        return values, functions_and_errors(mix, np.asarray(eta))[1].tolist() if model is REFERENCE else []
    if model is REFERENCE:
        pressure, free_energy = hs.reference_pressure(mix, eta), hs.reference_free_energy(mix, eta)
        return [pressure.value, free_energy.value], [pressure.error, free_energy.error]
    return [hs.compressibility_factor(*arguments), hs.excess_free_energy(*arguments)], []


def _record(options: Namespace, given_mix: hs.Mixture, model: Model, condition: _Condition) -> Record:
    """One row of the output: what a model gives for a mixture, at one packing fraction or pressure.

    A file may have more sizes than the model takes. A few with the same moments then stand in, with no βμ.
    """
    is_condensed = _is_long_file(options, given_mix) and not takes(model, given_mix)
    mix = condensed(given_mix) if is_condensed else given_mix
    eta = condition.eta
    if eta is None:
        assert condition.pressure is not None
        eta = hs.packing_fraction(mix, condition.pressure, model.argument, options.pure)

    energy_names = ["a_ex"]
    with_potentials = _shows_potentials(options, given_mix) and not is_condensed
    if with_potentials:
        energy_names += [f"mu_ex_{index + 1}" for index in range(len(mix.diameters))]
    (z, *energies), errors = _functions(options, mix, eta, model, with_potentials)

    record: Record = {"d": mix.d, **binary_columns(mix, mix.fractions), "eta": eta, "model": model.label(mix.d), "Z": z}
    record.update(zip(energy_names, energies, strict=True))
    if condition.pressure is not None:
        record["pressure"] = condition.pressure
        record |= length_unit_column(mix)
    if options.contacts:
        record |= _contact_columns(options, given_mix, eta, model)
    if errors:
        record.update(zip(["error", *(f"{name}_error" for name in energy_names)], errors, strict=True))
    if options.temperature is not None:
        ideal_pascals = ideal_pressure(mix, eta, metres_of_unit(options), options.temperature)
        record["osmotic_pressure_Pa"] = z * ideal_pascals
        if model is REFERENCE:
            record["osmotic_pressure_Pa_error"] = record["error"] * ideal_pascals
    density = number_density(mix, eta)
    return record | {"betaP": z * density, "rho": density}


def _density_note(mix: hs.Mixture, eta: float) -> str:
    """A warning if the mixture may be no fluid at this η, or else an empty text."""
    if eta > (densest := densest_packing(mix)):
        return f"η = {eta:.4g} is past any possible packing of these sizes, {densest:.3g} at most: Z means nothing."
    if eta > (freezing := FREEZING.get(mix.d, math.inf)):
        return f"η = {eta:.4g} is past the pure fluid's freezing point, {freezing}: the mixture may not be a fluid."
    return ""


def _reference_warnings(mix: hs.Mixture, eta: float, is_one_of_several: bool) -> list[_ReferenceWarning]:
    columns = binary_columns(mix, mix.fractions) if is_one_of_several else {}
    mixture = ", ".join(f"{name} = {value:g}" for name, value in columns.items())
    treated_mix = mix if takes(REFERENCE, mix) else condensed(mix)
    return [_ReferenceWarning(sentence, mixture) for sentence in reference_warnings(treated_mix, eta)]


def _merged_warnings(all_warnings: list[_ReferenceWarning]) -> Iterator[str]:
    """Each sentence once, followed by the mixtures that it is about if there are several."""
    mixtures_by_sentence: dict[str, list[str]] = {}
    for sentence, mixture in dict.fromkeys(all_warnings):
        mixtures_by_sentence.setdefault(sentence, []).append(mixture)
    for sentence, its_mixtures in mixtures_by_sentence.items():
        about = "; ".join(its_mixtures)
        yield f"{sentence} ({about})" if about else sentence


def _notes_on_sizes(options: Namespace, mix: hs.Mixture) -> Iterator[str]:
    if way_given(options) == "distribution":
        yield f"The components have the diameters {np.round(mix.diameters, 4).tolist()}; the mean is 1."
    if not _shows_potentials(options, mix):
        yield f"βμ of the {len(mix.diameters):,} sizes is left out of this table: --format csv or json has it."


def _is_required(options: Namespace, model: Model) -> bool:
    """Whether a refusal by this model ends the command. Any other model that refuses is left out, with a note.

    The paper's models are required only at a given η. A given pressure may be one that some of them never reach.
    """
    was_asked_for = bool(options.model) or model.is_users
    is_papers_at_given_eta = bool(options.eta) and model.in_paper
    return was_asked_for or is_papers_at_given_eta


def _conditions(options: Namespace) -> list[_Condition]:
    if options.eta:
        return [_Condition(eta=eta) for eta in options.eta]
    return [_Condition(pressure=pressure) for pressure in options.pressure]


def eos(options: Namespace) -> None:
    """Z, and the excess free energy and chemical potentials in kT, at packing fractions or at pressures."""
    if bool(options.eta) == bool(options.pressure):
        raise InputError("give either --eta or --pressure")
    mixes = mixtures(options)
    _check_temperature(options)
    first_mix = mixes[0]
    default_models = applicable_models(condensed(first_mix) if _is_long_file(options, first_mix) else first_mix)

    records: list[Record] = []
    notes: list[str] = []
    refusals: list[str] = []
    warnings_of_reference: list[_ReferenceWarning] = []
    for group in model_groups(options, default_models):
        for mix, condition, model in itertools.product(mixes, _conditions(options), group):
            try:
                with warnings.catch_warnings(record=True, action="always", category=ImpossibleContact) as caught:
                    record = _record(options, mix, model, condition)
            except InputError as error:
                if _is_required(options, model):
                    raise
                refusal = f"No {model.name}: {error}"
                refusals.append(refusal)
                notes.append(f"{refusal}.")
                continue
            records.append(record)
            notes += [str(warning.message) for warning in caught]
            if model is REFERENCE:  # its warnings say more than the note on the density would
                warnings_of_reference += _reference_warnings(mix, record["eta"], is_one_of_several=len(mixes) > 1)
            elif options.eta or model is group[0]:  # at a pressure each model has its own η: the first speaks for all
                notes.append(_density_note(mix, record["eta"]))
    if not records:
        raise InputError(refusals[0])

    notes += _notes_on_sizes(options, first_mix)
    notes += _merged_warnings(warnings_of_reference)
    show(records, options.format, last=("betaP", "rho"))
    tell(notes)
