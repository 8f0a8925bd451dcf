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

THIRTY_SIZES = {
    "name": "t",
    "diameters": [1 + k / 30 for k in range(30)],
    "amounts": [1] * 30,
    "by": "volume",
    "reading": "",
}
UNSTABLE = "d=5&alpha=0.3&x1=0.00104&eta=0.17"


def query_in(link):
    return dict(parse_qsl(link))


def settings_of(link):
    settings, _ = parse(query_in(link))
    return settings


@pytest.fixture
def shown(client):
    """What a link puts on the page, by the id of each element."""

    def show(link, size_table=None):
        body = {"query": query_in(link), "from_link": True, "size_table": size_table}
        reply = client.post("/_api/view", json=body).json
        assert reply["notices"] == []
        elements = {}
        for panel in reply["panels"].values():
            for id, update in panel["updates"].items():
                elements[id] = elements.get(id, {}) | update
        return elements

    return show


def text_of(element):
    """With a bar after each cell of a table, and a hyphen for each minus sign."""
    with_bars = re.sub("</t[dh]>", "|", element["html"])
    without_tags = re.sub("<[^>]+>", "", with_bars)
    return html.unescape(without_tags).replace("−", "-")


def csv_of(client, name, link):
    return client.post("/_api/export", json={"name": name, "format": "csv", "query": query_in(link)}).json["text"]


# The answers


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
    ("link", "words"),
    [
        ("", "hsmix's own reference (a fit), ± one standard error."),
        ("d=1&eta=0.5", "Z = 2.00000 exact."),
        ("d=6&eta=0.1", "SP's estimate: the reference stops at d = 5."),
        ("eta=0.52", "stops at η = 0.494 for this mixture. Past freezing"),
        ("alpha=0.714&x1=0.5&eta=0.52", "own reference. Past freezing"),
        (UNSTABLE, "Unstable"),
        ("alpha=0.02&x1=0.00001&eta=0.12", "may freeze or separate"),
    ],
)
def test_the_answer_says_whose_it_is_and_what_is_in_doubt(shown, link, words):
    assert words in text_of(shown(link)["answer"])


def test_the_answers_for_two_sizes_are_the_librarys(shown):
    pressure = hs.reference_pressure(hs.Mixture.binary(0.4, 0.3, d=4), 0.2)
    virial = hs.reference_virial(3, 2, 0.4, d=4)

    page = shown("d=4&alpha=0.4&x1=0.3&eta=0.2&n=5&n1=3")

    assert f"Z = {pressure} " in text_of(page["answer"])
    assert f"= {virial} " in text_of(page["virial-answer"])


def test_the_answers_for_three_sizes_are_the_librarys(shown):
    mix = hs.Mixture.from_amounts([1, 0.7, 0.4], [1, 1, 1])
    potentials = hs.reference_chemical_potentials(mix, 0.42)

    page = shown("view=sizes&diameters=1,0.7,0.4&fractions=1,1,1&eta=0.42")

    assert f"Z = {hs.reference_pressure(mix, 0.42)} " in text_of(page["sizes-answer"])
    for value, error in zip(potentials.value, potentials.error, strict=True):
        two_cells = with_error(value, error).replace(" ± ", "|")
        assert two_cells in text_of(page["potential-table"])


def test_no_error_is_shown_as_zero(shown):
    table = shown("d=2&alpha=0.714&x1=0.5&eta=0.42")["deviation-table"]

    assert re.findall(r"\|0\.0+\|", text_of(table)) == []


@pytest.mark.parametrize(
    ("nanometres", "eta", "pattern"),
    [
        (100, 0.3, r"= 9\.39\d+ ± 0\.0\d+ Pa"),
        (1e5, 0.3, r"= \(9\.39\d+ ± 0\.0\d+\) × 10-9 Pa"),
        (1, 0.5, r"≈ 5\.1\d × 107 Pa"),  # 10⁷, without its tags
    ],
)
def test_an_osmotic_pressure_can_be_quoted(shown, nanometres, eta, pattern):
    one_size = THIRTY_SIZES | {"diameters": [nanometres], "amounts": [1], "metres": 1e-9}

    page = shown(f"view=sizes&eta={eta}&temperature=298.15", one_size)

    assert re.search(pattern, text_of(page["osmotic"]))


