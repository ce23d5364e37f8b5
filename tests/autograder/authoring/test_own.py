"""An instructor's own exercises and scenes."""

import base64
import re
import zlib

import pytest
from support.courses import Folder, cell, printed, text

RELATIVE = "def Relative(R_wa, R_wb):\n    return {}"
BACK = "def Back(R_wa, R_wb, x_a):\n    return {}"
GOOD = {
    "Relative": RELATIVE.format("R_wa.T @ R_wb"),
    "Back": BACK.format("Relative(R_wa, R_wb).T @ x_a"),
}


def solution(code, name):
    head, body = code.split("\n", 1)
    return cell(f"{head}\n    ### BEGIN SOLUTION\n{body}\n    ### END SOLUTION", name, answer=True)


def cells():
    relative = """
        from so3ref.exercises.kit import behaves_like, close_rotation, define, random_rotation

        define(
            Relative,
            inputs=lambda rng: (random_rotation(rng), random_rotation(rng)),
            compare=close_rotation,
            mistakes=[behaves_like("wrong side", "Which frames meet?", lambda a, b: b @ a.T)],
        )
    """
    back = """
        from so3ref.exercises.kit import Case, Criterion, cases, gap

        LOOSE = 1e-6
        def three(rng):
            return random_rotation(rng), random_rotation(rng), rng.normal(size=3)
        def near(trial):
            return None if gap(trial.got, trial.want) < LOOSE else "which is elsewhere"
        zero = Case((np.eye(3), np.eye(3), np.zeros(3)), "the origin")
        define(
            Back,
            Criterion("any point", 3, cases(random=three), near),
            Criterion("the origin", 1, cases(zero, random=lambda rng: zero), lambda t: near(t)),
        )
    """
    scene = """
        from so3ref import RotZ
        from so3ref.scenes.kit import Angle, aeroplane, scene

        @scene(title="Seen from a", sliders=[Angle("turn", "Turn", 0, 360, 30)], uses=["Relative"])
        def seen_from_a(Relative, turn):
            return aeroplane(Relative(RotZ(1), RotZ(turn)))
    """
    return [
        text("# Frames\n\n### `Relative(R_wa, R_wb)`"),
        solution(GOOD["Relative"], "Relative"),
        cell(relative, "test_Relative", points=2),
        text("### `Back` · ? points"),
        solution(GOOD["Back"], "Back"),
        cell(back, "cell-0a1b", points=8),
        cell(scene),
        cell('ask("Which way?", {"Left": "Look.", "Right": "No."}, answer="A")'),
        cell("show(seen_from_a, Relative)"),
        cell('score("frames")'),
    ]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("own") / "mine")
    folder.source("frames", cells()).save()
    assert "Warning" not in folder.build()
    return folder


def marks(course, **answers):
    return course.grade(course.handed_out("frames").write(**answers), seed=5).marks


def test_students_get_the_points_and_no_solution(course):
    work = course.handed_out("frames")
    samples = re.search(r'samples="\d+:\w+:(.*)"', work["setup"]["source"])[1]
    everything = str(work) + zlib.decompress(base64.b64decode(samples)).decode()
    for secret in ("R_wa.T @", ".T @ x_a", "b @ a.T", "random_rotation"):
        assert secret not in everything
    assert "`Relative(R_wa, R_wb)` · 2 points" in everything.replace("\\u00b7", "·")
    assert "| any point | 6 |\\n| the origin | 2 |" in everything
    assert work["test_Relative"]["source"] == "check(Relative)"


def test_a_second_build_changes_nothing(course):
    assert course.build("--check") == "course/ is up to date.\n"


def test_an_untouched_notebook_runs_without_an_error(course, capsys):
    shown = printed(course.handed_out("frames"), capsys)
    assert "Relative: not started" in shown
    assert "frames: 0 of 10 points so far" in shown
    assert "Error:" not in shown


def test_the_instructors_own_notebook_runs(course, capsys):
    book = course.source("frames")
    book.cells.insert(0, cell("import numpy as np\nfrom so3ref.exercises import score"))
    del book.cells[-3:-1]
    assert "frames: 5 of 5 points so far" in printed(book, capsys)


def test_right_answers_earn_the_points(course, capsys):
    assert "frames: 10 of 10 points" in printed(course.handed_out("frames").write(**GOOD), capsys)
    assert [mark.points for mark in marks(course, **GOOD)] == [2, 8]


