"""The class's marks as CSV files."""

from collections.abc import Iterator
from pathlib import Path

from autograder.classroom.entries import Entry, Item
from autograder.classroom.folder import CHANGES, GRADES, TOTALS, UNREAD
from autograder.classroom.standing import Standing
from autograder.classroom.unread import Unread
from autograder.common.csv_files import write_csv
from autograder.common.grouping import grouped
from autograder.common.text import number


def write_tables(folder: Path, standing: Standing) -> None:
    """grades.csv has the raw marks; totals.csv has each lesson's after the late penalty."""
    write_csv(
        folder / GRADES,
        ["student", "lesson", "exercise", "points", "max_points", "remark", "lines"],
        (row for entry in standing.entries.values() for row in _grade_rows(entry)),
    )
    unread = grouped(standing.unread, lambda file: file.student)
    sums = ["raw", "penalty", "total", "max_total", "unmarked"]
    write_csv(
        folder / TOTALS,
        ["student", *standing.lessons, *sums, "name", "remark"],
        (_total_row(standing, student, unread[student]) for student in standing.students),
    )
    write_csv(
        folder / UNREAD,
        ["student", "lesson", "file", "cause"],
        ([file.student, file.lesson, file.name, file.cause] for file in standing.unread),
    )
    write_csv(
        folder / CHANGES,
        ["date", "student", "lesson", "from", "to", "why"],
        ([c.date, c.student, c.lesson, c.before, c.after, c.why] for c in standing.history),
    )


def _grade_rows(entry: Entry) -> Iterator[list[object]]:
    # What concerns the whole notebook is said once, in its first row.
    whole = [*entry.attention, _group(entry), *entry.remarks, _late(entry)]
    for item in entry.items:
        remark = _joined([*_item_remarks(item), *whole])
        points = item.points if item.mark or item.by_hand else None
        lines = " ".join(map(str, item.mark.lines if item.mark else ()))
        yield [entry.student, entry.lesson, item.name, points, item.max_points, remark, lines]
        whole = []


def _item_remarks(item: Item) -> Iterator[str]:
    if item.override is not None:
        yield f"override: {item.reason}"
    elif item.manual is not None:
        yield "marked by hand" + (" before the answer changed" if item.stale else "")
    elif item.points is None:
        yield "not marked yet"
    if item.mark:
        yield item.mark.summary
    elif not item.answer and item.auto is not None:
        yield "no answer" + ("" if item.by_hand else ", which earns nothing and needs no marking")
    if item.slip_credit and item.slip:
        yield f"includes {number(item.slip_credit)} for a slip"
    if item.extra_credit and item.override is None:
        yield f"includes {number(item.extra_credit)} extra credit"
    if item.comment:
        yield f"comment: {item.comment}"


def _joined(remarks: list[str]) -> str:
    """Some remarks are phrases, and others are sentences with their own full stop."""
    return "; ".join(filter(None, remarks)).replace(".; ", ". ")


def _group(entry: Entry) -> str:
    return f"group work of {entry.group.name}" if entry.group else ""


def _late(entry: Entry) -> str:
    if not entry.penalty:
        return entry.lateness
    return f"{entry.lateness} (penalty {number(entry.penalty)} on a raw {number(entry.raw)})"


def _total_row(standing: Standing, student: str, unread: list[Unread]) -> list[object]:
    """A lesson with no graded file is an empty cell. `raw`, `penalty` and `total` are weighted."""
    entries = {entry.lesson: entry for entry in standing.entries_of(student)}
    raw = sum(standing.weights[e.lesson] * e.raw for e in entries.values())
    total = standing.total(student)
    remarks = [f"{file.name} could not be read" for file in unread]
    for lesson in standing.lessons:
        if entry := entries.get(lesson):
            notes = [_group(entry), _late(entry), *entry.attention]
        elif any(each.lesson == lesson and student in each.students for each in standing.drafts):
            notes = ["only a draft, which needs a person"]
        else:
            notes = [] if any(file.lesson == lesson for file in unread) else ["nothing graded"]
        remarks += [f"{lesson}: {note}" for note in notes if note]
    if student in (standing.unmatched or {}):
        remarks.append("not on the roster")
    return [
        student,
        *(entries[lesson].points if lesson in entries else None for lesson in standing.lessons),
        *([None] * 3 if total is None else [raw, raw - total, total]),
        standing.max_total,
        sum(entry.open for entry in entries.values()),
        standing.students[student].name,
        _joined(remarks),
    ]
