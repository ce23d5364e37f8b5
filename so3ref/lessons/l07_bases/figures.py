"""Coordinates as walks, the rules of volume, the triple product and a dual vector."""

import numpy as np

from so3ref.lessons.shared.drawing.plans import ABOVE, at, step
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Camera,
    Curve,
    Drawing,
    Label,
    Points,
    Shapes,
    View,
    X,
    Y,
    Z,
    box,
    figure,
    patch,
    segments,
    triad,
)


@figure(camera=ABOVE, extent=2.3, centre=(1.6, 1.1, 0))
def two_walks() -> Drawing:
    """One vector on a square grid and on a slanted one."""
    x = at(3, 2)

    def grid(first: Array, second: Array, letter: str, counts: tuple[int, int]) -> View:
        across, up = np.arange(counts[0] + 1)[:, None], np.arange(counts[1] + 1)[:, None]
        shapes: Shapes = [
            segments(across * first, across * first + counts[1] * second, colour="faint"),
            segments(up * second, up * second + counts[0] * first, colour="faint"),
            Curve([0 * x, counts[0] * first, x], colour="accent", dashed=True),
            step(0 * x, first, f"{letter}₁", "x", aside=-0.3),
            step(0 * x, second, f"{letter}₂", "y", aside=0.3),
            Arrow(x, label="x"),
        ]
        return View(shapes, caption=f"Coordinates {counts}")

    return [grid(X, Y, "e", (3, 2)), grid(at(2, 0), at(0.5, 1), "b", (1, 2))]


@figure(camera=Camera(60, 20), extent=1.5, centre=(0.7, 0.5, 0.5))
def volume_rules() -> Drawing:
    """The unit cube, with one edge doubled, and with two edges swapped."""
    boxes = {
        "det = 1": [X, Y, Z],
        "Doubled: det = 2": [2 * X, Y, Z],
        "Swapped: det = −1": [Y, X, Z],
    }
    return [
        View([box(A, opacity=0.1), triad(A, length=1, labels=("1", "2", "3"))], caption=caption)
        for caption, A in zip(boxes, map(np.column_stack, boxes.values()), strict=True)
    ]


@figure(camera=Camera(-65, 18), extent=1.4, centre=(0.8, 0.5, 0.7))
def triple_product() -> Drawing:
    """The volume of a box is its base times its height."""
    x, y, z = at(1.3, 0), at(0.4, 1.15), np.array([0.45, 0.1, 0.95])
    return [
        box(np.column_stack([x, y, z]), opacity=0.06),
        patch(x / 2, y / 2, centre=(x + y) / 2, colour="yours", opacity=0.3),
        triad(np.column_stack([x, y, z]), length=1),
        Arrow(np.cross(x, y), colour="accent", label="x × y", width=2),
        segments(z, z[2] * Z, dashed=True),
        Points(z[2] * Z, size=6),
        Label(z[2] * Z - 0.35 * X, "height"),
        Label(0.7 * x + 0.45 * y, "base"),
    ]


@figure(camera=ABOVE, extent=2.1, centre=(1.4, 1.5, 0))
def slices() -> Drawing:
    """The lines on which the second coordinate is whole, and the dual vector across them."""
    gap = 0.8  # Not 1, or the dual vector would seem to end on the next line.
    levels = np.outer(range(4), gap * Y)
    return [
        segments(levels - 0.7 * X, levels + 3.2 * X, colour="sky"),
        [Label(level + 3.7 * X, f"c₂ = {k}") for k, level in enumerate(levels)],
        step(0 * X, at(1.2, 0), "b₁", "x", aside=-0.25),
        Arrow(at(0.7, gap), colour="y", label="b₂"),
        Arrow(Y / gap, colour="accent", label="d₂", dashed=True),
        Curve([at(0, 0.18), at(-0.18, 0.18), at(-0.18, 0)], colour="muted", width=1),
        Arrow(at(2.6, 2 * gap), label="x"),
    ]
