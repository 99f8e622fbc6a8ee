"""The commands `yices` and `yices-sat`, beside the real ones."""

import os
import random
import re
import select
import signal
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

from .conftest import ROOT
from .yices_scripts import PRELUDE, Terms

REAL = Path(sys.executable).with_name("yices")
SCRIPTS = int(os.environ.get("MCSAT_YICES_SCRIPTS", "100"))
PATIENCE = 60


@pytest.fixture
def ours(dropin_27):
    return dropin_27 / "bin/yices"


def run(program, *arguments, script="", folder=None):
    command = [program, *arguments]
    return subprocess.run(
        command, input=script, cwd=folder, capture_output=True, text=True, check=False, timeout=PATIENCE
    )


class Session:
    """A solver behind a pipe that stays open. It sends no line break, so only a flushed reply arrives."""

    def __init__(self, program, *flags):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self.process = subprocess.Popen([program, *flags], bufsize=0, **pipes)
        self.ending = "\n" if program == REAL else ""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

    def send(self, command):
        self.process.stdin.write((command + self.ending).encode())

    def line(self):
        assert select.select([self.process.stdout], [], [], PATIENCE)[0], "no reply"
        return self.process.stdout.readline().decode().rstrip("\n")

    def ask(self, command):
        self.send(command)
        return self.line()


# The forms that what4's online solver sends, with the replies that it waits for.
ONLINE = [
    ("(set-param random-seed -7)", "ok"),
    ("(set-param c-factor 11/10)", "ok"),
    ("(set-param branching th-neg)", "ok"),
    (";; a.cry:1:1\n(define-type unit-type (scalar unit-value))", "ok"),
    ("(define x!0::(bitvector 8))", "ok"),
    ("(define n::int)", "ok"),
    ("(define s::(tuple real bool unit-type))", "ok"),
    ("(define m::(-> (bitvector 8) int))", "ok"),
    ("(define f::(-> int int) (lambda (k::int) (if (>= k 0) k (- k))))", "ok"),
    ("(define x!1::bool (let ((y!0 (bv-mul x!0 (mk-bv 8 3)))) (let ((y!1 y!0)) (= y!1 (mk-bv 8 1)))))", "ok"),
    ("(push)", "ok"),
    ("(assert (and x!1 (= (f n) 5) (< n 0) (= s (mk-tuple (/ -1 3) true unit-value))))", "ok"),
    ("(assert (= ((update m ((mk-bv 8 0)) 1) x!0) n))", "ok"),
    ("(set-timeout 0)", "ok"),
    ("(check)", "sat"),
    ("(eval x!0)", "0b10101011"),
    ("(eval (m x!0))", "-5"),
    ("(eval (select s 1))", "-1/3"),
    ("(eval (select s 2))", "true"),
    ("(define x!2::bool (> n 0))", "ok"),
    ("(check-assuming x!1 x!2)", "unsat"),
    ("(check-assuming (not x!1) (not x!2))", "unsat"),
    ("(show-unsat-assumptions)", "((not x!1))"),
    ("(pop)", "ok"),
    ("(push)", "ok"),
    ("(assert x!1 x!3)", "ok"),
    ("(assert x!2 x!4)", "ok"),
    ("(assert (= x!0 (mk-bv 8 0)) x!5)", "ok"),
    ("(check)", "unsat"),
    ("(show-unsat-core)", "(x!3 x!5)"),
    ("(pop)", "ok"),
    ("(push)", "ok"),
    ("(assert false)", "unsat"),
    ("(check)", "unsat"),
    ("(pop)", "ok"),
    ("(check)", "sat"),
    ("(reset)", "ok"),
]


@pytest.mark.parametrize("mode", ["push-pop", "interactive"])
def test_the_online_dialogue_of_what4(ours, mode):
    for program in (REAL, ours):
        with Session(program, f"--mode={mode}", "--print-success") as session:
            assert [(command, session.ask(command)) for command, _ in ONLINE] == ONLINE
            session.send("(exit)")
            assert session.process.wait(PATIENCE) == 0
            assert session.process.stdout.read() + session.process.stderr.read() == b""


