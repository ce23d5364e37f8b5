"""The one read-only view of a class folder, from which every report and export is made."""

from collections.abc import Mapping
from dataclasses import dataclass

from autograder.classroom.entries import Entry
from autograder.intake import Student


@dataclass(frozen=True, slots=True)
class Unread:
    """A file that has no marks. It is never taken for a zero."""

    name: str
    cause: str
    student: str | None
    """The student's id, if it is known."""
    lesson: str | None
    """The lesson that the file's name suggests, if any."""


@dataclass(frozen=True, slots=True)
class Standing:
    """Where a class stands. Students are keyed by id and sorted by it."""

    students: Mapping[str, Student]
    """Everyone who sent a file, and everyone on the roster."""
    lessons: Mapping[str, float]
    """The most points in each lesson that has been graded, in the course's order."""
    entries: Mapping[tuple[str, str], Entry]
    """By student id and lesson. There is no entry where nothing readable was sent."""
    weights: Mapping[str, float]
    unread: tuple[Unread, ...] = ()
    missing: Mapping[str, tuple[str, ...]] | None = None
    """For each lesson, the ids on the roster that have no entry; None without a roster."""
    unmatched: Mapping[str, str] | None = None
    """For each id that is not on the roster, a sentence saying so; None without a roster."""
    warnings: tuple[str, ...] = ()
    """Sentences for the instructor, such as a policy line that applies to nobody."""
    unenforced: tuple[str, ...] = ()
    """Sentences on what the confinement of students' code lacked."""

    def entries_of(self, student: str) -> list[Entry]:
        found = (self.entries.get((student, lesson)) for lesson in self.lessons)
        return [entry for entry in found if entry is not None]

    def total(self, student: str) -> float | None:
        """The weighted points so far, or None for a student with no graded work."""
        entries = self.entries_of(student)
        return sum(self.weights[e.lesson] * e.points for e in entries) if entries else None

    @property
    def max_total(self) -> float:
        return sum(self.weights[lesson] * most for lesson, most in self.lessons.items())
