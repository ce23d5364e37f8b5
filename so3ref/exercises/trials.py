"""Draws a criterion's cases, and judges each outcome against the reference."""

import zlib
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from so3ref.common.answers import Misshapen, conform
from so3ref.exercises.calls import Outcome, copied
from so3ref.exercises.judges import is_finite
from so3ref.exercises.model import Case, Criterion, Exercise, Trial
from so3ref.exercises.numbers import inline


@dataclass(frozen=True)
class Problem:
    """A case and the reference's result, which is None if the input must be turned down."""

    case: Case
    want: Any


@dataclass(frozen=True)
class Verdict:
    """`complaint` is a sentence for the student, or None if the trial passed."""

    trial: Trial
    complaint: str | None = None
    notes: tuple[str, ...] = ()


@lru_cache(maxsize=1024)
def problems(exercise: Exercise, place: int, seed: int, count: int) -> tuple[Problem, ...]:
    """The cases of an exercise's criterion. A whole class shares them, hence the cache."""
    if exercise.project and place > 0:
        return problems(exercise, 0, seed, count)
    criterion = exercise.criteria[place]
    # A stream of its own, so that editing one criterion leaves the others' inputs as they are.
    rng = np.random.default_rng([seed, zlib.crc32(f"{exercise.name}/{criterion.name}".encode())])
    cases = criterion.draw(rng, count)
    return tuple(Problem(case, _expected(exercise, criterion, case)) for case in cases)


def _expected(exercise: Exercise, criterion: Criterion, case: Case) -> Any:
    if case.truth is not None:
        return case.truth
    try:
        want = exercise.reference(*map(copied, case.args))
    except ValueError:
        return None
    if isinstance(want, tuple):
        return tuple(map(np.asarray, want))
    want = np.asarray(want)
    # Of a random result only the shape means anything.
    return np.broadcast_to(want, (criterion.draws, *want.shape)) if criterion.draws else want


def judge(criterion: Criterion, problem: Problem, outcome: Outcome) -> Verdict:
    case, want, raised = problem.case, problem.want, outcome.raised
    opening = f"Over {criterion.draws} draws," if criterion.draws else f"For {case.label}"
    if want is None:
        unusable = Trial(case, None, want, raised, raised is None and outcome.value is None)
        if raised and raised.refusal:
            return Verdict(unusable)
        did = f"raised {raised.kind}" if raised else "raised nothing"
        return Verdict(unusable, f"{opening} a ValueError is called for. Your function {did}.")
    if raised:
        return Verdict(Trial(case, None, want, raised), f"{opening} your function raised {raised}")
    try:
        got, notes = conform(outcome.value, want)
    except Misshapen as error:
        misshapen = Trial(case, None, want, None, outcome.value is None, misshapen=outcome.value)
        return Verdict(misshapen, f"{opening} you returned {error}.")
    trial = Trial(case, got, want)
    if not is_finite(got):
        complaint = f"{opening} your result holds NaN or an infinity."
    elif (fault := criterion.judge(trial)) is None:
        complaint = None
    elif criterion.draws or case.truth is not None:
        complaint = f"{opening} {fault}."
    else:
        complaint = f"{opening} you returned {inline(got) or 'the result below'}, {fault}."
    return Verdict(trial, complaint, tuple(notes))