@pytest.mark.parametrize(("sizes", "element"), [("", "potential-graph-note"), ("&diameters=1,0.5", "potential-table")])
@pytest.mark.parametrize(("eta", "has_ended"), [(0.4, False), (0.58, True)])
def test_potentials_past_the_end_of_kolafas_fit_say_why_models_are_missing(shown, sizes, element, eta, has_ended):
    page = shown(f"view=sizes&pure=kolafa&eta={eta}{sizes}")

    assert ("Kolafa" in text_of(page[element])) == has_ended


def test_a_tab_of_another_build_is_told_to_reload(client):
    assert client.post("/_api/view?build=old", json={}).status_code == 409


# The plots


@pytest.mark.parametrize(
    ("link", "plot", "is_shaded"),
    [
        (f"{UNSTABLE}&against=eta", "eos-graph", True),
        (f"{UNSTABLE}&against=share", "eos-graph", True),
        ("view=scoreboard&d=5&eta=0.17", "maps-graph", True),
        ("against=eta", "eos-graph", False),
        ("against=share", "eos-graph", False),
        ("view=scoreboard&d=2&eta=0.2", "maps-graph", False),
    ],
)
def test_the_unstable_range_is_shaded(shown, link, plot, is_shaded):
    figure = shown(link)[plot]["figure"]

    assert ("unstable" in str(figure).lower()) == is_shaded


@pytest.mark.parametrize("link", ["alpha=0.3&x1=0.05", "alpha=0.41&x1=1", "d=2&alpha=0.2&x1=0.02"])
def test_the_pressures_axis_ends_within_a_tenth_above_its_curves(shown, link):
    settings = settings_of(link)
    last_eta = ETA_ENDS[settings.d]
    highest = max(hs.compressibility_factor(settings.mixture, last_eta, name) for name in ("SYH", "W", "H", "BS"))

    axis = shown(link)["eos-graph"]["figure"]["layout"]["yaxis"]

    assert highest < axis["autorangeoptions"]["maxallowed"] < 1.1 * highest


def test_in_simulate_the_reference_has_no_models_colour():
    expected = Expectation("Z", models=dict.fromkeys(MODELS, 5.0), reference=5.01, error=0.001)

    traces = convergence_figure(Scene(), [], expected, "collisions")["data"]

    colours = {trace["name"]: trace["line"]["color"] for trace in traces if "line" in trace}
    assert len(colours) == len(MODELS) + 1
    assert len(set(colours.values())) == len(colours)


@pytest.mark.parametrize(("metres", "unit"), [(1e-10, "Å"), (1e-9, "nm"), (1e-6, "μm"), (1, "m")])
def test_the_axis_of_diameters_has_the_symbol_of_its_unit(shown, metres, unit):
    figure = shown("view=sizes", THIRTY_SIZES | {"metres": metres})["sizes-graph"]["figure"]

    assert figure["layout"]["xaxis"]["title"]["text"] == f"diameter <i>σ</i>, in {unit}"


# Copy as Python

SCRIPTS = [
    ("", None),
    ("d=1", None),
    ("d=6&eta=0.1&n=9", None),
    ("eta=0.55&pure=kolafa", None),
    ("d=2&table=2001&models=", None),
    ("x1=0", None),
    ("view=sizes&sizes=lognormal&width=0.3&d=2&eta=0.15", None),
    ("view=sizes&sizes=schulz&width=0.3&d=3&eta=0.15", None),
    ("view=sizes&sizes=uniform&width=0.3&d=4&eta=0.15", None),
    ("view=sizes&sizes=power&width=0.3&d=5&eta=0.15", None),
    ("view=sizes&diameters=1,0.7,0.4&fractions=1,1,1", None),
    ("view=sizes", THIRTY_SIZES),
]


def printed_by_script(client, capsys, link, size_table=None):
    script = client.post("/_api/python", json={"query": query_in(link), "size_table": size_table}).json["text"]
    exec(script, {})
    return capsys.readouterr().out


def values_on(page):
    """The texts of the numbers in the answers and the tables of values. Small ones may be errors, and are left out."""
    ids = ("answer", "eos-values", "virial-values", "sizes-answer")
    text = " ".join(text_of(page[id]) for id in ids if id in page)
    numbers = re.findall(r"(?:\||Z [=≈] )(-?\d+\.\d+)(?=[| ])", text)
    return [number for number in numbers if float(number) > 0.5]


def to_its_last_digit(text):
    places = len(text.partition(".")[2])
    return approx(float(text), abs=0.6 * 10.0**-places)  # rounding costs half a unit, and the script rounds too


def test_every_view_that_has_a_script_is_tried():
    tried = {settings_of(link).view for link, _ in SCRIPTS} | {"scoreboard"}

    assert tried == {name for name in VIEW_NAMES if VIEWS[name].python}


