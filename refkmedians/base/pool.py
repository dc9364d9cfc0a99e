"""`--jobs`: a pool of processes that stops at once, and quietly, when the command does."""

import _thread
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait
from typing import TypeVar

from .inputs import InputError

Output = TypeVar("Output")

MOST_ON_WINDOWS = 61  # it waits for at most 63 handles, of which the pool needs two

# A worker's state. Killing a worker could leave half a message in a shared pipe and hang
# the pool, so it is told to stop instead, and then abandons its task and all later ones.
is_busy = is_stopped = False


def start_worker(stop: Connection) -> None:
    """Listen for the command's order to stop, and for its death."""

    def interrupt(*_: object) -> None:
        global is_busy
        if is_busy and is_stopped:
            is_busy = False
            raise KeyboardInterrupt

    def watch() -> None:
        global is_stopped
        parent = multiprocessing.parent_process()
        assert parent is not None
        if stop in wait([stop, parent.sentinel]):
            is_stopped = True
            _thread.interrupt_main()
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, interrupt)
    threading.Thread(target=watch, daemon=True).start()


def run_task(function: Callable[..., Output], /, *args: object, **keywords: object) -> Output:
    """Run one task in a worker, unless told to stop."""
    global is_busy
    is_busy = True
    try:
        if is_stopped:
            raise KeyboardInterrupt
        return function(*args, **keywords)
    finally:
        is_busy = False


class Pool(ProcessPoolExecutor):
    """A pool whose tasks can be abandoned."""

    def submit(
        self, fn: Callable[..., Output], /, *args: object, **keywords: object
    ) -> Future[Output]:
        """Schedule a task."""
        return super().submit(run_task, fn, *args, **keywords)


@contextmanager
def ctrl_c_deferred() -> Iterator[None]:
    """Hold Ctrl-C back. Processes started meanwhile never get it, so none prints a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def workers(jobs: int) -> Iterator[Executor]:
    """Yield a pool of so many processes, or of as many as can be. Enter it before any thread."""
    if sys.platform == "win32":
        jobs = min(jobs, MOST_ON_WINDOWS)
    listen, order = multiprocessing.Pipe(duplex=False)
    with listen, order:
        pool = Pool(jobs, initializer=start_worker, initargs=(listen,))
        try:
            with ctrl_c_deferred():
                for _ in range(jobs):  # a pool starts its processes with its first tasks
                    pool.submit(int)
            yield pool
        except BrokenExecutor:
            raise InputError("--jobs: a worker process died; is memory short?") from None
        finally:
            with ctrl_c_deferred():
                order.send_bytes(b"stop")  # never read, so that every worker sees it
                pool.shutdown(cancel_futures=True)
