"""The solvers whose verdicts we trust, behind a cache on disk."""

import hashlib
import os
import re
import shutil
import sqlite3
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from .process import CrashError, OutOfTimeError, Process

ROOT = Path(__file__).resolve().parents[2]
START_SECONDS = 5


class Peer(NamedTuple):
    """A program that answers SMT-LIB on its standard input."""

    name: str
    program: str
    arguments: tuple[str, ...]
    query: str
    """The commands that decide one problem, which goes in place of {}, and leave the solver ready for the next."""
    translate: Callable[[str], str] = str
    """Rewrites a problem into the solver's dialect."""
    prelude: str = ""
    """Definitions that it reads once, when it starts."""
    grace: float = 0
    """How long after the limit it is killed, if it keeps the {milliseconds} of its query by itself."""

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


def _plain(problem: str) -> str:
    """Without patterns, about which Z3 complains once a model defines their functions."""
    return re.sub(r":pattern \(\((?:[^()]|\([^()]*\))*\)\)", ":qid q", problem)


# A scope costs Z3 a tenth of what a reset does.
Z3 = Peer("Z3", "z3", ("-in",), "(push){}(check-sat)(pop)", _define_divisible)
# In a scope it does without its procedures for quantifiers.
Z3_AFRESH = Z3._replace(query="(reset){}(check-sat)", translate=lambda problem: _define_divisible(_plain(problem)))
CVC5 = Peer(
    "cvc5",
    sys.executable,
    ("-I", str(Path(__file__).with_name("cvc5_server.py"))),
    "(set-option :tlimit-per {milliseconds})(set-option :arrays-exp true)(set-logic ALL){}(check-sat)",
    grace=0.5,
)


class RejectedError(Exception):
    """The oracle could not read a query."""


def create_cache(path: Path) -> Path:
    """Call before any worker opens it: SQLite does not wait for the lock that a change of the journal takes."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(path, timeout=60)) as cache:
        cache.executescript(
            "PRAGMA journal_mode = WAL;"
            "CREATE TABLE IF NOT EXISTS verdicts (key BLOB PRIMARY KEY, verdict TEXT, seconds REAL) WITHOUT ROWID"
        )
    return path


class Oracle:
    def __init__(self, cache: Path, limit: float) -> None:
        self.limit = limit
        self.processes: dict[Peer, Process] = {}
        self.cache = sqlite3.connect(cache, timeout=60, isolation_level=None)
        self.cache.execute("PRAGMA synchronous = OFF")

    def opinions(self, peer: Peer, problem: str, expected: str, asks_both: bool) -> dict[str, str]:
        """The verdicts of those that decide the problem. cvc5 is asked at least if `peer` does not say `expected`."""
        verdicts = {peer.name: self.verdict(peer, problem)}
        if verdicts[peer.name] == "sat" != expected and self._disowns_model(peer, problem):
            verdicts[peer.name] = "unknown"
        if asks_both or verdicts[peer.name] != expected:
            verdicts[CVC5.name] = self.verdict(CVC5, problem)
        return {name: verdict for name, verdict in verdicts.items() if verdict != "unknown"}

    def verdict(self, peer: Peer, problem: str) -> str:
        """sat, unsat or unknown."""
        if verdict := self.recall(peer, problem):
            return verdict
        verdict = self._ask(peer, peer.query.format(peer.translate(problem), milliseconds=round(1000 * self.limit)))
        self.remember(peer, problem, verdict)
        return verdict

    def recall(self, peer: Peer, problem: str) -> str | None:
        query = "SELECT verdict FROM verdicts WHERE key = ? AND (verdict != 'unknown' OR seconds >= ?)"
        row = self.cache.execute(query, (_key(peer, problem), self.limit)).fetchone()
        return row[0] if row else None

    def remember(self, peer: Peer, problem: str, verdict: str) -> None:
        self.cache.execute("REPLACE INTO verdicts VALUES (?, ?, ?)", (_key(peer, problem), verdict, self.limit))

    def _disowns_model(self, peer: Peer, problem: str) -> bool:
        """Whether Z3's own check rejects its model, as it may for constant arrays over a finite sort."""
        try:
            self.verdict(peer._replace(name="Z3, checked", arguments=(*peer.arguments, "model_validate=true")), problem)
        except RejectedError as error:
            return "an invalid model was generated" in str(error)
        return False

    def _ask(self, peer: Peer, query: str) -> str:
        if peer not in self.processes:
            self.processes[peer] = Process(peer.command(), self.limit + peer.grace)
        process = self.processes[peer]
        try:
            if process.child is None:
                process.ask(peer.prelude, limit=START_SECONDS)
            reply = process.ask(query)
        except (OutOfTimeError, CrashError):
            return "unknown"
        if reply not in ("sat", "unsat", "unknown"):
            raise RejectedError(f"{peer.name}: {reply}")
        return reply


def _key(peer: Peer, problem: str) -> bytes:
    return hashlib.sha256(f"{peer.name} {problem}".encode()).digest()[:16]
