"""Everything that was ever handed in to a class: who sent which file, and when.

The ledger is `records/class.json`. The bytes of each file are in `records/sent/`, so a lesson can
be graded again after its download is gone.
"""

import json
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from autograder.classroom.files import digest, write_atomically
from autograder.classroom.folder import FORMAT, RECORDS, SUBMITTED, refuse_newer
from autograder.intake import Intake, Sent, Student
from autograder.intake.roster import Roster
from autograder.sandbox.limits import Limits
from so3ref._errors import UserError


@dataclass(frozen=True, slots=True)
class Attempt:
    """A file from a student. One that intake refused has a `cause` and no `content`."""

    student: str | None
    origin: str
    source: str
    """The download or folder that it came in."""
    batch: int
    """Grows with each run that brings something new."""
    content: str = ""
    """The digest of its bytes."""
    cause: str = ""
    submitted_at: datetime | None = None
    late: bool = False
    number: int = 0
    """Grows with the platform's order of attempts; 0 where it gives none."""
    in_place: bool = False
    """It was found in the class's own `submitted/`."""

    @property
    def filename(self) -> str:
        return self.origin.rpartition("/")[2]

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"submitted_at": self.submitted_at and self.submitted_at.isoformat()}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        time = data["submitted_at"]
        return cls(**data | {"submitted_at": time and datetime.fromisoformat(time)})


@dataclass
class Ledger:
    """The roster and the limits stay as last given, so that every week is graded alike."""

    students: dict[str, Student] = field(default_factory=dict)
    attempts: list[Attempt] = field(default_factory=list)
    roster: Roster | None = None
    limits: Limits = field(default_factory=Limits)


def ledger_path(folder: Path) -> Path:
    return folder / RECORDS / "class.json"


def sent_path(folder: Path, content: str) -> Path:
    return folder / RECORDS / "sent" / content


def require_class(folder: Path) -> None:
    if not ledger_path(folder).exists():
        raise UserError(f"{folder} is not a class folder. `so3 grade PATH --out DIR` makes one.")


def read_ledger(folder: Path) -> Ledger:
    path = ledger_path(folder)
    if not path.exists():
        return Ledger()
    try:
        stored = json.loads(path.read_bytes())
        refuse_newer(stored, path)
        return Ledger(
            {each["id"]: Student.from_json(each) for each in stored["students"]},
            [Attempt.from_json(each) for each in stored["attempts"]],
            stored["roster"] and Roster.from_json(stored["roster"]),
            Limits(**stored["limits"]),
        )
    except (ValueError, KeyError, TypeError) as error:
        raise UserError(
            f"{path} is damaged ({error}). Restore it from a backup, or move it away and grade "
            "each download again: manual marks and comments are in the gradebook, and are kept."
        ) from error


def write_ledger(folder: Path, ledger: Ledger) -> None:
    stored = {
        "format": FORMAT,
        "students": [student.to_json() for student in ledger.students.values()],
        "attempts": [attempt.to_json() for attempt in ledger.attempts],
        "roster": ledger.roster and ledger.roster.to_json(),
        "limits": asdict(ledger.limits),
    }
    write_atomically(ledger_path(folder), json.dumps(stored, indent=1), durable=True)


def take_in(folder: Path, ledger: Ledger, intake: Intake, source: Path) -> None:
    """Copy the files into the records, and add those that are new to `ledger`."""
    batch = 1 + max((attempt.batch for attempt in ledger.attempts), default=0)
    blank = Attempt(None, "", str(source), batch)
    arrivals = [_keep(folder, sent, blank) for sent in intake.files]
    for refusal in intake.refused:
        student = refusal.student.id if refusal.student else None
        arrivals.append(replace(blank, student=student, origin=refusal.name, cause=refusal.cause))
    senders = [sent.student for sent in intake.files] + [each.student for each in intake.refused]
    ledger.students.update({student.id: student for student in senders if student})

    # A stray file that belongs to nobody is listed only for as long as it is there.
    ledger.attempts = [a for a in ledger.attempts if a.student or a.source != str(source)]
    history: dict[str | None, list[Attempt]] = {}
    for attempt in ledger.attempts:
        history.setdefault(attempt.student, []).append(attempt)
    ledger.attempts += [new for new in arrivals if _is_new(new, history.get(new.student, []))]


def _keep(folder: Path, sent: Sent, blank: Attempt) -> Attempt:
    attempt = replace(
        blank,
        student=sent.student.id,
        origin=sent.origin,
        submitted_at=sent.submitted_at,
        late=sent.late,
        number=sent.attempt,
        in_place=sent.path.is_relative_to(folder.resolve() / SUBMITTED),
    )
    try:
        data = sent.path.read_bytes()
    except OSError as error:
        return replace(attempt, cause=f"could not be opened: {error.strerror}")
    content = digest(data)
    write_atomically(sent_path(folder, content), data)
    return replace(attempt, content=content)


def _is_new(new: Attempt, history: list[Attempt]) -> bool:
    """An old download given again brings nothing new; a file changed back in its place does."""

    def same(old: Attempt) -> bool:
        return (old.content, old.cause, old.submitted_at, old.late) == (
            new.content,
            new.cause,
            new.submitted_at,
            new.late,
        )

    here = [old for old in history if (old.source, old.origin) == (new.source, new.origin)]
    if here:
        return not same(here[-1])
    if new.in_place and new.content and any(old.content == new.content for old in history):
        return False  # It is the copy that an earlier run put there.
    return not any(same(old) for old in history if old.origin == new.origin)
