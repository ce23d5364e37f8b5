"""Simulated classes: notebooks with right, typically wrong and missing answers."""

import json
import random
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from autograder.authoring.cells import grade_id
from autograder.authoring.course import Course, shipped_course
from autograder.authoring.simulation.answers import Answer, known_answers, model_answers
from so3ref.common.atomic import write_atomically

PREFIX = "simulated_"


def notebook_with(
    lesson: str, answers: Mapping[str, str], written: str = "", course: Course | None = None
) -> dict[str, Any]:
    """The notebook that students start from, with these exercises and each written one answered."""
    master = (course or shipped_course())[lesson]
    notebook: dict[str, Any] = json.loads(json.dumps(master.release))
    cells = {grade_id(cell): cell for cell in notebook["cells"]}
    words = {each.name: written for each in master.written if written and each.answer_cell}
    for name, source in {**answers, **words}.items():
        cells[master.questions[name].answer_cell]["source"] = source
    return notebook


def write_class(
    folder: Path,
    *,
    students: int,
    lessons: Sequence[str],
    seed: int = 0,
    course: Course | None = None,
    faultless: bool = False,
) -> list[Path]:
    """Write `folder/<student>/<lesson>/<lesson>.ipynb`, nbgrader's layout, no two files alike.

    A student's work does not depend on the size of the class or on the other lessons.
    In a `faultless` class every answer is right, by one of the methods that we know.
    """
    paths = []
    for lesson in lessons:
        models, known = model_answers(lesson, course), known_answers(lesson, course)
        for number in range(1, students + 1):
            student = f"{PREFIX}{number:03}"
            skill = 1 if faultless else random.Random(f"{seed} {student}").betavariate(5, 1.5)
            rng = random.Random(f"{seed} {student} {lesson}")
            notebook = _notebook(lesson, student, skill, models, known, rng, course)
            paths.append(folder / student / lesson / f"{lesson}.ipynb")
            write_atomically(paths[-1], json.dumps(notebook, indent=1))
    return paths


def _notebook(
    lesson: str,
    student: str,
    skill: float,
    models: dict[str, str],
    known: list[Answer],
    rng: random.Random,
    course: Course | None,
) -> dict[str, Any]:
    names = list(models)
    if rng.random() > skill + 0.15:
        names = names[: rng.randint(len(names) // 2, len(names))]  # They ran out of time.
    answers = {}
    for name in names:
        right = [models[name], *(a.code for a in known if a.exercise == name and a.right)]
        wrong = [a.code for a in known if a.exercise == name and not a.right]
        choices = wrong if wrong and rng.random() > skill else right
        # As in a real class, a few methods and mistakes are far commoner than the rest.
        (code,) = rng.choices(choices, [1 / (1 + rank) for rank in range(len(choices))])
        # Inside the function, so that no two answers have the same text.
        answers[name] = re.sub(r"(?m)^def .*:$", rf"\g<0>  # by {student}", code)
    text = f"A simulated answer by {student}, which stands in for a few sentences of reasoning."
    notebook = notebook_with(lesson, answers, text if rng.random() < skill + 0.2 else "", course)
    notebook["metadata"]["authors"] = [{"name": student}]  # Even blank ones differ.
    return notebook
