"""What intake hands on to grading."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Self


@dataclass(frozen=True)
class Student:
    """One person in a class.

    `id` is unique in the class whatever the letter case, is a safe folder name on every system,
    and stays the same from week to week. `accounts` is everything the person was known by in
    any download, as `kind:value`: `canvas:1041`, `moodle:377`, `folder:ada`, `email:ada@...`.
    """

    id: str
    name: str
    accounts: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {"id": self.id, "name": self.name, "accounts": list(self.accounts)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(data["id"], data["name"], tuple(data["accounts"]))


@dataclass(frozen=True)
class Sent:
    """A notebook or script that a student handed in.

    `origin` is its place in the download, for people to read, and `path` is where its bytes
    are. `submitted_at` has no time zone where the platform gives none; the policy supplies it.
    `late` is the platform's own verdict. A later attempt has a larger `attempt`, and files of
    one attempt, or from a platform that doesn't tell, have equal ones.
    """

    student: Student
    origin: str
    path: Path
    submitted_at: datetime | None = None
    late: bool = False
    attempt: int = 0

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
