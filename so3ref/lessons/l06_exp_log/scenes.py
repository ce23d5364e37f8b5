"""The exponential series, the cut locus, and geodesics beside other ways of getting there."""

import numpy as np

import so3ref
from so3ref import RotVect2RotMat, SkewSymMat
from so3ref.lessons.shared.drawing.plots import degree_axis, degree_ticks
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
    Mark,
    Plot,
    Points,
    Readout,
    Shape,
    Slider,
    View,
    X,
    Y,
    Z,
    aeroplane,
    arc,
    attempt,
    circle,
    ghost,
    scene,
    world_axes,
)

MOST_TERMS = 20


@scene(
    title="The exponential, term by term",
    formula="exp(X) = I + X + X²/2! + X³/3! + …",
    uses=[so3ref.ExpRotId],
    sliders=[Integer("terms", "terms", 1, MOST_TERMS, 3), Angle("theta", "θ about z", 0, 180, 100)],
    presets={
        "Small turn": {"theta": 20, "terms": 2},
        "Six terms": {"terms": 6},
        "Half turn": {"theta": 180, "terms": 9},
    },
    camera=Camera(-60, 50),
)
def exp_series(ExpRotId: Function, *, terms: int, theta: float) -> Drawing:
    """A partial sum shapes the aeroplane, and the student's closed form places the ghost."""
    S = SkewSymMat(theta * Z)
    powers = [np.eye(3)]
    for k in range(1, MOST_TERMS):
        powers.append(powers[-1] @ S / k)
    sums, R = np.cumsum(powers, axis=0), ExpRotId(S)
    errors = np.abs(sums - R).max(axis=(1, 2))
    noses = sums @ X
    shapes: list[Shape] = [
        circle(Z, dashed=True),
        *world_axes()[:2],
        ghost(R),
        aeroplane(sums[terms - 1]),
        Curve(noses, colour="muted", width=1),
        *(Arrow(powers[k] @ X, start=noses[k - 1], colour="accent") for k in range(1, terms)),
    ]
    counts = np.arange(1, MOST_TERMS + 1)
    return [
        View(shapes, extent=max(1.3, 0.95 * np.linalg.norm(noses, axis=1).max())),
        Plot(
            [Line(counts, errors, colour="yours"), Dots(terms, errors[terms - 1])],
            x=Axis("terms", 0, MOST_TERMS),
            y=Axis("distance from ExpRotId", 1e-16, 1e2, log=True),
        ),
        Readout("Largest difference of an entry", errors[terms - 1], scientific=True),
    ]


@scene(
    title="The logarithm, all the way round",
    formula="log(R) is the shortest skew matrix X with exp(X) = R",
    uses=[so3ref.ExpRotId, so3ref.LogRotId],
    sliders=[Angle("theta", "θ", 0, 360, 150), Angle("tilt", "tilt of the axis", -90, 90, 0)],
    presets={
        "Just before": {"theta": 179},
        "Just after": {"theta": 181},
        "Full turn": {"theta": 360},
    },
    camera=Camera(20, 32),
    extent=1.45,
)
def cut_locus(ExpRotId: Function, LogRotId: Function, *, theta: float, tilt: float) -> Drawing:
    """The way that the aeroplane came, and the way that the student's logarithm would take."""
    n = RotVect2RotMat(tilt * X) @ Z

    def logarithm(R: Array) -> Array:
        S = attempt(LogRotId, R)
        return np.full(3, np.nan) if S is None else so3ref.TgCoordRotId(S)

    R = ExpRotId(SkewSymMat(theta * n))
    r = logarithm(R)
    degrees = np.array([*range(0, 180, 10), 179.5, 180.5, *range(190, 361, 10)])
    along = np.degrees([logarithm(U) @ n for U in RotVect2RotMat(np.radians(degrees)[:, None] * n)])
    shapes: list[Shape] = [ghost(scale=0.8), aeroplane(R, scale=0.8)]
    shapes += arc(n, X, theta, colour="muted", label="θ")
    if np.linalg.norm(r) > 1e-9:
        shapes.append(Arrow(0.42 * r, colour="yours", label="log", width=4))
        shapes += arc(r, 1.3 * X, float(np.linalg.norm(r)), colour="yours", width=3)
    jump = int(np.searchsorted(degrees, 180))
    marks: list[Mark] = [
        Line([0, 360], [0, 360], colour="muted", dashed=True, label="θ"),
        Line(degrees[:jump], along[:jump], colour="yours", label="log along n"),
        Line(degrees[jump:], along[jump:], colour="yours"),
        Dots(np.degrees(theta), np.degrees(r @ n)),
    ]
    turned = degree_axis("θ", 360, 180)
    logged = Axis("angle about n", -200, 380, ticks=degree_ticks([-180, 0, 180, 360]))
    return [
        View(shapes),
        Plot(marks, x=turned, y=logged),
        Readout("Coordinates of log", r, by_axis=True),
    ]


