"""Powers whose exponent is an integer term. They are recursive functions."""

import functools

from .._base.objects import upward
from .._terms.declarations import POWER, FreshConst, FuncDeclRef, declaration_with_id, signature, symbol
from .._terms.expressions import SortRef
from .arithmetic import INT
from .builders import If
from .recursion import RecAddDefinition


@functools.cache
def power_function(sort: SortRef) -> FuncDeclRef:
    """The function from a base of this sort and an exponent to their power."""
    power = declaration_with_id(symbol("**", *signature([sort, INT, sort]), POWER))
    base, n = FreshConst(sort), FreshConst(INT)
    RecAddDefinition(power, [base, n], If(n == 0, 1, If(n < 0, 1 / power(base, -n), base * power(base, n - 1))))
    return power


upward.integer_power = lambda base, exponent: power_function(base.sort())(base, exponent)
