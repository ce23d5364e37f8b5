"""What an assignment gives points for, read from its notebook without running any of it."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from autograder.authoring import cells
from autograder.authoring.source import CourseError, Source
from autograder.notebooks.statements import Statement, bound_by, defined_by
from autograder.sandbox.program import NOTEBOOK_TOOLS
from so3ref.exercises import catalogue

_NAMING = ("define", "hidden_test", "check")


@dataclass(frozen=True)
class Question:
    """An exercise of a lesson's or the instructor's own, a cell of asserts, or a written answer.

    Its `name`, in tables and in the policy, is an exercise's function or else its cell's ID.
    """

    name: str
    kind: Literal["lesson", "own", "asserts", "written"]
    points: float
    cell: str
    """The ID of the cell that carries the points."""
    answer_cell: str
    """The ID of the cell that the student fills in, and that a comment goes with. May be empty."""
    names: tuple[str, ...] = ()
    """What the student's code must define."""
    has_asserts: bool = False

    @property
    def is_exercise(self) -> bool:
        return self.kind in ("lesson", "own")


def read_questions(source: Source) -> tuple[Question, ...]:
    """In the notebook's order."""
    questions: dict[str, Question] = {}
    for place, cell in enumerate(source.cells):
        if not cells.has_points(cell):
            continue
        name, points = cells.grade_id(cell), float(cells.settings(cell)["points"])
        question = Question(name, "written", points, name, name if cells.is_answer(cell) else "")
        if cells.is_test(cell):
            question = _tested(source, place, replace(question, kind="asserts"))
        if other := questions.get(question.name):
            raise source.error(
                place,
                f"{question.name} has its points in the cell {other.cell} already. Delete one of "
                "the two, or keep only asserts in this one.",
            )
        questions[question.name] = question
    if not questions:
        raise CourseError(
            f"{source.shown}: no cell has points. With nbgrader's toolbar, mark the answers and "
            "their tests."
        )
    return tuple(questions.values())


def tools_in(source: Source) -> frozenset[str]:
    """The course's tools, less those whose names the notebook uses for something of its own."""
    return frozenset({*NOTEBOOK_TOOLS, "define"} - source.own_names)


def asserts_in(source: Source, place: int) -> list[Statement]:
    """The statements of a test cell, without the calls of the course's tools."""
    tools = tools_in(source)
    return [each for each in source.code[place] if each.call not in tools]


def _tested(source: Source, place: int, question: Question) -> Question:
    code = source.code[place]
    if broken := next((each.error for each in code if each.error), None):
        raise source.error(place, f"Python cannot read `{broken.line}`: {broken.message}.")
    _refuse_idle_tests(source, place)
    calls = dict(_exercise_calls(source, place))
    rest = asserts_in(source, place)
    if not calls:
        homes = {name: _home(source, place, name) for each in rest for name in sorted(each.reads)}
        tested = {name: home for name, home in homes.items() if home and name not in bound_by(rest)}
        above = [each for each in source.cells[:place] if cells.is_answer(each)]
        nearest = cells.grade_id(above[-1]) if above and not cells.has_points(above[-1]) else ""
        if not tested and nearest:  # It may test what a cell between them worked out.
            answer = source.code[source.cells.index(above[-1])]
            tested = dict.fromkeys(sorted(defined_by(answer)), "")
        return replace(question, answer_cell=nearest, names=tuple(tested), has_asserts=True)
    name, *others = dict.fromkeys(calls.values())
    if others:
        raise source.error(place, f"it names {name} and {others[0]}. Give each its own test cell.")
    if "define" not in calls and name not in catalogue.exercises():
        raise source.error(
            place,
            f"no lesson has an exercise {name}. To make it one of your own, add "
            f"define({name}, inputs=...) to this cell. Or test it with asserts alone.",
        )
    if not (home := _home(source, place, name)):
        raise source.error(
            place, f"no answer cell above it defines {name}. Add that cell, or delete this one."
        )
    if "hidden_test(" in cells.split_region(source.cells[place]["source"], cells.HIDDEN_TESTS)[0]:
        raise source.error(
            place, "hidden_test belongs between ### BEGIN HIDDEN TESTS and ### END HIDDEN TESTS."
        )
    has_asserts = any(each.kind == "other" and _may_fail(each) for each in rest)
    kind: Literal["own", "lesson"] = "own" if "define" in calls else "lesson"
    return Question(name, kind, question.points, question.cell, home, (name,), has_asserts)


def _may_fail(statement: Statement) -> bool:
    """Whether it is a test, and no mere preparation such as `axis = unit([1, 2, 2])`."""
    return not isinstance(ast.parse(statement.text).body[0], ast.Assign | ast.FunctionDef)


def _exercise_calls(source: Source, place: int) -> Iterator[tuple[str, str]]:
    """Each tool that the cell calls on an exercise, with the exercise's name."""
    naming = tools_in(source).intersection(_NAMING)
    seen = set()
    for statement in source.code[place]:
        if statement.kind != "import" and statement.call not in naming:
            if buried := statement.reads & naming - {"check"}:
                raise source.error(place, f"{min(buried)}(...) must be a statement of its own.")
        elif statement.call:
            match ast.parse(statement.text).body[0]:
                case ast.Expr(ast.Call(args=[ast.Name(name) | ast.Constant(str(name)), *_])):
                    yield (f"another {name}" if statement.call in seen else statement.call), name
                    seen.add(statement.call)
                case _:
                    raise source.error(place, f"{statement.call} needs the function's name first.")


def _home(source: Source, place: int, name: str) -> str:
    """The ID of the answer cell that last defines the name before this place, if one does."""
    for above in reversed(range(place)):
        if name in defined_by(source.code[above]):
            cell = source.cells[above]
            return cells.grade_id(cell) if cells.is_answer(cell) else ""
    return ""


def _refuse_idle_tests(source: Source, place: int) -> None:
    """nbgrader runs no test by its name, as pytest would, and gives full marks for such a cell."""
    called = {name for code in source.code for each in code for name in each.reads - each.binds}
    for statement in source.code[place]:
        if statement.kind == "function" and "assert" in statement.text:
            for name in statement.binds - called:
                raise source.error(place, f"nothing calls {name}, so its asserts would never run.")
