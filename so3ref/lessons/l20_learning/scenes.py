"""Labels that jump, six numbers that do not, a small regression, and two ways to score it."""

import numpy as np

import so3ref
from so3ref import RotVect2RotMat as Exp
from so3ref.lessons.l20_learning.regression import DECODERS, LABELS, outputs, unseen_errors
from so3ref.lessons.l20_learning.symmetries import BRICK, CUBE, TABLE
from so3ref.lessons.shared.drawing.plots import degree_axis, degree_ticks
from so3ref.lessons.shared.drawing.results import degrees_apart
from so3ref.scenes.kit import (
    AXIS_COLOURS,
    Angle,
    Array,
    Arrow,
    Axis,
    Camera,
    Choice,
    Colour,
    Dots,
    Drawing,
    Function,
    Line,
    Mark,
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
    box,
    floor,
    ghost,
    scene,
    segments,
    triad,
)

I = np.eye(3)
_TURN = np.arange(0, 361, 2.0)
_HEADING = degree_axis("heading", 360, 90)
_COLOURS: tuple[Colour, ...] = ("accent", "sky", "ink", "x", "y", "z")


def _banked(heading: float | Array) -> Array:
    return so3ref.Euler2RotMat(heading, -0.3, 0.4)


def _broken(values: Array) -> tuple[Array, Array]:
    """A curve over the full turn, with a gap at each jump."""
    jumps = np.flatnonzero(np.abs(np.diff(values)) > 0.15) + 1
    return np.insert(_TURN, jumps, np.nan), np.insert(values, jumps, np.nan)


@scene(
    title="Labels round a full turn",
    formula="R  →  the numbers that a network is taught to give",
    sliders=[
        Angle("heading", "heading", 0, 360, 60, step=2),
        Choice("kind", "label", ["quaternion", "quaternion, no jump", *list(LABELS)[1:]]),
    ],
    presets={
        "w ≥ 0": {"heading": 190},
        "No jump on the way": {"kind": "quaternion, no jump", "heading": 360},
        "Euler angles": {"kind": "Euler angles", "heading": 190},
        "Six numbers": {"kind": "six numbers", "heading": 360},
    },
    extent=1.25,
)
def jumping_labels(*, heading: float, kind: str) -> Drawing:
    """Each component of a label, as the aeroplane turns once."""
    Rs = _banked(np.radians(_TURN))
    labels = LABELS.get(kind, so3ref.LiftPath)(Rs)
    here, limit = round(np.degrees(heading) / 2), 1.15 * np.abs(labels).max()
    marks: list[Mark] = []
    for values, colour in zip(labels.T, _COLOURS, strict=False):
        marks += [
            Line(*_broken(values), colour=colour),
            Dots(_TURN[here], values[here], colour=colour),
        ]
    return [
        View([floor(height=-0.6), ghost(Rs[0]), aeroplane(Rs[here])]),
        Plot(marks, x=_HEADING, y=Axis("components", -limit, limit)),
        Readout("at 0°", labels[0]),
        Readout("now", labels[here]),
    ]


@scene(
    title="From six numbers to a rotation",
    formula="(u, v)  →  R",
    uses=[so3ref.SixD2RotMat],
    sliders=[
        Angle("between", "angle from u to v", -85, 175, 115, step=10),
        Slider("length", "‖v‖", 0.3, 1.5, 1.3),
    ],
    presets={"Wide": {}, "Narrow": {"between": 15}, "Past u": {"between": -15}},
    camera=Camera(40, 50),
    extent=1.5,
)
def six_numbers(SixD2RotMat: Function, *, between: float, length: float) -> Drawing:
    """v swings in a fixed plane through u."""
    plane = Exp([0.25, -0.2, -0.2])
    u, v = 1.5 * plane @ X, length * plane @ so3ref.RotZ(between) @ X
    x = np.concatenate([u, v])
    R = SixD2RotMat(x)
    halves: Shapes = [
        Arrow(u, colour="ink", label="u", dashed=True, width=2),
        Arrow(v, colour="accent", label="v", dashed=True, width=2),
    ]
    return [
        View([halves, triad(R, length=1, labels=())], caption="The halves, and your columns"),
        View([halves, ghost(so3ref.SixD2RotMat(x)), aeroplane(R)], caption="Your rotation"),
        Readout("R", R, by_axis=True),
    ]


