"""Feedback in the kind of file that the student sent, and comments with formulas."""

import ast
import json

import nbformat
import pytest
from bs4 import BeautifulSoup
from support.classes import RIGHT, START, TRANSPOSED, work
from support.downloads import unzipped, zipped

from autograder.classroom.ledger import sent_path
from autograder.classroom.standing import read_standing
from autograder.reports.feedback import returned_file
from autograder.reports.maths import comment_as_html

WRITTEN = "Turns <b>add</b>, so $R(a)R(b) = R(a+b)$."
COMMENT = "**Nearly.** Is $\\theta < \\pi$ needed?\nTry `RotZ(4)` <here>."
SCRIPT = f"# coding: latin-1\nfrom so3ref.exercises import check\n# café\n{TRANSPOSED}check(RotZ)\n"


def returned(room, suffix):
    return returned_file(
        room.folder, read_standing(room.folder).entries["ada", START], "Ada", suffix
    )


def valid(data):
    notebook = json.loads(data)
    assert not list(nbformat.validator.iter_validate(notebook))
    assert len({cell["id"] for cell in notebook["cells"]}) == len(notebook["cells"])
    return nbformat.reads(data.decode(), 4)


def ours(notebook):
    return [cell for cell in notebook.cells if "so3_feedback" in cell.metadata]


def below(notebook, source):
    sources = [cell.source.strip() for cell in notebook.cells]
    return sources[sources.index(source.strip()) + 1]


def test_it_is_the_students_notebook_with_feedback_below_each_answer(room):
    sent = json.loads(work(TRANSPOSED, WRITTEN))
    printed = {"output_type": "stream", "name": "stdout", "text": "mine"}
    widget = {
        "output_type": "display_data",
        "data": {"application/vnd.jupyter.widget-view+json": {}},
    }
    sent["cells"].append({"cell_type": "code", "source": "print(1)", "outputs": [printed, widget]})
    room.send(ada=json.dumps(sent))
    room.grade()
    room.mark_by_hand("ada", 1.5, COMMENT)
    room.update()
    notebook = valid((room.folder / "feedback/ada" / START / f"{START}.ipynb").read_bytes())
    own = [cell for cell in notebook.cells if cell not in ours(notebook)]
    assert [cell.source for cell in own] == ["".join(cell["source"]) for cell in sent["cells"]]
    assert own[-1].outputs == [printed]
    assert "1.5 of 5 points" in notebook.cells[0].source
    report = BeautifulSoup(below(notebook, TRANSPOSED), "html.parser")
    assert "0 / 3" in report.text and "transposed result" in report.text
    assert [image["alt"] for image in report.select("img")] == ["yours", "the target"]
    said = below(notebook, WRITTEN)
    assert "1.5 / 2" in said
    assert said.endswith("**Nearly.** Is $\\theta < \\pi$ needed?  \nTry `RotZ(4)` &lt;here>.")

    page = BeautifulSoup(room.page("ada"), "html.parser")
    comment = page.select_one("#written .comment")
    assert [comment.select_one(tag).text for tag in ("strong", "math", "code")] == [
        "Nearly.",
        "θ<π",
        "RotZ(4)",
    ]
    assert "<here>" in comment.text
    assert page.select_one("#written blockquote").text == WRITTEN


def test_a_students_text_in_our_cells_stays_text(room):
    said = "</div><img src=x> $x$ \\(y\\) `z`\n\n# big"
    room.send(ada=work(f"def RotZ(t):\n    raise ValueError({said!r})"))
    room.grade()
    source = ours(valid(returned(room, ".ipynb")))[1].source
    shown = BeautifulSoup(source, "html.parser")
    assert not set(source) & set("\n$\\`") and not shown.select("img")
    assert "</div><img src=x> $x$" in shown.select_one(".mathjax_ignore").text


def old_format(notebook):
    cells = [
        {"cell_type": "code", "input": c["source"], "outputs": [{"output_type": "pyout"}]}
        if c["cell_type"] == "code"
        else {"cell_type": "heading", "level": 1, "source": c["source"]}
        for c in notebook["cells"]
    ]
    return json.dumps({"worksheets": [{"cells": cells}], "nbformat": 3})


