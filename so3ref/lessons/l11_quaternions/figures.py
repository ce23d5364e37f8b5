"""A turn beside its quaternion, and the cycle of Hamilton's units."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.lessons.shared.drawing.plots import UNIT_TICKS, unit_circle
from so3ref.lessons.shared.drawing.vectors import direction
from so3ref.scenes.kit import (
    Arrow,
    Axis,
    Camera,
    Drawing,
    Label,
    Line,
    Mark,
    Note,
    Plot,
    X,
    Z,
    aeroplane,
    arc,
    figure,
    ghost,
)


@figure(camera=Camera(30, 26), extent=1.35)
def half_the_angle() -> Drawing:
    """A third of a turn takes the quaternion a sixth of the way round its circle."""
    theta = np.radians(120)
    w, along = np.cos(theta / 2), np.sin(theta / 2)
    wedge = 0.3 * np.exp(1j * np.linspace(0, theta / 2, 20))
    marks: list[Mark] = [
        unit_circle(),
        Line([w, w, 0], [0, along, along], colour="muted", dashed=True, width=1),
        Line(wedge.real, wedge.imag, colour="accent"),
        Line([0, w], [0, along], colour="yours", width=3, arrow=True),
        Note(0.48, 0.2, "θ/2", colour="accent"),
        Note(w + 0.12, along + 0.14, "q"),
    ]
    return [
        Arrow(1.2 * Z, label="n"),
        ghost(),
        aeroplane(so3ref.RotZ(theta)),
        arc(Z, 1.1 * X, theta, label="θ"),
        Plot(
            marks,
            x=Axis("w", -1.3, 1.3, ticks=UNIT_TICKS),
            y=Axis("part of u along n", -1.3, 1.3, ticks=UNIT_TICKS),
            equal=True,
        ),
    ]


@figure(camera=ABOVE, extent=3)
def ijk() -> Drawing:
    """The product of two units is the third, if it follows the arrows."""
    places = direction(np.pi / 2) @ so3ref.RotZ(2 * np.pi / 3 * np.arange(3))
    return [
        [Label(place, unit), arc(-Z, so3ref.RotZ(-0.3) @ place, 2 * np.pi / 3 - 0.6)]
        for place, unit in zip(places, "ijk", strict=True)
    ]
