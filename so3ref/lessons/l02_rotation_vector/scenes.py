"""The cross product, Rodrigues' construction, and the way back from a matrix."""

import numpy as np

import so3ref
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Axis,
    Camera,
    Choice,
    Dots,
    Drawing,
    Function,
    Integer,
    Line,
    Mark,
    Plot,
    Points,
    Readout,
    Shapes,
    Slider,
    View,
    X,
    Z,
    aeroplane,
    arc,
    attempt,
    circle,
    floor,
    ghost,
    scene,
    segments,
    wire_sphere,
    world_axes,
)

AXES = {
    "(1, −2, 2)": np.array([1, -2, 2]) / 3,
    "(0, 1, −1)": np.array([0, 1, -1]) / np.sqrt(2),
    "(1, 1, 1)": np.ones(3) / np.sqrt(3),
    "z": Z,
}


@scene(
    title="The cross product as a matrix",
    formula="S(r) x = r × x",
    uses=[so3ref.SkewSymMat],
    sliders=[Angle("alpha", "α from r to x", 0, 180, 60), Slider("length", "‖r‖", 0, 1.3, 1)],
    presets={"Parallel": {"alpha": 0}, "Perpendicular": {"alpha": 90}, "Opposite": {"alpha": 180}},
    camera=Camera(40, 22),
    extent=1.3,
)
def cross_product(SkewSymMat: Function, *, alpha: float, length: float) -> Drawing:
    """The student's S x against r × x, which is marked with a ring."""
    # No component of r is zero, so that every entry of the matrix takes part.
    n, across = np.array([1, 2, 8]) / np.sqrt(69), np.array([8, 0, -1]) / np.sqrt(65)
    r, x = length * n, np.cos(alpha) * n + np.sin(alpha) * across
    S = SkewSymMat(r)
    return [
        circle(n, 1, colour="faint"),
        segments(-n, n, colour="faint"),
        segments(x, np.sin(alpha) * across, dashed=True),
        segments(0 * x, np.sin(alpha) * across, dashed=True),
        arc(np.cross(n, across), 0.4 * n, alpha, colour="muted", label="α"),
        Arrow(r, colour="accent", label="r" if alpha else "r and x"),
        Arrow(x, label="x" if alpha else ""),
        Points(np.cross(r, x), colour="target", marker="ring", size=14),
        Arrow(S @ x, colour="yours", label="S(r) x", width=4),
        Readout("r", r, by_axis=True),
        Readout("S(r)", S),
    ]


@scene(
    title="Rodrigues' construction",
    formula="R x = (n·x) n + cos θ x⊥ + sin θ n × x",
    uses=[so3ref.RotVect2RotMat],
    sliders=[Angle("theta", "θ", 0, 360, 130), Angle("tilt", "n to nose", 0, 90, 65)],
    presets={
        "No turn": {"theta": 0},
        "Quarter turn": {"theta": 90},
        "Half turn": {"theta": 180},
        "Axis across the nose": {"tilt": 90},
    },
    camera=Camera(52, 16),
    extent=1.35,
    centre=(0, 0, 0.25),
)
def rodrigues(RotVect2RotMat: Function, *, theta: float, tilt: float) -> Drawing:
    """The three pieces end where the nose should. The student's R x and aeroplane join them."""
    n, x = np.cos(tilt) * X + np.sin(tilt) * Z, 1.2 * X
    R = RotVect2RotMat(theta * n)
    along = (n @ x) * n
    pieces = along, np.cos(theta) * (x - along), np.sin(theta) * np.cross(n, x)
    axis = Arrow(1.9 * n, start=-0.6 * n, colour="accent", label="n", width=1.5)
    rim = circle(n, float(np.linalg.norm(x - along)), centre=along)
    construction: Shapes = [
        axis,
        rim,
        Arrow(x, colour="muted", label="x" if theta % (2 * np.pi) else "", width=2),
        Arrow(pieces[0], colour="accent", width=4),
        Arrow(pieces[1], start=along, colour="sky"),
        Arrow(pieces[2], start=along + pieces[1], dashed=True),
        Arrow(R @ x, colour="yours", label="R x", width=4),
    ]
    flight: Shapes = [
        axis,
        rim,
        arc(n, x, theta, label="θ"),
        ghost(so3ref.RotVect2RotMat(theta * n)),
        aeroplane(R),
    ]
    return [
        View(construction, caption="Along, across, sideways (dashed)"),
        View(flight, caption="The same turn, with the nose as x"),
        Readout("along", np.linalg.norm(along) / 1.2, colour="accent"),
        Readout("across", np.cos(theta) * np.sin(tilt), colour="sky"),
        Readout("sideways", np.sin(theta) * np.sin(tilt)),
    ]


