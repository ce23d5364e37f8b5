"""What `so3 grade` prints when it is done."""

import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from autograder.classroom.batch import Run
from autograder.classroom.folder import CLASS_PAGE, FEEDBACK, GRADES, TOTALS, UNREAD
from autograder.classroom.standing import Standing
from autograder.policy import FILE_NAME
from autograder.reports.text import counted, number, one_line

_MOST_LISTED = 20
_LONGEST_LINE = 400


def summary(run: Run, standing: Standing, folder: Path) -> str:
    paragraphs = [
        list(_what_happened(run)),
        _lesson_table(standing),
        _section("Commonest mistakes", _mistakes(standing)),
        _section(
            "Could not be read, and have no marks (not a zero)",
            [f"{file.name}: {file.cause}" for file in standing.unread],
            rest_in=UNREAD,
        ),
        _section("Need a look", _attention(standing), rest_in=TOTALS),
        _section("Roster", list(_roster(standing)), rest_in=TOTALS),
        _section("Notes", [*run.notes, *standing.warnings, *_remarked(standing)]),
        _section("Students' code was not fully confined", standing.unenforced),
        list(_next_steps(standing, folder)),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _what_happened(run: Run) -> Iterator[str]:
    if run.layout:
        yield f"This is {one_line(run.layout)}."
    unchanged = f"; {run.unchanged} unchanged since the last run" if run.unchanged else ""
    yield f"Graded {counted(run.graded, 'notebook')}{unchanged}."
    if run.moved:
        yield f"Grading again changed the marks of {counted(run.moved, 'notebook')}."


def _lesson_table(standing: Standing) -> list[str]:
    rows = [["lesson", "students", "low", "median", "high", "out of", "penalised", "unmarked"]]
    for lesson, most in standing.lessons.items():
        entries = [entry for entry in standing.entries.values() if entry.lesson == lesson]
        points = [entry.points for entry in entries]
        figures = [len(entries), min(points), statistics.median(points), max(points), most]
        figures += [sum(e.penalty > 0 for e in entries), sum(e.open for e in entries)]
        rows.append([lesson, *(number(round(figure, 2)) for figure in figures)])
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows]
    return lines if standing.lessons else []


def _section(title: str, lines: Sequence[str], *, rest_in: str = "") -> list[str]:
    """Only a list that stands whole in the file `rest_in` is cut short."""
    shown = list(lines[:_MOST_LISTED] if rest_in else lines)
    if len(shown) < len(lines):
        shown.append(f"... and {len(lines) - len(shown)} more, in {rest_in}")
    return [f"{title}:", *(f"  {_clipped(one_line(line))}" for line in shown)] if lines else []


def _clipped(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE] + "..."


def _mistakes(standing: Standing) -> list[str]:
    counts = Counter(
        (item.name, mistake)
        for entry in standing.entries.values()
        for item in entry.items
        for mistake in dict.fromkeys(item.mark.mistakes if item.mark else ())
    )
    return [
        f"{exercise}: {mistake} ({counted(count, 'student')})"
        for (exercise, mistake), count in counts.most_common(3)
    ]


def _attention(standing: Standing) -> list[str]:
    entries = standing.entries.values()
    return [f"{e.student}, {e.lesson}: {reason}" for e in entries for reason in e.attention]


def _remarked(standing: Standing) -> Iterator[str]:
    if count := sum(bool(entry.remarks) for entry in standing.entries.values()):
        yield f"{GRADES} has remarks on what was unusual in {counted(count, 'notebook')}."


def _roster(standing: Standing) -> Iterator[str]:
    unread = {(file.student, file.lesson) for file in standing.unread}
    for lesson, unmarked in (standing.missing or {}).items():
        if missing := [student for student in unmarked if (student, lesson) not in unread]:
            names = ", ".join(_called(standing, student) for student in missing)
            yield f"{lesson} is missing from {counted(len(missing), 'student')}: {names}"
    yield from (standing.unmatched or {}).values()
    if standing.missing is not None and not (any(standing.missing.values()) or standing.unmatched):
        yield "Nobody is missing or unmatched."


def _called(standing: Standing, student: str) -> str:
    name = standing.students[student].name
    return student if name in ("", student) else f"{name} ({student})"


def _next_steps(standing: Standing, folder: Path) -> Iterator[str]:
    place = one_line(str(folder))
    if unmarked := sum(entry.open for entry in standing.entries.values()):
        quoted = f'"{place}"' if " " in place else place
        yield f"Totals are marks so far, with {counted(unmarked, 'written answer')} still to mark:"
        yield f"  so3 mark {quoted}"
    yield f"Marks are in {GRADES} and {TOTALS}, students' pages in {FEEDBACK}/, and due dates"
    yield f"and weights in {FILE_NAME}. Start with {one_line(str(folder / CLASS_PAGE))}"
