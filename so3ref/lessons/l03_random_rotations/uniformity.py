"""Decides whether a sample of rotations is uniform and, if it is not, what made it.

The chance of rejecting N independent uniform rotations is at most the sum of the risks below,
8.6e-7. Nothing in this is asymptotic, and the statistics need not be independent.

- A mean of values with variance v, which stay within b of their expectation on one side, passes
  it by t on that side with probability at most exp(−N t² / (2 v + 2 b t / 3)) (Bernstein).
- The empirical distribution function of the angle strays by more than ε with probability at most
  2 exp(−2 N ε²) (Dvoretzky, Kiefer and Wolfowitz, with Massart's constant).

    statistic                              tails   risk of each   together
    Σ R_ij⁴, too low                         1         6e-7         6.0e-7
    Σ R_ij⁴, too high                        1         1e-9         0.01e-7
    trace, 9 entries, their 45 products     110        1e-9         1.1e-7
    the angle's distribution function                               1.4e-7

Most of the risk is spent where the hardest fault shows. The nearest rotation to a matrix of
uniform entries has a mean Σ R_ij⁴ of 1.730 in place of 1.8, and little else is wrong with it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement, product

import numpy as np
from numpy.random import Generator

import so3ref
from so3ref.exercises.kit import Array, Mistake, Trial, gap, symptom

_LOOSEST_ROTATION = 0.01  # What the library still takes for a rotation.
DRAWS = 2500
"""Enough to catch the hardest fault in all but about one run in 2,000."""

ANGLE_RISK = 1.4e-7
_SMALL_RISK = 1e-9


@dataclass(frozen=True)
class Statistic:
    """A function of a rotation, with its range, mean and variance under the uniform law."""

    name: str
    of: Callable[[Array], Array]
    low: float
    high: float
    mean: float
    variance: float
    risk_below: float = _SMALL_RISK
    risk_above: float = _SMALL_RISK

    def limits(self, draws: int) -> tuple[float, float]:
        """Where Bernstein's bound on the mean of so many draws equals the risk, on each side."""

        def margin(reach: float, risk: float) -> float:
            rate = -np.log(risk) / draws
            shift = reach * rate / 3
            return float(shift + np.sqrt(shift**2 + 2 * self.variance * rate))

        return (
            self.mean - margin(self.mean - self.low, self.risk_below),
            self.mean + margin(self.high - self.mean, self.risk_above),
        )


def _traces(Rs: Array) -> Array:
    return Rs[:, 0, 0] + Rs[:, 1, 1] + Rs[:, 2, 2]


def _fourth_powers(Rs: Array) -> Array:
    return np.asarray(np.square(np.square(Rs)).sum(axis=(1, 2)))


def _entry(i: int, j: int) -> Statistic:
    # A column is uniform on the sphere, so each entry is uniform on [−1, 1].
    return Statistic(f"R[{i}, {j}]", lambda Rs: Rs[:, i, j], -1, 1, 0, 1 / 3)


def _product(first: tuple[int, ...], second: tuple[int, ...]) -> Statistic:
    (i, j), (k, m) = first, second

    def of(Rs: Array) -> Array:
        return Rs[:, i, j] * Rs[:, k, m]

    if first == second:
        return Statistic(f"the square of R[{i}, {j}]", of, 0, 1, 1 / 3, 4 / 45)
    variance = 1 / 15 if i == k or j == m else 2 / 15
    return Statistic(f"R[{i}, {j}] times R[{k}, {m}]", of, -1, 1, 0, variance)


@cache
def statistics() -> tuple[Statistic, ...]:
    """The simplest come first, since the student is told of the first that is off."""
    places = list(product(range(3), repeat=2))
    pairs = sorted(combinations_with_replacement(places, 2), key=lambda pair: pair[0] != pair[1])
    return (
        Statistic("the trace", _traces, -1, 3, 0, 1),
        *(_entry(*place) for place in places),
        *(_product(*pair) for pair in pairs),
        Statistic(
            "the sum of the entries' fourth powers",
            _fourth_powers,
            1,
            3,
            1.8,
            0.16,
            risk_below=6e-7,
        ),
    )


