"""Tangent spaces of SO(3), their bases, and coordinates in them.

A tangent vector at R is a 3 x 3 matrix dR, and its coordinates are a vector dr. With S the skew
matrix of dr, `_l` means dR = R @ S (body axes) and `_r` means dR = S @ R (world axes).
"""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._components import Components, Maths, componentwise, entries
from so3ref._inputs import Array, as_array, as_rotation, as_rotation_and, check_stacks
from so3ref._linear import mT
from so3ref.rotation_vector import SkewSymMat


def Ei(i: int) -> Array:
    """Basis vector i (1, 2 or 3) of the tangent space at the identity, of shape (3, 3)."""
    if not isinstance(i, int | np.integer) or i not in (1, 2, 3):
        raise ValueError(f"i must be the integer 1, 2 or 3, not {i!r}. Count the axes from 1.")
    return SkewSymMat(np.eye(3)[i - 1])


def Ei_l(R: ArrayLike, i: int) -> Array:
    """Ei(i) carried to R by left translation: R Eᵢ. R and the result have shape (..., 3, 3)."""
    return as_rotation(R, "R") @ Ei(i)


def Ei_r(R: ArrayLike, i: int) -> Array:
    """Ei(i) carried to R by right translation: Eᵢ R. R and the result have shape (..., 3, 3)."""
    return Ei(i) @ as_rotation(R, "R")


def TgCoordRotId(dR: ArrayLike) -> Array:
    """Coordinates (..., 3) of the skew part of any matrix dR (..., 3, 3), in the basis Ei."""
    dR = as_array(dR, "dR", 3, 3)
    return componentwise(_skew_part, entries(dR), shape=(3,))


def _skew_part(xp: Maths, M: Components) -> Components:
    _, m12, m13, m21, _, m23, m31, m32, _ = M
    return m32 / 2 - m23 / 2, m13 / 2 - m31 / 2, m21 / 2 - m12 / 2


def TgProjErrRotId(dR: ArrayLike) -> Array:
    """How far dR is from being tangent at the identity: the norm of its symmetric part X.

    The norm is sqrt(Tr(XᵀX) / 2). dR has shape (..., 3, 3) and the result (...).
    """
    dR = as_array(dR, "dR", 3, 3)
    return _norm(dR / 2 + mT(dR) / 2)


def _norm(X: Array) -> Array:
    """sqrt(Tr(XᵀX) / 2), by hypot, which neither overflows nor underflows."""
    norm: Array = np.hypot.reduce(X, axis=(-2, -1)) / np.sqrt(2)
    return norm


def TgCoordRot_l(R: ArrayLike, dR: ArrayLike) -> Array:
    """Coordinates (..., 3) of dR in the basis Ei_l at R: the dr with dR = R S(dr).

    R and dR have shape (..., 3, 3). A part of dR that is not tangent at R is dropped.
    """
    R, dR = as_rotation_and(R, dR, "dR", 3, 3)
    return TgCoordRotId(mT(R) @ dR)


def TgCoordRot_r(R: ArrayLike, dR: ArrayLike) -> Array:
    """Coordinates (..., 3) of dR in the basis Ei_r at R: the dr with dR = S(dr) R.

    R and dR have shape (..., 3, 3). A part of dR that is not tangent at R is dropped.
    """
    R, dR = as_rotation_and(R, dR, "dR", 3, 3)
    return TgCoordRotId(dR @ mT(R))


def InvTgCoordRotId(dr: ArrayLike) -> Array:
    """The tangent vector (..., 3, 3) at the identity with coordinates dr (..., 3): S(dr)."""
    return SkewSymMat(as_array(dr, "dr", 3))


def InvTgCoordRot_l(R: ArrayLike, dr: ArrayLike) -> Array:
    """The tangent vector R S(dr). R and the result have shape (..., 3, 3), and dr (..., 3)."""
    R, dr = as_rotation_and(R, dr, "dr", 3)
    return R @ SkewSymMat(dr)


def InvTgCoordRot_r(R: ArrayLike, dr: ArrayLike) -> Array:
    """The tangent vector S(dr) R. R and the result have shape (..., 3, 3), and dr (..., 3)."""
    R, dr = as_rotation_and(R, dr, "dr", 3)
    return SkewSymMat(dr) @ R


def LieBracket(X: ArrayLike, Y: ArrayLike) -> Array:
    """The commutator X Y − Y X. On skew matrices it is the cross product of the coordinates.

    X, Y and the result have shape (..., 3, 3).
    """
    X, Y = as_array(X, "X", 3, 3), as_array(Y, "Y", 3, 3)
    check_stacks(X=X.shape[:-2], Y=Y.shape[:-2])
    return X @ Y - Y @ X
