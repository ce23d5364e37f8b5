"""Lesson 10: the angle, the axis and the plane of a rotation, and the axis of a motion."""

from typing import Any

import numpy as np

import so3ref
from so3ref.exercises.kit import SCIPY_ROTATION, Array, Criterion, Exercise, close_rotation
from so3ref.lessons.l10_axis_of_motion import draws
from so3ref.lessons.l10_axis_of_motion import mistakes as known
from so3ref.lessons.l10_axis_of_motion.judges import (
    matrix_of_pair,
    same_angle_and_axis,
    same_screw,
    spans_the_plane,
)
from so3ref.lessons.shared.axis_draws import (
    ANY_ANGLE_AND_AXIS,
    HALF_TURN_MATRICES,
    ORDINARY_MATRICES,
    TINY_MATRICES,
    unit_axes,
)
from so3ref.lessons.shared.shortcuts import EXPM, LOGM

AngleAxis2RotMat = Exercise(
    "AngleAxis2RotMat",
    so3ref.AngleAxis2RotMat,
    criteria=(
        Criterion("ordinary turns", 2, unit_axes, close_rotation),
        Criterion("any angle, any axis", 1, ANY_ANGLE_AND_AXIS, close_rotation),
    ),
    mistakes=known.TO_MATRIX,
    rotation_of=np.asarray,
    shortcuts=(SCIPY_ROTATION, EXPM),
)


RotMat2AngleAxis = Exercise(
    "RotMat2AngleAxis",
    so3ref.RotMat2AngleAxis,
    criteria=(
        Criterion("ordinary rotations", 2, ORDINARY_MATRICES, same_angle_and_axis),
        Criterion("near the identity", 1, TINY_MATRICES, same_angle_and_axis),
        Criterion("half turns", 1, HALF_TURN_MATRICES, same_angle_and_axis),
    ),
    mistakes=known.FROM_MATRIX,
    rotation_of=matrix_of_pair,
    shortcuts=(SCIPY_ROTATION, LOGM),
)


InvariantPlane = Exercise(
    "InvariantPlane",
    so3ref.InvariantPlane,
    criteria=(
        Criterion("ordinary rotations", 2, ORDINARY_MATRICES, spans_the_plane),
        Criterion("near the identity", 1, TINY_MATRICES, spans_the_plane),
        Criterion("half turns", 1, HALF_TURN_MATRICES, spans_the_plane),
    ),
    mistakes=known.PLANE,
)


def _screw(R: Array, t: Array) -> tuple[Any, ...]:
    """The lesson counts a larger angle as no turn than the library does."""
    return so3ref.MotionAxis(np.eye(3) if so3ref.RotMat2AngleAxis(R)[0] < 1e-12 else R, t)


MotionAxis = Exercise(
    "MotionAxis",
    _screw,
    criteria=(
        Criterion("ordinary motions", 3, draws.ordinary_motions, same_screw),
        Criterion("along the axis", 1, draws.along_the_axis, same_screw),
        Criterion("no turn", 1, draws.translations, same_screw),
        Criterion("half turns", 1, draws.half_turn_motions, same_screw),
    ),
    mistakes=known.SCREW,
    rotation_of=lambda screw: so3ref.AngleAxis2RotMat(screw[2], screw[1]),
)

EXERCISES = (AngleAxis2RotMat, RotMat2AngleAxis, InvariantPlane, MotionAxis)
