"""The answers and the counters of a solver."""

import sys
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import Any

from .. import _native
from .._base.options import WORK_PER_RLIMIT
from .._errors import InvalidValueError

if sys.platform != "win32":
    import resource

__all__ = ["CheckSatResult", "Statistics", "sat", "unknown", "unsat"]


class _Bold:
    """An `Enum` may only inherit a name of this form."""

    def _repr_html_(self) -> str:
        return f"<b>{self}</b>"


class CheckSatResult(_Bold, Enum):
    """The answer of a check: `sat`, `unsat` or `unknown`."""

    sat = 1
    unsat = -1
    unknown = 0

    @property
    def r(self) -> int:
        """1, -1 or 0."""
        return self.value

    def __repr__(self) -> str:
        return self.name

    __str__ = __repr__


sat = CheckSatResult.sat
unsat = CheckSatResult.unsat
unknown = CheckSatResult.unknown


class Statistics:
    """Named counters, summed over a solver's checks. Which counters there are may change between releases."""

    def __init__(self, counters: Iterable[tuple[str, float]]) -> None:
        self._counters = dict(counters)

    def keys(self) -> list[str]:
        """The names."""
        return list(self._counters)

    def get_key_value(self, key: str) -> float:
        """The counter of this name."""
        if key not in self._counters:
            raise InvalidValueError(f"there is no counter {key!r}; keys() lists them")
        return self._counters[key]

    def __getattr__(self, name: str) -> float:
        # While it is unpickled, it has no counters yet.
        counters: dict[str, float] = vars(self).get("_counters", {})
        for key, count in counters.items():
            if key.replace("-", "_").replace(" ", "_") == name:
                return count
        raise AttributeError(f"there is no counter {name!r}; keys() lists them")

    def __len__(self) -> int:
        return len(self._counters)

    def __iter__(self) -> Iterator[tuple[str, float]]:
        return iter(self._counters.items())

    def __getitem__(self, idx: int | str) -> Any:
        return self.get_key_value(idx) if isinstance(idx, str) else list(self)[idx]

    def __repr__(self) -> str:
        return "(" + "\n ".join(f":{name.replace(' ', '-')} {count}" for name, count in self) + ")"


def statistics_of(counters: Iterable[tuple[str, float]], seconds: float) -> Statistics:
    """The counters of a solver, and those that Z3 always has. Memory is that of the process, in megabytes."""
    own, (size, terms) = dict(counters), _native.usage()
    peak = size
    if sys.platform != "win32":
        peak = max(size, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
    memory = {"memory": round(size / 2**20, 2), "max memory": round(peak / 2**20, 2), "num allocs": terms}
    return Statistics({**own, "time": seconds, "rlimit count": -(-own["work"] // WORK_PER_RLIMIT), **memory}.items())
