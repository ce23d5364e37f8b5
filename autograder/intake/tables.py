"""Reads a table as spreadsheets and platforms save it, and writes it back with a few cells set."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from autograder.common.decoding import Encoding, decode, mended
from so3ref.common.errors import UserError

MAX_BYTES = 50_000_000
_SEPARATORS = ",;\t|"
_SAMPLE = 100_000

# Counted from 0: the row, then the column.
Place = tuple[int, int]


@dataclass(frozen=True)
class Table:
    """Rows of trimmed text, all of one length, with the file they came from.

    Every row is there, empty ones and titles too, so row n is the spreadsheet's row n + 1.
    `written` has the same cells with their spaces and line breaks. `encoding` is None for a
    workbook, and `sheet` is then the title of the one that was read.
    """

    written: list[list[str]]
    data: bytes
    encoding: Encoding | None = None
    separator: str = ","
    sheet: str = ""

    @cached_property
    def rows(self) -> list[list[str]]:
        return _trimmed(self.written)

    @property
    def code_page(self) -> str:
        """The legacy code page that was assumed, if any: nothing in a file tells them apart."""
        name = self.encoding.name if self.encoding else ""
        return "" if name.startswith("utf") else name

    def with_numbers(self, numbers: Mapping[Place, Decimal], *, decimal_mark: str) -> bytes:
        """The file with these cells set. In a text file every other byte stays as it was."""
        if self.encoding is None:
            return _workbook_with(self.data, self.sheet, numbers)
        rows = _fields(decode(self.data)[0], self.separator)
        for (row, column), number in numbers.items():
            *cells, ending = rows[row]
            cells += [""] * (column + 1 - len(cells))
            text = f"{number:f}".replace(".", decimal_mark)
            quoted = self.separator in text or cells[column].startswith('"')
            cells[column] = f'"{text}"' if quoted else text
            rows[row] = [*cells, ending]
        return self.encoding.encode("".join(self.separator.join(r[:-1]) + r[-1] for r in rows))

    def as_csv(self) -> "Table":
        """A workbook's sheet as a CSV file, the only kind that the platforms import."""
        text = io.StringIO()
        csv.writer(text).writerows(self.written)
        return Table(self.written, text.getvalue().encode(), Encoding("utf-8"))


def read_table(path: Path, *, is_heading: Callable[[list[str]], object] = any) -> Table:
    """A CSV file in any common encoding and separator, or a sheet of an xlsx workbook.

    That is the first visible sheet with a row that `is_heading` accepts, and something below it.
    """
    if not path.is_file():
        raise UserError(f"{path} is not a file.")
    if path.stat().st_size > MAX_BYTES:
        raise UserError(f"{path} is larger than the limit of {MAX_BYTES // 10**6} MB for a table.")
    data = path.read_bytes()
    try:
        if data.startswith(b"PK\3\4"):
            sheet, rows = _sheet_with(is_heading, data)
            return Table(rows, data, sheet=sheet)
        text, encoding = decode(data)
    except ValueError as error:
        raise UserError(
            f"{path} cannot be read as a table: {error}. Save it as CSV or xlsx."
        ) from error
    separator = _separator(text)
    rows = [[_value(cell) for cell in row[:-1]] for row in _fields(mended(text), separator)]
    return Table(_even(rows), data, encoding, separator)


def _even(rows: list[list[str]]) -> list[list[str]]:
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _trimmed(rows: list[list[str]]) -> list[list[str]]:
    return [[" ".join(cell.split()) for cell in row] for row in rows]


def number_in(cell: str) -> Decimal | None:
    """12.50, 12,50, 1,000.00 or 1.000,00. The platforms always write the decimals."""
    match = re.fullmatch(r"(\d{1,3}(?:[., ']\d{3})+(?=[.,])|\d+)(?:[.,](\d+))?", cell)
    if not match:
        return None
    whole = re.sub(r"\D", "", match[1])
    return Decimal(f"{whole}.{match[2] or 0}")


def whole_number(cell: str) -> str:
    """An id without the decimals that a spreadsheet gave it, as in 1041.0."""
    return re.sub(r"^(\d+)[.,]00?$", r"\1", cell)


def _fields(text: str, separator: str) -> list[list[str]]:
    """Each row's cells exactly as written, quotes included, and then its line ending.

    The csv module forgets how a cell was quoted, so it cannot leave the others as they were.
    """
    mark = re.escape(separator)
    field = re.compile(rf'( *"(?:[^"]|"")*+" *|[^{mark}\r\n]*)({mark}|\r*\n|\r|\Z)')
    rows: list[list[str]] = []
    row: list[str] = []
    for match in field.finditer(text):
        row.append(match[1])
        if match[2] != separator:
            rows.append([*row, match[2]])
            row = []
            if match.end() == len(text):
                break
    return rows


def _value(cell: str) -> str:
    cell = cell.strip()
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        cell = cell[1:-1].replace('""', '"')
    # Exports write ="007" or '007 to keep a spreadsheet from dropping the zeros.
    guarded = re.fullmatch(r"""="(.*)"|'(\d+)""", cell)
    return (guarded[1] or guarded[2] or "") if guarded else cell


def _separator(text: str) -> str:
    """The separator that gives the most rows of one width, with no quote left astray."""
    if declared := re.match(r'"?sep=(.)"?\s', text, re.IGNORECASE):
        return declared[1]

    def merit(separator: str) -> tuple[int, int]:
        rows = [row[:-1] for row in _fields(text[:_SAMPLE], separator)]
        whole = (row for row in rows if not any('"' in _value(cell)[:1] for cell in row))
        widths = Counter(len(row) for row in whole if len(row) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    return max(_SEPARATORS, key=merit)


def _workbook(data: bytes, *, values: bool) -> Any:
    import openpyxl  # Slow to import, and most tables are CSV.

    try:
        return openpyxl.load_workbook(io.BytesIO(data), data_only=values)
    except Exception as error:  # openpyxl passes on whatever zipfile and the XML parser raise.
        raise ValueError("it is damaged, or not an xlsx workbook") from error


def _sheet_with(
    is_heading: Callable[[list[str]], object], data: bytes
) -> tuple[str, list[list[str]]]:
    sheets = [
        (sheet.title, _even([[_shown(cell) for cell in row] for row in sheet.iter_rows()]))
        for sheet in _workbook(data, values=True).worksheets
        if sheet.sheet_state == "visible"
    ]
    if not sheets:
        raise ValueError("it has no visible sheet")
    headed = (each for each in sheets if any(map(is_heading, _trimmed(each[1][:-1]))))
    return next(headed, sheets[0])


def _shown(cell: Any) -> str:
    """A cell's text, with the leading zeros that a format such as 000000 displays."""
    value = cell.value
    if isinstance(value, int | float) and value == int(value):
        padded = re.fullmatch("0+", cell.number_format)
        return str(int(value)).zfill(len(cell.number_format) if padded else 0)
    return "" if value is None else str(value)


def _workbook_with(data: bytes, title: str, numbers: Mapping[Place, Decimal]) -> bytes:
    book = _workbook(data, values=False)
    for (row, column), number in numbers.items():
        book[title].cell(row + 1, column + 1).value = float(number)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
