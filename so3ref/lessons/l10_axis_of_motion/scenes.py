"""What a rotation leaves alone, and the screw behind a motion."""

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
    Label,
    Line,
    Note,
    Plot,
    Points,
    Readout,
    Shapes,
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
    patch,
    scene,
    segments,
    world_axes,
)


def _tilted(tilt: float) -> Array:
    """The z axis, leaning towards y."""
    return np.array([0, np.sin(tilt), np.cos(tilt)])


def _complex_plane(R: Array, theta: float) -> Plot:
    eigenvalues = np.linalg.eigvals(R)
    wedge = 0.3 * np.exp(1j * np.linspace(0, theta, 25))
    targets = np.exp(1j * theta * np.array([1, 0, -1]))
    spokes = np.array([targets[0], 0, targets[2]])
    label = 0.45 * np.exp(0.5j * theta)
    return Plot(
        [
            unit_circle(),
            Line(spokes.real, spokes.imag, colour="muted", width=1.2, dashed=True),
            Line(wedge.real, wedge.imag, colour="accent"),
            Note(label.real, label.imag, "θ", colour="accent"),
            Dots(targets.real, targets.imag, colour="target", size=17, marker="ring"),
            Dots(eigenvalues.real, eigenvalues.imag, colour="yours", size=10),
        ],
        x=Axis("real part", -1.3, 1.3, ticks=UNIT_TICKS),
        y=Axis("imaginary part", -1.3, 1.3, ticks=UNIT_TICKS),
        caption="Eigenvalues of R",
        equal=True,
    )


@scene(
    title="The eigenvalues of a rotation",
    formula="λ = 1, cos θ ± i sin θ,   Tr R = 1 + 2 cos θ",
    uses=[so3ref.AngleAxis2RotMat],
    sliders=[Angle("theta", "θ", 0, 360, 60, step=2), Angle("tilt", "tilt of n", -90, 90, 30)],
    presets={
        "No turn": {"theta": 0},
        "Quarter turn": {"theta": 90},
        "Half turn": {"theta": 180},
        "Another axis": {"tilt": -60},
    },
)
def rotation_eigenvalues(AngleAxis2RotMat: Function, *, theta: float, tilt: float) -> Drawing:
    """Dots are the eigenvalues of the student's matrix, and rings are where they should be."""
    n = _tilted(tilt)
    R = AngleAxis2RotMat(theta, n)
    return [
        circle(n, 1.15),
        segments(-1.3 * n, 0 * n, colour="accent", dashed=True),
        Arrow(1.3 * n, colour="accent", label="n = R n"),
        arc(n, 1.15 * X, theta, label="θ"),
        ghost(so3ref.AngleAxis2RotMat(theta, n)),
        aeroplane(R),
        _complex_plane(R, theta),
        Readout("Tr R", np.trace(R)),
        Readout("1 + 2 cos θ", 1 + 2 * np.cos(theta)),
    ]


@scene(
    title="The axis and the plane of a rotation",
    formula="R n = n,   R u = cos θ u + sin θ w,   n · (R − I) x = 0",
    uses=[so3ref.RotMat2AngleAxis, so3ref.InvariantPlane],
    sliders=[
        Angle("theta", "θ", 0, 180, 125),
        Angle("lift", "lift of x", -90, 90, 45),
        Angle("tilt", "tilt of the axis", -90, 90, 5),
    ],
    presets={
        "x in the plane": {"lift": 0},
        "x on the axis": {"lift": 90},
        "Half turn": {"theta": 180},
        "No turn": {"theta": 0},
    },
    camera=Camera(20, 26),
    extent=1.35,
)
def invariant_plane(
    RotMat2AngleAxis: Function, InvariantPlane: Function, *, theta: float, lift: float, tilt: float
) -> Drawing:
    """The student's n, u and w beside the null space and the range of R − I."""
    axis = _tilted(tilt)
    R = so3ref.AngleAxis2RotMat(theta, axis)
    angle, n = RotMat2AngleAxis(R)
    u, w = InvariantPlane(R)
    level = np.cross(axis, X)
    x = np.cos(lift) * level + np.sin(lift) * axis
    step = R @ x - x
    frame: list[Shapes] = [
        patch(u, w),
        circle(axis, 1, dashed=True),
        Arrow(n, colour="accent", label="n"),
        Arrow(u, colour="x", label="u"),
        Arrow(w, colour="y", label="w"),
        Arrow(R @ u, colour="ink", label="R u", dashed=True),
        arc(n, 0.5 * u, angle, label="θ"),
    ]
    spaces: list[Shapes] = [
        patch(X, level) if theta else None,
        segments(-1.2 * n, 1.2 * n, colour="accent", dashed=True),
        circle(axis, np.cos(lift), centre=np.sin(lift) * axis, width=1),
        Arrow(x, colour="ink", label="x"),
        Arrow(R @ x, colour="ink", label="R x", dashed=True),
        Arrow(step, start=x, colour="yours", width=1.5),
        Arrow(step, colour="yours", label="R x − x"),
    ]
    return [
        View(frame, caption="R turns u towards w"),
        View(spaces, caption="The displacement of x"),
        Readout("θ", np.degrees(angle), unit="°", digits=0, colour="accent"),
        Readout("n", n, by_axis=True),
        Readout("Length of R x − x", np.linalg.norm(step), colour="yours"),
        Readout("n · (R x − x)", n @ step, colour="yours"),
    ]


