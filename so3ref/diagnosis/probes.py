"""The part of diagnosis that runs beside the student's code: it traces, edits and calls.

A `Probe` holds inputs and says which of them failed, but holds no expected value. What comes back
is plain data, and whoever asked judges it.
"""

import ast
import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np

from so3ref.common.answers import Plain
from so3ref.common.errors import OutOfTime
from so3ref.diagnosis import clues, places
from so3ref.diagnosis.accounts import account
from so3ref.diagnosis.copies import Copy
from so3ref.diagnosis.edits import proposed
from so3ref.diagnosis.edits.model import SMALL, Edit
from so3ref.diagnosis.meanings import gain, right_so_far, worths
from so3ref.diagnosis.meter import Meter, Runaway, library_calls
from so3ref.diagnosis.source import OutOfReach, gather
from so3ref.diagnosis.traces import Trace
from so3ref.diagnosis.tree import Change, called

Call: TypeAlias = tuple[tuple[Any, ...], int]
"""Arguments, and the number of draws if the function is a sampler."""

UNEDITED = -1
REFUSED = "refused"
"""In place of a result, for a ValueError. Any other failure to give one is None."""

_LARGEST_UNTRIED = 2500
"""Entries in a value of an edit's first call. One step can square this, which makes 50 MB."""
_LARGEST_UNEDITED = 400_000
_MOST_PER_CALL = 150_000
_PER_LIBRARY_CALL = 2
_FOR_TRACING = 400_000
_MOST_FOR_COMPARING = 5000
_MOST_FOR_COVERING = 40
_MAY_TAKE_LONGER = ("too few steps", "a threshold", "an indentation", "a condition")
_NO_EDIT = Edit("", 0, (), ())
_OPERATORS: dict[type, str] = {
    ast.Mult: "*",
    ast.MatMult: "@",
    ast.Pow: "**",
    ast.Div: "/",
    ast.Mod: "%",
}


@dataclass(frozen=True)
class Probe:
    """Calls the method of `Bench` that `action` names. "open" comes first, and "close" last."""

    action: Literal["open", "observe", "clue", "propose", "attempt", "weigh", "describe", "close"]
    args: tuple[Any, ...] = ()


class Caller(Protocol):
    def __call__(self, function: Callable[..., Any], call: Call, *, watched: bool) -> Plain:
        """Calls as marking does. If `watched`, a function that borrows gives no result."""


_open: list["Bench"] = []


STRICT = False
"""Tests set this, to hear of a fault in diagnosis itself."""


@contextmanager
def never_fatal() -> Iterator[None]:
    """No mark needs a diagnosis, so code that it can't cope with only makes it say less."""
    try:
        yield
    except (OutOfReach, Runaway):
        pass
    except Exception:
        if STRICT:
            raise


def examine(probe: Probe, function: Callable[..., Any], caller: Caller) -> Plain:
    """None if the answer can't be examined."""
    with never_fatal(), np.errstate(all="ignore"):
        if probe.action in ("open", "close"):
            _open.clear()
        if probe.action == "open":
            _open.append(Bench(function, *probe.args))
            return "open"
        for bench in _open:
            bench.caller = caller
            reply: Plain = getattr(bench, probe.action)(*probe.args)
            return reply
    return None


