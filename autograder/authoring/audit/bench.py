"""Marks one of our own answers in this process, among the assignment's model solutions."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from autograder.authoring import cells
from autograder.authoring.course import Course, shipped_course
from autograder.authoring.examiner import beside, compiled, statements_for
from autograder.authoring.master import Master
from autograder.authoring.simulation.answers import model_answers
from so3ref.exercises import catalogue
from so3ref.exercises.marking import PUBLIC_SEED, Marker
from so3ref.exercises.marks import Mark
from so3ref.exercises.notebook import run_here
from so3ref.exercises.own import ASSIGNMENT


def namespace_with(
    lesson: str, answers: Mapping[str, str], course: Course | None = None
) -> dict[str, Any]:
    """A kernel's names after the set-up cell and every answer, `answers` replacing the model's."""
    master = (course or shipped_course())[lesson]
    chosen = model_answers(lesson, course) | dict(answers)
    namespace: dict[str, Any] = {"__name__": "__main__", ASSIGNMENT: master.assignment}
    with beside(master.given_files):
        for exercise, code in _script(master):
            exec(compiled(chosen[exercise]) if exercise else code, namespace)
    return namespace


@cache
def _script(master: Master) -> list[tuple[str, Any]]:
    """In order, each exercise's name and the code that the answers may rely on."""
    source = master.source
    homes = {master.place(q.answer_cell): q.name for q in master.automatic if q.is_exercise}
    needed = statements_for(source, (), [each for home in homes for each in source.code[home]])
    script = [("", compiled(each.text)) for each in master.imports]
    for place, (cell, code) in enumerate(zip(source.cells, source.code, strict=True)):
        if place in homes:
            script.append((homes[place], None))
        elif not cells.is_test(cell):
            is_setup = cells.grade_id(cell) == cells.SETUP
            script += [("", compiled(each.text)) for each in code if is_setup or each in needed]
    return script


def mark_in(
    namespace: dict[str, Any],
    exercise: str,
    *,
    seed: int,
    seconds: float = 10,
    diagnosed: bool = True,
) -> Mark:
    """The mark from hidden inputs or, with `PUBLIC_SEED`, the one that `check` shows."""
    run = run_here(namespace, seconds=seconds)
    assignment = namespace.get(ASSIGNMENT) or catalogue.lesson_of(exercise)
    marker = Marker(run, assignment, seed=seed, thorough=seed != PUBLIC_SEED)
    return marker.mark(exercise, diagnosed=diagnosed)
