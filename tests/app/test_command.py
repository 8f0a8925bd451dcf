import io
import json
import math
import os
import shutil
import signal
import subprocess
import sys
import threading

import pandas as pd
import psutil
import pytest
import requests
from pytest import approx

import hsmix_core as hs
from hosting import ROOT, wait_until
from hsmix_app.command import monte_carlo


def test_virial_in_each_format(command):
    words = "virial --d 4 --n1 2 --n2 3 --alpha 0.3 --model w H --format"
    expected = [hs.reduced_virial(2, 3, 0.3, 4, model) for model in ("W", "H")]
    assert [(row["model"], row["B_star"]) for row in json.loads(command(words, "json")[1])] == list(
        zip(["W", "H (extended)"], expected, strict=True)
    )
    assert pd.read_csv(io.StringIO(command(words, "csv")[1])).B_star.tolist() == expected
    lines = command(words, "table")[1].splitlines()
    assert len(set(map(len, lines))) == 1 and float(lines[1].split()[-1]) == approx(expected[0], rel=1e-9)


def test_virial_for_all_families_and_for_a_mixture(command):
    assert len(json.loads(command("virial --n 5 --alpha 0.2 0.4 --format json")[1])) == 4 * 2 * 5
    rows = json.loads(command("virial --n 3 --diameters 1 0.5 --fractions 0.25 0.75 --format json")[1])
    assert [row["B_n"] for row in rows] == approx([0.255883094790070] * 9)


def test_eos(command):
    (row,) = json.loads(command("eos --alpha 0.5 --x1 0.25 --eta 0.4 --model BMCSL --format json")[1])
    assert (row["Z"], row["mu_ex_1"], row["mu_ex_2"]) == approx((5.68304254667891, 16.1299244354407, 4.23694011010025))
    rows = json.loads(command("eos --diameters 1 2 3 --fractions 0.2 0.3 0.5 --eta 0.1 --format json")[1])
    assert [row["model"] for row in rows] == ["SYH", "H", "BS", "BMCSL", "SP", "e2", "WB2", "REF"]


def test_new_rows_and_columns_come_after_the_released_ones(command):
    rows = json.loads(command("eos --alpha 0.5 --x1 0.25 --eta 0.2 0.4 --format json")[1])
    assert [row["model"] for row in rows] == ["SYH", "W", "H", "BS", "BMCSL"] * 2 + ["SP", "e2", "WB2", "REF"] * 2
    released = ["d", "alpha", "x1", "eta", "model", "Z", "a_ex", "mu_ex_1", "mu_ex_2", "error"]
    assert list(rows[0]) == [*released, "a_ex_error", "mu_ex_1_error", "mu_ex_2_error"]
    expected = hs.reference_pressure(hs.Mixture.binary(0.5, 0.25), 0.4)
    assert (rows[-1]["Z"], rows[-1]["error"]) == approx((expected.value, expected.error))
    *_, row = json.loads(command("virial --n1 2 --n2 3 --alpha 0.45 --format json")[1])
    assert hs.reference_virial(2, 3, 0.45) == type(expected)(row["B_star"], row["error"])


def test_eos_at_pressures_for_several_mixtures_with_contact_values(command):
    rows = json.loads(command("eos --alpha 0.3 0.5 --x1 0.25 0.5 --pressure 5 --model e2 --contacts --format json")[1])
    assert [(row["alpha"], row["x1"]) for row in rows] == [(0.3, 0.25), (0.3, 0.5), (0.5, 0.25), (0.5, 0.5)]
    row, mix = rows[-1], hs.Mixture.binary(0.5, 0.5)
    assert row["Z"] * row["eta"] / (math.pi / 6 * 0.5625) == approx(5)
    assert row["g_1_2"] == approx(hs.contact_values(mix, row["eta"], "e2")[0, 1])


@pytest.mark.parametrize(("eta", "note"), [(0.4, ""), (0.55, "freezing point"), (0.95, "past any possible packing")])
def test_eos_says_when_there_is_no_fluid(command, eta, note):
    code, output, notes = command(f"eos --alpha 0.9 --x1 0.25 --eta {eta}")
    assert code == 0 and note in notes and bool(notes) == bool(note) == ("REF" not in output)


def test_a_coefficient_shows_its_unit_of_length(command):
    scaled, plain = (
        json.loads(command("virial --n 4 --model REF --format json", words)[1])[0]
        for words in ("--diameters 2 1 --fractions 0.25 0.75", "--alpha 0.5 --x1 0.25")
    )
    assert scaled["sigma1"] == 2 and "sigma1" not in plain and scaled["B_n"] == approx(2**9 * plain["B_n"])
    assert plain["B_n"] == approx(hs.virial_coefficient(hs.Mixture.binary(0.5, 0.25), 4, "REF"), rel=1e-5)


def started(words, **environment):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"} | environment
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job hands down "ignore"
    try:
        return subprocess.Popen([sys.executable, "-m", "hsmix_app", *words.split()], env=environment, **pipes)
    finally:
        signal.signal(signal.SIGINT, inherited)


def test_standard_input_and_a_windows_code_page():
    output, notes = started("compare - --d 3 --alpha 1", PYTHONIOENCODING="cp1252").communicate(
        "φ,Z\n0.3,3.98\n".encode()
    )
    assert b"3.9800" in output and b"'phi' as the packing fraction eta" in notes and b"?" not in output + notes


