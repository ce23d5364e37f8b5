"""Yaw, pitch and roll: R = Rz(yaw) Ry(pitch) Rx(roll)."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._components import Components, Maths, componentwise, entries
from so3ref._inputs import Array, as_array, as_rotation, check_stacks

# Where cos(pitch) is this small, the entries that tell roll from yaw hold only round-off.
_LOCKED = 1e-15


def Euler2RotMat(yaw: ArrayLike, pitch: ArrayLike, roll: ArrayLike) -> Array:
    """The rotation Rz(yaw) Ry(pitch) Rx(roll).

    The angles are in radians and have shape (...). The result has shape (..., 3, 3).
    """
    yaw, pitch, roll = as_array(yaw, "yaw"), as_array(pitch, "pitch"), as_array(roll, "roll")
    check_stacks(yaw=yaw.shape, pitch=pitch.shape, roll=roll.shape)
    angles = np.stack(np.broadcast_arrays(yaw, pitch, roll), axis=-1)
    return componentwise(_matrix_of_angles, angles, shape=(3, 3))


def _matrix_of_angles(xp: Maths, angles: Components) -> Components:
    cy, cp, cr = map(xp.cos, angles)
    sy, sp, sr = map(xp.sin, angles)
    return (
        cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr,
        sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr,
        -sp,     cp * sr,                cp * cr,
    )  # fmt: skip


def RotMat2Euler(R: ArrayLike) -> tuple[Array, Array, Array]:
    """(yaw, pitch, roll) of R, with pitch in [−π/2, π/2] and the others in [−π, π].

    R has shape (..., 3, 3) and each angle (...). At gimbal lock, pitch = ±π/2, only yaw ∓ roll is
    determined, and roll is 0. Near it yaw and roll are each sensitive, but together they still
    give back R to round-off.
    """
    angles = componentwise(_angles_of_matrix, entries(as_rotation(R, "R")), shape=(3,))
    yaw, pitch, roll = np.moveaxis(angles, -1, 0)
    return yaw, pitch, roll


def _angles_of_matrix(xp: Maths, R: Components) -> Components:
    _, r12, r13, _, r22, r23, r31, r32, r33 = R
    cos_pitch = xp.sqrt(r32 * r32 + r33 * r33)
    roll = xp.where(cos_pitch > _LOCKED, xp.atan2(r32, r33), 0.0)
    # Undo the roll: the middle column of R Rx(−roll) is (−sin yaw, cos yaw, 0) at any pitch. So
    # yaw makes up for whatever error roll has near the lock.
    c, s = xp.cos(roll), xp.sin(roll)
    yaw = xp.atan2(s * r13 - c * r12, c * r22 - s * r23)
    return yaw, xp.atan2(-r31, cos_pitch), roll
