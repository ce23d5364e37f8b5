"""The length of a tangent vector, an orthonormal basis, and what bi-invariance means."""

from dataclasses import replace
from functools import partial

import numpy as np

import so3ref
from so3ref import RotVect2RotMat, SkewSymMat
from so3ref.lessons.shared.drawing.plots import degree_axis
from so3ref.lessons.shared.drawing.vectors import components, direction, velocities
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Axis,
    Camera,
    Choice,
    Curve,
    Dots,
    Drawing,
    Function,
    Line,
    Mark,
    Plot,
    Readout,
    Slider,
    View,
    aeroplane,
    ball,
    floor,
    scene,
    world_axes,
)

AXES = np.eye(3)
# For the weighted product, rolling is cheap and pitching is dear.
WEIGHTS = np.array([0.5, 2.0, 1.0])


@scene(
    title="Three speeds, one rate of turn",
    formula="⟨X, X⟩ = Tr(XᵀX) / 2 = (‖X e₁‖² + ‖X e₂‖² + ‖X e₃‖²) / 2",
    uses=[so3ref.ScalRotId],
    sliders=[
        Angle("elevation", "axis up from the floor", -90, 90, 55),
        Angle("azimuth", "axis round from x", -180, 180, -15),
        Slider("rate", "rate in rad/s", 0, 1.5, 1),
    ],
    presets={
        "Yaw": {"elevation": 90},
        "Roll": {"elevation": 0, "azimuth": 0},
        "Equal shares": {"elevation": 35, "azimuth": 135},
    },
    extent=1.4,
)
def turning_speed(ScalRotId: Function, *, elevation: float, azimuth: float, rate: float) -> Drawing:
    """The velocities of the three tips, and the circles that they are tangent to."""
    axis = direction(azimuth, elevation)
    X = SkewSymMat(rate * axis)
    round_trip = RotVect2RotMat(np.linspace(0, 2 * np.pi, 61)[:, None] * axis)
    return [
        [Curve(round_trip @ tip, colour="faint", width=1.2) for tip in AXES],
        Arrow(1.35 * axis, colour="accent", label="axis", dashed=True),
        aeroplane(),
        velocities(AXES, X, scale=0.7),
        Readout("Squared speeds", (X**2).sum(axis=0), by_axis=True),
        Readout("Their sum", (X**2).sum()),
        Readout("⟨X, X⟩", ScalRotId(X, X), colour="yours"),
    ]


@scene(
    title="A vector rebuilt from its products",
    formula="X = ⟨X, E₁⟩ E₁ + ⟨X, E₂⟩ E₂ + ⟨X, E₃⟩ E₃",
    uses=[so3ref.ScalRotId],
    sliders=[
        Angle("azimuth", "X round from E₁", -180, 180, 60),
        Angle("elevation", "X up towards E₃", -90, 90, 35),
        Choice("product", "product", ["as written", "doubled"]),
    ],
    presets={
        "Along E₂": {"azimuth": 90, "elevation": 0},
        "Without the half": {"product": "doubled"},
    },
    camera=Camera(30, 25),
    extent=1.5,
)
def rebuilt_from_products(
    ScalRotId: Function, *, azimuth: float, elevation: float, product: str
) -> Drawing:
    """The tangent space at the identity, drawn as a space of its own with its unit ball."""
    x = direction(azimuth, elevation)
    factor = 2 if product == "doubled" else 1
    products = factor * np.array([ScalRotId(SkewSymMat(x), so3ref.Ei(i)) for i in (1, 2, 3)])
    return [
        floor(1.0),
        ball(opacity=0.08),
        world_axes(1.4, labels=("E₁", "E₂", "E₃")),
        Arrow(x, colour="accent", label="X", dashed=True),
        components(AXES, products),
        Readout("Coordinates of X", x, by_axis=True),
        Readout("⟨X, Eᵢ⟩", products, by_axis=True),
    ]


def _weighted(R: Array, X: Array, Y: Array) -> Array:
    """The scalar product that weighs body rates, for stacks of tangent vectors."""
    product: Array = so3ref.TgCoordRot_l(R, X) * so3ref.TgCoordRot_l(R, Y) @ WEIGHTS
    return product


@scene(
    title="Two vectors carried left and right",
    formula="⟨U X, U Y⟩   and   ⟨X U, Y U⟩,   beside ⟨X, Y⟩",
    uses=[so3ref.ScalRot],
    sliders=[
        Angle("angle", "angle of U", 0, 360, 120),
        Choice("about", "axis of U", ["z", "y", "x"]),
        Angle("apart", "from X to Y", 0, 180, 50),
    ],
    presets={
        "U = I": {"angle": 0},
        "Quarter turn": {"angle": 90},
        "Perpendicular": {"apart": 90, "angle": 45},
    },
    camera=Camera(20, 55),
    extent=1.55,
)
def carried_vectors(ScalRot: Function, *, angle: float, about: str, apart: float) -> Drawing:
    """Each vector is drawn as its axis of turning, in the weighted product's unit ball."""
    axes = np.array([direction(0, 0), direction(apart, 0)])
    X, Y = SkewSymMat(axes)
    degrees = np.append(np.arange(0, 361, 10), np.degrees(angle))
    Us = RotVect2RotMat(np.radians(degrees)[:, None] * AXES["xyz".index(about)])
    U = Us[-1]
    body = [replace(ball(), matrix=U / np.sqrt(WEIGHTS)), aeroplane(U, scale=0.7)]
    views, readouts = [], []
    marks: list[Mark] = []
    for side, carried, shown in (
        ("left", (Us @ X, Us @ Y), axes @ U.T),
        ("right", (X @ Us, Y @ Us), axes),
    ):
        arrows = [
            Arrow(1.4 * axis, colour="accent", label=name)
            for axis, name in zip(shown, "XY", strict=True)
        ]
        caption = "Left: U X, U Y" if side == "left" else "Right: X U, Y U"
        views.append(View([floor(1.4), body, arrows], caption=caption))
        own = np.array([ScalRot(*each) for each in zip(Us, *carried, strict=True)])
        weighted = _weighted(Us, *carried)
        line = partial(Line, degrees[:-1], dashed=side == "right", width=2 if side == "left" else 4)
        marks += [
            line(own[:-1], colour="yours", label=f"plain, {side}"),
            line(weighted[:-1], colour="sky", label=f"weighted, {side}"),
            Dots(degrees[[-1, -1]], [own[-1], weighted[-1]], size=6),
        ]
        readouts.append(Readout(f"Carried {side}: plain, weighted", [own[-1], weighted[-1]]))
    turn = degree_axis("angle of U", 360, 180)
    return [views, Plot(marks, x=turn, y=Axis("scalar product", -2, 2.5)), readouts]
