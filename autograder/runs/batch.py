"""One run of `so3 grade`: take in what is new, grade what is out of date, write the reports.

Each step stores its work as it goes and can be repeated, so a killed run resumes by being run
again.
"""

import contextlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from autograder.authoring.build import edited, try_models
from autograder.authoring.course import Course
from autograder.classroom import folder as layout
from autograder.classroom.course_copy import brought_up_to_date, class_course, keep_course
from autograder.classroom.ledger import (
    Attempt,
    Ledger,
    is_class,
    read_ledger,
    require_class,
    sent_path,
    write_ledger,
)
from autograder.classroom.results import (
    Result,
    basis,
    read_result,
    result_path,
    stamp,
    write_result,
)
from autograder.classroom.secret import class_secret
from autograder.classroom.standing import Standing, downloads_of
from autograder.common.files import read_or_empty
from autograder.common.workers import all_cores
from autograder.grading import Settings
from autograder.intake.roster import read_roster
from autograder.policy import load_policy
from autograder.reports.progress import progress
from autograder.reports.writing import refresh
from autograder.runs import pools
from autograder.runs.arrivals import Arrival, Asked, take_in
from autograder.runs.receipts import give_roster
from autograder.stock import SOURCE_DIRECTORY
from so3ref.common.errors import UserError
from so3ref.exercises.marking import seed_from

_TRIES = 2


@dataclass(frozen=True, kw_only=True)
class Options:
    roster: Path | None = None
    limits: dict[str, Any] = field(default_factory=dict)
    """The fields of `Limits` to change."""
    jobs: int | None = None
    scheduler: str | None = None
    force: bool = False
    lessons: tuple[str, ...] = ()
    """The only assignments to take from the download, as they were typed."""
    course: Course | None = None
    """Without one, the class goes on with its own copy."""


@dataclass
class Run:
    """What this run did, beside where the class now stands."""

    layout: str = ""
    notes: list[str] = field(default_factory=list)
    graded: int = 0
    unchanged: int = 0
    files: frozenset[str] = frozenset()
    """The keys of the download's files."""
    failed: int = 0
    """Files on which the grader itself failed."""


def grade_class(path: Path | None, folder: Path, options: Options) -> tuple[Run, Standing]:
    """Add what is under `path` to the class in `folder`. With no path, bring it up to date."""
    if path is None:
        require_class(folder)
    elif not path.exists():
        raise UserError(f"{path} does not exist.")
    run = Run()
    with _unless_left_empty(folder), layout.locked(folder):
        ledger = read_ledger(folder)
        try:
            ledger.limits = replace(ledger.limits, **options.limits)
        except ValueError as error:
            raise UserError(str(error)) from error
        if options.roster:
            ledger.roster = read_roster(options.roster)
        course = _course(folder, ledger, options.course)
        asked = Asked(options.roster, (*course.choose(options.lessons),) if options.lessons else ())
        arrival = take_in(path, folder, ledger, course, asked) if path else Arrival()
        run.layout, run.notes, run.files = arrival.layout, [*arrival.notes], arrival.files
        run.notes += ledger.roster.doubts if options.roster and ledger.roster else []
        if options.roster and not arrival.files:
            downloads = downloads_of(folder, ledger, course, asked.lessons)
            run.notes += give_roster(ledger, downloads, is_asked=bool(asked.lessons))
        load_policy(folder, course)  # A mistake in it should not wait until everything is graded.
        if not is_class(folder):
            run.notes += layout.set_aside_namesakes(folder)
        keep_course(folder, course, was_given=options.course is not None)
        write_ledger(folder, ledger)
        places = (folder, path, options.course and options.course.root / SOURCE_DIRECTORY)
        private = tuple(place.resolve() for place in places if place)
        settings = Settings(seed_from(class_secret(folder)), ledger.limits, private, course)
        _grade(folder, _out_of_date(folder, ledger, settings, options, run), settings, options, run)
        return run, refresh(folder)


