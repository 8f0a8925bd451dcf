"""Tables of sizes as instruments, microscopes and simulations save them."""

import json
import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hsmix_app.files.errors import OpenChoice
from hsmix_app.files.sizes import attempt_sizes, read_sizes
from hsmix_core.checks import InputError
from lengths import repeats
from sample_tables import doubted, said, sizes_in, z_of

FILES = Path(__file__).parents[1] / "outside" / "sizes"
DIAMETERS, BY_NUMBER = {"size": "diameter"}, {"by": "number"}
# Name → BMCSL's Z at η = 0.3, and the answers to what the file leaves open.
KNOWN = {
    **dict.fromkeys(["particles-imagej.csv", "particles-lammps.dump", "particles-numbered.csv"], (3.048981, {})),
    **dict.fromkeys(["particles-one-column.csv", "particles-pandas-index.csv", "particles-xyzr.csv"], (3.048981, {})),
    "particles-no-header.txt": (3.048981, DIAMETERS),
    "samples-stacked.csv": (3.168994, {"sample": "A"}),
    **dict.fromkeys(["title-says-volume.csv", "units-row.csv", "empty-column.csv", "mcsas.csv"], (2.461646, {})),
    **dict.fromkeys(["zetasizer-row.txt", "summary-sheet.xlsx", "hidden-sheet.xlsx"], (2.461646, {})),
    "two-samples-two-sheets.xlsx": (2.461646, {"sheet": "A"}),
    "merged-two-row-header.xlsx": (2.461646, {"amount-column": "Volume % Run 1"}),
    **dict.fromkeys(["edges-ranges.csv", "mastersizer-edges-row.csv", "coulter-three-line-header.txt"], (2.4618, {})),
    "edges-two-columns.csv": (2.4618, DIAMETERS),
    "density-volume-per-mm.csv": (2.4618, {}),
    **dict.fromkeys(["cumulative-title.csv", "cumulative-cum.csv"], (2.47, {})),
    "bin-centre.csv": (2.583208, DIAMETERS | BY_NUMBER),
    "density-probability.csv": (2.583208, {}),
    "nta-summary.csv": (3.728229, {}),
    "edges-lower-only.csv": (2.375661, {}),
    "weight-means-number.txt": (3.584272, BY_NUMBER),
    "hidden-row-and-column.xls": (2.461646, {}),
    "ragged-columns.csv": (3.115892, DIAMETERS | {"size-column": "3"}),
    "ragged-columns-named.csv": (3.115892, DIAMETERS | {"size-column": "batch C"}),
    "ragged-columns-diameter.csv": (3.781636, {"size-column": "2"}),
    "two-row-header.csv": (2.367916, {}),
    "two-row-header.xlsx": (2.367916, {"sample": "beads A"}),
    "name-after-bins.csv": (2.367916, {"sample": "core-1", "by": "volume"}),
    "edges-in-two-columns.xle": (2.367916, DIAMETERS | {"amount-column": "p3 [%]"}),
    "tabs-with-spaced-date.txt": (3.423725, {"sample": "1"}),
    "note-beside-table.xlsx": (3.260266, {}),
    "fields-under-header.xlsx": (2.297308, {}),
    "large-other-sheet.xlsx": (3.052857, {}),
    "q3-density.csv": (2.5035, {}),
    "number-times-cube.csv": (3.022213, {}),
    "list-with-density.dat": (3.752825, DIAMETERS | {"size-column": "ScaleX"}),
    **dict.fromkeys(["lammps-with-velocities.data", "extended.xyz", "extended-two-frames.xyz"], (3.846784, {})),
}
# Z has six decimals, except where it is known to fewer because the bins' middles had to be chosen.
TOLERANCES = {2.47: 0.006, 2.4618: 2e-4, 2.5035: 1e-4}
REFUSED = {
    "spheres.xyzd": "binary file",
    "title-says-intensity.csv": "by intensity",
    "sieve-pan.csv": "'Pan' .* has no size",
    "formulas-unsaved.xlsx": "formula with no saved value",
}


@cache
def answered(name):
    _, answers = KNOWN[name]
    return attempt_sizes((FILES / name).read_bytes(), answers)


def test_every_file_is_tried():
    assert {path.name for path in FILES.iterdir()} == {*KNOWN, *REFUSED}


@pytest.mark.parametrize("name", KNOWN)
def test_a_file_gives_its_z(name):
    z, _ = KNOWN[name]
    assert z_of(answered(name).or_raise()) == approx(z, abs=TOLERANCES.get(z, 3e-6))


@pytest.mark.parametrize("name", [name for name in KNOWN if name != "two-row-header.xlsx"])
def test_a_common_file_is_sure(name):
    assert doubted(answered(name).or_raise()) == ""


