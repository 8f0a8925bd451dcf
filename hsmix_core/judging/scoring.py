"""The Scoreboard's numbers, for any equation."""

from __future__ import annotations  # or help() spells out each type alias

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from .. import checks
from ..checks import InputError
from ..data.points import sampled_orders
from ..equation import Equation
from ..known.pure import EQUATIONS, FREEZING, TABLES, pure_virials
from ..models import MODELS, Model, eos_models
from ..properties.equations import model_in
from .comparison import pressure_score, virial_score
from .consistency import conditions_met

if TYPE_CHECKING:
    import pandas as pd


def _rows(model: Model, d: int, pure: str, table: str) -> Iterator[tuple[Any, ...]]:
    score = pressure_score(d, model, pure)
    yield model.name, "Z", None, score.rms, score.worst
    for sampled_d, n in sampled_orders():
        if sampled_d != d or n not in pure_virials(d, table):
            continue
        try:
            score = virial_score(d, n, model, table)
        except InputError:  # it has no B* of this order
            continue
        yield model.name, "B_star", n, score.rms, score.worst


def scores(
    models: str | Equation | Iterable[str | Equation] | None = None,
    d: int = 3,
    pure: str = "pade",
    table: str = "modern",
) -> pd.DataFrame:
    """How far equations of state are from the simulations: the numbers of the page's Scoreboard.

    Z is scored on `simulated_pressures` up to freezing, and B* on `monte_carlo_points` at α = 0.3, 0.4, … 0.9.

    Parameters
    ----------
    models : list of str or Equation, optional
        The equations. The default is every approximation that exists in this d. "REF" is not scored,
        since it was fitted to these data.
    d : int, default 3
        The dimension, from 2 to 5.
    pure : str, default "pade"
        Z of the fluid of one size: "pade", "CS", "pade2001" (d ≤ 3) or "kolafa" (d ≤ 3).
    table : str, default "modern"
        The virial coefficients of the fluid of one size: "modern", or "2001" for the paper's Table I.

    Returns
    -------
    pandas.DataFrame
        For each model a row for Z, and one for each order of B* that it has. The columns are `model`,
        `quantity` ("Z" or "B_star"), `n`, and the `rms` and the signed `worst` of the relative deviations,
        where 0.01 is 1%. Those two are NaN if an equation has no value at one of the points.

    Raises
    ------
    InputError
        If an argument is out of range, or a named model does not exist in this d.

    See Also
    --------
    conditions : Which exact conditions a model's B* meets.
    Equation : An equation of your own.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mine = hs.Equation("A = M1*M2/M3; 1/(1-eta) + A*(Zs - 1/(1-eta))")
    >>> hs.scores([mine, "BMCSL"]).query("quantity == 'Z'").round(4)
       model quantity     n     rms   worst
    0  yours        Z  <NA>  0.0468  0.1774
    6  BMCSL        Z  <NA>  0.0042 -0.0113
    """
    import pandas as pd

    d = checks.integer("d", d, min(FREEZING), max(FREEZING))
    pure, table = checks.choice("pure", pure, EQUATIONS), checks.choice("table", table, TABLES)
    if models is None:
        chosen = eos_models(d)
    else:
        listed = models if isinstance(models, Iterable) and not isinstance(models, str) else [models]
        chosen = [model_in(d, each, among=MODELS) for each in listed]
    rows = [row for model in chosen for row in _rows(model, d, pure, table)]
    return pd.DataFrame(rows, columns=["model", "quantity", "n", "rms", "worst"]).astype({"n": "Int64"})


def conditions(model: str | Equation, d: int = 3, n: int = 4, table: str = "modern") -> dict[str, bool]:
    """Which of the paper's consistency conditions a model's B* meets, in every mixed family of one order.

    Parameters
    ----------
    model : str or Equation
        Any that `reduced_virial` takes.
    d : int, default 3
        The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.
    n : int, default 4
        The order, from 2 to 10.
    table : str, default "modern"
        The virial coefficients of the fluid of one size: "modern", or "2001" for the paper's Table I.

    Returns
    -------
    dict of bool
        "symmetry": exchanging the two species changes nothing. Then, by the paper's equations, "(17)":
        equal sizes give the pure fluid; "(18)": the slope at α = 1 is exact; "(22)": the paper's limit at
        α → 0 is met; and "(23)": with one small sphere, the slope at α = 0 is exact.

    Raises
    ------
    InputError
        If an argument is out of range, or the model has no B*.

    See Also
    --------
    scores : How far a model is from the simulations.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> hs.conditions("SYH")
    {'symmetry': True, '(17)': True, '(18)': True, '(22)': False, '(23)': False}
    """
    d, n = checks.dimension(d), checks.integer("n", n, 2, checks.MAX_ORDER)
    return conditions_met(model_in(d, model, among=MODELS), d, n, checks.choice("table", table, TABLES))
