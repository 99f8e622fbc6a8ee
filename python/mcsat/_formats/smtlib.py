"""Reading and writing SMT-LIB, and writing DIMACS."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from .. import _native
from .._base import kinds
from .._base.contexts import Context, get_ctx
from .._base.exact import describe, to_name
from .._base.objects import upward
from .._errors import ParseError, SortError, StateError, UnsupportedError
from .._terms.collections import AstVector
from .._terms.declarations import (
    BOUND,
    POWER,
    Const,
    FuncDeclRef,
    Function,
    declaration_with_id,
    is_recursive,
    refuse_special,
)
from .._terms.expressions import BOOL, AnyExpr, BoolRef, ExprRef, SortRef, sort_with_id, to_sort, wrap
from .._terms.shapes import COUNTS, shape
from .._theories.arrays import ArraySortRef
from .._theories.elements import DatatypeRef, DatatypeSortRef

__all__ = ["ParserContext", "deserialize", "parse_smt2_file", "parse_smt2_string"]

Declarations = Mapping[str, FuncDeclRef | ExprRef]

# A declaration of one of these would hide an operator or a sort, or be refused, with or without bars.
_BUILT_IN = {"true", "false", "!", "_", "as", "let", "forall", "exists", *kinds._OF_OPERATOR}
_BUILT_IN -= {"neg", "root", "const", "complex", *COUNTS}
_BUILT_IN |= {"bvnego", "bvuaddo", "bvsaddo", "bvusubo", "bvssubo", "bvumulo", "bvsmulo", "bvsdivo"}
_BUILT_IN_SORTS = {"Bool", "Int", "Real", "Array"}
# What no symbol of SMT-LIB can hold.
UNWRITABLE = str.maketrans("|\\\0", "___")


def formulas(terms: Iterable[int]) -> AstVector[BoolRef]:
    """The objects for native formulas."""
    return AstVector(map(wrap, terms))


class ParserContext:
    """Reads SMT-LIB scripts. What one declares, the next may use."""

    def __init__(self, ctx: Context | None = None) -> None:
        self.ctx = get_ctx(ctx)
        self._reader = _native.Reader()

    def add_sort(self, sort: SortRef) -> None:
        """Let scripts use a sort undeclared, and its members if it is an enumeration."""
        self._name_sort(to_sort(sort).name(), sort)

    def add_decl(self, decl: FuncDeclRef) -> None:
        """Let scripts use a function or a variable undeclared."""
        self._name_term(str(decl), decl)

    def from_string(self, s: str | bytes) -> AstVector[BoolRef]:
        """The assertions of a script. Its checks are not run."""
        return formulas(self._read(s, with_objectives=False))

    def _read(self, s: str | bytes, with_objectives: bool) -> list[int]:
        if not isinstance(s, (str, bytes)):
            raise SortError(f"expected SMT-LIB text, not {describe(s)}")
        try:
            return self._reader.read(s.decode() if isinstance(s, bytes) else s, os.urandom(16).hex(), with_objectives)
        except UnicodeError as error:
            raise ParseError(f"SMT-LIB text must be UTF-8: {error}") from None

    def _name_sort(self, name: str, sort: SortRef) -> None:
        self._reader.name_sort(to_name(name), to_sort(sort)._id)
        if isinstance(sort, DatatypeSortRef):
            for index, member in enumerate(sort._members):
                self._name_term(member, sort._member(index))

    def _name_term(self, name: str, declared: FuncDeclRef | ExprRef) -> None:
        is_operator = isinstance(declared, FuncDeclRef) and type(declared) is not FuncDeclRef and declared.arity()
        if is_operator or not isinstance(declared, (FuncDeclRef, ExprRef)):
            raise SortError(f"expected a declared function or a term, not {describe(declared)}")
        self._reader.name_term(to_name(name), declared._id)


def parse_smt2_string(
    s: str | bytes,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Declarations | None = None,
    ctx: Context | None = None,
) -> AstVector[BoolRef]:
    """The assertions of a script, which may use `sorts` and `decls` undeclared. Its checks are not run."""
    parser = ParserContext(ctx)
    for name, sort in (sorts or {}).items():
        parser._name_sort(name, sort)
    for name, declared in (decls or {}).items():
        parser._name_term(name, declared)
    return parser.from_string(s)


def parse_smt2_file(
    f: str | os.PathLike[str],
    sorts: Mapping[str, SortRef] | None = None,
    decls: Declarations | None = None,
    ctx: Context | None = None,
) -> AstVector[BoolRef]:
    """Like `parse_smt2_string`, for a file."""
    return parse_smt2_string(Path(f).read_bytes(), sorts, decls)


def serialize(term: ExprRef) -> str:
    """A script whose one assertion has the term as its one argument."""
    return script([Function("F", term.sort(), BOOL)(term)._id])


def deserialize(st: str) -> AnyExpr:
    """The term of a text from `serialize`."""
    assertions = parse_smt2_string(st)
    if len(assertions) != 1 or assertions[0].num_args() != 1:
        raise ParseError("expected a text from serialize(), which has one assertion with one argument")
    return assertions[0].arg(0)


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
    return f"(define-fun {_native.display(declaration._id)} ({signature}) {declaration.range().sexpr()}\n  {body})"


class _Script:
    """Collects declarations. Symbols that share a name are told apart, since SMT-LIB has no overloading."""

    def __init__(self, names: Iterable[str]) -> None:
        self.lines: list[str] = []
        self.sorts: set[SortRef] = set()
        self.sort_names = set(_BUILT_IN_SORTS)
        self.wanted = set(names)
        self.taken = set(_BUILT_IN)
        self.renamings: list[tuple[int, int]] = []

    def rename(self, term: int, name: str, sort: SortRef, is_function: bool) -> int:
        name = name.translate(UNWRITABLE)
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
        if sort._is_complex:
            raise UnsupportedError("SMT-LIB has no complex numbers; use a Real for each part, or pickle the terms")
        if sort.kind() in (kinds.Z3_DATATYPE_SORT, kinds.Z3_UNINTERPRETED_SORT):
            if sort.name() in self.sort_names or sort.name() != sort.name().translate(UNWRITABLE):
                raise UnsupportedError(f"a sort's name is taken, or SMT-LIB cannot write it; rename {sort.name()!r}")
            self.sort_names.add(sort.name())
        if isinstance(sort, ArraySortRef):
            for part in [*sort._domain, sort._range]:
                self.declare_sort(part)
        elif isinstance(sort, DatatypeSortRef):
            members = [self.rename(sort._member(i)._id, name, sort, False) for i, name in enumerate(sort._members)]
            constructors = " ".join(f"({_native.display(member)})" for member in members)
            self.lines.append(f"(declare-datatypes (({sort.sexpr()} 0)) (({constructors})))")
        elif sort.kind() == kinds.Z3_UNINTERPRETED_SORT:
            self.lines.append(f"(declare-sort {sort.sexpr()} 0)")

    def declare(self, term: int, is_array: bool, is_free: bool) -> None:
        (kind, name, _), sort = _native.head(term), sort_with_id(_native.classify(term)[0])
        self.declare_sort(sort)
        if kind == BOUND and (name in _BUILT_IN or name != name.translate(_UNWRITABLE)):
            self.renamings.append(
                (term, _native.symbol(f"{name.translate(_UNWRITABLE)}!", sort._id, False, f"{BOUND} for {term}"))
            )
        if kind in ("symbol", "function") and _native.tag(term) != POWER:
            renamed = self.rename(term, name, sort, kind == "function" and (is_recursive(term) or not is_array))
            if is_free and not is_recursive(term):
                self.lines.append(declaration_with_id(renamed).sexpr())

    def define(self, definitions: Mapping[int, list[int]]) -> None:
        heads, bodies = [], []
        for function, parts in definitions.items():
            if not parts:
                raise StateError(f"{_native.head(function)[1]!r} has no definition: call RecAddDefinition")
            name, *parameters, body = map(_native.display, _native.replace([function, *parts], self.renamings))
            declared = declaration_with_id(function)
            pairs = (f"({x} {sort.sexpr()})" for x, sort in zip(parameters, declared._domain, strict=True))
            heads.append(f"({name} ({' '.join(pairs)}) {declared._range.sexpr()})")
            bodies.append(body)
        self.lines += [f"(define-funs-rec ({' '.join(heads)})\n  ({' '.join(bodies)}))"] if heads else []


def script(asserted: Sequence[int], objectives: Sequence[tuple[str, int, str]] = ()) -> str:
    """The declarations, the definitions and the commands for native formulas, and for terms between two texts."""
    stated = [*(("assert", formula, "") for formula in asserted), *objectives]
    assertions = [term for _, term, _ in stated]
    refuse_special(assertions, "writing SMT-LIB")
    free = dict.fromkeys(_native.symbols(assertions))
    definitions = {f: _native.definition(f) for f in free if is_recursive(f) and _native.tag(f) != POWER}
    parts = _native.subterms([*assertions, *(part for terms in definitions.values() for part in terms)])
    # A function among these is used by `AsArray`.
    operands = {arg for part in parts for arg in shape(part).args}
    text = _Script(_native.head(part)[1] for part in parts)
    for part in parts:
        text.declare(part, part in operands, part in free)
    text.define(definitions)
    renamed = zip(stated, _native.replace(assertions, text.renamings), strict=True)
    commands = [f"({head} {_native.display(term)}{tail})" for (head, _, tail), term in renamed]
    return "".join(f"{line}\n" for line in text.lines + commands)


def dimacs(assertions: Sequence[int], include_names: bool) -> str:
    """The clauses of native formulas, and then perhaps a comment with the atom of each variable."""
    _, atoms, clauses = _native.skeleton(assertions)
    lines = [f"p cnf {len(atoms)} {len(clauses)}", *(" ".join(map(str, [*clause, 0])) for clause in clauses)]
    named = [(number, atom) for number, atom in enumerate(atoms, 1) if include_names and atom is not None]
    lines += [f"c {number} {' '.join(display(atom).splitlines())}" for number, atom in named]
    return "".join(f"{line}\n" for line in lines)


upward.sexpr, upward.serialize = display, serialize
