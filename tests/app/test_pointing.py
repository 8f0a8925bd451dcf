"""Pointing at cells and columns, and the three rules against silent errors."""

import json
import random
import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hsmix_app.files import opening
from hsmix_app.files.cells.ranges import cell_name
from hsmix_app.files.errors import OpenChoice
from hsmix_app.files.points import read_points
from hsmix_app.files.sizes import attempt_sizes, read_sizes, reading, vocabulary
from hsmix_app.files.sizes.options import MEANINGS
from hsmix_core.checks import InputError
from lengths import repeats
from sample_tables import doubted, said, sizes_in

PRESSURES = Path(__file__).parents[1] / "outside" / "pressures"
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
TABLE = "Run 7\n\nname,d,share\na,10,20\nb,20,50\nc,40,30\n"


def left_out(found):
    return sum(map(int, re.findall(r"which were left out: (\d+), from", said(found))))


def test_any_run_of_cells_is_read_and_every_other_number_in_its_line_is_counted():
    for seed in range(repeats(30, 200)):
        rng = random.Random(seed)
        grid = [[rng.choice(["x", "-", "n/a", str(rng.randint(1, 99))]) for _ in range(9)] for _ in range(9)]
        lines, start, count = rng.sample(range(9), 2), rng.randint(0, 4), rng.randint(2, 5)
        sizes, amounts = rng.sample(range(1, 99), count), [rng.randint(101, 200) for _ in range(count)]
        for line, values in zip(lines, (sizes, amounts), strict=True):
            grid[line][start : start + count] = map(str, values)
        others = sum(cell.isdigit() for line in lines for cell in grid[line]) - 2 * count

        ends = [[(line, start), (line, start + count - 1)] for line in lines]
        if seed % 2:
            grid, ends = list(zip(*grid, strict=True)), [[place[::-1] for place in pair] for pair in ends]
        ranges = [":".join(cell_name(row + 2, column) for row, column in pair) for pair in ends]
        separator = rng.choice(list(SEPARATORS))
        text = "\n" + "\n".join(SEPARATORS[separator].join(row) for row in grid)
        found = sizes_in(
            text, size_cells=ranges[0], amount_cells=ranges[1], separator=separator, size="diameter", by="number"
        )
        assert found.diameters == sizes, seed
        assert found.amounts == amounts, seed
        assert left_out(found) == others, seed


def test_a_proposal_reads_or_counts_every_number_of_lists_of_unequal_length():
    for seed in range(repeats(20, 100)):
        rng = random.Random(seed)
        lists = [[f"{rng.uniform(1, 99):.3f}" for _ in range(rng.randint(1, 40))] for _ in range(rng.randint(3, 5))]
        rows = [",".join(each[k] if k < len(each) else "" for each in lists) for k in range(max(map(len, lists)))]
        text = rng.choice(["", "Batches of May\n", ",".join("ABCDE"[: len(lists)]) + "\n"]) + "\n".join(rows)
        longest = max(range(len(lists)), key=lambda column: len(lists[column]))
        found = sizes_in(text, size_column=str(longest + 1), amount_column="none", size="diameter")
        assert sum(found.amounts) == len(lists[longest]), seed
        assert left_out(found) == 0, seed


LABELS = {
    "size": {"Diameter": "diameter", "Radius (nm)": "radius", "Size": ""},
    "bins": {" lower": "lower", " upper": "upper", " centre": "middles", " class": ""},
    "by": {"Number": "number", "Mass": "volume", "N(R)*R^3": "volume", "Amount": "", "N(R)*R^6": ""},
}


def labelled_table(rng):
    """Its text, and what its labels say. Its amounts rise and do not add up to a whole, so any form could be meant."""
    labels = {name: rng.choice(list(options)) for name, options in LABELS.items()}
    rows = "".join(f"{10 * k},{k * k + rng.random() + 200:.2f}\n" for k in range(1, 8))
    stated = {name: LABELS[name][label] for name, label in labels.items()}
    return f"{labels['size']}{labels['bins']},{labels['by']}\n{rows}", stated


