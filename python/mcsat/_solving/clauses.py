"""What the assertions of a solver say on their face: their literals, clauses and linear equations."""

from collections.abc import Iterable, Iterator

from .. import _native
from .._terms.expressions import NOT, wrap
from .._terms.shapes import BOOL_ID, FALSE_ID, TRUE_ID
from .._theories.arithmetic import ArithRef
from .._theories.numbers import IntNumRef, RatNumRef
from .._theories.rewriting import simplify, substitute

# A formula that is no negation, and whether it holds.
Literal = tuple[int, bool]


def _parts(formula: int) -> list[int] | None:
    """The arguments of a connective; `None` for an atom."""
    operator, args = _native.head(formula)[0], _native.arguments(formula)
    is_equivalence = operator in ("=", "distinct") and len(args) == 2 and _native.classify(args[0])[0] == BOOL_ID
    is_connective = is_equivalence or operator in ("not", "and", "or", "=>", "xor", "ite", "value")
    return args if is_connective else None


def _literal(formula: int, truth: bool = True) -> Literal:
    while _native.head(formula)[0] == "not":
        formula, truth = _native.arguments(formula)[0], not truth
    return formula, truth


def _junction(literal: Literal) -> tuple[bool, list[Literal]] | None:
    """Whether a literal is a conjunction rather than a disjunction, and of what; `None` if it is neither."""
    formula, truth = literal
    operator, args = _native.head(formula)[0], _native.arguments(formula)
    if formula in (FALSE_ID, TRUE_ID):
        return (formula == TRUE_ID) == truth, []
    if operator == "=>":
        return not truth, [_literal(args[0], not truth), _literal(args[1], truth)]
    return ((operator == "and") == truth, [_literal(arg, truth) for arg in args]) if operator in ("and", "or") else None


def conjuncts(formulas: Iterable[int]) -> list[Literal]:
    """Literals, none a conjunction, that together say what the formulas do."""
    found, met, pending = [], set(), [_literal(formula) for formula in formulas][::-1]
    while pending:
        if (literal := pending.pop()) in met:
            continue
        met.add(literal)
        if (junction := _junction(literal)) and junction[0]:
            pending += reversed(junction[1])
        else:
            found.append(literal)
    return found


def _skeleton(formulas: Iterable[int]) -> list[int]:
    """The formulas, and all that their connectives join."""
    met: dict[int, None] = {}
    pending = list(formulas)[::-1]
    while pending:
        if (formula := pending.pop()) not in met:
            met[formula] = None
            pending += reversed(_parts(formula) or [])
    return list(met)


def units(formulas: list[int]) -> list[int]:
    """The atoms and negated atoms among the conjuncts."""
    return [atom if truth else NOT.apply([atom]) for atom, truth in conjuncts(formulas) if _parts(atom) is None]


def non_units(formulas: list[int]) -> list[int]:
    """The other atoms."""
    fixed = {formula for formula, _ in conjuncts(formulas)}
    return [formula for formula in _skeleton(formulas) if formula not in fixed and _parts(formula) is None]


def dimacs(formulas: list[int], include_names: bool) -> str:
    """Clauses with a variable for each atom, and one for each connective that stands inside a clause."""
    tops = [junction[1] if (junction := _junction(literal)) else [literal] for literal in conjuncts(formulas)]
    skeleton = _skeleton(formula for clause in tops for formula, _ in clause)
    numbers = {term: n for n, term in enumerate((term for term in skeleton if _native.head(term)[0] != "not"), 1)}

    def number(literal: Literal) -> int:
        return numbers[literal[0]] if literal[1] else -numbers[literal[0]]

    clauses, names = [list(map(number, clause)) for clause in tops], []
    for term, gate in numbers.items():
        if (parts := _parts(term)) is None:
            names.append(f"c {gate} {' '.join(wrap(term).sexpr().splitlines())}\n")
        elif junction := _junction((term, True)):
            sign = -1 if junction[0] else 1
            inputs = [sign * number(literal) for literal in junction[1]]
            clauses += [[-sign * gate, *inputs], *([sign * gate, -lit] for lit in inputs)]
        else:
            clauses += _choice(gate, _native.head(term)[0], [number(_literal(part)) for part in parts])
    lines = ["".join(f"{lit} " for lit in clause) + "0\n" for clause in clauses]
    return "".join([f"p cnf {len(numbers)} {len(clauses)}\n", *lines, *(names if include_names else [])])


def _choice(gate: int, operator: str, inputs: list[int]) -> list[list[int]]:
    """The clauses for `ite`, or for an equivalence or its negation."""
    test, then, otherwise = inputs if operator == "ite" else (*inputs, -inputs[1])
    gate = gate if operator in ("ite", "=") else -gate
    return [[-test, -then, gate], [-test, then, -gate], [test, -otherwise, gate], [test, otherwise, -gate]]


def solutions(formulas: list[int], unknowns: list[ArithRef]) -> Iterator[tuple[ArithRef, ArithRef]]:
    """Solves the equations among the conjuncts for each unknown in turn. No solution mentions an earlier unknown."""
    equations = [wrap(atom) for atom, truth in conjuncts(formulas) if truth and _native.head(atom)[0] == "="]
    gaps = [left - right for left, right in (equation.children() for equation in equations) if type(left) is ArithRef]
    gaps += [right - left for left, right in (equation.children() for equation in equations) if _is_number(left)]
    for unknown in unknowns:
        solution = next((found for gap in gaps if (found := _isolate(gap, unknown)) is not None), None)
        if solution is not None:
            gaps = [substitute(gap, (unknown, solution)) for gap in gaps]
            yield unknown, solution


def _is_number(term: object) -> bool:
    return isinstance(term, (IntNumRef, RatNumRef))


def _isolate(gap: ArithRef, unknown: ArithRef) -> ArithRef | None:
    """What `unknown` equals where `gap` is 0, if `gap` is linear in it."""
    rest = simplify(substitute(gap, (unknown, 0)))
    slope = simplify(substitute(gap, (unknown, 1)) - rest)
    if not _is_number(slope) or not slope.py_value() or simplify(gap - slope * unknown - rest).py_value() != 0:
        return None
    if unknown.is_int() and (gap.is_real() or abs(slope.py_value()) != 1):
        return None
    solution: ArithRef = simplify(rest * (-1 / slope))
    return solution
