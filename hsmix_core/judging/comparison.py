"""How far the approximations are from sampled, simulated and users' points."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..checks import Array
from ..data.points import PUBLISHED, PressureDatum, VirialDatum, common_alphas, pressure_data, virial_data
from ..known.geometry import fraction_at_share, sphere_volume
from ..known.pure import FREEZING, SharedFluid, pure_fluid, pure_virials
from ..models import MODELS, Model, families
from ..properties.reference_values import pressure_or_nan, virial_or_nan
from ..sizes.composition import Composition

Datum = TypeVar("Datum", VirialDatum, PressureDatum)

# The paper's Tables III and IV: their pure fluids and their columns.
PAPER_TABLES = {"III": ("CS", ("SYH", "W", "H", "BS", "BMCSL")), "IV": ("pade2001", ("SYH", "W", "H", "BS"))}

_LEAST_SPREAD_SCALE = 1e-300  # it makes the spread 0 where every model gives 0
_RELATIVE_ROUNDING, _ABSOLUTE_ROUNDING = 1e-9, 1e-13  # a lead that is no larger than these is a tie


class Score(NamedTuple):
    """Relative deviations from a set of points."""

    rms: float
    worst: float
    where: VirialDatum | PressureDatum
    error: float  # the points' own, as an RMS


def _families(data: Sequence[VirialDatum]) -> dict[tuple[int, int, int], list[int]]:
    """The indices of each (d, n1, n2)."""
    groups = defaultdict(list)
    for index, datum in enumerate(data):
        groups[datum.d, datum.n1, datum.n2].append(index)
    return groups


def predicted_virials(data: Sequence[VirialDatum], models: Sequence[Model], table: str) -> dict[str, Array]:
    """For each of the models, its B* at each datum."""
    predicted = {model.name: np.empty(len(data)) for model in models}
    for (d, n1, n2), indices in _families(data).items():
        alphas = np.array([data[index].alpha for index in indices])
        for model in models:
            reduced = families.family(model, n1, n2, alphas, pure_virials(d, table))
            predicted[model.name][indices] = reduced * sphere_volume(d) ** (n1 + n2 - 1)
    return predicted


def reference_virials(data: Sequence[VirialDatum]) -> Array:
    """[value or error, datum], with NaN where there is no reference."""
    references = np.empty((2, len(data)))
    for (d, n1, n2), indices in _families(data).items():
        alphas = np.array([data[index].alpha for index in indices])
        references[:, indices] = virial_or_nan(n1, n2, alphas, d)
    return references


def pressures_or_nan(mix: Composition, etas: Array, models: Iterable[Model], pure: str) -> dict[str, Array]:
    """Z, with NaN where a model does not exist in this d, or its pure fluid has ended."""
    fluid = SharedFluid(pure_fluid(mix.d, pure))
    capped_etas = np.minimum(etas, fluid.end)
    pressures = {}
    for model in models:
        if mix.d not in model.dimensions:
            pressures[model.name] = np.full(etas.shape, np.nan)
        elif model.uses_pure and fluid.end < 1:
            z = 1 + model.excess(mix, capped_etas, fluid)
            pressures[model.name] = np.where(etas <= fluid.end, z, np.nan)
        else:
            pressures[model.name] = 1 + model.excess(mix, etas, fluid)
    return pressures


def _by_dimension(data: Sequence[PressureDatum]) -> Iterator[tuple[Array, Composition, Array]]:
    """Which of the data have each d, with their mixtures and their η."""
    dimensions = np.array([datum.d for datum in data])
    alphas = np.array([datum.alpha for datum in data], float)
    x1s = np.array([datum.x1 for datum in data], float)
    etas = np.array([datum.eta for datum in data], float)
    for d in sorted({datum.d for datum in data}):
        chosen = dimensions == d
        yield chosen, Composition.of_binaries(d, alphas[chosen], x1s[chosen]), etas[chosen]


def predicted_pressures(data: Sequence[PressureDatum], models: Sequence[Model], pure: str) -> dict[str, Array]:
    """For each of the models, its Z at each datum."""
    predicted = {model.name: np.empty(len(data)) for model in models}
    for chosen, mix, etas in _by_dimension(data):
        for name, z in pressures_or_nan(mix, etas, models, pure).items():
            predicted[name][chosen] = z
    return predicted


def reference_pressures(data: Sequence[PressureDatum]) -> Array:
    """[value or error, datum], with NaN where there is no reference."""
    references = np.empty((2, len(data)))
    for chosen, mix, etas in _by_dimension(data):
        references[:, chosen] = pressure_or_nan(mix, etas)
    return references


def values_of(data: Sequence[Any]) -> Array:
    return np.array([datum.value for datum in data])


def deviation_scale(values: Array) -> Array:
    """What a family's deviations are divided by: |value|, but no less than a tenth of the largest if it passes zero."""
    sizes = np.abs(values)
    known = values[~np.isnan(values)]
    if (known > 0).all() or (known < 0).all():
        return sizes
    floor = np.abs(known).max() / 10
    if floor == 0:  # the whole family is zero
        floor = 1.0
    return np.maximum(sizes, floor)


