"""Other people's conventions: the order of a quaternion, Euler sequences, and named axes."""

from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from so3ref._components import Components, Maths, componentwise
from so3ref._inputs import Array, as_array, as_numbers, as_rotation
from so3ref._linear import mT

# Each letter's direction in north, east, down. A body that faces north has its right to the east.
_DIRECTIONS = {
    letter: sign * axis
    for axis, pairs in zip(np.eye(3), [("NF", "SB"), ("ER", "WL"), ("D", "U")], strict=True)
    for sign, letters in zip((1, -1), pairs, strict=True)
    for letter in letters
}


def ReorderQuat(q: ArrayLike, source: str, target: str) -> Array:
    """The quaternion q, stored in the order `source`, in the order `target`.

    An order is a string such as "wxyz" (this library) or "xyzw" (SciPy, ROS). q and the result
    have shape (..., 4). The numbers are only moved: none is scaled or negated.
    """
    places = _places(_as_text(source, "source", "xyzw"), _as_text(target, "target", "wxyz"))
    return as_array(q, "q", 4).take(places, axis=-1)


@cache
def _places(source: str, target: str) -> NDArray[np.intp]:
    for name, order in [("source", source), ("target", target)]:
        if sorted(order.lower()) != list("wxyz"):
            raise ValueError(
                f'{name} is {order!r}, but must have each of w, x, y and z once. Try "xyzw".'
            )
    return np.array([source.lower().index(letter) for letter in target.lower()])


def _as_text(value: object, name: str, example: str) -> str:
    if not isinstance(value, str):
        raise ValueError(f'{name} must be a string, not {type(value).__name__}. Try "{example}".')
    return value


def EulerSeq2RotMat(seq: str, angles: ArrayLike) -> Array:
    """The rotation made by turning about the axes in seq, in order, as SciPy's from_euler does.

    Capitals turn about the body's moving axes: "ZYX" with (a, b, c) is Rz(a) Ry(b) Rx(c). Small
    letters turn about the world's fixed axes: "zyx" is Rx(c) Ry(b) Rz(a). seq has one to three
    letters. angles has shape (..., len(seq)), in radians, and the result (..., 3, 3).
    """
    axes = _axes_of_sequence(_as_text(seq, "seq", "ZYX"))
    angles = as_numbers(angles, "angles")
    if len(axes) == 1 and not angles.ndim:
        angles = angles[None]
    angles = as_array(angles, "angles", len(axes))
    if seq.islower():
        axes, angles = axes[::-1], angles[..., ::-1]
    return componentwise(partial(_product_of_turns, axes), angles, shape=(3, 3))


@cache
def _axes_of_sequence(seq: str) -> tuple[int, ...]:
    if not 1 <= len(seq) <= 3 or not (set(seq) <= set("XYZ") or set(seq) <= set("xyz")):
        raise ValueError(
            f"seq is {seq!r}, but must be one to three of X, Y and Z (the body's axes), or of "
            'x, y and z (the world\'s). Yaw, pitch and roll are "ZYX".'
        )
    if any(letter * 2 in seq for letter in seq):
        raise ValueError(f"seq is {seq!r}, which repeats an axis at once. Add those two angles.")
    return tuple("xyz".index(letter) for letter in seq.lower())


def _product_of_turns(axes: tuple[int, ...], xp: Maths, angles: Components) -> Components:
    c, s, zero = xp.cos(angles[0]), xp.sin(angles[0]), 0 * abs(angles[0])
    i, j, k = axes[0], (axes[0] + 1) % 3, (axes[0] + 2) % 3
    R = [zero] * 9
    R[4 * i], R[4 * j], R[4 * k], R[3 * k + j], R[3 * j + k] = zero + 1, c, c, s, -s
    for axis, angle in zip(axes[1:], angles[1:], strict=True):
        # A turn on the right keeps that axis's column, and turns the other two in their plane.
        c, s = xp.cos(angle), xp.sin(angle)
        j, k = (axis + 1) % 3, (axis + 2) % 3
        for row in (0, 3, 6):
            u, v = R[row + j], R[row + k]
            R[row + j], R[row + k] = c * u + s * v, c * v - s * u
    return R


def ChangeAxes(R: ArrayLike, source: str, target: str) -> Array:
    """The same turn in other axes: P R Pᵀ, where P takes source coordinates to target ones.

    A name says where x, y and z point: Forward or Back, Right or Left, Up or Down, North or South,
    East or West. So "FRD" is an aircraft's, "RDF" OpenCV's and "RUB" OpenGL's. Forward counts as
    north, and right as east. Either name may be left-handed.

    An attitude has two sets of axes. Name both, the world's first: from "NED/FRD" to "ENU/FLU"
    gives P_world R P_bodyᵀ. R and the result have shape (..., 3, 3).
    """
    world, body = _changes(_as_text(source, "source", "NED"), _as_text(target, "target", "ENU"))
    return world @ as_rotation(R, "R") @ body.T


@cache
def _changes(source: str, target: str) -> tuple[Array, Array]:
    world, body = mT(_named_bases(target, "target")) @ _named_bases(source, "source")
    return world, body


def _named_bases(text: str, name: str) -> Array:
    """The world's basis and the body's, as (2, 3, 3). One name stands for both."""
    world, slash, body = text.upper().partition("/")
    names = world, body if slash else world
    if all(len(letters) == 3 and set(letters) <= set(_DIRECTIONS) for letters in names):
        bases = mT(np.array([[_DIRECTIONS[letter] for letter in letters] for letters in names]))
        hands = np.linalg.det(bases)
        if hands.prod() > 0:
            return bases
        if hands.all():
            raise ValueError(
                f"{name} is {text!r}: one is right-handed and one left-handed, so no rotation "
                "relates them. Check the letters."
            )
    raise ValueError(
        f"{name} is {text!r}, but must name three perpendicular directions from F, B, R, L, U, D, "
        'N, S, E and W. Try "FRD" or "ENU", or "ENU/FLU" for the world\'s axes and the body\'s.'
    )
