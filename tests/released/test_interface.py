"""What the last release offered keeps working. The JSON file lists its public names."""

import json
from pathlib import Path

import pytest
from support import interface
from support.classes import so3

from autograder.authoring.course import shipped_course
from so3ref.scenes.catalogue import find_scene

OFFERED = json.loads(Path(__file__).with_name("8fae626.json").read_bytes())


def test_functions_keep_their_parameters_and_defaults_and_demand_no_more():
    now = interface.functions()
    for name, before in OFFERED["functions"].items():
        assert now[name][: len(before)] == before, name
        assert all("=" in each or "*" in each for each in now[name][len(before) :]), name


@pytest.mark.parametrize("command", OFFERED["commands"])
def test_commands_take_what_they_took_and_demand_no_more(command):
    before, now = OFFERED["commands"][command], interface.commands()[command]
    for word, took in before.items():
        assert set(now[word]) >= set(took), word
    assert all("left out" in now[word] for word in now.keys() - before.keys() - {"other flags"})


def test_scenes_keep_their_names_and_functions_and_are_still_demos():
    listed = so3("demo", "--list", "--course", shipped_course().root).output.splitlines()
    assert {line.split()[0] for line in listed} >= OFFERED["scenes"].keys()
    for name, functions in OFFERED["scenes"].items():
        assert [each.__name__ for each in find_scene(name).uses] == functions, name


def test_graded_cells_keep_their_names_and_points():
    for lesson, points in OFFERED["points"].items():
        questions = shipped_course()[lesson].questions.values()
        assert {each.cell: each.points for each in questions} == points
