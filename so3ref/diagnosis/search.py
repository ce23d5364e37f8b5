"""Looks for edits that mend an answer. The edits run elsewhere, and are judged here.

Most edits are tried on one failing input only. The few that pass it go on to a handful, then to
all of the inputs, and the one that is chosen must also pass fresh ones.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from so3ref.common.answers import Plain
from so3ref.diagnosis.accounts import A_DEAD_BRANCH
from so3ref.diagnosis.causes import IN_A_FORMULA
from so3ref.diagnosis.choice import Candidate, Mending, is_vague, rivals
from so3ref.diagnosis.edits.model import SMALL
from so3ref.diagnosis.link import Description, Link, Test, spread, varied
from so3ref.diagnosis.probes import UNEDITED
from so3ref.diagnosis.progress import are_same, closeness, right_entries

TELLING_GAIN = 3
"""An edit that puts so much right among the variables is a step, whatever else is wrong."""

# Edits are tried up to each of these costs in turn.
_TIERS = (0.95, 1.25, 1.55, 1.85, 2.15, 2.5, 2.8, 3.5, SMALL)
_DEAREST_SECOND = 2.5
_DEAREST_WEIGHED = 2.2
_DEARER_TWIN = 0.6
_MOST_FULL_RUNS = 10
_FOR_COVERING = 32
_SMALL_INPUT = 40
_BEAMS = (4, 1, 0)


@dataclass(frozen=True)
class Repair:
    """Edits, each made after the one before. `rivals` would do as well as the last, elsewhere."""

    number: int
    steps: tuple[Description, ...]
    mended: frozenset[int]
    """The criteria that now pass."""
    failing: tuple[Test, ...]
    small: bool
    rivals: tuple[Description, ...] = ()
    is_vague: bool = False
    """Whether more places would do as well than can be shown."""
    twins: tuple[Description, ...] = ()
    """Where the first edit mends only part: another place at which an edit does the same."""


@dataclass
class _Round:
    """The search among the edits to one version of the answer."""

    base: int
    failing: Sequence[Test]
    probe: Test
    tried: list[tuple[Candidate, Any]] = field(default_factory=list)
    """Each with its result for the probe."""
    partial: list[tuple[int, Candidate]] = field(default_factory=list)
    """Those that mend some of the sample's failures and break nothing, and how many."""
    mending: list[Mending] = field(default_factory=list)
    full_runs: int = 0


