"""The command, run in this process. tests/samplers has what needs a sampler, and tests/processes the real thing."""

import io
import json
import math
import signal
import threading

import pandas as pd
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_app.command import monte_carlo

TWO_VIRIALS = "virial --d 4 --n1 2 --n2 3 --alpha 0.3 --model w H"


@pytest.fixture
def rows_of(command):
    """What a command prints as JSON."""
    return lambda words: json.loads(command(words, "--format json").output)


def column(rows, name):
    return [row[name] for row in rows]


def two_virials():
    return [hs.reduced_virial(2, 3, 0.3, 4, model) for model in ("W", "H")]


# hsmix virial


def test_json_has_the_models_labels_and_every_digit(rows_of):
    rows = rows_of(TWO_VIRIALS)

    assert column(rows, "model") == ["W", "H (extended)"]
    assert column(rows, "B_star") == two_virials()


def test_csv_has_every_digit(command):
    table = pd.read_csv(io.StringIO(command(TWO_VIRIALS, "--format csv").output))

    assert table.B_star.tolist() == two_virials()


def test_a_table_is_aligned_and_has_ten_digits(command):
    header, w_line, h_line = command(TWO_VIRIALS, "--format table").output.splitlines()

    assert len(header) == len(w_line) == len(h_line)
    assert float(w_line.split()[-1]) == approx(two_virials()[0], rel=1e-9)


def test_an_order_alone_gives_all_its_families(rows_of):
    rows = rows_of("virial --n 5 --alpha 0.2 0.4")

    assert len(rows) == 4 * 2 * 5  # the families, the size ratios, and four models with the reference


def test_every_model_has_the_exact_third_coefficient_of_a_mixture(rows_of):
    rows = rows_of("virial --n 3 --diameters 1 0.5 --fractions 0.25 0.75")

    assert len(rows) == 9  # eight models and the reference
    for row in rows:
        assert row["B_n"] == approx(0.255883094790070)  # from FeOs and teqp, as in core/test_thermodynamics.py


def test_the_reference_is_the_last_row_of_virials(rows_of):
    expected = hs.reference_virial(2, 3, 0.45)

    row = rows_of("virial --n1 2 --n2 3 --alpha 0.45")[-1]

    assert type(expected)(row["B_star"], row["error"]) == expected


def test_a_coefficient_shows_its_unit_of_length(rows_of):
    (scaled,) = rows_of("virial --n 4 --model REF --diameters 2 1 --fractions 0.25 0.75")
    (plain,) = rows_of("virial --n 4 --model REF --alpha 0.5 --x1 0.25")

    assert scaled["sigma1"] == 2
    assert "sigma1" not in plain
    assert scaled["B_n"] == approx(2**9 * plain["B_n"])  # B_n is a length to the power d(n − 1)


def test_the_references_coefficient_of_a_mixture_is_the_librarys(rows_of):
    (row,) = rows_of("virial --n 4 --model REF --alpha 0.5 --x1 0.25")

    assert row["B_n"] == approx(hs.virial_coefficient(hs.Mixture.binary(0.5, 0.25), 4, "REF"), rel=1e-5)


# hsmix eos


def test_eos_agrees_with_feos_and_teqp(rows_of):
    """The values are those of core/test_thermodynamics.py."""
    (row,) = rows_of("eos --alpha 0.5 --x1 0.25 --eta 0.4 --model BMCSL")

    assert row["Z"] == approx(5.68304254667891)
    assert row["mu_ex_1"] == approx(16.1299244354407)
    assert row["mu_ex_2"] == approx(4.23694011010025)


def test_three_sizes_get_every_model_but_w(rows_of):
    rows = rows_of("eos --diameters 1 2 3 --fractions 0.2 0.3 0.5 --eta 0.1")

    assert column(rows, "model") == ["SYH", "H", "BS", "BMCSL", "SP", "e2", "WB2", "REF"]


def test_new_rows_come_after_the_released_ones(rows_of):
    released = ["SYH", "W", "H", "BS", "BMCSL"]
    new = ["SP", "e2", "WB2", "REF"]

    rows = rows_of("eos --alpha 0.5 --x1 0.25 --eta 0.2 0.4")

    assert column(rows, "model") == 2 * released + 2 * new


def test_new_columns_come_after_the_released_ones(rows_of):
    released = ["d", "alpha", "x1", "eta", "model", "Z", "a_ex", "mu_ex_1", "mu_ex_2", "error"]
    new = ["a_ex_error", "mu_ex_1_error", "mu_ex_2_error", "betaP", "rho"]

    rows = rows_of("eos --alpha 0.5 --x1 0.25 --eta 0.2 0.4")

    assert list(rows[0]) == released + new


