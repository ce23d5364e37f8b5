"""Turns a failed criterion into a finding: the input, the result, and what all failures share."""

import inspect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from so3ref.common.answers import Raised
from so3ref.diagnosis import patterns
from so3ref.diagnosis.claims import Evidence, agrees
from so3ref.exercises.judges import flat, gap, is_finite
from so3ref.exercises.marks import RESULTS, Finding, Pointer
from so3ref.exercises.mistakes import GENERAL
from so3ref.exercises.model import Criterion, Exercise, Mistake, Trial
from so3ref.exercises.numbers import block, exact_call, inline
from so3ref.exercises.trials import Verdict

_VISIBLE_DIFFERENCE = 0.05


@dataclass(frozen=True)
class Failure:
    """The verdicts on a criterion that was not met, or else what `stopped` the function."""

    exercise: Exercise
    place: int
    verdicts: Sequence[Verdict] = ()
    stopped: str = ""

    @property
    def criterion(self) -> Criterion:
        return self.exercise.criteria[self.place]

    @cached_property
    def failed(self) -> list[Verdict]:
        return [each for each in self.verdicts if each.complaint]

    @property
    def has_numbers(self) -> bool:
        return not (self.exercise.planted or self.exercise.project or self.criterion.draws)

    @cached_property
    def typical(self) -> Verdict:
        return patterns.typical(self.failed)

    def known(self, evidence: Evidence | None) -> Mistake | None:
        """The first known mistake that fits the results, and that the code does not belie."""
        trials = [each.trial for each in self.verdicts]
        for mistake in (*self.exercise.mistakes, *GENERAL) if self.verdicts else ():
            if evidence is not None and not agrees(mistake, evidence):
                continue
            if mistake.fits(self.typical.trial, trials) and self._is_usual(mistake):
                return mistake
        return None

    def _is_usual(self, mistake: Mistake) -> bool:
        """A symptom of one ordinary input alone may be a coincidence of its simple numbers."""
        if not (mistake.is_symptom and self.has_numbers and self.place == 0):
            return True
        kind = patterns.kind(self.typical)
        alike = [each.trial for each in self.failed if patterns.kind(each) == kind][:12]
        return 3 * sum(mistake.fits(each, alike) for each in alike) >= len(alike)

    def naming(self, mistake: Mistake | None) -> Finding:
        if mistake is None:
            return self.plain
        return replace(
            self.plain, mistake=mistake.name, advice=mistake.advice, demo=mistake.demo or ""
        )

    @cached_property
    def plain(self) -> Finding:
        if self.stopped:
            return Finding(f"On “{self.criterion.name}” your function {self.stopped}.")
        shown = self.typical.trial
        finding = of_error(str(self.typical.complaint), shown.raised)
        if not self.has_numbers:
            return finding
        return replace(
            finding,
            values=_values(self.parameters, shown),
            call=exact_call(self.exercise.name, shown.args),
            picture=_picture(self.exercise, shown),
            differing=_differing(shown),
        )

    @cached_property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.exercise.reference).parameters)

    def overview(self) -> tuple[str, str]:
        """A cause, if a change of convention is one, and sentences on all of the failures."""
        if self.stopped or not self.has_numbers:
            return "", ""
        if fitted := patterns.convention(
            [each.trial for each in self.verdicts], ordinary=self.place == 0
        ):
            return fitted
        failing = [each.trial for each in self.failed]
        sentences = [
            patterns.which_inputs(self.verdicts, self.parameters),
            patterns.which_entries(failing),
        ]
        if len(failing) > 1 and all(map(patterns.is_slight, failing)):
            worst = max(gap(each.got, each.want) for each in failing)
            sentences[1] = f"No error is above {worst:.2g}, so only digits are missing."
        return "", " ".join(filter(None, sentences))


def of_error(text: str, raised: Raised | None) -> Finding:
    """With the line that raised it, which for a syntax error is also the place of the fault."""
    if raised is None or (spot := raised.spot) is None:
        return Finding(text, line=raised.line if raised else "")
    advice = "Python cannot read on from here. What is missing or left open, here or just before?"
    pointer = Pointer(spot.number, raised.line, spot.start, spot.end, raised.function, advice)
    return Finding(text, cause="a syntax error", pointers=(pointer,))


def _values(parameters: Sequence[str], trial: Trial) -> tuple[tuple[str, str], ...]:
    values = list(zip(parameters, trial.args, strict=False))
    if trial.got is not None:
        if inline(trial.got) is None or not is_finite(trial.got):
            values.append((RESULTS[0], trial.got))
        values.append((RESULTS[1], trial.want))
    return tuple((caption, block(value)) for caption, value in values)


def _differing(trial: Trial) -> tuple[int, ...]:
    """The entries to mark in two matrices, unless that would be all of them."""
    parts = trial.got if isinstance(trial.got, tuple) else (trial.got,)
    if trial.want is None or not any(np.ndim(each) == 2 for each in parts):
        return ()
    errors = np.abs(flat(trial.got) - flat(trial.want))
    # Beside a plain error, one in digits that are not printed would only distract.
    wrong = ~(errors <= max(trial.case.tolerance, 1e-4 * np.nanmax(np.append(errors, 0))))
    if all(wrong) or "an array" in block(trial.got):
        return ()
    return tuple(np.flatnonzero(wrong).tolist())


def _picture(exercise: Exercise, trial: Trial) -> tuple[tuple[float, ...], ...]:
    if exercise.rotation_of is None or trial.got is None:
        return ()
    try:
        pair = [flat(exercise.rotation_of(result)) for result in (trial.got, trial.want)]
    except ValueError:
        return ()
    if pair[0].size != 9 or not is_finite(pair[0]) or gap(*pair) < _VISIBLE_DIFFERENCE:
        return ()
    return tuple(tuple(matrix.tolist()) for matrix in pair)
