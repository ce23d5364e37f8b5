"""A project in a kernel, before the marker and in the grader."""

import pickle

import nbformat
import pytest
from nbclient import NotebookClient
from support.marking import mark_code
from support.notebooks import grade
from support.shipped import release_notebook, solution_notebook

from autograder.authoring.audit.bench import namespace_with
from autograder.authoring.simulation.answers import known_answers
from autograder.stock_plugins import ThisPython
from so3ref.exercises import catalogue, trials
from so3ref.exercises.marking import Marker
from so3ref.exercises.notebook import run_here

PROJECTS = {"project_attitude": "EstimateAttitude", "project_hand_eye": "CalibrateHandEye"}
every_project = pytest.mark.parametrize("project", PROJECTS)


@every_project
def test_offline_it_runs_untouched_and_then_solved(project, tmp_path, monkeypatch):
    monkeypatch.setenv("SO3_DATA", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(release_notebook(project), 4)
    untouched = len(notebook.cells)
    notebook.cells += nbformat.read(solution_notebook(project), 4).cells
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
    resources = {"metadata": {"path": str(tmp_path)}}
    NotebookClient(notebook, km=ThisPython(), resources=resources).execute(cleanup_kc=True)

    def outputs(cells):
        return [output for cell in cells for output in cell.get("outputs", ())]

    def text(cells):
        return "\n".join(o.get("text") or o.data.get("text/plain", "") for o in outputs(cells))

    before, after = notebook.cells[:untouched], notebook.cells[untouched:]
    assert "0 of 10 points so far" in text(before) and "nothing to replay yet" in text(before)
    assert "10 of 10 points so far" in text(after)
    assert [each for each in outputs(notebook.cells) if each.get("name") == "stderr"] == []
    for cell in (cell for cell in after if cell.source.startswith("replay(")):
        assert "on the simulated recording" in text([cell])
        assert ("Going on with" in text([cell])) == ("simulated=True" not in cell.source)
        assert any("image/png" in output.get("data", ()) for output in cell.outputs)


@every_project
def test_the_grader_gives_the_model_everything_and_a_blank_nothing(project):
    for path, points in (solution_notebook(project), 10), (release_notebook(project), 0):
        graded = grade(path.read_bytes(), path.name)
        assert [mark.points for mark in graded.marks] == [points]
        assert graded.lesson == project and (points or graded.remarks == ())


@every_project
def test_a_wrong_answer_runs_once_and_is_never_sent_the_truth(project):
    name, requests = PROJECTS[project], []
    wrong = next(each for each in known_answers(project) if not each.right)
    run = run_here(namespace_with(project, {name: wrong.code}))
    marker = Marker(lambda r: requests.append(r) or run(r), catalogue.lesson(project), seed=7)
    assert len(marker.mark(name).findings) == 1
    (sent,) = map(pickle.dumps, requests)
    exercise = catalogue.exercise(name)
    for problem in trials.problems(exercise, 0, 7, 40):
        assert problem.case.args[0][-1].tobytes() in sent
        assert problem.want[-1].ravel()[0].tobytes() not in sent
        with pytest.raises(NotImplementedError):
            exercise.reference(*problem.case.args)


@pytest.mark.parametrize(
    ("project", "label", "points"),
    [
        ("project_attitude", "no gyroscope", 2),
        ("project_attitude", "the gyroscope less its bias", 4),
        ("project_attitude", "a complementary filter", 7),
        ("project_hand_eye", "rows paired by their number", 0),
        ("project_hand_eye", "motions from one picture to the next", 3),
        ("project_hand_eye", "every 25th pose", 6),
    ],
)
def test_marks_rise_in_steps_and_name_the_next_one(project, label, points):
    (answer,) = (each for each in known_answers(project) if each.label == label)
    mark = mark_code(answer.exercise, answer.code, seed=11)
    assert mark.points == points
    assert ["this step allows" in finding.text for finding in mark.findings] == [True]
