"""Which of a class's answers to one exercise are alike, in time linear in their number."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from autograder.reports.similarity.shapes import Shape
from autograder.reports.similarity.sources import Source

_ALIKE = 0.85
_UNUSUAL_RUNS = 12
# An answer is compared with the few groups that have most of its rarest runs.
_KEYS, _GROUPS_PER_KEY, _COMPARED = 24, 16, 4


@dataclass(frozen=True)
class Group:
    """Students whose answers are like `source`, or else like the first student's."""

    students: tuple[str, ...]
    source: Source | None
    common: bool
    """So many have it that it singles nobody out."""


def _most_in_a_group(answers: int) -> int:
    """More students than this make an answer common."""
    return min(10, max(3, answers // 6))


def likeness(one: Shape, other: Shape) -> float:
    return 2 * len(one.runs & other.runs) / (len(one.runs) + len(other.runs))


def share_of(source: Shape, answer: Shape) -> float:
    """How much of the source is in the answer, which padding does not hide."""
    return len(source.runs & answer.runs) / len(source.runs)


def find_groups(
    answers: Mapping[str, Shape], sources: Sequence[Source], shortest: int
) -> Iterator[Group]:
    """Answers and sources of fewer than `shortest` tokens are passed over."""
    most = _most_in_a_group(len(answers))
    holders = Counter(run for shape in answers.values() for run in shape.runs)
    left = {student: shape for student, shape in answers.items() if len(shape.runs) >= shortest}

    def is_unusual(one: Shape, other: Shape) -> bool:
        """Near a common answer there are pairs that agree only in what everybody writes."""
        few = max(most, len(answers) // 10)
        return sum(holders[run] <= few for run in one.runs & other.runs) >= _UNUSUAL_RUNS

    for source in (each for each in sources if len(each.shape.runs) >= shortest):
        like = [s for s, shape in left.items() if share_of(source.shape, shape) >= source.enough]
        if len(like) > most:
            yield Group(tuple(like), source, common=True)
        elif like := [student for student in like if is_unusual(left[student], source.shape)]:
            yield Group(tuple(like), source, common=False)
            for student in like:
                del left[student]
    for first, *rest in _clusters(left, holders):
        if len(rest) >= most:
            yield Group((first, *rest), None, common=True)
        elif like := [s for s in rest if is_unusual(left[first], left[s])]:
            yield Group((first, *like), None, common=False)


def _clusters(answers: Mapping[str, Shape], holders: Counter[int]) -> list[list[str]]:
    """From the commonest answer down, each joins the cluster that it is most like or starts one."""
    equal: dict[frozenset[int], list[str]] = defaultdict(list)
    for student, shape in answers.items():
        equal[shape.runs].append(student)
    clusters: dict[str, list[str]] = {}
    leaders_with: dict[int, list[str]] = defaultdict(list)
    for students in sorted(equal.values(), key=len, reverse=True):
        shape = answers[students[0]]
        shared = [run for run in shape.runs if holders[run] > 1]
        keys = sorted(shared, key=lambda run: (holders[run], run))[:_KEYS]
        votes = Counter(leader for key in keys for leader in leaders_with[key])
        scores = {each: likeness(shape, answers[each]) for each, _ in votes.most_common(_COMPARED)}
        if max(scores.values(), default=0) >= _ALIKE:
            clusters[max(scores, key=scores.__getitem__)] += students
            continue
        clusters[students[0]] = students
        for run in shared:
            if len(leaders_with[run]) < _GROUPS_PER_KEY:
                leaders_with[run].append(students[0])
    return list(clusters.values())
