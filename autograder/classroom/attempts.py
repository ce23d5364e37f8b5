"""Which of a student's attempts at a lesson counts.

The latest attempt that holds any work counts. A blank or unreadable file never replaces one.
"Latest" goes by the platform's times or order where it gives them, and otherwise by the order in
which the files reached the class folder. Of files that nothing puts in order, the best counts.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from autograder.classroom.ledger import Attempt
from autograder.common.text import number
from autograder.grading import Graded
from autograder.policy import Policy


@dataclass(frozen=True)
class Choice:
    attempt: Attempt
    graded: Graded
    first_sent: Attempt
    """When these very answers were first handed in: sending them again never makes them late."""
    copies: tuple[Attempt, ...]
    remarks: tuple[str, ...]
    attention: tuple[str, ...]


def order(attempts: Sequence[Attempt], policy: Policy) -> Callable[[Attempt], tuple[float, ...]]:
    """A key that sorts these attempts from the earliest, by the best evidence they all have."""
    if all(attempt.submitted_at for attempt in attempts):
        return lambda a: (
            policy.moment(a.submitted_at).timestamp() if a.submitted_at else 0,
            a.batch,
        )
    if all(attempt.number and not attempt.submitted_at for attempt in attempts):
        return lambda a: (a.number, a.batch)
    return lambda a: (a.batch, a.number)


def choose(graded: dict[Attempt, Graded], policy: Policy) -> Choice:
    """Apply the rule to one student's readable attempts at one lesson."""
    when = order(list(graded), policy)
    chosen = max(
        graded, key=lambda a: (has_work(graded[a]), when(a), auto_points(graded[a]), a.origin)
    )
    work = graded[chosen]
    copies = [attempt for attempt in graded if substance(graded[attempt]) == substance(work)]
    others = [attempt for attempt in graded if attempt not in copies]
    attention = [] if has_work(work) else ["The notebook is blank: was it saved before sending?"]
    for other in others:
        if when(other) > when(chosen):
            attention.append(f"A later attempt, {other.origin}, is blank and does not count.")
        elif auto_points(graded[other]) > auto_points(work):
            attention.append(
                f"An earlier attempt, {other.origin}, earned more automatic points: "
                f"{number(auto_points(graded[other]))} against {number(auto_points(work))}."
            )
    remarks = []
    if others:
        tied = any(when(other) == when(chosen) and has_work(graded[other]) for other in others)
        why = "the best of those sent together" if tied else "the latest with work in it"
        remarks.append(f"Of {len(others) + 1} attempts, {chosen.origin} counts: {why}.")
    if chosen.is_draft:
        remarks.append("In Moodle this is a draft, which was let count with so3 restore.")
    early = order(copies, policy)
    first = min(copies, key=lambda attempt: (attempt.is_draft, attempt.late, early(attempt)))
    return Choice(chosen, work, first, tuple(copies), tuple(remarks), tuple(attention))


def is_later(one: Attempt, other: Attempt, policy: Policy) -> bool:
    when = order([one, other], policy)
    return when(one) > when(other)


def substance(graded: Graded) -> object:
    """Equal for two files with the same answers, however they were run or saved."""
    answers = (tuple(sorted(each.items())) for each in (graded.answers, graded.written))
    return (
        graded.lesson,
        *answers,
        graded.added,
        graded.notes,
        graded.pictures,
        auto_points(graded),
    )


def has_work(graded: Graded) -> bool:
    return bool(graded.answers or graded.written or auto_points(graded))


def auto_points(graded: Graded) -> float:
    return sum(mark.points for mark in graded.marks)
