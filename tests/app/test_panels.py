"""The figures and the tables, without a browser."""

import json
import random
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx

import hsmix_core as hs
import lengths
from hsmix_app.scene import FilePoints, Scene, SizesDatum, SizeTable
from hsmix_app.settings import ETA_ENDS, Settings
from hsmix_app.views import controls
from hsmix_app.views.explore import cursors, deviations
from hsmix_app.views.explore.eos import eos_figure
from hsmix_app.views.explore.virial import virial_figure
from hsmix_app.views.registry import PANELS
from hsmix_app.views.scoreboard import maps, scores
from hsmix_app.views.view import Panel
from hsmix_app.web.panels import changed_panels
from hsmix_core.data import common_alphas
from hsmix_core.data.points import PressureDatum, VirialDatum
from hsmix_core.models import MODELS
from plotly_arrays import unpacked
from random_settings import random_settings

FREEZING = 0.494  # of spheres: Hoover and Ree (1968)


def records_of(table):
    """Each row's cells, by the keys of their columns."""
    keys = [column.key for column in table.columns]
    return [dict(zip(keys, row.cells, strict=True)) for row in table.rows]


def marked_cells(table):
    return [row.cells[index] for row in table.rows for index in row.best]


def message_on(figure):
    return figure["layout"]["annotations"][0]["text"]


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


# Any scene


def random_virial_file(rng, settings):
    points = []
    for _ in range(rng.randrange(3)):
        alpha = rng.uniform(0.001, 1)
        value = rng.choice([0.0, -3.0, 1e100])
        points.append(VirialDatum(settings.d, settings.n1, settings.n - settings.n1, alpha, value, None, "file"))
    return FilePoints(stamp="1", total=9, points=tuple(points)) if points else None


def random_size_table(rng):
    count = rng.choice([1, 2, 5, 40, 400])
    diameters = sorted(10 ** rng.uniform(-2, 2) for _ in range(count))
    amounts = [rng.random() for _ in diameters]
    return SizeTable("sizes.csv", tuple(diameters), tuple(amounts), by=rng.choice(["number", "volume"]), reading="")


def random_scene(rng):
    settings = random_settings(rng)
    virial_file = random_virial_file(rng, settings)
    run = PressureDatum(settings.d, settings.alpha, settings.x1, 0.99 * rng.random(), 3.0, 0.1, "run")
    pressures = (run,) * rng.randrange(2)
    size_table = random_size_table(rng)
    size_run = SizesDatum(settings.d, mixture="", eta=0.05, value=2.0, error=0.1, source="run")
    return Scene(
        **settings.parameters(),
        dark=rng.random() < 0.5,
        narrow=rng.random() < 0.5,
        pressures=pressures,
        virial_file=virial_file,
        size_table=rng.choice([None, size_table]),
        size_runs=(size_run,) * rng.randrange(2),
    )


def random_scenes(seed, count):
    rng = random.Random(seed)
    return [pytest.param(random_scene(rng), id=f"random {number}") for number in range(count)]


def named(scenes):
    return [pytest.param(scene, id=name) for name, scene in scenes.items()]


FILE_WITH_A_ZERO = FilePoints(stamp="1", total=1, points=(VirialDatum(4, 1, 7, 0.5, 0.0, None, "file"),))
WIDE_TABLE = SizeTable("sizes.csv", tuple(np.geomspace(0.01, 100, 40).tolist()), (1.0,) * 40, by="volume", reading="")
# What a few random scenes would miss.
RARE_SCENES = {
    "no models": Scene(models=()),
    "an order beyond the table": Scene(n=9, table="2001"),
    "a family of zeros": Scene(d=4, n=8, n1=1, eta=0.2, virial_file=FILE_WITH_A_ZERO),
    "negative values on a log scale": Scene(d=8, n=8, n1=4, eta=0.03, scale="log"),
    "a curve wholly off its axis": Scene(eta=0.55, against="share", pure="pade2001", models=("BMCSL", "SP", "e2")),
    "maps past freezing": Scene(view="scoreboard", eta=0.52),
    "sizes on a log axis": Scene(view="sizes", size_table=WIDE_TABLE),
    "sizes with no pure fluid": Scene(view="sizes", d=4, eta=0.2, pure="pade2001"),
}
USUAL_SCENES = {"the opening": Scene(), "the paper's table, against the share": Scene(table="2001", against="share")}
SLOW_PANELS = {name for name, panel in PANELS.items() if panel.inputs in ((), ("table",), ("pure",))}


