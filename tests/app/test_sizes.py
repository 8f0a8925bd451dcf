"""Tables of sizes: every usual form gives the same mixture, and nothing is guessed."""

import json
import random

import pytest
from pytest import approx
from scipy import stats

import hsmix_core as hs
from hsmix_app.files.errors import OpenChoice
from hsmix_core.checks import InputError
from lengths import repeats
from sample_tables import doubted, sizes_in, workbook

COLUMNS = "diameter (µm),volume (%)\n0.5,20.5\n1,0\n2,54.5\n4,25\n"
SIZER = "Size distribution by volume\nDiameter (µm),0.5,1,2,4\nSilica A,20.5,0,54.5,25\nSilica B,10,40,30,20\n"
FORMS = {
    "columns": COLUMNS,
    "swapped": "\n".join(",".join(line.split(",")[::-1]) for line in COLUMNS.splitlines()),
    "radii": "Radius [um]\tVol. %\n0.25\t20.5\n0.5\t0\n1\t54.5\n2\t25\n",
    "spaces": "# " + COLUMNS.replace(",", "  "),
    "decimal commas": ("Probe 7\n" + COLUMNS.replace(",", ";").replace(".", ",")).encode("cp1252"),
    "units in the cells": "diameter,mass\n0.5 µm,20.5%\n2 µm,54.5 %\n4 µm,25%\n",
    "markdown": "".join(f"| {line.replace(',', ' | ')} |\n|--|--|\n" for line in COLUMNS.splitlines()),
    "row labels": ",diameter,volume\n0,0.5,20.5\n1,2,54.5\n2,4,25\n",
    "a total": COLUMNS + "Total,100\n",
    "a sizer's rows": SIZER.rpartition("Silica B")[0],
    "a workbook": workbook(sizes=[["d (µm)", "volume"], [0.5, 20.5], [2, 54.5], [4, 25]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_sizes(form):
    found = sizes_in(FORMS[form])
    assert (found.diameters, found.amounts, found.by) == ([0.5, 2, 4], [20.5, 54.5, 25], "volume")


TACITURN = "Size,0.5,1,2,4\nA,20.5,0,54.5,25\nB,10,40,30,20\n"


def test_what_the_table_leaves_open_is_asked():
    with pytest.raises(OpenChoice) as asked:
        sizes_in(TACITURN)
    assert [(question.name, list(question.options)) for question in asked.value.questions] == [
        ("sample", ["A", "B"]),
        ("size", ["diameter", "radius", "area", "volume"]),
        ("by", ["number", "volume", "surface"]),
    ]


def test_the_answers_are_used_and_reported():
    found = sizes_in(TACITURN, sample="2", size="radius", by="number")
    assert (found.diameters, found.amounts, found.by) == ([1, 2, 4, 8], [10, 40, 30, 20], "number")
    assert found.notes == [
        "Sample 'B'.",
        "The sizes are in B1:E1, the amounts in B3:E3, with the separator comma.",
        "Sizes ('Size') are radii, which are doubled, as chosen.",
        "Amounts are by number, as chosen.",
    ]


def test_a_word_in_a_title_needs_its_context():
    with pytest.raises(OpenChoice, match="by number or by volume"):
        sizes_in(SIZER.replace("Size distribution by volume", "Sample volume: 5 ml"), sample="1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no table of sizes"),
        (COLUMNS.replace("volume", "intensity"), "by intensity"),
        (COLUMNS.replace("volume", "cumulative volume"), "not cumulative, since they both rise and fall"),
        ("diameter,volume\n1,5\n2,40\n3,90\n4,100\n", "look cumulative"),
        (COLUMNS.replace("54.5", "-54.5"), "line 4: the amount '-54.5'"),
        (COLUMNS.replace("54.5", "54,5"), "line 4: it has 3 cells"),
        (COLUMNS.replace("\n0.5,", "\nn/a,"), "line 2: the size 'n/a'"),
        (SIZER.replace(",1,2,4", ",x,2,4").replace(",4\n", ",4,8,16\n"), "line 2: the size 'x'"),
        (COLUMNS.replace("\n4,", "\n4 nm,"), "several units"),
        (COLUMNS.replace("volume (%)", "radius"), "two columns stand for the size"),
        (COLUMNS.replace("\n0.5,", "\n0,"), "diameters = 0"),
        (COLUMNS.replace("\n4,", "\n4e7,"), "factor 1e6"),
        ("eta,Z\n0.2,2.4\n0.3,4\n", "no header names a column as the size"),
        (SIZER.replace(",4\n", ",4x\n"), "line 2: the size '4x'"),
        (COLUMNS.replace("\n2,", "\n2,54.5,1\n"), "line 4: it has 3 cells"),
        ("diameter;volume\nnm;%\n;10\n;20\n;70\n", "no header names a column as the size"),
        ("x,% in size class\n1,20\n2,50\n4,30\n", "no header names a column as the size"),
        ("diameter,volume\nnm,%\n,10\n,20\n,70\n", "no column is clearly the amounts"),
        (COLUMNS.replace("54.5", ""), "line 4: the amount in B4 is missing"),
        ("diameter\n1\n0\n2\n", "1 of the particles have the size 0"),
        ("diameter,volume\n1,0\n2,0\n", "every amount is zero"),
        ("diameter,volume\n1-2,40\n3,60\n", "some sizes are ranges"),
        ("lower diameter,volume\n1,40\n1,60\n", "several samples in one table"),
        ("diameter,count\n" + "1,1\n" * 10_001, "limit is 10,000"),
    ],
    ids=lambda value: value[:25],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        sizes_in(text, size="diameter", sample="1")


@pytest.mark.parametrize("header", ["particle,diameter", "particle,diameter\n-,nm", "particle,diameter\n,mean\n,(nm)"])
def test_numbers_beside_an_empty_column_of_sizes_are_doubted(header):
    assert "may be a header" in doubted(sizes_in(f"{header}\n1,\n2,\n3,\n", size="diameter"))


@pytest.mark.parametrize("line", ["95 110 102 130 88", "95, 110, 102, 130, 88\n", "Sizes (nm);95;110;102;130;88"])
def test_sizes_on_one_line_are_a_list_of_particles(line):
    assert sizes_in(line, size="diameter").diameters == [95, 110, 102, 130, 88]


@pytest.mark.slow
def test_damaged_tables_are_read_or_refused_but_never_crash():
    rng, outcomes = random.Random(1), set()
    for _ in range(repeats(120, 1500)):
        form = rng.choice([each for each in FORMS.values() if isinstance(each, str)])
        content = bytearray(form.encode())
        for _ in range(rng.randint(1, 3)):
            content[rng.randrange(len(content))] = rng.choice(b'\0\n",;#(). e-19\xb1\xff')
        try:
            outcomes.add(sizes_in(bytes(content), size="diameter").by)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"volume", "refused"}


EOS = "eos --eta 0.4 --model SP --format json"


@pytest.fixture
def sizer(tmp_path):
    (tmp_path / "sizer.csv").write_text(SIZER, encoding="utf-8")
    return tmp_path / "sizer.csv"


def test_the_command_asks_for_the_sample(command, sizer):
    assert "Give --sample" in command(EOS, "--sizes", sizer).notes


def test_the_command_takes_a_table(command, sizer):
    result = command(EOS, "--sample 2 --sizes", sizer)
    expected = hs.Mixture.from_amounts([0.5, 1, 2, 4], [10, 40, 30, 20], by="volume")

    assert json.loads(result.output)[0]["Z"] == approx(hs.compressibility_factor(expected, 0.4, "SP"))
    assert "'Silica B'" in result.notes
    assert "by volume, as the table says" in result.notes


def z_of_schulz():
    return hs.compressibility_factor(hs.Mixture.from_distribution(stats.gamma(1 / 0.3**2)), 0.4, "SP")


def test_the_command_takes_a_distribution(command):
    (row,) = json.loads(command(EOS, "--distribution schulz --width 0.3").output)
    assert row["Z"] == approx(z_of_schulz())


@pytest.mark.slow
def test_the_command_simulates_a_distribution(command):
    (run,) = json.loads(
        command("simulate --eta 0.4 --distribution schulz --width 0.3 --events 2e6 --format json").output
    )

    assert run["Z_bulk"] == approx(z_of_schulz(), abs=0.005 + 4 * run["error"])  # SP itself is good to 0.1%
    assert not run["warnings"]
