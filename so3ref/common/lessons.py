"""Finds the packages in `so3ref.lessons` by name, so that no engine imports one."""

import importlib
import importlib.util
import pkgutil
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

_FOLDER = Path(__file__).parents[1] / "lessons"


@cache
def lesson_names() -> tuple[str, ...]:
    """The lessons in course order, such as "02_rotation_vector"."""
    packages = (module.name for module in pkgutil.iter_modules([str(_FOLDER)]))
    return tuple(sorted(name[1:] for name in packages if name.startswith("l")))


@cache
def package_names() -> tuple[str, ...]:
    """The lessons and then the projects, such as "project_attitude", which have no scenes."""
    packages = (module.name for module in pkgutil.iter_modules([str(_FOLDER)]))
    return (*lesson_names(), *sorted(name for name in packages if name.startswith("project_")))


def package_of(lesson: str) -> str:
    """The name of its package, which cannot begin with a digit."""
    return f"l{lesson}" if lesson[:1].isdigit() else lesson


def lesson_part(lesson: str, part: str) -> ModuleType:
    """One module of a lesson, such as its "exercises" or its "scenes"."""
    return importlib.import_module(f"so3ref.lessons.{package_of(lesson)}.{part}")


def names_in(lesson: str, part: str) -> dict[str, Any]:
    """What such a module defines, or nothing if the lesson does without it."""
    is_there = importlib.util.find_spec(f"so3ref.lessons.{package_of(lesson)}.{part}")
    return vars(lesson_part(lesson, part)) if is_there else {}