@pytest.mark.parametrize(
    ("wrong", "mistake", "words"),
    [
        ("R_wb @ R_wa.T", "wrong side", "Which frames meet?"),
        ("R_wb.T @ R_wa", "transposed result", "transpose"),
    ],
)
def test_a_mistake_is_named_and_costs_points_once(course, capsys, wrong, mistake, words):
    answers = GOOD | {"Relative": RELATIVE.format(wrong)}
    shown = printed(course.handed_out("frames").write(**answers), capsys)
    assert words in shown
    assert "Back: 8 of 8 points" in shown
    first, second = marks(course, **answers)
    assert (first.points, first.mistakes) == (0, (mistake,))
    assert (second.points, second.followed) == (8, ("Relative",))


def test_the_instructors_judge_has_its_say_in_check(course, capsys):
    work = course.handed_out("frames").write(**GOOD | {"Back": BACK.format("x_a * 1.0")})
    shown = printed(work, capsys)
    assert "Back: 2 of 8 points" in shown
    assert "which is elsewhere" in shown


def test_the_samples_earn_nothing_on_hidden_inputs(course):
    replay = RELATIVE.format("_so3_assignment.exercises[0].reference(R_wa, R_wb)")
    assert marks(course, Relative=replay)[0].points == 0


def test_follow_through_puts_no_solution_in_the_students_process(course):
    prying = BACK.format("1 / 0").replace(
        "    return",
        "    Relative(R_wa, R_wb)\n"
        "    raise ValueError([type(c.cell_contents) for c in Relative.__closure__ or ()])\n"
        "    return",
    )
    (finding,) = marks(course, Relative=RELATIVE.format("R_wa"), Back=prying)[1].findings
    assert "Callback" in finding.text
    assert "'function'" not in finding.text


def test_a_judge_that_needs_the_solution_is_refused(tmp_path):
    course = Folder(tmp_path / "mine")
    book = course.source("frames", cells())
    book.replace("gap(trial.got, trial.want)", "gap(trial.got, Back(*trial.args))").save()
    assert "cell 6 (cell-0a1b): `check` runs on the student's computer" in course.refusal()


def test_the_audit_takes_an_own_exercise(course):
    result = course.run("audit", "Relative")
    assert "no simulated answer makes “wrong side”" in result.output
    assert re.search(r"Mutants caught: ([1-9]\d*) of \1,", result.output)


def test_an_own_scene_is_a_demo_with_its_prediction(course, tmp_path):
    assert "seen_from_a" in course.run("demo", "--list").output
    assert course.run("demo", "seen_from_a", "--html", tmp_path / "a.html").exit_code == 0
    assert "Which way?" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_scene_that_cannot_be_drawn_is_told_with_its_cell(tmp_path):
    course = Folder(tmp_path / "mine")
    course.source("frames", cells()).replace("RotZ(turn)", "RotZ(1 // 0)").save()
    for command in (["build"], ["demo", "seen_from_a", "--html", tmp_path / "a.html"]):
        said = course.run(*command).output
        assert "cell 9" in said and "raised ZeroDivisionError" in said


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("raise NotImplementedError()", "not started"),
        ("return None", "returned None"),
        ("return a", ""),
    ],
)
def test_an_own_scene_needs_no_reference(body, words):
    from so3ref.scenes.stage import Stage

    namespace = {"__name__": "__main__"}
    exec(f"{cells()[6]['source']}\ndef Relative(a, b): {body}", namespace)
    scene = namespace["seen_from_a"]
    picture = Stage(scene, [namespace["Relative"]]).picture(scene.settings())
    assert picture.panels
    assert words in " ".join(picture.messages)
    assert bool(picture.messages) == bool(words)


def test_keywords_beside_criteria_are_used_or_refused():
    code = """
from so3ref.exercises.kit import Case, Criterion, cases, close, close_rotation, define
drawn = cases(Case((1.0,)), Case((2.0,), tolerance=0.5), random=lambda rng: (3.0,))
define(abs, Criterion("any", 1, drawn, close), {})
"""
    exec(code.format("tolerance=1e-3"), namespace := {})
    (criterion,) = namespace["_so3_assignment"].exercises[0].criteria
    assert [case.tolerance for case in criterion.draw(None, 1)] == [1e-3, 0.5, 1e-3]
    for keyword in ("compare=close_rotation", "examples=[1.0]"):
        with pytest.raises(TypeError, match="drop examples= and compare="):
            exec(code.format(keyword), {})
