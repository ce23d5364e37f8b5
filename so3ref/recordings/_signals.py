"""Smooth random signals for the simulations.

Their sizes are fixed and only their shapes are drawn, so that no seed is much harder than another.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

_WAVES = 5


def wander(
    rng: np.random.Generator, rms: float | tuple[float, float, float], low: float, high: float
) -> Callable[[Array], Array]:
    """A function from times (n,) to vectors (n, 3): waves of `low` to `high` Hz on each axis."""
    places = (np.arange(_WAVES) + rng.uniform(0.1, 0.9, (3, _WAVES))) / _WAVES
    rates = 2 * np.pi * low * (high / low) ** places
    phases = rng.uniform(0, 2 * np.pi, (3, _WAVES))
    size = np.multiply(rms, np.sqrt(2 / _WAVES))
    return lambda t: size * np.sin(t[:, None, None] * rates + phases).sum(axis=2)


def direction(rng: np.random.Generator) -> Array:
    vector = rng.normal(size=3)
    return vector / np.linalg.norm(vector)


def ramp(x: Array) -> Array:
    """A column that rises smoothly from 0 to 1 as x does, and is level beyond."""
    return np.sin(np.pi / 2 * np.clip(x, 0, 1))[:, None] ** 2


def rms(x: Array) -> float:
    return float(np.sqrt(np.mean(np.square(x))))
