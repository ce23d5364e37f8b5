"""The known mistakes of lesson 10, with the faulty functions that they are recognised by."""

from collections.abc import Callable, Sequence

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
from so3ref.lessons.l10_axis_of_motion.judges import plane_miss
from so3ref.lessons.shared.symptoms import cosine, has_mixed_signs, is_half_turn, is_tiny_turn, near


def _by_parts(theta: float, v: Array, along: Array | float) -> Array:
    """The three-part formula, with `along` in the place of v vᵀ."""
    return np.asarray(
        along + np.cos(theta) * (np.eye(3) - along) + np.sin(theta) * so3ref.SkewSymMat(v)
    )


def _by_powers(theta: float, v: Array) -> Array:
    S = so3ref.SkewSymMat(v)
    return np.asarray(np.eye(3) + np.sin(theta) * S + (1 - np.cos(theta)) * S @ S)


TO_MATRIX = (
    behaves_like(
        "unnormalised axis",
        "Your matrix changes with the length of v, which should only give a direction. "
        "What length does the formula assume?",
        lambda theta, v: _by_parts(theta, v, np.outer(v, v)),
        _by_powers,
        lambda theta, v: _by_parts(theta, v, np.outer(unit(v), unit(v))),
        lambda theta, v: _by_parts(theta, unit(v), np.outer(v, v)),
        lambda theta, v: so3ref.RotVect2RotMat(theta * v),
        demo="rotation_eigenvalues",
    ),
    behaves_like(
        "inner for outer product",
        "You have the number nᵀn where the matrix n nᵀ belongs. For shape (3,), .T changes "
        "nothing. Which NumPy function makes a matrix from two vectors?",
        lambda theta, v: _by_parts(theta, unit(v), 1.0),
        demo="rotation_eigenvalues",
    ),
)


def _has_arccos_error(trial: Trial) -> bool:
    theta, right = trial.got[0], trial.want[0]
    return bool(abs(theta - np.arccos(cosine(trial.args[0]))) < abs(theta - right) / 100)


def _divides_by_the_skew_part(trial: Trial) -> bool:
    R, v = trial.args[0], trial.got[1]
    symmetric = gap(R, R.T) < 1e-9
    return is_half_turn(trial) and symmetric and not near(np.abs(v), np.abs(trial.want[1]))


def _wiped_out_by_a_sign(shown: Trial, trials: Sequence[Trial]) -> bool:
    """The axis is zero here, yet found wherever round-off leaves R a skew part, however small."""
    if shown.got is None or shown.got[1].any() or not is_half_turn(shown):
        return False
    rounded = [t for t in trials if t.got is not None and 0 < gap(t.args[0], t.args[0].T) < 1e-14]
    found = [t for t in rounded if t.got[1].any()]
    return bool(found) and all(near(np.abs(t.got[1]), np.abs(t.want[1])) for t in found)


