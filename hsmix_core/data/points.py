"""The shipped data, and the two kinds of point against which approximations are judged."""

from __future__ import annotations  # or help() spells out each type alias

import math
from collections import Counter
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from .. import checks
from .tables import FOLDER, rows

if TYPE_CHECKING:
    import pandas as pd

LARGEST = 1e100  # the largest size of a point's value or error
OWN = "hsmix"  # the source of the points that hsmix has sampled or simulated itself
PUBLISHED = "Barošová et al. (1996)"
_FEWEST_GRID_DENSITIES = 3
_SAMPLED, _SIMULATED = "virials_sampled.csv", "pressures_simulated.csv"
_PRESSURE_FILES = {"pressures_published.csv": PUBLISHED, _SIMULATED: OWN}


def _checked_error(error: float | None) -> float | None:
    return None if error is None else checks.number("error", error, 0, LARGEST)


class VirialDatum(NamedTuple):
    d: int
    n1: int
    n2: int
    alpha: float
    value: float  # B*
    error: float | None
    source: str

    def checked(self) -> VirialDatum:
        return VirialDatum(
            checks.dimension(self.d),
            *checks.family(self.n1, self.n2),
            checks.number("alpha", self.alpha, *checks.ALPHA_RANGE),
            checks.number("B_star", self.value, -LARGEST, LARGEST),
            _checked_error(self.error),
            self.source,
        )

    def large_first(self) -> VirialDatum:
        """The same point with α ≤ 1, by B*_{n1,n2}(α) = α^d B*_{n2,n1}(1/α)."""
        if self.alpha <= 1:
            return self
        scale = self.alpha**-self.d
        error = None if self.error is None else self.error * scale
        return VirialDatum(self.d, self.n2, self.n1, 1 / self.alpha, self.value * scale, error, self.source)


class PressureDatum(NamedTuple):
    d: int
    alpha: float
    x1: float
    eta: float
    value: float  # Z, corrected to an infinite box where that is ours to do
    error: float | None
    source: str

    def checked(self) -> PressureDatum:
        return PressureDatum(
            checks.dimension(self.d),
            checks.number("alpha", self.alpha, *checks.ALPHA_RANGE),
            checks.number("x1", self.x1, 0, 1),
            checks.number("eta", self.eta, 0, 1 - 1e-9, "a number with 0 <= eta < 1"),
            checks.number("Z", self.value, 1e-3, LARGEST),
            _checked_error(self.error),
            self.source,
        )

    def large_first(self) -> PressureDatum:
        """The same state with α ≤ 1."""
        return self if self.alpha <= 1 else self._replace(alpha=1 / self.alpha, x1=1 - self.x1)

    def is_of(self, alpha: float, x1: float) -> bool:
        return math.isclose(self.alpha, alpha, rel_tol=1e-6) and math.isclose(self.x1, x1, rel_tol=1e-6)


@cache
def virial_data(d: int, n: int) -> tuple[VirialDatum, ...]:
    return tuple(
        VirialDatum(
            d, int(row["n1"]), int(row["n2"]), float(row["alpha"]), float(row["B_star"]), float(row["error"]), OWN
        )
        for row in rows(_SAMPLED)
        if int(row["d"]) == d and int(row["n1"]) + int(row["n2"]) == n
    )


@cache
def pressure_data(d: int) -> tuple[PressureDatum, ...]:
    return tuple(
        PressureDatum(
            d, float(row["alpha"]), float(row["x1"]), float(row["eta"]), float(row.get("Z_bulk", row["Z"])),
            float(row["error"]) if "error" in row else None, source,
        )
        for file_name, source in _PRESSURE_FILES.items()
        for row in rows(file_name)
        if int(row["d"]) == d
    )  # fmt: skip


@cache
def sampled_orders() -> tuple[tuple[int, int], ...]:
    """Every (d, n) that has Monte Carlo points."""
    return tuple(sorted({(int(row["d"]), int(row["n1"]) + int(row["n2"])) for row in rows(_SAMPLED)}))


