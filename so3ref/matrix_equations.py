"""Equations whose unknown is a matrix, by the identity Vec(A X B) = Kron(Bᵀ, A) Vec(X)."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._inputs import (
    Array,
    as_array,
    as_integer,
    as_matrix,
    as_rotation_sequence,
    check_stacks,
)
from so3ref._linear import RANK_TOLERANCE, RESIDUAL_TOLERANCE, largest, mT
from so3ref.matrices import Mat2RotMat


def Vec(A: ArrayLike) -> Array:
    """The columns of A (..., m, n), one after another, as a flat vector (..., m n)."""
    A = as_array(A, "A", "m", "n")
    *stack, m, n = A.shape
    return mT(A).copy().reshape(*stack, m * n)


def Kron(A: ArrayLike, B: ArrayLike) -> Array:
    """The Kronecker product, whose block (i, j) is A[i, j] B.

    A has shape (..., m, n), B (..., p, q), and the result (..., m p, n q).
    """
    A, B = as_array(A, "A", "m", "n"), as_array(B, "B", "p", "q")
    check_stacks(A=A.shape[:-2], B=B.shape[:-2])
    blocks = A[..., :, None, :, None] * B[..., None, :, None, :]
    *stack, m, p, n, q = blocks.shape
    return blocks.reshape(*stack, m * p, n * q)


def CommutationMat(m: int, n: int) -> Array:
    """The permutation matrix T (m n, m n) with Vec(Aᵀ) = T Vec(A) for every A of shape (m, n)."""
    m, n = as_integer(m, "m"), as_integer(n, "n")
    place_in_vec = np.arange(m * n).reshape(n, m).T  # of A[i, j]
    return np.eye(m * n)[place_in_vec.ravel()]


def SolveAXB(A: ArrayLike, B: ArrayLike, C: ArrayLike) -> Array:
    """The X with A X B = C, that is, with Kron(Bᵀ, A) Vec(X) = Vec(C).

    A has shape (m, n), B (p, q), C (m, q) and X (n, p). If many X solve it, the one of least norm
    is returned. If none does, that is an error.
    """
    A, B, C = as_matrix(A, "A"), as_matrix(B, "B"), as_matrix(C, "C")
    if C.shape != (len(A), B.shape[1]):
        raise ValueError(
            f"C must have shape {(len(A), B.shape[1])}, not {C.shape}. "
            "Give it as many rows as A and as many columns as B."
        )
    # The pseudo-inverse of Kron(Bᵀ, A) is Kron(B⁺ᵀ, A⁺), so the big matrix need not be formed.
    XB = np.linalg.lstsq(A, C, rcond=RANK_TOLERANCE)[0]
    X: Array = np.linalg.lstsq(B.T, XB.T, rcond=RANK_TOLERANCE)[0].T
    miss = largest(A @ X @ B - C)
    if miss > RESIDUAL_TOLERANCE * (largest(A) * largest(X) * largest(B) + largest(C)):
        raise ValueError(
            f"A X B = C is inconsistent: no solution exists. The best X misses C by {miss:.2g}. "
            "For that least-squares X, use np.linalg.pinv(A) @ C @ np.linalg.pinv(B)."
        )
    return X


def HandEyeRot(As: ArrayLike, Bs: ArrayLike) -> Array:
    """The rotation X (3, 3) with A X = X B for every pair of rotations in As and Bs (N, 3, 3).

    With noise, X is the rotation nearest to the least-squares solution. Pairs that leave X open
    are an error: fewer than two, axes that are all parallel (exactly, or to within the noise), or
    half turns that several X fit.
    """
    As, Bs = as_rotation_sequence(As, "As"), as_rotation_sequence(Bs, "Bs")
    if As.ndim != 3 or As.shape != Bs.shape:
        raise ValueError(
            f"As and Bs must have the same shape (N, 3, 3), not {As.shape} and {Bs.shape}. "
            "Pass one B for each A."
        )
    _, s, Vt = np.linalg.svd(_hand_eye_system(As, Bs), full_matrices=False)
    # The least singular value measures the noise. A second one that is small, and of the same
    # order, belongs to a second solution that fits about as well.
    lost_in_noise = s[-2] < min(3 * s[-1], 0.1 * s[0])
    if lost_in_noise or _share_an_axis(As) or _share_an_axis(Bs):
        raise ValueError(
            "As and Bs do not determine X: their axes are parallel, or they are half turns that "
            "several X fit. Add a pair that turns about another axis, by less than a half turn."
        )
    X = Vt[-1].reshape(3, 3).T  # undoes Vec; a null vector has no preferred sign
    return Mat2RotMat(X if np.linalg.det(X) > 0 else -X)


def _hand_eye_system(As: Array, Bs: Array) -> Array:
    """The matrix (9 N, 9) that takes Vec(X) to Vec(A X − X B) for all the pairs."""
    I = np.eye(3)
    return (Kron(I, As) - Kron(mT(Bs), I)).reshape(-1, 9)


def _share_an_axis(Rs: Array) -> bool:
    """Whether something other than a multiple of I commutes with all of Rs, up to round-off."""
    s = np.linalg.svd(_hand_eye_system(Rs, Rs), compute_uv=False)
    return bool(s[-2] <= 1e-7 * s[0] + RANK_TOLERANCE)
