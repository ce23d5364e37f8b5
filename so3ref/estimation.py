"""Rotations from measurements: matched points, noisy rotations, and angular rates."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._inputs import Array, as_array, as_rotation, as_rotation_sequence, check_stacks
from so3ref._linear import mT, times
from so3ref.matrices import Mat2RotMat
from so3ref.rotation_vector import RotVect2RotMat, _rotation_vector

# A cluster needs about ten steps, and rotations spread over all of SO(3) a few hundred at most.
_MOST_STEPS = 2000
_SETTLED = 1e-12  # radians; above the round-off in a mean of millions of vectors


def AlignPoints(X: ArrayLike, Y: ArrayLike) -> tuple[Array, Array]:
    """The motion (R, t) that takes the points X nearest to Y, in least squares: Y ≈ X Rᵀ + t.

    X and Y have shape (..., N, 3), a point in each row. R (..., 3, 3) is a rotation even when the
    points are planar or mirrored, and t has shape (..., 3). Points on one line leave the turn
    about it open, and then any of the best motions may be returned.
    """
    X, Y = _as_matched_points(X, Y)
    R = Mat2RotMat(mT(_centred(Y)) @ _centred(X))
    return R, Y.mean(axis=-2) - times(R, X.mean(axis=-2))


def _as_matched_points(X: ArrayLike, Y: ArrayLike) -> tuple[Array, Array]:
    X, Y = as_array(X, "X", "N", 3), as_array(Y, "Y", "N", 3)
    if not X.shape[-2] == Y.shape[-2] > 0:
        raise ValueError(
            f"X has {X.shape[-2]} points and Y has {Y.shape[-2]}. "
            "Pass at least one point, and a row of Y for each row of X."
        )
    check_stacks(X=X.shape[:-2], Y=Y.shape[:-2])
    return X, Y


def _centred(points: Array) -> Array:
    """Points about their centroid, scaled to size 1 so that their products cannot overflow."""
    offsets = points - points.mean(axis=-2, keepdims=True)
    size = np.abs(offsets).max(axis=(-2, -1), keepdims=True)
    scaled: Array = offsets / np.where(size > 0, size, 1)
    return scaled


def MeanRot(Rs: ArrayLike) -> Array:
    """The geodesic mean: the rotation with the least sum of squared distances to Rs.

    Rs has shape (..., N, 3, 3) and the result (..., 3, 3). The mean is unique when all of Rs lie
    less than a quarter turn from some rotation. For a wider spread the result is a local minimum.
    """
    # Exact rotations, since the logarithm of a rounded one jumps a little where it changes pivot.
    Rs = Mat2RotMat(as_rotation_sequence(Rs, "Rs"))
    mean = Mat2RotMat(Rs.sum(axis=-3))
    for _ in range(_MOST_STEPS):
        step = _rotation_vector(mT(mean)[..., None, :, :] @ Rs).mean(axis=-2)
        mean = mean @ RotVect2RotMat(step)
        if np.all(np.abs(step) < _SETTLED):
            return mean
    raise ValueError("Rs is spread too widely for its mean to settle. Average each cluster apart.")


def IntegrateGyro(R0: ArrayLike, omegas: ArrayLike, dt: ArrayLike) -> Array:
    """Orientations from body rates, each held for one step: R[k + 1] = R[k] exp(dt omegas[k]).

    R0 has shape (..., 3, 3) and omegas (..., N, 3), in radians per unit of time. dt is one number,
    or one for each step (..., N). The result has shape (..., N + 1, 3, 3) and starts with R0.
    """
    R0, omegas, dt = as_rotation(R0, "R0"), as_array(omegas, "omegas", "N", 3), as_array(dt, "dt")
    if dt.shape[-1:] not in [(), (1,), omegas.shape[-2:-1]]:
        raise ValueError(
            f"dt has shape {dt.shape}, but omegas has {omegas.shape[-2]} rows. "
            "Pass one number, or one for each row."
        )
    check_stacks(R0=R0.shape[:-2], omegas=omegas.shape[:-2], dt=dt.shape[:-1])
    steps = RotVect2RotMat(dt[..., None] * omegas)
    *stack, count, _, _ = steps.shape
    Rs = np.empty((*np.broadcast_shapes(R0.shape[:-2], tuple(stack)), count + 1, 3, 3))
    Rs[..., 0, :, :] = R0
    for k in range(count):
        Rs[..., k + 1, :, :] = Rs[..., k, :, :] @ steps[..., k, :, :]
    return Rs
