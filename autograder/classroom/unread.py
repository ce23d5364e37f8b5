"""Files that have no marks, and for how long each stays on the instructor's list."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from autograder.classroom.attempts import Choice, is_later
from autograder.classroom.ledger import Attempt
from autograder.grading import Graded
from autograder.policy import Policy


@dataclass(frozen=True, slots=True)
class Unread:
    """A file that has no marks. It is never taken for a zero."""

    name: str
    cause: str
    student: str | None
    """The student's id, if it is known."""
    lesson: str | None
    """The lesson that the file's name suggests, or else the only lesson in its download."""


def still_unread(
    causes: Mapping[Attempt, str],
    graded: Mapping[Attempt, Graded],
    choices: Mapping[tuple[str, str], Choice],
    policy: Policy,
    lessons: Collection[str],
) -> list[Unread]:
    """Those of the files in `causes` that the student has not made good since."""
    lessons_in: dict[int, set[str]] = defaultdict(set)
    for attempt, result in graded.items():
        lessons_in[attempt.batch].add(result.lesson)
    everything = {lesson for _, lesson in choices}
    last_seen = {_place(a): a for a in sorted([*graded, *causes], key=lambda a: a.batch)}

    unread = []
    for attempt, cause in causes.items():
        named = {lesson for lesson in lessons if lesson.lower() in attempt.origin.lower()}
        likely = named or lessons_in[attempt.batch]
        student = attempt.student and policy.person(attempt.student)
        newer = last_seen[_place(attempt)]
        # Next week's download may have a file of the same name, which repairs nothing.
        is_next_week = likely and not named and lessons_in[newer.batch] - likely
        if newer.batch > attempt.batch and not is_next_week:
            continue
        counting = [choices.get((student or "", lesson)) for lesson in likely or everything]
        if all(counting) and any(is_later(c.attempt, attempt, policy) for c in counting if c):
            continue
        lesson = min(likely) if len(likely) == 1 else None
        unread.append(Unread(attempt.origin, cause, student, lesson))
    return unread


def _place(attempt: Attempt) -> tuple[str | None, str, str]:
    return attempt.student, attempt.source, attempt.origin
