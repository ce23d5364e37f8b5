"""What every scene of the course must do."""

import itertools

import numpy as np
import pytest
from matplotlib import font_manager

from so3ref.scenes._frames import Encoder, to_json
from so3ref.scenes._picture import View
from so3ref.scenes._sliders import Choice
from so3ref.scenes.catalogue import all_scenes, find_scene
from so3ref.scenes.prediction import find_prediction
from so3ref.scenes.stage import Stage

SCENES = list(all_scenes())
every_scene = pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.name)


def encoded(scene, picture):
    encoder = Encoder(scene)
    frame = encoder.frame(picture)
    return to_json([frame["panels"], frame["readouts"], encoder.arrays])


def extremes(scene):
    """Each preset, and each slider at its ends or each of its options."""
    yield from (scene.settings(preset) for preset in scene.presets)
    for control in scene.sliders:
        ends = control.options if isinstance(control, Choice) else (control.low, control.high)
        yield from ({**scene.settings(), control.name: end} for end in ends)


def test_names_are_unique():
    assert len({scene.name for scene in SCENES}) == len(SCENES)


def test_the_right_option_cannot_be_told_by_its_place_or_its_length():
    choices = [list(find_prediction(scene.name).options.values()) for scene in SCENES]
    for place in range(3):
        assert np.mean([options[place].is_right for options in choices]) < 0.5
    assert np.mean([max(each, key=lambda o: len(o.text)).is_right for each in choices]) < 0.5


def test_each_lesson_has_two_3d_scenes_of_the_students_functions():
    for lesson, scenes in itertools.groupby(SCENES, key=lambda scene: scene.lesson):
        panels = [Stage(s).picture(s.settings()).panels for s in scenes if s.uses]
        assert sum(any(isinstance(p, View) for p in each) for each in panels) >= 2, lesson


@every_scene
def test_it_has_what_a_lecture_needs(scene):
    assert all([scene.title, scene.formula, scene.main, scene.presets])
    assert 3 <= len(find_prediction(scene.name).options) <= 4
    # Stills are set in the font that matplotlib ships.
    letters = font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()
    assert {c for c in scene.title + scene.formula if ord(c) not in letters} == set()


@every_scene
def test_it_draws_at_every_preset_and_at_the_ends_of_its_sliders(scene):
    stage = Stage(scene)
    frames = set()
    for settings in extremes(scene):
        picture = stage.picture(settings)
        assert picture.panels
        assert picture.messages == (), settings
        frames.add(encoded(scene, picture))
    assert len(frames) > 1


@every_scene
def test_right_answers_draw_without_complaint(scene):
    stage = Stage(scene, scene.uses)
    first, again = (stage.picture(scene.settings()) for _ in range(2))
    assert encoded(scene, first) == encoded(scene, again)
    for preset in [None, *scene.presets]:
        assert stage.picture(scene.settings(preset)).messages == (), preset


def spoilt(reference, change):
    def function(*args):
        result = reference(*args)
        return tuple(map(change, result)) if isinstance(result, tuple) else change(result)

    return function


def not_started(_):
    raise NotImplementedError


@every_scene
@pytest.mark.parametrize(
    ("change", "told"),
    [
        (not_started, "not started"),
        (lambda result: result * np.nan, "nan"),
        (lambda result: np.zeros((2, 7, 5)), "shape"),
    ],
    ids=["not started", "NaN", "shape"],
)
def test_it_says_what_failed_and_still_draws(scene, change, told):
    if not scene.uses:
        pytest.skip("It shows no function of the student's.")
    picture = Stage(scene, [spoilt(f, change) for f in scene.uses]).picture(scene.settings())
    assert any(function.__name__ in picture.messages[0] for function in scene.uses)
    assert told in picture.messages[0].lower()
    assert picture.panels
    encoded(scene, picture)


@every_scene
def test_any_finite_result_can_be_sent_to_the_viewer(scene):
    for factor in (0, -2, 1e300):
        functions = [spoilt(f, lambda result, k=factor: k * result) for f in scene.uses]
        picture = Stage(scene, functions).picture(scene.settings())
        assert picture.panels
        encoded(scene, picture)


def test_a_matrix_that_is_no_rotation_is_not_said_to_have_no_error():
    scene = find_scene("mean_and_median")
    picture = Stage(scene, [lambda Rs: 1.5 * np.eye(3)]).picture(scene.settings())
    (error,) = (each.value for each in picture.readouts if each.label == "of your median")
    assert error > 10