class Bench:
    """An answer under examination. Edits are known by their number, in the order proposed."""

    caller: Caller

    def __init__(
        self,
        function: Callable[..., Any],
        earlier: Sequence[str],
        calls: Sequence[Call],
        runs_away: bool,
    ) -> None:
        self._calls = calls
        self._runs_away = runs_away
        self._meter = Meter()
        self._copy = Copy(gather(function, earlier), self._meter)
        self._parameters = list(inspect.signature(function).parameters)
        self._edits: list[tuple[Copy, Edit]] = []
        self._tracing = _FOR_TRACING
        self._dearness = 1.0
        """By how much the meter falls short, where the answer calls heavy library functions."""
        self._usual = 3000
        """What the latest call for which edits were proposed cost without them."""
        self._failing: list[Trace] = []
        self._unseen: Sequence[Call] = ()

    def observe(
        self, failing: Sequence[Call], passing: Sequence[Call], others: Sequence[Call]
    ) -> Plain:
        """Trace calls that fail a criterion, some that pass it, and some of other criteria.

        Gives the first call's result, the words of the source, the operation that first gives a
        NaN, and whether these inputs have a branch of their own.
        """
        copy = self._copy
        self._meter.left, self._meter.largest = _MOST_PER_CALL, _LARGEST_UNEDITED
        copy.function((), Trace(copy.tree, ()))  # Builds it, which is no part of a call.
        with library_calls() as calls:
            first = self._traced(copy, failing[0])
        self._dearness = max(1, _PER_LIBRARY_CALL * calls[0] / (first.cost + copy.weight))
        if isinstance(first.error, Runaway) and not self._runs_away:
            raise OutOfReach  # It is only long, and too long to follow.
        self._failing = [first, *self._traces(copy, failing[1:])]
        self._unseen = (*passing, *others)
        nan = clues.first_nan(first)
        words = set(copy.answer.words)
        for node in copy.tree.span:
            words.add(_OPERATORS.get(type(getattr(node, "op", None)), type(node).__name__.lower()))
            given = first.value(node.args[0]) if isinstance(node, ast.Call) and node.args else None
            if isinstance(given, np.ndarray) and any(np.array_equal(given, a) for a in first.args):
                words.add(f"{called(node)}(argument)")
        if any(clues.lost_before(first, copy.tree.sites[each]) for each in copy.tree.conditions):
            words.add("test(cancelled)")
        apart = "apart" * self._is_apart(others)
        return [first.result, [*sorted(words)], nan[2] if nan else "", apart]

    def _is_apart(self, others: Sequence[Call]) -> bool:
        ways = {
            way: test
            for way, test, code in clues.arms(self._copy)
            if any(each.reached(test) for each in self._failing) and not clues.only_refuses(code)
        }
        return bool(clues.never_taken(ways, self._traces(self._copy, others)))

    def clue(
        self, slight: bool, wrong: Sequence[bool], mostly: bool, ordinary: bool, sought: str
    ) -> Plain:
        """The best clue in the traces last observed, of the kinds that are `sought`.

        `slight` if the errors are small, and `wrong` says which entries of the result are.
        `mostly` if most inputs of the criterion fail, and `ordinary` if they are no special ones.
        """
        copy, first = self._copy, self._failing[0]
        general = self._failing[-1]
        finders: list[Callable[[], clues.Clue | None]] = [
            lambda: self._no_value(ordinary) if sought != "an error" else None,
            lambda: clues.raised(copy, first) if first.error else None,
        ]
        # Where all inputs go one way, that way is wrong for special ones too.
        is_formula = mostly and (ordinary or not (slight or general.truths))
        if sought == "any":
            finders[:0] = [
                lambda: None if mostly and ordinary else self._unreached(),
                lambda: clues.near_miss(self._failing),
            ]
            finders += [
                lambda: clues.digits_lost(first) if slight else None,
                lambda: self._feeding(first if len(self._failing) < 3 else general, wrong),
                self._branch,
                lambda: places.left_over(copy, general, self._parameters) if is_formula else None,
            ]
        for find in finders:
            if (clue := find()) and all(map(copy.is_suspect, clue.nodes)):
                return [clue.cause, clue.advice, places.packed(copy, clue.nodes)]
        return ["", right_so_far(general, self._parameters), []]

    def _no_value(self, ordinary: bool) -> clues.Clue | None:
        trace = self._failing[0]
        if not trace.error and np.isfinite(places.numbers(trace.result)).all():
            return None
        clue = clues.no_value(trace)
        if clue and len(clue.nodes) == 1 and clue.cause == "a zero divisor":
            function = trace.tree.function(clue.nodes[0])
            if getattr(function, "name", None) != self._copy.answer.entry:
                # A helper divides by what it is given, and the fault may be its caller's.
                advice = "A helper divides by zero for this input. What is it given, and why?"
                return clues.Clue(clue.cause, advice, ())
            if ordinary and not all(map(clues.first_nan, self._failing)):
                # No guard would mend the others, and their fault may be what makes this zero.
                advice = (
                    "A divisor is zero for this input, but other inputs fail without that. Work "
                    "out by hand what leads up to it: should it be zero?"
                )
                return clues.Clue(clue.cause, advice, ())
        return clue

    def _feeding(self, trace: Trace, wrong: Sequence[bool]) -> clues.Clue | None:
        if set(self._parameters) - trace.tree.read:
            return None  # The wrong entries may only lack what the unused argument brings.
        return places.feeding(self._copy, trace, wrong, self._result)

    def _branch(self) -> clues.Clue | None:
        passing = list(self._traces(self._copy, self._unseen))
        return places.in_branch(self._copy, self._failing, passing)

    def _unreached(self) -> clues.Clue | None:
        """A branch that failing calls pass by, and that no input at all goes into."""
        first = self._failing[0]
        ways = {
            way: test
            for way, test, code in clues.arms(self._copy)
            if way[1] and (way[0], False) in first.truths and not clues.only_refuses(code)
        }
        ways = clues.never_taken(ways, self._traces(self._copy, self._calls))
        if len(ways) != 1:
            return None
        (test,) = ways.values()
        if not any(each.reached(test) for each in self._traces(self._copy, self._unseen)):
            return None  # These inputs were set apart before they came to it.
        advice = (
            "No input goes into this branch, not even those that fail. For which inputs is it "
            "meant, and what does the condition come to for them, with round-off?"
        )
        return clues.Clue("a branch never taken", advice, (test,))

    def propose(self, base: int, call: Call, passing: Sequence[int]) -> Plain:
        """Edits to the answer with edit `base`: the first one's number, their costs and lines."""
        copy = self._copy
        if base != UNEDITED:
            copy, edit = self._edits[base]
            copy = copy.changed(edit.changes)
        trace = self._traced(copy, call, with_scopes=True)
        self._usual = trace.cost
        if trace.error:
            self._usual = 1000 if isinstance(trace.error, Runaway) else 10_000
        too_large = any(
            np.size(each) > _LARGEST_UNTRIED
            for _, each in trace.events
            if isinstance(each, np.ndarray)
        )
        if not trace.truths or self._dearness * trace.cost > _MOST_FOR_COMPARING:
            passing = ()
        others = list(self._traces(copy, [self._calls[each] for each in passing]))
        edits: list[Edit] = []
        with never_fatal():  # The traces may still give a clue.
            edits = [] if too_large else proposed(copy, trace, others)
        first = len(self._edits)
        self._edits += ((copy, edit) for edit in edits)
        lines = [getattr(edit.marked[0], "lineno", 0) for edit in edits]
        spent = 15 * len(edits) + 60 * len(copy.tree.sites)
        numbers = ([first, spent], [edit.cost for edit in edits], lines)
        return [np.array(each, dtype=float) for each in numbers]

    def attempt(
        self, edits: Sequence[int], calls: Sequence[Call], allowance: int, stage: str
    ) -> Plain:
        """What is left of the allowance, and each edit's results, for as many as it covers."""
        results: list[Plain] = []
        for number in edits:
            copy, edit = self._edits[number] if number != UNEDITED else (self._copy, _NO_EDIT)
            most = int(_MOST_PER_CALL / self._dearness)
            if stage == "first":
                longer = edit.cause in _MAY_TAKE_LONGER
                most = min(most, (30 if longer else 3) * self._usual + 2000)
            watched = stage == "fresh" and edit.cost < SMALL
            row: list[Plain] = []
            for call in calls:
                if allowance <= 0:
                    return [np.array(float(allowance)), results]
                given = int(min(allowance, most * call[1]) / self._dearness) if call[1] else most
                self._meter.left = given
                size = sum(each.size for each in call[0] if isinstance(each, np.ndarray))
                self._meter.largest = max(_LARGEST_UNTRIED, 4 * size * (stage != "first"))
                row.append(self._outcome(copy, edit.changes, call, watched=watched))
                allowance -= int(self._dearness * (given - self._meter.left))
                allowance -= copy.weight + call[1] * (copy.weight - 90)
                if row[-1] is None and stage != "first" and len(edits) > 1:
                    break  # It has no result here, so the others hardly matter.
            results.append(row + [None] * (len(calls) - len(row)))
        return [np.array(float(allowance)), results]

    def weigh(self, edits: Sequence[int], call: Call) -> Plain:
        """For each edit, how much better it makes the variables agree with the derivation."""
        copy = self._edits[edits[0]][0]
        before = self._traced(copy, call)
        worth = worths(before)
        astray = [node for node in worth if not worth[node] and copy.is_suspect(node)]
        gains = np.zeros(len(edits))
        for place, number in enumerate(edits):
            changes = self._edits[number][1].changes
            is_worth_it = any(copy.tree.holds(each, changes[0].node) for each in astray)
            if is_worth_it and self._tracing > _FOR_TRACING / 2:
                gains[place] = gain(before, self._traced(copy, call, changes))
        return [gains]

    def describe(
        self, number: int, call: Call, passing: Sequence[int], covering: Sequence[int]
    ) -> Plain:
        """An edit's `Description`. It is proven code if the `passing` calls run it.

        With the edit, the `covering` calls should take every branch that `call` took without it.
        """
        copy, edit = self._edits[number]
        before, after = self._traced(copy, call), self._traced(copy, call, edit.changes)

        def others(changes: Sequence[Change], wider: bool) -> Iterator[Trace]:
            calls = [self._calls[each] for each in covering] if changes else self._calls
            if wider:
                calls = self._calls[:: 1 + len(self._calls) // _MOST_FOR_COVERING]
            return self._traces(copy, calls, changes)

        told = account(copy, edit, before, after, others, self._parameters)
        unedited = self._traces(copy, [self._calls[each] for each in passing])
        runs = sum(each.reached(edit.changes[0].node) for each in unedited)
        flags = edit.adds, 2 * runs > len(passing), bool(before.truths - after.truths)
        is_operator = told.clue.cause in ("a sign", "an operator")
        meant: places.Meant = "whole" if edit.adds else "operator" if is_operator else "start"
        return [
            told.clue.cause,
            told.clue.advice,
            places.packed(copy, told.clue.nodes, meant),
            places.packed(copy, told.equal),
            np.array([told.gained, told.lost, *flags], float),
        ]

    def _result(self, changes: Sequence[Change], args: tuple[Any, ...]) -> Plain:
        self._meter.left, self._meter.largest = 3 * self._usual + 2000, _LARGEST_UNTRIED
        return self._outcome(self._copy, changes, (args, 0))

    def _traces(
        self, copy: Copy, calls: Sequence[Call], changes: Sequence[Change] = ()
    ) -> Iterator[Trace]:
        return (self._traced(copy, call, changes) for call in calls)

    def _traced(
        self, copy: Copy, call: Call, changes: Sequence[Change] = (), *, with_scopes: bool = False
    ) -> Trace:
        trace = Trace(copy.tree, call[0], with_scopes=with_scopes)
        if self._tracing < 0:
            raise Runaway
        most = self._meter.left = _MOST_PER_CALL // 10 if self._runs_away else _MOST_PER_CALL
        is_edited = bool(changes) or copy is not self._copy
        self._meter.largest = _LARGEST_UNTRIED if is_edited else _LARGEST_UNEDITED
        trace.result = self._outcome(copy, changes, (call[0], 0), trace=trace)
        trace.cost = most - self._meter.left
        self._tracing -= int(self._dearness * trace.cost) + 2 * len(trace.events)
        return trace

    def _outcome(
        self,
        copy: Copy,
        changes: Sequence[Change],
        call: Call,
        *,
        watched: bool = False,
        trace: Trace | None = None,
    ) -> Plain:
        """The result in a list, or `REFUSED`, or None."""
        copy.args = call[0]
        try:
            return [self.caller(copy.function(changes, trace), call, watched=watched)]
        except (KeyboardInterrupt, OutOfTime):
            raise
        except BaseException as error:
            if trace is not None:
                trace.error = error
            return REFUSED if isinstance(error, ValueError) else None
