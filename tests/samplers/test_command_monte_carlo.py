"""`hsmix sample` and `hsmix simulate`, run in this process."""

import json

import pytest

import hsmix_core as hs


@pytest.fixture
def read_back(command, tmp_path):
    """The row that `hsmix compare` reads from the CSV that a command prints."""

    def run(words):
        file = tmp_path / "own.csv"
        file.write_text(command(words, "--format csv").output, encoding="utf-8")
        (row,) = json.loads(command("compare", file, "--format json").output)
        return row

    return run


def test_a_sample_is_the_librarys_and_reads_back(read_back):
    expected = hs.sample_virial(2, 2, 0.5, samples=10**6, seed=3)

    row = read_back("sample --n1 2 --n2 2 --alpha 0.5 --samples 1e6 --seed 3")

    assert row["B_star"] == expected.value
    assert row["error"] == expected.error


def test_a_simulation_is_the_librarys_and_reads_back(read_back):
    expected = hs.simulate_pressure(hs.Mixture.binary(0.5, 0.5, d=2), 0.3, events=10**5)

    row = read_back("simulate --d 2 --alpha 0.5 --x1 0.5 --eta 0.3 --events 1e5")

    assert row["Z"] == expected.bulk_value
    assert row["error"] == expected.error


def test_a_sample_says_when_it_has_not_converged(command):
    result = command("sample --n1 2 --n2 2 --alpha 0.5 --samples 500")

    assert result.code == 0
    assert result.output.split()[-1] == "no"  # the last column is "converged"
    assert "Not converged" in result.notes
