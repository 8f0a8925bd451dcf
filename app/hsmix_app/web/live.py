"""Live runs: the browser asks for one short chunk after another, and keeps the state in between."""

from typing import Any

from hsmix_core import checks

from ..drawing.plot import Figure
from ..state import Scene
from ..views.registry import RUNS
from ..views.run import Run


def restore(kind: str, state: dict[str, Any] | None) -> Run:
    if kind not in RUNS:
        checks.refuse("kind", kind, "one of " + ", ".join(RUNS))
    return RUNS[kind].load().model_validate(state or {})


def figures(kind: str, run: Run, scene: Scene) -> dict[str, Figure]:
    return {name: run.figure(name, scene) for name in RUNS[kind].plots}


def report(kind: str, run: Run, scene: Scene) -> dict[str, Any]:
    point = run.point(scene)
    return {
        "run": run.model_dump(),
        "status": run.status(scene),
        "point": point._asdict() if point else None,
        "done": run.is_done(),
        "figures": figures(kind, run, scene),
        "picture": run.picture(scene),
    }