def spread(values: Iterable[Array]) -> Array:
    """How far the models are apart: the highest minus the lowest, over the largest in size."""
    stacked = np.array(list(values))
    highest = np.fmax.reduce(stacked)  # unlike max, it passes over NaN
    lowest = np.fmin.reduce(stacked)
    largest = np.fmax.reduce(np.abs(stacked))
    return (highest - lowest) / np.maximum(largest, _LEAST_SPREAD_SCALE)


def clearly_best(deviations: Sequence[float | None], error: float) -> list[int]:
    """The indices of the deviations to mark as best, of which there is one or none.

    The deviation nearest to zero is marked if it leads the next by more than the error.
    """
    ranked = sorted((abs(value), index) for index, value in enumerate(deviations) if value is not None)
    if len(ranked) < 2:
        return []
    best, best_index = ranked[0]
    runner_up, _ = ranked[1]
    needed_lead = error + _RELATIVE_ROUNDING * runner_up + _ABSOLUTE_ROUNDING
    return [best_index] if runner_up - best > needed_lead else []


def deviation_map(d: int, eta: float, alphas: Array, shares: Array, models: list[Model], pure: str) -> dict[str, Array]:
    """[share, α] → each model's relative deviation from the reference."""
    alpha_grid, share_grid = np.meshgrid(alphas, shares)
    flat_alphas = alpha_grid.ravel()
    x1s = fraction_at_share(d, flat_alphas, share_grid.ravel())
    mix = Composition.of_binaries(d, flat_alphas, x1s)
    etas = np.full(len(flat_alphas), eta)
    reference = pressure_or_nan(mix, etas)[0]
    predicted = pressures_or_nan(mix, etas, models, pure)
    return {name: (z / reference - 1).reshape(alpha_grid.shape) for name, z in predicted.items()}


def rms(deviations: Array) -> float:
    return float(np.sqrt(np.mean(deviations**2)))


def _score(deviations: Array, data: Sequence[Datum], scale: Array) -> Score:
    relative = deviations / scale
    errors = np.array([datum.error or 0 for datum in data]) / scale
    worst = int(np.abs(relative).argmax())
    return Score(rms(relative), float(relative[worst]), data[worst], rms(errors))


def _virial_score(d: int, n: int, model: Model, table: str) -> Score:
    data = [datum for datum in virial_data(d, n) if datum.alpha in common_alphas()]
    values = values_of(data)
    scale = np.empty(len(data))
    for family in _families(data).values():
        scale[family] = deviation_scale(values[family])
    predicted = predicted_virials(data, [model], table)[model.name]
    return _score(predicted - values, data, scale)


_kept_virial_score = cache(_virial_score)


def virial_score(d: int, n: int, model: Model, table: str) -> Score:
    """How far a model's B* is from the atlas, at the same α in every order, so that orders can be compared."""
    compute = _virial_score if model.is_users else _kept_virial_score  # users' equations would fill the cache
    return compute(d, n, model, table)


def pressure_score(d: int, model: Model, pure: str) -> Score:
    """How far a model's Z is from the simulations up to freezing."""
    data = [datum for datum in pressure_data(d) if datum.eta <= FREEZING[d]]
    values = values_of(data)
    predicted = predicted_pressures(data, [model], pure)[model.name]
    return _score(predicted - values, data, scale=values)


@cache
def paper_table(number: str) -> tuple[list[PressureDatum], dict[str, Array]]:
    """The published simulations, and each model's Z − Z_simulation."""
    pure, names = PAPER_TABLES[number]
    models = [MODELS[name] for name in names]
    data = [datum for datum in pressure_data(3) if datum.source == PUBLISHED]
    return data, {name: z - values_of(data) for name, z in predicted_pressures(data, models, pure).items()}
