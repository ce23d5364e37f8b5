"""Tangent vectors as velocities, in the body's axes and the world's, and the bracket."""

import numpy as np

import so3ref
from so3ref import RotVect2RotMat
from so3ref.lessons.shared.drawing.vectors import BODY_AXES, components, velocities
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Camera,
    Choice,
    Curve,
    Drawing,
    Function,
    Readout,
    Shape,
    Slider,
    View,
    X,
    Y,
    Z,
    aeroplane,
    arc,
    circle,
    floor,
    ghost,
    scene,
    segments,
    triad,
    world_axes,
)

AXES = np.eye(3)


@scene(
    title="A straight step along a tangent vector",
    formula="M = I + t Eᵢ",
    uses=[so3ref.Ei],
    sliders=[Slider("t", "step t", -1, 1, 0.7), Choice("i", "axis i", ["3", "2", "1"])],
    presets={
        "Small step": {"t": 0.1},
        "Long step": {"t": 1},
        "Half as long": {"t": 0.5},
        "Roll": {"i": "1"},
        "Pitch": {"i": "2", "t": -0.7},
    },
    camera=Camera(-25, 40),
    extent=1.3,
)
def straight_step(Ei: Function, *, t: float, i: str) -> Drawing:
    """The aeroplane under I + t Eᵢ. The ghost is the true turn by t radians."""
    E, axis = Ei(int(i)), AXES[int(i) - 1]
    M = np.eye(3) + t * E
    return [
        world_axes(1.5)[:2],
        circle(axis, dashed=True),
        ghost(RotVect2RotMat(t * axis), scale=0.9),
        aeroplane(M, scale=0.9),
        velocities(np.eye(3), t * E),
        Readout("Eᵢ", E, digits=0, by_axis=True),
        Readout("Largest entry of MᵀM − I", np.abs(M.T @ M - np.eye(3)).max(), digits=3),
    ]


@scene(
    title="The body's axes and the world's",
    formula="dR = R Eᵢ   against   dR = Eᵢ R",
    uses=[so3ref.Ei_l, so3ref.Ei_r],
    sliders=[
        Angle("angle", "turn by", 0, 360, 40),
        Choice("i", "axis i", ["1", "2", "3"]),
        Angle("heading", "heading of R", -180, 180, 110),
        Angle("climb", "climb of R", -90, 90, 20),
    ],
    presets={
        "R = I": {"heading": 0, "climb": 0},
        "Flying along y": {"heading": 90, "climb": 0},
        "Climbing, i = 3": {"i": "3", "climb": 45, "heading": 120, "angle": 30},
    },
    extent=1.6,
    centre=(0, 0, 0.2),
)
def body_and_world_axes(
    Ei_l: Function, Ei_r: Function, *, angle: float, i: str, heading: float, climb: float
) -> Drawing:
    """Each aeroplane starts at the ghost, and turns as the student's tangent vector says."""
    start = so3ref.Euler2RotMat(heading, -climb, 0)

    def view(basis: Function, caption: str) -> View:
        axis = so3ref.TgCoordRot_r(start, basis(start, int(i)))
        R = RotVect2RotMat(angle * axis) @ start
        shapes: list[Shape] = [
            floor(),
            *world_axes(1.25),
            segments(-1.3 * axis, 0 * axis, colour="accent", dashed=True),
            Arrow(1.6 * axis, colour="accent", label="axis", dashed=True),
            ghost(start),
            aeroplane(R),
            *velocities(R, basis(R, int(i)), scale=0.55),
        ]
        return View(shapes, caption=caption)

    index = "₁₂₃"[int(i) - 1]
    return [view(Ei_l, f"Left: R E{index}"), view(Ei_r, f"Right: E{index} R")]


