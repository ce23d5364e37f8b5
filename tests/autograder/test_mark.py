"""What `so3 mark` does before and beside the browser, whose test is in tests/browser."""

import pytest
from bs4 import BeautifulSoup
from support.classes import so3

from autograder.formgrader.page import typeset


def test_a_folder_that_is_no_class_gets_one_line_and_is_not_made(tmp_path):
    result = so3("mark", tmp_path / "typo", "--no-browser")
    assert (result.exit_code, len(result.output.splitlines())) == (1, 1)
    assert "is not a class folder" in result.output
    assert not (tmp_path / "typo").exists()


@pytest.mark.parametrize("text", ["a < b & c costs $5", r"$\left( x$", r"$\def\a{\a\a}\a$"])
def test_what_is_no_formula_is_shown_as_typed(text):
    assert BeautifulSoup(typeset(text), "html.parser").text == text


@pytest.mark.parametrize(
    "tex", [r"\text{<b>&lt;b&gt;}", r"\href{x}{y}", r"\style{top:0}{y}", r'\color{" id="x}{y}']
)
def test_a_students_formula_carries_no_markup(tex):
    for tag in BeautifulSoup(typeset(f"${tex}$"), "html.parser").find_all():
        assert tag.name.startswith("m")
        assert set(tag.attrs) <= {"display", "title"}
