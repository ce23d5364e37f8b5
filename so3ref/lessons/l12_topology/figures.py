"""The glued ball and its charts, the sphere above it, loops and belts."""

import numpy as np

import so3ref
from so3ref.lessons.l12_topology.ball import the_ball, the_cone, the_cylinder, the_sphere
from so3ref.lessons.shared.drawing.plans import ABOVE, at, step
from so3ref.lessons.shared.drawing.vectors import direction
from so3ref.scenes.kit import (
    Array,
    Arrow,
    Camera,
    Colour,
    Curve,
    Drawing,
    Label,
    Points,
    Shape,
    Shapes,
    View,
    X,
    Y,
    Z,
    ball,
    circle,
    figure,
    segments,
    surface,
    wire_sphere,
)


def _named(place: Array, label: str, *, twin: bool = False) -> Shape:
    return Points(place, colour="accent", size=12, marker="ring" if twin else "dot", label=label)


def _rim(start: float, end: float) -> Array:
    """Part of the unit circle in the floor, between two angles in degrees."""
    return np.asarray(so3ref.RotZ(np.radians(np.linspace(start, end, 40))) @ X)


@figure(extent=1.3)
def glued_ball() -> Drawing:
    """Both ends of a diameter are one half turn."""
    n = direction(np.radians(115), np.radians(35))
    return [
        the_ball(),
        segments(-n, n, dashed=True),
        Arrow(0.6 * n, colour="yours", label="θ n"),
        _named(n, "π n"),
        _named(-n, "−π n: the same rotation", twin=True),
    ]


@figure(camera=ABOVE, extent=1.75, centre=(0, 0.55, 0))
def half_ball() -> Drawing:
    """A cut through two charts, with one rotation in both."""
    n = direction(np.radians(235))
    return [
        circle(colour="sky", width=2),
        Curve([*(2 * _rim(0, 180)), 2 * X], colour="y", dashed=True),
        Arrow(0.6 * n, colour="yours", label="θ n"),
        Arrow(-1.4 * n, colour="accent", label="(θ − 2π) n"),
        Points(0 * X, size=6),
        Label(at(1.2, -0.7), "radius π", colour="sky"),
        Label(at(-0.6, 1.45), "radius 2π, r₃ > 0", colour="y"),
    ]


@figure(camera=Camera(35, 18), extent=1.4)
def cylinder_cone_sphere() -> Drawing:
    """A turn of 120° about a level axis, with its second name, in three pictures."""
    n, height = direction(np.radians(115)), 2 / 3
    rims = [circle(centre=side * Z) for side in (1, -1)]
    on_cylinder, on_cone = n + height * Z, height * (n + Z)
    q = np.sin(np.pi / 3) * n + np.cos(np.pi / 3) * Z
    cylinder: Shapes = [
        the_cylinder(),
        [_named(on_cylinder, "(n, θ)"), _named(-on_cylinder, "(−n, −θ)", twin=True)],
    ]
    cone: Shapes = [
        the_cone(),
        segments(on_cone, height * (n - Z), dashed=True),
        [_named(on_cone, ""), _named(height * (n - Z), "", twin=True)],
        Points(height * n, colour="x", marker="square", label="θ n"),
    ]
    sphere: Shapes = [
        the_sphere("muted"),
        Points(Z, size=6, label="w = 1"),
        [_named(q, "q"), _named(-q, "−q", twin=True)],
    ]
    return [
        View([rims, cylinder], caption="Angle and axis"),
        View([rims, cone], caption="Rotation vector"),
        View(sphere, caption="Quaternion"),
    ]


@figure(camera=ABOVE, extent=1.4)
def nearer_sign() -> Drawing:
    """A path reaches w = 0, which is the level line. Its next sample has two quaternions."""
    so_far, q = _rim(90, 12), direction(np.radians(-14))
    both: Shapes = [
        circle(colour="faint"),
        segments(-X, X, colour="faint"),
        Label(at(0, 0.55), "w > 0", colour="muted"),
        Curve(so_far, colour="yours", width=3),
        Points(so_far[-1], colour="yours", size=11, label="p"),
        [_named(q, "q"), _named(-q, "−q", twin=True)],
    ]
    jump = Arrow(0.93 * (-q - so_far[-1]), start=so_far[-1], colour="yours", dashed=True, width=2)
    onward = Curve(_rim(12, -14), colour="yours", width=3)
    return [View([both, jump], caption="Keeping w ≥ 0"), View([both, onward], caption="The lift")]


@figure(camera=Camera(0, 20), extent=1.3)
def two_lifts() -> Drawing:
    """A lift that ends opposite its start, and one that closes and shrinks."""
    sphere: Shapes = [ball(opacity=0.08), wire_sphere(), _named(Z, "q")]
    meridian = so3ref.AngleAxis2RotMat(np.linspace(0, np.pi, 40), direction(2.3)) @ Z
    loops = [
        Curve(
            so3ref.AngleAxis2RotMat(np.linspace(0, 2 * np.pi, 60), direction(0.2, height)) @ Z,
            colour="yours",
            width=width,
        )
        for height, width in ((0.6, 3), (0.9, 1.5), (1.2, 1.5))
    ]
    open_lift = [Curve(meridian, colour="yours", width=3), _named(-Z, "−q", twin=True)]
    return [
        View([sphere, open_lift], caption="It ends at −q"),
        View([sphere, loops], caption="It ends at q"),
    ]


@figure(camera=ABOVE, extent=1.35)
def crossings() -> Drawing:
    """A loop from the identity loses two crossings of the surface."""
    cut: Shapes = [circle(colour="sky", width=2), Points(0 * X, size=6, label="I")]

    def crossing_twice(a: Array, b: Array, caption: str) -> View:
        bend = 0.6 * (b - a) / np.linalg.norm(b - a)
        shapes: Shapes = [
            [step(start, end, colour="yours") for start, end in ((0 * X, a), (-b, 0 * X))],
            Curve([-a, bend], colour="z", dashed=True),
            Arrow(b - bend, start=bend, colour="z", dashed=True, width=2),
            [
                _named(a, "a"),
                _named(-a, "a", twin=True),
                _named(b, "b"),
                _named(-b, "b", twin=True),
            ],
        ]
        return View([cut, shapes], caption=caption)

    free = Curve([0 * X, *(0.8 * _rim(15, -15)), 0 * X], colour="yours")
    return [
        crossing_twice(direction(0.8), -direction(-0.8), "Two crossings"),
        crossing_twice(direction(0.2), -direction(-0.2), "They slide together"),
        View([cut, free], caption="and vanish"),
    ]


@figure(camera=Camera(20, 14), extent=1.35)
def belts() -> Drawing:
    """Belts with no twist, one and two, and how each is turned along its length."""
    along = np.linspace(0, 1, 65)
    spine = np.outer(2.2 * along - 1.1, Z)

    def belt(twists: int, caption: str) -> View:
        across = so3ref.RotZ(2 * np.pi * twists * along) @ Y
        halves: dict[Colour, float] = {"yours": 0.25, "z": -0.25}
        shapes: Shapes = [
            [surface([spine, spine + side * across], colour=c) for c, side in halves.items()],
            [Arrow(0.55 * across[k], start=spine[k], width=1.2) for k in range(0, 65, 8)],
        ]
        return View(shapes, caption=caption)

    return [belt(0, "Flat"), belt(1, "One twist"), belt(2, "Two twists")]
