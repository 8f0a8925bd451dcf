"""A reading is sure or doubted. A doubt names the options that settle it."""

import json
import random
import re
import shlex
import string
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx

from hsmix_app.files.errors import OpenChoice
from lengths import repeats
from sample_tables import doubted, said, sizes_in

FILES = Path(__file__).parents[1] / "outside" / "doubtful"
EOS = "eos --eta 0.3 --model BMCSL --format json"


class Case(NamedTuple):
    z: float  # BMCSL's at η = 0.3, from moments that were computed apart from hsmix
    mean: float | None = None  # of the diameters, by number
    options: str = ""  # all that the user must say
    first_try: str = ""  # the answers to its first questions, with which it must not be misread in silence


CASES = {
    "per-log-volume.csv": Case(3.287118, 6.770),
    "slope-of-cumulative.csv": Case(3.287118, 6.770),
    "cumulative-beside-shares.csv": Case(3.287118, 5.693, "--bins upper"),
    "upper-edges-french.txt": Case(
        3.202582, 1.889, "--by volume --bins upper --size diameter --unit um", "--by volume"
    ),
    "volume-bins.txt": Case(3.916630, 1.521),
    "percentiles-first.txt": Case(3.916630, 1.521),
    "scans-by-surface.csv": Case(3.436185, 87.50, "--size-cells D6:H6 --amount-cells D7:H7 --by surface"),
    "line-lengths.csv": Case(3.644177, 25.26, "--size-column Length --size diameter"),
    "summary-rows.csv": Case(3.860857, None, "--size-cells C2:C6"),
    "sigma-shape-positive.txt": Case(
        3.473526, None, "--size-column 1 --amount-column 3 --size diameter --unit um", "--amount-column 3"
    ),
    "named-columns.xyz": Case(3.839252, 0.977, "--size-cells E3:E --size radius"),
    "title-with-count.data": Case(3.839252, 0.977),
    "hybrid-unlabelled.data": Case(3.710118, None, "--size-column 6 --size diameter"),
    "numbered-sets.csv": Case(3.126279, None, "--sample 2 --size diameter", "--size diameter"),
    "header-with-digits.csv": Case(
        2.990149, None, "--size-column 1 --amount-column 2 --size diameter --by volume --bins middles"
    ),
    "notes-under-header.csv": Case(
        2.599684, None, "--size-cells B10:B14 --amount-cells C10:C14 --size diameter --bins lower"
    ),
    "thresholds.csv": Case(
        2.610621, None, "--size-cells D2:H2 --amount-cells D3:H3 --size diameter --by volume --amounts cumulative"
    ),
    "comma-lists.xyz": Case(3.849290, None, "--separator space --size-cells E3:E5 --size radius"),
    "unit-in-title.txt": Case(
        3.240420, 158.6, "--size-cells C4:C8 --amount-cells D4:D8 --size diameter --by volume --unit nm --bins middles"
    ),
    "two-of-each.csv": Case(3.242252, 221.5, "--size-cells A2:A6 --amount-cells D2:D6"),
}
NEAR = 0.01  # the choice of the bins' middles may move Z and the mean by this share


class OneWord(NamedTuple):
    """A word that `command` does not split at its spaces."""

    text: str

    def __str__(self):
        return self.text


def warnings_in(result):
    return [line for line in result.notes.splitlines() if line.startswith("hsmix: warning:")]


def mean_in(result):
    return float(re.search(r"mean diameter of ([\d.]+)", result.notes)[1])


def is_right(result, case):
    (row,) = json.loads(result.output)
    return row["Z"] == approx(case.z, rel=NEAR) and (not case.mean or mean_in(result) == approx(case.mean, rel=NEAR))


def test_every_file_is_tried():
    assert {path.name for path in FILES.iterdir()} == {*CASES, "logarithms.csv", "cumulative-third.csv"}


@pytest.mark.parametrize("name", CASES)
def test_a_file_gives_its_values_once_all_is_said(command, name):
    result = command(EOS, CASES[name].options, "--sizes", FILES / name)

    assert is_right(result, CASES[name])
    assert warnings_in(result) == []


@pytest.mark.parametrize("name", CASES)
def test_a_file_gives_no_other_values_without_a_warning(command, name):
    result = command(EOS, CASES[name].first_try, "--sizes", FILES / name)
    assert result.code == 2 or warnings_in(result) or is_right(result, CASES[name])


def test_a_doubted_reading_gives_its_number_but_not_as_the_table_says(command):
    result = command(EOS, "--sizes", FILES / "logarithms.csv")

    assert result.code == 0
    assert "'log10' may change" in warnings_in(result)[0]
    assert "as the table says" not in result.notes


