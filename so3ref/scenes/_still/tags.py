"""Text in a 3D view of a still, placed as `viewer/tags.js` places it."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray

from so3ref.common.arrays import Array
from so3ref.scenes._camera import Lens
from so3ref.scenes._palette import LIGHT
from so3ref.scenes._primitives import Primitives, Tag

_SIZE = 14
_TALL = _SIZE / 2 + 1
_EIGHTHS = np.array([0, 1, -1, 2, -2, 3, -3, 4])
_FEW = 20  # Markers in a larger cloud may be covered.

# What it costs to cover each thing, against 1 for each eighth of a turn from the best side.
_TEXT, _POINT, _SOLID = 30, 8, 1


def draw_tags(
    axes: Axes, view: Primitives, lens: Lens, on_solid: Callable[[Array], NDArray[np.bool_]]
) -> None:
    """Each beside its point, inside the panel, and over as little as can be."""
    panel = np.array([lens.width, lens.height])
    points = [markers.points for markers in view.markers if np.size(markers.points) <= 3 * _FEW]
    points += [tag.at for tag in view.tags if tag.away_from is not None]
    # Rows of x, y, half the width, half the height, and cost.
    boxes = [(x, y, 2, 2, _POINT) for each in points for x, y, _ in lens.project(each)]
    for tag in view.tags:
        at = lens.project(tag.at)[0, :2]
        if (np.abs(at / panel - 0.5) > 0.55).any():
            continue
        half = np.array([0.29 * _SIZE * len(tag.text) + 1, _TALL])
        places, costs = _places(tag, at, half, lens)
        places = places.clip(half, panel - half)
        taken = np.reshape(boxes, (-1, 5))
        covered = (np.abs(places[:, None] - taken[:, :2]) < taken[:, 2:4] + half).all(axis=-1)
        solids = sum(on_solid(places + half * (along, 0)) for along in (-0.7, 0, 0.7))
        x, y = places[np.argmin(costs + covered @ taken[:, 4] + _SOLID * solids)]
        boxes.append((x, y, half[0], int(_TALL) - 1, _TEXT))
        text = axes.text(x, y, tag.text, size=_SIZE, ha="center", va="center", parse_math=False)
        halo = withStroke(linewidth=3, foreground=LIGHT["paper"])
        text.set(color=LIGHT[tag.colour], path_effects=[halo], zorder=np.inf)


def _places(tag: Tag, at: Array, half: Array, lens: Lens) -> tuple[Array, Array]:
    """Middles for a tag's box, and their costs: round its point, or for plain text on it first."""
    right, down = (0, 0) if tag.away_from is None else at - lens.project(tag.away_from)[0, :2]
    best = -np.pi / 4 if np.hypot(right, down) < 1 else np.arctan2(down, right)
    angles = best + _EIGHTHS * np.pi / 4
    ways = np.column_stack([np.cos(angles), np.sin(angles)])
    places = at + ways * (half / np.abs(ways).max(axis=1, keepdims=True) + tag.gap)
    costs = 1.0 + np.abs(_EIGHTHS)
    if tag.away_from is None:
        return np.vstack([at, places]), np.append(-2, costs)
    return places, costs
