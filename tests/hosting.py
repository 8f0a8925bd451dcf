"""The Procfile's server and a Chromium, for the tests and the load benchmark."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import requests

ROOT = Path(__file__).parents[1]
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


class Server:
    """The Procfile's own command, on a free port."""

    def __init__(self, folder=ROOT, **environment):
        self.port, self.folder = free_port(), folder
        self.url = f"http://127.0.0.1:{self.port}"
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.environment = os.environ | {"PORT": str(self.port), "PATH": path} | environment

    def start(self):
        command = (ROOT / "Procfile").read_text().removeprefix("web:").strip()
        self.log = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self.process = subprocess.Popen(
            f"exec {command}", shell=True, cwd=self.folder, env=self.environment, stderr=self.log
        )
        wait_until(self.is_up)
        return self

    def is_up(self):
        assert self.process.poll() is None, self.output()
        with contextlib.suppress(requests.RequestException):
            return requests.get(f"{self.url}/healthz", timeout=5).text == "ok"
        return False

    def workers(self):
        return psutil.Process(self.process.pid).children()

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


def launch_chromium(playwright):
    names = [os.environ.get("HSMIX_CHROMIUM", ""), *BROWSERS]
    path = next(filter(None, map(shutil.which, names)), playwright.chromium.executable_path)
    if not Path(path).exists():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=False, timeout=600)
    if not Path(path).exists():
        raise RuntimeError(
            "The browser tests need Chromium, and Playwright could not download one. Install it (Debian: "
            "`sudo apt-get install chromium`), or set HSMIX_CHROMIUM to the path of a Chromium or Chrome."
        )
    return playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS)
