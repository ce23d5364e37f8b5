"""Notebooks as students send them get the marks of the clean one, and a remark."""

import codecs
import json
import random

import pytest
from support.notebooks import (
    ANSWERS,
    EXP,
    EXP_WITH_HELPERS,
    FILENAME,
    LESSON,
    LOG,
    SKEW,
    WRITTEN,
    Notebook,
    clean,
    code,
    grade,
    has_remark,
    markdown,
    points,
)
from support.shipped import release_notebook

WRONG_SKEW = SKEW.replace("-z, y", "z, y")
BLANK_SKEW = "def SkewSymMat(r):\n    # YOUR CODE HERE\n    raise NotImplementedError()"
HELPERS = ("from math import hypot", "def length(r):\n    return hypot(*r)", "I3 = np.eye(3)")
COMPARISON = "mine = SkewSymMat\n{}\nprint(mine([1, 2, 3]) - SkewSymMat([1, 2, 3]))"
COLAB = "from google.colab import drive\ndrive.mount('/content/drive')"


def shuffled(cells):
    return random.Random(0).sample(cells, len(cells))


def only_answers_and_text(cells):
    return [c for c in cells if c["cell_type"] == "markdown" or c["source"] in ANSWERS.values()]


def all_code_in_one(cells):
    sources = [cell["source"] for cell in cells if cell["cell_type"] == "code"]
    return [*(c for c in cells if c["cell_type"] != "code"), code("\n\n".join(sources))]


def written_merged_with_its_question(notebook):
    notebook.cells[notebook.place("written") - 1]["source"] += f"\n\n{WRITTEN}"
    return notebook.delete("written")


def on_kernel(notebook, name):
    notebook.content["metadata"]["kernelspec"]["name"] = name
    return notebook


def version_3(notebook):
    for cell in notebook.cells:
        if cell["cell_type"] == "code":
            cell["input"] = cell.pop("source").splitlines(keepends=True)
    return json.dumps({"nbformat": 3, "worksheets": [{"cells": notebook.cells}]}).encode()


