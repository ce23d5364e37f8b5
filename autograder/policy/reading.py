"""Reads policy.toml, and reports every mistake in it with its key."""

from collections.abc import Collection, Iterator
from datetime import date, datetime, time, timedelta, tzinfo
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from autograder.authoring.course import Course
from autograder.common.text import printable, suggestion
from autograder.common.toml_files import read_toml, unknown_keys
from autograder.policy.rules import Override, Policy, StatedGroup
from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError

FILE_NAME = "policy.toml"
FORMAT = 1
_EXAMPLE = 'Text and times go in straight quotes, as in due = "2027-03-01 23:59"'
_SECTIONS = (
    "late",
    "credit",
    "lessons",
    "extensions",
    "submissions",
    "overrides",
    "groups",
    "same_student",
)


def load_policy(folder: Path, course: Course) -> Policy:
    """The class's policy. Where there is none, a commented one that changes no mark is written."""
    path = folder / FILE_NAME
    if not path.exists():
        write_atomically(path, Path(__file__).with_name("template.toml").read_bytes())
    document = read_toml(path, _EXAMPLE, newest=FORMAT)
    reader = _Reader(course)
    policy = reader.policy(document)
    if reader.mistakes:
        raise UserError("\n".join(f"{path}: {printable(line)}" for line in reader.mistakes))
    return policy


