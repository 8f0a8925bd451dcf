"""The server as a public host sees it."""

import base64
import copy
import random
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import plotly.graph_objects as go
import pytest
import requests
from pytest import approx

import hsmix_core as hs
from hosting import ROOT, Server
from hsmix_app.views.explore.sampling import Sampling
from hsmix_app.web.server import create_app
from hsmix_app.web.settings import Settings


def chunks(client, kind, count, run=None, **query):
    for _ in range(count):
        reply = client.post("/_api/live", json={"kind": kind, "query": query, "run": run}).json
        run = reply["run"]
    return reply


def until(client, kind, is_enough, **query):
    reply = chunks(client, kind, 1, **query)
    while not is_enough(reply["run"]):
        reply = chunks(client, kind, 1, reply["run"], **query)
    return reply


def test_a_live_sample_converges_on_the_exact_value(client, monkeypatch):
    monkeypatch.setattr("hsmix_app.views.run.CHUNK_SECONDS", -1)  # one batch a chunk, whatever the clock says
    early = chunks(client, "sample", 5, n="3", n1="2")
    assert early["point"][-1] == "rough" and "Not converged" in early["status"][-1]
    reply = until(client, "sample", lambda run: run["tally"][0] > 32, n="3", n1="2")
    *where, value, error, source = reply["point"]
    assert (where, source) == ([3, 2, 1, 0.3], "run") and error < early["point"][5] / 20
    assert value == approx(hs.exact_virial(2, 1, 0.3), abs=4 * error)
    assert value == hs.sample_virial(2, 1, 0.3, samples=reply["run"]["tally"][1]).value
    assert [trace.name for trace in go.Figure(reply["figure"]).data][-4:] == ["SYH", "W", "H", "BS"]


def test_a_live_simulation_is_the_librarys_run(client):
    reply = until(client, "simulate", lambda run: run["strides"] > 80, d="2", seed="5")
    expected = hs.simulate_pressure(
        hs.Mixture.binary(0.3, 0.75, 2), 0.4, 800, seed=5, events=4096 * reply["run"]["strides"]
    )
    assert reply["point"][4:6] == [expected.bulk_value, expected.error]
    assert np.pi * (np.array(reply["picture"]["circles"])[:, 2] ** 2).sum() == approx(0.4, rel=0.01)


@pytest.mark.parametrize(
    ("kind", "query", "reason"),
    [
        ("sample", {"n": "9"}, "up to n = 8"),
        ("simulate", {"d": "6"}, "up to d = 5"),
        ("simulate", {"eta": "0"}, "ideal gas"),
        ("simulate", {"d": "5", "x1": "0.01", "alpha": "0.1"}, "large diameters wide"),
    ],
)
def test_a_run_that_cannot_start_says_why(client, kind, query, reason):
    assert reason in client.post("/_api/live", json={"kind": kind, "query": query}).json["refused"]


def test_runs_over_the_cap_wait_while_sliders_answer(monkeypatch):
    app, inside, release = create_app(Settings(live_runs=1)).server, threading.Event(), threading.Event()
    monkeypatch.setattr(Sampling, "advance", lambda *_: (inside.set(), release.wait(30)))

    def post(route, **body):
        return app.test_client().post(f"/_api/{route}", json=body).json

    with ThreadPoolExecutor(1) as executor:
        first = executor.submit(post, "live", kind="sample")
        assert inside.wait(30)
        assert post("live", kind="sample") == {"waiting": True}
        assert "virial-graph" in post("view")["panels"]
        release.set()
        assert "run" in first.result() and "run" in post("live", kind="sample")


def test_one_setting_turns_live_runs_off(monkeypatch):
    monkeypatch.setenv("HSMIX_LIVE_RUNS", "0")
    client = create_app().server.test_client()
    assert client.post("/_api/live", json={"kind": "sample"}).status_code == 403
    layout = client.get("/_dash-layout").text
    assert "Sample here" not in layout and "turned off" in layout
    monkeypatch.setenv("HSMIX_LIVE_RUNS", "many")
    with pytest.raises(ValueError, match="HSMIX_LIVE_RUNS = 'many'"):
        create_app()


def test_a_tampered_run_is_refused(client):
    run = until(client, "simulate", lambda run: run["strides"] > 3, d="2")["run"]
    heap = base64.b64encode(bytes(800 * 2 * 4)).decode()
    for change in [
        {"positions": heap},
        {"filmed": heap},
        {"positions": "AAAA"},
        {"positions": "!"},
        {"strides": 10**6},
        {"sums": [[0, 0]]},
        {"extra": 1},
    ]:
        reply = client.post("/_api/live", json={"kind": "simulate", "query": {"d": "2"}, "run": run | change})
        assert reply.status_code == 400, change
    assert client.post("/_api/live", json={"kind": "simulate", "query": {"d": "3"}, "run": run}).status_code == 400


