"""A depth buffer for the solids of a still, the twin of `viewer/raster.js`.

matplotlib's own 3D axes sort whole faces or objects, so that one ring could not pass through
another, nor an axis through a wing.
"""

from dataclasses import dataclass

import numpy as np
from matplotlib.colors import to_rgb
from numpy.typing import NDArray

from so3ref.common.arrays import Array
from so3ref.scenes._camera import Lens
from so3ref.scenes._palette import LIGHT
from so3ref.scenes._shapes import Mesh

NOTHING = -100.0  # The nearness of an empty sample.

_LAMP = np.array([-0.35, 0.65, 0.67])
_CLIFF = 0.05
_SKIN = 0.004
_RGB = {name: to_rgb(code) for name, code in LIGHT.items()}


@dataclass(frozen=True)
class Layer:
    """An RGBA image from 0 to 1, and the nearness of each of its samples."""

    image: NDArray[np.float32]
    nearness: NDArray[np.float32]

    @classmethod
    def empty(cls, shape: tuple[int, int]) -> "Layer":
        return cls(np.zeros((*shape, 4), np.float32), np.full(shape, NOTHING, np.float32))


def layers(meshes: list[Mesh], lens: Lens, rate: float) -> tuple[Layer, Layer]:
    """The opaque meshes, and the see-through ones before them, at `rate` samples to a pixel."""
    shape = (round(lens.height * rate), round(lens.width * rate))
    solid, glass = Layer.empty(shape), Layer.empty(shape)
    if opaque := [_triangles(mesh, lens, rate) for mesh in meshes if mesh.opacity >= 1]:
        at, nearness, colours, edge = _surface(np.concatenate(opaque), shape)
        colours[edge] *= 0.62
        solid.nearness[at], solid.image[at] = nearness, np.column_stack([colours, 1 + 0 * edge])
    panes = [(_triangles(m, lens, rate), m.opacity) for m in meshes if m.opacity < 1]
    for triangles, opacity in sorted(panes, key=lambda pane: pane[0][..., 2].max(initial=NOTHING)):
        at, nearness, colours, edge = _surface(triangles, shape)
        seen = nearness > solid.nearness[at] + _SKIN
        alpha = (seen * np.where(edge, min(1, 0.35 + 2 * opacity), opacity))[:, None]
        under = glass.image[at]
        total = alpha + (1 - alpha) * under[:, 3:]
        mixed = under[:, :3] + alpha / np.maximum(total, 1e-9) * (colours - under[:, :3])
        glass.image[at] = np.column_stack([mixed, total])
        glass.nearness[at] = np.maximum(glass.nearness[at], nearness)
    return solid, glass


def _triangles(mesh: Mesh, lens: Lens, rate: float) -> Array:
    """Shape (n, 3, 6): at each corner its column, row, nearness, and lit red, green and blue."""
    faced = lens.face(np.asarray(mesh.vertices) @ np.transpose(mesh.matrix) + np.array(mesh.offset))
    faces = np.asarray(mesh.faces)
    sides = np.diff(faced[faces], axis=1)
    normals = np.zeros_like(faced)
    np.add.at(normals, faces, np.cross(sides[:, 0], sides[:, 1])[:, None])
    light = normals @ _LAMP / (np.linalg.norm(normals, axis=1) + 1e-300)
    corners = (lens.flatten(faced) * (rate, rate, 1) - (0.5, 0.5, 0))[faces]
    # Whichever side is seen is lit, so that open surfaces and mirror images look right.
    side = -np.sign(np.linalg.det(np.diff(corners[..., :2], axis=1)))
    level = np.minimum(0.72 + 0.3 * side[:, None] * light[faces], 1)
    paints = [_RGB[mesh.colour]] if isinstance(mesh.colour, str) else [_RGB[c] for c in mesh.colour]
    triangles = np.concatenate([corners, level[..., None] * np.array(paints)[:, None]], axis=-1)
    return np.asarray(triangles[np.isfinite(triangles).all(axis=(1, 2))])


def _surface(
    triangles: Array, shape: tuple[int, int]
) -> tuple[tuple[NDArray[np.intp], ...], Array, Array, NDArray[np.bool_]]:
    """The samples that triangles cover: places, nearness, colours, and which are an outline."""
    sides = triangles[:, 1:] - triangles[:, :1]
    has_area = np.abs(np.linalg.det(sides[..., :2])) > 1e-6
    triangles, sides = triangles[has_area], sides[has_area]
    # Nearness and colour across a triangle are origin + column * slopes[0] + row * slopes[1].
    slopes = np.linalg.solve(sides[..., :2], sides[..., 2:])
    origin = triangles[:, 0, 2:] - (triangles[:, :1, :2] @ slopes)[:, 0]
    owner, row, column = _cover(triangles[..., :2], shape)

    near = origin[owner, 0] + column * slopes[owner, 0, 0] + row * slopes[owner, 1, 0]
    stride = shape[1] + 2  # With an empty border, so that every sample has four neighbours.
    place = (row + 1) * stride + column + 1
    nearest = np.full((shape[0] + 2) * stride, NOTHING)
    np.maximum.at(nearest, place, near)
    wins = np.flatnonzero(near == nearest[place])
    owner, row, column, place, near = owner[wins], row[wins], column[wins], place[wins], near[wins]

    values = origin[owner] + column[:, None] * slopes[owner, 0] + row[:, None] * slopes[owner, 1]
    around = [nearest[place - step] + nearest[place + step] for step in (1, stride)]
    return (row, column), near, values[:, 1:].clip(0, 1), 2 * near - _CLIFF > np.minimum(*around)


def _cover(corners: Array, shape: tuple[int, int]) -> tuple[NDArray[np.intp], ...]:
    """Each sample in each triangle, as the triangle's number, the row and the column."""
    corners = np.take_along_axis(corners, np.argsort(corners[..., 1])[..., None], axis=1)
    owner, row = ranges(*np.ceil(corners[:, [0, 2], 1]).clip(0, shape[0]).T)
    top, middle, bottom = corners[owner].transpose(1, 2, 0)

    def crossing(upper: Array, lower: Array) -> Array:
        share = (row - upper[1]) / (lower[1] - upper[1])
        return np.asarray(upper[0] + share * (lower[0] - upper[0]))

    above = row < middle[1]
    ends = [crossing(top, bottom), crossing(*np.where(above, [top, middle], [middle, bottom]))]
    span, column = ranges(*np.ceil(np.sort(ends, axis=0)).clip(0, shape[1]))
    return owner[span], row[span], column


def ranges(starts: Array, stops: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Every `range(starts[k], stops[k])` end to end, as each number's k and the number."""
    counts = (stops - starts).astype(np.intp)
    owner = np.repeat(np.arange(len(counts)), counts)
    shifts = starts.astype(np.intp) - (np.cumsum(counts) - counts)
    return owner, np.arange(len(owner)) + shifts[owner]
