"""Course folders for tests, edited as an instructor edits them: cell by cell."""

import copy
import json
import textwrap

from support.classes import so3
from support.shipped import solution_notebook

from autograder.authoring.course import read_course
from autograder.authoring.examiner import compiled
from autograder.grading import Settings, grade_notebook


def cell(source, name=None, *, kind="code", points=None, answer=False, locked=False):
    """With the metadata that nbgrader's toolbar gives it."""
    made = {"cell_type": kind, "metadata": {}, "source": textwrap.dedent(source).strip()}
    if name:
        flags = {"grade": points is not None, "solution": answer, "task": False}
        flags["locked"] = locked or (points is not None and not answer)
        made["metadata"]["nbgrader"] = flags | {"grade_id": name, "schema_version": 3}
        made["metadata"]["nbgrader"] |= {} if points is None else {"points": points}
    return made | ({"outputs": [], "execution_count": None} if kind == "code" else {})


def text(source):
    return cell(source, kind="markdown")


def written(name, points, question="Why?"):
    model = (
        "=== BEGIN MARK SCHEME ===\nOne for the idea.\n=== END MARK SCHEME ===\nThe model prose."
    )
    return [
        text(f"## Written question · ? points\n\n{question} Answer in a sentence of your own."),
        cell(model, name, kind="markdown", points=points, answer=True),
    ]


class Book:
    """A notebook whose cells are named by their grade id. Each change returns it, for the next."""

    def __init__(self, path, cells=None):
        self.path = path
        if cells is None:
            self.content = json.loads(path.read_bytes())
        else:
            self.content = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
        self.cells = self.content["cells"]
        for each in self.cells:
            each["source"] = "".join(each["source"])
            if cells is not None:
                each.pop("id", None)

    def place(self, name):
        return [c["metadata"].get("nbgrader", {}).get("grade_id") for c in self.cells].index(name)

    def __getitem__(self, name):
        return self.cells[self.place(name)]

    def exercise(self, name):
        """Its statement, answer and test."""
        return copy.deepcopy(self.cells[self.place(name) - 1 : self.place(f"test_{name}") + 1])

    def points(self, name, points):
        self[name]["metadata"]["nbgrader"]["points"] = points
        return self

    def drop(self, name):
        last = name if name == "written" else f"test_{name}"
        del self.cells[self.place(name) - 1 : self.place(last) + 1]
        return self

    def add(self, *cells):
        self.cells += [
            each | {"id": f"added-{len(self.cells) + n}"} for n, each in enumerate(cells)
        ]
        return self

    def write(self, **sources):
        for name, source in sources.items():
            self[name]["source"] = textwrap.dedent(source).strip()
        return self

    def replace(self, old, new):
        assert any(old in each["source"] for each in self.cells)
        for each in self.cells:
            each["source"] = each["source"].replace(old, new)
        return self

    def stripped(self):
        for holder in (self.content, *self.cells):
            holder["metadata"] = {}
        return self

    def save(self):
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.write_text(str(self), encoding="utf-8")
        return self

    def __str__(self):
        return json.dumps(self.content)


def ours(lesson):
    return Book(solution_notebook(lesson))


class Folder:
    def __init__(self, root, lessons="0"):
        self.root = root
        assert so3("new", root, "--lessons", lessons).exit_code == 0

    def source(self, name, cells=None):
        return Book(self.root / "solutions" / name / f"{name}.ipynb", cells)

    def run(self, *arguments):
        return so3(*arguments, "--course", self.root)

    def build(self, *arguments):
        result = self.run("build", *arguments)
        assert result.exit_code == 0, result.output
        return result.output

    def refusal(self):
        result = self.run("build")
        assert result.exit_code == 1, result.output
        return " ".join(result.output.split())

    def grade(self, notebook, filename="work.ipynb", **settings):
        settings = Settings(course=read_course(self.root), **settings)
        return grade_notebook(str(notebook).encode(), filename, settings)

    def handed_out(self, name):
        """A student's copy, as last built."""
        return Book(self.root / "course" / name / f"{name}.ipynb")


def printed(notebook, capsys):
    """What a run from the top prints, on one line. Errors are passed over, as by a student."""
    namespace = {"__name__": "__main__"}
    for each in notebook.cells:
        if each["cell_type"] == "code":
            try:
                exec(compiled(each["source"]), namespace)
            except Exception as error:
                print(f"{type(error).__name__}: {error}")
    return " ".join(capsys.readouterr().out.split())
