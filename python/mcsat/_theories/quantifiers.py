"""Quantifiers, lambdas and patterns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NoReturn

from .. import _native
from .._base.exact import flatten, quote, to_index, to_name
from .._base.objects import upward
from .._errors import InvalidValueError, SortError
from .._native import Operator
from .._terms.declarations import FREE, role
from .._terms.expressions import BOOL, AnyExpr, BoolRef, ExprRef, Operand, SortRef, to_term, wrap
from .._terms.shapes import PATTERN, TRUE_ID, without_patterns
from .arrays import ArrayRef
from .rewriting import Var, get_var_index

__all__ = ["Exists", "ForAll", "Lambda", "MultiPattern", "PatternRef", "QuantifierRef"]


class PatternRef(ExprRef):
    """Terms that, once they all occur, call for an instance of a quantifier."""

    def children(self) -> list[AnyExpr]:
        """The terms."""
        return super().children()[1:]

    def num_args(self) -> int:
        """The number of terms."""
        return len(self.children())

    def arg(self, idx: int) -> AnyExpr:
        """The term at this position, from 0."""
        return _item(self.children(), idx, "terms")

    def sexpr(self) -> str:
        """The text in SMT-LIB syntax."""
        return f"({' '.join(term.sexpr() for term in self.children())})"


class QuantifierRef(BoolRef):
    """A quantified formula, or a lambda. In its parts, `Var(0)` is its last variable, `Var(1)` the one before.

    The weight, the two names and the `no_patterns` have no effect. Only the object that was made with them has them.
    """

    _weight, _qid, _skid = 1, "", ""
    _no_patterns: Sequence[AnyExpr] = ()

    def is_forall(self) -> bool:
        """Whether it is a `ForAll`."""
        return _native.head(self._id)[0] == "forall"

    def is_exists(self) -> bool:
        """Whether it is an `Exists`."""
        return _native.head(self._id)[0] == "exists"

    def is_lambda(self) -> bool:
        """Whether it is a `Lambda`."""
        return _native.head(self._id)[0] == "lambda"

    def num_vars(self) -> int:
        """The number of variables."""
        return len(self._variables())

    def var_name(self, idx: int) -> str:
        """The name of the variable at this position, from 0."""
        return _native.head(_item(self._variables(), idx, "variables"))[1]

    def var_sort(self, idx: int) -> Any:
        """The sort of the variable at this position, from 0."""
        return wrap(_item(self._variables(), idx, "variables")).sort()

    def body(self) -> AnyExpr:
        """The body. `substitute_vars` makes an instance of it."""
        return wrap(self._parts()[0])

    def children(self) -> list[AnyExpr]:
        """The body."""
        return [self.body()]

    def num_patterns(self) -> int:
        """The number of patterns."""
        return len(without_patterns(_native.arguments(self._id)[-1])[1])

    def pattern(self, idx: int) -> PatternRef:
        """The pattern at this position, from 0."""
        return MultiPattern(list(map(wrap, _item(self._parts()[1], idx, "patterns"))))

    def num_no_patterns(self) -> int:
        """The number of `no_patterns`."""
        return len(self._no_patterns)

    def no_pattern(self, idx: int) -> AnyExpr:
        """The one of `no_patterns` at this position, from 0."""
        return _item(self._no_patterns, idx, "no_patterns").body()

    def weight(self) -> int:
        """The weight."""
        return self._weight

    def qid(self) -> str:
        """The name."""
        return self._qid or "<null>"

    def skolem_id(self) -> str:
        """The name for its witnesses."""
        return self._skid or "<null>"

    def decl(self) -> NoReturn:
        """Raises an error: it is no application."""
        raise SortError(f"{quote(self)} has no operator and no arguments; test is_quantifier, and then use body()")

    num_args = decl

    def arg(self, idx: int) -> NoReturn:
        """Raises an error: it is no application."""
        self.decl()

    def _variables(self) -> list[int]:
        return _native.arguments(self._id)[:-1]

    def _parts(self) -> tuple[int, list[list[int]]]:
        """The body and the patterns. A `Var` that was there counts on after the variables."""
        sorts = [wrap(variable).sort() for variable in self._variables()]
        images = [Var(len(sorts) - 1 - position, sort)._id for position, sort in enumerate(sorts)]
        outer = [wrap(symbol) for symbol in _native.symbols([self._id]) if role(symbol) == FREE]
        shifts = [(var._id, Var(get_var_index(var) + len(sorts), var.sort())._id) for var in outer]
        return without_patterns(_native.instance(self._id, images, shifts))


class _LambdaRef(QuantifierRef, ArrayRef):
    """An array that a term defines."""


def _binder(term: int, sort: SortRef) -> ExprRef:
    return {"pattern": PatternRef, "lambda": _LambdaRef}.get(_native.head(term)[0], QuantifierRef)(term, sort)


upward.binder = _binder


def _item(items: Sequence[Any], index: int, what: str) -> Any:
    if not 0 <= index < len(items):
        raise InvalidValueError(f"there are {len(items)} {what}, so none at position {index}")
    return items[index]


def _symbols(vs: Any) -> list[int]:
    variables = [to_term(variable) for variable in flatten([vs])]
    if not variables or any(_native.head(variable._id)[0] != "symbol" for variable in variables):
        raise SortError(f"expected a variable to bind, or a list of them, not {quote(vs)}")
    return [variable._id for variable in variables]


def _quantifier(
    name: str, vs: Any, body: Operand, hints: tuple[int, str, str], patterns: Any, no_patterns: Any
) -> QuantifierRef:
    symbols, formula = _symbols(vs), BOOL._coerce(body)
    for pattern in flatten([patterns]):
        terms = [
            term._id for term in (pattern if isinstance(pattern, PatternRef) else MultiPattern(pattern)).children()
        ]
        if not set(symbols) <= set(_native.subterms(terms)):
            raise InvalidValueError(f"the pattern {quote(pattern)} lacks one of the variables {quote(vs)}")
        formula = PATTERN.apply([formula, *terms])
    quantifier = QuantifierRef(_native.bind(Operator(name), symbols, formula), BOOL)
    quantifier._weight = to_index(hints[0], "the weight")
    quantifier._qid, quantifier._skid = map(to_name, hints[1:])
    quantifier._no_patterns = [Lambda(vs, term) for term in flatten([no_patterns])]
    return quantifier


def ForAll(
    vs: Any, body: Operand, weight: int = 1, qid: str = "", skid: str = "", patterns: Any = (), no_patterns: Any = ()
) -> QuantifierRef:
    """The formula that `body` holds for all values of a variable, or of a list of them.

    Each of `patterns` is a term or a `MultiPattern` that has all these variables.
    """
    return _quantifier("forall", vs, body, (weight, qid, skid), patterns, no_patterns)


def Exists(
    vs: Any, body: Operand, weight: int = 1, qid: str = "", skid: str = "", patterns: Any = (), no_patterns: Any = ()
) -> QuantifierRef:
    """Like `ForAll`, for some values."""
    return _quantifier("exists", vs, body, (weight, qid, skid), patterns, no_patterns)


def Lambda(vs: Any, body: Operand) -> AnyExpr:
    """The array that holds `body` at the index `vs`, a variable or a list of them. A check supports reads of it."""
    return wrap(_native.bind(Operator("lambda"), _symbols(vs), to_term(body)._id))


def MultiPattern(*args: Any) -> PatternRef:
    """The pattern of all these terms."""
    terms = [to_term(term)._id for term in flatten(args)]
    if not terms or not all(map(_native.arguments, terms)):
        raise InvalidValueError(f"a pattern needs terms that have arguments, unlike {quote(list(args))}")
    return PatternRef(PATTERN.apply([TRUE_ID, *terms]), BOOL)
