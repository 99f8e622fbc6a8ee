"""Runs a script and its changed forms, and compares the answers."""

import itertools
import re
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from ..differential.commands import Command, has_plain_scopes, is_check, open_scopes, show
from ..differential.models import with_model
from ..differential.oracle import Z3
from ..differential.process import CrashError, OutOfTimeError, Process
from .changes import CHANGES


class Finding(NamedTuple):
    test: str
    outcome: str
    """agrees, undecided or failed."""
    cause: str = ""
    script: str = ""


class Judge:
    def __init__(self, solver: Process, oracle: Process) -> None:
        self.solver = solver
        self.oracle = oracle

    def judge(self, commands: list[Command], random: Random) -> Iterator[Finding]:
        reply = self._run(commands)
        if "internal error" in reply or reply.startswith("exit status"):
            yield Finding("original", "failed", reply, show(commands))
            return
        answers = _answers(reply)
        if not answers or "unknown" in answers or "(error" in reply:
            yield Finding("original", "undecided")
            return
        for change in CHANGES:
            changed = change(commands, random)
            if changed != commands:
                yield self._compare(change.__name__, changed, answers)
        checks = [index for index, command in enumerate(commands) if is_check(command)]
        satisfied = [index for index, answer in zip(checks, answers, strict=True) if answer == "sat"]
        if satisfied and has_plain_scopes(commands) and commands[satisfied[-1]][1] != "check-sat-assuming-model":
            yield self._read_back(commands[: satisfied[-1] + 1])

    def _run(self, commands: list[Command]) -> str:
        return _ask(self.solver, f"(reset)\n{show(commands)}")

    def _compare(self, test: str, changed: list[Command], expected: list[str]) -> Finding:
        reply = self._run(changed)
        answers = _answers(reply)
        is_flipped = any({*pair} == {"sat", "unsat"} for pair in zip(answers, itertools.cycle(expected)))
        if is_flipped or "(error" in reply or reply.startswith("exit status"):
            return Finding(test, "failed", f"expected {' '.join(expected)}, but got: {reply}", show(changed))
        return Finding(test, "undecided" if "unknown" in answers else "agrees")

    def _read_back(self, commands: list[Command]) -> Finding:
        if _answers(self._run(commands))[-1:] != ["sat"]:
            return Finding("model", "undecided")
        query = Z3.translate(show(with_model(commands, _ask(self.solver, "(get-model)")))) + "(check-sat)"
        reply = _ask(self.oracle, f"(reset){query}")
        if reply in ("sat", "unknown") or reply.startswith("exit status"):
            return Finding("model", "agrees" if reply == "sat" else "undecided")
        problem = Z3.translate(show([*itertools.chain(*open_scopes(commands))]))
        if "(error" in _ask(self.oracle, f"(reset){problem}"):
            return Finding("model", "undecided")
        return Finding("model", "failed", f"Z3 says: {reply}", query)


def _ask(process: Process, script: str) -> str:
    try:
        return process.ask(script)
    except OutOfTimeError:
        return "unknown"
    except CrashError as error:
        return str(error)


def _answers(reply: str) -> list[str]:
    return re.findall(r"^(?:sat|unsat|unknown)$", reply, re.MULTILINE)
