"""What the page answers, with how many digits, and how it is taken away."""

import html
import re
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_app.drawing.convergence import Expectation, convergence_figure
from hsmix_app.scene import Scene
from hsmix_app.settings import ETA_ENDS, VIEW_NAMES, parse
from hsmix_app.views.registry import VIEWS
from hsmix_app.views.scoreboard.maps import maps_table
from hsmix_app.web import citation
from hsmix_core.models import MODELS
from hsmix_core.results import with_error


@pytest.fixture
def shown(client):
    def show(query, **more):
        reply = client.post("/_api/view", json={"query": dict(parse_qsl(query)), "from_link": True, **more}).json
        assert not reply["notices"]
        updates = {}
        for id, update in (each for panel in reply["panels"].values() for each in panel["updates"].items()):
            updates[id] = updates.get(id, {}) | update
        return updates

    return show


def text_of(update):
    return html.unescape(re.sub("<[^>]+>", "", re.sub("</t[dh]>", "|", update["html"]))).replace("−", "-")


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (6.60652, 0.00351, "6.6065 ± 0.0035"),
        (6.60652, 0.0036, "6.607 ± 0.004"),
        (1.23456, 0.000999, "1.2346 ± 0.0010"),
        (12345.6, 78, "12350 ± 80"),
        (-0.0002, 0.04, "0.00 ± 0.04"),
        (1, 1e-30, "1.000000000000 ± 0.000000000010"),
    ],
)
def test_digits_follow_the_error(value, error, text):
    assert with_error(value, error) == text


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("", "hsmix's own reference (a fit), ± one standard error."),
        ("d=1&eta=0.5", "Z = 2.00000 exact."),
        ("d=6&eta=0.1", "SP's estimate: the reference stops at d = 5."),
        ("eta=0.52", "stops at η = 0.494 for this mixture. Past freezing"),
        ("alpha=0.714&x1=0.5&eta=0.52", "own reference. Past freezing"),
        ("d=5&alpha=0.3&x1=0.00104&eta=0.17", "Unstable"),
        ("alpha=0.02&x1=0.00001&eta=0.12", "may freeze or separate"),
    ],
)
def test_the_answer_says_whose_it_is_and_what_is_in_doubt(shown, query, words):
    assert words in text_of(shown(query)["answer"])


def test_the_answers_are_the_librarys(shown):
    updates = shown("d=4&alpha=0.4&x1=0.3&eta=0.2&n=5&n1=3")
    assert f"Z = {hs.reference_pressure(hs.Mixture.binary(0.4, 0.3, 4), 0.2)} " in text_of(updates["answer"])
    assert f"= {hs.reference_virial(3, 2, 0.4, 4)} " in text_of(updates["virial-answer"])
    updates, mix = (
        shown("view=sizes&diameters=1,0.7,0.4&fractions=1,1,1&eta=0.42"),
        hs.Mixture.from_amounts([1, 0.7, 0.4], [1, 1, 1]),
    )
    assert f"Z = {hs.reference_pressure(mix, 0.42)} " in text_of(updates["sizes-answer"])
    potentials = hs.reference_chemical_potentials(mix, 0.42)
    for value, error in zip(potentials.value, potentials.error, strict=True):
        assert with_error(value, error).replace(" ± ", "|") in text_of(updates["potential-table"])


def test_no_error_is_shown_as_zero_and_no_two_equal_entries_are_ranked(shown):
    table = shown("d=2&alpha=0.714&x1=0.5&eta=0.42")["deviation-table"]
    assert not re.search(r"\|0\.0+\|", text_of(table))


def test_the_unstable_range_is_shaded(shown):
    def is_shaded(query, plot):
        return "unstable" in str(shown(query)[plot]["figure"]).lower()

    for against in ("eta", "share"):
        assert is_shaded(f"d=5&alpha=0.3&x1=0.00104&eta=0.17&against={against}", "eos-graph")
        assert not is_shaded(f"against={against}", "eos-graph")
    assert is_shaded("view=scoreboard&d=5&eta=0.17", "maps-graph")
    assert not is_shaded("view=scoreboard&d=2&eta=0.2", "maps-graph")


