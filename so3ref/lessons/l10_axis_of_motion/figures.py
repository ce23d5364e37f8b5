"""A screw, the pieces of a turn, its plane, and the triangle that places a screw's axis."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.vectors import direction
from so3ref.scenes.kit import (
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
    aeroplane,
    arc,
    circle,
    figure,
    floor,
    ghost,
    patch,
    segments,
    triad,
)


@figure(camera=Camera(20, 20), extent=1.5, centre=(0, 0, 0.7))
def screw() -> Drawing:
    """An aeroplane that turns about a line and slides along it."""
    progress = np.linspace(0, 1, 49)
    turns, hubs = so3ref.RotZ(3.4 * progress - 1.5), np.outer(1.3 * progress, Z)
    path, heading = turns @ X + hubs, so3ref.RotZ(np.pi / 2)
    return [
        floor(1.2),
        Arrow(2.2 * Z, start=-0.3 * Z, colour="accent", label="screw axis"),
        segments(hubs[::4], path[::4], colour="sky", width=1),
        Curve(path, colour="sky", width=2.5),
        ghost(turns[0] @ heading, offset=path[0], scale=0.5),
        aeroplane(turns[-1] @ heading, offset=path[-1], scale=0.5),
    ]


@figure(camera=Camera(58, 28), extent=1.25, centre=(0, 0, 0.6))
def three_pieces() -> Drawing:
    """A vector's parts along and across the axis, and the quarter turn of the second."""
    hub = 0.9 * Z
    return [
        circle(centre=hub),
        Arrow(1.65 * Z, colour="muted", label="n", width=1.2),
        Arrow(hub, colour="z"),
        Label(0.3 * Z + 0.25 * Y, "x∥", colour="z"),
        Arrow(X, start=hub, colour="x"),
        Label(hub + 0.55 * X - 0.2 * Y, "x⊥", colour="x"),
        Arrow(Y, start=hub, colour="y", label="n × x"),
        Arrow(hub + X, label="x"),
    ]


@figure(camera=Camera(35, 30), extent=1.3, centre=(0, 0, 0.15))
def turning_plane() -> Drawing:
    """The basis in which a rotation is a turn about the third axis."""
    tilt = so3ref.RotVect2RotMat([-0.25, 0.1, 0])
    u, w, n = tilt.T
    return [
        patch(u, w),
        circle(n, dashed=True),
        triad(tilt, length=1, labels=("u", "w", "n")),
        Arrow(tilt @ so3ref.RotZ(0.9) @ X, label="R u", dashed=True),
        arc(n, 0.55 * u, 0.9, label="θ"),
    ]


@figure(camera=Camera(-90, 25), extent=1.4, centre=(0, 0.5, 0.45))
def hinge_triangle() -> Drawing:
    """What a motion does to a point of its axis. The second view stands up to face the reader."""
    theta, O = 1.4, 0 * Z
    P, swung = 1.6 * direction(np.pi / 2 - theta / 2), 1.6 * direction(np.pi / 2 + theta / 2)
    in_space: Shapes = [
        Curve([swung, O, P], colour="muted", width=1.5),
        Arrow(0.45 * Z, start=-0.9 * X - 0.3 * Z, colour="muted", label="n", width=1.2),
        segments(P - 0.4 * Z, P + 1.25 * Z, colour="yours", width=2.5),
        Label(P + 1.38 * Z, "screw axis", colour="yours"),
        Arrow(P - swung, start=swung, colour="accent", width=2),
        Arrow(P + 0.9 * Z - swung, start=swung, width=2),
        Label((P + swung) / 2 + 0.62 * Z, "t"),
        Label(0.3 * P + 0.7 * swung - 0.13 * Z, "t⊥", colour="accent"),
        [Points(p, label=name) for p, name in ((O, "O"), (P, "P"), (swung, "P′"))],
        Points(P + 0.9 * Z, label="P″"),
    ]
    upright = so3ref.AngleAxis2RotMat(np.radians(65), X)
    P, swung, (_, up, n) = upright @ P, upright @ swung, upright.T
    M = (P + swung) / 2
    from_above: Shapes = [
        Curve([swung, O, P], colour="muted", width=1.5),
        segments(O, M, dashed=True),
        Curve([M - 0.14 * up, M - 0.14 * (up - X), M + 0.14 * X], colour="muted", width=1),
        Arrow(P - swung, start=swung, colour="accent"),
        Label(M + 0.5 * X + 0.17 * up, "t⊥", colour="accent"),
        arc(n, 0.3 * P, theta, colour="ink", width=1.5),
        Label(0.6 * up + 0.17 * X, "θ"),
        [Points(p, label=name) for p, name in ((O, "O"), (P, "P"), (swung, "P′"), (M, "M"))],
    ]
    return [View(in_space, caption="In space"), View(from_above, caption="Looking down the axis")]
