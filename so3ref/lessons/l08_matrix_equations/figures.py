"""A propeller's symmetry, the frames of a hand and its camera, and what one pair leaves open."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plans import ABOVE, at, corner_frames, step
from so3ref.scenes.kit import (
    Arrow,
    Camera,
    Drawing,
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
    surface,
)


@figure(camera=Camera(20, 35), extent=1.3)
def propeller() -> Drawing:
    """Three blades, which a third of a turn takes into each other."""
    along = np.linspace(0, 1, 25)
    edge = np.outer(0.2 * np.sin(np.pi * along**1.6), Y)
    blade = np.stack([np.outer(along, X) + side * edge for side in (1, -1)])
    return [
        [surface(blade @ R.T) for R in so3ref.RotZ(2 * np.pi / 3 * np.arange(3))],
        Arrow(0.9 * Z, colour="z", label="z"),
        arc(Z, 1.1 * X, 2 * np.pi / 3, label="R"),
    ]


@figure(camera=ABOVE, extent=1.75, centre=(0, 0.1, 0))
def hand_eye_square() -> Drawing:
    """Two ways from the hand before a turn to the camera after it."""
    return [
        corner_frames(
            {
                "hand before: H": 0,
                "hand after: H A": 0.7,
                "camera before: H X": -0.45,
                "camera after": 0.25,
            }
        ),
        step(at(-0.85, -0.85), at(0.95, -0.85), "A", "accent"),
        step(at(-0.85, 0.85), at(0.95, 0.85), "B", "accent"),
        [step(at(side, -0.25), at(side, 0.6), "X") for side in (-1.5, 1.5)],
    ]


@figure(camera=Camera(30, 22), extent=1.35)
def spun_guess() -> Drawing:
    """A mounting, and another that takes the same axis of the camera to the hand's axis."""
    mount = so3ref.RotVect2RotMat([-0.3, -0.25, 0])
    axis = Arrow(2 * Z, start=-0.8 * Z, colour="accent", label="a", width=2)
    spun: Shapes = [
        aeroplane(so3ref.RotZ(1.3) @ mount),
        ghost(mount),
        arc(Z, 1.1 * mount @ X, 1.3, label="Q"),
    ]
    return [
        View([floor(), axis, aeroplane(mount)], caption="The true mounting X"),
        View([floor(), axis, spun], caption="Q X fits the pair as well"),
    ]