_START = np.array([0.8, -0.45, 0])
_POSE = so3ref.RotZ(0.8)
_SIZE = 0.5


def _turn_then_shift(R: Array, t: Array, theta: float, point: Array, time: float) -> Shapes:
    """The motion as it is written, and what it does to the point P of the axis."""
    turned, shifted = np.clip([2 * time, 2 * time - 1], 0, 1)
    now = so3ref.RotZ(turned * theta)
    return [
        world_axes(1.4, labels=("", "", "z"))[2],
        Points(0 * Z, colour="muted", size=6, label="O"),
        segments(0 * Z, [point, R @ point], width=1),
        arc(Z, point, theta, colour="accent"),
        Arrow(t, start=R @ point, colour="ink", width=2),
        Points(point, colour="accent", label="P"),
        Points(R @ point, colour="accent", marker="ring"),
        Label(R @ point - 0.17 * Y, "P′", colour="accent"),
        Label(R @ point + t / 2 + 0.15 * Z, "t"),
        Points(R @ point + t, colour="accent", marker="square", label="P″"),
        aeroplane(now @ _POSE, offset=now @ _START + shifted * t, scale=_SIZE),
    ]


def _along_the_screw(screw: tuple[Array, ...], time: float) -> Shapes:
    point, direction, angle, slide = screw
    times = np.linspace(0, time, 41)
    turns = so3ref.RotVect2RotMat(np.outer(times * angle, direction))
    path = point + turns @ (_START - point) + np.outer(times * slide, direction)
    hubs = point + np.outer((path - point) @ direction, direction)
    return [
        Points(point, colour="accent", label="P"),
        segments(hubs[::4], path[::4], colour="sky", width=1),
        Curve(path, colour="sky", width=2.5),
        aeroplane(turns[-1] @ _POSE, offset=path[-1], scale=_SIZE),
    ]


@scene(
    title="Every motion is a screw",
    formula="P′ = R P,   P″ = P′ + t = P + slide · n",
    uses=[so3ref.MotionAxis],
    sliders=[
        Slider("time", "progress", 0, 1, 1),
        Angle("theta", "θ about z", 0, 180, 105),
        Slider("across", "t across z", 0, 1.5, 1.1, step=0.05),
        Slider("along", "t along z", -1.2, 1.2, 1.1, step=0.05),
    ],
    presets={
        "A hinge": {"along": 0},
        "Along the axis": {"across": 0},
        "Half turn": {"theta": 180},
        "Small turn": {"theta": 45},
        "Pure translation": {"theta": 0},
    },
    camera=Camera(12, 27),
    extent=1.8,
    centre=(0, 0.55, 0.5),
)
def screw_motion(
    MotionAxis: Function, *, time: float, theta: float, across: float, along: float
) -> Drawing:
    """Two ways from one ghost to the other: R and then t, or the student's screw."""
    R, t = so3ref.RotZ(theta), across * Y + along * Z
    screw = point, direction, angle, slide = MotionAxis(R, t)
    stage: list[Shapes] = [
        floor(1.25),
        ghost(_POSE, offset=_START, scale=_SIZE),
        ghost(R @ _POSE, offset=R @ _START + t, scale=_SIZE),
        Arrow(2.2 * direction, start=point - 0.6 * direction, colour="yours", label="axis"),
    ]
    return [
        View([stage, _turn_then_shift(R, t, theta, point, time)], caption="Turn by R, then add t"),
        View([stage, _along_the_screw(screw, time)], caption="One screw"),
        Readout("P", point, by_axis=True),
        Readout("angle", np.degrees(angle), unit="°", digits=0),
        Readout("slide", slide),
    ]
