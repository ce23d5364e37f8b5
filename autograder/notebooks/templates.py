"""An assignment's notebook as it was handed out."""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from autograder.notebooks.cells import Cell, defined_names, line_digest, squeezed
from autograder.notebooks.parsing import Parsed, parse_cell
from autograder.notebooks.statements import Statement


@dataclass(frozen=True)
class Template:
    lesson: str
    cells: tuple[Cell, ...]
    questions: Mapping[str, tuple[str, ...]]
    """For each question that is marked automatically, the names that the student must define."""
    asserts: Mapping[str, str]
    """For those of them that are plain asserts, the tag of their cell."""
    written: tuple[str, ...]
    """The tags of the answer cells that a person marks."""
    editions: frozenset[str] = frozenset()
    """The digests of what earlier editions held."""
    has_ids: bool = True

    @cached_property
    def tagged(self) -> dict[str, Cell]:
        return {cell.tag: cell for cell in self.cells if cell.tag}

    @cached_property
    def exercises(self) -> tuple[str, ...]:
        """All the names that the student must define."""
        return tuple(dict.fromkeys(name for names in self.questions.values() for name in names))

    @cached_property
    def homes(self) -> dict[str, Cell]:
        """The answer cell of each of those names that the blank notebook shows."""
        answers = (cell for cell in self.cells if cell.is_answer and cell.is_code)
        found = {name: cell for cell in answers for name in defined_names(cell.text)}
        return {name: found[name] for name in self.exercises if name in found}

    @cached_property
    def current(self) -> frozenset[str]:
        return digests(self.cells)

    @cached_property
    def known(self) -> frozenset[str]:
        return self.current | self.editions

    def knows(self, line: str) -> bool:
        """Whether a line, without white space, is the course's in this or an earlier edition."""
        return line in self.lines or line_digest(line) in self.editions

    def knows_points(self, cell: Cell) -> bool:
        return cell.is_intact or line_digest(_points_line(cell)) in self.known

    def is_of_earlier_edition(self, cells: Iterable[Cell]) -> bool:
        return not (self.editions - self.current).isdisjoint(digests(cells))

    @cached_property
    def lines(self) -> frozenset[str]:
        return frozenset(line for cell in self.cells for line in cell.lines)

    @cached_property
    def by_lines(self) -> dict[tuple[str, ...], Cell]:
        return {cell.lines: cell for cell in self.cells}

    @cached_property
    def prose(self) -> str:
        """The text cells, hints and code samples included, without white space."""
        return "".join(line for cell in self.cells if not cell.is_code for line in cell.lines)

    @cached_property
    def parsed(self) -> dict[str, Parsed]:
        """The code cells by their text. Their statements are placed in cell 0."""
        return {cell.text: parse_cell(cell.text, 0) for cell in self.cells if cell.is_code}

    @property
    def setup(self) -> tuple[Statement, ...]:
        cell = self.tagged.get("setup")
        return self.parsed[cell.text].statements if cell and cell.is_code else ()

    @cached_property
    def testing(self) -> frozenset[str]:
        """The statements of plain tests that use an answer. The grader runs them, apart."""
        cells = (self.parsed[self.tagged[tag].text] for tag in self.asserts.values())
        statements = (each for cell in cells for each in cell.statements)
        return frozenset(
            s.text
            for s in statements
            if (s.reads | s.binds).intersection(self.exercises) or s.text.startswith("del ")
        )

    def holds(self, statement: Statement) -> bool:
        """Whether the statement is the course's own."""
        return squeezed(statement.text) in self._statements

    def as_begun(self, cells: Iterable[Cell]) -> "Template":
        """This one, which also holds the worked examples of the edition that these cells are of."""
        dropped = (
            cell
            for cell in cells
            if cell.is_code and not cell.is_answer and not self.lines.issuperset(cell.lines)
            if all(map(self.knows, cell.lines))
        )
        statements = (each for cell in dropped for each in parse_cell(cell.text, 0).statements)
        earlier = {squeezed(s.text) for s in statements if s.binds.isdisjoint(self.exercises)}
        if not earlier:
            return self
        begun = copy.copy(self)  # Unlike `replace`, this keeps what has been parsed.
        vars(begun)["_statements"] = self._statements | earlier
        return begun

    @cached_property
    def _statements(self) -> frozenset[str]:
        cells = self.parsed.values()
        return frozenset(squeezed(each.text) for cell in cells for each in cell.statements)


def digests(cells: Iterable[Cell]) -> frozenset[str]:
    """Of their lines and their points."""
    found: set[str] = set()
    for cell in cells:
        found.update(cell.digests, [line_digest(line)] if (line := _points_line(cell)) else [])
    return frozenset(found)


def _points_line(cell: Cell) -> str:
    is_number = isinstance(cell.points, int | float) and abs(cell.points) < 1e9
    return f"points of {cell.tag}: {cell.points:g}" if is_number else ""
