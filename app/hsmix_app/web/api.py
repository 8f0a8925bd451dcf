"""The requests that the page makes. They are internal to it: programs should use the library or the command."""

import gzip
import threading
from typing import TypeVar

from flask import Blueprint, Response, abort, jsonify, request
from pydantic_core import to_json

from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.pure import EQUATIONS, TABLES

from ..drawing.markup import table_html
from ..files.reader import TEMPLATES, read_points
from ..state import as_query
from ..views.explore.users_file import file_deviations
from . import exports, live
from .messages import ExportMessage, LiveMessage, Message, ViewMessage
from .panels import changed_panels
from .settings import Settings

Kind = TypeVar("Kind", bound=Message)


def _received(kind: type[Kind]) -> Kind:
    return kind.model_validate_json(request.get_data())


def _view() -> Response:
    message = _received(ViewMessage)
    scene, notices = message.scene()
    body = to_json(
        {
            "state": scene.parameters(),
            "query": scene.query(),
            "ranges": {name: limits._asdict() for name, limits in scene.ranges.items()},
            "notices": [str(notice) for notice in notices],
            "panels": changed_panels(scene, message.have),
        }
    )
    if not request.accept_encodings["gzip"]:
        return Response(body, mimetype="application/json")
    # The fastest level: the server's default is too slow for a request that comes with every move.
    return Response(gzip.compress(body, 1), mimetype="application/json", headers={"Content-Encoding": "gzip"})


def _export() -> Response:
    message = _received(ExportMessage)
    return jsonify(exports.export(message))


def _compare() -> Response:
    """The body is the user's file. A file that cannot be read is an ordinary answer, not a bad request."""
    name = "".join(filter(str.isprintable, request.args.get("name", "")[:120])) or "Your file"
    pure = checks.choice("pure", request.args.get("pure", EQUATIONS[0]), EQUATIONS)
    table = checks.choice("table", request.args.get("table", TABLES[0]), TABLES)
    format = checks.choice("format", request.args.get("format", "html"), ("html", "csv", "tex"))
    try:
        points = read_points(request.get_data())
    except InputError as error:
        return jsonify(refused=f"{name} was not read: {error}.")
    deviations = file_deviations(name, points.data, pure, table)
    if format != "html":
        return jsonify(
            text=exports.table_file(deviations, format, as_query(pure=pure, table=table), "deviations from a file")
        )
    deviations.note = " ".join(
        [f"Rows read: {len(points.data):,}.", *points.notes, deviations.note, "Click a row to plot it."]
    )
    return jsonify(
        shape=points.shape,
        points=[datum._asdict() for datum in points.data],
        html=table_html(deviations, f"file-{points.shape}"),
    )


def _template(shape: str) -> Response:
    if shape not in TEMPLATES:
        abort(404)
    return Response(TEMPLATES[shape], mimetype="text/csv")


def blueprint(settings: Settings) -> Blueprint:
    places = threading.BoundedSemaphore(settings.live_runs)

    def live_chunk() -> Response:
        if not settings.live_runs:
            abort(403, "live runs are turned off on this server")
        message = _received(LiveMessage)
        scene, run = message.valid_scene(), live.restore(message.kind, message.run)
        if message.advance:
            if reason := run.obstacle(scene):
                return jsonify(refused=reason, figures=live.figures(message.kind, run, scene))
            if not places.acquire(blocking=False):
                return jsonify(waiting=True)
            try:
                run.advance(scene)
            finally:
                places.release()
        return jsonify(live.report(message.kind, run, scene))

    routes = Blueprint("api", __name__)
    for rule, function in {"view": _view, "export": _export, "compare": _compare, "live": live_chunk}.items():
        routes.add_url_rule(f"/{rule}", rule, function, methods=["POST"])
    routes.add_url_rule("/ping", "ping", lambda: jsonify({}), methods=["POST"])
    routes.add_url_rule("/template/<shape>.csv", "template", _template)
    return routes
