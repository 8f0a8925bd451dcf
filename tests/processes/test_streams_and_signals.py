"""The command as a process of its own, with real pipes and real signals."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys

import psutil
import pytest
from pytest import approx

from hosting import wait_until

INTERRUPTED = 128 + signal.SIGINT  # the exit code by which shells mean Ctrl+C
PATIENCE_SECONDS = 60


@contextlib.contextmanager
def started(words, **variables):
    """`hsmix …`, with its output buffered as a user's is. It is killed if it outlives the test."""
    environment = os.environ | variables
    environment.pop("PYTHONUNBUFFERED", None)
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job hands down "ignore"
    try:
        process = subprocess.Popen(
            [sys.executable, "-m", "hsmix_app", *words.split()],
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
    finally:
        signal.signal(signal.SIGINT, inherited)
    with process:
        try:
            yield process
        finally:
            process.kill()


def wait_for_progress(process):
    """Until the bar has left 0%, which means that the run has an estimate."""
    shown = b""
    while not re.search(rb"[1-9]%", shown):
        more = process.stderr.read1()
        assert more, f"the run has ended: {shown}"
        shown += more


def test_standard_input_is_read_and_a_windows_code_page_gets_no_question_marks():
    with started("compare - --d 3 --alpha 1", PYTHONIOENCODING="cp1252") as process:
        output, notes = process.communicate("φ,Z\n0.3,3.98\n".encode())

    assert b"3.9800" in output
    assert b"'phi' as the packing fraction eta" in notes
    assert b"?" not in output
    assert b"?" not in notes


def test_a_closed_pipe_is_no_error():
    with started("eos --alpha 0.5 --x1 0.25 --eta 0.4") as process:
        process.stdout.close()

        assert process.stderr.read() == b""
        assert process.wait() == 0


@pytest.mark.parametrize(
    ("words", "column", "reference"),  # the reference's value, to two digits
    [
        ("sample --n1 2 --n2 2 --alpha 0.5", "B_star", 1.1),
        ("simulate --alpha 0.5 --x1 0.25 --eta 0.4", "Z", 5.7),
    ],
)
def test_ctrl_c_prints_the_estimate_so_far(words, column, reference):
    with started(f"{words} --seconds 200 --format json") as process:
        wait_for_progress(process)
        process.send_signal(signal.SIGINT)
        output, notes = process.communicate(timeout=PATIENCE_SECONDS)

    (row,) = json.loads(output)
    assert process.returncode == INTERRUPTED
    assert b"estimate so far" in notes
    assert row[column] == approx(reference, rel=0.01)


def wait_for_a_point_to_be_under_way(process):
    process.stderr.read(1)  # the progress bar has appeared
    atlas = psutil.Process(process.pid)
    wait_until(lambda: atlas.num_threads() > 3)  # the main one, the bar's, one that steers a point, and its worker
    seconds_at_start = atlas.cpu_times().user
    wait_until(lambda: atlas.cpu_times().user > seconds_at_start + 0.2)


def test_ctrl_c_stops_the_atlas_in_the_middle_of_a_point(tmp_path):
    days_for_each_point = f"atlas --kind pressure --d 2 --rel-error 1e-7 --workers 1 --output {tmp_path}"

    with started(days_for_each_point) as process:
        wait_for_a_point_to_be_under_way(process)
        process.send_signal(signal.SIGINT)
        _, notes = process.communicate(timeout=PATIENCE_SECONDS)

    assert process.returncode == INTERRUPTED
    assert b"the same command resumes" in notes
