"""How far the approximations are from sampled, simulated and users' points."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .checks import Array
from .datasets import PUBLISHED, PressureDatum, VirialDatum, pressure_data, virial_data
from .mixture import Mixture
from .models import MODELS
from .thermodynamics import compressibility_factors
from .virials import reduced_virial

Datum = TypeVar("Datum", VirialDatum, PressureDatum)

# The paper's Tables III and IV: their pure fluids and their columns.
PAPER_TABLES = {"III": ("CS", ("SYH", "W", "H", "BS", "BMCSL")), "IV": ("pade2001", ("SYH", "W", "H", "BS"))}


class Score(NamedTuple):
    """Relative deviations from a set of points."""

    rms: float
    worst: float
    where: VirialDatum | PressureDatum


def _groups(data: Sequence[Datum]) -> dict[tuple[Any, ...], list[int]]:
    """The indices of each family, or of each mixture: the first three fields of either kind of datum."""
    groups = defaultdict(list)
    for index, datum in enumerate(data):
        groups[tuple(datum[:3])].append(index)
    return groups


def predicted_virials(data: Sequence[VirialDatum], models: Sequence[str], table: str) -> dict[str, Array]:
    found = {name: np.empty(len(data)) for name in models}
    for (d, n1, n2), indices in _groups(data).items():
        alphas = np.array([data[index].alpha for index in indices])
        for name in models:
            found[name][indices] = reduced_virial(n1, n2, alphas, d, name, table)
    return found


def predicted_pressures(data: Sequence[PressureDatum], models: Sequence[str], pure: str) -> dict[str, Array]:
    """NaN where a model does not exist in a datum's d."""
    found = {name: np.full(len(data), np.nan) for name in models}
    for (d, alpha, x1), indices in _groups(data).items():
        etas = [data[index].eta for index in indices]
        offered = [name for name in models if d in MODELS[name].dimensions]
        mix = Mixture.binary(alpha, x1, d)
        for name, z in compressibility_factors(mix, etas if len(etas) > 1 else etas[0], offered, pure).items():
            found[name][indices] = z
    return found


def values_of(data: Sequence[Datum]) -> Array:
    return np.array([datum.value for datum in data])


def deviation_scale(values: Array) -> Array:
    """What a family's deviations are divided by: |value|, but no less than a tenth of the largest if it passes zero."""
    sizes = np.abs(values)
    if values.min() > 0 or values.max() < 0:
        return sizes
    return np.maximum(sizes, sizes.max() / 10 or 1.0)


def rms(deviations: Array) -> float:
    return float(np.sqrt(np.mean(deviations**2)))


def _score(deviations: Array, data: Sequence[Datum]) -> Score:
    worst = int(np.abs(deviations).argmax())
    return Score(rms(deviations), float(deviations[worst]), data[worst])


def virial_score(d: int, n: int, model: str, table: str) -> Score:
    """Against the atlas. Its α = 1 rows are left out: there every model is b_n by construction."""
    data = [datum for datum in virial_data(d, n) if datum.alpha < 1]
    values, scale = values_of(data), np.empty(len(data))
    for family in _groups(data).values():
        scale[family] = deviation_scale(values[family])
    return _score((predicted_virials(data, [model], table)[model] - values) / scale, data)


def pressure_score(d: int, model: str, pure: str) -> Score:
    data = pressure_data(d)
    return _score(predicted_pressures(data, [model], pure)[model] / values_of(data) - 1, data)


@cache
def paper_table(number: str) -> tuple[list[PressureDatum], dict[str, Array]]:
    """The published simulations, and each model's Z − Z_simulation."""
    pure, models = PAPER_TABLES[number]
    data = [datum for datum in pressure_data(3) if datum.source == PUBLISHED]
    return data, {name: z - values_of(data) for name, z in predicted_pressures(data, models, pure).items()}
