"""Z(η) of many sizes, and the values at the slider's η."""

import math
from functools import lru_cache
from html import escape
from typing import NamedTuple

import numpy as np

from hsmix_core import Mixture, compressibility_factor, isothermal_compressibility
from hsmix_core.checks import Array
from hsmix_core.judging import clearly_best, pressures_or_nan, spread, values_of
from hsmix_core.known import FREEZING
from hsmix_core.models import MODELS, Model
from hsmix_core.properties import functions_and_errors, own_spinodal, pressure_or_nan, state_functions
from hsmix_core.sizes import METRES, Composition, ideal_pressure

from ...drawing.answers import OWN_FIT, in_words, pressure_answers, shown_value
from ...drawing.plot import Plot, message_figure, span_of
from ...drawing.point_rows import least_margin
from ...drawing.pressure_plot import draw_pressures, shade_unstable, swept_pressures, unstable_etas
from ...drawing.sources import (
    NO_MODELS,
    SOURCES,
    fit_end_note,
    models_at,
    particles_in,
    why_no_pressures,
    why_no_reference,
    why_no_reference_in,
)
from ...drawing.strip import Curves
from ...drawing.sweep import Line, Steps
from ...drawing.table import SPREAD, Column, Row, Table, cells_of
from ...scene import Scene
from ...settings import ETA_ENDS, MANY_SIZES_ETA_ENDS
from ...units import SYMBOLS
from ..view import Drawing
from .mixture import at_each_width, chosen_models, mixture_of, models_for, title_of

_ETA_POINTS = 67
_STAYS_DURING_SWEEP = "fixed"  # page.css hides the traces that a sweep does not move, except one with this uid
_PLAIN_PASCALS = (0.01, 1e4)  # an osmotic pressure outside this range is written with a power of ten
# The indices of some cells in the table of values.
_Z_CELL, _ENERGY_CELL, _DEVIATION_CELL = 1, 2, 4
_VALUE_COLUMNS = (
    Column("model", "Model", "s"),
    Column("Z", format="#.6g"),
    Column("a_ex", "βa", "#.6g"),
    Column("compressibility", "ρkTκ", "#.4g"),
)
_COMPARISON_COLUMNS = (  # they follow the others where there is a reference
    Column("deviation", "Z − reference", "+.4f", follows_error=True),
    Column("error", hidden=True),
    Column("a_ex_error", hidden=True),
)


class _Values(NamedTuple):
    """One model's numbers in the table of values."""

    z: float
    free_energy: float
    compressibility: float


def _pressures(mix: Mixture, models: list[Model], pure: str, etas: Array) -> Curves:
    composition = Composition.of(mix)
    reference, error = pressure_or_nan(composition, etas)
    return Curves(etas, reference, error, pressures_or_nan(composition, etas, models, pure))


def _etas(d: int) -> Array:
    """The η at which curves are drawn: even steps along the slider, and two places where the reference may stop."""
    evenly_spaced = np.linspace(0, MANY_SIZES_ETA_ENDS[d], _ETA_POINTS)
    return np.union1d(evenly_spaced.round(10), [FREEZING.get(d, 0), ETA_ENDS[d]])


def _one_size(scene: Scene) -> Array:
    """Z of the chosen pure fluid at `_etas`, with NaN past the end of its equation.

    For one size SYH equals the pure fluid. Asking for it as a model lets `pressures_or_nan` supply the NaN.
    """
    pure_fluid = Composition.of(Mixture([1], [1], scene.d))
    pressures = pressures_or_nan(pure_fluid, _etas(scene.d), [MODELS["SYH"]], scene.pure)
    return pressures["SYH"]


