"""The reference's Z, βa and βμ, with their errors. reference/scarce.py says why its βμ take more than one slope."""

import numpy as np

from ..checks import Array
from ..mixture import Mixture
from ..reference import errors, pressure, scarce
from ..sizes.composition import Composition
from .free_energy import POTENTIALS, PRESSURE, Terms, functions_of, side_by_side


def _is_plentiful_pair(mix: Composition) -> bool:
    """Whether there are only one or two sizes, and no trace. Then Eq. (54) gives just the exact slopes."""
    return len(mix.fractions) <= 2 and bool((scarce.plenty(mix) == 1).all())


def _by_term(terms: Terms, mix: Composition, etas: Array) -> tuple[Array, Array]:
    """[term, …, function] → Z − 1, βa and each βμ. And one more term of their error, for scarce sizes."""
    functions = side_by_side(functions_of(terms, pressure.summaries(mix.d), mix, etas))
    doubt = np.zeros_like(functions[0])
    if mix.d == 1 or _is_plentiful_pair(mix):
        return functions, doubt

    as_tracers = side_by_side(functions_of(terms, pressure.tracer_summaries(mix.d), mix, etas))[..., POTENTIALS]
    differences = scarce.mean_differences(mix, functions[..., POTENTIALS], as_tracers)
    credence = scarce.credence(mix, differences[0], as_tracers[0])
    corrections = credence * differences

    eta = etas[..., None]
    functions[1:, ..., POTENTIALS] = as_tracers[1:] + corrections[1:]
    functions[0, ..., POTENTIALS] = scarce.joined(mix, eta, corrections[0], as_tracers[0])
    doubt[..., POTENTIALS] = (1 - credence) * scarce.doubt(mix, eta, corrections[0], as_tracers[0])
    return functions, doubt


def reference_functions(mix: Composition, etas: Array) -> Array:
    """[…, function] → Z, βa and each βμ_i."""
    (values,), _ = _by_term(lambda mix, etas: [pressure.excess(mix, etas)], mix, etas)
    values[..., PRESSURE] += 1  # from Z − 1 to Z
    return values


def functions_and_errors(mix: Mixture, etas: Array) -> Array:
    """[value or error, …, function] → Z, βa and each βμ_i."""
    terms, doubt = _by_term(errors.excess_and_error_terms, Composition.of(mix), etas)
    values, standard_errors = errors.combined([*terms, doubt])
    values[..., PRESSURE] += 1  # from Z − 1 to Z
    return np.array([values, standard_errors])
