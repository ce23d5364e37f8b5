"""Where things are in a class folder, and the lock that keeps it to one writer."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from so3ref.common.errors import UserError

FORMAT = 2
"""The version of everything under `records/`. Format 1 had no copy of the course."""

RECORDS = "records"
LOCK = "lock"
SUBMITTED = "submitted"
AUTOGRADED = "autograded"
FEEDBACK = "feedback"
SIMULATED = "simulated"
GRADEBOOK = "gradebook.db"
GRADES = "grades.csv"
TOTALS = "totals.csv"
UNREAD = "unreadable.csv"
CLASS_PAGE = "index.html"
CHANGES = "changes.csv"
REPORTS = (GRADES, TOTALS, UNREAD, CHANGES, CLASS_PAGE)


def on_disk(student: str) -> str:
    """The name of a student's folders: the id, in UTF-8 if the locale has no way to spell it."""
    try:
        os.fsencode(student)
    except UnicodeEncodeError:
        return os.fsdecode(student.encode())
    return student


def feedback_page(folder: Path, student: str, lesson: str) -> Path:
    return folder / FEEDBACK / on_disk(student) / lesson / f"{lesson}.html"


def set_aside_name(name: str) -> str:
    return f"before-so3-{name}"


def set_aside_namesakes(folder: Path) -> list[str]:
    """Rename what a new class's reports would overwrite, and say so."""
    notes = []
    for name in REPORTS:
        kept = folder / set_aside_name(name)
        if (folder / name).exists() and not kept.exists():
            (folder / name).rename(kept)
            notes.append(f"The {name} that was in {folder} is now {kept.name}.")
    return notes


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Refuse other writers. It nests, and the system releases it however the process ends."""
    (folder / RECORDS).mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder.resolve() / RECORDS / LOCK, is_singleton=True)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise UserError(
            f"Another so3 command is working in {folder}. Try again when it has finished."
        ) from None
    try:
        yield
    finally:
        lock.release()


def refuse_newer(stored: dict[str, Any], path: Path) -> None:
    if stored["format"] > FORMAT:
        raise UserError(
            f"{path} was written by a newer so3ref (format {stored['format']}; this one reads "
            f"{FORMAT}). Upgrade so3ref to use this class folder."
        )


@contextmanager
def stored_record(path: Path, advice: str) -> Iterator[dict[str, Any]]:
    """A record that cannot be made again. `advice` says what follows if it is moved away."""
    try:
        stored = json.loads(path.read_bytes())
        refuse_newer(stored, path)
        yield stored
    except (ValueError, KeyError, TypeError) as error:
        raise UserError(
            f"{path} is damaged ({error}). Restore it from a backup, or move it away. {advice}"
        ) from error
