"""The Dash app, put together."""

from pathlib import Path

from dash import ClientsideFunction, Dash, Input
from flask import Response

from . import api, guards
from .frame import CONTROLS, page
from .settings import Settings

_HERE = Path(__file__).parents[1]
ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parents[1] / "assets"  # a wheel, or a checkout

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%css%}<link rel="icon" href="assets/icon.svg"></head>
<body><noscript>hsmix needs JavaScript.</noscript>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


def _health() -> Response:
    return Response("ok", mimetype="text/plain")


def create_app(settings: Settings | None = None) -> Dash:
    settings = settings or Settings.from_environment()
    app = Dash(
        __name__,
        title="hsmix: mixtures of hard spheres",
        update_title=None,
        assets_folder=str(ASSETS),
        index_string=_INDEX,
        compress=False,  # guards.py does it, with a cache
    )
    app.layout = page(live_runs=settings.live_runs > 0)
    app.clientside_callback(ClientsideFunction("hsmix", "controlsChanged"), [Input(id, "value") for id in CONTROLS])

    prefix = app.config.routes_pathname_prefix
    app.server.register_blueprint(api.blueprint(settings), url_prefix=f"{prefix}_api")
    for rule in {"/healthz", f"{prefix}healthz"}:
        app.server.add_url_rule(rule, "health", _health)
    guards.protect(app, settings)
    app.server.test_client().get(prefix)  # Dash finishes setting up on its first request, which threads would race for
    return app
