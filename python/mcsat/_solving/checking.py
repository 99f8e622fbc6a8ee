"""One check, within its limits."""

import time
from dataclasses import dataclass, field, replace

from .. import _native
from .._terms.declarations import RECURSIVE, SPECIAL
from .._terms.shapes import FALSE_ID
from .._theories.recursion import Unfolding, refuse_special, special_symbols

# Terms, each with the value that it is assumed to have.
Assumed = list[tuple[int, int]]
# As Z3 words it.
OUT_OF_WORK = "max. resource limit exceeded"


@dataclass(frozen=True)
class Finding:
    """Like `_native.Outcome`, but `failed` has the assumptions themselves."""

    answer: str
    reason: str = ""
    model: _native.Model | None = None
    failed: Assumed = field(default_factory=list)
    interpolant: int | None = None
    steps: list[tuple[str, str | None, str | None, str]] = field(default_factory=list)


class Check:
    """Runs the native solver once, or for recursive functions until they are unfolded far enough."""

    def __init__(self, solver: _native.Solver, seconds: float, work: int) -> None:
        self._solver = solver
        self._deadline = time.monotonic() + seconds if seconds else None
        self._last_work = self.work() + work if work else None
        self._is_interrupted = False

    def interrupt(self) -> None:
        """Make it answer `unknown`."""
        self._is_interrupted = True
        self._solver.interrupt()

    def run(self, assumed: Assumed, steps: int) -> Finding:
        """Decide the solver's assertions under `assumed`, and trace so many steps."""
        roots = self._solver.assertions() + [term for term, _ in assumed] if SPECIAL else []
        if not special_symbols(roots):
            return self.once(assumed, steps)
        refuse_special(roots, "a check", allowed=RECURSIVE)
        self._solver.push()
        try:
            return self._unfold(Unfolding(self._solver, roots), assumed, steps)
        finally:
            self._solver.pop(1)

    def work(self) -> int:
        """The work of all checks of the solver so far."""
        return dict(self._solver.statistics())["work"]

    def once(self, assumed: Assumed, steps: int = 0) -> Finding:
        """Decide the assertions as they are, for which a recursive function is uninterpreted."""
        work = None if self._last_work is None else max(self._last_work - self.work(), 0)
        outcome = self._solver.check(assumed, steps, work)
        if outcome.reason == "resourceout":
            return Finding("unknown", OUT_OF_WORK, steps=outcome.steps)
        failed = [assumed[position] for position in outcome.failed]
        return Finding(outcome.answer, outcome.reason, outcome.model, failed, outcome.interpolant, outcome.steps)

    def _unfold(self, unfolding: Unfolding, assumed: Assumed, steps: int) -> Finding:
        while not self._is_interrupted:
            if self._deadline is not None and time.monotonic() > self._deadline:
                return Finding("unknown", "timeout")
            calls = {unfolding.flags[call]: call for call in unfolding.open}
            finding = self.once(assumed + [(flag, FALSE_ID) for flag in calls], steps)
            if finding.model is not None:
                return replace(finding, model=_without(finding.model, {*unfolding.flags.values(), *SPECIAL}))
            needed = [calls[term] for term, _ in finding.failed if term in calls]
            if not needed:
                return replace(finding, interpolant=None)
            for call in needed:
                unfolding.unfold(call)
        return Finding("unknown", "interrupted")


def _without(model: _native.Model, hidden: set[int]) -> _native.Model:
    rest = _native.Model()
    for symbol in _native.Model.unspecified() + model.symbols():
        if symbol not in hidden:
            rest.set(symbol, model.eval(symbol, True))
    return rest
