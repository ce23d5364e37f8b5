"""Rotations drawn uniformly, which means from the law that no fixed rotation changes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from so3ref._components import Component, Components, Maths, componentwise
from so3ref._inputs import Array, as_array, as_integer
from so3ref._kernels import matrix_of_quaternion


def UnifRndRotMat(
    size: int | Sequence[int] | None = None, rng: "np.random.Generator | int | None" = None
) -> Array:
    """Uniform random rotations: one (3, 3), or a stack (*size, 3, 3).

    rng is a NumPy generator or a seed. Without it the draws come from NumPy's global state, so
    `np.random.seed` makes them repeatable.

    Uniform unit quaternions give uniform rotations, and each takes three uniform numbers.
    Mat2RotMat of nine Gaussians has the same law, at the price of an SVD.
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
    return componentwise(_matrix_of_draws, source.random((*shape, 3)), shape=(3, 3))


def _matrix_of_draws(xp: Maths, draws: Components) -> Components:
    # On the unit sphere of quaternions, w² + x² is uniform on [0, 1], and the directions of
    # (w, x) and of (y, z) are uniform and independent of it.
    share, first, second = draws
    w, x = _on_circle(xp, xp.sqrt(share), first)
    y, z = _on_circle(xp, xp.sqrt(1 - share), second)
    return matrix_of_quaternion(xp, (w, x, y, z))


def _on_circle(xp: Maths, radius: Component, turns: Component) -> Components:
    """radius (cos φ, sin φ) for φ = 2π turns. One tangent costs less than a sine and a cosine."""
    t = xp.tan(np.pi * turns)
    scale = 2 * radius / (1 + t * t)
    return scale - radius, scale * t


def RotAngleDensity(theta: ArrayLike) -> Array:
    """Density of the angle of a uniform rotation: (2/π) sin²(θ/2) on [0, π], and 0 elsewhere.

    theta and the result have shape (...).
    """
    theta = as_array(theta, "theta")
    density: Array = 2 / np.pi * np.sin(theta / 2) ** 2 * ((theta >= 0) & (theta <= np.pi))
    return density
