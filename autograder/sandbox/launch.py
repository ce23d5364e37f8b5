"""How children start: forked from a warm server on Linux, and spawned elsewhere.

macOS has fork, but its system libraries, which NumPy uses, are not safe after one.
"""

import atexit
import json
import os
import select
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import psutil

from autograder.sandbox.guest import Guest
from so3ref.common.errors import UserError

_BOOTSTRAP = """
import gc, importlib, json, pathlib, sys
gc.disable()  # Until a child has student code to run. What is loaded before is no garbage.
module, sys.path[:], scratch, private = json.loads(sys.argv[1])
importlib.import_module(module).main(pathlib.Path(scratch), tuple(map(pathlib.Path, private)))
"""
# What an interpreter may need in order to start and to find its libraries.
_INHERITED = ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "PYTHONHOME", "PYTHONDONTWRITEBYTECODE")
_INHERITED_ON_WINDOWS = ("SYSTEMROOT", "PATH")
THREAD_COUNTS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_FOLDERS = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR")


class SandboxFailure(UserError):
    """The grader's own machinery failed. It says nothing about the student's work."""

    def __init__(self) -> None:
        super().__init__(
            "The process that runs student code could not start, or was killed. "
            "Check that the machine has memory and disk space to spare, and run again."
        )


@dataclass(frozen=True)
class Started:
    """A new child. `end` kills it, clears its scratch folder and returns its exit status."""

    inbox: IO[bytes]
    outbox: IO[bytes]
    scratch: Path
    end: Callable[[], int]


def start_child(private: tuple[Path, ...], libraries: tuple[str, ...]) -> Started:
    """A server imports `libraries` first, and keeps them for later children."""
    private = tuple(path.resolve() for path in private)
    try:
        if _can_fork():
            return _take_server(private).fork(libraries)
        return _spawn(private)
    except OSError as error:
        raise SandboxFailure from error


def get_ready() -> None:
    """Begin to load what children need, in the background. Forks of this process share it."""
    if _can_fork():
        with _lock, suppress(OSError):  # It is tried again, and told of, when a child is needed.
            _live_zygote()


def _can_fork() -> bool:
    return sys.platform == "linux" and hasattr(os, "fork")


@contextmanager
def children_as(uid: int) -> Iterator[None]:
    """Meanwhile, all of this process's children run as that user. It takes root, and Linux."""
    global _guest
    close_servers()
    _guest = guest = Guest.prepare(uid)
    try:
        yield
    finally:
        _guest = None
        close_servers()
        shutil.rmtree(guest.folder, ignore_errors=True)


_guest: Guest | None = None


def _python(
    module: str, private: tuple[Path, ...], **streams: Any
) -> tuple[subprocess.Popen[bytes], Path]:
    """A fresh interpreter that runs a module's `main`, and its scratch folder.

    It has a session of its own, so that Ctrl-C reaches only the grader and is never taken for a
    student's crash.
    """
    scratch = _new_scratch()
    path = [str(Path(entry).absolute()) for entry in (_guest.path if _guest else sys.path)]
    arguments = json.dumps([f"{__package__}.{module}", path, str(scratch), [*map(str, private)]])
    command = [sys.executable, "-X", "utf8", "-c", _BOOTSTRAP, arguments]
    process = subprocess.Popen(
        command, cwd=scratch, env=_environment(scratch), start_new_session=True, **streams
    )
    return process, scratch


def _new_scratch() -> Path:
    place = _guest.folder if _guest else None
    scratch = Path(tempfile.mkdtemp(prefix="so3-scratch-", dir=place)).resolve()
    if _guest:
        shutil.chown(scratch, _guest.uid, _guest.uid)
    return scratch


def _environment(scratch: Path) -> dict[str, str]:
    names = _INHERITED + (_INHERITED_ON_WINDOWS if os.name == "nt" else ())
    return {
        **{name: os.environ[name] for name in names if name in os.environ},
        **dict.fromkeys(THREAD_COUNTS, "1"),
        **dict.fromkeys(_FOLDERS, str(scratch)),
        "MPLBACKEND": "agg",
        "PYTHONBREAKPOINT": "0",
        "PYTHONHASHSEED": "0",
        **(_guest.environment if _guest else {}),
    }


