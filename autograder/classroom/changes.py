"""What has happened to the marks that were already recorded: whose, from what to what, and why.

Every run compares the class with what the last one left in `records/marks.json`. So whatever
moves a mark is reported, also a cause that nobody foresaw.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path

from autograder.classroom.entries import Change
from autograder.classroom.folder import FORMAT, RECORDS, stored_record
from autograder.classroom.gradebook import read_recorded
from autograder.classroom.ledger import Withdrawal, read_ledger
from autograder.classroom.recorded import Part, Recorded, causes, recorded
from autograder.classroom.standing import Standing
from autograder.common.text import number
from so3ref.common.atomic import write_atomically

_Marks = Mapping[tuple[str, str], Recorded]


@dataclass(frozen=True)
class Log:
    marks: _Marks
    history: tuple[Change, ...] = ()
    withdrawn: tuple[Withdrawal, ...] = ()


def _path(folder: Path) -> Path:
    return folder / RECORDS / "marks.json"


def read_log(folder: Path, standing: Standing) -> Log:
    """A class folder from before there was a log starts with what its gradebook holds."""
    path = _path(folder)
    if not path.exists():
        log = Log(_from_gradebook(folder, standing))
        if log.marks:
            write_log(folder, log)  # The gradebook is about to be overwritten.
        return log
    with stored_record(path, "No mark is lost with it, only the list of changes.") as stored:
        marks = map(Recorded.from_json, stored["marks"])
        history = (Change(**each) for each in stored["history"])
        withdrawn = map(Withdrawal.from_json, stored["withdrawn"])
        return Log({(m.student, m.lesson): m for m in marks}, tuple(history), tuple(withdrawn))


def _from_gradebook(folder: Path, standing: Standing) -> _Marks:
    ledger = read_ledger(folder)
    old = {key for each in ledger.downloads if each.kind == "whole" for key in each.files}
    batch = max((each.batch for each in ledger.attempts if each.key in old), default=0)
    parts: dict[tuple[str, str, float], dict[str, Part]] = defaultdict(dict)
    for student, lesson, cell, points, most, by_hand, penalty in read_recorded(folder):
        master = standing.course.masters.get(lesson)
        names = {each.cell: name for name, each in master.questions.items()} if master else {}
        part = Part(points, most, "hand" if by_hand else "grader", "")
        parts[student, lesson, penalty][names.get(cell, cell.removeprefix("test_"))] = part
    marks = {
        (student, name): Recorded(
            student, name, each, penalty, standing.weights.get(name, 1), batch
        )
        for (student, name, penalty), each in parts.items()
    }
    # Format 1 left a row behind for an id that was joined to one with the same lesson.
    left = {(s, name) for s, name in marks if (standing.aliases.get(s), name) in marks}
    return {key: each for key, each in marks.items() if key not in left}


def write_log(folder: Path, log: Log) -> None:
    stored = {
        "format": FORMAT,
        "marks": [each.to_json() for each in log.marks.values()],
        "history": [*map(asdict, log.history)],
        "withdrawn": [*map(asdict, log.withdrawn)],
    }
    write_atomically(_path(folder), json.dumps(stored), durable=True)


def compare(log: Log, standing: Standing) -> tuple[Log, tuple[Change, ...]]:
    """The log as it is now, and the changes that are new in it."""
    now = {key: recorded(e, standing.weights[e.lesson]) for key, e in standing.entries.items()}
    changes = tuple(_Comparison(log, now, standing).changes())
    return Log(now, log.history + changes, standing.withdrawn), changes


class _Comparison:
    def __init__(self, log: Log, now: _Marks, standing: Standing) -> None:
        self.now, self.standing = now, standing
        self.before = dict(log.marks)
        for student, lesson in sorted(log.marks.keys() - now.keys()):
            heir = standing.find(student) or student, lesson
            if heir in now and heir not in self.before:
                self.before[heir] = self.before.pop((student, lesson))
        self.once_marked = {(change.student, change.lesson) for change in log.history}
        self.restored = [each for each in log.withdrawn if each not in standing.withdrawn]
        self.had, self.has = _by_file(log.marks), _by_file(now)

    def changes(self) -> Iterator[Change]:
        for key in sorted(self.before.keys() | self.now.keys()):
            old, new = self.before.get(key), self.now.get(key)
            if old and new:
                why = self.moved(old, new)
            else:
                why = self.lost(old) if old else self.gained(self.now[key])
            if why:
                before, after = _figure(old, new), _figure(new, old)
                is_first = bool(old and new and old.awaited_only(new))
                yield Change(
                    date.today().isoformat(), *key, before, after, "; ".join(why), is_first
                )

    def moved(self, old: Recorded, new: Recorded) -> list[str]:
        why = [f'it was recorded under "{old.student}"'] if old.student != new.student else []
        if old.figures == new.figures:
            return why
        if not old.is_same_file(new):
            why.append(self.other_file(old, new))
        elif old.group != new.group and old.content:
            why.append(f"now with {new.group}" if new.group else f"no longer with {old.group}")
        return [*why, *causes(old, new)] or ["the late penalty was worked out again"]

    def other_file(self, old: Recorded, new: Recorded) -> str:
        if gone := self.standing.left_out.get(old.file):
            return f"{old.origin} {gone}, so {new.origin} counts"
        if old.group and not new.group:
            return f"no longer with {old.group}, so {new.origin} counts"
        if why := self.arrival(new, regrouped=old.group != new.group):
            return why
        kind = "a new attempt" if new.batch > old.batch else "another file"
        return f"{kind}, {new.origin}, counts"

    def arrival(self, new: Recorded, *, regrouped: bool) -> str:
        """Why this file counts now, unless it is just new."""
        copies = {*self.standing.entries[new.student, new.lesson].copies}
        for each in self.restored:
            if each.takes_all_of(new.student, new.lesson) or copies & {*each.files}:
                return f"{each.what} was restored"
        if new.group and regrouped:
            return f"now with {new.group}, whose {new.origin} counts"
        if others := [each for each in self.had[new.file] if each != new.student]:
            return f"{new.origin} counts, which was recorded for {', '.join(others)}"
        return ""

    def lost(self, old: Recorded) -> list[str]:
        student = self.standing.find(old.student) or old.student
        for each in self.standing.withdrawn:
            if each.takes_all_of(student, old.lesson):
                return [f"{each.what} was withdrawn{each.because}"]
        if gone := self.standing.left_out.get(old.file):
            return [f"{old.origin} {gone}"]
        if student != old.student and (student, old.lesson) in self.now:
            return [f'joined to "{student}", whose latest attempt counts']
        shared = self.standing.shared.get((student, old.lesson))
        if heirs := self.has[old.file] or (shared and shared.group and shared.group.members):
            left = [f"no longer with {old.group}"] if old.group else []
            return [*left, f"the work counts for {', '.join(heirs)}"]
        if old.group:
            return [f"no longer with {old.group}"]
        return [f"{old.origin or 'the file'} no longer counts as {old.lesson}"]

    def gained(self, new: Recorded) -> list[str]:
        """A first mark is no change, unless the student or the work has had one before."""
        key, entry = (new.student, new.lesson), self.standing.entries[new.student, new.lesson]
        holder = entry.group and (entry.group.holder, new.lesson)
        if key in self.once_marked or self.had[new.file] or holder in self.before:
            return [self.arrival(new, regrouped=True) or f"{new.origin} counts"]
        return []


def _by_file(marks: _Marks) -> dict[tuple[str, str], list[str]]:
    students = defaultdict(list)
    for each in marks.values():
        students[each.file].append(each.student)
    return students


def _figure(mark: Recorded | None, other: Recorded | None) -> str:
    if mark is None:
        return "no mark"
    text = f"{number(mark.points)} of {number(mark.most)}"
    if other and other.weight != mark.weight:
        return f"{text} ({number(mark.points * mark.weight)} in the total)"
    return text
