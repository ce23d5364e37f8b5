"""Lesson 08: equations whose unknown is a matrix."""

import numpy as np
from numpy.random import Generator

import so3ref
from so3ref.exercises.kit import (
    ORDINARY_TOLERANCE,
    Array,
    Case,
    Criterion,
    Exercise,
    Trial,
    all_of,
    close,
    close_rotation,
    gap,
    not_a_rotation,
)
from so3ref.lessons.l08_matrix_equations import draws
from so3ref.lessons.l08_matrix_equations import mistakes as known
from so3ref.lessons.shared.matrix_draws import (
    SHEARED,
    SLANTED,
    basis,
    few_cases,
    full_rank,
    given,
    integers,
    of_rank,
    out_of_reach,
)
from so3ref.lessons.shared.shortcuts import KRON

_SQUARE = [[1, 2], [3, 4]]
_WIDE = [[1, 2, 3], [4, 5, 6]]
_TALL = [[1, 0], [0, 1], [1, 1]]
_RANK_ONE = [[1, 2], [2, 4]]
_SHEAR = [[1, 1], [0, 1]]
_I = np.eye(2)


def _square(rng: Generator) -> Array:
    n = rng.integers(2, 5)
    return rng.normal(size=(n, n))


def _any_shape(rng: Generator) -> Array:
    return rng.normal(size=rng.integers(1, 5, size=2))


Vec = Exercise(
    "Vec",
    so3ref.Vec,
    criteria=(
        Criterion(
            "square matrices",
            1,
            few_cases(
                integers("a 2 × 2 matrix", _SQUARE),
                given("a 3 × 3 matrix", SLANTED),
                random=lambda rng: (_square(rng),),
            ),
            close,
        ),
        Criterion(
            "any shape",
            1,
            few_cases(
                given("a 2 × 3 matrix", _WIDE),
                given("a 3 × 2 matrix", _TALL),
                given("a single row", [[1, 2, 3]]),
                given("a single column", [[1], [2], [3]]),
                random=lambda rng: (_any_shape(rng),),
            ),
            close,
        ),
    ),
    mistakes=known.VEC,
)


Kron = Exercise(
    "Kron",
    so3ref.Kron,
    criteria=(
        Criterion(
            "square matrices",
            2,
            few_cases(
                given("the identity and a 2 × 2 matrix", _I, _SQUARE),
                given("two 2 × 2 matrices", _SQUARE, [[0, 1], [-1, 0.5]]),
                given("two 3 × 3 matrices", SHEARED, SLANTED),
                random=lambda rng: tuple(rng.normal(size=(2, n := rng.integers(2, 4), n))),
            ),
            close,
        ),
        Criterion(
            "any shapes",
            1,
            few_cases(
                given("a row and a column", [[1, 2]], [[1], [10], [100]]),
                given("a 2 × 3 and a 3 × 2 matrix", _WIDE, _TALL),
                given("a 3 × 2 and a 2 × 2 matrix", _TALL, _SQUARE),
                given("a 1 × 1 and a 4 × 4 matrix", [[-2]], np.tri(4)),
                random=lambda rng: (_any_shape(rng), _any_shape(rng)),
            ),
            close,
        ),
        Criterion(
            "integer arrays",
            1,
            few_cases(
                Case((np.array(_SQUARE), _I / 2), "integers in A and fractions in B"),
                Case((_I / 2, np.array(_SQUARE)), "fractions in A and integers in B"),
                random=lambda rng: (rng.integers(-9, 10, size=(2, 2)), rng.normal(size=(2, 2))),
            ),
            close,
        ),
    ),
    mistakes=known.KRON,
    shortcuts=KRON,
)


def _size(m: int, n: int) -> Case:
    return Case((int(m), int(n)), f"{m} × {n} matrices")