def pressure_figure(scene: Scene) -> Drawing:
    if reason := why_no_pressures(scene):
        return Drawing(message_figure(scene, reason))
    mix = mixture_of(scene)
    models = chosen_models(scene, mix)
    runs = scene.size_runs
    one_size = _one_size(scene)
    curves = _pressures(mix, models, scene.pure, _etas(scene.d))
    at_runs = _pressures(mix, models, scene.pure, np.array([run.eta for run in runs]))

    plot = Plot(scene)
    span = span_of([one_size, values_of(runs)], pad=0.04, least=0.01)
    plot.line("One size", curves.x, one_size, plot.soft, width=3, opacity=0.35, uid=_STAYS_DURING_SWEEP)
    shade_unstable(plot, unstable_etas(mix), span)
    draw_pressures(plot, "eta", curves, runs, at_runs, span)
    notes = [
        "" if models else NO_MODELS,
        why_no_reference_in(scene.d),
        fit_end_note(scene, curves.x[-1]),
        *plot.notes(),
    ]
    return Drawing(plot.figure(), " ".join(filter(None, notes)))


@lru_cache(maxsize=4)
def _across_widths(scene: Scene, widths: tuple[float, ...]) -> list[Line]:
    etas = _etas(scene.d)
    mixes = map(mixture_of, at_each_width(scene, np.array(widths)))
    at_width = [_pressures(mix, chosen_models(scene, mix), scene.pure, etas) for mix in mixes]
    references = np.array([curves.reference for curves in at_width])
    errors = np.array([curves.error for curves in at_width])
    models = {}
    for name in at_width[0].models:
        models[name] = np.array([curves.models[name] for curves in at_width])
    return swept_pressures(Curves(etas, references, errors, models))


def pressure_lines(steps: Steps) -> list[Line]:
    """The plot's lines at every step of the width."""
    scene = steps.scene
    if why_no_pressures(scene):
        return []
    # The scene is the cache's key, so it keeps only the settings on which the lines depend.
    bare_scene = Scene(d=scene.d, sizes=scene.sizes, pure=scene.pure, models=scene.models)
    return _across_widths(bare_scene, tuple(steps.values.tolist()))


def answers(steps: Steps) -> list[str]:
    """The HTML of Z at each step. The search for a spinodal is slow, so a sweep goes without it."""
    scene = steps.scene
    if steps.slider == "width":
        texts = []
        for at_width in at_each_width(scene, steps.values):
            texts += pressure_answers(Composition.of(mixture_of(at_width)), steps.eta)
        return texts
    mix = mixture_of(scene)
    unstable_from = np.inf if steps.slider else own_spinodal(mix)
    return pressure_answers(Composition.of(mix), steps.eta, unstable_from)


def answers_with_doubt(steps: Steps) -> list[str]:
    """The same, each with any doubt about the reading of the user's table."""
    table = steps.scene.size_table
    doubt = (
        f'<p class="doubt reading">Your table may be misread. {escape(table.doubt)}</p>'
        if table and table.doubt
        else ""
    )
    return [answer + doubt for answer in answers(steps)]


def cited(scene: Scene) -> str:
    """The answer as a sentence to quote in a paper."""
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
    """The start of the plot's name for a screen reader, which the answer completes."""
    return f"Plot of the pressure Z against the packing fraction, for {title_of(scene)}. At η = {scene.eta:g},"


def pressure_table(scene: Scene) -> Table:
    title = f"Z for {title_of(scene)}"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    mix = mixture_of(scene)
    curves = _pressures(mix, models_for(mix), scene.pure, _etas(scene.d))
    model_labels = [MODELS[name].label(scene.d) for name in curves.models]
    columns = [Column(name) for name in ("eta", *model_labels, "one_size", "reference", "reference_error")]
    numbers = [curves.x, *curves.models.values(), _one_size(scene), curves.reference, curves.error]
    rows = [Row(cells_of(values)) for values in zip(*numbers, strict=True)]
    return Table(title, columns, rows)


def runs_table(scene: Scene) -> Table:
    columns = [Column("eta"), Column("Z"), Column("error"), Column("source", format="s")]
    rows = [Row([datum.eta, datum.value, datum.error, SOURCES[datum.source].label]) for datum in scene.size_runs]
    note = "Corrected to an infinite box." if rows else "This plot has no points."
    return Table(f"Runs of {title_of(scene)}", columns, rows, note)


