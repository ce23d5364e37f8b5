"""Simulated bad data, and what the student's estimates make of them."""

from functools import cache

import numpy as np

import so3ref
from so3ref import RotVect2RotMat as Exp
from so3ref.lessons.shared.drawing.plots import degree_ticks
from so3ref.lessons.shared.drawing.results import degrees_apart
from so3ref.scenes.kit import (
    Angle,
    Array,
    Axis,
    Bars,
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
    Shapes,
    View,
    X,
    Z,
    aeroplane,
    floor,
    ghost,
    scene,
    segments,
)

I = np.eye(3)
_NOISE = np.random.default_rng(19).normal(size=(40, 3))


def _reports(bad: int, off: float) -> Array:
    offsets = 0.04 * _NOISE[:15]
    offsets[:bad] += off * Z
    return Exp(offsets)


@cache
def _drift(off: float) -> Array:
    """The errors of the mean and the median, for each number of outliers."""
    stacks = np.array([_reports(bad, off) for bad in range(11)])
    return degrees_apart(np.array([so3ref.MeanRot(stacks), so3ref.MedianRot(stacks)]), I)


@scene(
    title="Mean and median, as outliers grow",
    formula="least Σ dist(M, Rᵢ)²   or   least Σ dist(M, Rᵢ)",
    uses=[so3ref.MedianRot],
    sliders=[
        Integer("bad", "wrong reports of 15", 0, 10, 0),
        Angle("off", "how wrong", 30, 150, 90, step=10),
    ],
    presets={"Five wrong": {"bad": 5}, "Further off": {"bad": 5, "off": 150}, "Eight": {"bad": 8}},
    camera=Camera(35, 45),
    extent=1.3,
)
def mean_and_median(MedianRot: Function, *, bad: int, off: float) -> Drawing:
    """The wrong reports all err in one way, which is the worst case."""
    Rs, (means, medians) = _reports(bad, off), _drift(off)
    M = MedianRot(Rs)
    flight: Shapes = [
        floor(height=-0.3),
        Points(1.2 * Rs[bad:] @ X, colour="ink", size=4),
        Points(1.2 * Rs[:bad] @ X, colour="accent", size=6, marker="cross") if bad else None,
        ghost(so3ref.MeanRot(Rs)),
        aeroplane(M),
    ]
    marks: list[Mark] = [
        Line(range(11), means, colour="target", label="mean", dashed=True),
        Line(range(11), medians, colour="muted", label="median", width=1.2),
        Dots(bad, degrees_apart(M, I), colour="yours", label="yours", size=11),
    ]
    return [
        View(flight, caption="Reported noses, the mean (ghost), yours"),
        Plot(marks, x=Axis("wrong reports of 15", 0, 10), y=Axis("error (°)", 0, 160)),
        Readout("error of the mean", means[bad], unit="°", digits=1, colour="target"),
        Readout("of your median", degrees_apart(M, I), unit="°", digits=1, colour="yours"),
    ]


def _markers() -> Array:
    """24 points along an aeroplane's fuselage, wings and fin."""
    lines = [
        np.linspace((1, 0, 0), (-0.9, 0, 0), 8),
        np.linspace((0.1, 0.2, 0), (-0.2, 1, 0.05), 6),
        np.linspace((0.1, -0.2, 0), (-0.2, -1, 0.05), 6),
        np.linspace((-0.7, 0, 0.12), (-0.9, 0, 0.45), 4),
    ]
    return np.asarray(np.vstack(lines) + 0.025 * _NOISE[:24])


_MARKERS = _markers()
_SHUFFLED = np.random.default_rng(3).permutation(24)


@scene(
    title="Wrong matches",
    formula="yᵢ ≈ R xᵢ + t for some of the rows",
    uses=[so3ref.RobustAlign],
    sliders=[Integer("bad", "wrong matches of 24", 0, 12, 0)],
    presets={"None wrong": {}, "Three wrong": {"bad": 3}, "Half wrong": {"bad": 12}},
    camera=Camera(40, 35),
    extent=1.3,
)
def consensus(RobustAlign: Function, *, bad: int) -> Drawing:
    """Some markers are matched to clutter. A line joins each moved marker to its match."""
    truth, wrong = Exp([0.2, -0.1, 0.4]), _SHUFFLED[:bad]
    Y = _MARKERS @ truth.T + 0.004 * _NOISE[16:]
    Y[wrong] = (_MARKERS[wrong] @ Exp([0.9, 0, 1.5]).T + 0.25 * _NOISE[24 : 24 + bad]).clip(-1, 1)

    def fitted(motion: tuple[Array, Array], caption: str) -> Drawing:
        R, t = motion
        moved = _MARKERS @ R.T + t
        shapes: Shapes = [
            ghost(truth),
            aeroplane(R, offset=t),
            Points(Y, colour="accent", marker="ring", size=7),
            segments(moved, Y, colour="accent", width=1),
        ]
        error = Readout(f"{caption}, off by", degrees_apart(R, truth), unit="°", digits=1)
        return [View(shapes, caption=caption), error]

    return [
        fitted(so3ref.AlignPoints(_MARKERS, Y), "Least squares"),
        fitted(RobustAlign(_MARKERS, Y, 0.05), "Yours"),
    ]


