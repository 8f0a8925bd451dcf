"""How long the first live estimate takes: with nothing compiled, and with the kernels that the image prepares."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import requests

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from hosting import Server

RUNS = [("sample", {}), ("sample", {"n": "8", "n1": "4"}), ("simulate", {})]


def seconds_to_an_estimate(kind, query, environment):
    with Server(WEB_CONCURRENCY="1", **environment) as server:
        start, reply = time.perf_counter(), {"run": None, "point": None}
        while not reply["point"]:
            message = {"kind": kind, "query": query, "run": reply["run"]}
            reply = requests.post(f"{server.url}/_api/live", json=message, timeout=120).json()
            time.sleep(0 if reply["point"] else 0.08)  # as the page does
        return time.perf_counter() - start


if __name__ == "__main__":
    for kind, query in RUNS:
        with tempfile.TemporaryDirectory() as folder:
            # Another processor's name passes over the checkout's cache.
            environment = {"NUMBA_CACHE_DIR": folder, "NUMBA_CPU_NAME": "generic"}
            cold = seconds_to_an_estimate(kind, query, environment)
            prepare = [sys.executable, "-m", "hsmix_app.web.warm_up", "3"]
            subprocess.run(prepare, env=os.environ | environment, check=True)
            prepared = seconds_to_an_estimate(kind, query, environment)
        print(f"{kind} {query}: {cold:.2f} s with nothing compiled, {prepared:.2f} s prepared: 1/{cold / prepared:.0f}")
