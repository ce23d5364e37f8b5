"""Rotations in learning: an output that never has to jump, and losses to judge it by."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._components import Component, Components, Maths, componentwise, entries
from so3ref._inputs import Array, as_array, as_rotation, as_rotation_sequence, check_stacks, refuse
from so3ref._kernels import cross, transposed, unit
from so3ref._linear import RANK_TOLERANCE, dot, mT, times
from so3ref.exp_log import _angle


def SixD2RotMat(x: ArrayLike) -> Array:
    """The rotation whose first two columns are Gram–Schmidt's of x[:3] and x[3:].

    The first column a is along x[:3], the second b is along what is left of x[3:] without its part
    along a, and the third is a × b. x has shape (..., 6) and the result (..., 3, 3). It is an error
    if the two halves are parallel, or one is zero.
    """
    R = componentwise(_gram_schmidt, as_array(x, "x", 6), shape=(3, 3))
    refuse(
        np.isnan(R[..., 0, 2]),
        "x",
        "has halves that are parallel or zero, so it fixes no rotation. "
        "The identity is (1, 0, 0, 0, 1, 0).",
    )
    return R


def _gram_schmidt(xp: Maths, x: Components) -> Components:
    """The matrix, with NaN in its third column if there is none."""
    a = unit(xp, x[:3])
    b = _without(a, unit(xp, x[3:]))
    independent = _dot(a, a) * _dot(b, b) > RANK_TOLERANCE**2
    b = unit(xp, _without(a, b))  # again, since nearly parallel halves leave round-off along a
    c1, c2, c3 = cross(a, b)
    return transposed((*a, *b, xp.where(independent, c1, np.nan), c2, c3))


def _without(a: Components, b: Components) -> Components:
    along = _dot(a, b)
    return b[0] - along * a[0], b[1] - along * a[1], b[2] - along * a[2]


def _dot(a: Components, b: Components) -> Component:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def ChordalLoss(R1: ArrayLike, R2: ArrayLike) -> Array:
    """The squared Frobenius norm |R1 − R2|², which is 8 sin²(θ/2) for rotations θ apart.

    R1 and R2 have shape (..., 3, 3), and the result (...): a stack is not averaged.
    """
    R1, R2 = as_rotation(R1, "R1"), as_rotation(R2, "R2")
    check_stacks(R1=R1.shape[:-2], R2=R2.shape[:-2])
    difference = entries(R1 - R2)
    loss: Array = dot(difference, difference)
    return loss


def SymmetricDist(R1: ArrayLike, R2: ArrayLike, group: ArrayLike) -> Array:
    """The distance between two poses of a symmetric object: the least DistRot(R1, R2 G).

    group lists every rotation G that leaves the object looking the same, in its own axes, the
    identity included. It has shape (..., K, 3, 3), R1 and R2 (..., 3, 3), and the result (...).
    """
    R1, R2 = as_rotation(R1, "R1"), as_rotation(R2, "R2")
    group = as_rotation_sequence(group, "group")
    check_stacks(R1=R1.shape[:-2], R2=R2.shape[:-2], group=group.shape[:-3])
    # The least angle has the largest trace, and Tr(R1ᵀR2 G) is the dot product of R2ᵀR1 with G.
    gap = mT(R2) @ R1
    traces = times(entries(group), entries(gap))
    if group.ndim == 3:  # One group for all needs no stack of its copies.
        return _angle(mT(gap) @ group[traces.argmax(axis=-1)])
    choices = np.broadcast_to(group, (*traces.shape, 3, 3))
    best = np.take_along_axis(choices, traces.argmax(axis=-1)[..., None, None, None], axis=-3)
    return _angle(mT(gap) @ best[..., 0, :, :])
