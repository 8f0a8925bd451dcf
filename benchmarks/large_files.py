"""The time and the memory that `hsmix eos --sizes` takes, for files up to its limit. Both should grow linearly."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

MEGABYTES = (0.01, 5, 49)  # the first shows what starting costs
DUMP_HEAD = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{count}\nITEM: ATOMS id type diameter x y z\n"


def diameters(count):
    return np.random.default_rng(1).lognormal(0, 0.2, count)


def write_column(path, megabytes):
    np.savetxt(path, diameters(int(megabytes * 2**20 / 9)), "%.6f", header="diameter", comments="")


def write_dump(path, megabytes):
    count = int(megabytes * 2**20 / 46)
    places = np.random.default_rng(2).random((count, 3))
    rows = np.column_stack([np.arange(1, count + 1), np.ones(count), diameters(count), places])
    np.savetxt(path, rows, "%d %d %.6f %.6f %.6f %.6f", header=DUMP_HEAD.format(count=count).strip(), comments="")


def cost(path):
    """In processor seconds, and megabytes at the peak."""
    words = [sys.executable, "-m", "hsmix_app", "eos", "--sizes", path, "--eta", "0.3", "--model", "REF"]
    process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, words
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sizes.txt"
        for write in (write_column, write_dump):
            for megabytes in MEGABYTES:
                write(path, megabytes)
                seconds, peak = cost(path)
                print(f"{write.__name__:13}{path.stat().st_size / 2**20:5.1f} MB {seconds:6.1f} s {peak:5.0f} MB")
