"""Tests of what a term is. Each takes any object."""

from collections.abc import Callable
from typing import TypeGuard

from .. import _native
from .._base import kinds
from .._terms.ast import AstRef
from .._terms.declarations import FREE, FuncDeclRef, role
from .._terms.expressions import BoolRef, ExprRef, SortRef
from .arithmetic import ArithRef, ArithSortRef
from .arrays import ArrayRef, ArraySortRef
from .bitvectors import BitVecNumRef, BitVecRef, BitVecSortRef
from .complex import ComplexRef, ComplexSortRef
from .numbers import AlgebraicNumRef, IntNumRef, RatNumRef
from .quantifiers import PatternRef, QuantifierRef

__all__ = [
    "eq", "is_K", "is_add", "is_algebraic_value", "is_and", "is_app", "is_app_of", "is_arith", "is_arith_sort",
    "is_array", "is_array_sort", "is_as_array", "is_ast", "is_bool", "is_bv", "is_bv_sort", "is_bv_value", "is_complex",
    "is_complex_sort", "is_const", "is_const_array", "is_default", "is_distinct", "is_div", "is_eq", "is_expr",
    "is_false", "is_finite_domain", "is_finite_domain_sort", "is_finite_domain_value", "is_finite_set",
    "is_finite_set_sort", "is_fp", "is_fp_sort", "is_fp_value", "is_fprm", "is_fprm_sort", "is_fprm_value",
    "is_func_decl", "is_ge", "is_gt", "is_idiv", "is_implies", "is_int", "is_int_value", "is_is_int", "is_le", "is_lt",
    "is_map", "is_mod", "is_mul", "is_not", "is_or", "is_pattern", "is_quantifier", "is_rational_value",
    "is_re", "is_real", "is_select", "is_seq", "is_sort", "is_store", "is_string", "is_string_value", "is_sub",
    "is_to_int", "is_to_real", "is_true", "is_var",
]  # fmt: skip


def is_ast(a: object) -> TypeGuard[AstRef]:
    """Whether `a` is a term, a sort or a declaration."""
    return isinstance(a, AstRef)


def is_expr(a: object) -> TypeGuard[ExprRef]:
    """Whether `a` is a term."""
    return isinstance(a, ExprRef)


def is_app(a: object) -> TypeGuard[ExprRef]:
    """Whether `a` is a term other than a `Var`, a quantifier or a lambda."""
    return isinstance(a, ExprRef) and not is_var(a) and not is_quantifier(a)


def is_quantifier(a: object) -> TypeGuard[QuantifierRef]:
    """Whether `a` is a quantifier or a lambda."""
    return isinstance(a, QuantifierRef)


def is_pattern(a: object) -> TypeGuard[PatternRef]:
    """Whether `a` is a pattern."""
    return isinstance(a, PatternRef)


def is_var(a: object) -> bool:
    """Whether `a` is a `Var`."""
    return isinstance(a, ExprRef) and role(a._id) == FREE


def is_as_array(n: object) -> bool:
    """Whether `n` is a term of the form `AsArray(f)`."""
    return isinstance(n, ExprRef) and _native.head(n._id)[0] == "function"


def is_complex(a: object) -> TypeGuard[ComplexRef]:
    """Whether `a` is a complex term."""
    return isinstance(a, ComplexRef)


def is_complex_sort(s: object) -> TypeGuard[ComplexSortRef]:
    """Whether `s` is the sort of complex numbers."""
    return isinstance(s, ComplexSortRef)


def is_sort(s: object) -> TypeGuard[SortRef]:
    """Whether `s` is a sort."""
    return isinstance(s, SortRef)


def is_func_decl(a: object) -> TypeGuard[FuncDeclRef]:
    """Whether `a` is a declaration."""
    return isinstance(a, FuncDeclRef)


def is_bool(a: object) -> TypeGuard[BoolRef]:
    """Whether `a` is a formula."""
    return isinstance(a, BoolRef)


def is_arith(a: object) -> TypeGuard[ArithRef]:
    """Whether `a` is an integer or real term."""
    return isinstance(a, ArithRef)


def is_arith_sort(s: object) -> TypeGuard[ArithSortRef]:
    """Whether `s` is the sort Int or Real."""
    return isinstance(s, ArithSortRef)


def is_int_value(a: object) -> TypeGuard[IntNumRef]:
    """Whether `a` is a value of sort Int."""
    return isinstance(a, IntNumRef)


def is_rational_value(a: object) -> TypeGuard[RatNumRef]:
    """Whether `a` is a rational value of sort Real."""
    return isinstance(a, RatNumRef)


