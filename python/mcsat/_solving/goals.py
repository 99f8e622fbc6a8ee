"""Goals, which tactics work on, and probes, which measure them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from .. import _native
from .._base import kinds
from .._base.contexts import Context, get_ctx, main_ctx
from .._base.exact import describe, flatten, quote, to_fraction
from .._base.objects import Z3PPObject, pretty
from .._errors import InvalidValueError, SortError
from .._formats import smtlib
from .._formats.layout import Layout, Text
from .._terms.expressions import BOOL, AnyExpr, BoolRef, Operand, wrap
from .._terms.shapes import FALSE_ID
from .._theories.builders import And, BoolVal, Or
from .._theories.rewriting import simplify
from .model import ModelRef

__all__ = [
    "Z3_GOAL_OVER", "Z3_GOAL_PRECISE", "Z3_GOAL_UNDER", "Z3_GOAL_UNDER_OVER", "ApplyResult", "Goal", "Probe",
    "describe_probes", "is_probe", "probe_description", "probes",
]  # fmt: skip

Z3_GOAL_PRECISE, Z3_GOAL_UNDER, Z3_GOAL_OVER, Z3_GOAL_UNDER_OVER = range(4)


class Step(NamedTuple):
    """The way back from a model of what one tactic gave."""

    definitions: Sequence[tuple[int, int]] = ()
    """Symbols that are gone, each with a term that may use those before it."""
    auxiliaries: Sequence[int] = ()
    model: _native.Model | None = None
    """What decided the goal."""


class Goal(Z3PPObject):
    """A list of formulas, none of them a conjunction. It always has the way back to the models of earlier goals."""

    def __init__(
        self,
        models: bool = True,
        unsat_cores: bool = False,
        proofs: bool = False,
        ctx: Context | None = None,
        goal: None = None,
    ) -> None:
        self.ctx = get_ctx(ctx)
        self._formulas: list[int] = []
        self._steps: tuple[Step, ...] = ()

    def add(self, *args: Operand) -> None:
        """Add formulas, or lists of them."""
        self._add([BOOL._coerce(formula) for formula in flatten(args)])

    append = insert = assert_exprs = add

    def size(self) -> int:
        """The number of formulas."""
        return len(self._formulas)

    __len__ = size

    def get(self, i: int) -> BoolRef:
        """The formula at this position, from 0."""
        formula: BoolRef = wrap(self._formulas[i])
        return formula

    __getitem__ = get

    def __iter__(self) -> Iterator[BoolRef]:
        return map(wrap, self._formulas)

    def depth(self) -> int:
        """The number of tactics that led to it."""
        return len(self._steps)

    def inconsistent(self) -> bool:
        """Whether it is just `False`."""
        return self._formulas == [FALSE_ID]

    def prec(self) -> int:
        """`Z3_GOAL_PRECISE`: no tactic approximates."""
        return Z3_GOAL_PRECISE

    precision = prec

    def as_expr(self) -> BoolRef:
        """The conjunction of the formulas."""
        return self[0] if len(self) == 1 else And(list(self)) if self._formulas else BoolVal(True)

    def simplify(self, *arguments: object, **keywords: object) -> Goal:
        """The goal of the simplified formulas."""
        return self._then([simplify(self.as_expr())._id])

    def convert_model(self, model: ModelRef) -> ModelRef:
        """From a model of this goal, one of the goal that the first tactic was given."""
        if not isinstance(model, ModelRef):
            raise SortError(f"expected a model, not {describe(model)}")
        values = model._model.without([])
        for definitions, auxiliaries, found in reversed(self._steps):
            values = values if found is None else found.without([])
            for symbol, definition in definitions:
                values.set(symbol, values.eval(definition, True))
            values = values.without(auxiliaries)
        return ModelRef(values)

    def sexpr(self) -> str:
        """The formulas in SMT-LIB syntax."""
        return "(goal" + "".join(f"\n  {formula.sexpr()}" for formula in self) + ")"

    def dimacs(self, include_names: bool = True) -> str:
        """The formulas as clauses for a SAT solver. An atom of a theory is just a variable."""
        return smtlib.dimacs(self._formulas, include_names).removesuffix("\n")

    def translate(self, target: Context) -> Goal:
        """A copy."""
        copy = Goal(ctx=target)
        copy._formulas, copy._steps = self._formulas.copy(), self._steps
        return copy

    def __copy__(self) -> Goal:
        return self.translate(self.ctx)

    def __deepcopy__(self, memo: dict[int, Any]) -> Goal:
        return self.__copy__()

    def __reduce__(self) -> tuple[Any, ...]:
        raise SortError("a goal does not pickle; pickle its as_expr()")

    __repr__ = pretty

    def _layout(self, layout: Layout) -> Text:
        return layout(list(self))

    def _add(self, formulas: Sequence[int]) -> None:
        parts = _native.transform("split", formulas, _native.Stop(), 0)[0]
        if parts == [FALSE_ID]:
            self._formulas = parts
        elif not self.inconsistent():
            self._formulas += parts

    def _then(self, formulas: Sequence[int], step: Step | None = None) -> Goal:
        """The goal that one more tactic gives."""
        goal = Goal(ctx=self.ctx)
        goal._add(formulas)
        goal._steps = (*self._steps, step or Step())
        return goal


def to_goal(value: Goal | Operand) -> Goal:
    """`value`, or the goal of that formula."""
    if isinstance(value, Goal):
        return value
    goal = Goal()
    goal.add(value)
    return goal


class ApplyResult(Z3PPObject):
    """The goals that a tactic gave. The one that it was given has a model just if one of these has."""

    ctx = main_ctx()

    def __init__(self, goals: Sequence[Goal]) -> None:
        self._goals = list(goals)

    def __len__(self) -> int:
        return len(self._goals)

    def __getitem__(self, idx: int) -> Goal:
        return self._goals[idx]

    def as_expr(self) -> BoolRef:
        """The disjunction of the goals."""
        return self[0].as_expr() if len(self) == 1 else Or([goal.as_expr() for goal in self._goals])

    def sexpr(self) -> str:
        """The goals in SMT-LIB syntax."""
        return "(goals\n" + "".join(f"{goal.sexpr()}\n" for goal in self._goals) + ")"

    __repr__ = pretty

    def _layout(self, layout: Layout) -> Text:
        return layout(self._goals)


def _terms(goal: Goal, *operators: str) -> list[AnyExpr]:
    """The terms under the formulas that have one of these operators, or all."""
    parts = _native.subterms(goal._formulas)
    return [wrap(part) for part in parts if not operators or _native.head(part)[0] in operators]


def _variables(*sorts: int) -> Callable[[Goal], int]:
    return lambda goal: sum(variable.sort_kind() in sorts for variable in _terms(goal, "symbol"))


def _is_linear(term: AnyExpr) -> bool:
    are_open = [bool(_native.symbols([arg._id])) for arg in term.children()]
    name = _native.head(term._id)[0]
    return sum(are_open) < 2 if name == "*" else not any(are_open[name not in ("^", "root") :])


def _logic(*sorts: int, is_linear: bool = True) -> Callable[[Goal], bool]:
    def test(goal: Goal) -> bool:
        products = _terms(goal, "*", "/", "div", "mod", "^", "root")
        has_sorts = all(term.sort_kind() in (kinds.Z3_BOOL_SORT, *sorts) for term in _terms(goal))
        return has_sorts and not _terms(goal, "bound") and all(map(_is_linear, products)) == is_linear

    return test


_INT, _REAL, _BV = kinds.Z3_INT_SORT, kinds.Z3_REAL_SORT, kinds.Z3_BV_SORT
_PROBES: dict[str, tuple[str, Callable[[Goal], float]]] = {
    "size": ("the number of formulas", len),
    "depth": ("the number of tactics that led to the goal", Goal.depth),
    "num-exprs": ("the number of terms", lambda goal: len(_terms(goal)) - len(_terms(goal, "function"))),
    "num-consts": (
        "the number of variables that are not Boolean",
        lambda goal: sum(x.sort() is not BOOL for x in _terms(goal, "symbol")),
    ),
    "num-bool-consts": ("the number of Boolean variables", _variables(kinds.Z3_BOOL_SORT)),
    "num-arith-consts": ("the number of integer and real variables", _variables(_INT, _REAL)),
    "num-bv-consts": ("the number of bit-vector variables", _variables(_BV)),
    "has-quantifiers": ("whether there is a quantifier or a lambda", lambda goal: bool(_terms(goal, "bound"))),
    "has-patterns": ("whether there is a pattern", lambda goal: bool(_terms(goal, "pattern"))),
    "is-propositional": ("whether there are only Booleans", _logic()),
    "is-qfbv": ("whether the goal is in QF_BV", _logic(_BV)),
    "is-qflia": ("whether the goal is in QF_LIA", _logic(_INT)),
    "is-qflra": ("whether the goal is in QF_LRA", _logic(_REAL)),
    "is-qflira": ("whether the goal is in QF_LIRA", _logic(_INT, _REAL)),
    "is-qfnia": ("whether the goal is in QF_NIA, and not linear", _logic(_INT, is_linear=False)),
    "is-qfnra": ("whether the goal is in QF_NRA, and not linear", _logic(_REAL, is_linear=False)),
}


def _comparison(holds: Callable[[float, float], bool]) -> Callable[[Probe, Any], Any]:
    return lambda self, other: Probe(lambda goal: holds(self(goal), Probe(other)(goal)))


class Probe:
    """A measure of goals: one of `probes()`, a number, or a comparison of two. 0 counts as false."""

    def __init__(self, probe: str | float | Probe | Callable[[Goal], float], ctx: Context | None = None) -> None:
        self.ctx = get_ctx(ctx)
        self._measure: Callable[[Goal], float]
        if isinstance(probe, str):
            self._measure = _entry(probe)[1]
        elif callable(probe):
            self._measure = probe
        else:
            number = float(probe if isinstance(probe, bool) else to_fraction(probe))
            self._measure = lambda _: number

    def __call__(self, goal: Goal | Operand) -> float:
        return float(self._measure(to_goal(goal)))

    __lt__, __le__, __gt__, __ge__ = map(_comparison, (operator.lt, operator.le, operator.gt, operator.ge))
    __eq__, __ne__ = map(_comparison, (operator.eq, operator.ne))
    __hash__ = object.__hash__


def _entry(name: str) -> tuple[str, Callable[[Goal], float]]:
    if name not in _PROBES:
        raise InvalidValueError(f"there is no probe {quote(name)}; describe_probes() lists them")
    return _PROBES[name]


def is_probe(p: object) -> bool:
    """Whether `p` is a probe."""
    return isinstance(p, Probe)


def probes(ctx: Context | None = None) -> list[str]:
    """The names of the probes."""
    return list(_PROBES)


def probe_description(name: str, ctx: Context | None = None) -> str:
    """What a probe measures."""
    return _entry(name)[0]


def describe_probes() -> None:
    """Print the probes."""
    for name in probes():
        print(f"{name} : {probe_description(name)}")
