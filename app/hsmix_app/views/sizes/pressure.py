"""Z(η) of many sizes, and the values at the slider's η."""

import math
from functools import lru_cache

import numpy as np

from hsmix_core import Mixture, compressibility_factor, isothermal_compressibility
from hsmix_core.checks import Array
from hsmix_core.judging import clearly_best, pressures_or_nan, spread, values_of
from hsmix_core.known import FREEZING
from hsmix_core.models import MODELS, Model
from hsmix_core.properties import functions_and_errors, own_spinodal, pressure_or_nan, state_functions
from hsmix_core.sizes import Composition, ideal_pressure

from ...drawing.answers import OWN_FIT, in_words, pressure_answers, shown_value
from ...drawing.plot import Plot, message_figure, span_of
from ...drawing.pressure_plot import draw_pressures, shade_unstable, swept_pressures, unstable_etas
from ...drawing.sources import SOURCES, fit_end_note, models_at, particles_in, why_no_pressures, why_no_reference
from ...drawing.strip import Curves
from ...drawing.sweep import Line, Steps
from ...drawing.table import SPREAD, Column, Row, Table, cells_of, places_for
from ...scene import Scene
from ...state import ETA_ENDS, MANY_SIZES_ETA_ENDS
from ..view import Drawing
from .mixture import at_each_width, chosen_models, mixture_of, models_for, title_of


def _pressures(mix: Mixture, models: list[Model], pure: str, etas: Array) -> Curves:
    composition = Composition.of(mix)
    return Curves(etas, *pressure_or_nan(composition, etas), pressures_or_nan(composition, etas, models, pure))


def _etas(d: int) -> Array:
    return np.union1d(np.linspace(0, MANY_SIZES_ETA_ENDS[d], 67).round(10), [FREEZING.get(d, 0), ETA_ENDS[d]])


def _one_size(scene: Scene) -> Array:
    one = Composition.of(Mixture([1], [1], scene.d))
    return pressures_or_nan(one, _etas(scene.d), [MODELS["SYH"]], scene.pure)["SYH"]


def pressure_figure(scene: Scene) -> Drawing:
    if reason := why_no_pressures(scene):
        return Drawing(message_figure(scene, reason))
    plot, mix, runs, one_size = Plot(scene), mixture_of(scene), scene.size_runs, _one_size(scene)
    models = chosen_models(scene, mix)
    curves = _pressures(mix, models, scene.pure, _etas(scene.d))
    at_runs = _pressures(mix, models, scene.pure, np.array([run.eta for run in runs]))
    span = span_of([one_size, values_of(runs)], 0.04, 0.01)
    plot.line("One size", curves.x, one_size, plot.soft, 3, opacity=0.35, uid="fixed")
    shade_unstable(plot, unstable_etas(mix), span)
    draw_pressures(plot, "eta", curves, runs, at_runs, span)
    notes = [why_no_reference(mix, 0), fit_end_note(scene, curves.x[-1]), *plot.notes()]
    return Drawing(plot.figure(), " ".join(filter(None, notes)))


@lru_cache(maxsize=4)
def _across_widths(scene: Scene, widths: tuple[float, ...]) -> list[Line]:
    etas = _etas(scene.d)
    mixes = map(mixture_of, at_each_width(scene, np.array(widths)))
    at_width = [_pressures(mix, chosen_models(scene, mix), scene.pure, etas) for mix in mixes]
    references = np.array([curves.reference for curves in at_width])
    errors = np.array([curves.error for curves in at_width])
    models = {name: np.array([curves.models[name] for curves in at_width]) for name in at_width[0].models}
    return swept_pressures(Curves(etas, references, errors, models))


def pressure_lines(steps: Steps) -> list[Line]:
    scene = steps.scene
    if why_no_pressures(scene):
        return []
    at_any_eta = Scene(d=scene.d, sizes=scene.sizes, pure=scene.pure, models=scene.models)  # so that the cache serves
    return _across_widths(at_any_eta, tuple(steps.values.tolist()))


def answers(steps: Steps) -> list[str]:
    scene = steps.scene
    if steps.slider == "width":
        mixes = map(mixture_of, at_each_width(scene, steps.values))
        return [pressure_answers(Composition.of(mix), steps.eta)[0] for mix in mixes]
    mix = mixture_of(scene)
    return pressure_answers(Composition.of(mix), steps.eta, np.inf if steps.slider else own_spinodal(mix))


def cited(scene: Scene) -> str:
    (answer,) = answers(Steps(scene))
    if scene.diameters:
        fractions = [float(f"{fraction:.10g}") for fraction in mixture_of(scene).fractions]
        sizes = f"diameters {list(scene.diameters)} and fractions by number {fractions}"
    elif scene.size_table:
        sizes = f"the {len(scene.size_table.diameters):,} sizes of “{scene.size_table.name}”"
    else:
        sizes = f"{title_of(scene)} (their standard deviation over their mean)"
    return in_words(answer, f"{particles_in(scene.d)} with {sizes}, at η = {scene.eta:.10g}")


