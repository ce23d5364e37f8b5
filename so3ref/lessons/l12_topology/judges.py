"""The judge of a lift, which may begin at either of two quaternions."""

import numpy as np
from numpy.typing import NDArray

from so3ref.exercises.kit import Array, Trial


def row_errors(trial: Trial, qs: Array) -> Array:
    """How far each row is from the nearer quaternion of its rotation."""
    errors = [np.abs(qs - sign * trial.want).max(axis=1) for sign in (1, -1)]
    return np.asarray(np.minimum(*errors))


def jumps(qs: Array) -> NDArray[np.intp]:
    """The rows after which the path goes over to the far side of the sphere."""
    return np.flatnonzero((qs[:-1] * qs[1:]).sum(axis=-1) < 0)


def is_a_lift(trial: Trial) -> str | None:
    if (wrong := np.flatnonzero(row_errors(trial, trial.got) > trial.case.tolerance)).size:
        return f"where row {wrong[0]} is not a unit quaternion of Rs[{wrong[0]}]"
    if (rows := jumps(trial.got)).size:
        return f"which jumps to the far side between rows {rows[0]} and {rows[0] + 1}"
    return None
