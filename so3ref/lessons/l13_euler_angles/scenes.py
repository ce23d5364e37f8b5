"""Gimbal rings and their lock, a flight past the vertical, and ways to interpolate."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plots import degree_axis, degree_ticks
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Axis,
    Camera,
    Choice,
    Colour,
    Curve,
    Dots,
    Drawing,
    Function,
    Line,
    Plot,
    Points,
    Readout,
    Shape,
    Shapes,
    Slider,
    View,
    X,
    Y,
    Z,
    aeroplane,
    attempt,
    floor,
    ghost,
    ring,
    scene,
    segments,
)


def _length(path: Array) -> float:
    """In degrees. A student's matrices are measured by the rotations nearest to them."""
    return float(np.degrees(so3ref.CurveLength(so3ref.Mat2RotMat(path))))


def gimbal(Euler2RotMat: Function, yaw: float, pitch: float, roll: float) -> Shapes:
    """Three rings, each on pins in the one outside it, and the aeroplane fixed in the last."""
    outer, middle = Euler2RotMat(yaw, 0.0, 0.0), Euler2RotMat(yaw, pitch, 0.0)
    R = Euler2RotMat(yaw, pitch, roll)
    parts: list[tuple[str, Colour, Array, Array, float]] = [
        ("yaw", "z", Z, outer @ X, 1.3),
        ("pitch", "y", outer @ Y, middle @ Z, 1.1),
        ("roll", "x", middle @ X, R @ Y, 0.9),
    ]
    shapes: list[Shapes] = [aeroplane(R, scale=0.85)]
    for name, colour, axis, normal, radius in parts:
        ends = np.array([axis, -axis])
        shapes += [
            ring(normal, radius, colour=colour, thickness=0.035),
            segments(radius * ends, (radius + 0.2) * ends, colour=colour, width=6),
            Arrow(0.3 * axis, start=(radius + 0.2) * axis, colour=colour, label=name, width=2),
        ]
    return shapes


@scene(
    title="Yaw, pitch and roll as three rings",
    formula="R = Rz(yaw) Ry(pitch) Rx(roll)",
    uses=[so3ref.Euler2RotMat],
    sliders=[
        Angle("pitch", "pitch", -90, 90, 25),
        Angle("yaw", "yaw", -180, 180, 0),
        Angle("roll", "roll", -180, 180, 20),
    ],
    presets={
        "Level": {"yaw": 0, "pitch": 0, "roll": 0},
        "Steep climb": {"pitch": -65},
        "Gimbal lock": {"pitch": 90},
    },
    extent=1.85,
)
def gimbal_rings(Euler2RotMat: Function, *, pitch: float, yaw: float, roll: float) -> Drawing:
    """The student's matrices carry the rings. The ghost is where the aeroplane should be."""
    return [
        gimbal(Euler2RotMat, yaw, pitch, roll),
        ghost(so3ref.Euler2RotMat(yaw, pitch, roll), scale=0.85),
        Readout("R", Euler2RotMat(yaw, pitch, roll), by_axis=True),
        Readout("Volume of the axes' box", np.cos(pitch)),
    ]


@scene(
    title="Gimbal lock",
    formula="R = Rz(yaw) Ry(pitch) Rx(roll),   with yaw = roll",
    uses=[so3ref.Euler2RotMat],
    sliders=[Angle("both", "yaw = roll", -180, 180, 50), Angle("pitch", "pitch", -90, 90, 45)],
    presets={
        "Level": {"pitch": 0},
        "Nearly locked": {"pitch": 80},
        "Locked, nose down": {"pitch": 90},
        "Locked, nose up": {"pitch": -90},
    },
    camera=Camera(azimuth=20),
    extent=1.85,
)
def gimbal_lock(Euler2RotMat: Function, *, both: float, pitch: float) -> Drawing:
    """The ghost has the same pitch, with no yaw and no roll."""
    start, R = Euler2RotMat(0.0, pitch, 0.0), Euler2RotMat(both, pitch, both)
    turned = _length(np.array([start, R]))
    return [
        gimbal(Euler2RotMat, both, pitch, both),
        ghost(start, scale=0.85),
        Readout("The aeroplane has turned by", turned, unit="°", digits=1),
    ]


_LOOP = np.radians(np.arange(0, 181, 2))


@scene(
    title="Euler angles on the way over the top",
    formula="R = Rz(yaw) Ry(pitch) Rx(roll),   −90° ≤ pitch ≤ 90°",
    uses=[so3ref.RotMat2Euler],
    sliders=[
        Angle("pulled", "pulled up by", 0, 180, 60),
        Angle("miss", "off vertical by", 0, 45, 20),
    ],
    presets={
        "Wide miss": {"miss": 40, "pulled": 90},
        "Near miss": {"miss": 2, "pulled": 90},
        "Straight up": {"miss": 0, "pulled": 90},
    },
    camera=Camera(azimuth=0),
    extent=1.3,
)
def over_the_top(RotMat2Euler: Function, *, pulled: float, miss: float) -> Drawing:
    """Half a loop. The aeroplane is rebuilt from the student's angles, and the ghost is true."""
    start = so3ref.Euler2RotMat(-np.pi / 3, 0, -miss)
    # Rounded, so that at the lock nothing is left in the entries that should be zero.
    Rs = (start @ so3ref.Euler2RotMat(0, -np.append(_LOOP, pulled), 0)).round(15) + 0.0
    angles = np.array([attempt(RotMat2Euler, R) or (np.nan,) * 3 for R in Rs])
    curves, now = np.degrees(angles[:-1].T), np.degrees(angles[-1])
    along = np.degrees(_LOOP)
    marks: list[Line | Dots] = [
        Line(along, curves[0], colour="z", label="yaw", width=3),
        Line(along, curves[1], colour="y", label="pitch", width=1.5),
        Line(along, curves[2], colour="x", label="roll", dashed=True),
        Dots(np.full(3, np.degrees(pulled)), now),
    ]
    rebuilt = so3ref.Euler2RotMat(*angles[-1]) if np.isfinite(now).all() else None
    return [
        floor(),
        Arrow(1.25 * Z, colour="muted", label="z", width=1.2),
        Curve(Rs[:-1] @ X, colour="accent"),
        ghost(Rs[-1]),
        None if rebuilt is None else aeroplane(rebuilt),
        Plot(
            marks,
            x=degree_axis("pulled up by", 180, 45),
            y=Axis("angle", -195, 195, ticks=degree_ticks(range(-180, 181, 90))),
        ),
        Readout("yaw", now[0], unit="°", digits=0, colour="z"),
        Readout("pitch", now[1], unit="°", digits=0, colour="y"),
        Readout("roll", now[2], unit="°", digits=0, colour="x"),
    ]


