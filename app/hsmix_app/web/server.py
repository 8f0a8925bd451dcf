"""The Dash app, put together."""

import mimetypes

from dash import Dash
from flask import Response

from . import api, guards, memory
from .build import ASSETS
from .delivery import deliver
from .frame import page
from .host import Host
from .index import Page

# Windows' registry may call a script plain text, and with `nosniff` a browser then refuses it.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".json": "application/json"}
HEALTH_PATHS = ("healthz", "health")  # Cloud Run keeps some paths that end in z to itself


def _health() -> Response:
    return Response("ok", mimetype="text/plain")


def create_app(host: Host | None = None) -> Dash:
    host = host or Host.from_environment()
    for ending, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, ending)
    memory.keep_small()
    app = Page(
        __name__,
        title="hsmix: mixtures of hard spheres",
        update_title=None,
        **host.prefixes,
        assets_folder=str(ASSETS),
        include_assets_files=False,  # the index names them itself
    )
    app.layout = page(live_runs=host.live_runs > 0)

    prefix = app.config.routes_pathname_prefix
    app.server.register_blueprint(api.blueprint(host), url_prefix=f"{prefix}_api")
    for start in {"/", prefix}:  # a platform's health check knows nothing of the prefix
        for path in HEALTH_PATHS:
            app.server.add_url_rule(start + path, "health", _health)
    app.server.after_request(deliver)
    guards.protect(app, host)
    return app
