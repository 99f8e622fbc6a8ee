"""A model-constructing SMT solver, with the interface of z3py for quantifier-free problems.

>>> x, y = Reals("x y")
>>> solve(x**2 + y**2 == 1, x == y, x > 0)
[x = 0.7071067811?, y = 0.7071067811?]
"""

from typing import TYPE_CHECKING

from . import _missing, _native
from ._arithmetic import *
from ._arrays import *
from ._ast import *
from ._bitvector_functions import *
from ._bitvectors import *
from ._builders import *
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
from ._predicates import *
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
    __all__ = [name for name in globals() if not name.startswith("_") and name != "TYPE_CHECKING"]
    __all__ += _missing.FEATURES
del TYPE_CHECKING
