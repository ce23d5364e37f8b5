"""What the metric measures, the two changes of frame, a rival metric, and a gate."""

from dataclasses import replace

import numpy as np

from so3ref import Ei, RotVect2RotMat, RotZ
from so3ref.lessons.l05_metric.scenes import WEIGHTS
from so3ref.lessons.shared.drawing.dome import dome, place, tangent, tangent_plane
from so3ref.lessons.shared.drawing.vectors import components, velocities
from so3ref.scenes.kit import (
    Arrow,
    Camera,
    Drawing,
    Label,
    Points,
    Shapes,
    View,
    X,
    Y,
    Z,
    aeroplane,
    arc,
    ball,
    circle,
    figure,
    floor,
    patch,
    triad,
    world_axes,
)


@figure(camera=Camera(35, 24), extent=1.35)
def three_tips() -> Drawing:
    """The columns of two tangent vectors."""
    return [
        View(
            [circle(axis, dashed=True), aeroplane(), velocities(np.eye(3), Ei(i), scale=0.7)],
            caption=caption,
        )
        for i, axis, caption in ((3, Z, "A yaw: speeds 1, 1, 0"), (1, X, "A roll: speeds 0, 1, 1"))
    ]


@figure(camera=Camera(25, 22), extent=1.05, centre=(0, 0.3, 0.35))
def three_pieces() -> Drawing:
    """A tangent vector as the sum of its parts along the basis."""
    x = np.array([0.7, 1.1, 0.9])
    return [
        world_axes(1.3, labels=("E₁", "E₂", "E₃")),
        Arrow(x, colour="accent", label="X", dashed=True),
        components(np.eye(3), x),
        Label((0.35, -0.35, 0.05), "⟨X, E₁⟩", colour="x"),
        Label((0.7, 0.55, -0.15), "⟨X, E₂⟩", colour="y"),
        Label((0.7, 1.42, 0.6), "⟨X, E₃⟩", colour="z"),
    ]


@figure(camera=Camera(5, 45), extent=1.25, centre=(0, 0, -0.25))
def carried_home() -> Drawing:
    """Two tangent vectors at R, and the two at the identity that they came from."""
    home, away = place(-0.45), place(0.45)
    return [
        dome(),
        tangent_plane(home, "I"),
        tangent_plane(away, "R"),
        tangent(home, 0.5, 0.15, "?", "yours"),
        tangent(home, 0.05, 0.5, "?", "accent"),
        tangent(away, 0.5, 0.15, "X", "yours"),
        tangent(away, 0.05, 0.5, "Y", "accent"),
        Arrow(1.2 * Y, start=(-0.8, -0.6, 0), colour="muted", dashed=True, width=1.5),
        Label((-1.0, 0, 0), "left translation", colour="muted"),
    ]


@figure(camera=Camera(25, 28), extent=1.35, centre=(0, 0, 0.2))
def two_changes() -> Drawing:
    """The aeroplane is the same in both. Dashed axes are the new ones."""
    R, at = RotVect2RotMat([0.3, -0.2, 0.3]), np.array([0, 0.55, 0.65])
    corner = np.array([0, -0.75, -0.35])
    common: Shapes = [
        aeroplane(R, offset=at, scale=0.55),
        triad(offset=corner, length=0.7, labels=("", "", "w"), width=2),
        triad(R, offset=at, length=0.75, labels=("", "", "b"), width=2),
    ]
    turn = RotVect2RotMat([-0.5, 0, 0.4])
    room = triad(turn, offset=corner, length=0.7, labels=("", "", "v"), width=2, dashed=True)
    mount = triad(R @ turn, offset=at, length=0.75, labels=("", "", "c"), width=2, dashed=True)
    return [
        View([common, room], caption="New axes for the world: U R"),
        View([common, mount], caption="New axes on the body: R U"),
    ]


@figure(camera=Camera(20, 40), extent=1.5)
def ball_and_ellipsoid() -> Drawing:
    """The angular velocities of length 1, in each metric."""
    R = RotZ(1.1)

    def view(weights: list[float], caption: str) -> View:
        reach = R / np.sqrt(weights)
        axes = triad(reach, length=1, labels=("roll", "pitch", "yaw"), width=2)
        return View([replace(ball(), matrix=reach), aeroplane(R, scale=0.5), axes], caption=caption)

    return [view([1, 1, 1], "Our metric"), view(WEIGHTS.tolist(), "The weighted metric")]


@figure(camera=Camera(50, 25), extent=1.1, centre=(0, 0.6, 0.3))
def swinging_gate() -> Drawing:
    """One turn gives each point along a gate another velocity."""
    points = np.outer([0, 0.6, 1.2, 1.8], Y) + 0.3 * Z
    return [
        floor(0.5),
        patch(0.9 * Y, 0.3 * Z, centre=0.9 * Y + 0.3 * Z),
        Arrow(1.1 * Z, colour="accent", label="hinge"),
        arc(-Z, -0.2 * X, 4.5, centre=0.8 * Z),
        Points(points),
        [Arrow(0.6 * np.cross(-Z, point), start=point, colour="yours") for point in points[1:]],
    ]
