"""Where the axes land, one point in two frames, and the axes to turn about."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Camera,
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
    triad,
    world_axes,
)

_TURN = np.radians(50)
_R = so3ref.RotZ(_TURN)


@figure(camera=Camera(15, 32), extent=1.55)
def columns() -> Drawing:
    """The aeroplane on its axes, before and after a turn about z."""
    before: Shapes = [floor(), aeroplane(scale=0.85), triad(labels=("e₁", "e₂", "e₃"))]
    after: Shapes = [
        floor(),
        world_axes(labels=("x", "y", "")),
        aeroplane(_R, scale=0.85),
        triad(_R, labels=("R e₁", "R e₂", "R e₃")),
        arc(Z, 1.1 * X, _TURN, label="θ"),
        arc(Z, 1.1 * Y, _TURN, label="θ"),
    ]
    return [View(before, caption="At the start"), View(after, caption="Turned by θ about z")]


@figure(camera=ABOVE, extent=1.2, centre=(0.15, 0.45, 0))
def two_frames() -> Drawing:
    """From above: a point that stays put, read against the world's axes and the body's."""
    point = np.array([0.45, 1.0, 0])

    def reading(R: Array, labels: tuple[str, str], name: str) -> View:
        along = R.T @ point
        return View(
            [
                aeroplane(_R, scale=0.55),
                Arrow(1.35 * R[:, 0], colour="x", label=labels[0]),
                Arrow(1.35 * R[:, 1], colour="y", label=labels[1]),
                segments(point, (R * along).T[:2], dashed=True),
                Points(point, colour="accent", size=11, label="bird"),
            ],
            caption=f"In the {name}: ({along[0]:.2f}, {along[1]:.2f}, 0)",
        )

    return [
        reading(np.eye(3), ("x", "y"), "world's frame w"),
        reading(_R, ("nose", "wing"), "body's frame b"),
    ]


@figure(camera=Camera(15, 35), extent=1.6)
def three_turns() -> Drawing:
    """A positive turn about each axis, from the ghost."""
    return [
        View(
            [
                world_axes(1.5),
                ghost(),
                aeroplane(so3ref.RotVect2RotMat(0.6 * axis)),
                arc(axis, 0.3 * start, 4.5, centre=1.15 * axis),
            ],
            caption=caption,
        )
        for axis, start, caption in [
            (X, Y, "About x: y towards z"),
            (Y, Z, "About y: z towards x"),
            (Z, X, "About z: x towards y"),
        ]
    ]


@figure(extent=1.75)
def two_axes() -> Drawing:
    """The two lines that "the x axis" can mean, once the aeroplane has turned."""
    R = so3ref.RotZ(np.pi / 2)
    return [
        View(
            [
                floor(),
                world_axes(1.75),
                aeroplane(R, scale=0.8),
                segments(-1.4 * axis, 1.4 * axis, colour="accent", width=3),
                arc(axis, 0.25 * Z, 4.5, centre=1.1 * axis),
            ],
            caption=caption,
        )
        for axis, caption in [(X, "About the world's x axis"), (R @ X, "About the body's x axis")]
    ]
