"""Every approximation against all the shipped data."""

from hsmix_core.comparison import pressure_score, virial_score
from hsmix_core.consistency import CONDITIONS, conditions_met
from hsmix_core.datasets import PressureDatum, VirialDatum, pressure_data, sampled_orders
from hsmix_core.models import eos_models, virial_models

from ...drawing.sources import FLUIDS, why_no_pressures, why_no_virials
from ...drawing.table import Column, Row, Table
from ...state import ETA_ENDS, Scene, State, as_query

_SCORES = (Column("model", "Model", "s"), Column("rms", "RMS", ".2%"), Column("worst", "Worst", "+.2%"))


def virial_scores(scene: Scene) -> Table:
    columns = [Column("case", "Case", "s"), *_SCORES, Column("n1", "at n_{1}", "d"), Column("alpha", "α")]
    columns += [Column(condition.label) for condition in CONDITIONS]
    rows, skipped = [], False
    for d, n in sampled_orders():
        if why_no_virials(State(d=d, n=n, table=scene.table)):
            skipped = True
            continue
        scores = [(virial_score(d, n, model.name, scene.table), model) for model in virial_models(d)]
        for place, (score, model) in enumerate(sorted(scores, key=lambda pair: pair[0].rms)):
            assert isinstance(score.where, VirialDatum)
            where = {"n1": score.where.n1, "alpha": score.where.alpha}
            cells = [f"d = {d}, n = {n}", model.label(d), score.rms, score.worst, *where.values()]
            cells += conditions_met(model, d, n, scene.table).values()
            link = as_query(view="explore", d=d, n=n, **where)
            rows.append(Row(cells, [] if place else [2], link, "" if place else "first"))
    note = (
        "Relative deviations from this project's Monte Carlo points, best model first. In a family that passes "
        "through zero they are relative to at least a tenth of its largest value. "
        "The conditions: "
        + "; ".join(f"“{condition.label}”, {condition.meaning}" for condition in CONDITIONS)
        + "."
        + " Cases that the 2001 table cannot treat are left out." * skipped
    )
    return Table("Virial coefficients against the atlas", columns, rows, note)


def pressure_scores(scene: Scene) -> Table:
    columns = [
        Column("case", "Case", "s"),
        *_SCORES,
        Column("alpha", "at α"),
        Column("x1", "x_{1}"),
        Column("eta", "η"),
    ]
    rows, skipped = [], False
    for d in filter(pressure_data, ETA_ENDS):
        if why_no_pressures(State(d=d, pure=scene.pure)):
            skipped = True
            continue
        scores = [(pressure_score(d, model.name, scene.pure), model) for model in eos_models(d)]
        for place, (score, model) in enumerate(sorted(scores, key=lambda pair: pair[0].rms)):
            assert isinstance(score.where, PressureDatum)
            where = {"alpha": score.where.alpha, "x1": score.where.x1, "eta": score.where.eta}
            cells = [f"d = {d}", model.label(d), score.rms, score.worst, *where.values()]
            rows.append(
                Row(cells, [] if place else [2], as_query(view="explore", d=d, **where), "" if place else "first")
            )
    note = (
        f"Relative deviations of Z from all the simulations, with the {FLUIDS[scene.pure]} pure fluid, "
        "best model first. The data are our own and, in d = 3, the published values of Barošová et al. (1996)."
        + " The 2001 Padé form does not exist above d = 3."
        * skipped
    )
    return Table("Equations of state against the simulations", columns, rows, note)
