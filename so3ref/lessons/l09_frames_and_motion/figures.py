"""The robot and its parcel, points and frames, chained motions, planes and rulers."""

import so3ref
from so3ref.lessons.shared.drawing.plans import ABOVE, at, step
from so3ref.lessons.shared.drawing.vectors import corners
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Camera,
    Colour,
    Curve,
    Drawing,
    Label,
    Points,
    Shape,
    Shapes,
    View,
    X,
    Y,
    Z,
    aeroplane,
    figure,
    patch,
    segments,
    triad,
)


@figure(camera=ABOVE, extent=1.7, centre=(1, 0.9, 0))
def robot_and_parcel() -> Drawing:
    """One drive, with the parcel left on the floor and with the parcel carried."""
    drive: Shapes = [
        Points(at(0, 0), colour="muted", marker="ring", size=18),
        Label(at(0, -0.3), "start", colour="muted"),
        Arrow(at(0.85, 0), colour="muted", dashed=True, width=2),
        Points(at(1, 0), size=18),
        Label(at(1, -0.3), "robot"),
        Arrow(0.65 * Y, start=at(1, 0), colour="x", label="ahead", width=2),
    ]

    def parcel(place: Array, colour: Colour, label: str) -> Shape:
        return Points(place, colour=colour, marker="square", size=16, label=label)

    carried: Shapes = [
        parcel(at(2, 0), "faint", ""),
        step(at(1.92, 0.16), at(1.08, 1.84), colour="muted"),
        parcel(at(1, 2), "yours", "parcel"),
    ]
    return [
        View([drive, parcel(at(2, 0), "yours", "parcel")], caption="The parcel stays"),
        View([drive, carried], caption="The parcel is carried"),
    ]


@figure(camera=ABOVE, extent=1.6, centre=(2, 0.8, 0))
def points_and_steps() -> Drawing:
    """Steps between three points, and one of them started elsewhere."""
    P, Q, S, elsewhere = at(0, 0), at(0.9, 1.4), at(2.4, 0.5), at(3, 0)
    return [
        [Points(point, label=name) for point, name in ((P, "P"), (Q, "Q"), (S, "S"))],
        step(P, Q, "Q − P", "accent", aside=0.4),
        step(Q, S, "S − Q", "z", aside=0.25),
        step(P, S, "S − P", aside=-0.22),
        step(elsewhere, elsewhere + Q - P, "also Q − P", "accent", aside=-0.6),
    ]


@figure(camera=ABOVE, extent=1.7, centre=(1.6, 0.9, 0))
def two_frames() -> Drawing:
    """One point, reached from two origins."""
    point = at(1.7, 1.9)

    def frame(origin: Array, turn: float, name: str, colour: Colour) -> Shapes:
        B = so3ref.RotZ(turn)
        return [
            Curve(corners(B, B.T @ (point - origin), origin), colour=colour, dashed=True),
            triad(B, offset=origin, length=0.7, labels=("b₁", "b₂", ""), width=2)[:2],
            Points(origin),
            Label(origin - 0.28 * Y, name, colour=colour),
        ]

    return [
        frame(at(0, 0), 0, "frame “from”", "muted"),
        frame(at(3, 0.1), 1.2, "frame “to”", "accent"),
        Points(point, colour="yours", marker="square", size=14, label="parcel"),
    ]


@figure(camera=ABOVE, extent=1.9, centre=(2, 0.6, 0))
def chained_motions() -> Drawing:
    """Two motions, the one that does the work of both, and its inverse."""
    return [
        aeroplane(so3ref.RotZ(1.2), scale=0.5),
        aeroplane(so3ref.RotZ(0.2), offset=at(2, 1.6), scale=0.5),
        aeroplane(so3ref.RotZ(-0.9), offset=at(4, 0), scale=0.5),
        step(at(0.5, 0.55), at(1.45, 1.3), "(R₁, t₁)", aside=0.4),
        step(at(2.6, 1.3), at(3.5, 0.55), "(R₂, t₂)", aside=0.4),
        step(at(0.7, 0.05), at(3.3, 0.05), "(R, t)", "accent"),
        step(at(3.3, -0.25), at(0.7, -0.25), "its inverse", "muted"),
    ]


@figure(camera=Camera(-50, 20), extent=1.5, centre=(0, 0, 0.5))
def meeting_planes() -> Drawing:
    """Two walls' equations leave a line of places."""
    return [
        patch(X, 0.7 * Z, centre=0.6 * Z, opacity=0.14),
        patch(Y, 0.7 * Z, centre=0.6 * Z, colour="accent", opacity=0.14),
        Curve([-0.3 * Z, 1.5 * Z]),
        Points(0.35 * Z, label="one solution"),
        Arrow(0.6 * Z, start=0.35 * Z, colour="yours", label="a step"),
    ]


@figure(camera=ABOVE, extent=1.6, centre=(1.2, 0.8, 0))
def rulers() -> Drawing:
    """A sum by sliding, and a multiple by a parallel."""
    o, x, y = at(0, 0), at(1.6, 0.3), at(0.6, 1.3)
    adding: Shapes = [
        step(o, x, "x", "x", aside=-0.2),
        step(o, y, "y", "y"),
        step(x, x + y, "y, slid", "y", aside=-0.45),
        Arrow(x + y, colour="accent", label="x + y"),
    ]
    tip, one, a = at(0.7, 0.9), at(1.2, 0), 1.9
    scaling: Shapes = [
        segments(o, 2.2 * one),
        segments([one, a * one], [tip, a * tip], dashed=True),
        [Points(mark, marker="square", label=name) for mark, name in ((one, "1"), (a * one, "a"))],
        Arrow(a * tip, colour="yours", label="a x", width=2),
        step(o, tip, "x", "x"),
    ]
    origin = Points(o, label="o")
    return [View([origin, adding], caption="Adding"), View([origin, scaling], caption="Scaling")]