@cache
def common_alphas() -> tuple[float, ...]:
    """The α below 1 at which every order has points."""
    of_each_order = [{datum.alpha for datum in virial_data(d, n)} for d, n in sampled_orders()]
    return tuple(sorted(set.intersection(*of_each_order) - {1.0}))


@cache
def grid_data(d: int) -> tuple[PressureDatum, ...]:
    """The points of the mixtures that were simulated at several densities.

    That leaves out the many mixtures with only a point or two, which were simulated to fit and test the reference.
    """
    counts = Counter((datum.alpha, datum.x1) for datum in pressure_data(d))
    return tuple(datum for datum in pressure_data(d) if counts[datum.alpha, datum.x1] >= _FEWEST_GRID_DENSITIES)


def nearest_mixture(d: int, alpha: float, x1: float) -> PressureDatum | None:
    """A datum of the simulated mixture that is closest in α and x1."""
    return min(grid_data(d), key=lambda datum: (datum.alpha - alpha) ** 2 + (datum.x1 - x1) ** 2, default=None)


def _frame(file_name: str, source: str, d: int) -> pd.DataFrame:
    import pandas as pd

    frame = pd.read_csv(FOLDER / file_name).assign(source=source)
    counts = dict.fromkeys(frame.columns.intersection(["seed", "samples", "events", "particles"]), "Int64")
    return frame[frame["d"] == checks.dimension(d)].astype(counts)


def monte_carlo_points(d: int, n: int) -> pd.DataFrame:
    """The reduced virial coefficients B* that hsmix has sampled, for one dimension and one order.

    They are hsmix's own, and not the points that the paper plots.

    Parameters
    ----------
    d : int
        The dimension, from 1 to 8.
    n : int
        The order n1 + n2, from 2 to 10.

    Returns
    -------
    pandas.DataFrame
        One row for each point, and none if this order was not sampled. The columns are d, n1, n2,
        alpha, B_star, error (one standard error), seed, samples and source.

    Raises
    ------
    InputError
        If an argument is out of range.

    See Also
    --------
    reference_virial : A smooth curve through these points.
    sample_virial : It repeats a point from its seed and samples.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> points = hs.monte_carlo_points(d=3, n=4)
    >>> points.query("alpha == 0.5")["B_star"].round(3).tolist()
    [1.756, 1.1, 0.637]
    """
    frame = _frame(_SAMPLED, OWN, d)
    return frame[frame["n1"] + frame["n2"] == checks.integer("n", n, 2, checks.MAX_ORDER)].reset_index(drop=True)


def simulated_pressures(d: int) -> pd.DataFrame:
    """The simulated Z of mixtures of two sizes that hsmix holds, for one dimension.

    Parameters
    ----------
    d : int
        The dimension, from 1 to 8. There are simulations for d = 2 to 5.

    Returns
    -------
    pandas.DataFrame
        One row for each state. The columns are d, alpha, x1, eta, Z, error (one standard error),
        source, seed, events, particles, warnings, Z_bulk, and the contact values g_11, g_12 and g_22,
        each with its error. Z is the box's own, and Z_bulk is corrected to an infinite box. The
        published rows have Z alone, as the paper quotes it.

    Raises
    ------
    InputError
        If `d` is out of range.

    See Also
    --------
    reference_pressure : The equation that is fitted to them.
    simulate_pressure : A new simulation.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> hs.simulated_pressures(d=3)["source"].value_counts().to_dict()
    {'hsmix': 195, 'Barošová et al. (1996)': 10}
    """
    import pandas as pd

    frame = pd.concat([_frame(name, source, d) for name, source in _PRESSURE_FILES.items()], ignore_index=True)
    frame["warnings"] = frame["warnings"].astype(object).fillna("")
    first = ["d", "alpha", "x1", "eta", "Z", "error", "source", "seed", "events", "particles", "warnings", "Z_bulk"]
    return frame[first + [name for name in frame.columns if name not in first]]
