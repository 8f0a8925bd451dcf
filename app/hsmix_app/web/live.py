"""Live runs: the browser asks for one short chunk after another, and keeps the state in between."""

from typing import Any

from ..state import Scene
from ..views.run import Run


def restore(kind: str, state: dict[str, Any] | None) -> Run:
    """The validated run. Its module is imported here, so that a server without live runs never loads Numba."""
    from ..views.explore.sampling import Sampling
    from ..views.simulate.simulating import Simulating

    return (Sampling if kind == "sample" else Simulating).model_validate(state or {})


def report(run: Run, scene: Scene) -> dict[str, Any]:
    return {
        "run": run.model_dump(),
        "status": run.status(scene),
        "point": run.point(scene),
        "done": run.is_done(),
        "figure": run.figure(scene),
        "picture": run.picture(scene),
    }
