"""Taking a download into a class folder: which files are new, and keeping a copy of each."""

import shutil
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from autograder import stock
from autograder.authoring.course import Course
from autograder.classroom import folder as layout
from autograder.classroom.ledger import Attempt, Download, Ledger, is_class, sent_path
from autograder.classroom.results import read_result, result_path
from autograder.classroom.secret import SECRET_FILE
from autograder.common.files import digest
from autograder.intake import Intake, Sent, Student, find_submissions
from autograder.policy import FILE_NAME
from autograder.reports.stock_folders import is_our_copy
from autograder.runs.receipts import note_download, with_roster
from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError

_OUR_FILES = (
    *(layout.RECORDS, layout.AUTOGRADED, layout.FEEDBACK, layout.SIMULATED, layout.GRADEBOOK),
    *(stock.CONFIG_FILE, *layout.REPORTS, *map(layout.set_aside_name, layout.REPORTS)),
    *(stock.SOURCE_DIRECTORY, stock.RELEASE_DIRECTORY, SECRET_FILE, FILE_NAME),
)


@dataclass(frozen=True)
class Arrival:
    """A download's files, as the ledger now has them."""

    layout: str = ""
    notes: tuple[str, ...] = ()
    files: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Asked:
    """What came with the path: the file of a new roster, and the only lessons to take."""

    roster: Path | None = None
    lessons: tuple[str, ...] = ()


def take_in(path: Path, folder: Path, ledger: Ledger, course: Course, asked: Asked) -> Arrival:
    """Add what is new under `path` to `ledger`. The class's own folder may have nothing."""
    source = path.resolve()
    is_own_folder = source == folder.resolve()
    exclude = [folder, *([asked.roster] if asked.roster else [])]
    if is_own_folder:
        exclude += [folder / name for name in _OUR_FILES]
        if any(each.source == str(source) and not each.in_place for each in ledger.attempts):
            exclude.append(folder / layout.SUBMITTED)  # Our copies would hide the files beside it.
    if path.is_dir():
        exclude += filter(is_class, path.iterdir())  # Another class folder is not a student.
    # Not in the system's temporary folder, where a killed run would leave it for good.
    scratch = folder / layout.RECORDS / "unpacked"
    shutil.rmtree(scratch, ignore_errors=True)
    try:
        intake = find_submissions(
            path,
            scratch,
            exclude=exclude,
            known=ledger.students.values(),
            roster=ledger.roster,
            lessons=course.masters,
        )
        downloads = _add(folder, ledger, intake, str(source), asked.lessons)
    except UserError:
        if is_own_folder and ledger.attempts:
            return Arrival()
        raise
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    notes, files = list(intake.notes), set[str]()
    for download in downloads:
        download, more = with_roster(ledger, download, is_given=bool(asked.roster), is_fresh=True)
        note_download(ledger, download)
        notes += more
        files.update(download.files)
    # The class's own copies are no download, so they have no layout to name.
    seen = intake.layout if files or not is_own_folder else ""
    return Arrival(seen, tuple(dict.fromkeys(notes)), frozenset(files))


def _add(
    folder: Path, ledger: Ledger, intake: Intake, source: str, lessons: tuple[str, ...]
) -> list[Download]:
    expected = lessons[0] if len(lessons) == 1 else ""
    blank = Attempt(None, "", source, ledger.next_batch, expected=expected)
    own = folder.resolve() / layout.SUBMITTED
    # A stray file that belongs to nobody is listed only for as long as it is there.
    ledger.attempts = [a for a in ledger.attempts if a.student or a.source != source]
    history, held = ledger.history(), {each.content for each in ledger.attempts}

    def add(new: Attempt, student: Student | None) -> str:
        if student:
            ledger.students[student.id] = student
        if (old := _known(new, history[new.sender])) is None:
            ledger.attempts.append(new)
        elif expected and old.expected != expected and not _has_marks(folder, old):
            ledger.attempts[ledger.attempts.index(old)] = replace(old, expected=expected)
        return (old or new).key

    parts: dict[tuple[bool, str], list[str]] = defaultdict(list)
    for sent in intake.files:
        attempt = _keep(folder, sent, blank, sent.path.is_relative_to(own))
        # Format 1 left no mark beside its copies.
        copied = (old.content for old in history[attempt.sender] if not old.in_place)
        is_known = attempt.in_place and attempt.content in held  # Or another class made the copy.
        is_copy = is_known and (attempt.content in copied or is_our_copy(sent.path))
        if not is_copy or attempt.helpers:  # Somebody has put a forgotten module beside it.
            parts[sent.label.platform != "folder", sent.label.assignment].append(
                add(attempt, sent.student)
            )
    for refusal in intake.refused:
        who = refusal.student.id if refusal.student else None
        add(replace(blank, student=who, origin=refusal.name, cause=refusal.cause), refusal.student)
    return [
        Download(source, "platform" if is_platforms else "folder", tuple(keys), lessons)
        for (is_platforms, _), keys in sorted(parts.items(), key=lambda part: not part[0][0])
    ]


def _has_marks(folder: Path, attempt: Attempt) -> bool:
    result = read_result(result_path(folder, attempt))
    return bool(result and result.graded)


def _keep(folder: Path, sent: Sent, blank: Attempt, in_place: bool) -> Attempt:
    attempt = replace(
        blank,
        student=sent.student.id,
        origin=sent.origin,
        submitted_at=sent.label.submitted_at,
        late=sent.label.late,
        number=sent.label.attempt,
        in_place=in_place,
        group=sent.label.group,
    )
    try:
        data = sent.path.read_bytes()
        helpers = {name: path.read_bytes() for name, path in sent.helpers}
    except OSError as error:
        return replace(attempt, cause=f"could not be opened: {error.strerror}")
    content, *modules = digests = [digest(each) for each in (data, *helpers.values())]
    for name, each in zip(digests, (data, *helpers.values()), strict=True):
        write_atomically(sent_path(folder, name), each)
    return replace(attempt, content=content, helpers=tuple(zip(helpers, modules, strict=True)))


def _known(new: Attempt, history: list[Attempt]) -> Attempt | None:
    """An old download given again brings nothing new; a file changed back in its place does."""
    here = [old for old in history if (old.source, old.origin) == (new.source, new.origin)]
    if here:
        return here[-1] if _facts(here[-1]) == _facts(new) else None
    for old in reversed(history):
        is_moved = (
            new.in_place
            and new.content
            and (old.content, old.helpers) == (new.content, new.helpers)
        )
        if is_moved or (old.origin == new.origin and _facts(old) == _facts(new)):
            return old
    return None


def _facts(attempt: Attempt) -> tuple[object, ...]:
    """What the download itself said. A worksheet may since have added a time."""
    said = (None, False) if attempt.receipt else (attempt.submitted_at, attempt.late)
    return attempt.content, attempt.helpers, attempt.cause, *said
