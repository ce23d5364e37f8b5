"""What all of a criterion's failures have in common, from the results alone."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from so3ref.diagnosis.quantities import quantities
from so3ref.exercises.judges import flat, gap, is_finite
from so3ref.exercises.model import Judge, Trial
from so3ref.exercises.numbers import number
from so3ref.exercises.trials import Verdict

_SLIGHT = 1e-3
_CLOSE = 1e-7
_MOST_ENTRIES = 16
_TELLING = ("the angle of", "the length of", "the scalar product")


def kind(verdict: Verdict) -> str:
    """The complaint without its input and its numbers."""
    trial = verdict.trial
    if trial.raised or trial.got is None:
        return trial.raised.kind if trial.raised else "no result"
    if not is_finite(trial.got):
        return "NaN"
    if is_slight(trial):
        return "slight"
    return re.sub(r"[-+.\d]", "", str(verdict.complaint).rpartition(", which")[2])[:16]


def typical(failures: Sequence[Verdict]) -> Verdict:
    """The first, and so the simplest, that is not of a rare kind."""
    kinds = [kind(each) for each in failures]
    counts = Counter(kinds)
    usual = (4 * counts[each] >= max(counts.values()) for each in kinds)
    return next(itertools.compress(failures, usual))


def is_slight(trial: Trial) -> bool:
    """Whether the result has its first three digits right, or is off by no more than 1e-6."""
    if trial.got is None or trial.want is None:
        return False
    return gap(trial.got, trial.want) <= max(
        _SLIGHT * np.abs(flat(trial.want)).max(initial=0), 1e-6
    )


def lacks_only_digits(verdict: Verdict, judge: Judge) -> bool:
    """As `is_slight`, but also for a result that is written in another way than the reference's."""
    trial = verdict.trial
    if is_slight(trial):
        return True
    if trial.got is None or trial.want is None or not is_finite(trial.got):
        return False
    size = np.abs(flat(trial.want)).max(initial=0)
    lenient = replace(trial.case, tolerance=max(_SLIGHT * min(size, 1), 1e-6))
    return judge(replace(trial, case=lenient)) is None


def wrong_entries(failures: Sequence[Trial]) -> list[bool]:
    """The entries that are wrong in any result. Empty unless all results are alike in shape."""
    if any(each.got is None or each.want is None for each in failures):
        return []
    errors = [np.abs(flat(each.got) - flat(each.want)) for each in failures]
    if len({each.shape for each in errors}) > 1:
        return []
    wrong = [~(error <= each.case.tolerance) for error, each in zip(errors, failures, strict=True)]
    return [bool(each) for each in np.any(wrong, axis=0)]


def telling_entries(failures: Sequence[Trial]) -> list[bool]:
    """As `wrong_entries`, but empty if all that is right is zeros, which any formula may give."""
    wrong = wrong_entries(failures)
    return (
        wrong if wrong and any(flat(each.want)[~np.array(wrong)].any() for each in failures) else []
    )


def which_inputs(verdicts: Sequence[Verdict], parameters: Sequence[str]) -> str:
    """How many inputs fail, and the measure that sets them apart, if one does."""
    failed = np.array([bool(each.complaint) for each in verdicts])
    if len(verdicts) < 3:
        return ""
    if failed.all():
        return "Every input of this kind fails."
    verb = "fails" if failed.sum() == 1 else "fail"
    count = f"{failed.sum()} of the {len(verdicts)} inputs of this kind {verb}"
    if min(failed.sum(), (~failed).sum()) < 3:
        return f"{count}."
    known = [quantities(each.trial.args) for each in verdicts]
    for name in known[0]:
        if name.startswith(_TELLING) and all(name in each for each in known):
            values = np.array([each[name] for each in known])
            bad, good = values[failed], values[~failed]
            where = f"{count}: just those where {name.format(*parameters)} is"
            if bad.min() > good.max() + 1e-3:
                return f"{where} {number(bad.min())} or more."
            if bad.max() < good.min() - 1e-3 * abs(good.min()):
                return f"{where} {number(bad.max())} or less."
    return f"{count}."


def convention(trials: Sequence[Trial], *, ordinary: bool) -> tuple[str, str] | None:
    """A cause and a sentence, if one change of convention turns every result into the right one.

    Special inputs have entries that are equal, and results of either sign, so only `ordinary` ones
    can show that signs or places are wrong.
    """
    usable = [t for t in trials if t.got is not None and t.want is not None and is_finite(t.got)]
    if len(usable) < 3 or len({flat(each.want).shape for each in usable}) > 1:
        return None
    got = np.array([flat(each.got) for each in usable])
    want = np.array([flat(each.want) for each in usable])
    size = np.abs(want).max(initial=0)
    if not size or np.abs(got - want).max() < _SLIGHT * size:
        return None

    def same(a: np.ndarray, b: np.ndarray) -> bool:
        return bool(np.abs(a - b).max() <= _CLOSE * max(np.abs(a).max(), np.abs(b).max()))

    factor = (got * want).sum() / (want * want).sum()
    if factor and same(got, factor * want):
        return "a factor", f"Every result is {number(factor)} times the right one."
    if ordinary and np.ptp(np.abs(want)) and same(np.abs(got), np.abs(want)):
        return "a sign", "Every entry has the right size. Only signs are wrong."
    count = want.shape[1]
    if ordinary and count <= _MOST_ENTRIES:
        for values, words in ((lambda x: x, ""), (np.abs, ", and some have the wrong sign")):
            if same(np.sort(values(got)), np.sort(values(want))):
                sentence = f"Every result has the right entries, but in another order{words}."
                return "the order of components", sentence
    factors = (got * want).sum(axis=1, keepdims=True) / (want * want).sum(axis=1, keepdims=True)
    if count > 2 and np.nanmin(factors) > 0 and same(got, np.nan_to_num(factors) * want):
        return "a length", "Every result is the right one, scaled. Only its size is wrong."
    if ordinary and count == 9 and np.shape(usable[0].want) == (3, 3) and not same(got, 0 * got):
        A, B = got.reshape(-1, 3, 3), want.reshape(-1, 3, 3)
        if same(A @ B, np.broadcast_to(np.eye(3), A.shape)):
            return "an inverse", "Every result is the inverse of the right one."
        if same(np.trace(A, 0, 1, 2), np.trace(B, 0, 1, 2)) and same(
            A @ A.swapaxes(-1, -2), B @ B.swapaxes(-1, -2)
        ):
            return "a frame", "Every result turns by the right angle, but about another axis."
    return None


def which_entries(failures: Sequence[Trial]) -> str:
    """Which parts of the result are right every time."""
    wrong, like = np.array(telling_entries(failures), dtype=bool), failures[0].want
    if len(failures) < 3 or not wrong.any() or wrong.all():
        return ""
    if isinstance(like, tuple):
        parts = np.split(wrong, np.cumsum([flat(each).size for each in like])[:-1])
        names = [str(place) for place, part in enumerate(parts, 1) if not part.any()]
        verb = "is" if len(names) == 1 else "are"
        return f"Result {' and result '.join(names)} {verb} always right." if names else ""
    names = [str(place.tolist()) for place in np.argwhere(wrong.reshape(np.shape(like)))]
    return f"The results are wrong only at {' and '.join(names)}." if len(names) <= 3 else ""
