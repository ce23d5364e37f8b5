"""What `so3 grade` prints when it is done."""

import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from autograder.classroom.folder import CHANGES, CLASS_PAGE, FEEDBACK, GRADES, TOTALS, UNREAD
from autograder.classroom.standing import Standing
from autograder.common.text import counted, number, one_line
from autograder.policy import FILE_NAME
from autograder.runs.batch import Run

_MOST_LISTED = 20
_LONGEST_LINE = 400


def summary(run: Run, standing: Standing, folder: Path) -> str:
    paragraphs = [
        list(_what_happened(run)),
        _lesson_table(standing),
        changed(standing),
        _section("Commonest mistakes", _mistakes(standing)),
        _section(
            "Could not be read, and have no marks (not a zero)",
            [f"{file.name}: {file.cause}" for file in standing.unread],
            rest_in=UNREAD,
        ),
        _section("Set aside, and change no mark", list(_aside(run, standing))),
        drafts(standing),
        withdrawn(standing),
        _section("Need a look", _attention(standing), rest_in=TOTALS),
        _section("Late", _late(run, standing), rest_in=TOTALS),
        _section("Roster", list(_roster(standing)), rest_in=TOTALS),
        _section("Notes", [*run.notes, *standing.warnings, *_remarked(standing)]),
        _section("Students' code was not fully confined", standing.unenforced),
        list(_next_steps(standing, folder)),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def after_change(done: str, standing: Standing) -> str:
    """What `so3 withdraw` and `so3 restore` print."""
    return "\n".join([one_line(done), *(changed(standing) or ["No recorded mark changed."])])


def changed(standing: Standing) -> list[str]:
    """Every change, however many. Only the first marks of open answers are cut short."""
    moved = [f"  {one_line(str(each))}" for each in standing.changes if not each.is_marking]
    marked = [str(each) for each in standing.changes if each.is_marking]
    first = ["Recorded marks that changed:", *moved] if moved else []
    return first + _section("Newly marked by hand", marked, rest_in=CHANGES)


def drafts(standing: Standing) -> list[str]:
    lines = [str(each) for each in standing.drafts]
    advice = [
        "To count them all, use so3 restore with --drafts, and for one, with --file.",
        "To take one off this list, use so3 withdraw with --file.",
    ]
    return _section("Drafts, which need a person", [*lines, *advice] if lines else [])


def withdrawn(standing: Standing) -> list[str]:
    lines = [f"{each.what}{each.because}" for each in standing.withdrawn]
    return _section("Withdrawn, until `so3 restore`", lines)


def _aside(run: Run, standing: Standing) -> Iterator[str]:
    """Those of this download. The class page has them all."""
    files = [each for each in standing.aside if each.attempt.key in run.files]
    yield from (f"{each.attempt.origin}: {each.why}" for each in files)
    if files:
        yield "To count a lesson's files, grade the download with --lesson. For one file, use"
        yield "so3 restore with --file."


def _what_happened(run: Run) -> Iterator[str]:
    if run.layout:
        yield f"This is {one_line(run.layout)}."
    unchanged = f"; {run.unchanged} unchanged since the last run" if run.unchanged else ""
    yield f"Graded {counted(run.graded, 'notebook')}{unchanged}."


def _lesson_table(standing: Standing) -> list[str]:
    rows = [["lesson", "students", "low", "median", "high", "out of", "penalised", "unmarked"]]
    works = standing.submissions.values()
    for lesson, most in standing.lessons.items():
        entries = standing.entries_for(lesson)
        points = [entry.points for entry in entries]
        figures = [len(entries), min(points), statistics.median(points), max(points), most]
        figures += [
            sum(e.penalty > 0 for e in entries),
            sum(e.open for e in works if e.lesson == lesson),
        ]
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


def _late(run: Run, standing: Standing) -> list[str]:
    entries = (each for each in standing.entries.values() if each.key in run.files)
    return [f"{e.student}, {e.lesson}: {e.lateness}" for e in entries if e.lateness]


def _remarked(standing: Standing) -> Iterator[str]:
    if count := sum(bool(entry.remarks) for entry in standing.entries.values()):
        yield f"{GRADES} has remarks on what was unusual in {counted(count, 'notebook')}."


def _roster(standing: Standing) -> Iterator[str]:
    missing = standing.missing or {}
    for lesson, absent in missing.items():
        if absent:
            names = ", ".join(_called(standing, student) for student in absent)
            yield f"{lesson} is missing from {counted(len(absent), 'student')}: {names}"
    yield from (standing.unmatched or {}).values()
    is_known = missing and len(missing) == len(standing.lessons)
    if is_known and not (any(missing.values()) or standing.unmatched):
        yield "Nobody is missing or unmatched."


def _called(standing: Standing, student: str) -> str:
    name = standing.students[student].name
    return student if name in ("", student) else f"{name} ({student})"


def _next_steps(standing: Standing, folder: Path) -> Iterator[str]:
    place = one_line(str(folder))
    if unmarked := sum(entry.open for entry in standing.submissions.values()):
        quoted = f'"{place}"' if " " in place else place
        yield f"Totals are marks so far, with {counted(unmarked, 'written answer')} still to mark:"
        yield f"  so3 mark {quoted}"
    yield f"Marks are in {GRADES} and {TOTALS}, students' pages in {FEEDBACK}/, and due dates"
    yield f"and weights in {FILE_NAME}. Start with {one_line(str(folder / CLASS_PAGE))}"
