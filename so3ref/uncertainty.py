"""Uncertain rotations. (R, C) stands for R Exp(d), where d has mean 0 and covariance C.

So every covariance is in radians squared, in the body frame of its own rotation.
"""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._inputs import (
    Array,
    as_array,
    as_rotation,
    as_rotation_sequence,
    check_stacks,
    refuse,
)
from so3ref._linear import dot, mT, solved, times
from so3ref.jacobians import RightJacobian
from so3ref.matrices import Mat2RotMat
from so3ref.rotation_vector import RotVect2RotMat, _rotation_vector

# The asymmetry or negative variance, beside the largest entry, that is put down to rounding.
_ROUNDING = 1e-5
_MOST_STEPS = 2000
_SETTLED = 1e-12  # radians


def TangentCov(Rs: ArrayLike, M: ArrayLike) -> Array:
    """The spread of Rs about M, in M's body frame: the mean of d dᵀ, where Rs[i] = M Exp(d).

    It divides by N, and subtracts no mean from d: with M = MeanRot(Rs) that mean is 0. Rs has
    shape (..., N, 3, 3), and M and the result (..., 3, 3).
    """
    Rs, M = as_rotation_sequence(Rs, "Rs"), as_rotation(M, "M")
    check_stacks(Rs=Rs.shape[:-3], M=M.shape[:-2])
    d = _rotation_vector(mT(M)[..., None, :, :] @ Rs)
    return _symmetric(mT(d) @ d / d.shape[-2])


def ComposeCov(R1: ArrayLike, C1: ArrayLike, R2: ArrayLike, C2: ArrayLike) -> Array:
    """The covariance of R1 R2, for independent errors, to first order: R2ᵀ C1 R2 + C2.

    Each covariance is in the body frame of its own rotation, and the result in that of R1 R2.
    All have shape (..., 3, 3).
    """
    _, C1, R2, C2 = _as_two_estimates(R1, C1, R2, C2)
    return _symmetric(mT(R2) @ C1 @ R2 + C2)


def FuseRot(R1: ArrayLike, C1: ArrayLike, R2: ArrayLike, C2: ArrayLike) -> tuple[Array, Array]:
    """(R, C): two independent estimates of one rotation, combined. Their order does not matter.

    R has the least sum of eᵢᵀ Cᵢ⁻¹ eᵢ, where Rᵢ Exp(eᵢ) = R. C is (P1⁻¹ + P2⁻¹)⁻¹, where
    Pᵢ = Jᵢ Cᵢ Jᵢᵀ, with Jᵢ = RightJacobian(eᵢ), is Cᵢ carried to R's body frame. For close
    estimates that is Kalman's update, R1 Exp(K Log(R1ᵀR2)) with K = C1 (C1 + C2)⁻¹. For distant
    ones it is a local minimum. All have shape (..., 3, 3). C1 or C2 may be singular, if their sum
    is not.
    """
    R1, C1, R2, C2 = _as_two_estimates(R1, C1, R2, C2)
    variances = np.linalg.eigvalsh(C1 + C2)
    refuse(
        variances[..., 0] <= 1e-15 * variances[..., -1],
        "(C1 + C2)",
        "is singular: both estimates claim to be exact about one axis. Give one some variance.",
    )
    R1, R2 = Mat2RotMat(R1), Mat2RotMat(R2)
    R = R1 @ RotVect2RotMat(_rotation_vector(mT(R1) @ R2) / 2)
    pace, last = np.ones((*R.shape[:-2], 1)), np.zeros(3)
    for _ in range(_MOST_STEPS):
        e1, e2 = _rotation_vector(mT(R1) @ R), _rotation_vector(mT(R2) @ R)
        J1, J2 = RightJacobian(e1), RightJacobian(e2)
        P1, P2 = J1 @ C1 @ mT(J1), J2 @ C2 @ mT(J2)
        # Seen from R, the estimates lie at −e1 and −e2, and Kalman's gain weighs them.
        K = mT(solved(P1 + P2, P1))
        step = times(K, e1 - e2) - e1
        # Estimates that contradict each other make full steps overshoot: slow down on turning back.
        overshot = dot(step, last) < -0.5 * dot(last, last)
        pace, last = np.where(overshot[..., None], pace / 2, pace), step
        R = R @ RotVect2RotMat(pace * step)
        if np.all(np.abs(pace * step) < _SETTLED):
            return R, _symmetric(K @ P2)
    raise ValueError(
        "R1 and R2 are too far apart, for their covariances, to settle on one rotation. "
        "Check that they estimate the same one."
    )


def _as_two_estimates(
    R1: ArrayLike, C1: ArrayLike, R2: ArrayLike, C2: ArrayLike
) -> tuple[Array, ...]:
    R1, C1 = as_rotation(R1, "R1"), _as_covariance(C1, "C1")
    R2, C2 = as_rotation(R2, "R2"), _as_covariance(C2, "C2")
    check_stacks(R1=R1.shape[:-2], C1=C1.shape[:-2], R2=R2.shape[:-2], C2=C2.shape[:-2])
    return np.broadcast_arrays(R1, C1, R2, C2)


def _as_covariance(value: ArrayLike, name: str) -> Array:
    C = as_array(value, name, 3, 3)
    slack = _ROUNDING * np.abs(C).max(axis=(-2, -1))
    refuse(
        np.abs(C - mT(C)).max(axis=(-2, -1)) > slack,
        name,
        "is not symmetric, so it is no covariance. The arguments go R1, C1, R2, C2.",
    )
    refuse(
        np.linalg.eigvalsh(C)[..., 0] < -slack,
        name,
        "has a negative eigenvalue, so it is no covariance. Check how it was made.",
    )
    return _symmetric(C)


def _symmetric(C: Array) -> Array:
    return (C + mT(C)) / 2
