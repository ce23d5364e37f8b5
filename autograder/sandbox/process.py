"""One child, as the grader sees it: asked questions, and watched from outside while it answers."""

import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

import psutil

from autograder.sandbox import wire
from autograder.sandbox.callbacks import Kept
from autograder.sandbox.launch import SandboxFailure, start_child
from autograder.sandbox.limits import MEGABYTE, MOST_FILES, MOST_THREADS, OUT_OF_MEMORY, Limits
from autograder.sandbox.program import Program
from autograder.sandbox.usage import file_sizes, usage_of
from so3ref.common.answers import Plain

T = TypeVar("T")

_POLL_SECONDS = 0.05
# SIGHUP, SIGKILL and SIGTERM, which confined code has no way to send.
_KILLED = (-1, -9, -15)


@dataclass
class Heard(Generic[T]):
    """The answers that came. If some didn't, `stopped` fits after "Your function"."""

    answers: list[T] = field(default_factory=list)
    stopped: str | None = None
    killed: bool = False
    """Whether it seems to have been ended from outside, as when the machine runs out of memory."""


class Child:
    """A confined process. `usage` and `idle_seconds` are totals, as of its last answer."""

    def __init__(self, limits: Limits, private: tuple[Path, ...], program: Program) -> None:
        self.idle_seconds = 0.0
        self._limits = limits
        self._started = start_child(private, program.libraries)
        self._status: int | None = None
        # Pipes can't be read with a time limit on every system, so a thread does the waiting.
        self._talks: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._talker = threading.Thread(target=self._hold_talks, daemon=True)
        self._talker.start()
        try:
            self._send(pickle.dumps((limits, os.getpid(), program.files)))
            # No student code has run yet, so this one message can be believed.
            pid, *self.unenforced = wire.texts(wire.receive(self._started.outbox))
            self._process = psutil.Process(int(pid))
            self.usage = self._first_usage = usage_of(self._process)
        except (OSError, EOFError, wire.Garbled, psutil.Error) as error:
            self.close()
            raise SandboxFailure from error

    def ask(self, message: object, unpack: Callable[[Plain], T], *, count: int = 1) -> Heard[T]:
        """Send a message and wait for `count` answers. A child that is stopped is also closed."""
        heard: Heard[T] = Heard()
        kept, over = Kept(), threading.Event()
        data = kept.dumps(message)
        self._talks.put(partial(self._talk, data, kept, unpack, count, heard, over))
        excess = self._watch(over)
        answers = heard.answers[:]
        if excess or len(answers) < count:
            status = self.close()
            if cause := excess or heard.stopped:
                return Heard(answers, cause)
            return Heard(answers, self._cause_of_death(status), killed=status in _KILLED)
        return heard

    def close(self) -> int:
        """Kill the child, if it still lives. Returns its exit status."""
        if self._status is None:
            self._status = 1  # Also if `end` fails, it is not to be tried again.
            try:
                self._status = self._started.end()
            finally:
                self._close_pipes()
        return self._status

    def _close_pipes(self) -> None:
        self._talks.put(None)
        self._talker.join(1)
        # Unconfined, a stray process can keep the pipes open, and the thread waiting on them.
        if not self._talker.is_alive():
            self._started.outbox.close()
            with suppress(OSError):
                self._started.inbox.close()

    def _send(self, data: bytes) -> None:
        self._started.inbox.write(data)
        self._started.inbox.flush()

    def _hold_talks(self) -> None:
        while talk := self._talks.get():
            talk()

    def _talk(
        self,
        data: bytes,
        kept: Kept,
        unpack: Callable[[Plain], T],
        count: int,
        heard: Heard[T],
        over: threading.Event,
    ) -> None:
        try:
            with suppress(OSError, EOFError):
                self._send(data)
                while len(heard.answers) < count:
                    message = wire.receive(self._started.outbox)
                    if (result := kept.answer(message)) is None:
                        heard.answers.append(unpack(message))
                    else:
                        self._send(result)
        except wire.Garbled:
            heard.stopped = "sent back too much, or something that is not a result"
        finally:
            over.set()

    def _watch(self, over: threading.Event) -> str | None:
        """Wait for the talk to be over, or for the child to pass a limit; then say which."""
        start, idle_at_start = self.usage, self.idle_seconds
        while True:
            before, waiting = self.usage, not over.wait(_POLL_SECONDS)
            with suppress(psutil.Error):
                self.usage = usage_of(self._process)
            if excess := self._excess_space():
                return excess
            if not waiting:
                return None
            if self.usage.cpu_seconds - start.cpu_seconds > self._limits.cpu_seconds:
                return f"ran for more than {self._limits.cpu_seconds:g} s"
            # Counting polls, not reading a clock, leaves out time when the grader stood still.
            if self.usage.cpu_seconds == before.cpu_seconds and not self.usage.runnable:
                self.idle_seconds += _POLL_SECONDS / _crowding()
            if self.idle_seconds - idle_at_start > self._limits.idle_seconds:
                return f"slept or waited for more than {self._limits.idle_seconds:g} s"

    def _excess_space(self) -> str | None:
        if self.usage.memory - self._first_usage.memory > self._limits.memory_mb * MEGABYTE:
            return self._cause_of_death(OUT_OF_MEMORY)
        if self.usage.threads > MOST_THREADS:
            return f"started more than {MOST_THREADS} threads"
        sizes = file_sizes(self._started.scratch, MOST_FILES + 1)
        if len(sizes) > MOST_FILES:
            return f"made more than {MOST_FILES} files"
        if sum(sizes) >= self._limits.scratch_mb * MEGABYTE:
            return f"filled its {self._limits.scratch_mb} MB of disk space"
        return None

    def _cause_of_death(self, status: int) -> str:
        if status == OUT_OF_MEMORY:
            return f"needed more than {self._limits.memory_mb} MB of memory"
        if status < 0:
            return f"crashed Python ({signal.strsignal(-status) or 'unknown signal'})"
        return "made Python exit"


def _crowding() -> float:
    """By how much the machine's load slows a process, where waiting for a core looks like sleep."""
    if sys.platform == "linux":
        return 1.0
    return max(1.0, psutil.getloadavg()[0] / (os.cpu_count() or 1))
