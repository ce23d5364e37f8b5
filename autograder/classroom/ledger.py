"""Everything that was ever handed in to a class: who sent which file, and when.

The ledger is `records/class.json`. The bytes of each file are in `records/sent/`, so a lesson can
be graded again after its download is gone.
"""

import json
import os
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from itertools import chain
from pathlib import Path
from typing import Any, Literal, Self

from autograder.classroom.folder import FORMAT, RECORDS, stored_record
from autograder.common.files import digest
from autograder.common.grouping import grouped
from autograder.intake import Student
from autograder.intake.names import could_be_one
from autograder.intake.platforms import label_in
from autograder.intake.records import Label, Person, Receipt
from autograder.intake.roster import Roster
from autograder.sandbox.limits import Limits
from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError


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
    group: str = ""
    """The team that Moodle 3 names beside the student."""
    receipt: Receipt | None = None
    expected: str = ""
    """The lesson that the instructor said it is."""
    helpers: tuple[tuple[str, str], ...] = ()
    """The student's own modules that came with it: the path of each, and its digest."""

    @property
    def sender(self) -> str:
        """The student's id, or "" for a file that is nobody's."""
        return self.student or ""

    @property
    def key(self) -> str:
        return digest(self.sender, self.origin, self.content, str(self.batch))[:16]

    @property
    def token(self) -> str:
        """The same whenever this student sends these bytes, under any name."""
        return digest(self.sender, self.content or self.origin, *chain(*self.helpers))[:16]

    @property
    def is_draft(self) -> bool:
        return bool(self.receipt and self.receipt.draft)

    @property
    def filename(self) -> str:
        return self.origin.rpartition("/")[2]

    def to_json(self) -> dict[str, Any]:
        time, receipt = self.submitted_at, self.receipt
        said = {"submitted_at": time and time.isoformat(), "receipt": receipt and receipt.to_json()}
        return asdict(self) | said

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        if time := data["submitted_at"]:
            data = data | {"submitted_at": datetime.fromisoformat(time)}
        if receipt := data.get("receipt"):
            data = data | {"receipt": Receipt.from_json(receipt)}
        data = data | {"helpers": tuple(map(tuple, data.get("helpers", ())))}
        return cls(**data)


@dataclass(frozen=True)
class Download:
    """Files that came together, by their keys, whether or not they were new.

    A "platform" download belongs to one assignment, and a "folder" may hold several. A "whole" one
    is from format 1, where every file counted. `so3 restore` lets a file count by adding a folder
    of that file alone.
    """

    source: str
    kind: Literal["platform", "folder", "whole"]
    files: tuple[str, ...]
    lessons: tuple[str, ...] = ()
    """The only lessons to take from it, if the instructor named any."""
    members: tuple[Person, ...] = ()
    """The roster's rows that had a group at the time."""
    with_roster: bool = False
    """That roster was given for this download, and not merely remembered."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        lists = {name: tuple(data[name]) for name in ("files", "lessons")}
        data = data | lists | {"members": tuple(map(Person.from_json, data["members"]))}
        return cls(**data)


@dataclass(frozen=True)
class Withdrawal:
    """A submission, if it has the tokens of `files`. Otherwise a whole student or lesson."""

    student: str = ""
    lesson: str = ""
    origin: str = ""
    files: tuple[str, ...] = ()
    reason: str = ""

    @property
    def what(self) -> str:
        if self.files:
            return f"{self.origin} of {self.student}" if self.student else self.origin
        return f"the student {self.student}" if self.student else f"the assignment {self.lesson}"

    @property
    def because(self) -> str:
        return f" ({self.reason})" if self.reason else ""

    def takes_all_of(self, student: str | None, lesson: str | None) -> bool:
        return not self.files and self.student in ("", student) and self.lesson in ("", lesson)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return replace(cls(**data), files=tuple(data["files"]))


@dataclass
class Ledger:
    """The roster and the limits stay as last given, so that every week is graded alike."""

    students: dict[str, Student] = field(default_factory=dict)
    attempts: list[Attempt] = field(default_factory=list)
    roster: Roster | None = None
    limits: Limits = field(default_factory=Limits)
    downloads: list[Download] = field(default_factory=list)
    withdrawn: list[Withdrawal] = field(default_factory=list)

    @property
    def next_batch(self) -> int:
        return 1 + max((attempt.batch for attempt in self.attempts), default=0)

    def drafts(self) -> set[Attempt]:
        """The files that were never submitted in Moodle, less those that a person has let count."""
        asked = (each for each in self.downloads if each.kind == "folder" and each.lessons)
        let_count = {key for each in asked for key in each.files}
        return {each for each in self.attempts if each.is_draft and each.key not in let_count}

    def history(self) -> dict[str, list[Attempt]]:
        """Each sender's attempts so far."""
        return grouped(self.attempts, lambda attempt: attempt.sender)

    def label(self, attempt: Attempt, platform: str) -> Label | None:
        """What this platform called the file, if it came from there."""
        label = label_in(attempt.origin, self.students[attempt.sender]) if attempt.sender else None
        return label if label and label.platform == platform else None


