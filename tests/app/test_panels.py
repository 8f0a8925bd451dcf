"""The state, the figures and the tables, without a browser."""

import base64
import io
import itertools
import json
import random
import re
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_app.drawing.table import Column, Row, Table
from hsmix_app.drawing.writers import as_csv
from hsmix_app.state import ETA_ENDS, Scene, State, parse
from hsmix_app.views.explore import deviations
from hsmix_app.views.explore.eos import eos_figure
from hsmix_app.views.explore.virial import virial_figure
from hsmix_app.views.scoreboard import scores as scoreboard
from hsmix_app.web.panels import PANELS, TABLES, changed_panels
from hsmix_core.datasets import PressureDatum, VirialDatum
from hsmix_core.models import MODELS


def unpacked(array):
    return np.frombuffer(base64.b64decode(array["bdata"]), "<f4")


def random_state(rng):
    d, n = rng.randint(1, 8), rng.randint(2, 10)
    return State(
        d=d, n=n, n1=rng.randint(1, n - 1), alpha=rng.choice([0.01, 0.3, 0.5, 1, rng.uniform(0.01, 1)]),
        x1=rng.choice([0, 0.25, 0.75, 1, rng.random()]), eta=rng.choice([0, 1, rng.random()]) * ETA_ENDS[d],
        pure=rng.choice(["pade", "CS", "pade2001"]), table=rng.choice(["modern", "modern", "2001"]),
        models=tuple(name for name in MODELS if rng.random() < 0.6), scale=rng.choice(["linear", "log"]),
        projector=rng.random() < 0.5, seed=rng.randrange(10**9),
    )  # fmt: skip


def random_scene(rng):
    state = random_state(rng)
    virials = tuple(
        VirialDatum(
            state.d, state.n1, state.n - state.n1, rng.uniform(0.001, 1), rng.choice([0.0, -3.0, 1e100]), None, "file"
        )
        for _ in range(rng.randrange(3))
    )
    pressures = (PressureDatum(state.d, state.alpha, state.x1, 0.99 * rng.random(), 3.0, 0.1, "run"),) * rng.randrange(
        2
    )
    return Scene(
        **state.parameters(), dark=rng.random() < 0.5, narrow=rng.random() < 0.5, virials=virials, pressures=pressures
    )


def test_a_state_survives_its_url():
    rng = random.Random(1)
    for state in (random_state(rng) for _ in range(300)):
        assert parse(dict(parse_qsl(state.query(), keep_blank_values=True))) == (state, [])


def test_a_link_of_release_1_still_opens():
    link = "d=4&n=5&alpha=0.0625&x1=0.5&eta=0.2&n1=3"
    link += "&pure=CS&table=2001&models=SYH,BS&scale=log&view=theory&projector=1&seed=7"
    expected = State(4, 5, 0.0625, 0.5, 0.2, 3, "CS", "2001", ("SYH", "BS"), "log", "theory", True, 7)
    assert parse(dict(parse_qsl(link))) == (expected, [])


@pytest.mark.parametrize(
    "query",
    ["eta=abc", "d=99", "d=2.5", "alpha=nan", "x1=1e999", "eta=0.8", "n1=4", "models=SYH,X", "view=<b>", "etta=0.3"],
)
def test_a_bad_parameter_falls_back_and_is_named(query):
    state, (notice,) = parse(dict(parse_qsl(query + "&scale=log")))
    assert state == State(scale="log") and query.partition("=")[0] in notice


def test_dependent_ranges_and_decimal_commas():
    assert parse({"d": "5", "n": "2", "alpha": "0,25"}) == (State(d=5, n=2, n1=1, eta=0.22, alpha=0.25), [])
    assert parse({"d": "5", "eta": "0.4", "n1": "8"}, clamp=True) == (State(d=5, eta=0.22, n1=3), [])


def test_every_panel_builds_from_its_declared_fields_alone():
    rng = random.Random(2)
    for scene in (random_scene(rng) for _ in range(250)):
        for name, (_, updates) in json.loads(changed_panels(scene, {})).items():
            assert json.loads(json.dumps(PANELS[name].build(scene), allow_nan=False)) == updates, (name, scene)
            assert not re.search(r"\b(nan|inf)\b", " ".join(text for text in updates.values() if isinstance(text, str)))


def test_figures_are_valid_plotly():
    rng = random.Random(3)
    for scene, build in itertools.product(
        [Scene(), *(random_scene(rng) for _ in range(25))], [virial_figure, eos_figure]
    ):
        figure = build(scene)[0]
        assert len(go.Figure(figure).data) == len(figure["data"])


def test_moving_a_cursor_sends_no_curves():
    have = {name: key for name, (key, _) in json.loads(changed_panels(Scene(), {})).items()}
    assert set(json.loads(changed_panels(Scene(eta=0.2), have))) == {"eos-values", "deviation-table"}
    assert "virial-graph" not in json.loads(changed_panels(Scene(alpha=0.6), have))


