"""Judges of a point of the ball and of a lift, where either sign may be right."""

import numpy as np
from numpy.typing import NDArray

import so3ref
from so3ref.exercises.kit import Array, Trial, same_rotation


def in_the_ball(trial: Trial) -> str | None:
    if (length := np.linalg.norm(trial.got)) > np.pi + trial.case.tolerance:
        return f"whose length {length:.7g} is more than π"
    return same_rotation(so3ref.RotVect2RotMat)(trial)


def row_errors(trial: Trial, qs: Array) -> Array:
    """How far each row is from the nearer quaternion of its rotation."""
    errors = [np.abs(qs - sign * trial.want).max(axis=1) for sign in (1, -1)]
    return np.asarray(np.minimum(*errors))


def jumps(qs: Array) -> NDArray[np.intp]:
    """The rows after which the path goes over to the far side of the sphere."""
    return np.flatnonzero(np.vecdot(qs[:-1], qs[1:]) < 0)


def is_a_lift(trial: Trial) -> str | None:
    if (wrong := np.flatnonzero(row_errors(trial, trial.got) > trial.case.tolerance)).size:
        return f"where row {wrong[0]} is not a unit quaternion of Rs[{wrong[0]}]"
    if (rows := jumps(trial.got)).size:
        return f"which jumps to the far side between rows {rows[0]} and {rows[0] + 1}"
    return None
