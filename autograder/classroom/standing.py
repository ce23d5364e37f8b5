"""The one read-only view of a class folder, from which every report and export is made."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from autograder.authoring.course import Course, shipped_course
from autograder.classroom.admission import Admission, admit
from autograder.classroom.course_copy import class_course
from autograder.classroom.entries import Change, Draft, Entry
from autograder.classroom.gradebook import read_manual
from autograder.classroom.groups import share_out
from autograder.classroom.ledger import (
    Attempt,
    Download,
    Ledger,
    Withdrawal,
    read_ledger,
    require_class,
)
from autograder.classroom.people import People
from autograder.classroom.results import read_result, result_path
from autograder.classroom.tally import Tally
from autograder.classroom.unread import Unread, still_unread
from autograder.common.grouping import grouped
from autograder.grading import Graded
from autograder.intake import Student
from autograder.policy import Policy, load_policy
from so3ref.exercises.marks import Mark


@dataclass(frozen=True, slots=True)
class Aside:
    """A file that was graded and does not count, because it came with another assignment."""

    attempt: Attempt
    student: str
    lesson: str
    why: str


@dataclass(frozen=True, slots=True)
class Standing:
    """Where a class stands. Students are keyed by id and sorted by it."""

    students: Mapping[str, Student]
    """Everyone who sent a file, and everyone on the roster."""
    lessons: Mapping[str, float]
    """The most points in each lesson that has been graded, in the course's order."""
    entries: Mapping[tuple[str, str], Entry]
    """By student id and lesson. There is no entry where nothing readable was sent."""
    weights: Mapping[str, float]
    unread: tuple[Unread, ...] = ()
    missing: Mapping[str, tuple[str, ...]] | None = None
    """For each lesson, the ids on the roster that sent nothing, where that can be told."""
    unmatched: Mapping[str, str] | None = None
    """For each id that is not on the roster, a sentence saying so; None without a roster."""
    warnings: tuple[str, ...] = ()
    """Sentences for the instructor, such as a policy line that applies to nobody."""
    unenforced: tuple[str, ...] = ()
    """Sentences on what the confinement of students' code lacked."""
    aside: tuple[Aside, ...] = ()
    drafts: tuple[Draft, ...] = ()
    withdrawn: tuple[Withdrawal, ...] = ()
    shared: Mapping[tuple[str, str], Entry] = field(default_factory=dict)
    """Each group's entry, without what singles out a member, by its holder and lesson."""
    senders: Mapping[str, Student] = field(default_factory=dict)
    """Everyone who sent a file, teams and withdrawn students included."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    find: Callable[[str], str | None] = field(default=str, compare=False)
    """The id that a student has now, given any that they had."""
    left_out: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """By a file's name and digest, the rest of a sentence on why it has no marks."""
    changes: tuple[Change, ...] = ()
    """What this run did to recorded marks."""
    history: tuple[Change, ...] = ()
    """What every run did, from the first."""
    course: Course = field(default_factory=shipped_course)

    @property
    def submissions(self) -> dict[tuple[str, str], Entry]:
        """One entry for each piece of work, as the gradebook has them."""
        return {key: each for key, each in self.entries.items() if not each.group} | {**self.shared}

    def addressee(self, entry: Entry) -> str:
        keys = entry.group.members if entry.group else (entry.student,)
        names = [self.students[key].name or key for key in keys]
        listed = ("; " if any("," in name for name in names) else ", ").join(names)
        is_named = entry.group and " + " not in entry.group.name
        return f"{listed} ({entry.group.name})" if entry.group and is_named else listed

    def entries_for(self, lesson: str) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.lesson == lesson]

    def entries_of(self, student: str) -> list[Entry]:
        found = (self.entries.get((student, lesson)) for lesson in self.lessons)
        return [entry for entry in found if entry is not None]

    def total(self, student: str) -> float | None:
        """The weighted points so far, or None for a student with no graded work."""
        entries = self.entries_of(student)
        return sum(self.weights[e.lesson] * e.points for e in entries) if entries else None

    @property
    def max_total(self) -> float:
        return sum(self.weights[lesson] * most for lesson, most in self.lessons.items())


@dataclass
class _Results:
    """The marks of each attempt that has some, and the cause for each that has none."""

    graded: dict[Attempt, Graded] = field(default_factory=dict)
    bases: dict[Attempt, Mapping[str, str]] = field(default_factory=dict)
    causes: dict[Attempt, str] = field(default_factory=dict)


