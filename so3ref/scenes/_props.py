"""Ready-made things to put in a view. Every `matrix` may be any 3 x 3 matrix."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from so3ref.common.arrays import Array
from so3ref.scenes._aeroplane import aeroplane_model, grid_faces
from so3ref.scenes._palette import AXIS_COLOURS, Colour
from so3ref.scenes._shapes import IDENTITY, ORIGIN, Arrow, Curve, Label, Mesh, Shape

_UP = (0.0, 0.0, 1.0)
_GAP = np.full((1, 3), np.nan)


def aeroplane(
    matrix: ArrayLike = IDENTITY,
    *,
    offset: ArrayLike = ORIGIN,
    scale: float = 1.0,
    colour: Colour = "hull",
) -> Mesh:
    """Nose along the first column, green wing along the second, fin along the third."""
    vertices, faces, paint = aeroplane_model()
    colours = [colour if name == "hull" else name for name in paint]
    return Mesh(vertices, faces, colour=colours, matrix=np.multiply(scale, matrix), offset=offset)


def ghost(
    matrix: ArrayLike = IDENTITY,
    *,
    offset: ArrayLike = ORIGIN,
    scale: float = 1.0,
    colour: Colour = "target",
) -> Mesh:
    """A see-through aeroplane: where it started, or where it should be."""
    vertices, faces, _ = aeroplane_model()
    matrix = np.multiply(scale, matrix)
    return Mesh(vertices, faces, colour=colour, opacity=0.11, matrix=matrix, offset=offset)


def triad(
    matrix: ArrayLike = IDENTITY,
    *,
    offset: ArrayLike = ORIGIN,
    length: float = 1.3,
    labels: Sequence[str] = ("x", "y", "z"),
    width: float = 3.0,
    dashed: bool = False,
) -> list[Shape]:
    """The three columns as arrows in the colours of the axes."""
    columns = length * np.asarray(matrix, dtype=float).T
    return [
        Arrow(column, start=offset, colour=colour, label=label, width=width, dashed=dashed)
        for column, colour, label in zip(columns, AXIS_COLOURS, labels or [""] * 3, strict=True)
    ]


def world_axes(length: float = 1.35, *, labels: Sequence[str] = ("x", "y", "z")) -> list[Shape]:
    """The fixed frame, thin and grey so that it stays in the background."""
    return [
        Arrow(length * axis, colour="muted", label=label, width=1.2)
        for axis, label in zip(np.eye(3), labels or [""] * 3, strict=True)
    ]


def floor(radius: float = 1.3, *, height: float = 0.0) -> Curve:
    """A faint round grid in a level plane, which helps the eye judge depth."""
    lines = [_rim(_UP, radius, 72)]
    for across in radius * np.linspace(-0.75, 0.75, 7):
        along = np.sqrt(radius**2 - across**2)
        chord = np.array([(across, -along, 0), (across, along, 0)])
        lines += [chord, chord[:, [1, 0, 2]]]
    return Curve(_joined(lines) + np.array([0, 0, height]), colour="faint", width=1)


def circle(
    normal: ArrayLike = _UP,
    radius: float = 1.0,
    *,
    centre: ArrayLike = ORIGIN,
    colour: Colour = "muted",
    width: float = 1.5,
    dashed: bool = False,
) -> Curve:
    """A circle in the plane across `normal`."""
    return Curve(
        np.add(_rim(normal, radius, 72), centre), colour=colour, width=width, dashed=dashed
    )


def wire_sphere(
    radius: float = 1.0, *, centre: ArrayLike = ORIGIN, colour: Colour = "faint"
) -> Curve:
    """Parallels and meridians, every 30°."""
    meridians = [_rim((np.cos(a), np.sin(a), 0), 1, 48) for a in np.radians(range(0, 180, 30))]
    parallels = [
        _rim(_UP, np.cos(a), 48) + np.multiply(np.sin(a), _UP)
        for a in np.radians(range(-60, 90, 30))
    ]
    return Curve(np.add(radius * _joined(meridians + parallels), centre), colour=colour, width=1)


def ball(
    radius: float = 1.0,
    *,
    centre: ArrayLike = ORIGIN,
    colour: Colour = "sky",
    opacity: float = 0.15,
) -> Mesh:
    """A shaded sphere, see-through unless told otherwise."""
    rings = [
        _rim(_UP, np.sin(a), 32)[:-1] + np.multiply(np.cos(a), _UP)
        for a in np.linspace(0, np.pi, 17)
    ]
    faces = grid_faces(17, 32, closed=True)
    matrix = radius * np.eye(3)
    return Mesh(
        np.concatenate(rings), faces, colour=colour, opacity=opacity, matrix=matrix, offset=centre
    )


def ring(
    normal: ArrayLike = _UP,
    radius: float = 1.0,
    *,
    thickness: float = 0.04,
    centre: ArrayLike = ORIGIN,
    colour: Colour = "accent",
    opacity: float = 1.0,
) -> Mesh:
    """A solid torus round `normal`. `thickness` is the radius of its tube."""
    around, sides = 56, 8
    outward = _rim(_UP, 1, around)[:-1, None]
    turn = np.linspace(0, 2 * np.pi, sides, endpoint=False)[:, None]
    vertices = (radius + thickness * np.cos(turn)) * outward + thickness * np.sin(turn) * _UP
    faces = grid_faces(around + 1, sides, closed=True) % (around * sides)
    frame = frame_about(normal)
    return Mesh(
        vertices.reshape(-1, 3), faces, colour=colour, opacity=opacity, matrix=frame, offset=centre
    )


def surface(points: ArrayLike, *, colour: Colour = "sky", opacity: float = 1.0) -> Mesh:
    """A skin over a grid of points of shape (rows, columns, 3): a ribbon, a belt, a cap."""
    rows, columns, _ = np.shape(points)
    vertices = np.reshape(points, (-1, 3))
    return Mesh(vertices, grid_faces(rows, columns), colour=colour, opacity=opacity)


def arc(
    axis: ArrayLike,
    start: ArrayLike,
    angle: float,
    *,
    centre: ArrayLike = ORIGIN,
    colour: Colour = "accent",
    label: str = "",
    width: float = 2.0,
) -> list[Shape]:
    """The path, with an arrowhead, of `centre + start` as it turns by `angle` about `axis`."""
    n = frame_about(axis)[:, 2]
    along = n * np.dot(n, start)
    across = np.subtract(start, along)
    turn = np.linspace(0, angle, 49)[:, None]
    spokes = np.cos(turn) * across + np.sin(turn) * np.cross(n, across)
    hub = np.add(centre, along)
    head = max(0, 48 - int(np.ceil(48 * 0.12 / max(np.linalg.norm(across) * abs(angle), 0.12))))
    shapes: list[Shape] = [
        Curve(hub + spokes[: head + 1], colour=colour, width=width),
        Arrow(spokes[-1] - spokes[head], start=hub + spokes[head], colour=colour, width=width),
    ]
    if label and angle:
        shapes.append(Label(hub + 1.16 * spokes[24], label, colour=colour))
    return shapes


def patch(
    u: ArrayLike,
    v: ArrayLike,
    *,
    centre: ArrayLike = ORIGIN,
    colour: Colour = "sky",
    opacity: float = 0.2,
) -> list[Shape]:
    """The piece of a plane with corners centre ± u ± v, and its outline."""
    steps = np.linspace(-1, 1, 5)
    grid = np.array([[np.multiply(a, u) + np.multiply(b, v) for b in steps] for a in steps])
    grid = np.add(grid, centre)
    outline = grid[[0, 0, -1, -1, 0], [0, -1, -1, 0, 0]]
    return [surface(grid, colour=colour, opacity=opacity), Curve(outline, colour=colour, width=1.2)]


def box(
    matrix: ArrayLike = IDENTITY,
    *,
    offset: ArrayLike = ORIGIN,
    centred: bool = False,
    colour: Colour = "sky",
    opacity: float = 0.3,
) -> list[Shape]:
    """The box whose edges are the columns, with a corner, or else its centre, at `offset`."""
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    sides = [np.insert(square, axis, end, axis=1) for axis, end in product(range(3), range(2))]
    placed = [np.add((side - 0.5 * centred) @ np.transpose(matrix), offset) for side in sides]
    faces = [(5 * k, 5 * k + i, 5 * k + i + 1) for k in range(6) for i in (1, 2)]
    return [
        Mesh(np.concatenate(placed), faces, colour=colour, opacity=opacity),
        Curve(_joined(placed), colour=colour, width=1.5),
    ]


def segments(
    starts: ArrayLike,
    ends: ArrayLike,
    *,
    colour: Colour = "muted",
    width: float = 1.5,
    dashed: bool = False,
) -> Curve:
    """Straight lines from each start to its end, both of shape (3,) or (n, 3)."""
    first, last = np.broadcast_arrays(np.atleast_2d(starts), np.atleast_2d(ends))
    points = np.stack([first, last, np.full(first.shape, np.nan)], axis=1).reshape(-1, 3)
    return Curve(points, colour=colour, width=width, dashed=dashed)


def frame_about(normal: ArrayLike) -> Array:
    """A rotation whose third column points along `normal`, or along z if that is zero."""
    x, y, z = np.asarray(normal, dtype=float).tolist()
    length = math.hypot(x, y, z)
    x, y, z = (x / length, y / length, z / length) if length else _UP
    # The shortest turn from the z axis, or from its opposite, whichever is nearer.
    sign = math.copysign(1, z)
    k = -1 / (sign + z)
    return np.array(
        [
            [1 + sign * k * x * x, k * x * y, x],
            [sign * k * x * y, sign + k * y * y, y],
            [-sign * x, -y, z],
        ]
    )


def _rim(normal: ArrayLike, radius: float, sides: int) -> Array:
    """The points of a circle about the origin, the first one again at the end."""
    turn = np.linspace(0, 2 * np.pi, sides + 1)
    flat = radius * np.column_stack([np.cos(turn), np.sin(turn)])
    return np.asarray(flat @ frame_about(normal)[:, :2].T)


def _joined(lines: Sequence[Array]) -> Array:
    return np.concatenate([piece for line in lines for piece in (line, _GAP)])
