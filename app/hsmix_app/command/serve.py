"""`hsmix serve`. The docstring of `serve` is the command's help text."""

import errno
import socket
import threading
import webbrowser
from argparse import Namespace

from hsmix_core import checks
from hsmix_core.checks import InputError

DEFAULT_PORT = 8050
_TAKEN = (errno.EADDRINUSE, errno.EACCES, 10048, 10013)  # the last two are Windows' own
# No browser on Windows opens a wildcard address, so the page is opened at the loopback address.
_LOOPBACK_FOR_WILDCARD = {"0.0.0.0": "127.0.0.1", "::": "::1", "*": "127.0.0.1"}
_THREADS = 8  # enough to answer a slider while live runs and files hold some of them


def _listening_socket(host: str, port: int) -> socket.socket:
    """A socket that listens on this port, by IPv4 if the host has such an address.

    It is not left to waitress, which would set SO_REUSEADDR: with that, Windows binds a port that is taken.
    """
    hostname = None if host == "*" else host
    candidates = socket.getaddrinfo(hostname, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    ipv4_candidates = [candidate for candidate in candidates if candidate[0] == socket.AF_INET]
    family, kind, _, _, address = (ipv4_candidates or candidates)[0]
    reuse_option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)  # only Windows has the first
    listener = socket.socket(family, kind)
    try:
        listener.setsockopt(socket.SOL_SOCKET, reuse_option, 1)
        listener.bind(address)
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def listener_for(host: str, port: int | None) -> socket.socket:
    """A socket that listens on `port`. With no port it takes the default, or any free one if that is taken."""
    wanted_port = DEFAULT_PORT if port is None else checks.integer("port", port, 0, 65535)
    try:
        return _listening_socket(host, wanted_port)
    except OSError as error:
        if port is None and error.errno in _TAKEN:
            return listener_for(host, 0)  # the system chooses
        raise InputError(f"cannot serve on {host}, port {wanted_port}: {error.strerror}") from None


def address_of(host: str, port: int, prefix: str) -> str:
    """The address at which a browser on this machine finds the page."""
    host = _LOOPBACK_FOR_WILDCARD.get(host, host)
    if ":" in host:  # IPv6
        host = f"[{host}]"
    return f"http://{host}:{port}{prefix}"


def serve(options: Namespace) -> None:
    """Serve the page and open it."""
    listener = listener_for(options.host, options.port)
    # These are slow to import, and no other command needs them.
    from waitress import create_server

    from ..web import warm_up
    from ..web.guards import MAX_REQUEST_BYTES
    from ..web.host import Host
    from ..web.server import create_app

    host = Host.from_environment()
    app = create_app(host)
    server = create_server(app.server, sockets=[listener], threads=_THREADS, max_request_body_size=MAX_REQUEST_BYTES)
    address = address_of(options.host, listener.getsockname()[1], app.config.routes_pathname_prefix)
    print(f"hsmix is at {address}  (Ctrl+C stops it)", flush=True)
    if not options.no_browser:  # some browsers return only when they are closed
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    warm_up.in_background(app, host)
    server.run()
