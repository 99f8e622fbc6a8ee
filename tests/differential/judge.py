"""Runs one script on mcsat and compares each answer with the oracle's."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from .oracle import Oracle, Peer, RejectedError
from .process import CrashError, OutOfTimeError, Process
from .script import Check, Query, Script


class Failure(NamedTuple):
    kind: str
    """What shrinking preserves."""
    detail: str


@dataclass
class Outcome:
    agreed: list[str] = field(default_factory=list)
    """The answers that the oracle confirmed."""
    cores: int = 0
    """How many proper cores it confirmed."""
    unconfirmed: int = 0
    """How many answers and cores it could not decide."""
    timed_out: bool = False
    failure: Failure | None = None


class _Answer(NamedTuple):
    query: Query
    verdict: str
    core: Query


class _FailedError(Exception):
    def __init__(self, kind: str, detail: str) -> None:
        self.failure = Failure(kind, detail)


class Judge:
    def __init__(self, solver: Process, oracle: Oracle) -> None:
        self.solver = solver
        self.oracle = oracle

    def judge(self, script: Script, peer: Peer) -> Outcome:
        outcome = Outcome()
        answers: list[_Answer] = []
        try:
            try:
                self._run(script, answers)
            except OutOfTimeError:
                outcome.timed_out = True
            self._compare(script, peer, answers, outcome)
        except _FailedError as error:
            outcome.failure = error.failure
        except CrashError as error:
            outcome.failure = Failure("crash", str(error))
        except RejectedError as error:
            outcome.failure = Failure("rejected by the oracle", str(error))
        return outcome

    def _run(self, script: Script, answers: list[_Answer]) -> None:
        pending, queries = ["(reset)", *script.preamble()], script.queries()
        for command in script.commands:
            pending.append(str(command))
            if isinstance(command, Check):
                verdict, query = self._ask("\n".join(pending)), next(queries)
                pending.clear()
                if verdict not in ("sat", "unsat"):
                    raise _FailedError("no answer", f"check {len(answers) + 1} answers {verdict}")
                if verdict == "sat":
                    self._ask("(get-model)")
                answers.append(_Answer(query, verdict, self._core(query) if verdict == "unsat" else query))

    def _ask(self, commands: str) -> str:
        reply = self.solver.ask(commands)
        if error := re.search(r"\(error .*", reply):
            # The next script gets a process that no panic has touched.
            self.solver.close()
            cause = re.sub(r"line \d+,? column \d+", "", error[0])
            raise _FailedError("error " + " ".join(re.findall(r"[a-z]{3,}", cause)[1:7]), reply)
        return reply

    def _core(self, query: Query) -> Query:
        """The query, less the named assertions and the assumptions that the solver says it does not need."""
        assertions, assumptions = query
        if any(assertion.name for assertion in assertions):
            names = self._subset("(get-unsat-core)", {assertion.name or "" for assertion in assertions})
            assertions = tuple(assertion for assertion in assertions if assertion.name in (None, *names))
        if assumptions:
            literals = self._subset("(get-unsat-assumptions)", set(map(str, assumptions)))
            assumptions = tuple(literal for literal in assumptions if str(literal) in literals)
        return Query(assertions, assumptions)

    def _subset(self, command: str, allowed: set[str]) -> set[str]:
        reply = self._ask(command)
        members = set(re.findall(r"\(not \w+\)|\w+", reply))
        if not members <= allowed:
            raise _FailedError("foreign core", f"{command} answers {reply}, which is not all in scope")
        return members

    def _compare(self, script: Script, peer: Peer, answers: list[_Answer], outcome: Outcome) -> None:
        verdicts = self.oracle.verdicts(peer, script.declarations, [answer.query.formulas() for answer in answers])
        for number, (answer, expected) in enumerate(zip(answers, verdicts, strict=True), 1):
            if expected == "unknown":
                outcome.unconfirmed += 1
            elif expected != answer.verdict:
                raise _FailedError(f"wrong {answer.verdict}", f"check {number} is {expected} for {peer.program}")
            else:
                outcome.agreed.append(expected)
            if answer.core != answer.query:
                verdict = self.oracle.verdict(peer, script.declarations, answer.core.formulas())
                if verdict == "sat":
                    raise _FailedError("wrong core", f"the core of check {number} is sat for {peer.program}")
                outcome.cores += verdict == "unsat"
                outcome.unconfirmed += verdict == "unknown"
