"""The judging side's view of an answer under examination.

What comes back may be forged by the student's code, so anything of the wrong form ends the
diagnosis, and the allowance is counted here too.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from so3ref.common.answers import Misshapen, Plain, conform
from so3ref.diagnosis.claims import Evidence
from so3ref.diagnosis.probes import REFUSED, Call, Probe
from so3ref.exercises.judges import flat
from so3ref.exercises.marks import Pointer
from so3ref.exercises.model import Case, Criterion, Planted, Trial

T = TypeVar("T")

_PER_PROBE = 500
_FOR_CONFIRMING = 250_000
"""A repair that was found may be run on all inputs for so much beyond the allowance."""


class Lost(Exception):
    """The answer can't be examined any further."""


@dataclass(eq=False)
class Test:
    """A case of the criterion at `place`, and whether the answer as it stands passed it."""

    __test__ = False

    place: int
    criterion: Criterion
    case: Case
    want: Any
    passed: bool = False
    _judged: dict[bytes, bool] = field(default_factory=dict)

    @property
    def draws(self) -> int:
        return self.criterion.draws

    @property
    def call(self) -> Call:
        return self.case.args, self.draws

    @property
    def size(self) -> int:
        return sum(each.size for each in self.case.args if isinstance(each, np.ndarray))

    def read(self, result: Plain) -> Any:
        """The result in the form of `want`, or `REFUSED`, or None."""
        if isinstance(result, str):
            return REFUSED
        if self.want is None or not isinstance(result, list) or len(result) != 1:
            return None
        try:
            return conform(result[0], self.want)[0]
        except Misshapen:
            return None

    def accepts(self, got: Any) -> bool:
        if got is None or got is REFUSED or self.want is None:
            return got is REFUSED and self.want is None
        numbers = flat(got)
        key = numbers.tobytes()
        if key not in self._judged:
            try:
                trial = Trial(self.case, got, self.want)
                self._judged[key] = bool(np.isfinite(numbers).all()) and not self.criterion.judge(
                    trial
                )
            except Exception:  # An edit can give results that no judge was written for.
                self._judged[key] = False
        return self._judged[key]

    def nearest(self, got: Any) -> Any:
        """`want`, or its negative if that is right as well and nearer, as for a quaternion."""
        is_array = isinstance(self.want, np.ndarray) and isinstance(got, np.ndarray)
        is_opposite = is_array and flat(got) @ flat(self.want) < 0
        return -self.want if is_opposite and self.accepts(-self.want) else self.want

    def passes(self, result: Plain) -> bool:
        return self.accepts(self.read(result))


@dataclass(frozen=True)
class Description:
    """Of a clue, or of an edit with its `Account`."""

    cause: str
    advice: str
    pointers: tuple[Pointer, ...]
    equal: tuple[Pointer, ...] = ()
    gained: float = 0
    lost: float = 0
    adds: bool = False
    is_proven: bool = False
    """Whether the code that it changes gives right results for random ordinary inputs."""
    reroutes: bool = False
    """Whether the failing call goes through other branches with it."""

    @property
    def lines(self) -> frozenset[tuple[str, int]]:
        return frozenset((each.helper, each.number) for each in self.pointers)


def unseen(drawn: Sequence[Test], seen: Sequence[Test]) -> list[Test]:
    """A dozen of those whose input is new. With no input to speak of, chance makes a call new."""

    def key(test: Test) -> object:
        return [
            each.tobytes() if isinstance(each, np.ndarray) else repr(each)
            for each in test.case.args
        ]

    old = [
        key(each) for each in seen if each.case.args and not isinstance(each.case.args[0], Planted)
    ]
    return spread([each for each in drawn[::-1] if key(each) not in old], 12)[::-1]