def test_the_reference_is_the_last_row_of_pressures(rows_of):
    expected = hs.reference_pressure(hs.Mixture.binary(0.5, 0.25), 0.4)

    row = rows_of("eos --alpha 0.5 --x1 0.25 --eta 0.2 0.4")[-1]

    assert row["Z"] == approx(expected.value)
    assert row["error"] == approx(expected.error)


SEVERAL_MIXTURES = "eos --alpha 0.3 0.5 --x1 0.25 0.5 --pressure 5 --model e2 --contacts"


def test_each_size_ratio_is_taken_with_each_composition(rows_of):
    rows = rows_of(SEVERAL_MIXTURES)

    assert column(rows, "alpha") == [0.3, 0.3, 0.5, 0.5]
    assert column(rows, "x1") == [0.25, 0.5, 0.25, 0.5]


def test_the_packing_fraction_found_has_the_pressure_asked_for(rows_of):
    row = rows_of(SEVERAL_MIXTURES)[-1]

    mean_volume = math.pi / 6 * (0.5 * 1**3 + 0.5 * 0.5**3)
    density = row["eta"] / mean_volume
    assert row["Z"] * density == approx(5)


def test_contact_values_are_the_librarys(rows_of):
    row = rows_of(SEVERAL_MIXTURES)[-1]

    assert row["g_1_2"] == approx(hs.contact_values(hs.Mixture.binary(0.5, 0.5), row["eta"], "e2")[0, 1])


def test_a_fluid_gets_the_reference_and_no_note(command):
    result = command("eos --alpha 0.9 --x1 0.25 --eta 0.4")

    assert result.code == 0
    assert "REF" in result.output
    assert result.notes == ""


@pytest.mark.parametrize(("eta", "note"), [(0.55, "freezing point"), (0.95, "past any possible packing")])
def test_where_there_is_no_fluid_a_note_stands_for_the_reference(command, eta, note):
    result = command(f"eos --alpha 0.9 --x1 0.25 --eta {eta}")

    assert result.code == 0
    assert "REF" not in result.output
    assert note in result.notes


# Refusals and interruptions


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("virial --n1 2 --n2 2 --alpha abc", "--alpha"),
        ("virial --n1 2 --alpha 0.5", "--n2"),
        ("virial --n 4 --alpha 0.5 --d 9", "d = 9"),
        ("virial --n 4 --alpha 0.5 --model X", "model = 'X'"),
        ("eos --alpha 0.5 --x1 0.5 --eta 1.2", "eta = 1.2"),
        ("eos --alpha 0.5 --eta 0.2", "--x1"),
        ("eos --diameters 1 2 --fractions 0.5 0.6 --eta 0.2", "1.1"),
        ("eos --alpha 0.5 --x1 0.5", "--eta or --pressure"),
        ("eos --alpha 0.9 --x1 0.5 --eta 0.5 --model REF", "freezes"),
        ("eos --distribution uniform --width 0.7 --eta 0.2", "width = 0.7"),
        ("eos --alpha 0.5 --x1 0.5 --eta 0.2 --by volume", "needs --sizes"),
        ("sample --n1 2 --n2 2 --alpha 0.5 --samples inf", "--samples"),
        ("atlas --d 1", "no point"),
        ("compare no-such-file.csv", "no-such-file.csv"),
        ("serve --port 99999", "port = 99999"),
        ("frobnicate", "frobnicate"),
        # These two are refused only once Numba is loaded.
        pytest.param("sample --n1 5 --n2 5 --alpha 0.5", "2 to 8", marks=pytest.mark.slow),
        pytest.param("simulate --alpha 0.5 --x1 0.5 --eta 0.9", "too dense", marks=pytest.mark.slow),
    ],
)
def test_bad_input_exits_2_with_one_line(command, words, cause):
    result = command(words)

    assert result.code == 2
    assert result.output == ""
    assert result.notes.count("\n") == 1
    assert cause in result.notes


@pytest.mark.parametrize(("share", "message"), [(0, "before there was an estimate"), (0.5, "by a second Ctrl+C")])
def test_a_run_that_is_broken_off_says_whether_it_had_an_estimate(capsys, share, message):
    with pytest.raises(KeyboardInterrupt), monte_carlo._progress(threading.Event()) as report:
        report(share)
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)

    assert message in capsys.readouterr().err
