"""Sending the page's files: compressed beforehand, and marked with how long a browser may keep them."""

import re

from dash import Dash
from dash.fingerprint import check_fingerprint
from flask import Response, request

from .build import BUILD
from .compressing import digest_of, encodings_of

FOREVER = "public, max-age=31536000, immutable"

_ADDRESS = re.compile(r'(?:src|href)="(/[^"]+)"')  # src="/assets/scripts/main.js"
_FETCHED_BY_DASH = (  # and so not named in the index
    "_dash-layout",
    "_dash-component-suites/dash/dcc/async-slider.js",
    "_dash-component-suites/dash/dcc/async-datepicker.js",  # which holds parts of the slider
    "_dash-component-suites/dash/dcc/async-markdown.js",
    "_dash-component-suites/dash/dcc/async-mathjax.js",
)

_compressed: dict[str, dict[str, bytes]] = {}  # by the content's digest, and then by the encoding


def _names_its_version() -> bool:
    """Whether this request's address can only ever give one content."""
    if "/_dash-component-suites/" in request.path:
        _, has_fingerprint = check_fingerprint(request.path)
        return has_fingerprint
    is_asset = (request.endpoint or "").endswith("dash_assets.static")
    return is_asset and request.args.get("build") == BUILD


def _paths_of_files(app: Dash, index: str) -> list[str]:
    """The path on this server of each file that the page loads.

    The index's addresses have the browser's prefix, which behind a proxy differs from the server's.
    """
    named = [address.removeprefix(app.config.requests_pathname_prefix) for address in _ADDRESS.findall(index)]
    return [app.config.routes_pathname_prefix + path for path in {*named, *_FETCHED_BY_DASH}]


def compress_files(app: Dash) -> None:
    """Compress the page's files, once. No request does that: a file that is not ready goes as it is."""
    client = app.server.test_client()
    index = client.get(app.config.routes_pathname_prefix).text
    for path in _paths_of_files(app, index):
        content = client.get(path).data
        digest = digest_of(content)
        if digest not in _compressed:
            _compressed[digest] = encodings_of(content)


def deliver(response: Response) -> Response:
    """Give a file its encoding and its headers for caches. The API's answers have their own."""
    if request.method not in ("GET", "HEAD") or request.blueprint == "api":
        return response
    response.vary.add("Accept-Encoding")
    if response.status_code != 200:
        return response

    response.direct_passthrough = False  # or Flask would not let a file from the disk be read
    digest = digest_of(response.get_data())
    versions = _compressed.get(digest, {})
    if encoding := request.accept_encodings.best_match(versions):
        response.set_data(versions[encoding])
        response.content_encoding = encoding

    for name in ("Accept-Ranges", "Content-Disposition", "Last-Modified"):  # they describe the file on the disk
        response.headers.remove(name)
    response.headers["Cache-Control"] = FOREVER if _names_its_version() else "no-cache"
    response.set_etag(digest, weak=True)  # weak, since it stands for every encoding
    response.make_conditional(request)
    return response
