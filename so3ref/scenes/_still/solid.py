"""A 3D view in a still.

matplotlib's own 3D axes sort whole objects, so one ring could never pass through another. Here
every shape is cut into small flat pieces, and all of those are painted from back to front.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike, NDArray

from so3ref.scenes._camera import DISTANCE
from so3ref.scenes._palette import LIGHT, Colour
from so3ref.scenes._picture import View
from so3ref.scenes._scene import Scene
from so3ref.scenes._shapes import Arrow, Curve, Label, Mesh, Points, Shape

Array = NDArray[np.float64]

_LAMP = np.array([-0.35, 0.65, 0.67])  # Above the reader's left shoulder.
_PIECE = 5.0  # The length in pixels of a piece of line, and so of a dash.
_CLEAR = (0.0, 0.0, 0.0, 0.0)
_TURN = np.linspace(0, 2 * np.pi, 13)
_ROUND = np.column_stack([np.cos(_TURN), np.sin(_TURN)])
_OUTLINES = {
    "dot": _ROUND,
    "ring": _ROUND,
    "square": 0.9 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]),
    "cross": np.array([(-1, -1), (1, 1), (0, 0), (-1, 1), (1, -1)]),
}


class _Pieces(NamedTuple):
    """Polygons (n, corners, 2) and their depths; the styles are one for all, or one each."""

    outlines: Array
    nearness: Array
    fill: ArrayLike
    edge: ArrayLike
    width: float


@dataclass(frozen=True)
class _Lens:
    basis: Array
    centre: Array
    extent: float
    radius: float

    def project(self, points: ArrayLike) -> Array:
        """Rows of pixels right of the middle, pixels above it, and nearness in extents."""
        seen = (np.reshape(points, (-1, 3)) - self.centre) @ self.basis.T / self.extent
        seen = np.clip(seen, -20, [20, 20, 0.8 * DISTANCE])
        seen[:, :2] *= self.radius * DISTANCE / (DISTANCE - seen[:, 2:])
        return np.asarray(seen)


def draw_view(axes: Axes, view: View, scene: Scene, width: float, height: float) -> None:
    """Fill axes that measure `width` by `height` pixels."""
    extent = view.extent or scene.extent
    lens = _Lens(scene.camera.basis(), np.array(scene.centre), extent, min(width, height) / 2)
    axes.set(xlim=(-width / 2, width / 2), ylim=(-height / 2, height / 2))
    axes.set_axis_off()
    if groups := [group for shape in view.shapes for group in _cut(shape, lens)]:
        axes.add_collection(_painted(groups), autolim=False)
    halo = [withStroke(linewidth=3, foreground=LIGHT["paper"])]
    for shape in view.shapes:
        text, (x, y) = _label(shape, lens)
        if text and abs(x) < width / 2 and abs(y) < height / 2:
            label = axes.text(x, y, text, size=14, ha="center", va="center", parse_math=False)
            label.set(color=to_rgba_array(_colours(shape))[0], path_effects=halo)


def _painted(groups: list[_Pieces]) -> PolyCollection:
    def each(field: str, *shape: int) -> Array:
        return np.concatenate(
            [np.broadcast_to(getattr(g, field), (len(g.outlines), *shape)) for g in groups]
        )

    nearness = each("nearness")
    order = np.argsort(nearness, kind="stable")[: np.isfinite(nearness).sum()]
    outlines = [outline for group in groups for outline in group.outlines]
    widths = each("width")[order]
    return PolyCollection(
        [outlines[k] for k in order],
        closed=False,
        facecolors=each("fill", 4)[order],
        edgecolors=each("edge", 4)[order],
        linewidths=widths,
        # Smoothing would show the seams between see-through triangles, which have no edge.
        antialiaseds=widths > 0,
        capstyle="round",
        joinstyle="round",
    )


def _cut(shape: Shape, lens: _Lens) -> Iterator[_Pieces]:
    if isinstance(shape, Mesh):
        yield _triangles(shape, lens)
    elif isinstance(shape, Curve):
        yield _strokes(lens.project(shape.points), shape)
    elif isinstance(shape, Points):
        seen, colour = lens.project(shape.points), to_rgba(LIGHT[shape.colour])
        outlines = seen[:, None, :2] + shape.size / 2 * _OUTLINES[shape.marker]
        hollow = shape.marker in ("ring", "cross")
        fill, width = (_CLEAR, 1.8) if hollow else (colour, 0.1)
        yield _Pieces(outlines, seen[:, 2] + 0.03, fill, colour, width)
    elif isinstance(shape, Arrow):
        start, tip = lens.project([shape.start, np.add(shape.start, shape.vector)])
        length = np.linalg.norm((tip - start)[:2])
        if length > 0.5:
            back = (start - tip) * min((7 + 2.4 * shape.width) / length, 1)
            side = 0.38 * np.array([-back[1], back[0], 0])
            head = np.array([[tip, tip + back + side, tip + back - side]])
            colour = to_rgba(LIGHT[shape.colour])
            yield _strokes(np.array([start, tip + back]), shape)
            yield _Pieces(head[..., :2], tip[2:] + 0.02, colour, colour, 0.1)


def _triangles(mesh: Mesh, lens: _Lens) -> _Pieces:
    placed = np.asarray(mesh.vertices) @ np.transpose(mesh.matrix) + np.asarray(mesh.offset)
    faces = np.asarray(mesh.faces)
    sides = np.diff(placed[faces], axis=1)
    normals = np.cross(sides[:, 0], sides[:, 1]) @ lens.basis.T
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
    lit = np.nan_to_num(np.sign(normals[:, 2]) * (normals @ _LAMP)).clip(0, 1)
    colours = np.broadcast_to(to_rgba_array(_colours(mesh)), (len(faces), 4)).copy()
    colours[:, :3] *= 0.58 + 0.42 * lit[:, None]
    corners = lens.project(placed)[faces]
    nearness = corners[..., 2].mean(axis=1)
    if mesh.opacity >= 1:
        return _Pieces(corners[:, [0, 1, 2, 0], :2], nearness, colours, colours, 0.5)
    # Front and back are both painted, so each is fainter; and a solid in the same place wins.
    colours[:, 3] = 1 - (1 - mesh.opacity) ** 0.6
    return _Pieces(corners[..., :2], nearness - 0.1, colours, _CLEAR, 0)


def _strokes(seen: Array, style: Arrow | Curve) -> _Pieces:
    starts, steps = seen[:-1], np.diff(seen, axis=0)
    whole = np.isfinite(steps).all(axis=1)
    starts, steps = starts[whole], steps[whole]
    lengths = np.linalg.norm(steps[:, :2], axis=1)
    longest = _PIECE / 3 if style.dashed else 4 * _PIECE
    counts = np.ceil(lengths / longest).clip(1, 200).astype(int)
    steps = np.repeat(steps / counts[:, None], counts, axis=0)
    places = np.arange(len(steps)) - np.repeat(np.cumsum(counts) - counts, counts)
    starts = np.repeat(starts, counts, axis=0) + places[:, None] * steps
    pieces = np.stack([starts, starts + steps], axis=1)
    if style.dashed:
        travelled = np.cumsum(np.linalg.norm(steps[:, :2], axis=1))
        pieces = pieces[travelled % (2 * _PIECE + style.width) < _PIECE]
    colour = to_rgba(LIGHT[style.colour])
    return _Pieces(pieces[..., :2], pieces[..., 2].mean(axis=1), _CLEAR, colour, style.width)


def _colours(shape: Shape) -> list[str]:
    names: list[Colour] = [shape.colour] if isinstance(shape.colour, str) else list(shape.colour)
    return [LIGHT[name] for name in names]


def _label(shape: Shape, lens: _Lens) -> tuple[str, Array]:
    """A shape's text, if it has any, and where the middle of it goes."""
    if isinstance(shape, Label):
        return shape.text, lens.project(shape.position)[0, :2]
    if isinstance(shape, Arrow):
        start, at = lens.project([shape.start, np.add(shape.start, shape.vector)])[:, :2]
        away = (at - start) / (np.linalg.norm(at - start) + 1e-9)
    elif isinstance(shape, Points) and np.size(shape.points):
        at, away = lens.project(shape.points)[0, :2], np.array([0.8, 0.9])
    else:
        return "", np.zeros(2)
    return shape.label, at + away * (7 + 4 * len(shape.label), 12)
