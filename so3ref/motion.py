"""Affine spaces, frames and rigid motions. The motion (R, t) takes x to R @ x + t."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._inputs import (
    Array,
    as_array,
    as_matrix,
    as_numbers,
    as_rotation,
    as_rotation_and,
    check_stacks,
)
from so3ref._linear import RANK_TOLERANCE, RESIDUAL_TOLERANCE, largest, mT, solved, times
from so3ref.bases import ChangeOfBasis


def SolutionSpace(A: ArrayLike, b: ArrayLike) -> tuple[Array, Array]:
    """All solutions of A x = b, as (point, basis): they are point + basis @ c for any c.

    A has shape (m, n) and b (m,). point (n,) is the solution of least norm. basis (n, k) has
    orthonormal columns that span the null space of A, and k = 0 if the solution is unique. An
    inconsistent system is an error.
    """
    A, b = as_matrix(A, "A"), as_numbers(b, "b")
    m, n = A.shape
    if b.shape != (m,):
        raise ValueError(
            f"b must have shape ({m},), not {b.shape}. Pass a flat list, one number per row of A."
        )
    b = as_array(b, "b", m)
    U, s, Vt = np.linalg.svd(A, full_matrices=m < n)
    rank = np.count_nonzero(s > RANK_TOLERANCE * largest(s))
    point = Vt[:rank].T @ (U[:, :rank].T @ b / s[:rank])
    miss = largest(A @ point - b)
    if miss > RESIDUAL_TOLERANCE * (largest(A) * largest(point) + largest(b)):
        raise ValueError(
            f"A x = b is inconsistent: no solution exists. The best x misses b by {miss:.2g}. "
            "For that least-squares x, use np.linalg.lstsq(A, b)."
        )
    return point, Vt[rank:].T


def ChangeOfFrame(
    o_from: ArrayLike, B_from: ArrayLike, o_to: ArrayLike, B_to: ArrayLike
) -> tuple[Array, Array]:
    """(A, b) that transform the coordinates of a point between frames: x_to = A x_from + b.

    A frame is an origin (..., n) and a basis (..., n, n), given in common coordinates, so the
    point is o_from + B_from x_from = o_to + B_to x_to. A singular basis is an error.
    """
    B_from, B_to = as_numbers(B_from, "B_from"), as_numbers(B_to, "B_to")
    A = ChangeOfBasis(B_from, B_to)
    o_from, o_to = as_array(o_from, "o_from", A.shape[-1]), as_array(o_to, "o_to", A.shape[-1])
    check_stacks(
        o_from=o_from.shape[:-1],
        B_from=B_from.shape[:-2],
        o_to=o_to.shape[:-1],
        B_to=B_to.shape[:-2],
    )
    b = solved(B_to, (o_from - o_to)[..., None])
    return _same_stack(A, b[..., 0])


def MovePoint(R: ArrayLike, t: ArrayLike, x: ArrayLike) -> Array:
    """Alibi: where the motion takes the point x, in the same frame. That is R x + t.

    R has shape (..., 3, 3). t, x and the result have shape (..., 3).
    """
    R, t, x = _as_motion_and_point(R, t, x)
    return times(R, x) + t


def CoordsInMovedFrame(R: ArrayLike, t: ArrayLike, x: ArrayLike) -> Array:
    """Alias: the coordinates of the unmoved point x in the moved frame. They are Rᵀ (x − t).

    The moved frame has origin t and the columns of R as its basis. R has shape (..., 3, 3).
    t, x and the result have shape (..., 3).
    """
    R, t, x = _as_motion_and_point(R, t, x)
    return times(mT(R), x - t)


def ComposeMotion(
    R2: ArrayLike, t2: ArrayLike, R1: ArrayLike, t1: ArrayLike
) -> tuple[Array, Array]:
    """The motion (R1, t1) followed by (R2, t2), which is (R2 R1, R2 t1 + t2).

    Rotations have shape (..., 3, 3) and translations (..., 3).
    """
    R2, t2 = as_rotation(R2, "R2"), as_array(t2, "t2", 3)
    R1, t1 = as_rotation(R1, "R1"), as_array(t1, "t1", 3)
    check_stacks(R2=R2.shape[:-2], t2=t2.shape[:-1], R1=R1.shape[:-2], t1=t1.shape[:-1])
    return _same_stack(R2 @ R1, times(R2, t1) + t2)


def InvMotion(R: ArrayLike, t: ArrayLike) -> tuple[Array, Array]:
    """The motion (Rᵀ, −Rᵀ t) that undoes (R, t). R has shape (..., 3, 3) and t (..., 3)."""
    R, t = as_rotation_and(R, t, "t", 3)
    return _same_stack(mT(R), -times(mT(R), t))


def _as_motion_and_point(R: ArrayLike, t: ArrayLike, x: ArrayLike) -> tuple[Array, Array, Array]:
    R, t, x = as_rotation(R, "R"), as_array(t, "t", 3), as_array(x, "x", 3)
    check_stacks(R=R.shape[:-2], t=t.shape[:-1], x=x.shape[:-1])
    return R, t, x


def _same_stack(M: Array, v: Array) -> tuple[Array, Array]:
    """Fresh copies of matrices and vectors, broadcast so that M[i] belongs with v[i]."""
    M, columns = np.broadcast_arrays(M, v[..., None])
    return M.copy(), columns[..., 0].copy()
