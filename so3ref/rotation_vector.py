"""The rotation vector r = θ n, for a turn by the angle θ about the unit axis n."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._components import Components, Maths, componentwise, entries, rescaled
from so3ref._inputs import Array, as_array, as_rotation
from so3ref._kernels import quaternion_multiple, rodrigues
from so3ref._linear import mT


def SkewSymMat(r: ArrayLike) -> Array:
    """The skew matrix S with S @ x = r × x.

    r has shape (..., 3) and the result (..., 3, 3).
    """
    r = as_array(r, "r", 3)
    x, y, z = r[..., 0], r[..., 1], r[..., 2]
    S = np.zeros((*r.shape, 3))
    S[..., 2, 1], S[..., 0, 2], S[..., 1, 0] = x, y, z
    return S - mT(S)


def RotVect2RotMat(r: ArrayLike) -> Array:
    """Rodrigues' formula: R = cos θ I + (sin θ / θ) SkewSymMat(r) + ((1 − cos θ) / θ²) r rᵀ.

    r has shape (..., 3) and any length θ, zero included. The result has shape (..., 3, 3).
    """
    return componentwise(_matrix_of_vector, as_array(r, "r", 3), shape=(3, 3))


def _matrix_of_vector(xp: Maths, r: Components) -> Components:
    r, square, k = rescaled(xp, r)  # k is 1 for every vector of ordinary size
    theta = xp.sqrt(square)
    # One tangent of the half angle gives both terms, and 1 − cos θ without cancellation near 0.
    t = xp.tan(theta * (0.5 / k))
    tt = t * t
    denominator = (1 + tt) * 0.5
    sine, one_minus_cosine = t / denominator, tt / denominator
    return rodrigues(1 - one_minus_cosine, sine / theta, one_minus_cosine / square, r)


def RotMat2RotVect(R: ArrayLike) -> Array:
    """The rotation vector of R, of length at most π (to round-off).

    R has shape (..., 3, 3) and the result (..., 3). A half turn has two such vectors, r and −r,
    and either may be returned.
    """
    return _rotation_vector(as_rotation(R, "R"))


def _rotation_vector(R: Array) -> Array:
    """RotMat2RotVect without the check, for products of rotations that have each passed it."""
    return componentwise(_vector_of_matrix, entries(R), shape=(3,))


def _vector_of_matrix(xp: Maths, R: Components) -> Components:
    # (w, x, y, z) is proportional to (cos θ/2, n sin θ/2). From a sine and a cosine together,
    # atan2 keeps every digit of the angle, where arccos of the trace loses half near 0 and π.
    w, x, y, z = quaternion_multiple(xp, R)
    sine = xp.sqrt(x * x + y * y + z * z + 1e-300)  # never 0, and θ / sine has a limit there
    theta = 2 * xp.atan2(sine, abs(w))
    factor = xp.copysign(theta / sine, w)
    return factor * x, factor * y, factor * z
