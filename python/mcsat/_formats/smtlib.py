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
from .._native import display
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
from .._theories.arrays import ArraySort, ArraySortRef
from .._theories.datatypes import DatatypeSortRef, create
from .pickling import decode, encode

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
        """Let scripts use a sort undeclared, and its constructors and accessors if it is a datatype."""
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
    return f"(define-fun {display(declaration._id)} ({signature}) {declaration.range().sexpr()}\n  {body})"


class _Script:
    """Collects declarations. Symbols that share a name are told apart, since SMT-LIB has no overloading."""

    def __init__(self, names: Iterable[str]) -> None:
        self.lines: list[str] = []
        self.sorts: set[SortRef] = set()
        self.sort_names = set(_BUILT_IN_SORTS)
        self.wanted = set(names)
        self.taken = set(_BUILT_IN)
        self.renamings: list[tuple[int, int]] = []
        # The names of constructors and fields, and the datatypes that stand in for those of which one was taken.
        self.parts: set[str] = set()
        self.twins: dict[SortRef, SortRef] = {}

    def unique(self, name: str) -> str:
        name = name.translate(UNWRITABLE)
        unique, number = name, 0
        while unique in self.taken or (number and unique in self.wanted):
            number += 1
            unique = f"{name}!{number}"
        self.taken.add(unique)
        return unique

    def rename(self, term: int, name: str, sort: SortRef, is_function: bool) -> int:
        self.renamings.append((term, _native.symbol(self.unique(name), sort._id, is_function, "")))
        return self.renamings[-1][1]

    def twin(self, sort: SortRef) -> SortRef:
        if isinstance(sort, ArraySortRef):
            return ArraySort(*map(self.twin, [*sort._domain, sort._range]))
        return self.twins.get(sort, sort)

    def texts(self, terms: Sequence[int]) -> list[str]:
        """Native terms under the names of the script."""
        terms = _native.replace(terms, self.renamings)
        if self.twins:
            nodes, roots = encode(terms)
            terms = decode(
                ([tuple(self.twin(x) if isinstance(x, SortRef) else x for x in node) for node in nodes], roots)
            )
        return list(map(display, terms))

    def declare_family(self, sort: DatatypeSortRef) -> None:
        description, family = sort._describe(), list(map(sort_with_id, _native.family(sort._id)))
        for member in family:
            self.claim(member)

        def part(name: str) -> str:
            self.parts.add(unique := self.unique(name))
            return unique

        def field(name: str, held: SortRef | int) -> tuple[str, SortRef | int]:
            if isinstance(held, SortRef):
                self.declare_sort(held)
            return part(name), held if isinstance(held, int) else self.twin(held)

        twins = create(
            [(own, [(part(name), [field(*x) for x in fields]) for name, fields in cases]) for own, cases in description]
        )
        self.twins |= {member: twin for member, twin in zip(family, twins, strict=True) if twin is not member}
        self.lines.append(_native.declaration(twins[0]._id) or "")

    def claim(self, sort: SortRef) -> None:
        """Gives a sort its name, for good."""
        if sort.name() in self.sort_names or sort.name() != sort.name().translate(UNWRITABLE):
            raise UnsupportedError(f"a sort's name is taken, or SMT-LIB cannot write it; rename {sort.name()!r}")
        self.sort_names.add(sort.name())
        self.sorts.add(sort)

    def declare_sort(self, sort: SortRef) -> None:
        if sort in self.sorts:
            return
        self.sorts.add(sort)
        if sort._is_complex:
            raise UnsupportedError("SMT-LIB has no complex numbers; use a Real for each part, or pickle the terms")
        if isinstance(sort, ArraySortRef):
            for part in [*sort._domain, sort._range]:
                self.declare_sort(part)
        elif isinstance(sort, DatatypeSortRef):
            self.declare_family(sort)
        elif sort.kind() == kinds.Z3_UNINTERPRETED_SORT:
            self.claim(sort)
            self.lines.append(_native.declaration(sort._id) or "")

    def declare(self, term: int, is_array: bool, is_free: bool) -> None:
        (kind, name, _), sort = _native.head(term), sort_with_id(_native.classify(term)[0])
        self.declare_sort(sort)
        if kind == BOUND and (name in _BUILT_IN or name in self.parts or name != name.translate(UNWRITABLE)):
            self.renamings.append(
                (term, _native.symbol(f"{name.translate(UNWRITABLE)}!", sort._id, False, f"{BOUND} for {term}"))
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
            name, *parameters, body = self.texts([function, *parts])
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
    # A binder's variable must not hide a constructor or a field, so these get their names first.
    for part in sorted(parts, key=lambda part: _native.head(part)[0] == BOUND):
        text.declare(part, part in operands, part in free)
    text.define(definitions)
    renamed = zip(stated, text.texts(assertions), strict=True)
    commands = [f"({head} {term}{tail})" for (head, _, tail), term in renamed]
    return "".join(f"{line}\n" for line in text.lines + commands)


def dimacs(assertions: Sequence[int], include_names: bool) -> str:
    """The clauses of native formulas, and then perhaps a comment with the atom of each variable."""
    _, atoms, clauses = _native.skeleton(assertions)
    lines = [f"p cnf {len(atoms)} {len(clauses)}", *(" ".join(map(str, [*clause, 0])) for clause in clauses)]
    named = [(number, atom) for number, atom in enumerate(atoms, 1) if include_names and atom is not None]
    lines += [f"c {number} {' '.join(display(atom).splitlines())}" for number, atom in named]
    return "".join(f"{line}\n" for line in lines)


upward.sexpr, upward.serialize = display, serialize
