"""Lesson 07: change of basis, determinants, cross products and dual bases."""

import itertools

import numpy as np
from numpy.linalg import det, inv
from numpy.random import Generator

import so3ref
from so3ref._inputs import Array
from so3ref.exercises._borrowing import DET
from so3ref.exercises._draws import cases
from so3ref.exercises._judges import close
from so3ref.exercises._mistakes import altered, behaves_like
from so3ref.exercises._model import Case, Criterion, Exercise
from so3ref.exercises.lessons._matrix_draws import (
    FLAT,
    FLAT_WITH_ROUND_OFF,
    SHEARED,
    SLANTED,
    TINY,
    basis,
    few_cases,
    given,
    integers,
    of_rank,
    singular_mistakes,
)

_I = np.eye(3)
_ALPHA = [[1, 1, 0], [0, 1, 1], [0, 0, 1]]
_BETA = [[1, 1, 1], [0, 0, 1], [0, 1, 1]]
_FOUR = [[2, 1, 0, 1], [1, 3, 1, 0], [0, 2, 1, 4], [1, 0, 2, 1]]


def _two_bases(rng: Generator, n: int = 3) -> tuple[Array, Array]:
    return basis(rng, n), basis(rng, n)


def _one_is_singular(rng: Generator) -> tuple[Array, ...]:
    return (basis(rng), of_rank(rng, 3, 3, 2))[:: rng.choice([1, -1])]


ChangeOfBasis = Exercise(
    "ChangeOfBasis",
    so3ref.ChangeOfBasis,
    criteria=(
        Criterion(
            "bases of space",
            2,
            cases(
                given("the standard basis and a sheared one", _I, SHEARED),
                integers("the lesson's worked example", _ALPHA, _BETA),
                given("two slanted bases", SLANTED, SLANTED.T),
                random=_two_bases,
            ),
            close,
        ),
        Criterion(
            "other dimensions",
            1,
            few_cases(
                given("two bases of the plane", [[1, 1], [0, 1]], [[2, 0], [1, 1]]),
                given("two bases in four dimensions", np.tri(4), _FOUR),
                random=lambda rng: _two_bases(rng, rng.choice([2, 4, 5])),
            ),
            close,
        ),
        Criterion(
            "singular bases",
            1,
            few_cases(
                given("a B_to that lies in the floor", _I, FLAT),
                given("a B_from that lies in the floor", FLAT, _I),
                given("a B_to that is flat but for round-off", _I, FLAT_WITH_ROUND_OFF),
                given("a B_from that is flat but for round-off", FLAT_WITH_ROUND_OFF, _I),
                given("two bases of very short vectors", TINY * _I, TINY * SHEARED),
                given("two sound bases", SHEARED, SLANTED),
                random=_one_is_singular,
            ),
            close,
        ),
    ),
    mistakes=(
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
        behaves_like(
            "transpose for inverse",
            "The transpose undoes a basis only if it is orthonormal. Are these?",
            lambda B_from, B_to: B_to.T @ B_from,
            demo="dual_basis",
        ),
        behaves_like(
            "* for @",
            "You multiply or divide entry by entry. Which operator is the matrix product?",
            lambda B_from, B_to: inv(B_to) * B_from,
            lambda B_from, B_to: B_from / B_to,
        ),
        *singular_mistakes("two_bases"),
    ),
)


def _permutation(*p: int) -> Case:
    return integers(f"the permutation {list(p)}", p)


def _inversions(p: Array) -> int:
    return int(np.triu(p[:, None] > p).sum())


PermSign = Exercise(
    "PermSign",
    so3ref.PermSign,
    criteria=(
        Criterion(
            "short permutations",
            1,
            lambda rng, count: (
                _permutation(*p) for n in (2, 3, 4, 1) for p in itertools.permutations(range(n))
            ),
            close,
        ),
        Criterion(
            "long permutations",
            1,
            cases(
                _permutation(0, 1, 2, 4, 3),
                _permutation(1, 2, 3, 4, 0),
                _permutation(5, 4, 3, 2, 1, 0),
                _permutation(1, 0, 3, 2, 5, 4, 7, 6),
                _permutation(3, 9, 0, 7, 1, 8, 2, 6, 5, 4),
                random=lambda rng: (rng.permutation(rng.integers(5, 11)),),
            ),
            close,
        ),
    ),
    mistakes=(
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
        behaves_like(
            "always negative",
            "Every result is −1. If you wrote a power: what does Python make of -1 ** 2?",
            lambda p: -1,
        ),
    ),
)


