"""A smooth fit to a jump, Gram–Schmidt on two halves, and a table's symmetry."""

import numpy as np

from so3ref import RotVect2RotMat as Exp
from so3ref import RotZ
from so3ref.lessons.shared.drawing.plots import degree_axis, degree_ticks
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Axis,
    Camera,
    Dots,
    Drawing,
    Line,
    Mark,
    Plot,
    Shapes,
    View,
    X,
    Y,
    Z,
    box,
    figure,
    patch,
    segments,
)


@figure()
def across_the_jump() -> Drawing:
    """A sketch of a continuous function that follows the yaw as well as it can."""
    turn = np.linspace(0, 360, 361)
    smooth = turn - 180 * (1 + np.tanh((turn - 180) / 10))
    marks: list[Mark] = [
        Line([0, 180, np.nan, 180, 360], [0, 180, 0, -180, 0], dashed=True, label="label"),
        Line(turn, smooth, colour="yours", width=3, label="a continuous fit"),
        Dots(180, 0, colour="accent", size=11, label="a half turn wrong"),
    ]
    x = degree_axis("true heading", 360, 90)
    return Plot(marks, x=x, y=Axis("yaw", -200, 280, ticks=degree_ticks([-180, 0, 180])))


@figure(camera=Camera(25, 32), extent=1.3, centre=(0.5, 0.4, 0.15))
def two_halves() -> Drawing:
    """The first half gives a direction, and the second a side of it."""
    v = 0.9 * X + 1.35 * Y
    return [
        patch(0.9 * X, 0.8 * Y, centre=0.8 * X + 0.7 * Y, opacity=0.08),
        Arrow(1.6 * X, label="u", dashed=True, width=2),
        Arrow(v, colour="accent", label="v", dashed=True, width=2),
        segments(v, [1.35 * Y, 0.9 * X], dashed=True, width=1),
        Arrow(X, colour="x", label="a", width=4),
        Arrow(Y, colour="y", label="b", width=4),
        Arrow(Z, colour="z", label="c", width=4),
    ]


def _table(R: Array, caption: str) -> View:
    corners = np.array([(x, y, 0) for x in (-0.75, 0.75) for y in (-0.4, 0.4)])
    shapes: Shapes = [
        box(R * [1.7, 1, 0.08], centred=True),
        segments(corners @ R.T, (corners - 0.7 * Z) @ R.T, colour="sky", width=4),
        Arrow(1.2 * R @ X, colour="x", label="x", width=2),
        Arrow(0.9 * R @ Z, colour="z", label="z", width=2),
    ]
    return View(shapes, caption=caption)


@figure(camera=Camera(80, 15), extent=1.3)
def tilted_table() -> Drawing:
    """Only the half turn about its own axis leaves a tilted table looking the same."""
    R, G = Exp(-0.5 * Y), RotZ(np.pi)
    return [
        _table(R, "A tilted table"),
        _table(R @ G, "Half turn about its own z"),
        _table(G @ R, "About the world's z"),
    ]