def spread(items: Sequence[T], count: int) -> list[T]:
    """So many of them, evenly apart, from the first on."""
    return list(items[:: max(1, len(items) // count)][:count])


def varied(tests: Sequence[Test], count: int) -> list[Test]:
    """So many of every kind: from both ends of each criterion in turn."""
    depth: dict[Test, int] = {}
    for _, group in itertools.groupby(tests, lambda each: each.place):
        own = list(group)
        depth |= {each: min(n, len(own) - 1 - n) for n, each in enumerate(own)}
    return sorted(tests, key=depth.__getitem__)[:count]


class Link:
    def __init__(self, ask: Callable[[Probe], Plain]) -> None:
        self._ask = ask
        self.allowance = 0

    def _reply(self, action: Any, *args: Any, form: Sequence[type]) -> list[Any]:
        self.allowance -= _PER_PROBE
        reply = self._ask(Probe(action, args))
        return _checked(reply, form)

    def open(self, earlier: Sequence[str], tests: Sequence[Test], *, runs_away: bool) -> None:
        self._numbers = {each: number for number, each in enumerate(tests)}
        calls = [each.call for each in tests]
        if not isinstance(self._ask(Probe("open", (earlier, calls, runs_away))), str):
            raise Lost

    def close(self) -> None:
        self._ask(Probe("close"))

    def observe(self, *groups: Sequence[Test]) -> tuple[Plain, Evidence]:
        calls = ([each.call for each in group] for group in groups)
        result, words, nan, apart = self._reply("observe", *calls, form=(object, list, str, str))
        return result, Evidence(frozenset(map(str, words)), nan, bool(apart))

    def clue(self, *hints: Any) -> Description:
        cause, advice, places = self._reply("clue", *hints, form=(str, str, list))
        return Description(cause, advice, _pointers(places))

    def propose(
        self, base: int, test: Test, passing: Sequence[Test]
    ) -> list[tuple[int, float, int]]:
        """Each edit's number, cost and line, the cheapest first."""
        if self.allowance <= 0:
            return []
        numbers = [self._numbers[each] for each in passing]
        reply = self._reply("propose", base, test.call, numbers, form=[np.ndarray] * 3)
        first, spent = _numbers(reply[0], 2)
        costs, lines = (_numbers(each, reply[1].size) for each in reply[1:])
        self.allowance -= max(0, int(spent))
        return [(int(first) + n, costs[n], int(lines[n])) for n in range(len(costs))]

    def attempt(
        self, edits: Sequence[int], tests: Sequence[Test], stage: str, reserve: int = 0
    ) -> list[list[Plain]]:
        """The edits' results, for as many edits as the allowance covers."""
        beyond = _FOR_CONFIRMING if stage in ("all", "fresh") else 10_000 * (stage == "sample")
        given = self.allowance - reserve + beyond
        if not (edits and tests):
            return [[] for _ in edits]
        if given <= 0:
            return []
        calls = [each.call for each in tests]
        left, rows = self._reply("attempt", edits, calls, given, stage, form=(np.ndarray, list))
        self.allowance -= max(given - int(_numbers(left, 1)[0]), 50 * len(rows) * len(tests))
        return [_checked(row, [object] * len(tests)) for row in rows[: len(edits)]]

    def weigh(self, edits: Sequence[int], test: Test) -> list[float]:
        return _numbers(self._reply("weigh", edits, test.call, form=[np.ndarray])[0], len(edits))

    def describe(self, edit: int, test: Test, *groups: Sequence[Test]) -> Description:
        form = (str, str, list, list, np.ndarray)
        args = (edit, test.call, *([self._numbers[each] for each in group] for group in groups))
        cause, advice, *places, numbers = self._reply("describe", *args, form=form)
        pointers, equal = map(_pointers, places)
        gained, lost, *flags = _numbers(numbers, 5)
        return Description(cause, advice, pointers, equal, gained, lost, *map(bool, flags))


def _checked(value: Plain, form: Sequence[type]) -> list[Any]:
    if not isinstance(value, list) or len(value) != len(form):
        raise Lost
    if not all(map(isinstance, value, form)):
        raise Lost
    return value


def _numbers(array: Any, count: int) -> list[float]:
    if array.size != count or array.dtype.kind != "f" or not (np.abs(array) < 1e12).all():
        raise Lost
    return list(array.ravel().tolist())


def _pointers(places: list[Plain]) -> tuple[Pointer, ...]:
    found = []
    for place in places[:10]:
        text, helper, numbers = _checked(place, (str, str, np.ndarray))
        number, start, end = map(int, _numbers(numbers, 3))
        if not (number > 0 and 0 <= start <= end <= len(text)):
            raise Lost
        found.append(Pointer(number, text, start, end, helper))
    return tuple(found)
