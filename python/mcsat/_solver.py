"""The solver."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _missing, _native, _options, _smtlib
from ._ast import AstVector, Context, main_ctx
from ._builders import Bool, Implies, Or
from ._declarations import FuncDeclRef
from ._errors import SortError, StateError
from ._exact import flatten, quote, to_index
from ._expressions import BOOL, EQ, TRUE_ID, BoolRef, ExprRef, Operand, to_term
from ._model import ModelRef
from ._results import CheckSatResult, Statistics, sat, unknown
from ._trace import Trace, TraceStep

__all__ = ["SimpleSolver", "Solver", "SolverFor"]


class Solver:
    """Decides whether formulas can be satisfied. `with solver:` opens a scope and closes it again.

    Threads may check different solvers at the same time. What a check found stays until the next check.
    """

    ctx = main_ctx()
    if not TYPE_CHECKING:
        __getattr__ = _missing.solver_method

    def __init__(self, solver: None = None, ctx: Context | None = None, logFile: None = None) -> None:
        self._solver = _native.Solver()
        self._settings: dict[str, object] = {}
        self._seconds = 0.0
        self.reset()
        self.set(**_options.defaults)

    def set(self, *args: object, **keys: object) -> None:
        """Set options: `set(timeout=1000)` or `set("timeout", 1000)`. `help` lists them."""
        for name, value in _options.settings(args, keys).items():
            _options.configure(self._solver, name, value)
            self._settings[name] = value

    def help(self) -> None:
        """Print the options."""
        print(_options.help_text())

    def add(self, *args: Operand) -> None:
        """Assert formulas, or lists of them."""
        if len(args) == 1 and type(args[0]) is BoolRef:
            self._solver.add((args[0]._id,))
        else:
            self._solver.add([BOOL._coerce(formula) for formula in flatten(args)])

    append = insert = assert_exprs = add

    def __iadd__(self, fml: Operand) -> Solver:
        self.add(fml)
        return self

    def assert_and_track(self, a: Operand, p: BoolRef | str) -> None:
        """Assert `a`, for which the Boolean variable `p`, or the one of that name, stands in `unsat_core`."""
        label = BOOL.cast(Bool(p) if isinstance(p, str) else p)
        self.add(Implies(label, a))
        self._labels.append(label._id)

    def assertions(self) -> AstVector[BoolRef]:
        """The assertions of all open scopes."""
        return _smtlib.formulas(self._solver.assertions())

    def push(self) -> None:
        """Open a scope."""
        self._solver.push()
        self._scopes.append(len(self._labels))

    def pop(self, num: int = 1) -> None:
        """Close `num` scopes, and take back their assertions."""
        self._solver.pop(to_index(num, "the number of scopes"))
        for _ in range(num):
            del self._labels[self._scopes.pop() :]

    def num_scopes(self) -> int:
        """The number of open scopes."""
        return len(self._scopes)

    def reset(self) -> None:
        """Take back all assertions and scopes. The options stay."""
        self._solver.reset()
        self._reader = _native.Reader([], [])
        self._labels: list[int] = []
        # The number of labels before each open scope.
        self._scopes: list[int] = []
        self._outcome: _native.Outcome | None = None
        self._assumed: list[tuple[int, int]] = []

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def check(self, *assumptions: Operand) -> CheckSatResult:
        """Decide whether the assertions and `assumptions` can be satisfied together.

        Other threads run meanwhile. Ctrl-C raises `KeyboardInterrupt`, and the solver stays usable.
        """
        return CheckSatResult[self._check(_assume(assumptions)).answer]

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
        self._solver.interrupt()

    def set_initial_value(self, var: ExprRef, value: Operand) -> None:
        """Have the next check try this value first for a variable."""
        self._solver.suggest(*_assign(var, value))

    def model(self) -> ModelRef:
        """The model that the last check found. It has a value for each variable and function of the problem."""
        model = self._outcome and self._outcome.model
        if model is None:
            raise StateError(f"there is no model: {self._status()}; call model() only after check() == sat")
        return ModelRef(model)

    def unsat_core(self) -> AstVector[BoolRef]:
        """Labels and assumptions that the last check found to contradict the assertions; none unless it said `unsat`.

        An assumed value `v` of a term `x` is listed as `x == v`.
        """
        failed = (self._assumed[position] for position in (self._outcome.failed if self._outcome else ()))
        return _smtlib.formulas(
            dict.fromkeys(term if value == TRUE_ID else EQ.binary(term, value) for term, value in failed)
        )

    def model_interpolant(self) -> BoolRef:
        """A formula over the assumed terms that the assertions imply, and that the values of `check_under` refute."""
        interpolant = self._outcome and self._outcome.interpolant
        if interpolant is None:
            raise StateError(
                f"there is no interpolant: {self._status()};"
                " it takes set(interpolation=True), and then check_under(values) == unsat"
            )
        return BoolRef(interpolant, BOOL)

    def reason_unknown(self) -> str:
        """Why the last check answered `unknown`: `"timeout"`, `"interrupted"` or `"memout"`."""
        return self._outcome.reason if self._outcome else ""

    def statistics(self) -> Statistics:
        """Counters of all checks so far, and their `time` in seconds."""
        return Statistics([*self._solver.statistics(), ("time", self._seconds)])

    def solutions(self, t: Operand) -> Iterator[Any]:
        """Yield each value that a term, or a list of terms, has in some model. The solver is left as it is."""
        terms, solver = [to_term(term) for term in flatten([t])], self.__copy__()
        while (answer := solver.check()) == sat:
            values = [solver.model().eval(term, model_completion=True) for term in terms]
            yield values[0] if isinstance(t, ExprRef) else values
            solver.add(Or([term != value for term, value in zip(terms, values, strict=True)]))
        if answer == unknown:
            raise StateError(f"there may be more solutions, but a check gave up: {solver.reason_unknown()}")

    def from_string(self, s: str | bytes) -> None:
        """Add the assertions of an SMT-LIB script. Its checks are not run, and later scripts know its declarations."""
        self.add(_smtlib.read(self._reader, s))

    def from_file(self, filename: str | os.PathLike[str]) -> None:
        """Like `from_string`, for a file."""
        self.from_string(Path(filename).read_bytes())

    def sexpr(self) -> str:
        """The declarations and the assertions in SMT-LIB syntax."""
        return _smtlib.script(self._solver.assertions())

    def to_smt2(self) -> str:
        """An SMT-LIB script that has the answer of `check()`."""
        return f"(set-logic ALL)\n{_smtlib.script(self._solver.assertions() + self._labels)}(check-sat)\n"

    def translate(self, target: Context) -> Solver:
        """A new solver with these assertions and options, and no open scope."""
        return self.__copy__()

    def __copy__(self) -> Solver:
        solver = Solver()
        solver.set(**self._settings)
        solver._solver.add(self._solver.assertions())
        solver._labels += self._labels
        return solver

    def __deepcopy__(self, memo: dict[int, Any]) -> Solver:
        return self.__copy__()

    def __repr__(self) -> str:
        return repr(self.assertions())

    def _check(self, values: list[tuple[int, int]], steps: int = 0) -> _native.Outcome:
        assumed = [(label, TRUE_ID) for label in self._labels] + values
        self._outcome, start = None, time.perf_counter()
        try:
            outcome = self._solver.check(assumed, steps)
        finally:
            self._seconds += time.perf_counter() - start
        self._outcome, self._assumed = outcome, assumed
        return outcome

    def _status(self) -> str:
        return f"the last check answered {self._outcome.answer}" if self._outcome else "no check has ended"


def _assume(assumptions: Iterable[Operand]) -> list[tuple[int, int]]:
    return [(BOOL._coerce(formula), TRUE_ID) for formula in flatten(assumptions)]


def _assign(key: object, value: Operand) -> tuple[int, int]:
    term = key() if isinstance(key, FuncDeclRef) else key
    if not isinstance(term, ExprRef):
        raise SortError(f"only a term can be given a value, not {quote(key)}")
    return term._id, term._sort._coerce(value)


def SolverFor(logic: str, ctx: Context | None = None, logFile: None = None) -> Solver:
    """A solver. The logic is ignored: the assertions decide how it searches."""
    return Solver()


def SimpleSolver(ctx: Context | None = None, logFile: None = None) -> Solver:
    """The same as `Solver()`."""
    return Solver()
