"""Every approximation against all the shipped data, as full tables."""

from collections.abc import Callable, Sequence
from typing import Any

from hsmix_core.data import common_alphas, sampled_orders
from hsmix_core.judging import CONDITIONS, Score, clearly_best, conditions_met, pressure_score, virial_score
from hsmix_core.known import FREEZING
from hsmix_core.models import Model, eos_models, virial_models

from ...drawing.sources import FLUIDS, why_no_pressures, why_no_virials
from ...drawing.table import Column, Row, Table
from ...scene import Scene
from ...state import State, as_query

_SCORES = (
    Column("case", "Case", "s"),
    Column("model", "Model", "s"),
    Column("rms", "RMS", ".2%"),
    Column("worst", "Worst", "+.2%"),
)


def scored_orders(table: str) -> list[tuple[int, int]]:
    return [(d, n) for d, n in sampled_orders() if not why_no_virials(State(d=d, n=n, table=table))]


def scored_alphas() -> str:
    """In words. They are evenly spaced."""
    first, second, *_, last = common_alphas()
    return f"α = {first:g}, {second:g}, … {last:g}"


def leading(scores: Sequence[Score]) -> list[int]:
    """The index of the best, if it is clearly so and of any use."""
    return [index for index in clearly_best([score.rms for score in scores], scores[0].error) if scores[index].rms < 1]


def _ranked(
    case: dict[str, int],
    scores: dict[Model, Score],
    places: Sequence[str],
    more: Callable[[Model], Any] = lambda model: (),
) -> list[Row]:
    """Best first. `places` are the fields of the worst point that say where it is."""
    ranked, rows = sorted(scores.items(), key=lambda pair: pair[1].rms), []
    leads = leading([score for _, score in ranked])
    for index, (model, score) in enumerate(ranked):
        where = {name: getattr(score.where, name) for name in places}
        name = ", ".join(f"{name} = {value}" for name, value in case.items())
        cells = [name, model.label(case["d"]), score.rms, score.worst, *where.values(), *more(model)]
        link = as_query(view="explore", **case, **where)
        rows.append(Row(cells, [2] if index in leads else [], link, "" if index else "first"))
    return rows


def _virial_rows(d: int, n: int, table: str) -> list[Row]:
    scores = {model: virial_score(d, n, model.name, table) for model in virial_models(d)}
    return _ranked({"d": d, "n": n}, scores, ("n1", "alpha"), lambda model: conditions_met(model, d, n, table).values())


def virial_scores(scene: Scene) -> Table:
    columns = [
        *_SCORES,
        Column("n1", "at n_{1}", "d"),
        Column("alpha", "α"),
        *(Column(each.label) for each in CONDITIONS),
    ]
    cases = scored_orders(scene.table)
    meanings = "; ".join(f"“{condition.label}”, {condition.meaning}" for condition in CONDITIONS)
    note = (
        f"Relative deviations from this project's Monte Carlo points at {scored_alphas()}, best model first. "
        "In a family that passes "
        f"through zero they are relative to at least a tenth of its largest value. The conditions: {meanings}."
    )
    if len(cases) < len(sampled_orders()):
        note += " Cases that the 2001 table cannot treat are left out."
    rows = [row for d, n in cases for row in _virial_rows(d, n, scene.table)]
    return Table("Virial coefficients against the atlas", columns, rows, note)


def pressure_scores(scene: Scene) -> Table:
    dimensions, rows = [d for d in FREEZING if not why_no_pressures(State(d=d, pure=scene.pure))], []
    for d in dimensions:
        scores = {model: pressure_score(d, model.name, scene.pure) for model in eos_models(d)}
        rows += _ranked({"d": d}, scores, ("alpha", "x1", "eta"))
    note = (
        f"Relative deviations of Z from the simulations up to freezing, "
        f"with the {FLUIDS[scene.pure]} pure fluid, best model "
        "first. The data are our own, corrected to an infinite box, and in d = 3 those of Barošová et al. (1996)."
    )
    if len(dimensions) < len(FREEZING):
        note += " That pure fluid does not exist above d = 3."
    columns = [*_SCORES, Column("alpha", "at α"), Column("x1", "x_{1}", ".3g"), Column("eta", "η")]
    return Table("Equations of state against the simulations", columns, rows, note)
