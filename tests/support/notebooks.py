"""A simulated student's notebook for lesson 02, and ways to make a mess of it."""

import copy
import json
from functools import cache

from support.courses import Book
from support.shipped import release_notebook

from autograder import notebooks
from autograder.grading import Settings, grade_notebook

LESSON = "02_rotation_vector"
FILENAME = f"{LESSON}.ipynb"
SETTINGS = Settings(seed=2024)
WRITTEN = "Near a half turn the skew part vanishes, so it no longer tells the axis."

SKEW = """def SkewSymMat(r):
    x, y, z = r
    return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]], dtype=float)"""
VERIFY = """def VerifyCross(skew):
    rng = np.random.default_rng()
    pairs = rng.normal(size=(20, 2, 3))
    found = [skew(r) @ x for r, x in pairs]
    return np.abs(found - np.cross(pairs[:, 0], pairs[:, 1])).max() < 1e-10"""
EXP = """def RotVect2RotMat(r):
    θ = np.linalg.norm(r)
    S = SkewSymMat(r)

    # Rodrigues' formula
    return np.eye(3) + np.sinc(θ / np.pi) * S + np.sinc(θ / 2 / np.pi) ** 2 / 2 * S @ S"""
# Wrong at half turns, so that the marks to match are not simply all there are.
LOG = """def RotMat2RotVect(R):
    v = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]]) / 2
    sine = np.linalg.norm(v)
    return v * np.arctan2(sine, (np.trace(R) - 1) / 2) / sine if sine else v"""
EXP_WITH_HELPERS = EXP.replace("np.linalg.norm", "length").replace("np.eye(3)", "I3")
ANSWERS = {"SkewSymMat": SKEW, "VerifyCross": VERIFY, "RotVect2RotMat": EXP, "RotMat2RotVect": LOG}


def code(source):
    return {**markdown(source), "cell_type": "code", "execution_count": None, "outputs": []}


def markdown(source):
    return {"cell_type": "markdown", "id": "added", "metadata": {}, "source": source}


class Notebook(Book):
    """A student's copy. What is written into it stays exactly as given."""

    def __init__(self, lesson=LESSON, answers=None):
        super().__init__(release_notebook(lesson))
        self.write(**({**ANSWERS, "written": WRITTEN} if answers is None else answers))

    def write(self, **sources):
        for name, source in sources.items():
            self[name]["source"] = source
        return self

    def blank(self, *names):
        handed_out = Notebook(answers={})
        return self.write(**{name: handed_out[name]["source"] for name in names})

    def insert(self, place, *cells):
        self.cells[place:place] = [code(each) if isinstance(each, str) else each for each in cells]
        return self

    def before(self, name, *cells):
        return self.insert(self.place(name), *cells)

    def after(self, name, *cells):
        return self.insert(self.place(name) + 1, *cells)

    def append(self, *cells):
        return self.insert(len(self.cells), *cells)

    def duplicate(self, name):
        return self.after(name, copy.deepcopy(self[name]))

    def delete(self, *names):
        for name in names:
            del self.cells[self.place(name)]
        return self

    def retype(self, name, kind):
        self[name]["cell_type"] = kind
        return self

    def rearrange(self, change):
        self.cells[:] = change(self.cells)
        return self

    def without(self, *keys):
        """Remove these fields from the notebook and from each cell."""
        for holder in (self.content, *self.cells):
            for key in keys:
                holder.pop(key, None)
        return self

    def text(self):
        return json.dumps(self.content, indent=1, ensure_ascii=False)

    def __bytes__(self):
        return self.text().encode()


def grade(notebook, filename=FILENAME, settings=SETTINGS):
    return grade_notebook(bytes(notebook), filename, settings)


def read_notebook(data, filename):
    return notebooks.read_notebook(data, filename, SETTINGS.course.templates)


@cache
def clean():
    return grade(Notebook())


def points(graded):
    return {mark.exercise: mark.points for mark in graded.marks}


def has_remark(graded, words):
    return any(words in remark for remark in graded.remarks)
