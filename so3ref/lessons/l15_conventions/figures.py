"""A turn and its opposite reading, the common sets of axes, and the way round a change of axes."""

import numpy as np

import so3ref
from so3ref.lessons.l15_conventions.axes import basis
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.scenes.kit import (
    Arrow,
    Camera,
    Drawing,
    Label,
    View,
    X,
    Y,
    Z,
    arc,
    figure,
    floor,
    ghost,
    triad,
)

_FROM_BEHIND = Camera(150, 28)


@figure(camera=ABOVE, extent=0.95, centre=(0.25, 0.5, 0))
def active_and_passive() -> Drawing:
    """A turn of 35° given to a vector, and to the axes."""
    angle = np.radians(35)
    R, p = so3ref.RotZ(angle), so3ref.RotZ(np.radians(45)) @ X
    axes = [Arrow(X, colour="x", label="x", width=2), Arrow(Y, colour="y", label="y", width=2)]
    turned = [
        Arrow(R @ X, colour="x", label="x", width=2),
        Arrow(R @ Y, colour="y", label="y", width=2),
    ]
    before = [Arrow(each, colour="muted", width=1.2, dashed=True) for each in (X, Y, p)]
    return [
        View(
            [axes, before[2], Arrow(R @ p, label="80° from x"), arc(Z, 0.6 * p, angle)],
            caption="Active: the vector turns",
        ),
        View(
            [turned, before[:2], Arrow(p, label="10° from x"), arc(Z, 0.6 * X, angle)],
            caption="Passive: the axes turn",
        ),
    ]


@figure(camera=_FROM_BEHIND, extent=1.5)
def body_axes() -> Drawing:
    """One aeroplane, seen from behind, under four names."""
    return [
        View([ghost(), triad(basis(name))], caption=name) for name in ("FLU", "FRD", "RDF", "RUB")
    ]


@figure(camera=_FROM_BEHIND, extent=1.5)
def world_names() -> Drawing:
    """The two usual sets of axes for the ground."""
    labels = {"NED": ("x north", "y east", "z down"), "ENU": ("x east", "y north", "z up")}
    return [
        View([floor(1.2), triad(basis(name), length=1.1, labels=each)], caption=name)
        for name, each in labels.items()
    ]


@figure(camera=ABOVE, extent=1.15)
def two_ways_round() -> Drawing:
    """A vector before and after the turn, in both sets of coordinates."""
    left, right, top, bottom = -0.7 * X, 0.7 * X, 0.4 * Y, -0.4 * Y
    return [
        Label(left + top, "before"),
        Label(right + top, "after"),
        Label(left + bottom, "before"),
        Label(right + bottom, "after"),
        Label(top + 0.32 * Y, "in the source's coordinates", colour="muted"),
        Label(bottom - 0.2 * Y, "in the target's coordinates", colour="muted"),
        Arrow(0.9 * X, start=top - 0.45 * X, colour="z", width=2),
        Label(top + 0.12 * Y, "R", colour="z"),
        Arrow(0.9 * X, start=bottom - 0.45 * X, colour="accent", width=2, dashed=True),
        Label(bottom + 0.12 * Y, "?", colour="accent"),
        [Arrow(-0.56 * Y, start=side + 0.28 * Y, width=2) for side in (left, right)],
        [Label(1.17 * side, "P") for side in (left, right)],
    ]
