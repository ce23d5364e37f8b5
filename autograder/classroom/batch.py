"""One run of `so3 grade`: take in what is new, grade what is out of date, write the reports.

Each step stores its work as it goes and can be repeated, so a killed run resumes by being run
again.
"""

import contextlib
import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from tqdm import tqdm

from autograder import reports, stock
from autograder.classroom import folder as layout
from autograder.classroom import pools
from autograder.classroom.ledger import (
    Attempt,
    Ledger,
    read_ledger,
    require_class,
    sent_path,
    take_in,
    write_ledger,
)
from autograder.classroom.results import Result, read_result, result_path, stamp, write_result
from autograder.classroom.secret import SECRET_FILE, class_secret
from autograder.classroom.standing import Standing
from autograder.grading import Settings
from autograder.intake import find_submissions
from autograder.intake.roster import read_roster
from autograder.policy import FILE_NAME, load_policy
from so3ref._errors import UserError
from so3ref.exercises._marking import seed_from

_TRIES = 2
_OUR_FILES = (
    *(layout.RECORDS, layout.AUTOGRADED, layout.FEEDBACK, layout.SIMULATED, layout.GRADEBOOK),
    *(layout.CONFIG, layout.GRADES, layout.TOTALS, layout.UNREAD, layout.CLASS_PAGE),
    *(stock.SOURCE_DIRECTORY, stock.RELEASE_DIRECTORY, SECRET_FILE, FILE_NAME),
)


@dataclass(frozen=True, kw_only=True)
class Options:
    roster: Path | None = None
    limits: dict[str, Any] = field(default_factory=dict)
    """The fields of `Limits` to change."""
    jobs: int | None = None
    scheduler: str | None = None
    force: bool = False


@dataclass
class Run:
    """What this run did, beside where the class now stands."""

    layout: str = ""
    notes: list[str] = field(default_factory=list)
    graded: int = 0
    unchanged: int = 0
    moved: int = 0
    """Files that were graded before, and now have other marks."""


def grade_class(path: Path | None, folder: Path, options: Options) -> tuple[Run, Standing]:
    """Add what is under `path` to the class in `folder`. With no path, bring it up to date."""
    if path is None:
        require_class(folder)
    elif not path.exists():
        raise UserError(f"{path} does not exist.")
    run = Run()
    with _unless_left_empty(folder), layout.locked(folder):
        ledger = read_ledger(folder)
        ledger.limits = replace(ledger.limits, **options.limits)
        if options.roster:
            ledger.roster = read_roster(options.roster)
        if path is not None:
            _take_in(path, folder, ledger, options, run)
        load_policy(folder)  # A mistake in it should not wait until everything is graded.
        write_ledger(folder, ledger)
        private = (folder.resolve(), *([path.resolve()] if path else []))
        settings = Settings(seed_from(class_secret(folder)), ledger.limits, private)
        _grade(folder, _out_of_date(folder, ledger, settings, options, run), settings, options, run)
        return run, reports.refresh(folder)


@contextlib.contextmanager
def _unless_left_empty(folder: Path) -> Iterator[None]:
    """A run that is refused before it takes anything in leaves no new folder behind."""
    existed = folder.exists()
    try:
        yield
    except UserError:
        if not existed:
            with contextlib.suppress(OSError):
                if [path.name for path in folder.rglob("*")] == [layout.RECORDS, "lock"]:
                    (folder / layout.RECORDS / "lock").unlink()
                (folder / layout.RECORDS).rmdir()
                folder.rmdir()
        raise


def _take_in(path: Path, folder: Path, ledger: Ledger, options: Options, run: Run) -> None:
    exclude = [folder, *([options.roster] if options.roster else [])]
    in_class_folder = path.resolve() == folder.resolve()
    if in_class_folder:
        exclude += [folder / name for name in _OUR_FILES]
        if not all(attempt.in_place for attempt in ledger.attempts):
            exclude.append(folder / layout.SUBMITTED)  # It holds our own copies.
    # Not in the system's temporary folder, where a killed run would leave it for good.
    scratch = folder / layout.RECORDS / "unpacked"
    shutil.rmtree(scratch, ignore_errors=True)
    try:
        known = ledger.students.values()
        intake = find_submissions(path, scratch, exclude=exclude, known=known, roster=ledger.roster)
        run.layout, run.notes = intake.layout, list(intake.notes)
        take_in(folder, ledger, intake, path.resolve())
    except UserError as error:
        if not (in_class_folder and ledger.attempts):
            raise
        run.notes.append(f"Nothing new was taken in: {error}")
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _out_of_date(
    folder: Path, ledger: Ledger, settings: Settings, options: Options, run: Run
) -> list[Attempt]:
    """One attempt for each distinct file that has no result, or one from other tests or limits."""
    files = {result_path(folder, a): a for a in ledger.attempts if a.content}
    waiting = []
    for path, attempt in files.items():
        result = read_result(path)
        if options.force or result is None or result.stamp != stamp(result, settings):
            waiting.append(attempt)
        elif result.graded:
            run.unchanged += 1
    return waiting


def _grade(
    folder: Path, attempts: list[Attempt], settings: Settings, options: Options, run: Run
) -> None:
    if not attempts:
        return
    if options.scheduler:
        opening = pools.cluster_pool(options.scheduler)
    else:
        opening = pools.local_pool(min(options.jobs or pools.all_cores(), len(attempts)))
    with opening as pool:
        threads = ThreadPoolExecutor(pool.width)
        try:
            jobs = {threads.submit(_try, pool, folder, a, settings): a for a in attempts}
            done = as_completed(jobs)
            # Without a terminal there is no bar: it would only clutter a log.
            for job in tqdm(done, "Grading", len(jobs), leave=False, unit="file", disable=None):
                _store(folder, jobs.pop(job), job.result(), run)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)


def _try(pool: pools.Pool, folder: Path, attempt: Attempt, settings: Settings) -> Result:
    for _ in range(_TRIES):
        try:
            result = pool.grade(sent_path(folder, attempt.content), attempt.filename, settings)
            return replace(result, stamp=stamp(result, settings))
        except pools.WorkerFailure as failure:
            cause = f"The grader failed on this file ({failure}). The next run tries it again."
    return Result(None, cause)


def _store(folder: Path, attempt: Attempt, result: Result, run: Run) -> None:
    path = result_path(folder, attempt)
    old = read_result(path)
    if old and old.graded and not result.stamp:
        run.notes.append(f"{attempt.origin} keeps its earlier marks. {result.cause}")
        return
    write_result(path, result)
    if result.graded:
        run.graded += 1
        if old and old.graded:
            before, after = ([m.points for m in r.marks] for r in (old.graded, result.graded))
            run.moved += before != after
