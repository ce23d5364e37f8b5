"""Which row of the class list each student who sent work is."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from autograder.common.decoding import CODE_PAGES
from autograder.common.text import printable
from autograder.intake.names import could_be_one, run_together, words
from autograder.intake.records import Person, Student
from autograder.intake.roster import Roster

_NUMBERING = {"canvas", "brightspace", "moodle"}


@dataclass(frozen=True)
class Matching:
    """Who is who. `matched` is by student id; `ambiguous` holds sentences for the instructor.

    A person or a student that one of those sentences names is neither missing nor unmatched.
    """

    matched: dict[str, Person]
    missing: tuple[Person, ...]
    unmatched: tuple[Student, ...]
    ambiguous: tuple[str, ...]


def match_roster(roster: Roster, students: Iterable[Student]) -> Matching:
    """Matches by id, login or e-mail address, then by name where only one person bears it."""
    students = list(students)
    matchings = (_match(people, students) for people in dict.fromkeys(_readings(roster)))
    return min(matchings, key=lambda matching: len(matching.unmatched))


def _readings(roster: Roster) -> Iterable[tuple[Person, ...]]:
    """The people as read, then in each other code page: the students' names settle which it is."""
    yield roster.people
    for page in CODE_PAGES if roster.code_page else ():
        with suppress(UnicodeError):
            yield tuple(
                replace(person, name=printable(person.name.encode(roster.code_page).decode(page)))
                for person in roster.people
            )


def _match(people: tuple[Person, ...], students: list[Student]) -> Matching:
    index: dict[str, set[Person]] = defaultdict(set)
    for person in people:
        for key in _person_keys(person):
            index[key].add(person)
    matched: dict[str, Person] = {}
    doubts: dict[str, set[Person]] = {}
    for look_up in (_by_id, _by_name):
        taken = set(matched.values())
        waiting = [s for s in students if s.id not in matched and s.id not in doubts]
        found = {s.id: look_up(index, s) - taken for s in waiting}
        claims = Counter(person for candidates in found.values() for person in candidates)
        for student_id, candidates in found.items():
            certain = look_up is _by_id or all(claims[each] == 1 for each in candidates)
            if len(candidates) == 1 and certain:
                (matched[student_id],) = candidates
            elif candidates:
                doubts[student_id] = candidates
    accounted = {*matched.values(), *(person for each in doubts.values() for person in each)}
    return Matching(
        matched,
        tuple(person for person in people if person not in accounted),
        tuple(s for s in students if s.id not in matched and s.id not in doubts),
        tuple(_doubt(student_id, candidates) for student_id, candidates in doubts.items()),
    )


def _look_up(index: Mapping[str, set[Person]], keys: Iterable[str]) -> set[Person]:
    """The people under the first key that has any."""
    return next((index[key] for key in keys if key in index), set())


def _person_keys(person: Person) -> set[str]:
    ids = [*person.ids, person.email, person.email.partition("@")[0]]
    keys = {f"id:{value.casefold()}" for value in ids if value}
    # A spreadsheet may have dropped leading zeros.
    keys |= {f"number:{value.lstrip('0')}" for value in person.ids if value.isdigit()}
    if person.participant:
        keys.add(f"moodle:{person.participant}")
    if person.anonymous or not (parts := words(person.name)):
        return keys
    return keys | {f"name:{sorted(parts)}", *(f"joined:{n}" for n in run_together(person.name))}


def _by_id(index: Mapping[str, set[Person]], student: Student) -> set[Person]:
    accounts = [account.partition(":")[::2] for account in student.accounts]
    own = [student.id, *(value for kind, value in accounts if kind not in _NUMBERING)]
    numbered = (person for account in student.accounts for person in index.get(account, ()))
    if found := {person for person in numbered if is_participant(person, student)}:
        return found
    keys = [
        *(f"id:{value.casefold()}" for value in own),
        *(f"number:{value.lstrip('0')}" for value in own if value.isdigit()),
    ]
    if found := _look_up(index, keys):
        return found
    # A platform's internal number may happen to be someone else's student number.
    numbers = (f"id:{value}" for kind, value in accounts if kind in _NUMBERING - {"moodle"})
    found, named = _look_up(index, numbers), _by_name(index, student)
    return found & named if named else found


def is_participant(person: Person, student: Student) -> bool:
    """Whether a worksheet's row is the student who has its number."""
    if person.anonymous or student.anonymous:
        return student.anonymous
    return person.account in student.accounts or could_be_one(person.name, student.name)


def _by_name(index: Mapping[str, set[Person]], student: Student) -> set[Person]:
    parts = words(student.name)
    return _look_up(index, [f"name:{sorted(parts)}", f"joined:{''.join(parts)}"])


def _doubt(student_id: str, candidates: set[Person]) -> str:
    return (
        f'"{student_id}" could be {" or ".join(sorted(map(str, candidates)))} on the roster, but '
        f'the name does not settle it. Add a column Username with "{student_id}" in the right '
        "row, or use the platform's own grade sheet as the roster."
    )