def is_algebraic_value(a: object) -> TypeGuard[AlgebraicNumRef]:
    """Whether `a` is an irrational value."""
    return isinstance(a, AlgebraicNumRef)


def is_bv(a: object) -> TypeGuard[BitVecRef]:
    """Whether `a` is a bit-vector term."""
    return isinstance(a, BitVecRef)


def is_bv_sort(s: object) -> TypeGuard[BitVecSortRef]:
    """Whether `s` is a sort of bit-vectors."""
    return isinstance(s, BitVecSortRef)


def is_bv_value(a: object) -> TypeGuard[BitVecNumRef]:
    """Whether `a` is a bit-vector value."""
    return isinstance(a, BitVecNumRef)


def is_array(a: object) -> TypeGuard[ArrayRef]:
    """Whether `a` is an array."""
    return isinstance(a, ArrayRef)


def is_array_sort(a: object) -> bool:
    """Whether `a` is a sort of arrays, or a term of one."""
    return isinstance(a, (ArraySortRef, ArrayRef))


def is_int(a: object) -> TypeGuard[ArithRef]:
    """Whether `a` is a term of sort Int."""
    return is_arith(a) and a.is_int()


def is_real(a: object) -> TypeGuard[ArithRef]:
    """Whether `a` is a term of sort Real."""
    return is_arith(a) and a.is_real()


def is_true(a: object) -> bool:
    """Whether `a` is the term `True`."""
    return is_bool(a) and a.py_value() is True


def is_false(a: object) -> bool:
    """Whether `a` is the term `False`."""
    return is_bool(a) and a.py_value() is False


def is_const(a: object) -> bool:
    """Whether `a` is a term without arguments: a variable or a value."""
    return is_app(a) and not is_as_array(a) and not _native.arguments(a._id)


def is_app_of(a: object, k: int) -> bool:
    """Whether `a` is a term whose declaration is of the kind `k`."""
    return is_app(a) and a.kind() == k


def eq(a: AstRef, b: AstRef) -> bool:
    """Whether two terms, sorts or declarations are the same, part for part."""
    return a.eq(b)


def _headed_by(kind: int, form: str) -> Callable[[object], bool]:
    def test(a: object) -> bool:
        return is_app_of(a, kind)

    test.__doc__ = f"Whether `a` is a term of the form `{form}`."
    return test


def _never(a: object, /) -> bool:
    """False: mcsat has no such terms or sorts."""
    return False


is_and = _headed_by(kinds.Z3_OP_AND, "And(...)")
is_or = _headed_by(kinds.Z3_OP_OR, "Or(...)")
is_not = _headed_by(kinds.Z3_OP_NOT, "Not(p)")
is_implies = _headed_by(kinds.Z3_OP_IMPLIES, "Implies(p, q)")
is_eq = _headed_by(kinds.Z3_OP_EQ, "x == y")
is_distinct = _headed_by(kinds.Z3_OP_DISTINCT, "Distinct(...)")
is_add = _headed_by(kinds.Z3_OP_ADD, "x + y")
is_sub = _headed_by(kinds.Z3_OP_SUB, "x - y")
is_mul = _headed_by(kinds.Z3_OP_MUL, "x * y")
is_div = _headed_by(kinds.Z3_OP_DIV, "real / real")
is_idiv = _headed_by(kinds.Z3_OP_IDIV, "integer / integer")
is_mod = _headed_by(kinds.Z3_OP_MOD, "x % y")
is_le = _headed_by(kinds.Z3_OP_LE, "x <= y")
is_lt = _headed_by(kinds.Z3_OP_LT, "x < y")
is_ge = _headed_by(kinds.Z3_OP_GE, "x >= y")
is_gt = _headed_by(kinds.Z3_OP_GT, "x > y")
is_is_int = _headed_by(kinds.Z3_OP_IS_INT, "IsInt(x)")
is_to_int = _headed_by(kinds.Z3_OP_TO_INT, "ToInt(x)")
is_to_real = _headed_by(kinds.Z3_OP_TO_REAL, "ToReal(x)")
is_select = _headed_by(kinds.Z3_OP_SELECT, "array[i]")
is_store = _headed_by(kinds.Z3_OP_STORE, "Store(array, i, v)")
is_const_array = _headed_by(kinds.Z3_OP_CONST_ARRAY, "K(sort, v)")
is_map = _headed_by(kinds.Z3_OP_ARRAY_MAP, "Map(f, ...)")
is_K = is_const_array

is_default = _never
is_seq = is_string = is_string_value = is_re = is_finite_set = is_finite_set_sort = _never
is_fp = is_fp_sort = is_fp_value = is_fprm = is_fprm_sort = is_fprm_value = _never
is_finite_domain = is_finite_domain_sort = is_finite_domain_value = _never
