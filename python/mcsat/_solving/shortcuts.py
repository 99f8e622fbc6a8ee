"""One call that checks and prints."""

from .._terms.expressions import Operand
from .._theories.builders import Not
from .results import sat, unsat
from .solver import Solver

__all__ = ["prove", "solve", "solve_using"]


def _report(solver: Solver, formulas: Operand, show: bool, options: dict[str, object], replies: list[str]) -> None:
    solver.set(**options)
    solver.add(formulas)
    if show:
        print(solver)
    answer = solver.check()
    print(replies[0] + str(solver.model()) if answer == sat else replies[1] if answer == unsat else replies[2])


def solve(*args: Operand, show: bool = False, **keywords: object) -> None:
    """Print a model of the formulas, or `no solution`. It takes the options of `Solver.set`."""
    solve_using(Solver(), *args, show=show, **keywords)


def solve_using(s: Solver, *args: Operand, show: bool = False, **keywords: object) -> None:
    """Like `solve`, but add the formulas to the solver `s`."""
    _report(s, args, show, keywords, ["", "no solution", "failed to solve"])


def prove(claim: Operand, show: bool = False, **keywords: object) -> None:
    """Print `proved` if the formula always holds, or else a counterexample. It takes the options of `Solver.set`."""
    _report(Solver(), Not(claim), show, keywords, ["counterexample\n", "proved", "failed to prove"])