FROM_MATRIX = (
    altered(
        "transposed result",
        "Every axis is reversed, so you describe Rᵀ. For a quarter turn about z, is "
        "R[1, 0] − R[0, 1] positive or negative?",
        lambda pair: (pair[0], -pair[1]),
        demo="invariant_plane",
    ),
    symptom(
        "sign of the axis left to chance",
        "The line is right, but the arrow points the other way. Both n and −n solve R n = n, "
        "and a solver returns either. Which part of R tells the two senses of turning apart?",
        lambda trial: near(trial.got[0], trial.want[0]) and near(trial.got[1], -trial.want[1]),
        demo="invariant_plane",
    ),
    symptom(
        "unclipped arccos",
        "Round-off has pushed (Tr R − 1)/2 just outside [−1, 1], where arccos is NaN. "
        "Which function finds an angle from its sine and its cosine together?",
        lambda trial: np.isnan(trial.got[0]) and abs(cosine(trial.args[0])) > 1,
    ),
    symptom(
        "NaN at zero",
        "With no turn you divide zero by zero. Every unit vector is an axis of the identity, "
        "so which one will you return?",
        lambda trial: is_tiny_turn(trial) and not is_finite(trial.got),
        demo="invariant_plane",
    ),
    symptom(
        "small angles flushed to zero",
        "This turn is small, but it is a turn, and you report none. The skew part of R still "
        "holds it. Is a threshold too generous?",
        lambda trial: trial.got[0] == 0 and trial.want[0] > 1e-13,
    ),
    symptom(
        "digits lost in arccos",
        "Near 0 the cosine hardly changes, so the trace has lost half the digits of the "
        "angle. The sine has kept them. Which function uses both?",
        lambda trial: is_tiny_turn(trial) and _has_arccos_error(trial),
    ),
    symptom(
        "no axis at the identity",
        "With no turn your axis is the zero vector. Every unit vector is an axis of the "
        "identity, so return one of them. If you multiply by a sign, what is the sign of 0?",
        lambda trial: is_tiny_turn(trial) and not trial.got[1].any(),
        demo="invariant_plane",
    ),
    Mistake(
        "sign of zero",
        "You find the axis of a half turn, but here it has vanished. Do you multiply by a "
        "sign? The sign of 0 is 0, and at a half turn the skew part is 0.",
        _wiped_out_by_a_sign,
        demo="invariant_plane",
    ),
    symptom(
        "half-turn signs",
        "The sizes of the components are right and a sign is wrong. Which component do you "
        "take the signs from, and what if that component is zero?",
        lambda trial: is_half_turn(trial) and has_mixed_signs(trial.got[1], trial.want[1]),
        demo="invariant_plane",
    ),
    symptom(
        "no half-turn branch",
        "At a half turn R is symmetric, and its skew part holds no axis. R n = n is still "
        "true. How can you solve it?",
        _divides_by_the_skew_part,
        demo="invariant_plane",
    ),
    symptom(
        "unnormalised axis",
        "Your axis points the right way. What is its length?",
        lambda trial: (
            near(unit(trial.got[1]), trial.want[1]) and not near(trial.got[1], trial.want[1])
        ),
        demo="invariant_plane",
    ),
)


def _is_right_but_for(trial: Trial, sense: int) -> bool:
    """Whether the pair is right once it is normalised and w is multiplied by `sense`."""
    u, w = map(unit, trial.got)
    return near(u @ w, 0) and plane_miss(trial, u, sense * w) <= trial.case.tolerance


def _collapses(trial: Trial) -> bool:
    return not np.linalg.norm(np.cross(*trial.got)) > 1e-6


def _about_a_coordinate_axis(trial: Trial) -> bool:
    return near(np.abs(np.cross(*trial.want)).max(), 1)


PLANE = (
    symptom(
        "plane the wrong way round",
        "The plane is right, but R turns your u away from your w. Which way should u × w "
        "point? An eigenvector u + i w for the eigenvalue cos θ + i sin θ has this fault.",
        lambda trial: _is_right_but_for(trial, -1) and not _is_right_but_for(trial, 1),
        demo="invariant_plane",
    ),
    symptom(
        "unnormalised pair",
        "Both directions are right. How long is the cross product of two unit vectors that "
        "are not perpendicular, or the real part of a complex unit vector?",
        lambda trial: _is_right_but_for(trial, 1),
        demo="invariant_plane",
    ),
    symptom(
        "no plane from real eigenvectors",
        "Your two vectors span no plane. With no turn or a half turn, all eigenvalues are "
        "real, and both the imaginary parts and R − Rᵀ vanish. Can you start from the axis?",
        lambda trial: _collapses(trial) and (is_tiny_turn(trial) or is_half_turn(trial)),
        demo="rotation_eigenvalues",
    ),
    symptom(
        "helper along the axis",
        "Your two vectors span no plane when the axis is this coordinate axis. What is the "
        "cross product of parallel vectors? Can your helper vector depend on the axis?",
        lambda trial: _collapses(trial) and _about_a_coordinate_axis(trial),
        demo="invariant_plane",
    ),
)


