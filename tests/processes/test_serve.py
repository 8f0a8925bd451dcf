"""The processes that `hsmix serve` starts."""

import os
import subprocess
import sys

from hsmix_app.web import warm_up

# Like a browser in a terminal, it returns only once it has been answered.
BROWSER = """
import sys
from urllib.request import urlopen

print(urlopen(sys.argv[1] + "healthz", timeout=30).read().decode())
"""


def test_a_browser_in_the_foreground_does_not_block_the_server(tmp_path):
    browser = tmp_path / "browser.py"
    browser.write_text(BROWSER)
    environment = os.environ | {"BROWSER": f"{sys.executable} {browser} %s", "HSMIX_LIVE_RUNS": "0"}
    command = [sys.executable, "-m", "hsmix_app", "--port", "0"]

    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout.readline().startswith("hsmix is at")
            assert server.stdout.readline() == "ok\n"
        finally:
            server.kill()


def test_the_compiling_child_imports_what_its_parent_does(tmp_path, monkeypatch):
    working = tmp_path / "working"
    installed = tmp_path / "installed"
    for folder in (working, installed):
        folder.mkdir()
        (folder / "probe.py").write_text(f"import random, sys; print({folder.name!r}, __name__, *sys.argv[1:])")
    (working / "random.py").write_text("raise SystemExit('a stranger ran')")
    parents_path = [entry for entry in sys.path if entry]  # an empty entry means the working folder
    monkeypatch.setattr(sys, "path", [str(installed), *parents_path])

    output = subprocess.check_output([*warm_up.child_python(), "probe", "3"], cwd=working, text=True)

    assert output == "installed __main__ 3\n"