class Search:
    """`tests` are all that the answer was marked on. `fresh` gives others, for a criterion."""

    def __init__(
        self, link: Link, tests: Sequence[Test], fresh: Callable[[int], Sequence[Test]]
    ) -> None:
        self._link = link
        self._tests = tests
        self._fresh = fresh
        self._places = {each.place for each in tests}
        self._random = [each for each in tests if each.place == 0][-12:]
        ordinary = [each for each in self._random[-8:] if each.passed and not each.draws]
        self._ordinary = ordinary if len(ordinary) > 1 else []
        """Random ordinary inputs that the answer gets right, unless that may be luck."""
        self._counterexamples: list[Test] = []

    def mend(self, place: int, after: Repair | None, dearest: float) -> Repair | None:
        """A repair of one criterion. Failing that, a confirmed step towards one."""
        failing = after.failing if after else [each for each in self._tests if not each.passed]
        self._target = place
        self._kept = self._places - {each.place for each in failing}
        self._spare = [each for each in self._tests if each.passed and not each.draws]
        return self._from(after.number if after else UNEDITED, failing, dearest, 0)

    def _from(
        self, base: int, failing: Sequence[Test], dearest: float, depth: int
    ) -> Repair | None:
        failing = [each for each in failing if each.place == self._target]
        # The last inputs are random ones, which few wrong edits pass by luck.
        probe = min(failing[::-1], key=lambda each: max(each.size, _SMALL_INPUT))
        search = _Round(base, failing, probe)
        # An answer with two faults needs part of the allowance for the second.
        reserve = self._link.allowance // 3
        for batch in self._batches(search, dearest):
            self._try(search, batch, reserve * (not search.mending))
        if repair := self._chosen(search):
            return repair
        step = None
        for candidate, left, is_sure in self._steps(search, _BEAMS[depth]):
            told = self._described(candidate, search)
            if self._steers(told):
                continue
            rest = self._from(candidate.number, left, min(dearest, _DEAREST_SECOND), depth + 1)
            if rest and self._target in rest.mended:
                twins = self._twins(candidate, search) if rest.is_vague and not depth else ()
                return replace(rest, steps=(told, *rest.steps), small=False, twins=twins)
            if is_sure and not step and not (told.reroutes and self._target == 0):
                step = Repair(candidate.number, (told,), frozenset(), tuple(left), False)
        return step

    def _twins(self, step: Candidate, search: _Round) -> tuple[Description, ...]:
        result = next(got for each, got in search.tried if each is step)
        for other, got in search.tried:
            is_rival = other.line != step.line and other.cost <= step.cost + _DEARER_TWIN
            if is_rival and are_same(got, result):
                return (self._described(other, search),)
        return ()

    def _described(self, candidate: Candidate, search: _Round) -> Description:
        # A branch that some ordinary inputs take, and others don't, is there for such inputs.
        is_ordinary = self._target == 0 and any(each.passed for each in self._random)
        covering = self._random if is_ordinary else varied(self._tests, _FOR_COVERING)
        return self._link.describe(candidate.number, search.probe, self._ordinary[:3], covering)

    def _batches(self, search: _Round, dearest: float) -> Iterator[list[Candidate]]:
        passing = self._ordinary[:3] if self._target == 0 else ()
        proposed = self._link.propose(search.base, search.probe, passing)
        waiting = [Candidate(*each) for each in proposed]
        for tier in _TIERS:
            most = min(tier, dearest, *(each.reach for each in search.mending))
            if tier == dearest == SMALL and all(each.left for each in search.mending):
                # No small edit mends it all, so see whether a quantity does.
                waiting, most = [each for each in waiting if each.cost == SMALL], SMALL
            if batch := [each for each in waiting if each.cost <= most]:
                waiting = waiting[len(batch) :]
                settled = {each.candidate.line for each in search.mending if not each.left}
                if batch := [each for each in batch if each.line not in settled]:
                    yield batch

    def _try(self, search: _Round, batch: list[Candidate], reserve: int) -> None:
        if batch[0].cost >= SMALL:
            reserve = 0
        rows = self._link.attempt([each.number for each in batch], [search.probe], "first", reserve)
        results = [search.probe.read(row[0]) for row in rows]
        search.tried += zip(batch, results, strict=False)
        hopeful = [
            each for each, got in zip(batch, results, strict=False) if search.probe.accepts(got)
        ]
        rest = [each for each in search.failing if each is not search.probe]
        others = [each for each in self._spare if each.place in (*self._kept, self._target)]
        for count in (1, 4) if len(hopeful) > 8 else (4,):
            kept = [*self._counterexamples[-count:], *spread(others, count)]
            sample = [*kept, *spread(rest, count)]
            rows = self._link.attempt([each.number for each in hopeful], sample, "sample")
            scored = []
            for candidate, row in zip(hopeful, rows, strict=False):
                if all(test.passes(result) for test, result in zip(kept, row, strict=False)):
                    pairs = list(zip(sample, row, strict=True))[len(kept) :]
                    scored.append((sum(not test.passes(each) for test, each in pairs), candidate))
            hopeful = [each for missed, each in scored if not missed or others]
        for missed, candidate in scored:
            if missed:
                search.partial.append((missed, candidate))
            else:
                self._run_in_full(search, candidate)

    def _run_in_full(self, search: _Round, candidate: Candidate) -> None:
        for each in search.mending:
            most = SMALL if each.left else each.reach
            if candidate.cost > most or (each.candidate.line == candidate.line and not each.left):
                return
        if search.full_runs >= _MOST_FULL_RUNS + 3 * (candidate.cost >= SMALL):
            return
        if self._failures(candidate, self._counterexamples[-6:]):
            return
        search.full_runs += 1
        # A rival to a whole repair seldom comes to be chosen, so for now a sample will do.
        is_thorough = all(each.left for each in search.mending)
        left: list[Test] = []
        for place in (self._target, *self._kept, *self._places - self._kept - {self._target}):
            tests = [each for each in self._tests if each.place == place]
            failures = self._failures(candidate, tests if is_thorough else spread(tests, 6))
            if failures and (place == self._target or place in self._kept):
                self._learn(search, candidate, failures)
                return
            left += failures
        told = self._described(candidate, search)
        breaks = self._ordinary and sum(each.passed for each in left) > 2
        if not (left and (breaks or self._steers(told))):
            search.mending.append(Mending(candidate, told, tuple(left), is_thorough))

    def _steers(self, told: Description) -> bool:
        """Whether it may only lead some inputs round a fault that lies elsewhere."""
        rewrites_what_works = told.is_proven and told.cause in IN_A_FORMULA
        avoids = told.reroutes and self._target == 0 and bool(self._ordinary)
        return rewrites_what_works or avoids or told.cause == A_DEAD_BRANCH

    def _learn(self, search: _Round, candidate: Candidate, failures: list[Test]) -> None:
        """An input that one edit failed goes into the sample for the next."""
        if broken := [each for each in failures if each not in search.failing]:
            self._counterexamples += [each for each in broken[:1] if not each.draws]
        else:
            search.partial.append((0, candidate))
            search.failing = sorted(search.failing, key=lambda each: each is not failures[0])

    def _failures(
        self, candidate: Candidate, tests: Sequence[Test], stage: str = "all"
    ) -> list[Test]:
        rows = self._link.attempt([candidate.number], tests, stage) if tests else []
        if not rows:
            return list(tests)
        return [
            test for test, result in zip(tests, rows[0], strict=True) if not test.passes(result)
        ]

    def _chosen(self, search: _Round) -> Repair | None:
        """The likeliest of the repairs that mend most, if fresh inputs bear it out."""
        ranked = sorted(search.mending, key=lambda each: each.cost)
        for rank, found in enumerate(ranked[:3]):
            candidate, told = found.candidate, found.told
            mended = self._places - {each.place for each in found.left}
            fresh = [test for each in sorted(mended) for test in self._fresh(each)]
            left = [*found.left, *self._failures(candidate, fresh, "fresh")]
            left += self._failures(candidate, () if found.is_thorough else self._tests)
            mended -= {each.place for each in left}
            if self._target in mended:
                small = candidate.cost < SMALL
                others = ranked[rank + 1 :] if small else []
                return Repair(
                    candidate.number,
                    (told,),
                    frozenset(mended),
                    tuple(left),
                    small,
                    rivals(found, others),
                    is_vague(found, others),
                )
        return None

    def _steps(self, search: _Round, count: int) -> Iterator[tuple[Candidate, list[Test], bool]]:
        """Edits to go on from: each with what still fails, and whether it is surely a step."""
        partial = sorted(search.partial, key=lambda each: (each[0], each[1].cost))
        partial = [each for each in partial if each[1].cost < SMALL]
        target = [each for each in self._tests if each.place == self._target]
        found = []
        for _, candidate in partial[: count + 1] if count else ():
            left = self._failures(candidate, target) if self._link.allowance > 0 else []
            if left and all(each in search.failing for each in left):
                found.append((len(left), candidate.cost, candidate, left))
        lines: set[int] = set()
        for _, cost, candidate, left in sorted(found, key=lambda each: each[:2]):
            if candidate.line not in lines and len(lines) < 2:
                lines.add(candidate.line)
                is_sure = (
                    cost < 2
                    and 2 * len(left) <= len(search.failing)
                    and self._holds(candidate, left)
                )
                yield candidate, left, is_sure
        rest = count - len(lines)
        if rest > 1 and not lines:
            for step in self._righting(search):
                yield step
                rest -= 1
        yield from self._closer(search, rest)

    def _righting(self, search: _Round) -> Iterator[tuple[Candidate, list[Test], bool]]:
        """The edit that best brings the variables in line with the derivation, if one does."""
        tried = [each for each, _ in search.tried if each.cost <= _DEAREST_WEIGHED]
        if not tried or search.probe.draws:
            return
        gains = self._link.weigh([each.number for each in tried], search.probe)
        best = [each for each, gain in zip(tried, gains, strict=True) if gain == max(gains) > 0]
        if best:
            is_sure = max(gains) >= TELLING_GAIN and len({each.line for each in best}) == 1
            yield best[0], list(search.failing), is_sure

    def _holds(self, candidate: Candidate, left: Sequence[Test]) -> bool:
        """Whether an edit that mends some inputs does as well on fresh ones, and breaks none."""
        kept = [each for each in self._tests if each.place in self._kept]
        fresh = self._fresh(self._target)
        return not self._failures(candidate, spread(kept, 30)) and (
            len(self._failures(candidate, fresh, "fresh")) <= len(left)
        )

    def _closer(self, search: _Round, count: int) -> Iterator[tuple[Candidate, list[Test], bool]]:
        """Edits that pass nothing more, but bring the probe's result nearer to the right one."""
        probe = search.probe
        if count <= 0 or probe.want is None or probe.draws:
            return
        tried = [
            (each, got) for each, got in search.tried if each.cost < 3 and not probe.accepts(got)
        ]
        before = self._results(search.base, [probe])[0]
        scores = closeness([before, *(got for _, got in tried)], probe.nearest(before))
        better = [
            (score - 0.05 * each.cost, each)
            for score, (each, _) in zip(scores[1:], tried, strict=True)
            if score > scores[0] + 0.01
        ]
        better.sort(key=lambda pair: -pair[0])
        seen: list[tuple[float, int]] = []
        for score, candidate in better:
            if len(seen) < count and (round(score, 1), candidate.line) not in seen:
                seen.append((round(score, 1), candidate.line))
                tied = {each.line for other, each in better if abs(other - score) < 0.012}
                is_sure = len(seen) == len(tied) == 1 and self._mends_entries(search, candidate)
                yield candidate, list(search.failing), is_sure

    def _mends_entries(self, search: _Round, candidate: Candidate) -> bool:
        """Whether on fresh inputs it mends entries that are no constants, and spoils none."""
        tests = [each for each in self._fresh(self._target) if each.want is not None][-4:]
        if candidate.cost >= 2.2 or len(tests) < 2:
            return False
        results = self._results(search.base, tests)
        wants = [test.nearest(got) for test, got in zip(tests, results, strict=True)]
        before = right_entries(results, wants)
        after = right_entries(self._results(candidate.number, tests), wants)
        if before is None or after is None:
            return False
        return bool((after & ~before).any() and not (before & ~after).any())

    def _results(self, number: int, tests: Sequence[Test]) -> list[Any]:
        rows: list[list[Plain]] = self._link.attempt([number], tests, "all") or [
            [None] * len(tests)
        ]
        return [test.read(result) for test, result in zip(tests, rows[0], strict=True)]
