"""Two weeks of a simulated class, from Canvas's downloads to Canvas's grade sheet.

Lesson 00 has 3 automatic points and lesson 02 has 16. Each has 2 for the written question.
"""

from support.classes import (
    PARTLY,
    PDF,
    RIGHT,
    START,
    TRANSPOSED,
    VECTOR,
    model_work,
    rows,
    work,
)

ADA, BO, CY = "ngada_11", "libo_12", "roycy_13"
SHEET = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Essay (7),Lesson 0 (8),Rotation vector (9)\r\n"
    "    Points Possible,,,,,20.00,5.00,100.00\r\n"
    '"Ng, Ada",11,0071,an,A,17.00,{},{}\r\n'
    '"Li, Bo",12,0072,bl,A,EX,{},{}\r\n'
    '"Roy, Cy",13,0073,cr,A,,{},{}\r\n'
    '"Orr, Di",14,0074,do,A,9.00,,\r\n'
)
POLICY = f"""
timezone = "Europe/Prague"
late.percent_per_day = 10
lessons.{START} = {{ due = "2027-03-01 23:59", weight = 0.5 }}
lessons.{VECTOR} = {{ due = "2027-03-08 23:59" }}
submissions = [{{ student = "{BO}", lesson = "{START}", time = "2027-03-03 09:00" }}]
extensions = [{{ student = "{CY}", lesson = "{VECTOR}", due = "2027-03-12" }}]
"""


def test_two_weeks(room, graded_files):
    sheet, upload = room.root / "canvas.csv", room.root / "upload.csv"
    sheet.write_bytes(SHEET.format(*[""] * 6).encode())

    def grade(name, files, *options):
        graded_files.clear()
        return room.take(name, files, *options)

    def export():
        return room.run("export", "--to", "canvas", "--template", sheet, "--out", upload)

    # Week one. Bo's rotation is transposed, Cy sends a PDF, and Di sends nothing.
    first = {
        f"{ADA}_101_00_start.ipynb": work(RIGHT, "Angles add."),
        f"{BO}_102_Untitled.ipynb": work(TRANSPOSED, "They commute."),
        f"{CY}_103_00_start.pdf": PDF,
    }
    assert "Canvas" in grade("week1", first, "--roster", sheet)
    assert room.totals() == {ADA: "3", BO: "0", CY: "", "0074": ""}
    assert "2 written answers still open" in export()
    assert upload.read_bytes().decode() == SHEET.format("3.00", "", "0.00", "", "", "")

    # The written answers are marked. Then Bo sends again two days late, and Cy is flagged late.
    room.mark_by_hand(ADA, 2, "Well put.")
    room.mark_by_hand(BO, 1)
    room.policy(POLICY)
    again = {
        f"{ADA}_101_00_start.ipynb": first[f"{ADA}_101_00_start.ipynb"],
        "libo_LATE_12_104_Untitled-1.ipynb": work(RIGHT, "They commute."),
        "roycy_LATE_13_105_00_start.ipynb": work(PARTLY),
    }
    grade("week1-again", again)
    assert len(graded_files) == 2
    assert room.totals(START) == {ADA: "5", BO: "3.2", CY: "1.8", "0074": ""}  # 4 − 20%, 2 − 10%
    assert room.unreadable() == {}

    # Week two. Bo leaves out the last exercise, worth 6, and Cy has an extension.
    stub = "def RotMat2RotVect(R):\n    raise NotImplementedError"
    second = {
        f"{ADA}_201_02.ipynb": model_work(VECTOR, "The vector jumps."),
        f"{BO}_202_02.ipynb": model_work(VECTOR, RotMat2RotVect=stub),
        "roycy_LATE_13_203_02.ipynb": model_work(VECTOR),
    }
    grade("week2", second)
    assert len(graded_files) == 3
    override = f'student = "{BO}", lesson = "{VECTOR}", exercise = "written", points = 1.5'
    room.policy(f'{POLICY}overrides = [{{ {override}, reason = "Answered in class." }}]')
    room.update("--force")

    columns = ["student", START, VECTOR, "raw", "penalty", "total", "max_total", "unmarked"]
    assert [[row[c] for c in columns] for row in rows(room.folder / "totals.csv")] == [
        ["0074", "", "", "", "", "", "20.5", "0"],
        [BO, "3.2", "11.5", "13.5", "0.4", "13.1", "20.5", "0"],
        [ADA, "5", "16", "18.5", "0", "18.5", "20.5", "1"],
        [CY, "1.8", "16", "17", "0.1", "16.9", "20.5", "0"],
    ]
    assert "1 written answer still open" in export()
    marks = "5.00", "88.89", "3.20", "63.89", "1.80", "88.89"  # 16 and 11.5 of 18, in per cent
    assert upload.read_bytes().decode() == SHEET.format(*marks)
    packed = room.returned()
    assert len(packed) == 3
    assert b"Well put." in packed[f"{ADA}_101_feedback-{START}.ipynb"]
    assert b"2 days late" in packed[f"{BO}_104_feedback-{START}.ipynb"]