def read_standing(folder: Path) -> Standing:
    require_class(folder)
    course, ledger = class_course(folder), read_ledger(folder)
    stated = load_policy(folder, course)
    people = People(ledger, stated)
    manual = read_manual(folder)
    # An id that came from a roster or a team's file may have given way to a better one since.
    former = {key[0] for key in manual} - people.students.keys()
    aliases = {key: found for key in former if (found := people.find(key))}
    aliases |= {key: people.person(key) for key in people.aliases}
    policy = stated.for_class(aliases, people.find)
    withdrawn = tuple(
        replace(each, student=each.student and (people.find(each.student) or each.student))
        for each in ledger.withdrawn
    )
    results = _read_results(folder, ledger, course)
    admission = admit(ledger.downloads, results.graded, people.person, [*course.masters])
    tally = Tally(manual, policy, withdrawn, ledger.drafts(), results.bases)
    for lesson, files in grouped(admission.counted, lambda a: results.graded[a].lesson).items():
        attempts = {file: results.graded[file] for file in files}
        sharing = share_out(lesson, attempts, admission.downloads[lesson], people, policy)
        tally.add(course[lesson], sharing)

    entries = dict(sorted(tally.entries.items()))
    unread = _unread(results, admission, tally, policy, course)
    for file in unread:
        if entry := entries.get(key := (file.student or "", file.lesson or "")):
            note = f"{file.name} could not be read, and is no older than the file that counts."
            entries[key] = replace(entry, attention=(*entry.attention, note))
    aside = [
        Aside(file, people.person(file.sender), results.graded[file].lesson, why)
        for file, why in admission.aside.items()
    ]
    most = {entry.lesson: entry.max_points for entry in entries.values()}
    lessons = {lesson: most[lesson] for lesson in course.masters if lesson in most}
    lacked = (sentence for each in tally.choices.values() for sentence in each.graded.unenforced)
    # A team that a platform names like a student has no row of its own.
    busy = {*(key for key, _ in entries), *(file.student for file in unread), *people.rows}
    hidden = (tally.teams - busy) | {each.student for each in withdrawn if not each.files}
    standing = Standing(
        students={key: people.students[key] for key in sorted(people.students.keys() - hidden)},
        lessons=lessons,
        entries=entries,
        weights={lesson: policy.weight(lesson) for lesson in lessons},
        course=course,
        unread=tuple(unread),
        warnings=(
            *people.notes,
            *policy.unknown_students({*people.students, *tally.group_names}),
            *_idle_overrides(policy, tally),
            *tally.notes,
        ),
        unenforced=tuple(dict.fromkeys(lacked)),
        aside=tuple(a for a in aside if not tally.is_withdrawn(a.attempt, a.student, a.lesson)),
        drafts=tuple(tally.drafts),
        withdrawn=withdrawn,
        shared=tally.shared,
        senders=people.students,
        aliases=policy.same_student,
        find=people.find,
        left_out=_left_out(results, admission, ledger.drafts(), withdrawn),
    )
    return _with_roster(standing, people)


def downloads_of(
    folder: Path, ledger: Ledger, course: Course, lessons: Collection[str]
) -> list[Download]:
    """The downloads that brought any of these lessons, or all if none is named."""
    if not lessons:
        return [*ledger.downloads]
    graded = _read_results(folder, ledger, course).graded
    brought = admit(ledger.downloads, graded, str, [*course.masters]).downloads
    return [each for each in ledger.downloads if any(each in brought[name] for name in lessons)]


def _read_results(folder: Path, ledger: Ledger, course: Course) -> _Results:
    results = _Results()
    # Most marks in a large class are equal, and sharing them keeps its standing small.
    shared: dict[Mark, Mark] = {}
    for attempt in ledger.attempts:
        result = read_result(result_path(folder, attempt)) if attempt.content else None
        if result and result.graded and result.graded.lesson in course.masters:
            marks = tuple(shared.setdefault(mark, mark) for mark in result.graded.marks)
            results.graded[attempt] = replace(result.graded, marks=marks)
            results.bases[attempt] = result.basis
        else:
            waiting = "It has not been graded yet. Run `so3 grade` again."
            results.causes[attempt] = (result.cause if result else attempt.cause) or waiting
    return results


def _unread(
    results: _Results, admission: Admission, tally: Tally, policy: Policy, course: Course
) -> list[Unread]:
    causes = {a: why for a, why in results.causes.items() if not tally.is_withdrawn(a, None, None)}
    unread = still_unread(causes, admission.counted, tally.choices, policy, course.masters)
    return [file for file in unread if not tally.is_withdrawn(None, file.student, file.lesson)]


def _left_out(
    results: _Results,
    admission: Admission,
    drafts: Collection[Attempt],
    withdrawn: Collection[Withdrawal],
) -> dict[tuple[str, str], str]:
    why = {file: f"has no marks now: {cause}" for file, cause in results.causes.items()}
    why |= dict.fromkeys(drafts, "is a draft that was never submitted")
    why |= dict.fromkeys(admission.aside, "came with another assignment")
    taken = {token: each for each in withdrawn for token in each.files}
    for file in (each for each in results.graded if taken and each.token in taken):
        why[file] = f"was withdrawn{taken[file.token].because}"
    return {(file.origin, file.content): text for file, text in why.items()}


def _idle_overrides(policy: Policy, tally: Tally) -> list[str]:
    return [
        f'policy.toml: the override of {exercise} for "{student}" has no effect, because they '
        f"have no graded notebook for {lesson}. Grade a blank one under their id to apply it."
        for student, lesson, exercise in policy.overrides
        if (student, lesson) not in tally.choices and not tally.is_withdrawn(None, student, lesson)
    ]


def _with_roster(standing: Standing, people: People) -> Standing:
    """Who is missing, and who is a stranger. Anonymous work cannot be told by a list of names."""
    if people.matching is None:
        return standing
    students = standing.students
    listed = [key for key in students if key in people.rows]
    is_blind = any(row.anonymous for row in people.rows.values())
    missing = {}
    for lesson in standing.lessons:
        sent = {key for key, name in standing.entries if name == lesson}
        is_anonymous = any(students[key].anonymous for key in sent)
        if not sent.isdisjoint(listed) or not (is_blind or is_anonymous):
            sent |= {file.student or "" for file in standing.unread if file.lesson == lesson}
            sent |= {
                key for each in standing.drafts if each.lesson == lesson for key in each.students
            }
            missing[lesson] = tuple(key for key in listed if key not in sent)
    strangers = (each for each in people.matching.unmatched if each.id in students)
    return replace(
        standing,
        missing=missing,
        unmatched={
            each.id: f"{each.id} is not on the roster."
            for each in strangers
            if not (is_blind or each.anonymous)
        },
        warnings=(*standing.warnings, *people.matching.ambiguous),
    )
