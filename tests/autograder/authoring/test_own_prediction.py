"""An instructor's own prediction, on its way into the students' notebook."""

import nbformat
import pytest
from support.shipped import solution_notebook

from autograder.authoring.master import Master
from so3ref.common.errors import UserError


def released(source):
    notebook = nbformat.read(solution_notebook("00_start"), 4)
    notebook.cells.append(nbformat.v4.new_code_cell(source))
    return Master("quiz", nbformat.writes(notebook).encode()).release["cells"][-1]["source"]


def test_students_can_read_the_options_and_not_the_answer(capsys):
    source = released(
        "from so3ref.scenes import ask\n"
        "ask('Commute?', {'Always': 'Angles add.', 'Never': 'Try it.'}, answer='A')"
    )
    assert "Angles add" not in source
    assert "answer" not in source
    exec(source, {})
    assert capsys.readouterr().out == "Commute?\n  A. Always\n  B. Never\n"


def test_the_build_names_a_slip():
    with pytest.raises(UserError, match=r"(?s)quiz\.ipynb.*answer= must be one of"):
        released("ask('Commute?', {'Always': 'Angles add.', 'Never': 'Try it.'}, answer='Yes')")
