"""Judges batches of scripts in worker processes, each of which keeps its own mcsat and oracles alive."""

import argparse
import importlib.util
import shlex
import shutil
import sys
from collections import defaultdict
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import NamedTuple

from .generate import generate
from .judge import DISPUTE, Case, Failure, Judge
from .oracle import ROOT, Oracle, create_cache
from .process import Process
from .script import Script
from .shrink import shrink
from .tally import FAILED, Tally

CHUNK = 50
"""How many scripts a worker takes at a time."""


class Batch(NamedTuple):
    mix: str
    seeds: range
    options: tuple[str, ...] = ()
    """Each is NAME=VALUE."""

    def title(self) -> str:
        return " --option ".join([self.mix, *self.options])


class Settings(NamedTuple):
    """The flags of `add_flags`."""

    solver: str
    options: tuple[str, ...]
    jobs: int
    timeout: float
    oracle_timeout: float
    cvc5_share: float
    model_share: float
    proof_share: float
    cache: Path
    max_failures: int
    shrink: int
    trust: str


def add_flags(parser: argparse.ArgumentParser, build: str, timeout: float, oracle_timeout: float) -> None:
    add, default = parser.add_argument, "(default %(default)s)"
    add("--seed", type=int, default=0, help=f"the first seed {default}")
    add("--solver", default=shlex.quote(str(ROOT / "target" / build / "mcsat")), help="the command under test")
    add("--option", action="append", default=[], metavar="NAME=VALUE", help="set this option in every script")
    add("--jobs", type=int, default=1, help=f"worker processes {default}")
    add("--timeout", type=float, default=timeout, help=f"our processor seconds a check {default}")
    add("--oracle-timeout", type=float, default=oracle_timeout, help=f"an oracle's {default}")
    add("--cvc5-share", type=float, default=0.03, help=f"of scripts that both oracles judge {default}")
    add("--model-share", type=float, default=0.1, help=f"of scripts whose models are read back {default}")
    add("--proof-share", type=float, default=1, help=f"of scripts whose certificates are checked {default}")
    add("--cache", type=Path, default=ROOT / ".cache/verdicts.sqlite", help="the oracles' verdicts")
    add("--max-failures", type=int, default=3, help=f"leave a mix after so many {default}")
    add("--shrink", type=int, default=1000, metavar="RUNS", help=f"effort a failure {default}")
    add("--trust", default=".*", metavar="REGEX", help=f"the kinds of step that a certificate may trust {default}")


def read_settings(parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> Settings:
    if not all("=" in option for option in arguments.option):
        parser.error("--option takes NAME=VALUE")
    if arguments.jobs < 1:
        parser.error("--jobs takes 1 or more")
    flags = {name: getattr(arguments, name) for name in Settings._fields if name != "options"}
    return Settings(options=tuple(arguments.option), **flags)


def make_case(batch: Batch, seed: int, settings: Settings) -> Case:
    script, peer = generate(batch.mix, seed)
    options = dict(script.options) | dict(option.split("=", 1) for option in (*batch.options, *settings.options))
    draw = Random(f"shares {batch.mix} {seed}").random
    script = replace(script, options=tuple(options.items()))
    shares = settings.cvc5_share, settings.model_share, settings.proof_share
    return Case(script, peer, *(draw() < share for share in shares))


def run(batches: list[Batch], settings: Settings) -> int:
    """Prints what became of the scripts, and returns the exit status."""
    if not shutil.which(shlex.split(settings.solver)[0]):
        sys.exit(f"error: cannot run '{settings.solver}'; build it, or give --solver")
    if not importlib.util.find_spec("cvc5"):
        sys.exit("error: this Python lacks cvc5; run `make .venv`, and use .venv/bin/python")
    create_cache(settings.cache)
    total, is_good = Tally(), True
    by_mix: dict[str, list[Tally]] = defaultdict(list)
    with ProcessPoolExecutor(settings.jobs) as workers:
        for batch in batches:
            tally = _run_batch(workers, batch, settings)
            print(tally.summary(batch.title()), *tally.exceptions(), sep="\n", flush=True)
            is_good &= tally.is_good()
            total.add(tally)
            by_mix[batch.mix].append(tally)
    for mix, tallies in by_mix.items():
        if len(tallies) > 1:
            print(f"{mix}, in sum: {sum(tally.counts['passed'] for tally in tallies)} scripts agree")
    print(total.summary("total"), total.verdict(), sep="\n")
    return int(not is_good)


def _run_batch(workers: Executor, batch: Batch, settings: Settings) -> Tally:
    chunks = [batch._replace(seeds=batch.seeds[start : start + CHUNK]) for start in range(0, len(batch.seeds), CHUNK)]
    total = Tally()
    for tally, reports in workers.map(partial(_run_chunk, settings), chunks):
        print(reports, end="", flush=True)
        total.add(tally)
        if len(total.seeds[FAILED]) >= settings.max_failures:
            break
    return total


@cache
def _judge(settings: Settings) -> Judge:
    """This worker's judge. Its solvers end with the worker, when their input closes."""
    solver = Process(shlex.split(settings.solver), settings.timeout)
    return Judge(solver, Oracle(settings.cache, settings.oracle_timeout), settings.trust)


def _run_chunk(settings: Settings, batch: Batch) -> tuple[Tally, str]:
    judge, tally, reports = _judge(settings), Tally(), ""
    for seed in batch.seeds:
        case = make_case(batch, seed, settings)
        outcome = judge.judge(case)
        tally.record(seed, outcome)
        if failure := outcome.failure:
            label = "DISPUTED" if failure.kind == DISPUTE else "FAILED"
            reports += f"; {label} {batch.title()} --seed {seed}: {failure.kind}\n"
            reports += _shrunk(judge, case, failure, settings.shrink) + "\n\n"
            if len(tally.seeds[FAILED]) >= settings.max_failures:
                break
    return tally, reports


def _shrunk(judge: Judge, case: Case, failure: Failure, attempts: int) -> str:
    """A small script that fails alike, under comments that say how."""
    failures = {case.script: failure}

    def fails(candidate: Script) -> bool:
        found = judge.judge(case._replace(script=candidate)).failure
        if found and found.kind == failure.kind:
            failures[candidate] = found
        return candidate in failures

    small = shrink(case.script, fails, attempts)
    return "".join(f"; {line}\n" for line in failures[small].detail.splitlines()) + str(small)
