"""Lesson 11: quaternions, their matrices and their product."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np
from numpy.random import Generator

import so3ref
from so3ref._inputs import Array
from so3ref.exercises._draws import cases, unit
from so3ref.exercises._judges import close, close_rotation, is_finite
from so3ref.exercises._mistakes import behaves_like, symptom
from so3ref.exercises._model import Case, Criterion, Draw, Exercise, Trial
from so3ref.exercises._numbers import inline
from so3ref.exercises.lessons._l10_turns import (
    ANY_ANGLE_AND_AXIS,
    HALF_TURN_MATRICES,
    ORDINARY_MATRICES,
    TINY_MATRICES,
    is_half_turn,
    is_tiny_turn,
    near,
    unit_axes,
)
from so3ref.exercises.lessons._l11_algebra import (
    CONJUGATE,
    SCALAR_LAST,
    either_sign,
    other_quaternions,
    scalar_first,
    scalar_last,
    unit_quaternions,
    up_to_sign,
)

Quaternions = Callable[[Generator, int], Iterable[tuple[Array, str]]]


def _each(quaternions: Quaternions) -> Draw:
    return lambda rng, count: (Case((q,), label) for q, label in quaternions(rng, count))


def _from_raw_axis(theta: float, v: Array) -> Array:
    return np.array([np.cos(theta / 2), *(np.sin(theta / 2) * v)])


AngleAxis2Quat = Exercise(
    "AngleAxis2Quat",
    so3ref.AngleAxis2Quat,
    criteria=(
        Criterion("ordinary turns", 1, unit_axes, either_sign),
        Criterion("any angle, any axis", 1, ANY_ANGLE_AND_AXIS, either_sign),
    ),
    mistakes=(
        up_to_sign(
            "missing half angle",
            "Your quaternion stands for twice the turn. Of which angle are its entries the "
            "cosine and the sine?",
            lambda theta, v: so3ref.AngleAxis2Quat(2 * theta, v),
            demo="half_angle",
        ),
        up_to_sign(
            "scalar-last quaternion",
            SCALAR_LAST,
            lambda theta, v: scalar_last(so3ref.AngleAxis2Quat(theta, v)),
            demo="half_angle",
        ),
        up_to_sign(
            "unnormalised axis",
            "Your quaternion changes with the length of v. Normalising all four numbers "
            "afterwards changes the angle, so what has to be normalised first?",
            _from_raw_axis,
            lambda theta, v: unit(_from_raw_axis(theta, v)),
            demo="half_angle",
        ),
        up_to_sign(
            "degrees",
            "You convert the angle. It comes in radians, which is what np.cos and np.sin take.",
            lambda theta, v: so3ref.AngleAxis2Quat(np.radians(theta), v),
            demo="half_angle",
        ),
    ),
    rotation_of=so3ref.Quat2RotMat,
)


def _matrix(q: Array, square: Callable[[Array, Array], Array]) -> Array:
    """I + 2 w S + 2 S², with `square` of S and the vector part in the place of S²."""
    S = so3ref.SkewSymMat(q[1:])
    return np.asarray(np.eye(3) + 2 * q[0] * S + 2 * square(S, q[1:]))


def _unnormalised_matrix(q: Array) -> Array:
    return np.asarray(q @ q * so3ref.Quat2RotMat(q))


Quat2RotMat = Exercise(
    "Quat2RotMat",
    so3ref.Quat2RotMat,
    criteria=(
        Criterion("unit quaternions", 2, _each(unit_quaternions), close_rotation),
        Criterion("any length", 1, _each(other_quaternions), close_rotation),
    ),
    mistakes=(
        behaves_like(
            "scalar-last quaternion",
            SCALAR_LAST,
            lambda q: so3ref.Quat2RotMat(scalar_first(q)),
            demo="half_angle",
        ),
        behaves_like(
            "S² as for a unit vector",
            "You use S(u)² = u uᵀ − I, as the book's (7.61) does. That holds for a unit vector, "
            "and u is shorter. What does your formula give for q = (1, 0, 0, 0)?",
            lambda q: _matrix(unit(q), lambda S, u: np.outer(u, u) - np.eye(3)),
            demo="half_angle",
        ),
        behaves_like(
            "* for @",
            "You square the skew matrix entry by entry. Which product does S² stand for?",
            lambda q: _matrix(unit(q), lambda S, u: S * S),
            demo="half_angle",
        ),
        behaves_like(
            "unnormalised quaternion",
            "Your matrix changes with the length of q. What length does the formula assume?",
            lambda q: _matrix(q, lambda S, u: S @ S),
            _unnormalised_matrix,
            lambda q: _unnormalised_matrix(q) + (q @ q - 1) * np.eye(3),
            demo="half_angle",
        ),
    ),
    rotation_of=np.asarray,
)


def _has_wrong_signs(trial: Trial) -> bool:
    q, right = trial.got, trial.want
    return near(np.abs(q), np.abs(right)) and not (near(q, right) or near(q, -right))


def _with_the_full_angle(R: Array) -> Array:
    theta, v = so3ref.RotMat2AngleAxis(R)
    return so3ref.AngleAxis2Quat(2 * theta, v)


RotMat2Quat = Exercise(
    "RotMat2Quat",
    so3ref.RotMat2Quat,
    criteria=(
        Criterion("ordinary rotations", 3, ORDINARY_MATRICES, either_sign),
        Criterion("near the identity", 1, TINY_MATRICES, either_sign),
        Criterion("half turns", 2, HALF_TURN_MATRICES, either_sign),
    ),
    mistakes=(
        up_to_sign(
            "scalar-last quaternion",
            SCALAR_LAST,
            lambda R: scalar_last(so3ref.RotMat2Quat(R)),
            demo="opposite_quaternions",
        ),
        up_to_sign(
            "transposed result",
            "Every quaternion is that of Rᵀ, the opposite turn. For a quarter turn about z, "
            "which of R[1, 0] − R[0, 1] and its negative should give a positive z?",
            lambda R: so3ref.RotMat2Quat(R.T),
            demo="opposite_quaternions",
        ),
        up_to_sign(
            "missing half angle",
            "Your quaternion stands for twice the turn. Is w the cosine of θ?",
            _with_the_full_angle,
            demo="half_angle",
        ),
        symptom(
            "half-turn signs",
            "The sizes are right and a sign is wrong. The skew part of R gives signs relative to "
            "w, which is zero here. Which entries of R give them relative to another component?",
            lambda trial: is_half_turn(trial) and _has_wrong_signs(trial),
            demo="quaternion_pivot",
        ),
        symptom(
            "no half-turn branch",
            "At a half turn w is zero, and the book's (7.69) divides by it. Some component of a "
            "unit quaternion is always at least 1/2. How can you tell which?",
            lambda trial: is_half_turn(trial) and not is_finite(trial.got),
            demo="quaternion_pivot",
        ),
        symptom(
            "small angles flushed to zero",
            "This turn is small, but it is a turn, and you return the identity. The skew part of "
            "R still holds it. Do you lose it to a threshold, or by using only the diagonal?",
            lambda trial: (
                is_tiny_turn(trial) and near(abs(trial.got[0]), 1) and not trial.got[1:].any()
            ),
        ),
        symptom(
            "unnormalised quaternion",
            "Your four numbers are in the right proportion. What should their length be?",
            lambda trial: (
                near(abs(unit(trial.got) @ trial.want), 1) and not near(trial.got @ trial.got, 1)
            ),
            demo="quaternion_pivot",
        ),
    ),
    rotation_of=so3ref.Quat2RotMat,
)


def _unit_pairs(rng: Generator, count: int) -> Iterator[Case]:
    for (q1, first), (q2, second) in pairwise(unit_quaternions(rng, count)):
        yield Case((q2, q1), f"{first} (q1) and then {second} (q2)")


_ONE, _I, _J, _K = np.eye(4)

_ANY_PAIRS = cases(
    Case((_I, _J), "the product i j"),
    Case((_K, _K), "the product k k"),
    Case((2 * _ONE, _J), "2 times j"),
    Case((np.array([1, 2, 3, 4]), np.array([2, -1, 0, 3])), "these integers"),
    Case((np.array([0.5, 0.5, -0.5, 0.5]), np.array([0, 1, -2, 3])), "floats times integers"),
    Case((_I, 0 * _ONE), "i times zero"),
    random=lambda rng: (rng.normal(size=4), rng.normal(size=4)),
)


def _without_cross_product(q2: Array, q1: Array) -> Array:
    return (so3ref.QuatMul(q2, q1) + so3ref.QuatMul(q1, q2)) / 2


QuatMul = Exercise(
    "QuatMul",
    so3ref.QuatMul,
    criteria=(
        Criterion("two rotations", 2, _unit_pairs, either_sign),
        Criterion("any quaternions", 1, _ANY_PAIRS, close),
    ),
    mistakes=(
        up_to_sign(
            "product in the wrong order",
            "You return q1 q2, which turns by q2 first. Only one term of the product notices the "
            "order. Should i j be k or −k?",
            lambda q2, q1: so3ref.QuatMul(q1, q2),
            demo="quaternion_product",
        ),
        up_to_sign(
            "scalar-last quaternion",
            SCALAR_LAST,
            lambda q2, q1: scalar_last(so3ref.QuatMul(scalar_first(q2), scalar_first(q1))),
            demo="quaternion_product",
        ),
        up_to_sign(
            "missing cross product",
            "Your product is the same in both orders, and rotations are not. Which term is absent?",
            _without_cross_product,
            demo="quaternion_product",
        ),
        behaves_like(
            "* for @",
            "You multiply entry by entry, and the result is no product of quaternions. "
            "What is i j by your rule?",
            np.multiply,
            demo="quaternion_product",
        ),
        symptom(
            "product tidied up",
            "You change the sign or the length of the product. That is harmless for a rotation, "
            "but QuatRotate will multiply by vectors too. What must k k and 2 j be?",
            lambda trial: (
                near(abs(unit(trial.got) @ unit(trial.want)), 1)
                and near(trial.got @ trial.got, 1)
                and not near(trial.got, trial.want)
            ),
        ),
    ),
    rotation_of=so3ref.Quat2RotMat,
)

QuatInv = Exercise(
    "QuatInv",
    so3ref.QuatInv,
    criteria=(
        Criterion("unit quaternions", 1, _each(unit_quaternions), either_sign),
        Criterion("any length", 1, _each(other_quaternions), close),
    ),
    mistakes=(
        behaves_like(
            "scalar-last quaternion",
            SCALAR_LAST,
            lambda q: scalar_last(so3ref.QuatInv(scalar_first(q))),
            demo="quaternion_product",
        ),
        behaves_like(
            "−q for the inverse",
            "−q is the same rotation as q, not the opposite one. Which entries change when the "
            "angle changes sign?",
            np.negative,
            lambda q: -q / (q @ q),
            demo="opposite_quaternions",
        ),
        behaves_like(
            "missing factor",
            "Your result times q is a real number, but not 1. What is q times its conjugate?",
            lambda q: CONJUGATE * q,
            lambda q: CONJUGATE * unit(q),
        ),
    ),
    rotation_of=so3ref.Quat2RotMat,
)

_VECTORS = np.array([[1.0, 0, 0], [0, 2, 1], [1, -2, 3], [3, 1, -1], [-1, 0, 2]])


def _with_vectors(quaternions: Quaternions) -> Draw:
    def draw(rng: Generator, count: int) -> Iterator[Case]:
        for place, (q, label) in enumerate(quaternions(rng, count)):
            x = _VECTORS[place] if place < len(_VECTORS) else rng.normal(size=3)
            yield Case((q, x), f"{label} and x = {inline(x)}")
        yield Case((np.full(4, 0.5), np.array([1, 2, 4])), "a vector of integers")
        yield Case((np.full(4, 0.5), np.zeros(3)), "the zero vector")

    return draw


QuatRotate = Exercise(
    "QuatRotate",
    so3ref.QuatRotate,
    criteria=(
        Criterion("unit quaternions", 2, _with_vectors(unit_quaternions), close),
        Criterion("any length", 1, _with_vectors(other_quaternions), close),
    ),
    mistakes=(
        behaves_like(
            "product in the wrong order",
            "Your vector turns the opposite way. On which side of it does q stand, and on which "
            "its inverse?",
            lambda q, x: so3ref.QuatRotate(CONJUGATE * q, x),
            demo="quaternion_product",
        ),
        behaves_like(
            "scalar-last quaternion",
            SCALAR_LAST,
            lambda q, x: so3ref.QuatRotate(scalar_first(q), x),
            lambda q, x: so3ref.QuatMul(so3ref.QuatMul(q, [*x, 0]), so3ref.QuatInv(q))[:3],
            demo="quaternion_product",
        ),
        behaves_like(
            "one-sided product",
            "You multiply on one side only. That turns by half the angle, and spills part of x "
            "into the scalar. What does the other half?",
            lambda q, x: so3ref.QuatMul(q, [0, *x])[1:],
            demo="half_angle",
        ),
        behaves_like(
            "unnormalised quaternion",
            "Your vector is stretched by the squared length of q. When is the conjugate the "
            "inverse?",
            lambda q, x: q @ q * so3ref.QuatRotate(q, x),
            demo="quaternion_product",
        ),
    ),
)

EXERCISES = (AngleAxis2Quat, Quat2RotMat, RotMat2Quat, QuatMul, QuatInv, QuatRotate)
