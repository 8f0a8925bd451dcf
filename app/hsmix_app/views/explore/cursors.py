"""The values at the two cursors."""

import numpy as np

from hsmix_core.data import virial_data
from hsmix_core.judging import clearly_best, spread
from hsmix_core.properties import functions_and_errors, mixed_virials, state_functions, virial_or_nan

from ...drawing.point_rows import REFERENCE_COLUMNS
from ...drawing.sources import NO_MODELS, models_at, why_no_pressures, why_no_reference, why_no_virials
from ...drawing.table import SPREAD, Column, Row, Table, cells_of
from ...scene import Scene
from .virial import why_no_reference_virial


def virial_values(scene: Scene) -> Table:
    title, d, n, alpha = f"B* at α = {scene.alpha:.10g}", scene.d, scene.n, np.asarray(scene.alpha)
    if reason := why_no_virials(scene):
        return Table(title, note=reason)
    models = scene.virial_models
    values = np.reshape(
        [mixed_virials(n, scene.alpha, d, model, scene.table) for model in models], (len(models), n - 1)
    )
    references, errors = np.transpose([virial_or_nan(n1, n - n1, alpha, d) for n1 in range(1, n)])
    sampled = {datum.n1: datum for datum in virial_data(d, n) if datum.alpha == scene.alpha}
    has_reference, has_spread = not np.isnan(references).all(), np.isnan(references).any() and len(models) > 1

    rows = []
    for n1, own, reference, error in zip(range(1, n), values.T, references, errors, strict=True):
        is_exact, point = bool(error == 0), sampled.get(n1)
        files_only = [float(reference) if is_exact else None, point and point.value, point and point.error]
        cells = [
            n1,
            n - n1,
            *own.tolist(),
            *files_only,
            *cells_of([reference]),
            "exact" if is_exact else cells_of([error])[0],
        ]
        cells.append(float(spread(own)) if has_spread else None)
        best = [] if np.isnan(reference) else clearly_best((own - reference).tolist(), error)
        rows.append(
            Row(
                cells,
                [2 + index for index in best],
                style="current" if n1 == scene.n1 else "",
                error=cells_of([error])[0],
            )
        )
    columns = [
        Column("n1", "n_{1}", "d"),
        Column("n2", "n_{2}", "d"),
        *(Column.for_model(model, d, "#.6g") for model in models),
        *(Column(key, hidden=True) for key in ("exact", "monte_carlo", "error")),
        Column("reference", "Reference", "#.6g", hidden=not has_reference, follows_error=True),
        Column("reference_error", "±", ".1g", hidden=not has_reference, follows_error=True),
        Column(SPREAD.key, SPREAD.label, SPREAD.format, hidden=not has_spread),
    ]
    note = f"For d = {d}, with the {scene.table} table of pure-fluid coefficients. "
    if np.isnan(references).any():
        return Table(title, columns, rows, f"{note}{why_no_reference_virial(d, n)} Without it nothing is ranked.")
    return Table(title, columns, rows, f"{note}A model is marked where it is nearest by more than the error.")


def thermodynamic_values(scene: Scene) -> Table:
    title = f"Thermodynamics at η = {scene.eta:.10g}"
    if reason := why_no_pressures(scene) or (not scene.eos_models and NO_MODELS):
        return Table(title, note=reason)
    models, ended = models_at(scene, scene.eos_models, scene.eta)
    columns = [Column("quantity", "Quantity", "s"), *(Column.for_model(model, scene.d, "#.6g") for model in models)]
    found = state_functions(scene.mixture, scene.eta, [model.name for model in models], scene.pure)
    rows = [
        Row([name, *(float(values[index]) for values in found.values())])
        for index, name in enumerate(["Z", "βa", "βμ₁", "βμ₂"])
    ]
    if not (no_reference := why_no_reference(scene.mixture, scene.eta)):
        columns += REFERENCE_COLUMNS
        for row, value, error in zip(
            rows, *functions_and_errors(scene.mixture, np.asarray(scene.eta)).tolist(), strict=True
        ):
            row.cells, row.error = [*row.cells, value, error or "exact"], error
    note = "βa is the excess free energy per particle, and βμ each species' excess chemical potential, in kT."
    return Table(title, columns, rows, " ".join(filter(None, [note, ended, no_reference])))
