"""The requests that the page makes. They are internal to it: programs should use the library or the command."""

import gzip
from collections.abc import Callable
from typing import Any, TypeVar

from flask import Blueprint, Response, abort, jsonify, request
from pydantic_core import to_json

from ..files.points import TEMPLATES
from ..state import as_text
from ..teaching import link_of
from ..views.controls import share_of
from ..views.registry import VIEWS
from . import exports, live, sweeps, uploads
from .delivery import BUILD, FOREVER
from .messages import ExportMessage, LiveMessage, Message, SceneMessage, ViewMessage
from .panels import PointsNeeded, changed_panels
from .settings import Settings
from .turns import Turns

Kind = TypeVar("Kind", bound=Message)
Reply = dict[str, Any]

# Pages of releases before 1.2 name no build, and know of no other way to reload than by an element that they are sent.
_REFRESH = {"offline": {"html": '<meta http-equiv="refresh" content="0">'}}
_RELOAD_OLD_PAGE = {
    "state": {"view": "explore"},
    "panels": {"refresh": {"key": "", "updates": _REFRESH}},
    "notices": [],
}
_HEAVY_BYTES = 100_000  # an export of a user's whole file


def _received(kind: type[Kind]) -> Kind:
    return kind.model_validate_json(request.get_data())


def _answering(reply: Callable[[], Reply]) -> Callable[[], Response]:
    def answer() -> Response:
        body = to_json(reply())
        if len(body) < 1400 or not request.accept_encodings["gzip"]:
            return Response(body, mimetype="application/json")
        # The fastest level: the server's default is too slow for a request that comes with every move.
        return Response(gzip.compress(body, 1), mimetype="application/json", headers={"Content-Encoding": "gzip"})

    return answer


def _view() -> Reply:
    message = _received(ViewMessage)
    scene, notices = message.scene()
    try:
        panels = changed_panels(scene, message.have)
    except PointsNeeded:
        return {"needs_points": True}
    return {
        "state": scene.parameters(),
        "settings": {name: as_text(value) for name, value in scene.parameters().items()},
        "query": link_of(scene),
        "share": round(share_of(scene), 4),
        "ranges": {name: limits._asdict() for name, limits in scene.ranges.items()},
        "notices": [str(notice) for notice in notices],
        "sweeps": sweeps.offered(scene),
        "has_table": scene.size_table is not None,
        "panels": panels,
    }


def _python() -> Reply:
    scene = _received(SceneMessage).valid_scene()
    if (script := VIEWS[scene.view].python) is None:
        abort(400, "this view has no script")
    return {"text": script(scene)}


def _cite() -> Reply:
    """A sentence for each value on show."""
    scene = _received(SceneMessage).valid_scene()
    return {"sentences": VIEWS[scene.view].cited(scene)}


def _check_build() -> Response | None:
    """A tab that was left open across an upgrade is told to load itself again."""
    if request.args.get("build", BUILD) != BUILD:
        abort(409, "hsmix was upgraded: load the page again")
    if request.endpoint == "api.view" and "build" not in request.args and "Origin" in request.headers:
        return jsonify(_RELOAD_OLD_PAGE)
    return None


def _template(shape: str) -> Response:
    if shape not in TEMPLATES:
        abort(404)
    return Response(TEMPLATES[shape], mimetype="text/csv")


def blueprint(settings: Settings) -> Blueprint:
    runs, files = Turns(settings.live_runs), Turns(1)

    def view() -> Reply:
        with runs.giving_way():
            return _view()

    def sweep() -> Response:
        with runs.giving_way():
            body = sweeps.sweep(request.args)
        kept = FOREVER if "build" in request.args else "no-cache"
        return Response(body, mimetype="application/octet-stream", headers={"Cache-Control": kept})

    def live_chunk() -> Reply:
        if not settings.live_runs:
            abort(403, "live runs are turned off on this server")
        message = _received(LiveMessage)
        return runs.take(lambda: live.chunk(message)) if message.advance else live.chunk(message)

    def export() -> Reply:
        def work() -> Reply:
            return exports.export(_received(ExportMessage))

        return files.take(work) if len(request.get_data()) > _HEAVY_BYTES else work()

    def upload(read: Callable[[bytes, dict[str, str]], Reply]) -> Callable[[], Reply]:
        def reply() -> Reply:
            content = request.get_data()  # before the turn is taken, since it may arrive slowly
            return files.take(lambda: read(content, request.args.to_dict()))

        return reply

    replies: dict[str, Callable[[], Reply]] = {
        "view": view,
        "live": live_chunk,
        "export": export,
        "ping": dict,
        "python": _python,
        "cite": _cite,
    }
    replies |= {"compare": upload(uploads.compare), "sizes": upload(uploads.sizes)}
    routes = Blueprint("api", __name__)
    for rule, reply in replies.items():
        routes.add_url_rule(f"/{rule}", rule, _answering(reply), methods=["POST"])
    routes.before_request(_check_build)
    routes.add_url_rule("/sweep", "sweep", sweep)
    routes.add_url_rule("/template/<shape>.csv", "template", _template)
    return routes
