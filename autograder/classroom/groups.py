"""Which students share a submission, lesson by lesson.

Groups in the policy always hold. A roster's may be tutorial groups, or meant for other weeks, so
they hold only for a lesson whose files show that it was done in groups.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from autograder.classroom.attempts import substance
from autograder.classroom.ledger import Attempt, Download
from autograder.classroom.people import People
from autograder.grading import Graded
from autograder.intake.names import group_key, joined, runs_together, starts_with_group_word
from autograder.intake.platforms import label_in
from autograder.intake.records import Label, Person
from autograder.policy import FILE_NAME, Policy


@dataclass(eq=False)
class Team:
    """`members` maps each id to its number in this lesson's Moodle worksheet, if that is known."""

    name: str
    source: str
    members: dict[str, str] = field(default_factory=dict)
    attempts: dict[Attempt, Graded] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    in_doubt: bool = False


@dataclass
class Sharing:
    """A lesson's attempts: those of the teams that sent any, and everyone else's by student."""

    teams: list[Team]
    alone: dict[str, dict[Attempt, Graded]]
    notes: list[str]


def share_out(
    lesson: str,
    attempts: Mapping[Attempt, Graded],
    downloads: Sequence[Download],
    people: People,
    policy: Policy,
) -> Sharing:
    finder = _Finder(lesson, attempts, people)
    for group in policy.groups.get(lesson, ()):
        members = dict.fromkeys(map(people.member, group.members), "")
        finder.add(Team(group.name or " + ".join(members), FILE_NAME, members))
    wish = policy.in_groups.get(lesson)
    if wish is not False:
        finder.add_from_file_names()
        finder.add_from_roster(downloads, certain=bool(wish))
    return finder.sharing()