def test_a_closed_pipe_is_no_error():
    with started("eos --alpha 0.5 --x1 0.25 --eta 0.4") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("words", ["sample --n1 2 --n2 2 --alpha 0.5", "simulate --alpha 0.5 --x1 0.25 --eta 0.4"])
def test_ctrl_c_prints_the_estimate_so_far(words):
    with started(f"{words} --seconds 200 --format json") as process:
        shown = b""
        while b" 1%" not in shown:  # the progress bar
            shown = shown[-4:] + process.stderr.read1()
        process.send_signal(signal.SIGINT)
        output, notes = process.communicate()
    (row,) = json.loads(output)
    assert process.returncode == 130 and b"estimate so far" in notes
    assert row.get("Z", row.get("B_star")) == approx(5.7 if "Z" in row else 1.1, rel=0.01)


def test_ctrl_c_stops_the_atlas_in_the_middle_of_a_point(tmp_path):
    with started(f"atlas --kind pressure --d 2 --rel-error 1e-7 --workers 1 --output {tmp_path}") as process:
        process.stderr.read(1)
        wait_until(lambda: psutil.Process(process.pid).num_threads() > 3)
        process.send_signal(signal.SIGINT)
        try:
            notes = process.communicate(timeout=60)[1]
        finally:
            process.kill()  # a point takes days
    assert b"the same command resumes" in notes and process.returncode == 130


def test_sample_and_simulate_mirror_the_library_and_read_back(command, tmp_path):
    cases = {
        "sample --n1 2 --n2 2 --alpha 0.5 --samples 1e6 --seed 3": hs.sample_virial(2, 2, 0.5, samples=10**6, seed=3),
        "simulate --d 2 --alpha 0.5 --x1 0.5 --eta 0.3 --events 1e5": hs.simulate_pressure(
            hs.Mixture.binary(0.5, 0.5, 2), 0.3, events=10**5
        ),
    }
    for words, expected in cases.items():
        (tmp_path / "own.csv").write_text(command(words, "--format csv")[1])
        (row,) = json.loads(command("compare", tmp_path / "own.csv", "--format json")[1])
        assert (row.get("B_star", row.get("Z")), row["error"]) == (
            getattr(expected, "bulk_value", expected.value),
            expected.error,
        )


def test_sample_says_when_it_has_not_converged(command):
    code, output, error = command("sample --n1 2 --n2 2 --alpha 0.5 --samples 500")
    assert code == 0 and output.split()[-1] == "no" and "Not converged" in error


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
        ("sample --n1 5 --n2 5 --alpha 0.5", "2 to 8"),
        ("sample --n1 2 --n2 2 --alpha 0.5 --samples inf", "--samples"),
        ("simulate --alpha 0.5 --x1 0.5 --eta 0.9", "too dense"),
        ("eos --alpha 0.5 --x1 0.5", "--eta or --pressure"),
        ("eos --alpha 0.9 --x1 0.5 --eta 0.5 --model REF", "freezes"),
        ("eos --distribution uniform --width 0.7 --eta 0.2", "width = 0.7"),
        ("eos --alpha 0.5 --x1 0.5 --eta 0.2 --by volume", "needs --sizes"),
        ("atlas --d 1", "no point"),
        ("compare no-such-file.csv", "no-such-file.csv"),
        ("serve --port 99999", "port = 99999"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_input_exits_2_with_one_line(command, words, cause):
    code, output, error = command(words)
    assert (code, output, error.count("\n")) == (2, "", 1) and cause in error


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_it_works_when_installed_outside_the_checkout(tmp_path, route):
    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests", "node_modules"))

    def run(*words, **options):
        return subprocess.run(words, check=True, capture_output=True, text=True, **options).stdout

    if route == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", cwd=source)
        (package,) = (source / "dist").glob("*.whl")
    else:
        for words in ("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m test"):
            run("git", *words.split(), cwd=source)
        package = f"git+{source.as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", target, package)
    shutil.rmtree(source)

    (tmp_path / "app.py").write_text("raise SystemExit('this must not be imported')")
    there = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target), "HSMIX_LIVE_RUNS": "0"}}
    places = run(
        sys.executable, "-c", "import hsmix_core as c, hsmix_app.web.server as s; print(c.__file__, s.ASSETS)", **there
    )
    assert places.count(str(target)) == 2
    hsmix = [sys.executable, target / "bin" / "hsmix"]
    assert "1.0962" in run(*hsmix, "virial", "--n1", "2", "--n2", "2", "--alpha", "0.5", **there)
    assert "5.683" in run(*hsmix, "eos", "--alpha", "0.5", "--x1", "0.25", "--eta", "0.4", **there)
    with subprocess.Popen(
        [*hsmix, "--no-browser", "--port", "0"], stdout=subprocess.PIPE, text=True, **there
    ) as server:
        try:
            address = server.stdout.readline().split()[3]
            assert address.startswith("http://127.0.0.1:")
            assert "--accent" in requests.get(f"{address}assets/page.css").text
            assert "Monte Carlo (hsmix)" in requests.post(f"{address}_api/view", json={}).text
            assert "ideal gas" in requests.post(f"{address}_api/view", json={"query": {"view": "theory"}}).text
        finally:
            server.kill()


@pytest.mark.parametrize(("share", "message"), [(0, "before there was an estimate"), (0.5, "by a second Ctrl+C")])
def test_a_run_that_is_broken_off_says_whether_it_had_an_estimate(capsys, share, message):
    with pytest.raises(KeyboardInterrupt), monte_carlo._progress(threading.Event()) as report:
        report(share)
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)
    assert message in capsys.readouterr().err
