"""Fitting the reference to our simulations: weighted least squares, one stage after another."""

import itertools
import json
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..known.pure import FREEZING
from ..reference import errors, pressure
from ..reference.pressure import STAGES, Fit
from ..sizes.composition import Composition
from .simulated import Simulated, fitted_and_held_out

# A scatter is a term of the reference's error, whose size a stage estimates from its residuals. These are the sizes
# that are tried, by stage and by scatter. One below the least would hide in the simulations' noise.
_SCATTER_SIZES = {
    "two sizes": {"two sizes": np.geomspace(5e-3, 1e-1, 14), "ordering": np.arange(1, 21) / 400},
    "many sizes": {"many sizes": np.geomspace(1e-4, 1e-2, 21)},
    "past freezing": {"past freezing": np.geomspace(1e-3, 2e-2, 27)},
}


class _Observation(NamedTuple):
    """One simulation, as a stage sees it."""

    terms: list[Array]  # whose coefficients are sought
    residual: Array  # what the stages before leave of its Z
    known_variance: Array  # its own, and that of all error terms whose sizes are settled
    scatter_variances: dict[str, Array]  # of each scatter that is sought, at a size of 1


class _Solution(NamedTuple):
    coefficients: Array
    covariance: Array
    scatters: dict[str, float]
    misfit: float  # −2 ln(likelihood), with the coefficients integrated out


def _terms_by_stage(state: pressure.MappedState, earlier: Fit) -> list[list[Array]]:
    """The terms of each stage. Those of the later stages exist only once the first has its coefficients."""
    if not earlier.coefficients:
        return [pressure.two_size_terms(state)]
    return pressure.fitted_terms(state, earlier.coefficients[0])


def _observed(simulated: Simulated, stage: int, earlier: Fit) -> _Observation:
    state = pressure.state_of(Composition.of(simulated.mix), np.asarray(simulated.eta))
    terms = _terms_by_stage(state, earlier)
    earlier_stages = sum(pressure.weighted_sum(earlier.coefficients[done], terms[done]) for done in range(stage))
    so_far = 1 + pressure.unfitted(state) + earlier_stages

    variances = {name: np.square(shapes).sum() for name, shapes in errors.scatter_shapes(state).items()}
    known_variance = simulated.error**2 + np.square(errors.unfitted_errors(state)).sum()
    known_variance += sum(size**2 * variances[name] for name, size in earlier.scatters.items())
    sought = {name: variances[name] for name in _SCATTER_SIZES[STAGES[stage]] if name in variances}
    return _Observation(terms[stage], simulated.value - so_far, known_variance, sought)


def _least_squares(observations: list[_Observation], scatters: dict[str, float]) -> _Solution:
    variances = np.array([each.known_variance for each in observations])
    for name, size in scatters.items():
        variances += size**2 * np.array([each.scatter_variances[name] for each in observations])
    design = np.array([each.terms for each in observations]) / np.sqrt(variances)[:, None]
    residuals = np.array([each.residual for each in observations]) / np.sqrt(variances)

    covariance = np.linalg.inv(design.T @ design)
    coefficients = covariance @ design.T @ residuals
    chi_squared = ((residuals - design @ coefficients) ** 2).sum()
    misfit = chi_squared + np.log(variances).sum() - np.linalg.slogdet(covariance).logabsdet
    return _Solution(coefficients, covariance, scatters, misfit)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _likeliest(observations: list[_Observation], stage: int) -> _Solution:
    """The solution with the least misfit, among every combination of the scatters' sizes."""
    names = list(observations[0].scatter_variances)
    candidates = _SCATTER_SIZES[STAGES[stage]]
    choices = [[_rounded(size, digits=3) for size in candidates[name]] for name in names]
    solutions = []
    for sizes in itertools.product(*choices):
        scatters = dict(zip(names, sizes, strict=True))
        solutions.append(_least_squares(observations, scatters))
    return min(solutions, key=lambda solution: solution.misfit)


def fit(d: int) -> Fit:
    """The reference's coefficients in d. Each stage is fitted to what those before it leave."""
    result = Fit([], [], {})
    for stage, name in enumerate(STAGES):
        fitted, _ = fitted_and_held_out(d, name)
        if not fitted:
            result.coefficients.append([])
            result.covariances.append([])
            continue
        solution = _likeliest([_observed(simulated, stage, result) for simulated in fitted], stage)
        result.coefficients.append([_rounded(value, digits=4) for value in solution.coefficients])
        result.covariances.append([[_rounded(value, digits=7) for value in row] for row in solution.covariance])
        result.scatters.update(solution.scatters)
    return result


def fitted_json() -> str:
    """The text of reference_fit.json."""
    lines = [f'"{d}": {json.dumps(fit(d)._asdict())}' for d in FREEZING]
    return "{\n" + ",\n".join(lines) + "\n}\n"
