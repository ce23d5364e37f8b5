"""What an ellipsoid of errors means, and why it looks different from the next link."""

import numpy as np

from so3ref import RotVect2RotMat as Exp
from so3ref.lessons.l18_uncertainty.ellipsoids import ellipsoid
from so3ref.lessons.shared.drawing.vectors import BODY_AXES
from so3ref.scenes.kit import (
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
    ghost,
    triad,
)


@figure(camera=Camera(35, 28), extent=1.3)
def errors_as_vectors() -> Drawing:
    """Errors of heading spread the nose sideways, and their vectors along the fin."""
    sigma = np.array([0.05, 0.05, 0.22])
    d = sigma * np.random.default_rng(1).normal(size=(80, 3))
    attitudes: Shapes = [
        [ghost(Exp(angle * Z)) for angle in (-0.35, 0.35)],
        aeroplane(),
        Points(1.15 * Exp(d) @ X, colour="x", size=3),
    ]
    vectors: Shapes = [
        triad(length=0.62, labels=BODY_AXES, width=1.5),
        Points(d, colour="muted", size=3),
        ellipsoid(np.diag(sigma**2)),
    ]
    return [
        View(attitudes, caption="Unsure of the heading"),
        View(vectors, caption="The errors d lie along the fin", extent=0.72),
    ]


@figure(camera=Camera(65, 18), extent=1.35, centre=(0, 0, 0.3))
def one_error_two_frames() -> Drawing:
    """The axis of an error stays put while the body's axes turn under it."""
    error: Shapes = [
        Arrow(1.45 * Z, colour="accent", label="error", width=4),
        arc(Z, 0.2 * X + 1.1 * Z, 5),
    ]
    R2 = Exp(-0.7 * Y)
    before = triad(length=1.1, labels=("nose", "wing", ""), width=1.5)
    after = triad(R2, length=1.1, labels=BODY_AXES, width=1.5)
    return [
        View([aeroplane(scale=0.6), before, error], caption="For R₁: about the fin"),
        View([aeroplane(R2, scale=0.6), after, error], caption="For R₁R₂: about another axis"),
    ]
