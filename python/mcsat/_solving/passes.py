"""The tactics that have a name, and the limits under which they run."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeAlias

from .. import _native
from .._base import options
from .._errors import LimitError, StateError, UnsupportedError
from .._terms.declarations import fresh, refuse_special
from .._terms.expressions import BOOL, BoolRef, Operand, wrap
from .._terms.shapes import BOOL_ID, FALSE_ID
from .checking import check
from .goals import Goal, Step
from .solver import Solver

__all__ = ["eliminate_quantifiers"]


@dataclass(frozen=True)
class Run:
    """What one application of a tactic hands down to its parts."""

    settings: Mapping[str, object] = field(default_factory=dict)
    """For the solvers that it starts."""
    deadline: float | None = None
    stop: _native.Stop = field(default_factory=_native.Stop)
    decides: bool = False
    """Whether only the answer counts, and not the form of the goals."""

    def configured(self, settings: Mapping[str, object]) -> Run:
        """With more options. Those that no solver has choose a form in Z3, and are ignored."""
        known = {
            name: value for name, value in settings.items() if name in options.descriptions() or options.is_of_z3(name)
        }
        solver, steering = _native.Solver(), options.Steering()
        for name, value in known.items():
            options.configure(solver, steering, name, value)
        ends = [self.deadline, time.monotonic() + steering.seconds if steering.seconds else None]
        return replace(self, settings={**self.settings, **known}, deadline=min(filter(None, ends), default=None))

    def seconds(self) -> float:
        """The time that is left, or 0 for any. Raises an error if the run is over."""
        if self.stop.is_set():
            raise LimitError("interrupted")
        if self.deadline is None:
            return 0
        if (left := self.deadline - time.monotonic()) <= 0:
            raise LimitError("timeout")
        return left


Action: TypeAlias = Callable[[Goal, Run], list[Goal]]


def eliminate_quantifiers(formula: Operand, timeout: float = 0) -> BoolRef:
    """An equivalent formula without quantifiers, which may range over Booleans, numbers and bit-vectors.

    After `timeout` milliseconds, unless that is 0, it raises `LimitError`.
    """
    return _eliminated(BOOL._coerce(formula), Run().configured({"timeout": timeout}))


def _eliminated(formula: int, run: Run) -> BoolRef:
    result: BoolRef = wrap(_native.eliminate(formula, run.stop, run.seconds()))
    return result


def _eliminate(goal: Goal, run: Run) -> list[Goal]:
    """As in Z3, quantifiers that cannot be eliminated stay."""
    formulas = []
    for formula in goal._formulas:
        try:
            formulas.append(_eliminated(formula, run)._id)
        except UnsupportedError:
            formulas.append(formula)
    return [goal._then(formulas)]


def _transform(name: str, goal: Goal, run: Run) -> list[Goal]:
    refuse_special(goal._formulas, f"the tactic {name!r}")
    formulas, definitions, new = _native.transform(name, goal._formulas, run.stop, run.seconds())
    auxiliaries = [fresh("k", BOOL_ID, False) for _ in new]
    parts = iter(_native.replace(formulas + definitions, list(zip(new, auxiliaries, strict=True))))
    formulas = [next(parts) for _ in formulas]
    return [goal._then(formulas, Step(list(zip(parts, parts, strict=True)), auxiliaries))]


def _decide(goal: Goal, run: Run) -> list[Goal]:
    refuse_special(goal._formulas, "a check")
    solver = Solver(ctx=goal.ctx)
    solver.set(**run.settings)
    if seconds := run.seconds():
        solver.set(timeout=seconds * 1000)
    solver._solver.add(goal._formulas)
    finding = check(solver._solver, [], run.stop, solver._steering.work)
    if finding.answer == "unknown":
        raise LimitError(finding.reason)
    return [goal._then([] if finding.answer == "sat" else [FALSE_ID], Step(model=finding.model))]


def _split_clause(goal: Goal, _: Run) -> list[Goal]:
    for position, formula in enumerate(goal._formulas):
        if _native.head(formula)[0] == "or":
            before, after = goal._formulas[:position], goal._formulas[position + 1 :]
            return [goal._then([*before, literal, *after]) for literal in _native.arguments(formula)]
    raise StateError("the tactic 'split-clause' failed: the goal has no clause")


def _fail(goal: Goal, _: Run) -> list[Goal]:
    raise StateError("the tactic 'fail' failed")


def _fail_if_undecided(goal: Goal, _: Run) -> list[Goal]:
    if len(goal) and not goal.inconsistent():
        raise StateError("the tactic 'fail-if-undecided' failed")
    return [goal]


def _needless(goal: Goal, run: Run) -> list[Goal]:
    if not run.decides:
        raise UnsupportedError("mcsat does not give this form; the tactic is only accepted, and skipped, in solver()")
    return [goal]


_GROUPS: list[tuple[str, str, Action]] = [
    ("solve-eqs", "replaces each variable that an equation defines", partial(_transform, "solve-eqs")),
    (
        "propagate-values propagate-values2",
        "uses the values of terms in the other formulas",
        partial(_transform, "propagate-values"),
    ),
    ("nnf", "moves negations down to the atoms, and keeps the quantifiers", partial(_transform, "nnf")),
    ("tseitin-cnf tseitin-cnf-core", "gives clauses, with new variables", partial(_transform, "tseitin-cnf")),
    ("bit-blast", "turns bit-vectors into Booleans", partial(_transform, "bit-blast")),
    ("qe qe2 qe_rec qe-light", "eliminates quantifiers", _eliminate),
    ("split-clause", "gives a goal for each literal of the first clause", _split_clause),
    ("skip", "does nothing", lambda goal, _: [goal]),
    ("fail", "always fails", _fail),
    ("fail-if-undecided", "fails unless the goal is empty or False", _fail_if_undecided),
    (
        "simplify ctx-simplify ctx-solver-simplify dom-simplify unit-subsume-simplify solver-subsumption aig der"
        " propagate-ineqs propagate-bv-bounds elim-uncnstr reduce-args reduce-bv-size max-bv-sharing macro-finder"
        " quasi-macros symmetry-reduce sat-preprocess",
        "applies simplify() to each formula",
        lambda goal, _: [goal.simplify()],
    ),
    (
        "smt sat default psat psmt nlsat qsat nlqsat qfuf qfidl qflia qflra qfnia qfnra qfnra-nlsat qfbv qfufbv qfaufbv"
        " qfauflia qffd lia lra lira nra bv ufbv uflra ufnia auflia auflira aufnira",
        "decides the goal, whatever its logic",
        _decide,
    ),
    (
        "elim-and elim-term-ite blast-term-ite cofactor-term-ite occf snf distribute-forall purify-arith factor fm"
        " normalize-bounds lia2pb lia2card pb2bv card2bv nla2bv eq2bv dt2bv bv1-blast ackermannize_bv bvarray2uf",
        "is skipped in solver(), and refused elsewhere",
        _needless,
    ),
]
# The description and the action of each tactic.
NAMED = {name: (description, action) for names, description, action in _GROUPS for name in names.split()}
