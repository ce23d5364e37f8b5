"""What must hold for every exercise of every lesson."""

import re
from functools import partial

import numpy as np
import pytest
from scipy import sparse
from support.machines import Machine, outcome
from support.marking import mark_code

import so3ref
from autograder.authoring.audit.bench import mark_in, namespace_with
from autograder.authoring.audit.tally import audit
from autograder.authoring.simulation.answers import known_answers
from so3ref.exercises import catalogue, trials
from so3ref.exercises.model import Trial
from so3ref.scenes.catalogue import find_scene

SEED = 11
EXERCISES = catalogue.exercises()
every_exercise = pytest.mark.parametrize("name", EXERCISES)


def model_namespace(name):
    return namespace_with(catalogue.lesson_of(name).name, {})


@every_exercise
def test_audit_with_a_sample_of_mutants(name):
    tally = audit(name, seed=SEED, sample=6)
    assert tally.faults == []
    assert tally.counts["mutant"]


@every_exercise
def test_there_are_simulated_answers_of_both_kinds(name):
    answers = known_answers(catalogue.lesson_of(name).name)
    assert {each.right for each in answers if each.exercise == name} == {True, False}


def test_the_library_has_a_twin_for_every_exercise_but_the_tests_and_projects():
    twins = {name for name, exercise in EXERCISES.items() if not exercise.planted}
    assert twins == {name for name in EXERCISES if not name.startswith("Verify")}
    assert twins - set(so3ref.__all__) == {name for name in twins if EXERCISES[name].project}


@every_exercise
def test_the_definition_keeps_the_rules_of_the_course(name):
    exercise = EXERCISES[name]
    has_ordinary_inputs = not (exercise.planted or exercise.project)
    assert not has_ordinary_inputs or 2 * exercise.criteria[0].points >= exercise.points
    for mistake in exercise.mistakes:
        assert mistake.demo is None or find_scene(mistake.demo)


def each_part(change):
    return lambda result: tuple(map(change, result)) if type(result) is tuple else change(result)


def noisy(result):
    print("result:", result)
    np.float64(1) / 0
    return result


def boxed(x):
    """An array of objects, each of them an array of one number."""
    return np.frompyfunc(lambda entry: np.array([entry]), 1, 1)(x)


FORMS = {
    "lists": each_part(lambda x: np.asarray(x).tolist()),
    "tuples": each_part(lambda x: tuple(x) if np.ndim(x) else x),
    "np.matrix": each_part(lambda x: np.asarray(x).view(np.matrix) if np.ndim(x) == 2 else x),
    "columns": each_part(lambda x: np.reshape(x, (-1, 1)) if np.ndim(x) == 1 else x),
    "complex": each_part(lambda x: np.asarray(x) + 0j),
    "sparse": each_part(lambda x: sparse.coo_array(x) if np.ndim(x) == 2 else x),
    "objects": each_part(boxed),
    "prints and warnings": noisy,
}


@every_exercise
def test_the_form_of_a_right_result_costs_nothing(name, capsys):
    namespace = model_namespace(name)
    model = namespace[name]
    for form, change in FORMS.items():
        namespace[name] = lambda *args, extra=None, change=change: change(model(*args))
        mark = mark_in(namespace, name, seed=0)
        assert mark.full, form
    assert len(mark.remarks) >= 2
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(("threshold", "notes"), [(1e-6, 1), (0.01, 0)])
def test_a_hand_eye_threshold_below_the_noise_gets_a_note_and_keeps_its_points(threshold, notes):
    answers = known_answers("08_matrix_equations")
    (code,) = (each.code for each in answers if each.label == "a threshold above the noise")
    for seed in (0, SEED):
        mark = mark_code("HandEyeRot", code.replace("0.01", str(threshold)), seed=seed)
        assert mark.full and not mark.findings
        assert ["costs no points" in remark for remark in mark.remarks] == [True] * notes