def test_a_name_that_two_samples_have_is_doubted():
    assert "2 samples have that name" in doubted(
        sizes_in((FILES / "two-row-header.xlsx").read_bytes(), sample="beads A")
    )


@pytest.mark.parametrize(("name", "option"), [(name, option) for name in KNOWN for option in KNOWN[name][1]])
def test_a_file_asks_what_it_leaves_open(name, option):
    _, answers = KNOWN[name]
    with pytest.raises(OpenChoice) as asked:
        read_sizes((FILES / name).read_bytes(), {other: value for other, value in answers.items() if other != option})
    assert asked.value.questions[0].name == option


@pytest.mark.parametrize("name", KNOWN)
@pytest.mark.slow
def test_pointing_at_the_stated_ranges_gives_the_same_z(name):
    content = (FILES / name).read_bytes()
    proposed = answered(name)
    stated = ("sheet", "separator", "size-cells", "amount-cells", "size", "by", "bins", "amounts")
    chosen = {option: answer.value for option, answer in proposed.dialogue.answers.items() if option in stated}
    assert f"The sizes are in {chosen['size-cells']}" in " ".join(proposed.result.notes)
    assert z_of(read_sizes(content, chosen)) == approx(z_of(proposed.result), rel=1e-5)  # an end bin may be rounded


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_true_cause(name):
    with pytest.raises(InputError, match=REFUSED[name]):
        read_sizes((FILES / name).read_bytes(), {})


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (
            "cumulative-cum.csv",
            "1.4% lies beyond the last size, and is left out. The first bin is taken to start at 10",
        ),
        ("edges-lower-only.csv", "The last bin is taken to end at 50. Each bin counts at its arithmetic middle"),
        ("density-probability.csv", "multiplied by its bin's width."),
        ("hidden-sheet.xlsx", "passed over: 'Old'"),
        ("nta-summary.csv", "column A, which were left out: 2, from A17"),
        ("particles-imagej.csv", "areas, taken as those of circles, as the table says. Each of the 12 rows is one"),
    ],
)
def test_what_was_converted_or_left_out_is_said(name, words):
    assert words in " ".join(read_sizes((FILES / name).read_bytes(), {}).notes)


EDGES = [2.0**power for power in range(11)]
MIDDLES = [edge * 2**0.5 for edge in EDGES[:-1]]
FIRST, SECOND = [0, 2, 8, 15, 30, 25, 12, 6, 2, 0], [1, 9, 20, 40, 20, 5, 3, 1, 1, 0]


def joined(*cells, by=","):
    return by.join(map(str, cells)) + "\r\n"


def horiba_row(name, shares):
    bins = zip(EDGES[1:], shares, np.cumsum(shares), strict=True)
    return joined(name, "21.5", "30.1", *(cell for each in bins for cell in each))


MASTERSIZER = joined(
    "Sample Name", "Obscuration", "d (0.1)", "d (0.5)", "Result Between User Sizes", *EDGES, "Operator", by="\t"
)
MASTERSIZER = (
    "Analysis by volume\r\n"
    + MASTERSIZER
    + "".join(
        joined(name, 11.2, 6.1, median, "", *shares, "", "lab", by="\t")
        for name, median, shares in [("silt", 28.5, FIRST), ("clay", 11.3, SECOND)]
    )
)
COULTER = (
    "Multisizer 3\r\nFile name:,run 4.#M3\r\nAperture diameter:,280,um\r\nMean:,31.2,um\r\n\r\n"
    "Bin Number,Bin Diameter,Bin Diameter,Diff.,Diff.\r\n,(Lower),(Center),Number,Volume\r\n,um,um,,%\r\n"
    + "".join(joined(k + 1, EDGES[k], MIDDLES[k], 100 - k, SECOND[k]) for k in range(10))
    + f",{EDGES[-1]},,,\r\n"
)
HORIBA = (
    "Sample Name,D(v,0.5),Mean Size,Diameter(µm),q(%),UnderSize(%)\r\n"
    + horiba_row("silt", FIRST)
    + horiba_row("clay", SECOND)
)
HORIBA_COLUMNS = (
    "Median size\t11.3(µm)\r\nDistribution base\tVolume\r\n\r\nDiameter(µm)\tq(%)\tUnderSize(%)\r\n"
    + "".join(joined(*each, by="\t") for each in zip(EDGES[1:], SECOND, np.cumsum(SECOND), strict=True))
)
ZETASIZER = joined(
    "Record",
    "Sample Name",
    "Z-Ave",
    *(
        f"{kind}[{k + 1}] ({unit})"
        for kind, unit in [("Sizes", "d.nm"), ("Intensities", "Percent"), ("Volumes", "Percent")]
        for k in range(10)
    ),
    by="\t",
) + "".join(
    joined(k, name, 50, *MIDDLES, *FIRST[::-1], *own, by="\t")
    for k, name, own in [(1, "silt", FIRST), (2, "clay", SECOND)]
)
NANOSIGHT = (
    "NTA Experiment Summary File\r\n[Conditions]\r\nTemperature/C,22.1,22.3\r\n[Size Data]\r\nMean,101.2,99.8\r\n"
    "Graph Data\r\nBin centre (nm),Concentration (particles / ml),Concentration (particles / ml),"
    "Concentration average,Standard Error\r\n"
    + "".join(joined(size, 2 * share, 0, share, share) for size, share in zip(MIDDLES, SECOND, strict=True))
    + "\r\nPercentile,Size (nm)\r\n"
    + "".join(joined(k, 10 + k) for k in range(100))
)


