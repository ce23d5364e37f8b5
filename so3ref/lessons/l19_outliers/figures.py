"""Pulls on a mean and a median, votes for a motion, nearest points, and a graph. All drawn flat."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plans import ABOVE, step
from so3ref.scenes.kit import Array, Arrow, Curve, Drawing, Points, Shapes, View, figure, segments


def _flat(*points: tuple[float, float]) -> Array:
    return np.array([(x, y, 0) for x, y in points])


@figure(camera=ABOVE, extent=1.15)
def springs_and_ropes() -> Drawing:
    """Four points in a cluster and one far away."""
    points = _flat((-1.1, 0.25), (-1.05, -0.3), (-0.7, 0.35), (-0.68, -0.35), (1.2, 0.1))
    median = mean = points.mean(axis=0)
    for _ in range(100):
        median = np.average(points, axis=0, weights=1 / np.linalg.norm(points - median, axis=1))

    def pulled(M: Array, pulls: Array, caption: str) -> View:
        arrows = [Arrow(pull, start=M, colour="z", width=2) for pull in pulls]
        ties = segments(M, points, colour="faint")
        return View([ties, arrows, Points(points), Points(M, colour="accent")], caption=caption)

    gaps = points - median
    equal = 0.24 * gaps / np.linalg.norm(gaps, axis=1, keepdims=True)
    return [
        pulled(mean, 0.6 * (points - mean), "Mean: the far point pulls hardest"),
        pulled(median, equal, "Median: all pull equally"),
    ]


_OUTLINE = _flat((0.9, -0.2), (0.4, 0.2), (-0.1, 0.6), (-0.6, 0.4), (-0.7, -0.3), (0.1, -0.5))


@figure(camera=ABOVE, extent=1.15)
def two_triples() -> Drawing:
    """Motions fitted to three of six matches, of which the first is wrong."""
    Y = _OUTLINE.copy()
    Y[0] = 0.8, 0.85, 0

    def tried(rows: list[int], caption: str) -> View:
        R, t = so3ref.AlignPoints(_OUTLINE[rows], Y[rows])
        moved = _OUTLINE @ R.T + t
        shapes: Shapes = [
            Curve(moved[[*rows, rows[0]]], colour="z", width=1, dashed=True),
            segments(moved, Y, colour="accent"),
            Points(moved, colour="z"),
            Points(Y, colour="accent", marker="ring", size=15),
        ]
        return View(shapes, caption=caption)

    return [
        tried([0, 3, 5], "A triple with a wrong match"),
        tried([1, 3, 5], "A clean triple: five rows agree"),
    ]


@figure(camera=ABOVE, extent=1.25)
def nearest_points() -> Drawing:
    """Two rounds of ICP."""
    moved, views = _OUTLINE @ so3ref.RotZ(0.4).T + [0, 0.2, 0], []
    for caption in "Match to the nearest", "Fit, and match again", "Fit again":
        partners = _OUTLINE[np.linalg.norm(moved[:, None] - _OUTLINE, axis=2).argmin(axis=1)]
        shapes: Shapes = [
            segments(moved, partners, colour="ink"),
            Points(moved, colour="z"),
            Points(_OUTLINE, colour="accent", marker="ring", size=15),
        ]
        views.append(View(shapes, caption=caption))
        R, t = so3ref.AlignPoints(moved, partners)
        moved = moved @ R.T + t
    return views


@figure(camera=ABOVE, extent=0.85)
def camera_graph() -> Drawing:
    """Four cameras and four measurements, three of them at camera 1."""
    places = _flat((-1.3, 0), (-0.2, 0), (0.9, 0.6), (0.9, -0.6))
    drawing: list[Drawing] = []
    for (i, j), name in {(0, 1): "R₀₁", (1, 2): "R₁₂", (2, 3): "R₂₃", (3, 1): "R₃₁"}.items():
        way = places[j] - places[i]
        drawing += step(places[i] + 0.12 * way, places[j] - 0.12 * way, name, "z", aside=0.16)
    return [drawing, [Points(place, size=12, label=str(k)) for k, place in enumerate(places)]]
