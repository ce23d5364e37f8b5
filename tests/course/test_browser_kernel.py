"""The parts of the browser's kernel that are plain Python. tests/browser has them in a browser."""

import pytest

from so3ref.workspace.browser_kernel import Paced, PutOff

LAST = 'use_assignment("mine", {})\n'


def taken(put_off, cell):
    return "".join(put_off.taken_from(cell.splitlines(keepends=True)))


def test_a_large_import_waits_for_the_first_cell_that_names_it():
    names = {}
    put_off = PutOff(names)
    cell = f"import numpy as np\nfrom scipy.linalg import (\n    expm,\n    logm as lg,\n)\n{LAST}"
    assert taken(put_off, cell) == f"import numpy as np\n\n\n\n\n{LAST}"
    put_off.import_for("np.expm1(logm)")
    assert "expm" not in names
    put_off.import_for("def f(R):\n    return lg(R)")
    assert names["expm"].__module__.startswith("scipy.linalg")
    names["expm"] = "the student's own"
    put_off.import_for("expm")
    assert names["expm"] == "the student's own"


@pytest.mark.parametrize(
    "cell",
    [
        "import scipy.linalg\n",
        f"from scipy.linalg import *\n{LAST}",
        f"import scipy, math\n{LAST}",
        f"import scipy; x = 1\n{LAST}",
        f"if True:\n    import scipy\n{LAST}",
        f"%matplotlib inline\nimport matplotlib\n{LAST}",
    ],
)
def test_other_cells_and_imports_are_left_alone(cell):
    assert taken(PutOff({}), cell) == cell


def test_many_prints_arrive_whole_in_few_messages():
    sent = []
    stream = Paced(sent.append)
    lines = [f"{number}\n" for number in range(20_000)]
    for line in lines:
        stream.write(line)
    stream.finish()
    assert "".join(sent) == "".join(lines)
    assert len(sent) < 1000


def test_a_flood_is_cut_off_until_the_next_cell():
    sent = []
    stream = Paced(sent.append)
    for _ in range(10_000):
        stream.write("x" * 100)
    assert "".join(sent).endswith("prints is not shown.]\n")
    assert len("".join(sent)) < 300_000
    stream.finish()
    stream.write("next")
    assert sent[-1] == "next"
