"""What the command can be told of sizes, and what it prints and computes for them."""

import json
import math
import signal
import sys

import numpy as np
import pytest
from pytest import approx

from hsmix_app.command.main import main
from sample_tables import doubted, sizes_in, z_of

BINARY = "eos --alpha 0.5 --x1 0.25 --eta 0.3"
BOLTZMANN = 1.380649e-23


def test_volumes_are_those_of_spheres():
    assert sizes_in(f"{math.pi / 6}\n{math.pi / 6 * 27}\n", size="volume").diameters == approx([1, 3])


@pytest.mark.parametrize(
    ("label", "diameter"), [("Size (um^3)", (6 / math.pi) ** (1 / 3)), ("Size [µm²]", 2 / math.pi**0.5)]
)
def test_the_power_of_a_unit_says_what_the_sizes_are(label, diameter):
    found = sizes_in(f"{label}\n1\n1\n")

    assert found.diameters == approx([diameter])
    assert found.unit == "um"
    assert doubted(found) == ""


def test_amounts_by_surface_give_the_mixture_that_their_counts_give():
    by_surface = sizes_in("diameter,a\n1,30\n2,80\n4,80\n", by="surface")
    assert z_of(by_surface) == approx(z_of(sizes_in("diameter,count\n1,30\n2,20\n4,5\n")))


def test_a_density_in_the_logarithm_is_multiplied_by_each_bins_logarithmic_width():
    found = sizes_in("diameter,number\n1-2,5\n2-8,3\n", amounts="per-log")
    assert found.amounts == approx(np.log([2**5, 4**3]))


def test_a_density_stays_per_logarithm_where_its_label_says_so():
    text = "diameter,dN/dlogD\n1-2,5\n2-8,3\n"
    assert sizes_in(text, amounts="density").amounts == sizes_in(text).amounts


def test_a_unit_overrules_the_label_with_a_warning():
    found = sizes_in("diameter (nm)\n1\n3\n", unit="µm")

    assert found.metres == 1e-6
    assert doubted(found) == "The unit μm was chosen, though the table says nm."


@pytest.mark.parametrize(
    ("sizes", "mean_cube"),
    [
        ("--diameters 100 200 --fractions 0.5 0.5 --unit nm", 4.5e-21),
        ("--alpha 0.5 --x1 0 --unit µm", 0.125e-18),
        ("--distribution lognormal --width 0.2 --unit microns", 1.04**3 * 1e-18),
    ],
)
def test_typed_and_named_sizes_have_an_osmotic_pressure(command, sizes, mean_cube):
    (row,) = json.loads(command("eos --eta 0.3 --model SP --temperature 300 --format json", sizes).output)
    assert row["osmotic_pressure_Pa"] == approx(row["Z"] * 0.3 / (math.pi / 6 * mean_cube) * BOLTZMANN * 300)


def test_the_pressure_and_the_density_are_the_last_columns(command):
    header, *_ = command(BINARY, "--format csv").output.splitlines()
    assert header.endswith(",mu_ex_2_error,betaP,rho")


def test_the_pressure_and_the_density_are_in_the_diameters_unit(command):
    words = "eos --d 2 --diameters 2 4 --fractions 0.5 0.5 --pressure 0.1 --model SYH --format json"
    (row,) = json.loads(command(words).output)

    assert row["rho"] == approx(row["eta"] / (math.pi / 4 * 10))
    assert row["betaP"] == approx(0.1)


@pytest.fixture
def twenty_sizes(tmp_path):
    (tmp_path / "sizes.csv").write_text("diameter\n" + "".join(f"{1 + k * 7 % 20 / 20}\n" for k in range(20)))
    return tmp_path / "sizes.csv"


def test_potentials_that_are_not_printed_are_not_computed(command, monkeypatch, twenty_sizes):
    for name in ("state_functions", "functions_and_errors"):
        monkeypatch.setattr(f"hsmix_app.command.eos.{name}", None)
    assert command("eos --eta 0.3 --sizes", twenty_sizes).code == 0


def test_the_plain_table_has_the_numbers_of_the_full_one(command, twenty_sizes):
    words = "eos --eta 0.3 --model REF --sizes"
    names, cells = (line.split() for line in command(words, twenty_sizes).output.splitlines())
    (full,) = json.loads(command(words, twenty_sizes, "--format json").output)
    plain = dict(zip(names, cells, strict=True))

    for name, digits in [("Z", 9), ("a_ex", 9), ("error", 1), ("a_ex_error", 1)]:
        assert float(plain[name]) == approx(full[name], rel=10**-digits), name


def test_with_standard_error_closed_no_note_lands_in_the_results(capsys, monkeypatch, twenty_sizes):
    monkeypatch.setattr(sys, "stderr", None)  # as Python starts then

    main(["eos", "--eta", "0.3", "--model", "SP", "--format", "csv", "--sizes", str(twenty_sizes)])

    assert "hsmix:" not in capsys.readouterr().out


@pytest.mark.slow  # choosing the atlas's points takes a second
def test_the_atlas_refuses_an_unwritable_folder_before_any_point(command, monkeypatch, tmp_path):
    def refuse(**_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("tempfile.TemporaryFile", refuse)  # since an administrator may write anywhere
    monkeypatch.setattr("hsmix_app.command.monte_carlo.open_executor", None)

    result = command("atlas --d 2 --n 4 --output", tmp_path)

    assert result.code == 2
    assert "cannot write in the folder" in result.notes


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer that sends a signal")
def test_ctrl_c_inside_the_kernel_that_builds_a_start_stays_an_interrupt():
    from hsmix_core.monte_carlo.event_chain.start import dense_start

    count = 50_000
    radii = np.full(count, 2**32 * (0.62 / count / (4 * math.pi / 3)) ** (1 / 3))

    def interrupt_the_next_sweep():
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)  # of processor time, which a sweep far exceeds

    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            dense_start(radii, 3, np.random.default_rng(1), interrupt_the_next_sweep)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
