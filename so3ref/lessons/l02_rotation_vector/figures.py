"""The axis, the parts of a turned vector, and the ball of rotation vectors."""

import numpy as np

from so3ref import RotVect2RotMat, RotZ
from so3ref.lessons.shared.drawing.plans import ABOVE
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
    circle,
    figure,
    ghost,
    patch,
    segments,
    wire_sphere,
)

_ALONG, _ACROSS = 1.2 * Z, RotZ(-0.5) @ X
_POINT = _ALONG + _ACROSS
_AXIS = Arrow(2.0 * Z, start=-0.1 * Z, colour="accent", label="n", width=1.5)


@figure(camera=Camera(40, 35), extent=1.35)
def axis_and_angle() -> Drawing:
    """An aeroplane before and after a turn, with the axis and the plane across it."""
    tilt = RotVect2RotMat([0.3, 0.1, 0])
    n, theta = tilt @ Z, 1.7
    return [
        patch(tilt @ X, tilt @ Y, opacity=0.1),
        Arrow(1.9 * n, start=-0.7 * n, colour="accent", label="n"),
        ghost(scale=0.85),
        aeroplane(RotVect2RotMat(theta * n), scale=0.85),
        arc(n, 0.9 * X, theta, label="θ"),
    ]


@figure(camera=Camera(-50, 22), extent=1.15, centre=(0, 0, 0.9))
def around_the_axis() -> Drawing:
    """r × x, drawn at the tip of x, is tangent to the circle that x would follow."""
    return [
        circle(Z, centre=_ALONG, dashed=True),
        segments(_ALONG, _POINT, dashed=True),
        Arrow(0.6 * Z, colour="accent", label="r"),
        segments(0 * Z, 1.7 * Z, colour="faint"),
        Arrow(_POINT, label="x"),
        Arrow(np.cross(0.6 * Z, _POINT), start=_POINT, colour="yours", label="r × x"),
    ]


@figure(camera=Camera(15, 27), extent=1.1, centre=(0, 0, 0.95))
def along_and_across() -> Drawing:
    """The parts of x, and the parts of R x."""
    theta, sideways = 1.15, np.cross(Z, _POINT)
    common: Shapes = [_AXIS, circle(Z, centre=_ALONG), Arrow(_ALONG, colour="accent", width=4)]
    common = [common, Label(0.5 * Z - 0.13 * Y, "x∥", colour="accent")]
    kept = np.cos(theta) * _ACROSS
    before: Shapes = [
        Arrow(_POINT, label="x"),
        Arrow(_ACROSS, start=_ALONG, colour="sky"),
        Label(_ALONG + 0.5 * _ACROSS + 0.18 * Z - 0.12 * Y, "x⊥", colour="sky"),
        Arrow(sideways, start=_ALONG, colour="y", label="n × x", dashed=True),
    ]
    after: Shapes = [
        segments(_ALONG, _POINT, dashed=True),
        arc(Z, _POINT, theta, colour="ink"),
        Label(_ALONG + RotZ(0.3) @ (1.25 * _ACROSS), "θ"),
        Arrow(kept, start=_ALONG, colour="sky"),
        Label(_ALONG + 0.3 * _ACROSS + 0.1 * Z - 0.38 * Y, "cos θ x⊥", colour="sky"),
        Arrow(np.sin(theta) * sideways, start=_ALONG + kept, colour="y", dashed=True),
        Label(_ALONG + 0.1 * X + 0.55 * Y, "sin θ n × x", colour="y"),
        Arrow(RotZ(theta) @ _POINT, colour="yours", label="R x"),
    ]
    return [
        View([common, before], caption="Along, across and sideways"),
        View([common, after], caption="After a turn by θ"),
    ]


@figure(camera=ABOVE, extent=1.2)
def there_and_back() -> Drawing:
    """From the tip of the axis: the turns by θ and −θ are mirror images."""
    theta = 0.95
    there, back, middle = RotZ(theta) @ X, RotZ(-theta) @ X, np.cos(theta) * X
    shapes: Shapes = [
        circle(Z),
        Points(0 * X, colour="accent"),
        Label(-0.12 * X, "n", colour="accent"),
        Arrow(X, label="x", width=2),
        Arrow(there, colour="yours", label="R x"),
        Arrow(back, colour="yours", label="Rᵀx"),
        arc(Z, 0.33 * X, theta, colour="muted", label="θ"),
        arc(Z, 0.33 * X, -theta, colour="muted", label="−θ"),
        Arrow(there - middle, start=middle, colour="y", dashed=True),
        Arrow(back - middle, start=middle, colour="y", dashed=True),
        Label((1.35, 0.5, 0), "+ sin θ n × x", colour="y"),
        Label((1.35, -0.5, 0), "− sin θ n × x", colour="y"),
    ]
    return View(shapes, caption="Seen from the tip of the axis")


@figure(camera=Camera(20, 18), extent=1.25)
def ball_of_rotations() -> Drawing:
    """The ball of radius π, drawn with radius 1."""
    n = np.array([-0.2, 0.85, 0.5]) / np.linalg.norm([-0.2, 0.85, 0.5])
    return [
        wire_sphere(),
        segments(-n, n, colour="accent", dashed=True),
        Points(0 * n, label="I"),
        Arrow(0.7 * Z - 0.25 * Y, colour="yours", label="r"),
        Points([n, -n], colour="accent", size=11),
        Label(1.05 * n + 0.62 * Y + 0.1 * Z, "half turn about n", colour="accent"),
        Label(-1.05 * n - 0.68 * Y - 0.1 * Z, "the same half turn", colour="accent"),
    ]
