"""βμ of each size: a table for a few sizes, and a curve for many."""

from typing import NamedTuple

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array
from hsmix_core.models import MODELS, Model
from hsmix_core.properties import functions_and_errors, state_functions

from ...drawing.plot import Plot, Span, message_figure, span_of
from ...drawing.point_rows import REFERENCE_COLUMNS, add_reference
from ...drawing.sources import NO_MODELS, models_at, why_no_pressures, why_no_reference
from ...drawing.sweep import Line, Steps
from ...drawing.table import Column, Row, Table
from ...scene import Scene
from ..view import Drawing
from .distribution import diameter_axis, has_log_axis
from .mixture import at_each_width, chosen_models, extent, mixture_of, models_for, title_of

_PROBES = 20  # the points on a curve
_FIRST_PROBE = 0.98  # of the smallest diameter, so that a curve has some length even if all sizes are the same
# A sweep computes βμ at this many values of its slider, and interpolates between them.
_ETA_NODES = 28
_WIDTH_NODES = 14


class _Probed(NamedTuple):
    """The diameters at which βμ is wanted, and a mixture whose last components have those diameters."""

    mix: Mixture
    sizes: Array


class _Potentials(NamedTuple):
    sizes: Array
    by_model: dict[str, Array]  # βμ, with the sizes along the last axis
    why_models_end: str  # a sentence that says why some models are left out, or "" if none is


def _probed(scene: Scene) -> _Probed:
    """A few sizes are probed as they are. To many sizes, probes across their range are added at zero concentration."""
    mix = mixture_of(scene)
    if scene.has_few_sizes:
        return _Probed(mix, np.array(mix.diameters))
    low, high = extent(scene)
    if has_log_axis(scene, low, high):
        probes = np.geomspace(_FIRST_PROBE * low, high, _PROBES)
    else:
        probes = np.linspace(_FIRST_PROBE * low, high, _PROBES)
    diameters = [*mix.diameters, *probes]
    fractions = [*mix.fractions, *np.zeros(_PROBES)]
    return _Probed(Mixture(diameters, fractions, scene.d), probes)


def _of_probes(functions: Array, sizes: Array) -> Array:
    """The βμ of the probed sizes, which come last in the core's [Z, βa, βμ_1, βμ_2, …]."""
    return functions[..., -len(sizes) :]


def _potentials(scene: Scene, eta: Array | float, models: list[Model]) -> _Potentials:
    """βμ of the probed sizes, by each of these models that reaches the highest η."""
    mix, sizes = _probed(scene)
    models_in_range, why_models_end = models_at(scene, models, float(np.max(eta)))
    functions = state_functions(mix, eta, [model.name for model in models_in_range], scene.pure)
    by_model = {name: _of_probes(values, sizes) for name, values in functions.items()}
    return _Potentials(sizes, by_model, why_models_end)


def _y_span(potentials: dict[str, Array], is_log: bool) -> Span:
    """The range of βμ. The models that stay close to the reference set it, if any of those is drawn."""
    curves = [values for name, values in potentials.items() if MODELS[name].stays_close]
    if not curves:
        curves = list(potentials.values())
    if is_log:
        decades = [np.log10(values[values > 0]) for values in curves]
        return span_of(decades, pad=0.04, least=0.01)
    return span_of(curves, pad=0.04, least=0.01, include=0)


def potential_figure(scene: Scene) -> Drawing:
    if reason := why_no_pressures(scene):
        return Drawing(message_figure(scene, reason))
    mix = _probed(scene).mix
    models = chosen_models(scene, mix)
    if not models:
        return Drawing(message_figure(scene, NO_MODELS))
    plot = Plot(scene)
    sizes, potentials, why_models_end = _potentials(scene, scene.eta, models)
    for name, values in potentials.items():
        plot.curve(MODELS[name], sizes, values, "σ = %{x:.4g}: %{y:.6g}", uid=name)
    plot.layout["xaxis"] = diameter_axis(plot, sizes.min(), sizes.max())
    is_log = plot.layout["xaxis"]["type"] == "log" and scene.eta > 0  # at η = 0 every βμ is zero
    plot.layout["yaxis"] = plot.axis("<i>βμ</i>, excess", _y_span(potentials, is_log), is_log)
    plot.layout["uirevision"] = scene.sizes_stamp
    note = f"The work, in kT, of inserting one particle of each size at η = {scene.eta:.10g}."
    plot.describe(f"Plot of the chemical potential against the diameter. {note}")
    about_csv = "" if why_no_reference(mix, scene.eta) else "The CSV adds the reference, with its error."
    notes = [note, why_models_end, about_csv]
    return Drawing(plot.figure(), " ".join(filter(None, notes)))


def _along_eta(steps: Steps, models: list[Model]) -> Array:
    """βμ as [step, model, size], along the slider of η."""

    def at_etas(etas: Array) -> Array:
        potentials = _potentials(steps.scene, etas, models)
        return np.stack(list(potentials.by_model.values()), axis=1)

    return steps.interpolated(at_etas, _ETA_NODES)


def _along_width(steps: Steps, models: list[Model], sizes: Array) -> Array:
    """βμ as [step, model, size], along the slider of the width. `sizes` are the probes, as [step, size].

    What is interpolated is βμ / (1 + σ^d), since that changes slowly as the probes move with the width.
    """
    d = steps.scene.d

    def scaled_at_widths(widths: Array) -> Array:
        scaled = []
        for scene in at_each_width(steps.scene, widths):
            potentials = _potentials(scene, scene.eta, models)
            values = np.array(list(potentials.by_model.values()))
            scaled.append(values / (1 + potentials.sizes**d))
        return np.array(scaled)

    return steps.interpolated(scaled_at_widths, _WIDTH_NODES) * (1 + sizes[:, None] ** d)


def potential_lines(steps: Steps) -> list[Line]:
    """The plot's lines at every step of a slider."""
    scene = steps.scene
    fluid_ends_within_slider = scene.pure == "kolafa"
    if fluid_ends_within_slider or scene.size_table or why_no_pressures(scene):
        return []
    mix, sizes = _probed(scene)
    models = chosen_models(scene, mix)
    if not models:
        return []
    if steps.slider == "eta":
        curves = _along_eta(steps, models)
    else:
        sizes = np.array([_probed(at_width).sizes for at_width in at_each_width(scene, steps.values)])
        curves = _along_width(steps, models, sizes)
    return [Line(model.name, "y", sizes, curves[:, index]) for index, model in enumerate(models)]


def potential_table(scene: Scene) -> Table:
    title = f"βμ of each size at η = {scene.eta:.10g}, for {title_of(scene)}"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    mix = _probed(scene).mix
    sizes, potentials, why_models_end = _potentials(scene, scene.eta, models_for(mix))
    columns = [Column("diameter", "Diameter")]
    columns += [Column.for_model(MODELS[name], scene.d, "#.5g") for name in potentials]
    numbers = np.column_stack([sizes, *potentials.values()])
    rows = [Row(cells) for cells in numbers.tolist()]

    why_unreferenced = why_no_reference(mix, scene.eta)
    if not why_unreferenced:
        columns += REFERENCE_COLUMNS
        functions = functions_and_errors(mix, np.asarray(scene.eta))
        references, errors = _of_probes(functions, sizes).tolist()
        add_reference(rows, references, errors)
    note = "The excess chemical potential: the work, in kT, of inserting one particle."
    notes = [note, why_models_end, why_unreferenced]
    return Table(title, columns, rows, " ".join(filter(None, notes)))
