"""Coordinates in two bases, signed volume, normals under a shear, and the dual basis."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.vectors import corners
from so3ref.scenes.kit import (
    AXIS_COLOURS,
    Angle,
    Array,
    Arrow,
    Camera,
    Choice,
    Curve,
    Drawing,
    Function,
    Points,
    Readout,
    Shape,
    Slider,
    View,
    X,
    Y,
    Z,
    aeroplane,
    box,
    floor,
    ghost,
    patch,
    scene,
    segments,
    triad,
)

NAMES = ("b₁", "b₂", "b₃")


def _walk(B: Array, coordinates: Array) -> list[Shape]:
    """Each leg has the colour of its basis vector."""
    points = corners(B, coordinates)
    steps = zip(points[:-1], points[1:], AXIS_COLOURS, strict=True)
    return [segments(start, end, colour=c, width=2, dashed=True) for start, end, c in steps]


@scene(
    title="One vector in two bases",
    formula="x = c₁ b₁ + c₂ b₂ + c₃ b₃,   x_to = A x_from",
    uses=[so3ref.ChangeOfBasis],
    sliders=[
        Slider("length", "length of each b", 0.5, 2, 1, step=0.05),
        Angle("turn", "turn about z", -90, 90, -15),
        Angle("lean", "lean of b₃", 0, 65, 15),
    ],
    presets={
        "Same basis": {"turn": 0, "lean": 0},
        "Twice as long": {"length": 2, "turn": 0, "lean": 0},
        "Leaning over": {"turn": 0, "lean": 65},
    },
    camera=Camera(28, 22),
    extent=1.7,
    centre=(0.2, 0.4, 0.6),
)
def two_bases(ChangeOfBasis: Function, *, length: float, turn: float, lean: float) -> Drawing:
    """Each dashed walk follows the coordinates in one basis. Both should end at the tip of x."""
    x = np.array([0.8, 1.6, 1.4])
    B = length * so3ref.RotZ(turn) @ np.column_stack([X, Y, np.sin(lean) * Y + np.cos(lean) * Z])
    A = ChangeOfBasis(np.eye(3), B)

    def view(basis: Array, coordinates: Array, labels: tuple[str, ...], caption: str) -> View:
        vector = Arrow(x, label="x")
        end = Points(basis @ coordinates, colour="yours", marker="ring", size=13)
        axes = triad(basis, length=1, labels=labels)
        return View([floor(1.3), axes, vector, _walk(basis, coordinates), end], caption=caption)

    return [
        view(np.eye(3), x, ("e₁", "e₂", "e₃"), "From the standard basis"),
        view(B, A @ x, NAMES, "To the new basis"),
        Readout("x_from", x, by_axis=True),
        Readout("x_to = A x_from", A @ x, by_axis=True),
    ]


@scene(
    title="The determinant is a signed volume",
    formula="det A = Σ sign(p) A[0, p₀] A[1, p₁] A[2, p₂]",
    uses=[so3ref.DetLeibniz],
    sliders=[
        Slider("height", "height of a₃", -1.2, 1.2, 1, step=0.05),
        Slider("slide", "slide a₃ along a₂", -0.6, 0.6, 0, step=0.05),
        Choice("order", "columns", ["a₁ a₂ a₃", "a₂ a₁ a₃"]),
    ],
    presets={
        "Flat": {"height": 0},
        "Mirrored": {"height": -1},
        "Sheared": {"slide": 0.6},
        "Two columns swapped": {"order": "a₂ a₁ a₃"},
    },
    camera=Camera(25, 20),
    extent=1.6,
    centre=(0.4, 0.4, 0),
)
def signed_volume(DetLeibniz: Function, *, height: float, slide: float, order: str) -> Drawing:
    """The box on the columns of A with an aeroplane carried in it."""
    a1, a2 = np.array([1.1, -0.3, 0]), np.array([0.4, 1.2, 0])
    swapped = order.startswith("a₂")
    a3 = height * Z + slide * a2
    A = np.column_stack([a2, a1, a3] if swapped else [a1, a2, a3])
    determinant = DetLeibniz(A)
    hand = "none" if abs(determinant) < 1e-9 else "right" if determinant > 0 else "left"
    return [
        floor(1.7),
        box(A, colour="sky" if determinant >= 0 else "accent", opacity=0.1),
        triad(A, length=1, labels=order.split()),
        aeroplane(A, offset=A.sum(axis=1) / 2, scale=0.48),
        Readout("A", A, by_axis=True),
        Readout("det A", determinant),
        Readout("Handedness", hand),
    ]


@scene(
    title="A normal is not carried like a vector",
    formula="Ax × Ay = det(A) A⁻ᵀ (x × y)",
    uses=[so3ref.CrossChangeOfBasis],
    sliders=[
        Slider("shear", "shear", -1, 1, 0.6, step=0.05),
        Slider("stretch", "stretch along x", 0.5, 1.5, 1, step=0.05),
        Angle("turn", "turn about z", -180, 180, 0),
        Choice("mirror", "mirror", ["none", "left for right"]),
    ],
    presets={
        "A rotation": {"shear": 0, "turn": 40},
        "A stretch": {"shear": 0, "stretch": 1.5},
        "A reflection": {"shear": 0, "mirror": "left for right"},
    },
    camera=Camera(15, 18),
    extent=1.6,
)
def carried_normal(
    CrossChangeOfBasis: Function, *, shear: float, stretch: float, turn: float, mirror: str
) -> Drawing:
    """The plane of the wings under A, with its normal n = e₁ × e₂ carried by A and by C."""
    wing = (1 if mirror == "none" else -1) * (Y - shear * Z)
    A = so3ref.RotZ(turn) @ np.column_stack([stretch * X, wing, Z])
    by_A, by_C = A @ Z, CrossChangeOfBasis(A) @ Z

    def angle_to_wing(v: Array) -> float:
        return float(np.degrees(np.arctan2(np.linalg.norm(np.cross(v, A @ Y)), v @ A @ Y)))

    return [
        patch(0.9 * A @ X, 0.9 * A @ Y),
        ghost(scale=0.8),
        aeroplane(A, scale=0.8),
        Arrow(by_A, colour="z", label="A n", dashed=True),
        Arrow(by_C, colour="yours", label="C n", width=4),
        Readout("A n to the wing", angle_to_wing(by_A), unit="°", digits=0, colour="z"),
        Readout("C n to the wing", angle_to_wing(by_C), unit="°", digits=0, colour="yours"),
        Readout("Length of C n", np.linalg.norm(by_C)),
    ]


@scene(
    title="A basis and its dual",
    formula="coordinate i of x is dᵢ · x",
    uses=[so3ref.DualBasis],
    sliders=[
        Angle("angle", "angle b₁ to b₂", 30, 130, 60),
        Slider("length", "length of b₂", 0.8, 1.8, 1.3, step=0.05),
        Angle("lean", "lean of b₃", 0, 45, 20),
    ],
    presets={
        "Orthonormal": {"angle": 90, "length": 1, "lean": 0},
        "One long vector": {"angle": 90, "length": 1.8, "lean": 0},
        "Narrow": {"angle": 30, "length": 1, "lean": 0},
    },
    camera=Camera(30, 38),
    extent=1.5,
)
def dual_basis(DualBasis: Function, *, angle: float, length: float, lean: float) -> Drawing:
    """The dual vectors are dashed. The first is normal to the shaded plane of b₂ and b₃."""
    b2 = length * so3ref.RotZ(angle) @ X
    B = np.column_stack([X, b2, np.cos(lean) * Z + np.sin(lean) * Y])
    D = DualBasis(B)
    across = D[:, 0] / max(np.linalg.norm(D[:, 0]), 1e-9)
    corner = 0.16 * np.array([across, across + b2 / length, b2 / length])
    return [
        floor(1.5),
        patch(b2 / 2, B[:, 2] / 2, centre=(b2 + B[:, 2]) / 2),
        triad(B, length=1, labels=NAMES),
        triad(D, length=1, labels=("d₁", "d₂", "d₃"), width=2, dashed=True),
        Curve(corner, colour="muted", width=1.5),
        Readout("D", D, by_axis=True),
        Readout("Dot products dᵢ · bⱼ", D.T @ B),
    ]
