"""What a public host needs around the app: limits, plain errors and security headers."""

from typing import Any

from dash.fingerprint import check_fingerprint
from flask import Flask, Response, abort, jsonify, request
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from hsmix_core.checks import InputError

from ..files.opening import PAGE_BYTES
from .index import Page
from .settings import Settings

MAX_REQUEST_BYTES = PAGE_BYTES + 4096
_BUNDLES = "_dash-component-suites/"
_DASH_ROUTES = ("", "_dash-layout", "_dash-dependencies")  # the only ones in use: the page has no server callback


def _headers(app: Page, settings: Settings) -> dict[str, str]:
    policy = [
        "default-src 'self'",
        "script-src 'self' " + " ".join(app.inline_hashes()),
        "style-src 'self' 'unsafe-inline'",  # Plotly and MathJax write styles
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'self'",
        "form-action 'none'",
    ]
    if settings.frame_ancestors:
        policy.append(f"frame-ancestors {settings.frame_ancestors}")
    return {
        "Content-Security-Policy": "; ".join(policy),
        "Referrer-Policy": "no-referrer",
        "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    }


def _bad_request(error: InputError | ValidationError) -> tuple[Response, int]:
    if isinstance(error, ValidationError):
        first = error.errors(include_input=False)[0]
        return jsonify(error=f"{'.'.join(map(str, first['loc']))[:200] or 'request'}: {first['msg']}"), 400
    return jsonify(error=str(error)), 400


def _http_error(error: HTTPException) -> Any:
    return error if (error.code or 500) < 400 else (jsonify(error=error.description), error.code)


def protect(app: Page, settings: Settings) -> None:
    server: Flask = app.server
    prefix, headers = app.config.routes_pathname_prefix, _headers(app, settings)
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    for kind in (InputError, ValidationError):  # anything else is ours: Flask logs it, and answers 500
        server.register_error_handler(kind, _bad_request)
    server.register_error_handler(HTTPException, _http_error)

    @server.before_request
    def only_known_routes() -> None:
        """Dash names its endpoints by their paths, and would answer any path with the page."""
        endpoint = request.endpoint or ""
        if endpoint.startswith(prefix) and endpoint[len(prefix) :] not in _DASH_ROUTES and _BUNDLES not in endpoint:
            abort(404)
        arguments = request.view_args or {}
        if "package_name" in arguments:
            known = app.registered_paths.get(arguments["package_name"], ())
            if check_fingerprint(arguments["fingerprinted_path"])[0] not in known:
                abort(404)

    @server.after_request
    def add_headers(response: Response) -> Response:
        """Only a document, which an SVG file is too, has a use for a policy."""
        response.headers["X-Content-Type-Options"] = "nosniff"
        if response.mimetype in ("text/html", "image/svg+xml"):
            response.headers.update(headers)
        return response
