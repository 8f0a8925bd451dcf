"""On the page only what the user chose is a choice, so it reads cells as the command does."""

import html
import json
import random
import re
from pathlib import Path

import pytest
from pytest import approx

from hsmix_app.files.sizes import attempt_sizes
from hsmix_app.files.sizes.options import POINTING
from lengths import repeats

OUTSIDE = Path(__file__).parents[1] / "outside"
# The ranges that a user may mark in each file, as sizes and as amounts.
RANGES = {
    "doubtful/cumulative-third.csv": (["A2:A6", "A3:A6"], ["B2:B6", "C2:C6", "C3:C6"]),
    "doubtful/two-of-each.csv": (["A2:A6", "C2:C6"], ["B2:B6", "D2:D6", "none"]),
    "sizes/edges-two-columns.csv": (["A2:A6", "A3:A6"], ["C2:C6", "C3:C6"]),
    "sizes/mastersizer-edges-row.csv": (["D2:I2", "E2:H2"], ["D3:H3", "E3:H3"]),
}
MEANINGS = [("size", "radius"), ("size", "diameter"), ("bins", "upper"), ("amounts", "per-bin"), ("unit", "mm")]


@pytest.fixture
def page(client):
    def read(name, **choices):
        choices = {option.replace("_", "-"): value for option, value in choices.items()}
        return client.post("/_api/sizes", query_string=choices, data=(OUTSIDE / name).read_bytes()).json

    return read


@pytest.mark.parametrize("name", RANGES)
@pytest.mark.slow
def test_after_each_choice_the_page_has_what_the_command_gives_for_the_cells_on_show(page, name):
    content = (OUTSIDE / name).read_bytes()
    marks = [(option, cells) for option, ranges in zip(POINTING, RANGES[name], strict=True) for cells in ranges]
    tables_read = 0
    for seed in range(repeats(3, 200)):
        rng = random.Random(seed)
        choices = {"size": "diameter"} if "edges-two" in name else {}
        for option, value in [rng.choice(marks), *rng.choices(marks + MEANINGS, k=4)]:
            choices[option] = value
            reply = page(name, **choices)
            by_command = attempt_sizes(content, choices | reply["ranges"]).result

            assert ("refused" in reply) == isinstance(by_command, ValueError), choices
            if "table" in reply:
                tables_read += 1
                assert reply["table"]["diameters"] == by_command.diameters, choices
                assert reply["table"]["amounts"] == by_command.amounts, choices
                assert reply["notes"] == " ".join(by_command.notes), choices
    assert tables_read > 2


def test_a_trimmed_range_keeps_its_bins_edges(page):
    reply = page("sizes/mastersizer-edges-row.csv", size_cells="E2:H2")

    assert reply["ranges"]["amount-cells"] == "E3:H3"
    assert reply["table"]["diameters"] == approx([2**0.5 * edge for edge in (20, 40, 80, 160)])


def test_a_trimmed_range_keeps_its_column_of_upper_edges(page):
    reply = page("sizes/edges-two-columns.csv", size="diameter", amount_cells="C3:C5")
    assert "The sizes are in A3:A5, their upper edges in B3:B5" in reply["notes"]


def test_sizes_marked_on_the_proposed_amounts_have_none(page):
    reply = page("doubtful/cumulative-third.csv", size_cells="B2:B6", size="diameter", by="volume")
    assert "Each of the 5 rows is one particle" in reply["notes"]


def test_marking_the_sizes_does_not_choose_a_sample(page):
    assert page("sizes/name-after-bins.csv", size_cells="D1:N1")["ranges"]["amount-cells"] == ""


def test_a_doubt_is_not_in_the_grey_note(page):
    reply = page("doubtful/cumulative-beside-shares.csv")

    assert "do not agree" in reply["doubts"]
    assert "do not agree" not in reply["notes"]


def test_each_button_of_a_doubt_settles_it(page):
    name = "doubtful/cumulative-beside-shares.csv"
    buttons = [json.loads(html.unescape(text)) for text in re.findall(r'data-answers="(.*?)"', page(name)["doubts"])]

    assert buttons == [{"bins": "upper"}, {"bins": "middles"}]
    assert [page(name, **answers)["doubts"] for answers in buttons] == ["", ""]


def shown(client, element, query, **scene):
    panels = client.post("/_api/view", json={"query": {"view": "sizes", **query}, **scene}).json["panels"]
    updates = {id: update for panel in panels.values() for id, update in panel["updates"].items()}
    return updates[element]["html"]


HOSTILE = b'Diameter,<img src=x onerror=">\n3,11\n1,7\n2,9\n5,2\n'


def test_a_label_in_a_doubt_stays_text(client):
    doubts = client.post("/_api/sizes", data=HOSTILE).json["doubts"]

    assert "&lt;img" in doubts
    assert "<img" not in doubts


def test_a_doubt_stands_beside_the_answer_as_text(client):
    table = client.post("/_api/sizes", data=HOSTILE).json["table"]
    answer = shown(client, "sizes-answer", {}, size_table=table)

    assert "Your table may be misread" in answer
    assert "<img" not in answer


def test_a_link_gives_the_osmotic_pressure_that_the_command_gives(client, command):
    query = {"diameters": "0.1,0.2", "fractions": "3,1", "unit": "µm", "temperature": "310", "eta": "0.3"}
    words = "eos --diameters 0.1 0.2 --fractions 0.75 0.25 --unit um --temperature 310 --eta 0.3 --model REF"
    (row,) = json.loads(command(words, "--format json").output)

    pascals = float(re.search(r"= ([\d.]+)", shown(client, "osmotic", query))[1])

    assert pascals == approx(row["osmotic_pressure_Pa"], abs=row["osmotic_pressure_Pa_error"])


def test_a_tables_unit_goes_into_the_link(client, page):
    table = page("doubtful/per-log-volume.csv")["table"]
    reply = client.post("/_api/view", json={"query": {"view": "sizes"}, "size_table": table}).json
    assert "unit=um" in reply["query"]