FILES = {
    "no metadata": (lambda n: n.without("metadata"), "metadata is missing"),
    "no ids": (lambda n: n.without("id"), "no ids"),
    "neither": (lambda n: n.without("id", "metadata", "nbformat"), "names no kernel"),
    "another kernel": (lambda n: on_kernel(n, "conda-env-robots-py"), "conda-env-robots-py"),
    "byte-order mark": (lambda n: codecs.BOM_UTF8 + bytes(n), "byte-order mark"),
    "UTF-16": (lambda n: n.text().encode("utf-16"), "UTF-16"),
    "UTF-16 unmarked": (lambda n: n.text().encode("utf-16-be"), "UTF-16"),
    "UTF-32": (lambda n: n.text().encode("utf-32"), "UTF-32"),
    "CRLF": (lambda n: bytes(n).replace(b"\n", b"\r\n"), "Windows line endings"),
    "CRLF in cells": (
        lambda n: n.write(SkewSymMat=SKEW.replace("\n", "\r\n")),
        "Windows line endings",
    ),
    "code page": (
        lambda n: n.text().replace("θ", "é").encode("cp1252", errors="replace"),
        "Windows-1252",
    ),
    "a stray byte": (lambda n: bytes(n).replace(b"Rodrigues", b"Rodrigu\xe9s", 1), "Read as UTF-8"),
    "version 3": (version_3, "names no kernel"),
}
CELLS = {
    "answer copied": (lambda n: n.duplicate("SkewSymMat"), "Copied"),
    "test copied": (lambda n: n.duplicate("test_SkewSymMat"), "Copied"),
    "written copied": (lambda n: n.duplicate("written"), "Copied"),
    "set-up deleted": (lambda n: n.delete("setup"), "Deleted"),
    "tests deleted": (lambda n: n.rearrange(only_answers_and_text), "Deleted"),
    "split": (
        lambda n: n.write(RotVect2RotMat="I3 = np.eye(3)").after(
            "RotVect2RotMat", EXP.replace("np.eye(3)", "I3")
        ),
        "outside its own cell",
    ),
    "split inside a function": (
        lambda n: n.write(RotMat2RotVect=LOG.split("\n")[0]).after(
            "RotMat2RotVect", *LOG.split("\n")[1:]
        ),
        "Joined",
    ),
    "two merged": (
        lambda n: n.write(RotVect2RotMat=f"{EXP}\n\ncheck(RotVect2RotMat)\n\n{LOG}").delete(
            "test_RotVect2RotMat", "RotMat2RotVect"
        ),
        "merged",
    ),
    "all merged": (lambda n: n.rearrange(all_code_in_one), "merged"),
    "written merged": (written_merged_with_its_question, "merged"),
    "reversed": (lambda n: n.rearrange(lambda cells: cells[::-1]), "reordered"),
    "shuffled with helpers": (
        lambda n: n.write(RotVect2RotMat=EXP_WITH_HELPERS).append(*HELPERS).rearrange(shuffled),
        "reordered",
    ),
    "answer as markdown": (lambda n: n.retype("SkewSymMat", "markdown"), "Changed in type"),
    "answer as raw": (lambda n: n.retype("RotVect2RotMat", "raw"), "Changed in type"),
    "written as code": (lambda n: n.retype("written", "code"), "Changed in type"),
    "set-up as markdown": (lambda n: n.retype("setup", "markdown"), "Changed in type"),
    "all as code": (
        lambda n: n.rearrange(lambda cells: [c | {"cell_type": "code"} for c in cells]),
        "Changed in type",
    ),
    "answer in a new cell": (
        lambda n: n.blank("SkewSymMat").after("SkewSymMat", SKEW),
        "outside its own cell",
    ),
    "answer in a fence": (
        lambda n: n.blank("SkewSymMat").append(markdown(f"Mine:\n```python\n{SKEW}\n```")),
        "in a text cell",
    ),
    "helpers first": (
        lambda n: n.write(RotVect2RotMat=EXP_WITH_HELPERS).after("setup", *HELPERS),
        "Added code was run",
    ),
    "helpers last": (
        lambda n: n.write(RotVect2RotMat=EXP_WITH_HELPERS).append(*HELPERS),
        "Added code was run",
    ),
    "a table filled by a loop": (
        lambda n: n.write(RotVect2RotMat=EXP.replace("np.eye(3)", "np.array(rows)")).after(
            "setup", "rows = []", "for i in range(3):\n    rows.append(np.arange(3) == i)"
        ),
        "Added code was run",
    ),
    "a variable reused later": (
        lambda n: (
            n.write(RotVect2RotMat=EXP_WITH_HELPERS).after("setup", *HELPERS).append("I3 = 0")
        ),
        "as it stood at its check",
    ),
    "a variable corrected later": (
        lambda n: (
            n.write(RotVect2RotMat=EXP_WITH_HELPERS)
            .after("setup", *HELPERS, "I3 = 0")
            .append("I3 = np.eye(3)")
        ),
        "Added code was run",
    ),
}
DEFINITIONS = {
    "wrong, then right": (lambda n: n.write(SkewSymMat=WRONG_SKEW).append(SKEW), "last counts"),
    "twice in a cell": (lambda n: n.write(SkewSymMat=f"{WRONG_SKEW}\n{SKEW}"), "last counts"),
    "answer above the blank": (
        lambda n: n.blank("SkewSymMat").before("SkewSymMat", SKEW),
        "blank template was ignored",
    ),
    "blank pasted at the end": (lambda n: n.append(BLANK_SKEW), "blank template was ignored"),
    "pass at the end": (lambda n: n.append("def SkewSymMat(r): pass"), "blank template"),
    "broken draft at the end": (lambda n: n.append("def SkewSymMat(r)\n    return"), "syntax"),
    "wrong one quoted": (
        lambda n: n.append(markdown(f"I first tried\n```\n{WRONG_SKEW}\n```"), "x = 1"),
        "Added code",
    ),
    "imported to compare": (
        lambda n: n.append(COMPARISON.format("from so3ref import SkewSymMat")),
        "did not replace the answer",
    ),
    "all imported to compare": (
        lambda n: n.append(COMPARISON.format("from so3ref import *")),
        "Added code",
    ),
    "name reused for a result": (
        lambda n: n.append("SkewSymMat = SkewSymMat([1, 2, 3])"),
        "more than once",
    ),
    "deleted afterwards": (lambda n: n.append("del SkewSymMat"), "cell"),
}
CODE = {
    "syntax error": (lambda n: n.after("setup", "print('unfinished"), "syntax error"),
    "syntax error beside an answer": (
        lambda n: n.write(SkewSymMat=f"{SKEW}\n\nprint SkewSymMat([1, 2, 3])"),
        "syntax error",
    ),
    "exception": (lambda n: n.after("setup", "1 / 0"), "ZeroDivisionError"),
    "exception above an answer": (lambda n: n.write(SkewSymMat=f"oops\n{SKEW}"), "NameError"),
    "missing package": (
        lambda n: n.after("setup", "import no_such_package"),
        "not run",
    ),
    "%matplotlib": (lambda n: n.after("setup", "%matplotlib widget"), "Magics"),
    "%time": (
        lambda n: n.write(RotVect2RotMat=EXP_WITH_HELPERS).append(
            *HELPERS[:2], f"%time {HELPERS[2]}"
        ),
        "Magics",
    ),
    "%%time": (lambda n: n.write(SkewSymMat=f"%%time\n{SKEW}"), "Magics"),
    "%timeit": (lambda n: n.write(SkewSymMat=f"{SKEW}\n%timeit SkewSymMat([1, 2, 3])"), "Magics"),
    "!ls": (lambda n: n.write(SkewSymMat=f"!ls\n{SKEW}"), "shell commands"),
    "%%bash": (lambda n: n.append("%%bash\nls -l"), "shell commands"),
    "help": (lambda n: n.write(SkewSymMat=f"np.cross?\n{SKEW}"), "Magics"),
    "input()": (lambda n: n.after("setup", "angle = float(input('Angle? '))"), "input()"),
    "Colab": (lambda n: n.insert(0, COLAB), "Colab"),
    "plots": (lambda n: n.append("import matplotlib.pyplot as plt\nplt.plot([1])"), "not run"),
}
MESSES = FILES | CELLS | DEFINITIONS | CODE


