"""An answer as it stood at its `check`. What passes there keeps its points, whatever follows."""

import re
from collections.abc import Iterator, Sequence

from autograder.notebooks.cells import Cell
from autograder.notebooks.planning import needed_for
from autograder.notebooks.selection import Selection, is_attempt
from autograder.notebooks.statements import Statement, bound_by
from autograder.notebooks.templates import Template

_MOST_CHECKS = 3


def as_checked(
    question: str,
    run: Sequence[Statement],
    selection: Selection,
    cells: tuple[Cell, ...],
    template: Template,
) -> Iterator[list[Statement]]:
    """The statements down to each of the question's checks, where later ones could matter."""
    names = template.questions[question]
    places = {each: place for place, each in enumerate(selection.found)}
    seen: set[frozenset[Statement]] = set()
    for end in _checks(question, selection.found, cells, template)[-_MOST_CHECKS:]:
        before = [each for each in selection.counted if places.get(each, -1) <= end]
        own = frozenset(each for each in before if is_attempt(each, template))
        later = [each for each in run if places.get(each, -1) > end and not template.holds(each)]
        if own not in seen and bound_by(own).intersection(names) and _may_matter(later, run, names):
            seen.add(own)
            yield before


def _checks(
    question: str, found: Sequence[Statement], cells: tuple[Cell, ...], template: Template
) -> list[int]:
    """Where its tests stand among the statements. Without any, where its answer ends."""
    tag = template.asserts.get(question)
    ends = {each.cell: place for place, each in enumerate(found)}
    if tests := [cell.number for cell in cells if tag and cell.tag == tag]:
        return [max((p for n, p in ends.items() if n <= test), default=-1) for test in tests]
    call = re.compile(rf"check\(\s*{re.escape(question)}\s*\)")
    checks = [
        place for place, each in enumerate(found) if each.call == "check" and call.match(each.text)
    ]
    names = template.questions[question]
    answers = [
        each for each in found if each.binds.intersection(names) and is_attempt(each, template)
    ]
    if tag:  # Its tag is lost, and its names may be used again.
        return [ends[each.cell] for each in answers]
    return checks or [ends[each.cell] for each in answers[-1:]]


def _may_matter(later: Sequence[Statement], run: Sequence[Statement], names: Sequence[str]) -> bool:
    if any(each.kind == "other" and each.call not in ("print", "display") for each in later):
        return True
    return bool(later) and not needed_for(run, names).isdisjoint(later)
