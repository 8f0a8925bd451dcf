"""`hsmix atlas`: a build survives being stopped, and the checkpoints of earlier releases still open."""

import contextlib
import io
import math
import subprocess
import sys
import threading
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import pytest
from distributed import LocalCluster
from pytest import approx

from hosting import wait_until
from hsmix_app.command.main import main
from hsmix_core.atlas import runs, states
from hsmix_core.monte_carlo.event_chain import simulation
from hsmix_core.results import PressureEstimate
from lengths import repeats

STORED = Path(__file__).parents[1] / "stored"
ALPHAS = repeats(["0.5"], ["0.3", "0.5"])
VIRIALS = f"atlas --d 2 --n 4 --alpha {' '.join(ALPHAS)} --rel-error 0.01 --output"
POINTS = 3 * len(ALPHAS)  # the fourth order has three mixed families
ONE_PRESSURE = "atlas --kind pressure --d 2 --alpha 0.7 --x1 0.5 --eta 0.2 --rel-error 0.01 --output"


class Build(NamedTuple):
    table: str
    notes: str  # standard error


def virial_table(folder):
    return (folder / "virials_sampled.csv").read_text(encoding="utf-8")


def finished(folder):
    """The checkpoint's lines: one for each point that is done."""
    path = folder / "checkpoint.jsonl"
    return path.read_text(encoding="utf-8").splitlines() if path.exists() else []


def restore_checkpoint(name, folder):
    """Put a stored checkpoint in the folder, and return its content."""
    content = (STORED / name).read_bytes()
    (folder / "checkpoint.jsonl").write_bytes(content)
    return content


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("atlas")
    with contextlib.redirect_stderr(io.StringIO()) as notes:
        code = main([*VIRIALS.split(), str(folder)])
    assert code == 0
    return Build(virial_table(folder), notes.getvalue())


def test_a_build_shows_its_progress(undisturbed):
    assert f"{POINTS}/{POINTS}" in undisturbed.notes


