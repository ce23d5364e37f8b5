"""The marker sees whatever the student added, and what passes its `check` keeps its points."""

import pytest
from support.classes import RIGHT, START
from support.notebooks import (
    ANSWERS,
    EXP_WITH_HELPERS,
    FILENAME,
    LOG,
    SKEW,
    WRITTEN,
    Notebook,
    clean,
    code,
    grade,
    markdown,
    points,
    read_notebook,
)

WORDS = "The average is no turn at all, since the vector jumps."
DOT = "iVBORw0KGgo" + "A" * 300
PASTED = {"attachments": {"my sketch.png": {"image/png": DOT}}}
PLOT = {"outputs": [{"output_type": "display_data", "metadata": {}, "data": {"image/png": DOT}}]}


def unanswered():
    return Notebook(answers=ANSWERS)


def reworded(notebook):
    notebook.cells[notebook.place("written") - 1]["source"] = "Why does the average fail?"
    return notebook.after("written", markdown(WORDS))


def inside_the_summary(notebook):
    notebook.cells[-2]["source"] += f"\n\n{WORDS}"
    return notebook


PLACES = {
    "at the end": lambda n: n.append(markdown(WORDS)),
    "at the top": lambda n: n.insert(0, markdown(WORDS)),
    "in a raw cell": lambda n: n.append(markdown(WORDS) | {"cell_type": "raw"}),
    "in a comment": lambda n: n.after("written", f"a = np.zeros(3)\n# {WORDS}"),
    "printed": lambda n: n.after("written", f"print({WORDS!r})"),
    "in a text at the end": lambda n: n.append(f'"""\n{WORDS}\n"""'),
    "as code that is none": lambda n: n.append(WORDS),
    "below an answer": lambda n: n.write(RotMat2RotVect=f"{LOG}\n\n# {WORDS}"),
    "under a reworded question": reworded,
    "inside the summary": inside_the_summary,
}


@pytest.mark.parametrize("strip", [False, True])
@pytest.mark.parametrize("change", PLACES.values(), ids=PLACES)
def test_words_anywhere_need_marking(change, strip):
    notebook = change(unanswered())
    work = read_notebook(bytes(notebook.without("metadata") if strip else notebook), FILENAME)
    assert WORDS in work.words.answers["written"]


def test_code_alone_needs_no_marking():
    graded = grade(unanswered().append("x = RotVect2RotMat([0, 0, 1])\nprint('x:', x)"))
    assert (graded.written, graded.notes) == ({}, "")


def test_a_comment_on_an_answers_first_line_is_about_the_code():
    commented = SKEW.replace("z = r", "z = r  # Take the vector apart first.")
    assert grade(unanswered().write(SkewSymMat=commented)).written == {}


def test_words_beside_an_answer_are_kept_apart_from_it():
    graded = grade(Notebook().append(markdown(WORDS)))
    assert (graded.written, graded.notes) == ({"written": WRITTEN}, WORDS)


@pytest.mark.parametrize(
    "added",
    [
        markdown("![](attachment:my%20sketch.png)") | PASTED,
        markdown(f'<img onerror="alert(1)" src="data:image/png;base64,{DOT}">'),
        code("plt.plot(angles)") | PLOT,
    ],
    ids=["pasted", "as Colab pastes", "plotted"],
)
def test_the_marker_gets_the_picture_and_no_figure_of_the_lessons(room, added):
    room.send(ada=bytes(Notebook(START, {"RotZ": RIGHT}).after("written", added)))
    room.grade()
    assert room.totals("unmarked") == {"ada": "1"}
    shown = (room.folder / "autograded" / "ada" / START / f"{START}.ipynb").read_text()
    assert shown.count("<img src=") == shown.count(DOT) == 1
    assert "onerror=" not in shown


HELPERS = "I3 = np.eye(3)\ndef length(r):\n    return np.sqrt(np.dot(r, r))"
LATER = {
    "a helper's name used again": "def length(R):\n    return len(R)",
    "changed through another name": "mirror = I3\nmirror[0, 0] = -1",
    "changed by a method": "I3.fill(0)",
    "deleted": "del length",
    "reset": "globals().clear()",
    "a module's name": "np = 3",
    "the answer itself": "def RotVect2RotMat(r):\n    return np.zeros((3, 3))",
    "an import": "from os import getcwd as length",
}
EARLIER = {
    "only timed": ("%%timeit\nI3 = 0", EXP_WITH_HELPERS),
    "pylab": ("%pylab inline", EXP_WITH_HELPERS.replace("length(", "norm(")),
    "the last result": ("np.identity(3)", "E = _\n" + EXP_WITH_HELPERS.replace("I3", "E")),
    "a remainder on its own line": (
        "%matplotlib inline",
        "%config A.b = 1\nbig = 1e9\n"
        + EXP_WITH_HELPERS.replace("length(r)", "(length(r)\n        %big)"),
    ),
}


@pytest.mark.parametrize("later", LATER.values(), ids=LATER)
def test_later_cells_cost_nothing(later):
    graded = grade(Notebook().write(RotVect2RotMat=f"{HELPERS}\n{EXP_WITH_HELPERS}").append(later))
    assert points(graded) == points(clean())
    assert graded.answers["RotVect2RotMat"] == EXP_WITH_HELPERS


@pytest.mark.parametrize(("cell", "answer"), EARLIER.values(), ids=EARLIER)
def test_what_a_kernel_understands_is_understood(cell, answer):
    notebook = Notebook().write(RotVect2RotMat=answer).before("RotVect2RotMat", HELPERS, cell)
    assert points(grade(notebook)) == points(clean())