def angle_law(theta: Array) -> Array:
    """The share of uniform rotations whose angle is at most theta."""
    return (theta - np.sin(theta)) / np.pi


def allowed_gap(draws: int, risk: float) -> float:
    return float(np.sqrt(np.log(2 / risk) / (2 * draws)))


def _angles(Rs: Array) -> Array:
    return np.arccos(np.clip((_traces(Rs) - 1) / 2, -1, 1))


def _gaps(shares: Array) -> Array:
    """How far the staircase of sorted `shares` is from the diagonal, at each step."""
    steps = np.arange(len(shares) + 1) / len(shares)
    return np.maximum(shares - steps[:-1], steps[1:] - shares)


def _defects(Rs: Array) -> Array:
    return np.asarray(np.abs(Rs.swapaxes(-1, -2) @ Rs - np.eye(3)).max(axis=(1, 2)))


def _all_alike(Rs: Array) -> bool:
    return bool((Rs == Rs[0]).all())


def _orthogonal(Rs: Array) -> bool:
    # A sound method may lose digits on a rare, nearly singular draw. That must not cost points.
    defects = _defects(Rs)
    return bool(np.median(defects) <= 1e-9 and defects.max() <= _LOOSEST_ROTATION)


def _reflections(Rs: Array) -> int:
    return int((np.linalg.det(Rs) < 0).sum())


def fresh_rotations(trial: Trial) -> str | None:
    Rs = trial.got
    if not _orthogonal(Rs):
        return f"your columns miss being orthonormal by up to {_defects(Rs).max():.2g}"
    if count := _reflections(Rs):
        return f"{count} of your matrices are reflections, with determinant -1"
    return "you returned the same rotation every time" if _all_alike(Rs) else None


def uniform(trial: Trial) -> str | None:
    Rs = trial.got
    angles = np.sort(_angles(Rs))
    gaps = _gaps(angle_law(angles))
    if gaps.max() > allowed_gap(len(Rs), ANGLE_RISK):
        theta = angles[gaps.argmax()]
        return (
            f"{np.mean(angles <= theta):.0%} of your rotations turn by at most "
            f"{np.degrees(theta):.0f}°, where {angle_law(theta):.0%} should"
        )
    for statistic in statistics():
        mean, (low, high) = statistic.of(Rs).mean(), statistic.limits(len(Rs))
        if not low <= mean <= high:
            return (
                f"{statistic.name} averages {mean:.3f}. Uniform rotations give "
                f"{statistic.mean:.3g}, and chance keeps it between {low:.3f} and {high:.3f}"
            )
    return None


def _evenly_spread(shares: Array) -> bool:
    return bool(_gaps(np.sort(shares)).max() <= allowed_gap(len(shares), 1e-6))


def _from_euler_angles(trial: Trial) -> bool:
    """In every convention one entry is the sine or cosine of the middle angle.

    Its mean square is then 1/2. That leaves 1/4 for the others in its row and column, and 3/8
    for the remaining four.
    """
    squares = np.square(trial.got).mean(axis=0)
    i, j = np.unravel_index(squares.argmax(), (3, 3))
    expected = np.full((3, 3), 3 / 8)
    expected[i] = expected[:, j] = 1 / 4
    expected[i, j] = 1 / 2
    middle = np.arcsin(np.abs(trial.got[:, i, j]).clip(0, 1))
    return gap(squares, expected) < 0.04 and _evenly_spread(middle / (np.pi / 2))


def _profile(Rs: Array) -> tuple[Array, Array]:
    """The mean of each statistic, and the variance of that mean."""
    values = np.array([statistic.of(Rs) for statistic in statistics()])
    return values.mean(axis=1), values.var(axis=1) / len(Rs)


