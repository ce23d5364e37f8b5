"""A notebook's cell, reduced to what grading needs."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

OUTPUT = "output"
_CELLS_REMEMBERED = 512
_SAMPLES = re.compile(r', samples="\d+:[^"\n]*"|    samples="\d+:[^"\n]*",')


@dataclass(frozen=True)
class Cell:
    """`number` counts from 1. `tag` and `points` are nbgrader's, as the student left them."""

    number: int
    is_code: bool
    text: str
    tag: str | None = None
    points: object = None
    is_answer: bool = False
    is_intact: bool = False
    """nbgrader's checksum shows that it is as it was handed out."""
    pictures: tuple[tuple[str, str], ...] = ()
    """Each as a data URI, after its attachment's name, or "" if it is in the text, or `OUTPUT`."""

    @cached_property
    def lines(self) -> tuple[str, ...]:
        """The lines that aren't blank, in the form in which two notebooks are compared."""
        return _lines(self.text)

    @cached_property
    def digests(self) -> tuple[str, ...]:
        return _digests(self.text)


# Most cells are the course's own, and the same in every student's file.
@lru_cache(maxsize=_CELLS_REMEMBERED)
def _lines(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(squeezed, _SAMPLES.sub("", text).split("\n"))))


@lru_cache(maxsize=_CELLS_REMEMBERED)
def _digests(text: str) -> tuple[str, ...]:
    return tuple(map(line_digest, _lines(text)))


def squeezed(text: str) -> str:
    """The text without white space, which editors and exporters change."""
    return "".join(text.split())


def line_digest(line: str) -> str:
    return hashlib.blake2b(line.encode(), digest_size=5).hexdigest()


def defined_names(text: str) -> set[str]:
    """The names that the text seems to define or assign to, even if it isn't valid Python."""
    functions = re.findall(r"\bdef +(\w+)", text) if "def " in text else []
    return {*functions, *re.findall(r"\n[ \t]*(\w+) *=", f"\n{text}")}


def listed(items: Iterable[object]) -> str:
    """The first few distinct items, so that a remark stays short."""
    distinct = [str(item) for item in dict.fromkeys(items)]
    return ", ".join(distinct[:5]) + (f" and {len(distinct) - 5} more" if distinct[5:] else "")


def named_cells(numbers: Iterable[int]) -> str:
    """'cell 3' or 'cells 3, 8'."""
    distinct = sorted(set(numbers))
    return f"cell{'s' if len(distinct) > 1 else ''} {listed(distinct)}"
