"""Runs an instructor's plain asserts in the grader, where a student's code cannot patch them.

Each name that an answer cell defines is fetched from the student's process: data as a copy, and a
function as a stand-in that makes the call over there. The points are those that nbgrader gives.
"""

import ast
import builtins
import contextlib
import io
import reprlib
import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from autograder.authoring import cells
from autograder.authoring.examiner import beside, compiled, statements_for
from autograder.authoring.master import Master
from autograder.authoring.questions import Question, asserts_in
from autograder.notebooks.statements import Statement
from autograder.sandbox.errands import Errand, Report, arguments
from so3ref.common.answers import Raised
from so3ref.common.deadline import within
from so3ref.common.errors import OutOfTime
from so3ref.exercises.marks import CriterionMark, Finding, Mark

_BRIEF = reprlib.Repr()
_BRIEF.maxother = _BRIEF.maxstring = 200
_BRIEF.maxlist = _BRIEF.maxtuple = 12


class _Stopped(BaseException):
    """The student's code passed a limit. No `except` in a test may take this for a refusal."""


class _Student:
    """The student's names, as the tests see them in `namespace`."""

    def __init__(self, send: Callable[[Errand], Report]) -> None:
        self.namespace: dict[str, Any] = {"__name__": "__main__"}
        self.last_call = ""
        self.raised: dict[BaseException, Raised] = {}
        self.missing: dict[str, Raised] = {}
        self._send = send
        self._fetched: dict[str, Any] = {}
        self._warned: dict[Any, Any] = {}

    def fetch(self, name: str) -> None:
        report = self._ask(Errand(name))
        if report.raised:
            self.missing[name] = report.raised
            self.namespace.pop(name, None)
        else:
            value = _StandIn(self, name, report.value) if report.is_function else report.value
            self.namespace[name] = self._fetched[name] = value

    def call(self, name: str, args: tuple[Any, ...], options: dict[str, Any]) -> Any:
        now = self.namespace
        rebound = {k: now[k] for k, v in self._fetched.items() if k in now and now[k] is not v}
        deleted = tuple(k for k in self._fetched if k not in now)
        errand = Errand(name, args, options, rebound, deleted, dict(np.geterr()))
        shown = [*map(_BRIEF.repr, args), *(f"{k}={_BRIEF.repr(v)}" for k, v in options.items())]
        self.last_call = f"{name}({', '.join(shown)})"
        report = self._ask(errand)
        sys.stdout.write(report.printed[0])
        sys.stderr.write(report.printed[1])
        for category, text in report.warned:
            warnings.warn_explicit(text, _kind(category, Warning), name, 1, registry=self._warned)
        for mine, theirs in zip(arguments(errand), report.arguments, strict=False):
            _change_alike(mine, theirs)
        if report.raised:
            error = _kind(report.kind, Exception)(report.raised.message)
            self.raised[error] = report.raised
            raise error
        self.last_call += f", which returned {_BRIEF.repr(report.value)}"
        return report.value

    def _ask(self, errand: Errand) -> Report:
        report = self._send(errand)
        if report.stopped:
            raise _Stopped(f"{errand.name} {report.stopped}")
        return report


class _StandIn:
    """No function, so that a test which looks into the student's code fails when it is built."""

    def __init__(self, student: _Student, name: str, doc: Any) -> None:
        self._student, self.__name__, self.__doc__ = student, name, doc

    def __call__(self, *args: Any, **options: Any) -> Any:
        return self._student.call(self.__name__, args, options)

    def __reduce__(self) -> tuple[Any, ...]:
        """As an argument, it is the student's own function again."""
        return eval, (f"__import__('__main__').{self.__name__}",)


def _kind(name: str, base: Any) -> Any:
    found = getattr(builtins, name, None) or getattr(np.linalg, name, None)
    is_plain = isinstance(found, type) and issubclass(found, base)
    return found if is_plain and not name.endswith(("codeError", "lateError", "Group")) else base


def _change_alike(mine: Any, theirs: Any) -> None:
    """A test can see what the call did to its arguments."""
    if type(mine) is not type(theirs):
        return
    if isinstance(mine, np.ndarray):
        if mine.flags.writeable and (mine.shape, mine.dtype) == (theirs.shape, theirs.dtype):
            mine[...] = theirs
    elif (
        isinstance(mine, list | dict | set)
        and repr(mine) != repr(theirs)
        and "<an object" not in repr(theirs)
    ):
        mine.clear()
        (mine.extend if isinstance(mine, list) else mine.update)(theirs)