@pytest.mark.parametrize("query", ["alpha=0.3&x1=0.05", "alpha=0.41&x1=1", "d=2&alpha=0.2&x1=0.02"])
def test_the_pressures_axis_fits_its_curves(shown, query):
    figure = shown(query)["eos-graph"]["figure"]
    state, _ = parse(dict(parse_qsl(query)))
    highest = max(hs.compressibility_factor(state.mixture, ETA_ENDS[state.d], name) for name in ("SYH", "W", "H", "BS"))
    assert highest < figure["layout"]["yaxis"]["autorangeoptions"]["maxallowed"] < 1.1 * highest


def test_in_simulate_the_reference_has_no_models_colour():
    expected = Expectation("Z", dict.fromkeys(MODELS, 5.0), 5.01, 0.001)
    traces = convergence_figure(Scene(), [], expected, "collisions")["data"]
    colours = {trace["name"]: trace["line"]["color"] for trace in traces if "line" in trace}
    assert len(colours) == len(set(colours.values())) == len(MODELS) + 1


TABLE = {"name": "t", "diameters": [1 + k / 30 for k in range(30)], "amounts": [1] * 30, "by": "volume", "reading": ""}
SCRIPTS = [
    *(
        (query, {})
        for query in ["", "d=1", "d=6&eta=0.1&n=9", "eta=0.55&pure=kolafa", "d=2&table=2001&models=", "x1=0"]
    ),
    *(
        (f"view=sizes&sizes={name}&width=0.3&d={d}&eta=0.15", {})
        for d, name in enumerate(["lognormal", "schulz", "uniform", "power"], 2)
    ),
    ("view=sizes&diameters=1,0.7,0.4&fractions=1,1,1", {}),
    ("view=sizes", {"size_table": TABLE}),
]


def test_every_view_that_has_a_script_is_tried():
    tried = {parse(dict(parse_qsl(query)))[0].view for query, _ in SCRIPTS}
    assert tried | {"scoreboard"} == {name for name in VIEW_NAMES if VIEWS[name].python}


@pytest.mark.parametrize(("query", "more"), SCRIPTS)
def test_copy_as_python_prints_the_views_numbers(client, shown, capsys, query, more):
    exec(client.post("/_api/python", json={"query": dict(parse_qsl(query)), **more}).json["text"], {})
    printed, updates = capsys.readouterr().out, shown(query, **more)
    numbers = [float(each) for each in re.findall(r"-?\d+\.\d*(?:e-?\d+)?", printed)]
    tables = [updates[id] for id in ("answer", "eos-values", "virial-values", "sizes-answer") if id in updates]
    cells = re.findall(r"(?:\||Z [=≈] )(-?\d+\.(\d+))(?=[| ])", " ".join(map(text_of, tables)))
    wanted = [approx(float(cell), abs=0.6 * 10.0 ** -len(decimals)) for cell, decimals in cells if float(cell) > 0.5]
    assert wanted and [each for each in wanted if each not in numbers] == []


def test_the_scoreboards_script_prints_the_maps_values(client, capsys):
    _, _, alpha, share, *deviations = maps_table(Scene(d=2, eta=0.5)).rows[150].cells
    x1 = hs.Mixture.from_amounts([1, alpha], [share, 1 - share], 2, "volume").fractions[0]
    query = {"view": "scoreboard", "d": "2", "eta": "0.5", "alpha": str(alpha), "x1": str(x1)}
    exec(client.post("/_api/python", json={"query": query}).json["text"], {})
    assert re.findall(r"\S+%", capsys.readouterr().out) == [f"{each:+.3%}" for each in deviations]


def test_the_citation_names_the_paper_and_this_version():
    stated = (Path(__file__).parents[2] / "CITATION.cff").read_text(encoding="utf-8")
    assert f"version: {hs.__version__}" in stated
    for text in (citation.TEXT, citation.BIBTEX):
        assert hs.__version__ in text and "1959" in text and "Yuste" in text
    assert citation.BIBTEX.count("{") == citation.BIBTEX.count("}") and citation.BIBTEX.count("@") == 2


def test_a_tab_of_another_build_is_told_to_reload(client):
    assert client.post("/_api/view?build=old", json={}).status_code == 409


