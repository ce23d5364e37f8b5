"""One notebook's run: whatever its code does, it costs only the statement or request it is in."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from autograder.sandbox import wire
from autograder.sandbox.errands import Errand, Report, unpack_report
from autograder.sandbox.limits import MEGABYTE, Limits
from autograder.sandbox.process import Child, Heard
from autograder.sandbox.program import Program, Step
from so3ref.common.answers import Raised
from so3ref.common.errors import OutOfTime
from so3ref.exercises.calls import Outcome, Reply, Request

# After so many stopped statements only declarations are run, and after twice as many, nothing.
_MOST_STOPS = 3
# The same goes once the statements together have taken so many times the limit for one.
_MOST_TIME = 6
_MOST_KILLS = 2
_MOST_REMARKS = 5
_PROBE_SECONDS = 0.25
# After these, the process may be short of something that the next exercise needs.
_EXHAUSTION = ("MemoryError", "OSError")
_UNREACHABLE = "could not be reached, because the notebook's cells ran away"


class Session:
    """Runs requests against a program, in a child that is replaced whenever it has to be."""

    def __init__(self, program: Program, limits: Limits, private: tuple[Path, ...] = ()) -> None:
        self.unenforced: tuple[str, ...] = ()
        self._program = program
        self._limits = limits
        self._private = private
        self._child: Child | None = None
        self._stopped: dict[Step, str] = {}
        self._failed: dict[Step, Raised] = {}
        self._stopped_functions: dict[str, str] = {}
        self._declarations_only = False
        self._kills = 0
        self._probing = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._retire()

    def run(self, request: Request) -> Reply:
        """A runner for `Marker`."""
        if request.probe:
            return self._probed(request)
        child = self._loaded_child()
        if child is None:
            return Reply(stopped=_UNREACHABLE)
        if request.exercise in self._program.broken:
            return Reply(broken=self._program.broken[request.exercise])
        before = child.usage
        heard = child.ask(request, wire.unpack_reply)
        if heard.stopped:
            self._retire()
            if self._is_excused(heard):
                return self.run(request)
            self._stopped_functions.setdefault(request.exercise, heard.stopped)
            return Reply(stopped=heard.stopped)
        (reply,) = heard.answers
        if (
            child.usage.threads > before.threads
            or child.usage.memory - before.memory > self._limits.memory_mb * MEGABYTE / 20
            or any(each.raised and each.raised.kind in _EXHAUSTION for each in reply.outcomes)
        ):
            self._retire()
        if reply.undefined:
            return Reply(undefined=True, broken=self._why_missing(request.exercise))
        if not any(each.raised for each in reply.outcomes):
            return reply
        outcomes = (self._with_first_cause(each, request.exercise) for each in reply.outcomes)
        return replace(reply, outcomes=tuple(outcomes))

    def _probed(self, request: Request) -> Reply:
        """A step of diagnosis. Its budget is a count, so only code that cheats runs out of time."""
        child = self._loaded_child() if self._probing < self._limits.cpu_seconds else None
        if child is None:
            return Reply()
        before = child.usage.cpu_seconds + child.idle_seconds
        heard = child.ask(request, wire.unpack_reply)
        if heard.stopped:
            self._retire()
            self._probing = math.inf
            return Reply()
        # Ordinary probes take far less, and how long they take must not decide what is said.
        self._probing += max(
            0, child.usage.cpu_seconds + child.idle_seconds - before - _PROBE_SECONDS
        )
        return heard.answers[0]

    def send(self, errand: Errand) -> Report:
        """Fetch a value or make a call, for an instructor's asserts."""
        try:
            child = self._loaded_child()
            if child is None:
                return Report(stopped=_UNREACHABLE)
            heard = child.ask(errand, unpack_report)
        except OutOfTime:
            self._retire()  # It may be in the middle of an answer.
            raise
        if heard.stopped:
            self._retire()
            if self._is_excused(heard):
                return self.send(errand)
            self._stopped_functions.setdefault(errand.name, heard.stopped)
            return Report(stopped=heard.stopped)
        (report,) = heard.answers
        return replace(report, raised=self._with_first_cause(Outcome(raised=report.raised)).raised)

    @property
    def remarks(self) -> tuple[str, ...]:
        """For the instructor: what was stopped, and the first failure in each cell."""
        stops = [f"A statement in cell {step.cell} {why}." for step, why in self._stopped.items()]
        if self._declarations_only:
            stops.append("The cells ran away, so in the end only imports and functions were run.")
        failures: dict[int, str] = {}
        for step, raised in self._failed.items():
            if step.is_students:
                message = " ".join(str(raised).split())[:100].rstrip(".")
                failures.setdefault(step.cell, f"Cell {step.cell} raised {message}.")
        functions = [f"{name} {why}." for name, why in self._stopped_functions.items()]
        return (*stops, *list(failures.values())[:_MOST_REMARKS], *functions)

    def _loaded_child(self) -> Child | None:
        """A child that has run the program, less the statements that had to be stopped."""
        while self._child is None and len(self._stopped) < 2 * _MOST_STOPS:
            self._child = Child(self._limits, self._private, self._program)
            self.unenforced = tuple(self._child.unenforced)
            self._load(self._child)
        return self._child

    def _load(self, child: Child) -> None:
        self._failed = {}
        for steps in self._batches():
            part = Program(steps, self._program.exercises)
            heard = child.ask(part, wire.unpack_raised, count=len(steps))
            results = zip(steps, heard.answers, strict=False)
            self._failed |= {step: raised for step, raised in results if raised}
            if heard.stopped:
                self._retire()
                if not self._is_excused(heard):
                    self._stopped[steps[min(len(heard.answers), len(steps) - 1)]] = heard.stopped
                self._declarations_only |= len(self._stopped) >= _MOST_STOPS
                return
            spent = child.usage.cpu_seconds + child.idle_seconds
            self._declarations_only |= spent > _MOST_TIME * self._limits.cpu_seconds

    def _batches(self) -> Iterator[tuple[Step, ...]]:
        """Each ends with the one statement in it that does real work, and is measured then."""
        batch: list[Step] = []
        for step in self._program.steps:
            if step in self._stopped or (self._declarations_only and not step.is_declaration):
                continue
            batch.append(step)
            if not step.is_declaration:
                yield tuple(batch)
                batch = []
        if batch:
            yield tuple(batch)

    def _is_excused(self, heard: Heard[Any]) -> bool:
        """A kill from outside is not the student's doing, unless it keeps happening."""
        self._kills += heard.killed
        return heard.killed and self._kills <= _MOST_KILLS

    def _retire(self) -> None:
        child, self._child = self._child, None
        if child:
            child.close()

    def _why_missing(self, name: str) -> Raised | None:
        """What went wrong with the statement that should have bound the name."""
        for step in reversed(self._program.steps):
            if name in step.binds and step in self._failed:
                return self._failed[step]
            if name in step.binds and step in self._stopped:
                return Raised("RuntimeError", f"it {self._stopped[step]}", step.text.split("\n")[0])
        return self._program.broken.get(name)

    def _with_first_cause(self, outcome: Outcome, exercise: str = "") -> Outcome:
        """A helper's syntax error says more than the NameError that comes of it."""
        raised = outcome.raised
        missing = raised and re.match(r"name '(\w+)' is not defined", raised.message)
        cause = self._why_missing(missing[1]) if missing else None
        if missing and cause and cause.spot:
            cells = [step.cell for step in self._program.steps if exercise in step.binds]
            cause = replace(cause, function="" if cells[-1:] == [cause.spot.cell] else missing[1])
        # It is no refusal of the input, whatever its kind.
        return Outcome(raised=replace(cause, refusal=False)) if cause else outcome
