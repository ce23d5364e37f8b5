"""The known mistakes of lesson 13, with the faulty functions that they are recognised by."""

from functools import reduce

import numpy as np

import so3ref
from so3ref.exercises.kit import (
    Array,
    Function,
    Mistake,
    Trial,
    altered,
    behaves_like,
    gap,
    is_finite,
    symptom,
    unit,
)
from so3ref.lessons.shared.judges import gap_up_to_sign
from so3ref.lessons.shared.symptoms import has_no_value


def _factors(yaw: float, pitch: float, roll: float) -> Array:
    """Rz, Ry and Rx."""
    return so3ref.Euler2RotMat(*np.diag([yaw, pitch, roll]))


EULER_TO_MATRIX = (
    behaves_like(
        "product in the wrong order",
        "Your three turns are right, but they are multiplied in another order. The roll acts on "
        "the vector first. Where in a product does the first turn stand?",
        *(
            lambda *angles, order=order: reduce(np.matmul, _factors(*angles)[order])
            for order in ([2, 1, 0], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1])
        ),
        demo="gimbal_rings",
    ),
    behaves_like(
        "pitch the other way",
        "Your turn about y goes backwards. By the right-hand rule it swings z towards x. "
        "Does the nose then rise or dip?",
        lambda yaw, pitch, roll: so3ref.Euler2RotMat(yaw, -pitch, roll),
        demo="gimbal_rings",
    ),
    behaves_like(
        "alias for alibi",
        "Each of your three turns goes backwards, as if the frame turned and the aeroplane stayed. "
        "Are the landing places of the axes in your columns, or in your rows?",
        lambda *angles: so3ref.Euler2RotMat(*np.negative(angles)),
        demo="gimbal_rings",
    ),
    behaves_like(
        "yaw and roll swapped",
        "Your first angle turns about x and your last about z. Which axis does a yaw turn about?",
        lambda yaw, pitch, roll: so3ref.Euler2RotMat(roll, pitch, yaw),
        demo="gimbal_rings",
    ),
)


def _read_off(R: Array, angle: Function = np.arctan2) -> tuple[float, float, float]:
    """The formulas that hold away from the lock, with `angle` for arctan2 in yaw and roll."""
    pitch = np.arctan2(-R[2, 0], np.hypot(R[0, 0], R[1, 0]))
    return angle(R[1, 0], R[0, 0]), pitch, angle(R[2, 1], R[2, 2])


def _off_lock(trial: Trial) -> float:
    """cos(pitch), which near the lock is the angle still to go."""
    return float(np.hypot(*trial.args[0][:2, 0]))


def _locks_too_soon(trial: Trial) -> bool:
    if not (is_finite(trial.got) and 1e-7 < _off_lock(trial) < 0.05):
        return False
    yaw, _, roll = trial.got
    error = gap(so3ref.Euler2RotMat(*trial.got), trial.args[0])
    return bool(yaw * roll == 0 and error < 3 * _off_lock(trial))


def _locked_backwards(trial: Trial) -> bool:
    if not (is_finite(trial.got) and _off_lock(trial) < 1e-6):
        return False
    yaw, pitch, roll = trial.got
    return gap(so3ref.Euler2RotMat(-yaw, pitch, -roll), trial.args[0]) < 1e-6


def _misses_the_lock(trial: Trial) -> bool:
    """Yaw and roll were read from four entries that hold nothing but round-off."""
    yaw, _, roll = _read_off(trial.args[0])
    return 0 < _off_lock(trial) < 1e-14 and gap(trial.got[::2], (yaw, roll)) < 1e-9


MATRIX_TO_EULER = (
    altered(
        "yaw and roll swapped",
        "The three angles are right, but in reverse. In which order does Euler2RotMat take them?",
        lambda angles: angles[::-1],
    ),
    altered(
        "pitch the other way",
        "Your pitch has the opposite sign. How high is the nose after a positive pitch?",
        lambda angles: (angles[0], -angles[1], angles[2]),
        demo="gimbal_rings",
    ),
    behaves_like(
        "A for its inverse",
        "These are the angles of the transpose of R. Is the nose a row of R, or a column?",
        lambda R: _read_off(R.T),
    ),
    behaves_like(
        "arctan for arctan2",
        "Your yaw and roll never pass a quarter turn. A quotient forgets the signs of its two "
        "parts. Which function keeps them?",
        lambda R: _read_off(R, lambda y, x: np.arctan(y / x)),
    ),
    behaves_like(
        "arctan2 reversed",
        "You get π/2 minus the angle. Does np.arctan2 take the sine or the cosine first?",
        lambda R: _read_off(R, lambda y, x: np.arctan2(x, y)),
        lambda R: tuple(np.angle(1j * np.exp(-1j * np.array(_read_off(R))))),
    ),
    Mistake(
        "unclipped arcsin",
        "Round-off has pushed the sine of the pitch just past 1, where arcsin has no value. "
        "Can you get the pitch from its sine and its cosine together?",
        lambda shown, _: abs(shown.args[0][2, 0]) > 1 and has_no_value(shown),
        demo="over_the_top",
    ),
    behaves_like(
        "no gimbal-lock branch",
        "With the nose vertical, the four entries that you read yaw and roll from hold only zeros "
        "or round-off. Which column still says where the wing points?",
        _read_off,
        demo="gimbal_lock",
    ),
    symptom(
        "exact test for the lock",
        "This nose is vertical but for round-off, which gets it past your test for the lock. "
        "Below which cosine of the pitch are the general formulas worse than your branch?",
        _misses_the_lock,
        demo="gimbal_lock",
    ),
    symptom(
        "sign at the lock",
        "With the nose vertical, your wing is turned by the right angle in the wrong direction. "
        "Write out the second column for your choice of roll, nose up and nose down. "
        "Where is the minus sign?",
        _locked_backwards,
        demo="gimbal_lock",
    ),
    symptom(
        "locked too soon",
        "You treat this rotation as locked, but its nose still leans by more than the tolerance. "
        "How far from vertical does your test reach? The sine of the pitch hardly changes there.",
        _locks_too_soon,
        demo="over_the_top",
    ),
)


