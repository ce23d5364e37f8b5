"""Points and vectors, the solutions of a linear system, and the two readings of a motion."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.results import unless_refused
from so3ref.lessons.shared.drawing.vectors import corners
from so3ref.scenes.kit import (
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
    floor,
    ghost,
    patch,
    scene,
    segments,
    triad,
    world_axes,
)

I = np.eye(3)
ORIGIN = np.zeros(3)
WEIGHTS = {"P + Q": (1, 1), "(P + Q) / 2": (0.5, 0.5), "2Q − P": (-1, 2), "Q − P": (-1, 1)}


@scene(
    title="Arithmetic with rulers",
    formula="scale with a parallel line, add by sliding a ruler",
    sliders=[
        Slider("a", "a", -1, 2, 1.7, step=0.05),
        Slider("slid", "slide the ruler y", 0, 1, 1, step=0.05),
    ],
    presets={"Half": {"a": 0.5}, "Backwards": {"a": -1}, "Before sliding": {"slid": 0}},
    camera=Camera(12, 18),
    extent=1.4,
    centre=(0, 0.4, 0.55),
)
def ruler_arithmetic(*, a: float, slid: float) -> Drawing:
    """Similar triangles make a x from the marks 1 and a. A slid copy of y then makes a x + y."""
    x, y = np.array([0, 0.55, 0.65]), np.array([0.3, -0.7, 0.55])
    tip = a * x
    return [
        segments(-1.2 * Y, 2.2 * Y),
        Points(ORIGIN, label="o"),
        Points(Y, marker="square", label="1"),
        Points(a * Y, marker="square", colour="yours", label="a"),
        segments([Y, a * Y], [x, tip], dashed=True),
        Arrow(tip, colour="yours", label="a x", width=2),
        Arrow(x, colour="x", label="x", width=4),
        Arrow(y, colour="y", label="y"),
        Arrow(y, start=slid * tip, colour="y", dashed=True, width=2),
        Arrow(tip + y, colour="accent", label="a x + y") if slid == 1 else None,
    ]


@scene(
    title="The solutions of a linear system",
    formula="A x = b   ⇔   x = point + basis c",
    uses=[so3ref.SolutionSpace],
    sliders=[
        Angle("tilt", "tilt plane 2", 0, 90, 50),
        Slider("gap", "raise plane 2", -0.5, 0.5, 0, step=0.05),
        Slider("c", "c", -1, 1, -0.8, step=0.05),
    ],
    presets={"The same plane": {"tilt": 0}, "Parallel planes": {"tilt": 0, "gap": 0.4}},
    camera=Camera(-18, 20),
    extent=1.35,
    centre=(0, 0, 0.55),
)
def solution_space(SolutionSpace: Function, *, tilt: float, gap: float, c: float) -> Drawing:
    """Two planes, with the point and the directions that should span what they share."""
    uphill = np.cos(tilt) * Y + np.sin(tilt) * Z
    A, anchors = np.array([Z, np.cross(X, uphill)]), np.array([0.6 * Z, (0.6 + gap) * Z])
    b = (A * anchors).sum(axis=1)
    planes: Drawing = [
        patch(1.1 * X, 1.1 * Y, centre=anchors[0], opacity=0.14),
        patch(1.1 * X, uphill, centre=anchors[1], colour="accent", opacity=0.14),
        Points(ORIGIN, colour="muted", label="0"),
    ]
    solutions = unless_refused(SolutionSpace, A, b)
    if solutions is None:
        return [planes, Readout("Solutions", "none returned")]
    point, basis = solutions
    # A basis vector may have either sign. Fixing it keeps the arrows from flipping as planes move.
    directions = [v if v @ (3, 2, 1) > 0 else -v for v in basis.T]
    x = point + c * np.sum(directions, axis=0)
    return [
        planes,
        Arrow(point, colour="muted", dashed=True, width=2),
        [Curve([point - 1.1 * v, point + 1.1 * v], width=1.2) for v in directions],
        [Arrow(v, start=point, colour="yours", label="basis") for v in directions],
        Points(point, label="point"),
        Points(x, marker="ring", size=13, label="x"),
        Readout("Solutions", ("a point", "a line", "a plane", "all of space")[len(directions)]),
        Readout("A x − b", A @ x - b),
    ]


@scene(
    title="Which sums of points mean something?",
    formula="x_to = A x_from + b for a point,   v_to = A v_from for a free vector",
    uses=[so3ref.ChangeOfFrame],
    sliders=[
        Slider("shift", "move the origin", -1, 1, 0.85, step=0.05),
        Angle("turn", "turn the basis", -90, 90, 20),
        Choice("worked", "work out", list(WEIGHTS)),
    ],
    presets={
        "Midpoint": {"worked": "(P + Q) / 2"},
        "Beyond Q": {"worked": "2Q − P"},
        "Difference": {"worked": "Q − P"},
    },
    camera=Camera(15, 22),
    extent=1.55,
    centre=(0, 0.3, 0.75),
)
def bound_and_free(ChangeOfFrame: Function, *, shift: float, turn: float, worked: str) -> Drawing:
    """A sum of two points, worked out in the coordinates of the fixed frame and of a moved one."""
    points = P, Q = np.array([[0.3, -0.8, 1.1], [0, 0.5, 0.75]])
    origin, B = shift * np.array([0.3, 1.2, 0]), so3ref.RotZ(turn)
    A, b = ChangeOfFrame(ORIGIN, I, origin, B)
    weights = np.array(WEIGHTS[worked])
    fixed, moved = weights @ points, B @ (weights @ (points @ A.T + b))
    results: list[Shape]
    if weights.sum() == 0:
        results = [
            Arrow(fixed, start=P, colour="target", width=2),
            Arrow(moved, start=origin, colour="yours", label=worked),
        ]
        apart = np.linalg.norm(moved - fixed)
    else:
        first = "in the fixed frame" if weights.sum() == 2 else ""
        results = [
            Points(fixed, colour="target", marker="ring", size=16, label=first),
            Points(origin + moved, colour="yours", size=10, label=worked),
        ]
        if weights.sum() == 2:
            results.append(segments(points, origin + moved, colour="yours", dashed=True))
        apart = np.linalg.norm(origin + moved - fixed)
    return [
        floor(1.6),
        world_axes(0.5, labels=()),
        triad(B, offset=origin, length=0.5, labels=(), width=2),
        Points(origin, label="o′", size=6),
        [Arrow(point - origin, start=origin, colour="muted", width=1.5) for point in points],
        [Points(P, label="P"), Points(Q, label="Q"), results],
        Readout("The frames differ by", apart),
    ]


@scene(
    title="Active and passive",
    formula="active (alibi): the point moves      passive (alias): the frame moves",
    uses=[so3ref.MovePoint, so3ref.CoordsInMovedFrame],
    sliders=[
        Angle("theta", "turn about z", -180, 180, 60),
        Slider("step", "step along y", -0.5, 1.2, 1, step=0.05),
    ],
    presets={
        "Step only": {"theta": 0},
        "Turn only": {"theta": 90, "step": 0},
        "No motion": {"theta": 0, "step": 0},
    },
    camera=Camera(25, 38),
    extent=1.9,
    centre=(0, 0.35, 0),
)
def alias_and_alibi(
    MovePoint: Function, CoordsInMovedFrame: Function, *, theta: float, step: float
) -> Drawing:
    """On the right, the dashed walk follows the new coordinates and should end at the nose."""
    R, t = so3ref.RotZ(theta), step * Y
    landed = np.array([MovePoint(R, t, x) for x in (ORIGIN, X, Y, Z)])
    offset, nose = landed[:2]
    renamed = CoordsInMovedFrame(R, t, X)

    def walk(origin: Array, B: Array, coordinates: Array) -> list[Shape]:
        points = corners(B, coordinates, origin)
        end = Points(points[-1], colour="yours", marker="ring", size=14)
        return [Curve(points, colour="yours", dashed=True), end]

    moved = aeroplane((landed[1:] - offset).T, offset=offset)
    frame = triad(R, offset=t, length=1.2, labels=("x′", "y′", "z′"), width=2)
    return [
        View(
            [floor(1.5), ghost(), moved, triad(length=1.2, width=2), walk(ORIGIN, I, nose)],
            caption="Active: the aeroplane moves",
        ),
        View(
            [floor(1.5), world_axes(1.2, labels=()), aeroplane(), frame, walk(t, R, renamed)],
            caption="Passive: the frame moves",
        ),
        Readout("Nose, moved", nose, by_axis=True),
        Readout("Nose, in the moved frame", renamed, by_axis=True),
    ]


@scene(
    title="One motion after another, and the way back",
    formula="a motion (R, t) takes x to R x + t",
    uses=[so3ref.ComposeMotion, so3ref.InvMotion],
    sliders=[
        Angle("theta", "turn about z", -180, 180, 90),
        Slider("step", "step along x", 0, 1.3, 1.1, step=0.05),
        Choice("finish", "finally", ["stay", "apply the inverse"]),
    ],
    presets={"Half turn": {"theta": 180}, "And back": {"finish": "apply the inverse"}},
    camera=Camera(35, 40),
    extent=1.9,
)
def two_motions(
    ComposeMotion: Function, InvMotion: Function, *, theta: float, step: float, finish: str
) -> Drawing:
    """Ghosts mark the start and where the two motions should end. The line follows the centre."""
    stride, turn = (I, step * X), (so3ref.RotZ(theta), ORIGIN)

    def view(first: tuple[Array, Array], second: tuple[Array, Array], caption: str) -> Drawing:
        R, t = ComposeMotion(*second, *first)
        if finish != "stay":
            R, t = ComposeMotion(*InvMotion(R, t), R, t)
        target, place = so3ref.ComposeMotion(*second, *first)
        swing = so3ref.RotZ(np.linspace(0, theta, 30)) @ first[1]
        ghosts = [ghost(scale=0.55), ghost(target, offset=place, scale=0.55)]
        path = Curve([ORIGIN, *swing, place], colour="accent")
        plane = aeroplane(R, offset=t, scale=0.55)
        return [
            View([floor(1.8), world_axes(1.8)[:2], ghosts, plane, path], caption=caption),
            Readout(f"t ({caption})", t, by_axis=True),
        ]

    return [view(stride, turn, "step, then turn"), view(turn, stride, "turn, then step")]
