"""Finds the scenes in `lessons/`. Nothing is registered by hand."""

import difflib
import importlib
import pkgutil
from collections.abc import Iterator

from so3ref.scenes import lessons
from so3ref.scenes._scene import Scene


def all_scenes() -> Iterator[Scene]:
    """Every scene, in the order of the course. A lesson's module is loaded when it is reached."""
    for name in sorted(module.name for module in pkgutil.iter_modules(lessons.__path__)):
        module = importlib.import_module(f"{lessons.__name__}.{name}")
        for value in vars(module).values():
            if isinstance(value, Scene) and value.draw.__module__ == module.__name__:
                yield value


def find_scene(name: str) -> Scene:
    """The scene of that name, or a ValueError that lists the names there are."""
    known = []
    for scene in all_scenes():
        if scene.name == name:
            return scene
        known.append(scene.name)
    near = difflib.get_close_matches(name, known, n=1)
    hint = f" Did you mean {near[0]!r}?" if near else ""
    raise ValueError(f"There is no scene {name!r}.{hint} The scenes are: {', '.join(known)}.")
