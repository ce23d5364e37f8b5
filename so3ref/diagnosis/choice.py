"""Chooses among the edits that mend an answer: which is at the slip, and which would do as well."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from so3ref.diagnosis.causes import LEFT_BEHIND, OF_A_TEST, REVERSALS, STEERING
from so3ref.diagnosis.edits.model import SMALL
from so3ref.diagnosis.link import Description, Test
from so3ref.diagnosis.places import MOST_LINES

# All are in the units of an edit's cost.
_FOR_A_QUANTITY = 0.6
_FOR_FAILING = 3.5
_FOR_BREAKING = 1.5
_TIED = 0.25
_TIED_IF_ADDED = 0.5
"""What is missing has left no mark in the code, so its place is less sure."""
_DEAREST_IN_A_BRANCH = 2.2


@dataclass(frozen=True)
class Candidate:
    number: int
    cost: float
    line: int


@dataclass(frozen=True)
class Mending:
    """An edit that mends the criterion. Unless `is_thorough`, it has met only a sample."""

    candidate: Candidate
    told: Description
    left: tuple[Test, ...]
    is_thorough: bool

    @property
    def _doubt(self) -> float:
        breaks = any(each.passed for each in self.left)
        return _FOR_BREAKING * breaks + _FOR_A_QUANTITY * self.told.lost

    @property
    def cost(self) -> float:
        """How unlikely it is that the student's slip is the one that this undoes."""
        failing = _FOR_FAILING * len({each.place for each in self.left})
        gain = _FOR_A_QUANTITY * self.told.gained
        is_vague = not self.told.pointers and self.told.cause != LEFT_BEHIND
        return self.candidate.cost + self._doubt + failing - gain + is_vague

    @property
    def reach(self) -> float:
        """Edits that cost up to so much may still mend the same fault in a likelier place."""
        reach = self.candidate.cost + self._doubt + _TIED_IF_ADDED
        return max(reach, _DEAREST_IN_A_BRANCH) if self.told.cause in STEERING else reach


def rivals(best: Mending, others: Sequence[Mending]) -> tuple[Description, ...]:
    """The other places where the fault can as well be mended, the likeliest first."""
    same = [replace(best.told, pointers=best.told.equal)] * bool(best.told.equal)
    gap = _TIED_IF_ADDED if best.told.adds else _TIED
    tied = _within(gap, best, others)
    if best.told.cause in STEERING:
        return _elsewhere(best, tied) or _elsewhere(best, same)
    return _elsewhere(best, [*tied, *same]) or _elsewhere(best, _outweighed(best, others))


def is_vague(best: Mending, others: Sequence[Mending]) -> bool:
    """Whether more places are tied than can be shown."""
    return len(_elsewhere(best, _within(_TIED, best, others))) >= MOST_LINES


def _outweighed(best: Mending, others: Sequence[Mending]) -> list[Description]:
    """The same addition in a plainer place, against which only the variables' names speak."""
    return [
        each.told
        for each in others
        if best.told.adds and not best.told.gained and each.told.cause == best.told.cause
        if each.left == best.left and each.candidate.cost <= best.candidate.cost
    ][:1]


def _within(gap: float, best: Mending, others: Sequence[Mending]) -> list[Description]:
    def are_alike(other: Mending) -> bool:
        cause, its = best.told.cause, other.told.cause
        if other.left != best.left:
            return False
        if cause in STEERING:
            # A branch is mended by narrowing it, or by making it right for all that it gets.
            is_plain = other.candidate.cost < SMALL and other.told.lost <= 1
            return is_plain and its not in (*STEERING, *OF_A_TEST)
        # Two products that don't match are mended in either, whichever frame we would choose.
        is_as_good = cause == "an order" or other.told.lost <= best.told.lost
        return its == cause in REVERSALS and is_as_good

    return [each.told for each in others if each.cost <= best.cost + gap or are_alike(each)]


def _elsewhere(best: Mending, told: Sequence[Description]) -> tuple[Description, ...]:
    found: dict[object, Description] = {}
    for each in told:
        if each.lines and not each.lines & best.told.lines:
            found.setdefault(each.lines, each)
    return tuple(found.values())