@pytest.mark.parametrize("name", ["cumulative-beside-shares.csv", "summary-rows.csv"])
def test_the_option_that_a_warning_offers_mends_the_reading(command, name):
    (warning,) = warnings_in(command(EOS, "--sizes", FILES / name))
    offered = re.search(r"Give (--\S+ [^ ,.]+)", warning)[1]

    assert is_right(command(EOS, offered, "--sizes", FILES / name), CASES[name])


def test_the_options_that_keep_a_reading_end_its_warning(command):
    first = command(EOS, "--sizes", FILES / "named-columns.xyz")
    words = shlex.split(re.search(r"It was read as (.*): give that", first.notes)[1])
    second = command(EOS, *map(OneWord, words), "--sizes", FILES / "named-columns.xyz")

    assert second.output == first.output
    assert warnings_in(second) == []


def test_keeping_one_part_does_not_silence_the_files_own_evidence(command):
    _, of_label = warnings_in(command(EOS, "--by volume --sizes", FILES / "upper-edges-french.txt"))
    assert "--bins" not in of_label


def test_a_question_does_not_mix_up_the_numbers_of_samples_and_columns(command):
    notes = command(EOS, "--size diameter --sizes", FILES / "numbered-sets.csv").notes

    assert "in its columns 2, 3, 4" in notes
    assert "--sample" not in notes


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("comma-lists.xyz", "with the separator comma, are A1 '3'; A2 'made up'; A3 'A 0.1 0.2 0.3 0.50 1', B3 '2'"),
        ("scans-by-surface.csv", "no table of sizes was found"),
        ("scans-by-surface.csv", "C6 'Diameter Midpoint', D6 '50'"),
    ],
)
def test_where_nothing_can_be_proposed_the_first_cells_are_shown(command, name, words):
    assert words in command(EOS, "--sizes", FILES / name).notes


SIZE_LABELS = ["Diameter (nm)", "Radius [µm]", "Size (d.nm)", "Lower diameter [mm]", "Particle diameter in nm", "Rh"]
AMOUNT_LABELS = ["Volume %", "Number (Percent)", "dN/dlogDp", "Mass fraction", "Counts", "p3 [%]", "Surface %"]
STRANGE_UNITS = ["(phi)", "[ft]", "(fL)", "x10", "^2", "(1e-3)", "/2", "(‰)", "(mesh)", "粒"]


def random_table(rng, size_label, amount_label):
    shares = np.array([rng.uniform(1, 5) * peak for peak in (1, 6, 30, 7, 1)])
    rows = [f"{10 * 2**row},{share:.4f}" for row, share in enumerate(100 * shares / shares.sum())]
    return "\n".join([f"{size_label},{amount_label}", *rows])


def with_stranger(rng, label):
    if rng.random() < 0.5:
        return f"{label} {rng.choice(STRANGE_UNITS)}"
    word = "".join(rng.choices(string.ascii_lowercase, k=7))
    return rng.choice([f"{label} {word}", f"{label} ({word})", f"{label}_{word}"])


def test_labels_of_known_words_are_sure():
    for size_label in SIZE_LABELS:
        for amount_label in AMOUNT_LABELS:
            found = sizes_in(random_table(random.Random(1), size_label, amount_label))
            assert doubted(found) == ""


@pytest.mark.parametrize("changed", [0, 1], ids=["sizes", "amounts"])
@pytest.mark.parametrize("cells", [{}, {"size_cells": "A2:A6", "amount_cells": "B2:B6"}], ids=["proposed", "pointed"])
def test_an_unknown_word_or_unit_in_any_label_gives_a_doubt(changed, cells):
    for seed in range(repeats(20, 1000)):
        rng = random.Random(seed)
        labels = [rng.choice(SIZE_LABELS), rng.choice(AMOUNT_LABELS)]
        labels[changed] = with_stranger(rng, labels[changed])

        found = sizes_in(random_table(rng, *labels), **cells)

        assert f"{labels[changed]!r} is not fully understood" in doubted(found), seed


def test_words_that_tell_samples_apart_are_names():
    text = "Diameter,Latex volume %,Silica volume %\n1,20,30\n2,50,60\n4,30,10\n"
    assert doubted(sizes_in(text, sample="2")) == ""


class Laser(NamedTuple):
    """A lognormal distribution by volume, in the bins of a laser sizer."""

    sizes: dict  # by the answer to `bins` that is right for them
    shares: np.ndarray
    below: dict  # the per cents below those sizes
    median: float


