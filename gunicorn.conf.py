"""gunicorn reads this file from the working folder. docs/hosting.md explains the settings."""

import os
import sys
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and no matrix here is large
sys.path.insert(0, os.path.abspath("app"))  # gunicorn reads this file before it applies --pythonpath
from hsmix_app import machine

if port := os.environ.get("PORT"):
    host = os.environ.get("HSMIX_HOST", "").strip("[] ") or "0.0.0.0"
    bind = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"

# Heroku's buildpack sets WEB_CONCURRENCY for programs far smaller than this one, and says so.
chosen = "" if os.environ.get("WEB_CONCURRENCY_SET_BY") else os.environ.get("WEB_CONCURRENCY")
workers = int(chosen or machine.workers(shared=200, each=250, most=2))
# With reuse_port, a worker that stops would reset the connections that wait for it, and a second server would start.
reuse_port = False
worker_class = "gthread"
threads = 4 + 2 * int(os.environ.get("HSMIX_LIVE_RUNS") or "1")  # live runs never take them all
keepalive = 95  # Heroku's router keeps a connection for 90 s, and fails a request on one that was closed
timeout = 120  # a process that must compile its kernels on a slow host is not stuck
preload_app = True  # a killed worker is replaced at once

# Neither a home folder nor a writable disk is needed.
control_socket_disable = True
worker_tmp_dir = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None


def post_request(worker: Any, request: Any) -> None:
    """The compiler never gives its memory back, so a worker that has used it makes way for one that only loads."""
    kernels = sys.modules.get("hsmix_core.monte_carlo.kernel_cache")  # absent where live runs are off
    if kernels and kernels.has_stored():
        worker.alive = False