def test_the_user_overrules_any_label_with_a_warning():
    for seed in range(repeats(25, 150)):
        rng = random.Random(seed)
        text, stated = labelled_table(rng)
        chosen = {name: rng.choice(MEANINGS[name]) for name in stated}
        found = sizes_in(text, **chosen)
        bare = sizes_in("a,b\n" + text.partition("\n")[2], size_cells="A2:A", amount_cells="B2:B", **chosen)
        assert (found.diameters, found.amounts, found.by) == (bare.diameters, bare.amounts, bare.by), seed
        overruled = [name for name in stated if stated[name] not in ("", chosen[name])]
        warnings = [
            f"{chosen[name].capitalize()} was chosen, though the table says {stated[name]}." for name in overruled
        ]
        assert sorted(doubt.text for doubt in found.doubts if "though" in doubt.text) == sorted(warnings), seed


def test_all_that_the_labels_leave_open_is_asked_at_once():
    for seed in range(repeats(25, 150)):
        text, stated = labelled_table(random.Random(seed))
        questions = []
        try:
            sizes_in(text)
        except OpenChoice as asked:
            questions = asked.questions
        assert {question.name for question in questions} == {name for name in stated if not stated[name]}, text
        assert sizes_in(text, **{question.name: question.options[0] for question in questions}).diameters


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("Diameter,q3\n1,2\n2,7\n4,3\n", "amounts"),
        ("Diameter,Volume %\n1,10\n2,50\n4,40\n8,\n", "bins"),
        ("Run 1\ndiameter,volume\n1,20\n2,80\n\ndiameter,volume\n1,30\n2,70\n", "sample"),
    ],
)
def test_what_is_in_doubt_is_asked(text, question):
    with pytest.raises(OpenChoice) as asked:
        sizes_in(text)
    assert [each.name for each in asked.value.questions] == [question]


def test_lower_edges_beside_their_upper_ones_give_the_instruments_median():
    found = sizes_in("Diameter,,Volume %\n10,20,10\n20,30,30\n30,40,20\n40,50,40\n".replace(",,", ",[nm],"))
    assert "by volume: 20, 35, 47.5 nm" in found.summary(3)


def test_a_section_or_a_note_does_not_refuse_a_table():
    found = sizes_in("diameter,count\n1,5,checked\n2,7\n\nSettings\n4,4\n")
    assert found.amounts == [5, 7]
    assert left_out(found) == 2


def test_each_phrase_matches_its_own_example():
    groups = [each for each in vars(vocabulary).values() if isinstance(each, vocabulary.Phrases)]
    for phrases in [*groups, *vocabulary.IN_TITLES.values()]:
        for pattern, example in phrases.examples.items():
            assert re.search(pattern, vocabulary.words(example)), pattern


@pytest.mark.parametrize(
    ("sizes", "amounts"),
    [("B4:B6", "C4:C6"), ("$b$4:$B", "c4:c"), ("B6:B4", "C4:C999"), (" B4 : B6", "C4:C"), ("B:B", "$c:$c")],
)
def test_ranges_are_written_as_in_a_spreadsheet(sizes, amounts):
    found = sizes_in(TABLE, size_cells=sizes, amount_cells=amounts, by="volume")
    assert (found.diameters, found.amounts) == ([10, 20, 40], [20, 50, 30])
    assert "in B4:B6, the amounts in C4:C6" in found.notes[0]


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        ({"size_cells": "B4:C6"}, "one row or one column"),
        ({"size_cells": "4B"}, "one row or one column"),
        ({"size_cells": "A:A"}, "a row or a column with numbers in it"),
        ({"size_cells": "F4:F"}, "these cells are empty"),
        ({"size_cells": "B3:B"}, "the size 'd' in B3 is not a number"),
        ({"size_cells": "B4:B6", "amount_cells": "B4:B6"}, "cannot be both sizes and amounts, as B4"),
        ({"size_cells": "B4:B6", "amount_cells": "A5:C5"}, "cannot be both sizes and amounts, as B5"),
        ({"size_column": "d", "amount_column": "d"}, "cannot be both sizes and amounts"),
        ({"size_cells": "B4:B6", "amount_cells": "C4"}, "B4:B6 has 3 sizes, but C4:C4 has 1"),
        ({"size_cells": "B4:B6", "amount_cells": "C4:C5"}, "one size more"),
        ({"amount_cells": "C4:C"}, "but not the sizes'"),
        ({"size_cells": "B4:B", "sample": "1"}, "no sample to choose"),
    ],
)
def test_a_range_that_cannot_be_meant_is_refused(chosen, message):
    with pytest.raises(InputError, match=message):
        sizes_in(TABLE, size="diameter", by="number", **chosen)


