"""The known mistakes of lesson 12, with the faulty functions that they are recognised by."""

import numpy as np

import so3ref
from so3ref.exercises.kit import (
    Array,
    Function,
    altered,
    behaves_like,
    is_finite,
    not_refused,
    symptom,
)
from so3ref.lessons.l12_topology.judges import jumps, row_errors


def _with_length(new: Function) -> Function:
    """A faulty WrapRotVect that keeps the axis, and maps long lengths by `new`."""

    def model(r: Array) -> Array:
        theta = np.linalg.norm(r)
        return r if theta <= np.pi else np.asarray(new(theta) / theta * r)

    return model


WRAP = (
    behaves_like(
        "components wrapped separately",
        "You wrap x, y and z one by one, which changes the axis. They are not three angles. "
        "What is the one angle in r?",
        lambda r: (r + np.pi) % (2 * np.pi) - np.pi,
        demo="rotation_ball",
    ),
    behaves_like(
        "axis not reversed",
        "The length is right, but the turn goes the wrong way. Three quarters of a turn to "
        "the left is a quarter turn in which direction?",
        _with_length(lambda theta: abs((theta + np.pi) % (2 * np.pi) - np.pi)),
        demo="rotation_ball",
    ),
    behaves_like(
        "wrong period",
        "You take a remainder, but not the one that lands in [−π, π]. Which change of angle "
        "leaves the rotation as it is, and where does the vector re-enter the ball?",
        _with_length(lambda theta: theta % np.pi),
        _with_length(lambda theta: theta % (2 * np.pi)),
        demo="rotation_ball",
    ),
    behaves_like(
        "clipped to the surface",
        "You stop at the surface, which makes every long vector a half turn. Where does a "
        "path go when it leaves the ball?",
        _with_length(lambda theta: np.pi),
        demo="rotation_ball",
    ),
    behaves_like(
        "only one turn removed",
        "You take off one full turn. How many might r hold?",
        _with_length(lambda theta: theta - 2 * np.pi),
        demo="rotation_ball",
    ),
    symptom(
        "NaN at zero",
        "The zero vector has no axis, and you divide by its length. Does it need wrapping?",
        lambda trial: not trial.args[0].any() and not is_finite(trial.got),
        demo="rotation_ball",
    ),
)


def _signed_by(neighbours: Function) -> Function:
    """A faulty LiftPath that gives each quaternion the sign that suits `neighbours(qs)`."""

    def model(Rs: Array) -> Array:
        qs = so3ref.RotMat2Quat(Rs)
        return np.where((qs * neighbours(qs)).sum(axis=-1)[:, None] < 0, -qs, qs)

    return model


LIFT = (
    behaves_like(
        "signs never chosen",
        "All your quaternions have w ≥ 0, so they jump whenever the path passes a half turn. "
        "Of q and −q, which is nearer to the quaternion before?",
        so3ref.RotMat2Quat,
        demo="three_pictures",
    ),
    behaves_like(
        "compared with the unflipped neighbour",
        "You flip one quaternion at a jump, and the next one jumps back. Do you compare with "
        "the previous quaternion as it was converted, or as you stored it?",
        _signed_by(lambda qs: np.vstack([qs[:1], qs[:-1]])),
        demo="three_pictures",
    ),
    behaves_like(
        "compared with the start",
        "You keep every quaternion near the first one. But a path may travel right round to "
        "the opposite side. Which quaternion should each be near?",
        _signed_by(lambda qs: qs[0]),
        demo="three_pictures",
    ),
    symptom(
        "scalar-last quaternion",
        "Your rows have the scalar part last. In this course q = (w, x, y, z).",
        lambda trial: row_errors(trial, np.roll(trial.got, 1, axis=1)).max() < 1e-6,
        demo="half_angle",
    ),
    not_refused(
        "ambiguous step accepted",
        "One step is a half turn, so q and −q are equally near, and round-off picked the way "
        "round for you. What is the dot product there, and will it be exactly that?",
        demo="three_pictures",
    ),
)


CONTRACTIBLE = (
    behaves_like(
        "every loop contractible",
        "You say True for every loop. The first and last rotations always agree, and so do "
        "their quaternions if you convert them apart. What remembers the way between them?",
        lambda Rs: True,
        demo="belt_trick",
    ),
    altered(
        "verdict reversed",
        "Every verdict is the opposite of the right one. A loop that never moves is "
        "contractible. Where does its lift end?",
        np.logical_not,
        demo="belt_trick",
    ),
    behaves_like(
        "lift compared with 1",
        "You look at the sign of the last w, as if every loop began at the identity. "
        "What should the end of the lift be compared with?",
        lambda Rs: so3ref.LiftPath(Rs)[-1, 0] > 0,
        demo="belt_trick",
    ),
    behaves_like(
        "any crossing counted",
        "You say False once the loop passes through the surface of the ball. "
        "What can two such crossings do to each other?",
        lambda Rs: not jumps(so3ref.RotMat2Quat(Rs)).size,
        demo="belt_trick",
    ),
    not_refused(
        "open path accepted",
        "This path does not end where it began, so the question has no answer. For a loop, "
        "which two values can the dot product of the first and last quaternions take?",
    ),
)