def run_asserts(
    master: Master,
    question: Question,
    send: Callable[[Errand], Report],
    *,
    seed: int,
    seconds: float,
    shows_hidden: bool = False,
) -> Mark:
    """What one test cell earns."""
    run = _Run(master, question, _Student(send), shows_hidden)
    stderr = io.StringIO()
    with (
        beside(master.files, seed),
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(stderr),
        warnings.catch_warnings(),
    ):
        warnings.resetwarnings()
        warnings.showwarning = lambda message, *_: print(message, file=sys.stderr)
        try:
            result = within(seconds, lambda: run.all(stderr))
        except (Exception, SystemExit, _Stopped, OutOfTime) as error:
            return run.failed(error)
    if question.is_exercise:
        return _mark(question, question.points)
    if complaint := stderr.getvalue().strip():
        return _mark(question, 0, Finding(f"A warning counts as a failure here: {complaint[:200]}"))
    return _mark(question, _credit(result, question.points))


class _Run:
    def __init__(
        self, master: Master, question: Question, student: _Student, shows_hidden: bool
    ) -> None:
        self._master, self._question, self._student = master, question, student
        self._place = master.place(question.cell)
        text = master.source.cells[self._place]["source"]
        hides_all = question.kind == "own" and "BEGIN HIDDEN" not in text
        visible = "" if hides_all else cells.split_region(text, cells.HIDDEN_TESTS)[0]
        self._visible = text if shows_hidden else visible
        self._running = ""

    def all(self, stderr: io.StringIO) -> Any:
        """Run what the cell needs of those above it, and then the cell. Returns its last value."""
        source, namespace = self._master.source, self._student.namespace
        tests = asserts_in(source, self._place)
        needed = statements_for(source, self._master.imports, tests) if tests else []
        for statement in needed:
            if statement not in tests:
                self._prepare(statement)
        stderr.seek(0)
        stderr.truncate()
        result = None
        for statement in tests:
            self._running, self._student.last_call = statement.text, ""
            is_value = isinstance(ast.parse(statement.text).body[0], ast.Expr)
            result = eval(compiled(statement.text, "eval" if is_value else "exec"), namespace)
        return result

    def _prepare(self, statement: Statement) -> None:
        cell = self._master.source.cells[statement.cell]
        if cells.is_answer(cell) and statement.kind != "import":
            for name in sorted(statement.binds):
                self._student.fetch(name)
            return
        # nbgrader, too, goes on after an error in another cell.
        with contextlib.suppress(Exception):
            exec(compiled(statement.text), self._student.namespace)

    def failed(self, error: BaseException) -> Mark:
        student, question = self._student, self._question
        raised = student.raised.get(error) or student.missing.get(
            getattr(error, "name", None) or ""
        )
        if raised and (raised.not_started or (raised.kind == "NameError" and not raised.line)):
            return Mark(question.name, "not started", _mark(question, 0).criteria)
        is_shown = bool(self._running) and self._running in self._visible
        test = "A test" if is_shown else "A hidden test"
        if isinstance(error, _Stopped | OutOfTime):
            text = f"{test} was stopped: {error or 'it ran for too long'}."
        elif raised:
            text = f"In {test.lower()}, your code raised {raised}"
        else:
            text = f"{test} failed" + (f" with {Raised.of(error)}" if is_shown else ".")
        values = [("the test", self._running)] * is_shown
        values += [("its last call", student.last_call)] * bool(student.last_call)
        return _mark(question, 0, Finding(text, tuple(values), line=raised.line if raised else ""))


def _credit(result: Any, points: float) -> float:
    """nbgrader takes a cell's last value for its points, if it prints as a number that could be."""
    try:
        value = float(repr(result))
    except ValueError:
        return points
    return value if 0 <= value <= points else points


def _mark(question: Question, points: float, finding: Finding | None = None) -> Mark:
    criteria = [CriterionMark("the tests", question.points, finding is None and points > 0)]
    if points == question.points:
        criteria = [CriterionMark("the tests", points, finding is None)]
    elif points:
        rest = CriterionMark("the other tests", question.points - points, False)
        criteria = [CriterionMark("some tests", points, True), rest]
    return Mark(question.name, "marked", tuple(criteria), (finding,) if finding else ())