def _blend(q0: Array, q1: Array, t: float, angle: float | None = None) -> Array:
    """Slerp's formula with no look at the signs, and perhaps with another angle."""
    omega = np.arccos(q0 @ q1) if angle is None else angle
    blend: Array = (np.sin((1 - t) * omega) * q0 + np.sin(t * omega) * q1) / np.sin(omega)
    return blend


def _part_of(step: Array, t: float) -> Array:
    return so3ref.Slerp([1, 0, 0, 0], step, t)


def _overlap(trial: Trial) -> float:
    return float(trial.args[0] @ trial.args[1])


def _is_along(trial: Trial, blend: Array) -> bool:
    """The blend must fit far better than the right answer: at t = 1/2 many point the right way."""
    tolerance = min(1e-7, gap_up_to_sign(trial.got, trial.want) / 10)
    return any(gap_up_to_sign(trial.got, other) <= tolerance for other in (blend, unit(blend)))


def _is_on_a_short_chord(trial: Trial) -> bool:
    q0, q1, t = trial.args
    chord = (1 - t) * q0 + t * np.sign(_overlap(trial)) * q1
    return 1 - abs(_overlap(trial)) < 1e-4 and gap_up_to_sign(trial.got, chord) <= 1e-15


def _is_half_flipped(trial: Trial) -> bool:
    q0, q1, t = trial.args
    omega = np.arccos(q0 @ q1)
    blends = _blend(q0, q1, t, np.pi - omega), _blend(q0, -q1, t, omega)
    return any(_is_along(trial, blend) for blend in blends)


# The two causes of NaN come first: near equal ends, other faulty formulas give NaN as well.
SLERP = (
    Mistake(
        "unclipped arccos",
        "Round-off has pushed the dot product just past 1 in size, where arccos has no value. "
        "What can you do to it first?",
        lambda shown, _: abs(_overlap(shown)) > 1 and has_no_value(shown),
    ),
    Mistake(
        "NaN at zero",
        "The ends agree to round-off, so Ω is 0 and the formula divides 0 by 0. "
        "What do its two weights tend to as Ω shrinks?",
        lambda shown, _: abs(_overlap(shown)) == 1 and has_no_value(shown),
    ),
    behaves_like(
        "straight blend",
        "You move along the chord, which cuts through the sphere. Even when it is normalised, "
        "that is slow at the ends and fast in the middle. Which weights keep the speed constant?",
        lambda q0, q1, t: (1 - t) * q0 + t * q1,
        lambda q0, q1, t: unit((1 - t) * q0 + t * q1),
        demo="three_interpolations",
    ),
    behaves_like(
        "ends swapped",
        "You travel from q1 to q0. Which weight has to vanish at t = 0?",
        lambda q0, q1, t: _blend(q1, q0, t),
        demo="three_interpolations",
    ),
    behaves_like(
        "missing half angle",
        "Your Ω is the angle between the two rotations. How does the angle between their "
        "quaternions compare with it?",
        lambda q0, q1, t: _blend(q0, q1, t, 2 * np.arccos(q0 @ q1)),
        lambda q0, q1, t: unit(_blend(q0, q1, t, 2 * np.arccos(q0 @ q1))),
    ),
    behaves_like(
        "missing factor",
        "Your result points the right way, but is too short. What do the two weights come to at "
        "t = 0, and what should they be?",
        lambda q0, q1, t: _blend(q0, q1, t) * np.sqrt(1 - (q0 @ q1) ** 2),
    ),
    behaves_like(
        "product in the wrong order",
        "You take a part of the step from q0 to q1, but put it on the wrong side of q0. "
        "Does your product give q1 at t = 1?",
        lambda q0, q1, t: so3ref.QuatMul(q0, _part_of(so3ref.QuatMul(q1, so3ref.QuatInv(q0)), t)),
        lambda q0, q1, t: so3ref.QuatMul(_part_of(so3ref.QuatMul(so3ref.QuatInv(q0), q1), t), q0),
        demo="two_turns",
    ),
    symptom(
        "limit taken too soon",
        "You use the weights 1 − t and t here, which leaves the result short by up to Ω²/8. "
        "For how small an Ω is that within the tolerance? Or can you restore the length?",
        _is_on_a_short_chord,
        demo="three_interpolations",
    ),
    symptom(
        "the long way round",
        "You arrive, but by turning more than a half turn. q1 and −q1 are the same rotation. "
        "Which of them is nearer to q0, and how can you tell?",
        lambda trial: _overlap(trial) < 0 and _is_along(trial, _blend(*trial.args)),
        demo="short_way",
    ),
    symptom(
        "sign changed by halves",
        "Your Ω is the angle to −q1, but you still head for q1, or the other way round. "
        "When the dot product is negative, which two things change sign?",
        lambda trial: _overlap(trial) < 0 and _is_half_flipped(trial),
        demo="short_way",
    ),
    symptom(
        "small angles flushed to zero",
        "When the ends are close you return one of them, whatever t is, so a slow pan would "
        "move in jerks. What do the two weights tend to as Ω shrinks?",
        lambda trial: (
            1 - abs(_overlap(trial)) < 1e-4
            and any(gap_up_to_sign(trial.got, end) <= 1e-15 for end in trial.args[:2])
        ),
    ),
)
