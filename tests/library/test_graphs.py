import numpy as np
import pytest
from scipy.optimize import least_squares
from support.rotations import angle_of, assert_close, gaussian, log, random_rotations, turn

from so3ref import SyncRots


def graph(n, count, noise):
    """(truth, edges, Rs): a chain, with more edges at random, which go either way."""
    rng, truth = np.random.default_rng(0), random_rotations(n)
    i = np.append(np.arange(n - 1), rng.integers(n, size=count - n + 1))
    j = np.append(np.arange(1, n), (i[n - 1 :] + rng.integers(1, n, size=count - n + 1)) % n)
    Rs = truth[i].mT @ truth[j] @ turn(noise * gaussian(count, 3))
    return truth[0].T @ truth, np.column_stack([i, j]), Rs


@pytest.mark.parametrize(("n", "count"), [(2, 1), (10, 9), (10, 60)])
def test_exact_measurements_give_the_truth(n, count):
    truth, edges, Rs = graph(n, count, 0)
    found = SyncRots(n, edges, Rs)
    assert_close(found, truth, 1e-13)
    assert np.array_equal(found[0], np.eye(3))


def test_one_rotation_needs_no_edges():
    assert np.array_equal(SyncRots(1, [], []), [np.eye(3)])


def test_noisy_measurements_give_scipys_least_squares():
    truth, edges, Rs = graph(6, 14, 0.2)

    def moved(d):
        return truth @ turn(np.append([0, 0, 0], d).reshape(-1, 3))

    def errors(d):
        first, second = moved(d)[edges.T]
        return log(second.mT @ first @ Rs).ravel()

    best = least_squares(errors, np.zeros(15), ftol=1e-15, gtol=1e-12, xtol=1e-15).x
    assert_close(SyncRots(6, edges, Rs), moved(best), 1e-6)


def test_a_loop_shares_its_error_equally():
    edges = [(k, (k + 1) % 12) for k in range(12)]
    found = SyncRots(12, edges, [turn([0, 0, np.pi / 6 + 0.2])] * 12)
    assert_close(found, turn(np.outer(np.arange(12), [0, 0, np.pi / 6])), 1e-10)


def test_a_thousand_rotations_come_out_better_than_one_measurement():
    truth, edges, Rs = graph(1000, 5000, 0.05)
    errors = angle_of(truth.mT @ SyncRots(1000, edges, Rs))
    assert np.sqrt(np.mean(errors**2)) < 0.05 * np.sqrt(3)


@pytest.mark.parametrize(
    ("n", "edges", "told"),
    [
        (0, [], "n is 0"),
        (2.5, [], "n must be an integer"),
        (3, [(1, 2), (2, 3)], r"edges\[1\] .* from 0 to 2"),
        (3, [(0, 1), (-1, 1)], r"edges\[1\] .* from 0 to 2"),
        (3, [(0, 0.5), (1, 2)], r"edges\[0\] must be two whole numbers"),
        (3, [(0, 1), (2, 2)], "to itself"),
        (4, [(0, 1), (2, 3)], "joins rotation 2 to rotation 0"),
        (3, [(0, 1, 2), (1, 2, 0)], "edges must have shape"),
        (3, [(0, 1), (1, 2), (2, 0)], "one rotation for each edge"),
    ],
)
def test_a_bad_graph_is_explained(n, edges, told):
    with pytest.raises(ValueError, match=told):
        SyncRots(n, edges, random_rotations(2))
