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


def seconds_to_an_estimate(kind, environment):
    with Server(WEB_CONCURRENCY="1", **environment) as server:
        start, reply = time.perf_counter(), {"run": None, "point": None}
        while not reply["point"]:
            reply = requests.post(
                f"{server.url}/_api/live", json={"kind": kind, "run": reply["run"]}, timeout=120
            ).json()
            time.sleep(0 if reply["point"] else 0.08)  # as the page does
        return time.perf_counter() - start


if __name__ == "__main__":
    for kind in ("sample", "simulate"):
        with tempfile.TemporaryDirectory() as folder:
            environment = {
                "NUMBA_CACHE_DIR": folder,
                "NUMBA_CPU_NAME": "generic",
            }  # which passes over the checkout's cache
            cold = seconds_to_an_estimate(kind, environment)
            subprocess.run(
                [sys.executable, "-m", "hsmix_app.web.warm_up", "3"], env=os.environ | environment, check=True
            )
            prepared = seconds_to_an_estimate(kind, environment)
        print(f"{kind}: {cold:.2f} s with nothing compiled, {prepared:.2f} s prepared: ratio 1/{cold / prepared:.0f}")
