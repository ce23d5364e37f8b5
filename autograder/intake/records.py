"""What intake hands on to grading."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, Self


@dataclass(frozen=True)
class Student:
    """One person in a class.

    `id` is unique in the class whatever the letter case, is a safe folder name on every system,
    and stays the same from week to week. `accounts` is everything the person was known by in
    any download, as `kind:value`: `canvas:1041`, `moodle:377`, `folder:ada`, `email:ada@...`.
    An `anonymous` one is known only by a number that lasts for one assignment.
    """

    id: str
    name: str
    accounts: tuple[str, ...] = ()
    anonymous: bool = False

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        # Format 1 did not say who is anonymous.
        unnamed = data["name"] == "Participant" or data["name"].startswith("anon_")
        anonymous = data.get("anonymous", unnamed)
        return cls(data["id"], data["name"], tuple(data["accounts"]), anonymous)


@dataclass(frozen=True)
class Person:
    """A row of the roster. `participant` is the number in a Moodle grading worksheet."""

    name: str
    ids: tuple[str, ...] = ()
    email: str = ""
    participant: str = ""
    group: str = ""
    anonymous: bool = False

    @property
    def id(self) -> str:
        """The best identifier that the row has."""
        return next(filter(None, (*self.ids, self.email, self.participant)), self.name)

    @property
    def account(self) -> str:
        """The e-mail address, as it stands among a student's accounts."""
        return f"email:{self.email.casefold()}"

    def __str__(self) -> str:
        is_enough = self.anonymous or self.name == self.id
        return self.name if is_enough else f"{self.name} ({self.id})" if self.name else self.id

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{**data, "ids": tuple(data["ids"])})


@dataclass(frozen=True)
class Receipt:
    """What a Moodle worksheet says about a submission. Its times have no zone.

    `time_text` and `late` are Moodle's own words, also where we cannot read them.
    """

    time: datetime | None = None
    time_text: str = ""
    draft: bool = False
    late: str = ""
    late_by: timedelta | None = None
    extended_to: datetime | None = None

    def to_json(self) -> dict[str, Any]:
        times = {"time": self.time, "extended_to": self.extended_to}
        seconds = None if self.late_by is None else self.late_by.total_seconds()
        return (
            asdict(self) | {k: t and t.isoformat() for k, t in times.items()} | {"late_by": seconds}
        )

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        times = {k: data[k] and datetime.fromisoformat(data[k]) for k in ("time", "extended_to")}
        late_by = None if data["late_by"] is None else timedelta(seconds=data["late_by"])
        return cls(**{**data, **times, "late_by": late_by})


@dataclass(frozen=True)
class Label:
    """What one file or folder name says.

    `key` tells the platform's students apart, and `id` is what we would like to call this one.
    `submitted_at` has no time zone where the platform gives none; the policy supplies it. `late`
    is the platform's own verdict. A later attempt has a larger `attempt`, if the platform tells.
    `assignment` tells apart several downloads in one folder, and `group` is the team that the
    name gives beside the student.
    """

    platform: str
    key: str
    id: str
    name: str
    submitted_at: datetime | None = None
    late: bool = False
    attempt: int = 0
    assignment: str = ""
    group: str = ""
    anonymous: bool = False

    @property
    def account(self) -> str:
        return f"{self.platform}:{self.key}"


@dataclass(frozen=True)
class Sent:
    """A notebook or script that a student handed in.

    `origin` is its place in the download, for people to read, and `path` is where its bytes are.
    """

    student: Student
    origin: str
    path: Path
    label: Label
    helpers: tuple[tuple[str, Path], ...] = ()
    """The student's own modules that it loads, each after the path that its code expects."""

    @property
    def filename(self) -> str:
        return self.origin.rpartition("/")[2]


@dataclass(frozen=True)
class Refusal:
    """A file that cannot be graded, and why."""

    name: str
    cause: str
    student: Student | None = None


@dataclass(frozen=True)
class Intake:
    """Everything found in a download.

    `layout` completes the sentence "This is ...". `files` are ordered by student, then attempt.
    `notes` are doubts about who is who, each with the way to settle it.
    """

    layout: str
    files: list[Sent]
    refused: list[Refusal]
    notes: list[str]
