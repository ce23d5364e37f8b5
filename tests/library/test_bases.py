import itertools

import numpy as np
import pytest
from support.rotations import apply, assert_close, gaussian

from so3ref import ChangeOfBasis, CrossChangeOfBasis, DetLeibniz, DualBasis, PermSign

SINGULAR = [[[1, 2, 3], [4, 5, 6], [7, 8, 9]], np.zeros((3, 3)), gaussian(3, 2) @ gaussian(2, 3)]


def test_the_books_example_2_18_to_2_29():
    alpha = [[1, 1, 0], [0, 1, 1], [0, 0, 1]]
    beta = [[1, 1, 1], [0, 0, 1], [0, 1, 1]]
    A = ChangeOfBasis(alpha, beta)
    assert_close(A, [[1, 1, -1], [0, -1, 0], [0, 1, 1]])  # (2.26)
    assert_close(A @ [1, 1, 1], [1, -1, 2])  # (2.27)
    assert_close(beta @ A, alpha)  # (2.29)


@pytest.mark.parametrize("n", [1, 2, 5])
def test_other_dimensions(n):
    B_from, B_to = gaussian(2, n, n)
    assert_close(B_to @ ChangeOfBasis(B_from, B_to), B_from, 1e-13)
    assert_close(DualBasis(B_to).T @ B_to, np.eye(n), 1e-13)


@pytest.mark.parametrize("B", SINGULAR)
def test_a_singular_basis_is_named(B):
    with pytest.raises(ValueError, match="B_from is singular"):
        ChangeOfBasis(B, np.eye(3))
    with pytest.raises(ValueError, match="B_to is singular"):
        ChangeOfBasis(np.eye(3), B)
    with pytest.raises(ValueError, match=r"B\[1\] is singular"):
        DualBasis([np.eye(3), B])


def test_vectors_of_very_different_lengths_are_still_a_basis():
    lengths = np.array([1e-30, 1, 1e30])
    assert_close(DualBasis(np.diag(lengths)) * lengths, np.eye(3))


def test_bases_of_different_spaces_are_refused():
    with pytest.raises(ValueError, match="same space"):
        ChangeOfBasis(np.eye(2), np.eye(3))


def test_a_sign_is_the_determinant_of_the_permutation_matrix():
    for p in itertools.permutations(range(5)):
        assert PermSign(p) == np.linalg.det(np.eye(5)[list(p)])
    assert PermSign([]) == PermSign([0]) == 1


@pytest.mark.parametrize("p", [[1, 2, 3], [0, 0], [0, 0.5], [[0, 1]], [0, np.nan], 0])
def test_what_is_no_permutation_is_refused(p):
    with pytest.raises(ValueError, match="p is not a permutation"):
        PermSign(p)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 6])
def test_determinants(n):
    assert_close(DetLeibniz(gaussian(5, n, n)), np.linalg.det(gaussian(5, n, n)), 1e-12)


def test_a_determinant_that_would_take_hours_is_refused():
    with pytest.raises(ValueError, match=r"np\.linalg\.det"):
        DetLeibniz(np.eye(13))


@pytest.mark.parametrize("A", [gaussian(3, 3), -gaussian(3, 3), *SINGULAR])
def test_cross_products_transform_for_singular_matrices_too(A):
    x, y = gaussian(2, 10, 3)
    expected = np.cross(apply(A, x), apply(A, y))
    assert_close(apply(CrossChangeOfBasis(A), np.cross(x, y)), expected, 1e-12)
