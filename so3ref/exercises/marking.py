"""Decides marks. `check`, the hidden tests and `so3 grade` all come here, so they agree."""

import hashlib
import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from so3ref.common.answers import Plain
from so3ref.diagnosis.findings import Failure, of_error
from so3ref.diagnosis.inquiry import Inquiry
from so3ref.diagnosis.link import Link, Test
from so3ref.diagnosis.patterns import lacks_only_digits
from so3ref.diagnosis.probes import Probe, never_fatal
from so3ref.exercises import catalogue, trials
from so3ref.exercises.calls import Reply, Request
from so3ref.exercises.marks import CriterionMark, Finding, Mark, Status
from so3ref.exercises.model import Assignment, Exercise
from so3ref.exercises.recorded import Recorded
from so3ref.exercises.trials import Verdict

PUBLIC_SEED = 0
_FEW, _MANY = 12, 40
_MOST_REMARKS = 3
_BORROWED = (
    "Your function calls {}, which does this exercise for you, so it earns no points. "
    "Write it from the lesson's formulas. Comparing with a library in a cell of your own is fine."
)


def seed_from(secret: str) -> int:
    """The seed of a class's hidden inputs."""
    return int.from_bytes(hashlib.sha256(secret.strip().encode()).digest()[:16])


class Marker:
    """Marks the functions of one notebook, which it reaches only through `run`."""

    def __init__(
        self,
        run: Callable[[Request], Reply],
        assignment: Assignment,
        *,
        seed: int,
        thorough: bool = True,
    ):
        self._run = run
        self._assignment = assignment
        self._seed = seed
        self._count = _MANY if thorough else _FEW
        self._attempts: dict[str, _Attempt] = {}
        self._marks: dict[str, Mark] = {}

    def mark(self, name: str, *, diagnosed: bool = True) -> Mark:
        """Unless `diagnosed`, its findings name no cause, which saves most of the work."""
        if (exercise := self._assignment.find(name)) is None:
            raise ValueError(f"{self._assignment.name} has no exercise called {name!r}.")
        attempt = self._counting(exercise)
        if diagnosed and name not in self._marks:
            self._marks[name] = self._diagnosed(attempt)
        mark = self._marks[name] if diagnosed else attempt.mark()
        return _worth(mark, self._assignment.points.get(name, exercise.points))

    def _counting(self, exercise: Exercise) -> "_Attempt":
        if exercise.name not in self._attempts:
            self._attempts[exercise.name] = self._with_follow_through(exercise)
        return self._attempts[exercise.name]

    def _with_follow_through(self, exercise: Exercise) -> "_Attempt":
        """One mistake costs points once: try again without the faults of earlier answers."""
        own = self._attempt(exercise, [])
        if own.full or own.status == "not started":
            return own
        earlier = self._assignment.builds_on(exercise)
        faulty = [each for each in earlier if not self._counting(each).full]
        # A notebook that was handed out before an exercise was dropped may still hold its blank.
        given = catalogue.left_out(exercise, self._assignment)
        if own.status == "borrowed" and len(faulty) < len(earlier):
            # An earlier answer may fairly use what would be a shortcut in this one.
            apart = self._attempt(exercise, earlier + given)
            if apart.status == "marked":
                return apart.following(faulty)
        if not (faulty or given):
            return own
        helped = self._attempt(exercise, faulty + given)
        with_help, without = helped.mark(), own.mark()
        if with_help.points < without.points:
            return own
        # If the reference changed nothing, the earlier fault has no part in this one.
        unchanged = (with_help.criteria, with_help.findings) == (without.criteria, without.findings)
        if unchanged or not helped.used:
            # But a repair may come to call that earlier answer.
            return replace(own, replaced=helped.replaced, used=helped.used)
        return helped.following(faulty)

    def _attempt(self, exercise: Exercise, replaced: list[Exercise]) -> "_Attempt":
        attempt = _Attempt(exercise, replaced)
        for place, criterion in enumerate(exercise.criteria):
            problems = trials.problems(exercise, place, self._seed, self._count)
            calls = tuple(problem.case.args for problem in problems)
            request = replace(
                self._request(attempt, criterion.name), calls=calls, draws=criterion.draws
            )
            if place == 0 or not exercise.project:
                reply = self._run(request)
            if not attempt.add(place, problems, reply):
                break
        return attempt

    def _request(self, attempt: "_Attempt", purpose: str) -> Request:
        exercise = attempt.exercise
        return Request(
            exercise.name,
            (),
            tuple(each.name for each in attempt.replaced),
            # The student's process gets a seed from which the inputs' seed can't be worked out.
            seed_from(f"{self._seed}/{exercise.name}/{purpose}") % 2**32,
            own=exercise.own,
            references={each.name: each.reference for each in attempt.replaced if each.own},
        )

    def _diagnosed(self, attempt: "_Attempt") -> Mark:
        exercise, mark = attempt.exercise, attempt.mark()
        if not attempt.failures or attempt.refused:
            return mark
        if exercise.project:
            with np.errstate(all="ignore"):
                named = (each.naming(each.known(None)) for each in attempt.failures)
                return replace(mark, findings=tuple(named))
        asked = itertools.count()

        def ask(probe: Probe) -> Plain:
            # Off its table, a recorded reference calls the student's own function, unguarded.
            recorded = (each for each in attempt.replaced if isinstance(each.reference, Recorded))
            if any(each.name in attempt.used for each in recorded) or attempt.crashed:
                return None
            reply = self._run(replace(self._request(attempt, f"{next(asked)}"), probe=probe))
            return reply.outcomes[0].value if len(reply.outcomes) == 1 else None

        def drawn(place: int, seed: int, count: int) -> list[Test]:
            problems = trials.problems(exercise, place, seed, count)
            criterion = exercise.criteria[place]
            return [Test(place, criterion, p.case, p.want) for p in problems if not p.case.excuse]

        tests = []
        for place, criterion in enumerate(exercise.criteria):
            judged = [
                Test(place, criterion, each.trial.case, each.trial.want, not each.complaint)
                for each in attempt.verdicts.get(place, ())
            ]
            tests += judged or drawn(place, self._seed, self._count)
        fresh = seed_from(f"{self._seed}/fresh")
        inquiry = Inquiry(Link(ask), tests, lambda place: drawn(place, fresh, _FEW))
        earlier = [each.name for each in self._assignment.builds_on(exercise)]
        with np.errstate(all="ignore"), never_fatal():
            findings = _distinct(inquiry.findings(attempt.failures, earlier))
            mark = replace(mark, findings=findings, slip="one edit" if inquiry.mended else "")
            if not mark.slip and attempt.lacks_only_digits:
                mark = replace(mark, slip="precision")
        return mark


