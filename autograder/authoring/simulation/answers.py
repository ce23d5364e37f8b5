"""Answers to grade: the model solutions, and simulated right and wrong ones.

The simulated answers are in `solutions/<lesson>/simulated/<Exercise>.toml`, each as the text of a
notebook cell. They are model-written, and their mistakes are model-labelled.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

from autograder.authoring.course import SIMULATED, Course, shipped_course
from autograder.authoring.source import CourseError
from autograder.common.toml_files import read_toml
from so3ref.exercises import catalogue

BORROWED = "borrowed"
"""In place of a mistake's name, for an answer that hands its work to a library."""

_KEYS = {
    "right": {"label", "code"},
    "wrong": {"label", "code"},
    "equivalent": {"mutants", "reason"},
}


@dataclass(frozen=True)
class Answer:
    """`mistake` is what the grader should call a wrong answer. None: it should guess nothing."""

    exercise: str
    label: str
    code: str
    right: bool
    mistake: str | None = None


def model_answers(lesson: str, course: Course | None = None) -> dict[str, str]:
    """Each exercise's answer cell in the solution notebook, without nbgrader's markers."""
    master = (course or shipped_course())[lesson]
    return {
        each.name: master.model_answer(each.name) + "\n" for each in master.assignment.exercises
    }


@cache
def _bank(lesson: str, course: Course) -> dict[str, Any]:
    """The tables of each exercise, in order. One that came from our lessons may use ours."""
    bank = {}
    for exercise in course[lesson].assignment.exercises:
        folders = [course.folder_of(lesson)]
        if not exercise.own:
            folders.append(shipped_course().folder_of(catalogue.lesson_of(exercise.name).name))
        paths = (folder / SIMULATED / f"{exercise.name}.toml" for folder in folders)
        if path := next((each for each in paths if each.exists()), None):
            bank[exercise.name] = tables = read_toml(path, "Code goes between three quotes")
            for kind, keys in _KEYS.items():
                entries = tables.get(kind, [])
                if not all(isinstance(each, dict) and keys <= each.keys() for each in entries):
                    raise CourseError(
                        f"{path}: each [[{kind}]] needs {' and '.join(sorted(keys))}."
                    )
    return bank


def known_answers(lesson: str, course: Course | None = None) -> list[Answer]:
    return [
        Answer(exercise, entry["label"], entry["code"], kind == "right", entry.get("mistake"))
        for exercise, kinds in _bank(lesson, course or shipped_course()).items()
        for kind in ("right", "wrong")
        for entry in kinds.get(kind, ())
    ]


def equivalent_mutants(lesson: str, exercise: str, course: Course) -> dict[str, str]:
    """Changes to a model solution that leave it right, each with the reason why."""
    entries = _bank(lesson, course).get(exercise, {}).get("equivalent", ())
    return {change: entry["reason"] for entry in entries for change in entry["mutants"]}