class _Finder:
    def __init__(self, lesson: str, attempts: Mapping[Attempt, Graded], people: People) -> None:
        self.lesson, self.attempts, self.people = lesson, attempts, people
        self.senders = {each: people.person(each.sender) for each in attempts}
        self.labels: dict[Attempt, Label | None] = {
            each: label_in(each.origin, people.senders[key]) for each, key in self.senders.items()
        }
        self.teams: list[Team] = []
        self.team_of: dict[str, Team] = {}
        self.notes: list[str] = []

    def add(self, team: Team) -> None:
        """The first source to name a team or a student is the one that holds."""
        if any(each.name == team.name and each.source != team.source for each in self.teams):
            return
        for key in team.members.keys() & self.team_of.keys():
            del team.members[key]
            if self.team_of[key].source == team.source:
                self.notes.append(
                    f'{team.source}: "{key}" is in two groups for {self.lesson}, and counts for '
                    f"the first, {self.team_of[key].name}."
                )
        self.teams.append(team)
        self.team_of.update(dict.fromkeys(team.members, team))

    def add_from_file_names(self) -> None:
        named = sorted((each for each in self.attempts if each.group), key=lambda a: a.batch)
        latest = {self.senders[each]: each for each in named}
        teams: dict[str, Team] = {}
        for key, attempt in latest.items():
            if (name := attempt.group) and (label := self.labels[attempt]):
                teams.setdefault(name, Team(name, "the files' names")).members[key] = label.key
        for team in teams.values():
            self.add(team)

    def add_from_roster(self, downloads: Sequence[Download], *, certain: bool) -> None:
        """The roster last given with this lesson, or else the one in force when it first came."""
        given = [each for each in downloads if each.with_roster]
        listing = given[-1] if given else next((each for each in downloads if each.members), None)
        if listing is None or not listing.members:
            return
        seated = self.people.seated(listing.members)
        teams: dict[str, Team] = {}
        for row in listing.members:
            same = row.group if row.participant else row.group.casefold()
            team = teams.setdefault(same, Team(row.group, "the roster"))
            if row in seated:
                team.members[seated[row]] = row.participant if listing.with_roster else ""
            else:
                team.doubts.append(f"{row} is in {row.group}, but the name fits several students.")
        first = {*downloads[0].files}
        files = [each for each in self.attempts if each.key in first]
        rows = {key: row for row, key in seated.items()}
        if certain or self.is_group_work([*teams.values()], rows, files or [*self.attempts]):
            for team in teams.values():
                self.add(team)
            if listing.members[0].participant and not listing.with_roster:
                self.notes.append(
                    f"{self.lesson} has the groups of another assignment's worksheet. To be sure "
                    "of them, give its own to so3 grade as --roster."
                )

    def is_group_work(
        self, teams: list[Team], rows: Mapping[str, Person], files: list[Attempt]
    ) -> bool:
        """Most files bear a group's name; or, where names cannot tell, each group sent one work."""
        names = {group_key(team.name) for team in teams}

        def is_a_groups(file: Attempt) -> bool:
            label, row = self.labels[file], rows.get(self.senders[file])
            if label and row and label.platform == "canvas" and not label.anonymous:
                is_named = group_key(label.name) in names and not runs_together(
                    label.name, row.name
                )
                return is_named or _is_unlike(label.name, row.name)
            return not row and group_key(self.called(file)) in names

        if 2 * sum(map(is_a_groups, files)) >= len(files):
            return True
        if any(self.labels[file] for file in files):
            return False  # Canvas and Moodle name a group's file after the group.
        works: dict[str, set[object]] = defaultdict(set)
        for file in files:
            works[self.senders[file]].add(substance(self.attempts[file]))
        sent = ([works[key] for key in team.members if key in works] for team in teams)
        verdicts = Counter(bool(set.intersection(*each)) for each in sent if each)
        if verdicts[False] or not verdicts[True]:
            return False
        self.notes.append(
            f"{self.lesson} counts as group work, since each of the roster's groups sent one "
            f"notebook. If not, put groups = false under [lessons.{self.lesson}] in {FILE_NAME}."
        )
        return True

    def called(self, file: Attempt) -> str:
        label = self.labels[file]
        return label.name if label else self.senders[file]

    def team_for(self, file: Attempt) -> Team | None:
        """The team that the file is named after, or else the sender's."""
        name, sender, label = self.called(file), self.senders[file], self.labels[file]
        own = self.team_of.get(sender)
        if (own or sender in self.people.rows) and not (label and label.platform == "canvas"):
            return own
        for simplest in (str, joined, group_key):
            named = [team for team in self.teams if simplest(team.name) == simplest(name) != ""]
            if len(named) == 1 and own not in (None, named[0]):
                doubt = f"{file.origin} was sent by {sender}, whom {own.source} puts in {own.name}."
                named[0].doubts.append(doubt)
                named[0].in_doubt |= named[0].source != FILE_NAME
            if len(named) == 1:
                return named[0]
        return own

    def sharing(self) -> Sharing:
        alone: dict[str, dict[Attempt, Graded]] = defaultdict(dict)
        teams = {file: self.team_for(file) for file in self.attempts}
        for twice in self._in_doubt(teams):
            self.notes.append(
                f"{self.lesson}: two of Moodle's groups are called {twice.name}, so their members "
                "have no marks. Rename one in Moodle, or list both under [[groups]] in policy.toml."
            )
            teams = {file: None if each is twice else each for file, each in teams.items()}
        for file, team in teams.items():
            share = team.attempts if team and team.members else alone[self.senders[file]]
            share[file] = self.attempts[file]
        sent = [team for team in self.teams if team.attempts]
        if unknown := [file for each in alone.values() for file in each if self.is_a_teams(file)]:
            self.notes.append(
                f"{self.lesson}: {unknown[0].origin} is named like a group's file, but the class "
                "does not know its members. Give so3 grade a --roster with a Group column, such "
                f"as Moodle's worksheet, or list them under [[groups]] in {FILE_NAME}."
            )
        return Sharing(sent, alone, self.notes)

    def is_a_teams(self, file: Attempt) -> bool:
        label, row = self.labels[file], self.people.rows.get(self.senders[file])
        if label is None or label.anonymous or (row and label.platform == "moodle"):
            return False
        if row and row.name:
            return _is_unlike(label.name, row.name)
        return not file.group and starts_with_group_word(label.name)

    def _in_doubt(self, teams: Mapping[Attempt, Team | None]) -> list[Team]:
        numbers: dict[Team, set[str]] = defaultdict(set)
        for file, team in teams.items():
            label = self.labels[file]
            is_moodles = label and label.platform == "moodle"
            if team and is_moodles and self.senders[file] not in team.members:
                numbers[team].add(self.senders[file])
        return [team for team, found in numbers.items() if len(found) > 1]


def _is_unlike(short: str, name: str) -> bool:
    """Whether what a file is called has nothing of this person's name in it."""
    words = (word for word in map(joined, name.split()) if len(word) > 2)
    return not (runs_together(short, name) or any(word in joined(short) for word in words))