def _unsigned_terms(A: Array) -> Array:
    rows = range(len(A))
    return np.asarray(A[rows, list(itertools.permutations(rows))].prod(axis=1))


def _by_diagonals(A: Array) -> float:
    rows = np.arange(len(A))
    down, up = ([A[rows, (k + way * rows) % len(A)].prod() for k in rows] for way in (1, -1))
    return float(sum(down) - sum(up))


DetLeibniz = Exercise(
    "DetLeibniz",
    so3ref.DetLeibniz,
    criteria=(
        Criterion(
            "3 × 3 matrices",
            2,
            cases(
                given("a box with sides 1, 2 and 3", np.diag([1, 2, 3])),
                given("the identity with two columns swapped", _I[[1, 0, 2]]),
                integers("a matrix of integers", [[2, 1, 3], [1, 4, 1], [5, 2, 1]]),
                given("three vectors in the floor", FLAT),
                given("a slanted box", SLANTED),
                random=lambda rng: (rng.normal(size=(3, 3)),),
            ),
            close,
        ),
        Criterion(
            "other sizes",
            2,
            few_cases(
                given("a 2 × 2 matrix", [[1, 2], [3, 4]]),
                integers("the lesson's 4 × 4 example", _FOUR),
                given("a 1 × 1 matrix", [[-2.5]]),
                given("a 5 × 5 matrix", np.arange(25).reshape(5, 5) ** 2 % 7 - np.eye(5) / 2),
                random=lambda rng: (rng.normal(size=(n := rng.choice([2, 4]), n)),),
            ),
            close,
        ),
    ),
    mistakes=(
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
    ),
    shortcuts=DET,
)


def _with_sign(rng: Generator, sign: int) -> tuple[Array]:
    A = basis(rng)
    return (sign * np.sign(det(A)) * A,)


CrossChangeOfBasis = Exercise(
    "CrossChangeOfBasis",
    so3ref.CrossChangeOfBasis,
    criteria=(
        Criterion(
            "positive determinant",
            2,
            cases(
                given("a stretch by 2 along x", np.diag([2, 1, 1])),
                integers("a shear and a stretch", SHEARED),
                given("a slanted basis", SLANTED),
                random=lambda rng: _with_sign(rng, 1),
            ),
            close,
        ),
        Criterion(
            "negative determinant",
            1,
            few_cases(
                given("a reflection in the floor", np.diag([1, 1, -1])),
                given("a slanted, left-handed basis", -SLANTED),
                random=lambda rng: _with_sign(rng, -1),
            ),
            close,
        ),
    ),
    mistakes=(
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
    ),
)

DualBasis = Exercise(
    "DualBasis",
    so3ref.DualBasis,
    criteria=(
        Criterion(
            "bases",
            2,
            cases(
                integers("a sheared basis", SHEARED),
                given("a slanted, left-handed basis", -SLANTED),
                given("a basis of the plane", [[2, 1], [0, 1]]),
                given("a basis in four dimensions", _FOUR),
                random=lambda rng: (basis(rng, int(rng.integers(2, 6))),),
            ),
            close,
        ),
        Criterion(
            "singular bases",
            1,
            few_cases(
                given("three vectors in the floor", FLAT),
                given("vectors that are flat but for round-off", FLAT_WITH_ROUND_OFF),
                given("a basis of very short vectors", TINY * SHEARED),
                given("a sound basis", SLANTED),
                random=lambda rng: (of_rank(rng, 3, 3, 2),),
            ),
            close,
        ),
    ),
    mistakes=(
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
    ),
)

EXERCISES = (ChangeOfBasis, PermSign, DetLeibniz, CrossChangeOfBasis, DualBasis)
