"""A mark as it was last reported, with enough of its making to say why the next one differs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from autograder.classroom.entries import Entry, Item
from autograder.common.files import digest
from autograder.common.text import number

_BASES = {
    "course": "the course was edited",
    "program": "so3ref was upgraded",
    "secret": "a new secret drew other hidden inputs",
    "limits": "the limits were changed",
    "modules": "the student's own modules changed",
    "lacking": "what it imports was supplied, or went missing",
}


class Part(NamedTuple):
    """One question. `by` is "grader", "hand" or "policy", and `answer` is a digest."""

    points: float | None
    most: float
    by: str
    answer: str


@dataclass(frozen=True)
class Recorded:
    """One from a gradebook alone has no `origin`, `content`, `percent` or `basis`."""

    student: str
    lesson: str
    parts: Mapping[str, Part]
    penalty: float
    weight: float
    batch: int
    origin: str = ""
    content: str = ""
    group: str = ""
    percent: float | None = None
    lateness: str = ""
    basis: Mapping[str, str] = field(default_factory=dict)
    late_rules: str = ""

    @property
    def points(self) -> float:
        return max(0.0, sum(part.points or 0.0 for part in self.parts.values()) - self.penalty)

    @property
    def most(self) -> float:
        return sum(part.most for part in self.parts.values())

    @property
    def file(self) -> tuple[str, str]:
        return self.origin, self.content

    @property
    def figures(self) -> object:
        parts = {name: (_text(p.points), _text(p.most)) for name, p in self.parts.items()}
        return parts, _text(self.penalty), self.weight

    def is_same_file(self, new: "Recorded") -> bool:
        return self.file == new.file if self.content else new.batch <= self.batch

    def awaited_only(self, new: "Recorded") -> bool:
        """Whether all that happened is that open answers were marked."""
        if (self.student, self.weight, self.most) != (new.student, new.weight, new.most):
            return False
        changed = (name for name, part in self.parts.items() if new.parts.get(name) != part)
        is_marking = all(self.parts[name].points is None for name in changed)
        return is_marking and self.is_same_file(new) and not _is_later_or_earlier(self, new)

    def to_json(self) -> dict[str, Any]:
        return vars(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return replace(
            cls(**data), parts={name: Part(*part) for name, part in data["parts"].items()}
        )


def recorded(entry: Entry, weight: float) -> Recorded:
    return Recorded(
        entry.student,
        entry.lesson,
        {item.name: _part(item) for item in entry.items},
        entry.penalty,
        weight,
        entry.batch,
        entry.origin,
        entry.content,
        entry.group.name if entry.group else "",
        entry.late_percent,
        entry.lateness,
        entry.basis,
        entry.late_rules,
    )


def _part(item: Item) -> Part:
    by = "hand" if item.manual is not None or item.extra_credit else "grader"
    by = "credit" if by == "grader" and item.slip_credit else by
    by = by if item.override is None else "policy"
    return Part(item.points, item.max_points, by, digest(item.answer)[:12])


def causes(old: Recorded, new: Recorded) -> Iterator[str]:
    """Why the figures differ, apart from another file's having other answers."""
    same_file = old.is_same_file(new)
    regraded = []
    for name in {**old.parts, **new.parts}:
        before, now = old.parts.get(name), new.parts.get(name)
        if not (before and now):
            yield f"{name} was {'added to' if now else 'dropped from'} the assignment"
            continue
        moved = f"{name} {_text(before.points)} to {_text(now.points)}"
        if _text(before.most) != _text(now.most):
            yield f"the course gives {name} {_text(now.most)} points, not {_text(before.most)}"
            scaled = before.points and before.most and before.points * now.most / before.most
            if _text(scaled) == _text(now.points):
                continue
        if _text(before.points) == _text(now.points):
            continue
        if "policy" in (before.by, now.by):
            yield f"{moved}, {'by an override' if now.by == 'policy' else 'without its override'}"
        elif "hand" in (before.by, now.by):
            yield f"{moved}, {'by hand' if now.by == 'hand' else 'without its manual mark'}"
        elif "credit" in (before.by, now.by) and same_file and old.basis == new.basis:
            yield f"{moved}, {'with' if now.by == 'credit' else 'without'} the credit for a slip"
        elif same_file or before.answer == now.answer:
            regraded.append(moved)
    if regraded and (why := _why_regraded(old, new, same_file)):
        yield f"{why}: {', '.join(regraded)}"
    if _is_later_or_earlier(old, new):
        penalty = f"the late penalty went from {_text(old.penalty)} to {_text(new.penalty)}"
        if old.percent is None:
            yield "so3ref was upgraded, or policy.toml was edited"
        elif old.late_rules != new.late_rules and old.group == new.group:
            yield "policy.toml was edited"
        yield f"{penalty} ({new.lateness or 'not late'})"
    if old.weight != new.weight:
        yield f"the lesson's weight went from {_text(old.weight)} to {_text(new.weight)}"


def _why_regraded(old: Recorded, new: Recorded, same_file: bool) -> str:
    if not old.basis:
        return _BASES["program"] if same_file else ""
    changed = [said for name, said in _BASES.items() if old.basis.get(name) != new.basis.get(name)]
    chance = "graded again, and the code does not give the same results each time"
    return " and ".join(changed) or (chance if same_file else "")


def _is_later_or_earlier(old: Recorded, new: Recorded) -> bool:
    if _text(old.penalty) == _text(new.penalty):
        return False
    return old.percent is None or old.percent != new.percent


def _text(points: float | None) -> str:
    return "unmarked" if points is None else number(points)