@pytest.mark.parametrize("scene", named(RARE_SCENES) + random_scenes(seed=2, count=lengths.repeats(40, 250)))
def test_every_panel_builds_from_its_declared_inputs_alone_and_has_only_finite_numbers(scene):
    for name, sent in changed_panels(scene, have={}).items():
        if name not in SLOW_PANELS:  # they have few inputs to forget
            assert sent["updates"] == PANELS[name].build(scene), name
        for update in sent["updates"].values():
            assert re.findall(r"\b(?:nan|inf)\b", update.get("html") or "") == [], name
        json.dumps(sent, allow_nan=False)  # which raises on any other number


@pytest.mark.parametrize("scene", named(USUAL_SCENES) + random_scenes(seed=3, count=lengths.repeats(3, 12)))
@pytest.mark.slow
def test_figures_are_valid_plotly_and_their_tables_can_be_built(scene):
    plots = [panel for panel in PANELS.values() if panel.draw]
    for panel in plots:
        figure = panel.draw(scene).figure
        assert len(go.Figure(figure).data) == len(figure["data"]), panel.name

        for name, export in panel.exports.items():
            table = export.build(scene)
            assert {len(row.cells) for row in table.rows} <= {len(table.columns)}, name
            if not table.rows:
                assert table.note, f"{name} does not say why it is empty"


# What is sent, and how it looks


def panels_sent_on_moving_to(scene):
    have = {name: panel["key"] for name, panel in changed_panels(Scene(), have={}).items()}
    return set(changed_panels(scene, have))


def test_moving_eta_sends_no_curves():
    assert panels_sent_on_moving_to(Scene(eta=0.2)).isdisjoint({"virial-graph", "eos-graph"})


def test_moving_eta_sends_the_numbers_at_the_cursor():
    assert panels_sent_on_moving_to(Scene(eta=0.2)) >= {"answer", "eos-values", "deviation-table"}


def refusing(scene):
    raise hs.InputError("eta <b> is too high")


@pytest.mark.parametrize("panel", [Panel.table("mine", ("eta",), refusing), Panel.plot("mine", ("x1",), refusing, {})])
def test_a_card_that_the_core_refuses_says_why_and_the_others_are_drawn(panel, monkeypatch):
    monkeypatch.setattr("hsmix_app.web.panels.panels_of", lambda scene: (panel, PANELS["answer"]))

    sent = changed_panels(Scene(), have={})

    assert "is too high" in str(sent["mine"])
    assert "answer" in sent


def test_a_misspelt_input_is_refused_when_its_panel_is_declared():
    with pytest.raises(ValueError, match="no settings: etta"):
        Panel.table("mine", ("d", "etta"), refusing)


def test_moving_alpha_sends_no_virial_curves():
    assert "virial-graph" not in panels_sent_on_moving_to(Scene(alpha=0.6))


@pytest.mark.parametrize("part", ["light", "dark", "dash"])
def test_no_two_models_share_a_colour_or_a_dash(part):
    assert len({getattr(model.pen, part) for model in MODELS.values()}) == len(MODELS)


@pytest.mark.parametrize("d", [2, 3, 4, 5])
def test_the_marks_on_etas_slider_keep_their_distance(d):
    places = [float(place) for place in controls.slider_props(Settings(d=d), "eta")["marks"]]

    shares_of_track = np.diff(places) / ETA_ENDS[d]

    assert shares_of_track.min() > 0.04


# The curves. Their tolerances allow for single precision, in both coordinates.

FOUR_DIMENSIONS = Scene(d=4, n=5, n1=3, alpha=0.4, x1=0.3, eta=0.1)
LABELS = {"SYH": "SYH", "W": "W", "H": "H (extended)", "BS": "BS (extended)"}


def curve_in(figure, name):
    """x and y of a trace in the main plot."""
    trace = {trace["name"]: trace for trace in figure["data"] if "yaxis" not in trace}[name]
    return unpacked(trace["x"]), unpacked(trace["y"])


def strip_in(figure, name):
    """x and y of a trace in the strip of deviations. x is rounded back to the decimal that it stands for."""
    (trace,) = (trace for trace in figure["data"] if trace.get("yaxis") == "y2" and trace.get("name") == name)
    return unpacked(trace["x"]).round(7), unpacked(trace["y"])


