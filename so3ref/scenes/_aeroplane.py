"""The small aeroplane that the course turns, as a bare mesh.

Its red nose is at x = 1, its green left wing reaches y = 1 and its blue fin points along z. The
right wing is unpainted, so that no rotation makes the aeroplane look like its mirror image.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from so3ref.common.arrays import Array
from so3ref.scenes._palette import Colour


class Model(NamedTuple):
    """Vertices (n, 3), triangles (m, 3) anticlockwise from outside, and m palette names."""

    vertices: Array
    faces: NDArray[np.int64]
    colours: tuple[Colour, ...]


# Cross-sections from nose to tail: x, radius, height of the centre.
_FUSELAGE = [
    (1.00, 0.000, 0.00), (0.96, 0.045, 0.00), (0.87, 0.090, 0.00), (0.70, 0.130, 0.00),
    (0.48, 0.150, 0.00), (0.20, 0.150, 0.00), (-0.10, 0.130, 0.01), (-0.45, 0.090, 0.03),
    (-0.78, 0.050, 0.05), (-0.92, 0.000, 0.06),
]  # fmt: skip
_CANOPY = [
    (0.62, 0.000, 0.12), (0.54, 0.060, 0.13), (0.40, 0.092, 0.14), (0.22, 0.080, 0.13),
    (0.00, 0.000, 0.12),
]  # fmt: skip

# Sections from root to tip: distance out, x of the leading edge, chord, sideways shift.
_WING = [
    (0.08, 0.42, 0.56, -0.05), (0.36, 0.33, 0.47, -0.03), (0.66, 0.22, 0.37, -0.01),
    (0.93, 0.12, 0.28, 0.01), (0.99, 0.05, 0.19, 0.015), (1.00, -0.06, 0.0, 0.015),
]  # fmt: skip
_TAILPLANE = [
    (0.02, -0.58, 0.29, 0.05), (0.36, -0.76, 0.16, 0.06), (0.39, -0.86, 0.0, 0.06),
]  # fmt: skip
_FIN = [
    (0.06, -0.42, 0.44, 0.0), (0.28, -0.61, 0.30, 0.0), (0.52, -0.77, 0.19, 0.0),
    (0.55, -0.89, 0.0, 0.0),
]  # fmt: skip

# Round an aerofoil: share of the chord behind the leading edge, and thickness. The trailing edge
# comes twice, which keeps it sharp under smooth shading.
_AEROFOIL = np.array(
    [(1, 0), (0.4, 0.06), (0.1, 0.045), (0, 0), (0.1, -0.04), (0.4, -0.05), (1, 0)]
)


@cache
def aeroplane_model() -> Model:
    """The whole aeroplane. Its arrays are shared, and so read-only."""
    left, right, up = (0, 1, 0), (0, -1, 0), (0, 0, 1)
    parts = [
        _loft(_body(_FUSELAGE, 12), lambda band: "x" if band < 3 else "hull", closed=True),
        _loft(_body(_CANOPY, 8), lambda band: "glass", closed=True),
        _loft(_blade(_WING, left, up), lambda band: "y" if band else "hull"),
        _loft(_blade(_WING, right, up), lambda band: "hull"),
        _loft(_blade(_TAILPLANE, left, up), lambda band: "hull"),
        _loft(_blade(_TAILPLANE, right, up), lambda band: "hull"),
        _loft(_blade(_FIN, up, left), lambda band: "z"),
    ]
    firsts = np.cumsum([0] + [len(part.vertices) for part in parts[:-1]])
    vertices = np.concatenate([part.vertices for part in parts])
    faces = np.concatenate([part.faces + first for part, first in zip(parts, firsts, strict=True)])
    vertices.flags.writeable = faces.flags.writeable = False
    return Model(vertices, faces, tuple(colour for part in parts for colour in part.colours))


def grid_faces(rows: int, columns: int, *, closed: bool = False) -> NDArray[np.int64]:
    """Triangles over a grid of vertices, strip by strip. `closed` joins each row's two ends."""
    index = np.arange(rows * columns).reshape(rows, columns)
    if closed:
        index = np.column_stack([index, index[:, 0]])
    a, b, c, d = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def _body(sections: Sequence[tuple[float, float, float]], sides: int) -> Array:
    turn = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    return np.array([[(x, r * np.cos(t), z + r * np.sin(t)) for t in turn] for x, r, z in sections])


def _blade(
    sections: Sequence[tuple[float, float, float, float]], out: Sequence[int], side: Sequence[int]
) -> Array:
    behind, thickness = _AEROFOIL.T
    return np.array(
        [
            np.outer(front - chord * behind, (1, 0, 0))
            + np.outer(shift + chord * thickness, side)
            + np.multiply(distance, out)
            for distance, front, chord, shift in sections
        ]
    )


def _loft(rings: Array, paint: Callable[[int], Colour], *, closed: bool = False) -> Model:
    """A skin over rings of shape (count, points, 3), painted band by band."""
    count, points, _ = rings.shape
    vertices, faces = rings.reshape(-1, 3), grid_faces(count, points, closed=closed)
    bands = np.arange(len(faces)) * (count - 1) // len(faces)
    corners = vertices[faces] - vertices.mean(axis=0)
    if np.linalg.det(corners).sum() < 0:  # A negative volume: the skin is inside out.
        faces = faces[:, ::-1]
    sides = np.diff(corners, axis=1)
    has_area = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1) > 1e-12
    return Model(vertices, faces[has_area], tuple(paint(band) for band in bands[has_area]))
