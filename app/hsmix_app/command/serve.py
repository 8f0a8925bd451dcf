"""`hsmix serve`."""

import errno
import socket
import threading
import webbrowser
from argparse import Namespace

from hsmix_core import checks
from hsmix_core.checks import InputError

DEFAULT_PORT = 8050
_TAKEN = (errno.EADDRINUSE, errno.EACCES, 10048, 10013)  # the last two are Windows' own
_EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1", "*": "127.0.0.1"}  # no browser on Windows opens these


def _bound(host: str, port: int) -> socket.socket:
    """waitress would set SO_REUSEADDR, with which Windows binds a port that is taken."""
    found = socket.getaddrinfo(None if host == "*" else host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    family, kind, _, _, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    listener = socket.socket(family, kind)
    try:
        listener.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
        listener.bind(address)
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def listener_for(host: str, port: int | None) -> socket.socket:
    try:
        return _bound(host, DEFAULT_PORT if port is None else checks.integer("port", port, 0, 65535))
    except OSError as error:
        if port is None and error.errno in _TAKEN:
            return listener_for(host, 0)
        raise InputError(
            f"cannot serve on {host}, port {DEFAULT_PORT if port is None else port}: {error.strerror}"
        ) from None


def address_of(host: str, port: int, prefix: str) -> str:
    host = _EVERY_INTERFACE.get(host, host)
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{prefix}"


def serve(options: Namespace) -> None:
    """Serve the page and open it."""
    listener = listener_for(options.host, options.port)
    from waitress import create_server

    from ..web import warm_up
    from ..web.guards import MAX_REQUEST_BYTES
    from ..web.server import create_app
    from ..web.settings import Settings

    settings = Settings.from_environment()
    app = create_app(settings)
    server = create_server(app.server, sockets=[listener], threads=8, max_request_body_size=MAX_REQUEST_BYTES)
    address = address_of(options.host, listener.getsockname()[1], app.config.routes_pathname_prefix)
    print(f"hsmix is at {address}  (Ctrl+C stops it)", flush=True)
    if not options.no_browser:  # some browsers return only when they are closed
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    warm_up.in_background(settings)
    server.run()
