"""Explains an answer's failures by reading its code: which methods to try, and what to believe.

In order of trust: a repair that fresh inputs confirm, an edit that surely mends part, and a clue in
a trace. A place that none of these gives is left unsaid, and so is one that a known mistake does
not bear out.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from so3ref.diagnosis import causes, patterns
from so3ref.diagnosis.claims import Evidence, bears_out, is_belied_by, is_omission, sought
from so3ref.diagnosis.edits.model import SMALL
from so3ref.diagnosis.findings import Failure
from so3ref.diagnosis.link import Description, Link, Lost, Test, spread, unseen
from so3ref.diagnosis.places import MOST_LINES
from so3ref.diagnosis.probes import UNEDITED
from so3ref.diagnosis.search import TELLING_GAIN, Repair, Search
from so3ref.exercises.marks import Finding, Pointer
from so3ref.exercises.mistakes import GENERAL
from so3ref.exercises.model import Mistake

# In the meter's units, of about a microsecond. A student who is told the mistake needs less.
_ALLOWANCE, _IF_HINTED, _IF_UNASKED, _IF_KNOWN = 700_000, 250_000, 200_000, 60_000
_DEAREST_IN_A_TEST = 1.45
"""A test gives one verdict on a few implementations, so many an odd edit passes by luck."""
_DEAREST_UNASKED = 2.15
_EITHER = "It can be mended at either of these places."


class Inquiry:
    """`mended` says afterwards whether one confirmed edit makes the whole answer right."""

    def __init__(
        self, link: Link, tests: Sequence[Test], fresh: Callable[[int], Sequence[Test]]
    ) -> None:
        self.mended = False
        self._link = link
        self._tests = tests
        self._search = Search(link, tests, cache(lambda place: unseen(fresh(place), tests)))
        self._repair: Repair | None = None
        self._lines: set[tuple[str, int]] = set()
        self._is_open = False
        self._left = _ALLOWANCE

    def findings(self, failures: Sequence[Failure], earlier: Sequence[str]) -> list[Finding]:
        found = []
        try:
            with suppress(Lost):
                self._link.open(
                    earlier, self._tests, runs_away=any(each.stopped for each in failures)
                )
                self._is_open = True
            for failure in failures:
                finding = self._finding(failure, alone=len(failures) == 1)
                found += [finding] if finding else []
        finally:
            if self._is_open:
                self._link.close()
        return _each_line_once(found)

    def _finding(self, failure: Failure, *, alone: bool) -> Finding | None:
        if failure.plain.pointers:
            return failure.plain  # Python has said where it is.
        evidence = None
        if self._is_open:
            with suppress(Lost):
                evidence = self._evidence(failure)
        mistake = failure.known(evidence)
        finding = failure.naming(mistake)
        if self._repair and failure.place in self._repair.mended:
            # One fault is told once, however many criteria it fails, unless it teaches more.
            cause = self._repair.steps[0].cause
            return finding if mistake and not is_belied_by(mistake, cause) else None
        if evidence is not None and not _is_omission(failure, mistake, evidence):
            with suppress(Lost):
                finding = self._placed(failure, mistake, alone=alone)
        if finding.mistake:
            return finding
        cause, overview = failure.overview()
        return replace(finding, overview=overview, cause=finding.cause or cause)

    def _evidence(self, failure: Failure) -> Evidence:
        own = [each for each in self._tests if each.place == failure.place]
        if failure.stopped:
            self._sort_out(own)
        failing = [each for each in own if not each.passed]
        first = next(
            each for each in failing if failure.stopped or each.case is failure.typical.trial.case
        )
        passing = [each for each in own if each.passed]
        others = (
            [each for each in self._tests if each.place != failure.place]
            if failure.place
            else passing
        )
        # The first case of a criterion is its plainest, such as the identity.
        plainest = list({each.place: each for each in reversed(others)}.values())
        result, evidence = self._link.observe(
            [first, *spread([each for each in failing[::-1] if each is not first], 3)[::-1]],
            spread(passing, 6),
            [*plainest, *spread(others, 8)],
        )
        # A copy that passes where the answer failed is no true copy.
        if failure.has_numbers and first.passes(result):
            raise Lost
        return evidence

    def _sort_out(self, tests: Sequence[Test]) -> None:
        """Of a request that was stopped, find the calls that were not to blame."""
        self._link.allowance = _ALLOWANCE
        for row in self._link.attempt([UNEDITED], tests, "first"):
            for test, result in zip(tests, row, strict=True):
                test.passed = test.passes(result)
        if all(each.passed for each in tests):
            raise Lost

    def _placed(self, failure: Failure, mistake: Mistake | None, *, alone: bool) -> Finding:
        finding = failure.naming(mistake)
        most = _ALLOWANCE if not mistake else _IF_HINTED if mistake in GENERAL else _IF_KNOWN
        self._link.allowance = given = min(self._left, most)
        is_first = self._repair is None
        dearest = _DEAREST_IN_A_TEST if failure.exercise.planted else SMALL
        repair = self._search.mend(failure.place, self._repair, dearest)
        if repair and mistake and not repair.small and len(repair.steps) == 1:
            is_plain = len(repair.steps[0].pointers) == 1 and not repair.failing
            repair = repair if is_plain else None  # The mistake says more than a vague place would.
        if repair and mistake and is_belied_by(mistake, repair.steps[0].cause):
            finding = failure.plain
        steps, rivals = (repair.steps, repair.rivals) if repair else ((), ())
        if repair and failure.place in repair.mended:
            self._repair = repair
            self.mended = is_first and repair.small and not repair.failing
            if alone and repair.failing and len(steps) == 1 and not rivals:
                steps += self._next_fault(repair)
        self._left -= given - self._link.allowance
        if repair and (
            _is_doubtful(repair, failure.place, mistake if finding.mistake else None)
            or (len(steps) == 1 and _only_patches(repair))
        ):
            return replace(finding, cause=finding.cause or steps[0].cause)
        if repair and repair.is_vague:
            steps, rivals = steps[:-1], repair.twins
        if steps:
            return self._pointing(finding, steps, rivals[:1] if len(steps) == 1 else ())
        failing = [each.trial for each in failure.failed]
        slight = bool(failing) and patterns.lacks_only_digits(
            failure.typical, failure.criterion.judge
        )
        wrong = patterns.telling_entries(failing) if failure.has_numbers and failing else []
        mostly = not failure.exercise.planted and 2 * len(failing) > len(failure.verdicts)
        clue = self._link.clue(slight, wrong, mostly, failure.place == 0, sought(mistake))
        return self._pointing(finding, [clue], ())

    def _next_fault(self, repair: Repair) -> tuple[Description, ...]:
        """One that shows only on inputs that the student is not yet told of."""
        place = repair.failing[0].place
        spared = max(0, self._link.allowance - _IF_UNASKED)
        self._link.allowance -= spared
        more = self._search.mend(place, repair, _DEAREST_UNASKED)
        self._link.allowance += spared
        return more.steps if more and place in more.mended and not more.rivals else ()

    def _pointing(
        self, finding: Finding, steps: Sequence[Description], rivals: Sequence[Description]
    ) -> Finding:
        advices = [each.advice or causes.advice(each.cause, alone=self.mended) for each in steps]
        if rivals and not steps[0].advice and steps[0].cause in causes.CAUSES:
            advices = [*causes.either(steps[0].cause, rivals[0].cause)]
            steps = (steps[0], rivals[0])
        if finding.mistake:
            advices = ["", *([_EITHER] if rivals else advices[1:])][: len(steps)]
        for step in steps:
            # Each step gets a line before any gets a second.
            any(map(self._has_room_for, step.pointers[:1]))
        pointers: list[Pointer] = []
        for step, advice in zip(steps, advices, strict=True):
            if added := [each for each in step.pointers if self._has_room_for(each)]:
                pointers += (*added[:-1], replace(added[-1], advice=advice))
            elif not (pointers or finding.advice):
                finding = replace(finding, advice=step.advice)
        line = finding.line
        if any(line and line in each.text for each in pointers):
            line = ""
        return replace(finding, pointers=tuple(pointers), line=line, cause=steps[0].cause)

    def _has_room_for(self, pointer: Pointer) -> bool:
        if len(self._lines) < MOST_LINES:
            self._lines.add((pointer.helper, pointer.number))
        return (pointer.helper, pointer.number) in self._lines


def _is_doubtful(repair: Repair, place: int, mistake: Mistake | None) -> bool:
    """Whether it may well mend the answer at another place than that of the slip."""
    first, is_single = repair.steps[0], len(repair.steps) == 1
    if first.cause in causes.STEERING and any(each.place < place for each in repair.failing):
        return True  # It may only lead these inputs round the fault that plainer ones still meet.
    if mistake:
        # The mistake says enough by itself, so a line has to be sure, and tell the same story.
        is_sure = not (is_single and (repair.is_vague or len(repair.rivals) > 1))
        is_confirmed = repair.mended or first.gained >= TELLING_GAIN
        return not (is_sure and is_confirmed and bears_out(mistake, first.cause))
    return is_single and repair.is_vague


def _only_patches(repair: Repair) -> bool:
    """Whether it adds something that mends only part, and nothing else speaks for its place."""
    step = repair.steps[0]
    is_alone = not repair.rivals and len(step.lines) == 1 and step.gained < TELLING_GAIN
    return bool(repair.failing) and step.adds and step.cause in causes.MOVABLE and is_alone


def _each_line_once(findings: Sequence[Finding]) -> list[Finding]:
    """A line that is marked already is left out, and so is a finding that only repeats one."""
    kept: list[Finding] = []
    shown: set[tuple[str, int]] = set()
    for place, finding in enumerate(findings):
        earlier = [each.pointers for each in findings[:place] if each.pointers]
        if finding.pointers in earlier and not finding.mistake:
            continue
        pointers: list[Pointer] = []
        for pointer in finding.pointers:
            if (pointer.helper, pointer.number) not in shown:
                shown.add((pointer.helper, pointer.number))
                pointers.append(pointer)
            elif pointers and not pointers[-1].advice and not finding.mistake:
                pointers[-1] = replace(pointers[-1], advice=pointer.advice)
        if finding.pointers and not (pointers or finding.advice):
            advice = f"See line {finding.pointers[-1].number} above. {finding.pointers[-1].advice}"
            finding = replace(finding, advice=advice.strip())
        kept.append(replace(finding, pointers=tuple(pointers)))
    return kept


def _is_omission(failure: Failure, mistake: Mistake | None, evidence: Evidence) -> bool:
    """What is not there has no line, and no small edit brings it."""
    if mistake and is_omission(mistake, evidence):
        return True
    is_refusal = not failure.stopped and failure.typical.trial.want is None
    return is_refusal and not failure.typical.trial.raised and "raise" not in evidence.words
