"""Workbooks are read as their users see them, for both kinds of table."""

import io
import re
import zipfile
from collections.abc import Callable
from typing import NamedTuple

import openpyxl
import pytest

from hsmix_app.files.errors import OpenChoice
from hsmix_app.files.points import read_points
from hsmix_app.files.sizes import read_sizes
from hsmix_core.checks import InputError
from lengths import repeats
from sample_tables import CELLS, POINTS, sizes_in, workbook

SIZES = [["diameter", "volume"], [1, 30], [2, 70]]


class Kind(NamedTuple):
    rows: list
    read: Callable
    is_right: Callable


KINDS = {
    "points": Kind(CELLS, read_points, lambda found: found.data == POINTS),
    "sizes": Kind(SIZES, sizes_in, lambda found: found.amounts == [30, 70]),
}


@pytest.fixture(params=KINDS)
def kind(request):
    return KINDS[request.param]


def changed(content, change):
    book, stream = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    change(book)
    book.save(stream)
    return stream.getvalue()


def rewritten(content, *replacements):
    given, stream = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as copy:
        for name in given.namelist():
            part = given.read(name)
            for pattern, new in replacements:
                part = re.sub(pattern, new, part)
            copy.writestr(name, part)
    return stream.getvalue()


def test_a_height_on_the_last_row_is_no_content(kind):
    last_row = f'<row r="{repeats(30_000, 1_048_576)}" ht="20"/></sheetData>'.encode()
    assert kind.is_right(kind.read(rewritten(workbook(a=kind.rows), (b"</sheetData>", last_row))))