def mangled_requests(client):
    """The status of each, with what was changed."""
    rng, query = random.Random(1), {"d": "2", "n": "4", "alpha": "0.3", "x1": "0.75"}
    points = {"virials": [[2, 2, 2, 0.3, 1.0, 0.1, "file"]], "pressures": [[2, 0.3, 0.75, 0.4, 3.0, None, "run"]]}
    sample = chunks(client, "sample", 5, **query)["run"]
    simulate = until(client, "simulate", lambda run: run["strides"] > 3, **query)["run"]
    valid = [
        ("view", {"query": query, "have": {"marks": "x"}, "dark": True, **points}),
        ("export", {"query": query, "name": "eos-graph", "format": "figure", **points}),
        ("export", {"query": query, "name": "sample-graph", "format": "csv", "run": sample}),
        ("live", {"query": query, "kind": "sample", "run": sample}),
        ("live", {"query": query, "kind": "simulate", "run": simulate}),
    ]
    junk = [
        None,
        True,
        -1,
        0,
        1,
        9,
        1e-300,
        1e30,
        1e100,
        1e308,
        10**30,
        float("nan"),
        "",
        "x",
        "1e999",
        "\ud800",
        [],
        [[]],
        {},
    ]
    for _ in range(700):
        route, body = copy.deepcopy(rng.choice(valid))
        holder = body
        while (
            isinstance(
                child := holder[key := rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))],
                dict | list,
            )
            and child
            and rng.random() < 0.9
        ):
            holder = child
        holder[key] = rng.choice(junk)
        reply = client.post(f"/_api/{route}", json=body)
        assert "Traceback" not in reply.text
        yield reply.status_code, (route, key, holder[key])


def test_mangled_requests_never_give_a_server_error(client):
    found = dict(mangled_requests(client))
    assert set(found) == {200, 400}, found


def test_a_fault_of_ours_is_logged_and_fails_the_mangled_requests(client, monkeypatch, caplog):
    monkeypatch.setattr("hsmix_app.web.exports.table_file", lambda *_: np.zeros(2) + np.zeros(3))
    assert any(status == 500 for status, _ in mangled_requests(client))
    assert "could not be broadcast" in caplog.text


@pytest.mark.parametrize(
    ("body", "code"),
    [(b"", 400), (b"{", 400), (b"\xff\xfe", 400), (b"[" * 10**5, 400), (b" " * (3 << 20), 413)],
    ids=range(5),
)
@pytest.mark.parametrize("route", ["view", "live", "export"])
def test_malformed_and_oversized_bodies(client, route, body, code):
    reply = client.post(f"/_api/{route}", data=body)
    assert reply.status_code == code and len(reply.json["error"]) < 300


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


def test_security_headers_allow_embedding_unless_told_otherwise(client):
    headers = client.get("/").headers
    assert headers["X-Content-Type-Options"] == "nosniff" and "default-src 'self'" in headers["Content-Security-Policy"]
    assert "X-Frame-Options" not in headers and "frame-ancestors" not in headers["Content-Security-Policy"]
    strict = create_app(Settings(frame_ancestors="https://course.example")).server.test_client()
    assert "frame-ancestors https://course.example" in strict.get("/").headers["Content-Security-Policy"]


def test_the_procfile_serves_with_no_home_and_nowhere_to_cache(tmp_path):
    for name in ("app", "assets", "hsmix_core"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "gunicorn.conf.py", tmp_path)
    for folder in {source.parent for source in tmp_path.glob("**/*.py")}:
        (folder / "__pycache__").touch()  # a file, so that not even root can cache there
    before = set(tmp_path.glob("**/*"))
    with Server(tmp_path, HOME="/dev/null", XDG_CACHE_HOME="/dev/null", PYTHONPATH=str(tmp_path)) as server:
        assert "<title>hsmix" in requests.get(server.url).text
        assert requests.post(f"{server.url}/_api/live", json={"kind": "sample"}).json()["run"]["preview"][0] == 1
        assert "Traceback" not in server.output() and "ERROR" not in server.output()
    assert set(tmp_path.glob("**/*")) == before


def test_the_dockerfile_runs_the_procfiles_command():
    assert (ROOT / "Procfile").read_text().removeprefix("web:").strip() in (ROOT / "Dockerfile").read_text()