_TIMES = np.linspace(0, 1, 21)

# Yaw, pitch and roll of the two ends, in degrees.
_JOURNEYS = {
    "a wide turn": ((-70, 10, -50), (90, -50, 60)),
    "past the vertical": ((-70, -55, -70), (90, -55, 80)),
    "across yaw 180°": ((150, -10, 0), (-150, -10, 0)),
    "a small turn": ((0, 0, 0), (30, -15, 10)),
}


def _journey(path: Array, ends: Array, caption: str) -> Drawing:
    """`path` has a rotation for each of the times, and last the present one."""
    noses = 1.1 * path[:-1] @ X
    shapes: list[Shape] = [
        floor(1.1),
        *map(ghost, ends),
        aeroplane(path[-1]),
        Curve(noses, colour="accent", width=1),
        Points(noses, colour="accent", size=5),
    ]
    return View(shapes, caption=f"{caption}: {_length(path[:-1]):.0f}° in all")


@scene(
    title="Three ways from one attitude to another",
    formula="Slerp(q₀, q₁, t) = (sin((1 − t)Ω) q₀ + sin(tΩ) q₁) / sin Ω",
    uses=[so3ref.Euler2RotMat, so3ref.RotMat2Euler, so3ref.Slerp],
    sliders=[Slider("t", "t", 0, 1, 0.5, step=0.01), Choice("ends", "ends", list(_JOURNEYS))],
    presets={
        "A fifth of the way": {"t": 0.2},
        "Euler twists": {"ends": "past the vertical"},
        "Euler goes the long way": {"ends": "across yaw 180°"},
        "All agree": {"ends": "a small turn"},
    },
    camera=Camera(elevation=35),
    extent=1.25,
)
def three_interpolations(
    Euler2RotMat: Function, RotMat2Euler: Function, Slerp: Function, *, t: float, ends: str
) -> Drawing:
    """A straight blend of Euler angles, one of quaternions, and Slerp, between two ghosts."""
    Rs = so3ref.Euler2RotMat(*np.radians(_JOURNEYS[ends]).T)
    (a0, a1), (q0, q1) = (np.array(RotMat2Euler(R)) for R in Rs), so3ref.RotMat2Quat(Rs)
    times = np.append(_TIMES, t)
    chord = np.outer(1 - times, q0) + np.outer(times, np.copysign(1, q0 @ q1) * q1)
    paths = {
        "Euler": np.array([Euler2RotMat(*(a0 + s * (a1 - a0))) for s in times]),
        "Linear": so3ref.Quat2RotMat(chord),
        "Slerp": so3ref.Quat2RotMat([Slerp(q0, q1, s) for s in times]),
    }
    step = min(int(t * (len(_TIMES) - 1)), len(_TIMES) - 2)
    speeds = [
        Readout(f"{name} speed", _length(path[step : step + 2]) / _TIMES[1], unit="°/s", digits=0)
        for name, path in paths.items()
    ]
    return [[_journey(path, Rs, name) for name, path in paths.items()], speeds]


@scene(
    title="Two arcs to the same attitude",
    formula="q₁ and −q₁ are the same rotation",
    uses=[so3ref.Slerp],
    sliders=[Slider("t", "t", 0, 1, 0.5, step=0.01), Angle("apart", "ends apart by", 1, 179, 80)],
    presets={"Nearly the same rotation": {"apart": 2}, "Nearly a half turn": {"apart": 175}},
    camera=Camera(azimuth=70, elevation=35),
    extent=1.25,
)
def short_way(Slerp: Function, *, t: float, apart: float) -> Drawing:
    """Two ends whose quaternions have a negative dot product, with and without the sign test."""
    axis, times = (0.2, -0.2, 1), np.append(_TIMES, t)
    q0, q1 = so3ref.AngleAxis2Quat([0, apart - 2 * np.pi], axis)
    ends = so3ref.Quat2RotMat([q0, q1])
    return [
        _journey(so3ref.AngleAxis2RotMat(times * (apart - 2 * np.pi), axis), ends, "No sign test"),
        _journey(so3ref.Quat2RotMat([Slerp(q0, q1, s) for s in times]), ends, "Slerp"),
        Readout("q₀", q0),
        Readout("q₁", q1),
        Readout("q₀ · q₁", q0 @ q1),
    ]
