"""One assignment as its instructor has it, and everything that follows from its notebook."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from autograder.authoring import cells, release
from autograder.authoring.cells import MARK_SCHEME, Cell
from autograder.authoring.editions import editions_file
from autograder.authoring.examiner import beside, own_exercises
from autograder.authoring.imports import missing_imports
from autograder.authoring.questions import Question, read_questions
from autograder.authoring.samples import Recorder, Unshippable
from autograder.authoring.source import Source, read_source
from autograder.common.files import digest
from autograder.notebooks.files import read_document
from autograder.notebooks.parsing import parse_cell
from autograder.notebooks.recognition import Outline
from autograder.notebooks.statements import Statement, defined_by
from autograder.notebooks.templates import Template
from so3ref.exercises import catalogue
from so3ref.exercises.model import Assignment, Exercise
from so3ref.exercises.samples import samples_text
from so3ref.exercises.surroundings import quiet


@dataclass(frozen=True, eq=False)
class Master:
    """`data` is the notebook's file, and `files` are those beside it.

    Nothing is read until it is asked for, and then a mistake raises `CourseError`. The notebooks
    that it gives are shared: change only a copy.
    """

    name: str
    data: bytes = field(repr=False)
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    editions: frozenset[str] = field(default=frozenset(), repr=False)
    """The digests of the lines that students have had, in this edition or an earlier one."""
    shown: str = field(default="", repr=False)
    """The notebook's path, for messages."""
    built: Outline | None = field(default=None, repr=False)
    """Its outline as `so3 build` left it, if the notebook has not changed since."""
    install_line: str = field(default="", repr=False)
    """What its set-up cell tells a student who lacks the package."""

    @cached_property
    def source(self) -> Source:
        return read_source(self.data, self.shown or f"{self.name}.ipynb")

    @cached_property
    def digest(self) -> str:
        """Changes with the text, the points and the files, and not with a run of its cells."""
        facts = [(c["cell_type"], c["source"], cells.settings(c)) for c in self.source.cells]
        files = (part for pair in sorted(self.files.items()) for part in pair)
        return digest(self.name, json.dumps(facts, sort_keys=True), *files)

    @cached_property
    def questions(self) -> dict[str, Question]:
        """By name, in the notebook's order."""
        return {each.name: each for each in read_questions(self.source)}

    @property
    def automatic(self) -> list[Question]:
        return [each for each in self.questions.values() if each.kind != "written"]

    @property
    def written(self) -> list[Question]:
        return [each for each in self.questions.values() if each.kind == "written"]

    @property
    def title(self) -> str:
        first: str = self.source.cells[0]["source"].partition("\n")[0]
        is_heading = first.startswith("# ") and not cells.is_code(self.source.cells[0])
        return first.removeprefix("# ") if is_heading else self.name

    def place(self, grade_id: str) -> int:
        return [cells.grade_id(cell) for cell in self.source.cells].index(grade_id)

    @cached_property
    def imports(self) -> tuple[Statement, ...]:
        """What the set-up cell lacks, and gets."""
        return parse_cell("\n".join(self._import_lines), 0).statements

    @cached_property
    def _import_lines(self) -> list[str]:
        return missing_imports(self.source, self.automatic)

    @cached_property
    def _own(self) -> tuple[dict[str, Exercise], dict[str, Any]]:
        return own_exercises(self.source, self.automatic, self.imports, self.files)

    @cached_property
    def assignment(self) -> Assignment:
        """The exercises, with their points. Asserts are apart from these."""
        points = {each.name: each.points for each in self.automatic if each.is_exercise}
        exercises = tuple(self._own[0].get(name) or catalogue.exercise(name) for name in points)
        return Assignment(self.name, exercises, points, len(self.written))

    def _completed(self, samples: str) -> dict[str, Any]:
        questions = list(self.questions.values())
        return release.completed(
            self.source, questions, self.assignment, self._import_lines, samples, self.install_line
        )

    @cached_property
    def completed(self) -> dict[str, Any]:
        """The notebook with its solutions, as stock nbgrader should see it."""
        return self._completed(self._samples())

    @cached_property
    def release(self) -> dict[str, Any]:
        """The notebook that students start from."""
        return release.released(self.completed)

    @property
    def solved(self) -> dict[str, Any]:
        """The students' notebook with the model answers filled in."""
        pairs = zip(self.completed["cells"], self.release["cells"], strict=True)
        return self.release | {
            "cells": [whole if cells.is_answer(whole) else blank for whole, blank in pairs]
        }

    @cached_property
    def text(self) -> dict[str, Any]:
        """The release without the samples, which take time to record and only `check` needs."""
        return release.released(self._completed("")) if self._own[0] else self.release

    @cached_property
    def given_files(self) -> dict[str, bytes]:
        """Not those that only a hidden test or a model answer uses, unless its code reads them."""
        own = self.source.cells
        answers = [cell for cell in own if cells.is_answer(cell) and cells.is_code(cell)]
        return {
            name: data
            for name, data in self.files.items()
            if _mentions(self.text["cells"], name)
            or not _mentions(own, name)
            or (_mentions(answers, name) and not name.endswith(".py"))
        }

    @cached_property
    def template(self) -> Template:
        document = read_document(json.dumps(self.text).encode(), f"{self.name}.ipynb")
        return Template(
            self.name,
            document.cells,
            {each.name: each.names for each in self.automatic},
            {each.name: each.cell for each in self.automatic if each.kind == "asserts"},
            tuple(each.name for each in self.written if each.answer_cell),
            self.editions,
            document.has_ids,
        )

    @cached_property
    def outline(self) -> Outline:
        found = self.built or self.template
        return Outline(found.exercises, found.current, found.known | self.editions)

    @cached_property
    def editions_file(self) -> bytes:
        return editions_file(self.outline, source_stamp(self.data))

    @cached_property
    def graded_cells(self) -> dict[str, Cell]:
        """What nbgrader keeps to check submissions against: blank answers, and whole tests."""
        pairs = zip(self.completed["cells"], self.release["cells"], strict=True)
        return {
            name: blank if cells.is_answer(whole) else whole
            for whole, blank in pairs
            if (name := cells.grade_id(whole))
        }

    @property
    def tests_need_solutions(self) -> bool:
        return any(each.kind != "lesson" or each.has_asserts for each in self.automatic)

    def for_grading(self) -> "Master":
        """Without pictures, and without the solutions where no test is made from them."""
        kept = []
        for cell in self.source.cells:
            if cells.is_answer(cell) and not (self.tests_need_solutions and cells.is_code(cell)):
                cell = release.blanked(cell)
            kept.append(cells.without_pictures(cell))
        data = release.as_file(self.source.notebook | {"cells": kept})
        return Master(self.name, data, self.files, self.outline.known, self.shown, self.outline)

    def model_answer(self, name: str) -> str:
        """Without nbgrader's markers and the mark scheme."""
        if not (cell := self.questions[name].answer_cell):
            return ""
        text = cells.split_region(self.source.cells[self.place(cell)]["source"], MARK_SCHEME)[0]
        return cells.without_markers(text).strip()

    def mark_scheme(self, name: str) -> str:
        text = self.source.cells[self.place(self.questions[name].cell)]["source"]
        return cells.split_region(text, MARK_SCHEME)[1].strip()

    def asking(self, name: str) -> str:
        """The text of a written question as students read it, from its last heading on."""
        question = self.questions[name]
        place = [cells.grade_id(cell) for cell in self.text["cells"]].index(question.cell)
        cell = self.text["cells"][max(0, place - bool(question.answer_cell))]
        is_text = not (cells.is_code(cell) or cells.is_answer(cell))
        return re.split(r"(?m)^(?=#+ )", cell["source"])[-1] if is_text else ""

    def _samples(self) -> str:
        exercises, namespace = self._own
        if not exercises:
            return ""
        pairs = zip(self.source.cells, self.source.code, strict=True)
        answers = [each for cell, code in pairs if cells.is_answer(cell) for each in code]
        recorder = Recorder(namespace, defined_by(answers))
        for name, exercise in exercises.items():
            place = self.place(self.questions[name].cell)
            try:
                with beside(self.files), quiet([]):
                    recorder.add(exercise)
            except Unshippable as error:
                raise self.source.error(place, f"{error}.") from None
            except Exception as error:
                cause = f"drawing inputs and calling {name} raised {type(error).__name__}: {error}"
                raise self.source.error(place, cause) from error
        code = (each.text for statements in self.source.code for each in statements)
        return samples_text(digest(*code, *self.files.values())[:8], recorder.recorded())


def source_stamp(data: bytes) -> str:
    return digest(data.replace(b"\r\n", b"\n"))


def _mentions(where: list[Cell], file: str) -> bool:
    name = file.rpartition("/")[2]
    module = rf"|(import|from) +{re.escape(name[:-3])}\b" if name.endswith(".py") else ""
    return any(re.search(re.escape(name) + module, cell["source"]) for cell in where)