def test_an_irrational_value_is_what_what4_reads(ours):
    for program in (REAL, ours):
        with Session(program, "--logic=QF_NRA") as session:
            session.send("(define x::real) (assert (and (> x 0) (= (* 1000 (^ (- (* 3 x) 1) 2)) 2))) (set-timeout 0)")
            assert session.ask("(check)") == "sat"
            reply = re.fullmatch(
                r"<4500\*x\^2 \+ \(-3000\*x\) \+ 499, \(([\d/]+), ([\d/]+)\)>", session.ask("(eval x)")
            )
            low, high = (4500 * end**2 - 3000 * end + 499 for end in map(Fraction, reply.groups()))
            assert low * high < 0


@pytest.mark.parametrize(
    ("sort", "formula", "replies"),
    [
        ("real", "(and (>= x 3) (forall (y::real) (=> (> y 3) (> y x))))", "sat\n3\n(= x 3)\n"),
        ("int", "(forall (y::int) (or (< y x) (> y (+ x 1))))", "unsat\n"),
        ("(bitvector 4)", "(forall (y::(bitvector 4)) (= (bv-and x y) y))", "sat\n0b1111\n(= x 0b1111)\n"),
    ],
)
def test_ef_solve(ours, sort, formula, replies):
    script = f"(define x::{sort}) (assert {formula}) (ef-solve) (eval x) (show-model)"
    assert [run(yices, "--mode=ef", script=script).stdout for yices in (REAL, ours)] == [replies] * 2
    assert run(ours, "--mode=ef", script=script.replace("show-", "show-reduced-")).stdout == replies


def test_a_limit_or_a_signal_interrupts_one_check(ours):
    with Session(ours, "--mode=interactive") as session:
        session.send("(define x::(bitvector 128)) (define y::(bitvector 128)) (push)")
        session.send(
            "(define wide::(-> (bitvector 128) (bitvector 256)) (lambda (v::(bitvector 128)) (bv-zero-extend v 128)))"
        )
        session.send(f"(assert (= (bv-mul (wide x) (wide y)) (mk-bv 256 {(2**127 - 1) * (2**107 - 1)})))")
        assert session.ask("(set-timeout 1) (check)") == "interrupted"
        assert session.ask("(show-timeout)") == "no timeout set"
        assert session.ask('(echo "now\\n") (check)') == "now"
        assert not select.select([session.process.stdout], [], [], 0.5)[0]
        session.process.send_signal(signal.SIGINT)
        assert session.line() == "interrupted"
        assert session.ask("(pop) (check)") == "sat"


def test_errors_leave_a_session_as_it_was(ours):
    errors = {
        "(assert (> z 0))": "undefined term name (line 1, column 27), at 'z'",
        "(define-type S (scalar a) int)": "expected the end of the command, at 'int'",
        "(define a::int 1/2)": "type mismatch in 'define'",
        "(eval (lambda (k::int) k))": "(line 1, column",
        "(pop)": "cannot pop",
        "(set-param branching 3)": "the parameter 'branching' takes one of: default",
        '(include "no \\" file")': "cannot read 'no \\\" file'",
        '(frobnicate (1 ")" ; )\n 2))': "no such command",
        '(echo "open\n': "expected a string on one line",
        "(assert |a\0|)": "invalid token",
        ")": "syntax error",
    }
    with Session(ours, "--print-success") as session:
        assert session.ask("(define x::int)") == "ok"
        for command, cause in errors.items():
            assert re.fullmatch(rf'\(error "stdin: .*{re.escape(cause)}.*"\)', session.ask(command))
            assert session.ask("(check)") == "sat"
        assert [session.ask(command) for command in ("(define a::int 3)", "(define |a (b)|::int a)")] == ["ok", "ok"]
        assert session.ask("(eval |a (b)|)") == "3"
        _, described = session.process.communicate(timeout=PATIENCE)
        assert (session.process.returncode, len(described.splitlines())) == (17, len(errors))


def test_no_sat_follows_a_refused_assertion(ours):
    script = "(define f::(-> int real)) (define g::(-> int int)) (push) (assert (= f g)) (check) (eval 1) (pop) (check)"
    assert run(ours, script=script).stdout == "unknown\nsat\n"


