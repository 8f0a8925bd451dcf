"""Downloads: they carry their settings, and read back. tests/processes/test_latex.py compiles those in LaTeX."""

import codecs
import io
import re

import pandas as pd
import pytest

import hsmix_core as hs
from hsmix_app.drawing.table import Column
from hsmix_app.scene import Scene
from hsmix_app.views.registry import PANELS

EXPORTS = {name: export for panel in PANELS.values() for name, export in panel.exports.items()}


def exported(client, name, format, **query):
    return client.post("/_api/export", json={"name": name, "format": format, "query": query}).json["text"]


def read_back(text):
    return pd.read_csv(io.BytesIO(text.encode()), comment="#")


def test_a_csv_carries_its_settings(client):
    text = exported(client, "eos-graph", "csv", d="2", alpha="0.123456789", pure="CS")

    assert "# settings: d=2&alpha=0.123456789&x1=0.75&pure=CS" in text


def test_a_csv_has_every_digit(client):
    mix = hs.Mixture.binary(0.123456789, 0.75, d=2)

    curves = read_back(exported(client, "eos-graph", "csv", d="2", alpha="0.123456789", pure="CS"))

    assert curves.W.tolist() == hs.compressibility_factor(mix, curves.eta, "W", "CS").tolist()


def test_a_latex_table_has_every_digit(client):
    value = hs.reduced_virial(2, 2, 0.3)

    assert "{" + repr(value) + "}" in exported(client, "virial-values", "tex")


@pytest.mark.parametrize("name", EXPORTS)
def test_every_csv_has_its_rows_and_the_mark_that_excel_needs(client, name):
    rows = [row for row in EXPORTS[name].build(Scene()).rows if not row.is_aside]

    text = exported(client, name, "csv")

    assert text.encode().startswith(codecs.BOM_UTF8 + b"# hsmix")
    assert len(read_back(text)) == len(rows)


@pytest.mark.parametrize(
    ("name", "statements"), [("virial-values", ["d = 4", "= 0.35"]), ("eos-values", ["d = 4", "= 0.35", "= 0.125"])]
)
def test_a_latex_caption_states_the_mixture(client, name, statements):
    text = exported(client, name, "tex", d="4", alpha="0.35", x1="0.125", eta="0.2")

    (caption,) = re.findall(r"\\caption.*", text)
    for statement in statements:
        assert statement in caption


@pytest.mark.parametrize(
    ("format", "value", "text"),
    [
        ("+#.4g", 3.2e-6, "+0.000003200"),
        ("+#.4g", -3.2e-6, "-0.000003200"),
        ("+#.4g", 1936.2, "+1936"),
        ("+#.4g", 0.0, "0.000"),
        ("+.2%", -248.7594, "-25,000%"),
        ("+.2%", 0.000341, "+0.034%"),
        ("+.2%", 0.12, "+12%"),
    ],
)
def test_numbers_keep_their_sign_and_have_sensible_digits(format, value, text):
    assert Column("", format=format).text(value) == text
