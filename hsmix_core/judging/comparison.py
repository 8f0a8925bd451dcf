"""How far the approximations are from sampled, simulated and users' points."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..checks import Array
from ..data.points import PUBLISHED, PressureDatum, VirialDatum, common_alphas, pressure_data, virial_data
from ..known.geometry import fraction_at_share
from ..known.pure import FREEZING, SharedFluid, pure_fluid
from ..models import MODELS, Model
from ..properties.reference_values import pressure_or_nan, virial_or_nan
from ..properties.virials import reduced_virial
from ..sizes.composition import Composition

Datum = TypeVar("Datum", VirialDatum, PressureDatum)

# The paper's Tables III and IV: their pure fluids and their columns.
PAPER_TABLES = {"III": ("CS", ("SYH", "W", "H", "BS", "BMCSL")), "IV": ("pade2001", ("SYH", "W", "H", "BS"))}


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


def predicted_virials(data: Sequence[VirialDatum], models: Sequence[str], table: str) -> dict[str, Array]:
    found = {name: np.empty(len(data)) for name in models}
    for (d, n1, n2), indices in _families(data).items():
        alphas = np.array([data[index].alpha for index in indices])
        for name in models:
            found[name][indices] = reduced_virial(n1, n2, alphas, d, name, table)
    return found


def reference_virials(data: Sequence[VirialDatum]) -> Array:
    """[value or error, datum], with NaN where there is no reference."""
    found = np.empty((2, len(data)))
    for (d, n1, n2), indices in _families(data).items():
        found[:, indices] = virial_or_nan(n1, n2, np.array([data[index].alpha for index in indices]), d)
    return found


def pressures_or_nan(mix: Composition, etas: Array, models: Iterable[Model], pure: str) -> dict[str, Array]:
    """Z, with NaN where a model does not exist in this d, or its pure fluid has ended."""
    fluid = SharedFluid(pure_fluid(mix.d, pure))
    held, found = np.minimum(etas, fluid.end), {}
    for model in models:
        if mix.d not in model.dimensions:
            found[model.name] = np.full(etas.shape, np.nan)
        elif model.uses_pure and fluid.end < 1:
            found[model.name] = np.where(etas <= fluid.end, 1 + model.excess(mix, held, fluid), np.nan)
        else:
            found[model.name] = 1 + model.excess(mix, etas, fluid)
    return found


def _by_dimension(data: Sequence[PressureDatum]) -> Iterator[tuple[Array, Composition, Array]]:
    """Which of the data have each d, with their mixtures and their η."""
    dimensions, alphas, x1s, etas = np.reshape([(each.d, each.alpha, each.x1, each.eta) for each in data], (-1, 4)).T
    for d in sorted({datum.d for datum in data}):
        chosen = dimensions == d
        yield chosen, Composition.of_binaries(d, alphas[chosen], x1s[chosen]), etas[chosen]


def predicted_pressures(data: Sequence[PressureDatum], models: Sequence[str], pure: str) -> dict[str, Array]:
    found = {name: np.empty(len(data)) for name in models}
    for chosen, mix, etas in _by_dimension(data):
        for name, z in pressures_or_nan(mix, etas, [MODELS[name] for name in models], pure).items():
            found[name][chosen] = z
    return found


def reference_pressures(data: Sequence[PressureDatum]) -> Array:
    """[value or error, datum], with NaN where there is no reference."""
    found = np.empty((2, len(data)))
    for chosen, mix, etas in _by_dimension(data):
        found[:, chosen] = pressure_or_nan(mix, etas)
    return found


def values_of(data: Sequence[Any]) -> Array:
    return np.array([datum.value for datum in data])


def deviation_scale(values: Array) -> Array:
    """What a family's deviations are divided by: |value|, but no less than a tenth of the largest if it passes zero."""
    sizes, known = np.abs(values), values[~np.isnan(values)]
    if (known > 0).all() or (known < 0).all():
        return sizes
    return np.maximum(sizes, np.abs(known).max() / 10 or 1.0)


def spread(values: Iterable[Array]) -> Array:
    """How far the models are apart: the highest minus the lowest, over the largest in size."""
    stacked = np.array(list(values))
    return (np.fmax.reduce(stacked) - np.fmin.reduce(stacked)) / np.maximum(np.fmax.reduce(np.abs(stacked)), 1e-300)


def clearly_best(deviations: Sequence[float | None], error: float) -> list[int]:
    """The index of the deviation that is nearest to zero, if it leads the next by more than the error."""
    ranked = sorted((abs(value), index) for index, value in enumerate(deviations) if value is not None)
    return (
        [ranked[0][1]] if len(ranked) > 1 and ranked[1][0] - ranked[0][0] > error + 1e-9 * ranked[1][0] + 1e-13 else []
    )


def deviation_map(d: int, eta: float, alphas: Array, shares: Array, models: list[Model], pure: str) -> dict[str, Array]:
    """[share, α] → each model's relative deviation from the reference."""
    sizes, large = (each.ravel() for each in np.meshgrid(alphas, shares))
    mix, etas = Composition.of_binaries(d, sizes, fraction_at_share(d, sizes, large)), np.full(len(sizes), eta)
    reference = pressure_or_nan(mix, etas)[0]
    found = pressures_or_nan(mix, etas, models, pure)
    return {name: (z / reference - 1).reshape(len(shares), len(alphas)) for name, z in found.items()}


def rms(deviations: Array) -> float:
    return float(np.sqrt(np.mean(deviations**2)))


def _score(deviations: Array, data: Sequence[Datum], scale: Array) -> Score:
    relative, errors = deviations / scale, np.array([datum.error or 0 for datum in data]) / scale
    worst = int(np.abs(relative).argmax())
    return Score(rms(relative), float(relative[worst]), data[worst], rms(errors))


@cache
def virial_score(d: int, n: int, model: str, table: str) -> Score:
    """Against the atlas, at the same α in every order, so that orders can be compared."""
    data = [datum for datum in virial_data(d, n) if datum.alpha in common_alphas()]
    values, scale = values_of(data), np.empty(len(data))
    for family in _families(data).values():
        scale[family] = deviation_scale(values[family])
    return _score(predicted_virials(data, [model], table)[model] - values, data, scale)


def pressure_score(d: int, model: str, pure: str) -> Score:
    """Against the simulations up to freezing."""
    data = [datum for datum in pressure_data(d) if datum.eta <= FREEZING[d]]
    return _score(predicted_pressures(data, [model], pure)[model] - values_of(data), data, values_of(data))


@cache
def paper_table(number: str) -> tuple[list[PressureDatum], dict[str, Array]]:
    """The published simulations, and each model's Z − Z_simulation."""
    pure, models = PAPER_TABLES[number]
    data = [datum for datum in pressure_data(3) if datum.source == PUBLISHED]
    return data, {name: z - values_of(data) for name, z in predicted_pressures(data, models, pure).items()}