def test_strict_ooxml(kind):
    strict = [
        (b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"),
        (b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/"),
    ]
    assert kind.is_right(kind.read(rewritten(workbook(a=kind.rows), *strict)))


def test_a_wrongly_stated_extent_loses_no_row(kind):
    assert kind.is_right(
        kind.read(rewritten(workbook(a=kind.rows), (rb'<dimension ref="[^"]*"', b'<dimension ref="A1:B2"')))
    )


def test_hidden_rows_and_sheets_are_left_out_and_named(kind):

    def hide(book):
        book["new"].row_dimensions[len(kind.rows) + 1].hidden = True
        book["old"].sheet_state = "hidden"

    found = kind.read(changed(workbook(old=kind.rows[:-1], new=[*kind.rows, kind.rows[-1]]), hide))

    assert kind.is_right(found)
    assert "Hidden rows, which were left out: 1." in found.notes
    assert "Hidden sheets that were passed over: 'old'." in found.notes


def test_two_sheets_with_tables_are_asked_about(kind):
    with pytest.raises(OpenChoice, match="'old' and 'new' each hold a table"):
        kind.read(workbook(old=kind.rows[:-1], new=kind.rows))


@pytest.mark.parametrize("sheet", ["NEW", "3"])
def test_a_sheet_is_chosen_by_name_or_number(kind, sheet):
    assert kind.is_right(kind.read(workbook(old=kind.rows[:-1], new=kind.rows), sheet=sheet))


def test_a_sheet_that_the_workbook_lacks_is_refused(kind):
    with pytest.raises(InputError, match="a number from 1 to 3"):
        kind.read(workbook(old=kind.rows[:-1], new=kind.rows), sheet="4")


def test_a_text_has_no_sheet_to_choose(kind):
    with pytest.raises(InputError, match="this is no workbook"):
        kind.read(b"1,2", sheet="new")


def test_a_formula_counts_only_once_it_was_calculated(kind):
    last = kind.rows[-1][-1]
    content = workbook(a=[*kind.rows[:-1], [*kind.rows[-1][:-1], f"={last}"]])
    for unsaved in (content, rewritten(content, (rb"<v ?/>|<v></v>", b"<v>0</v>"))):
        with pytest.raises(InputError, match="formula with no saved value"):
            kind.read(unsaved)
    assert kind.is_right(kind.read(rewritten(content, (rb"<v ?/>|<v></v>", f"<v>{last}</v>".encode()))))


def test_an_error_in_per_cent_is_relative():
    def as_per_cent(book):
        book["a"]["F2"].number_format = "0.0%"

    content = workbook(a=[["d", "alpha", "x1", "eta", "Z", "error"], [3, 0.5, 0.5, 0.4, 6, 0.005]])
    assert read_points(content).data[0].error == 0.005
    assert read_points(changed(content, as_per_cent)).data[0].error == pytest.approx(0.03)


def test_a_missing_column_is_named():
    with pytest.raises(InputError, match="no column eta"):
        read_points(workbook(a=[["d", "alpha", "x1", "Z"], [3, 0.5, 0.5, 6]]))


@pytest.mark.slow
def test_each_limit_refuses_what_the_others_let_through():
    padded = rewritten(workbook(a=SIZES), (b"</sheetData>", b" " * 9_000_000 + b"</sheetData>"))
    wide = workbook(a=[*SIZES, *[{16_001: 1}] * 140])
    for content in (padded, wide, workbook(a=[["x" * 30_000]] * 100)):
        with pytest.raises(InputError, match="unpacked, the workbook is larger"):
            read_sizes(content, {})


def test_a_large_sheet_refuses_only_its_own_choice(kind):
    content = workbook(long=[["x" * 30_000]] * 100, table=kind.rows)
    assert kind.is_right(kind.read(content))
    assert kind.is_right(kind.read(content, sheet="table"))
    with pytest.raises(InputError, match="unpacked, the workbook is larger"):
        kind.read(content, sheet="long")


@pytest.mark.parametrize(("format", "amounts"), [("0.0_%", [30, 70]), (r"0\%", [30, 70]), ("[Red]0%", [3000, 7000])])
def test_only_a_per_cent_sign_that_multiplies_counts(format, amounts):
    def formatted(book):
        book["a"]["B2"].number_format = book["a"]["B3"].number_format = format

    assert read_sizes(changed(workbook(a=SIZES), formatted), {}).amounts == amounts


def test_hidden_columns_are_left_out_and_keep_their_letters():
    def hide(book):
        book["a"].column_dimensions["B"].hidden = True

    found = read_sizes(changed(workbook(a=[[row[0], row[1], row[1]] for row in SIZES]), hide), {})
    assert "the amounts in C2:C3" in found.notes[0]
    assert "Hidden columns, which were left out: 1." in found.notes


def test_sheets_of_unlabelled_lists_are_asked_about():
    first, second = [[1.1], [0.9], [1.3]], [[2.1], [1.9], [2.3]]
    content = workbook(notes=[["measured twice"]], A=first, B=second)
    for pointed in ({}, {"size-cells": "A1:A"}):
        with pytest.raises(OpenChoice, match="the sheets 'A' and 'B' each hold a table"):
            read_sizes(content, {"size": "diameter", **pointed})
    assert read_sizes(content, {"size": "diameter", "sheet": "B"}).diameters == [2.1, 1.9, 2.3]


def test_the_one_sheet_with_an_unlabelled_list_is_read():
    found = read_sizes(workbook(notes=[["measured once"]], A=[[1.1], [0.9], [1.3]]), {"size": "diameter"})
    assert found.diameters == [1.1, 0.9, 1.3]
    assert "Only the sheet 'A' holds a table." in found.notes


def test_an_openpyxl_with_other_private_parts_is_named_as_the_cause(monkeypatch):
    content = workbook(a=SIZES)
    load_workbook = openpyxl.load_workbook

    def load_without_paths(*arguments, **keywords):
        book = load_workbook(*arguments, **keywords)
        for sheet in book.worksheets:
            del sheet._worksheet_path
        return book

    monkeypatch.setattr(openpyxl, "load_workbook", load_without_paths)

    with pytest.raises(InputError, match=r"cannot read workbooks with openpyxl .*: save the table as CSV"):
        read_sizes(content, {})