_STARTS = np.arange(0, 181, 5)
_SCAN = _MARKERS[_SHUFFLED] + 0.004 * _NOISE[16:]


@cache
def _basins() -> Array:
    starts = so3ref.RotZ(np.radians(_STARTS))
    return degrees_apart(so3ref.ICP(_SCAN, _MARKERS, starts, np.zeros(3))[0], I)


@scene(
    title="Where ICP ends up",
    formula="match each point to its nearest, fit, and repeat",
    uses=[so3ref.ICP],
    sliders=[Angle("start", "error of the first guess", 0, 180, 20, step=5)],
    presets={"A good guess": {}, "Sideways": {"start": 90}, "Backwards": {"start": 180}},
    camera=Camera(35, 50),
    extent=1.25,
)
def icp_basins(ICP: Function, *, start: float) -> Drawing:
    """The first guess is wrong in heading alone."""
    R0 = so3ref.RotZ(start)
    R, t = ICP(_SCAN, _MARKERS, R0, np.zeros(3))
    moved = _SCAN @ R.T + t
    gaps = np.linalg.norm(moved[:, None] - _MARKERS, axis=2).min(axis=1)
    shapes: Shapes = [
        ghost(),
        Points(_MARKERS, colour="accent", marker="ring", size=8),
        Curve([0 * X, 1.2 * R0 @ X], colour="sky", dashed=True),
        Points(1.2 * R0 @ X, colour="sky", size=4, label="guess"),
        aeroplane(R, offset=t),
    ]
    so_far = round(np.degrees(start) / 5) + 1
    marks: list[Mark] = [
        Dots(
            _STARTS[:so_far], _basins()[:so_far], colour="target", size=4, label="from each start"
        ),
        Dots(np.degrees(start), degrees_apart(R, I), colour="yours", size=11, label="yours"),
    ]
    ticks = degree_ticks(range(0, 181, 45))
    x, y = Axis("error at first", 0, 180, ticks=ticks), Axis("at the end", -8, 230, ticks=ticks)
    return [
        View(shapes, caption="The model (rings), and your result"),
        Plot(marks, x=x, y=y),
        Readout("off by", degrees_apart(R, I), unit="°", digits=1, colour="yours"),
        Readout("RMS gap to the nearest point", np.sqrt(np.mean(gaps**2)), digits=3),
    ]


@scene(
    title="Closing a loop",
    formula="least Σ dist(Rᵢ Rᵢⱼ, Rⱼ)² over the edges",
    uses=[so3ref.SyncRots],
    sliders=[Angle("bias", "error of each measurement", 0, 10, 0)],
    presets={"Exact": {}, "Drifting": {"bias": 5}, "Badly": {"bias": 10}},
    camera=Camera(-60, 50),
    extent=1.45,
)
def loop_closing(SyncRots: Function, *, bias: float) -> Drawing:
    """Eight attitudes round a circle. Every measurement overstates the turn to the next."""
    n = 8
    i, j = np.arange(n), (np.arange(n) + 1) % n
    truth = so3ref.RotZ(2 * np.pi * i / n)
    Rs = truth[i].swapaxes(-1, -2) @ truth[j] @ so3ref.RotZ(bias)
    edges, places = np.column_stack([i, j]), 1.1 * truth @ np.array([0, -1, 0])
    chained, R = so3ref.SyncRots(n, edges[:-1], Rs[:-1]), SyncRots(n, edges, Rs)

    def flight(attitudes: Array, caption: str) -> View:
        planes = [
            aeroplane(A, offset=p, scale=0.36) for A, p in zip(attitudes, places, strict=True)
        ]
        path = Curve(places[[*i, 0]], colour="muted", width=1, dashed=True)
        return View([path, planes, Points(0.6 * places[0], size=0, label="0")], caption=caption)

    before, after = (degrees_apart(A[i] @ Rs, A[j]) for A in (chained, R))
    bars: list[Mark] = [
        Bars(np.arange(n + 1) - 0.5, after, label="yours"),
        Dots(i, before, colour="target", marker="ring", label="chained"),
    ]
    return [
        flight(chained, "Chained from camera 0"),
        flight(R, "Yours"),
        Plot(bars, x=Axis("edge", -0.5, 7.5), y=Axis("error on the edge (°)", 0, 85)),
        Readout("worst attitude, chained", degrees_apart(chained, truth).max(), unit="°", digits=1),
        Readout("yours", degrees_apart(R, truth).max(), unit="°", digits=1, colour="yours"),
    ]
