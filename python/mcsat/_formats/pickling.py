"""Terms as flat lists, which `pickle` can hold however deep the terms are.

Pickles of released versions must keep opening, so the kinds of nodes are part of the format.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from .. import _native
from .._base.objects import upward
from .._terms.declarations import BOUND, POWER, RECURSIVE, FuncDeclRef, declaration_with_id, symbol
from .._terms.expressions import BOOL, AnyExpr, sort_with_id, wrap
from .._terms.shapes import PARTS, datatype_of
from .._theories.arithmetic import REAL
from .._theories.complex import ComplexVal

# The nodes, each after its arguments, and the positions of the roots among them.
Encoded: TypeAlias = tuple[list[tuple[Any, ...]], list[int]]


def encode(roots: Sequence[int]) -> Encoded:
    """Native terms in a form that means the same in any process."""
    positions = {term: position for position, term in enumerate(_native.subterms(roots))}
    return [_encode_node(term, positions) for term in positions], [positions[root] for root in roots]


def _encode_node(term: int, positions: dict[int, int]) -> tuple[Any, ...]:
    (operator, name, indices), sort = _native.head(term), sort_with_id(_native.classify(term)[0])
    if operator in ("symbol", "function"):
        return operator, name, sort, _native.tag(term)
    if operator == BOUND:
        return "symbol", name, sort, _native.tag(term) or f"{BOUND} at {positions[term]}"
    if operator in PARTS:
        args = [positions[arg] for arg in _native.arguments(term)]
        return "datatype", sort_with_id(datatype_of(term)), operator, indices, args
    if operator != "value":
        return operator, sort if operator == "const" else indices, [positions[arg] for arg in _native.arguments(term)]
    if sort is BOOL:
        return "truth", term
    if sort is REAL:
        if (formula := _native.formula(term)) != term:
            return "computed", encode([formula])
        return "algebraic", _native.minimal_polynomial(term), _native.root_index(term)
    if sort._is_complex:
        return "pair", wrap(term).real_part(), wrap(term).imag_part()
    return "literal", sort, _native.index(term)


def decode(encoded: Encoded, owner: str = "") -> list[int]:
    """The inverse of `encode`. With an `owner`, the recursive functions are its own, and others' definitions stay."""
    nodes, roots = encoded
    terms: list[int] = []
    for node in nodes:
        terms.append(_decode_node(node, terms, owner))
    return [terms[root] for root in roots]


def _decode_node(node: tuple[Any, ...], terms: list[int], owner: str) -> int:
    match node:
        case ("symbol" | "function") as kind, name, sort, tag:
            is_foreign = tag.startswith(RECURSIVE) and tag != POWER and not tag.endswith(owner)
            return symbol(name, sort._id, kind == "function", f"{tag} {owner}" if is_foreign else tag)
        case "truth", truth:
            return int(truth)
        case "algebraic", coefficients, place:
            return _native.root_of(coefficients, place)
        case "computed", formula:
            return _native.simplify(decode(formula)[0])
        case "pair", real, imag:
            return ComplexVal(real, imag)._id
        case "literal", sort, number:
            return _native.literal(sort._id, number)
        case "datatype", sort, operator, indices, args:
            return _native.datatype_operator(sort._id, operator, indices).apply([terms[arg] for arg in args])
        case "const", sort, [element]:
            return _native.constant_array(sort._id, terms[element])
    operator, indices, args = node
    return _native.Operator(operator, *indices).apply([terms[arg] for arg in args])


def decode_one(encoded: Encoded) -> AnyExpr:
    """The one term that was encoded. Pickles name this, so it is part of their format."""
    return wrap(decode(encoded)[0])


def decode_declaration(encoded: Encoded) -> FuncDeclRef:
    """The declaration at the top of the one term that was encoded. Pickles name this, so it is part of their format."""
    return declaration_with_id(decode(encoded)[0])


upward.reduce = lambda term, is_declaration: (decode_declaration if is_declaration else decode_one, (encode([term]),))
