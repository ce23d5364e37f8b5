"""Which assignment a student's file started from. Where that cannot be told, it is not guessed."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from autograder.notebooks.cells import Cell, defined_names, listed
from autograder.notebooks.files import Document, Unreadable
from autograder.notebooks.templates import Template, digests
from so3ref.exercises import catalogue

# Without any of an assignment's functions, a file must hold this share of its text to pass for it.
_LEAST_TEXT = 0.2
# With other assignments' exercises in it, this share.
_MOST_TEXT = 0.8
_NAMING = re.compile(r"""(?m)^use_assignment\(\s*["']([^"'\n]{1,100})["']""")
_CHECK = re.compile(r"(?m)^check\((\w+)\)")


@dataclass(frozen=True)
class Outline:
    """As much of a template as recognition needs. Lines are given by their digests."""

    exercises: tuple[str, ...]
    current: frozenset[str]
    known: frozenset[str]


class Templates:
    """Those of a course, by name and in its order."""

    def __init__(
        self, outlines: Mapping[str, Outline], template: Callable[[str], Template]
    ) -> None:
        self._outlines = outlines
        self._template = template

    @cached_property
    def _telling(self) -> dict[str, frozenset[str]]:
        """For each assignment, the lines that no other one has."""
        counts = Counter(line for each in self._outlines.values() for line in each.known)
        return {
            name: frozenset(line for line in each.known if counts[line] == 1)
            for name, each in self._outlines.items()
        }

    @cached_property
    def _sizes(self) -> dict[str, int]:
        """How many of those lines each has today."""
        telling = self._telling.items()
        return {name: max(1, len(own & self._outlines[name].current)) for name, own in telling}

    def text_shares(self, cells: tuple[Cell, ...]) -> dict[str, float]:
        """How much of each assignment's own text the cells hold, from 0 to 1."""
        lines = digests(cells)
        telling = self._telling.items()
        return {name: min(1, len(own & lines) / self._sizes[name]) for name, own in telling}

    def recognise(self, document: Document, filename: str, expected: str = "") -> Template:
        """The text weighs most, as students paste in their functions from earlier lessons.

        `expected` is the assignment that the instructor says it is. It settles only what is open.
        """
        code = "\n".join(cell.text for cell in document.cells if cell.is_code)
        claims = _NAMING.findall(code)
        if claims and not expected and self._outlines.keys().isdisjoint(claims):
            raise Unreadable(
                f"It is the assignment {claims[0]}, which this course does not have. Give the "
                "course that has it with --course. If it was renamed, give --lesson."
            )
        shares = self.text_shares(document.cells)
        names = {name for cell in document.cells for name in defined_names(cell.text)}
        held = {name: names.intersection(each.exercises) for name, each in self._outlines.items()}
        order = list(self._outlines)

        def evidence(name: str) -> tuple[float, bool, bool, bool]:
            text = round(shares[name], 1) if shares[name] >= _LEAST_TEXT else 0
            return text, name == expected, _is_named(name, filename), name == document.assignment

        def rank(name: str) -> tuple[object, ...]:
            # Among bare functions, the last assignment that is half done is the work, and the
            # others supply helpers.
            done = len(held[name]) / max(1, len(self._outlines[name].exercises))
            is_within_another = any(held[name] < other for other in held.values())
            return evidence(name), not is_within_another, min(done, 0.5), order.index(name)

        candidates = [name for name in order if held[name] or shares[name] >= _LEAST_TEXT]
        if not candidates:
            raise Unreadable(
                "It is no lesson of this course: it has none of their text or functions."
            )
        best = max(candidates, key=rank)
        alike = [
            name
            for name in candidates
            if held[name] and held[name] == held[best] and evidence(name) == evidence(best)
        ]
        if len(alike) > 1:
            raise Unreadable(
                f"It could be {' or '.join(alike)}: they share its exercises, and nothing in it "
                "tells which. Put the assignment's name in the file's, or grade it with --lesson."
            )
        if shares[best] < _MOST_TEXT and not any(evidence(best)[1:3]):
            self._refuse_mixture(self._template(best), code)
        return self._template(best)

    def _refuse_mixture(self, template: Template, code: str) -> None:
        """An exam that the course does not have must not pass for one of its lessons."""
        checked = list(dict.fromkeys(_CHECK.findall(code)))
        known = {name for each in self._outlines.values() for name in each.exercises}
        foreign = (name for name in checked if not template.knows(f"check({name})"))
        if any(name in known or name in catalogue.exercises() for name in foreign):
            raise Unreadable(
                f"It is no assignment of this course, but mixes the exercises {listed(checked)}. "
                "If it is an exam, add that to the course, and grade with --course."
            )


def _is_named(name: str, filename: str) -> bool:
    """So that hw1 is not found in hw10.ipynb, nor exam in example.ipynb."""
    return bool(re.search(rf"(?i)(?<![a-z]){re.escape(name)}(?![a-z\d])", filename))
