"""The warm server: a copy of the zygote, from which children are forked. Linux only.

It runs one child at a time, and hands that child its pipes without reading from them. So it never
holds a submission, an input or the secret, and no child inherits any.
"""

import gc
import importlib
import json
import os
import shutil
import signal
import socket
import tempfile
from contextlib import suppress
from pathlib import Path

from autograder.sandbox import child
from autograder.sandbox.confinement import Confinement


def serve(scratch: Path, private: tuple[Path, ...]) -> None:
    """Serve the socket on standard input. It closes when the grader ends, however that happens."""
    # The socket stays open until the process ends, which is how the grader knows that it has.
    control = socket.socket(fileno=os.dup(0))
    try:
        _move_to(scratch)
        confinement = Confinement(scratch, private)
        with suppress(ConnectionError):
            while (request := socket.recv_fds(control, 1024, 2))[1]:
                libraries, pipes, *_ = request
                for name in json.loads(libraries):
                    importlib.import_module(name)
                gc.freeze()  # Or each child's collector would copy every page that it inherits.
                status = _run_child(control, pipes, confinement)
                _empty(scratch)
                control.send(str(status).encode())
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _move_to(scratch: Path) -> None:
    """Take this folder wherever the zygote had its own."""
    before = os.environ["HOME"]
    os.environ.update({name: str(scratch) for name, value in os.environ.items() if value == before})
    os.chdir(scratch)
    tempfile.tempdir = None


def _run_child(control: socket.socket, pipes: list[int], confinement: Confinement) -> int:
    """Fork, wait until the grader is done with the child, and end it. Returns its exit status."""
    pid = os.fork()
    if pid == 0:
        os.setsid()
        control.close()  # Standard input is the same socket, and `serve` points that elsewhere.
        child.serve(pipes[0], pipes[1], confinement)
    try:
        for pipe in pipes:
            os.close(pipe)
        control.send(str(pid).encode())
        control.recv(1024)
    finally:
        os.kill(pid, signal.SIGKILL)
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)
        _, status = os.waitpid(pid, 0)
    return os.waitstatus_to_exitcode(status)


def _empty(scratch: Path) -> None:
    for entry in scratch.iterdir():
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry, ignore_errors=True)
        else:
            entry.unlink()