def test_a_killed_build_resumes_with_no_point_lost(tmp_path, command, undisturbed):
    with subprocess.Popen([sys.executable, "-m", "hsmix_app", *VIRIALS.split(), tmp_path, "--workers", "1"]) as process:
        wait_until(lambda: len(finished(tmp_path)) >= POINTS // 3)
        process.kill()
    before = finished(tmp_path)
    assert len(before) < POINTS
    with (tmp_path / "checkpoint.jsonl").open("a", encoding="utf-8") as file:
        file.write('{"format": 1, "key": "vir')  # as if the kill had come during a write

    result = command(VIRIALS, tmp_path)

    assert result.code == 0
    assert finished(tmp_path)[: len(before)] == before
    assert len(finished(tmp_path)) == POINTS
    assert virial_table(tmp_path) == undisturbed.table


def stop(worker, cluster):
    if cluster.processes:
        worker.auto_restart = False
        worker.process.process._process.kill()
    else:
        cluster.sync(worker.close)


def test_dask_gives_the_same_numbers_with_a_worker_stopped(tmp_path, command, undisturbed):
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    in_processes = repeats(False, True)  # threads need not load Numba and the kernels again
    with LocalCluster(
        **options, processes=in_processes, protocol="tcp://", local_directory=tmp_path / "dask"
    ) as cluster:
        done_when_stopped = []

        def stop_a_worker():
            wait_until(lambda: finished(tmp_path))
            done_when_stopped.append(len(finished(tmp_path)))
            stop(cluster.workers[0], cluster)

        stopper = threading.Thread(target=stop_a_worker)
        stopper.start()
        result = command(VIRIALS, tmp_path, f"--scheduler {cluster.scheduler_address}")
        stopper.join()
        tasks = cluster.scheduler.n_tasks

    assert result.code == 0
    assert tasks > POINTS  # the cluster did the work, in pieces smaller than a point
    assert done_when_stopped[0] < POINTS
    assert virial_table(tmp_path) == undisturbed.table


def test_a_pressure_is_simulated_once_and_then_found_in_the_checkpoint(tmp_path, command):
    first = command(ONE_PRESSURE, tmp_path)
    second = command(ONE_PRESSURE, tmp_path)

    assert first.code == 0
    assert second.code == 0
    assert len(finished(tmp_path)) == 1
    (z,) = pd.read_csv(tmp_path / "pressures_simulated.csv").Z
    assert z == approx(1.561, abs=0.005)  # a third of the error of 1% that was asked for


def test_a_checkpoint_of_format_1_opens(tmp_path, command):
    restore_checkpoint("checkpoint-1.jsonl", tmp_path)  # three virial coefficients and one pressure

    result = command("atlas --d 2 --n 4 --alpha 0.5 --output", tmp_path)

    assert result.code == 0
    assert len(finished(tmp_path)) == 4  # nothing was computed again
    assert len(pd.read_csv(tmp_path / "virials_sampled.csv")) == 3
    (row,) = pd.read_csv(tmp_path / "pressures_simulated.csv").itertuples()
    assert row.Z == 1.4768837784834772  # as stored
    assert row.Z < row.Z_bulk < 1.4771  # the small correction for the box, which that format lacks


def test_a_checkpoint_with_contact_values_opens(tmp_path, command):
    stored = restore_checkpoint("checkpoint-1.1.jsonl", tmp_path)

    result = command(ONE_PRESSURE, tmp_path)

    assert result.code == 0
    assert (tmp_path / "checkpoint.jsonl").read_bytes() == stored
    assert pd.read_csv(tmp_path / "pressures_simulated.csv").g_12.tolist() == [1.4197141182759268]  # as stored


def test_a_checkpoint_of_many_sizes_opens(tmp_path, command):
    stored = restore_checkpoint("checkpoint-1.2.jsonl", tmp_path)

    result = command("atlas --kind many-sizes --d 5 --eta 0.115 0.174 --output", tmp_path)

    assert result.code == 0
    assert (tmp_path / "checkpoint.jsonl").read_bytes() == stored
    assert set(pd.read_csv(tmp_path / "pressures_many_sizes.csv").eta) == {0.115, 0.174}


def test_a_foreign_checkpoint_is_refused_and_left_alone(tmp_path, command):
    (tmp_path / "checkpoint.jsonl").write_text('{"format": 2}\n', encoding="utf-8")

    result = command(VIRIALS, tmp_path)

    assert result.code == 2
    assert "line 1" in result.notes
    assert finished(tmp_path) == ['{"format": 2}']


def dense_state(monkeypatch, first_z, second_z):
    """The estimate for a state past freezing whose two starts find these Z, each ± 0.01 in 100 events."""

    def run(box, seed, budget, warm_up):
        assert warm_up == runs.DENSE_WARM_UP
        return PressureEstimate(
            value={7: first_z, 8: second_z}[seed],
            error=0.01,
            events=100,
            seed=seed,
            particles=1000,
            fractions=(),
            warnings=(),
            contact_values=((seed,),),
            contact_errors=((1,),),
        )

    monkeypatch.setattr(simulation, "run", run)
    return runs.simulated(states.BinaryState(3, 0.714, 0.5, 0.55), seed=7, rel_error=1e-3)


def test_a_dense_state_is_the_mean_of_two_starts(monkeypatch):
    found = dense_state(monkeypatch, 15, 15.2)

    assert found.value == approx(15.1)
    assert found.events == 200
    assert found.contact_values == ((7.5,),)


def test_starts_that_disagree_give_half_their_difference_as_the_error(monkeypatch):
    found = dense_state(monkeypatch, 15, 15.2)

    assert found.error == approx(0.1)
    assert "Two starts disagree" in found.warnings[0]


def test_starts_that_agree_give_the_standard_error_of_their_mean(monkeypatch):
    found = dense_state(monkeypatch, 15.2, 15.204)

    assert found.error == approx(0.01 / math.sqrt(2))
    assert found.warnings == ()
