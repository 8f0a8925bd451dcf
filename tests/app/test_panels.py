"""The state, the figures and the tables, without a browser."""

import base64
import itertools
import json
import random
import re

import numpy as np
import plotly.graph_objects as go
from pytest import approx

import hsmix_core as hs
from hsmix_app.scene import FilePoints, Scene, SizesDatum, SizeTable
from hsmix_app.settings import ETA_ENDS, Settings
from hsmix_app.views import controls
from hsmix_app.views.explore import cursors, deviations
from hsmix_app.views.explore.eos import eos_figure
from hsmix_app.views.explore.virial import virial_figure
from hsmix_app.views.registry import PANELS
from hsmix_app.views.scoreboard import maps, scores
from hsmix_app.web.panels import changed_panels
from hsmix_core.data import common_alphas
from hsmix_core.data.points import PressureDatum, VirialDatum
from hsmix_core.models import MODELS
from random_settings import random_settings


def unpacked(array):
    return np.frombuffer(base64.b64decode(array["bdata"]), "<f4")


def random_scene(rng):
    state = random_settings(rng)
    virials = tuple(
        VirialDatum(
            state.d, state.n1, state.n - state.n1, rng.uniform(0.001, 1), rng.choice([0.0, -3.0, 1e100]), None, "file"
        )
        for _ in range(rng.randrange(3))
    )
    pressures = (PressureDatum(state.d, state.alpha, state.x1, 0.99 * rng.random(), 3.0, 0.1, "run"),) * rng.randrange(
        2
    )
    sizes = sorted(10 ** rng.uniform(-2, 2) for _ in range(rng.choice([1, 2, 5, 40, 400])))
    table = SizeTable(
        "sizes.csv", tuple(sizes), tuple(rng.random() for _ in sizes), rng.choice(["number", "volume"]), ""
    )
    return Scene(
        **state.parameters(), dark=rng.random() < 0.5, narrow=rng.random() < 0.5, pressures=pressures,
        virial_file=FilePoints("1", 9, virials) if virials else None, size_table=rng.choice([None, table]),
        size_runs=(SizesDatum(state.d, "", 0.05, 2.0, 0.1, "run"),) * rng.randrange(2),
    )  # fmt: skip


def strip_of(figure, name):
    (trace,) = (trace for trace in figure["data"] if trace.get("yaxis") == "y2" and trace.get("name") == name)
    return unpacked(trace["x"]).astype(float).round(7), unpacked(trace["y"])


def column(table, key):
    index = [each.key for each in table.columns].index(key)
    return [row.cells[index] for row in table.rows]


def test_every_panel_builds_from_its_declared_inputs_alone():
    rng = random.Random(2)
    for scene in (random_scene(rng) for _ in range(250)):
        for name, panel in changed_panels(scene, {}).items():
            if PANELS[name].inputs not in ((), ("table",), ("pure",)):  # the dear ones have few inputs to forget
                assert PANELS[name].build(scene) == panel["updates"], (name, scene)
            assert not re.search(r"\b(nan|inf)\b", str([each.get("html") for each in panel["updates"].values()]))
            json.dumps(panel, allow_nan=False)


def test_figures_are_valid_plotly_and_their_tables_can_be_built():
    rng, plots = random.Random(3), [panel for panel in PANELS.values() if panel.draw]
    for scene, panel in itertools.product([Scene(), *(random_scene(rng) for _ in range(12))], plots):
        figure = panel.draw(scene).figure
        assert len(go.Figure(figure).data) == len(figure["data"])
        for table in (export.build(scene) for export in panel.exports.values()):
            assert {len(row.cells) for row in table.rows} <= {len(table.columns)} and (table.rows or table.note)


def test_moving_a_cursor_sends_no_curves():
    have = {name: panel["key"] for name, panel in changed_panels(Scene(), {}).items()}
    assert set(changed_panels(Scene(eta=0.2), have)) == {"answer", "eos-values", "deviation-table"}
    assert "virial-graph" not in changed_panels(Scene(alpha=0.6), have)


def test_no_two_models_share_a_colour_or_a_dash():
    for part in zip(*(model.pen for model in MODELS.values()), strict=True):
        assert len(set(part)) == len(MODELS)


def test_the_curves_are_the_librarys():
    scene = Scene(d=4, n=5, n1=3, alpha=0.4, x1=0.3, eta=0.1)
    virial, eos = (
        {trace["name"]: trace for trace in build(scene)[0]["data"] if "yaxis" not in trace}
        for build in (virial_figure, eos_figure)
    )
    for name, label in [("SYH", "SYH"), ("W", "W"), ("H", "H (extended)"), ("BS", "BS (extended)")]:
        alphas, values = (unpacked(virial[label][axis])[:-1] for axis in "xy")
        assert values == approx(hs.reduced_virial(3, 2, alphas, 4, name), abs=1e-6)
        assert unpacked(eos[label]["y"]) == approx(
            hs.compressibility_factor(scene.mixture, unpacked(eos[label]["x"]), name), rel=1e-5
        )
    assert unpacked(virial["Monte Carlo (hsmix)"]["y"]) == approx(
        hs.monte_carlo_points(4, 5).query("n1 == 3").B_star.to_numpy(), rel=1e-6
    )


