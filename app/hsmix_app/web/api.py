"""The requests that the page makes. They are internal to it: programs should use the library or the command."""

import gzip
from collections.abc import Callable
from typing import Any, TypeVar

from flask import Blueprint, Response, abort, request
from pydantic_core import to_json

from ..files.points import TEMPLATES
from ..settings import as_text
from ..teaching import link_of
from ..views.controls import share_of
from ..views.registry import VIEWS
from . import exports, live, sweeps, uploads
from .build import BUILD
from .delivery import FOREVER
from .host import Host
from .messages import ExportMessage, LiveMessage, Message, SceneMessage, ViewMessage
from .panels import PointsNeeded, changed_panels
from .turns import Turns

Kind = TypeVar("Kind", bound=Message)
Reply = dict[str, Any]

_HEAVY_EXPORT_BYTES = 100_000  # a longer request holds a user's whole file
_MIN_GZIP_BYTES = 1400  # a shorter reply fits in one network packet as it is


def _received(kind: type[Kind]) -> Kind:
    return kind.model_validate_json(request.get_data())


def _json_route(reply: Callable[[], Reply]) -> Callable[[], Response]:
    """A Flask route that sends what `reply` returns as JSON, compressed if that is worthwhile."""

    def answer() -> Response:
        body = to_json(reply())
        if len(body) < _MIN_GZIP_BYTES or not request.accept_encodings["gzip"]:
            return Response(body, mimetype="application/json")
        # The fastest level: the server's default is too slow for a request that comes with every move.
        compressed = gzip.compress(body, compresslevel=1)
        return Response(compressed, mimetype="application/json", headers={"Content-Encoding": "gzip"})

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


def _ping() -> Reply:
    """An empty reply, by which the page learns that the server is there."""
    return {}


def _check_build() -> None:
    """A tab that was left open across an upgrade is told to load itself again."""
    if request.args.get("build", BUILD) != BUILD:
        abort(409, "hsmix was upgraded: load the page again")


def _template(shape: str) -> Response:
    if shape not in TEMPLATES:
        abort(404)
    return Response(TEMPLATES[shape], mimetype="text/csv")


def blueprint(host: Host) -> Blueprint:
    """The routes under `_api`. Live runs take turns among themselves, and so does the work on users' files."""
    run_turns = Turns(host.live_runs)
    file_turns = Turns(1)

    def view() -> Reply:
        with run_turns.giving_way():
            return _view()

    def sweep() -> Response:
        with run_turns.giving_way():
            body = sweeps.sweep(request.args)
        caching = FOREVER if "build" in request.args else "no-cache"
        return Response(body, mimetype="application/octet-stream", headers={"Cache-Control": caching})

    def live_chunk() -> Reply:
        if not host.live_runs:
            abort(403, "live runs are turned off on this server")
        message = _received(LiveMessage)
        if not message.advance:  # a redrawing is light work
            return live.chunk(message)
        return run_turns.take(lambda: live.chunk(message))

    def export() -> Reply:
        def work() -> Reply:
            return exports.export(_received(ExportMessage))

        is_heavy = len(request.get_data()) > _HEAVY_EXPORT_BYTES
        return file_turns.take(work) if is_heavy else work()

    def upload(read: Callable[[bytes, dict[str, str]], Reply]) -> Callable[[], Reply]:
        def reply() -> Reply:
            content = request.get_data()  # before the turn is taken, since it may arrive slowly
            return file_turns.take(lambda: read(content, request.args.to_dict()))

        return reply

    replies: dict[str, Callable[[], Reply]] = {
        "view": view,
        "live": live_chunk,
        "export": export,
        "ping": _ping,
        "python": _python,
        "cite": _cite,
        "compare": upload(uploads.compare),
        "sizes": upload(uploads.sizes),
    }
    routes = Blueprint("api", __name__)
    for rule, reply in replies.items():
        routes.add_url_rule(f"/{rule}", rule, _json_route(reply), methods=["POST"])
    routes.before_request(_check_build)
    routes.add_url_rule("/sweep", "sweep", sweep)
    routes.add_url_rule("/template/<shape>.csv", "template", _template)
    return routes