@pytest.mark.parametrize(
    ("text", "chosen", "by"),
    [
        (MASTERSIZER, {"sample": "clay"}, "volume"),
        (COULTER, {"by": "volume"}, "volume"),
        (HORIBA, {"sample": "clay"}, "volume"),
        (HORIBA_COLUMNS, {}, "volume"),
        (ZETASIZER, {"sample": "2"}, "volume"),
        (NANOSIGHT, {}, "number"),
    ],
    ids=["Mastersizer", "Coulter", "Horiba's rows", "Horiba's columns", "Zetasizer", "NanoSight"],
)
def test_instruments(text, chosen, by):
    found = sizes_in(text, **chosen)

    assert found.diameters == approx(MIDDLES[:-1])
    assert found.amounts == SECOND[:-1]
    assert found.by == by
    assert found.unit in ("um", "nm")
    assert not found.doubts


RADII = np.random.default_rng(1).uniform(0.4, 0.6, 50).round(6)
SNAPSHOT = "50\n20.0 20.0 20.0\n" + "".join(
    f"a {k * 7 % 11} {k * 5 % 13} {k * 3 % 17} {r}\n" for k, r in enumerate(RADII)
)
DUMP = (FILES / "particles-lammps.dump").read_text()


def test_a_snapshot_with_no_labels_is_asked_about():
    with pytest.raises(OpenChoice) as asked:
        sizes_in(SNAPSHOT)
    assert [question.name for question in asked.value.questions] == ["size-column", "size"]


def test_a_snapshots_column_is_chosen_by_number():
    assert sizes_in(SNAPSHOT, size_column="5", size="radius").diameters == list(2 * RADII)


def test_only_the_first_frame_is_read():
    assert "Only the first of 2 frames is read." in sizes_in(2 * DUMP).notes


def test_a_frame_that_is_cut_short_is_refused():
    with pytest.raises(InputError, match="cut short"):
        sizes_in(DUMP.rstrip().rpartition("\n")[0])


@pytest.mark.slow
def test_a_list_may_be_as_long_as_the_file_allows():
    sizes = np.random.default_rng(1).lognormal(3, 0.2, repeats(11_000, 250_000)).round(3)  # bins end at 10,000
    found = sizes_in("Diameter (nm)\n" + "\n".join(map(str, sizes)))
    assert sum(found.amounts) == len(sizes)
    assert np.dot(found.amounts, found.diameters) == approx(sizes.sum())


def test_the_summary_is_what_an_instrument_would_say():
    found = sizes_in("diameter (µm),volume (%)\n10-20,20\n20-30,60\n30-40,20\n")
    counts = np.array([20, 60, 20]) / np.array([15, 25, 35]) ** 3
    mean = np.average([15, 25, 35], weights=counts)
    width = np.average((np.array([15, 25, 35]) / mean - 1) ** 2, weights=counts) ** 0.5
    assert found.summary(3) == (
        f"3 sizes, with a mean diameter of {mean:.4g} μm and a width of {width:.3g}, by number. "
        "D10, D50 and D90 by volume: 15, 25, 35 μm."
    )


@pytest.mark.parametrize(("header", "size"), [("diameter (nm)", 100), ("radius (µm)", 0.05), ("d (mm)", 1e-4)])
def test_the_osmotic_pressure(command, tmp_path, header, size):
    (tmp_path / "sizes.csv").write_text(f"{header}\n{size}\n{size}\n", encoding="utf-8")
    result = command("eos --eta 0.3 --model REF --temperature 300 --format json --sizes", tmp_path / "sizes.csv")
    (found,) = json.loads(result.output)
    ideal = 0.3 / (math.pi / 6 * 1e-21) * 1.380649e-23 * 300

    assert found["osmotic_pressure_Pa"] == approx(3.984 * ideal, rel=2e-4)  # the pure fluid's Z, to four digits
    assert found["osmotic_pressure_Pa_error"] == approx(found["error"] * ideal)


