"""Marks a cell as `check` does, in which the comment `# <-` stands on each faulty line."""

import re
import textwrap

from support.marking import mark_code

RODRIGUES = """
def RotVect2RotMat(r):
    t = np.linalg.norm(r)
    if t == 0:
        return np.eye(3)
    K = SkewSymMat(r / t)
    return np.eye(3) + np.sin(t) * K + (1 - np.cos(t)) * K @ K
""".lstrip()


def cell(code):
    return textwrap.dedent(code).lstrip("\n")


def marked(code, seed=0):
    """The mark of the cell's last function."""
    code = cell(code)
    return mark_code(re.findall(r"(?m)^def (\w+)", code)[-1], code, seed=seed)


def faulty_lines(code):
    return tuple(n for n, line in enumerate(cell(code).split("\n"), 1) if "# <-" in line)


def pointers(mark):
    return [each for finding in mark.findings for each in finding.pointers]


def spans(mark):
    return [each.text[each.start : each.end] for each in pointers(mark)]