def test_the_curves_are_the_librarys():
    scene = Scene(d=4, n=5, alpha=0.4, x1=0.3, eta=0.1)
    virial, eos = (
        {trace["name"]: trace for trace in build(scene)[0]["data"] if "yaxis" not in trace}
        for build in (virial_figure, eos_figure)
    )
    for name, label in [("SYH", "SYH"), ("W", "W"), ("H", "H (extended)"), ("BS", "BS (extended)")]:
        alphas, values = (unpacked(virial[label][axis]).reshape(4, -1)[2, :-1] for axis in "xy")
        assert values == approx(hs.reduced_virial(3, 2, alphas, 4, name), abs=1e-6)
        assert unpacked(eos[label]["y"]) == approx(
            hs.compressibility_factor(scene.mixture, unpacked(eos[label]["x"]), name), rel=1e-5
        )
    assert unpacked(virial["Monte Carlo (hsmix)"]["y"]) == approx(
        hs.monte_carlo_points(4, 5).B_star.to_numpy(), rel=1e-6
    )


def test_the_strip_is_the_deviation_from_the_points():
    (strip,) = (
        trace
        for trace in virial_figure(Scene(n1=3))[0]["data"]
        if trace.get("yaxis") == "y2" and trace.get("name") == "W"
    )
    points = hs.monte_carlo_points(3, 4).query("n1 == 3")
    assert unpacked(strip["y"]) == approx(
        100 * (hs.reduced_virial(3, 1, points.alpha) / points.B_star.to_numpy() - 1), abs=1e-5
    )


def test_what_is_missing_is_explained():
    assert "no points for n = 9" in virial_figure(Scene(n=9))[1]
    assert "2001 table" in virial_figure(Scene(n=9, table="2001"))[0]["layout"]["annotations"][0]["text"]
    assert "Negative values" in virial_figure(Scene(d=5, scale="log"))[1]
    assert "leaves the range" in virial_figure(Scene(d=5))[1]
    assert (
        "No simulation exists for this mixture, so BMCSL stands in"
        in deviations.mixture_deviations(Scene(alpha=0.41)).note
    )
    assert "too few for d = 4" in deviations.mixture_deviations(Scene(d=4, pure="pade2001")).note


def test_the_scoreboard_is_computed_from_the_data():
    points = hs.monte_carlo_points(3, 4).query("alpha < 1")
    found = np.array(
        [hs.reduced_virial(row.n1, row.n2, row.alpha, 3, "H") / row.B_star - 1 for row in points.itertuples()]
    )
    (row,) = (row for row in scoreboard.virial_scores(Scene()).rows if row.cells[:2] == ["d = 3, n = 4", "H"])
    assert row.cells[2:] == [
        approx(np.sqrt(np.mean(found**2))),
        approx(found.min()),
        3,
        0.05,
        True,
        True,
        True,
        False,
        True,
    ]

    for pure in ("pade", "CS"):
        data = hs.simulated_pressures(3)
        ranked = [row.cells for row in scoreboard.pressure_scores(Scene(pure=pure)).rows if row.cells[0] == "d = 3"]
        for _, model, rms, *_ in ranked:
            found = [
                hs.compressibility_factor(hs.Mixture.binary(row.alpha, row.x1), row.eta, model, pure) / row.Z - 1
                for row in data.itertuples()
            ]
            assert rms == approx(np.sqrt(np.mean(np.square(found))))
        assert [cells[2] for cells in ranked] == sorted(cells[2] for cells in ranked) and len(ranked) == 5


def exported(client, name, format, **query):
    return client.post("/_api/export", json={"name": name, "format": format, "query": query}).json["text"]


def test_exports_carry_their_settings_and_every_digit(client):
    text = exported(client, "eos-graph", "csv", d="2", alpha="0.123456789", pure="CS")
    assert "# settings: d=2&alpha=0.123456789&x1=0.75&pure=CS" in text
    curves = pd.read_csv(io.StringIO(text), comment="#")
    assert (
        curves.W.tolist()
        == hs.compressibility_factor(hs.Mixture.binary(0.123456789, 0.75, 2), curves.eta, "W", "CS").tolist()
    )
    assert f"{{{hs.reduced_virial(2, 2, 0.3)!r}}}" in exported(client, "virial-values", "tex")


@pytest.mark.parametrize("name", TABLES)
def test_every_table_exports(client, name):
    table = TABLES[name][0](Scene())
    assert len(pd.read_csv(io.StringIO(exported(client, name, "csv")), comment="#")) == sum(
        row.style != "summary" for row in table.rows
    )
    body = [line for line in exported(client, name, "tex").splitlines() if line.endswith(r"\\")]
    assert len(body) == len(table.rows) + 1 and len({line.count(" & ") for line in body}) == 1


def test_text_never_becomes_a_spreadsheet_formula():
    table = Table("", [Column("a"), Column("b")], [Row(["=1+1", -2.0]), Row(["x;@SUM(A1)", "-3"])])
    assert as_csv(table).splitlines()[1:] == ["'=1+1,-2.0", "x;'@SUM(A1),'-3"]
