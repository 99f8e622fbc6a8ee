"""Formulas, and the builders that take terms of any sort. Those with any number of arguments also take lists."""

import functools
import operator
from collections.abc import Callable, Iterable
from typing import Any

from .._base.contexts import Context
from .._base.exact import decoded, describe, flatten, to_integer
from .._base.kinds import Z3_OP_NOT
from .._errors import SortError
from .._native import Operator
from .._terms.declarations import Const, Consts, FreshConst
from .._terms.expressions import (
    AND,
    BOOL,
    DISTINCT,
    ITE,
    NOT,
    OR,
    XOR,
    AnyExpr,
    BoolRef,
    ExprRef,
    Operand,
    common_sort,
    connect,
    new,
)
from .._terms.shapes import TRUE_ID, count
from .arithmetic import ADD, INT, MUL, REAL, ArithRef

__all__ = [
    "And", "AtLeast", "AtMost", "Bool", "BoolVal", "BoolVector", "Bools", "Distinct", "FreshBool", "If", "Implies",
    "Not", "Or", "PbEq", "PbGe", "PbLe", "Product", "Sum", "Xor", "mk_not",
]  # fmt: skip

IMPLIES = Operator("=>")


def _operands(args: Iterable[Any]) -> list[Operand]:
    return [arg for arg in flatten(args) if not isinstance(arg, Context)]


def Bool(name: str | int, ctx: Context | None = None) -> BoolRef:
    """The Boolean variable of this name."""
    variable: BoolRef = Const(name, BOOL)
    return variable


def Bools(names: str | Iterable[str], ctx: Context | None = None) -> list[BoolRef]:
    """Boolean variables: `p, q = Bools("p q")`."""
    return Consts(names, BOOL)


def BoolVector(prefix: str, sz: int, ctx: Context | None = None) -> list[BoolRef]:
    """`sz` Boolean variables, named `prefix__0` and so on."""
    return [Bool(f"{decoded(prefix)}__{index}") for index in range(sz)]


def FreshBool(prefix: str = "b", ctx: Context | None = None) -> BoolRef:
    """A Boolean variable that differs from every other."""
    variable: BoolRef = FreshConst(BOOL, prefix)
    return variable


def BoolVal(val: object, ctx: Context | None = None) -> BoolRef:
    """The formula `True` or `False`."""
    return BoolRef(BOOL._literal(bool(val)), BOOL)


def _junction(connective: Operator, args: tuple[Operand, ...]) -> BoolRef:
    if len(args) == 2 and type(args[0]) is BoolRef is type(args[1]):  # Only a shortcut.
        formula = new(BoolRef)
        formula._id, formula._sort = connective.binary(args[0]._id, args[1]._id), BOOL
        return formula
    formulas = args[0] if len(args) == 1 and type(args[0]) is list else args
    ids = [formula._id for formula in formulas if type(formula) is BoolRef]
    return BoolRef(connective.apply(ids), BOOL) if len(ids) == len(formulas) else connect(connective, _operands(args))


def And(*args: Operand) -> BoolRef:
    """The conjunction. That of nothing is true."""
    return _junction(AND, args)


def Or(*args: Operand) -> BoolRef:
    """The disjunction. That of nothing is false."""
    return _junction(OR, args)


def Not(a: Operand, ctx: Context | None = None) -> BoolRef:
    """The negation."""
    return connect(NOT, (a,))


def mk_not(a: Operand) -> BoolRef:
    """The negation, or what `a` negates."""
    formula: BoolRef = a.arg(0) if type(a) is BoolRef and a.kind() == Z3_OP_NOT else Not(a)
    return formula


def Implies(a: Operand, b: Operand, ctx: Context | None = None) -> BoolRef:
    """The implication."""
    return connect(IMPLIES, (a, b))


def Xor(a: Operand, b: Operand, ctx: Context | None = None) -> BoolRef:
    """The exclusive or."""
    return connect(XOR, (a, b))


def If(a: Operand, b: Operand, c: Operand, ctx: Context | None = None) -> AnyExpr:
    """`b` where the formula `a` holds, and else `c`."""
    sort = common_sort((b, c))
    return sort._class(ITE.apply([BOOL._coerce(a), sort._coerce(b), sort._coerce(c)]), sort)


def Distinct(*args: Operand) -> BoolRef:
    """The formula that says that no two of the terms are equal."""
    terms = _operands(args)
    if len(terms) < 2:
        return BoolRef(TRUE_ID, BOOL)
    sort = common_sort(terms)
    return BoolRef(DISTINCT.apply([sort._coerce(term) for term in terms]), BOOL)


def _fold(native: Operator, python: Callable[[Any, Any], Any], unit: int, operands: list[Operand]) -> Any:
    if not any(isinstance(operand, ExprRef) for operand in operands):
        return functools.reduce(python, operands, unit)
    sort = common_sort(operands)
    if sort not in (BOOL, INT, REAL):
        return functools.reduce(python, map(sort.cast, operands))
    sort = INT if sort is BOOL else sort
    return ArithRef(native.apply([sort._coerce(operand) for operand in operands]), sort)


def Sum(*args: Operand) -> Any:
    """The sum, in which a formula counts as 1 or 0. That of Python numbers alone is a Python number."""
    return _fold(ADD, operator.add, 0, _operands(args))


def Product(*args: Operand) -> Any:
    """The product. That of Python numbers alone is a Python number."""
    return _fold(MUL, operator.mul, 1, _operands(args))


def _count(comparison: str, pairs: Iterable[tuple[Operand, int]], bound: int) -> BoolRef:
    formulas, weights = [], []
    for pair in pairs:
        if not isinstance(pair, (tuple, list)) or len(pair) != 2:
            raise SortError(f"expected a pair of a formula and its weight, not {describe(pair)}")
        formulas.append(BOOL._coerce(pair[0]))
        weights.append(to_integer(pair[1]))
    return BoolRef(count(comparison, formulas, weights, to_integer(bound)), BOOL)


def PbLe(args: Iterable[tuple[Operand, int]], k: int) -> BoolRef:
    """Says that the weights of the true formulas add up to at most `k`: `PbLe([(p, 2), (q, 3)], 4)`."""
    return _count("<=", args, k)


def PbGe(args: Iterable[tuple[Operand, int]], k: int) -> BoolRef:
    """Like `PbLe`, for at least `k`."""
    return _count(">=", args, k)


def PbEq(args: Iterable[tuple[Operand, int]], k: int, ctx: Context | None = None) -> BoolRef:
    """Like `PbLe`, for exactly `k`."""
    return _count("=", args, k)


def _counted(args: Iterable[Operand]) -> tuple[list[tuple[Operand, int]], int]:
    operands = _operands(args)
    if not operands or isinstance(operands[-1], (ExprRef, bool)):
        raise SortError("the last argument must be the bound, a Python int: AtMost(p, q, r, 1)")
    return [(formula, 1) for formula in operands[:-1]], operands[-1]


def AtMost(*args: Operand) -> BoolRef:
    """The formula that says that at most so many of the formulas hold: `AtMost(p, q, r, 1)`."""
    return PbLe(*_counted(args))


def AtLeast(*args: Operand) -> BoolRef:
    """Like `AtMost`, for at least so many."""
    return PbGe(*_counted(args))
