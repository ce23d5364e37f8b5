"""Exponential and logarithm maps, and the geodesics and distances that they give.

Tangent vectors are 3 x 3 matrices here. RotVect2RotMat and RotMat2RotVect are the same maps in
coordinates.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from so3ref._inputs import (
    ROTATION_TOLERANCE,
    Array,
    as_array,
    as_rotation,
    as_rotation_and,
    as_rotation_sequence,
    check_stacks,
    refuse,
)
from so3ref._linear import mT
from so3ref.rotation_vector import RotMat2RotVect, RotVect2RotMat, SkewSymMat, _rotation_vector
from so3ref.tangent import TgCoordRotId


def ExpRotId(dR: ArrayLike) -> Array:
    """The matrix exponential of a skew matrix dR, which is a rotation.

    dR and the result have shape (..., 3, 3). A symmetric part as small as rounding leaves is
    dropped, and a larger one is an error.
    """
    dR = as_array(dR, "dR", 3, 3)
    refuse(_far_from_skew(dR), "dR", "is not skew-symmetric. Make it with SkewSymMat(dr).")
    return RotVect2RotMat(TgCoordRotId(dR))


def _far_from_skew(X: Array) -> NDArray[np.bool_]:
    symmetric, size = (np.abs(M).max(axis=(-2, -1)) for M in (X / 2 + mT(X) / 2, X))
    far: NDArray[np.bool_] = symmetric > ROTATION_TOLERANCE * np.maximum(size, 1)
    return far


def LogRotId(R: ArrayLike) -> Array:
    """The skew matrix of least norm whose exponential is the rotation R.

    R and the result have shape (..., 3, 3). A half turn has two, and either may be returned.
    """
    return SkewSymMat(RotMat2RotVect(R))


def ExpRot(R: ArrayLike, X: ArrayLike) -> Array:
    """Where the geodesic that leaves R with velocity X is at time 1: R exp(RᵀX).

    R, X and the result have shape (..., 3, 3). X must be tangent at R: RᵀX is skew.
    """
    R, X = as_rotation_and(R, X, "X", 3, 3)
    dR = mT(R) @ X
    refuse(_far_from_skew(dR), "X", "is not tangent at R. Make it with InvTgCoordRot_l(R, dr).")
    return R @ RotVect2RotMat(TgCoordRotId(dR))


def LogRot(R: ArrayLike, U: ArrayLike) -> Array:
    """The velocity at R of the shortest geodesic that reaches U at time 1: R log(RᵀU).

    R, U and the result have shape (..., 3, 3). When U is a half turn from R, two geodesics are
    equally short, and either may be taken.
    """
    R, U = as_rotation(R, "R"), as_rotation(U, "U")
    check_stacks(R=R.shape[:-2], U=U.shape[:-2])
    return R @ SkewSymMat(_rotation_vector(mT(R) @ U))


def DistRot(R1: ArrayLike, R2: ArrayLike) -> Array:
    """Geodesic distance: the angle of R1ᵀR2, in [0, π].

    R1 and R2 have shape (..., 3, 3), and the result (...).
    """
    R1, R2 = as_rotation(R1, "R1"), as_rotation(R2, "R2")
    check_stacks(R1=R1.shape[:-2], R2=R2.shape[:-2])
    return _angle(mT(R1) @ R2)


def _angle(R: Array) -> Array:
    angle: Array = np.minimum(np.hypot.reduce(_rotation_vector(R), axis=-1), np.pi)
    return angle


def GeodesicRot(R1: ArrayLike, R2: ArrayLike, t: ArrayLike) -> Array:
    """The point R1 exp(t log(R1ᵀR2)) of the shortest geodesic: R1 at t = 0, and R2 at t = 1.

    R1, R2 and the result have shape (..., 3, 3), and t has shape (...), so a vector of times gives
    a path. t may lie outside [0, 1]. Half a turn apart, either of two geodesics may be taken.
    """
    R1, R2, t = as_rotation(R1, "R1"), as_rotation(R2, "R2"), as_array(t, "t")
    check_stacks(R1=R1.shape[:-2], R2=R2.shape[:-2], t=t.shape)
    return R1 @ RotVect2RotMat(t[..., None] * _rotation_vector(mT(R1) @ R2))


def CurveLength(Rs: ArrayLike) -> Array:
    """Length of a sampled curve: the sum of the geodesic distances between neighbours.

    Rs has shape (..., N, 3, 3) and the result (...). A curve of one sample has length 0.
    """
    Rs = as_rotation_sequence(Rs, "Rs")
    length: Array = _angle(mT(Rs[..., :-1, :, :]) @ Rs[..., 1:, :, :]).sum(axis=-1)
    return length
