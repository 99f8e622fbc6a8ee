"""A model-constructing SMT solver, with the interface of z3py's `Solver`.

>>> x, y = Reals("x y")
>>> solve(x**2 + y**2 == 1, x == y, x > 0)
[x = 0.7071067811?, y = 0.7071067811?]
"""

import importlib
import sys
from fractions import Fraction as Fraction
from typing import TYPE_CHECKING

from . import _missing, _native, _released
from . import z3util as z3util
from ._base.contexts import *
from ._base.kinds import *
from ._base.objects import *
from ._base.options import *
from ._base.parameters import *
from ._errors import *
from ._formats.printing import *
from ._formats.smtlib import *
from ._solving.goals import *
from ._solving.interpolation import *
from ._solving.model import *
from ._solving.optimize import *
from ._solving.passes import *
from ._solving.results import *
from ._solving.shortcuts import *
from ._solving.solver import *
from ._solving.tactics import *
from ._solving.trace import *
from ._terms.ast import *
from ._terms.collections import *
from ._terms.declarations import *
from ._terms.expressions import *
from ._theories.arithmetic import *
from ._theories.arrays import *
from ._theories.bitvector_functions import *
from ._theories.bitvectors import *
from ._theories.builders import *
from ._theories.complex import *
from ._theories.datatypes import *
from ._theories.elements import *
from ._theories.fields import *
from ._theories.numbers import *
from ._theories.predicates import *
from ._theories.quantifiers import *
from ._theories.recursion import *
from ._theories.rewriting import *

__version__: str = _native.version()

# Type checkers do not see what is missing, so they report its use.
if not TYPE_CHECKING:
    __getattr__ = _missing.stand_in
    _missing.refuse_methods(globals())
    _released.add_modules(sys.modules[__name__])
    # z3py spreads its names over these modules.
    for _name in ("z3", "z3consts", "z3core", "z3printer", "z3types"):
        globals()[_name] = sys.modules[f"{__name__}.{_name}"] = sys.modules[__name__]
    # Scripts count on getting these from z3py, like `Fraction` and `sys`.
    globals().update({_name: importlib.import_module(_name) for _name in ("copy", "io", "math", "os")})
    # A star must not replace the real z3, or the function of `from copy import copy`.
    _UNLISTED = {"z3", "copy", "TYPE_CHECKING", "importlib"}
    __all__ = [name for name in globals() if not name.startswith("_") and name not in _UNLISTED]
    __all__ += _missing.EXPORTED
del TYPE_CHECKING, importlib
