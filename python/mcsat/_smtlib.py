"""Reading and writing SMT-LIB."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from . import _kinds, _native
from ._arrays import ArraySortRef
from ._ast import AstVector, Context
from ._declarations import Const, FuncDeclRef, declaration_with_id
from ._elements import DatatypeRef, DatatypeSortRef
from ._errors import ParseError, SortError
from ._exact import describe
from ._expressions import BOOL, BoolRef, ExprRef, SortRef, sort_with_id, to_sort, wrap

__all__ = ["parse_smt2_file", "parse_smt2_string"]

Declarations = Mapping[str, FuncDeclRef | ExprRef]

# A declaration of one of these would hide the operator or be refused, with or without bars.
_BUILT_IN = {"true", "false", "not", "and", "or", "xor", "ite", "distinct", "abs", "div", "mod", "select", "store"}
_BUILT_IN |= {"=>", "=", "+", "-", "*", "/", "^", "<", "<=", ">", ">=", "to_real", "to_int", "is_int", "concat"}


def formulas(terms: Iterable[int]) -> AstVector[BoolRef]:
    """The objects for native formulas."""
    return AstVector(BoolRef(term, BOOL) for term in terms)


def read(reader: _native.Reader, script: str | bytes) -> AstVector[BoolRef]:
    """The assertions of a script."""
    if not isinstance(script, (str, bytes)):
        raise SortError(f"expected SMT-LIB text, not {describe(script)}")
    try:
        return formulas(reader.read(script.decode() if isinstance(script, bytes) else script))
    except UnicodeError as error:
        raise ParseError(f"SMT-LIB text must be UTF-8: {error}") from None


def parse_smt2_string(
    s: str | bytes,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Declarations | None = None,
    ctx: Context | None = None,
) -> AstVector[BoolRef]:
    """The assertions of a script, which may use `sorts` and `decls` undeclared. Its checks are not run."""
    for declared in (decls or {}).values():
        if not isinstance(declared, (FuncDeclRef, ExprRef)):
            raise SortError(f"decls must hold functions and terms, not {describe(declared)}")
    named_sorts = [(name, to_sort(sort)._id) for name, sort in (sorts or {}).items()]
    return read(_native.Reader(named_sorts, [(name, term._id) for name, term in (decls or {}).items()]), s)


def parse_smt2_file(
    f: str | os.PathLike[str],
    sorts: Mapping[str, SortRef] | None = None,
    decls: Declarations | None = None,
    ctx: Context | None = None,
) -> AstVector[BoolRef]:
    """Like `parse_smt2_string`, for a file."""
    return parse_smt2_string(Path(f).read_bytes(), sorts, decls)


def _members(parts: Iterable[int]) -> list[DatatypeRef]:
    """Those of these native terms that are members of enumerations."""
    values = (wrap(part) for part in parts if _native.classify(part)[1])
    return [value for value in values if isinstance(value, DatatypeRef)]


def display(term: int) -> str:
    """A native term, with the members of enumerations under their names."""
    names = [(member._id, Const(str(member), member.sort())._id) for member in _members(_native.subterms([term]))]
    return _native.display(_native.replace([term], names)[0])


def definition(declaration: FuncDeclRef, value: int) -> str:
    """The `define-fun` that gives a symbol a native value."""
    parameters = [Const(f"x!{position}", sort) for position, sort in enumerate(declaration._domain)]
    cases = []
    while parameters and len(parts := _native.arguments(value)) > 1:
        value, *point, result = parts
        tests = " ".join(f"(= {name} {display(part)})" for name, part in zip(parameters, point, strict=True))
        cases.append(f"(ite {f'(and {tests})' if len(point) > 1 else tests} {display(result)} ")
    body = "".join(cases) + display(_native.arguments(value)[0] if parameters else value) + ")" * len(cases)
    signature = " ".join(f"({parameter} {parameter.sort().sexpr()})" for parameter in parameters)
    return f"(define-fun {_native.display(declaration._id)} ({signature}) {declaration.range().sexpr()} {body})"


class _Script:
    """Collects declarations. Symbols that share a name are told apart, since SMT-LIB has no overloading."""

    def __init__(self, names: Iterable[str]) -> None:
        self.lines: list[str] = []
        self.sorts: set[SortRef] = set()
        self.wanted = set(names)
        self.taken = set(_BUILT_IN)
        self.renamings: list[tuple[int, int]] = []

    def rename(self, term: int, name: str, sort: SortRef, is_function: bool) -> int:
        unique, number = name, 0
        while unique in self.taken or (number and unique in self.wanted):
            number += 1
            unique = f"{name}!{number}"
        self.taken.add(unique)
        self.renamings.append((term, _native.symbol(unique, sort._id, is_function, "")))
        return self.renamings[-1][1]

    def declare_sort(self, sort: SortRef) -> None:
        if sort in self.sorts:
            return
        self.sorts.add(sort)
        if isinstance(sort, ArraySortRef):
            for part in [*sort._domain, sort._range]:
                self.declare_sort(part)
        elif isinstance(sort, DatatypeSortRef):
            members = [self.rename(sort._member(i)._id, name, sort, False) for i, name in enumerate(sort._members)]
            constructors = " ".join(f"({_native.display(member)})" for member in members)
            self.lines.append(f"(declare-datatypes (({sort.sexpr()} 0)) (({constructors})))")
        elif sort.kind() == _kinds.Z3_UNINTERPRETED_SORT:
            self.lines.append(f"(declare-sort {sort.sexpr()} 0)")

    def declare(self, term: int) -> None:
        (kind, name, _), sort = _native.head(term), sort_with_id(_native.classify(term)[0])
        self.declare_sort(sort)
        if kind in ("symbol", "function"):
            self.lines.append(declaration_with_id(self.rename(term, name, sort, kind == "function")).sexpr())


def script(assertions: Sequence[int]) -> str:
    """The declarations and the `assert` commands for native formulas."""
    parts = _native.subterms(assertions)
    text = _Script(_native.head(part)[1] for part in parts)
    for part in parts:
        text.declare(part)
    commands = [f"(assert {_native.display(formula)})" for formula in _native.replace(assertions, text.renamings)]
    return "".join(f"{line}\n" for line in text.lines + commands)
