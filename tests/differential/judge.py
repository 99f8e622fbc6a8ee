"""Runs one script on mcsat, and has the oracles confirm each answer."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from .certificates import CHECKED, TRUSTED, certify
from .commands import parse, show
from .models import with_model
from .objectives import Claim, Goal, beats, claims, goals, is_attained, items
from .oracle import Oracle, Peer, RejectedError
from .process import CrashError, OutOfTimeError, Process
from .script import BOOL, Check, Query, Script, Term

DISPUTE = "the oracles contradict each other"
MOST_POINTS = 5
"""How much of a Pareto front is asked for."""


class Failure(NamedTuple):
    kind: str
    """What shrinking preserves."""
    detail: str


class Case(NamedTuple):
    script: Script
    peer: Peer
    asks_both: bool
    """Whether cvc5 is asked also where the first oracle agrees."""
    reads_models: bool
    certifies: bool = False


@dataclass
class Outcome:
    counts: Counter[str] = field(default_factory=Counter)
    """The confirmed sat, unsat, cores, models, claims about optima and certificates, and the interrupted checks."""
    witnesses: list[set[str]] = field(default_factory=list)
    """For each question, the oracles that confirmed the answer."""
    timed_out: bool = False
    failure: Failure | None = None


class _Answer(NamedTuple):
    number: int
    query: Query
    verdict: str
    core: Query
    model: str
    claims: tuple[Claim, ...] = ()


class _FailedError(Exception):
    def __init__(self, kind: str, detail: str) -> None:
        self.failure = Failure(kind, detail)


class Judge:
    def __init__(self, solver: Process, oracle: Oracle, trust: str = ".*") -> None:
        self.solver = solver
        self.trust = trust
        self.oracle = oracle

    def judge(self, case: Case) -> Outcome:
        outcome = Outcome()
        answers: list[_Answer] = []
        try:
            try:
                self._run(case.script, answers, outcome)
                if case.certifies:
                    self._certify(case.script, answers, outcome)
            except OutOfTimeError:
                outcome.timed_out = True
            review = _Review(self.oracle, case, outcome)
            review.confirm_sat([answer for answer in answers if answer.verdict == "sat"])
            review.confirm_unsat([answer for answer in answers if answer.verdict == "unsat"])
            review.confirm_optima(answers)
        except _FailedError as error:
            outcome.failure = error.failure
        except CrashError as error:
            outcome.failure = Failure("crash", str(error))
        except RejectedError as error:
            outcome.failure = Failure("rejected by the oracle", str(error))
        return outcome

    def _run(self, script: Script, answers: list[_Answer], outcome: Outcome) -> None:
        pending, queries = ["(reset)", *script.preamble()], enumerate(script.queries(), 1)
        for command in script.commands:
            pending.append(str(command))
            if not isinstance(command, Check):
                continue
            verdict, (number, query) = self._ask("\n".join(pending)), next(queries)
            pending.clear()
            if query.objectives and verdict != "unsat":
                priority = dict(script.options).get("opt.priority", "lex")
                answers += self._optima(_Answer(number, query, verdict, query, ""), command, priority)
                # Otherwise an equal check would go on from this one.
                pending.append("(push 1)(pop 1)")
            elif verdict == "sat":
                answers.append(_Answer(number, query, verdict, query, self._ask("(get-model)")))
            elif verdict == "unsat":
                answers.append(_Answer(number, query, verdict, self._core(query), ""))
            elif verdict == "unknown" and command.limit and "timeout" in self._ask("(get-info :reason-unknown)"):
                outcome.counts["interrupted"] += 1
            elif (
                verdict == "unknown"
                and _may_give_up(script)
                and "incomplete" in self._ask("(get-info :reason-unknown)")
            ):
                outcome.counts["incomplete"] += 1
            else:
                raise _FailedError("no answer", f"check {number} answers {verdict}")

    def _certify(self, script: Script, answers: list[_Answer], outcome: Outcome) -> None:
        """With a certificate the answers are the same, and the checker accepts a proof of each unsat."""
        if all(answer.verdict == "sat" and not answer.claims for answer in answers):
            return
        result = certify(self.solver.command, script, self.solver.limit)
        if not set(result.replies) <= {"sat", "unsat", "unknown"}:
            raise _FailedError("error with a certificate", "\n".join(result.replies))
        refuted = {number for number, reply in enumerate(result.replies, 1) if reply == "unsat"}
        # With objectives, a check may go on from the one before it.
        for answer in (answer for answer in answers if not answer.query.objectives):
            if result.replies[answer.number - 1] not in (answer.verdict, "unknown"):
                raise _FailedError("other answer with a certificate", f"at check {answer.number}")
            if answer.number in refuted - result.refuted():
                raise _FailedError("certificate rejected", result.report)
        for kind in re.findall(r"trusted: \d+ (.*)", result.report):
            if not re.fullmatch(self.trust, kind):
                raise _FailedError(f"{kind} trusted", result.report)
        if result.status not in (CHECKED, TRUSTED) and "claims nothing" not in result.report:
            raise _FailedError("certificate rejected", result.report)
        outcome.counts["certified" if result.status == CHECKED else "trusted"] += result.claims()

    def _optima(self, answer: _Answer, check: Check, priority: str) -> Iterator[_Answer]:
        """The answer with its claims, and those of the checks that go on from it."""
        all_goals, verdict = goals(answer.query.objectives), answer.verdict
        priority, front = priority if len(all_goals) > 1 else "lex", list[str]()
        for turn in range({"lex": 1, "box": len(all_goals), "pareto": MOST_POINTS}[priority]):
            verdict = self._ask(str(Check(check.assumptions))) if turn else verdict
            if verdict == "unsat" and priority == "pareto":
                yield answer._replace(verdict="", claims=(Claim("unsat", tuple(front)),))
                return
            if verdict != "sat":
                reason = self._ask("(get-info :reason-unknown)") if verdict == "unknown" else ""
                # A front need not have a point above each model, and the limit of a later goal may not be found.
                may_lack = priority != "box" and len(all_goals) > 1 and "incomplete" in reason
                if not (may_lack or (check.limit and "timeout" in reason)):
                    raise _FailedError("no answer", f"check {answer.number} answers {verdict}")
                if priority == "pareto" or self.solver.ask("(get-model)").startswith("(error"):
                    return
            printed, point = self._bounds_and_point(all_goals)
            if verdict == "sat" and any("interval" in bounds for bounds in printed):
                raise _FailedError("open bounds", f"check {answer.number} answers sat with {printed}")
            found = [*claims(priority, all_goals, printed, point), Claim("sat", tuple(front), is_of_model=True)]
            if priority == "box" and turn:
                optimum = [all_goals[turn].compare("=", printed[turn])] if is_attained(printed[turn]) else []
                found = [Claim("sat", tuple(optimum), is_of_model=True)]
            yield answer._replace(verdict="sat", model=self._ask("(get-model)"), claims=tuple(found))
            front += [beats(all_goals, point)] * (priority == "pareto")
            if verdict != "sat":
                return

    def _bounds_and_point(self, all_goals: list[Goal]) -> tuple[list[str], list[str]]:
        lines = items(self._ask("(get-objectives)"))[1:]
        pairs = items(self._ask(f"(get-value ({' '.join(goal.number() for goal in all_goals)}))"))
        return [items(line)[-1] for line in lines], [items(pair)[-1] for pair in pairs]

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
        assertions, assumptions, _ = query
        if any(assertion.name for assertion in assertions):
            names = self._subset("(get-unsat-core)", {assertion.name or "" for assertion in assertions})
            assertions = tuple(assertion for assertion in assertions if not assertion.name or assertion.name in names)
        if assumptions:
            literals = self._subset("(get-unsat-assumptions)", set(map(str, assumptions)))
            assumptions = tuple(literal for literal in assumptions if str(literal) in literals)
        return query._replace(assertions=assertions, assumptions=assumptions)

    def _subset(self, command: str, allowed: set[str]) -> set[str]:
        reply = self._ask(command)
        members = set(re.findall(r"\(not \w+\)|\w+", reply))
        if not members <= allowed:
            raise _FailedError("foreign core", f"{command} answers {reply}, which is not all in scope")
        return members


class _Review:
    """Asks the oracles about the answers to one script, but nothing that follows from what they have said."""

    def __init__(self, oracle: Oracle, case: Case, outcome: Outcome) -> None:
        self.oracle = oracle
        self.case = case
        self.outcome = outcome
        self.declarations = "".join(case.script.declarations)

    def confirm_sat(self, answers: list[_Answer]) -> None:
        confirmed: list[set[str]] = []
        for answer in sorted(answers, key=lambda answer: -len(answer.query.formulas())):
            formulas = set(answer.query.formulas())
            if any(formulas <= other for other in confirmed) or self._confirms_sat(answer):
                confirmed.append(formulas)
                self.outcome.counts["sat"] += 1
            if self.case.reads_models:
                self.outcome.counts["models"] += bool(self._witnesses(self._definitions(answer), answer, "model"))

    def confirm_unsat(self, answers: list[_Answer]) -> None:
        """A core that is unsat confirms the answer too."""
        confirmed: list[set[str]] = []
        for answer in sorted(answers, key=lambda answer: len(answer.core.formulas())):
            formulas = set(answer.core.formulas())
            if any(other <= formulas for other in confirmed) or self._confirms_unsat(answer):
                confirmed.append(formulas)
                self.outcome.counts.update(unsat=1, cores=answer.core != answer.query)

    def confirm_optima(self, answers: list[_Answer]) -> None:
        """Each claim is a plain check, without objectives."""
        for answer in answers:
            for verdict, formulas, is_of_model in filter(lambda claim: claim.formulas, answer.claims):
                more = tuple(Term(BOOL, formula) for formula in formulas)
                query = answer.query._replace(assumptions=answer.query.assumptions + more)
                preamble = self._definitions(answer) if is_of_model else self.declarations
                witnesses = self._witnesses(preamble, answer._replace(query=query, verdict=verdict), "optimum")
                self.outcome.witnesses.append(witnesses)
                self.outcome.counts["optima"] += bool(witnesses)

    def _confirms_sat(self, answer: _Answer) -> bool:
        """Under our model the oracle has only to evaluate, which costs it less than a search."""
        peer, problem = self.case.peer, _problem(self.declarations, answer.query)
        if self.oracle.recall(peer, problem) is None:
            if self.oracle.verdict(peer, _problem(self._definitions(answer), answer.query)) == "sat":
                self.oracle.remember(peer, problem, "sat")
            else:
                self.case = self.case._replace(reads_models=True)
        return self._confirms(answer, "sat")

    def _confirms_unsat(self, answer: _Answer) -> bool:
        if answer.core == answer.query:
            return self._confirms(answer, "unsat")
        try:
            return self._confirms(answer, "core")
        except _FailedError:
            # If the answer itself is wrong, that is the fault to report.
            self._confirms(answer, "unsat")
            raise

    def _confirms(self, answer: _Answer, subject: str) -> bool:
        witnesses = self._witnesses(self.declarations, answer, subject)
        self.outcome.witnesses.append(witnesses)
        return bool(witnesses)

    def _definitions(self, answer: _Answer) -> str:
        """The declarations, with the printed model in place of the symbols."""
        try:
            definitions = show(with_model(parse(f"{self.declarations}(check-sat)"), answer.model))
        except KeyError as error:
            raise _FailedError("partial model", f"the model of check {answer.number} lacks {error}") from error
        # Translations expect no space inside a parenthesis.
        return definitions.replace("( ", "(").replace(" )", ")")

    def _witnesses(self, preamble: str, answer: _Answer, subject: str) -> set[str]:
        """The oracles that confirm the subject: the verdict of the answer, its core or its model."""
        problem = _problem(preamble, answer.core if subject == "core" else answer.query)
        opinions = self.oracle.opinions(self.case.peer, problem, answer.verdict, self.case.asks_both)
        verdicts = set(opinions.values())
        if verdicts - {answer.verdict}:
            said = ", ".join(f"{name} says {verdict}" for name, verdict in opinions.items())
            about = "" if subject == answer.verdict else f"of its {subject}, "
            detail = f"check {answer.number} answers {answer.verdict}; {about}{said}"
            if subject == "optimum":
                claim = " ".join(map(str, answer.query.assumptions))
                detail = f"the optimum of check {answer.number} needs {answer.verdict} with {claim}; {said}"
            raise _FailedError(DISPUTE if len(verdicts) > 1 else f"wrong {subject}", detail)
        return set(opinions)


def _may_give_up(script: Script) -> bool:
    """Whether quantifiers meet functions, of which a division by zero is one."""
    text = re.sub(r"\(/ [\d.]+ [1-9][\d.]*\)", "", str(script))
    foreign = r"\((declare-(fun|sort|datatypes?)|Array|div|mod|/) "
    return bool(re.search(r"\((forall|exists) ", text) and re.search(foreign, text))


def _problem(preamble: str, query: Query) -> str:
    return preamble + "".join([f"(assert {formula})" for formula in query.formulas()])
