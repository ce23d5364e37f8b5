"""The known mistakes of lesson 07, with the faulty functions that they are recognised by."""

import itertools

import numpy as np
from numpy.linalg import det, inv

from so3ref.exercises.kit import Array, altered, behaves_like
from so3ref.lessons.shared.mistakes import singular_mistakes, transpose_for_inverse

CHANGE_OF_BASIS = (
    behaves_like(
        "A for its inverse",
        "Your matrix takes coordinates the other way, from B_to to B_from. If the new basis "
        "vectors are twice as long, do the coordinates double or halve?",
        lambda B_from, B_to: inv(B_from) @ B_to,
        demo="two_bases",
    ),
    behaves_like(
        "product in the wrong order",
        "The factors are right and their order is not. Which matrix has to meet x_from "
        "first, to make the vector itself out of its coordinates?",
        lambda B_from, B_to: B_from @ inv(B_to),
        lambda B_from, B_to: B_to @ inv(B_from),
        demo="two_bases",
    ),
    transpose_for_inverse(
        lambda B_from, B_to: B_to.T @ B_from,
    ),
    *singular_mistakes("two_bases"),
)


def _inversions(p: Array) -> int:
    return int(np.triu(p[:, None] > p).sum())


PERM_SIGN = (
    behaves_like(
        "neighbours only",
        "You compare each entry with the next one only. How many pairs of (1, 2, 0) are out "
        "of order?",
        lambda p: (-1) ** np.sum(p[:-1] > p[1:]),
    ),
    behaves_like(
        "count for sign",
        "You return the number of inversions, or whether it is odd. The sign is +1 or −1.",
        _inversions,
        lambda p: _inversions(p) % 2,
    ),
    behaves_like(
        "pairs in order counted",
        "You count the pairs that are in order. How many inversions has (0, 1)?",
        lambda p: (-1) ** _inversions(p[::-1]),
    ),
)


def _unsigned_terms(A: Array) -> Array:
    rows = range(len(A))
    return np.asarray(A[rows, list(itertools.permutations(rows))].prod(axis=1))


def _by_diagonals(A: Array) -> float:
    rows = np.arange(len(A))
    down, up = ([A[rows, (k + way * rows) % len(A)].prod() for k in rows] for way in (1, -1))
    return float(sum(down) - sum(up))


DETERMINANT = (
    behaves_like(
        "signs left out",
        "You add all terms with a plus sign. What should a swap of two columns do?",
        lambda A: _unsigned_terms(A).sum(),
        demo="signed_volume",
    ),
    behaves_like(
        "signs by position",
        "Your signs alternate down the list of permutations. But (1, 0, 2) comes straight "
        "after (0, 2, 1). What is the sign of each?",
        lambda A: _unsigned_terms(A)[::2].sum() - _unsigned_terms(A)[1::2].sum(),
        demo="signed_volume",
    ),
    altered(
        "unsigned volume",
        "You return the volume without its sign. What happens to it in a mirror?",
        np.abs,
        demo="signed_volume",
    ),
    behaves_like(
        "diagonals only",
        "Adding and subtracting diagonals works for 3 × 3 matrices alone. How many terms does "
        "that give for n = 4, and how many permutations are there?",
        _by_diagonals,
    ),
)


CROSS_CHANGE = (
    behaves_like(
        "normal carried as a vector",
        "A itself does this job only if it is a rotation. Stretch x by 2: what happens to "
        "the area of a square across x, and of one across y?",
        lambda A: A,
        demo="carried_normal",
    ),
    behaves_like(
        "missing factor",
        "The direction is right and the length is not. If A doubles every vector, by how "
        "much does a cross product grow?",
        lambda A: inv(A).T,
        lambda A: inv(A).T / det(A),
        demo="carried_normal",
    ),
    behaves_like(
        "A for its inverse",
        "Your matrix takes Ax × Ay back to x × y, or has A where its inverse belongs. What "
        "must C do to e₁ × e₂?",
        lambda A: A.T / det(A),
        lambda A: A.T * det(A),
        lambda A: A * det(A),
        demo="carried_normal",
    ),
    altered(
        "transposed result",
        "Every result is the transpose of the right one. C e₃ is a cross product of two "
        "columns of A. Is C e₃ a row of C, or a column?",
        np.transpose,
        demo="carried_normal",
    ),
    behaves_like(
        "unsigned volume",
        "You drop the sign of the determinant. Reflect e₁ and e₂ in the floor: does their "
        "cross product change?",
        lambda A: abs(det(A)) * inv(A).T,
        demo="carried_normal",
    ),
)


DUAL_BASIS = (
    altered(
        "rows stacked for columns",
        "The dual vectors are there, but as the rows of your result. How does this course "
        "store a basis?",
        np.transpose,
        demo="dual_basis",
    ),
    behaves_like(
        "A for its inverse",
        "You return the basis itself, or its transpose. If b₁ doubles and its product with "
        "its dual vector stays 1, what must the dual vector do?",
        lambda B: B,
        lambda B: B.T,
        demo="dual_basis",
    ),
    behaves_like(
        "missing factor",
        "Each of your vectors lies along the right line, with the wrong length. What is its "
        "product with its own basis vector, and what should that be?",
        lambda B: det(B) * inv(B).T,
        lambda B: inv(B).T / np.linalg.norm(inv(B), axis=1),
        demo="dual_basis",
    ),
    *singular_mistakes("dual_basis"),
)
