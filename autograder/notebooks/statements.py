"""A top-level statement, and what can be told about it without running it."""

import ast
import copy
import re
import symtable
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from so3ref.common.answers import Raised

Kind = Literal["import", "function", "constant", "other"]

_IMPORTS = (ast.Import, ast.ImportFrom)
_LOOPS = (ast.For, ast.While, ast.comprehension)
_SCRIPT = re.compile(r"(?:.*[/\\])?(\w[\w .()-]{0,99}\.py)")
_NAMES: frozenset[str] = frozenset()


@dataclass(frozen=True, eq=False)
class Statement:
    """The names are global ones, and those in the bodies of its functions count too."""

    text: str
    cell: int
    kind: Kind = "other"
    binds: frozenset[str] = _NAMES
    reads: frozenset[str] = _NAMES
    reads_at_once: frozenset[str] = _NAMES
    """Not those in the body of a plain function, which wait until it is called."""
    alters: frozenset[str] = _NAMES
    """Names whose attributes or items it assigns to."""
    rebinds: frozenset[str] = _NAMES
    """Names that its functions assign to, with `global`."""
    sources: frozenset[str] = _NAMES
    """What it imports, by full dotted name. With `import *`, it binds the name "*"."""
    imports: frozenset[str] = _NAMES
    """The same, with what its functions import. A relative name keeps its leading dots."""
    scripts: frozenset[str] = _NAMES
    """The `.py` files that it names, without their folders."""
    call: str = ""
    """The function's name, if the statement is no more than a call to it."""
    loops: bool = False
    is_blank: bool = False
    """A function that has yet to be written."""
    error: Raised | None = None
    """The syntax error that keeps it from running."""
    line: int = 0
    """Where it starts in its cell, counted from 1."""

    @property
    def from_library(self) -> bool:
        return any(module.split(".")[0] == "so3ref" for module in self.sources)


def statements_of(node: ast.stmt, text: str, cell: int) -> list[Statement]:
    """One statement, but for an import, which gives one for each name. Raises SyntaxError."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        return [_import(node, alias, cell) for alias in node.names]
    compile(text, "<cell>", "exec", dont_inherit=True)  # Finds more, such as a stray `return`.
    top = symtable.symtable(text, "<cell>", "exec")
    outer = top.get_symbols()
    inner = [symbol for symbol in _inner_symbols(top) if symbol.is_global()]
    read_outside = frozenset(each.get_name() for each in outer if each.is_referenced())
    reads = read_outside | {each.get_name() for each in inner if each.is_referenced()}
    is_function = isinstance(node, ast.FunctionDef) and not node.decorator_list
    nodes = list(ast.walk(node))
    parts = [] if isinstance(node, ast.FunctionDef) else nodes
    reads |= {
        root for part in parts if isinstance(part, ast.AugAssign) for root in _root(part.target)
    }
    statement = Statement(
        text,
        cell,
        kind="function" if is_function else "constant" if _is_constant(node) else "other",
        binds=frozenset(each.get_name() for each in outer if _is_bound(each, node))
        | {"*" for part in parts if isinstance(part, ast.alias) and part.name == "*"},
        reads=reads,
        reads_at_once=read_outside if is_function else reads,
        alters=frozenset(root for part in parts if _is_altered(part) for root in _root(part)),
        rebinds=frozenset(each.get_name() for each in inner if _is_bound(each, node)),
        sources=frozenset(source for part in parts for source in _sources(part)),
        imports=frozenset(
            name for part in nodes if type(part) in _IMPORTS for name in _imports(part)
        ),
        scripts=frozenset(name for part in nodes for name in _scripts(part)),
        call=_called_name(node),
        loops=any(isinstance(part, _LOOPS) for part in parts),
        is_blank=isinstance(node, ast.FunctionDef) and all(map(_is_placeholder, node.body)),
    )
    return [statement]


def _import(node: ast.Import | ast.ImportFrom, alias: ast.alias, cell: int) -> Statement:
    single = copy.copy(node)
    single.names = [alias]
    binds = frozenset([alias.asname or alias.name.split(".")[0]])
    sources, imports = frozenset(_sources(single)), frozenset(_imports(single))
    return Statement(ast.unparse(single), cell, "import", binds, sources=sources, imports=imports)


def _sources(node: ast.AST) -> list[str]:
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return [alias.name for alias in node.names] if isinstance(node, ast.Import) else []


def _imports(node: ast.AST) -> list[str]:
    if isinstance(node, ast.ImportFrom):
        package = "." * node.level + (f"{node.module}." if node.module else "")
        return [package + alias.name for alias in node.names]
    return _sources(node)


def _scripts(node: ast.AST) -> list[str]:
    text = node.value if isinstance(node, ast.Constant) else None
    is_name = isinstance(text, str) and text.endswith(".py") and len(text) < 1000
    return [found[1]] if is_name and (found := _SCRIPT.fullmatch(str(text))) else []


def _inner_symbols(table: symtable.SymbolTable) -> Iterator[symtable.Symbol]:
    for child in table.get_children():
        yield from child.get_symbols()
        yield from _inner_symbols(child)


def _is_bound(symbol: symtable.Symbol, node: ast.stmt) -> bool:
    return (symbol.is_assigned() or symbol.is_imported()) and not isinstance(node, ast.Delete)


def _is_altered(node: ast.AST) -> bool:
    return isinstance(node, ast.Attribute | ast.Subscript) and not isinstance(node.ctx, ast.Load)


def _root(node: ast.AST) -> list[str]:
    """The `a` of `a.b[c].d`, if there is one."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return [node.id] if isinstance(node, ast.Name) else []


def _is_constant(node: ast.stmt) -> bool:
    return isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant)


def _called_name(node: ast.stmt) -> str:
    match node:
        case ast.Expr(ast.Call(ast.Name(name))):
            return name
    return ""


def _is_placeholder(node: ast.stmt) -> bool:
    match node:
        case ast.Pass() | ast.Expr(ast.Constant()):
            return True
        case ast.Raise(ast.Name(name) | ast.Call(ast.Name(name))):
            return name == "NotImplementedError"
    return False


def bound_by(statements: Iterable[Statement]) -> set[str]:
    return {name for statement in statements for name in statement.binds}


def defined_by(statements: Iterable[Statement]) -> set[str]:
    """The names that they bind, other than by an import."""
    return bound_by(each for each in statements if each.kind != "import")
