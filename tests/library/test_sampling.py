import numpy as np
import pytest
from scipy import integrate, stats
from scipy.spatial.transform import Rotation
from support.rotations import assert_close, random_rotations

from so3ref import IsRotMat, RotAngleDensity, UnifRndRotMat


@pytest.fixture(scope="module")
def sample():
    return UnifRndRotMat(50_000, rng=0)


def test_draws_are_rotations(sample):
    assert IsRotMat(sample, 1e-14).all()


def test_the_law_is_that_of_the_haar_measure_from_every_side(sample):
    for left, right in [(np.eye(3), np.eye(3)), random_rotations(2)]:
        Rs = left @ sample @ right
        angles = Rotation.from_matrix(Rs, assume_valid=True).magnitude()
        assert stats.kstest(angles, lambda a: (a - np.sin(a)) / np.pi).pvalue > 1e-4
        for entry in Rs.reshape(-1, 9).T:
            assert stats.kstest(entry, stats.uniform(-1, 2).cdf).pvalue > 1e-4
        assert_close((Rs**4).sum(axis=(1, 2)).mean(), 1.8, 0.01)


@pytest.mark.parametrize(
    ("size", "stack"), [(None, ()), (0, (0,)), (1, (1,)), (np.int64(4), (4,)), ((2, 5), (2, 5))]
)
def test_sizes(size, stack):
    assert UnifRndRotMat(size).shape == (*stack, 3, 3)


def test_a_seed_repeats_and_a_generator_moves_on():
    rng = np.random.default_rng(3)
    assert np.array_equal(UnifRndRotMat(rng=rng), UnifRndRotMat(rng=3))
    assert not np.allclose(UnifRndRotMat(rng=rng), UnifRndRotMat(rng=3))


def test_numpys_global_seed_repeats():
    state = np.random.get_state()
    np.random.seed(1)
    first = UnifRndRotMat()
    np.random.seed(1)
    again, later = UnifRndRotMat(), UnifRndRotMat()
    np.random.set_state(state)
    assert np.array_equal(first, again) and not np.allclose(first, later)


@pytest.mark.parametrize("option", [{"size": -1}, {"size": 2.5}, {"size": (2, "3")}, {"rng": "a"}])
def test_bad_options_are_named(option):
    with pytest.raises(ValueError, match=f"^{next(iter(option))} "):
        UnifRndRotMat(**option)


def test_the_density_integrates_to_the_known_law_and_vanishes_outside():
    for angle in (1, 2, np.pi):
        assert_close(integrate.quad(RotAngleDensity, 0, angle)[0], (angle - np.sin(angle)) / np.pi)
    assert_close(RotAngleDensity([-1, 0, np.pi, 4]), [0, 0, 2 / np.pi, 0])