def _distinct(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Without those that say again what an earlier one said."""
    told: dict[object, Finding] = {}
    for each in findings:
        told.setdefault(each.mistake or each.pointers or each.line or each.text, each)
    return tuple(told.values())


def _worth(mark: Mark, points: float) -> Mark:
    """The mark out of `points`, with its criteria in the same proportions."""
    if points == mark.max_points:
        return mark
    factor = points / mark.max_points
    criteria = (replace(each, max_points=each.max_points * factor) for each in mark.criteria)
    return replace(mark, criteria=tuple(criteria))


@dataclass
class _Attempt:
    """One pass over an exercise's criteria, with the reference in place of `replaced`."""

    exercise: Exercise
    replaced: list[Exercise]
    status: Status = "marked"
    passed: set[int] = field(default_factory=set)
    verdicts: dict[int, list[Verdict]] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)
    """Those to tell the student of."""
    refused: Finding | None = None
    """Why the function was not marked at all."""
    remarks: list[str] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    followed: tuple[str, ...] = ()

    @property
    def full(self) -> bool:
        return len(self.passed) == len(self.exercise.criteria)

    @property
    def crashed(self) -> bool:
        """Whether it was stopped for anything but a loop, which a copy could only repeat."""
        return any(
            each.stopped and not each.stopped.startswith("ran for") for each in self.failures
        )

    @property
    def lacks_only_digits(self) -> bool:
        return len(self.verdicts) == len(self.exercise.criteria) and all(
            not criterion.draws and lacks_only_digits(each, criterion.judge)
            for place, criterion in enumerate(self.exercise.criteria)
            for each in self.verdicts[place]
            if each.complaint
        )

    def add(self, place: int, problems: tuple[trials.Problem, ...], reply: Reply) -> bool:
        """Take in the reply to one criterion. False if there is no point in going on."""
        criterion = self.exercise.criteria[place]
        self.used.update(reply.used)
        if reply.borrowed:
            self.status, self.passed, self.remarks, self.failures = "borrowed", set(), [], []
            self.refused = Finding(_BORROWED.format(reply.borrowed))
            return False
        if reply.broken:
            text = f"The cell that defines {self.exercise.name} raised {reply.broken}"
            self.refused = of_error(text, reply.broken)
            return False
        if place == 0 and self._is_blank(reply):
            self.status = "not started"
            return False
        if reply.stopped or len(reply.outcomes) != len(problems):
            self._report(Failure(self.exercise, place, stopped=reply.stopped or "gave no results"))
            return place > 0
        with np.errstate(all="ignore"):
            pairs = zip(problems, reply.outcomes, strict=True)
            verdicts = [trials.judge(criterion, *pair) for pair in pairs]
            given, tried = self.exercise.starter, [each.trial for each in verdicts]
            if place == 0 and given and given.fits(tried[0], tried):
                self.status, self.refused = "not started", Finding(given.advice)
                return False
        counted = self.verdicts[place] = [each for each in verdicts if not each.trial.case.excuse]
        if any(verdict.complaint for verdict in counted):
            self._report(Failure(self.exercise, place, counted))
        else:
            self.passed.add(place)
            self.remarks[:0] = [each.trial.case.excuse for each in verdicts if each.complaint]
        self.remarks += [*reply.notes, *(note for each in verdicts for note in each.notes)]
        return True

    def _is_blank(self, reply: Reply) -> bool:
        errors = [outcome.raised for outcome in reply.outcomes]
        blank = [e for e in errors if e and e.not_started and e.function == self.exercise.name]
        return reply.undefined or 0 < len(blank) == len(errors)

    def _report(self, failure: Failure) -> None:
        if self.exercise.project and self.failures:
            return  # The next step is all that matters.
        # While ordinary inputs fail, what happens on the hard ones would only mislead.
        if failure.place == 0 or 0 in self.passed or self.exercise.planted:
            self.failures.append(failure)

    def following(self, faulty: list[Exercise]) -> Self:
        """Of the functions that were replaced, the student hears only of those to mend."""
        return replace(self, followed=tuple(each.name for each in faulty if each.name in self.used))

    def mark(self) -> Mark:
        """With findings that say what went wrong, but not why."""
        criteria = tuple(
            CriterionMark(criterion.name, criterion.points, place in self.passed)
            for place, criterion in enumerate(self.exercise.criteria)
        )
        with np.errstate(all="ignore"):
            findings = [*(each.plain for each in self.failures), *filter(None, [self.refused])]
        remarks = tuple(dict.fromkeys(self.remarks))[:_MOST_REMARKS]
        name, status = self.exercise.name, self.status
        return Mark(name, status, criteria, _distinct(findings), remarks, self.followed)
