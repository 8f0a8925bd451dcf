"""Computing points over an executor: local threads, or a Dask cluster."""

from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ThreadPoolExecutor, wait
from contextlib import contextmanager

from ..checks import InputError
from .checkpoint import Checkpoint
from .points import Point

CONNECT_SECONDS = 15


@contextmanager
def open_executor(workers: int, scheduler: str | None) -> Iterator[tuple[Executor, int]]:
    """An executor, and how many tasks it can run at once."""
    if scheduler is None:
        threads = ThreadPoolExecutor(workers)
        try:
            yield threads, workers
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("scheduler needs Dask: install hsmix with its extra, as in pip install '.[dask]'") from None
    with Client(scheduler, timeout=CONNECT_SECONDS) as client:
        yield client.get_executor(pure=False), max(1, sum(client.nthreads().values()))


def compute_points(
    points: Sequence[Point], checkpoint: Checkpoint, executor: Executor, capacity: int
) -> Iterator[Point]:
    """Compute the points, and yield each once it is safely in the checkpoint."""
    # A point decides from its own results how many more batches it needs, so each has a thread to steer it.
    steering = ThreadPoolExecutor(capacity)
    try:
        futures = {steering.submit(point.compute, executor): point for point in points}
        pending = set(futures)
        while pending:
            # A wait with no end would miss a Ctrl+C that the system hands to another thread.
            done, pending = wait(pending, timeout=0.5, return_when=FIRST_COMPLETED)
            for future in done:
                checkpoint.add(futures[future], future.result())
                yield futures[future]
    finally:
        steering.shutdown(wait=False, cancel_futures=True)
