import numpy as np
import pytest
from support.rotations import apply, assert_close, gaussian, random_rotations, turn

import so3ref

R, dr = random_rotations(30), gaussian(30, 3)


@pytest.mark.parametrize("i", [1, 2, 3])
def test_bases_are_the_velocities_of_turns_about_the_axes(i):
    h = 1e-6 * np.eye(3)[i - 1]
    velocity = (turn(h) - turn(-h)) / 2e-6
    assert_close(so3ref.Ei(i), velocity, 1e-9)
    assert_close(so3ref.Ei_l(R, i), R @ velocity, 1e-9)
    assert_close(so3ref.Ei_r(R, i), velocity @ R, 1e-9)


@pytest.mark.parametrize("i", [0, -1, 4, 1.5, "1", None, [1], np.array([1, 2])])
def test_the_index_counts_from_one(i):
    with pytest.raises(ValueError, match="1, 2 or 3"):
        so3ref.Ei(i)


def test_a_matrix_splits_into_coordinates_and_an_error():
    M = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]  # its symmetric part has squared entries of sum 273
    assert so3ref.TgCoordRotId(M).tolist() == [1, -2, 1]
    assert_close(so3ref.TgProjErrRotId(M), np.sqrt(273 / 2))
    assert_close(so3ref.TgProjErrRotId(so3ref.InvTgCoordRotId(dr)), 0)
    assert_close(so3ref.TgProjErrRotId(1e300 * np.eye(3)) / 1e300, np.sqrt(1.5))


def test_left_coordinates_are_body_rates_and_right_ones_are_world_rates():
    dR = R @ (turn(1e-6 * dr) - turn(-1e-6 * dr)) / 2e-6
    assert_close(so3ref.TgCoordRot_l(R, dR), dr, 1e-9)
    assert_close(so3ref.TgCoordRot_r(R, dR), apply(R, dr), 1e-9)
    assert_close(so3ref.InvTgCoordRot_l(R, dr), dR, 1e-9)
    assert_close(so3ref.InvTgCoordRot_r(R, apply(R, dr)), dR, 1e-9)


def test_the_bracket_is_the_cross_product():
    a, b = gaussian(2, 30, 3)
    bracket = so3ref.LieBracket(so3ref.InvTgCoordRotId(a), so3ref.InvTgCoordRotId(b))
    assert_close(bracket, so3ref.InvTgCoordRotId(np.cross(a, b)))
