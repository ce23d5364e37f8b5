"""What a notebook uses and never defines, because cells were dropped or came from elsewhere."""

import re
from collections.abc import Iterator, Sequence

import so3ref
import so3ref.exercises
import so3ref.scenes
from autograder.authoring import cells
from autograder.authoring.questions import Question
from autograder.authoring.source import Source
from autograder.notebooks.statements import bound_by
from so3ref.exercises import catalogue


def missing_imports(source: Source, questions: Sequence[Question]) -> list[str]:
    """Lines for the set-up cell. An assignment of plain asserts needs none of ours."""
    if not any(each.is_exercise for each in questions):
        return []
    wanted = set(_used_too_early(source, questions))
    lines = ["import numpy as np"] if "np" in wanted else []
    for module in (so3ref, so3ref.exercises, so3ref.scenes):
        if names := sorted(wanted.intersection(module.__all__) - {"hidden_test"}):
            lines.append(f"from {module.__name__} import {', '.join(names)}")
    return lines


def _used_too_early(source: Source, questions: Sequence[Question]) -> Iterator[str]:
    asked = {each.answer_cell: each for each in questions if each.is_exercise}
    bound: set[str] = set()
    for place, (cell, code) in enumerate(zip(source.cells, source.code, strict=True)):
        used = {name for each in code for name in each.reads}
        if question := asked.get(cells.grade_id(cell)):
            given = _built_on(question, source.cells[place - 1]["source"])
            used |= {"np", "check", *given.difference(each.name for each in questions)}
        # A test cell's imports may be hidden, and so be of no use to the cells below.
        binds = bound_by(code)
        yield from used - bound - binds
        bound |= set() if cells.is_test(cell) else binds


def _built_on(question: Question, statement: str) -> set[str]:
    """What a student may rely on: the lesson's earlier exercises, and those that the text names."""
    if question.kind != "lesson":
        return set()
    exercise = catalogue.exercise(question.name)
    earlier = {each.name for each in catalogue.lesson_of(exercise.name).builds_on(exercise)}
    named = set() if exercise.planted else set(re.findall(r"`(\w+)", statement))
    return earlier | named & catalogue.may_call(exercise.name)
