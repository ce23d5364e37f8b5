"""Directions, velocities and coordinates, as several lessons draw them."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref.scenes.kit import AXIS_COLOURS, Array, Arrow, Shape, segments

BODY_AXES = ("nose", "wing", "fin")


def velocities(R: Array, dR: Array, *, scale: float = 1.0) -> list[Shape]:
    """The columns of dR as arrows at the tips of the columns of R."""
    arrows = [
        Arrow(scale * velocity, start=tip, colour=colour)
        for tip, velocity, colour in zip(R.T, dR.T, AXIS_COLOURS, strict=True)
    ]
    return [segments(np.zeros(3), R.T), *arrows]


def components(basis: Array, coordinates: Array) -> list[Shape]:
    """A vector's parts along the columns of `basis`, laid head to tail from the origin."""
    parts, starts = (basis * coordinates).T, corners(basis, coordinates)[:-1]
    return [
        Arrow(part, start=start, colour=colour)
        for part, start, colour in zip(parts, starts, AXIS_COLOURS, strict=True)
    ]


def corners(basis: Array, coordinates: Array, origin: ArrayLike = (0, 0, 0)) -> Array:
    """The walk from `origin` along each column of `basis`, as far as its coordinate says."""
    return np.cumsum(np.vstack([origin, (basis * coordinates).T]), axis=0)


def direction(azimuth: float, elevation: float = 0) -> Array:
    """The unit vector so far round from the x axis, and so far up from the floor."""
    level = np.cos(elevation)
    return np.array([level * np.cos(azimuth), level * np.sin(azimuth), np.sin(elevation)])
