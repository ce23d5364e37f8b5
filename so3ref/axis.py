"""Angle and axis of a rotation, the plane that it turns, and the axis of a motion."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._components import componentwise
from so3ref._inputs import Array, as_rotation_and
from so3ref._kernels import unit
from so3ref._linear import dot
from so3ref.quaternions import AngleAxis2Quat, Quat2RotMat
from so3ref.rotation_vector import RotMat2RotVect

# A product of rotations that should be the identity keeps an angle of a few 1e-16. Taken at its
# word, that angle would put the axis of a plain translation 1e16 away.
_ROUND_OFF_ANGLE = 1e-14


def AngleAxis2RotMat(theta: ArrayLike, v: ArrayLike) -> Array:
    """Rotation by theta about v: I + sin θ S + (1 − cos θ) S², with S the skew matrix of v / |v|.

    theta has shape (...), v (..., 3) and the result (..., 3, 3). v has any length but zero.
    """
    return Quat2RotMat(AngleAxis2Quat(theta, v))


def RotMat2AngleAxis(R: ArrayLike) -> tuple[Array, Array]:
    """(theta, v): the angle of R, in [0, π], and its unit axis.

    R has shape (..., 3, 3), theta (...) and v (..., 3). Every axis suits the identity, which gets
    (0, 0, 1). For a half turn, either of v and −v may be returned.
    """
    r = RotMat2RotVect(R)
    return np.minimum(np.hypot.reduce(r, axis=-1), np.pi), _direction(r)


def _direction(v: Array) -> Array:
    """v / |v|, or the z axis where v is zero."""
    return componentwise(unit, np.where(v.any(axis=-1, keepdims=True), v, (0, 0, 1)), shape=(3,))


def InvariantPlane(R: ArrayLike) -> tuple[Array, Array]:
    """(u, w): orthonormal vectors across the axis of R, with R u = cos θ u + sin θ w.

    R has shape (..., 3, 3), and u and w (..., 3). θ is in [0, π], and u × w is the axis that
    RotMat2AngleAxis gives. Any other such pair in the plane would do as well.
    """
    _, v = RotMat2AngleAxis(R)
    furthest_axis = np.eye(3)[np.abs(v).argmin(axis=-1)]
    u = _direction(np.cross(furthest_axis, v))
    return u, np.cross(v, u)


def MotionAxis(R: ArrayLike, t: ArrayLike) -> tuple[Array, Array, Array, Array]:
    """The motion x -> R x + t as a screw: (point, direction, angle, slide).

    It turns by angle, in [0, π], about the line through point along the unit vector direction, and
    slides along it by slide = direction · t. point is the point of the line nearest the origin.
    R has shape (..., 3, 3); t, point and direction (..., 3); angle and slide (...).

    A pure translation (an angle under 1e-14) has point 0, angle 0 and the direction of t. The
    identity has direction (0, 0, 1). For a half turn, direction and slide may both be negated.
    """
    R, t = as_rotation_and(R, t, "t", 3)
    angle, axis = RotMat2AngleAxis(R)
    turns = (angle >= _ROUND_OFF_ANGLE)[..., None]
    direction = np.where(turns, axis, _direction(t))
    slide = dot(direction, t)
    # The point solves (I − R) point = across. It lies on the bisector of the chord from 0 to
    # `across`, at the place from which that chord is seen under the angle of the turn.
    across = t - slide[..., None] * direction
    tangent = np.where(turns, np.tan(angle / 2)[..., None], 1)
    point = np.where(turns, (across + np.cross(direction, across) / tangent) / 2, 0)
    return point, direction, np.where(turns[..., 0], angle, np.zeros_like(slide))[()], slide
