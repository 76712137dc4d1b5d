"""Run many jobs on local processes or on a Dask cluster."""

import os
import runpy
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import suppress
from itertools import islice
from typing import Any, TypeVar

import loky
import psutil

from ..messages import InputError
from .process import LOADER, core_count

Job = TypeVar("Job")
Done = TypeVar("Done")

_THREAD_VARIABLES = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_QUEUED_PER_WORKER = 3
_CLUSTER_QUEUE = 2000


def run_locally(
    function: Callable[[Job], Done], jobs: Iterable[Job], workers: int
) -> Generator[tuple[Job, Done | None]]:
    """Each job with its result, as it ends; None for one that kills its process. No port is opened."""
    waiting = iter(jobs)
    while True:
        suspects: list[Job] = []
        yield from _in_pool(function, waiting, workers, suspects)
        if not suspects:
            return
        for job in suspects:  # a dead process takes its pool's other jobs with it, so each is tried alone
            yield next(iter(list(_in_pool(function, iter([job]), 1, []))), (job, None))


def run_on_cluster(
    function: Callable[[Job], Done], jobs: Iterable[Job], address: str
) -> Generator[tuple[Job, Done | None]]:
    """The same on a Dask cluster, whose scheduler gives a lost worker's jobs to the others."""
    try:
        import distributed
    except ImportError as error:
        raise InputError("A scheduler needs Dask. Install it with: pip install distributed") from error
    try:
        client = distributed.Client(address, timeout=20, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            "No Dask scheduler answers at {address}. Start it, or check the address.", address=address
        ) from error
    with client:
        waiting = iter(jobs)
        running: dict[Any, Job] = {}
        ended = distributed.as_completed(loop=client.loop)
        while True:
            for job in islice(waiting, _CLUSTER_QUEUE - len(running)):
                future = client.submit(function, job, pure=False)
                running[future] = job
                ended.add(future)
            if not running:
                return
            future = next(ended)
            try:
                result = future.result()
            except distributed.KilledWorker:
                result = None
            except (Exception, distributed.CancelledError) as error:
                raise InputError(
                    "The cluster failed ({error}). Each worker needs this version of Jusante. Done dams are kept.",
                    error=repr(error),
                ) from error
            yield running.pop(future), result


def _in_pool(
    function: Callable[[Job], Done], waiting: Iterator[Job], workers: int, suspects: list[Job]
) -> Generator[tuple[Job, Done | None]]:
    """Run jobs until none waits or the pool breaks; those then under way are added to ``suspects``."""
    threads = dict.fromkeys(_THREAD_VARIABLES, str(max(1, core_count() // workers)))
    script = str(LOADER), {"PARENT": os.getpid()}, "__worker__"
    pool = loky.ProcessPoolExecutor(workers, initializer=runpy.run_path, initargs=script, env=threads, timeout=60)
    running: dict[Future[Done], Job] = {}
    try:
        while True:
            for job in islice(waiting, _QUEUED_PER_WORKER * workers - len(running)):
                suspects.append(job)
                future = pool.submit(function, job)  # it raises if the pool has broken
                running[future] = suspects.pop()
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                result = future.result()
                yield running.pop(future), result
    except BrokenExecutor:
        suspects += running.values()
    finally:
        pool.shutdown(kill_workers=bool(running))


def end_with(parent: int) -> None:
    """Leave when the parent is killed, so that a resumed batch meets no stray worker.

    It is watched by its id: on Windows a launcher stands between, and an orphan's ``getppid`` never changes.
    """

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            while process.is_running() and (psutil.WINDOWS or process.status() != psutil.STATUS_ZOMBIE):
                time.sleep(0.1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
