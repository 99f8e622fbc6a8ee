"""The judge notices planted faults, and Z3 accepts the models of generated scripts."""

from contextlib import closing
from random import Random

import pytest

from tests.differential.commands import problem
from tests.differential.generate import generate
from tests.differential.oracle import ROOT, Z3
from tests.differential.process import Process
from tests.metamorphic.judge import Judge

MCSAT = str(ROOT / "target/debug/mcsat")
SCRIPT = """(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const i Int) (assert (distinct a b))
    (assert (< 6 i)) (assert (< i 8)) (assert (< 5 i)) (assert (< i 9)) (check-sat)"""


class Faulty(Process):
    """Replaces `right` by `wrong` in the replies to commands that have `trigger`."""

    def __init__(self, trigger, right, wrong):
        super().__init__([MCSAT], 20)
        self.trigger, self.right, self.wrong = trigger, right, wrong

    def ask(self, commands):
        reply = super().ask(commands)
        return reply.replace(self.right, self.wrong) if self.trigger in commands else reply


def findings(solver, scripts):
    with closing(solver), closing(Process(Z3.command(), 2)) as oracle:
        return [found for script in scripts for found in Judge(solver, oracle).judge(problem(script), Random(0))]


@pytest.mark.parametrize(
    ("trigger", "right", "wrong", "test"),
    [
        ("push", "sat", "unsat", "scoped"),
        (":seed", "sat", "unsat", "reseeded"),
        ("|", "sat", '(error "")', "renamed"),
        ("get-model", "7", "8", "model"),
        ("get-model", "@U_1", "@U_0", "model"),
    ],
)
def test_a_planted_fault_is_found(trigger, right, wrong, test):
    found = findings(Faulty(trigger, right, wrong), [SCRIPT])
    assert [(finding.test, finding.outcome) for finding in found if finding.outcome != "agrees"] == [(test, "failed")]


@pytest.mark.parametrize("mix", ["reals", "ints+uf", "arrays+uf", "bv"])
def test_generated_scripts_pass(mix):
    found = findings(Process([MCSAT], 2), [str(generate(mix, seed)[0]) for seed in range(8)])
    assert [finding for finding in found if finding.outcome == "failed"] == []
    assert ("model", "agrees") in [(finding.test, finding.outcome) for finding in found]
