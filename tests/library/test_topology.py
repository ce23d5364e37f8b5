import numpy as np
import pytest
from support.rotations import AXES, assert_close, gaussian, matrix, random_rotations, turn

from so3ref import IsContractible, LiftPath, WrapRotVect


def spin(turns, axis=AXES[-1], samples=40):
    return turn(np.outer(np.linspace(0, 2 * np.pi * turns, samples), axis))


def test_wrapping_keeps_the_rotation_and_lands_in_the_ball():
    r = np.concatenate([5 * gaussian(200, 3), *(k * np.pi * AXES for k in range(5))])
    wrapped = WrapRotVect(r)
    assert_close(turn(wrapped), turn(r))
    assert np.linalg.norm(wrapped, axis=1).max() <= np.pi + 1e-15
    assert_close(WrapRotVect([0, 0, 1.5 * np.pi]), [0, 0, -np.pi / 2])


@pytest.mark.parametrize("length", [0, 1e-310, 1e-9, 3.14])
def test_vectors_in_the_ball_keep_every_bit(length):
    assert np.array_equal(WrapRotVect(length * AXES), length * AXES)


def test_a_huge_vector_wraps_too():
    assert_close(turn(WrapRotVect([0, 0, 2.0**700]))[:2, 0], [np.cos(2.0**700), np.sin(2.0**700)])


def test_the_lift_of_a_spin_follows_the_half_angle():
    half = np.linspace(0, 2 * np.pi, 40)
    assert_close(LiftPath(spin(2)), np.c_[np.cos(half), np.outer(np.sin(half), AXES[-1])])


def test_the_lift_of_a_rough_path_has_no_jump():
    qs = LiftPath(random_rotations())
    assert_close(matrix(qs), random_rotations())
    assert np.vecdot(qs[:-1], qs[1:]).min() > 0


@pytest.mark.parametrize("turns", range(5))
def test_even_numbers_of_turns_contract_from_any_start(turns):
    for start in (np.eye(3), turn([np.pi, 0, 0]), *random_rotations(3)):
        assert IsContractible(start @ spin(turns)) is (turns % 2 == 0)


def test_two_turns_about_different_axes_contract():
    assert IsContractible(np.concatenate([spin(1, AXES[0]), spin(1, AXES[1])]))


def test_open_and_ambiguous_paths_are_refused():
    with pytest.raises(ValueError, match="not a closed loop"):
        IsContractible(spin(0.9))
    with pytest.raises(ValueError, match=r"Rs\[0\] is a half turn from the next"):
        LiftPath(spin(1, samples=3))