def _in_pascals(value: float, error: float) -> str:
    """The HTML of a pressure, as in "= (1.23 ± 0.04) × 10⁵ Pa". With no error it is an estimate: "≈ 12.3 Pa"."""
    lowest_plain, highest_plain = _PLAIN_PASCALS
    exponent = 0 if lowest_plain <= value < highest_plain else math.floor(math.log10(value))
    value /= 10.0**exponent
    error /= 10.0**exponent
    number = shown_value(value, error) if error else f"{value:.3g}"
    if exponent:
        if error:
            number = f"({number})"
        superscript = str(exponent).replace("-", "−")
        number += f" × 10<sup>{superscript}</sup>"
    relation = "=" if error else "≈"
    return f"{relation} {number} Pa"


def osmotic_pressure(scene: Scene) -> str:
    """The HTML of the osmotic pressure of spheres whose sizes have a unit, or "" for any other scene.

    Where the reference has ended, SP stands in.
    """
    if not scene.unit or scene.d != 3 or scene.eta == 0:
        return ""
    mix = mixture_of(scene)
    z, error = map(float, pressure_or_nan(Composition.of(mix), np.asarray(scene.eta)))
    if np.isnan(z):
        z, error = compressibility_factor(mix, scene.eta, "SP"), 0.0
    ideal = ideal_pressure(mix, scene.eta, METRES[scene.unit], scene.temperature)
    of_named_shape = "" if scene.size_table else f" for a mean diameter of 1 {SYMBOLS[scene.unit]},"
    return f"Osmotic pressure {_in_pascals(z * ideal, error * ideal)}{of_named_shape}"


def _model_values(scene: Scene, mix: Mixture, models: list[Model]) -> list[_Values]:
    functions = state_functions(mix, scene.eta, [model.name for model in models], scene.pure)
    values = []
    for model in models:
        z, free_energy = functions[model.name][:2]
        compressibility = isothermal_compressibility(mix, scene.eta, model.name, scene.pure)
        values.append(_Values(z, free_energy, compressibility))
    return values


def _unranked_rows(labels: list[str], values: list[_Values]) -> list[Row]:
    """A row for each model, and then their spread if there are several."""
    rows = [Row([label, *cells_of(of_model)]) for label, of_model in zip(labels, values, strict=True)]
    if len(rows) > 1:
        spreads = spread(np.array(values)).tolist()
        rows.append(Row(["Spread", *map(SPREAD.text, spreads)], style="summary"))
    return rows


def _ranked_rows(mix: Mixture, eta: float, labels: list[str], values: list[_Values]) -> list[Row]:
    """A row for each model with its deviation from the reference, and then the reference's own row."""
    references, errors = functions_and_errors(mix, np.asarray(eta)).tolist()
    z, energy = references[:2]
    z_error, energy_error = errors[:2]
    deviations = [float(of_model.z) - z for of_model in values]
    best = clearly_best(deviations, least_margin(z_error))

    rows = []
    for index, label in enumerate(labels):
        cells = [label, *cells_of(values[index]), deviations[index], None, None]
        rows.append(Row(cells, best=[_DEVIATION_CELL] if index in best else [], error=z_error))
    compressibility = isothermal_compressibility(mix, eta, "REF")
    reference_row = Row(
        cells=["Reference", z, energy, compressibility, None, z_error, energy_error],
        style="first current",
        texts={_Z_CELL: shown_value(z, z_error), _ENERGY_CELL: shown_value(energy, energy_error)},
    )
    return [*rows, reference_row]


def values_table(scene: Scene) -> Table:
    """The table of Z, βa and the compressibility at the slider's η, by every model and by the reference."""
    title = f"At η = {scene.eta:.10g}, for {title_of(scene)}"
    mix = mixture_of(scene)
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    models, why_models_end = models_at(scene, models_for(mix), scene.eta)
    labels = [model.label(scene.d) for model in models]
    values = _model_values(scene, mix, models)
    columns = list(_VALUE_COLUMNS)
    note = "βa is the excess free energy per particle in kT, and κ the isothermal compressibility."
    if reason := why_no_reference(mix, scene.eta):
        rows = _unranked_rows(labels, values)
        note += f" {reason} So nothing is ranked."
    else:
        columns += _COMPARISON_COLUMNS
        rows = _ranked_rows(mix, scene.eta, labels, values)
        note += f" The last row is {OWN_FIT}. A model is marked where it is nearest by more than the error."
    return Table(title, columns, rows, f"{note} {why_models_end}".strip())
