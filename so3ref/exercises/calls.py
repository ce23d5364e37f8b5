"""Calls a student's function. This is the only part of marking that runs beside their code.

A `Request` holds inputs and a `Reply` holds plain results. Neither holds an expected value or a
mark, so both can cross to a process that is not trusted.
"""

import contextlib
import copy
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import so3ref
from so3ref.common.answers import Plain, Raised, plain
from so3ref.common.deadline import SLOWNESS
from so3ref.common.errors import OutOfTime
from so3ref.diagnosis.probes import Call, Probe, examine
from so3ref.exercises import catalogue
from so3ref.exercises.borrowing import Watch
from so3ref.exercises.model import Function, Planted
from so3ref.exercises.recorded import Recorded
from so3ref.exercises.surroundings import quiet, repeatable

SECONDS_PER_REQUEST = 10.0 * SLOWNESS
"""The default limit on computing time, the same in a kernel and in the grader."""

# Tracing doubles the cost of a call, and a sampler that borrows does so from its first draws.
_WATCHED_DRAWS = 50


@dataclass(frozen=True)
class Request:
    """Calls to make to one function, with the reference in place of those in `replace`.

    With `draws`, each call is made that many times, and its outcome holds all the results.
    The catalogue does not know an instructor's `own` exercise. The `references` of such earlier
    ones never enter a confined process: it gets a way to have the grader call them.
    """

    exercise: str
    calls: tuple[tuple[Any, ...], ...]
    replace: tuple[str, ...] = ()
    seed: int = 0
    draws: int = 0
    own: bool = False
    references: Mapping[str, Function] = field(default_factory=dict)
    probe: Probe | None = None
    """In place of calls: a step of diagnosis, which the reply's one outcome answers."""


@dataclass(frozen=True)
class Outcome:
    value: Plain = None
    raised: Raised | None = None


@dataclass(frozen=True)
class Reply:
    """One outcome for each call, unless the function is `undefined` or was `stopped`."""

    outcomes: tuple[Outcome, ...] = ()
    notes: tuple[str, ...] = ()
    """Harmless habits that are worth a remark."""
    used: tuple[str, ...] = ()
    """The replaced functions that the answer did call."""
    borrowed: str | None = None
    undefined: bool = False
    broken: Raised | None = None
    """Why the cell that should define the function failed, if that is known."""
    stopped: str | None = None
    """Words that fit after "Your function", such as "ran for more than 10 s"."""


def answer(request: Request, namespace: dict[str, Any], function: Function | None = None) -> Reply:
    """Make the calls, to `function` or else to the one that `namespace` holds."""
    function = namespace.get(request.exercise) if function is None else function
    if not callable(function):
        return Reply(undefined=True)
    notes: list[str] = []
    with quiet(notes), repeatable(request.seed, namespace), _replaced(request, namespace) as used:
        caller = _Caller(request, function, notes)
        if request.probe:
            return Reply((Outcome(examine(request.probe, function, caller.instead)),))
        outcomes = tuple(caller.outcome(args, request.draws) for args in request.calls)
    return Reply(outcomes, tuple(dict.fromkeys(notes)), tuple(sorted(used)), caller.watch.borrowed)


class _Caller:
    def __init__(self, request: Request, function: Function, notes: list[str]) -> None:
        name = request.exercise
        self.function = function
        self._is_own = request.own
        self.planted = () if request.own else catalogue.exercise(name).planted
        if request.own:
            self.watch = Watch(set(so3ref.__all__) - {name}, ())
        else:
            self.watch = Watch(catalogue.may_call(name), catalogue.exercise(name).shortcuts)
        self.notes = notes
        is_project = not request.own and catalogue.exercise(name).project
        self._is_watched = not (is_project or request.probe) and self.watch.is_needed_for(function)

    def outcome(self, args: tuple[Any, ...], draws: int) -> Outcome:
        try:
            return Outcome(self._sample(args, draws) if draws else self._call(args))
        except (KeyboardInterrupt, OutOfTime):
            raise
        except BaseException as error:  # SystemExit, too, ends no more than this call.
            return Outcome(raised=Raised.of(error))

    def instead(self, function: Function, call: Call, *, watched: bool) -> Plain:
        """The result of another function, such as an edited copy. Errors are let through."""
        self.function, self._is_watched, self.watch.borrowed = function, watched, None
        args, draws = call
        result = self._sample(args, draws) if draws else self._call(args)
        return None if self.watch.borrowed else result

    def _sample(self, args: tuple[Any, ...], draws: int) -> Plain:
        results: list[Plain] = []
        for draw in range(draws):
            result = self._call(args) if draw < _WATCHED_DRAWS else plain(self.function(*args))
            if result is None or isinstance(result, str):
                return result
            results.append(result)
        shapes = {result.shape if isinstance(result, np.ndarray) else None for result in results}
        return np.array(results) if len(shapes) == 1 and None not in shapes else results

    def _call(self, args: tuple[Any, ...]) -> Plain:
        tried: set[str] = set()
        given = [self._argument(arg, tried) for arg in args]
        result = self._watched(given) if self._is_watched else self.function(*given)
        if isinstance(result, np.matrix):
            self.notes.append("You return an np.matrix, whose * differs from an array's.")
        if any(map(_changed, args, given)):
            self.notes.append("Your function changes its argument. Work on a copy.")
        if self.planted and not tried and result is not None:
            return "a verdict without calling what you were given"
        return plain(result)

    def _watched(self, args: list[Any]) -> object:
        before = sys.gettrace()
        self.watch.caller = sys._getframe()
        sys.settrace(self.watch.trace)
        try:
            return self.function(*args)
        finally:
            sys.settrace(before)

    def _argument(self, arg: Any, tried: set[str]) -> Any:
        if isinstance(arg, Planted):
            # One with a state, such as a sampler that replays its draws, starts afresh each time.
            planted = copy.copy(self.planted[arg.variant][arg.position])
            return _stand_in(planted, "planted", tried)
        if callable(arg) and not self._is_own:
            # A lesson's function, such as a residual, is there to be called: that is no borrowing.
            return _stand_in(arg, "given", set())
        return copied(arg)


def copied(arg: Any) -> Any:
    """An argument that a function may change at no cost to the next one."""
    if isinstance(arg, float):
        return arg
    return arg.copy() if isinstance(arg, np.ndarray) else copy.deepcopy(arg)


def _changed(before: Any, after: Any) -> bool:
    if isinstance(before, np.ndarray):
        return bool(before.tobytes() != after.tobytes())
    return False


def _stand_in(function: Function, name: str, used: set[str]) -> Function:
    """`function` under a name that gives nothing away. Calling it adds `name` to `used`."""

    def implementation(*args: Any, **options: Any) -> Any:
        used.add(name)
        return function(*args, **options)

    return implementation


@contextlib.contextmanager
def _replaced(request: Request, namespace: dict[str, Any]) -> Iterator[set[str]]:
    """Put references in place of the student's functions, also under their other names."""
    used: set[str] = set()
    stand_ins: dict[str, Function] = {}
    for name in request.replace:
        own = namespace.get(name)
        aliases = [key for key, value in namespace.items() if value is own and callable(own)]
        reference = request.references.get(name) or catalogue.exercise(name).reference
        if isinstance(reference, Recorded) and callable(own):
            reference = reference.or_else(own)
        stand_ins |= dict.fromkeys([name, *aliases], _stand_in(reference, name, used))
    saved = {key: namespace[key] for key in stand_ins if key in namespace}
    namespace.update(stand_ins)
    try:
        yield used
    finally:
        for key in stand_ins:
            namespace.pop(key, None)
        namespace.update(saved)