def about(scene: Scene) -> str:
    return f"Plot of the pressure Z against the packing fraction, for {title_of(scene)}. At η = {scene.eta:g},"


def pressure_table(scene: Scene) -> Table:
    title = f"Z for {title_of(scene)}"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    mix = mixture_of(scene)
    curves = _pressures(mix, models_for(mix), scene.pure, _etas(scene.d))
    names = [
        "eta",
        *(MODELS[name].label(scene.d) for name in curves.models),
        "one_size",
        "reference",
        "reference_error",
    ]
    columns = curves.x, *curves.models.values(), _one_size(scene), curves.reference, curves.error
    return Table(title, list(map(Column, names)), [Row(cells_of(cells)) for cells in zip(*columns, strict=True)])


def runs_table(scene: Scene) -> Table:
    rows = [Row([datum.eta, datum.value, datum.error, SOURCES[datum.source].label]) for datum in scene.size_runs]
    note = "Corrected to an infinite box." if rows else "This plot has no points."
    return Table(
        f"Runs of {title_of(scene)}", [*map(Column, ("eta", "Z", "error")), Column("source", format="s")], rows, note
    )


def osmotic_pressure(scene: Scene) -> str:
    """For spheres whose sizes have a unit. Where the reference has ended, SP stands in."""
    if not (scene.size_table and scene.size_table.metres and scene.d == 3 and scene.eta):
        return ""
    mix = mixture_of(scene)
    z, error = map(float, pressure_or_nan(Composition.of(mix), np.asarray(scene.eta)))
    if np.isnan(z):
        z, error = compressibility_factor(mix, scene.eta, "SP"), 0.0
    ideal = ideal_pressure(mix, scene.eta, scene.size_table.metres, scene.size_table.temperature)
    power = 0 if 0.01 <= z * ideal < 1e4 else math.floor(math.log10(z * ideal))
    value, error = z * ideal / 10.0**power, error * ideal / 10.0**power
    number = shown_value(value, error) if error else f"{value:.3g}"
    if power:
        number = f"{f'({number})' if error else number} × 10<sup>{str(power).replace('-', '−')}</sup>"
    return f"Osmotic pressure {'=' if error else '≈'} {number} Pa"


def values_table(scene: Scene) -> Table:
    title, mix = f"At η = {scene.eta:.10g}, for {title_of(scene)}", mixture_of(scene)
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    (models, ended), no_reference = models_at(scene, models_for(mix), scene.eta), why_no_reference(mix, scene.eta)
    found = state_functions(mix, scene.eta, [model.name for model in models], scene.pure)
    values = [[*found[name][:2], isothermal_compressibility(mix, scene.eta, name, scene.pure)] for name in found]
    rows = [Row([model.label(scene.d), *cells_of(own)]) for model, own in zip(models, values, strict=True)]
    columns = [
        Column("model", "Model", "s"),
        Column("Z", format="#.6g"),
        Column("a_ex", "βa", "#.6g"),
        Column("compressibility", "ρkTκ", "#.4g"),
    ]
    note = "βa is the excess free energy per particle in kT, and κ the isothermal compressibility."
    if no_reference:
        if len(rows) > 1:
            rows.append(Row(["Spread", *map(SPREAD.text, spread(np.array(values)).tolist())], style="summary"))
        return Table(title, columns, rows, f"{note} {no_reference} So nothing is ranked. {ended}".strip())

    (z, energy), (error, energy_error) = functions_and_errors(mix, np.asarray(scene.eta))[:, :2].tolist()
    deviations = [float(own[0]) - z for own in values]
    best = clearly_best(deviations, max(error, 10.0 ** -places_for(error)) if error else 0)
    for index, (row, deviation) in enumerate(zip(rows, deviations, strict=True)):
        row.cells, row.best, row.error = [*row.cells, deviation, None, None], [4] if index in best else [], error
    cells = ["Reference", z, energy, isothermal_compressibility(mix, scene.eta, "REF"), None, error, energy_error]
    rows.append(
        Row(cells, style="first current", texts={1: shown_value(z, error), 2: shown_value(energy, energy_error)})
    )
    columns += [
        Column("deviation", "Z − reference", "+.4f", follows_error=True),
        Column("error", hidden=True),
        Column("a_ex_error", hidden=True),
    ]
    note += f" The last row is {OWN_FIT}. A model is marked where it is nearest by more than the error."
    return Table(title, columns, rows, f"{note} {ended}".strip())
