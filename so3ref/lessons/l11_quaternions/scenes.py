"""The half angle, the two signs, the pivot and the product."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plots import UNIT_TICKS, unit_circle
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Axis,
    Camera,
    Curve,
    Dots,
    Drawing,
    Function,
    Integer,
    Line,
    Note,
    Plot,
    Readout,
    Shapes,
    Slider,
    View,
    X,
    Y,
    Z,
    aeroplane,
    arc,
    attempt,
    circle,
    floor,
    ghost,
    scene,
    world_axes,
)

_LEANING = np.array([0, 0.28, 0.96])


def _circle_of_quaternions(q: Array, theta: float) -> Plot:
    so_far = np.linspace(0, theta / 2, 49)
    w, along = q[0], q[1:] @ _LEANING
    return Plot(
        [
            unit_circle(),
            Line(np.cos(so_far), np.sin(so_far), colour="accent", width=3),
            Line([0, w], [0, along], colour="yours", width=3, arrow=True),
            Dots(np.cos(theta / 2), np.sin(theta / 2), colour="target", size=14, marker="ring"),
            Note(1.3, 0, "0°", colour="muted"),
            Note(0, 1.2, "180°", colour="muted"),
            Note(-1.3, 0, "360°", colour="muted"),
            Note(0, -1.2, "540°", colour="muted"),
        ],
        x=Axis("w", -1.6, 1.6, ticks=UNIT_TICKS),
        y=Axis("part along n", -1.4, 1.4, ticks=UNIT_TICKS),
        caption="The quaternion, with θ round the rim",
        equal=True,
    )


@scene(
    title="A turn and its quaternion",
    formula="q = (cos θ/2,  n sin θ/2)",
    uses=[so3ref.AngleAxis2Quat, so3ref.Quat2RotMat],
    sliders=[Angle("theta", "θ", 0, 720, 120, step=5)],
    presets={
        "No turn": {"theta": 0},
        "Half turn": {"theta": 180},
        "One turn": {"theta": 360},
        "Two turns": {"theta": 720},
    },
    extent=1.4,
)
def half_angle(AngleAxis2Quat: Function, Quat2RotMat: Function, *, theta: float) -> Drawing:
    """The aeroplane beside the circle on which its quaternion moves."""
    q = AngleAxis2Quat(theta, _LEANING)
    # The trail winds outwards, so that a second lap does not hide the first.
    angles = np.linspace(0, theta, 121)
    trail = (1.08 + 0.02 * angles[:, None]) * (so3ref.AngleAxis2RotMat(angles, _LEANING) @ X)
    return [
        Arrow(1.2 * _LEANING, colour="ink", label="n"),
        Curve(trail, colour="accent"),
        ghost(so3ref.AngleAxis2RotMat(theta, _LEANING)),
        aeroplane(Quat2RotMat(q)),
        _circle_of_quaternions(q, theta),
        Readout("q", q, by_axis=True),
    ]


def _angle_and_axis(q: Array) -> tuple[float, Array]:
    """As q's own sign has them, so the angle may exceed π."""
    sine = np.linalg.norm(q[1:])
    return 2 * np.arctan2(sine, q[0]), q[1:] / sine if sine else Z


def _journey(Quat2RotMat: Function, q: Array, R: Array, time: float, name: str) -> View:
    """From the identity to q, about q's own axis and by q's own angle."""
    theta, axis = _angle_and_axis(q)
    now = np.linalg.norm(q) * so3ref.AngleAxis2Quat(time * theta, axis)
    shapes: list[Shapes] = [
        circle(axis, 1.15, colour="faint"),
        Arrow(1.2 * axis, colour="ink", label="axis"),
        arc(axis, 1.15 * X, time * theta),
        ghost(R),
        aeroplane(Quat2RotMat(now)),
    ]
    return View(shapes, caption=f"{name} turns by {np.degrees(theta):.0f}°")


@scene(
    title="q and −q are the same rotation",
    formula="q = (w, u) turns by 2 atan2(‖u‖, w) about u",
    uses=[so3ref.RotMat2Quat, so3ref.Quat2RotMat],
    sliders=[Slider("time", "progress", 0, 1, 0.7), Angle("theta", "θ", 5, 180, 100)],
    presets={
        "Arrived": {"time": 1},
        "Small turn": {"theta": 20, "time": 1},
        "Half turn": {"theta": 180, "time": 1},
    },
    extent=1.4,
)
def opposite_quaternions(
    RotMat2Quat: Function, Quat2RotMat: Function, *, time: float, theta: float
) -> Drawing:
    """The short way and the long way to the ghost."""
    R = so3ref.AngleAxis2RotMat(theta, _LEANING)
    q = RotMat2Quat(R)
    return [
        _journey(Quat2RotMat, q, R, time, "q"),
        _journey(Quat2RotMat, -q, R, time, "−q"),
        Readout("q", q, by_axis=True),
        Readout("−q", -q, by_axis=True),
    ]


_AWKWARD_AXIS = np.array([2, 3, 6]) / 7
_DIGITS = np.arange(17)
_WORST = 2.0


