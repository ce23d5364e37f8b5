"""What a notebook calls: `check`, `score`, the hidden test and `use_assignment`."""

import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from types import FrameType
from typing import Any

from so3ref import __version__
from so3ref.common.deadline import within
from so3ref.common.errors import OutOfTime
from so3ref.common.lessons import package_names
from so3ref.exercises import catalogue, report
from so3ref.exercises.calls import SECONDS_PER_REQUEST, Reply, Request, answer
from so3ref.exercises.marking import PUBLIC_SEED, Marker, seed_from
from so3ref.exercises.model import Assignment, Function
from so3ref.exercises.needs import needs
from so3ref.exercises.own import ASSIGNMENT
from so3ref.exercises.samples import samples_from

_ASCII = str.maketrans({"✓": "[ok]", "✗": "[failed]", "π": "pi", "θ": "theta", "−": "-", "│": "|"})


def require_version(needed: str) -> None:
    """Raise ImportError if this so3ref is older than, say, "0.2". `so3 build` writes the call."""
    have, want = ([int(part) for part in each.split(".")[:2]] for each in (__version__, needed))
    if have < want:
        raise ImportError(f"This notebook needs so3ref {needed}, and has {__version__}.")


def use_assignment(
    name: str, points: Mapping[str, float], *, written: int = 1, samples: str = ""
) -> None:
    """Tell `check` and `score` what this notebook asks for. `so3 build` writes the call."""
    own = samples_from(samples) if samples else {}
    exercises = tuple(own.get(each) or catalogue.exercise(each) for each in points)
    sys._getframe(1).f_globals[ASSIGNMENT] = Assignment(name, exercises, dict(points), written)


def check(f: Function) -> None:
    """Try your function on each criterion of its exercise, and show what it earns and why."""
    caller = sys._getframe(1)
    name = _exercise_name(f, caller)
    assignment = _assignment_with(name, caller.f_globals)
    # Follow-through needs the names that `f` sees, which differ if it was imported.
    namespace = getattr(f, "__globals__", caller.f_globals)
    if str(namespace.get("__name__")).startswith("so3ref."):
        namespace = caller.f_globals
    marker = Marker(run_here(namespace, {name: f}), assignment, seed=PUBLIC_SEED, thorough=False)
    mark = marker.mark(name)
    mark = replace(mark, remarks=(*mark.remarks, *needs(f, caller.f_globals.get("__name__", ""))))
    _show(report.as_text(mark), report.as_html(mark))


def score(lesson: str) -> None:
    """Check every function of a lesson, such as "00_start", and show the points so far."""
    namespace = sys._getframe(1).f_globals
    assignment = namespace.get(ASSIGNMENT)
    # An instructor's own notebook has no name for its assignment until it is built.
    if assignment is None or (assignment.name != lesson and lesson in package_names()):
        assignment = catalogue.lesson(lesson)
    marker = Marker(run_here(namespace), assignment, seed=PUBLIC_SEED, thorough=False)
    marks = [marker.mark(exercise.name) for exercise in assignment.exercises]
    shown = (lesson, marks, assignment.written)
    _show(report.score_as_text(*shown), report.score_as_html(*shown))


def hidden_test(name: str, namespace: dict[str, Any]) -> float:
    """The points for an exercise, on inputs drawn from the secret in SO3_SECRET.

    This ends a test cell under stock nbgrader, which gives full marks for anything but a
    built-in float between zero and the maximum.
    """
    seed = seed_from(os.environ.get("SO3_SECRET", ""))
    assignment = _assignment_with(name, namespace)
    return Marker(run_here(namespace), assignment, seed=seed).mark(name, diagnosed=False).points


def _assignment_with(name: str, namespace: dict[str, Any]) -> Assignment:
    """The notebook's, or else the lesson that the exercise comes from."""
    assignment: Assignment | None = namespace.get(ASSIGNMENT)
    return assignment if assignment and assignment.find(name) else catalogue.lesson_of(name)


def run_here(
    namespace: dict[str, Any],
    functions: dict[str, Function] | None = None,
    *,
    seconds: float = SECONDS_PER_REQUEST,
) -> Callable[[Request], Reply]:
    """A runner for `Marker` in this process. `functions` take the place of the namespace's."""

    def run(request: Request) -> Reply:
        function = (functions or {}).get(request.exercise)
        try:
            return within(seconds, lambda: answer(request, namespace, function))
        except OutOfTime:
            return Reply(stopped=f"ran for more than {seconds:g} s")

    return run


def _exercise_name(f: object, caller: FrameType) -> str:
    if not callable(f):
        raise TypeError("check takes the function itself, as in check(RotZ), not its result.")
    # `InvTgCoordRotId = SkewSymMat` is a fair answer, so the name in the call comes first.
    spelled = [name for name in caller.f_code.co_names if caller.f_globals.get(name) is f]
    own = getattr(f, "__name__", repr(f))
    assignment = caller.f_globals.get(ASSIGNMENT, Assignment(""))
    for name in [*spelled, own]:
        if assignment.find(name) or name in catalogue.exercises():
            return name
    raise ValueError(
        f"No exercise is called {own}. Keep the name that the lesson gives, and run the set-up "
        "cell first."
    )


def _show(text: str, html: str) -> None:
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        from IPython.display import display

        display({"text/plain": text, "text/html": html}, raw=True)
        return
    try:
        print(text)
    except UnicodeEncodeError:
        print(text.translate(_ASCII).encode("ascii", "replace").decode())