@scene(
    title="One turn, two sets of rates",
    formula="dR = R S(body rates) = S(world rates) R",
    uses=[so3ref.TgCoordRot_l, so3ref.TgCoordRot_r],
    sliders=[
        Angle("bank", "bank to the left", -90, 90, 40),
        Angle("climb", "climb", -90, 90, 0),
        Angle("heading", "heading", -180, 180, 0),
    ],
    presets={
        "Level": {"bank": 0},
        "Wings vertical": {"bank": 90},
        "Climbing spiral": {"bank": 35, "climb": 30},
    },
    camera=Camera(35, 15),
    extent=1.3,
    centre=(0, 0, 0.25),
)
def body_and_world_rates(
    TgCoordRot_l: Function, TgCoordRot_r: Function, *, bank: float, climb: float, heading: float
) -> Drawing:
    """The student's coordinates, head to tail along each set of axes, should add up to ω."""
    R = so3ref.Euler2RotMat(heading, -climb, -bank)
    dR = so3ref.Ei_r(R, 3)
    body, world = TgCoordRot_l(R, dR), TgCoordRot_r(R, dR)
    size = 1.25
    common: list[Shape] = [
        floor(1.1),
        aeroplane(R, scale=0.7),
        *arc(Z, 1.1 * R[:, 0], 0.9),
        Arrow(size * Z, colour="accent", label="ω", dashed=True, width=2),
    ]
    body_axes = triad(R, length=1.0, labels=BODY_AXES, width=1, dashed=True)
    return [
        View([common, body_axes, components(R, size * body)], caption="Along the body's axes"),
        View(
            [common, world_axes(1.3)[:2], components(AXES, size * world)],
            caption="Along the world's axes",
        ),
        Readout("Body rates", body, by_axis=True),
        Readout("World rates", world, by_axis=True),
    ]


def _there_and_back(a: Array, b: Array, time: float) -> Array:
    """The turns a, b, −a and −b about the body's axes, as far as `time` in [0, 4] has got."""
    shares = np.clip(time - np.arange(4), 0, 1)[:, None]
    R: Array = np.linalg.multi_dot(list(RotVect2RotMat(shares * [a, b, -a, -b])))
    return R


@scene(
    title="The gap that a commutator leaves",
    formula="R(a) R(b) R(−a) R(−b) ≈ I + [S(a), S(b)],   ‖a‖ = ‖b‖ = ε",
    uses=[so3ref.LieBracket],
    sliders=[
        Slider("time", "turns made", 0, 4, 4),
        Angle("size", "angle ε", 0, 60, 35),
        Angle("apart", "axes apart", 0, 180, 90),
    ],
    presets={
        "ε = 20°": {"size": 20},
        "ε = 10°": {"size": 10},
        "30° apart": {"size": 10, "apart": 30},
        "One axis": {"apart": 0},
    },
    camera=Camera(30, 45),
    extent=1.25,
)
def commutator_gap(LieBracket: Function, *, time: float, size: float, apart: float) -> Drawing:
    """Four turns that would cancel if they commuted, beside the turn that the bracket predicts."""
    a, b = size * X, size * so3ref.RotZ(apart) @ X
    path = np.array([_there_and_back(a, b, t) for t in np.linspace(0, time, 41)])
    predicted = so3ref.TgCoordRotId(LieBracket(so3ref.SkewSymMat(a), so3ref.SkewSymMat(b)))
    gap = so3ref.RotMat2RotVect(_there_and_back(a, b, 4))
    common: list[Shape] = [floor(), *world_axes(1.4), ghost()]
    trails = [Curve(path @ X, colour="x"), Curve(path @ Y, colour="y")]
    turn = arc(predicted, 1.1 * X, float(np.linalg.norm(predicted)))
    return [
        View([common, aeroplane(path[-1]), trails], caption="There and back"),
        View(
            [common, aeroplane(RotVect2RotMat(predicted)), turn], caption="The bracket's forecast"
        ),
        Readout("Gap, as a rotation vector", gap, digits=3, by_axis=True),
        Readout("Its angle", np.degrees(np.linalg.norm(gap)), unit="°"),
        Readout("Forecast", predicted, digits=3, by_axis=True),
    ]
