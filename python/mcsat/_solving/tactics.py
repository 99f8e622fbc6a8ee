"""Tactics, and the ways to combine them."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any, TypeAlias

from .. import _native
from .._base import options
from .._base.contexts import Context, get_ctx
from .._base.exact import MAX_INDEX, decoded, describe, flatten, quote, to_index
from .._base.parameters import ParamDescrsRef, ParamsRef
from .._errors import InvalidValueError, LimitError, SortError, StateError, UnsupportedError
from .._terms.declarations import is_recursive
from .._terms.expressions import Operand
from .checking import Assumed, Finding
from .executors import DaskClient
from .goals import ApplyResult, Goal, Probe, to_goal
from .model import Model
from .passes import NAMED, Action, Run
from .solver import Solver

__all__ = [
    "AndThen", "Cond", "FailIf", "OrElse", "ParAndThen", "ParOr", "ParThen", "Repeat", "Tactic", "Then", "TryFor",
    "When", "With", "WithParams", "describe_tactics", "tactic_description", "tactics",
]  # fmt: skip

# A tactic, or its name.
Named: TypeAlias = "Tactic | str"


class Tactic:
    """Turns a goal into goals. It has a name from `tactics()`, or is combined from others.

    It fails by a `StateError`, or by a `LimitError` if it gives up.
    """

    def __init__(self, tactic: Named | Action, ctx: Context | None = None) -> None:
        self.ctx = get_ctx(ctx)
        self._action: Action
        if isinstance(tactic, Tactic):
            self._action = tactic._action
        elif isinstance(tactic, (str, bytes)):
            self._action = _entry(tactic)[1]
        elif callable(tactic):
            self._action = tactic
        else:
            raise SortError(f"expected a tactic or its name, not {describe(tactic)}")

    def apply(self, goal: Goal | Operand, *arguments: object, **keywords: object) -> ApplyResult:
        """The goals for a goal or a formula, which stays as it is. It takes the options of `Solver.set`."""
        run = Run().configured(options.settings(arguments, keywords))
        try:
            self.ctx._checks.add(run.stop)
            return ApplyResult(self._action(to_goal(goal).__copy__(), run))
        finally:
            self.ctx._checks.discard(run.stop)

    __call__ = apply

    def solver(self, logFile: None = None) -> Solver:
        """A solver whose `check()` applies this tactic, and answers `unknown` if that does not decide.

        A check with assumptions, labels or an executor is that of `Solver`.
        """
        solver = _TacticSolver(None, self.ctx, logFile)
        solver._action = self._action
        return solver

    def help(self) -> None:
        """Print the options."""
        Solver().help()

    def param_descrs(self) -> ParamDescrsRef:
        """The options."""
        return ParamDescrsRef()


class _TacticSolver(Solver):
    _action: Action

    def _search(
        self,
        assumed: Assumed,
        stop: _native.Stop,
        steps: int,
        executor: Executor | DaskClient | None,
        subjects: Sequence[int],
    ) -> Finding:
        if assumed or steps or subjects or executor is not None or self._solver.assertions(tracked=True):
            return super()._search(assumed, stop, steps, executor, subjects)
        try:
            goals = self._action(to_goal(self.assertions()), Run(stop=stop, decides=True).configured(self._settings))
        except (LimitError, StateError) as error:
            return Finding("unknown", str(error))
        if (solved := next((goal for goal in goals if not len(goal)), None)) is None:
            return Finding("unsat") if all(goal.inconsistent() for goal in goals) else Finding("unknown", "incomplete")
        model = solved.convert_model(Model())._model
        for symbol in _native.symbols(self._problem()):
            if not is_recursive(symbol):
                model.eval(symbol, True)
        return Finding("sat", model=model)


def _entry(name: str | bytes) -> tuple[str, Action]:
    if (entry := NAMED.get(str(decoded(name)))) is None:
        raise InvalidValueError(f"there is no tactic {quote(name)}; describe_tactics() lists them")
    return entry


def _actions(tactics: Sequence[Any]) -> list[Action]:
    if not (actions := [Tactic(tactic)._action for tactic in flatten(tactics)]):
        raise SortError("expected some tactics, but there are none")
    return actions


def Then(*ts: Named, **ks: Context | None) -> Tactic:
    """Applies each tactic to all the goals that the one before it gave."""
    actions = _actions(ts)

    def apply(goal: Goal, run: Run) -> list[Goal]:
        goals = [goal]
        for action in actions:
            goals = [part for goal in goals for part in action(goal, run)]
            # As in Z3, a decided goal goes no further.
            if (decided := _decided(goals)) is not None:
                return decided
            goals = [goal for goal in goals if not goal.inconsistent()]
        return goals

    return Tactic(apply, ks.get("ctx"))


def _decided(goals: list[Goal]) -> list[Goal] | None:
    """One goal that is empty, or else one that is `False` if all are."""
    solved = [goal for goal in goals if not len(goal)]
    return (solved or goals)[:1] if solved or all(goal.inconsistent() for goal in goals) else None


def OrElse(*ts: Named, **ks: Context | None) -> Tactic:
    """Applies the first tactic that does not fail."""
    *first, last = _actions(ts)

    def apply(goal: Goal, run: Run) -> list[Goal]:
        for action in first:
            try:
                return action(goal, run)
            except (LimitError, StateError, UnsupportedError):
                run.seconds()
        return last(goal, run)

    return Tactic(apply, ks.get("ctx"))


AndThen, ParOr = Then, OrElse


def ParThen(t1: Named, t2: Named, ctx: Context | None = None) -> Tactic:
    """The same as `Then`."""
    return Then(t1, t2, ctx=ctx)


ParAndThen = ParThen


def Repeat(t: Named, max: int = MAX_INDEX, ctx: Context | None = None) -> Tactic:
    """Applies a tactic, and again to each goal that it changed, at most `max` more times."""
    action, most = Tactic(t)._action, to_index(max, "the number of repetitions")

    def apply(goal: Goal, run: Run) -> list[Goal]:
        done: list[Goal] = []
        pending = [(goal, 0)]
        while pending:
            run.seconds()
            goal, count = pending.pop()
            parts = action(goal, run)
            if count == most or [part._formulas for part in parts] == [goal._formulas] or _decided(parts):
                done += parts
            else:
                pending += [(part, count + 1) for part in reversed(parts)]
        return _decided(done) or [goal for goal in done if not goal.inconsistent()]

    return Tactic(apply, ctx)


def With(t: Named, *args: object, **keys: Any) -> Tactic:
    """A tactic with options, those of `Solver.set`. The ones by which Z3 chooses a form are ignored."""
    ctx = keys.pop("ctx", None)
    action, settings = Tactic(t)._action, options.settings(args, keys)
    Run().configured(settings)
    return Tactic(lambda goal, run: action(goal, run.configured(settings)), ctx)


def WithParams(t: Named, p: ParamsRef) -> Tactic:
    """Like `With`."""
    return With(t, **p._settings)


def TryFor(t: Named, ms: float, ctx: Context | None = None) -> Tactic:
    """A tactic that fails after so many milliseconds."""
    return With(t, timeout=ms, ctx=ctx)


def Cond(p: Probe | str | bool, t1: Named, t2: Named, ctx: Context | None = None) -> Tactic:
    """Applies `t1` to a goal of which the probe holds, and else `t2`."""
    probe, (yes, no) = Probe(p), _actions([t1, t2])
    return Tactic(lambda goal, run: (yes if probe(goal) else no)(goal, run), ctx)


def When(p: Probe | str | bool, t: Named, ctx: Context | None = None) -> Tactic:
    """Applies a tactic only to a goal of which the probe holds."""
    return Cond(p, t, "skip", ctx)


def FailIf(p: Probe | str | bool, ctx: Context | None = None) -> Tactic:
    """Fails for a goal of which the probe holds."""
    return When(p, "fail", ctx)


def tactics(ctx: Context | None = None) -> list[str]:
    """The names of the tactics."""
    return list(NAMED)


def tactic_description(name: str, ctx: Context | None = None) -> str:
    """What a tactic does."""
    return _entry(name)[0]


def describe_tactics() -> None:
    """Print the tactics."""
    for name in tactics():
        print(f"{name} : {tactic_description(name)}")