ONE_MODEL = "(define p::bool) (define k::int) (define v::(bitvector 2)) (assert (and p (= k -2) (= v 0b10)))"
FILES = [
    f"{ONE_MODEL} (check) (show-model) (show-reduced-model) (eval (mk-tuple k (/ k 3)))",
    f"{ONE_MODEL} (show-model) (eval k) (check) (assert (> k 0) L) (check) (show-unsat-core) (show-model)",
    "(check) (show-model) (assert true) (check) (reset) (assert true) (check)",
    "(ef-solve) (ef-solve) (show-model) (assert true) (check)",
    "(push) (assert false) (assert true) (push) (check) (pop) (check) (pop) (check)",
    "(define p::bool) (check-assuming p (not p)) (show-unsat-assumptions) (check-assuming q) (check-assuming) (check)",
    "(define p::bool) (assert p A) (push) (assert p B) (pop) (assert p B) (assert p A) (check)",
    "(define p::bool) (reset) (define p::bool) (check)",
    "(define-type T) (define-type T int) (check)",
    "(assert 1) (check)",
    "(check) (show-unsat-core) (check)",
    "(check) (show-unsat-assumptions) (check)",
    '(echo "a\\tb\\101\\q\\\\;(\\n") (include "other.ys") (echo "back") (include "none.ys") (check)',
    '(include "script.ys")',
    "(show-timeout) (set-timeout 9) (show-timeout) (check) (show-timeout) (reset-stats) (set-timeout -1) (check)",
    "(set-timeout 1/2)",
    "(set-param d-factor 3/2) (show-param d-factor) (set-param random-seed -1) (show-param random-seed) (show-param x)",
    "(set-param var-elim false) (show-param var-elim) (set-param randomness 1e-2) (show-param randomness)",
    "(set-param c-threshold 0) (check)",
    "(exit) (check)",
    "(check) (check",
    "",
]


@pytest.mark.parametrize("mode", ["one-shot", "multi-checks", "push-pop", "interactive", "ef"])
def test_a_file_has_the_replies_and_the_status_of_yices(ours, mode, tmp_path):
    (tmp_path / "other.ys").write_text('(echo "included") (exit) (echo "no more")')
    for script in FILES:
        (tmp_path / "script.ys").write_text(script)
        results = [
            run(yices, f"--mode={mode}", "--print-success", "script.ys", folder=tmp_path) for yices in (ours, REAL)
        ]
        mine, theirs = ((sorted(each.stdout.split("\n")), each.returncode, bool(each.stderr)) for each in results)
        assert mine == theirs, script


@pytest.mark.parametrize(
    "flags", ["--logic=QF_X", "--mode=x", "--arith-solver=x", "--x", "none.ys", "--logic=NONE --mcsat -v 0", "-V", "-h"]
)
def test_flags_give_the_status_of_yices(ours, flags):
    assert run(ours, *flags.split()).returncode == run(REAL, *flags.split()).returncode


def test_all_that_yices_lists_is_known(ours):
    names = re.findall(r"^  \((\S+?)[ )]", run(REAL, script="(help)").stdout, re.MULTILINE)
    parameters = re.findall(r"^  \(set-param (\S+)", run(REAL, script="(help params)").stdout, re.MULTILINE)
    assert (len(names), len(parameters)) == (31, 45)
    assert run(ours, script="".join(f"(help {name})" for name in names + parameters)).stdout.count("knows each") == 0
    mine, theirs = (run(yices, script="(show-params)").stdout.splitlines() for yices in (ours, REAL))
    assert set(mine) ^ set(theirs) == {"random-seed:         0", "random-seed:         2882400152"}


def test_counters_start_again(ours):
    script = "(define x::real) (assert (> (* x x) 2)) (check) (show-stats) (reset-stats) (show-stats)"
    before, after, _ = run(ours, script=script).stdout.split("Runtime")
    assert re.search(r" : [1-9]", before)
    assert set(re.findall(r" : (\d+)\n", after)) == {"0"}


