"""The Procfile's server and a Chromium, for the tests and the load benchmark."""

import contextlib
import http.client
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import psutil
import requests

ROOT = Path(__file__).parents[1]
# `make lint` installs it.
SMALL_PLOTLY = ROOT / "tools/node_modules/plotly.js-cartesian-dist-min/plotly-cartesian.min.js"
BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]
BROWSER_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return result


def copy_assets_to(folder):
    """Make a folder that can be served with assets of its own. The code is linked, so that its caches are shared."""
    shutil.copytree(ROOT / "assets", folder / "assets", ignore=shutil.ignore_patterns("vendor"))
    for name in ("app", "gunicorn.conf.py"):
        (folder / name).symlink_to(ROOT / name)


def add_small_plotly_to(folder):
    """As the Dockerfile does."""
    (folder / "assets/vendor").mkdir(exist_ok=True)
    shutil.copy(SMALL_PLOTLY, folder / "assets/vendor")


class Server:
    """The Procfile's own command, on a free port."""

    def __init__(self, folder=ROOT, command=None, **environment):
        self.port, self.folder = free_port(), folder
        procfile = (ROOT / "Procfile").read_text().removeprefix("web:").strip()
        self.command = command or ["sh", "-c", f"exec {procfile}"]
        self.url = f"http://127.0.0.1:{self.port}"
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.environment = os.environ | {"PORT": str(self.port), "PATH": path, "HSMIX_HOST": "127.0.0.1"} | environment

    def start(self):
        self.log = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self.process = subprocess.Popen(self.command, cwd=self.folder, env=self.environment, stderr=self.log)
        try:
            wait_until(self.is_up)
        except AssertionError:
            self.stop()
            raise
        return self

    def is_up(self):
        assert self.process.poll() is None, self.output()
        with contextlib.suppress(requests.RequestException):
            return requests.get(f"{self.url}/healthz", timeout=5).text == "ok"
        return False

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def megabytes(self):
        """Of all its processes together, with shared pages counted once."""
        total = 0
        for each in [psutil.Process(self.process.pid), *self.workers()]:
            with contextlib.suppress(psutil.NoSuchProcess):
                total += each.memory_full_info().pss
        return total / 2**20

    def output(self):
        self.log.seek(0)
        return self.log.read()

    def stop(self):
        if self.process.poll() is None:
            workers = self.workers()
            self.process.kill()
            self.process.wait()
            for worker in workers:
                with contextlib.suppress(psutil.NoSuchProcess):
                    worker.kill()
            wait_until(lambda: not any(map(_is_alive, workers)))

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()


def _is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@contextlib.contextmanager
def stripping_proxy(server, prefix):
    """A proxy on loopback that takes a prefix off, as JupyterHub's does, and knows no other path. Gives its address."""

    class Handler(BaseHTTPRequestHandler):
        def forward(self):
            if not self.path.startswith(prefix):
                return self.send_error(404)
            connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            connection.request(self.command, "/" + self.path.removeprefix(prefix).lstrip("/"), body, dict(self.headers))
            reply = connection.getresponse()
            self.send_response_only(reply.status)
            for name, value in reply.getheaders():
                if name.lower() not in ("transfer-encoding", "connection"):
                    self.send_header(name, value)
            self.end_headers()
            with contextlib.closing(connection), contextlib.suppress(OSError):
                return self.wfile.write(reply.read())

        do_GET = do_POST = forward

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{proxy.server_port}{prefix}"
        proxy.shutdown()


def launch_chromium(playwright, flags=()):
    names = [os.environ.get("HSMIX_CHROMIUM", ""), *BROWSERS]
    path = next(filter(None, map(shutil.which, names)), playwright.chromium.executable_path)
    if not Path(path).exists():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=False, timeout=600)
    if not Path(path).exists():
        raise RuntimeError(
            "The browser tests need Chromium, and Playwright could not download one. Install it (Debian: "
            "`sudo apt-get install chromium`), or set HSMIX_CHROMIUM to the path of a Chromium or Chrome."
        )
    return playwright.chromium.launch(executable_path=path, args=[*BROWSER_FLAGS, *flags])


def _mini_browser():
    return next(iter(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")), None)


def why_no_webkit():
    is_there = shutil.which("WebKitWebDriver") and shutil.which("Xvfb") and _mini_browser()
    return "" if is_there else "needs Debian's webkit2gtk-driver and xvfb, which .ci/run installs"


@contextlib.contextmanager
def webkit():
    """Selenium's driver for WebKitGTK, on a screen of its own."""
    from selenium import webdriver
    from selenium.webdriver.webkitgtk.service import Service

    screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"]
    with subprocess.Popen(screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as xvfb:
        try:
            environment = os.environ | {
                "DISPLAY": f":{xvfb.stdout.readline().strip()}",
                "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
            }
            options = webdriver.WebKitGTKOptions()
            options.binary_location = str(_mini_browser())
            options.add_argument("--automation")
            with webdriver.WebKitGTK(options, Service(shutil.which("WebKitWebDriver"), env=environment)) as browser:
                browser.command_executor.client_config.timeout = 60
                browser.set_window_size(1366, 810)
                yield browser
        finally:
            xvfb.terminate()
