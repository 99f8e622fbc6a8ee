"""The modules of the first release. Its pickles name them, so they are part of the format and must stay importable."""

import sys
from types import ModuleType

from ._formats import pickling
from ._solving import model
from ._theories import elements, fields

# Pickles take private names from these, and only public ones from the others.
_PRIVATE = {"elements": elements, "fields": fields, "model": model, "pickling": pickling}
_PUBLIC = (
    "arithmetic arrays ast bitvector_functions bitvectors builders collections complex declarations expressions"
    " interpolation numbers options parameters predicates printing recursion results rewriting shortcuts smtlib solver"
    " trace"
)


def add_modules(package: ModuleType) -> None:
    """Let each be imported."""
    for name, module in (dict.fromkeys(_PUBLIC.split(), package) | _PRIVATE).items():
        sys.modules[f"{package.__name__}._{name}"] = module