def _resembles(
    rotations: Callable[[Array], Array], shape: tuple[int, ...], *sources: Callable[..., Array]
) -> Callable[[Trial], bool]:
    """Every statistic agrees with a simulation: `rotations` of numbers from one of `sources`."""

    @cache
    def simulated(source: Callable[..., Array]) -> tuple[Array, Array]:
        return _profile(rotations(source(np.random.default_rng(0), (2 * DRAWS, *shape))))

    def fits(trial: Trial) -> bool:
        means, variances = _profile(trial.got)
        return any(
            ((means - theirs) ** 2 <= 5.5**2 * (variances + spread)).all()
            for theirs, spread in map(simulated, sources)
        )

    return fits


def _gaussian(rng: Generator, shape: tuple[int, ...]) -> Array:
    return rng.normal(size=shape)


def _centred_cube(rng: Generator, shape: tuple[int, ...]) -> Array:
    return rng.uniform(-1, 1, shape)


def _unit_cube(rng: Generator, shape: tuple[int, ...]) -> Array:
    return rng.random(shape)


def _biased(name: str, advice: str, sign: Callable[[Trial], bool], demo: str) -> Mistake:
    """A bias is named only in a full sample of true rotations."""

    def shows(trial: Trial) -> bool:
        Rs = trial.got
        return len(Rs) == DRAWS and fresh_rotations(trial) is None and sign(trial)

    return symptom(name, advice, shows, demo=demo)


MISTAKES = (
    symptom(
        "no determinant fix",
        "An orthogonal matrix is a reflection half of the time. How did lesson 01 deal with that?",
        lambda trial: (
            _orthogonal(trial.got) and _reflections(trial.got) and not _all_alike(trial.got)
        ),
        demo="nearest_rotation",
    ),
    symptom(
        "same draw every time",
        "Each call should use new random numbers. Do you set a seed inside the function, or draw "
        "them outside it?",
        lambda trial: _all_alike(trial.got) and _orthogonal(trial.got),
    ),
    _biased(
        "uniform angle",
        "Your angles are spread evenly from 0 to π. But are there as many different turns of 1° "
        "as there are turns of 179°?",
        lambda trial: _evenly_spread(_angles(trial.got) / np.pi),
        "angle_law",
    ),
    _biased(
        "uniform ball",
        "Your rotation vectors fill the ball evenly, which gives too many large turns. Near the "
        "surface, are two rotations as far apart as their vectors?",
        lambda trial: _evenly_spread((_angles(trial.got) / np.pi) ** 3),
        "angle_law",
    ),
    _biased(
        "uniform Euler angles",
        "You make three turns about coordinate axes, each by a uniform angle. That crowds the "
        "poles, as the meridians of a globe do. Which random matrix favours no direction?",
        _from_euler_angles,
        "random_noses",
    ),
    _biased(
        "QR without the sign fix",
        "This is the Q of a QR factorisation as NumPy returns it, with R[0, 0] never positive. "
        "The signs of Q's columns follow a convention. What would make them unique?",
        _resembles(lambda Ms: np.linalg.qr(Ms)[0], (3, 3), _gaussian, _centred_cube, _unit_cube),
        "random_noses",
    ),
    _biased(
        "quaternion from a cube",
        "You normalise four uniform numbers. They fill a cube, which reaches further towards its "
        "corners. Which distribution looks the same in every direction?",
        _resembles(so3ref.Quat2RotMat, (4,), _centred_cube, _unit_cube),
        "angle_law",
    ),
    _biased(
        "SVD of uniform entries",
        "You project a matrix whose entries are uniform. Its columns fill a cube, and a turned "
        "cube is another cube. Which distribution does no rotation change?",
        _resembles(so3ref.Mat2RotMat, (3, 3), _centred_cube, _unit_cube),
        "random_noses",
    ),
)
