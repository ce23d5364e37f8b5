"""A dome that stands for SO(3) in figures: a curved surface with flat tangent planes."""

import numpy as np

import so3ref
from so3ref.scenes.kit import Array, Arrow, Colour, Curve, Points, Shape, X, Y, Z, patch

RADIUS = 2.0


def place(sideways: float, forwards: float = 0) -> Array:
    """The turn that takes the top of the dome so many radians towards y and towards x."""
    return so3ref.RotVect2RotMat([-sideways, forwards, 0])


def on_dome(frames: Array) -> Array:
    """Where these turns take the top of the dome, which is at the origin."""
    return np.asarray(RADIUS * (frames @ Z - Z))


def dome() -> list[Shape]:
    """A grid of lines, which hides nothing that lies on it."""

    def point(sideways: float, forwards: float) -> Array:
        return on_dome(place(sideways) @ place(0, forwards))

    wide, deep = np.linspace(-0.9, 0.9, 37), np.linspace(-0.5, 0.5, 21)
    lines = [[point(a, b) for a in wide] for b in deep[::5]]
    lines += [[point(a, b) for b in deep] for a in wide[::4]]
    return [Curve(line, colour="faint", width=1.3) for line in lines]


def tangent_plane(frame: Array, label: str, size: float = 0.6) -> list[Shape]:
    """The plane that touches the dome at a named point."""
    at = on_dome(frame)
    plane = patch(size * frame @ X, size * frame @ Y, centre=at, opacity=0.12)
    return [*plane, Points(at, size=9, label=label)]


def tangent(frame: Array, sideways: float, forwards: float, label: str, colour: Colour) -> Arrow:
    """An arrow in that plane."""
    vector = frame @ (forwards, sideways, 0)
    return Arrow(vector, start=on_dome(frame), colour=colour, label=label)
