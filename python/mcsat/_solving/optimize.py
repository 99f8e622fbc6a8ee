"""The optimiser."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from html import escape
from pathlib import Path
from typing import Any, NamedTuple, overload

from .. import _native
from .._base.contexts import Context
from .._base.exact import describe, flatten, to_fraction, to_name
from .._base.objects import Z3PPObject
from .._base.parameters import ParamDescrsRef
from .._errors import SortError, StateError
from .._formats import smtlib
from .._terms.collections import AstVector
from .._terms.declarations import refuse_special
from .._terms.expressions import BOOL, BoolRef, ExprRef, Operand, to_term, wrap
from .._theories.arithmetic import ArithRef, Int, Real
from .._theories.builders import Bool, If, Sum
from .._theories.numbers import IntVal, RealVal
from .model import ModelRef
from .results import CheckSatResult, Statistics
from .solver import Solver

__all__ = ["Optimize", "OptimizeObjective"]

# The factor of infinity, a native number, and the factor of an infinitesimal.
Bound = tuple[int, int, int]
SOFT = "assert-soft"


class _Entry(NamedTuple):
    """One call of `maximize`, `minimize` or `add_soft`."""

    command: str
    term: Any
    weight: Fraction = Fraction(1)
    group: str = ""

    def attributes(self) -> str:
        if self.command != SOFT:
            return ""
        group = f" :id {Bool(self.group.translate(smtlib.UNWRITABLE)).sexpr()}" if self.group else ""
        return f" :weight {_number(self.weight).sexpr()}{group}"

    def cost(self, is_whole: bool) -> Any:
        if self.command == SOFT:
            return If(self.term, 0, _number(self.weight) if is_whole else RealVal(self.weight))
        return -self.term if self.command == "maximize" else self.term


@dataclass
class _Goal:
    """An objective, or a group of soft constraints."""

    place: int
    bounds: Sequence[Bound] = field(default_factory=tuple)


def _number(value: Fraction) -> ArithRef:
    return IntVal(value.numerator) if value.denominator == 1 else RealVal(value)


class OptimizeObjective:
    """What the last check has shown of one optimum. A bit-vector counts as an unsigned integer.

    A bound may have the constant `oo` or `epsilon`. Both bounds are the same after `sat`.
    """

    def __init__(self, opt: Optimize, value: int, is_max: bool) -> None:
        self._opt, self._goal, self._is_max = opt, opt._goals[value], is_max

    def lower(self) -> ArithRef:
        """The optimum is at least this."""
        return self._term(0)

    def upper(self) -> ArithRef:
        """The optimum is at most this."""
        return self._term(1)

    def lower_values(self) -> AstVector[ArithRef]:
        """The numbers `a`, `b` and `c` for which `lower()` is `a*oo + b + c*epsilon`."""
        return self._parts(0)

    def upper_values(self) -> AstVector[ArithRef]:
        """Like `lower_values`, for `upper()`."""
        return self._parts(1)

    def value(self) -> ArithRef:
        """The optimum. After `unknown` it is the bound that no model exceeds."""
        return self.upper() if self._is_max else self.lower()

    def __str__(self) -> str:
        return f"{self._goal.place}:{self._is_max}"

    def _bound(self, side: int) -> Bound:
        if not self._goal.bounds:
            raise StateError("the objective has no value yet: call check() first")
        return self._goal.bounds[side]

    def _parts(self, side: int) -> AstVector[ArithRef]:
        infinite, number, tiny = self._bound(side)
        return AstVector([IntVal(infinite), wrap(number), IntVal(tiny)])

    def _term(self, side: int) -> ArithRef:
        infinite, number, tiny = self._bound(side)
        base: ArithRef = wrap(number)
        if not infinite and not tiny:
            return base
        unit, exact = Int("oo") if infinite else Real("epsilon"), _native.fraction(number)
        offset = unit if infinite + tiny > 0 else -1 * unit
        return offset if exact == (0, 1) else (RealVal(Fraction(*exact)) if exact else base) + offset


class Optimize(Z3PPObject):
    """Finds the best model. `check` says `sat` only of a proved optimum.

    Objectives rank in the order in which they are given, unless `set(priority="box")` or `"pareto"` says otherwise.
    """

    def __init__(self, optimize: Context | None = None, ctx: Context | None = None) -> None:
        self._plain = Solver(ctx=ctx or optimize)
        self.ctx = self._plain.ctx
        self._entries: list[tuple[_Goal, _Entry]] = []
        self._goals: list[_Goal] = []
        self._scopes: list[tuple[int, int]] = []
        self._best: _native.Model | None = None
        self._on_model: Callable[[ModelRef], object] | None = None

    def set(self, *args: object, **keys: object) -> None:
        """Set options, as for a `Solver`."""
        self._plain.set(*args, **keys)

    def help(self) -> None:
        """Print the options."""
        self._plain.help()

    def param_descrs(self) -> ParamDescrsRef:
        """The options."""
        return self._plain.param_descrs()

    def add(self, *args: Operand) -> None:
        """Assert formulas, or lists of them."""
        self._plain.add(*args)

    assert_exprs = add

    def __iadd__(self, fml: Operand) -> Optimize:
        self.add(fml)
        return self

    def assert_and_track(self, a: Operand, p: BoolRef | str) -> None:
        """Assert `a`, for which the Boolean variable `p`, or the one of that name, stands in `unsat_core`."""
        self._plain.assert_and_track(a, p)

    @overload
    def add_soft(self, arg: BoolRef | bool, weight: object = "1", id: object = None) -> OptimizeObjective: ...
    @overload
    def add_soft(self, arg: Iterable[Operand], weight: object = "1", id: object = None) -> list[OptimizeObjective]: ...
    def add_soft(self, arg: Any, weight: object = "1", id: object = None) -> Any:
        """Wish for a formula, or for each of a list. An `id` is one objective: the least weight of its false ones."""
        group = "" if id is None else f"k!{id}" if isinstance(id, int) else to_name(id)
        entries = [_Entry(SOFT, BOOL.cast(formula), to_fraction(weight), group) for formula in flatten([arg])]
        handles = [self._add(entry) for entry in entries]
        return handles if isinstance(arg, Iterable) and not isinstance(arg, ExprRef) else handles[0]

    def maximize(self, arg: Operand) -> OptimizeObjective:
        """Make a number or an unsigned bit-vector greatest."""
        return self._add(_Entry("maximize", to_term(arg)))

    def minimize(self, arg: Operand) -> OptimizeObjective:
        """Make a number or an unsigned bit-vector least."""
        return self._add(_Entry("minimize", to_term(arg)))

    def set_initial_value(self, var: ExprRef, value: Operand) -> None:
        """Have the next check try this value first for a variable."""
        self._plain.set_initial_value(var, value)

    def set_on_model(self, on_model: Callable[[ModelRef], object] | None) -> None:
        """Have checks call this, on another thread, with their first model and each better one.

        It can read the bounds so far, and call `interrupt`. If it raises, so does the check.
        """
        if not (on_model is None or callable(on_model)):
            raise SortError(f"expected a function that takes a model, not {describe(on_model)}")
        self._on_model = on_model

    def push(self) -> None:
        """Open a scope."""
        self._plain.push()
        self._scopes.append((len(self._entries), len(self._goals)))

    def pop(self) -> None:
        """Close a scope, and take back its assertions and objectives."""
        self._plain.pop()
        entries, goals = self._scopes.pop()
        del self._entries[entries:], self._goals[goals:]

    def __enter__(self) -> Optimize:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def check(self, *assumptions: Operand) -> CheckSatResult:
        """Optimise under `assumptions`. After `unknown` or Ctrl-C, the best model and the bounds so far can be read."""
        native, raised = self._plain._solver, list[BaseException]()

        def hear(model: _native.Model, bounds: list[list[Bound]]) -> None:
            self._note(model, bounds)
            try:
                if self._on_model and not raised:
                    self._on_model(ModelRef(model))
            except BaseException as error:
                raised.append(error)
                self.interrupt()

        native.set_on_model(hear if self._on_model else None)
        try:
            answer = self._plain.check(*assumptions)
        finally:
            native.set_on_model(None)
            self._note(*native.standing())
        if raised:
            raise raised.pop()
        return answer

    def interrupt(self) -> None:
        """From another thread or from `on_model`: make the running check answer `unknown`."""
        self._plain.interrupt()

    def reason_unknown(self) -> str:
        """Why the last check answered `unknown`: as for a `Solver`, or `"incomplete"`."""
        return self._plain.reason_unknown()

    def model(self) -> ModelRef:
        """The best model that the last check found."""
        return self._plain.model() if self._best is None else ModelRef(self._best)

    def unsat_core(self) -> AstVector[BoolRef]:
        """Labels and assumptions that the last check found to contradict the assertions."""
        return self._plain.unsat_core()

    def lower(self, obj: OptimizeObjective) -> ArithRef:
        """The same as `obj.lower()`."""
        return _handle(obj).lower()

    def upper(self, obj: OptimizeObjective) -> ArithRef:
        """The same as `obj.upper()`."""
        return _handle(obj).upper()

    def lower_values(self, obj: OptimizeObjective) -> AstVector[ArithRef]:
        """The same as `obj.lower_values()`."""
        return _handle(obj).lower_values()

    def upper_values(self, obj: OptimizeObjective) -> AstVector[ArithRef]:
        """The same as `obj.upper_values()`."""
        return _handle(obj).upper_values()

    def from_string(self, s: str | bytes) -> None:
        """Add the assertions and the objectives of an SMT-LIB script. Its checks are not run."""
        parser = self._plain._parser
        terms, aims = parser._read(s, with_objectives=True), parser._reader.aims()
        count = len(terms) - len(aims)
        with_terms = zip(aims, map(wrap, terms[count:]), strict=True)
        entries = [_Entry(command, term, Fraction(*weight), group) for (command, weight, group), term in with_terms]
        # A script that is refused must leave nothing behind.
        trial = Optimize()
        for target in (trial, self):
            for entry in entries:
                target._add(entry)
            target.add(smtlib.formulas(terms[:count]))

    def from_file(self, filename: str | os.PathLike[str]) -> None:
        """Like `from_string`, for a file."""
        self.from_string(Path(filename).read_bytes())

    def assertions(self) -> AstVector[BoolRef]:
        """The assertions of all open scopes, without the soft ones."""
        return self._plain.assertions()

    def objectives(self) -> AstVector[Any]:
        """The objectives, each as a term that is to be least."""
        costs: list[list[Any]] = [[] for _ in self._goals]
        with_fractions = {goal.place for goal, entry in self._entries if entry.weight.denominator > 1}
        for goal, entry in self._entries:
            costs[goal.place].append(entry.cost(goal.place not in with_fractions))
        return AstVector(Sum(parts) if len(parts) > 1 else parts[0] for parts in costs)

    def statistics(self) -> Statistics:
        """Counters of all checks so far."""
        return self._plain.statistics()

    def sexpr(self) -> str:
        """An SMT-LIB script that has the answer of `check()`."""
        priority = self._plain._solver.option("priority")
        objectives = [(entry.command, entry.term._id, entry.attributes()) for _, entry in self._entries]
        script = smtlib.script(self._plain._problem(), objectives)
        return f"(set-option :opt.priority {priority})\n" * (priority != "lex") + f"{script}(check-sat)\n"

    __repr__ = sexpr

    def use_pp(self) -> bool:
        """False: it prints as SMT-LIB."""
        return False

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self.sexpr())}</pre>"

    def translate(self, target: Context) -> Optimize:
        """A new optimiser with these assertions, objectives and options, and no open scope."""
        copy = Optimize(ctx=target)
        copy._plain = self._plain.translate(target)
        for _, entry in self._entries:
            copy._add(entry)
        return copy

    def __copy__(self) -> Optimize:
        return self.translate(self.ctx)

    def __deepcopy__(self, memo: dict[int, Any]) -> Optimize:
        return self.__copy__()

    def _add(self, entry: _Entry) -> OptimizeObjective:
        refuse_special([entry.term._id], "an objective")
        weight = _number(entry.weight)._id
        place = self._plain._solver.add_objective(entry.command, entry.term._id, weight, entry.group)
        if place == len(self._goals):
            self._goals.append(_Goal(place))
        self._entries.append((self._goals[place], entry))
        return OptimizeObjective(self, place, entry.command == "maximize")

    def _note(self, model: _native.Model | None, bounds: list[list[Bound]]) -> None:
        self._best = model
        for goal, ends in zip(self._goals, bounds, strict=True):
            goal.bounds = ends


def _handle(obj: object) -> OptimizeObjective:
    if not isinstance(obj, OptimizeObjective):
        raise SortError(f"expected what maximize, minimize or add_soft returned, not {describe(obj)}")
    return obj
