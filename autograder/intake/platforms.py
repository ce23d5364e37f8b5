"""What each platform's file names say about who sent a file, and when."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from autograder.intake.found import Parts
from autograder.intake.records import Label, Student

_CANVAS = re.compile(
    r"(?:(?P<digits>\d{1,4}(?=_(?:LATE_)?\d{3,}_[1-9]\d{2,}_))_|(?:(?P<words>\w*?)_)??)"
    r"(?P<late>LATE_)?(?P<user>anon_[A-Za-z0-9]+|[1-9]\d{0,19})_"
    r"(?P<rest>(?P<attachment>[1-9]\d{0,19})_.+|text\.html|link\.html)",
    re.ASCII,
)
_MOODLE = re.compile(r"(?P<name>.+?)(_(?P<number>\d+))?_assignsubmission_[a-z]+(_.*)?")
_BLACKBOARD = re.compile(r"(?P<head>.+?_.+?)_attempt_(?P<time>\d{4}(-\d\d){5})(_.+|\.txt)")
_BRIGHTSPACE = re.compile(
    r"(?P<user>\d+)-(?P<assignment>\d+) - (?P<name>.+?) ?- (?P<date>[^-]*\d{4}[^-]*?) "
    r"(?P<hour>\d{1,2})[_:]?(?P<minute>\d\d)\s?(?P<half>[AaPp]\.?[Mm]\.?)?( - .+|\.zip)?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def canvas(name: str) -> Label | None:
    """`{name}[_LATE]_{user id}_{attachment id}_{file}`, or `[LATE_]anon_{id}_...`.

    A group's file has the group's name, which may be a number, and one member's id.
    """
    # Canvas keeps any letter and accent in a name; the pattern needs only their places.
    match = _CANVAS.fullmatch(re.sub(r"[^\0-\x7f]", "x", name))
    if not match:
        return None
    person, user = name[: max(0, match.end("words"), match.end("digits"))], match["user"]
    if person != person.lower() or not (person or user.startswith("anon")):
        return None
    return Label(
        "canvas",
        user,
        f"{person}_{user}" if person else user,
        person or user,
        late=bool(match["late"]),
        attempt=int(match["attachment"] or 0),
        anonymous=user.startswith("anon"),
    )


def moodle(name: str) -> Label | None:
    """`{Full Name}_{participant number}_assignsubmission_file`, a folder or a file's prefix.

    A team has its own name and number there, and the default group has no number.
    """
    match = _MOODLE.fullmatch(name)
    return Label("moodle", match["number"] or "0", match["name"], match["name"]) if match else None


def blackboard(name: str) -> Label | None:
    """`{assignment}_{username}_attempt_{time}_{file}`, taking the username to be one word."""
    match = _BLACKBOARD.fullmatch(name)
    if not match:
        return None
    try:
        time = datetime.strptime(match["time"], "%Y-%m-%d-%H-%M-%S")
    except ValueError:
        return None
    user = match["head"].rpartition("_")[2]
    return Label("blackboard", user, user, user, time, attempt=attempt_at(time))


def brightspace(name: str) -> Label | None:
    """`{user id}-{assignment id} - First Last - Mar 29, 2018 1205 PM`, a folder or a prefix."""
    match = _BRIGHTSPACE.fullmatch(name)
    if not match:
        return None
    user, person, time = match["user"], match["name"], _brightspace_time(match)
    label = Label("brightspace", user, f"{person}_{user}", person, time, attempt=attempt_at(time))
    return replace(label, assignment=match["assignment"])


def _brightspace_time(match: re.Match[str]) -> datetime | None:
    """Read by hand, because strptime takes its month names from the locale."""
    date = match["date"].lower()
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"][0] in "Pp" else 0)
    try:
        (month,) = (number for number, name in enumerate(_MONTHS, 1) if name in date)
        day, year = sorted(map(int, re.findall(r"\d+", date)))
        return datetime(year, month, day, hour, int(match["minute"]))
    except (ValueError, OverflowError):
        return None


def first_label(parts: Parts, read: Callable[[str], Label | None]) -> tuple[Parts, Label | None]:
    """The outermost label on a path. Students choose the names inside it."""
    for depth, part in enumerate(parts, 1):
        if label := read(part):
            return parts[:depth], label
    return parts, None


def label_in(origin: str, student: Student) -> Label | None:
    """What a platform called this file of the student's, if it came from one."""
    labels = (first_label(tuple(origin.split("/")), read)[1] for read in (moodle, canvas))
    return next((label for label in labels if label and label.account in student.accounts), None)


def attempt_at(time: datetime | None) -> int:
    """A number that grows with the time of an attempt."""
    return int(time.strftime("%Y%m%d%H%M%S")) if time else 0


# Canvas's pattern is the loosest, so it is tried last.
PLATFORMS: dict[str, Callable[[str], Label | None]] = {
    "Moodle": moodle,
    "Blackboard": blackboard,
    "Brightspace": brightspace,
    "Canvas": canvas,
}
