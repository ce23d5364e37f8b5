"""Belts that tie an aeroplane to the room.

The space round the aeroplane is cut into nested spherical shells, and each shell is turned as a
whole. A path of rotations says by how much, from the room outside to the aeroplane inside. Shells
slide over each other but never cross, so no belt can pass through itself or through another.
"""

from collections.abc import Sequence

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.vectors import direction
from so3ref.scenes.kit import Array, Colour, Mesh, Shape, aeroplane, surface

_OUTER, _INNER = 1.6, 0.56
_ROWS = 73
_HALF_WIDTH = 0.13

_EVEN = np.linspace(0, 1, _ROWS)
ALONG = _EVEN - 0.8 * np.sin(2 * np.pi * _EVEN) / (2 * np.pi)
"""How far along the path each shell is. It eases in and out, so that a belt has no kink."""


def eased(fraction: float) -> float:
    """From 0 to 1, with a gentle start and stop."""
    return float(1 - np.cos(np.pi * np.clip(fraction, 0, 1))) / 2


def twisted(along: Array, turns: int, wound: float, passed: float) -> Array:
    """The rotations along a belt that is wound by a share of its turns and then passed round.

    Passing it round swings the axis of one of the turns from z over to −z. Every path on the way
    has the same two ends, and the last one has two turns fewer than the first.
    """
    swung = direction(np.radians(65), np.pi / 2 - np.pi * passed)
    angles = 2 * np.pi * wound * along
    return so3ref.AngleAxis2RotMat(angles, swung) @ so3ref.RotZ((turns - 1) * angles)


def belt(Rs: Array, out: Array, across: Array, colours: Sequence[Colour]) -> list[Shape]:
    """A strap of two stripes from the aeroplane to the room along `out`, and its twin opposite.

    Rs holds a rotation for each entry of `ALONG`.
    """
    radii = np.append(np.linspace(_OUTER, _INNER, _ROWS), _INNER - 0.1)[:, None, None]
    sideways = np.array([-_HALF_WIDTH, 0, _HALF_WIDTH])[:, None]
    flat = np.sqrt(radii**2 - sideways**2) * out + sideways * across
    grid = flat @ np.concatenate([Rs, Rs[-1:]]).swapaxes(-1, -2)
    # A point reflection commutes with every rotation, so the twin needs no vertices of its own.
    stripes = [surface(grid[:, k : k + 2]) for k in (0, 1)]
    return [
        Mesh(stripe.vertices, stripe.faces, colour=colour, matrix=side * np.eye(3))
        for side in (1, -1)
        for stripe, colour in zip(stripes, colours[::side], strict=True)
    ]


def _block(centre: Array, half_edges: Array, colour: Colour, turn: Array) -> Mesh:
    """A box with sharp edges: each face has corners of its own."""
    corners = np.array([(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)])
    sides = [sign * np.roll(corners[::sign], k, axis=1) for k in range(3) for sign in (1, -1)]
    faces = [(4 * k, 4 * k + i, 4 * k + i + 1) for k in range(6) for i in (1, 2)]
    matrix = turn @ half_edges.T
    return Mesh(np.concatenate(sides), faces, colour=colour, matrix=matrix, offset=turn @ centre)


def clamps(R: Array, out: Array, across: Array) -> list[Shape]:
    """What holds a belt and its twin: two blocks fixed in the room, two buckles that turn by R."""
    edges = np.array([across, np.cross(out, across), out])
    block, buckle, rod = (
        edges * np.array(size)[:, None]
        for size in ((0.22, 0.12, 0.04), (0.16, 0.02, 0.025), (0.01, 0.01, _INNER - 0.1))
    )
    return [
        *(_block(side * (_OUTER + 0.03) * out, block, "target", np.eye(3)) for side in (1, -1)),
        *(_block(side * (_INNER - 0.11) * out, buckle, "target", R) for side in (1, -1)),
        _block(0 * out, rod, "target", R),
    ]


def held_aeroplane(R: Array) -> Shape:
    """As large as fits inside the innermost shell."""
    return aeroplane(R, scale=_INNER - 0.04)
