"""The known mistakes of lesson 11, with the faulty functions that they are recognised by."""

from collections.abc import Callable

import numpy as np

import so3ref
from so3ref.exercises.kit import (
    Array,
    Function,
    Mistake,
    Trial,
    behaves_like,
    gap,
    is_finite,
    symptom,
    unit,
)
from so3ref.lessons.shared.judges import gap_up_to_sign
from so3ref.lessons.shared.mistakes import resembles
from so3ref.lessons.shared.symptoms import has_mixed_signs, is_half_turn, is_tiny_turn, near

_CONJUGATE = np.array([1, -1, -1, -1])


_SCALAR_LAST = (
    "You treat the last of the four numbers as the scalar part, as SciPy and ROS do. "
    "In this course q = (w, x, y, z). Which quaternion is the identity?"
)


def _up_to_sign(name: str, advice: str, *models: Function, demo: str) -> Mistake:
    """Like `behaves_like`, where each result may be the model's quaternion or its negative."""

    def judge(trial: Trial) -> str | None:
        return None if near(gap_up_to_sign(trial.got, trial.want), 0) else "far"

    return resembles(name, advice, judge, *models, demo=demo)


def _scalar_first(q: Array) -> Array:
    """(w, x, y, z) from (x, y, z, w)."""
    return np.roll(q, 1)


def _scalar_last(q: Array) -> Array:
    """(x, y, z, w) from (w, x, y, z)."""
    return np.roll(q, -1)


def _from_raw_axis(theta: float, v: Array) -> Array:
    return np.array([np.cos(theta / 2), *(np.sin(theta / 2) * v)])


FROM_ANGLE_AND_AXIS = (
    _up_to_sign(
        "missing half angle",
        "Your quaternion stands for twice the turn. Of which angle are its entries the "
        "cosine and the sine?",
        lambda theta, v: so3ref.AngleAxis2Quat(2 * theta, v),
        demo="half_angle",
    ),
    _up_to_sign(
        "scalar-last quaternion",
        _SCALAR_LAST,
        lambda theta, v: _scalar_last(so3ref.AngleAxis2Quat(theta, v)),
        demo="half_angle",
    ),
    _up_to_sign(
        "unnormalised axis",
        "Your quaternion changes with the length of v. Normalising all four numbers "
        "afterwards changes the angle, so what has to be normalised first?",
        _from_raw_axis,
        lambda theta, v: unit(_from_raw_axis(theta, v)),
        demo="half_angle",
    ),
)


def _matrix(q: Array, square: Callable[[Array, Array], Array]) -> Array:
    """I + 2 w S + 2 S², with `square` of S and the vector part in the place of S²."""
    S = so3ref.SkewSymMat(q[1:])
    return np.asarray(np.eye(3) + 2 * q[0] * S + 2 * square(S, q[1:]))


def _unnormalised_matrix(q: Array) -> Array:
    return np.asarray(q @ q * so3ref.Quat2RotMat(q))


TO_MATRIX = (
    behaves_like(
        "scalar-last quaternion",
        _SCALAR_LAST,
        lambda q: so3ref.Quat2RotMat(_scalar_first(q)),
        demo="half_angle",
    ),
    behaves_like(
        "S² as for a unit vector",
        "You use S(u)² = u uᵀ − I. That holds for a unit vector, "
        "and u is shorter. What does your formula give for q = (1, 0, 0, 0)?",
        lambda q: _matrix(unit(q), lambda S, u: np.outer(u, u) - np.eye(3)),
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
)


def _with_the_full_angle(R: Array) -> Array:
    theta, v = so3ref.RotMat2AngleAxis(R)
    return so3ref.AngleAxis2Quat(2 * theta, v)


def _sized_by_the_diagonal(trial: Trial) -> bool:
    """The squares of the components are right to round-off, and the components are not."""
    squares_agree = gap(trial.got**2, trial.want**2) < 1e-15
    return squares_agree and gap(np.abs(trial.got), np.abs(trial.want)) > trial.case.tolerance / 4


FROM_MATRIX = (
    _up_to_sign(
        "scalar-last quaternion",
        _SCALAR_LAST,
        lambda R: _scalar_last(so3ref.RotMat2Quat(R)),
        demo="opposite_quaternions",
    ),
    _up_to_sign(
        "transposed result",
        "Every quaternion is that of Rᵀ, the opposite turn. For a quarter turn about z, "
        "which of R[1, 0] − R[0, 1] and its negative should give a positive z?",
        lambda R: so3ref.RotMat2Quat(R.T),
        demo="opposite_quaternions",
    ),
    _up_to_sign(
        "missing half angle",
        "Your quaternion stands for twice the turn. Is w the cosine of θ?",
        _with_the_full_angle,
        demo="half_angle",
    ),
    symptom(
        "half-turn signs",
        "The sizes are right and a sign is wrong. The skew part of R gives signs relative to "
        "w, which is zero here. Which entries of R give them relative to another component?",
        lambda trial: is_half_turn(trial) and has_mixed_signs(trial.got, trial.want),
        demo="quaternion_pivot",
    ),
    symptom(
        "no half-turn branch",
        "At a half turn w is zero, and you divide by it. Some component of a "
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
        "digits lost under the root",
        "The squares of your components are right to 16 decimals, but the root of a tiny square "
        "keeps only half of them. Which entries of R give the small components without a root?",
        lambda trial: is_tiny_turn(trial) and _sized_by_the_diagonal(trial),
        demo="quaternion_pivot",
    ),
    symptom(
        "unnormalised quaternion",
        "Your four numbers are in the right proportion. What should their length be?",
        lambda trial: (
            near(abs(unit(trial.got) @ trial.want), 1) and not near(trial.got @ trial.got, 1)
        ),
        demo="quaternion_pivot",
    ),
)


def _without_cross_product(q2: Array, q1: Array) -> Array:
    return (so3ref.QuatMul(q2, q1) + so3ref.QuatMul(q1, q2)) / 2


PRODUCT = (
    _up_to_sign(
        "product in the wrong order",
        "You return q1 q2, which turns by q2 first. Only one term of the product notices the "
        "order. Should i j be k or −k?",
        lambda q2, q1: so3ref.QuatMul(q1, q2),
        demo="quaternion_product",
    ),
    _up_to_sign(
        "scalar-last quaternion",
        _SCALAR_LAST,
        lambda q2, q1: _scalar_last(so3ref.QuatMul(_scalar_first(q2), _scalar_first(q1))),
        demo="quaternion_product",
    ),
    _up_to_sign(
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
)


INVERSE = (
    behaves_like(
        "scalar-last quaternion",
        _SCALAR_LAST,
        lambda q: _scalar_last(so3ref.QuatInv(_scalar_first(q))),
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
        lambda q: _CONJUGATE * q,
        lambda q: _CONJUGATE * unit(q),
    ),
)


ROTATE = (
    behaves_like(
        "product in the wrong order",
        "Your vector turns the opposite way. On which side of it does q stand, and on which "
        "its inverse?",
        lambda q, x: so3ref.QuatRotate(_CONJUGATE * q, x),
        demo="quaternion_product",
    ),
    behaves_like(
        "scalar-last quaternion",
        _SCALAR_LAST,
        lambda q, x: so3ref.QuatRotate(_scalar_first(q), x),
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
        "Your vector is stretched by the squared length of q. When is the conjugate the inverse?",
        lambda q, x: q @ q * so3ref.QuatRotate(q, x),
        demo="quaternion_product",
    ),
)