def percent_off(values, reference):
    return approx(100 * (values / reference - 1), abs=1e-5)


@pytest.mark.parametrize("model", LABELS)
def test_a_virial_curve_is_the_librarys(model):
    alphas, values = curve_in(virial_figure(FOUR_DIMENSIONS).figure, LABELS[model])

    assert values[:-1] == approx(hs.reduced_virial(3, 2, alphas[:-1], 4, model), abs=1e-6)


@pytest.mark.parametrize("model", LABELS)
def test_a_pressure_curve_is_the_librarys(model):
    etas, values = curve_in(eos_figure(FOUR_DIMENSIONS).figure, LABELS[model])

    assert values == approx(hs.compressibility_factor(FOUR_DIMENSIONS.mixture, etas, model), rel=1e-5)


def test_the_monte_carlo_points_are_the_librarys():
    points = hs.monte_carlo_points(4, 5).query("n1 == 3")

    _, values = curve_in(virial_figure(FOUR_DIMENSIONS).figure, "Monte Carlo (hsmix)")

    assert values == approx(points.B_star.to_numpy(), rel=1e-6)


def test_the_virial_strip_measures_from_exact_values_where_there_are_some():
    alphas, percent = strip_in(virial_figure(Scene(n1=3)).figure, "W")

    assert percent == percent_off(hs.reduced_virial(3, 1, alphas), hs.exact_virial(3, 1, alphas))


def test_elsewhere_the_virial_strip_measures_from_the_reference():
    alphas, percent = strip_in(virial_figure(Scene(d=4, n=5)).figure, "W")

    assert len(alphas) > 40  # a curve, and not only the sampled points
    assert percent == percent_off(hs.reduced_virial(2, 3, alphas, 4), hs.reference_virial(2, 3, alphas, 4).value)


def test_the_pressure_strip_measures_from_the_reference_up_to_freezing():
    scene = Scene(alpha=0.21, x1=0.13)

    etas, percent = strip_in(eos_figure(scene).figure, "BMCSL")

    bmcsl = hs.compressibility_factor(scene.mixture, etas, "BMCSL")
    assert percent == percent_off(bmcsl, hs.reference_pressure(scene.mixture, etas).value)
    assert etas[-1] == FREEZING


# Rankings, and what stands in their place


@pytest.mark.parametrize(("error", "best"), [(1e-5, ["W"]), (0.01, [])])
def test_a_best_entry_is_marked_only_beyond_the_error(error, best):
    z_of_w = hs.compressibility_factor(hs.Mixture.binary(0.41, 0.75), 0.3, "W")
    run = PressureDatum(d=3, alpha=0.41, x1=0.75, eta=0.3, value=z_of_w, error=error, source="run")

    table = deviations.mixture_deviations(Scene(alpha=0.41, pressures=(run,)))

    (row,) = (row for row in table.rows if "Your run" in row.cells)
    assert [table.columns[index].key for index in row.best] == best


def test_where_all_models_are_exact_none_is_marked():
    assert marked_cells(cursors.virial_values(Scene(n=2))) == []


@pytest.mark.parametrize(
    ("build", "scene", "reason"),
    [
        (deviations.mixture_deviations, Scene(d=6, eta=0.1), "stops at d = 5"),
        (cursors.virial_values, Scene(n=9), "no points for n = 9"),
        (cursors.virial_values, Scene(n=5, alpha=0.02), "starts at α = 0.05"),
    ],
)
def test_without_a_reference_there_is_a_spread_but_no_ranking(build, scene, reason):
    table = build(scene)

    assert reason in table.note
    assert marked_cells(table) == []
    assert min(record["spread"] for record in records_of(table)) > 0


def test_past_freezing_there_are_values_but_no_ranking():
    table = deviations.mixture_deviations(Scene(eta=0.52))

    assert "freezes" in table.note
    assert not table.rows[-1].best
    assert records_of(table)[-1]["W"] == approx(hs.compressibility_factor(Scene().mixture, 0.52, "W"))