@pytest.mark.parametrize(
    "name", ["Mat2RotMat", "HandEyeRot", "SolutionSpace", "RotMat2AngleAxis", "AlignPoints"]
)
def test_no_mark_or_mistake_hangs_on_the_signs_of_a_factorisation(name):
    answers = known_answers(catalogue.lesson_of(name).name)
    chosen = [a for a in answers if a.exercise == name and re.search(r"svd\(|eigh?\(", a.code)]
    assert chosen
    for number, answer in enumerate(chosen):
        here = mark_code(name, answer.code, seed=0)
        there = Machine(number).mark(name, answer.code, seed=0)
        assert outcome(there) == outcome(here), answer.label


@pytest.mark.parametrize("power", range(3, 13))
def test_no_mark_hangs_on_the_last_bit_of_a_threshold(power):
    code = """
def RotVect2RotMat(r):
    theta, S = np.linalg.norm(r), SkewSymMat(r)
    if theta < {!r}:
        return np.eye(3) + {} * S
    return np.eye(3) + np.sin(theta) / theta * S + 2 * (np.sin(theta / 2) / theta) ** 2 * S @ S
"""
    first_order = int(power < 9)
    below, above = (
        mark_code("RotVect2RotMat", code.format(10.0**-power * (1 + shift), first_order), seed=0)
        for shift in (-1e-15, 1e-15)
    )
    assert below.criteria == above.criteria


def test_a_simulated_machine_factorises_rightly_but_in_its_own_way():
    for M in np.diag([2.0, 2, 0]), np.arange(12.0).reshape(3, 4):
        results = [Machine(number).svd(M) for number in range(6)]
        for U, values, Vt in results:
            assert np.allclose(U * values @ Vt[:3], M) and np.allclose(U.T @ U, np.eye(3))
        assert not all(np.allclose(each.U, results[0].U) for each in results)


def constants(name):
    """Answers that take no thought, in the shape of a right result."""
    like = trials.problems(EXERCISES[name], 0, SEED, 1)[0].want

    def identity(x):
        return np.eye(*x.shape[-2:]) if x.ndim >= 2 else np.ones(x.shape)

    for change in (np.zeros_like, np.ones_like, identity, lambda x: x, lambda x: x + np.nan):
        value = each_part(change)(like[0] if EXERCISES[name].criteria[0].draws else like)
        yield lambda *args, value=value: value
    yield lambda *args: None
    yield lambda *args: int("always a ValueError")


@every_exercise
def test_a_constant_earns_nothing(name):
    namespace = model_namespace(name)
    for place, constant in enumerate(constants(name)):
        namespace[name] = constant
        mark = mark_in(namespace, name, seed=SEED, diagnosed=False)
        assert mark.points == 0, (place, mark.criteria)


@every_exercise
def test_known_mistakes_cope_with_results_that_make_no_sense(name):
    """A rule that raised would silence the whole diagnosis."""
    exercise = EXERCISES[name]
    fills = [partial(np.full_like, fill_value=x, dtype=float) for x in (0, 1, 1e300, np.nan)]
    for place in range(1 if exercise.project else len(exercise.criteria)):
        few = trials.problems(exercise, place, SEED, 1)[:4]
        for fill in [*map(each_part, fills), lambda want: None]:
            made = [Trial(p.case, p.want if p.want is None else fill(p.want), p.want) for p in few]
            for mistake in exercise.mistakes:
                with np.errstate(all="ignore"):
                    assert mistake.fits(made[0], made) in (True, False), mistake.name


@pytest.mark.parametrize("name", [name for name in EXERCISES if EXERCISES[name].planted])
@pytest.mark.parametrize("verdict", [True, False])
def test_a_test_that_looks_but_always_says_the_same_earns_nothing(name, verdict):
    namespace = model_namespace(name)
    model = namespace[name]
    namespace[name] = lambda *functions: (model(*functions), verdict)[1]
    assert mark_in(namespace, name, seed=SEED, diagnosed=False).points == 0
