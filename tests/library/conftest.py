import numpy as np
import pytest


@pytest.fixture(autouse=True)
def no_floating_point_warnings():
    """A student would see NumPy's warnings as red boxes, so here they are failures."""
    with np.errstate(divide="raise", over="raise", invalid="raise"):
        yield
