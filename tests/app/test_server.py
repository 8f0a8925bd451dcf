"""The server as a public host sees it."""

import base64
import copy
import random
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx
from scipy import stats

import hsmix_core as hs
from hsmix_app.views.explore.sampling import Sampling
from hsmix_app.web.host import Host
from hsmix_app.web.server import create_app
from hsmix_core.data.points import PressureDatum, VirialDatum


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
    assert early["point"]["source"] == "rough" and "Not converged" in early["status"][-1]
    reply = until(client, "sample", lambda run: run["tally"][0] > 32, n="3", n1="2")
    point = VirialDatum(**reply["point"])
    assert (point.d, point.n1, point.n2, point.alpha, point.source) == (3, 2, 1, 0.3, "run")
    assert point.error < early["point"]["error"] / 10
    assert point.value == approx(hs.exact_virial(2, 1, 0.3), abs=4 * point.error)
    assert point.value == hs.sample_virial(2, 1, 0.3, samples=reply["run"]["tally"][1]).value
    names = {trace.name for trace in go.Figure(reply["figures"]["sample-graph"]).data}
    assert {"Exact", "SYH", "W", "H", "BS"} <= names


def test_a_live_simulation_is_the_librarys_run(client):
    reply = until(client, "simulate", lambda run: run["strides"] > 80, d="2", seed="5")
    expected = hs.simulate_pressure(
        hs.Mixture.binary(0.3, 0.75, 2), 0.4, 800, seed=5, events=4096 * reply["run"]["strides"]
    )
    assert (reply["point"]["value"], reply["point"]["error"]) == (expected.bulk_value, expected.error)
    assert np.pi * (np.array(reply["picture"]["circles"])[:, 2] ** 2).sum() == approx(0.4, rel=0.01)
    for trace in go.Figure(reply["figures"]["correlation-graph"]).data:
        g = np.frombuffer(base64.b64decode(trace.y["bdata"]), "<f4")
        assert g[1:4].mean() == approx(g[0], rel=0.15)  # two routes to contact


def test_the_box_is_shown_before_a_run_and_holds_a_small_x1(client):
    reply = client.post("/_api/live", json={"kind": "simulate", "advance": False, "query": {"x1": "0.0137"}}).json
    assert len(reply["picture"]["circles"]) > 50 and reply["point"] is None
    large, small = map(
        int, re.findall(r"\d+", chunks(client, "simulate", 1, x1="0.0137")["status"][1].replace(",", ""))[:2]
    )
    assert large >= 20 and large / (large + small) == approx(0.0137, rel=3e-4)


def test_many_sizes_are_simulated_as_they_are(client):
    query = {"view": "sizes", "d": "2", "sizes": "schulz", "width": "0.3"}
    point = until(client, "sizes", lambda run: run["strides"] > 100, **query)["point"]
    mix = hs.Mixture.from_distribution(stats.gamma(1 / 0.09), d=2)
    assert point["value"] == approx(hs.compressibility_factor(mix, 0.4, "SP"), abs=0.003 + 4 * point["error"])
    for width, is_drawn in [("0.3", True), ("0.31", False)]:
        reply = client.post("/_api/view", json={"query": query | {"width": width}, "size_runs": [point]})
        assert ("Your run" in reply.text) == is_drawn


@pytest.mark.parametrize(
    ("kind", "query", "reason"),
    [
        ("sample", {"n": "9"}, "up to n = 8"),
        ("sample", {"alpha": "0.005"}, "from α = 0.01"),
        ("sizes", {"view": "sizes", "eta": "0.6"}, "up to η = 0.58"),
        ("simulate", {"d": "6"}, "up to d = 5"),
        ("simulate", {"eta": "0"}, "ideal gas"),
        ("simulate", {"d": "5", "x1": "0.001", "alpha": "0.1"}, "large diameters wide"),
    ],
)
def test_a_run_that_cannot_start_says_why(client, kind, query, reason):
    assert reason in client.post("/_api/live", json={"kind": kind, "query": query}).json["refused"]


def test_runs_over_the_cap_wait_while_sliders_answer(monkeypatch):
    app, inside, release = create_app(Host(live_runs=1)).server, threading.Event(), threading.Event()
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


def test_large_files_take_turns_too(client, monkeypatch):
    inside, release = threading.Event(), threading.Event()
    monkeypatch.setattr("hsmix_app.web.uploads.attempt_sizes", lambda *_: (inside.set(), release.wait(30), 1 / 0))
    with ThreadPoolExecutor(1) as executor:
        executor.submit(client.application.test_client().post, "/_api/sizes", data="1 2")
        assert inside.wait(30)
        assert client.post("/_api/compare", data="1 2").json == {"waiting": True}
        assert "virial-graph" in client.post("/_api/view", json={}).json["panels"]
        release.set()


def test_a_files_points_are_asked_for_only_when_a_plot_needs_them(client):
    file = {"stamp": "1", "total": 5000, "points": None}
    assert client.post("/_api/view", json={"pressure_file": file}).json == {"needs_points": True}
    points = [PressureDatum(3, 0.3, 0.75, 0.2, 2.2, None, "file")._asdict()]
    reply = client.post("/_api/view", json={"pressure_file": file | {"points": points}})
    assert "1 of your file&#x27;s 5,000 points" in reply.text
    have = {name: panel["key"] for name, panel in reply.json["panels"].items()}
    reply = client.post("/_api/view", json={"pressure_file": file, "have": have, "query": {"eta": "0.3"}})
    assert set(reply.json["panels"]) == {"answer", "eos-values", "deviation-table"}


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
        {"correlations": [1]},
        {"extra": 1},
    ]:
        reply = client.post("/_api/live", json={"kind": "simulate", "query": {"d": "2"}, "run": run | change})
        assert reply.status_code == 400, change
    assert client.post("/_api/live", json={"kind": "simulate", "query": {"d": "3"}, "run": run}).status_code == 400


def mangled_requests(client):
    """The status of each, with what was changed."""
    rng, query = random.Random(1), {"d": "2", "n": "4", "alpha": "0.3", "x1": "0.75"}
    points = {
        "virial_file": {"stamp": "1", "total": 1, "points": [VirialDatum(2, 2, 2, 0.3, 1.0, 0.1, "file")._asdict()]},
        "pressures": [PressureDatum(2, 0.3, 0.75, 0.4, 3.0, None, "run")._asdict()],
    }
    sizes = {
        "size_table": {"name": "x", "diameters": [1, 2, 4], "amounts": [1, 1, 2], "by": "volume", "reading": ""},
        "query": query | {"view": "sizes"},
    }
    sample = chunks(client, "sample", 5, **query)["run"]
    simulate = until(client, "simulate", lambda run: run["strides"] > 3, **query)["run"]
    valid = [
        ("view", {"query": query, "have": {"marks": "x"}, "dark": True, "share": 0.5, **points}),
        ("view", sizes),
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
    strict = create_app(Host(frame_ancestors="https://course.example")).server.test_client()
    assert "frame-ancestors https://course.example" in strict.get("/").headers["Content-Security-Policy"]
