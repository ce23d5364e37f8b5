"""Hamilton's quaternions, scalar first: q = (w, x, y, z).

The turn by θ about the unit axis n is (cos θ/2, n sin θ/2). Every non-zero multiple of q, −q
included, stands for the same rotation, so inputs need not be normalised.
"""

from numpy.typing import ArrayLike

from so3ref._components import Components, Maths, componentwise, entries, rescaled
from so3ref._inputs import Array, as_array, as_nonzero, as_rotation, check_stacks
from so3ref._kernels import matrix_of_quaternion, quaternion_multiple, unit


def AngleAxis2Quat(theta: ArrayLike, v: ArrayLike) -> Array:
    """The unit quaternion (cos θ/2, n sin θ/2), where n = v / |v|.

    theta has shape (...), v (..., 3) and the result (..., 4). v has any length but zero. The sign
    is the formula's, so a full turn gives (−1, 0, 0, 0).
    """
    theta, v = as_array(theta, "theta"), as_nonzero(v, "v", 3)
    check_stacks(theta=theta.shape, v=v.shape[:-1])
    return componentwise(_quaternion_of_turn, theta[..., None], v, shape=(4,))


def _quaternion_of_turn(xp: Maths, theta: Components, v: Components) -> Components:
    x, y, z = unit(xp, v)
    cosine, sine = xp.cos(theta[0] / 2), xp.sin(theta[0] / 2)
    return cosine, sine * x, sine * y, sine * z


def Quat2RotMat(q: ArrayLike) -> Array:
    """The rotation ((w² − |v|²) I + 2 w SkewSymMat(v) + 2 v vᵀ) / |q|², where q = (w, v).

    q has shape (..., 4) and any norm but zero. The result has shape (..., 3, 3).
    """
    return componentwise(matrix_of_quaternion, as_nonzero(q, "q", 4), shape=(3, 3))


def RotMat2Quat(R: ArrayLike) -> Array:
    """The unit quaternion of R that has w ≥ 0.

    R has shape (..., 3, 3) and the result (..., 4). A half turn has w = 0, and either of q and −q
    may be returned.
    """
    return componentwise(_quaternion_of_matrix, entries(as_rotation(R, "R")), shape=(4,))


def _quaternion_of_matrix(xp: Maths, R: Components) -> Components:
    w, x, y, z = quaternion_multiple(xp, R)
    norm = xp.copysign(xp.sqrt(w * w + x * x + y * y + z * z), w)
    return w / norm, x / norm, y / norm, z / norm


def QuatMul(q2: ArrayLike, q1: ArrayLike) -> Array:
    """Hamilton's product q2 q1, which stands for R2 R1: first q1, then q2.

    q2, q1 and the result have shape (..., 4). Any quaternions are allowed, and none is normalised.
    """
    q2, q1 = as_array(q2, "q2", 4), as_array(q1, "q1", 4)
    check_stacks(q2=q2.shape[:-1], q1=q1.shape[:-1])
    return componentwise(_product, q2, q1, shape=(4,))


def _product(xp: Maths, q2: Components, q1: Components) -> Components:
    """(w2 w1 − v2 · v1, w2 v1 + w1 v2 + v2 × v1)."""
    w2, x2, y2, z2 = q2
    w1, x1, y1, z1 = q1
    return (
        w2 * w1 - x2 * x1 - y2 * y1 - z2 * z1,
        w2 * x1 + x2 * w1 + y2 * z1 - z2 * y1,
        w2 * y1 + y2 * w1 + z2 * x1 - x2 * z1,
        w2 * z1 + z2 * w1 + x2 * y1 - y2 * x1,
    )


def QuatInv(q: ArrayLike) -> Array:
    """The inverse (w, −x, −y, −z) / |q|². For a unit quaternion it is the conjugate.

    q has shape (..., 4) and any norm but zero. The result has the same shape.
    """
    return componentwise(_inverse, as_nonzero(q, "q", 4), shape=(4,))


def _inverse(xp: Maths, q: Components) -> Components:
    (w, x, y, z), square, k = rescaled(xp, q)
    return [component / square * k for component in (w, -x, -y, -z)]


def QuatRotate(q: ArrayLike, x: ArrayLike) -> Array:
    """x turned by q: the vector part of q (0, x) q⁻¹.

    q has shape (..., 4) and any norm but zero. x and the result have shape (..., 3).
    """
    q, x = as_nonzero(q, "q", 4), as_array(x, "x", 3)
    check_stacks(q=q.shape[:-1], x=x.shape[:-1])
    return componentwise(_sandwich, q, x, shape=(3,))


def _sandwich(xp: Maths, q: Components, v: Components) -> Components:
    q = unit(xp, q)
    w, x, y, z = q
    return _product(xp, _product(xp, q, (0.0, *v)), (w, -x, -y, -z))[1:]


def Slerp(q0: ArrayLike, q1: ArrayLike, t: ArrayLike) -> Array:
    """The unit quaternion a fraction t of the way from q0 to q1, the short way, at constant speed.

    It is (sin((1 − t) Ω) q0 + sin(t Ω) q1) / sin Ω, where Ω is the angle between q0 and q1. Both
    are normalised first, and q1 is negated if q0 · q1 < 0, so t = 1 may give −q1. q0, q1 and the
    result have shape (..., 4). t has shape (...), and may lie outside [0, 1].
    """
    q0, q1, t = as_nonzero(q0, "q0", 4), as_nonzero(q1, "q1", 4), as_array(t, "t")
    check_stacks(q0=q0.shape[:-1], q1=q1.shape[:-1], t=t.shape)
    return componentwise(_slerp, q0, q1, t[..., None], shape=(4,))


def _slerp(xp: Maths, q0: Components, q1: Components, time: Components) -> Components:
    (t,) = time
    q0 = unit(xp, q0)
    w, x, y, z = q0
    # The step q0⁻¹ q1 is ±(cos Ω, n sin Ω). Stepping by (cos tΩ, n sin tΩ) instead gives Slerp's
    # formula, with no digits lost when Ω is tiny.
    w, x, y, z = _product(xp, (w, -x, -y, -z), unit(xp, q1))
    sine = xp.sqrt(x * x + y * y + z * z + 1e-300)
    angle = t * xp.atan2(sine, abs(w))
    factor = xp.sin(angle) / xp.where(w < 0, -sine, sine)
    return _product(xp, q0, (xp.cos(angle), factor * x, factor * y, factor * z))