@pytest.mark.parametrize(("text", "cells"), [("#1,10\n#2,30\n", "B1:B"), ("Run #1,10,30\n", "B1:1")])
def test_rows_that_start_like_comments_or_hold_a_hash_can_be_pointed_at(text, cells):
    assert sizes_in(text, size_cells=cells, size="diameter").diameters == [10, 30]


def test_another_separator_keeps_decimal_commas():
    assert sizes_in("1,5\n2,25\n", size_cells="A1:A", size="diameter", separator="tab").diameters == [1.5, 2.25]


def test_commas_that_may_be_decimal_get_a_warning():
    assert "1,5 may be one number" in doubted(sizes_in("1,5\n2,25\n", size_cells="A1:A", size="diameter"))


@pytest.fixture
def two_samples(tmp_path):
    (tmp_path / "t.csv").write_text("Size,1,2,4\nA,20,50,30\nB,10,40,50\n")
    return tmp_path / "t.csv"


@pytest.mark.parametrize("option", ["--sample", "--size diameter", "--by number", "--size-cells"])
def test_the_command_asks_everything_at_once_and_offers_pointing(command, two_samples, option):
    assert option in command("eos --eta 0.3 --sizes", two_samples).notes


def test_the_command_reads_the_cells_that_are_pointed_at(command, two_samples):
    words = "eos --eta 0.3 --model SP --size radius --by volume --size-cells B1:D1 --amount-cells B3:D3 --sizes"
    result = command(words, two_samples)

    assert result.code == 0
    assert "B1:D1, the amounts in B3:D3" in result.notes


def test_the_page_refuses_a_file_that_only_the_command_takes():
    with pytest.raises(InputError, match="limit of 2 MB"):
        sizes_in("1\n" * 2**20 + "1\n")


def dump_of(radii):
    rows = "".join(f"{k} 1 {k % 97}.123456789 {k % 89}.123456789 {k % 83}.123456789 {r}\n" for k, r in enumerate(radii))
    return f"ITEM: NUMBER OF ATOMS\n{len(radii)}\nITEM: ATOMS id type x y z radius\n{rows}".encode()


