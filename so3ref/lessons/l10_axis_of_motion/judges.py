"""Judges of axes, planes and screws, each of which can be written in several ways."""

import numpy as np

import so3ref
from so3ref.exercises.kit import Array, Trial, gap, number, same_rotation
from so3ref.lessons.shared.judges import length_tolerance, not_unit
from so3ref.lessons.shared.turns import ANGLE_TOLERANCE


def matrix_of_pair(pair: tuple[Array, Array]) -> Array:
    return so3ref.AngleAxis2RotMat(*pair)


def same_angle_and_axis(trial: Trial) -> str | None:
    theta, v = trial.got
    if not -trial.case.tolerance <= theta <= np.pi + trial.case.tolerance:
        return f"where the angle {number(theta)} is outside [0, π]"
    if fault := not_unit(v, "the axis", trial):
        return fault
    if gap(matrix_of_pair(trial.got), trial.args[0]) <= trial.case.tolerance:
        return None
    return same_rotation(matrix_of_pair)(trial)


def plane_miss(trial: Trial, u: Array, w: Array) -> float:
    """How far R is from turning u towards w, and w towards −u, by its angle."""
    R, (right_u, right_w) = trial.args[0], trial.want
    turned = R @ right_u
    c, s = right_u @ turned, right_w @ turned
    return gap((R @ u, R @ w), (c * u + s * w, c * w - s * u))


def spans_the_plane(trial: Trial) -> str | None:
    u, w = trial.got
    if fault := not_unit(u, "u", trial) or not_unit(w, "w", trial):
        return fault
    if abs(u @ w) > length_tolerance(trial):
        return f"where u · w is {number(u @ w)}, not 0"
    if (miss := plane_miss(trial, u, w)) > trial.case.tolerance:
        return f"where R u = cos θ u + sin θ w or R w = cos θ w − sin θ u is off by {miss:.2g}"
    return None


def same_screw(trial: Trial) -> str | None:
    (R, t), tolerance = trial.args, trial.case.tolerance
    point, direction, angle, slide = trial.got
    nearest, axis, right_angle, _ = trial.want
    if fault := not_unit(direction, "the direction", trial):
        return fault
    if abs(angle - right_angle) > max(tolerance, ANGLE_TOLERANCE):
        return f"where the angle is off by {number(abs(angle - right_angle))}"
    if right_angle == 0 and t.any() and gap(direction, axis) > tolerance:
        return "where the direction is not that of t"
    if gap(so3ref.RotVect2RotMat(right_angle * direction), R) > tolerance:
        return "where a turn by that angle about that direction is not R"
    if abs(slide - direction @ t) > tolerance * max(1, abs(slide)):
        return f"where the slide is not direction · t = {number(direction @ t)}"
    if gap(point, nearest) <= tolerance * max(1, np.abs(nearest).max()):
        return None
    distance = float(np.linalg.norm(np.cross(direction, point - nearest)))
    if distance > tolerance * max(1, np.abs(point).max()):
        return f"where the point lies {number(distance)} away from the axis"
    return "where the point is on the axis, but is not the one nearest the origin"
