"""Reads and writes course.toml."""

import json
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from autograder.authoring.source import CourseError
from autograder.common.toml_files import read_toml, unknown_keys

FILE_NAME = "course.toml"
FORMAT = 1
REQUIREMENTS = "requirements.txt"
"""At the top of a course's site, the file that leads pip to the student's package."""
_EXAMPLE = 'Names go in straight quotes, as in assignments = ["00_start", "exam"]'
_ADDRESS = re.compile(r"https?://[\w.:-]+(/[\w.~%+@/-]*)?")


@dataclass(frozen=True)
class Route:
    """A path through the course. `needs` says what a student must know beforehand."""

    assignments: tuple[str, ...]
    hours: float | None = None
    needs: str = ""


@dataclass(frozen=True)
class CourseSettings:
    title: str
    order: tuple[str, ...]
    paths: dict[str, Route]
    site: str = ""
    """The address at which `so3 site`'s folder is published, with a slash at its end."""
    unpublished: tuple[str, ...] = ()
    """The assignments, or paths, that `so3 site` always leaves off."""
    language: str = "en"

    @property
    def install_line(self) -> str:
        """What gets the student's package into a notebook's kernel, if the course has a site."""
        return f"%pip install -r {self.site}{REQUIREMENTS}" if self.site else ""


def read_settings(path: Path) -> CourseSettings:
    document = read_toml(path, _EXAMPLE, newest=FORMAT, guess_code_page=False)
    version = document.get("format", FORMAT)
    reader = _Reader(path)
    keys = ("format", "title", "language", "site", "unpublished", "assignments", "paths")
    reader.table("", document, keys)
    reader.require(
        "format", type(version) is int and version == FORMAT, f"must be {FORMAT}, without quotes"
    )
    title = reader.text("title", document.get("title", "Rotations in 3D"))
    order = reader.names("assignments", document.get("assignments", []))
    paths = reader.table("paths", document.get("paths", {}))
    routes = {k: reader.route(f"paths.{k}", v) for k, v in paths.items()}
    site = reader.address("site", document.get("site", ""))
    unpublished = reader.names("unpublished", document.get("unpublished", []))
    language = reader.text("language", document.get("language", "en"))
    is_code = bool(re.fullmatch(r"[a-z]{2,3}([-_][A-Z]{2})?", language))
    reader.require("language", is_code, 'must be a code, such as "de" or "pt-BR"')
    return CourseSettings(title, order, routes, site, unpublished, language)


class _Reader:
    def __init__(self, path: Path) -> None:
        self._path = path

    def require(self, key: str, holds: bool, otherwise: str) -> None:
        if not holds:
            raise CourseError(f"{self._path}: {key}: {otherwise}.")

    def table(self, key: str, value: Any, known: Collection[str] = ()) -> dict[str, Any]:
        self.require(key, isinstance(value, dict), f"must be a section, under a line [{key}]")
        for name, message in unknown_keys(value, known or value).items():
            raise CourseError(f"{self._path}: {f'{key}.{name}'.lstrip('.')}: {message}")
        return dict(value)

    def text(self, key: str, value: Any) -> str:
        self.require(key, isinstance(value, str), "must be text in quotes")
        return str(value).strip()

    def address(self, key: str, value: Any) -> str:
        """A folder on the web. Students paste it into a command, so it has no special signs."""
        if not (text := self.text(key, value)):
            return ""
        self.require(
            key,
            bool(_ADDRESS.fullmatch(text)),
            'must be the address of a folder, as in site = "https://example.org/rotations/"',
        )
        return text.removesuffix("/index.html").rstrip("/") + "/"

    def names(self, key: str, value: Any) -> tuple[str, ...]:
        is_names = isinstance(value, list) and all(isinstance(each, str) for each in value)
        self.require(key, is_names, f"must be a list of names. {_EXAMPLE}")
        names = tuple(each.strip() for each in value)
        for name in names:
            self.require(key, names.count(name) == 1, f"{name} comes twice")
        return names

    def route(self, key: str, value: Any) -> Route:
        table = self.table(key, value, ("assignments", "hours", "needs"))
        hours = table.get("hours")
        self.require(
            f"{key}.hours", hours is None or type(hours) in (int, float), "must be a number"
        )
        names = self.names(f"{key}.assignments", table.get("assignments"))
        return Route(names, hours, self.text(f"{key}.needs", table.get("needs", "")))


def settings_text(settings: CourseSettings) -> str:
    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False)

    def listed(names: tuple[str, ...], key: str = "assignments") -> str:
        return f"{key} = [\n" + "".join(f"    {quoted(name)},\n" for name in names) + "]"

    lines = [f"format = {FORMAT}", f"title = {quoted(settings.title)}"]
    lines += [f"site = {quoted(settings.site)}"] * bool(settings.site)
    lines += [f"language = {quoted(settings.language)}"] * (settings.language != "en")
    lines += [listed(settings.unpublished, "unpublished")] * bool(settings.unpublished)
    lines += ["", "# The order. Any other solutions/NAME/NAME.ipynb comes after these."]
    lines += [listed(settings.order)]
    for name, route in settings.paths.items():
        lines += ["", f"[paths.{name if name.isascii() and name.isalnum() else quoted(name)}]"]
        lines += [f"hours = {route.hours:g}"] if route.hours is not None else []
        lines += [f"needs = {quoted(route.needs)}"] * bool(route.needs)
        lines += [listed(route.assignments)]
    return "\n".join(lines) + "\n"
