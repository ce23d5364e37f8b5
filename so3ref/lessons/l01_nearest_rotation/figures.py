"""The determinant, the way to a mirror image, two repairs, and the steps of an SVD."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plans import ABOVE
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Camera,
    Curve,
    Drawing,
    View,
    aeroplane,
    box,
    circle,
    figure,
    floor,
    triad,
)


@figure(camera=Camera(25, 22), extent=1.45, centre=(0.3, 0.15, 0.5))
def signed_boxes() -> Drawing:
    """The box of the columns: a cube, a taller box, and a left-handed cube."""
    return [
        View([box(M, opacity=0.12), triad(M, length=1, labels="123")], caption=caption)
        for M, caption in [
            (np.eye(3), "det = 1"),
            (np.diag([1, 1, 1.5]), "det = 1.5"),
            (np.diag([1, -1, 1]), "det = −1: left-handed"),
        ]
    ]


@figure(camera=Camera(25, 38), extent=1.3)
def through_flat() -> Drawing:
    """No way leads from an aeroplane to its mirror image but through a flat one."""
    return [
        View([floor(1.1), aeroplane(np.diag([1, wing, 1]))], caption=caption)
        for wing, caption in [
            (1, "det = 1: a rotation"),
            (0.01, "det = 0: flat"),
            (-1, "det = −1: a reflection"),
        ]
    ]


@figure(camera=ABOVE, extent=1.05, centre=(0.3, 0.45, 0))
def two_repairs() -> Drawing:
    """Two columns that are too close, and where each repair puts them."""
    M = np.array([[1.2, 0.65, 0], [0, 1.0, 0], [0, 0, 1]])

    def view(R: Array, caption: str) -> View:
        columns = [
            Arrow(M[:, k], colour="muted", label=f"M e{index}", width=2, dashed=True)
            for k, index in enumerate("₁₂")
        ]
        repaired = triad(R, length=1, labels=("R e₁", "R e₂", ""))[:2]
        return View([columns, repaired], caption=caption)

    return [
        view(np.eye(3), "Gram–Schmidt: one column gives way"),
        view(so3ref.Mat2RotMat(M), "The nearest rotation: both do"),
    ]


@figure(camera=ABOVE, extent=1.6)
def svd_steps() -> Drawing:
    """From above. The arrows are the first two columns of V."""
    V, D, U = so3ref.RotZ(0.6), np.diag([1.5, 0.6, 0.6]), so3ref.RotZ(1.0)
    rim = np.asarray(circle().points)
    return [
        View(
            [
                aeroplane(M, scale=0.7),
                Curve(rim @ M.T, colour="muted", width=1.2),
                Arrow(M @ V[:, 0], colour="accent", width=2, label="1"),
                Arrow(M @ V[:, 1], colour="ink", width=2, label="2"),
            ],
            caption=caption,
        )
        for M, caption in [
            (np.eye(3), "At the start"),
            (V.T, "Vᵀ lines up"),
            (D @ V.T, "D stretches"),
            (U @ D @ V.T, "U turns into place"),
        ]
    ]
