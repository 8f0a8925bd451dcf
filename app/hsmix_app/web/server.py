"""The Dash app, put together."""

import mimetypes
from pathlib import Path
from string import Template

import plotly
from dash import ClientsideFunction, Dash, Input
from dash.fingerprint import build_fingerprint
from flask import Response

from ..views.controls import BOXES
from . import api, guards, memory
from .frame import page
from .settings import Settings

_HERE = Path(__file__).parents[1]
ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parents[1] / "assets"  # a wheel, or a checkout

# Windows' registry may call a script plain text, and with `nosniff` a browser then refuses it.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".json": "application/json"}

_INDEX = Template("""<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%css%}<link rel="icon" href="${assets}icon.svg">$preloads</head>
<body><noscript>hsmix needs JavaScript.</noscript>{%app_entry%}{%config%}{%scripts%}
<script async id="plotly-script" src="$plotly"></script>
<script type="module" src="${assets}scripts/main.js"></script>
<script type="module" id="_dash-renderer">$renderer</script>
</body>
</html>""")


def _index(app: Dash) -> str:
    """Dash's renderer starts as a module, so that it runs after ours, which hold its one callback.

    The plots use Dash's own copy of Plotly directly: by way of dcc.Graph each redraw costs a React render too.
    """
    assets, modules = app.get_asset_url(""), sorted(path.name for path in (ASSETS / "scripts").glob("*.js"))
    bundle = build_fingerprint("package_data/plotly.min.js", plotly.__version__, 0)  # which browsers then keep
    return _INDEX.substitute(
        assets=assets,
        preloads="".join(f'<link rel="modulepreload" href="{assets}scripts/{name}">' for name in modules),
        plotly=app.get_relative_path(f"/_dash-component-suites/plotly/{bundle}"),
        renderer=app.renderer,
    )


def _health() -> Response:
    return Response("ok", mimetype="text/plain")


def create_app(settings: Settings | None = None) -> Dash:
    settings = settings or Settings.from_environment()
    for ending, kind in _TYPES.items():
        mimetypes.add_type(kind, ending)
    memory.keep_small()
    app = Dash(
        __name__,
        title="hsmix: mixtures of hard spheres",
        update_title=None,
        **settings.prefixes,
        assets_folder=str(ASSETS),
        assets_path_ignore=["scripts"],  # modules, which main.js imports
        compress=False,  # guards.py does it, with a cache
    )
    app.index_string = _index(app)
    app.layout = page(live_runs=settings.live_runs > 0)
    app.clientside_callback(ClientsideFunction("hsmix", "boxesChanged"), [Input(id, "value") for id in BOXES])

    prefix = app.config.routes_pathname_prefix
    app.server.register_blueprint(api.blueprint(settings), url_prefix=f"{prefix}_api")
    for rule in {"/healthz", f"{prefix}healthz"}:
        app.server.add_url_rule(rule, "health", _health)
    guards.protect(app, settings)
    app.server.test_client().get(prefix)  # Dash finishes setting up on its first request, which threads would race for
    return app
