"""βμ of each size: a table for a few sizes, and a curve for many."""

from dataclasses import replace

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array
from hsmix_core.models import MODELS, Model
from hsmix_core.properties import functions_and_errors, state_functions

from ...drawing.plot import Plot, message_figure, span_of
from ...drawing.point_rows import REFERENCE_COLUMNS
from ...drawing.sources import NO_MODELS, models_at, why_no_pressures, why_no_reference
from ...drawing.sweep import Line, Steps
from ...drawing.table import Column, Row, Table
from ...scene import Scene
from ..view import Drawing
from .distribution import diameter_axis
from .mixture import at_each_width, chosen_models, extent, mixture_of, models_for, title_of

_PROBES = 20


def _probed(scene: Scene) -> tuple[Mixture, Array]:
    """A mixture whose last components are the sizes to ask about. Among many sizes those are species of their own."""
    mix = mixture_of(scene)
    if scene.has_few_sizes:
        return mix, np.array(mix.diameters)
    low, high = extent(scene)
    probes = (np.geomspace if scene.size_table and high > 30 * low else np.linspace)(0.98 * low, high, _PROBES)
    return Mixture([*mix.diameters, *probes], [*mix.fractions, *np.zeros(_PROBES)], scene.d), probes


def _potentials(scene: Scene, eta: Array | float, models: list[Model]) -> tuple[Array, dict[str, Array]]:
    mix, sizes = _probed(scene)
    reaching, _ = models_at(scene, models, float(np.max(eta)))
    found = state_functions(mix, eta, [model.name for model in reaching], scene.pure)
    return sizes, {name: values[..., -len(sizes) :] for name, values in found.items()}


def potential_figure(scene: Scene) -> Drawing:
    if reason := why_no_pressures(scene):
        return Drawing(message_figure(scene, reason))
    if not (models := chosen_models(scene, _probed(scene)[0])):
        return Drawing(message_figure(scene, NO_MODELS))
    plot = Plot(scene)
    sizes, potentials = _potentials(scene, scene.eta, models)
    plot.layout["xaxis"] = diameter_axis(plot, sizes.min(), sizes.max())
    setters = [values for name, values in potentials.items() if MODELS[name].stays_close] or [*potentials.values()]
    is_log = plot.layout["xaxis"]["type"] == "log" and scene.eta > 0
    for name, values in potentials.items():
        plot.curve(MODELS[name], sizes, values, "σ = %{x:.4g}: %{y:.6g}", uid=name)
    span = (
        span_of([np.log10(each[each > 0]) for each in setters], 0.04, 0.01)
        if is_log
        else span_of(setters, 0.04, 0.01, 0)
    )
    plot.layout["yaxis"] = plot.axis("<i>βμ</i>, excess", span, is_log)
    plot.layout["uirevision"] = scene.sizes_stamp
    note = f"The work, in kT, of inserting one particle of each size at η = {scene.eta:.10g}."
    plot.describe(f"Plot of the chemical potential against the diameter. {note}")
    return Drawing(plot.figure(), f"{note} The CSV adds the reference, with its error.")


def potential_lines(steps: Steps) -> list[Line]:
    scene = steps.scene
    if scene.pure == "kolafa" or scene.size_table or why_no_pressures(scene):  # that fluid ends within the slider
        return []
    mix, sizes = _probed(scene)
    if not (models := chosen_models(scene, mix)):
        return []
    if steps.slider == "eta":
        curves = steps.smoothly(lambda etas: np.stack([*_potentials(scene, etas, models)[1].values()], axis=1), 28)
    else:
        sizes = np.array([_probed(each)[1] for each in at_each_width(scene, steps.values)])

        def per_volume(widths: Array) -> Array:
            """Over 1 + σ^d it changes slowly."""
            found = (_potentials(replace(scene, width=width), scene.eta, models) for width in widths.tolist())
            return np.array([np.array([*values.values()]) / (1 + own**scene.d) for own, values in found])

        curves = steps.smoothly(per_volume, 14) * (1 + sizes[:, None] ** scene.d)
    return [Line(model.name, "y", sizes, curves[:, index]) for index, model in enumerate(models)]


def potential_table(scene: Scene) -> Table:
    title = f"βμ of each size at η = {scene.eta:.10g}, for {title_of(scene)}"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    mix, _ = _probed(scene)
    sizes, potentials = _potentials(scene, scene.eta, models_for(mix))
    columns = [
        Column("diameter", "Diameter"),
        *(Column.for_model(MODELS[name], scene.d, "#.5g") for name in potentials),
    ]
    rows = [Row(cells) for cells in np.transpose([sizes, *potentials.values()]).tolist()]
    if not (no_reference := why_no_reference(mix, scene.eta)):
        columns += REFERENCE_COLUMNS
        values, errors = functions_and_errors(mix, np.asarray(scene.eta))[:, -len(sizes) :].tolist()
        for row, value, error in zip(rows, values, errors, strict=True):
            row.cells, row.error = [*row.cells, value, error or "exact"], error
    return Table(
        title,
        columns,
        rows,
        f"The excess chemical potential: the work, in kT, of inserting one particle. {no_reference}".strip(),
    )