def _by_the_trace(R: Array) -> Array | None:
    """The formula that divides by w, or None where w is zero or its square is negative."""
    four_ww = 1 + np.trace(R)
    row = np.array([four_ww, R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]])
    return row / (2 * np.sqrt(four_ww)) if four_ww > 0 else None


def _error(q: Array | None, right: Array) -> float:
    if q is None:
        return _WORST
    return min(float(np.abs(q - right).max()), float(np.abs(q + right).max()), _WORST)


@scene(
    title="From a matrix to a quaternion, near a half turn",
    formula="4 w² = 1 + Tr R,   4 w (x, y, z) = (R₃₂ − R₂₃, R₁₃ − R₃₁, R₂₁ − R₁₂)",
    uses=[so3ref.RotMat2Quat],
    sliders=[Integer("k", "k, where π − θ = 10⁻ᵏ", 0, 16, 4)],
    presets={"Far from it": {"k": 0}, "Close": {"k": 8}, "Half turn": {"k": 16}},
    extent=1.3,
)
def quaternion_pivot(RotMat2Quat: Function, *, k: int) -> Drawing:
    """The student's error beside that of the formula which always divides by w."""
    right = so3ref.AngleAxis2Quat(np.pi - 10.0**-_DIGITS, _AWKWARD_AXIS)
    Rs = so3ref.Quat2RotMat(right)
    theirs = [attempt(RotMat2Quat, R) for R in Rs]
    errors = np.array(list(map(_error, theirs, right)))
    naive = np.array(list(map(_error, map(_by_the_trace, Rs), right)))
    q = theirs[k]
    plot = Plot(
        [
            Line(_DIGITS, naive, colour="accent", dashed=True, label="dividing by w"),
            Line(_DIGITS, errors, colour="yours", width=3, label="RotMat2Quat"),
            Dots([k, k], [naive[k], errors[k]], marker="ring", size=12),
        ],
        x=Axis("k", -0.5, 16.5, ticks={float(n): str(n) for n in range(0, 17, 4)}),
        y=Axis("error in q", 1e-17, 1e6, log=True),
        caption="A failure is drawn as an error of 2",
    )
    return [
        Arrow(1.2 * _AWKWARD_AXIS, colour="ink", label="n"),
        arc(_AWKWARD_AXIS, 1.1 * X, np.pi - 10.0**-k, label="θ"),
        ghost(Rs[k]),
        aeroplane(q @ q * so3ref.Quat2RotMat(q)) if q is not None and q.any() else None,
        plot,
        Readout("w", right[k, 0], scientific=True),
        Readout("Error, dividing by w", naive[k], scientific=True, colour="accent"),
        Readout("Error of RotMat2Quat", errors[k], scientific=True, colour="yours"),
    ]


@scene(
    title="Two turns make one",
    formula="i² = j² = k² = −1,   i j = k = −j i,   j k = i = −k j,   k i = j = −i k",
    uses=[so3ref.QuatMul, so3ref.QuatRotate],
    sliders=[
        Slider("time", "progress", 0, 1, 1),
        Angle("alpha", "q₁ about z", -180, 180, 90),
        Angle("beta", "q₂ about x", -180, 180, 90),
    ],
    presets={
        "Small turns": {"alpha": 25, "beta": 25},
        "Half turns: i k = −j": {"alpha": 180, "beta": 180},
    },
    camera=Camera(62, 24),
    extent=1.4,
)
def quaternion_product(
    QuatMul: Function, QuatRotate: Function, *, time: float, alpha: float, beta: float
) -> Drawing:
    """One turn after the other, beside the single turn that the student's product stands for."""
    q1, q2 = so3ref.AngleAxis2Quat([alpha, beta], [Z, X])
    product = QuatMul(q2, q1)
    first, second = np.clip([2 * time, 2 * time - 1], 0, 1)
    stage: list[Shapes] = [
        floor(),
        world_axes(),
        ghost(so3ref.Quat2RotMat(so3ref.QuatMul(q2, q1)), scale=0.85),
    ]
    in_turn: list[Shapes] = [
        arc(Z, 1.05 * X, first * alpha, colour="z", label="q₁"),
        arc(X, 1.05 * so3ref.RotZ(alpha) @ X, second * beta, colour="x", label="q₂"),
        aeroplane(
            so3ref.AngleAxis2RotMat(second * beta, X) @ so3ref.RotZ(first * alpha), scale=0.85
        ),
    ]
    theta, axis = _angle_and_axis(product)
    now = so3ref.AngleAxis2Quat(time * theta, axis)
    at_once: list[Shapes] = [
        Arrow(2.2 * axis, start=-0.9 * axis, colour="accent", label="axis"),
        arc(axis, 1.05 * X, time * theta),
        aeroplane(np.column_stack([QuatRotate(now, e) for e in (X, Y, Z)]), scale=0.85),
    ]
    return [
        View([stage, in_turn], caption="q₁, then q₂"),
        View([stage, at_once], caption=f"Their product: one turn of {np.degrees(theta):.0f}°"),
        Readout("q₂ q₁", product, by_axis=True),
    ]