def follow_course(folder: Path, given: Course | None) -> tuple[Run, Standing] | None:
    """Grade again first, if the class has yet to meet this edition of its course."""
    require_class(folder)
    if given is None or not _new_to_the_class(folder, given):
        return None
    return grade_class(None, folder, Options(course=given))


def _new_to_the_class(folder: Path, course: Course) -> list[str]:
    kept = class_course(folder).masters
    return [n for n, m in course.masters.items() if n not in kept or kept[n].digest != m.digest]


def _course(folder: Path, ledger: Ledger, given: Course | None) -> Course:
    """The course for this run. Tests that the model solutions fail never reach the class."""
    results = (read_result(result_path(folder, each)) for each in ledger.attempts if given)
    graded = {result.graded.lesson for result in results if result and result.graded}
    if given:
        try_models(given, edited(given, _new_to_the_class(folder, given)))
    return brought_up_to_date(folder, given, graded)


@contextlib.contextmanager
def _unless_left_empty(folder: Path) -> Iterator[None]:
    """A run that is refused before it takes anything in leaves no new folder behind."""
    existed = folder.exists()
    try:
        yield
    except UserError:
        if not existed:
            with contextlib.suppress(OSError):
                if [path.name for path in folder.rglob("*")] == [layout.RECORDS, layout.LOCK]:
                    (folder / layout.RECORDS / layout.LOCK).unlink()
                (folder / layout.RECORDS).rmdir()
                folder.rmdir()
        raise


def _out_of_date(
    folder: Path, ledger: Ledger, settings: Settings, options: Options, run: Run
) -> list[list[Attempt]]:
    """Files with no result, or one from other tests or limits. Equal files are graded once."""
    copies: dict[Path, list[Attempt]] = {}
    for attempt in ledger.attempts:
        if attempt.content:
            copies.setdefault(result_path(folder, attempt), []).append(attempt)
    waiting = []
    for path, attempts in copies.items():
        result = read_result(path)
        if options.force or result is None or result.stamp != stamp(result, settings):
            waiting.append(attempts)
        elif result.graded:
            run.unchanged += len(attempts)
    return waiting


def _grade(
    folder: Path, files: list[list[Attempt]], settings: Settings, options: Options, run: Run
) -> None:
    if not files:
        return
    if options.scheduler:
        opening = pools.cluster_pool(options.scheduler)
    else:
        opening = pools.local_pool(min(options.jobs or all_cores(), len(files)), settings.course)
    with opening as pool:
        threads = ThreadPoolExecutor(pool.width)
        try:
            jobs = {threads.submit(_try, pool, folder, each[0], settings): each for each in files}
            for job in progress(as_completed(jobs), "Grading", len(jobs)):
                _store(folder, jobs.pop(job), job.result(), run)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
        threads.shutdown()  # The reports' workers are forked only if no thread is left.


def _try(pool: pools.Pool, folder: Path, attempt: Attempt, settings: Settings) -> Result:
    helpers = {name: read_or_empty(sent_path(folder, each)) for name, each in attempt.helpers}
    settings = replace(settings, expected=attempt.expected, helpers=helpers)
    for _ in range(_TRIES):
        try:
            result = pool.grade(sent_path(folder, attempt.content), attempt.filename, settings)
            return replace(result, stamp=stamp(result, settings), basis=basis(result, settings))
        except pools.WorkerFailure as failure:
            cause = f"The grader failed on this file ({failure}). The next run tries it again."
    return Result(None, cause)


def _store(folder: Path, copies: list[Attempt], result: Result, run: Run) -> None:
    path = result_path(folder, copies[0])
    stored = read_result(path)
    if not result.stamp:
        run.failed += len(copies)
        if stored and stored.graded:
            run.notes.append(f"{copies[0].origin} keeps its earlier marks. {result.cause}")
            write_result(path, Result(stored.graded, basis=stored.basis))
            return
    write_result(path, result)
    if result.graded:
        run.graded += len(copies)
