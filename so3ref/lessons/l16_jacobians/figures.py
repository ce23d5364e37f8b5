"""A flat map of a curved space, the average behind the Jacobian, and one Gauss–Newton step."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Axis,
    Camera,
    Curve,
    Dots,
    Drawing,
    Line,
    Plot,
    Points,
    Shapes,
    View,
    X,
    Y,
    Z,
    arc,
    circle,
    figure,
    segments,
    wire_sphere,
)


@figure(camera=Camera(0, 10), extent=1.15)
def map_and_globe() -> Drawing:
    """Three equal circles on a map of distances from the pole, and the places they stand for."""
    turn = np.linspace(0, 2 * np.pi, 49)[:, None]
    rim = 0.3 * (np.cos(turn) * X + np.sin(turn) * Y)

    def drawn(place: Array, points: list[Array], ray: Array) -> Shapes:
        rings = [Curve(each, colour="accent", width=2.5) for each in points]
        return [rings, Curve(ray, colour="z"), Points(place, label="pole")]

    def wrapped(points: Array) -> Array:
        return so3ref.RotVect2RotMat(np.cross(Z, points)) @ Z

    def upright(points: Array) -> Array:
        """The map, facing the reader."""
        right, up, _ = Camera(0, 10).basis()
        return np.asarray(points[:, :2] @ [-up, right] / np.pi)

    circles = [distance * X + rim for distance in (0.7, 1.45, 2.2)]
    ray = np.outer(np.linspace(0, np.pi, 40), X)
    parallels = [Curve(upright(k * np.pi / 1.8 * rim), colour="faint", width=1) for k in range(7)]
    return [
        View(
            [parallels, drawn(0 * Z, [upright(each) for each in circles], upright(ray))],
            caption="Equal circles on the map",
        ),
        View(
            [wire_sphere(), drawn(Z, [wrapped(each) for each in circles], wrapped(ray))],
            caption="The same places on the globe",
        ),
    ]


@figure(camera=ABOVE, extent=1.2)
def average_of_an_arc() -> Drawing:
    """Seen from the tip of r: the copies of d, each turned back by a part of θ, and their mean."""

    def fan(degrees: float) -> View:
        theta = np.radians(degrees)
        copies = so3ref.RotZ(-theta * np.linspace(0, 1, 13)) @ X
        return View(
            [
                circle(colour="faint"),
                segments(0 * X, copies, width=1),
                Points(copies, colour="muted", size=5),
                arc(Z, X, -theta, colour="muted"),
                Arrow(X, colour="x", label="d"),
                Arrow(so3ref.RightJacobian(theta * Z) @ X, colour="accent", label="J d"),
            ],
            caption=f"θ = {degrees:g}°",
        )

    return [fan(60), fan(150), fan(270)]


@figure()
def one_step() -> Drawing:
    """The cost of turning the three axes about z, and the parabola that a start of 1 rad sees."""
    angles = np.linspace(-1.5, 2.5, 81)
    e = np.ravel(so3ref.RotZ(1) - np.eye(3))
    slope = np.ravel(so3ref.RotZ(1) @ so3ref.SkewSymMat(Z))
    model = np.sum((e + np.outer(angles - 1, slope)) ** 2, axis=1)
    landed = 1 - slope @ e / (slope @ slope)
    return Plot(
        [
            Line(angles, 4 - 4 * np.cos(angles), colour="z", label="true cost"),
            Line(angles, model, colour="accent", dashed=True, label="linear model's cost"),
            Dots(1, e @ e, label="start"),
            Dots(landed, 4 - 4 * np.cos(landed), marker="ring", size=12, label="after one step"),
        ],
        x=Axis("angle from the minimum (rad)", -1.5, 2.5),
        y=Axis("cost", -0.3, 6),
    )
