"""Run a job on each image: in this process, on several, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import cv2

from edgeocr._bulk.sources import STANDARD_INPUT
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.kinds import is_url

_Outcome = TypeVar("_Outcome")
Job = Callable[[str, bytes | Path], _Outcome]  # takes an image's name and its file; can be pickled
# An executor, how many images it works on at once, and the errors that blame one image.
_Running = tuple[Executor, int, tuple[type[Exception], ...]]

_QUEUED = 8  # images for each worker, so that one slow image holds nobody up
_LARGEST_SENT = 2**30  # bytes
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Workers:
    processes: int = 1
    scheduler: str | None = None  # a Dask scheduler's address

    def map(
        self, jobs: Iterable[tuple[str, Job[_Outcome]]]
    ) -> Generator[tuple[str, _Outcome | InputError], None, None]:
        """Each name with its job's outcome, once and in order."""
        if self.processes == 1 and not self.scheduler:
            for name, job in jobs:
                yield name, _run(job, name, self._source(name))
            return
        queue: deque[tuple[str, Future[_Outcome | InputError]]] = deque()
        with self._cluster() if self.scheduler else self._pool() as (executor, slots, fatal):
            try:
                for name, job in jobs:
                    queue.append((name, executor.submit(_run, job, name, self._source(name))))
                    while queue and (len(queue) >= _QUEUED * slots or queue[0][1].done()):
                        yield _collect(*queue.popleft(), fatal)
                while queue:
                    yield _collect(*queue.popleft(), fatal)
            except (BrokenExecutor, CancelledError) as error:
                lost = "the scheduler was lost" if self.scheduler else "a worker was killed"
                raise OSError(f"{lost} before all images were done") from error

    def map_apart(
        self, jobs: Iterable[tuple[str, Job[_Outcome]]]
    ) -> Generator[tuple[str, _Outcome | InputError], None, None]:
        """As `map`, for long jobs: they come as they finish, and a crash fails only its own."""
        if self.scheduler:
            yield from self.map(jobs)
            return
        waiting = deque(jobs)
        while waiting:
            suspects = yield from self._until_crash(waiting, 2 * self.processes)
            while suspects:
                for name, _ in (yield from self._until_crash(suspects, 1)):
                    yield name, InputError("the worker that read it died")

    def _until_crash(
        self, waiting: deque[tuple[str, Job[_Outcome]]], at_once: int
    ) -> Generator[tuple[str, _Outcome | InputError], None, deque[tuple[str, Job[_Outcome]]]]:
        """Returns the jobs that were begun and lost."""
        begun: dict[Future[_Outcome | InputError], tuple[str, Job[_Outcome]]] = {}
        with self._pool() as (executor, _, _), suppress(BrokenExecutor):
            while waiting or begun:
                while waiting and len(begun) < at_once:
                    name, job = waiting[0]
                    future = executor.submit(_run, job, name, self._source(name))
                    begun[future] = waiting.popleft()
                for future in wait(begun, return_when=FIRST_COMPLETED).done:
                    outcome = future.result()
                    yield begun.pop(future)[0], outcome
        return deque(begun.values())

    def _source(self, name: str) -> bytes | Path | InputError:
        """A cluster is sent the file itself, so it needs no shared disk."""
        if name == STANDARD_INPUT:
            return sys.stdin.buffer.read()
        if not self.scheduler or is_url(name):
            return Path(name)
        try:
            if Path(name).stat().st_size > _LARGEST_SENT:
                return InputError("the file is over the limit of 1 GB for a cluster")
            return Path(name).read_bytes()
        except OSError as error:
            return InputError(error.strerror)

    @contextmanager
    def _pool(self) -> Iterator[_Running]:
        # A forked child would inherit the locks of ONNX Runtime's threads.
        context = multiprocessing.get_context("spawn")
        pool = ProcessPoolExecutor(self.processes, context, _start_worker)
        try:
            yield pool, self.processes, ()
        except BaseException:
            # A worker may be an hour from the end of a long document.
            for worker in list(pool._processes.values()):
                worker.terminate()
            raise
        finally:
            pool.shutdown(cancel_futures=True)

    @contextmanager
    def _cluster(self) -> Iterator[_Running]:
        try:
            from distributed import Client, KilledWorker
        except ImportError:
            raise InputError("--scheduler needs the extra `bulk`: install edgeocr[bulk]") from None
        try:
            client = Client(self.scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {self.scheduler}: {error}") from error
        with client:
            if not client.nthreads():
                print(f"waiting for a worker to join {self.scheduler}", file=sys.stderr)
                client.wait_for_workers(1)
            threads = max(sum(client.nthreads().values()), 2)
            yield client.get_executor(pure=False), threads, (KilledWorker,)


def _run(job: Job[_Outcome], name: str, source: bytes | Path | InputError) -> _Outcome | InputError:
    try:
        return source if isinstance(source, InputError) else job(name, source)
    except InputError as error:
        return error


def _collect(
    name: str, future: "Future[_Outcome | InputError]", fatal: tuple[type[Exception], ...]
) -> tuple[str, _Outcome | InputError]:
    try:
        return name, future.result()
    except fatal:
        return name, InputError("every worker that tried this image died")


def _start_worker() -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    cv2.setNumThreads(1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends the run
    threading.Thread(target=end_with_parent, daemon=True).start()
