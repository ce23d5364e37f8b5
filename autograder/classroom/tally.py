"""From each lesson's attempts, shared out among students and teams, to everyone's entries."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from autograder.authoring.master import Master
from autograder.classroom.attempts import Choice, auto_points, choose, is_later, substance
from autograder.classroom.entries import Draft, Entry, Group
from autograder.classroom.gradebook import Key, Manual
from autograder.classroom.groups import Sharing, Team
from autograder.classroom.ledger import Attempt, Withdrawal
from autograder.classroom.marking import make_entry
from autograder.grading import Graded
from autograder.policy import FILE_NAME, Policy


class Tally:
    def __init__(
        self,
        manual: Mapping[Key, Manual],
        policy: Policy,
        withdrawn: Collection[Withdrawal],
        drafts: Collection[Attempt],
        bases: Mapping[Attempt, Mapping[str, str]],
    ) -> None:
        # Marks given under an id that was since joined to another. That other's own marks win.
        joined = {(policy.person(key[0]), key[1], key[2]): mark for key, mark in manual.items()}
        self._manual, self._policy = joined | {**manual}, policy
        self._withdrawn, self._drafts, self._bases = withdrawn, drafts, bases
        self._marked = {key[:2]: not mark.shelved for key, mark in self._manual.items()}
        self.entries: dict[tuple[str, str], Entry] = {}
        self.shared: dict[tuple[str, str], Entry] = {}
        self.choices: dict[tuple[str, str], Choice] = {}
        """By lesson and by every id or name that the work goes under."""
        self.teams: set[str] = set()
        """The ids that sent a group's work without being in it."""
        self.group_names: set[str] = set()
        self.notes: list[str] = []
        self.drafts: list[Draft] = []

    def is_withdrawn(self, file: Attempt | None, student: str | None, lesson: str | None) -> bool:
        return any(
            (file and file.token in each.files) or each.takes_all_of(student, lesson)
            for each in self._withdrawn
        )

    def add(self, master: Master, sharing: Sharing) -> None:
        if not self.is_withdrawn(None, None, master.name):
            self.notes += sharing.notes
        for student, attempts in sharing.alone.items():
            if self.is_withdrawn(None, student, master.name):
                continue
            if choice := self._choose(attempts, [student], master):
                self.choices[student, master.name] = choice
                self.entries[student, master.name] = self._entry(student, choice, master)
        busy = {*sharing.alone, *(key for team in sharing.teams for key in team.members)}
        for team in sharing.teams:
            self._add_team(team, master, busy)

    def _choose(
        self, attempts: Mapping[Attempt, Graded], students: list[str], master: Master
    ) -> Choice | None:
        """A draft is never chosen. It waits for a person, unless submitted work is newer."""
        left = {a: g for a, g in attempts.items() if not self.is_withdrawn(a, None, master.name)}
        drafts = {file: left.pop(file) for file in [*left] if file in self._drafts}
        choice = choose(left, self._policy) if left else None
        for file, graded in drafts.items():
            if choice is None or (
                substance(graded) != substance(choice.graded)
                and not is_later(choice.attempt, file, self._policy)
            ):
                self.drafts.append(Draft(file, (*students,), master.name, auto_points(graded)))
        return choice

    def _entry(
        self, student: str, choice: Choice, master: Master, group: Group | None = None, *names: str
    ) -> Entry:
        entry = make_entry(student, choice, master, self._manual, self._policy, group, names)
        return replace(entry, basis=self._bases[choice.attempt])

    def _add_team(self, team: Team, master: Master, busy: Collection[str]) -> None:
        """A team's work stays with the others when the member who sent it is withdrawn."""
        lesson, person = master.name, self._policy.person
        senders = list(dict.fromkeys(person(each.sender) for each in team.attempts))
        outside = [each for each in senders if each not in team.members]
        self.teams.update(outside)
        self.group_names.add(team.name)
        members = [key for key in team.members if not self.is_withdrawn(None, key, lesson)]
        choice = self._choose(team.attempts, members, master) if members else None
        if choice is None:
            return
        choice = replace(choice, attention=(*choice.attention, *dict.fromkeys(team.doubts)))
        counting = person(choice.attempt.sender)
        free = [s for s in senders if s in team.members or s not in busy]
        free = [each for each in free if (each, lesson) not in self.shared] or members
        # The work stays where a person has marked it.
        marked = [each for each in free if (each, lesson) in self._marked]
        holder = max(
            marked or free[:1], key=lambda s: (self._marked.get((s, lesson)), s == counting)
        )
        group = Group(team.name, tuple(members), holder, team.source == FILE_NAME, team.in_doubt)
        names = (team.name, *outside)
        whole = self._entry(team.name, choice, master, group, *names)
        self.shared[holder, lesson] = replace(whole, student=holder)
        self.choices.update({(key, lesson): choice for key in (*names, *members)})
        for key in members:
            entry = self._entry(key, choice, master, group, *names)
            self.entries[key, lesson] = replace(entry, participant=team.members[key])