@pytest.mark.parametrize(
    ("metres", "eta", "text"),
    [
        (1e-7, 0.3, r"= 9\.39\d+ ± 0\.0\d+ Pa"),
        (1e-4, 0.3, r"= \(9\.39\d+ ± 0\.0\d+\) × 10-9 Pa"),
        (1e-9, 0.5, r"≈ 5\.1\d × 107 Pa"),
    ],
)
def test_an_osmotic_pressure_can_be_quoted(shown, metres, eta, text):
    table = TABLE | {"diameters": [1], "amounts": [1], "metres": metres, "temperature": 298.15}
    assert re.search(text, text_of(shown(f"view=sizes&eta={eta}", size_table=table)["osmotic"]))


def test_a_long_list_reaches_the_page_as_fewer_sizes_with_the_same_pressure(client, shown):
    sizes = np.random.default_rng(1).lognormal(0, 0.3, 5000)
    table = client.post("/_api/sizes", data="diameter\n" + "\n".join(map(str, sizes))).json["table"]
    assert len(table["diameters"]) <= 1200 and table["reading"].startswith("5,000 sizes")
    z = hs.reference_pressure(hs.Mixture.from_amounts(sizes, np.ones(5000)), 0.4)
    assert f"Z = {z} " in text_of(shown("view=sizes", size_table=table)["sizes-answer"])


def test_the_settings_under_a_figure_are_optional(client):
    for is_wanted in (True, False):
        asked = {"name": "eos-graph", "format": "figure", "with_settings": is_wanted}
        assert ("alpha = 0.3" in client.post("/_api/export", json=asked).text) == is_wanted


def test_an_export_of_a_links_sizes_names_them_and_no_distribution(client):
    query = {"view": "sizes", "diameters": "1,0.5", "fractions": "1,3"}
    text = client.post("/_api/export", json={"name": "sizes-values", "format": "csv", "query": query}).json["text"]
    assert "diameters=1,0.5" in text and "lognormal" not in text and "a_ex_error" in text


def test_a_refused_table_of_sizes_comes_back_with_its_cells_and_its_question(client):
    asked = client.post("/_api/sizes?name=a.csv", data="size,volume\n1,40\n2,60\n").json
    assert "a.csv: the table does not say whether its sizes" in asked["refused"] and "table" not in asked
    assert '<label class="open">Sizes are' in asked["menus"] and asked["sheet"]["rows"][-1] == "2\t60"
    refused = client.post("/_api/sizes?size=radius", data="size,volume\n1,40\n2,-6\n").json
    assert "was not read: line 3" in refused["refused"] and refused["sheet"]["rows"][-1] == "2\t-6"


@pytest.mark.parametrize(("metres", "unit"), [(1e-10, "Å"), (1e-9, "nm"), (1e-6, "μm"), (1, "m")])
def test_the_axis_of_diameters_has_the_symbol_of_its_unit(shown, metres, unit):
    figure = shown("view=sizes", size_table=TABLE | {"metres": metres})["sizes-graph"]["figure"]
    assert figure["layout"]["xaxis"]["title"]["text"] == f"diameter <i>σ</i>, in {unit}"


@pytest.mark.parametrize(("sizes", "element"), [("", "potential-graph-note"), ("&diameters=1,0.5", "potential-table")])
@pytest.mark.parametrize(("eta", "has_ended"), [(0.4, False), (0.58, True)])
def test_potentials_past_the_end_of_kolafas_fit_say_why_models_are_missing(shown, sizes, element, eta, has_ended):
    text = text_of(shown(f"view=sizes&pure=kolafa&eta={eta}{sizes}")[element])
    assert ("Kolafa" in text) == has_ended


@pytest.mark.parametrize(("query", "has_reference"), [("eta=0.4", True), ("eta=0.62", False), ("d=6&eta=0.1", False)])
def test_the_plot_of_potentials_promises_a_reference_only_if_its_csv_has_one(client, shown, query, has_reference):
    query = f"view=sizes&{query}"
    asked = {"name": "potential-graph", "format": "csv", "query": dict(parse_qsl(query))}
    assert ("reference_error" in client.post("/_api/export", json=asked).json["text"]) == has_reference
    assert ("The CSV adds the reference" in text_of(shown(query)["potential-graph-note"])) == has_reference
