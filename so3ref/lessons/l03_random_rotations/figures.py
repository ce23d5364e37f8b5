"""Fair and unfair clouds, conjugation, and the shells of the ball."""

import numpy as np

from so3ref import RotVect2RotMat, RotZ
from so3ref.lessons.shared.drawing.vectors import direction
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Axis,
    Camera,
    Dots,
    Drawing,
    Label,
    Line,
    Mark,
    Note,
    Plot,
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
    segments,
    surface,
    wire_sphere,
)


@figure(camera=Camera(20, 15), extent=1.2)
def polar_caps() -> Drawing:
    """The two caps beyond z = ±0.9."""
    round_about, upwards = np.linspace(0, 2 * np.pi, 37), np.linspace(np.arcsin(0.9), np.pi / 2, 6)
    cap = np.array([[direction(a, b) for a in round_about] for b in upwards])
    return [
        wire_sphere(),
        [surface(side * cap, colour="yours", opacity=0.6) for side in (1, -1)],
        Label(1.02 * Z + 0.85 * Y, "z > 0.9"),
        Label(-1.02 * Z + 0.9 * Y, "z < −0.9"),
        aeroplane(scale=0.5),
        Arrow(0.5 * X, start=0.5 * X, colour="x", label="nose"),
    ]


@figure()
def round_and_square() -> Drawing:
    """Two entries of a random matrix, before and after a turn."""
    rng = np.random.default_rng(1)
    turn = RotZ(np.pi / 4)[:2, :2]
    around = np.linspace(0, 2 * np.pi, 61)
    disc = 2 * np.array([np.cos(around), np.sin(around)])
    square = 1.8 * np.array([[1, 1, -1, -1, 1], [1, -1, -1, 1, 1]])

    def plot(cloud: Array, outline: Array, caption: str) -> Plot:
        (x, y), (u, v), (turned_u, turned_v) = cloud, outline, turn @ outline
        marks: list[Mark] = [
            Dots(x, y, colour="sky", size=3),
            Line(u, v, colour="sky"),
            Line(turned_u, turned_v, colour="accent", dashed=True),
        ]
        across, up = Axis("one entry", -4.5, 4.5), Axis("another", -3, 3)
        return Plot(marks, x=across, y=up, caption=caption, equal=True)

    return [
        plot(rng.normal(size=(2, 500)), disc, "Normal: turning (dashed) changes nothing"),
        plot(rng.uniform(-1.8, 1.8, (2, 500)), square, "Uniform: turning moves the corners"),
    ]


@figure(camera=Camera(15, 20), extent=1.15, centre=(0, 0, 0.3))
def moving_the_axis() -> Drawing:
    """The same turn about n and about Q n."""

    def turn(Q: Array, label: str) -> Shapes:
        return [
            Arrow(1.6 * Q @ Z, start=-0.4 * Q @ Z, colour="accent", label=label),
            circle(Q @ Z, 0.7, centre=0.4 * Q @ Z, colour="faint"),
            segments(0.4 * Q @ Z, [Q @ RotZ(a) @ (0.7, 0, 0.4) for a in (-0.3, 1.7)]),
            arc(Q @ Z, Q @ RotZ(-0.3) @ (0.7, 0, 0.4), 2.0, colour="yours", label="θ", width=3),
        ]

    moved: Shapes = [
        Arrow(1.6 * Z, start=-0.4 * Z, colour="muted", label="n", dashed=True, width=1.5),
        arc(-X, 0.95 * Z, 0.8, colour="muted", label="Q"),
        turn(RotVect2RotMat(-0.8 * X), "Q n"),
    ]
    return [View(turn(np.eye(3), "n"), caption="R"), View(moved, caption="Q R Qᵀ")]


@figure(camera=Camera(0, 30), extent=1.2)
def shell_and_chord() -> Drawing:
    """A step along a shell, and the chord that measures it."""
    right, up, towards = Camera(0, 30).basis()
    n, tilted = (np.cos(a) * up + np.sin(a) * right for a in (0.15, 0.8))
    shell: Shapes = [
        circle(towards, 1.1),
        Label(-0.9 * up - 1.0 * right, "angle π", colour="muted"),
        wire_sphere(0.7, colour="sky"),
        Label(-0.87 * up, "angle θ", colour="sky"),
        Arrow(0.7 * n, label="R"),
        Arrow(0.7 * tilted, colour="yours", label="T R Tᵀ"),
    ]
    d, turned = (np.sin(a) * right + np.cos(a) * up for a in (0.95, -0.95))
    chord: Shapes = [
        circle(towards),
        Points(0 * d, colour="accent"),
        Label(-0.15 * up, "n", colour="accent"),
        Arrow(d, label="d"),
        Arrow(turned, label="R d"),
        Arrow(d - turned, start=turned, colour="yours"),
        Label(0.73 * up, "d − R d", colour="yours"),
        segments(0 * d, (d + turned) / 2, dashed=True),
        arc(towards, 0.27 * d, 1.9, colour="accent"),
        Label(0.36 * up + 0.13 * right, "θ", colour="accent"),
    ]
    return [
        View(shell, caption="A step along a shell in the ball"),
        View(chord, caption="That step, seen from the tip of n"),
    ]


@figure()
def largest_gap() -> Drawing:
    """Twelve sorted angles as a staircase, beside the share that the law gives them."""
    angles = np.array([0.9, 1.2, 1.45, 1.6, 1.75, 1.9, 2.0, 2.4, 2.6, 2.75, 2.9, 3.05])
    shares = np.arange(1, 13) / 12
    grid = np.linspace(0, np.pi, 60)
    law, at_angles = ((theta - np.sin(theta)) / np.pi for theta in (grid, angles))
    k = np.argmax(np.abs(shares - at_angles))
    steps = np.repeat([0, *angles, np.pi], 2)[1:-1], np.repeat([0, *shares], 2)
    marks: list[Mark] = [
        Line(*steps, colour="sky", label="the sample: k / N"),
        Line(grid, law, label="the law: F(θ)", dashed=True),
        Line(angles[[k, k]], [at_angles[k], shares[k]], colour="accent", width=4),
        Note(angles[k] - 0.2, shares[k] + 0.07, "largest gap", colour="accent"),
    ]
    ticks = {0.0: "0", np.pi / 2: "π/2", np.pi: "π"}
    return Plot(marks, x=Axis("θ", 0, np.pi, ticks=ticks), y=Axis("share up to θ", 0, 1.05))
