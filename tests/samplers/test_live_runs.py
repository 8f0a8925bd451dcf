"""The page's live runs, asked for chunk by chunk as the browser does."""

import base64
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
from hsmix_core.data.points import VirialDatum
from hsmix_core.monte_carlo.mayer import Tally
from mangling import QUERY, replies_to_mangled
from plotly_arrays import unpacked

PATIENCE_SECONDS = 30
DISCS_IN_BOX = 800  # as views/box_run.py sets it
EVENTS_PER_STRIDE = 4096  # in so small a box, as event_chain/simulation.py sets it
STANDARD_ERRORS = 4  # that an estimate may be off


def next_chunk(client, kind, query, run=None):
    return client.post("/_api/live", json={"kind": kind, "query": query, "run": run}).json


def run_until(client, kind, query, is_enough):
    """The first reply whose run is long enough."""
    reply = next_chunk(client, kind, query)
    while not is_enough(reply["run"]):
        reply = next_chunk(client, kind, query, reply["run"])
    return reply


def fifth_chunk(client, kind, query):
    reply = next_chunk(client, kind, query)
    for _ in range(4):
        reply = next_chunk(client, kind, query, reply["run"])
    return reply


@pytest.fixture(scope="module", autouse=True)
def no_rest_in_shared_runs():
    """As conftest.py arranges for each test, which is too late for a run that tests share."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hsmix_app.web.turns._REST_SECONDS", 0)
        yield


# Sampling B*

EXACTLY_KNOWN = {"n": "3", "n1": "2"}


@pytest.fixture(scope="module")
def early_sample(client):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hsmix_app.views.run.CHUNK_SECONDS", -1)  # one batch a chunk, whatever the clock says
        return fifth_chunk(client, "sample", EXACTLY_KNOWN)


@pytest.fixture(scope="module")
def late_sample(client):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hsmix_app.views.run.CHUNK_SECONDS", -1)
        return run_until(client, "sample", EXACTLY_KNOWN, lambda run: Tally(*run["tally"]).batches > 32)


def test_an_early_sample_is_called_rough(early_sample):
    assert early_sample["point"]["source"] == "rough"
    assert "Not converged" in early_sample["status"][-1]


def test_a_sample_converges_on_the_exact_value(early_sample, late_sample):
    point = VirialDatum(**late_sample["point"])

    assert point.error < early_sample["point"]["error"] / 10
    assert point.value == approx(hs.exact_virial(2, 1, 0.3), abs=STANDARD_ERRORS * point.error)


def test_a_late_sample_is_the_librarys(late_sample):
    expected = hs.sample_virial(2, 1, 0.3, samples=Tally(*late_sample["run"]["tally"]).samples)

    point = VirialDatum(**late_sample["point"])

    assert point == VirialDatum(d=3, n1=2, n2=1, alpha=0.3, value=expected.value, error=point.error, source="run")


def test_a_sample_is_plotted_with_the_exact_value_and_the_models(late_sample):
    figure = go.Figure(late_sample["figures"]["sample-graph"])

    assert {trace.name for trace in figure.data} >= {"Exact", "SYH", "W", "H", "BS"}


# Simulating two sizes


@pytest.fixture(scope="module")
def discs(client):
    return run_until(client, "simulate", {"d": "2", "seed": "5"}, lambda run: run["strides"] > 80)


def test_a_simulation_is_the_librarys(discs):
    events = EVENTS_PER_STRIDE * discs["run"]["strides"]

    expected = hs.simulate_pressure(hs.Mixture.binary(0.3, 0.75, d=2), 0.4, DISCS_IN_BOX, seed=5, events=events)

    assert discs["point"]["value"] == expected.bulk_value
    assert discs["point"]["error"] == expected.error


def test_the_pictures_discs_cover_the_packing_fraction(discs):
    _x, _y, radii = np.transpose(discs["picture"]["circles"])[:3]

    assert np.sum(np.pi * radii**2) == approx(0.4, rel=0.01)


def test_the_pair_correlation_meets_its_contact_value(discs):
    for trace in go.Figure(discs["figures"]["correlation-graph"]).data:
        g = unpacked(trace.y)
        at_contact = g[0]
        first_bins = g[1:4]

        assert first_bins.mean() == approx(at_contact, rel=0.15)  # the bins are noisy, and lie beyond contact


def test_the_box_is_shown_before_a_run(client):
    reply = client.post("/_api/live", json={"kind": "simulate", "advance": False, "query": {"x1": "0.0137"}}).json

    assert len(reply["picture"]["circles"]) > 50
    assert reply["point"] is None


def test_the_box_holds_a_small_x1(client):
    _headline, contents, *_ = next_chunk(client, "simulate", {"x1": "0.0137"})["status"]

    large, small, *_ = map(int, re.findall(r"\d+", contents.replace(",", "")))

    assert large >= 20  # FEW_PARTICLES, in event_chain/box.py
    assert large / (large + small) == approx(0.0137, rel=3e-4)  # simulating.py tolerates a rounding of 2e-4


# Simulating many sizes

SCHULZ = {"view": "sizes", "d": "2", "sizes": "schulz", "width": "0.3"}


@pytest.fixture(scope="module")
def schulz_point(client):
    return run_until(client, "sizes", SCHULZ, lambda run: run["strides"] > 100)["point"]


def test_many_sizes_are_simulated_as_they_are(schulz_point):
    mix = hs.Mixture.from_distribution(stats.gamma(1 / 0.3**2), d=2)
    tolerance = 0.003 + STANDARD_ERRORS * schulz_point["error"]  # with an allowance for SP, which is not exact

    assert schulz_point["value"] == approx(hs.compressibility_factor(mix, 0.4, "SP"), abs=tolerance)


@pytest.mark.parametrize(("width", "is_drawn"), [("0.3", True), ("0.31", False)])
def test_a_run_of_many_sizes_is_drawn_only_with_its_own_distribution(client, schulz_point, width, is_drawn):
    reply = client.post("/_api/view", json={"query": SCHULZ | {"width": width}, "size_runs": [schulz_point]})

    assert ("Your run" in reply.text) == is_drawn


# Waiting and refusals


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
    assert reason in next_chunk(client, kind, query)["refused"]


def test_while_one_run_has_the_only_place_another_waits_and_sliders_answer(client, monkeypatch):
    is_running = threading.Event()
    may_end = threading.Event()

    def advance_slowly(*_):
        is_running.set()
        may_end.wait(PATIENCE_SECONDS)

    monkeypatch.setattr(Sampling, "advance", advance_slowly)
    with ThreadPoolExecutor(1) as other_visitor:
        first = other_visitor.submit(next_chunk, client.application.test_client(), "sample", {})
        assert is_running.wait(PATIENCE_SECONDS)
        second = next_chunk(client, "sample", {})
        slider = client.post("/_api/view", json={})
        may_end.set()
    second_again = next_chunk(client, "sample", {})

    assert second == {"waiting": True}
    assert "virial-graph" in slider.json["panels"]
    assert "run" in first.result()
    assert "run" in second_again


@pytest.fixture(scope="module")
def young_runs(client):
    """The state of each kind of run, soon after its first estimate."""
    return {
        "sample": fifth_chunk(client, "sample", QUERY)["run"],
        "simulate": run_until(client, "simulate", QUERY, lambda run: run["strides"] > 3)["run"],
    }


ALL_AT_THE_ORIGIN = base64.b64encode(np.zeros((DISCS_IN_BOX, 2), np.uint32)).decode()


@pytest.mark.parametrize(
    "change",
    [
        pytest.param({"positions": ALL_AT_THE_ORIGIN}, id="overlaps"),
        pytest.param({"filmed": ALL_AT_THE_ORIGIN}, id="overlaps in the film"),
        pytest.param({"positions": "AAAA"}, id="too few positions"),
        pytest.param({"positions": "!"}, id="not base64"),
        pytest.param({"strides": 10**6}, id="too many strides"),
        pytest.param({"sums": [[0, 0]]}, id="too few sums"),
        pytest.param({"correlations": [1]}, id="too few bins"),
        pytest.param({"extra": 1}, id="an unknown field"),
    ],
)
def test_a_tampered_run_is_refused(client, young_runs, change):
    body = {"kind": "simulate", "query": QUERY, "run": young_runs["simulate"] | change}

    assert client.post("/_api/live", json=body).status_code == 400


def test_a_run_of_other_settings_is_refused(client, young_runs):
    body = {"kind": "simulate", "query": QUERY | {"d": "3"}, "run": young_runs["simulate"]}

    assert client.post("/_api/live", json=body).status_code == 400


@pytest.mark.parametrize(
    ("route", "fields", "kind"),
    [
        ("export", {"name": "sample-graph", "format": "csv"}, "sample"),
        ("live", {"kind": "sample"}, "sample"),
        ("live", {"kind": "simulate"}, "simulate"),
    ],
)
def test_mangled_runs_never_give_a_server_error(client, young_runs, route, fields, kind):
    replies = replies_to_mangled(client, route, {"query": QUERY, **fields, "run": young_runs[kind]})

    for change, reply in replies.items():
        assert reply.status_code in (200, 400), change
        assert "Traceback" not in reply.text, change
    assert {reply.status_code for reply in replies.values()} == {200, 400}, "the junk is too mild, or too wild"
