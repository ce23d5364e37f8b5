"""Joins the grader's marks, the instructor's marks and the policy into an entry."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from autograder.authoring.master import Master
from autograder.authoring.questions import Question
from autograder.classroom.attempts import Choice
from autograder.classroom.entries import Entry, Group, Item
from autograder.classroom.gradebook import Key, Manual
from autograder.common.files import digest
from autograder.grading import Graded
from autograder.policy import Override, Policy


def make_entry(
    student: str,
    choice: Choice,
    master: Master,
    manual: Mapping[Key, Manual],
    policy: Policy,
    group: Group | None = None,
    group_names: Sequence[str] = (),
) -> Entry:
    """In a group, an override for the student beats one for any of the `group_names`."""
    graded, sent = choice.graded, choice.first_sent

    def override(item: Item) -> Override | None:
        found = (
            policy.override(each, graded.lesson, item.name) for each in (student, *group_names)
        )
        return next(filter(None, found), None)

    holder = group.holder if group else student
    items = tuple(
        _amended(item, _manual(manual, holder, master, master.questions[item.name]), override(item))
        for item in _items(graded, master, policy)
    )
    team = (*group_names, *(group.members if group else ()))
    late = policy.lateness(
        student,
        graded.lesson,
        submitted_at=sent.submitted_at,
        flagged=sent.late,
        receipt=sent.receipt,
        team=team,
    )
    time = choice.attempt.submitted_at
    entry = Entry(
        student=student,
        master=master,
        origin=choice.attempt.origin,
        content=choice.attempt.content,
        items=items,
        added=graded.added,
        notes=graded.notes,
        pictures=graded.pictures,
        submitted_at=policy.moment(time) if time else None,
        lateness=late.note,
        remarks=(*choice.remarks, *graded.remarks),
        attention=(*choice.attention, *(doubt for item in items for doubt in _doubts(item, group))),
        group=group,
        has_receipt=choice.attempt.receipt is not None,
        late_percent=late.percent,
        late_rules=digest(policy.late_rules(graded.lesson, (student, *team)))[:8],
        key=choice.attempt.key,
        batch=choice.attempt.batch,
        copies=tuple(dict.fromkeys(each.token for each in choice.copies)),
    )
    return replace(entry, penalty=late.penalty(entry.raw))


def _items(graded: Graded, master: Master, policy: Policy) -> Iterator[Item]:
    automatic = {question.name for question in master.automatic}
    for mark in (each for each in graded.marks if each.exercise in automatic):
        answer = graded.answers.get(mark.exercise, "")
        credit = round(policy.slip * (mark.max_points - mark.points), 2) if mark.slip else 0.0
        auto = min(mark.points + credit, mark.max_points)
        item = Item(mark.exercise, mark.max_points, answer, auto, mark, slip_credit=credit)
        lacking = tuple(graded.lacking.get(item.name, ()))
        yield replace(item, helpers=graded.helpers.get(item.name, ""), lacking=lacking)
    for question in master.written:
        answer = graded.written.get(question.name, "").strip()
        # One of nbgrader's tasks has no answer cell that could be seen to be blank.
        is_open = answer or not question.answer_cell
        yield Item(question.name, question.points, answer, None if is_open else 0.0)


def _manual(
    manual: Mapping[Key, Manual], student: str, master: Master, question: Question
) -> Manual | None:
    """The formgrader keeps a mark with the test cell, and a comment with the answer cell."""
    mark = manual.get((student, master.name, question.cell))
    first = next(
        each for each in master.questions.values() if each.answer_cell == question.answer_cell
    )
    beside = manual.get((student, master.name, question.answer_cell)) if question is first else None
    return replace(mark or Manual(), comment=beside.comment) if beside else mark


def _amended(item: Item, manual: Manual | None, override: Override | None) -> Item:
    if manual:
        item = replace(
            item,
            manual=manual.points,
            extra_credit=manual.extra_credit,
            comment=manual.comment,
            stale=not override and manual.is_stale(item.answer),
        )
    return replace(item, override=override.points, reason=override.reason) if override else item


def _doubts(item: Item, group: Group | None) -> Iterator[str]:
    if item.lacking and not item.by_hand:
        yield (
            f"{item.name} lost points, and needs {', '.join(item.lacking)}, which the grader does "
            "not have. Supply the package or the file and grade again, or mark it by hand."
        )
    if item.stale:
        yield f"{item.name}: the answer has changed since it was marked by hand. Mark it again."
    if item.override is not None and not group and item.manual not in (None, item.override):
        yield (
            f"{item.name}: the override in policy.toml counts, but nbgrader's own export shows "
            "the formgrader's mark. Clear one of them."
        )
    elif item.manual is not None and not 0 <= item.manual <= item.max_points:
        yield f"{item.name}: the manual mark {item.manual:g} is outside 0 to {item.max_points:g}."
