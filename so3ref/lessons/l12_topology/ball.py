"""The ball of rotation vectors, the surfaces that stand beside it, and paths through them."""

import numpy as np

from so3ref.scenes.kit import (
    Array,
    Colour,
    Curve,
    Points,
    Shape,
    Z,
    ball,
    circle,
    surface,
    wire_sphere,
)

EDGE = 1e-9
"""Anything this close to a boundary counts as on it."""

_AROUND = np.linspace(0, 2 * np.pi, 37)
_ENDS = np.array([-1.0, 0, 1])


def broken(points: Array, longest: float) -> Array:
    """The points of a curve, with a gap wherever it jumps."""
    jumps = np.flatnonzero(np.linalg.norm(np.diff(points, axis=0), axis=1) > longest)
    return np.insert(points, jumps + 1, np.nan, axis=0)


def _revolved(radii: Array, heights: Array, colour: Colour, axis: int = 2) -> Shape:
    """A see-through surface of revolution about a coordinate axis."""
    rims = [np.outer(radii, np.cos(_AROUND)), np.outer(radii, np.sin(_AROUND))]
    grid = np.stack([*rims, np.outer(heights, np.ones_like(_AROUND))], axis=-1)
    return surface(np.roll(grid, axis + 1, axis=-1), colour=colour, opacity=0.18)


def dome(radius: float, colour: Colour, *, axis: int = 2, side: int = 1) -> Shape:
    up = np.linspace(0, np.pi / 2, 12)
    return _revolved(radius * np.cos(up), side * radius * np.sin(up), colour, axis)


def the_ball() -> list[Shape]:
    """The ball of radius π, drawn with radius 1."""
    return [ball(opacity=0.1), wire_sphere(), Points(0 * Z, colour="ink", size=6, label="I")]


def the_cylinder() -> list[Shape]:
    """Level axes round it, and angles from −π to π along it, with the circle of no turn."""
    return [_revolved(np.ones(3), _ENDS, "sky"), circle(colour="ink", dashed=True)]


def the_cone() -> list[Shape]:
    """The cylinder with each circle as large as its angle, and the disc of rotation vectors."""
    disc = _revolved(_ENDS[1:], np.zeros(2), "x")
    return [_revolved(np.abs(_ENDS), _ENDS, "sky"), disc, circle(colour="x")]


def the_sphere(equator: Colour) -> list[Shape]:
    """The quaternions of the turns about level axes, with w upwards."""
    return [dome(1, "sky"), dome(1, "y", side=-1), circle(colour=equator)]


def path_in_the_ball(qs: Array) -> list[Shape]:
    """The part of a lift with w ≥ 0 is drawn solid, and the part with w < 0 dashed."""
    sines, signs = np.linalg.norm(qs[:, 1:], axis=1), np.where(qs[:, 0] < -EDGE, -1, 1)
    lengths = 2 / np.pi * np.arctan2(sines, np.abs(qs[:, 0]))
    points = qs[:, 1:] * (signs * lengths / np.maximum(sines, EDGE))[:, None]
    near, far = (np.where(signs[:, None] == sign, points, np.nan) for sign in (1, -1))
    crossings = points[:-1][np.diff(signs) != 0]
    crossings /= np.linalg.norm(crossings, axis=1, keepdims=True)
    return [
        Curve(near, colour="yours", width=4),
        Curve(far, colour="z", width=3, dashed=True),
        Points(np.vstack([crossings, -crossings]), colour="accent", marker="ring", size=11),
        Points(points[-1], colour="yours", size=12),
    ]
