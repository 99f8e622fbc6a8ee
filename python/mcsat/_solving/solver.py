"""The solver."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any
from warnings import warn

from .. import _native
from .._base import options
from .._base.contexts import Context, get_ctx
from .._base.exact import flatten, quote, to_index, to_name
from .._base.objects import Z3PPObject, pretty
from .._base.parameters import ParamDescrsRef, ParamsRef
from .._errors import SortError, StateError
from .._formats import smtlib
from .._formats.layout import Layout, Text
from .._terms.collections import AstVector
from .._terms.declarations import SPECIAL, FuncDeclRef, refuse_special
from .._terms.expressions import BOOL, EQ, NOT, BoolRef, ExprRef, Operand, compare, to_term, wrap
from .._terms.shapes import TRUE_ID
from .._theories.arithmetic import ArithRef, to_number
from .._theories.builders import And, Bool, BoolVal, Implies, Not, Or
from .checking import Assumed, Finding, check
from .cluster import ClusterCheck
from .executors import DaskClient, require_executor
from .model import ModelRef
from .results import CheckSatResult, Statistics, sat, statistics_of, unknown
from .trace import Trace, TraceStep

__all__ = ["SimpleSolver", "Solver", "SolverFor"]


class Solver(Z3PPObject):
    """Decides whether formulas can be satisfied. `with solver:` opens a scope and closes it again.

    Threads may check different solvers at the same time. What a check found stays until the next check.
    """

    def __init__(self, solver: None = None, ctx: Context | None = None, logFile: None = None) -> None:
        if logFile is not None:
            warn("mcsat writes no logFile; to_smt2() gives the problem, and trace() the derivation", stacklevel=2)
        self.ctx = get_ctx(ctx)
        self._solver = _native.Solver()
        self._settings: dict[str, object] = {}
        self._steering = options.Steering()
        self._seconds = 0.0
        self._checks: set[_native.Stop] = set()
        self._cube_vars: AstVector[BoolRef] = AstVector()
        self.reset()
        self.set(**options.defaults | self.ctx._settings)

    def set(self, *args: object, **keys: object) -> None:
        """Set options: `set(timeout=1000)` or `set("timeout", 1000)`. `help` lists them."""
        if len(args) == 1 and isinstance(args[0], ParamsRef):
            keys = args[0]._settings | keys
            args = args[1:]
        for name, value in options.settings(args, keys).items():
            options.configure(self._solver, self._steering, name, value)
            # A copy of this solver would write over the file.
            if not name.startswith("certificate"):
                self._settings[name] = value

    def help(self) -> None:
        """Print the options."""
        for name, (default, text) in options.descriptions().items():
            print(f"{name} (default: {default}) {text}")

    def param_descrs(self) -> ParamDescrsRef:
        """The options."""
        return ParamDescrsRef()

    def add(self, *args: Operand) -> None:
        """Assert formulas, or lists of them."""
        if len(args) == 1 and type(args[0]) is BoolRef:
            self._solver.add_one(args[0]._id)
        else:
            self._solver.add([BOOL._coerce(formula) for formula in flatten(args)])

    append = insert = assert_exprs = add

    def __iadd__(self, fml: Operand) -> Solver:
        self.add(fml)
        return self

    def assert_and_track(self, a: Operand, p: BoolRef | str) -> None:
        """Assert `a`, for which the Boolean variable `p`, or the one of that name, stands in `unsat_core`."""
        label = BOOL.cast(Bool(to_name(p)) if isinstance(p, (str, bytes)) else p)
        self.add(Implies(label, a))
        self._solver.track(label._id)

    def assertions(self) -> AstVector[BoolRef]:
        """The assertions of all open scopes."""
        return smtlib.formulas(self._solver.assertions())

    def push(self) -> None:
        """Open a scope."""
        self._solver.push()

    def pop(self, num: int = 1) -> None:
        """Close `num` scopes, and take back their assertions."""
        self._solver.pop(to_index(num, "the number of scopes"))

    def num_scopes(self) -> int:
        """The number of open scopes."""
        return self._solver.scopes()

    def reset(self) -> None:
        """Take back all assertions and scopes. The options stay."""
        self._solver.reset()
        self._parser = smtlib.ParserContext()
        self._outcome: Finding | None = None

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def check(self, *assumptions: Operand, executor: Executor | DaskClient | None = None) -> CheckSatResult:
        """Decide whether the assertions and `assumptions` can be satisfied together.

        Other threads run meanwhile. Ctrl-C raises `KeyboardInterrupt`, and the solver stays usable.

        With an `executor`, which is a Dask client or one of `concurrent.futures`, a problem that outlasts a short
        search is split into cubes for its workers. If one of them fails for good, the answer is `unknown`.
        """
        if executor is not None:
            require_executor(executor)
        return CheckSatResult[self._check(_assume(assumptions), executor=executor).answer]

    def check_under(self, values: Mapping[Any, Operand] | ModelRef) -> CheckSatResult:
        """Decide whether the assertions can be satisfied where terms have these values: `check_under({x: 2})`."""
        if isinstance(values, ModelRef):
            values = {variable: values[variable] for variable in values if not variable.arity()}
        if not isinstance(values, Mapping):
            raise SortError(f"expected a model or a dict from terms to values, not {quote(values)}")
        return CheckSatResult[self._check([_assign(term, value) for term, value in values.items()]).answer]

    def trace(self, *assumptions: Operand, limit: int = 100_000) -> Trace:
        """Check, and return the first `limit` steps of the derivation with the answer."""
        outcome = self._check(_assume(assumptions), to_index(limit, "the limit") + 1)
        rows = outcome.steps
        return Trace(CheckSatResult[outcome.answer], tuple(TraceStep(*row) for row in rows[:limit]), len(rows) <= limit)

    def interrupt(self) -> None:
        """From another thread: make the running check answer `unknown`."""
        for stop in self._checks.copy():
            stop.interrupt()

    def set_initial_value(self, var: ExprRef, value: Operand) -> None:
        """Have the next check try this value first for a variable."""
        self._solver.suggest(*_assign(var, value))

    def model(self) -> ModelRef:
        """The model that the last check found. It has a value for each variable and function of the problem."""
        model = self._outcome.model if self._outcome else None
        if model is None:
            raise StateError(f"there is no model: {self._status()}; call model() only after check() == sat")
        return ModelRef(model)

    def unsat_core(self) -> AstVector[BoolRef]:
        """Labels and assumptions that the last check found to contradict the assertions; none unless it said `unsat`.

        An assumed value `v` of a term `x` is listed as `x == v`.
        """
        return _formulas(self._outcome.failed if self._outcome else [])

    def model_interpolant(self) -> BoolRef:
        """A formula over the assumed terms that the assertions imply, and that the values of `check_under` refute."""
        interpolant = self._outcome.interpolant if self._outcome else None
        if interpolant is None:
            raise StateError(
                f"there is no interpolant: {self._status()};"
                " it takes set(interpolation=True), and then check_under(values) == unsat"
            )
        return BoolRef(interpolant, BOOL)

    def reason_unknown(self) -> str:
        """Why the last check answered `unknown`: `"timeout"`, `"interrupted"`, `"memout"` or that of `rlimit`.

        With an executor, it may also tell how a task failed.
        """
        return self._outcome.reason if self._outcome else ""

    def statistics(self) -> Statistics:
        """Counters of all checks so far, their `time` in seconds, and the `memory` of the process in megabytes."""
        return statistics_of(self._solver.statistics(), self._seconds)

    def solutions(self, t: Operand) -> Iterator[Any]:
        """Yield each value that a term, or a list of terms, has in some model. The solver is left as it is."""
        terms, solver = [to_term(term) for term in flatten([t])], self.__copy__()
        while (answer := solver.check()) == sat:
            values = [solver.model().eval(term, model_completion=True) for term in terms]
            yield values[0] if isinstance(t, ExprRef) else values
            solver.add(Or([term != value for term, value in zip(terms, values, strict=True)]))
        if answer == unknown:
            raise StateError(f"there may be more solutions, but a check gave up: {solver.reason_unknown()}")

    def consequences(self, assumptions: Operand, variables: Operand) -> tuple[CheckSatResult, list[BoolRef]]:
        """Check, and for each variable that can have just one value, say which assumptions imply that value."""
        subjects = [to_term(term)._id for term in flatten([variables])]
        finding = self._check(_assume([assumptions]), subjects=subjects)
        return CheckSatResult[finding.answer], [_implication(*found) for found in finding.consequences]

    def units(self) -> AstVector[BoolRef]:
        """The atoms and negated atoms that are asserted outright."""
        units = _native.skeleton(self._solver.assertions())[0]
        return smtlib.formulas(atom if truth else NOT.apply([atom]) for atom, truth in units)

    def non_units(self) -> AstVector[BoolRef]:
        """The other atoms of the assertions."""
        units, atoms, _ = _native.skeleton(self._solver.assertions())
        fixed = dict(units)
        return smtlib.formulas(atom for atom in atoms if atom is not None and atom not in fixed)

    def cube(self, vars: Iterable[Operand] | None = None) -> Iterator[AstVector[BoolRef]]:
        """Yield lists of literals that split the models: on the first of `vars` that is open, or of `non_units`."""
        atoms = self.non_units()
        self._cube_vars = AstVector([atom for atom in map(BOOL.cast, vars or []) if atom in atoms] or atoms)
        first = self._cube_vars[:1]
        yield from map(AstVector, [first, [Not(first[0])]] if first else [[]])

    def cube_vars(self) -> AstVector[BoolRef]:
        """The atoms among which the last `cube` chose."""
        return self._cube_vars

    def solve_for(self, ts: Iterable[Operand]) -> list[tuple[ArithRef, ArithRef, BoolRef]]:
        """Each of these variables that an asserted linear equation isolates, with its solution and the guard `True`."""
        solved = map(wrap, _native.solve_for(self._solver.assertions(), [to_number(term)._id for term in ts]))
        return [(variable, solution, BoolVal(True)) for variable, solution in zip(solved, solved, strict=True)]

    def dimacs(self, include_names: bool = True) -> str:
        """The assertions as clauses for a SAT solver. As in z3py, an atom of a theory is just a variable."""
        return smtlib.dimacs(self._solver.assertions(), include_names)

    def from_string(self, s: str | bytes) -> None:
        """Add the assertions of an SMT-LIB script. Its checks are not run, and later scripts know its declarations."""
        self.add(self._parser.from_string(s))

    def from_file(self, filename: str | os.PathLike[str]) -> None:
        """Like `from_string`, for a file."""
        self.from_string(Path(filename).read_bytes())

    def sexpr(self) -> str:
        """The declarations and the assertions in SMT-LIB syntax."""
        return smtlib.script(self._solver.assertions())

    def to_smt2(self) -> str:
        """An SMT-LIB script that has the answer of `check()`."""
        return f"(set-logic ALL)\n{smtlib.script(self._problem())}(check-sat)\n"

    def translate(self, target: Context) -> Solver:
        """A new solver with these assertions and options, and no open scope."""
        solver = Solver(ctx=target)
        solver.set(**self._settings)
        solver._solver.add(self._solver.assertions())
        for label in self._solver.assertions(tracked=True):
            solver._solver.track(label)
        return solver

    def __copy__(self) -> Solver:
        return self.translate(self.ctx)

    def __deepcopy__(self, memo: dict[int, Any]) -> Solver:
        return self.__copy__()

    __repr__ = pretty

    def _layout(self, layout: Layout) -> Text:
        return layout(self.assertions())

    def _problem(self) -> list[int]:
        return self._solver.assertions() + self._solver.assertions(tracked=True)

    def _check(
        self,
        assumed: Assumed,
        steps: int = 0,
        executor: Executor | DaskClient | None = None,
        subjects: Sequence[int] = (),
    ) -> Finding:
        self._outcome, stop, start = None, _native.Stop(), time.perf_counter()
        if SPECIAL:
            refuse_special([*self._problem(), *(term for term, _ in assumed), *subjects], "a check")
        try:
            self._checks.add(stop)
            self.ctx._checks.add(stop)
            self._outcome = finding = self._search(assumed, stop, steps, executor, subjects)
            return finding
        finally:
            self._checks.discard(stop)
            self.ctx._checks.discard(stop)
            self._seconds += time.perf_counter() - start

    def _search(
        self,
        assumed: Assumed,
        stop: _native.Stop,
        steps: int,
        executor: Executor | DaskClient | None,
        subjects: Sequence[int],
    ) -> Finding:
        if executor is None or self._steering.interpolates:
            return check(self._solver, assumed, stop, self._steering.work, steps, subjects)
        return ClusterCheck(self._solver, stop, self._steering, executor, self._settings).run(assumed)

    def _status(self) -> str:
        return f"the last check answered {self._outcome.answer}" if self._outcome else "no check has ended"


def _formulas(assumed: Assumed) -> AstVector[BoolRef]:
    formulas = (term if value == TRUE_ID else EQ.binary(term, value) for term, value in assumed)
    return smtlib.formulas(dict.fromkeys(formulas))


def _implication(term: int, value: int, assumed: Assumed) -> BoolRef:
    subject, premises = wrap(term), _formulas(assumed)
    fact = (
        (subject if value == TRUE_ID else Not(subject)) if subject._sort is BOOL else compare(EQ, subject, wrap(value))
    )
    return Implies(And(premises) if len(premises) > 1 else (premises or [True])[0], fact)


def _assume(assumptions: Iterable[Operand]) -> Assumed:
    return [(BOOL._coerce(formula), TRUE_ID) for formula in flatten(assumptions)]


def _assign(key: object, value: Operand) -> tuple[int, int]:
    term = key() if isinstance(key, FuncDeclRef) else key
    if not isinstance(term, ExprRef):
        raise SortError(f"only a term can be given a value, not {quote(key)}")
    return term._id, term._sort._coerce(value)


def SolverFor(logic: str, ctx: Context | None = None, logFile: None = None) -> Solver:
    """A solver. The logic is ignored: the assertions decide how it searches."""
    return Solver(None, ctx, logFile)


def SimpleSolver(ctx: Context | None = None, logFile: None = None) -> Solver:
    """The same as `Solver()`."""
    return Solver(None, ctx, logFile)
