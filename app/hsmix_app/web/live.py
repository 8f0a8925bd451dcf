"""Live runs: the browser asks for one short chunk after another, and keeps the state in between."""

from typing import Any

from hsmix_core import checks

from ..views.registry import RUNS
from ..views.run import Run
from .messages import LiveMessage
from .turns import is_pressed


def restore(kind: str, state: dict[str, Any] | None) -> Run:
    if kind not in RUNS:
        checks.refuse("kind", kind, "one of " + ", ".join(RUNS))
    return RUNS[kind].load().model_validate(state or {})


def chunk(message: LiveMessage) -> dict[str, Any]:
    scene, run = message.valid_scene(), restore(message.kind, message.run)
    reason = run.obstacle(scene) if message.advance else ""
    if message.advance and not reason:
        run.advance(scene, is_pressed)
    figures = {name: run.figure(name, scene) for name in RUNS[message.kind].plots}
    if reason:
        return {"refused": reason, "figures": figures}
    point = run.point(scene)
    return {
        "run": run.model_dump(),
        "status": run.status(scene),
        "point": point._asdict() if point else None,
        "done": run.is_done(),
        "figures": figures,
        "picture": run.picture(scene),
    }
