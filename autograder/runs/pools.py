"""Where notebooks are graded: in processes on this machine, or on a Dask cluster.

Either way a few threads each hand out one job and wait for it, so only that many submissions
are in memory at once.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from autograder.authoring.course import Course
from autograder.classroom.results import Result, course_fingerprint
from autograder.common.workers import Died, in_workers
from autograder.grading import Settings, grade_notebook
from autograder.notebooks import Unreadable
from autograder.sandbox.launch import THREAD_COUNTS, get_ready
from so3ref.common.errors import UserError
from so3ref.exercises import catalogue

if TYPE_CHECKING:
    from distributed import Client

_CONNECTION_PATIENCE = 15.0
_CLUSTER_PATIENCE = 60.0
_LEAST_IN_FLIGHT = 8  # Workers that join after the start find something to do.


class WorkerFailure(Exception):
    """The grader, not the student, failed on one file."""


@dataclass(frozen=True)
class Pool:
    grade: Callable[[Path, str, Settings], Result]
    """Grades the file at a path under the name it was sent by. Blocks; may raise WorkerFailure."""
    width: int
    """How many calls to keep going at once."""


def grade_bytes(data: bytes, filename: str, settings: Settings) -> Result:
    """The work itself, wherever it runs. A UserError is no one file's fault, and ends the run."""
    try:
        return Result(grade_notebook(data, filename, settings))
    except Unreadable as unreadable:
        return Result(None, unreadable.cause)
    except UserError as error:
        raise UserError(str(error)) from error  # A subclass might not survive the way back.
    except Exception as error:
        raise WorkerFailure(f"{type(error).__name__}: {error}") from error


def _grade_file(course: Course, path: Path, filename: str, others: dict[str, Any]) -> Result:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise WorkerFailure(str(error)) from error
    return grade_bytes(data, filename, Settings(course=course, **others))


@contextmanager
def local_pool(jobs: int, course: Course) -> Iterator[Pool]:
    """Its workers start with the course, and are sent only the other settings with each file."""
    for name in THREAD_COUNTS:
        os.environ.setdefault(name, "1")  # The workers fill the cores already.
    # What is loaded before the workers are forked is loaded once.
    get_ready()
    catalogue.exercises()

    def grade(path: Path, filename: str, settings: Settings) -> Result:
        others = {name: value for name, value in vars(settings).items() if name != "course"}
        try:
            return grade_file(path, filename, others)
        except Died as error:
            raise WorkerFailure("its worker process died") from error

    # An instructor's code may have run here already, and what that left must not reach a mark.
    afresh = course.with_only(replace(master) for master in course.masters.values())
    with in_workers(partial(_grade_file, afresh), jobs) as grade_file:
        yield Pool(grade, jobs)


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Dask itself moves the jobs of a worker that dies. No shared disk is needed."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise UserError("--scheduler needs Dask: install so3ref[cluster].") from None
    try:
        client = Client(address, timeout=_CONNECTION_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UserError(f"No Dask scheduler answers at {address}: {error}") from error

    def grade(path: Path, filename: str, settings: Settings) -> Result:
        job = client.submit(
            _grade_remotely,
            path.read_bytes(),
            filename,
            settings,
            course_fingerprint(settings.course),
            pure=False,
        )
        while True:
            try:
                result: Result = job.result(timeout=_CLUSTER_PATIENCE)
                return result
            except TimeoutError:
                _threads(client, address)
            except KilledWorker as error:
                raise WorkerFailure("every worker that tried it died") from error
            except (WorkerFailure, UserError):
                raise
            except Exception as error:
                raise UserError(f"The Dask cluster at {address} failed: {error!r}") from error

    with client:
        yield Pool(grade, max(_LEAST_IN_FLIGHT, 2 * _threads(client, address)))


def _threads(client: "Client", address: str) -> int:
    try:
        client.wait_for_workers(1, timeout=_CLUSTER_PATIENCE)
    except TimeoutError:
        raise UserError(f"The Dask cluster at {address} has no workers.") from None
    return max(1, sum(client.nthreads().values()))


def _grade_remotely(data: bytes, filename: str, settings: Settings, course: str) -> Result:
    if course != course_fingerprint(settings.course):
        raise UserError("A Dask worker has another version of so3ref. Install the same on all.")
    return grade_bytes(data, filename, settings)
