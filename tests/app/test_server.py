"""The server as a public host sees it. Live runs are in tests/samplers/test_live_runs.py."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from hsmix_app.web.host import Host
from hsmix_app.web.server import create_app
from hsmix_core.data.points import PressureDatum, VirialDatum
from mangling import QUERY, replies_to_mangled

PATIENCE_SECONDS = 30


# Users' files

FILE_WITHOUT_POINTS = {"stamp": "1", "total": 5000, "points": None}
FILE_WITH_A_POINT = FILE_WITHOUT_POINTS | {"points": [PressureDatum(3, 0.3, 0.75, 0.2, 2.2, None, "file")._asdict()]}


def test_while_one_file_is_read_another_waits_and_sliders_answer(client, monkeypatch):
    is_reading = threading.Event()
    may_end = threading.Event()

    def read_slowly(*_):
        is_reading.set()
        may_end.wait(PATIENCE_SECONDS)
        raise RuntimeError("this reading has no result")

    monkeypatch.setattr("hsmix_app.web.uploads.attempt_marked", read_slowly)
    with ThreadPoolExecutor(1) as other_visitor:
        other_visitor.submit(client.application.test_client().post, "/_api/sizes", data="1 2")
        assert is_reading.wait(PATIENCE_SECONDS)
        second_file = client.post("/_api/compare", data="1 2")
        slider = client.post("/_api/view", json={})
        may_end.set()

    assert second_file.json == {"waiting": True}
    assert "virial-graph" in slider.json["panels"]


def test_a_files_points_are_asked_for_when_a_plot_needs_them(client):
    reply = client.post("/_api/view", json={"pressure_file": FILE_WITHOUT_POINTS})

    assert reply.json == {"needs_points": True}


def test_a_plot_says_how_many_of_a_files_points_it_shows(client):
    reply = client.post("/_api/view", json={"pressure_file": FILE_WITH_A_POINT})

    assert "1 of your file&#x27;s 5,000 points" in reply.text


def test_a_files_points_are_not_asked_for_when_only_a_cursor_moves(client):
    panels = client.post("/_api/view", json={"pressure_file": FILE_WITH_A_POINT}).json["panels"]
    have = {name: panel["key"] for name, panel in panels.items()}

    reply = client.post(
        "/_api/view", json={"pressure_file": FILE_WITHOUT_POINTS, "have": have, "query": {"eta": "0.3"}}
    )

    assert "answer" in reply.json["panels"]
    assert "eos-graph" not in reply.json["panels"]


# The host's settings


def test_one_setting_turns_live_runs_off(monkeypatch):
    monkeypatch.setenv("HSMIX_LIVE_RUNS", "0")

    client = create_app().server.test_client()

    layout = client.get("/_dash-layout").text
    assert client.post("/_api/live", json={"kind": "sample"}).status_code == 403
    assert "Sample here" not in layout
    assert "turned off" in layout


def test_a_bad_number_of_live_runs_is_refused_by_name(monkeypatch):
    monkeypatch.setenv("HSMIX_LIVE_RUNS", "many")

    with pytest.raises(ValueError, match="HSMIX_LIVE_RUNS = 'many'"):
        create_app()


def test_the_page_has_its_security_headers(client):
    headers = client.get("/").headers

    assert headers["X-Content-Type-Options"] == "nosniff"
    assert "default-src 'self'" in headers["Content-Security-Policy"]


def test_by_default_anyone_may_embed_the_page(client):
    headers = client.get("/").headers

    assert "X-Frame-Options" not in headers
    assert "frame-ancestors" not in headers["Content-Security-Policy"]


def test_a_host_can_say_who_may_embed_the_page():
    client = create_app(Host(frame_ancestors="https://course.example")).server.test_client()

    assert "frame-ancestors https://course.example" in client.get("/").headers["Content-Security-Policy"]


# Bad requests

POINTS = {
    "virial_file": {"stamp": "1", "total": 1, "points": [VirialDatum(2, 2, 2, 0.3, 1.0, 0.1, "file")._asdict()]},
    "pressures": [PressureDatum(2, 0.3, 0.75, 0.4, 3.0, None, "run")._asdict()],
}
SIZE_TABLE = {"name": "x", "diameters": [1, 2, 4], "amounts": [1, 1, 2], "by": "volume", "reading": ""}


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("view", {"query": QUERY, "have": {"marks": "x"}, "dark": True, "share": 0.5, **POINTS}),
        ("view", {"query": QUERY | {"view": "sizes"}, "size_table": SIZE_TABLE}),
        ("export", {"query": QUERY, "name": "eos-graph", "format": "figure", **POINTS}),
    ],
    ids=["two sizes", "many sizes", "a figure"],
)
def test_mangled_requests_never_give_a_server_error(client, route, body):
    replies = replies_to_mangled(client, route, body)

    for change, reply in replies.items():
        assert reply.status_code in (200, 400), change
        assert "Traceback" not in reply.text, change
    assert {reply.status_code for reply in replies.values()} == {200, 400}, "the junk is too mild, or too wild"


@pytest.mark.parametrize("change", [{"alpha": -1}, {"value": 0}, {"error": -1}], ids=str)
def test_an_impossible_pressure_is_refused(client, change):
    (pressure,) = POINTS["pressures"]

    assert client.post("/_api/view", json={"pressures": [pressure | change]}).status_code == 400


def test_an_impossible_virial_coefficient_is_refused(client):
    virial = VirialDatum(d=3, n1=2, n2=2, alpha=-1, value=1.0, error=0.1, source="run")

    assert client.post("/_api/view", json={"virials": [virial._asdict()]}).status_code == 400


def test_a_fault_of_ours_is_logged_and_not_taken_for_bad_input(client, monkeypatch, caplog):
    """NumPy raises a ValueError here, as the checks on input do."""
    monkeypatch.setattr("hsmix_app.web.exports.table_file", lambda *_: np.zeros(2) + np.zeros(3))

    reply = client.post("/_api/export", json={"name": "eos-values", "format": "csv"})

    assert reply.status_code == 500
    assert "Traceback" not in reply.text
    assert "could not be broadcast" in caplog.text


@pytest.mark.parametrize(
    ("body", "status"),
    [
        pytest.param(b"", 400, id="empty"),
        pytest.param(b"{", 400, id="cut short"),
        pytest.param(b"\xff\xfe", 400, id="not UTF-8"),
        pytest.param(b"[" * 10**5, 400, id="deeply nested"),
        pytest.param(b" " * 3 * 2**20, 413, id="3 MB"),
    ],
)
@pytest.mark.parametrize("route", ["view", "live", "export"])
def test_a_malformed_or_oversized_body_is_refused_in_a_few_words(client, route, body, status):
    reply = client.post(f"/_api/{route}", data=body)

    assert reply.status_code == status
    assert len(reply.json["error"]) < 300


@pytest.mark.parametrize(
    "path",
    [
        "/nope",
        "/.env",
        "/_api/nope",
        "/assets/nope.js",
        "/_reload-hash",
        "/_dash-component-suites/dash/nope.js",
        "/_dash-component-suites/os/x.py",
    ],
)
def test_unknown_paths_give_404(client, path):
    assert client.get(path).status_code == 404


def test_unused_dash_routes_are_closed(client):
    assert client.post("/_dash-update-component", json={}).status_code == 404