def _spawn(private: tuple[Path, ...]) -> Started:
    process, scratch = _python("child", private, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdin and process.stdout

    def end() -> int:
        # On Windows the interpreter itself is a descendant, of the environment's launcher.
        with suppress(psutil.Error):
            for descendant in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.Error):
                    descendant.kill()
        process.kill()
        status = process.wait()
        shutil.rmtree(scratch, ignore_errors=True)
        return status

    return Started(process.stdin, process.stdout, scratch, end)


def _socket_pair() -> tuple[socket.socket, socket.socket]:
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    ours.settimeout(None)
    theirs.settimeout(None)
    return ours, theirs


def _has_ended(control: socket.socket) -> bool:
    """A process that is not being asked anything makes its socket readable only by ending."""
    poll = select.poll()
    poll.register(control, select.POLLIN)
    return bool(poll.poll(0))


class _Zygote:
    """The grader's end of the process that servers are forked from."""

    def __init__(self) -> None:
        self._owner = os.getpid()
        self.control, theirs = _socket_pair()
        with theirs:
            self._process, self._scratch = _python(
                "zygote", (), stdin=theirs, stdout=subprocess.DEVNULL
            )

    def close(self) -> None:
        if self._owner == os.getpid():
            self.control.shutdown(socket.SHUT_RDWR)
            self._process.wait()
            shutil.rmtree(self._scratch, ignore_errors=True)
        self.control.close()


class _Server:
    """The grader's end of a warm server."""

    def __init__(self, zygote: _Zygote, private: tuple[Path, ...]) -> None:
        self.private = private
        self.control, theirs = _socket_pair()
        self._scratch = _new_scratch()
        with theirs:
            folders = json.dumps([*map(str, (self._scratch, *private))])
            socket.send_fds(zygote.control, [folders.encode()], [theirs.fileno()])

    def fork(self, libraries: tuple[str, ...]) -> Started:
        (their_inbox, inbox), (outbox, their_outbox) = os.pipe(), os.pipe()
        started = Started(os.fdopen(inbox, "wb"), os.fdopen(outbox, "rb"), self._scratch, self._end)
        try:
            self._ask(libraries, their_inbox, their_outbox)
        finally:
            os.close(their_inbox)
            os.close(their_outbox)
        return started

    def _end(self) -> int:
        status = self._ask(())
        with _lock:
            _idle.append(self)
        return status

    def _ask(self, libraries: tuple[str, ...], *pipes: int) -> int:
        """With pipes, for a new child; without, for the end of that child."""
        try:
            socket.send_fds(self.control, [json.dumps(libraries).encode()], pipes)
            return int(self.control.recv(32))
        except (OSError, ValueError) as error:
            self.close()
            raise SandboxFailure from error

    def close(self) -> None:
        with self.control, suppress(OSError):
            self.control.shutdown(socket.SHUT_WR)
            while self.control.recv(32):
                pass
        shutil.rmtree(self._scratch, ignore_errors=True)


# A server is used by one thread at a time, and waits here between children.
_idle: list[_Server] = []
_zygotes: list[_Zygote] = []
_lock = threading.Lock()


def _take_server(private: tuple[Path, ...]) -> _Server:
    with _lock:
        while _idle:
            server = _idle.pop()
            if server.private == private and not _has_ended(server.control):
                return server
            server.close()
        return _Server(_live_zygote(), private)


def _live_zygote() -> _Zygote:
    if _zygotes and _has_ended(_zygotes[0].control):
        _zygotes.pop().close()
    if not _zygotes:
        _zygotes.append(_Zygote())
    return _zygotes[0]


@atexit.register
def close_servers() -> None:
    for running in (_idle, _zygotes):
        while running:
            running.pop().close()


def _disown_servers() -> None:
    """A forked copy of the grader must neither share its servers nor keep them alive."""
    global _lock
    _lock = threading.Lock()
    while _idle:
        _idle.pop().control.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_servers)
