"""The page's files: the index that names them, their compression, and how long browsers keep them."""

import base64
import gzip
import hashlib
import json
import re
import sys
import threading
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import brotli
import plotly
from dash import Dash
from dash.fingerprint import build_fingerprint, check_fingerprint
from flask import Response, request

import hsmix_core

from ..views.registry import VIEWS
from . import memory

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_APP = Path(__file__).parents[1]
ASSETS = _APP / "assets" if (_APP / "assets").is_dir() else _APP.parents[1] / "assets"  # a wheel, or a checkout
SMALL_PLOTLY = "vendor/plotly-cartesian.min.js"  # among the assets, where an image has installed it
FOREVER = "public, max-age=31536000, immutable"
_UNUSED = re.compile(r'<script src="[^"]*/(?:dash_table/bundle|deps/polyfill)[^"]*"></script>\n?')
_STYLES = (
    "page.css",
    "controls.css",
    "bar.css",
    "sheet.css",
    "theory.css",
    "screens.css",
)  # each may overrule those before it
_LARGE = 500_000  # bytes, from which Brotli's best would take seconds


def _build() -> str:
    """It changes with anything that the page runs or shows."""
    folders = (_APP, ASSETS, Path(hsmix_core.__file__).parent)
    paths = sorted({path for folder in folders for path in folder.rglob("*") if path.suffix in _SOURCES})
    return hashlib.blake2s(b"\0".join(path.read_bytes() for path in paths if path.is_file()), digest_size=6).hexdigest()


_SOURCES = (".py", ".md", ".js", ".css", ".svg", ".csv", ".json")
BUILD = _build()

_INDEX = Template("""<!DOCTYPE html>
<html lang="en" data-build="$build">
<head>$metas<title>$title</title>$links
<script type="importmap">$imports</script>$preloads</head>
<body><div id="opening"><h1>hsmix</h1><p>$sentence</p><noscript>It needs JavaScript.</noscript></div>
$app_entry$config$scripts
<script async fetchpriority="low" id="plotly-script" src="$plotly"></script>
<script type="module" src="$main"></script>
<script id="_dash-renderer">$renderer</script>
</body>
</html>""")


def plotly_version_of(script: Path) -> str:
    with script.open("rb") as file:
        match = re.search(rb"plotly\.js [^v]*v([\d.]+)", file.read(200))
    return match[1].decode() if match else ""


def has_small_plotly() -> bool:
    """One of another version than the Python package's is passed over."""
    whole = Path(plotly.__file__).parent / "package_data/plotly.min.js"
    return (ASSETS / SMALL_PLOTLY).is_file() and plotly_version_of(ASSETS / SMALL_PLOTLY) == plotly_version_of(whole)


class Page(Dash):
    """Every address in its index names a version, so browsers keep each file until an upgrade."""

    def _asset(self, name: str) -> str:
        return f"{self.get_asset_url(name)}?build={BUILD}"

    @property
    def modules(self) -> dict[str, str]:
        """Where each script's plain address, by which the others import it, really leads."""
        names = sorted(f"scripts/{path.name}" for path in (ASSETS / "scripts").glob("*.js"))
        return {self.get_asset_url(name): self._asset(name) for name in names}

    def inline_hashes(self) -> list[str]:
        imports = hashlib.sha256(json.dumps({"imports": self.modules}).encode()).digest()
        return [*self.csp_hashes(), f"'sha256-{base64.b64encode(imports).decode()}'"]

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        """The plots use Plotly directly: by way of dcc.Graph each redraw costs a React render too."""
        whole = build_fingerprint("package_data/plotly.min.js", plotly.__version__, 0)
        links = [f'<link rel="stylesheet" href="{self._asset(name)}">' for name in _STYLES]
        return _INDEX.substitute(
            parts,
            build=BUILD,
            sentence=escape(VIEWS["explore"].sentence),
            links="".join(links) + f'<link rel="icon" href="{self._asset("icon.svg")}">',
            imports=json.dumps({"imports": self.modules}),
            preloads="".join(f'<link rel="modulepreload" href="{address}">' for address in self.modules.values()),
            scripts=_UNUSED.sub("", parts["scripts"]),
            plotly=self._asset(SMALL_PLOTLY)
            if has_small_plotly()
            else self.get_relative_path(f"/_dash-component-suites/plotly/{whole}"),
            main=self._asset("scripts/main.js"),
            renderer=self.renderer,
        )


def _compressed(content: bytes, encoding: str) -> bytes:
    """The best that takes no more than a second or two. For Plotly, Zstandard does 5% better in that time."""
    if encoding == "br":
        return brotli.compress(content, quality=9 if len(content) > _LARGE else 11, lgwin=23)
    return zstd.compress(content, 18) if encoding == "zstd" else gzip.compress(content)


class Compressor:
    """Each file is compressed once, when it is first asked for, and one at a time, which bounds the memory."""

    def __init__(self) -> None:
        self._kept: dict[tuple[int, str], bytes] = {}
        self._locks = {True: threading.Lock(), False: threading.Lock()}  # small files do not wait for a large one

    def _packed(self, content: bytes, encoding: str) -> bytes:
        with self._locks[len(content) > _LARGE]:
            if (key := (hash(content), encoding)) not in self._kept:
                self._kept[key] = _compressed(content, encoding)
                memory.give_back()
            return self._kept[key]

    def __call__(self, response: Response) -> Response:
        """For the GET of a file. Those are a fixed few, whatever the address adds."""
        if request.method != "GET" or request.blueprint == "api" or response.status_code != 200:
            return response
        has_version = check_fingerprint(request.path)[1] or request.args.get("build") == BUILD
        response.headers["Cache-Control"] = FOREVER if has_version else "no-cache"
        for name in ("Content-Disposition", "Last-Modified", "ETag") if has_version else ():
            response.headers.remove(name)
        response.vary.add("Accept-Encoding")
        response.direct_passthrough = False
        content = response.get_data()
        encoding = request.accept_encodings.best_match(
            ("zstd", "br", "gzip") if len(content) > _LARGE else ("br", "gzip")
        )
        if encoding and len(content) > 500:
            response.set_data(self._packed(content, encoding))
            response.headers["Content-Encoding"] = encoding
        return response
