"""Three velocity fields, the path of the origin, a lever arm, and an arm bent from its tip."""

import numpy as np

import so3ref
from so3ref.lessons.l17_twists.scenes import field, grid
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Curve,
    Drawing,
    Label,
    Points,
    Shapes,
    View,
    X,
    Y,
    Z,
    arc,
    figure,
    ghost,
)


@figure(camera=ABOVE, extent=1.9)
def three_fields() -> Drawing:
    """A spin and a slide add up to a spin about another point."""

    def view(omega: Array, v: Array, caption: str, still: Array | None = None) -> View:
        ring = None if still is None else Points(still, colour="accent", marker="ring", size=14)
        origin = Points(0 * X, label="0")
        return View([field(omega, v, grid(0 * X, 1.6, 0.5), 0.25), ring, origin], caption=caption)

    return [
        view(Z, 0 * X, "ω × x", 0 * X),
        view(0 * Z, X, "v"),
        view(Z, X, "ω × x + v", Y),
    ]


@figure(camera=ABOVE, extent=1.25, centre=(0.7, 0.7, 0))
def path_of_the_origin() -> Drawing:
    """A steady turn to the left, with the velocity at three moments."""
    omega, v = 2.1 * Z, 1.8 * X
    times = np.linspace(0, 1, 41)[:, None]
    Rs, ts = so3ref.ExpMotion(times * omega, times * v)
    return [
        Curve(ts, colour="muted", dashed=True),
        [ghost(Rs[k], offset=ts[k], scale=0.25) for k in (0, 20, 40)],
        [
            Arrow(0.3 * Rs[k] @ v, start=ts[k], colour="z", width=2, label=label)
            for k, label in ((0, "v"), (20, "R(½) v"), (40, "R(1) v"))
        ],
        Arrow(ts[-1], colour="accent"),
        Label(ts[-1] / 2 - 0.12 * X + 0.05 * Y, "t", colour="accent"),
    ]


@figure(camera=ABOVE, extent=1.15, centre=(0.9, 0, 0))
def lever_arm() -> Drawing:
    """The origin of a, seen from the origin of b."""
    t, R = np.array([1.6, 0.3, 0]), so3ref.RotZ(0.7)

    def frame(R: Array, origin: Array, name: str) -> Drawing:
        return [
            Arrow(0.5 * R @ X, start=origin, colour="x", width=2),
            Arrow(0.5 * R @ Y, start=origin, colour="y", width=2),
            Points(origin),
            Label(origin - 0.13 * R @ (X + Y), name),
        ]

    return [
        frame(np.eye(3), 0 * X, "a"),
        frame(R, t, "b"),
        Arrow(-t, start=t, colour="muted", width=1.5, dashed=True),
        Label(t / 2 + 0.12 * Y, "−t", colour="muted"),
        arc(Z, -0.33 * Y, 1.9, centre=t, label="ω"),
        Arrow(0.45 * np.cross(Z, -t), colour="z", label="velocity at a's origin"),
    ]


@figure(camera=ABOVE, extent=1.05, centre=(0.75, 0.55, 0))
def tip_first() -> Drawing:
    """An arm of two links reaches a pose by turning about axes that are still at rest."""
    rest = np.array([0 * X, 0.85 * X, 1.5 * X])
    bent = np.array([*rest[:2], rest[1] + 0.65 * so3ref.RotZ(1.1) @ X])
    raised = bent @ so3ref.RotZ(0.6).T

    def arm(before: Array, after: Array, joint: Array, angle: float, caption: str) -> View:
        shapes: Shapes = [
            Curve(before, colour="muted", dashed=True),
            Curve(after, colour="yours", width=6),
            Points(after[:2], size=10),
            Points(joint, colour="accent", marker="ring", size=20),
            arc(Z, before[2] - joint, angle, centre=joint),
        ]
        return View(shapes, caption=caption)

    return [
        arm(rest, bent, rest[1], 1.1, "First the elbow"),
        arm(bent, raised, rest[0], 0.6, "Then the shoulder, which has not moved"),
    ]
