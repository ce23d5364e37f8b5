"""Rotations drawn uniformly, which means from the law that no fixed rotation changes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from so3ref._components import componentwise
from so3ref._inputs import Array, as_array, as_integer
from so3ref._kernels import matrix_of_quaternion


def UnifRndRotMat(
    size: int | Sequence[int] | None = None, rng: "np.random.Generator | int | None" = None
) -> Array:
    """Uniform random rotations: one (3, 3), or a stack (*size, 3, 3).

    rng is a NumPy generator or a seed. Without it the draws come from NumPy's global state, so
    `np.random.seed` makes them repeatable.

    Four independent Gaussians point in a uniform direction, and uniform quaternions give uniform
    rotations. Mat2RotMat of nine Gaussians has the same law, at the price of an SVD.
    """
    if size is None:
        shape = []
    elif isinstance(size, tuple | list):
        shape = [as_integer(length, "size") for length in size]
    else:
        shape = [as_integer(size, "size")]
    try:
        source = np.random if rng is None else np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(
            f"rng cannot be {rng!r}. Pass np.random.default_rng(), or a seed such as 0."
        ) from None
    return componentwise(matrix_of_quaternion, source.standard_normal((*shape, 4)), shape=(3, 3))


def RotAngleDensity(theta: ArrayLike) -> Array:
    """Density of the angle of a uniform rotation: (2/π) sin²(θ/2) on [0, π], and 0 elsewhere.

    theta and the result have shape (...).
    """
    theta = as_array(theta, "theta")
    density: Array = 2 / np.pi * np.sin(theta / 2) ** 2 * ((theta >= 0) & (theta <= np.pi))
    return density