def _placing(point_of: Callable[[Array, Array, Array], Array]) -> Function:
    """A right answer but for its point, made from t⊥, direction × t⊥ and the angle."""

    def model(R: Array, t: Array) -> tuple[Array, ...]:
        _, direction, angle, slide = so3ref.MotionAxis(R, t)
        across = t - slide * direction
        return point_of(across, np.cross(direction, across), angle), direction, angle, slide

    return model


def _sliding(slide_of: Callable[[Array, Array], Array | np.floating]) -> Function:
    def model(R: Array, t: Array) -> tuple[Array | np.floating, ...]:
        point, direction, angle, slide = so3ref.MotionAxis(R, t)
        return point, direction, angle, slide_of(slide, t)

    return model


def _elsewhere_on_the_axis(trial: Trial) -> bool:
    miss = trial.got[0] - trial.want[0]
    on_axis = near(np.cross(unit(miss), trial.want[1]), 0)
    return on_axis and not near(miss, 0) and trial.want[2] > 0


def _turns_about_something(trial: Trial) -> bool:
    """A pure translation was treated like any other motion."""
    point, direction, _, _ = trial.got
    far = not np.abs(point).max() < 1e6
    return trial.want[2] == 0 and (far or not near(np.cross(direction, trial.args[1]), 0))


SCREW = (
    behaves_like(
        "axis on the wrong side",
        "Your point is as far from the origin as the right one, but a sign sends it elsewhere. "
        "Turn it by R and add t: does it come back to your axis?",
        _placing(lambda across, side, angle: -(across + side / np.tan(angle / 2)) / 2),
        _placing(lambda across, side, angle: (across - side / np.tan(angle / 2)) / 2),
        _placing(lambda across, side, angle: (side / np.tan(angle / 2) - across) / 2),
        demo="screw_motion",
    ),
    behaves_like(
        "missing half angle",
        "Your point is wrong in its part along n × t⊥. The height from O cuts the "
        "triangle O P′ P in two. How large is the angle at O in each half?",
        _placing(lambda across, side, angle: (across + side / np.tan(angle)) / 2),
        demo="screw_motion",
    ),
    behaves_like(
        "tan for cot",
        "Your axis moves away from the origin as the turn grows. Should the same t⊥ need a "
        "longer radius for a small turn, or for a large one?",
        _placing(lambda across, side, angle: (across + side * np.tan(angle / 2)) / 2),
        demo="screw_motion",
    ),
    behaves_like(
        "axis not placed",
        "Your axis goes through the origin or through t, whatever the angle. A door's hinge "
        "does neither. Which points does the turn move by exactly the opposite of t⊥?",
        _placing(lambda across, side, angle: 0 * across),
        _placing(lambda across, side, angle: across),
        demo="screw_motion",
    ),
    behaves_like(
        "slide as a length",
        "Your slide is a length. It should count only the part of t along the direction, and "
        "be negative when that part points backwards.",
        _sliding(lambda slide, t: np.abs(slide)),
        _sliding(lambda slide, t: np.linalg.norm(t)),
        demo="screw_motion",
    ),
    symptom(
        "not the nearest point",
        "Every point of the axis solves the equation, and a solver may hand you any of them: "
        "round-off can hide that I − R is singular. What is direction · point for the nearest?",
        _elsewhere_on_the_axis,
        demo="screw_motion",
    ),
    symptom(
        "exact test for no turn",
        "This R is the identity but for round-off, and you took its angle of 1e-15 or so at "
        "its word. Below which angle should a turn count as none?",
        lambda trial: gap(trial.args[0], np.eye(3)) > 0 and _turns_about_something(trial),
        demo="screw_motion",
    ),
    symptom(
        "no translation branch",
        "With no turn, R says nothing about the direction, and the formula for the point "
        "divides by zero. Along which lines does a pure translation slide?",
        lambda trial: trial.args[1].any() and _turns_about_something(trial),
        demo="screw_motion",
    ),
    symptom(
        "no half-turn branch",
        "At a half turn sin θ and R − Rᵀ vanish, so nothing may be divided by them. "
        "Which of your earlier functions finds the axis there too?",
        lambda trial: is_half_turn(trial) and not is_finite(trial.got),
        demo="screw_motion",
    ),
)
