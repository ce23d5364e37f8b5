"""The audit must itself be able to fail."""

from dataclasses import replace

from support.classes import so3

from autograder.authoring.audit import tally
from autograder.authoring.audit.mutants import mutants
from autograder.authoring.simulation import answers


def test_each_kind_of_mutant_is_made():
    source = "def f(R, x):\n    if x[0] < 1e-8:\n        return R[0, 1]\n    return R.T @ x + 2\n"
    assert {mutant.change for mutant in mutants(source)} >= {
        "return R.T @ x - 2",
        "return R.T * x + 2",
        "return x @ R.T + 2",
        "return R.T @ x + 3",
        "return R @ x + 2",
        "return R.T @ transposed(x) + 2",
        "return R[1, 0]",
        "if x[1] < 1e-08:",
        "if x[0] > 1e-08:",
        "if x[0] < 0.5:",
        "if False:  # was: if x[0] < 1e-08:",
    }


def test_a_survivor_without_a_reason_is_a_fault(monkeypatch):
    model = answers.model_answers("00_start")["RotZ"].replace(
        "    c, s", "    unused = 1\n    c, s"
    )
    monkeypatch.setattr(answers, "model_answers", lambda *_: {"RotZ": model})
    assert "RotZ: survived: unused = 2" in tally.audit("RotZ", seed=1).faults


def test_wrong_labels_are_faults(monkeypatch):
    known = answers.known_answers("00_start")
    flipped = [replace(answer, right=not answer.right) for answer in known]
    monkeypatch.setattr(answers, "known_answers", lambda *_: flipped)
    assert len(tally.audit("RotZ", seed=1, sample=1).faults) == len(known)


def test_the_command_prints_the_figures():
    result = so3("audit", "RotZ", "--sample", "3")
    assert result.exit_code == 0
    assert "Right answers passed: 4 of 4" in result.output


def test_a_mistake_that_is_not_listed_is_named_as_the_file_would_name_it(monkeypatch):
    known = [a for a in answers.known_answers("00_start") if a.mistake == "transposed result"]
    monkeypatch.setattr(answers, "known_answers", lambda *_: [replace(known[0], mistake=None)])
    said = 'is listed with no mistake, but its feedback names mistake = "transposed result".'
    assert any(said in fault for fault in tally.audit("RotZ", seed=1, sample=1).faults)
