"""One student's marks for one lesson."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from autograder.authoring.master import Master
from autograder.classroom.ledger import Attempt
from autograder.common.text import number
from so3ref.exercises.marks import Mark

_SLIPS = {"": "", "one edit": "is mended by one small edit", "precision": "lacks only digits"}


@dataclass(frozen=True, slots=True)
class Item:
    """One exercise, or a written question. An override beats a manual mark beats `auto`."""

    name: str
    max_points: float
    answer: str
    """The student's code, or their written answer; empty if there is none."""
    auto: float | None
    """None for a written answer. A blank one has 0 and is not open, as in nbgrader."""
    mark: Mark | None = None
    """The grader's verdict; None for a written question."""
    manual: float | None = None
    extra_credit: float = 0.0
    comment: str = ""
    override: float | None = None
    reason: str = ""
    """Why the policy overrides this mark."""
    stale: bool = False
    """The answer has changed since the manual mark, which counts until someone looks again."""
    helpers: str = ""
    """The student's other code that the answer uses."""
    lacking: tuple[str, ...] = ()
    """Modules that the answer needs, and the grader did not have."""
    slip_credit: float = 0.0
    """The part of `auto` that the policy gives back for a slip."""

    @property
    def by_hand(self) -> bool:
        return self.manual is not None or self.override is not None

    @property
    def slip(self) -> str:
        """Words that fit after "this answer", if it is nearly right and nobody has marked it."""
        return _SLIPS[self.mark.slip] if self.mark and not self.by_hand else ""

    @property
    def points(self) -> float | None:
        """What counts, or None while nobody has marked it."""
        if self.override is not None:
            return self.override
        points = self.auto if self.manual is None else self.manual
        return None if points is None else points + self.extra_credit


@dataclass(frozen=True, slots=True)
class Group:
    """Students who share a submission. The gradebook has it once, under the id `holder`."""

    name: str
    members: tuple[str, ...]
    holder: str
    is_stated: bool = False
    """The policy lists it, so no grade sheet can call it into question."""
    in_doubt: bool = False
    """Its file came from somebody whom the roster puts in another group."""


@dataclass(frozen=True, slots=True)
class Draft:
    """Work that was never submitted in Moodle. It has no mark until a person decides."""

    attempt: Attempt
    students: tuple[str, ...]
    lesson: str
    points: float

    def __str__(self) -> str:
        return (
            f"{self.attempt.origin} is a draft that was never submitted, so it has no mark. Its "
            f"automatic points would be {number(self.points)}."
        )


@dataclass(frozen=True, slots=True)
class Change:
    """A recorded mark that a run moved. `is_marking` if it only filled in open answers."""

    date: str
    student: str
    lesson: str
    before: str
    after: str
    why: str
    is_marking: bool = False

    def __str__(self) -> str:
        return f"{self.student}, {self.lesson}: from {self.before} to {self.after}: {self.why}"


@dataclass(frozen=True, slots=True)
class Entry:
    """The attempt that counts, with everything that people and the policy have added to it."""

    student: str
    """The student's id."""
    master: Master
    origin: str
    """The name of the file as it was sent."""
    content: str
    """The digest of its bytes, which is their name in `records/sent/`."""
    items: tuple[Item, ...]
    """The exercises in the lesson's order, then the written questions."""
    added: str = ""
    """The student's other code that ran."""
    submitted_at: datetime | None = None
    """With a time zone."""
    lateness: str = ""
    """A phrase on how late it was; empty for work that was plainly on time."""
    penalty: float = 0.0
    remarks: tuple[str, ...] = ()
    """For the instructor: what was odd about the file, and which attempt counts."""
    attention: tuple[str, ...] = ()
    """Reasons why a person should look at this entry, other than an open written answer."""
    notes: str = ""
    """For the marker: the student's words that are part of no written answer."""
    pictures: int = 0
    """How many the student added."""
    group: Group | None = None
    participant: str = ""
    """A group member's number in this lesson's Moodle worksheet."""
    has_receipt: bool = False
    """That worksheet was given, and has said when the file was sent, and whether as a draft."""
    late_percent: float = 0.0
    late_rules: str = field(default="", repr=False)
    """A digest of the rules behind the penalty."""
    key: str = field(default="", repr=False)
    """The attempt's, as is `batch`."""
    batch: int = field(default=0, repr=False)
    copies: tuple[str, ...] = field(default=(), repr=False)
    """The tokens of the files that have these answers."""
    basis: Mapping[str, str] = field(default_factory=dict, repr=False)
    """What the automatic marks were made with, as in `Result`."""

    @property
    def lesson(self) -> str:
        return self.master.name

    @property
    def raw(self) -> float:
        """The points so far, before the penalty."""
        return sum(item.points or 0.0 for item in self.items)

    @property
    def points(self) -> float:
        """The points so far, after the penalty. Show `open` beside it."""
        return max(0.0, self.raw - self.penalty)

    @property
    def max_points(self) -> float:
        return sum(item.max_points for item in self.items)

    @property
    def open(self) -> int:
        """How many answers still wait for a mark."""
        return sum(item.points is None for item in self.items)

    @property
    def exercises(self) -> tuple[Item, ...]:
        return tuple(item for item in self.items if not self._is_written(item))

    @property
    def written(self) -> tuple[Item, ...]:
        return tuple(item for item in self.items if self._is_written(item))

    def _is_written(self, item: Item) -> bool:
        return self.master.questions[item.name].kind == "written"
