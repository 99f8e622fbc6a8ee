"""Powers whose exponent is an integer term. They are recursive functions."""

import functools

from ._arithmetic import INT, ArithRef
from ._builders import If
from ._declarations import POWER, FreshConst, FuncDeclRef, declaration_with_id, signature, symbol
from ._expressions import SortRef
from ._recursion import RecAddDefinition


@functools.cache
def power_function(sort: SortRef) -> FuncDeclRef:
    """The function from a base of this sort and an exponent to their power."""
    power = declaration_with_id(symbol("**", *signature([sort, INT, sort]), POWER))
    base, n = FreshConst(sort), FreshConst(INT)
    RecAddDefinition(power, [base, n], If(n == 0, 1, If(n < 0, 1 / power(base, -n), base * power(base, n - 1))))
    return power


def integer_power(base: ArithRef, exponent: ArithRef) -> ArithRef:
    """`base ** exponent`, of the sort of `base`."""
    power: ArithRef = power_function(base.sort())(base, exponent)
    return power