def test_the_strips_measure_from_exact_values_or_the_reference():
    alphas, percent = strip_of(virial_figure(Scene(n1=3)).figure, "W")
    assert percent == approx(100 * (hs.reduced_virial(3, 1, alphas) / hs.exact_virial(3, 1, alphas) - 1), abs=1e-5)
    alphas, percent = strip_of(virial_figure(Scene(d=4, n=5)).figure, "W")
    expected = hs.reduced_virial(2, 3, alphas, 4) / hs.reference_virial(2, 3, alphas, 4).value
    assert len(alphas) > 40 and percent == approx(100 * (expected - 1), abs=1e-5)
    scene = Scene(alpha=0.21, x1=0.13)
    etas, percent = strip_of(eos_figure(scene).figure, "BMCSL")
    expected = (
        hs.compressibility_factor(scene.mixture, etas, "BMCSL") / hs.reference_pressure(scene.mixture, etas).value
    )
    assert etas[-1] == 0.494 and percent == approx(100 * (expected - 1), abs=1e-5)


def test_a_best_entry_is_marked_only_beyond_the_error():
    def marked(error):
        z = hs.compressibility_factor(hs.Mixture.binary(0.41, 0.75), 0.3, "W")
        table = deviations.mixture_deviations(
            Scene(alpha=0.41, pressures=(PressureDatum(3, 0.41, 0.75, 0.3, z, error, "run"),))
        )
        (row,) = (row for row in table.rows if "Your run" in row.cells)
        return [table.columns[index].key for index in row.best]

    assert marked(1e-5) == ["W"] and marked(0.01) == []
    assert not any(row.best for row in cursors.virial_values(Scene(n=2)).rows)  # where all are exact


def test_without_a_reference_there_are_values_and_a_spread_but_no_ranking():
    for table, why in [
        (deviations.mixture_deviations(Scene(d=6, eta=0.1)), "stops at d = 5"),
        (cursors.virial_values(Scene(n=9)), "no points for n = 9"),
        (cursors.virial_values(Scene(n=5, alpha=0.02)), "starts at α = 0.05"),
    ]:
        assert why in table.note and not any(row.best for row in table.rows) and min(column(table, "spread")) > 0
    frozen = deviations.mixture_deviations(Scene(eta=0.52))
    assert "freezes" in frozen.note and not frozen.rows[-1].best
    assert column(frozen, "W")[-1] == approx(hs.compressibility_factor(Scene().mixture, 0.52, "W"))
    assert "freezes" in maps.maps_figure(Scene(d=4, eta=0.33)).figure["layout"]["annotations"][0]["text"]


def test_what_is_missing_is_explained():
    assert "no points for n = 9" in virial_figure(Scene(n=9)).note
    assert "2001 table" in virial_figure(Scene(n=9, table="2001")).figure["layout"]["annotations"][0]["text"]
    assert "Negative values" in virial_figure(Scene(d=5, scale="log")).note
    assert "leaves the range" in virial_figure(Scene(d=5)).note
    assert "too few for d = 4" in deviations.mixture_deviations(Scene(d=4, pure="pade2001")).note
    assert "fit ends at η = 0.534" in cursors.thermodynamic_values(Scene(eta=0.55, pure="kolafa")).note


def test_marks_keep_their_distance():
    for d in range(2, 6):
        places = np.array(list(controls.slider_props(Settings(d=d), "eta")["marks"]), float)
        assert np.diff(places).min() > 0.04 * ETA_ENDS[d]


def test_the_maps_are_the_librarys():
    table = maps.maps_table(Scene(d=4, eta=0.25))
    for row in table.rows[::47]:
        _, _, alpha, share, _, w, h, _ = row.cells
        mix = hs.Mixture.from_amounts([1, alpha], [share, 1 - share], 4, "volume")
        expected = [
            hs.compressibility_factor(mix, 0.25, name) / hs.reference_pressure(mix, 0.25).value - 1 for name in "WH"
        ]
        assert [w, h] == approx(expected, abs=1e-10)


def test_every_cell_of_the_scoreboard_ranks_over_the_same_size_ratios():
    for d, n in scores.scored_orders("modern"):
        families = hs.monte_carlo_points(d, n).groupby("n1").alpha.apply(set)
        assert len(families) == n - 1 and all(alphas >= set(common_alphas()) for alphas in families), (d, n)
    table = scores.virial_scores(Scene())
    assert {row.cells[5] for row in table.rows} <= set(common_alphas()) and "α = 0.3, 0.4, … 0.9" in table.note
    rms = {row.cells[0]: row.cells[2] for row in table.rows if row.cells[1] == "W"}
    assert rms["d = 5, n = 7"] > rms["d = 5, n = 6"]  # with α = 0.6 alone, the higher order looked three times better


def test_the_scoreboard_is_computed_from_the_data():
    points = hs.monte_carlo_points(3, 4).query("0.3 <= alpha <= 0.9")
    found = np.array(
        [hs.reduced_virial(row.n1, row.n2, row.alpha, 3, "H") / row.B_star - 1 for row in points.itertuples()]
    )
    (row,) = (row for row in scores.virial_scores(Scene()).rows if row.cells[:2] == ["d = 3, n = 4", "H"])
    assert row.cells[2:] == [
        approx(np.sqrt(np.mean(found**2))),
        approx(found.min()),
        3,
        0.3,
        True,
        True,
        True,
        False,
        True,
    ]

    for pure in ("pade", "CS"):
        data = hs.simulated_pressures(3).query("eta <= 0.494").assign(Z_bulk=lambda data: data.Z_bulk.fillna(data.Z))
        ranked = [row.cells for row in scores.pressure_scores(Scene(pure=pure)).rows if row.cells[0] == "d = 3"]
        for _, model, rms, *_ in ranked:
            found = [
                hs.compressibility_factor(hs.Mixture.binary(row.alpha, row.x1), row.eta, model, pure) / row.Z_bulk - 1
                for row in data.itertuples()
            ]
            assert rms == approx(np.sqrt(np.mean(np.square(found))))
        assert [cells[2] for cells in ranked] == sorted(cells[2] for cells in ranked) and len(ranked) == 8
