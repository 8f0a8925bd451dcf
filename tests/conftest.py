import pytest

from hsmix_app.command.main import main
from hsmix_app.web.server import create_app
from hsmix_app.web.settings import Settings


@pytest.fixture(autouse=True)
def no_rest_between_turns(monkeypatch):
    """Tests send requests back to back, which a server would take for a crowd."""
    monkeypatch.setattr("hsmix_app.web.turns._REST_SECONDS", 0)


@pytest.fixture(scope="session")
def client():
    return create_app(Settings()).server.test_client()


@pytest.fixture
def command(capsys):
    """Run `hsmix …` in this process, and return its exit code, output and error output."""

    def run(*words):
        try:
            code = main([part for word in words for part in (word.split() if isinstance(word, str) else [str(word)])])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run
