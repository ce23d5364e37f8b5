"""The Gradescope autograder, unpacked into Gradescope's layout and run as Gradescope runs it."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from packaging.requirements import Requirement
from support.classes import RIGHT, VECTOR, model_work, so3, work
from support.courses import Folder, cell, text
from support.downloads import write_folder, zipped
from support.sandbox import NO_HOOKS, NO_KERNEL
from support.shipped import release_notebook, solution_notebook

from autograder.sandbox.guest import NOBODY, can_become

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")

LESSON = "00_start"


@pytest.fixture(scope="module")
def archive(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("gradescope") / "autograder.zip"
    result = so3("gradescope", getattr(request, "param", "0"), path)
    assert result.exit_code == 0, result.output
    with zipfile.ZipFile(path) as opened:
        yield opened


@pytest.fixture
def root(archive):
    """Open to all users, as /autograder is."""
    with TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        archive.extractall(Path(folder, "source"))
        yield Path(folder)


@pytest.fixture
def grade(archive, root):
    def run(files):
        script = Path(shutil.copy(root / "source" / "run_autograder", root))
        script.chmod(archive.getinfo("run_autograder").external_attr >> 16)
        write_folder(root / "submission", files)
        search = os.pathsep.join([str(Path(sys.executable).parent), os.defpath])
        subprocess.run([script], cwd=root, env=os.environ | {"PATH": search}, check=True)
        return json.loads((root / "results" / "results.json").read_bytes())

    return run


def append(path, more):
    path.write_text(path.read_text(encoding="utf-8") + more, encoding="utf-8")


def brought_by(lines):
    """The names of these requirements, and of all that they require."""
    wanted = [each for each in map(Requirement, lines) if not each.marker or each.marker.evaluate()]
    names = {metadata.distribution(each.name).name for each in wanted}
    return names.union(*(brought_by(metadata.requires(name) or ()) for name in names))


def test_archive(archive):
    names = archive.namelist()
    assert {"setup.sh", "run_autograder", "requirements.txt"} <= set(names)
    assert not any(b"BEGIN SOLUTION" in archive.read(n) for n in names if n.endswith(".ipynb"))
    subprocess.run(["bash", "-n"], input=archive.read("setup.sh"), check=True)


def test_right_answer_among_other_files_with_only_the_listed_packages(grade, root):
    installed = brought_by((root / "source/requirements.txt").read_text("utf-8").splitlines())
    assert not [name for name in installed if re.match("jupyter|nbgrader|ipy", name)]
    owners = metadata.packages_distributions()
    absent = {module for module, names in owners.items() if installed.isdisjoint(names)}
    absent -= {"so3ref", "autograder"}
    append(
        root / "source/lib/autograder/__init__.py",
        f"import sys; sys.modules.update(dict.fromkeys({absent}))",
    )
    solved = zipped({"my work.ipynb": solution_notebook(LESSON).read_bytes()})
    blank = release_notebook(LESSON).read_bytes()
    results = grade({"a.zip": solved, "z.ipynb": blank, "helper.py": "x = 1", "notes.pdf": "%PDF"})
    (test,) = results["tests"]
    assert (test["name"], test["status"]) == ("RotZ", "passed")
    assert test["score"] == test["max_score"] > 0
    assert "score" not in results


@pytest.mark.parametrize("archive", ["2"], indirect=True)
def test_wrong_answer_is_explained_and_costs_points_once(grade):
    wrong = "def SkewSymMat(r):\n    return np.cross(r, np.eye(3))\n"
    skew, *rest = grade({"x.ipynb": model_work(VECTOR, SkewSymMat=wrong)})["tests"]
    assert (skew["name"], skew["status"], skew["score"]) == ("SkewSymMat", "failed", 0)
    assert "you returned" in skew["output"].lower()
    assert [test["status"] for test in rest] == ["passed"] * 3
    assert sum(test["max_score"] for test in [skew, *rest]) == 16


def test_unreadable_submission_is_told_why(grade):
    results = grade({"x.ipynb": solution_notebook(LESSON).read_bytes()[:500], "x.pdf": "%PDF"})
    assert results["tests"] == []
    assert all(part in results["output"] for part in ("x.ipynb: ", "x.pdf: a PDF", "Submit again"))


@pytest.mark.skipif(sys.platform != "linux" or not can_become(NOBODY), reason="needs root")
def test_the_other_user_alone_keeps_the_bundle_and_the_results_closed(grade, root):
    append(root / "source/lib/autograder/sandbox/confinement.py", NO_KERNEL + NO_HOOKS)
    write_folder(root, {"open.txt": "", "submission_metadata.json": "{}"})
    paths = ["open.txt", "source/settings.json", "source/lib/autograder/grading.py"]
    paths += ["results/results.json", "submission/x.ipynb", "submission_metadata.json"]
    answer = f"""def RotZ(theta):
    import os, fractions, scipy.constants, so3ref.scenes
    open("mine", "w").close()
    found = [name for name in {paths} if os.access("{root}/" + name, os.R_OK)]
    raise ValueError([os.getresuid(), os.getgid(), os.getgroups(), found])"""
    (test,) = grade({"x.ipynb": work(answer)})["tests"]
    assert str([(NOBODY,) * 3, NOBODY, [], ["open.txt"]]) in " ".join(test["output"].split())


@pytest.mark.skipif(sys.platform != "linux" or not can_become(NOBODY), reason="needs root")
def test_an_instructors_own_assignment_brings_its_packages_and_stays_closed(grade, root, tmp_path):
    course = Folder(tmp_path / "course")
    model = "def Twice(x):\n    ### BEGIN SOLUTION\n    return 2 * x\n    ### END SOLUTION"
    tests = "import mpmath\nassert Twice(2) == mpmath.mpf(4)"
    cells = [cell(model, "Twice", answer=True), cell(tests, "test_twice", points=2)]
    course.source("quiz", [text("# A quiz on doubling a number"), *cells]).save()
    course.build("quiz")
    assert course.run("gradescope", "quiz", tmp_path / "quiz.zip").exit_code == 0
    shutil.rmtree(root / "source")
    shutil.unpack_archive(tmp_path / "quiz.zip", root / "source")
    assert "mpmath" in (root / "source/requirements.txt").read_text("utf-8").split()
    append(root / "source/lib/autograder/sandbox/confinement.py", NO_KERNEL + NO_HOOKS)
    (solution,) = (root / "source").rglob("quiz.ipynb")
    assert "2 * x" in solution.read_text("utf-8")
    answer = f"import os\ndef Twice(x): return 0 if os.path.exists({str(solution)!r}) else x + x"
    (test,) = grade({"x.ipynb": str(course.handed_out("quiz").write(Twice=answer))})["tests"]
    assert test["score"] == 2


def test_own_modules_beside_several_notebooks(grade):
    answer = "from mine.trig import cos\n" + RIGHT.replace("np.cos", "cos")
    files = {"a.ipynb": work(answer), "b.ipynb": work(), "mine/trig.py": "from math import cos"}
    assert [test["status"] for test in grade(files)["tests"]] == ["passed"]


def test_a_grader_that_dies_still_leaves_a_result(grade, root):
    append(root / "source/lib/autograder/__init__.py", "import os; os.kill(os.getpid(), 9)")
    results = grade({"x.ipynb": work()})
    assert results["score"] == 0 and "not your mark" in results["output"]


@pytest.mark.parametrize("archive", ["2"], indirect=True)
def test_code_that_uses_up_the_time_leaves_the_other_answers_their_marks(grade, root):
    script = root / "source/run_autograder"
    lines = script.read_text(encoding="utf-8")
    assert sum(int(seconds) + 5 for seconds in re.findall(r"grade (\d+)", lines)) < 570
    script.write_text(lines.replace("grade 240 || grade 190 2", "grade 2"), encoding="utf-8")
    asleep = "def RotMat2RotVect(R):\n    import time; time.sleep(40)"
    results = grade({"x.ipynb": model_work(VECTOR, RotMat2RotVect=asleep)})
    assert [test["status"] for test in results["tests"]] == ["passed"] * 3 + ["failed"]
    assert "time limit of 0.5 s" in results["output"]
