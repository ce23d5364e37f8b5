"""Which lesson goes in which column of a grade sheet."""

import re
from collections import Counter

from autograder.authoring.course import Course
from autograder.authoring.master import Master
from autograder.classroom.standing import Standing
from autograder.giveback.seating import Seats
from autograder.giveback.sheets import Column, Sheet
from autograder.intake.names import words
from so3ref.common.errors import UserError

_FILLER = re.compile(r"lesson|homework|hw|assignment|lab|notebook|so3(ref)?|so|and|the|\d+")


def canvas_columns(
    sheet: Sheet, lessons: list[str], course: Course, *, column: str | None
) -> dict[str, Column]:
    """The column of every lesson that has one."""
    columns = _candidates(sheet, column)
    chosen = {}
    for lesson in lessons:
        named = _best_named(course[lesson], columns)
        if len(named) > 1:
            raise UserError(
                f"{lesson} could go in {_quoted(named)}. Choose with --lesson and --column."
            )
        if named:
            chosen[lesson] = named[0]
    if not chosen and len(lessons) == len(columns) == 1:
        taken = any(_best_named(other, columns) for other in course.masters.values())
        if column or not taken:
            return {lessons[0]: columns[0]}
    if not chosen or len(set(chosen.values())) < len(chosen):
        raise UserError(
            f"Say which lesson goes where with --lesson ({', '.join(lessons)}) "
            f"and --column ({_quoted(columns) or 'but the sheet has no assignment'})."
        )
    return chosen


def _best_named(master: Master, columns: list[Column]) -> list[Column]:
    heading = words(master.title)
    scores = {c: 2 if words(c.title) == heading else naming(c.title, master.name) for c in columns}
    return [column for column, score in scores.items() if 0 < score == max(scores.values())]


def naming(title: str, lesson: str) -> int:
    """How surely a title means the lesson: 2 by its full name, 1 by topic or number, else 0.

    "Homework 2" and "Quaternions quiz" could be anything, so they mean no lesson.
    """
    text = f" {' '.join(words(title))} "
    # "Midterm" is in "Midterm retake" too, so a name of one word must be the whole title.
    if words(title) == words(lesson) or (
        words(lesson)[1:] and f" {' '.join(words(lesson))} " in text
    ):
        return 2
    topic, its_topic = ([w for w in words(t) if not _FILLER.fullmatch(w)] for t in (title, lesson))
    first = "".join(words(lesson)[:1])
    numbered = first.isdecimal() and re.search(rf" lesson ?0?{int(first)} ", text)
    singular = [[word.removesuffix("s") for word in each] for each in (topic, its_topic)]
    is_run_together = "".join(words(title)) == "".join(words(lesson))
    return int(bool(numbered) or is_run_together or singular[0] == singular[1] != [])


def moodle_columns(
    sheet: Sheet, lessons: list[str], standing: Standing, *, column: str | None, file: str
) -> dict[str, Column]:
    """A worksheet belongs to one assignment, and its participant numbers tell which."""
    columns = _candidates(sheet, column)
    if len(columns) != 1:
        raise UserError(f"Say which is the grade with --column: {_quoted(sheet.columns)}.")
    seats = Seats(sheet, standing, "moodle")
    hits = Counter(each.lesson for each in standing.entries.values() if seats.numbered(each))
    hits = hits or Counter(e.lesson for e in standing.entries.values() if seats.teams_rows(e))
    # A student or two who sent the wrong lesson leave no doubt about the assignment.
    likely = [each for each in lessons if 2 * hits[each] >= max(hits[each] for each in lessons)]
    likely = [each for each in likely if naming(file, each)] or likely
    if len(likely) > 1:
        raise UserError(f"Say which lesson this worksheet is for: --lesson {' or '.join(likely)}.")
    return {likely[0]: columns[0]}


def _candidates(sheet: Sheet, name: str | None) -> list[Column]:
    """The column that the instructor named, or else all that are meant for grades."""
    if not name:
        return sheet.likely
    found = [column for column in sheet.columns if words(column.heading) == words(name)]
    found = found or [column for column in sheet.columns if words(column.title) == words(name)]
    if len(found) != 1:
        problem = "More than one column is" if found else "No column is"
        raise UserError(f'{problem} called "{name}". There are {_quoted(found or sheet.columns)}.')
    return found


def _quoted(columns: list[Column]) -> str:
    return " or ".join(f'"{column.heading}"' for column in columns)