def assert_like_the_clean_one(graded):
    assert graded.lesson == LESSON
    assert [(m.status, m.criteria) for m in graded.marks] == [
        (m.status, m.criteria) for m in clean().marks
    ]


def test_the_clean_notebook_has_partial_marks_and_no_remark():
    *right, wrong = clean().marks
    assert all(mark.full for mark in right) and 0 < wrong.points < wrong.max_points
    assert (clean().answers, clean().written, clean().remarks) == (
        ANSWERS,
        {"written": WRITTEN},
        (),
    )


@pytest.mark.parametrize(("change", "remark"), MESSES.values(), ids=MESSES)
def test_a_mess_gets_the_same_marks_and_a_remark(change, remark):
    graded = grade(change(Notebook()))
    assert_like_the_clean_one(graded)
    assert graded.written == {"written": WRITTEN}
    assert has_remark(graded, remark), graded.remarks


@pytest.mark.parametrize("change", [each for each, _ in CELLS.values()], ids=CELLS)
def test_so_it_does_without_any_metadata(change):
    graded = grade(change(Notebook()).without("metadata", "id"), "Untitled.ipynb")
    assert_like_the_clean_one(graded)
    assert WRITTEN in graded.written["written"]


@pytest.mark.parametrize("name", ["Untitled3.ipynb", "Müller, Zoë (1).ipynb.txt", "00_start.ipynb"])
def test_the_content_tells_the_lesson(name):
    graded = grade(Notebook(), name)
    assert_like_the_clean_one(graded)
    assert has_remark(graded, "renamed")


def test_two_lessons_in_one_file_are_pointed_out():
    first = json.loads(release_notebook("00_start").read_bytes())["cells"]
    graded = grade(Notebook().insert(0, *first), FILENAME)
    assert_like_the_clean_one(graded)
    assert has_remark(graded, "also holds lesson 00_start")


def test_a_worse_definition_counts_only_if_it_comes_before_the_check():
    graded = grade(Notebook().after("SkewSymMat", WRONG_SKEW))
    assert points(graded) == points(clean()) | {"SkewSymMat": 0}
    assert graded.answers["SkewSymMat"] == WRONG_SKEW
    graded = grade(Notebook().append(WRONG_SKEW))
    assert (points(graded), graded.answers["SkewSymMat"]) == (points(clean()), SKEW)


def test_an_import_does_not_improve_a_wrong_answer_or_fill_a_blank():
    for mine in (WRONG_SKEW, BLANK_SKEW):
        for name in ("SkewSymMat", "*"):
            graded = grade(Notebook().write(SkewSymMat=mine).append(f"from so3ref import {name}"))
            assert points(graded) == points(clean()) | {"SkewSymMat": 0}


def test_a_syntax_error_in_an_answer_costs_that_exercise_and_shows_the_line():
    graded = grade(Notebook().write(SkewSymMat=SKEW.replace("z = r", "z = = r")))
    assert points(graded) == points(clean()) | {"SkewSymMat": 0}
    (finding,) = graded.marks[0].findings
    assert "SyntaxError" in finding.text and finding.pointers[0].text == "x, y, z = = r"