def ledger_path(folder: Path) -> Path:
    return folder / RECORDS / "class.json"


def sent_path(folder: Path, content: str) -> Path:
    return folder / RECORDS / "sent" / content


def is_class(folder: Path) -> bool:
    return os.path.isfile(ledger_path(folder))  # noqa: PTH113 - Path's raises without permission.


def require_class(folder: Path) -> None:
    if not is_class(folder):
        raise UserError(f"{folder} is not a class folder. `so3 grade PATH --out DIR` makes one.")


def read_ledger(folder: Path) -> Ledger:
    path = ledger_path(folder)
    if not path.exists():
        return Ledger()
    advice = "Then grade each download again: manual marks and comments are kept in the gradebook."
    with stored_record(path, advice) as stored:
        ledger = Ledger(
            {each["id"]: Student.from_json(each) for each in stored["students"]},
            [Attempt.from_json(each) for each in stored["attempts"]],
            stored["roster"] and Roster.from_json(stored["roster"]),
            Limits(**stored["limits"]),
            [*map(Download.from_json, stored.get("downloads", ()))],
            [*map(Withdrawal.from_json, stored.get("withdrawn", ()))],
        )
        return ledger if "downloads" in stored else _from_format_1(ledger)


def _from_format_1(ledger: Ledger) -> Ledger:
    """It knew no downloads, and gave a Moodle team the address of whoever had the same number."""
    batches = grouped(ledger.attempts, lambda attempt: (attempt.batch, attempt.source)).values()
    downloads = [Download(each[0].source, "whole", tuple(a.key for a in each)) for each in batches]
    rows = (
        {f"moodle:{row.participant}": row for row in ledger.roster.people} if ledger.roster else {}
    )
    students = {}
    for key, student in ledger.students.items():
        numbered = (rows[account] for account in student.accounts if account in rows)
        others = (row for row in numbered if not could_be_one(row.name, student.name))
        wrong = {row.account for row in others if not student.anonymous}
        students[key] = replace(
            student, accounts=tuple(a for a in student.accounts if a not in wrong)
        )
    return replace(ledger, students=students, downloads=downloads)


def write_ledger(folder: Path, ledger: Ledger) -> None:
    stored = {
        "format": FORMAT,
        "students": [student.to_json() for student in ledger.students.values()],
        "attempts": [attempt.to_json() for attempt in ledger.attempts],
        "roster": ledger.roster and ledger.roster.to_json(),
        "limits": asdict(ledger.limits),
        "downloads": [*map(asdict, ledger.downloads)],
        "withdrawn": [*map(asdict, ledger.withdrawn)],
    }
    write_atomically(ledger_path(folder), json.dumps(stored, indent=1), durable=True)
