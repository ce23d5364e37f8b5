"""What feedback goes back to whom. Both platforms tell that by the numbers in a file's name."""

from dataclasses import dataclass, replace

from autograder.classroom.entries import Entry
from autograder.classroom.standing import Standing
from autograder.giveback.seating import label_of
from autograder.giveback.sheets import Row
from autograder.intake import platforms
from autograder.intake.found import suffix_of
from autograder.intake.names import folder_name, runs_together


@dataclass(frozen=True)
class Parcel:
    entry: Entry
    addressee: str
    prefix: str
    suffixes: tuple[str, ...]
    remark: str = ""
    """For the instructor."""


def for_moodle(standing: Standing, entry: Entry, row: Row) -> Parcel:
    name = folder_name(row.person.name).replace("_", " ").lstrip("~")
    prefix = f"{name}_{row.key}_assignsubmission_file"
    return Parcel(entry, standing.addressee(entry), prefix, (".html", ".ipynb"))


def for_canvas(standing: Standing, entry: Entry) -> Parcel:
    """Canvas renames our file to the student's upload, so it must be of the same kind."""
    label, group = label_of(entry, standing, "canvas"), entry.group
    by_hand = Parcel(entry, standing.addressee(entry), entry.student, (".html",))
    advice = f'Attach the feedback of "{entry.student}" by hand: Canvas will pass it over, as'
    if label is None or not label.attempt:
        return replace(by_hand, remark=f"{advice} the work came another way.")
    upload, _ = platforms.first_label(tuple(entry.origin.split("/")), platforms.canvas)
    # Canvas takes the first numbers in the name, so a group's own name must not be one.
    prefix = f"{'group' * label.name.isdigit()}{label.id}_{label.attempt}"
    parcel = replace(by_hand, prefix=prefix, suffixes=(suffix_of(upload[-1]),))
    if group is None:
        return parcel
    if any(runs_together(label.name, standing.students[key].name) for key in group.members):
        is_sender = label.account in standing.students[entry.student].accounts
        return parcel if is_sender else replace(by_hand, remark=f"{advice} they uploaded nothing.")
    # All members see what is returned on a group's upload, so it must single none of them out.
    shared = standing.shared[group.holder, entry.lesson]
    remark = (
        f'The group\'s feedback leaves out the override for "{entry.student}". Tell them of it.'
    )
    return replace(parcel, entry=shared, remark="" if shared.items == entry.items else remark)
