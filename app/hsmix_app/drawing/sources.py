"""The points on show, and the names that keep their origins apart."""

from typing import NamedTuple

from hsmix_core.checks import InputError
from hsmix_core.datasets import OWN, PUBLISHED, PressureDatum, VirialDatum, pressure_data, virial_data
from hsmix_core.pure import pure_fluid, pure_virials

from ..state import Scene, State


class Source(NamedTuple):
    label: str
    symbol: str


SOURCES = {
    PUBLISHED: Source("Barošová et al. (published)", "square"),
    OWN: Source("Monte Carlo (hsmix)", "circle-open"),
    "run": Source("Your run", "diamond"),
    "rough": Source("Your run, not converged", "diamond-open"),
    "file": Source("Your file", "x"),
}


FLUIDS = {"pade": "Padé", "CS": "CS", "pade2001": "Padé 2001"}


def virial_points(scene: Scene) -> list[VirialDatum]:
    added = (datum for datum in scene.virials if (datum.d, datum.n1 + datum.n2) == (scene.d, scene.n))
    return [*virial_data(scene.d, scene.n), *added]


def pressure_points(scene: Scene) -> list[PressureDatum]:
    every = (*pressure_data(scene.d), *scene.pressures)
    found = [datum for datum in every if datum.d == scene.d and datum.is_of(scene.alpha, scene.x1)]
    return sorted(found, key=lambda datum: datum.eta)


def pressure_stand_in(d: int) -> str:
    """The model from which deviations are measured where nothing has been simulated."""
    return "BMCSL" if d == 3 else "SYH"


def why_no_virials(state: State) -> str:
    if state.n in pure_virials(state.d, state.table):
        return ""
    return (
        f"The paper's 2001 table has no pure-fluid coefficient for n = {state.n} in d = {state.d}, "
        "and every approximation needs it. The modern table has one."
    )


def why_no_pressures(state: State) -> str:
    try:
        pure_fluid(state.d, state.pure)
    except InputError:
        return (
            f"The 2001 Padé form needs seven virial coefficients, and the paper has too few for d = {state.d}. "
            "Choose another pure fluid."
        )
    return ""
