"""What a policy means for one student's work."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta, tzinfo

from autograder.common.text import counted, suggestion
from autograder.intake.records import Receipt


@dataclass(frozen=True)
class Override:
    """A mark that the instructor set in place of the automatic or manual one."""

    points: float
    reason: str


@dataclass(frozen=True)
class StatedGroup:
    """A [[groups]] entry. Its members are as the instructor wrote them."""

    name: str
    members: tuple[str, ...]


@dataclass(frozen=True)
class Lateness:
    """Days late, counting each one begun, their cost, and a phrase that explains it."""

    days: int = 0
    percent: float = 0.0
    note: str = ""

    def penalty(self, points: float) -> float:
        """The points to take off those earned."""
        return round(points * self.percent / 100, 2)


@dataclass(frozen=True)
class Policy:
    """Keys are a lesson, (student, lesson) or (student, lesson, exercise).

    `mentions` maps the key in the file that names a student to that student's id.
    """

    zone: tzinfo | None = None
    percent_per_day: float = 0.0
    max_percent: float = 100.0
    grace: timedelta = timedelta()
    slip: float = 0.0
    """The share of its lost points that a nearly right answer gets back."""
    due: Mapping[str, datetime] = field(default_factory=dict)
    weights: Mapping[str, float] = field(default_factory=dict)
    extensions: Mapping[tuple[str, str], datetime] = field(default_factory=dict)
    submissions: Mapping[tuple[str, str], datetime] = field(default_factory=dict)
    overrides: Mapping[tuple[str, str, str], Override] = field(default_factory=dict)
    same_student: Mapping[str, str] = field(default_factory=dict)
    mentions: Mapping[str, str] = field(default_factory=dict)
    groups: Mapping[str, Sequence[StatedGroup]] = field(default_factory=dict)
    in_groups: Mapping[str, bool] = field(default_factory=dict)
    """Whether the roster's groups hold for a lesson, where the instructor has said."""

    def for_class(self, aliases: Mapping[str, str], find: Callable[[str], str | None]) -> "Policy":
        """With each student under the id that the class has for them now."""

        def known(name: str) -> str:
            return find(name) or name

        return replace(
            self,
            extensions={(known(s), lesson): due for (s, lesson), due in self.extensions.items()},
            submissions={(known(s), lesson): at for (s, lesson), at in self.submissions.items()},
            overrides={(known(k[0]), k[1], k[2]): each for k, each in self.overrides.items()},
            same_student=aliases,
            mentions={key: known(name) for key, name in self.mentions.items()},
        )

    def person(self, student: str) -> str:
        """The id under which this student's work counts: their own, unless joined to another."""
        return self.same_student.get(student, student)

    def weight(self, lesson: str) -> float:
        return self.weights.get(lesson, 1.0)

    def override(self, student: str, lesson: str, exercise: str) -> Override | None:
        return self.overrides.get((self.person(student), lesson, exercise))

    def moment(self, time: datetime) -> datetime:
        """A platform's time with a zone: the policy's if it has none, and failing that UTC."""
        return time if time.tzinfo else time.replace(tzinfo=self.zone or UTC)

    def lateness(
        self,
        student: str,
        lesson: str,
        *,
        submitted_at: datetime | None,
        flagged: bool,
        receipt: Receipt | None = None,
        team: Collection[str] = (),
    ) -> Lateness:
        """How late the work is, from the time, the late flag and the receipt of the platform.

        A time stated in the policy beats the platform's, and a time beats a flag. What is granted
        to anyone in the `team` holds for the work that they share.
        """
        keys = [(self.person(each), lesson) for each in (student, *team)]
        stated = [self.submissions[key] for key in keys if key in self.submissions]
        granted = [self.extensions[key] for key in keys if key in self.extensions]
        time, due = min(stated, default=submitted_at), max(granted, default=self.due.get(lesson))
        if time and due:
            if receipt and receipt.extended_to and not granted:
                due = max(due, receipt.extended_to.replace(tzinfo=self.zone or due.tzinfo))
            zone = time.tzinfo or self.zone or due.tzinfo
            late = self._by_the_clock(time.replace(tzinfo=zone), due)
            if receipt and receipt.late and not late.days:
                return Lateness(
                    note=f'Moodle says "{receipt.late}", but by the policy it is on time'
                )
            return late
        if not flagged:
            return Lateness()
        if granted:
            return Lateness(note="flagged late by the platform, but has an extension")
        if receipt and receipt.late_by is not None:
            if receipt.late_by <= self.grace:
                return Lateness()
            days = math.ceil(receipt.late_by / timedelta(days=1))
            return self._late(days, f'{counted(days, "day")} late: Moodle says "{receipt.late}"')
        return self._late(1, "flagged late by the platform, which gives no time: counted as 1 day")

    def late_rules(self, lesson: str, students: Collection[str]) -> str:
        """All in the policy that bears on how late their work is, as text to compare."""
        keys = [(self.person(each), lesson) for each in students]
        times = [
            [each[k] for k in keys if k in each] for each in (self.extensions, self.submissions)
        ]
        rates = self.percent_per_day, self.max_percent, self.grace
        return repr((self.zone, rates, self.due.get(lesson), times))

    def _by_the_clock(self, time: datetime, due: datetime) -> Lateness:
        # Work due at 23:59 is on time until that minute is over.
        time = time if due.second else time.replace(second=0)
        if time.astimezone(UTC) - due.astimezone(UTC) < self.grace + timedelta(seconds=1):
            return Lateness()
        # Within one zone Python subtracts wall clocks, so days end at the due hour all year.
        time = time.astimezone(due.tzinfo).replace(microsecond=0)
        days = max(1, math.ceil((time - due) / timedelta(days=1)))
        return self._late(
            days,
            f"{counted(days, 'day')} late: sent {time:%Y-%m-%d %H:%M}, due {due:%Y-%m-%d %H:%M %Z}",
        )

    def _late(self, days: int, note: str) -> Lateness:
        return Lateness(days, min(days * self.percent_per_day, self.max_percent), note)

    def unknown_students(self, ids: Collection[str]) -> list[str]:
        """A sentence for each id in the file that is not among these.

        They are warnings, because an extension is granted before its student has sent anything.
        """
        known = {*ids, *map(self.person, ids)}
        return [
            f'policy.toml: {key}: the class has no student "{student}" so far, so this has no '
            f"effect.{suggestion(student, known)}"
            for key, student in self.mentions.items()
            if student not in known and student not in self.same_student
        ]
