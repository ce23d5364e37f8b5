"""The powers of a skew matrix, geodesics, and the maps along them."""

import numpy as np

from so3ref.lessons.shared.drawing.dome import RADIUS, dome, on_dome, place, tangent, tangent_plane
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.scenes.kit import (
    Arrow,
    Camera,
    Curve,
    Drawing,
    Label,
    Points,
    X,
    Y,
    Z,
    arc,
    circle,
    figure,
    segments,
    wire_sphere,
)


@figure(camera=Camera(25, 28), extent=1.05, centre=(0, 0, 0.2))
def quarter_turns() -> Drawing:
    """Each cross product with n is a quarter turn in the plane across it."""
    x = X + 0.9 * Z
    powers = {"S x": Y, "S²x": -X, "S³x = −S x": -Y, "S⁴x = −S²x": X}
    return [
        circle(Z),
        Arrow(1.1 * Z, colour="accent", label="n", width=1.5),
        Arrow(x, label="x"),
        segments(x, X, dashed=True),
        [Arrow(tip, colour="yours", label=label) for label, tip in powers.items()],
    ]


@figure(camera=Camera(45, 25), extent=1.15)
def great_circle() -> Drawing:
    """Two geodesics of a sphere join the same points."""
    return [
        wire_sphere(),
        arc(Z, X, np.pi / 2, colour="yours", width=4),
        arc(Z, X, -3 * np.pi / 2, colour="accent"),
        Points(X, label="A", size=10),
        Points(Y, label="B", size=10),
        Label((0.72, 0.72, -0.17), "a geodesic, and shortest", colour="yours"),
        Label((-0.72, -0.72, 0.18), "a geodesic, but not shortest", colour="accent"),
    ]


@figure(camera=ABOVE, extent=0.8, centre=(0.6, 0.3, 0))
def useful_part() -> Drawing:
    """A slice of the ball of rotation vectors, with a path that strays."""
    t = np.linspace(0, 1, 41)
    end = 1.4
    bearing = 0.6 * np.sin(np.pi * t) ** 2
    path = end * t[:, None] * np.column_stack([np.cos(bearing), np.sin(bearing), 0 * t])
    here, velocity = path[13], 4 * (path[14] - path[12])
    n = here / np.linalg.norm(here)
    around = np.linspace(-0.15, 0.65, 30)
    shell = np.column_stack([np.cos(around), np.sin(around), 0 * around])
    radius, useful = np.linalg.norm(here), (n @ velocity) * n
    return [
        [Curve(size * shell, colour="sky", width=1.5) for size in (radius, end)],
        Label(radius * shell[0] - 0.07 * Y, "angle φ", colour="sky"),
        Label(end * shell[0] - 0.07 * Y, "angle θ", colour="sky"),
        segments(0 * X, end * X, colour="yours", width=3),
        Label(X - 0.08 * Y, "steady turn", colour="yours"),
        Curve(path, colour="muted", dashed=True),
        Arrow(velocity, start=here, label="velocity"),
        Arrow(useful, start=here, colour="accent", label="n · ω"),
        segments(here + velocity, here + useful, width=1),
        Points(0 * X, label="I"),
        Points([here, end * X]),
    ]


@figure(camera=Camera(8, 22), extent=1.05, centre=(0, 0, -0.2))
def exp_and_log() -> Drawing:
    """A tangent vector, and the geodesic of the same length that it starts."""
    start, angle = place(-0.25), 0.95
    path = on_dome(np.array([place(t - 0.25) for t in np.linspace(0, angle)]))
    tip = on_dome(start) + RADIUS * angle * start @ Y
    return [
        dome(),
        tangent_plane(start, "R"),
        tangent(start, RADIUS * angle, 0, "X", "yours"),
        Curve(path, colour="accent", width=4),
        Points(path[-1], label="U", size=9),
        Arrow(0.8 * (path[-1] - tip), start=0.1 * path[-1] + 0.9 * tip, colour="muted", width=1.5),
        Label((path[-1] + tip) / 2 + 0.2 * Y, "Exp", colour="muted"),
        Arrow(0.6 * (tip - path[-1]), start=0.85 * path[-1] + 0.15 * tip - 0.15 * Y, width=1.5),
        Label((path[-1] + tip) / 2 - 0.35 * Y, "Log"),
        Label(path[22] - 0.17 * Z, "geodesic", colour="accent"),
    ]
