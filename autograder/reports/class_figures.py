"""What the class page says about one lesson's marks, as plain numbers and lists."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from autograder.classroom.entries import Entry, Item
from autograder.common.grouping import grouped

_MOST_BARS = 9


@dataclass(frozen=True)
class Bar:
    """The students with at least `low` points, and fewer than the next bar's."""

    low: int
    students: int


@dataclass(frozen=True)
class Spread:
    bars: list[Bar]
    low: float
    median: float
    high: float


@dataclass(frozen=True)
class Outcome:
    """How the class did on one exercise. `kinds` counts the results of `kind`."""

    name: str
    max_points: float
    kinds: Counter[str]
    hardest: tuple[str, int] | None
    """The criterion that most attempts failed, and how many."""


@dataclass
class Mistake:
    name: str
    advice: str
    demo: str = ""
    exercises: dict[str, None] = field(default_factory=dict)
    students: dict[str, None] = field(default_factory=dict)
    examples: dict[str, None] = field(default_factory=dict)
    """Students' own code, for a kind of fault that is no known mistake."""


def kind(item: Item) -> str:
    """One of full, part, zero, borrowed, blank and open."""
    if item.points is None:
        return "open"
    if item.points > 0:
        return "full" if item.points >= item.max_points else "part"
    if item.mark and item.mark.status == "borrowed":
        return "borrowed"
    started = item.mark.status == "marked" if item.mark else item.answer
    return "zero" if started else "blank"


def spread(entries: Sequence[Entry], most: float) -> Spread:
    """Before late penalties, which say nothing of what was understood."""
    points = [entry.raw for entry in entries]
    width = max(1, math.ceil(most / _MOST_BARS))
    last = int(most // width)
    counts = Counter(min(last, max(0, int(each // width))) for each in points)
    bars = [Bar(place * width, counts[place]) for place in range(last + 1)]
    return Spread(bars, min(points), statistics.median(points), max(points))


def outcomes(entries: Sequence[Entry]) -> list[Outcome]:
    by_name = grouped((item for entry in entries for item in entry.items), lambda item: item.name)
    return [
        Outcome(name, items[0].max_points, Counter(map(kind, items)), _hardest(items))
        for name, items in by_name.items()
    ]


def _hardest(items: Iterable[Item]) -> tuple[str, int] | None:
    marks = (item.mark for item in items if item.mark and item.mark.status == "marked")
    failed = Counter(each.name for mark in marks for each in mark.criteria if not each.passed)
    return next(iter(failed.most_common(1)), None)


def mistakes(entries: Sequence[Entry]) -> list[Mistake]:
    """The commonest first. A student who makes one in several exercises counts once."""
    found: dict[tuple[str, str], Mistake] = {}
    for entry in entries:
        for mark in (item.mark for item in entry.items if item.mark):
            for finding in (each for each in mark.findings if each.mistake or each.cause):
                # What reading the code found is grouped by its kind, whatever the line.
                key = (finding.mistake, finding.advice) if finding.mistake else (finding.cause, "")
                mistake = found.setdefault(key, Mistake(*key))
                if not finding.mistake:
                    marked = (each.text[each.start : each.end] for each in finding.pointers[:1])
                    mistake.examples |= dict.fromkeys(marked)
                mistake.demo = mistake.demo or finding.demo
                mistake.exercises[mark.exercise] = mistake.students[entry.student] = None
    return sorted(found.values(), key=lambda each: (-len(each.students), not each.demo, each.name))


def slips(entries: Sequence[Entry]) -> dict[str, list[str]]:
    """The students whose answer is nearly right, for each exercise and kind of slip."""
    return by_reason(
        (f"{item.name} {item.slip}", entry.student)
        for entry in entries
        for item in entry.items
        if item.slip
    )


def by_reason(reasons: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """From pairs of a reason and a student, each reason once, the rarest first."""
    students: dict[str, list[str]] = defaultdict(list)
    for reason, student in dict.fromkeys(reasons):
        students[reason].append(student)
    return dict(sorted(students.items(), key=lambda each: len(each[1])))
