"""A 3D view in a still: solids as images, with the lines and markers that they leave in sight."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from numpy.typing import NDArray

from so3ref.common.arrays import Array
from so3ref.scenes._camera import Lens
from so3ref.scenes._palette import LIGHT, Colour
from so3ref.scenes._primitives import Primitives
from so3ref.scenes._shapes import Curve, Points
from so3ref.scenes._still.depth import Layer, layers, ranges
from so3ref.scenes._still.flat import MARKERS
from so3ref.scenes._still.tags import draw_tags

_RATE = 1.5  # Samples of the solids to a pixel.
_LIFT = 0.012  # A line that lies on a surface is seen.
_BACKDROP = -50.0  # A faint line, such as the floor's, never crosses a solid.
_STEP = 2.0  # Pixels between tests along a line.
_RUN = 14  # Steps that are drawn, sorted and faded as one piece.

# What is painted over what.
_HIDDEN, _SOLIDS, _VEILED, _GLASS, _CLEAR = range(5)


def draw_view(axes: Axes, view: Primitives, lens: Lens) -> None:
    """Fill axes that are as large as the lens's panel."""
    solid, glass = layers(view.solids, lens, _RATE)
    _paint(axes, solid, _SOLIDS)
    _paint(axes, glass, _GLASS)
    runs = [run for line in view.lines for run in _runs(line, lens, solid, glass)]
    for cover in (_VEILED, _CLEAR):
        if chosen := sorted((run for run in runs if run[0] == cover), key=lambda run: run[1]):
            _, _, paths, colours, widths = zip(*chosen, strict=True)
            strokes = LineCollection(paths, colors=colours, linewidths=widths, capstyle="round")
            axes.add_collection(strokes, autolim=False).set_zorder(cover)
    for markers in view.markers:
        _draw_markers(axes, markers, lens, solid, glass)

    def on_solid(places: Array) -> NDArray[np.bool_]:
        return np.asarray(
            _cover(np.pad(places, [(0, 0), (0, 1)]), _BACKDROP, solid, glass) == _HIDDEN
        )

    draw_tags(axes, view, lens, on_solid)
    axes.set(xlim=(0, lens.width), ylim=(lens.height, 0))
    axes.set_axis_off()


def _paint(axes: Axes, layer: Layer, order: int) -> None:
    used = layer.image[..., 3] > 0
    if used.any():
        (top, bottom), (left, right) = (np.flatnonzero(used.any(axis=k))[[0, -1]] for k in (1, 0))
        image = (255 * layer.image[top : bottom + 1, left : right + 1]).astype(np.uint8)
        box = (left / _RATE, (right + 1) / _RATE, (bottom + 1) / _RATE, top / _RATE)
        axes.imshow(image, extent=box, aspect="auto", interpolation="bilinear", zorder=order)


def _cover(seen: Array, lift: float, solid: Layer, glass: Layer) -> NDArray[np.intp]:
    """For each point on the screen, _HIDDEN, _VEILED or _CLEAR."""
    at = tuple((seen[:, [1, 0]] * _RATE).astype(int).clip(0, np.array(solid.nearness.shape) - 1).T)
    behind = [layer.nearness[at] > seen[:, 2] + lift for layer in (solid, glass)]
    return np.select(behind, [_HIDDEN, _VEILED], _CLEAR)


def _faded(colour: Colour, nearness: Array, boldness: float = 1) -> Array:
    """What is far away is paler, which tells the back of a sphere from its front."""
    fade = 0.55 * (-nearness).clip(0, 1)[:, None] / boldness
    return np.asarray((1 - fade) * to_rgb(LIGHT[colour]) + fade).clip(0, 1)


def _runs(
    line: Curve, lens: Lens, solid: Layer, glass: Layer
) -> list[tuple[int, float, Array, Array, float]]:
    """Short pieces of a line, each as its cover, order, path, colour and width."""
    seen = lens.project(line.points)
    steps = np.diff(seen, axis=0)
    lengths = np.linalg.norm(steps[:, :2], axis=1)
    counts = np.nan_to_num(np.ceil(lengths / _STEP).clip(1, 600))
    owner, place = ranges(0 * counts, counts)
    if not len(owner):
        return []
    steps = steps[owner] / counts[owner, None]
    starts = seen[owner] + place[:, None] * steps
    lift = _BACKDROP if line.colour == "faint" else _LIFT
    cover = _cover(starts + steps / 2, lift, solid, glass)
    if line.dashed:
        cover[np.cumsum(lengths[owner] / counts[owner]) % (9 + line.width) > 5] = _HIDDEN
    breaks = (np.diff(cover) != 0) | (np.diff(owner) > 1) | (np.arange(1, len(owner)) % _RUN == 0)
    firsts = np.flatnonzero([True, *breaks])
    colours = _faded(line.colour, starts[firsts, 2], line.width**0.7)
    # Thin guides go under, so that a grid never cuts through a line that lies along it.
    orders = starts[firsts, 2] + lift - (9 if line.width < 1.5 else 0)
    ends = starts + steps
    return [
        (cover[a], order, np.vstack([starts[a, :2], ends[a:b, :2]]), colour, line.width)
        for a, b, order, colour in zip(firsts, [*firsts[1:], None], orders, colours, strict=True)
    ]


def _draw_markers(axes: Axes, markers: Points, lens: Lens, solid: Layer, glass: Layer) -> None:
    seen = lens.project(markers.points)
    seen = seen[np.argsort(seen[:, 2])]
    covers = _cover(seen, _LIFT + markers.size / lens.radius, solid, glass)
    for cover in set(covers.tolist()) - {_HIDDEN}:
        x, y, nearness = seen[covers == cover].T
        colours = _faded(markers.colour, nearness)
        width = 1.8 if markers.marker in ("ring", "cross") else 0
        spots = axes.scatter(x, y, markers.size**2, colours, marker=MARKERS[markers.marker])
        spots.set(linewidth=width, zorder=cover + 0.5)
        if markers.marker == "ring":
            spots.set(facecolor="none", edgecolor=colours)
