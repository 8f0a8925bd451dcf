"""What a public host needs around the app: limits, plain errors and security headers."""

from typing import Any

from dash.fingerprint import check_fingerprint
from flask import Flask, Response, abort, jsonify, request
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from hsmix_core.checks import InputError

from ..files.opening import PAGE_BYTES
from .host import Host
from .index import Page

MAX_REQUEST_BYTES = PAGE_BYTES + 4096  # with a little to spare, so that the largest file allowed is sure to pass
_MAX_FIELD_CHARACTERS = 200  # of a field's name in an error, since the request may have made it up
_BUNDLES = "_dash-component-suites/"
_DASH_ROUTES = ("", "_dash-layout", "_dash-dependencies")  # the only ones that the page itself uses


def _document_headers(app: Page, host: Host) -> dict[str, str]:
    """The security headers that a browser applies to a document."""
    policy = [
        "default-src 'self'",
        "script-src 'self' " + " ".join(app.inline_hashes()),
        "style-src 'self' 'unsafe-inline'",  # Plotly and MathJax write styles
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'self'",
        "form-action 'none'",
    ]
    if host.frame_ancestors:
        policy.append(f"frame-ancestors {host.frame_ancestors}")
    return {
        "Content-Security-Policy": "; ".join(policy),
        "Referrer-Policy": "no-referrer",
        "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    }


def _bad_request(error: InputError | ValidationError) -> tuple[Response, int]:
    """The reply to bad input: status 400, with a message that names the first fault."""
    if isinstance(error, InputError):
        return jsonify(error=str(error)), 400
    fault = error.errors(include_input=False)[0]
    path = ".".join(map(str, fault["loc"]))  # such as "query.d", and empty if the whole request is at fault
    field = path[:_MAX_FIELD_CHARACTERS] or "request"
    return jsonify(error=f"{field}: {fault['msg']}"), 400


def _http_error(error: HTTPException) -> Any:
    """The reply to an HTTP error, as JSON. A redirect, which Werkzeug raises in the same way, passes unchanged."""
    if error.code and error.code < 400:
        return error
    return jsonify(error=error.description), error.code


def _is_unused_dash_route(app: Page, endpoint: str) -> bool:
    """Whether an endpoint is one of Dash's that the page does not need. Dash names its endpoints by their paths."""
    prefix = app.config.routes_pathname_prefix
    if not endpoint.startswith(prefix):
        return False
    route = endpoint.removeprefix(prefix)
    if route == "_dash-update-component":
        return not app.has_callbacks
    if route == "_reload-hash":  # asked for by Dash's tools, under `app.run(debug=True)`
        return not app.server.debug
    return route not in _DASH_ROUTES and _BUNDLES not in endpoint


def _is_unknown_bundle(app: Page, arguments: dict[str, Any]) -> bool:
    """Whether a route's arguments ask for a file of a package that Dash has not registered."""
    if "package_name" not in arguments:
        return False
    known_paths = app.registered_paths.get(arguments["package_name"], ())
    path, _has_fingerprint = check_fingerprint(arguments["fingerprinted_path"])
    return path not in known_paths


def protect(app: Page, host: Host) -> None:
    """Give the app's server its limit on a request's size, its replies to errors, and its security headers."""
    server: Flask = app.server
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    for kind in (InputError, ValidationError):  # anything else is ours: Flask logs it, and answers 500
        server.register_error_handler(kind, _bad_request)
    server.register_error_handler(HTTPException, _http_error)

    @server.before_request
    def only_known_routes() -> None:
        """Answer 404 to a path that the page does not use. Dash itself would answer any path with the page."""
        if _is_unused_dash_route(app, request.endpoint or ""):
            abort(404)
        if _is_unknown_bundle(app, request.view_args or {}):
            abort(404)

    @server.after_request
    def add_headers(response: Response) -> Response:
        """Add the security headers. Most of them matter only to a document, which is an HTML page or an SVG file."""
        response.headers["X-Content-Type-Options"] = "nosniff"
        if response.mimetype in ("text/html", "image/svg+xml"):
            response.headers.update(_document_headers(app, host))
        return response