@pytest.mark.parametrize(
    ("build", "scene", "reason"),
    [
        (virial_figure, Scene(n=9), "no points for n = 9"),
        (virial_figure, Scene(d=5, scale="log"), "Negative values"),
        (virial_figure, Scene(d=5), "leaves the range"),
        (deviations.mixture_deviations, Scene(d=4, pure="pade2001"), "too few for d = 4"),
        (cursors.thermodynamic_values, Scene(eta=0.55, pure="kolafa"), "fit ends at η = 0.534"),
    ],
)
def test_a_note_explains_what_is_missing(build, scene, reason):
    assert reason in build(scene).note


@pytest.mark.parametrize(
    ("draw", "scene", "reason"),
    [(virial_figure, Scene(n=9, table="2001"), "2001 table"), (maps.maps_figure, Scene(d=4, eta=0.33), "freezes")],
)
def test_an_empty_plot_says_why(draw, scene, reason):
    assert reason in message_on(draw(scene).figure)


# The scoreboard


def test_the_maps_are_the_librarys():
    records = records_of(maps.maps_table(Scene(d=4, eta=0.25)))

    for record in records[::47]:  # a prime step, so that both α and the share vary
        share = record["volume_share"]
        mix = hs.Mixture.from_amounts([1, record["alpha"]], [share, 1 - share], 4, "volume")
        reference = hs.reference_pressure(mix, 0.25).value
        for model in ("W", "H"):
            deviation = hs.compressibility_factor(mix, 0.25, model) / reference - 1
            assert record[LABELS[model]] == approx(deviation, abs=1e-10)  # only rounding differs


@pytest.fixture(scope="module")
def virial_scores():
    return scores.virial_scores(Scene())


def score_of(table, case, model):
    (record,) = (record for record in records_of(table) if record["case"] == case and record["model"] == model)
    return record


def test_every_scored_family_has_points_at_the_common_size_ratios():
    for d, n in scores.scored_orders("modern"):
        alphas_of_families = hs.monte_carlo_points(d, n).groupby("n1").alpha.apply(set)

        assert len(alphas_of_families) == n - 1, f"d = {d}, n = {n}"
        for alphas in alphas_of_families:
            assert alphas >= set(common_alphas()), f"d = {d}, n = {n}"


def test_the_scoreboard_ranks_over_the_common_size_ratios_and_says_so(virial_scores):
    worst_alphas = {record["alpha"] for record in records_of(virial_scores)}

    assert worst_alphas <= set(common_alphas())
    assert "α = 0.3, 0.4, … 0.9" in virial_scores.note


def test_a_higher_order_does_not_look_easier(virial_scores):
    """Scored at α = 0.6 alone, n = 7 would look three times better than n = 6."""
    sixth = score_of(virial_scores, "d = 5, n = 6", "W")
    seventh = score_of(virial_scores, "d = 5, n = 7", "W")

    assert seventh["rms"] > sixth["rms"]


def test_a_virial_score_is_computed_from_the_data(virial_scores):
    points = hs.monte_carlo_points(3, 4).query("0.3 <= alpha <= 0.9").itertuples()
    misses = [hs.reduced_virial(point.n1, point.n2, point.alpha, 3, "H") / point.B_star - 1 for point in points]

    assert score_of(virial_scores, "d = 3, n = 4", "H") == {
        "case": "d = 3, n = 4",
        "model": "H",
        "rms": approx(rms(misses)),
        "worst": approx(min(misses)),
        "n1": 3,
        "alpha": 0.3,
        "symmetry": True,
        "α = 1": True,
        "slope at 1": True,
        "α → 0": False,
        "slope at 0": True,
    }


@pytest.mark.parametrize("pure", ["pade", "CS"])
def test_the_pressure_scores_are_computed_from_the_data_and_ranked(pure):
    data = hs.simulated_pressures(3).query(f"eta <= {FREEZING}")
    simulated = data.Z_bulk.fillna(data.Z).to_numpy()
    points = [(hs.Mixture.binary(row.alpha, row.x1), row.eta) for row in data.itertuples()]

    records = [record for record in records_of(scores.pressure_scores(Scene(pure=pure))) if record["case"] == "d = 3"]

    assert len(records) == 8  # one for each model
    assert records == sorted(records, key=lambda record: record["rms"])
    for record in records:
        predicted = [hs.compressibility_factor(mix, eta, record["model"], pure) for mix, eta in points]
        assert record["rms"] == approx(rms(predicted / simulated - 1)), record["model"]
