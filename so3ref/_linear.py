"""Linear algebra that several topics share, and the thresholds at which it gives up."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._inputs import Array, as_square, refuse

# A singular value this small beside the largest counts as zero. Round-off leaves about 1e-16
# there for each product that went into the matrix, and a solution would keep under four digits.
RANK_TOLERANCE = 1e-12

# Equations are inconsistent when the best solution misses by this much of the size of their terms.
RESIDUAL_TOLERANCE = 1e-9


def mT(M: Array) -> Array:
    """Each matrix of a stack, transposed. The attribute of this name is not in NumPy 1.26."""
    return M.swapaxes(-1, -2)


def dot(x: Array, y: Array) -> Array:
    """x · y for stacks of vectors (..., n)."""
    product: Array = np.einsum("...i,...i", x, y)
    return product


def solved(A: Array, B: Array) -> Array:
    """A⁻¹ B for stacks of matrices. NumPy 1.26 takes a B with one axis less than A for vectors."""
    return np.asarray(np.linalg.solve(A, B[(None,) * (A.ndim - B.ndim)]))


def times(M: Array, x: Array) -> Array:
    """M @ x for stacks of matrices (..., m, n) and of vectors (..., n)."""
    return (M @ x[..., None])[..., 0]


def largest(M: Array) -> float:
    """The size of the largest entry: a norm that cannot overflow."""
    return float(np.abs(M).max(initial=0))


def as_basis(value: ArrayLike, name: str) -> Array:
    """Matrices (..., n, n) whose columns are independent, however their lengths differ."""
    B = as_square(value, name)
    sizes = np.abs(B).max(axis=-2, keepdims=True)
    s = np.linalg.svd(B / np.where(sizes > 0, sizes, 1), compute_uv=False)
    refuse(
        s[..., -1] <= RANK_TOLERANCE * s[..., 0],
        name,
        "is singular, so it is not a basis: its columns are linearly dependent. "
        "Replace the column that is a combination of the others.",
    )
    return B
