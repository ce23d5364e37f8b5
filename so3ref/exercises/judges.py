"""Judges that many exercises share. A judge tests the property, not the reference's choice."""

import math
from typing import Any

import numpy as np

from so3ref.common.arrays import Array
from so3ref.exercises.model import Function, Judge, Trial
from so3ref.exercises.numbers import number


def flat(result: Any) -> Array:
    """All numbers of an array, or of a tuple of arrays, in one row."""
    if isinstance(result, tuple):
        return np.concatenate([flat(each) for each in result])
    return np.asarray(result, dtype=float).ravel()


def is_finite(result: Any) -> bool:
    numbers = flat(result)
    return bool(np.count_nonzero(np.isfinite(numbers)) == numbers.size)  # quicker than all()


def gap(a: Any, b: Any) -> float:
    """The largest difference between corresponding entries. It is infinite if one is NaN."""
    gaps = abs(flat(a) - flat(b))
    largest = gaps.item(gaps.argmax()) if gaps.size else 0.0  # quicker than max()
    return math.inf if math.isnan(largest) else largest


def close(trial: Trial) -> str | None:
    """Every entry is within the case's tolerance, which is relative for results above 1."""
    error = gap(trial.got, trial.want)
    if error <= trial.case.tolerance:
        return None
    allowed = trial.case.tolerance * max(1, np.abs(flat(trial.want)).max())
    if error <= allowed:
        return None
    if error < 1e-3:
        return f"which is off by {error:.2g}, where {allowed:.2g} is allowed"
    return f"which is off by {number(error)}"


def same_truth(trial: Trial) -> str | None:
    return None if trial.got == trial.want else f"but it is {trial.want}"


def not_a_rotation(M: Array, tolerance: float) -> str | None:
    """What keeps the square matrix M from being a rotation, as a judge's words."""
    error = gap(M.T @ M, np.eye(len(M)))
    if error > tolerance:
        return f"which is not a rotation: its columns miss being orthonormal by {error:.2g}"
    if np.linalg.det(M) < 0:
        return "which is a reflection: its determinant is -1"
    return None


def close_rotation(trial: Trial) -> str | None:
    """Like `close`, for a result that is a rotation matrix, with words to suit."""
    fault = close(trial)
    if fault is None or gap(trial.got, trial.want) < 1e-3:
        return fault
    return not_a_rotation(trial.got, 1e-6) or _another_rotation(trial.got, trial.want)


def same_rotation(rotation_of: Function) -> Judge:
    """The result stands for the right rotation, whichever way of writing it was chosen.

    `rotation_of` makes the matrix, and may raise ValueError for a result that has none.
    """

    def judge(trial: Trial) -> str | None:
        try:
            got = rotation_of(trial.got)
        except ValueError:
            return "which stands for no rotation"
        want = rotation_of(trial.want)
        return None if gap(got, want) <= trial.case.tolerance else _another_rotation(got, want)

    return judge


def all_of(*judges: Judge) -> Judge:
    """The first complaint of several judges."""
    return lambda trial: next(filter(None, (judge(trial) for judge in judges)), None)


def _another_rotation(got: Array, want: Array) -> str:
    # Two rotations that are θ apart differ by 2√2 sin(θ/2) in the Frobenius norm.
    angle = 2 * np.arcsin(min(1, np.linalg.norm(got - want) / np.sqrt(8)))
    return f"which is another rotation, {np.degrees(angle):.3g}° away"
