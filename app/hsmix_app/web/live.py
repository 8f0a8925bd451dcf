"""Live runs: the browser asks for one short chunk after another, and keeps the state in between."""

from typing import Any

from hsmix_core import checks

from ..views.registry import RUNS
from ..views.run import LiveRun
from .messages import LiveMessage
from .turns import is_pressed


def restore(kind: str, state: dict[str, Any] | None) -> LiveRun:
    """The run whose state the browser sent, or a new one if it sent none."""
    if kind not in RUNS:
        checks.refuse("kind", kind, "one of " + ", ".join(RUNS))
    run_class = RUNS[kind].load()
    return run_class.model_validate(state or {})


def chunk(message: LiveMessage) -> dict[str, Any]:
    """Advance a run by one chunk, if the message asks for that. The reply has its new state and what to show of it."""
    scene = message.valid_scene()
    run = restore(message.kind, message.run)
    obstacle = ""
    if message.advance:
        obstacle = run.obstacle(scene)
        if not obstacle:
            run.advance(scene, is_pressed)
    figures = {name: run.figure(name, scene) for name in RUNS[message.kind].plots}
    if obstacle:
        return {"refused": obstacle, "figures": figures}
    point = run.point(scene)
    return {
        "run": run.model_dump(),
        "status": run.status(scene),
        "point": point._asdict() if point else None,
        "done": run.is_done(),
        "figures": figures,
        "picture": run.picture(scene),
    }
