import pytest
from support.classes import graded_files, room  # noqa: F401
from support.courses import Folder
from support.terms import term  # noqa: F401


@pytest.fixture
def course(tmp_path):
    return Folder(tmp_path / "mine")
