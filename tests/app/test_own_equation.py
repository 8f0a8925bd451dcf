"""`--equation`, and `hsmix score`."""

import json

import pytest
from pytest import approx

import hsmix_core as hs
from outside import rows

FORMULAS = {row.name: row.formula for row in rows("formulas")}


@pytest.fixture
def with_syh(command):
    """The rows of a command that is given SYH's formula as the user's own."""

    def run(*parts):
        return json.loads(command(*parts, "--format json --equation", [FORMULAS["SYH"]]).output)

    return run


@pytest.mark.parametrize(
    "words",
    [
        "eos --alpha 0.5 --x1 0.25 --eta 0.4",
        "eos --distribution schulz --width 0.2 --pressure 3 --pure CS",
        "virial --n1 2 --n2 3 --alpha 0.3 --table 2001",
        "virial --n 5 --diameters 3 2 1 --fractions 0.2 0.3 0.5",
    ],
)
def test_a_typed_model_gives_the_named_ones_row_and_comes_last(with_syh, words):
    named, typed = with_syh(words, "--model SYH")

    assert [named.pop("model"), typed.pop("model")] == ["SYH", "yours"]
    assert typed == approx(named, rel=1e-9)


def test_the_other_rows_keep_their_places(with_syh):
    found = with_syh("virial --n1 2 --n2 2 --alpha 0.3")

    assert [row["model"] for row in found] == ["SYH", "W", "H", "BS", "REF", "yours"]


@pytest.mark.parametrize("text", ["d,alpha,x1,eta,Z\n3,0.5,0.25,0.4,5.7\n", "d,n1,n2,alpha,B_star\n3,2,2,0.5,1.1\n"])
def test_compare_adds_a_last_column(with_syh, tmp_path, text):
    (tmp_path / "points.csv").write_text(text, encoding="utf-8")

    row, *_ = with_syh("compare", tmp_path / "points.csv")

    assert list(row)[-1] == "yours"
    assert row["yours"] == approx(row["SYH"])


def test_bmcsl_has_b_star_when_it_is_asked_for(command):
    (row,) = json.loads(command("virial --n1 2 --n2 2 --alpha 1 --model BMCSL --format json").output)

    assert row["B_star"] == approx(18 * 0.5235987756**3)  # Carnahan–Starling's b_4, times v³


def test_score_gives_the_librarys_numbers_and_the_failed_conditions(with_syh):
    found = with_syh("score --model W")

    assert [row["rms"] for row in found] == approx(hs.scores(["W", "SYH"]).rms.tolist())
    assert found[-1]["fails"] == "(22) (23)"


@pytest.mark.parametrize(
    ("formula", "sentence"),
    [
        ("Zs", "B_2 is not exact"),
        ("Zs", "ranks 3 of 3"),
        (FORMULAS["W"], "off by 0.13% RMS in d = 3, and ranks 1 of 3"),
        ("sqrt(1-3*eta)", "no score"),
    ],
)
@pytest.mark.slow
def test_score_gives_its_verdict(command, formula, sentence):
    assert sentence in command("score --model SYH BMCSL --equation", [formula]).notes


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("eos --alpha 0.5 --x1 0.5 --eta 0.4 --equation 1+2eta", "at character 3 of the formula, 2eta needs a `*`"),
        ("eos --alpha 0.5 --x1 0.5 --eta 0.4 --equation 1/(1-3*eta)", "yours has no free energy at eta = 0.4"),
        ("virial --n 4 --alpha 0.5 --equation 1+eta^3*sqrt(M1)", "yours has no B*"),
        ("virial --n 4 --alpha 0.5 --model SP", "SP has no B*"),
        ("score --d 6", "d = 6 is not allowed"),
        ("score --d 9", "d = 9 is not allowed"),
        ("score --model REF", "model = 'REF' is not allowed"),
    ],
)
def test_a_refusal_names_its_cause(command, words, message):
    result = command(words)

    assert result.code == 2
    assert message in result.notes
