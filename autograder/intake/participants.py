"""Moodle's labels that show only in a whole download: anonymous ones, and Moodle 3's teams."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from autograder.intake.found import Found
from autograder.intake.names import joined, means_participant, sounds_like_a_group
from autograder.intake.records import Label, Student
from autograder.intake.roster import Roster

Labelled = list[tuple[Found, Label | None]]


def relabel(labelled: Labelled, known: Collection[Student], roster: Roster | None) -> Labelled:
    people = roster.people if roster else ()
    names = {joined(each.name) for each in known} | {joined(each.name) for each in people}
    hidden = {person.participant for person in people if person.anonymous}
    teams = {joined(person.group) for person in people}
    downloads: dict[str, dict[Label, list[Found]]] = defaultdict(lambda: defaultdict(list))
    for file, label in labelled:
        if label and label.platform == "moodle":
            downloads[label.assignment][label].append(file)
    better: dict[Label, Label] = {}
    for files in downloads.values():
        labels = _without_teams(files, names)
        if _are_anonymous(labels.values(), hidden, teams):
            labels = {old: _numbered(new) for old, new in labels.items()}
        better |= labels
    return [(file, label and better.get(label, label)) for file, label in labelled]


def _numbered(label: Label) -> Label:
    word, number = label.name, label.key
    return replace(label, id=f"{word}_{number}", name=f"{word} {number}", anonymous=True)


def _are_anonymous(labels: Collection[Label], hidden: set[str], teams: set[str]) -> bool:
    """Everyone is called Participant, in the site's language."""
    name, *others = {label.name for label in labels}
    if others or joined(name) in teams:
        return False
    is_one_word = " " not in name and name.isascii()
    in_sheet = hidden.issuperset(label.key for label in labels)
    return in_sheet or means_participant(name) or len(labels) > (1 if is_one_word else 3)


def _without_teams(files: Mapping[Label, list[Found]], names: set[str]) -> dict[Label, Label]:
    """Moodle 3 gives every member a copy of the team's files, under `{team}-{Full Name}`.

    Names have hyphens too, so it takes a whole download of them, and a sign that they are teams.
    """
    same = {label: label for label in files}
    if not all(_splits(label) for label in files):
        return same
    contents = {label: _contents(found) for label, found in files.items()}
    sharing: dict[tuple[str, frozenset[bytes]], int] = defaultdict(int)
    for label in files:
        for team, _ in _splits(label):
            sharing[team, contents[label]] += 1

    def signs(label: Label, team: str, name: str) -> tuple[bool, bool, int]:
        shared = sharing[team, contents[label]] > 1
        # A team of one ends after its number if it has one, as in Team-3, and else at once.
        length = len(team) if shared or team[-1].isdigit() else -len(team)
        return joined(name) in names, shared, length

    best = {label: max(_splits(label), key=lambda s: signs(label, *s)) for label in files}
    is_known = [signs(label, *best[label])[0] for label in files]
    is_shared = any(signs(label, *best[label])[1] for label in files)
    if not all(is_known) and any(joined(label.name) in names for label in files):
        return same
    is_team = all(sounds_like_a_group(team) and " " in name for team, name in best.values())
    is_apart = all(is_known) and not any(joined(label.name) in names for label in files)
    # With a space before it, the hyphen is in nobody's given name.
    if not (is_shared or is_team or (is_apart and all(" " in team for team, _ in best.values()))):
        return same
    return {old: replace(old, id=name, name=name, group=team) for old, (team, name) in best.items()}


def _splits(label: Label) -> list[tuple[str, str]]:
    cuts = ((label.name[:at], label.name[at + 1 :]) for at, c in enumerate(label.name) if c == "-")
    return [(team.strip(), name.strip()) for team, name in cuts if team.strip() and name.strip()]


def _contents(files: list[Found]) -> frozenset[bytes]:
    return frozenset(hashlib.sha256(file.path.read_bytes()).digest() for file in files if file.path)