@pytest.mark.parametrize(("link", "size_table"), SCRIPTS)
def test_copy_as_python_prints_the_views_numbers(client, shown, capsys, link, size_table):
    output = printed_by_script(client, capsys, link, size_table)
    printed = [float(number) for number in re.findall(r"-?\d+\.\d*(?:e-?\d+)?", output)]

    values = values_on(shown(link, size_table))

    assert values != []
    for value in values:
        assert to_its_last_digit(value) in printed


def test_the_scoreboards_script_prints_the_maps_values(client, capsys):
    inner_row = maps_table(Scene(d=2, eta=0.5)).rows[150]
    _d, _eta, alpha, share, *deviations = inner_row.cells
    x1 = hs.Mixture.from_amounts([1, alpha], [share, 1 - share], 2, "volume").fractions[0]

    output = printed_by_script(client, capsys, f"view=scoreboard&d=2&eta=0.5&alpha={alpha}&x1={x1}")

    assert re.findall(r"\S+%", output) == [f"{deviation:+.3%}" for deviation in deviations]


# The citation


def test_the_citation_file_has_this_version():
    stated = (Path(__file__).parents[2] / "CITATION.cff").read_text(encoding="utf-8")

    assert f"version: {hs.__version__}" in stated


@pytest.mark.parametrize("text", [citation.TEXT, citation.BIBTEX], ids=["text", "BibTeX"])
def test_the_citation_names_the_paper_and_this_version(text):
    assert "Yuste" in text
    assert "1959" in text  # the paper's first page
    assert hs.__version__ in text


def test_the_bibtex_is_two_whole_entries():
    assert citation.BIBTEX.count("@") == 2
    assert citation.BIBTEX.count("{") == citation.BIBTEX.count("}")


# Tables of sizes


@pytest.mark.slow
def test_a_long_list_reaches_the_page_as_fewer_sizes_with_the_same_pressure(client, shown):
    sizes = np.random.default_rng(1).lognormal(0, 0.3, 5000)
    pressure = hs.reference_pressure(hs.Mixture.from_amounts(sizes, np.ones(5000)), 0.4)

    table = client.post("/_api/sizes", data="diameter\n" + "\n".join(map(str, sizes))).json["table"]

    assert len(table["diameters"]) <= 1200  # the limit in web/uploads.py
    assert table["reading"].startswith("5,000 sizes")
    assert f"Z = {pressure} " in text_of(shown("view=sizes", table)["sizes-answer"])


def test_an_unclear_table_of_sizes_comes_back_with_its_cells_and_its_question(client):
    reply = client.post("/_api/sizes?name=a.csv", data="size,volume\n1,40\n2,60\n").json

    assert "table" not in reply
    assert "a.csv: the table does not say whether its sizes" in reply["refused"]
    assert '<label class="open">Sizes are' in reply["menus"]
    assert reply["sheet"]["rows"][-1] == "2\t60"


def test_a_faulty_table_of_sizes_comes_back_with_its_cells_and_its_bad_line(client):
    reply = client.post("/_api/sizes?size=radius", data="size,volume\n1,40\n2,-6\n").json

    assert "was not read: line 3" in reply["refused"]
    assert reply["sheet"]["rows"][-1] == "2\t-6"


# Downloads


@pytest.mark.parametrize("is_wanted", [True, False])
def test_the_settings_under_a_figure_are_optional(client, is_wanted):
    reply = client.post("/_api/export", json={"name": "eos-graph", "format": "figure", "with_settings": is_wanted})

    assert ("alpha = 0.3" in reply.text) == is_wanted


def test_an_export_of_a_links_sizes_names_them_and_no_distribution(client):
    text = csv_of(client, "sizes-values", "view=sizes&diameters=1,0.5&fractions=1,3")

    assert "diameters=1,0.5" in text
    assert "lognormal" not in text
    assert "a_ex_error" in text


@pytest.mark.parametrize(("link", "has_reference"), [("eta=0.4", True), ("eta=0.62", False), ("d=6&eta=0.1", False)])
def test_the_plot_of_potentials_promises_a_reference_only_if_its_csv_has_one(client, shown, link, has_reference):
    note = text_of(shown(f"view=sizes&{link}")["potential-graph-note"])
    csv = csv_of(client, "potential-graph", f"view=sizes&{link}")

    assert ("The CSV adds the reference" in note) == has_reference
    assert ("reference_error" in csv) == has_reference
