"""A uniform sampler beside three that only look fair."""

from functools import cache

import numpy as np

import so3ref
from so3ref.scenes.kit import (
    Array,
    Axis,
    Camera,
    Choice,
    Colour,
    Drawing,
    Function,
    Integer,
    Line,
    Plot,
    Points,
    Readout,
    Shapes,
    View,
    X,
    aeroplane,
    draws,
    histogram,
    scene,
    segments,
    wire_sphere,
    world_axes,
)

MOST = 2000
EULER, ANGLE, BALL = "three uniform turns", "uniform axis and angle", "uniform in the ball"
OWN = "UnifRndRotMat"


@cache
def _naive(recipe: str) -> Array:
    rng = np.random.default_rng(3)
    if recipe == EULER:
        return so3ref.Euler2RotMat(*rng.uniform(-np.pi, np.pi, (3, MOST)))
    axes = rng.normal(size=(MOST, 3))
    angles = np.pi * rng.random(MOST) ** (1 if recipe == ANGLE else 1 / 3)
    return so3ref.AngleAxis2RotMat(angles, axes)


@scene(
    title="Where does the nose point?",
    formula="Uniform: Q R has the same law as R, for every fixed rotation Q",
    uses=[so3ref.UnifRndRotMat],
    sliders=[
        Integer("count", "draws", 50, 1000, 1000, step=50),
        Choice("recipe", "recipe", [ANGLE, EULER]),
    ],
    presets={"Axis and angle": {"recipe": ANGLE}, "Three uniform turns": {"recipe": EULER}},
    camera=Camera(55, 20),
    extent=1.3,
)
def random_noses(UnifRndRotMat: Function, *, count: int, recipe: str) -> Drawing:
    """The aeroplane shows the latest draw. Each read-out counts a tenth of the sphere."""
    samples: list[tuple[str, Array, Colour]] = [
        (OWN, draws(UnifRndRotMat, count), "yours"),
        (recipe.capitalize(), _naive(recipe)[:count], "accent"),
    ]
    drawing: list[Drawing] = [Readout("Fair share", "10%")]
    for caption, Rs, colour in samples:
        noses = Rs @ X
        shapes: Shapes = [
            wire_sphere(),
            world_axes(1.2),
            aeroplane(Rs[-1], scale=0.4),
            segments(0.4 * noses[-1], noses[-1], colour=colour),
            Points(noses, colour=colour, size=3.5),
        ]
        crowd = abs(noses[:, 2]) > 0.9 if recipe == EULER else noses[:, 0] > 0.8
        where = f"{'left' if caption == OWN else 'right'}, near {'±z' if recipe == EULER else 'x'}"
        drawing += [
            View(shapes, caption=caption),
            Readout(where, 100 * crowd.mean(), unit="%", digits=0, colour=colour),
        ]
    return drawing


@scene(
    title="The angle of a random rotation",
    formula="The share of angles between θ and θ + h is about p(θ) h",
    uses=[so3ref.UnifRndRotMat, so3ref.RotAngleDensity],
    sliders=[
        Integer("count", "draws", 100, MOST, 1500, step=100),
        Choice("sampler", "sampler", [OWN, ANGLE, BALL]),
    ],
    presets={
        "Few draws": {"count": 100},
        "Uniform angle": {"sampler": ANGLE},
        "Uniform in the ball": {"sampler": BALL},
    },
    extent=3.8,
)
def angle_law(
    UnifRndRotMat: Function, RotAngleDensity: Function, *, count: int, sampler: str
) -> Drawing:
    """Rotation vectors in their ball, and the histogram of their lengths under the density."""
    Rs = draws(UnifRndRotMat, count) if sampler == OWN else _naive(sampler)[:count]
    colour: Colour = "yours" if sampler == OWN else "accent"
    vectors = so3ref.RotMat2RotVect(Rs)
    angles = np.linalg.norm(vectors, axis=1)
    grid = np.linspace(0, np.pi, 49)
    marks = (
        histogram(angles, 0, np.pi, bins=18, colour=colour, label=sampler),
        Line(grid, [RotAngleDensity(theta) for theta in grid], label="RotAngleDensity", width=2.5),
    )
    ticks = {0.0: "0", np.pi / 4: "π/4", np.pi / 2: "π/2", 3 * np.pi / 4: "3π/4", np.pi: "π"}
    cloud: Shapes = [wire_sphere(np.pi), world_axes(3.6), Points(vectors, colour=colour, size=3)]
    return [
        View(cloud, caption="Rotation vectors"),
        Plot(
            marks,
            x=Axis("θ", 0, np.pi, ticks=ticks),
            y=Axis("density", 0, 1.2),
            caption="Their lengths",
        ),
        Readout("Below π/2", 100 * np.mean(angles < np.pi / 2), unit="%", digits=0, colour=colour),
        Readout("The law", 100 * (1 / 2 - 1 / np.pi), unit="%", digits=0),
    ]
