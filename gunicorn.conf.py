"""gunicorn reads this file from the working folder. docs/hosting.md explains the settings."""

import os

workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
worker_class = "gthread"
threads = 4 + 2 * int(os.environ.get("HSMIX_LIVE_RUNS") or "1")  # live runs never take them all
keepalive = 30
preload_app = True  # a killed worker is replaced at once

# Neither a home folder nor a writable disk is needed.
control_socket_disable = True
worker_tmp_dir = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
