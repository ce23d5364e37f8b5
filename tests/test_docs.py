"""The manual keeps up with the product: its links, commands, examples and names."""

import html
import re
import shlex
import textwrap
from pathlib import Path
from urllib.parse import urlsplit

import click
import mistune
import pytest

from autograder.authoring.course import shipped_course
from autograder.authoring.demos import demos_of
from autograder.cli import main
from so3ref.exercises import catalogue
from so3ref.scenes.catalogue import all_scenes

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [*ROOT.glob("docs/*.md"), ROOT / "README.md", ROOT / "CONTRIBUTING.md"]
}
HTML = {path: mistune.html(text) for path, text in PAGES.items()}


def blocks(page, language):
    found = re.findall(rf"^ *```{language}\n(.*?)^ *```", PAGES[page], re.MULTILINE | re.DOTALL)
    return [*map(textwrap.dedent, found)]


def targets(page):
    """The file and the anchor of each link and picture that stays within the project."""
    for address in map(urlsplit, re.findall(r' (?:href|src)="([^"]+)"', HTML[page])):
        if not address.scheme:
            yield (page.parent / address.path).resolve() if address.path else page, address.fragment


def anchors(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"<h\d>(.*)</h\d>", HTML[page])
    words = (html.unescape(re.sub("<.*?>", "", each)).lower() for each in headings)
    return {re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in words}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_anchors_and_pictures_resolve(page):
    assert [file for file, _ in targets(page) if not file.exists()] == []
    assert [(f.name, at) for f, at in targets(page) if at and at not in anchors(f)] == []


def test_the_readme_lists_every_page():
    assert {file for file, _ in targets(ROOT / "README.md")} >= set(ROOT.glob("docs/*.md"))


def test_every_picture_is_shown_and_described():
    shown = {file for page in PAGES for file, _ in targets(page)}
    assert set(ROOT.glob("docs/pictures/*")) - shown == set()
    tags = re.findall("<img [^>]+>", "".join(HTML.values()))
    assert tags and [tag for tag in tags if not re.search(' alt="[^"]', tag)] == []


def test_commands_and_their_flags_exist():
    scripts = "\n".join(block for page in PAGES for block in blocks(page, "sh"))
    commands = re.findall(r"\bso3 ([^&#\n]+)", scripts)
    assert len(commands) > 10
    context = click.Context(main)
    for name, *arguments in map(shlex.split, commands):
        main.get_command(context, name).make_parser(context).parse_args(arguments)


@pytest.mark.parametrize("name", ["students.md", "lecturers.md"])
def test_python_examples_run(name, capsys):
    example = "\n".join(blocks(ROOT / "docs" / name, "python"))
    shown = len(re.findall(r"^(show|draw)\(", example, re.MULTILINE))
    exec(example + "\nuse_matplotlib(False)", {})
    assert capsys.readouterr().out.count("Run this in a Jupyter notebook") == shown


def test_the_map_of_the_texts_names_every_exercise_and_nothing_unknown():
    named = set(re.findall(r"`([A-Za-z]\w+)`", PAGES[ROOT / "docs" / "texts.md"]))
    course = shipped_course()
    scenes = {scene.name for scene in (*all_scenes(), *demos_of(course))}
    asked = {each.name for master in course.masters.values() for each in master.automatic}
    assert named - scenes == asked | set(catalogue.exercises())
