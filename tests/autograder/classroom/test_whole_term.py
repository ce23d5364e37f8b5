"""Random simulated terms, against a simple model of what each student's mark must be.

The model knows the people and what they did, and nothing of how the program finds that out. After
every command the totals must be the model's, and the output must name exactly the marks that moved.
Set SO3_TERMS to try more terms than the suite has time for.
"""

import math
import os
import random
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

import pytest
from support.classes import PARTLY, RIGHT, START, TRANSPOSED, VECTOR, model_work, rows, work
from support.terms import WORKSHEET, resaved, table, worksheet_row

NEAREST = "01_nearest_rotation"
MOST = {START: 5, NEAREST: 12, VECTOR: 18}
NAMES = {1: "Ira Volk", 2: "Max Roos", 3: "Max Roos", 4: "Zoë Abe", 5: "Noor Dal"}
DUE = {lesson: datetime(2027, 3, 3 + 4 * week, 12) for week, lesson in enumerate(MOST)}
_STUB = "def RotMat2RotVect(R):\n    raise NotImplementedError"


@cache
def answers(lesson):
    """Notebooks by the automatic points that they earn. Each has a written answer."""
    if lesson == START:
        return {p: work(code, "Why.") for p, code in {3: RIGHT, 2: PARTLY, 0: TRANSPOSED}.items()}
    if lesson == VECTOR:
        return {
            16: model_work(VECTOR, "Why."),
            10: model_work(VECTOR, "Why.", RotMat2RotVect=_STUB),
        }
    wrong = "def Mat2RotMat(M):\n    return 2 * M + 1"
    return {10: model_work(NEAREST, "Why."), 4: model_work(NEAREST, "Why.", Mat2RotMat=wrong)}


@dataclass(eq=False)
class Upload:
    number: int
    sender: int
    time: datetime
    points: int
    extra: str
    """Another notebook that is attached, and must change nothing."""
    seen: bool = False
    withdrawn: bool = False


class Model:
    def __init__(self, rng):
        self.units = {lesson: self.draw_units(rng) for lesson in MOST}
        self.uploads = {(each, unit): [] for each in MOST for unit in self.units[each]}
        self.percent, self.extensions, self.overrides, self.written = 0, {}, {}, {}
        self.gone = set()

    def draw_units(self, rng):
        order = rng.sample(sorted(NAMES), 5)
        return [(*order[:2],), (*order[2:],)] if rng.random() < 0.45 else [(p,) for p in NAMES]

    def unit(self, person, lesson):
        return next(unit for unit in self.units[lesson] if person in unit)

    def counting(self, lesson, unit):
        """The latest upload, and the others with its answers."""
        left = [each for each in self.uploads[lesson, unit] if each.seen and not each.withdrawn]
        return [each for each in left if each.points == left[-1].points]

    def marks(self, has_times):
        found = {}
        for (lesson, unit), _ in self.uploads.items():
            present = [person for person in unit if not {person, lesson} & self.gone]
            for person in present if (same := self.counting(lesson, unit)) else ():
                written = self.overrides.get((person, lesson), self.written.get((lesson, unit), 0))
                granted = [
                    self.extensions[k] for p in unit if (k := (p, lesson)) in self.extensions
                ]
                late = (same[0].time - max(granted, default=DUE[lesson])) / timedelta(days=1)
                days = max(0, math.ceil(late)) if has_times else late > 0 and not granted
                raw = same[0].points + written
                found[person, lesson] = raw - round(raw * min(100, days * self.percent) / 100, 2)
        return found