class _Reader:
    """Collects mistakes instead of stopping at the first, so one edit can fix them all.

    A method that meets a mistake returns a stand-in, which nobody gets to use.
    """

    def __init__(self, course: Course) -> None:
        self.mistakes: list[str] = []
        self.mentions: dict[str, str] = {}
        self.zone: tzinfo | None = None
        self.zone_named = False
        self.aliases: dict[str, str] = {}
        self.course = course

    def policy(self, document: dict[str, Any]) -> Policy:
        self.table("", document, optional=("format", "timezone", *_SECTIONS))
        if document.get("format", FORMAT) != FORMAT:
            self.wrong("format", f"must be {FORMAT}.")
        if "timezone" in document:
            self.read_zone(document["timezone"])
        self.read_aliases(document.get("same_student", {}))
        late = self.table(
            "late",
            document.get("late", {}),
            optional=("percent_per_day", "max_percent", "grace_minutes"),
        )
        credit = self.table("credit", document.get("credit", {}), optional=("slip",))
        lessons = dict(self.lessons(document.get("lessons", {})))
        grace = self.number("late.grace_minutes", late.get("grace_minutes", 0), 7 * 24 * 60)
        return Policy(
            zone=self.zone,
            percent_per_day=self.number(
                "late.percent_per_day", late.get("percent_per_day", 0), 100
            ),
            max_percent=self.number("late.max_percent", late.get("max_percent", 100), 100),
            grace=timedelta(minutes=grace),
            slip=self.number("credit.slip", credit.get("slip", 0), 1),
            due={
                name: self.moment(f"lessons.{name}.due", rules["due"])
                for name, rules in lessons.items()
                if "due" in rules
            },
            weights={
                name: self.number(f"lessons.{name}.weight", rules.get("weight", 1), 1000)
                for name, rules in lessons.items()
            },
            extensions=self.times(document, "extensions", "due"),
            submissions=self.times(document, "submissions", "time"),
            overrides=self.overrides(document),
            same_student=self.aliases,
            mentions=self.mentions,
            groups=self.groups(document),
            in_groups={
                name: self.yes_or_no(f"lessons.{name}.groups", rules["groups"])
                for name, rules in lessons.items()
                if "groups" in rules
            },
        )

    def wrong(self, key: str, message: str) -> None:
        self.mistakes.append(f"{key}: {message}")

    def table(
        self, key: str, value: Any, *, required: Collection[str] = (), optional: Collection[str]
    ) -> dict[str, Any]:
        """The value if it is a table with all the required keys, and else an empty one."""
        if not isinstance(value, dict):
            self.wrong(key, f"must be a section, under a line [{key}].")
            return {}
        for name, message in unknown_keys(value, [*required, *optional]).items():
            if key and name in {"format", "timezone"}:
                message = "unknown key. It belongs above the first [heading]."
            self.wrong(f"{key}.{name}".lstrip("."), message)
        missing = [name for name in required if name not in value]
        for name in missing:
            self.wrong(f"{key}.{name}", "is missing.")
        return {} if missing else value

    def number(self, key: str, value: Any, most: float) -> float:
        if type(value) in {int, float} and 0 <= value <= most:
            return float(value)
        self.wrong(key, f"must be a number from 0 to {most:g}, without quotes, not {value!r}.")
        return 0.0

    def yes_or_no(self, key: str, value: Any) -> bool:
        if not isinstance(value, bool):
            self.wrong(key, "must be true or false. List the members under [[groups]].")
        return value is True

    def texts(self, key: str, value: Any) -> list[str]:
        """One or a list. An id that is a number may be written without quotes."""
        values = value if isinstance(value, list) and value else [value]
        return [self.text(key, str(each) if type(each) is int else each) for each in values]

    def text(self, key: str, value: Any) -> str:
        if isinstance(value, str) and value.strip():
            return value.strip()
        self.wrong(key, f"must be some text in quotes, not {value!r}.")
        return ""

    def choice(self, key: str, value: Any, kind: str, choices: Collection[str]) -> bool:
        name = self.text(key, value)
        if name and value not in choices:
            hint = suggestion(name, choices) or f" There are: {', '.join(choices)}."
            self.wrong(key, f'there is no {kind} "{value}".{hint}')
        return bool(name) and value in choices

    def is_lesson(self, key: str, value: Any) -> bool:
        return self.choice(key, value, "lesson", self.course.masters)

    def read_zone(self, value: Any) -> None:
        self.zone_named = True
        zones = {name.casefold(): name for name in available_timezones()}
        name = self.text("timezone", value)
        if name.casefold() in zones:
            self.zone = ZoneInfo(zones[name.casefold()])
        elif name:
            hint = suggestion(name, zones.values()) or ' Write it like "America/New_York".'
            self.wrong("timezone", f'there is no time zone "{name}".{hint}')

    def moment(self, key: str, value: Any) -> datetime:
        """A time with a zone, from TOML's own dates and times or from ISO 8601 text."""
        try:
            if isinstance(value, str):
                value = (datetime if ":" in value else date).fromisoformat(value.strip())
            moment = value if isinstance(value, datetime) else datetime.combine(value, time(23, 59))
        except (ValueError, TypeError):
            self.wrong(key, f'must be a time like "2027-03-01 23:59", year first, not "{value}".')
            return datetime.min
        if not 2000 <= moment.year < 2200:
            self.wrong(key, f"the year {moment.year} is out of range.")
        if moment.tzinfo is None and not self.zone_named:
            self.wrong(key, 'has no time zone. Put timezone = "Europe/Prague", say, at the top.')
        return moment if moment.tzinfo else moment.replace(tzinfo=self.zone)

    def student(self, key: str, value: Any) -> str:
        self.mentions[key] = student = self.text(key, value)
        return self.aliases.get(student, student)

    def read_aliases(self, value: Any) -> None:
        section = self.table("same_student", value, optional=value if type(value) is dict else ())
        for alias, target in section.items():
            key = f'same_student."{alias}"'
            self.mentions[f"{key} (left side)"] = alias
            self.aliases[alias] = self.student(key, target)
            if isinstance(target, str) and target in section:
                self.wrong(key, f'"{target}" is also on a left side. Give the id that stays.')

    def lessons(self, value: Any) -> Iterator[tuple[str, dict[str, Any]]]:
        section = self.table("lessons", value, optional=value if type(value) is dict else ())
        for name, rules in section.items():
            if self.is_lesson(f"lessons.{name}", name):
                known = ("due", "weight", "groups")
                yield name, self.table(f"lessons.{name}", rules, optional=known)

    def repeated(self, document: dict[str, Any], section: str) -> list[tuple[str, Any]]:
        """Each [[section]] after its key, in which they are counted from 1."""
        value = document.get(section, [])
        if not isinstance(value, list):
            self.wrong(section, f"each one goes under a line [[{section}]], in double brackets.")
            return []
        return [(f"{section}[{number}]", item) for number, item in enumerate(value, 1)]

    def entries(
        self, document: dict[str, Any], section: str, *required: str
    ) -> Iterator[tuple[str, tuple[str, str], dict[str, Any]]]:
        """The key, the (student, lesson) and the content of each [[section]]."""
        seen: dict[tuple[str, ...], str] = {}
        required = ("student", "lesson", *required)
        for key, item in self.repeated(document, section):
            entry = self.table(key, item, required=required, optional={"reason"} - {*required})
            if entry and self.is_lesson(f"{key}.lesson", entry["lesson"]):
                whose = (self.student(f"{key}.student", entry["student"]), entry["lesson"])
                if (first := seen.setdefault((*whose, str(entry.get("exercise"))), key)) != key:
                    self.wrong(key, f"is about the same work as {first}. Keep one of them.")
                yield key, whose, entry

    def times(
        self, document: dict[str, Any], section: str, name: str
    ) -> dict[tuple[str, str], datetime]:
        entries = self.entries(document, section, name)
        return {whose: self.moment(f"{key}.{name}", entry[name]) for key, whose, entry in entries}

    def groups(self, document: dict[str, Any]) -> dict[str, list[StatedGroup]]:
        groups: dict[str, list[StatedGroup]] = {}
        seen: dict[tuple[str, str], str] = {}
        for key, item in self.repeated(document, "groups"):
            word = "lessons" if isinstance(item, dict) and "lessons" in item else "lesson"
            entry = self.table(key, item, required=(word, "members"), optional=("name",))
            if not entry:
                continue
            name = self.texts(f"{key}.name", entry["name"])[0] if "name" in entry else ""
            members = self.texts(f"{key}.members", entry["members"])
            if not isinstance(entry["members"], list):
                self.wrong(f"{key}.members", 'must be a list, like ["ada", "bo"].')
            for lesson in filter(None, self.texts(f"{key}.{word}", entry[word])):
                if self.is_lesson(f"{key}.{word}", lesson):
                    groups.setdefault(lesson, []).append(StatedGroup(name, tuple(members)))
                for member in filter(None, members):
                    if (first := seen.setdefault((lesson, member), key)) != key:
                        self.wrong(key, f'"{member}" is already in {first} for {lesson}.')
        return groups

    def overrides(self, document: dict[str, Any]) -> dict[tuple[str, str, str], Override]:
        overrides = {}
        entries = self.entries(document, "overrides", "exercise", "points", "reason")
        for key, (student, lesson), entry in entries:
            most = {name: each.points for name, each in self.course[lesson].questions.items()}
            exercise = entry["exercise"]
            count = len(self.mistakes)
            if self.choice(f"{key}.exercise", exercise, "exercise", most):
                overrides[student, lesson, exercise] = Override(
                    self.number(f"{key}.points", entry["points"], most[exercise]),
                    self.text(f"{key}.reason", entry["reason"]),
                )
            if self.mistakes[count:] and not self.mistakes[count].startswith(f"{key}.reason"):
                self.mistakes[count] += " If the course was edited, change or delete this override."
        return overrides