START = RotVect2RotMat([0.1, 0.1, -0.8])
AXIS = np.array([0, 1, 5]) / np.sqrt(26)


@scene(
    title="A geodesic and a straight blend",
    formula="The geodesic from R₁ to R₂   against   (1 − t) R₁ + t R₂",
    uses=[so3ref.GeodesicRot],
    sliders=[Slider("t", "time t", 0, 1, 0.5), Angle("apart", "angle apart", 0, 180, 130)],
    presets={
        "Close together": {"apart": 30},
        "Almost opposite": {"apart": 165},
        "Half a turn apart": {"apart": 180},
    },
    camera=Camera(30, 55),
    extent=1.3,
)
def geodesic_and_blend(GeodesicRot: Function, *, t: float, apart: float) -> Drawing:
    """The dots mark where the nose is at equal steps of time."""
    end = START @ RotVect2RotMat(apart * AXIS)

    def view(path: Function, caption: str) -> Drawing:
        noses = np.array([path(time) for time in np.linspace(0, 1, 21)]) @ X
        M = path(t)
        shapes: list[Shape] = [
            ghost(START),
            ghost(end),
            aeroplane(M),
            Curve(noses, colour="accent"),
            Points(noses[::2], colour="accent", size=6, label="R₁"),
            Points(noses[-1], colour="accent", size=6, label="R₂"),
        ]
        return [View(shapes, caption=caption), Readout(f"{caption}: det", np.linalg.det(M))]

    return [
        view(lambda time: GeodesicRot(START, end, time), "Geodesic"),
        view(lambda time: (1 - time) * START + time * end, "Straight blend"),
    ]


@scene(
    title="The length of a detour",
    formula="length = Σ dist(Rₖ, Rₖ₊₁)",
    uses=[so3ref.DistRot, so3ref.CurveLength],
    sliders=[
        Slider("t", "time t", 0, 1, 0.5),
        Angle("roll", "roll on the way", -90, 90, -45),
        Angle("climb", "climb on the way", -60, 60, 0),
    ],
    presets={
        "The geodesic": {"roll": 0},
        "Over a hill": {"roll": 0, "climb": 40},
        "Both": {"roll": 60, "climb": 30},
    },
    camera=Camera(75, 38),
    extent=1.2,
)
def detour(
    DistRot: Function, CurveLength: Function, *, t: float, roll: float, climb: float
) -> Drawing:
    """A turn of 120° about z, with a roll and a climb that are greatest halfway."""
    times = np.append(np.linspace(0, 1, 41), t)
    yaws, bump = 2 * np.pi / 3 * times, np.sin(np.pi * times)
    direct, path = so3ref.RotZ(yaws), so3ref.Euler2RotMat(yaws, -climb * bump, roll * bump)
    Rs, now = path[:-1], path[-1]
    return [
        ghost(Rs[0]),
        ghost(Rs[-1]),
        aeroplane(now),
        [Curve(direct[:-1] @ tip, colour="muted", dashed=True) for tip in (X, Y)],
        Curve(Rs @ X, colour="x", width=3),
        Curve(Rs @ Y, colour="y", width=3),
        Points(Rs[0] @ X, colour="x", label="nose"),
        Points(Rs[-1] @ Y, colour="y", label="wing tip"),
        Readout(
            "Distance between the ends", np.degrees(DistRot(Rs[0], Rs[-1])), unit="°", digits=1
        ),
        Readout("Length of the path", np.degrees(CurveLength(Rs)), unit="°", digits=1),
    ]