def damaged(notebook):
    odd = {"id": "a b", "metadata": None, "outputs": [7], "attachments": 1, "execution_count": "*"}
    return json.dumps({"cells": [cell | odd for cell in notebook["cells"]]}).encode("utf-16")


@pytest.mark.parametrize("spoil", [old_format, damaged])
def test_any_notebook_that_was_graded_comes_back_valid(room, spoil):
    room.send(ada=spoil(json.loads(work(RIGHT))))
    room.grade()
    assert "RotZ: 3 / 3" in below(valid(returned(room, ".ipynb")), RIGHT)


def test_each_kind_of_upload_gets_a_file_of_its_kind(room):
    room.download("week", {"ada.py": SCRIPT.encode("latin-1")})
    room.mark_by_hand("ada", 1, "one\rimport os\x0cthree", exercise="RotZ")
    script = returned(room, ".py")
    assert ast.dump(ast.parse(script)) == ast.dump(ast.parse(SCRIPT))
    top, above = script.decode().split("# café")
    assert "1 of 5 points" in top and "Your instructor set" in above.split("def RotZ")[0]
    page, notebook = unzipped(returned(room, ".ZIP")).values()
    assert page.startswith(b"<!DOCTYPE html>") and len(ours(valid(notebook))) == 3


def test_canvas_gets_back_what_opens_under_the_name_of_each_upload(room):
    uploads = {
        "ekeva_31_801_mine.IPYNB": work(RIGHT),
        "roemax_32_802_all.zip": zipped({"week/w.ipynb": work(RIGHT)}),
        "wuli_33_803_export.py": SCRIPT.encode("latin-1"),
    }
    room.download("submissions", uploads)
    rows = "Student,ID,Section,00_start (4)\nPoints Possible,,,5\nE,31,A,\nR,32,A,\nW,33,A,\n"
    room.export("canvas", rows)
    eva, max_, li = (data for _, data in sorted(room.returned().items()))
    assert "3 of 5 points" in valid(eva).cells[0].source
    assert unzipped(max_)
    assert b"0 of 5 points" in li and ast.parse(li)


@pytest.mark.parametrize("suffix", [".ipynb", ".py"])
def test_feedback_that_is_handed_in_again_is_not_taken_for_the_students_work(room, suffix):
    room.download("first", {f"ada{suffix}": SCRIPT if suffix == ".py" else work(TRANSPOSED)})
    room.mark_by_hand("ada", None, f"Like this:\n```\n{RIGHT}```", exercise="RotZ")
    first = returned(room, suffix)
    room.download("second", {f"bo{suffix}": first})
    entries = read_standing(room.folder).entries
    ada, bo = entries["ada", START], entries["bo", START]
    assert [(i.answer, i.points) for i in bo.items] == [(i.answer, i.points) for i in ada.items]
    assert not bo.attention
    again = returned_file(room.folder, bo, "Bo", suffix)
    assert b"Like this" in first and b"Like this" not in again


def test_marks_come_back_even_if_our_copy_of_the_file_is_lost(room):
    room.send(ada=work(RIGHT))
    room.grade()
    sent_path(room.folder, read_standing(room.folder).entries["ada", START].content).unlink()
    assert "3 of 5 points" in valid(returned(room, ".ipynb")).cells[0].source


@pytest.mark.parametrize(
    "quoted",
    [
        "<script>x</script>",
        r"$\text{<script>x</script>}$",
        r"$\text{<mi onclick='x'>x</mi>}$",
        r"$\href{javascript:x}{y}$",
        "![x](x.png)",
    ],
)
def test_a_comment_that_quotes_a_student_brings_no_markup(quoted):
    shown = BeautifulSoup(comment_as_html(quoted), "html.parser")
    assert shown.text.strip() and not shown.select("script, img, [onclick], math [href]")


def test_a_comments_matrix_is_typeset():
    matrix = r"$$\begin{pmatrix} \cos t & -\frac{1}{2} \\ \sqrt{2} & \hat R_z^\top \end{pmatrix}$$"
    assert len(BeautifulSoup(comment_as_html(matrix), "html.parser").select("math mtd")) == 4
