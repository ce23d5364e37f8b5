"""The three figures of an audit, with a line for everything that is amiss."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from autograder.authoring.audit.bench import mark_in, namespace_with
from autograder.authoring.audit.mutants import TRANSPOSE, Mutant, mutants
from autograder.authoring.course import Course, shipped_course
from autograder.authoring.simulation import answers
from autograder.authoring.simulation.answers import BORROWED, Answer
from so3ref.exercises import catalogue
from so3ref.exercises.marking import PUBLIC_SEED
from so3ref.exercises.marks import Mark

_SECONDS_FOR_A_MUTANT = 2
_SEEDS_FOR_A_RIGHT_ANSWER = 3
_SEEDS_FOR_A_SURVIVOR = 5


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)

    def add(self, kind: str, fault: str | None = None) -> None:
        self.counts[kind] += 1
        if fault:
            self.counts[f"{kind}, amiss"] += 1
            self.faults.append(fault)

    def merge(self, other: "Tally") -> None:
        self.counts += other.counts
        self.faults += other.faults

    def figures(self) -> list[str]:
        def share(kind: str) -> str:
            return f"{self.counts[kind] - self.counts[f'{kind}, amiss']} of {self.counts[kind]}"

        return [
            f"Mutants caught: {share('mutant')}, and {self.counts['equivalent']} are equivalent",
            f"Right answers passed: {share('right')}",
            f"Known mistakes named: {share('known')}",
            f"Other wrong answers caught, with nothing guessed: {share('unknown')}",
        ]


@dataclass(frozen=True)
class _Place:
    """Where an exercise is asked."""

    course: Course
    lesson: str

    def namespace(self, exercise: str, code: str) -> dict[str, Any]:
        return namespace_with(self.lesson, {exercise: code}, self.course)

    def mark(self, answer: Answer, seed: int) -> Mark:
        return mark_in(self.namespace(answer.exercise, answer.code), answer.exercise, seed=seed)


def chosen_exercises(course: Course, typed: Sequence[str]) -> list[tuple[str, str]]:
    """The named exercises and those of the named assignments, each with its assignment."""
    every = [
        (q.name, name)
        for name, master in course.masters.items()
        for q in master.automatic
        if q.is_exercise
    ]
    found = [pair for pair in every if pair[0] in typed]
    others = [name for name in typed if name not in dict(found)]
    lessons = course.choose(others) if others or not typed else []
    return [pair for pair in every if pair in found or pair[1] in lessons]


def audit(
    exercise: str,
    lesson: str = "",
    *,
    seed: int,
    sample: int | None = None,
    course: Course | None = None,
) -> Tally:
    """Audit one exercise. With `sample`, only so many of its mutants and one seed an answer."""
    tally = Tally()
    course, lesson = course or shipped_course(), lesson or catalogue.lesson_of(exercise).name
    place = _Place(course, lesson)
    code = answers.model_answers(lesson, course)[exercise]
    model = Answer(exercise, "the model solution", code, True)
    known = [each for each in answers.known_answers(lesson, course) if each.exercise == exercise]
    for answer in (model, *known):
        if answer.right:
            seeds = range(seed, seed + (1 if sample else _SEEDS_FOR_A_RIGHT_ANSWER))
            tally.add("right", _fault_with_right(place, answer, [PUBLIC_SEED, *seeds]))
        else:
            kind = "known" if answer.mistake else "unknown"
            tally.add(kind, _fault_with_wrong(place, answer, [PUBLIC_SEED, seed]))
    shown = {answer.mistake for answer in known}
    (definition,) = (each for each in course[lesson].assignment.exercises if each.name == exercise)
    for mistake in definition.mistakes:
        if mistake.name not in shown:
            tally.faults.append(f"{exercise}: no simulated answer makes “{mistake.name}”")
    _audit_mutants(tally, place, model, seed, sample)
    return tally


def _fault_with_right(place: _Place, answer: Answer, seeds: list[int]) -> str | None:
    for seed in seeds:
        if not (mark := place.mark(answer, seed)).full:
            return f"{_title(answer, seed)} is right but lost points. {_said(mark)}"
    return None


def _fault_with_wrong(place: _Place, answer: Answer, seeds: list[int]) -> str | None:
    for seed in seeds:
        mark = place.mark(answer, seed)
        named = (BORROWED,) if mark.status == "borrowed" else mark.mistakes
        if mark.full:
            return f"{_title(answer, seed)} is wrong but got full marks."
        if answer.mistake not in (named or (None,)):
            return (
                f"{_title(answer, seed)} is listed with {_mistakes(answer.mistake)}, but its "
                f"feedback names {_mistakes(*named)}. {_said(mark)}"
            )
    return None


def _mistakes(*names: str | None) -> str:
    return " and ".join(f'mistake = "{name}"' for name in names if name) or "no mistake"


def _title(answer: Answer, seed: int) -> str:
    return f"{answer.exercise}: “{answer.label}” ({f'seed {seed}' if seed else 'check'})"


def _said(mark: Mark) -> str:
    return " ".join([f"[{mark.summary}]", *(finding.text for finding in mark.findings)])


def _audit_mutants(
    tally: Tally, place: _Place, model: Answer, seed: int, sample: int | None
) -> None:
    name = model.exercise
    explained = answers.equivalent_mutants(place.lesson, name, place.course)
    chosen = mutants(model.code)
    for change in explained.keys() - {mutant.change for mutant in chosen}:
        tally.faults.append(f"{name}: listed as equivalent, but is no mutant: {change}")
    if sample is not None:
        chosen = random.Random(seed).sample(chosen, min(sample, len(chosen)))
    for mutant in chosen:
        survives = _Subject(place, name, mutant).survives
        hidden = survives(seed)
        if hidden is None:
            continue
        if not hidden:
            surprise = f"{name}: passes check but fails the hidden inputs: {mutant.change}"
            tally.add("mutant", surprise if survives(PUBLIC_SEED) else None)
        elif mutant.change not in explained:
            tally.add("mutant", f"{name}: survived: {mutant.change}")
        elif sample or all(map(survives, range(seed + 1, seed + 1 + _SEEDS_FOR_A_SURVIVOR))):
            tally.add("equivalent")
        else:
            tally.add("mutant", f"{name}: listed as equivalent, but can fail: {mutant.change}")


class _Subject:
    """A mutant in its lesson's namespace."""

    def __init__(self, place: _Place, exercise: str, mutant: Mutant) -> None:
        self._place = place
        self._exercise = exercise
        self._differs = f"{TRANSPOSE}(" not in mutant.code
        self._code = mutant.code

    def _transposed(self, value: Any) -> Any:
        if not isinstance(value, np.ndarray) or value.ndim < 2:
            return value
        self._differs = True
        return value.mT

    def survives(self, seed: int) -> bool | None:
        """None if it only ever transposed numbers and vectors, and so is no mutant at all."""
        namespace = self._place.namespace(self._exercise, self._code)
        namespace[TRANSPOSE] = self._transposed
        mark = mark_in(
            namespace, self._exercise, seed=seed, seconds=_SECONDS_FOR_A_MUTANT, diagnosed=False
        )
        return mark.full if self._differs else None
