"""The helpers of `z3.z3util`."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from . import _native
from ._base import kinds
from ._base.contexts import get_version
from ._base.exact import flatten
from ._errors import InvalidValueError
from ._solving.model import ModelRef
from ._solving.results import sat, unknown
from ._solving.solver import Solver
from ._terms.declarations import Const
from ._terms.expressions import AnyExpr, BoolRef, ExprRef, Operand, SortRef, to_term, wrap
from ._theories.builders import And, Implies, Not, Or
from ._theories.predicates import is_const


def vset(seq: Iterable[Any], idfun: Callable[[Any], Hashable] | None = None, as_list: bool = True) -> Iterable[Any]:
    """The first of each group of items that are equal, or have an equal `idfun`."""
    firsts: dict[Hashable, Any] = {}
    for item in seq:
        firsts.setdefault(idfun(item) if idfun else item, item)
    return list(firsts.values()) if as_list else iter(firsts.values())


def get_z3_version(as_str: bool = False) -> str | tuple[int, ...]:
    """The version of mcsat."""
    return ".".join(map(str, get_version())) if as_str else get_version()


def ehash(v: ExprRef) -> str:
    """A text that differs between any two terms."""
    return f"{v}_{v.get_id()}_{v.sort_kind()}"


def is_expr_var(v: Any) -> bool:
    """Whether `v` is a variable."""
    return is_const(v) and v.kind() == kinds.Z3_OP_UNINTERPRETED


def is_expr_val(v: Any) -> bool:
    """Whether `v` is a value."""
    return is_const(v) and not is_expr_var(v)


def get_vars(f: Operand, rs: Iterable[ExprRef] | None = None) -> list[AnyExpr]:
    """The terms `rs`, and then the other variables of `f` from left to right."""
    variables = filter(is_expr_var, map(wrap, _native.subterms([to_term(f)._id])))
    return list(vset(itertools.chain(rs or [], variables), ExprRef.get_id))


def mk_var(name: str, vsort: SortRef) -> AnyExpr:
    """The same as `Const`."""
    return Const(name, vsort)


def get_models(f: Operand, k: int) -> list[ModelRef] | bool | None:
    """Up to `k` models that differ in a variable; `False` if there is none, and `None` if the solver gives up."""
    solver, variables = Solver(), get_vars(f)
    solver.add(f)
    models: list[ModelRef] = []
    while len(models) < k and (answer := solver.check()) == sat:
        models.append(solver.model())
        solver.add(Or([variable != models[-1].eval(variable, True) for variable in variables]))
    return None if k > 0 and answer == unknown else models or False


def prove(claim: Operand, assume: Operand = None, verbose: int = 0) -> tuple[bool | None, ModelRef | None]:
    """Whether `claim` follows from `assume`, or `None` if that stays unknown; and a counterexample."""
    models = get_models(Not(claim if assume is None else Implies(assume, claim)), 1)
    return (False, models[0]) if isinstance(models, list) else (None if models is None else True, None)


def is_tautology(claim: Operand, verbose: int = 0) -> bool | None:
    """Whether `claim` always holds, or `None` if that stays unknown."""
    return prove(claim)[0]


def is_contradiction(claim: Operand, verbose: int = 0) -> bool | None:
    """Whether `claim` never holds, or `None` if that stays unknown."""
    return prove(Not(claim))[0]


def exact_one_model(f: Operand) -> bool:
    """Whether `f` has one model and no other."""
    models = get_models(f, 2)
    return isinstance(models, list) and len(models) == 1


def myBinOp(op: int, *L: Any) -> AnyExpr:
    """The connective of this kind on those arguments that are terms; for one the term itself, and for none `None`."""
    connectives: dict[int, Any] = {kinds.Z3_OP_AND: And, kinds.Z3_OP_OR: Or, kinds.Z3_OP_IMPLIES: Implies}
    if op not in connectives:
        raise InvalidValueError(f"expected Z3_OP_AND, Z3_OP_OR or Z3_OP_IMPLIES, not {op!r}")
    terms = [term for term in flatten(L) if isinstance(term, ExprRef)]
    return connectives[op](*terms) if len(terms) > 1 else next(iter(terms), None)


def myAnd(*L: Any) -> AnyExpr:
    """`myBinOp` for `And`."""
    return myBinOp(kinds.Z3_OP_AND, *L)


def myOr(*L: Any) -> AnyExpr:
    """`myBinOp` for `Or`."""
    return myBinOp(kinds.Z3_OP_OR, *L)


def myImplies(a: Any, b: Any) -> AnyExpr:
    """`myBinOp` for `Implies`."""
    return myBinOp(kinds.Z3_OP_IMPLIES, a, b)


def Iff(f: Sequence[Operand]) -> BoolRef:
    """Says that each of two formulas implies the other."""
    return And(Implies(f[0], f[1]), Implies(f[1], f[0]))


def model_str(m: ModelRef | None, as_str: bool = True) -> Any:
    """The declarations of a model and their values, by name: as lines, or as pairs."""
    if not m:
        return str(m) if as_str else m
    pairs = [(declaration, m[declaration]) for declaration in sorted(m, key=str)]
    return "\n".join(f"{name} = {value}" for name, value in pairs) if as_str else pairs
