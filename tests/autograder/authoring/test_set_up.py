"""What the set-up cell says where the package is missing or old, and that grading ignores it."""

import json
import subprocess
import sys

import pytest
from support.courses import Folder, ours
from support.notebooks import Notebook, clean, grade
from support.shipped import release_notebook

from autograder.authoring.course import read_course, shipped_course
from autograder.grading import Settings, grade_notebook
from so3ref.exercises import require_version

SITE = "https://example.org/so3"
LINE = f"%pip install -r {SITE}/requirements.txt"
LACKS = {
    # As Python fails where it finds no package, and in one that has not got the function.
    "not installed": """
class Nowhere:
    def find_spec(name, *_):
        if name == "so3ref":
            raise ModuleNotFoundError("No module named 'so3ref'", name=name)
sys.meta_path.insert(0, Nowhere)""",
    "too old": "import so3ref.exercises; del so3ref.exercises.require_version",
}
RUN = """
from IPython import InteractiveShell
sys.exit(not InteractiveShell.instance().run_cell(sys.stdin.read()).success)"""


def with_site(course, site):
    path = course.root / "course.toml"
    lines = [line for line in path.read_text().splitlines() if not line.startswith("site")]
    path.write_text("\n".join([f'site = "{site}"', *lines]))
    return course


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = with_site(Folder(tmp_path_factory.mktemp("course")), SITE)
    course.build()
    return course


def said(cell, lack, tmp_path):
    run = subprocess.run(
        [sys.executable, "-c", f"import os, sys\nos.environ['IPYTHONDIR'] = '.'\n{lack}{RUN}"],
        input=cell,
        capture_output=True,
        text=True,
        cwd=tmp_path,
    )
    assert run.returncode == 1, "Run All would go on"
    return (run.stdout + run.stderr).splitlines()


@pytest.mark.parametrize("lack", LACKS)
def test_it_gives_the_line_to_run_and_no_traceback(course, lack, tmp_path):
    lines = said(course.handed_out("00_start")["setup"]["source"], LACKS[lack], tmp_path)
    assert f"package is {lack}" in lines[0] and lines[-1] == LINE and len(lines) == 4


def test_without_a_site_it_names_no_command(tmp_path):
    text = " ".join(said(Notebook()["setup"]["source"], LACKS["not installed"], tmp_path))
    assert "kit" in text and "pip" not in text


def test_versions_are_compared_as_numbers(monkeypatch):
    monkeypatch.setattr("so3ref.exercises.notebook.__version__", "0.10.1")
    require_version("0.9")
    require_version("0.10")
    with pytest.raises(ImportError, match=r"0\.11"):
        require_version("0.11")


@pytest.mark.parametrize(
    "site", ["example.org", "https://a.org/x y", "https://a.org/?x=1", "ftp://a"]
)
def test_a_bad_address_is_refused(tmp_path, site):
    assert "site: must be the address" in with_site(Folder(tmp_path), site).refusal()


def test_a_notebook_from_another_address_grades_with_no_remark(course):
    work = course.handed_out("00_start").write(RotZ=ours("00_start")["RotZ"]["source"])
    for each in (shipped_course(), read_course(course.root)):
        graded = grade_notebook(str(work).encode(), "00_start.ipynb", Settings(course=each))
        assert graded.remarks == () and graded.marks[0].full


def test_a_built_cell_that_is_pasted_back_is_completed_once(tmp_path):
    course, name = Folder(tmp_path, "6"), "06_exp_log"
    built = Notebook(name, {})["setup"]["source"]
    course.source(name).write(setup=built).save()
    released = read_course(course.root)[name].release["cells"]
    assert [c["source"] for c in released if "use_assignment" in c["source"]] == [built]


@pytest.mark.parametrize("name", shipped_course().masters)
def test_the_cell_fits_the_screen_or_is_folded(name):
    cell = Notebook(name, {})["setup"]
    wide = [line for line in cell["source"].splitlines() if len(line) > 100]
    assert all("samples=" in line for line in wide)
    assert bool(wide) == ("jupyter" in cell["metadata"])
    cells = json.loads(release_notebook(name).read_bytes())["cells"]
    assert next(c for c in cells if c["cell_type"] == "code")["id"] == cell["id"]


def as_colab_saves(notebook):
    notebook.content |= {"nbformat_minor": 0}
    notebook.content["metadata"] |= {
        "colab": {"provenance": []},
        "kernelspec": {"name": "python3", "display_name": "Python 3"},
    }
    for cell in notebook.cells:
        cell["metadata"]["id"] = cell.pop("id")
    return notebook


def as_vs_code_saves(notebook):
    notebook.content["metadata"]["kernelspec"]["display_name"] = ".venv (3.13.0)"
    for cell in notebook.cells:
        cell["metadata"]["vscode"] = {"languageId": "python"}
    return notebook


@pytest.mark.parametrize(
    "change",
    [
        lambda n: as_colab_saves(n.after("setup", LINE)),
        lambda n: as_vs_code_saves(n.insert(0, "# the package\n!pip install -q so3ref-0.1.whl")),
        lambda n: n.write(setup=f"{LINE}\n{n['setup']['source']}"),
    ],
    ids=["Colab", "VS Code", "in the set-up cell"],
)
def test_installing_earns_no_remark(change):
    graded = grade(change(Notebook()))
    assert graded.remarks == ()
    assert [mark.points for mark in graded.marks] == [mark.points for mark in clean().marks]