def random_laser(seed):
    rng = np.random.default_rng(seed)
    edges = rng.uniform(0.1, 50) * rng.uniform(1.12, 1.4) ** np.arange(21)
    shares = np.exp(-(((np.arange(20) - rng.uniform(8, 12)) / rng.uniform(2, 4)) ** 2))
    shares *= 100 / shares.sum()
    below = np.append(0, shares.cumsum())
    return Laser(
        sizes={"lower": edges[:-1], "upper": edges[1:], "middles": np.sqrt(edges[:-1] * edges[1:])},
        shares=shares,
        below={"lower": below[:-1], "upper": below[1:], "middles": below[:-1] + shares / 2},
        median=np.exp(np.interp(50, below, np.log(edges))),
    )


def rows_of(*columns):
    return "".join(",".join(f"{value:.5g}" for value in row) + "\n" for row in zip(*columns, strict=True))


WITH_EVIDENCE = {
    "undersize": lambda t, side: "Diameter,Volume %,Undersize %\n" + rows_of(t.sizes[side], t.shares, t.below[side]),
    "oversize": lambda t, side: "Diameter,Volume %,Oversize\n" + rows_of(t.sizes[side], t.shares, 100 - t.below[side]),
    "median": lambda t, side: f"D50,{t.median:.4g}\n\nDiameter,Volume %\n" + rows_of(t.sizes[side], t.shares),
    "median in a comment": lambda t, side: (
        f"# Median: {t.median:.4g} um\nDiameter,Volume %\n" + rows_of(t.sizes[side], t.shares)
    ),
}


@pytest.mark.parametrize("evidence", WITH_EVIDENCE)
@pytest.mark.parametrize(
    ("side", "offered"), [("middles", []), ("lower", [{"bins": "lower"}]), ("upper", [{"bins": "upper"}])]
)
def test_the_files_own_evidence_shows_edges_that_were_taken_for_middles(evidence, side, offered):
    for seed in range(repeats(2, 100)):
        found = sizes_in(WITH_EVIDENCE[evidence](random_laser(seed), side))
        assert [doubt.instead for doubt in found.doubts] == offered, seed


def test_a_running_sum_beside_stated_middles_agrees():
    laser = random_laser(1)
    rows = rows_of(laser.sizes["middles"], laser.shares, laser.below["upper"])
    assert doubted(sizes_in(f"Mid diameter,Volume %,Cumulative %\n{rows}")) == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Diameter,Volume %\n10,20\n20,50\n40,30\n\nKorn,Teil,x\n1,5,1\n2,9,1\n3,4,1\n", "Rows 7 to 9 hold other"),
        ("Area,Korn\n3,1.1\n1,0.7\n2,0.9\n5,1.7\n", "the column 'Korn' may hold them"),
        ("Area,Diameter / nm (fit)\n3,1.1\n1,0.7\n2,0.9\n", "'Diameter / nm (fit)' may hold them"),
        ("Diameter,Anzahl\n3,11\n1,7\n2,9\n5,2\n", "the column 'Anzahl' may hold amounts"),
        ("Diameter,Volume\n1,0.524\n2,4.19\n3,14.1\n5,65.4\n", "could also be a list"),
        ("Diameter\n12\n15\n11\n18\n14\n", "A6 is taken as a particle"),
        ("Diameter,Volume %\n10,40\n20,100\n40,60\n", "add up to 200"),
        ("Diameter,Volume density\n10,4\n20,10\n40,6\n", "what its density is per"),
        ("Units,dw/dlogDp\n\nDiameter,Number\n10,4\n20,10\n40,6\n", "may be a density"),
        ("Diameter bin,Count\n10,4\n20,10\n30,6\n", "middles or edges"),
        (
            "Inner radius (cm),0.9,,\n\nBead,Size,Count\na,10,4\nb,20,10\nc,40,6\n",
            "says radius, and may not mean the table",
        ),
        ("Solid volume fraction 0.3\nDiameter,%\n10,20\n20,50\n40,30\n", "says volume, and may not mean the table"),
        ("# log(d) dN\n1.1 4\n1.2 9\n1.3 2\n", "may be a header"),
        ("1 4\n2 6\n4 7\n", "The first column is taken as the size"),
    ],
)
def test_what_else_fits_is_named(text, words):
    answers = {"size": "diameter", "by": "number"} if text[0] in "#1" else {}
    assert words in doubted(sizes_in(text, **answers))


def test_a_unit_after_a_stroke_is_no_density():
    found = sizes_in("Size / nm,Number,Area / nm^2\n10,4,314\n20,9,2827\n30,2,1414\n", size="diameter", by="number")
    assert "Sizes ('Size / nm') are diameters in nm" in said(found)


def test_a_samples_name_is_no_symbol():
    with pytest.raises(OpenChoice, match="diameters, radii"):
        sizes_in("Size,1,2,4\nR,20,50,30\n", by="volume")
