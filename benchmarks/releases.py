"""This checkout, or the last release from its history, to compare the two in one run."""

import contextlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from hosting import ROOT, Server, launch_chromium
from page_driver import Driver

__all__ = ["LAST", "Driver", "Server", "launch_chromium", "python_of", "serving"]

LAST, LAST_COMMIT = "1.2", "c738da4"


@contextlib.contextmanager
def checkout(release):
    """The folder of LAST, or of "now", and the environment in which Python imports from it."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary) if release == LAST else ROOT
        if release == LAST:
            archive = subprocess.check_output(["git", "archive", LAST_COMMIT], cwd=ROOT)
            subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield folder, {"PYTHONPATH": os.pathsep.join([str(folder), str(folder / "app")])}


def python_of(release, code):
    """What this code prints, when it imports that release."""
    with checkout(release) as (folder, environment):
        return subprocess.check_output(
            [sys.executable, "-c", code], cwd=folder, env=os.environ | environment, text=True
        )


@contextlib.contextmanager
def serving(release, **environment):
    with checkout(release) as (folder, paths):
        command = ["sh", "-c", "exec " + (folder / "Procfile").read_text().removeprefix("web:").strip()]
        with Server(folder, command, **paths, **environment) as server:
            yield server
