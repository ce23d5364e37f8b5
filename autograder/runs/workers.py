"""A process of this machine that makes one call at a time for its parent, and never outlives it."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, Generic, TypeVar

from autograder.sandbox.launch import close_servers

T = TypeVar("T")


class Died(Exception):
    """The process ended before it answered."""


class Worker(Generic[T]):
    """Calls `function`, whose arguments, results and errors must survive a pickle."""

    def __init__(self, function: Callable[..., T]) -> None:
        # A fork has its modules loaded already, but is safe only on Linux and with no other thread.
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        context: Any = multiprocessing.get_context("fork" if can_fork else "spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, function))
        with theirs:
            self._process.start()

    def call(self, *args: object) -> T:
        try:
            self._pipe.send(args)
            result: T | Exception = self._pipe.recv()
        except (EOFError, OSError) as error:
            raise Died from error
        if isinstance(result, Exception):
            raise result
        return result

    def dismiss(self) -> None:
        """Have it end, once it has answered."""
        with suppress(OSError):
            self._pipe.send(None)

    def kill(self) -> None:
        self._process.kill()

    def wait(self) -> None:
        self._process.join()


def _serve(pipe: Connection, function: Callable[..., object]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while (args := pipe.recv()) is not None:
            try:
                result = function(*args)
            except Exception as error:
                result = error
            pipe.send(result)
    close_servers()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
