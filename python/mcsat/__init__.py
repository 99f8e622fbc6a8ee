"""A model-constructing SMT solver, with the interface of z3py for quantifier-free problems.

>>> x, y = Reals("x y")
>>> solve(x**2 + y**2 == 1, x == y, x > 0)
[x = 0.7071067811?, y = 0.7071067811?]
"""

import importlib
import sys
from fractions import Fraction as Fraction
from typing import TYPE_CHECKING

from . import _missing, _native
from . import z3util as z3util
from ._arithmetic import *
from ._arrays import *
from ._ast import *
from ._bitvector_functions import *
from ._bitvectors import *
from ._builders import *
from ._collections import *
from ._complex import *
from ._declarations import *
from ._elements import *
from ._errors import *
from ._expressions import *
from ._fields import *
from ._interpolation import *
from ._kinds import *
from ._model import *
from ._numbers import *
from ._options import *
from ._parameters import *
from ._predicates import *
from ._printing import *
from ._recursion import *
from ._results import *
from ._rewriting import *
from ._shortcuts import *
from ._smtlib import *
from ._solver import *
from ._trace import *

__version__: str = _native.version()

# Type checkers do not see what is missing, so they report its use.
if not TYPE_CHECKING:
    __getattr__ = _missing.stand_in
    _missing.refuse_methods(globals())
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
