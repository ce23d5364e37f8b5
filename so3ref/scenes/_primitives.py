"""Reduces a view to the four things that both renderers draw: solids, lines, markers and tags.

Positions come out relative to the scene's centre and in units of its extent.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from so3ref.common.arrays import Array
from so3ref.scenes._aeroplane import grid_faces
from so3ref.scenes._palette import Colour
from so3ref.scenes._picture import View
from so3ref.scenes._props import frame_about
from so3ref.scenes._shapes import Arrow, Curve, Label, Mesh, Points, Shape
from so3ref.scenes.model import Scene

# What lies further out than this many extents is out of sight, and is pulled in to there, so
# that a student's 1e300 overflows nothing.
FAR = 16.0

_PIXEL = 1 / 190  # In extents, in an ordinary notebook view.

# A cone with its tip at the origin and its base at z = −1. The rim comes twice to stay sharp.
_TURN = np.linspace(0, 2 * np.pi, 10, endpoint=False)
_RIM = np.column_stack([0.36 * np.cos(_TURN), 0.36 * np.sin(_TURN), -np.ones(10)])
_CONE = np.concatenate([0 * _RIM, _RIM, _RIM, _RIM * (0, 0, 1)])
_STRIP = grid_faces(2, 10, closed=True)
_CONE_FACES = np.concatenate([_STRIP[::2], _STRIP[1::2] + 20])


@dataclass(frozen=True, eq=False)
class Tag:
    """Text on a point; or `gap` pixels beside it, if possible on the far side from `away_from`."""

    text: str
    colour: Colour
    at: Array
    away_from: Array | None = None
    gap: float = 4.0


@dataclass(frozen=True)
class Primitives:
    """One view, ready to project."""

    solids: list[Mesh] = field(default_factory=list)
    lines: list[Curve] = field(default_factory=list)
    markers: list[Points] = field(default_factory=list)
    tags: list[Tag] = field(default_factory=list)


def primitives(view: View, scene: Scene) -> Primitives:
    """What there is to draw in a view. Tags come with the least important, the grey ones, last."""
    found = Primitives()
    for shape in view.shapes:
        for part in _reduce(shape, np.array(scene.centre), view.extent or scene.extent):
            if isinstance(part, Mesh):
                found.solids.append(part)
            elif isinstance(part, Curve):
                found.lines.append(part)
            elif isinstance(part, Points):
                found.markers.append(part)
            elif part.text and np.isfinite(part.at).all():
                found.tags.append(part)
    found.tags.sort(key=lambda tag: tag.colour == "muted")
    return found


def _reduce(shape: Shape, centre: Array, extent: float) -> Iterator[Mesh | Curve | Points | Tag]:
    def place(points: ArrayLike) -> Array:
        return _pulled_in((np.reshape(points, (-1, 3)) - centre) / extent)

    if isinstance(shape, Label):
        yield Tag(shape.text, shape.colour, place(shape.position)[0])
    elif isinstance(shape, Curve):
        yield replace(shape, points=place(shape.points))
    elif isinstance(shape, Points):
        points = place(shape.points)
        yield replace(shape, points=points[np.isfinite(points).all(axis=1)])
        if len(points):
            yield Tag(shape.label, shape.colour, points[0], points[0], max(shape.size / 2, 4))
    elif isinstance(shape, Arrow):
        yield from _arrow(shape, *place(np.array([shape.start, np.add(shape.start, shape.vector)])))
    else:
        matrix, offset = _pulled_in(np.transpose(shape.matrix) / extent).T, place(shape.offset)[0]
        if np.isfinite(matrix).all() and np.isfinite(offset).all() and np.size(shape.faces):
            yield replace(shape, matrix=matrix, offset=offset)


def _arrow(arrow: Arrow, start: Array, tip: Array) -> Iterator[Mesh | Curve | Tag]:
    length = float(np.linalg.norm(tip - start))
    if length > _PIXEL / 2:
        head = min((7 + 3 * arrow.width) * _PIXEL, length)
        frame = frame_about(tip - start)
        shaft = np.array([start, tip - head * frame[:, 2]])
        yield Curve(shaft, colour=arrow.colour, width=arrow.width, dashed=arrow.dashed)
        yield Mesh(_CONE, _CONE_FACES, colour=arrow.colour, matrix=head * frame, offset=tip)
    if np.isfinite(length):
        yield Tag(arrow.label, arrow.colour, tip, start)


def _pulled_in(rows: Array) -> Array:
    with np.errstate(invalid="ignore"):
        return np.asarray(rows / np.maximum(np.abs(rows).max(axis=1, keepdims=True) / FAR, 1))
