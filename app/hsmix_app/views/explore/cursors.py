"""The values at the two cursors."""

import math

import numpy as np

from hsmix_core.datasets import virial_data
from hsmix_core.thermodynamics import state_functions
from hsmix_core.virials import exact_or_nan, mixed_virials

from ...drawing.sources import why_no_pressures, why_no_virials
from ...drawing.table import Column, Row, Table
from ...state import Scene

NO_MODELS = "No approximation is chosen."


def virial_values(scene: Scene) -> Table:
    title, d, alpha = f"B* at α = {scene.alpha:.10g}", scene.d, scene.alpha
    if reason := why_no_virials(scene):
        return Table(title, note=reason)
    families = [(n1, scene.n - n1) for n1 in range(1, scene.n)]
    columns = [Column("n1", "n_{1}", "d"), Column("n2", "n_{2}", "d")]
    columns += [Column.for_model(model, d, "#.6g") for model in scene.virial_models]
    values = [mixed_virials(scene.n, alpha, d, model, scene.table).tolist() for model in scene.virial_models]
    cells = [[*family, *own] for family, *own in zip(families, *values, strict=True)]
    exact = [float(exact_or_nan(*family, np.asarray(alpha), d)) for family in families]
    if not all(map(math.isnan, exact)):
        columns.append(Column("exact", "Exact", "#.6g"))
        cells = [[*row, None if math.isnan(value) else value] for row, value in zip(cells, exact, strict=True)]
    note = f"For d = {d}, with the {scene.table} table of pure-fluid coefficients."
    if sampled := [datum for datum in virial_data(d, scene.n) if datum.alpha == alpha]:
        columns += [Column("monte_carlo", "Sampled", "#.6g"), Column("error", "±", "#.2g")]
        cells = [[*row, datum.value, datum.error] for row, datum in zip(cells, sampled, strict=True)]
    elif virial_data(d, scene.n):
        note += " Monte Carlo values stand at α = 0.05, 0.1, 0.2, … 1."
    return Table(title, columns, [Row(row, style="current" * (row[0] == scene.n1)) for row in cells], note)


def thermodynamic_values(scene: Scene) -> Table:
    title = f"Thermodynamics at η = {scene.eta:.10g}"
    if reason := why_no_pressures(scene) or (not scene.eos_models and NO_MODELS):
        return Table(title, note=reason)
    found = state_functions(scene.mixture, scene.eta, [model.name for model in scene.eos_models], scene.pure)
    columns = [
        Column("quantity", "Quantity", "s"),
        *(Column.for_model(model, scene.d, "#.6g") for model in scene.eos_models),
    ]
    rows = [
        Row([name, *(float(values[index]) for values in found.values())])
        for index, name in enumerate(["Z", "βa", "βμ₁", "βμ₂"])
    ]
    note = "βa is the excess free energy per particle, and βμ each species' excess chemical potential, in kT."
    return Table(title, columns, rows, note)