CommutationMat = Exercise(
    "CommutationMat",
    so3ref.CommutationMat,
    criteria=(
        Criterion(
            "oblong matrices",
            2,
            few_cases(
                _size(2, 3),
                _size(3, 2),
                _size(2, 4),
                _size(5, 3),
                _size(4, 6),
                random=lambda rng: _size(*rng.choice(range(2, 7), size=2, replace=False)),
            ),
            close,
        ),
        Criterion(
            "squares, rows and columns",
            1,
            few_cases(
                _size(2, 2),
                _size(3, 3),
                _size(1, 3),
                _size(3, 1),
                _size(1, 1),
                random=lambda rng: _size(n := int(rng.integers(2, 7)), n),
            ),
            close,
        ),
    ),
    mistakes=known.COMMUTATION,
)


def _solves(trial: Trial) -> str | None:
    A, B, C = trial.args
    miss = gap(A @ trial.got @ B, C)
    if miss <= trial.case.tolerance * max(1, np.abs(C).max()):
        return None
    return f"for which A X B misses C by {miss:.3g}"


def _invertible(rng: Generator) -> tuple[Array, ...]:
    n = int(rng.integers(2, 4))
    return basis(rng, n), basis(rng, n), rng.normal(size=(n, n))


def _solvable(rng: Generator) -> tuple[Array, ...]:
    m, n, p, q = rng.integers(2, 5, size=4)
    A, B = full_rank(rng, m, n), full_rank(rng, p, q)
    return A, B, A @ rng.normal(size=(n, p)) @ B


def _unsolvable(rng: Generator) -> tuple[Array, ...]:
    A, B = of_rank(rng, 3, 2, int(rng.integers(1, 3))), basis(rng, 2)
    C = A @ rng.normal(size=(2, 2)) @ B + out_of_reach(rng, A)[:, None]
    return (A, B, C) if rng.random() < 0.5 else (B.T, A.T, C.T)


SolveAXB = Exercise(
    "SolveAXB",
    so3ref.SolveAXB,
    criteria=(
        Criterion(
            "invertible A and B",
            3,
            few_cases(
                given("a stretch and a shear", [[2, 0], [0, 1]], _SHEAR, _SQUARE),
                integers("arrays of integers", _SQUARE, [[0, 1], [-1, 1]], [[1, 0], [2, 1]]),
                given("3 × 3 matrices", SHEARED, SLANTED, np.tri(3)),
                random=_invertible,
            ),
            _solves,
        ),
        Criterion(
            "other shapes and ranks",
            1,
            few_cases(
                given("a 2 × 3 unknown", [[2, 0], [1, 1]], SHEARED, _WIDE),
                given("more equations than unknowns", _TALL, _I, [[1, 2], [3, 4], [4, 6]]),
                given("fewer equations than unknowns", [[1, 2]], _TALL, [[3, 4]]),
                given("a singular A", _RANK_ONE, _SHEAR, [[1, 3], [2, 6]]),
                given("a singular B", _SQUARE, _RANK_ONE, [[1, 2], [3, 6]]),
                given("a C of zeros", _TALL, _SQUARE, np.zeros((3, 2))),
                random=_solvable,
            ),
            _solves,
        ),
        Criterion(
            "no solution",
            1,
            few_cases(
                given("an A that wipes out the second row", [[1, 0], [0, 0]], _I, _SQUARE),
                given("a singular B", _I, _RANK_ONE, _SQUARE),
                given("one equation too many", _TALL, _I, [[1, 2], [3, 4], [4, 6.04]]),
                given("a system that has a solution", _SQUARE, _SHEAR, [[1, 0], [2, 1]]),
                given("a singular A and a C that it reaches", _RANK_ONE, _SHEAR, [[1, 3], [2, 6]]),
                random=_unsolvable,
            ),
            _solves,
        ),
    ),
    mistakes=known.SOLVE,
)

HandEyeRot = Exercise(
    "HandEyeRot",
    so3ref.HandEyeRot,
    criteria=(
        Criterion("exact pairs", 3, draws.exact_pairs, close_rotation),
        Criterion(
            "noisy pairs",
            2,
            draws.noisy_pairs,
            all_of(lambda trial: not_a_rotation(trial.got, ORDINARY_TOLERANCE), close_rotation),
        ),
        Criterion("parallel axes", 1, draws.parallel_pairs, close_rotation),
    ),
    mistakes=known.HAND_EYE,
    rotation_of=np.asarray,
)

EXERCISES = (Vec, Kron, CommutationMat, SolveAXB, HandEyeRot)
