"""How far the approximations are from sampled, simulated and users' points."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np

from .checks import Array
from .datasets import PUBLISHED, PressureDatum, VirialDatum, pressure_data, virial_data
from .mixture import Mixture
from .thermodynamics import compressibility_factor
from .virials import reduced_virial

Datum = TypeVar("Datum", VirialDatum, PressureDatum)

# The paper's Tables III and IV: their pure fluids and their columns.
PAPER_TABLES = {"III": ("CS", ("SYH", "W", "H", "BS", "BMCSL")), "IV": ("pade2001", ("SYH", "W", "H", "BS"))}


class Score(NamedTuple):
    """Relative deviations from a set of points."""

    rms: float
    worst: float
    where: VirialDatum | PressureDatum


def _by_group(
    data: Sequence[Datum], key: Callable[[Datum], Hashable], predict: Callable[[list[Datum]], Array]
) -> Array:
    groups = defaultdict(list)
    for index, datum in enumerate(data):
        groups[key(datum)].append(index)
    values = np.empty(len(data))
    for indices in groups.values():
        values[indices] = predict([data[index] for index in indices])
    return values


def predicted_virials(data: Sequence[VirialDatum], model: str, table: str) -> Array:
    def predict(family: list[VirialDatum]) -> Array:
        d, n1, n2 = family[0][:3]
        return reduced_virial(n1, n2, [datum.alpha for datum in family], d, model, table)

    return _by_group(data, lambda datum: datum[:3], predict)


def predicted_pressures(data: Sequence[PressureDatum], model: str, pure: str) -> Array:
    def predict(states: list[PressureDatum]) -> Array:
        d, alpha, x1 = states[0][:3]
        return compressibility_factor(
            Mixture.binary(alpha, x1, d), [datum.eta for datum in states], model, pure
        )

    return _by_group(data, lambda datum: datum[:3], predict)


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
    scale = _by_group(data, lambda datum: datum.n1, lambda family: deviation_scale(values_of(family)))
    return _score((predicted_virials(data, model, table) - values_of(data)) / scale, data)


def pressure_score(d: int, model: str, pure: str) -> Score:
    data = pressure_data(d)
    return _score(predicted_pressures(data, model, pure) / values_of(data) - 1, data)


@cache
def paper_table(number: str) -> tuple[list[PressureDatum], dict[str, Array]]:
    """The published simulations, and each model's Z − Z_simulation."""
    pure, models = PAPER_TABLES[number]
    data = [datum for datum in pressure_data(3) if datum.source == PUBLISHED]
    return data, {model: predicted_pressures(data, model, pure) - values_of(data) for model in models}
