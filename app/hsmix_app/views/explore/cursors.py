"""The tables of the values at the two plots' cursors: B* at the slider's α, and the thermodynamics at its η."""

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.data import VirialDatum, virial_data
from hsmix_core.judging import clearly_best, spread
from hsmix_core.models import Model
from hsmix_core.properties import functions_and_errors, mixed_virials, state_functions, virial_or_nan

from ...drawing.point_rows import REFERENCE_COLUMNS, add_reference
from ...drawing.sources import NO_MODELS, models_at, why_no_pressures, why_no_reference, why_no_virials
from ...drawing.table import SPREAD, Column, Row, Table, cells_of
from ...scene import Scene
from .virial import why_no_reference_virial

_FIRST_MODEL_CELL = 2  # in the table of B*, after n1 and n2
_QUANTITIES = ("Z", "βa", "βμ₁", "βμ₂")  # in the order of `state_functions`


def _virial_columns(d: int, models: list[Model], has_reference: bool, has_spread: bool) -> list[Column]:
    return [
        Column("n1", "n_{1}", "d"),
        Column("n2", "n_{2}", "d"),
        *(Column.for_model(model, d, "#.6g") for model in models),
        Column("exact", hidden=True),
        Column("monte_carlo", hidden=True),
        Column("error", hidden=True),
        Column("reference", "Reference", "#.6g", hidden=not has_reference, follows_error=True),
        Column("reference_error", "±", ".1g", hidden=not has_reference, follows_error=True),
        Column(SPREAD.key, SPREAD.label, SPREAD.format, hidden=not has_spread),
    ]


def _family_row(
    scene: Scene, n1: int, of_models: Array, reference: float, error: float, point: VirialDatum | None, has_spread: bool
) -> Row:
    """One family's row under `_virial_columns`. `point` is its Monte Carlo value at the scene's α, if it has one."""
    is_exact = bool(error == 0)
    reference_cell, error_cell = cells_of([reference, error])
    cells = [
        n1,
        scene.n - n1,
        *of_models.tolist(),
        reference_cell if is_exact else None,
        point.value if point else None,
        point.error if point else None,
        reference_cell,
        "exact" if is_exact else error_cell,
        float(spread(of_models)) if has_spread else None,
    ]
    best_cells = []
    if reference_cell is not None:
        deviations = (of_models - reference).tolist()
        best_cells = [_FIRST_MODEL_CELL + index for index in clearly_best(deviations, error)]
    return Row(cells, best_cells, style="current" if n1 == scene.n1 else "", error=error_cell)


def virial_values(scene: Scene) -> Table:
    """The table of each model's B* and the reference, with a row for each mixed family."""
    title = f"B* at α = {scene.alpha:.10g}"
    if reason := why_no_virials(scene):
        return Table(title, note=reason)
    d, n, models = scene.d, scene.n, scene.virial_models
    families = range(1, n)
    values = np.empty((len(models), len(families)))
    for index, model in enumerate(models):
        values[index] = mixed_virials(n, scene.alpha, d, model, scene.table)
    alpha = np.asarray(scene.alpha)
    references_and_errors = [virial_or_nan(n1, n - n1, alpha, d) for n1 in families]
    references, errors = np.transpose(references_and_errors)
    points = {datum.n1: datum for datum in virial_data(d, n) if datum.alpha == scene.alpha}

    lacks_reference = np.isnan(references)  # for each family
    has_spread = bool(lacks_reference.any()) and len(models) > 1
    columns = _virial_columns(d, models, has_reference=not lacks_reference.all(), has_spread=has_spread)
    rows = [
        _family_row(scene, n1, values[:, index], references[index], errors[index], points.get(n1), has_spread)
        for index, n1 in enumerate(families)
    ]
    note = f"For d = {d}, with the {scene.table} table of pure-fluid coefficients. "
    if lacks_reference.any():
        note += f"{why_no_reference_virial(d, n)} Without it nothing is ranked."
    else:
        note += "A model is marked where it is nearest by more than the error."
    return Table(title, columns, rows, note)


def thermodynamic_values(scene: Scene) -> Table:
    """The table of Z, βa and the two βμ, with a column for each model and for the reference."""
    title = f"Thermodynamics at η = {scene.eta:.10g}"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    if not scene.eos_models:
        return Table(title, note=NO_MODELS)
    models, why_models_end = models_at(scene, scene.eos_models, scene.eta)
    columns = [Column("quantity", "Quantity", "s")]
    columns += [Column.for_model(model, scene.d, "#.6g") for model in models]
    functions = state_functions(scene.mixture, scene.eta, [model.name for model in models], scene.pure)
    rows = []
    for index, quantity in enumerate(_QUANTITIES):
        of_models = [float(values[index]) for values in functions.values()]
        rows.append(Row([quantity, *of_models]))

    why_unreferenced = why_no_reference(scene.mixture, scene.eta)
    if not why_unreferenced:
        columns += REFERENCE_COLUMNS
        references, errors = functions_and_errors(scene.mixture, np.asarray(scene.eta)).tolist()
        add_reference(rows, references, errors)
    note = "βa is the excess free energy per particle, and βμ each species' excess chemical potential, in kT."
    return Table(title, columns, rows, " ".join(filter(None, [note, why_models_end, why_unreferenced])))
