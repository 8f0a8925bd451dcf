import gc
import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import lengths

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and the other core has tests to run
gc.set_threshold(100_000)  # or each collection goes through all the imported libraries' objects, a tenth of the time

TESTS = Path(__file__).parent
QUICK_FOLDERS = [TESTS / "core", TESTS / "app"]


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only tests/core and tests/app, and nothing marked slow")
    parser.addoption("--long", action="store_true", help="the long form of each random test")


def pytest_configure(config):
    lengths.is_long = config.getoption("--long")
    if config.getoption("--quick"):
        sys.modules["numba"] = None  # so a test that would compile fails
        config.option.markexpr = "not slow"
        if config.args_source == config.ArgsSource.TESTPATHS:
            config.args = [str(folder) for folder in QUICK_FOLDERS]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    try:
        return (yield)
    except ModuleNotFoundError as error:
        if error.name == "numba":
            error.add_note("A quick test may not compile: mark it slow, or move it to tests/samplers.")
        raise


@pytest.fixture(autouse=True)
def no_rest_between_turns(monkeypatch):
    """Tests send requests back to back, which a server would take for a crowd."""
    monkeypatch.setattr("hsmix_app.web.turns._REST_SECONDS", 0)


@pytest.fixture(scope="session")
def client():
    from hsmix_app.web.host import Host  # not at the top, where the process that deals out the tests would wait for it
    from hsmix_app.web.server import create_app

    return create_app(Host()).server.test_client()


class Result(NamedTuple):
    code: int
    output: str
    notes: str  # standard error


@pytest.fixture
def command(capsys):
    """Run `hsmix …` in this process. A text is split into words, a list has them already, and a path is one."""
    from hsmix_app.command.main import main

    def words_of(part):
        if isinstance(part, str):
            return part.split()
        return part if isinstance(part, list) else [str(part)]

    def run(*parts):
        words = [word for part in parts for word in words_of(part)]
        try:
            code = main(words)
        except SystemExit as stop:
            code = stop.code
        return Result(code, *capsys.readouterr())

    return run
