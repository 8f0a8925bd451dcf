"""hsmix as pip installs it, far from the checkout."""

import contextlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import requests

from hosting import ROOT


def output_of(*words, **options):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def as_wheel(source):
    output_of(sys.executable, "-m", "build", "--no-isolation", cwd=source)
    (wheel,) = (source / "dist").glob("*.whl")
    return wheel


def as_git_address(source):
    for words in ("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m test"):
        output_of("git", *words.split(), cwd=source)
    return f"git+{source.as_uri()}"


class Installation:
    """Made from a copy of the project, which is then removed. `packaged` turns that into something for pip."""

    def __init__(self, folder, packaged):
        source = folder / "source"
        shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests", "node_modules"))
        self.target = folder / "installed"
        flags = ["--no-deps", "--no-build-isolation", "--no-compile", "--target", self.target]
        output_of(sys.executable, "-m", "pip", "install", *flags, packaged(source))
        shutil.rmtree(source)

        (folder / "app.py").write_text("raise SystemExit('this must not be imported')")
        self.options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(self.target), "HSMIX_LIVE_RUNS": "0"}}
        self.hsmix = [sys.executable, self.target / "bin/hsmix"]

    def files(self):
        """The content of each, but for Python's caches and pip's record of where it all came from."""
        contents = {}
        for path in self.target.rglob("*"):
            is_left_out = path.parent.name == "__pycache__" or path.name in ("RECORD", "direct_url.json")
            if path.is_file() and not is_left_out:
                contents[path.relative_to(self.target)] = path.read_bytes()
        return contents

    @contextlib.contextmanager
    def serving(self):
        """Gives the address that the command prints."""
        command = [*self.hsmix, "--no-browser", "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **self.options) as server:
            try:
                yield server.stdout.readline().removeprefix("hsmix is at ").split()[0]
            finally:
                server.kill()


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("wheel"), as_wheel)


def test_the_core_and_the_assets_are_the_installed_ones(installed):
    probe = "import hsmix_core; from hsmix_app.web.build import ASSETS; print(hsmix_core.__file__); print(ASSETS)"

    core, assets = output_of(sys.executable, "-c", probe, **installed.options).splitlines()

    assert Path(core).is_relative_to(installed.target)
    assert Path(assets).is_relative_to(installed.target)


@pytest.mark.parametrize(
    ("words", "digits"),  # as docs/library.md shows them
    [("virial --n1 2 --n2 2 --alpha 0.5", "1.0962"), ("eos --alpha 0.5 --x1 0.25 --eta 0.4", "5.683")],
)
def test_the_installed_command_computes(installed, words, digits):
    assert digits in output_of(*installed.hsmix, *words.split(), **installed.options)


def test_the_installed_page_has_its_styles_its_data_and_its_prose(installed):
    with installed.serving() as address:
        assert address.startswith("http://127.0.0.1:")
        styles = requests.get(f"{address}assets/page.css")
        explore = requests.post(f"{address}_api/view", json={})
        theory = requests.post(f"{address}_api/view", json={"query": {"view": "theory"}})

    assert "--accent" in styles.text
    assert "Monte Carlo (hsmix)" in explore.text
    assert "ideal gas" in theory.text


def test_installing_from_git_gives_the_same_files_as_the_wheel(installed, tmp_path):
    from_wheel = installed.files()

    from_git = Installation(tmp_path, as_git_address).files()

    assert from_git.keys() == from_wheel.keys()
    assert [path for path in from_git if from_git[path] != from_wheel[path]] == []
