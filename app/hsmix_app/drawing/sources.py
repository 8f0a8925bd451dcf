"""The points on show, and the names that keep their origins apart."""

import math
from functools import lru_cache
from typing import NamedTuple

from hsmix_core.checks import InputError
from hsmix_core.data import OWN, PUBLISHED, PressureDatum, VirialDatum, pressure_data, virial_data
from hsmix_core.known import FREEZING, pure_fluid, pure_virials
from hsmix_core.mixture import Mixture
from hsmix_core.models import Model
from hsmix_core.reference import highest_eta, why_it_ends
from hsmix_core.sizes import Composition

from ..scene import Datum, FilePoints, Scene
from ..settings import Settings


class Source(NamedTuple):
    """How a plot shows the points of one origin."""

    label: str
    symbol: str  # Plotly's name for the marker


SOURCES = {
    PUBLISHED: Source("Barošová et al. (published)", "square"),
    OWN: Source("Monte Carlo (hsmix)", "circle-open"),
    "run": Source("Your run", "diamond"),
    "rough": Source("Your run, not converged", "diamond-open"),
    "file": Source("Your file", "x"),
}


NO_MODELS = "No approximation is chosen."
_SAME_SETTING = 1e-6  # a point is at an α or an η if it is within this relative distance
MAX_REFERENCE_DIMENSION = max(FREEZING)  # the reference is fitted in each d that has a known freezing point


def particles_in(d: int) -> str:
    names = {1: "hard rods", 2: "hard discs", 3: "hard spheres"}
    return f"{names.get(d, 'hard hyperspheres')} (d = {d})"


def binary_in_words(settings: Settings) -> str:
    mixture = f"size ratio α = {settings.alpha:.10g} and fraction of large x₁ = {settings.x1:.10g}"
    return f"two sizes of {particles_in(settings.d)} with {mixture}, at η = {settings.eta:.10g}"


def _file_points(file: FilePoints[Datum] | None) -> tuple[Datum, ...]:
    if file is None or file.points is None:
        return ()
    return file.points


def virial_points(scene: Scene) -> list[VirialDatum]:
    """The values of B* in the scene's d and n: the shipped ones, the user's runs, and the user's file."""
    return [*virial_data(scene.d, scene.n), *scene.virials, *_file_points(scene.virial_file)]


@lru_cache(maxsize=256)
def _shipped_at_alpha(d: int, alpha: float) -> list[PressureDatum]:
    """The shipped values of Z at this α, whatever their x₁."""
    return [datum for datum in pressure_data(d) if math.isclose(datum.alpha, alpha, rel_tol=_SAME_SETTING)]


def _points_at_alpha(scene: Scene) -> list[PressureDatum]:
    return [*_shipped_at_alpha(scene.d, scene.alpha), *scene.pressures, *_file_points(scene.pressure_file)]


def pressure_points(scene: Scene) -> list[PressureDatum]:
    """The values of Z at the scene's α and x₁, in order of η."""
    points = (datum for datum in _points_at_alpha(scene) if datum.is_of(scene.alpha, scene.x1))
    return sorted(points, key=lambda datum: datum.eta)


def share_points(scene: Scene) -> list[PressureDatum]:
    """The values of Z at the scene's α and η, in order of x₁."""
    points = (datum for datum in _points_at_alpha(scene) if math.isclose(datum.eta, scene.eta, rel_tol=_SAME_SETTING))
    return sorted(points, key=lambda datum: datum.x1)


def thinning_note(file: FilePoints[Datum] | None) -> str:
    """A sentence to say that only some of a file's points are drawn, or "" if all are."""
    drawn = len(_file_points(file))
    if file is None or drawn >= file.total:
        return ""
    return f"{drawn} of your file's {file.total:,} points are drawn; its table and the CSV have all."


def why_no_reference_in(d: int) -> str:
    """A sentence that says why the reference has no Z at any η in this d, or "" if it has some."""
    if d > MAX_REFERENCE_DIMENSION:
        return f"The reference stops at d = {MAX_REFERENCE_DIMENSION}, as the simulations do."
    return ""


def why_no_reference(mix: Mixture, eta: float) -> str:
    """A sentence that says why the reference has no Z for this state, or "" if it has one."""
    if reason := why_no_reference_in(mix.d):
        return reason
    composition = Composition.of(mix)
    end = float(highest_eta(composition))
    if eta > end:
        return f"The reference stops at η = {end}, {why_it_ends(composition)}."
    return ""


def why_no_virials(settings: Settings) -> str:
    """A sentence that says why the models have no B* with these settings, or "" if they have."""
    if settings.n in pure_virials(settings.d, settings.table):
        return ""
    return (
        f"The paper's 2001 table has no pure-fluid coefficient for n = {settings.n} in d = {settings.d}, "
        "and every approximation needs it. The modern table has one."
    )


def why_no_pressures(settings: Settings) -> str:
    """A sentence that says why the models have no Z with these settings, or "" if they have."""
    try:
        pure_fluid(settings.d, settings.pure)
    except InputError:
        lack = {
            "pade2001": "The 2001 Padé form needs seven virial coefficients, and the paper has too few for",
            "kolafa": "Kolafa's fits are for discs and spheres, and there is none for",
        }
        return f"{lack[settings.pure]} d = {settings.d}. Choose another pure fluid."
    return ""


def fit_end_note(settings: Settings, eta: float) -> str:
    """A sentence to say that the pure fluid's equation ends below this η, or "" if it does not."""
    end = pure_fluid(settings.d, settings.pure).end
    return f"Kolafa's fit ends at η = {end:.3g}, and so do the models that are built on it." if eta > end else ""


def models_at(settings: Settings, models: list[Model], eta: float) -> tuple[list[Model], str]:
    """The models that reach this η, and a sentence on why the others do not, which is "" if all do."""
    note = fit_end_note(settings, eta)
    if not note:
        return list(models), ""
    return [model for model in models if not model.uses_pure], note
