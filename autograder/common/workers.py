"""Processes that share out the calls to one function, and never outlive their parent."""

import gc
import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from so3ref.common.errors import UserError

T = TypeVar("T")

_WORTH_A_WORKER = 16


class Died(UserError):
    def __init__(self) -> None:
        super().__init__("A worker process was killed. Check for free memory, and run again.")


def all_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@contextmanager
def in_workers(function: Callable[..., T], count: int) -> Iterator[Callable[..., T]]:
    """`function`, which so many threads can call at once. Calls and results must survive a pickle.

    A worker that dies fails only its own call, with `Died`, and is replaced when next needed.
    """
    started: list[_Worker] = []
    idle: queue.SimpleQueue[_Worker | None] = queue.SimpleQueue()
    abandoned = threading.Event()

    def start() -> _Worker:
        if abandoned.is_set():
            raise Died
        started.append(worker := _Worker(function))
        return worker

    def call(*args: object) -> T:
        worker = idle.get()
        try:
            result: T = (worker := worker or start()).call(args)
            return result
        except Died:
            worker = None
            raise
        finally:
            idle.put(worker)

    try:
        for _ in range(count):
            idle.put(start())
        yield call
        for worker in started:
            with suppress(OSError):
                worker.pipe.send(None)
    except BaseException:
        abandoned.set()
        for worker in started:
            worker.process.kill()  # After Ctrl-C nobody wants to wait for an endless loop.
        raise
    finally:
        for worker in started:
            worker.process.join()


@contextmanager
def shared_out(work: Callable[[int], None], count: int) -> Iterator[Iterator[None]]:
    """Have `work(0)` to `work(count - 1)` done, by forks of this process where that is worthwhile.

    The iterator takes a step for each, and all are done when it ends. It raises their errors.
    """
    width = min(all_cores(), count // _WORTH_A_WORKER)
    if width < 2 or not _can_fork():
        yield map(work, range(count))
        return
    threads = ThreadPoolExecutor(width)
    with in_workers(work, width) as call:
        try:
            yield threads.map(call, range(count))
        finally:
            threads.shutdown(cancel_futures=True)


def _can_fork() -> bool:
    """A fork has all that its parent loaded, but is safe only on Linux and with no other thread."""
    return sys.platform == "linux" and hasattr(os, "fork") and threading.active_count() == 1


class _Worker:
    def __init__(self, function: Callable[..., object]) -> None:
        context: Any = multiprocessing.get_context("fork" if _can_fork() else "spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, function))
        with theirs:
            self.process.start()

    def call(self, args: tuple[object, ...]) -> Any:
        try:
            self.pipe.send(args)
            result = self.pipe.recv()
        except (EOFError, OSError) as error:
            raise Died from error
        if isinstance(result, Exception):
            raise result
        return result


def _serve(pipe: Connection, function: Callable[..., object]) -> None:
    gc.freeze()  # Or the collector would go through all that a fork inherits, and so copy it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while (args := pipe.recv()) is not None:
            try:
                result = function(*args)
            except Exception as error:
                result = error
            pipe.send(result)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
