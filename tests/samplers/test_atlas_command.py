import subprocess
import sys
import threading
from pathlib import Path

import pandas as pd
import pytest
from distributed import LocalCluster

from hosting import wait_until
from hsmix_core.atlas import runs, states
from hsmix_core.monte_carlo.event_chain import simulation
from hsmix_core.results import PressureEstimate

PART = "atlas --d 2 --n 4 --alpha 0.3 0.5 --rel-error 0.01 --output"


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("atlas")
    done = subprocess.run(
        [sys.executable, "-m", "hsmix_app", *PART.split(), folder], capture_output=True, text=True, check=True
    )
    assert "6/6" in done.stderr  # the progress bar
    return (folder / "virials_sampled.csv").read_text()


def finished(folder):
    path = folder / "checkpoint.jsonl"
    return path.read_text().splitlines() if path.exists() else []


def test_a_killed_build_resumes_with_no_point_lost(tmp_path, command, undisturbed):
    with subprocess.Popen([sys.executable, "-m", "hsmix_app", *PART.split(), tmp_path, "--workers", "1"]) as process:
        wait_until(lambda: len(finished(tmp_path)) >= 2)
        process.kill()
    before = finished(tmp_path)
    assert len(before) < 6
    with (tmp_path / "checkpoint.jsonl").open("a") as file:
        file.write('{"format": 1, "key": "vir')  # as if the kill had come during a write
    assert command(PART, tmp_path)[0] == 0
    assert finished(tmp_path)[: len(before)] == before and len(finished(tmp_path)) == 6
    assert (tmp_path / "virials_sampled.csv").read_text() == undisturbed


def test_dask_gives_the_same_numbers_with_a_worker_stopped(tmp_path, command, undisturbed):
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options, local_directory=tmp_path / "dask") as cluster:
        done_when_stopped = []

        def stop_a_worker():
            wait_until(lambda: finished(tmp_path))
            done_when_stopped.append(len(finished(tmp_path)))
            cluster.workers[0].auto_restart = False
            cluster.workers[0].process.process._process.kill()

        stopper = threading.Thread(target=stop_a_worker)
        stopper.start()
        assert command(PART, tmp_path, f"--scheduler {cluster.scheduler_address}")[0] == 0
        stopper.join()
        assert cluster.scheduler.n_tasks > 6
    assert done_when_stopped[0] < 6
    assert (tmp_path / "virials_sampled.csv").read_text() == undisturbed


def test_pressures_use_the_same_machinery(tmp_path, command):
    part = "atlas --kind pressure --d 2 --alpha 0.7 --x1 0.5 --eta 0.2 --rel-error 0.01 --output"
    assert command(part, tmp_path)[0] == command(part, tmp_path)[0] == 0
    assert len(finished(tmp_path)) == 1
    assert pd.read_csv(tmp_path / "pressures_simulated.csv").Z.tolist() == pytest.approx([1.561], abs=0.005)


def test_a_checkpoint_of_format_1_opens(tmp_path, command):
    (tmp_path / "checkpoint.jsonl").write_bytes(
        (Path(__file__).parents[1] / "stored" / "checkpoint-1.jsonl").read_bytes()
    )
    assert command("atlas --d 2 --n 4 --alpha 0.5 --output", tmp_path)[0] == 0
    assert len(finished(tmp_path)) == 4  # nothing was computed again
    assert len(pd.read_csv(tmp_path / "virials_sampled.csv")) == 3
    (row,) = pd.read_csv(tmp_path / "pressures_simulated.csv").itertuples()
    assert row.Z == 1.4768837784834772 < row.Z_bulk < 1.4771


def test_a_checkpoint_with_contact_values_opens(tmp_path, command):
    stored = (Path(__file__).parents[1] / "stored" / "checkpoint-1.1.jsonl").read_bytes()
    (tmp_path / "checkpoint.jsonl").write_bytes(stored)
    part = "atlas --kind pressure --d 2 --alpha 0.7 --x1 0.5 --eta 0.2 --rel-error 0.01 --output"
    assert command(part, tmp_path)[0] == 0 and (tmp_path / "checkpoint.jsonl").read_bytes() == stored
    assert pd.read_csv(tmp_path / "pressures_simulated.csv").g_12.tolist() == [1.4197141182759268]


def test_a_foreign_checkpoint_is_refused_and_left_alone(tmp_path, command):
    (tmp_path / "checkpoint.jsonl").write_text('{"format": 2}\n')
    code, _, error = command(PART, tmp_path)
    assert code == 2 and "line 1" in error and finished(tmp_path) == ['{"format": 2}']


def test_a_checkpoint_of_many_sizes_opens(tmp_path, command):
    stored = (Path(__file__).parents[1] / "stored" / "checkpoint-1.2.jsonl").read_bytes()
    (tmp_path / "checkpoint.jsonl").write_bytes(stored)
    assert command("atlas --kind many-sizes --d 5 --eta 0.115 0.174 --output", tmp_path)[0] == 0
    assert (tmp_path / "checkpoint.jsonl").read_bytes() == stored
    assert sorted(pd.read_csv(tmp_path / "pressures_many_sizes.csv").eta.unique()) == [0.115, 0.174]


def test_a_dense_state_is_the_mean_of_two_starts_whose_difference_bounds_its_error(monkeypatch):
    def run(box, seed, budget, warm_up):
        assert warm_up == runs.DENSE_WARM_UP
        return PressureEstimate({7: 15, 8: 15.2, 9: 15.204}[seed], 0.01, 100, seed, 1000, (), (), ((seed,),), ((1,),))

    monkeypatch.setattr(simulation, "run", run)
    apart, close = (runs.simulated(states.BinaryState(3, 0.714, 0.5, 0.55), seed, 1e-3) for seed in (7, 8))
    assert (apart.value, apart.error, apart.events, *apart.contact_values[0]) == pytest.approx((15.1, 0.1, 200, 7.5))
    assert "Two starts disagree" in apart.warnings[0]
    assert (close.error, close.warnings) == (pytest.approx(0.01 / 2**0.5), ())