class Both:
    """One generated script. Each answer must be that of Yices, which judges what has several right replies."""

    def __init__(self, session, seed):
        self.session, self.chance = session, random.Random(seed)
        self.scopes, self.count, self.verdicts = [[]], 0, []
        assert {session.ask(command) for command in PRELUDE} == {"ok"}

    def formulas(self, labels=None):
        return [
            formula
            for scope in self.scopes
            for label, formula in scope
            if not label or labels is None or label in labels
        ]

    def confirm(self, answer, formulas):
        script = " ".join([*PRELUDE, f"(assert (and true {' '.join(formulas)})) (set-timeout 1) (check)"])
        self.verdicts.append(run(REAL, "--mode=one-shot", script=script).stdout.strip())
        assert self.verdicts[-1] in (answer, "interrupted"), script

    def name(self):
        self.count += 1
        return f"n{self.count}"

    def add(self):
        formula, label = Terms(self.chance, 3)["bool"], self.name() if self.chance.random() < 0.4 else ""
        reply = self.session.ask(f"(assert {formula} {label})")
        self.scopes[-1].append((label, formula))
        if reply != "ok":
            self.confirm(reply, self.formulas([]))
        return reply

    def check(self):
        named = {self.name(): Terms(self.chance, 2)["bool"] for _ in range(self.chance.choice([0, 0, 3]))}
        assert all(self.session.ask(f"(define {name}::bool {formula})") == "ok" for name, formula in named.items())
        assumed = {
            form.format(name): form.format(named[name])
            for name in named
            for form in [self.chance.choice(["{}", "(not {})"])]
        }
        answer = self.session.ask(f"(check-assuming {' '.join(assumed)})" if assumed else "(check)")
        self.confirm(answer, [*self.formulas(), *assumed.values()])
        if answer == "sat":
            self.judge_model(assumed.values())
        else:
            labels = self.session.ask("(show-unsat-core)")[1:-1].split() if self.formulas() != self.formulas([]) else []
            blamed = (
                re.findall(r"\(not \w+\)|\w+", self.session.ask("(show-unsat-assumptions)")[1:-1]) if assumed else []
            )
            self.confirm("unsat", [*self.formulas(labels), *(assumed[name] for name in blamed)])
        return answer

    def judge_model(self, assumed):
        terms = [Terms(self.chance, 2)[sort] for sort in ("bool", "int", "real", "word", "colour", "pair")]
        equations = [f"(= {term} {self.session.ask(f'(eval {term})')})" for term in terms + list("pqrijxyuvcdgh")]
        self.confirm("sat", [*self.formulas(), *assumed, *equations])
        self.session.send('(show-implicant) (echo "end\\n")')
        literals = [line for line in iter(self.session.line, "end") if line]
        self.confirm("sat", [*literals, *equations])
        self.confirm("unsat", [*literals, f"(not (and true {' '.join(self.formulas())}))"])

    def run(self):
        for _ in range(5):
            assert self.session.ask("(push)") == "ok"
            self.scopes.append([])
            is_open = all(self.add() == "ok" for _ in range(self.chance.randint(1, 4)))
            if self.check() == "unsat" or not is_open or self.chance.random() < 0.2:
                assert self.session.ask("(pop)") == "ok"
                self.scopes.pop()
        return self.verdicts


def test_generated_scripts_agree_with_yices(ours):
    verdicts = []
    for seed in range(SCRIPTS):
        print("seed", seed)
        with Session(ours, "--print-success") as session:
            verdicts += Both(session, seed).run()
    print(Counter(verdicts))
    assert min(verdicts.count("sat"), verdicts.count("unsat")) > 50 * verdicts.count("interrupted")


def test_exported_clauses_are_decided_as_yices_sat_does(ours, tmp_path):
    for formula, answer in {
        "true": "sat",
        "false": "unsat",
        "(= (bv-mul v v) 0b100)": "sat",
        "(= (bv-mul v v) 0b101)": "unsat",
    }.items():
        run(ours, script=f'(define v::(bitvector 3)) (assert {formula}) (export-to-dimacs "v.cnf")', folder=tmp_path)
        for yices in (REAL, ours):
            first, *model = run(yices.with_name("yices-sat"), "--model", tmp_path / "v.cnf").stdout.split()
            clauses = [set(line.split()[:-1]) for line in (tmp_path / "v.cnf").read_text().splitlines()[1:]]
            assert (first, all(clause & set(model) for clause in clauses)) == (answer, answer == "sat")


@pytest.mark.parametrize(
    "text", ["1 0", "p cnf 1 1\n2 0", "p cnf 1 1\nx 0", "p cnf 2 2\n1 0", "c\np cnf 3 2\n-1 0 2\n0"]
)
def test_yices_sat_reads_what_yices_reads(ours, text, tmp_path):
    (tmp_path / "a.cnf").write_text(text + "\n")
    mine, theirs = (run(yices.with_name("yices-sat"), "-m", tmp_path / "a.cnf") for yices in (ours, REAL))
    assert (mine.stdout, mine.returncode) == (theirs.stdout, theirs.returncode)


def test_the_example_in_the_manual(ours):
    [block] = re.findall(r"```yices\n(.*?)```", (ROOT / "docs/yices-command.md").read_text(), re.DOTALL)
    assert run(ours, script=block).stdout.splitlines() == re.findall(r";; (.*)", block)