@pytest.mark.slow
def test_a_long_dump_takes_little_more_memory_than_its_own_size(monkeypatch):
    count = repeats(1500, 30_000)
    content = 4 * dump_of(np.random.default_rng(1).uniform(0.4, 0.6, count).round(6))
    # The caches shrink with the file, so that they have the share that they have beside one of 50 MB.
    monkeypatch.setattr("hsmix_app.files.cells.sheets._KEPT_CELLS", 2 * count // 3)
    monkeypatch.setattr("hsmix_app.files.cells.text._BLOCK_LINES", count // 30)

    tracemalloc.start()
    try:
        read_sizes(content, {}, opening.COMMAND_BYTES)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()

    # A string for each cell would take over ten times the file's size. The short form shows 1.2 MB that do not grow.
    assert peak < 3 * len(content) + repeats(1.5e6, 0)


def test_a_list_that_is_thinned_keeps_its_moments(monkeypatch):
    radii = np.random.default_rng(1).uniform(0.4, 0.6, 600).round(6)
    monkeypatch.setattr(reading, "MOST_SIZES", 200)
    monkeypatch.setattr(reading, "_THINNED_BINS", 40)

    found = sizes_in(dump_of(radii))

    assert len(found.diameters) <= 80
    for power in (0, 1, 2, 3):
        assert np.dot(found.amounts, np.power(found.diameters, power)) == approx(((2 * radii) ** power).sum())


@pytest.mark.parametrize(
    ("name", "columns", "values"),
    [
        ("no-header.dat", "eta=1 Z=2", [1.521, 2.409, 3.984]),
        ("unknown-name.csv", "eta=PF", [1.521, 2.409]),
        ("unknown-name.csv", "η=1 error=none", [1.521, 2.409]),
    ],
)
def test_compare_takes_the_columns_that_are_named(command, name, columns, values):
    for words in ([PRESSURES / name, f"--columns {columns}"], [f"--columns {columns}", PRESSURES / name]):
        rows = json.loads(command("compare --d 3 --alpha 1 --format json", *words).output)
        assert [(row["eta"], row["Z"]) for row in rows] == list(zip([0.1, 0.2, 0.3], values, strict=False))
        assert (rows[0]["error"] is None) == ("PF" not in columns)


def test_compare_names_only_the_columns_that_are_missing(command):
    message = command("compare --d 3 --alpha 1", PRESSURES / "unknown-name.csv").notes
    assert "has no column eta. Give --columns eta=…" in message


def test_compare_offers_to_name_the_columns_of_a_table_with_no_header(command):
    assert "--columns" in command("compare --d 3 --alpha 1", PRESSURES / "no-header.dat").notes


def test_named_columns_overrule_the_header_and_count_what_is_left_out():
    text = b"# d = 3, alpha = 1\nN;eta;Z;Z_corrected\n-;-;-;-\n500;0,1;1,5;1,52\n# 500;0,2;2,3;2,4\nEnd of the table\n"
    points = read_points(text, columns={"Z": "Z_corrected"}, separator="semicolon")
    assert [(datum.eta, datum.value) for datum in points.data] == [(0.1, 1.52)]
    assert "Other numbers in these columns, which were left out: 2, from line 5." in points.notes


def test_one_column_cannot_be_named_twice():
    with pytest.raises(InputError, match="cannot be both eta and Z"):
        read_points(b"N,eta,Z\n500,0.1,1.5\n", columns={"eta": "2", "Z": "2"})


def test_a_density_over_areas_is_one_per_unit_of_area():
    found = sizes_in("Area,Number\n1,1\n2,1\n3,1\n4,1\n5,\n", amounts="density", bins="lower", amount_column="Number")
    assert found.amounts == approx([1, 1, 1, 1])


def test_two_columns_that_each_pass_for_the_others_edges_are_asked_about():
    with pytest.raises(OpenChoice, match="two columns stand for the size"):
        sizes_in("Size min to max,Size from to\n1,2\n2,5\n4,7\n")


def test_an_empty_open_bin_leaves_nothing_out():
    found = sizes_in("Diameter,Volume %\n<10,\n10,40\n20,60\n30,\n", bins="lower")
    assert found.amounts == [40, 60]
    assert "open end" not in said(found)


@pytest.mark.parametrize("sign", ["\N{ANGSTROM SIGN}", "\N{LATIN CAPITAL LETTER A WITH RING ABOVE}"])
def test_both_signs_for_the_angstrom(sign):
    assert sizes_in(f"diameter,count\n10 {sign},1\n20 {sign},3\n").metres == 1e-10


def test_a_constant_that_is_no_number_is_refused_with_its_line():
    with pytest.raises(InputError, match=r"line 1: x1 = 1e999 is too large"):
        read_points(b"# x1=1e999\nd,alpha,eta,Z\n3,0.5,0.3,3.5\n")


def long_table(label, amounts, gap="\n"):
    return gap.join([f"Diameter,{label}", *(f"{10 + row},{amount:.9g}" for row, amount in enumerate(amounts))])


@pytest.mark.parametrize(
    ("rows", "gap"), [(400, "\n"), (repeats(510, 1000), "\n"), (repeats(510, opening.MAX_ROWS), "\n\n")]
)
class TestEveryRowOfALongTableCountsInJudgingIt:
    def test_amounts_that_rise_to_the_end_look_cumulative(self, rows, gap):
        with pytest.raises(OpenChoice, match="look cumulative"):
            sizes_in(long_table("Volume %", np.linspace(0, 100, rows), gap))

    def test_amounts_that_rise_to_100_and_fall_do_not(self, rows, gap):
        peak = 100 * np.bartlett(rows + 2)[1:-1]
        assert sizes_in(long_table("Volume %", peak, gap)).amounts == approx(peak)

    def test_per_cents_that_add_up_are_no_density(self, rows, gap):
        peak = np.bartlett(rows + 2)[1:-1]
        assert "a density" not in said(sizes_in(long_table("Volume density", 100 * peak / peak.sum(), gap)))

    def test_a_late_peak_is_no_density_of_the_material(self, rows, gap):
        late_peak = [0] * (rows - 3) + [0.2, 0.5, 0.3]
        assert sizes_in(long_table("Density", late_peak, gap), by="number").amounts == [0.2, 0.5, 0.3]


@pytest.mark.parametrize("is_falling", [False, True])
@pytest.mark.parametrize(
    ("amounts", "side", "wrong_side"),
    [(["", "30", "50", "20"], "upper", "lower"), (["30", "50", "20", ""], "lower", "upper")],
)
def test_the_edge_with_no_amount_shows_which_edges_the_sizes_are(amounts, side, wrong_side, is_falling):
    sizes = ["10", "20", "30", "40"]
    if is_falling:
        sizes, amounts = sizes[::-1], amounts[::-1]
    in_columns = "Diameter,Volume %\n" + "\n".join(map(",".join, zip(sizes, amounts, strict=True)))
    in_rows = f"Diameter,{','.join(sizes)}\nVolume %,{','.join(amounts)}"
    for found in (sizes_in(in_columns, bins=side), sizes_in(in_rows)):
        assert (found.diameters, found.amounts) == ([15, 25, 35], [30, 50, 20])
        assert f"the bins' {side} edges" in said(found)
    for text in (in_columns, in_rows):
        found = sizes_in(text, bins=wrong_side)  # with every edge there, the bins leave no choice
        assert found.diameters == [15, 25, 35]
        assert f"the others are read as {side} edges" in said(found)


def test_a_column_that_the_format_sets_is_not_recorded_as_chosen():
    content = b"xMean,xWidth,yMean\n10,1,0.2\n20,1,0.5\n30,1,0.3\n"
    answers = attempt_sizes(content, {}).dialogue.answers
    assert answers["size-column"].origin == answers["amount-column"].origin == "as the table says"


def test_a_column_that_the_user_names_is_recorded_as_chosen():
    outcome = attempt_sizes(b"xMean,xWidth,yMean\n10,1,0.2\n20,1,0.8\n", {"amount-column": "yMean"})
    assert outcome.dialogue.answers["amount-column"].origin == "as chosen"


def test_a_whole_column_of_amounts_lies_beside_its_sizes():
    found = sizes_in("Diameter,Volume\n10,\n20,40\n30,60\n", size_cells="A:A", amount_cells="B:B", bins="upper")
    assert (found.diameters, found.amounts) == ([15, 25], [40, 60])


def test_a_whole_row_is_its_numbers():
    assert sizes_in("Diameter,10,30,20,end\nnote\n", size_cells="1:1").diameters == [10, 30, 20]
