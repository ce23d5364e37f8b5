"""Bases, determinants and dual bases. A basis is a matrix whose columns are its vectors."""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from so3ref._inputs import Array, as_array, as_numbers, as_square, check_stacks
from so3ref._linear import as_basis, mT, solved

# 9! terms take seconds, and each further row multiplies that by ten or more.
_LARGEST_LEIBNIZ = 9


def ChangeOfBasis(B_from: ArrayLike, B_to: ArrayLike) -> Array:
    """The matrix A that transforms coordinates, x_to = A x_from. It solves B_to A = B_from.

    Both bases and the result have shape (..., n, n). A singular basis is an error.
    """
    B_from, B_to = as_basis(B_from, "B_from"), as_basis(B_to, "B_to")
    if B_from.shape[-1] != B_to.shape[-1]:
        raise ValueError(
            f"B_from has {B_from.shape[-1]} vectors and B_to has {B_to.shape[-1]}. "
            "Pass two bases of the same space."
        )
    check_stacks(B_from=B_from.shape[:-2], B_to=B_to.shape[:-2])
    return solved(B_to, B_from)


def PermSign(p: ArrayLike) -> int:
    """The sign of a permutation p of 0, ..., n − 1: −1 to the number of its inversions."""
    p = as_numbers(p, "p")
    if p.ndim != 1 or not np.array_equal(np.sort(p), np.arange(len(p))):
        raise ValueError(
            "p is not a permutation of 0, ..., n - 1. "
            "Pass a flat list that holds each of them once, counting from 0."
        )
    return _sign(p.tolist())


def _sign(p: Sequence[float]) -> int:
    inversions = sum(first > second for first, second in itertools.combinations(p, 2))
    return -1 if inversions % 2 else 1


def DetLeibniz(A: ArrayLike) -> Array:
    """The determinant by its definition: the sum over permutations p of sign(p) ∏ A[i, p[i]].

    A has shape (..., n, n) and the result (...). The sum has n! terms, so n is at most 9.
    """
    A = as_square(A, "A")
    n = A.shape[-1]
    if n > _LARGEST_LEIBNIZ:
        raise ValueError(
            f"A is {n} x {n}, and Leibniz's sum of {n}! terms would take too long. "
            f"Use np.linalg.det above {_LARGEST_LEIBNIZ} x {_LARGEST_LEIBNIZ}."
        )
    rows = np.arange(n)
    terms = (_sign(p) * A[..., rows, p].prod(axis=-1) for p in itertools.permutations(range(n)))
    determinant: Array = sum(terms, start=np.zeros(A.shape[:-2]))
    return determinant


def CrossChangeOfBasis(A: ArrayLike) -> Array:
    """The matrix C that transforms cross products: Ax × Ay = C (x × y).

    A and C have shape (..., 3, 3). C is the matrix of cofactors, which is det(A) A⁻ᵀ when A is
    invertible. The identity holds for a singular A too, so that is no error.
    """
    A = as_array(A, "A", 3, 3)
    a1, a2, a3 = A[..., 0], A[..., 1], A[..., 2]
    return np.stack([np.cross(a2, a3), np.cross(a3, a1), np.cross(a1, a2)], axis=-1)


def DualBasis(B: ArrayLike) -> Array:
    """The dual basis B⁻ᵀ: its column i has product 1 with column i of B, and 0 with the others.

    B and the result have shape (..., n, n). A singular basis is an error.
    """
    return np.asarray(np.linalg.inv(mT(as_basis(B, "B"))))
