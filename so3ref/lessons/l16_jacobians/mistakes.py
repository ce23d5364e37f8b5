"""The ideas that go wrong in lesson 16."""

from collections.abc import Sequence
from math import factorial

import numpy as np
from numpy.typing import ArrayLike

import so3ref
from so3ref.exercises.kit import (
    Array,
    Mistake,
    Trial,
    altered,
    behaves_like,
    gap,
    is_finite,
    symptom,
)
from so3ref.lessons.shared.symptoms import has_no_value


def series(r: ArrayLike, terms: int) -> Array:
    """The first terms of the right Jacobian's power series."""
    S = -so3ref.SkewSymMat(r)
    powers = [np.linalg.matrix_power(S, k) / factorial(k + 1) for k in range(terms)]
    total: Array = np.sum(powers, axis=0)
    return total


def _is_tiny(trial: Trial) -> bool:
    return bool(np.linalg.norm(trial.args[0]) < 0.011)


_NAN_AT_ZERO = Mistake(
    "NaN at zero",
    "With no turn there is no axis, and you divide by θ = 0. What does Exp do to a small d there?",
    lambda shown, _: has_no_value(shown) and not np.any(shown.args[0]),
)
_IDENTITY_TOO_SOON = symptom(
    "identity too soon",
    "You return I for a turn that is small, but large enough to matter: the matrix differs from I "
    "by about θ/2. Lower your threshold, or keep the next term.",
    lambda trial: _is_tiny(trial) and gap(trial.got, np.eye(3)) == 0,
)

JACOBIAN = (
    altered(
        "left Jacobian",
        "This is the left Jacobian, which gives the small turn about the world's axes. In the "
        "average, which way is d turned: by s θ or by −s θ?",
        np.transpose,
        demo="small_ball",
    ),
    behaves_like(
        "no average",
        "You turn d, but do not shrink it. J is the average of all the turns from none to −θ, and "
        "an average of rotations is no rotation. What are the averages of cos sθ and sin sθ?",
        lambda r: so3ref.RotVect2RotMat(-r),
        lambda r: so3ref.RotVect2RotMat(-r / 2),
        demo="small_ball",
    ),
    behaves_like(
        "short series",
        "These are the first terms of a series, which are good only for a short r. Can you "
        "integrate the sine and the cosine exactly?",
        lambda r: series(r, 2),
        lambda r: series(r, 3),
    ),
    behaves_like(
        "wrapped vector",
        "You shorten r first. That keeps the rotation, but not the Jacobian, which belongs to the "
        "vector. How much of a circle does d sweep when θ is above π?",
        lambda r: so3ref.RightJacobian(so3ref.WrapRotVect(r)),
        demo="small_ball",
    ),
    _NAN_AT_ZERO,
    _IDENTITY_TOO_SOON,
)

INVERSE = (
    altered(
        "inverse of the left Jacobian",
        "This undoes the left Jacobian. J turns the part across the axis back by θ/2. Which way "
        "must its inverse turn it?",
        np.transpose,
        demo="vector_velocity",
    ),
    behaves_like(
        "transposed for inverted",
        "Transposing J, or negating r, undoes its turn but not its shrinking. J is no rotation. "
        "By what must the inverse stretch the part across the axis?",
        lambda r: so3ref.RightJacobian(-r),
        demo="vector_velocity",
    ),
    _NAN_AT_ZERO,
    _IDENTITY_TOO_SOON,
)


def _is_one_step(trial: Trial) -> bool:
    residual, R0 = trial.args
    nudges = so3ref.RotVect2RotMat(1e-6 * np.eye(3))
    A = np.column_stack([residual(R0 @ U) - residual(R0 @ U.T) for U in nudges]) / 2e-6
    step = np.linalg.lstsq(A, -residual(R0), rcond=None)[0]
    return gap(trial.got, R0 @ so3ref.RotVect2RotMat(step)) < gap(trial.got, trial.want) / 20


def _works_only_near_the_identity(shown: Trial, trials: Sequence[Trial]) -> bool:
    """A step that is found in one frame and made in the other converges only within 60° of I."""
    near = [t for t in trials if np.trace(t.want) > 2.7]
    far = [t for t in trials if np.trace(t.want) < 1]

    def misses_by(trial: Trial) -> float:
        return np.inf if trial.got is None else gap(trial.got, trial.want)

    return (
        shown.got is not None
        and min(len(near), len(far)) >= 2
        and all(misses_by(trial) < 1e-3 for trial in near)
        and all(misses_by(trial) > 0.05 for trial in far)
    )


GAUSS_NEWTON = (
    symptom(
        "straight step",
        "Your steps leave SO(3), as the straight step of lesson 04 did. Which function turns the "
        "three numbers d into a true rotation, and how is that joined to R?",
        lambda trial: is_finite(trial.got) and gap(trial.got.T @ trial.got, np.eye(3)) > 1e-4,
    ),
    symptom(
        "one step only",
        "This is where the first step lands. The linear model holds only near the R at which you "
        "made it. Do you repeat, with a new e and a new A each time?",
        _is_one_step,
        demo="two_descents",
    ),
    Mistake(
        "step on the other side",
        "Your function finds a minimum near I, and misses those far from it. Near I the body's "
        "axes are almost the world's. Do you nudge R, to find A, on the same side as you step?",
        _works_only_near_the_identity,
    ),
)
