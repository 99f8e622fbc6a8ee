"""One module a theory."""

from ..terms import Theory
from .arrays import Arrays
from .bv import BitVectors
from .curves import Curves
from .datatypes import Datatypes
from .ff import LargeFields, SmallFields
from .ints import Ints
from .puzzles import Puzzles
from .quantifiers import Quantifiers
from .quotients import Quotients
from .reals import Reals
from .schedules import Schedules
from .steps import Steps
from .tables import Tables
from .uf import Functions

# A theory may build on the sorts of those before it.
THEORIES: dict[str, type[Theory]] = {
    "reals": Reals,
    "ints": Ints,
    "bv": BitVectors,
    "ff": SmallFields,
    "large-ff": LargeFields,
    "arrays": Arrays,
    "datatypes": Datatypes,
    "uf": Functions,
    "tables": Tables,
    "steps": Steps,
    "quotients": Quotients,
    "puzzles": Puzzles,
    "schedules": Schedules,
    "curves": Curves,
    "quantifiers": Quantifiers,
}
