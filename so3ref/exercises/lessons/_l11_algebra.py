"""Quaternions as inputs, as results of either sign, and in the wrong conventions."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

import so3ref
from so3ref._inputs import Array
from so3ref.exercises._draws import ordinary_turns, unit
from so3ref.exercises._judges import gap, is_finite, same_rotation
from so3ref.exercises._model import Function, Mistake, Trial
from so3ref.exercises._numbers import inline
from so3ref.exercises.lessons._l10_turns import near, not_unit

CONJUGATE = np.array([1, -1, -1, -1])

SCALAR_LAST = (
    "You treat the last of the four numbers as the scalar part, as SciPy and ROS do. "
    "In this course q = (w, x, y, z). Which quaternion is the identity?"
)


def unit_quaternions(rng: Generator, count: int) -> Iterator[tuple[Array, str]]:
    """Those of ordinary turns, each with its label. Every third one has w < 0."""
    for place, turn in enumerate(ordinary_turns(rng, count // 2)):
        q = so3ref.RotMat2Quat(turn.matrix)
        yield -q if place % 3 == 1 and place > 3 else q, turn.label


def other_quaternions(rng: Generator, count: int) -> Iterator[tuple[Array, str]]:
    """Quaternions of any length but zero, each with its label."""
    fixed = ([1.0, 0, 0, 1], [-2.0, 0, 0, 0], [0.0, 0, 3, 0], [1, 2, -2, 4], [0.707, 0.707, 0, 0])
    drawn = (rng.uniform(0.2, 5) * unit(rng.normal(size=4)) for _ in range(count // 2))
    for q in map(np.array, (*fixed, [-0.1, 0.3, 0.1, -0.2], *drawn)):
        yield q, f"q = {inline(q)}"


def either_sign(trial: Trial) -> str | None:
    """A unit quaternion of the right rotation."""
    if fault := not_unit(trial.got, "the quaternion", trial):
        return fault
    # An error in a unit quaternion moves the entries of its matrix less than four times as far.
    if min(gap(trial.got, trial.want), gap(trial.got, -trial.want)) <= trial.case.tolerance / 8:
        return None
    return same_rotation(so3ref.Quat2RotMat)(trial)


def up_to_sign(name: str, advice: str, *models: Function, demo: str) -> Mistake:
    """Like `behaves_like`, where each result may be the model's quaternion or its negative."""

    def explains(model: Function, trial: Trial) -> bool:
        predicted = model(*trial.args)
        return near(trial.got, predicted) or near(trial.got, -predicted)

    def fits(shown: Trial, trials: Sequence[Trial]) -> bool:
        if shown.got is None or near(shown.got, shown.want) or near(shown.got, -shown.want):
            return False
        usable = [trial for trial in trials if trial.got is not None and is_finite(trial.got)]
        return any(all(explains(model, trial) for trial in (shown, *usable)) for model in models)

    return Mistake(name, advice, fits, demo)


def scalar_first(q: Array) -> Array:
    """(w, x, y, z) from (x, y, z, w)."""
    return np.roll(q, 1)


def scalar_last(q: Array) -> Array:
    """(x, y, z, w) from (w, x, y, z)."""
    return np.roll(q, -1)
