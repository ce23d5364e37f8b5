"""The one process that loads NumPy, SciPy and the lessons, and forks each warm server. Linux only.

Every worker of a run shares it, so that loading is paid for once. It is told only of folders.
"""

import json
import os
import shutil
import signal
import socket
import traceback
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

import numpy as np
import scipy.linalg

from autograder.sandbox import server
from so3ref.exercises import catalogue

_LONGEST_REQUEST = 2**17
_SECONDS_TO_END = 2


def main(scratch: Path, _private: tuple[Path, ...]) -> NoReturn:
    """Serve the socket on standard input. It closes when the grader ends, however that happens."""
    try:
        _warm_up()
        with socket.socket(fileno=os.dup(0)) as grader, suppress(ConnectionError):
            while (request := socket.recv_fds(grader, _LONGEST_REQUEST, 1))[1]:
                folders, (control,), *_ = request
                if os.fork() == 0:
                    grader.close()
                    _become_server(control, *map(Path, json.loads(folders)))
                os.close(control)
                _reap(os.WNOHANG)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    signal.alarm(_SECONDS_TO_END)  # A server that is still in use must not hold the grader up.
    _reap(0)
    os._exit(0)


def _warm_up() -> None:
    """Do once what every child would otherwise do for itself."""
    catalogue.exercises()
    matrix = np.random.default_rng(0).normal(size=(3, 3))
    scipy.linalg.logm(scipy.linalg.expm(matrix - matrix.T))  # This imports more of SciPy.
    np.linalg.svd(matrix)


def _become_server(control: int, scratch: Path, *private: Path) -> NoReturn:
    try:
        os.dup2(control, 0)
        os.close(control)
        server.serve(scratch, private)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _reap(options: int) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass
