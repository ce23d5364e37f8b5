"""Centring two clouds, the pull on a mean, and two ways to take a step."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Curve,
    Drawing,
    Points,
    Shapes,
    View,
    X,
    Y,
    Z,
    arc,
    figure,
    segments,
)


@figure(camera=ABOVE, extent=1.45)
def centre_then_turn() -> Drawing:
    """Four simulated points and a noisy scan of them. The outlines only guide the eye."""
    a = np.array([(0.8, -0.1, 0), (-0.2, 0.45, 0), (-0.45, 0, 0), (-0.15, -0.35, 0)])
    R = so3ref.RotZ(1.0)
    b = a @ R.T + 0.06 * np.array([(1, 0, 0), (-1, 1, 0), (0, -1, 0), (0, 0, 0)])

    def cloud(points: Array, label: str, *, scan: bool = False) -> list[Curve | Points]:
        outline = Curve(points[[0, 1, 2, 3, 0]], colour="muted", width=1, dashed=scan)
        dots = (
            Points(points, colour="accent", size=13, marker="ring", label=label)
            if scan
            else Points(points, colour="z", label=label)
        )
        return [outline, dots, Points(points.mean(axis=0), marker="cross", size=7)]

    shift = np.array([0.6, 0.4, 0])
    return [
        View([cloud(a - shift, "xᵢ"), cloud(b + shift, "yᵢ", scan=True)], caption="As measured"),
        View([cloud(a, "aᵢ"), cloud(b, "bᵢ", scan=True)], caption="Each centred", extent=1.1),
        View([cloud(a @ R.T, "R aᵢ"), cloud(b, "", scan=True)], caption="Turned", extent=1.1),
    ]


@figure(camera=ABOVE, extent=1.15)
def pulls_cancel() -> Drawing:
    """Three measurements as seen from a guess and from the mean, drawn flat."""
    points = np.array([(0.95, 0.3, 0), (-0.2, 0.65, 0), (-0.75, -0.95, 0)]) * 0.95

    def seen_from(M: Array, caption: str) -> View:
        shapes: Shapes = [
            [Arrow(p - M, start=M, colour="z", width=2), Points(p, label=f"R{index}")]
            for p, index in zip(points, "₁₂₃", strict=True)
        ]
        pull = Arrow(-M, start=M, colour="accent", label="mean of the rᵢ") if M.any() else None
        return View([shapes, pull, Points(M, colour="accent", label="M")], caption=caption)

    return [
        seen_from(np.array([0.6, -0.65, 0]), "From a guess, the vectors rᵢ pull one way"),
        seen_from(np.zeros(3), "From the mean, they cancel"),
    ]


@figure(camera=ABOVE, extent=0.72, centre=(0.6, 0.45, 0))
def two_steps() -> Drawing:
    """The nose after one long step, along the tangent and along the turn."""
    angle = 0.9
    return [
        Curve(so3ref.RotZ(np.linspace(-0.15, 1.5, 40)) @ X, colour="muted", width=1.2),
        Arrow(X, colour="x", label="nose"),
        Arrow(angle * Y, start=X, colour="ink", width=2, label="straight step"),
        segments(0 * X, [X + angle * Y, so3ref.RotZ(angle) @ X], dashed=True),
        arc(Z, X, angle, width=3),
        Points(so3ref.RotZ(angle) @ X, colour="accent", label="true turn"),
    ]
