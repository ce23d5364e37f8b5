"""The scenes of a site: those in the lessons' pages, and the gallery of demos."""

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from autograder.authoring import cells
from autograder.authoring.course import Course
from autograder.authoring.examiner import beside, run_notebook, statements_for
from autograder.authoring.master import Master
from autograder.authoring.source import CourseError
from autograder.common.files import Files, digest
from autograder.notebooks.statements import Statement
from so3ref.scenes.catalogue import all_scenes, find_scene
from so3ref.scenes.demo.embedded import drawn, reel_file, scene_html
from so3ref.scenes.demo.pages import demo_page, gallery_page
from so3ref.scenes.demo.reel import packed_reel
from so3ref.scenes.model import Function, Scene
from so3ref.scenes.stage import Stage


class Studio:
    """Computes the frames, once for a scene that is both in a lesson and in the gallery."""

    def __init__(self) -> None:
        self.files: Files = {}
        """What the lessons' pages load, by its path in the site."""
        self.opening = ""
        """The first scene that moves, as HTML for a page at the top of the site."""
        self._ours = {scene.name: scene for scene in all_scenes()}
        self._our_reel = cache(lambda name: packed_reel(Stage(self._ours[name])))

    def scenes_in(self, master: Master) -> list[tuple[str, str]]:
        """Each call of `show` or `draw`, with the HTML that takes its place, which may be empty."""
        names = {"show", "draw"} - master.source.own_names
        pairs = zip(master.source.cells, master.source.code, strict=True)
        given = [code for cell, code in pairs if not (cells.is_answer(cell) or cells.is_test(cell))]
        calls = [each for code in given for each in code if each.call in names]
        return [(call.text, self._html(master, call)) for call in calls]

    def _html(self, master: Master, call: Statement) -> str:
        if scene := self._as_in_its_lesson(call):
            return self._placed(Stage(scene), self._our_reel(scene.name))
        source = master.source
        needed = statements_for(source, master.imports, [call])
        if call.call == "draw" and any(cells.is_answer(source.cells[e.cell]) for e in needed):
            return ""  # The picture, with its numbers, could be the answer.
        stages = []

        def show(name: str | Scene, *functions: Function) -> None:
            stages.append(Stage(name if isinstance(name, Scene) else find_scene(name), functions))

        def draw(*things: Any, **named: Any) -> None:
            stages.append(drawn(*things, **named))

        run_notebook(source, master.imports, [call], master.files, {"show": show, "draw": draw})
        with _drawing(master, stages[-1].scene):
            return self._placed(stages[-1], packed_reel(stages[-1]))

    def _as_in_its_lesson(self, call: Statement) -> Scene | None:
        """One of our scenes, if it is given nothing but the exercises that it is about."""
        match ast.parse(call.text).body[0]:
            case ast.Expr(ast.Call(ast.Name("show"), [ast.Constant(str(name)), *given])):
                scene = self._ours.get(name)
                uses = [getattr(each, "__name__", each) for each in scene.uses] if scene else []
                if list(map(ast.unparse, given)) in ([], uses):
                    return scene
        return None

    def _placed(self, stage: Stage, reel: str) -> str:
        path = f"scenes/{digest(reel)[:16]}.js"
        self.files[path] = reel_file(reel)
        if stage.scene.main and not self.opening:
            self.opening = scene_html(stage, path)
        return scene_html(stage, f"../../{path}")

    def gallery(self, course: Course, demos: Sequence[Scene]) -> Files:
        """By their names in the gallery's folder."""
        files = {}
        for scene in demos:
            ours = self._ours.get(scene.name)
            is_ours = ours is not None and (ours.draw, ours.uses) == (scene.draw, scene.uses)
            with _drawing(course[scene.assignment], scene):
                reel = self._our_reel(scene.name) if is_ours else ""
                files[demo_file(scene)] = demo_page(scene, reel=reel)
        beside_them = {k: v for each in demos for k, v in course[each.assignment].files.items()}
        with beside(beside_them):
            index = gallery_page(demos, {scene.name: demo_file(scene) for scene in demos})
        return files | {"index.html": index}


@contextmanager
def _drawing(master: Master, scene: Scene) -> Iterator[None]:
    """An instructor's scene may read the files beside its notebook, and may fail."""
    try:
        with beside(master.files):
            yield
    except Exception as error:
        cause = f"the scene {scene.name} raised {type(error).__name__}: {error}"
        raise CourseError(f"{master.shown}: {cause}") from error


def demo_file(scene: Scene) -> str:
    return "index-demo.html" if scene.name.lower() == "index" else f"{scene.name}.html"
