"""Which of the files in a download are submissions.

A platform's download belongs to one assignment, and what else is in it replaces no mark unless
the instructor asks. A plain folder may hold any lessons. In both, an untouched notebook beside a
worked one is no submission. A file counts as soon as one download that holds it lets it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from autograder.classroom.attempts import has_work, substance
from autograder.classroom.ledger import Attempt, Download
from autograder.common.grouping import grouped
from autograder.grading import Graded


@dataclass
class Admission:
    counted: dict[Attempt, Graded] = field(default_factory=dict)
    aside: dict[Attempt, str] = field(default_factory=dict)
    """Why each of the other files that a person should know about does not count."""
    downloads: dict[str, list[Download]] = field(default_factory=lambda: defaultdict(list))
    """For each lesson, the downloads that brought it, from the first."""


def admit(
    downloads: Iterable[Download],
    graded: Mapping[Attempt, Graded],
    person: Callable[[str], str],
    lessons: Sequence[str],
) -> Admission:
    """`person` gives the id for which a sender's work counts. `lessons` are in order."""
    gate = _Gate(graded, person, lessons)
    by_key = {attempt.key: attempt for attempt in graded}
    for download in downloads:
        gate.take(download, [by_key[key] for key in download.files if key in by_key])
    return gate.close()


class _Gate:
    def __init__(
        self, graded: Mapping[Attempt, Graded], person: Callable[[str], str], order: Sequence[str]
    ) -> None:
        self.graded, self.person, self.order = graded, person, order
        self.result = Admission()
        self.held: dict[tuple[str, str], list[Attempt]] = defaultdict(list)
        self.first: dict[str, Attempt] = {}
        # Files of a second lesson that most of a download has, as where an assignment asks for two.
        self.seconds: dict[Attempt, Download] = {}

    def lesson(self, file: Attempt) -> str:
        return self.graded[file].lesson

    def whose(self, file: Attempt) -> tuple[str, str]:
        return self.person(file.sender), self.lesson(file)

    def take(self, download: Download, files: list[Attempt]) -> None:
        if download.kind == "whole":
            self.count(download, files)
            return
        meant, unclear = self.meant(files)
        own, seconds = self.belonging(download, meant)
        for file in meant:
            if self.lesson(file) in seconds:
                self.seconds.setdefault(file, download)
            elif self.lesson(file) not in own and not self.slips_in(download, file):
                said = f"came in a download of {' and '.join(sorted(own))}"
                again = "repeats earlier answers" if self.repeats(file) else "does not count"
                self.result.aside[file] = f"It is {self.lesson(file)} but {said}, and {again}."
        taken = [f for f in meant if self.lesson(f) in own or self.slips_in(download, f)]
        for blanks in unclear:
            taken += (asked := [file for file in blanks if self.lesson(file) in own])
            if not asked:
                self.result.aside[blanks[0]] = "It is untouched, as are the notebooks beside it."
        self.count(download, taken)

    def meant(self, files: list[Attempt]) -> tuple[list[Attempt], list[list[Attempt]]]:
        """The files that show which lesson was meant, and each student's blanks that do not."""
        meant, unclear = [], []
        for theirs in grouped(files, lambda file: file.sender).values():
            worked = {self.lesson(file) for file in theirs if has_work(self.graded[file])}
            lessons = worked or {*map(self.lesson, theirs)}
            if worked or len(lessons) == 1:
                meant += [file for file in theirs if self.lesson(file) in lessons]
            else:
                unclear.append(theirs)
        return meant, unclear

    def belonging(self, download: Download, files: list[Attempt]) -> tuple[set[str], set[str]]:
        """The lessons that the download is for, and its second lessons."""
        present = {*map(self.lesson, files)}
        if download.lessons or not files:
            return {*download.lessons}, set()
        if download.kind == "folder":
            begun = {
                each for each in present if each not in self.first or self.first[each] in files
            }
            return begun or present, set()
        senders = Counter(student for student, _ in {*map(self.whose, files)})
        telling = [f for f in files if senders[self.whose(f)[0]] == 1 or not self.repeats(f)]
        voters = {*map(self.whose, telling or files)}
        votes = Counter(lesson for _, lesson in voters)
        known = Counter(self.lesson(file) for file in files if file in self.result.counted)
        lacking = Counter(whose[1] for whose in voters if not self.held[whose])
        likely = [each for each in votes if 2 * votes[each] > max(votes.values())]
        place = {name: at for at, name in enumerate(self.order)}
        main = max(likely, key=lambda n: (known[n], lacking[n], votes[n], place.get(n, -1)))
        most = {each for each in likely if 2 * votes[each] > len(senders)}
        return {main}, most - {main, *self.first}

    def repeats(self, file: Attempt) -> bool:
        earlier = (self.graded[each] for each in self.held[self.whose(file)] if each != file)
        return file not in self.result.counted and substance(self.graded[file]) in map(
            substance, earlier
        )

    def slips_in(self, download: Download, file: Attempt) -> bool:
        """In a plain folder another lesson counts, unless it replaces a file from elsewhere."""
        places = {(each.source, each.origin) for each in self.held[self.whose(file)]}
        is_free = download.kind == "folder" and not download.lessons
        return is_free and (not places or (file.source, file.origin) in places)

    def count(self, download: Download, files: list[Attempt]) -> None:
        for lesson in dict.fromkeys(map(self.lesson, files)):
            self.result.downloads[lesson].append(download)
        for file in (each for each in files if each not in self.result.counted):
            self.result.counted[file] = self.graded[file]
            self.held[self.whose(file)].append(file)
            self.first.setdefault(self.lesson(file), file)

    def close(self) -> Admission:
        """A second lesson gives way to the student's work in that lesson's own download."""
        result = self.result
        for file, download in self.seconds.items():
            if self.held[self.whose(file)]:
                result.aside[file] = (
                    f"It is {self.lesson(file)} but came with another lesson, and does not count."
                )
                continue
            result.counted[file] = self.graded[file]
            if download not in result.downloads[self.lesson(file)]:
                result.downloads[self.lesson(file)].append(download)
        result.aside = {f: why for f, why in result.aside.items() if f not in result.counted}
        return result
