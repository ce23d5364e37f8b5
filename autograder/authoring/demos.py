"""A course's lecture demos: the scenes of its lessons, and those that its notebooks show."""

import ast
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from autograder.authoring.course import Course
from autograder.authoring.examiner import run_notebook
from autograder.authoring.master import Master
from autograder.notebooks.statements import Statement
from so3ref.scenes.catalogue import all_scenes, find_scene
from so3ref.scenes.model import Function, Scene
from so3ref.scenes.prediction import Prediction, own_prediction
from so3ref.scenes.stage import Stage


def demos_of(course: Course) -> list[Scene]:
    """In the course's order, each once. A scene with no slider to play is no demo."""
    ours = {scene.name: scene for scene in all_scenes()}
    found: dict[str, Scene] = {}
    for master in course.masters.values():
        tools = {"show", "ask"} - master.source.own_names
        calls = [each for code in master.source.code for each in code if each.call in tools]
        named = {each: _first_text(each) for each in calls}
        shown = {named[each] for each in calls if each.call == "show"}
        shown |= {name for name, scene in ours.items() if scene.lesson == master.name}
        own = [each for each in calls if named[each] not in ours]
        for scene in (*(ours[name] for name in ours if name in shown), *_own_scenes(master, own)):
            found.setdefault(scene.name, replace(scene, assignment=master.name))
    return [scene for scene in found.values() if scene.main]


def _first_text(call: Statement) -> str:
    match ast.parse(call.text).body[0]:
        case ast.Expr(ast.Call(args=[ast.Constant(str(text)), *_])):
            return text
    return ""


def _own_scenes(master: Master, calls: list[Statement]) -> Iterator[Scene]:
    """Drawn with the model solutions, and each with the prediction that was last asked for."""
    if all(each.call == "ask" for each in calls):
        return
    scenes: list[Scene] = []
    asked: list[Prediction] = []

    def ask(question: str, options: Any = None, *, answer: str | None = None) -> None:
        asked.append(own_prediction(question, options, answer))

    def show(name: str | Scene, *functions: Function) -> None:
        scene = name if isinstance(name, Scene) else find_scene(name)
        scenes.append(
            replace(scene, uses=functions or scene.uses, prediction=asked[-1] if asked else None)
        )
        asked.clear()
        Stage(scenes[-1]).picture(scene.settings())  # So that a fault is told with its cell.

    run_notebook(master.source, master.imports, calls, master.files, {"ask": ask, "show": show})
    yield from scenes
