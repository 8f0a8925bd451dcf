"""Every approximation against all the shipped data, as full tables."""

from collections.abc import Callable, Sequence
from typing import Any

from hsmix_core.data import common_alphas, sampled_orders
from hsmix_core.judging import CONDITIONS, Score, clearly_best, conditions_met, pressure_score, virial_score
from hsmix_core.known import FREEZING
from hsmix_core.models import Model, eos_models, virial_models

from ...drawing.sources import why_no_pressures, why_no_virials
from ...drawing.table import Column, Row, Table
from ...scene import Scene
from ...settings import FLUIDS, Settings, as_query

_SCORES = (
    Column("case", "Case", "s"),
    Column("model", "Model", "s"),
    Column("rms", "RMS", ".2%"),
    Column("worst", "Worst", "+.2%"),
)
_RMS_CELL = 2  # its index among those columns
_USELESS_RMS = 1  # a model that is 100% off is not marked as the best


def scored_orders(table: str) -> list[tuple[int, int]]:
    """The cases (d, n) that have Monte Carlo points, and that this table of pure-fluid coefficients can treat."""
    return [(d, n) for d, n in sampled_orders() if not why_no_virials(Settings(d=d, n=n, table=table))]


def scored_alphas() -> str:
    """The evenly spaced size ratios at which B* is scored, in words."""
    first, second, *_, last = common_alphas()
    return f"α = {first:g}, {second:g}, … {last:g}"


def clear_winner(scores: Sequence[Score]) -> int | None:
    """The index of the best score. It is None if that leads by no more than the points' error, or is of no use."""
    error_of_points = scores[0].error  # all are scored on the same points
    best = clearly_best([score.rms for score in scores], error_of_points)
    if not best:
        return None
    (winner,) = best
    return winner if scores[winner].rms < _USELESS_RMS else None


def _ranked_rows(
    case: dict[str, int],
    scores: dict[Model, Score],
    coordinates: Sequence[str],
    last_cells: Callable[[Model], Any] = lambda model: (),
) -> list[Row]:
    """A row for each model in one case, best first. `coordinates` are the fields that locate a model's worst point."""
    case_name = ", ".join(f"{name} = {value}" for name, value in case.items())
    ranked = sorted(scores, key=lambda model: scores[model].rms)
    winner = clear_winner([scores[model] for model in ranked])
    rows = []
    for index, model in enumerate(ranked):
        score = scores[model]
        worst_point = {name: getattr(score.where, name) for name in coordinates}
        row = Row(
            cells=[
                case_name,
                model.label(case["d"]),
                score.rms,
                score.worst,
                *worst_point.values(),
                *last_cells(model),
            ],
            best=[_RMS_CELL] if index == winner else [],
            link=as_query(view="explore", **case, **worst_point),
            style="first" if index == 0 else "",
        )
        rows.append(row)
    return rows


def _virial_rows(d: int, n: int, table: str) -> list[Row]:
    scores = {model: virial_score(d, n, model, table) for model in virial_models(d)}
    return _ranked_rows(
        case={"d": d, "n": n},
        scores=scores,
        coordinates=("n1", "alpha"),
        last_cells=lambda model: conditions_met(model, d, n, table).values(),
    )


def virial_scores(scene: Scene) -> Table:
    columns = [
        *_SCORES,
        Column("n1", "at n_{1}", "d"),
        Column("alpha", "α"),
        *(Column(condition.label) for condition in CONDITIONS),
    ]
    cases = scored_orders(scene.table)
    meanings = "; ".join(f"“{condition.label}”, {condition.meaning}" for condition in CONDITIONS)
    note = (
        f"Relative deviations from this project's Monte Carlo points at {scored_alphas()}, best model first. "
        "In a family that passes through zero they are relative to at least a tenth of its largest value. "
        f"The conditions: {meanings}."
    )
    if len(cases) < len(sampled_orders()):
        note += " Cases that the 2001 table cannot treat are left out."
    rows = [row for d, n in cases for row in _virial_rows(d, n, scene.table)]
    return Table("Virial coefficients against the atlas", columns, rows, note)


def pressure_scores(scene: Scene) -> Table:
    dimensions = [d for d in FREEZING if not why_no_pressures(Settings(d=d, pure=scene.pure))]
    rows = []
    for d in dimensions:
        scores = {model: pressure_score(d, model, scene.pure) for model in eos_models(d)}
        rows += _ranked_rows(case={"d": d}, scores=scores, coordinates=("alpha", "x1", "eta"))
    note = (
        "Relative deviations of Z from the simulations up to freezing, "
        f"with the {FLUIDS[scene.pure]} pure fluid, best model first. "
        "The data are our own, corrected to an infinite box, and in d = 3 those of Barošová et al. (1996)."
    )
    if len(dimensions) < len(FREEZING):
        note += " That pure fluid does not exist above d = 3."
    columns = [*_SCORES, Column("alpha", "at α"), Column("x1", "x_{1}", ".3g"), Column("eta", "η")]
    return Table("Equations of state against the simulations", columns, rows, note)