def _rotation(theta: float, n: Array) -> Array:
    """A half turn is made exactly symmetric, as one typed by hand would be."""
    if theta == np.pi:
        return 2 * np.outer(n, n) - np.eye(3)
    return so3ref.RotVect2RotMat(theta * n)


@scene(
    title="From the matrix back to the vector",
    formula="R  →  r = θ n with θ ≤ π  →  R",
    uses=[so3ref.RotMat2RotVect],
    sliders=[Angle("theta", "angle turned", 0, 360, 120), Choice("axis", "axis", list(AXES))],
    presets={
        "No turn": {"theta": 0},
        "Just before": {"theta": 179},
        "Just after": {"theta": 181},
        "Half turn about (0, 1, −1)": {"theta": 180, "axis": "(0, 1, −1)"},
    },
    extent=1.4,
)
def round_trip(RotMat2RotVect: Function, *, theta: float, axis: str) -> Drawing:
    """The ghost is R. The solid aeroplane is rebuilt from the student's vector."""
    n = AXES[axis]
    R = _rotation(theta, n)
    r = RotMat2RotVect(R)
    flight: Shapes = [floor(), segments(-1.4 * n, 1.4 * n, colour="accent"), ghost(R)]
    vector: Shapes = [
        wire_sphere(np.pi),
        world_axes(3.6),
        segments(-np.pi * n, np.pi * n, colour="accent", dashed=True),
        Arrow(r, colour="yours", label="r", width=4),
    ]
    return [
        View([flight, aeroplane(so3ref.RotVect2RotMat(r))], caption="R (ghost), rebuilt from r"),
        View(vector, caption="r in the ball of radius π", extent=3.8),
        Readout("r", r, by_axis=True),
        Readout("‖r‖", np.degrees(np.linalg.norm(r)), unit="°", digits=1),
    ]


_DISTANCES = 10.0 ** -np.arange(1, 12.1, 0.5)


def _plain_formula(R: Array) -> Array:
    theta = np.arccos(np.clip((np.trace(R) - 1) / 2, -1, 1))
    return np.asarray(theta * so3ref.TgCoordRotId(R) / np.sin(theta))


def _errors(results: list[Array | None], vectors: Array) -> Array:
    """Relative errors, at most 1. No result counts as 1, and so does NaN."""
    found = np.array([np.zeros(3) if r is None else r for r in results])
    angles = np.linalg.norm(vectors, axis=1)
    # Going the other way round the axis gives the same rotation, and near π is as good.
    other_way = vectors * (1 - 2 * np.pi / angles)[:, None]
    errors = np.linalg.norm(found - np.array([vectors, other_way]), axis=2).min(axis=0)
    return np.asarray(np.fmin(errors / angles, 1))


@scene(
    title="Where the digits go",
    formula="θ = arccos((Tr R − 1) / 2),   S(r) = θ (R − Rᵀ) / (2 sin θ)",
    uses=[so3ref.RotMat2RotVect],
    sliders=[Integer("k", "distance 10⁻ᵏ: k", 1, 12, 6), Choice("axis", "axis", list(AXES))],
    presets={
        "Half the digits": {"k": 4},
        "None left": {"k": 9},
        "A zero component": {"axis": "(0, 1, −1)"},
    },
)
def conversion_error(RotMat2RotVect: Function, *, k: int, axis: str) -> Drawing:
    """The student's error beside the plain formula's, as θ approaches 0 and π."""
    drawing: list[Drawing] = []
    ends = ("0", "θ", _DISTANCES), ("π", "π − θ", np.pi - _DISTANCES)
    for end, label, angles in ends:
        vectors = np.outer(angles, AXES[axis])
        Rs = so3ref.RotVect2RotMat(vectors)
        yours = _errors([attempt(RotMat2RotVect, R) for R in Rs], vectors)
        plain = _errors([_plain_formula(R) for R in Rs], vectors)
        here = 2 * (k - 1)
        marks: list[Mark] = [
            Line(_DISTANCES, plain, colour="target", label="plain formula", dashed=True),
            Line(_DISTANCES, yours, colour="yours", label="RotMat2RotVect", width=3),
            Dots(_DISTANCES[here], plain[here], colour="target", marker="ring", size=11),
            Dots(_DISTANCES[here], yours[here], colour="yours", size=11),
        ]
        x, y = Axis(label, 1e-1, 1e-12, log=True), Axis("relative error", 1e-17, 9e4, log=True)
        drawing += [
            Plot(marks, x=x, y=y, caption=f"Towards {end}"),
            Readout(f"Near {end}", yours[here], scientific=True, colour="yours"),
            Readout("plain", plain[here], scientific=True, colour="target"),
        ]
    return drawing
