"""Craig interpolants."""

from typing import NamedTuple

from .._terms.declarations import refuse_special
from .._terms.expressions import BOOL, BoolRef, Operand
from .checking import Finding
from .model import ModelRef
from .results import CheckSatResult
from .solver import Solver

__all__ = ["Interpolation", "interpolate"]


class Interpolation(NamedTuple):
    """What `interpolate` found."""

    result: CheckSatResult
    """The answer for both formulas together."""
    interpolant: BoolRef | None
    """After `unsat`: a formula over the shared variables that the first implies and the second contradicts."""
    model: ModelRef | None
    """After `sat`: a model of both."""


def interpolate(a: Operand, b: Operand, **options: object) -> Interpolation:
    """Find a Craig interpolant of two formulas, or lists of them.

    It takes the options of `Solver.set`, of which `rlimit` has no effect here.
    """
    first, second = Solver(), Solver()
    for solver, formulas in ((first, a), (second, b)):
        solver.set(**options)
        solver.add(formulas)
        refuse_special(solver._solver.assertions(), "interpolation")
    outcome = Finding(**first._solver.interpolate(second._solver))
    return Interpolation(
        CheckSatResult[outcome.answer],
        None if outcome.interpolant is None else BoolRef(outcome.interpolant, BOOL),
        None if outcome.model is None else ModelRef(outcome.model),
    )