@scene(
    title="One network, four kinds of output",
    formula="simulated photograph  →  network  →  numbers  →  R",
    uses=[so3ref.SixD2RotMat],
    sliders=[
        Angle("heading", "heading", 0, 360, 20, step=2),
        Choice("kind", "output", list(LABELS)),
    ],
    presets={
        "Quaternion, backwards": {"heading": 176},
        "Euler angles, backwards": {"heading": 180, "kind": "Euler angles"},
        "Six numbers, backwards": {"heading": 180, "kind": "six numbers"},
    },
    extent=1.25,
)
def four_outputs(SixD2RotMat: Function, *, heading: float, kind: str) -> Drawing:
    """The error of each network round a full turn. The student's code decodes the six numbers."""
    truth, here = _banked(np.radians(_TURN)), round(np.degrees(heading) / 2)
    said = {name: DECODERS[name](outputs(name, truth)) for name in LABELS}
    said["six numbers"] = np.array([SixD2RotMat(x) for x in outputs("six numbers", truth)])
    errors = {name: degrees_apart(Rs, truth) for name, Rs in said.items()}
    colours: tuple[Colour, ...] = ("accent", "sky", "target", "yours")
    marks: list[Mark] = [
        Line(_TURN, errors[name], colour=colour, label=name, dashed=name != kind)
        for name, colour in zip(LABELS, colours, strict=True)
    ]
    marks.append(Dots(_TURN[here], errors[kind][here], size=10))
    unseen = unseen_errors(kind)
    return [
        View([ghost(truth[here]), aeroplane(said[kind][here])], caption="Truth (ghost) and answer"),
        Plot(marks, x=_HEADING, y=Axis("error", -8, 270, ticks=degree_ticks([0, 90, 180]))),
        Readout("error here", errors[kind][here], unit="°", digits=1),
        Readout("on 1000 new rotations: median", np.median(unseen), unit="°", digits=1),
        Readout("worst", unseen.max(), unit="°", digits=1),
    ]


@scene(
    title="The chordal loss",
    formula="‖R₁ − R₂‖²",
    uses=[so3ref.ChordalLoss],
    sliders=[Angle("theta", "angle between them", 0, 180, 30)],
    presets={"Close": {"theta": 10}, "Quarter turn": {"theta": 90}, "Half turn": {"theta": 180}},
    extent=1.35,
)
def chords(ChordalLoss: Function, *, theta: float) -> Drawing:
    """The loss is the sum of the squares of three chords."""
    n, angles = np.array([1, -2, 2]) / 3, np.linspace(0, np.degrees(theta), 37)
    R, losses = Exp(theta * n), [ChordalLoss(I, Exp(a * n)) for a in np.radians(angles)]
    tips: Shapes = [
        triad(length=1, labels=(), width=1.5, dashed=True),
        triad(R, length=1, labels=()),
        [segments(I[k], R[:, k], colour=AXIS_COLOURS[k], width=5) for k in range(3)],
        aeroplane(R, scale=0.55),
    ]
    loss = ChordalLoss(I, R)
    marks: list[Mark] = [
        Line(angles, 2 * np.radians(angles) ** 2, colour="target", label="2θ²", dashed=True),
        Line(angles, losses, colour="yours", label="your loss", width=3),
        Dots(np.degrees(theta), loss, colour="yours", size=11),
    ]
    x = degree_axis("θ", 180, 45)
    return [
        View(tips, caption="Chords join the tips of the axes"),
        Plot(marks, x=x, y=Axis("loss", 0, 12)),
        Readout("your loss", loss, colour="yours"),
    ]


_OBJECTS = {
    "cube": (CUBE, (1.2, 1.2, 1.2)),
    "brick": (BRICK, (1.8, 1.0, 0.6)),
    "no symmetry": (TABLE[:1], (1.8, 1.0, 0.6)),
}


@scene(
    title="Poses that look alike",
    formula="the distance to the nearest pose that looks the same",
    uses=[so3ref.SymmetricDist],
    sliders=[Angle("theta", "turn", 0, 360, 20), Choice("shape", "object", list(_OBJECTS))],
    presets={"Cube, 100°": {"theta": 100}, "Brick, 170°": {"theta": 170, "shape": "brick"}},
    extent=1.35,
)
def look_alikes(SymmetricDist: Function, *, theta: float, shape: str) -> Drawing:
    """A tilted object turns about its own z axis."""
    (group, size), R1 = _OBJECTS[shape], Exp([0.45, 0.2, 0])
    angles = np.append(np.arange(0, np.degrees(theta), 5), np.degrees(theta))
    R2 = R1 @ so3ref.RotZ(theta)
    path = R1 @ so3ref.RotZ(np.radians(angles))
    yours = np.degrees([SymmetricDist(R1, R, group) for R in path])
    here = np.degrees(SymmetricDist(R1, R2, group))
    poses: Shapes = [
        box(R1 * size, centred=True, colour="target", opacity=0.05),
        box(R2 * size, centred=True, colour="yours", opacity=0.2),
        segments(-1.3 * R1 @ Z, 1.3 * R1 @ Z, colour="accent", dashed=True),
        Points(R2 * size @ (X + Y + Z) / 2, size=12) if len(group) == 1 else None,
    ]
    marks: list[Mark] = [
        Line(angles, 180 - abs(180 - angles), colour="target", label="DistRot", dashed=True),
        Line(angles, yours, colour="yours", label="yours", width=3),
        Dots(np.degrees(theta), here, colour="yours", size=11),
    ]
    x = degree_axis("turn", 360, 90)
    return [
        View(poses, caption="Before (grey) and after"),
        Plot(marks, x=x, y=Axis("distance", 0, 220, ticks=degree_ticks(range(0, 181, 45)))),
        Readout("your distance", here, unit="°", digits=1, colour="yours"),
    ]