class Instructor:
    """Does one random thing at a time, to the model and to the class alike."""

    def __init__(self, term, rng, platform):
        self.term, self.rng, self.platform = term, rng, platform
        self.model, self.clock, self.downloads = Model(rng), datetime(2027, 3, 1, 9, 30), []
        self.count = 900

    def called(self, person):
        return f"p{person}@uni.example"

    def team(self, lesson, unit):
        """The same names come back with other members, as do Moodle's numbers for them."""
        at = self.model.units[lesson].index(unit)
        return (("Owls", "Foxes")[at], 11 + at) if len(unit) > 1 else ("", 0)

    def participant(self, person, lesson):
        return 10 * (1 + list(MOST).index(lesson)) + person

    def sheet(self, lesson):
        model, body = self.model, []
        for person, name in NAMES.items():
            unit = model.unit(person, lesson)
            group, sent = self.team(lesson, unit)[0], model.uploads[lesson, unit]
            if self.platform == "canvas":
                body.append(
                    [", ".join(name.split()[::-1]), 100 + person, self.called(person), group, ""]
                )
                continue
            number, time = self.participant(person, lesson), sent[-1].time if sent else None
            body.append(worksheet_row(number, name, group, email=self.called(person), time=time))
        canvas = f"Student,ID,SIS Login ID,Group,{lesson} (1)"
        return table(canvas if self.platform == "canvas" else WORKSHEET, body)

    def files(self, lesson, unit, upload):
        group, group_number = self.team(lesson, unit)
        name = group or NAMES[upload.sender]
        if self.platform == "canvas":
            late = "LATE_" * (upload.time > DUE[lesson])
            short = "".join(name.lower().split()[::-1])
            prefix = f"{short}_{late}{100 + upload.sender}_{upload.number}_"
        else:
            number = group_number or self.participant(upload.sender, lesson)
            prefix = f"{name}_{number}_assignsubmission_file/"
        held = {"work.ipynb": answers(lesson)[upload.points], "more.ipynb": upload.extra}
        return {prefix + file: resaved(text, upload.number) for file, text in held.items() if text}

    def hand_in(self, lesson, unit):
        self.count += 1
        self.clock += timedelta(hours=self.rng.randint(1, 30))
        uploads, sender = self.model.uploads[lesson, unit], self.rng.choice(unit)
        points = self.rng.choice(sorted(answers(lesson)))
        extras = ["", "", work()] if lesson != START else [""]
        has_start = any(each.seen for each in self.model.uploads.get((START, unit), ()))
        if lesson != START and has_start and all(each.points != points for each in uploads):
            extras += answers(START).values()
        uploads.append(Upload(self.count, sender, self.clock, points, self.rng.choice(extras)))

    def download(self):
        lesson = self.rng.choice(list(MOST)[: 1 + len(self.downloads) // 2])
        units = self.model.units[lesson]
        for unit in self.rng.choices(units, k=self.rng.randint(1, 4)):
            self.hand_in(lesson, unit)
        files = {}
        for unit in units:
            for upload in self.model.uploads[lesson, unit][-1:]:
                upload.seen = True
                files |= self.files(lesson, unit, upload)
        self.downloads.append((f"download{len(self.downloads)}", files, self.sheet(lesson)))
        return self.old_download(self.downloads[-1])

    def old_download(self, chosen=None):
        name, files, sheet = chosen or self.rng.choice(self.downloads)
        return self.term.take(name, files, roster=sheet)

    def policy(self):
        model, key = self.model, (self.rng.choice(list(NAMES)), self.rng.choice(list(MOST)))
        model.percent = self.rng.choice([0, 10, 25, model.percent])
        rules = self.rng.choice([model.extensions, model.overrides])
        if rules.pop(key, None) is None:
            extension = DUE[key[1]] + timedelta(days=self.rng.randint(1, 6))
            rules[key] = extension if rules is model.extensions else self.rng.choice([0.5, 2])
        text = f'timezone = "UTC"\nlate.percent_per_day = {model.percent}\n'
        text += "".join(f'lessons.{lesson}.due = "{due}"\n' for lesson, due in DUE.items())
        whose = '[[{}]]\nstudent = "{}"\nlesson = "{}"\n'.format
        for (person, lesson), due in model.extensions.items():
            text += whose("extensions", self.called(person), lesson) + f'due = "{due}"\n'
        for (person, lesson), points in model.overrides.items():
            text += whose("overrides", self.called(person), lesson)
            text += f'exercise = "written"\npoints = {points}\nreason = "Said in class."\n'
        self.term.policy(text)
        return self.term.update()

    def mark_by_hand(self):
        """Marks a submission wherever the formgrader shows it, which must be in one place."""
        if not (marks := self.marks()):
            return self.term.update()
        person, lesson = self.rng.choice(sorted(marks))
        unit = self.model.unit(person, lesson)
        points = self.model.written[lesson, unit] = self.rng.choice([1, 1.5, 2])
        name = self.team(lesson, unit)[0]
        holders = [s for s in self.term.submissions(lesson) if s == name or who(s) in unit]
        assert len(holders) == 1
        self.term.mark_by_hand(holders[0], points, lesson=lesson)
        return self.term.update()

    def withdraw(self):
        model = self.model
        if not (marks := self.marks()):
            return self.restore()
        person, lesson = self.rng.choice(sorted(marks))
        student = ["--student", self.called(person)]
        kind = self.rng.choice(["student", "lesson", "submission", "submission"])
        if kind == "submission":
            for upload in model.counting(lesson, model.unit(person, lesson)):
                upload.withdrawn = (person, lesson)
            return self.term.run("withdraw", *student, "--lesson", lesson)
        model.gone.add(person if kind == "student" else lesson)
        return self.term.run("withdraw", *(student if kind == "student" else ["--lesson", lesson]))

    def restore(self):
        uploads = [each for sent in self.model.uploads.values() for each in sent]
        out = sorted(self.model.gone | {each.withdrawn for each in uploads} - {False}, key=str)
        if not out:
            return self.term.update()
        back = self.rng.choice(out)
        self.model.gone.discard(back)
        for upload in (each for each in uploads if each.withdrawn == back):
            upload.withdrawn = False
        options = [
            ("--lesson", each) if each in MOST else ("--student", self.called(each))
            for each in (back if isinstance(back, tuple) else [back])
        ]
        return self.term.run("restore", *(word for pair in options for word in pair))

    def marks(self):
        return self.model.marks(has_times=self.platform == "moodle")


def who(student):
    """The person behind an id: each kind has their number last, unless the name is enough."""
    numbers = re.findall(r"\d", student)
    return int(numbers[-1]) if numbers else {name: p for p, name in NAMES.items()}.get(student)


def recorded(term):
    table = rows(term.folder / "totals.csv")
    assert len({who(row["student"]) for row in table} - {None}) == len(table)
    return {
        (who(r["student"]), each): float(r[each]) for r in table for each in MOST if r.get(each)
    }


def reported(output):
    figure = r"(?:no mark|([\d.]+) of \d+)"
    lines = re.findall(rf"(?m)^  (.+), (\w+): from {figure} to {figure}: (.+)", output)
    return {
        (who(student), lesson): (*(float(each) if each else None for each in marks), why)
        for student, lesson, *marks, why in lines
    }


@pytest.mark.parametrize("seed", range(int(os.environ.get("SO3_TERMS", 3))))
def test_a_random_term(term, seed):
    rng = random.Random(seed)
    instructor = Instructor(term, rng, ("canvas", "moodle")[seed % 2])
    steps = ["download"] * 7 + ["policy"] * 3 + ["withdraw", "restore", "mark_by_hand"] * 2
    before = {}
    for step in ["download", "policy", *rng.sample([*steps, "old_download"], len(steps) + 1)]:
        told = reported(getattr(instructor, step)())
        now = instructor.marks()
        assert recorded(term) == pytest.approx(now), step
        for key in (key for key in before if now.get(key) != before[key]):
            assert told[key][:2] == pytest.approx((before[key], now.get(key))), step
        for key, (old, new, why) in told.items():
            assert (old, new) == pytest.approx((before.get(key), now.get(key))), why
        before = now

    for lesson in {lesson for _, lesson in before}:
        upload, _ = term.export(instructor.platform, instructor.sheet(lesson), "--lesson", lesson)
        column, scale = (f"{lesson} (1)", 1) if seed % 2 == 0 else ("Grade", 100 / MOST[lesson])
        filled = {
            p: float(row[column]) for p, row in zip(NAMES, upload, strict=True) if row[column]
        }
        marks = {person: scale * mark for (person, each), mark in before.items() if each == lesson}
        assert filled == pytest.approx(marks, abs=0.0051)
