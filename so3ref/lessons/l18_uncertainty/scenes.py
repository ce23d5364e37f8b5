"""Simulated clouds of attitudes, with the ellipsoids that the student's code gives them."""

import numpy as np

import so3ref
from so3ref import RotMat2RotVect as Log
from so3ref import RotVect2RotMat as Exp
from so3ref.lessons.l18_uncertainty.ellipsoids import ellipsoid, hoops
from so3ref.lessons.shared.drawing.vectors import BODY_AXES
from so3ref.scenes.kit import (
    Angle,
    Array,
    Axis,
    Camera,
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
    View,
    X,
    Y,
    Z,
    aeroplane,
    floor,
    ghost,
    scene,
    segments,
    triad,
)

I = np.eye(3)


def _standard_normals(count: int) -> Array:
    """Six columns, adjusted so that their sample covariance is exactly I."""
    half = np.random.default_rng(18).normal(size=(count // 2, 6))
    sample = np.vstack([half, -half])
    return np.asarray(sample @ np.linalg.inv(np.linalg.cholesky(sample.T @ sample / count)).T)


_NORMALS = _standard_normals(240)


def _body_axes(length: float) -> Shapes:
    return triad(length=length, labels=BODY_AXES, width=1.5)


def _flock(M: Array, Rs: Array) -> Shapes:
    """A few ghosts, and every nose and wing tip."""
    tips = [Points(1.1 * Rs @ X, colour="x", size=2.5), Points(1.1 * Rs @ Y, colour="y", size=2.5)]
    return [floor(0.9, height=-0.9), [ghost(R) for R in Rs[:3]], aeroplane(M), tips]


def _deviations(label: str, C: Array, colour: Colour = "ink") -> Readout:
    sigma = np.degrees(np.sqrt(np.abs(np.diag(C))))
    return Readout(label, sigma, unit="°", digits=1, colour=colour, by_axis=colour == "ink")


@scene(
    title="A cloud of attitudes and its ellipsoid",
    formula="Rᵢ = M Exp(dᵢ),   C = mean of dᵢ dᵢᵀ",
    uses=[so3ref.TangentCov],
    sliders=[
        Angle("bank", "bank of the whole cloud", 0, 180, 0),
        Angle("nose", "σ about the nose", 0, 15, 4),
        Angle("fin", "σ about the fin", 0, 15, 13),
    ],
    presets={"Level": {}, "On its side": {"bank": 90}, "Unsure of roll": {"nose": 13, "fin": 4}},
    camera=Camera(40, 22),
    extent=1.35,
)
def attitude_cloud(TangentCov: Function, *, bank: float, nose: float, fin: float) -> Drawing:
    """The same cloud as attitudes in the world, and as error vectors in the body."""
    M, d = Exp(bank * X), _NORMALS[:, :3] * [nose, np.radians(4), fin]
    Rs = M @ Exp(d)
    C = TangentCov(Rs, M)
    errors: Shapes = [_body_axes(0.62), Points(d, colour="muted", size=3), ellipsoid(C)]
    return [
        View(_flock(M, Rs), caption="Simulated attitudes"),
        View(errors, caption="Their errors d, and your ellipsoid", extent=0.72),
        _deviations("your σ about nose, wing, fin", C),
    ]


@scene(
    title="An error seen from the next link",
    formula="R₁ Exp(d₁) R₂ Exp(d₂) = R₁ R₂ Exp(d)",
    uses=[so3ref.ComposeCov],
    sliders=[Angle("pitch", "pitch R₂", 0, 90, 0), Angle("own", "σ of R₂", 0, 12, 2)],
    presets={"Level": {}, "Halfway": {"pitch": 45}, "Nose up": {"pitch": 90}, "Loose": {"own": 10}},
    camera=Camera(55, 20),
    extent=1.35,
)
def carried_ellipsoid(ComposeCov: Function, *, pitch: float, own: float) -> Drawing:
    """A platform of uncertain heading carries an aeroplane, which pitches up on it."""
    sigma, R1, R2 = np.radians([2, 2, 13]), so3ref.RotZ(-0.4), Exp(-pitch * Y)
    M, Rs = R1 @ R2, R1 @ Exp(_NORMALS[:, :3] * sigma) @ R2 @ Exp(own * _NORMALS[:, 3:])
    C = ComposeCov(R1, np.diag(sigma**2), R2, own**2 * I)
    errors: Shapes = [_body_axes(0.7), Points(Log(M.T @ Rs), colour="muted", size=3), ellipsoid(C)]
    mast = segments(-Z, 1.3 * Z, colour="accent", dashed=True)
    return [
        View([mast, _flock(M, Rs)], caption="Simulated products"),
        View(errors, caption="Their errors d, and your ellipsoid", extent=0.8),
        _deviations("your σ about nose, wing, fin", C),
        _deviations("the cloud's", so3ref.TangentCov(Rs, M), "target"),
    ]


def _product_errors(sigma: float) -> Array:
    return Log(Exp(sigma * _NORMALS[:, :1] * X) @ Exp(sigma * _NORMALS[:, 1:2] * Y))


@scene(
    title="Where first order fails",
    formula="Exp(a e₁) Exp(b e₂) = Exp(d)",
    uses=[so3ref.ComposeCov],
    sliders=[Angle("sigma", "σ of both errors", 1, 60, 3)],
    presets={"Small": {}, "Moderate": {"sigma": 15}, "Large": {"sigma": 45}},
    camera=Camera(45, 8),
)
def first_order(ComposeCov: Function, *, sigma: float) -> Drawing:
    """In units of σ the first-order disc holds still, and the cloud bends away from it."""
    C = ComposeCov(I, sigma**2 * np.outer(X, X), I, sigma**2 * np.outer(Y, Y))
    d, angles = _product_errors(sigma), np.linspace(0, np.degrees(sigma), 13)
    spread = [np.degrees(_product_errors(a)[:, 2].std()) for a in np.radians(angles)]
    marks: list[Mark] = [
        Line(angles, spread, colour="target", label="simulated", dashed=True),
        Dots(np.degrees(sigma), np.degrees(d[:, 2].std()), colour="target", marker="ring", size=11),
        Dots(np.degrees(sigma), np.degrees(np.sqrt(abs(C[2, 2]))), colour="yours", label="yours"),
    ]
    cloud: Shapes = [_body_axes(2.7), Points(d / sigma, colour="muted", size=3.5)]
    x, y = Axis("σ of both errors (°)", 0, 60), Axis("σ about the fin (°)", -2, 35)
    return [
        View([cloud, ellipsoid(C / sigma**2)], caption="Errors, in units of σ", extent=3.1),
        Plot(marks, x=x, y=y),
        _deviations("your σ about nose, wing, fin", C),
        _deviations("the cloud's", d.T @ d / len(d), "target"),
    ]


@scene(
    title="Two opinions of one attitude",
    formula="(R₁, C₁) and (R₂, C₂)  →  (R, C)",
    uses=[so3ref.FuseRot],
    sliders=[
        Angle("slant", "angle between the ellipsoids", 0, 90, 0),
        Angle("width", "smallest σ of the second", 1, 6, 1),
    ],
    presets={"Parallel": {}, "Crossed": {"slant": 90}, "A vague second": {"slant": 90, "width": 6}},
    camera=Camera(15, 15),
    extent=1.25,
)
def fusion(FuseRot: Function, *, slant: float, width: float) -> Drawing:
    """Two long ellipsoids and the student's fused one, on the map about the identity."""
    a, b = np.radians([0, -2.5, -2.5]), np.radians([0, 2.5, 2.5])
    thin, long = np.radians([1, 6])
    turn = Exp(slant * X)
    C1, C2 = np.diag([thin, thin, long]) ** 2, turn @ np.diag([width, width, long]) ** 2 @ turn.T
    R, C = FuseRot(Exp(a), C1, Exp(b), C2)
    on_the_map: Shapes = [
        hoops(C1, a, colour="sky"),
        hoops(C2, b, colour="accent", dashed=True),
        Points(a, colour="sky", label="R₁"),
        Points(b, colour="accent", label="R₂"),
        segments(a, b, colour="muted", width=1, dashed=True),
        Points(Log(R), colour="yours", label="R"),
        ellipsoid(C, Log(R)),
    ]
    attitudes = [ghost(Exp(a), colour="sky"), ghost(Exp(b), colour="accent"), aeroplane(R)]
    return [
        View(attitudes, caption="Two estimates (ghosts), and yours"),
        View(on_the_map, caption="As rotation vectors", extent=0.27),
        _deviations("first σ", C1, "sky"),
        _deviations("second", C2, "accent"),
        _deviations("fused", C, "yours"),
    ]
