"""The solvers whose verdicts we trust, behind a cache on disk."""

import hashlib
import os
import re
import shutil
import sqlite3
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from .process import CrashError, OutOfTimeError, Process
from .script import Term

ROOT = Path(__file__).resolve().parents[2]


class Peer(NamedTuple):
    """A program that answers SMT-LIB on its standard input."""

    program: str
    arguments: tuple[str, ...]
    query: str
    """The commands that decide one problem, which goes in place of {}, and leave the solver ready for the next."""
    translate: Callable[[str], str] = str
    """Rewrites a problem into the solver's dialect."""
    fallbacks: tuple[str, ...] = ()
    """Queries to try in turn while the problem is undecided."""

    def command(self) -> list[str]:
        folders = [str(Path(sys.executable).parent), str(ROOT / ".venv/bin"), *os.get_exec_path()]
        path = shutil.which(self.program, path=os.pathsep.join(folders))
        if path is None:
            sys.exit(f"error: the oracle '{self.program}' is neither in .venv/bin nor on PATH; run `make .venv`")
        return [path, *self.arguments]


def _define_divisible(problem: str) -> str:
    pattern = r"\(_ divisible (\d+)\)"
    divisors = sorted(set(re.findall(pattern, problem)))
    definitions = [f"(define-fun divisible{n} ((x Int)) Bool (= (mod x {n}) 0))" for n in divisors]
    return "".join(definitions) + re.sub(pattern, r"divisible\1", problem)


# Z3's core engine is the faster on these problems; its default tactic decides many of the non-linear ones that remain.
Z3 = Peer(
    "z3",
    ("-in",),
    "(push){}(check-sat-using smt)(pop)",
    _define_divisible,
    fallbacks=("(push){}(check-sat-using default)(pop)",),
)


class RejectedError(Exception):
    """The oracle could not read a query."""


class Oracle:
    def __init__(self, cache: Path, limit: float) -> None:
        self.limit = limit
        self.processes: dict[Peer, Process] = {}
        cache.parent.mkdir(parents=True, exist_ok=True)
        self.cache = sqlite3.connect(cache, timeout=60, isolation_level=None)
        self.cache.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF;"
            "CREATE TABLE IF NOT EXISTS verdicts (key BLOB PRIMARY KEY, verdict TEXT, seconds REAL) WITHOUT ROWID"
        )

    def verdicts(self, peer: Peer, declarations: Sequence[str], problems: Sequence[Sequence[Term]]) -> list[str]:
        """For each set of formulas: sat, unsat or unknown. One that follows from another's verdict is not asked."""
        known: dict[frozenset[Term], str] = {}
        for formulas in sorted(problems, key=len, reverse=True):
            problem = frozenset(formulas)
            if any(problem <= other and verdict == "sat" for other, verdict in known.items()):
                known[problem] = "sat"
            else:
                known[problem] = self.verdict(peer, declarations, formulas)
        return [known[frozenset(formulas)] for formulas in problems]

    def verdict(self, peer: Peer, declarations: Sequence[str], formulas: Sequence[Term]) -> str:
        problem = "".join([*declarations, *(f"(assert {formula})" for formula in formulas)])
        key = hashlib.blake2b(f"{peer.program} {problem}".encode(), digest_size=16).digest()
        row = self.cache.execute("SELECT verdict, seconds FROM verdicts WHERE key = ?", (key,)).fetchone()
        if row and (row[0] != "unknown" or row[1] >= self.limit):
            return str(row[0])
        replies = (self._ask(peer, query.format(peer.translate(problem))) for query in (peer.query, *peer.fallbacks))
        verdict = next((reply for reply in replies if reply != "unknown"), "unknown")
        self.cache.execute("REPLACE INTO verdicts VALUES (?, ?, ?)", (key, verdict, self.limit))
        return verdict

    def close(self) -> None:
        for process in self.processes.values():
            process.close()
        self.cache.close()

    def _ask(self, peer: Peer, query: str) -> str:
        if peer not in self.processes:
            self.processes[peer] = Process(peer.command(), self.limit)
        try:
            reply = self.processes[peer].ask(query)
        except (OutOfTimeError, CrashError):
            return "unknown"
        if reply not in ("sat", "unsat", "unknown"):
            raise RejectedError(f"{peer.program}: {reply}")
        return reply
