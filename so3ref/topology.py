"""The shape of SO(3): a ball with opposite points glued, covered twice by the unit quaternions."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from so3ref._components import Components, Maths, componentwise, rescaled
from so3ref._inputs import ROTATION_TOLERANCE, Array, as_array, as_rotation_sequence, refuse
from so3ref._linear import dot
from so3ref.quaternions import RotMat2Quat


def WrapRotVect(r: ArrayLike) -> Array:
    """The vector of length at most π that stands for the same rotation as r.

    r and the result have shape (..., 3). A vector in that ball is returned as it is. One whose
    length is an odd multiple of π may land on either of two opposite points.
    """
    return componentwise(_wrapped, as_array(r, "r", 3), shape=(3,))


def _wrapped(xp: Maths, r: Components) -> Components:
    v, square, k = rescaled(xp, r)
    length = xp.sqrt(square)
    half = length * (0.5 / k)
    # The tangent has period π in θ/2, so going there and back removes every whole turn.
    factor = 2 * xp.atan2(xp.tan(half), 1.0) / length
    return [xp.where(half <= np.pi / 2, old, factor * new) for old, new in zip(r, v, strict=True)]


def LiftPath(Rs: ArrayLike) -> Array:
    """Unit quaternions for a path of rotations, with signs chosen so that the path has no jump.

    Rs has shape (..., N, 3, 3) and the result (..., N, 4). The first has w ≥ 0, and negating them
    all gives the only other lift. Neighbours are joined the short way, so a step of exactly half a
    turn is an error.
    """
    qs = RotMat2Quat(as_rotation_sequence(Rs, "Rs"))
    cosines = dot(qs[..., :-1, :], qs[..., 1:, :])
    refuse(
        np.abs(cosines) < 1e-12,  # zero but for round-off, whose sign would pick the way round
        "Rs",
        "is a half turn from the next rotation, so the way between them is ambiguous. "
        "Sample the path more finely.",
    )
    qs[..., 1:, :] *= np.cumprod(np.sign(cosines), axis=-1)[..., None]
    return qs


def IsContractible(Rs: ArrayLike) -> bool | NDArray[np.bool_]:
    """Whether a loop of rotations can shrink to a point: whether its lift ends where it began.

    Rs has shape (..., N, 3, 3). The result is a bool, or an array (...) of them for a stack. A
    path that ends more than 0.01 radians from its start is not a loop, and is an error.
    """
    qs = LiftPath(Rs)
    cosine = dot(qs[..., 0, :], qs[..., -1, :])
    refuse(
        np.abs(cosine) < np.cos(ROTATION_TOLERANCE / 2),
        "Rs",
        "is not a closed loop: its last rotation differs from its first. "
        "Repeat the first one at the end.",
    )
    return cosine > 0 if qs.ndim > 2 else bool(cosine > 0)
