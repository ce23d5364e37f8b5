"""Rotation matrices: making one, recognising one, and finding the nearest one."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from so3ref._inputs import Array, as_array, as_numbers, as_square
from so3ref._linear import mT


def RotZ(theta: ArrayLike) -> Array:
    """Rotation by theta radians about the z axis, which turns x towards y.

    theta has shape (...) and the result (..., 3, 3).
    """
    theta = as_array(theta, "theta")
    R = np.zeros((*theta.shape, 3, 3))
    c, s = np.cos(theta), np.sin(theta)
    R[..., 0, 0], R[..., 0, 1] = c, -s
    R[..., 1, 0], R[..., 1, 1] = s, c
    R[..., 2, 2] = 1
    return R


def IsRotMat(M: ArrayLike, tol: float = 1e-6) -> bool | NDArray[np.bool_]:
    """Whether no entry of MᵀM − I exceeds tol in size, and det M is positive.

    M has shape (..., n, n). The result is a bool, or an array (...) of them for a stack. A matrix
    that is not square, or that holds NaN or infinity, gives False.
    """
    M, limit = as_numbers(M, "M"), as_numbers(tol, "tol")
    if M.ndim < 2:
        raise ValueError(f"M must have shape (..., n, n), not {M.shape}. Pass a list of rows.")
    if limit.ndim or not limit >= 0:
        raise ValueError(f"tol must be one number, 0 or more, not {tol!r}. Try 1e-6.")
    n = M.shape[-1]
    verdict = np.zeros(M.shape[:-2], dtype=bool)
    if M.shape[-2] == n > 0:
        with np.errstate(all="ignore"):  # NaN and infinity fail the comparisons, as they should
            orthogonal = np.abs(mT(M) @ M - np.eye(n)).max(axis=(-2, -1)) <= limit
            verdict = orthogonal & (np.linalg.det(M) > 0)
    return verdict if M.ndim > 2 else bool(verdict)


def Mat2RotMat(M: ArrayLike) -> Array:
    """The rotation nearest to M in the Frobenius norm: U diag(1, ..., 1, det UVᵀ) Vᵀ.

    M = U D Vᵀ and the result have shape (..., n, n). Several rotations are equally near when the
    rank of M is under n − 1, or when det M < 0 and its two smallest singular values are equal.
    Then any one of them may be returned.
    """
    U, _, Vt = np.linalg.svd(as_square(M, "M"))
    # If U Vᵀ is a reflection, the cheapest direction to flip is that of the least singular value.
    U[..., -1] *= np.sign(np.linalg.det(U @ Vt))[..., None]
    R: Array = U @ Vt
    return R
