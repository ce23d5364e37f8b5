"""A first turn, two turns whose order matters, and the world's axes against the body's."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.results import degrees_apart
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Curve,
    Drawing,
    Function,
    Readout,
    Shapes,
    Slider,
    View,
    X,
    Y,
    Z,
    aeroplane,
    arc,
    floor,
    ghost,
    scene,
    triad,
    world_axes,
)

# Renames the axes so that z becomes x, which makes a turn about x out of a turn about z.
Z_TO_X = np.column_stack([Y, Z, X])


@scene(
    title="A turn about the z axis",
    formula="The columns of R are R e₁, R e₂ and R e₃",
    uses=[so3ref.RotZ],
    sliders=[Angle("theta", "θ", -180, 180, 50)],
    presets={"No turn": {"theta": 0}, "Quarter turn": {"theta": 90}, "Half turn": {"theta": 180}},
    extent=1.35,
)
def turning_object(RotZ: Function, *, theta: float) -> Drawing:
    """The student's matrix turns the aeroplane. The ghost is where it should be."""
    R = RotZ(theta)
    return [
        floor(1.4),
        world_axes(1.6, labels=("x", "y", ""))[:2],
        ghost(so3ref.RotZ(theta)),
        aeroplane(R),
        triad(R, length=1.2, labels=("R e₁", "R e₂", "R e₃")),
        arc(Z, 1.4 * X, theta, label="θ"),
        Readout("R", R, by_axis=True),
    ]


@scene(
    title="Two turns, in both orders",
    formula="Rx(β) Rz(α)   beside   Rz(α) Rx(β)",
    uses=[so3ref.RotZ],
    sliders=[
        Slider("time", "turns made", 0, 2, 2),
        Angle("alpha", "α about z", -180, 180, 90),
        Angle("beta", "β about x", -180, 180, 90),
    ],
    presets={
        "Quarter turns": {"alpha": 90, "beta": 90},
        "Small turns": {"alpha": 15, "beta": 15},
        "Half turns": {"alpha": 180, "beta": 180},
    },
)
def two_turns(RotZ: Function, *, time: float, alpha: float, beta: float) -> Drawing:
    """Both orders side by side, from the ghost, each with the trail of its nose."""

    def both_orders(t: float) -> list[Array]:
        first, second = np.clip([t, t - 1], 0, 1)
        return [
            Z_TO_X @ RotZ(second * beta) @ Z_TO_X.T @ RotZ(first * alpha),
            RotZ(second * alpha) @ Z_TO_X @ RotZ(first * beta) @ Z_TO_X.T,
        ]

    times = np.minimum(np.linspace(0, 2, 41), time)
    paths = np.array([both_orders(t) for t in times]).swapaxes(0, 1)
    captions = ["About z, then about x", "About x, then about z"]
    views = [
        View(
            [floor(), world_axes(), ghost(), aeroplane(Rs[-1]), Curve(Rs @ X, colour="accent")],
            caption=caption,
        )
        for Rs, caption in zip(paths, captions, strict=True)
    ]
    apart = degrees_apart(*paths[:, -1])
    return [views, Readout("Angle between the two", apart, unit="°", digits=1)]


@scene(
    title="A second turn, on the left or on the right",
    formula="R = Rz(α),   U = Rx(β)",
    uses=[so3ref.RotZ],
    sliders=[Angle("beta", "β of U", -180, 180, 0), Angle("alpha", "α of R", -180, 180, 90)],
    presets={
        "Facing y": {"alpha": 90, "beta": 60},
        "Not turned yet": {"alpha": 0, "beta": 60},
        "Facing backwards": {"alpha": 180, "beta": 60},
    },
)
def own_axes(RotZ: Function, *, beta: float, alpha: float) -> Drawing:
    """The ghost has made the turn R alone. The arrow is the axis of the second turn."""
    R, U = RotZ(alpha), Z_TO_X @ RotZ(beta) @ Z_TO_X.T

    def view(product: Array, axis: Array, caption: str) -> View:
        # The axis appears with the turn, so that the opening view leaves the question open.
        turn: Shapes = [
            Arrow(2.8 * axis, start=-1.3 * axis, colour="accent", label="axis", width=2),
            arc(axis, 0.3 * Z, beta, centre=1.15 * axis),
        ]
        shapes: Shapes = [floor(), world_axes(), ghost(R), aeroplane(product)]
        return View([shapes, turn if beta else None], caption=caption)

    return [view(U @ R, X, "U R"), view(R @ U, R @ X, "R U")]
