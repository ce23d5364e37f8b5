"""Mistakes of convention, which show in the results whatever the method."""

from collections.abc import Callable

import numpy as np

import so3ref
from so3ref.exercises.kit import Array, Mistake, Trial, is_finite, symptom

ROTATION_TOLERANCE = 1e-3


def _angle(A: Array, B: Array) -> float:
    """The RMS angle between two stacks, in degrees."""
    return float(np.degrees(np.sqrt(np.mean(so3ref.DistRot(A, B) ** 2))))


def _of_rotations(name: str, advice: str, sign: Callable[[Array, Array, Trial], bool]) -> Mistake:
    def shows(trial: Trial) -> bool:
        usable = is_finite(trial.got) and np.all(so3ref.IsRotMat(trial.got, ROTATION_TOLERANCE))
        return bool(usable and sign(trial.got, trial.want, trial))

    return symptom(name, advice, shows)


def _turned_world(got: Array, want: Array, _: Trial) -> bool:
    turn = so3ref.Mat2RotMat((got @ want.swapaxes(-1, -2)).mean(axis=0))
    return _angle(got, want) > max(20, 4 * _angle(got, turn @ want))


def _world_rates(got: Array, _: Array, trial: Trial) -> bool:
    gyro, dt = trial.args[0], trial.args[3]
    steps = so3ref.RotVect2RotMat(gyro[1:] * dt)
    return 3 * _angle(got[1:], steps @ got[:-1]) < _angle(got[1:], got[:-1] @ steps)


MISTAKES = (
    _of_rotations(
        "world to body",
        "The transposes of your matrices are much nearer the truth. The columns of an attitude "
        "are the body's axes, in east-north-up coordinates. What are your rows?",
        lambda got, want, _: 4 * _angle(got.swapaxes(-1, -2), want) < _angle(got, want),
    ),
    _of_rotations(
        "another world frame",
        "You follow the motion, but in a world that is turned against ours, where x is east, y is "
        "north and z is up. The sensor starts in any attitude. Which readings tell you that one?",
        _turned_world,
    ),
    _of_rotations(
        "rates on the wrong side",
        "Your estimate turns about the world's axes at the rates that the gyroscope gives for "
        "the body's. On which side does a turn about the body's axes multiply?",
        _world_rates,
    ),
    _of_rotations(
        "a sample late",
        "Each of your attitudes fits the sample before it much better. Which step does `gyro[k]` "
        "cover? And does anything else in your method delay the estimate?",
        lambda got, want, _: 1.5 * _angle(got[1:], want[:-1]) < _angle(got, want),
    ),
)
