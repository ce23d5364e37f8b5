"""Taking a student, a submission or an assignment out of a class, and putting it back.

Only the ledger changes. Files, results and manual marks all stay.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from autograder.classroom.folder import locked
from autograder.classroom.ledger import (
    Attempt,
    Download,
    Ledger,
    Withdrawal,
    read_ledger,
    require_class,
    write_ledger,
)
from autograder.classroom.standing import Standing, read_standing
from autograder.common.text import counted, suggestion
from autograder.reports.writing import refresh
from so3ref.common.errors import UserError


@dataclass(frozen=True)
class Naming:
    """What the instructor typed. A student with a lesson means the submission that counts."""

    student: str = ""
    lesson: str = ""
    file: str = ""


def withdraw(folder: Path, typed: Naming, reason: str) -> tuple[str, Standing]:
    with _opened(folder, typed) as (ledger, standing, naming):
        new = Withdrawal(naming.student, naming.lesson)
        if naming.file:
            files = _named(ledger.attempts, naming, standing)
            if not files:
                raise UserError(f'The class has no file "{naming.file}".')
            new = _of_files(files, naming, standing)
        elif naming.student and naming.lesson:
            if (entry := standing.entries.get((naming.student, naming.lesson))) is None:
                raise UserError(f'"{naming.student}" has no mark for {naming.lesson} to withdraw.')
            new = replace(new, origin=entry.origin, files=entry.copies)
        elif naming.lesson and naming.lesson not in standing.lessons:
            raise UserError(f"{folder} has no marks for {naming.lesson}.")
        ledger.withdrawn = [each for each in ledger.withdrawn if replace(each, reason="") != new]
        ledger.withdrawn.append(replace(new, reason=reason))
        write_ledger(folder, ledger)
        return f"Withdrew {new.what}. Its files stay in records/.", refresh(folder)


def restore(folder: Path, typed: Naming) -> tuple[str, Standing]:
    """Undo a withdrawal, or else let a draft count, or a file that was set aside."""
    with _opened(folder, typed) as (ledger, standing, naming):
        listed = zip(ledger.withdrawn, standing.withdrawn, strict=True)
        back = [stored for stored, each in listed if _is_meant(each, naming)]
        ledger.withdrawn = [each for each in ledger.withdrawn if each not in back]
        names = [each.what for each in back]
        if not back and (naming.file or (naming.student and naming.lesson)):
            lessons = {each.attempt: each.lesson for each in standing.aside}
            lessons |= {each.attempt: each.lesson for each in standing.drafts}
            asked = [file for file in lessons if naming.lesson in ("", lessons[file])]
            for file in _named(asked, naming, standing):
                _let_count(ledger, file, lessons[file])
                names.append(file.origin)
        if not names:
            now = "; ".join(each.what for each in standing.withdrawn) or "nothing"
            raise UserError(f"That is not withdrawn. Withdrawn now: {now}.")
        write_ledger(folder, ledger)
        return f"Restored {' and '.join(names)}.", refresh(folder)


def count_drafts(folder: Path, typed: Naming) -> tuple[str, Standing]:
    """All that are waiting, or those of one lesson or student."""
    with _opened(folder, typed) as (ledger, standing, naming):
        drafts = [
            each
            for each in standing.drafts
            if naming.lesson in ("", each.lesson) and naming.student in ("", *each.students)
        ]
        if not drafts:
            raise UserError("No such draft is waiting.")
        for each in drafts:
            _let_count(ledger, each.attempt, each.lesson)
        write_ledger(folder, ledger)
        return f"Gave {counted(len(drafts), 'draft')} a mark.", refresh(folder)


def _let_count(ledger: Ledger, file: Attempt, lesson: str) -> None:
    ledger.downloads.append(Download(file.source, "folder", (file.key,), (lesson,)))


@contextmanager
def _opened(folder: Path, naming: Naming) -> Iterator[tuple[Ledger, Standing, Naming]]:
    """The class under its lock, and the names as it knows them."""
    require_class(folder)
    with locked(folder):
        standing = read_standing(folder)
        yield read_ledger(folder), standing, _resolved(naming, standing)


def _resolved(naming: Naming, standing: Standing) -> Naming:
    student = naming.student
    known = {*standing.students, *(each.student for each in standing.withdrawn)}
    if student and student not in known:
        student = standing.find(student) or ""
        if student not in known - {""}:
            hint = suggestion(naming.student, known - {""})
            raise UserError(f'No one student is called "{naming.student}". Give the id.{hint}')
    lesson = naming.lesson and standing.course.find(naming.lesson)
    return replace(naming, student=student, lesson=lesson)


def _is_called(origin: str, name: str) -> bool:
    return f"/{origin}".endswith("/" + name.replace("\\", "/"))


def _sender(file: Attempt, standing: Standing) -> str:
    return standing.aliases.get(file.sender, file.sender)


def _named(files: list[Attempt], naming: Naming, standing: Standing) -> list[Attempt]:
    """The files of this name, which must all be one student's."""
    found = [
        file
        for file in files
        if not naming.file or _is_called(file.origin, naming.file)
        if naming.student in ("", _sender(file, standing))
    ]
    senders = sorted({_sender(file, standing) for file in found})
    if len(senders) > 1:
        raise UserError(f'"{naming.file}" was sent by {", ".join(senders)}. Add --student.')
    return found


def _of_files(files: list[Attempt], naming: Naming, standing: Standing) -> Withdrawal:
    """The latest of that name: last week's may have had the same."""
    lessons = {e.content: e.lesson for e in standing.entries.values()}
    fitting = [
        file for file in files if naming.lesson in ("", lessons.get(file.content, naming.lesson))
    ]
    if not fitting:
        raise UserError(f'"{naming.file}" is not {naming.lesson}.')
    file = max(fitting, key=lambda each: each.batch)
    lesson = lessons.get(file.content, naming.lesson)
    return Withdrawal(_sender(file, standing), lesson, file.origin, (file.token,))


def _is_meant(each: Withdrawal, naming: Naming) -> bool:
    if naming.file:
        return _is_called(each.origin, naming.file) and naming.student in ("", each.student)
    is_submission = bool(naming.student and naming.lesson)
    return (each.student, each.lesson, bool(each.files)) == (
        naming.student,
        naming.lesson,
        is_submission,
    )
