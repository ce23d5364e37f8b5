"""Fills in a platform's own grade sheet, and packs the feedback pages for return."""

from pathlib import Path

from autograder.classroom.folder import REPORTS
from autograder.classroom.standing import Standing
from autograder.common.files import write_zip
from autograder.common.text import one_line
from autograder.giveback import pairing
from autograder.giveback.filling import Filler, Filling
from autograder.giveback.sheets import canvas_sheet, moodle_sheet
from autograder.intake.tables import Table, read_table
from autograder.reports.writing import refresh
from autograder.runs.summary import changed, drafts
from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError

_WHERE_TO_UPLOAD = {
    "canvas": ("Grades > Import", "Re-Upload Submissions"),
    "moodle": ("Upload grading worksheet", "Upload multiple feedback files in a zip"),
}
_FRESH_WORKSHEET = (
    "Moodle skips a row that was graded after the worksheet was downloaded. To export again, "
    'download a fresh worksheet, or when you upload tick "Allow updating records that have been '
    'modified more recently in Moodle than in the spreadsheet".'
)


def export(
    folder: Path,
    platform: str,
    template: Path,
    out: Path,
    *,
    lesson: str | None,
    column: str | None,
) -> list[str]:
    """Writes `out` and, beside it, a zip of feedback for each lesson. Returns the summary."""
    table = read_table(template)
    upload = _upload_name(out, template, table, folder)
    try:
        sheet = canvas_sheet(table) if platform == "canvas" else moodle_sheet(table)
    except UserError as error:
        raise UserError(f"{template} {error}") from error
    standing = refresh(folder)
    told = changed(standing)
    try:
        filler = Filler(folder, platform, table, sheet, standing)
        fillings, lines = _fill(filler, lesson, column, template.stem)
        lines += _write(filler, fillings, out, upload)
    except UserError as error:
        raise UserError("\n".join([str(error), *told])) from error
    return [*told, *(f"{'  ' * line.startswith(' ')}{one_line(line)}" for line in lines)]


def _fill(
    filler: Filler, lesson: str | None, column: str | None, sheet_name: str
) -> tuple[dict[str, Filling], list[str]]:
    """Each lesson's filling, and what to tell of them."""
    standing, sheet = filler.standing, filler.sheet
    lessons = _lessons(standing, filler.folder, lesson)
    hidden = [name for name in lessons if filler.is_anonymous(name)]
    named = [name for name in lessons if name not in hidden]
    columns = {}
    if filler.platform == "moodle":
        columns = pairing.moodle_columns(sheet, named, standing, column=column, file=sheet_name)
    elif named:
        columns = pairing.canvas_columns(sheet, named, standing.course, column=column)
    fillings = {name: filler.fill(name, each) for name, each in columns.items()}
    fillings |= {name: filler.pack_only(name) for name in hidden}

    lines = [line for filling in fillings.values() for line in filling.lines]
    rest = [name for name in named if name not in columns]
    if rest and filler.platform == "canvas" and not column:
        lines.append(f"No column was found for {', '.join(rest)}. Use --lesson and --column.")
    unread = (file for file in standing.unread if file.lesson in {None, *fillings})
    lines += [f"Not graded: {file.name}: {file.cause}" for file in unread]
    return fillings, [*lines, *drafts(standing), *standing.warnings]


def _write(filler: Filler, fillings: dict[str, Filling], out: Path, upload: Path) -> list[str]:
    sheet, table, lines = filler.sheet, filler.table, []
    grades, feedback = _WHERE_TO_UPLOAD[filler.platform]
    numbers = {place: mark for each in fillings.values() for place, mark in each.numbers.items()}
    if not all(map(filler.is_anonymous, fillings)):
        if upload != out:
            write_atomically(out, table.with_numbers(numbers, decimal_mark=sheet.decimal_mark))
            lines.append(
                f"{out} is for your own records: {filler.platform.title()} imports only CSV."
            )
        text = table if table.encoding else table.as_csv()
        write_atomically(upload, text.with_numbers(numbers, decimal_mark=sheet.decimal_mark))
        lines.append(f'Wrote {upload}. Upload it with "{grades}".')
    for name, filling in fillings.items():
        packed = out.with_name(f"{out.stem}-feedback-{name}.zip")
        write_zip(packed, filling.pages)
        lines.append(f'Wrote {packed}. Upload it with "{feedback}".')
    return [*lines, _FRESH_WORKSHEET] if filler.platform == "moodle" else lines


def _upload_name(out: Path, template: Path, table: Table, folder: Path) -> Path:
    """The platforms import CSV alone. A workbook that is asked for gets one beside it."""
    is_workbook = out.suffix.lower() == ".xlsx"
    if is_workbook and table.encoding:
        raise UserError("The platforms import only CSV, so the name after --out must end in .csv.")
    upload = out.with_suffix(".csv") if is_workbook else out
    for path in (out, upload):
        if path.exists() and path.samefile(template):
            raise UserError(f"--out would overwrite {template}. Give it another name.")
        if path.resolve().parent == folder.resolve() and path.name in REPORTS:
            raise UserError(f"The class folder has its own {path.name}. Give --out another name.")
    return upload


def _lessons(standing: Standing, folder: Path, wanted: str | None) -> list[str]:
    if not standing.lessons:
        raise UserError(f"Nothing has been graded in {folder}. Run so3 grade first.")
    if wanted is None:
        return list(standing.lessons)
    lesson = standing.course.find(wanted)
    if lesson not in standing.lessons:
        raise UserError(f"{folder} has no marks for {lesson}, only {', '.join(standing.lessons)}.")
    return [lesson]
