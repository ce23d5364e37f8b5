"""A limit on computing that needs no timer signal, so it holds on any thread and any system."""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

from so3ref.common.browser import IN_BROWSER
from so3ref.common.errors import OutOfTime

T = TypeVar("T")

SLOWNESS = 2 if IN_BROWSER else 1
"""A factor for time limits: what is within one at home must be so in a browser, which is slower."""

_TICK = 0.1
# It is raised more than once, for the sake of a bare `except:` that swallows the first.
_AGAIN = 0.5
# A loop that sleeps, or a busy machine, gets that many times as long by the clock.
_IDLE_FACTOR = 6
_TOOL = 4  # One of the numbers that `sys.monitoring` keeps for no particular kind of tool.


def within(seconds: float, work: Callable[[], T]) -> T:
    """The result of `work()`, in which `OutOfTime` is raised after that much computing."""
    return _monitored(seconds, work) if IN_BROWSER else _watched(seconds, work)


def _watched(seconds: float, work: Callable[[], T]) -> T:
    """Another thread looks at the clock, which costs the work nothing."""
    worker = ctypes.c_ulong(threading.get_ident())
    done = threading.Event()
    computed, began = time.process_time(), time.monotonic()

    def watch() -> None:
        pause = _TICK
        while not done.wait(pause):
            waited = (time.monotonic() - began) / _IDLE_FACTOR
            if max(time.process_time() - computed, waited) > seconds and not done.is_set():
                ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(OutOfTime))
                pause = _AGAIN

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        return work()
    finally:
        try:
            done.set()
            watcher.join()
        finally:
            done.set()  # The exception may arrive just as the work ends.


def _monitored(seconds: float, work: Callable[[], T]) -> T:
    """With no other thread, the work itself looks at the clock, at each loop's pass and each call.

    This needs Python 3.12. It leaves `sys.settrace` to those who watch what an answer calls.
    """
    monitoring: Any = vars(sys)["monitoring"]
    if monitoring.get_tool(_TOOL) is not None:
        return work()  # A limit further out holds already.
    clock, caller = time.monotonic, sys._getframe()
    due = clock() + seconds
    latest = due + _IDLE_FACTOR * seconds

    def look(*_: object) -> None:
        nonlocal due
        if clock() > due:
            # A first import may download a package, and one that is cut short stays broken.
            if clock() < latest and _is_importing(sys._getframe(1), caller):
                due = clock() + seconds
            else:
                due = clock() + _AGAIN
                raise OutOfTime

    events = (monitoring.events.JUMP, monitoring.events.PY_START)
    monitoring.use_tool_id(_TOOL, "so3ref's time limit")
    try:
        for event in events:
            monitoring.register_callback(_TOOL, event, look)
        monitoring.set_events(_TOOL, sum(events))
        return work()
    finally:
        monitoring.set_events(_TOOL, 0)
        monitoring.free_tool_id(_TOOL)


def _is_importing(frame: FrameType | None, caller: FrameType) -> bool:
    while frame is not None and frame is not caller:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False
