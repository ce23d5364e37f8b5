"""Yaw, pitch and roll one by one, the gimbal, the axes of its motors, and Slerp's arc."""

import numpy as np

import so3ref
from so3ref.lessons.l13_euler_angles.scenes import gimbal
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Camera,
    Curve,
    Drawing,
    Points,
    Shapes,
    View,
    X,
    Y,
    Z,
    aeroplane,
    arc,
    figure,
    floor,
    ghost,
    segments,
)


@figure(camera=Camera(0, 25), extent=1.6)
def yaw_pitch_roll() -> Drawing:
    """Each turn starts from its ghost, about an axis that the earlier turns have moved."""
    stages = so3ref.Euler2RotMat(*np.tril(np.tile([0.8, 0.5, 0.7], (4, 1)), -1).T)
    turns = [
        (2, "1. Yaw about the fin"),
        (1, "2. Pitch about the wing"),
        (0, "3. Roll about the nose"),
    ]
    views = []
    for before, after, (k, caption) in zip(stages, stages[1:], turns, strict=False):
        axis = before[:, k]
        turn = arc(axis, 0.25 * before[:, k - 1], 4.5, centre=1.15 * axis)
        shapes: Shapes = [
            floor(),
            ghost(before),
            aeroplane(after),
            Arrow(1.6 * axis, colour="accent"),
            turn,
        ]
        views.append(View(shapes, caption=caption))
    return views


@figure(extent=1.9)
def gimbal_parts() -> Drawing:
    """The rings at rest, and with each of them turned."""
    return [
        View([gimbal(so3ref.Euler2RotMat, *angles)], caption=caption)
        for angles, caption in [
            ((0, 0, 0), "All three angles 0"),
            ((0.3, 0.45, 0.5), "Each ring turned"),
        ]
    ]


@figure(camera=Camera(-62, 16), extent=1.5)
def motor_axes() -> Drawing:
    """The roll axis dips by the pitch, in the upright plane across the pitch axis."""
    pitch = 0.65
    R = so3ref.Euler2RotMat(0, pitch, 0)
    return [
        floor(),
        ghost(R),
        Arrow(1.3 * Z, colour="z", label="yaw axis e₃"),
        Arrow(1.3 * Y, colour="y", label="pitch axis"),
        Arrow(1.5 * R @ X, colour="x", label="roll axis R e₁"),
        segments(0 * X, 1.4 * X, dashed=True),
        arc(Y, 1.15 * X, pitch, label="β"),
        arc(Y, 0.8 * Z, np.pi / 2, colour="muted", label="π/2"),
    ]


@figure(camera=ABOVE, extent=0.72, centre=(0.3, 0.5, 0))
def slerp_arc() -> Drawing:
    """The plane of two quaternions, which cuts the unit sphere in a circle."""
    omega, t = 2.0, 0.35

    def at(angle: float | Array) -> Array:
        return np.asarray(so3ref.RotZ(angle) @ X)

    return [
        Curve(at(np.linspace(-0.15, 2.2, 60)), colour="muted", width=1.2),
        Arrow(at(0), label="q₀"),
        Arrow(at(omega), label="q₁"),
        Arrow(Y, colour="muted", label="p", width=2, dashed=True),
        Arrow(at(t * omega), colour="z", label="q(t)"),
        Points(at(np.linspace(0, omega, 21)), colour="z", size=4),
        arc(Z, 0.22 * X, omega, label="Ω"),
        arc(Z, 0.5 * X, t * omega, colour="z", label="tΩ"),
    ]