def test_an_osmotic_pressure_needs_a_unit(command, tmp_path):
    (tmp_path / "sizes.csv").write_text("diameter\n1\n2\n")
    result = command("eos --eta 0.3 --temperature 300 --sizes", tmp_path / "sizes.csv")

    assert result.code == 2
    assert "their unit" in result.notes


@pytest.fixture
def long_list(tmp_path):
    (tmp_path / "sizes.csv").write_text("diameter\n" + "".join(f"{1 + k / 450}\n" for k in range(450)))
    return tmp_path / "sizes.csv"


def test_the_plain_table_leaves_many_potentials_out(command, long_list):
    result = command("eos --eta 0.3 --sizes", long_list)

    assert "mu_ex" not in result.output
    assert "REF" in result.output
    assert "βμ of the 450 sizes is left out" in result.notes


def test_csv_has_every_potential(command, long_list):
    assert "mu_ex_450" in command("eos --eta 0.3 --model SP --format csv --sizes", long_list).output


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("diameter\n10\n20\n40\n80\n", "is a column of amounts missing?"),
        ("diameter,number density\n1,0.3\n2,0.02\n", "may be a density in the size"),
        ("diameter,volume,note\n1,,\n2,,\n", "'volume' has no numbers"),
        ("Diameter,1,2,4\nSilica,20,5,25\n", "add up to 50"),
        ("diameter,count\n3,1\n1,5\n2,4\n", "could also be a list of particles"),
        ("Distribution by volume\ndiameter,%\n1,40\n2,60\n", "though the text around the table says volume"),
    ],
)
def test_a_table_that_could_be_meant_otherwise_is_read_with_a_warning(text, warning):
    assert warning in doubted(sizes_in(text, by="number"))


def test_a_column_with_no_name_may_come_last():
    assert sizes_in("Area,Circ.,\n3,0.9,1\n1,0.8,2\n2,0.7,3\n5,0.9,4\n").amounts == [1, 1, 1, 1]


@pytest.mark.parametrize("header", ["diameter,Sample A", "sigma,x", "diameter,A", ""])
def test_amounts_in_no_order_stay_amounts_where_their_weighting_is_given(header):
    rows = [(1 + k * 7 % 20, 1 + k % 3) for k in range(20)]
    found = sizes_in(header + "".join(f"\n{size},{amount}" for size, amount in rows), size="diameter", by="number")
    assert list(zip(found.diameters, found.amounts, strict=True)) == rows


def test_bins_with_an_open_end_are_left_out_with_their_share():
    found = sizes_in("diameter,volume\n<10,5\n10-20,40\n20-30,45\n>30,10\n")

    assert (found.diameters, found.amounts) == ([15, 25], [40, 45])
    assert "15.0% lies in bins with an open" in said(found)


def test_cumulative_amounts_may_be_below_each_size():
    found = sizes_in("diameter,cumulative volume\n<10,0\n<20,40\n<30,100\n")
    assert (found.diameters, found.amounts) == ([15, 25], [40, 60])


@pytest.mark.parametrize(
    ("chosen", "diameters", "amounts", "by"),
    [
        ({"amounts": "cumulative"}, [5, 15, 25], [20, 30, 50], "volume"),
        ({"amounts": "per-bin", "bins": "lower"}, [15, 25, 35], [20, 50, 100], "volume"),
        ({"amounts": "density", "bins": "upper"}, [5, 15, 25], [200, 500, 1000], "volume"),
        ({"amount_column": "none"}, [10, 20, 30], [1, 1, 1], "number"),
    ],
)
def test_options_say_what_a_table_does_not(chosen, diameters, amounts, by):
    found = sizes_in("diameter,volume\n10,20\n20,50\n30,100\n", **chosen)
    assert (found.diameters, found.amounts, found.by) == (diameters, amounts, by)


def test_a_list_of_particles_cannot_be_by_volume():
    with pytest.raises(InputError, match="each row is read as one particle"):
        sizes_in("diameter\n1\n2\n", by="volume")


def test_a_sample_that_the_file_lacks_is_refused():
    with pytest.raises(InputError, match="sample = 'B'"):
        sizes_in((FILES / "zetasizer-row.txt").read_text(), sample="B")


def test_counts_that_happen_to_rise_by_one_are_still_counts():
    found = sizes_in("diameter,count\n10,1\n20,2\n30,3\n50,4\n")
    assert found.amounts == [1, 2, 3, 4]
    assert "could also be a list" in doubted(found)
