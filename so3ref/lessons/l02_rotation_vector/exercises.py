"""Lesson 02: the skew matrix, Rodrigues' formula and its inverse."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

import so3ref
from so3ref.exercises.kit import (
    SCIPY_ROTATION,
    Array,
    Case,
    Criterion,
    Exercise,
    Fault,
    Trial,
    altered,
    cases,
    close,
    close_rotation,
    gap,
    symptom,
    unit,
    verify_exercise,
)
from so3ref.lessons.l02_rotation_vector.mistakes import TO_MATRIX, TO_VECTOR
from so3ref.lessons.shared.judges import same_turn
from so3ref.lessons.shared.shortcuts import EXPM, LOGM
from so3ref.lessons.shared.symptoms import is_truncated
from so3ref.lessons.shared.turns import (
    HAIR,
    half_turns,
    long_turns,
    matrices,
    ordinary_turns,
    over,
    tiny_turns,
)


def _has_the_right_sizes(trial: Trial) -> bool:
    return gap(np.abs(trial.got), np.abs(trial.want)) < 1e-9


def _has_the_right_entries(trial: Trial) -> bool:
    return gap(np.sort(trial.got, axis=None), np.sort(trial.want, axis=None)) < 1e-9


SkewSymMat = Exercise(
    "SkewSymMat",
    so3ref.SkewSymMat,
    criteria=(
        Criterion(
            "any vector",
            2,
            cases(
                Case((np.array([1.0, 2.0, 3.0]),), "r = (1, 2, 3)"),
                Case((np.array([0.5, -1.5, 0.25]),), "r = (0.5, -1.5, 0.25)"),
                Case((np.array([-4, 0, -7]),), "the integers (-4, 0, -7)"),
                Case((np.zeros(3),), "the zero vector"),
                Case((HAIR * np.array([1, -1, 1]),), "a very short vector"),
                Case((np.array([1e6, -2e6, 3e5]),), "a very long vector"),
                random=lambda rng: (rng.normal(size=3),),
            ),
            close,
        ),
    ),
    mistakes=(
        altered(
            "transposed result",
            "Your matrix gives x × r, which points the other way. Its first column should be "
            "r × e₁. Did you type the columns as rows?",
            np.transpose,
            demo="cross_product",
        ),
        symptom(
            "wrong signs",
            "Every entry has the right size, but not the right sign. Write out r × x: which "
            "products are subtracted?",
            _has_the_right_sizes,
            demo="cross_product",
        ),
        symptom(
            "misplaced entries",
            "The right numbers are in the wrong places. The first component of r × x does not "
            "involve r₁ at all. So where can r₁ stand?",
            _has_the_right_entries,
            demo="cross_product",
        ),
        symptom(
            "integer matrix",
            "The fractions are cut off. What does an array of integers do with 0.5?",
            is_truncated,
        ),
    ),
)


def _skew(r: ArrayLike) -> Array:
    x, y, z = np.ravel(r)
    return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]], dtype=float)


VerifyCross = verify_exercise(
    "VerifyCross",
    right=[
        ("a right skew matrix", _skew),
        ("a right skew matrix with round-off", lambda r: _skew(r) * (1 + 1e-15)),
    ],
    faults=[
        Fault(
            "wrong signs",
            1,
            "A matrix can be skew, and give a vector of the right length, and still be wrong. "
            "Do you compare every component with the cross product, sign included?",
            (
                ("a matrix that gives x × r", lambda r: _skew(r).T),
                ("a matrix with the sign of r₂ wrong", lambda r: _skew(np.ravel(r) * [1, -1, 1])),
            ),
        ),
        Fault(
            "misplaced entries",
            1,
            "Special vectors hide this fault. Can your r tell its three components apart?",
            (
                ("a matrix with r₁ and r₃ swapped", lambda r: _skew(np.ravel(r)[::-1])),
                ("a matrix with r₁ in place of r₂", lambda r: _skew(np.ravel(r)[[0, 0, 2]])),
            ),
        ),
        Fault(
            "wrong sizes",
            1,
            "Do you try an r whose length is not 1 and whose components are not whole numbers? "
            "And would your tolerance notice an error of one part in a thousand?",
            (
                ("a function that normalises r", lambda r: _skew(unit(r) if np.any(r) else r)),
                ("a matrix of integers", lambda r: np.trunc(_skew(r))),
                ("a matrix that is 0.1% too large", lambda r: 1.001 * _skew(r)),
            ),
        ),
    ],
    demo="cross_product",
)


def _long_and_integer_vectors(rng: Generator, count: int) -> Iterator[Case]:
    yield Case((np.array([1, -2, 2]),), "the integers (1, -2, 2)")
    yield from over(long_turns, lambda turn, _: (turn.vector,))(rng, count)


RotVect2RotMat = Exercise(
    "RotVect2RotMat",
    so3ref.RotVect2RotMat,
    criteria=(
        Criterion(
            "ordinary rotations",
            3,
            over(ordinary_turns, lambda turn, _: (turn.vector,)),
            close_rotation,
        ),
        Criterion(
            "near the identity", 1, over(tiny_turns, lambda turn, _: (turn.vector,)), close_rotation
        ),
        Criterion("long and integer vectors", 1, _long_and_integer_vectors, close_rotation),
    ),
    mistakes=TO_MATRIX,
    rotation_of=np.asarray,
    shortcuts=(SCIPY_ROTATION, EXPM),
)


def _close_vector(trial: Trial) -> str | None:
    """Short of a half turn there is one right vector. A large miss is told as a rotation."""
    fault = close(trial)
    if fault is None or gap(trial.got, trial.want) < 1e-3:
        return fault
    return same_turn(trial) or fault


RotMat2RotVect = Exercise(
    "RotMat2RotVect",
    so3ref.RotMat2RotVect,
    criteria=(
        Criterion("ordinary rotations", 3, matrices(ordinary_turns), _close_vector),
        Criterion("near the identity", 1, matrices(tiny_turns), close),
        Criterion("half turns", 2, matrices(half_turns), same_turn),
    ),
    mistakes=TO_VECTOR,
    rotation_of=so3ref.RotVect2RotMat,
    shortcuts=(SCIPY_ROTATION, LOGM),
)

EXERCISES = (SkewSymMat, VerifyCross, RotVect2RotMat, RotMat2RotVect)
