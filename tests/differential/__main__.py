"""The command line of the differential tests."""

import argparse
import shlex
import shutil
import sys
from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from . import __doc__ as usage
from .generate import generate
from .judge import Failure, Judge, Outcome
from .oracle import ROOT, Oracle, Peer
from .process import Process
from .script import Script
from .shrink import shrink
from .theories import THEORIES


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m tests.differential", description=usage, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("mixes", nargs="+", metavar="MIX", help=f"of the theories {', '.join(THEORIES)}")
    add("--count", type=int, default=200, help="scripts of each mix (default %(default)s)")
    add("--seed", type=int, default=0, help="the first seed (default %(default)s)")
    add("--solver", default=shlex.quote(str(ROOT / "target/debug/mcsat")), help="the command under test")
    add("--option", action="append", default=[], metavar="NAME=VALUE", help="set this option in every script")
    add("--timeout", type=float, default=2, help="our processor seconds a check (default %(default)s)")
    add("--oracle-timeout", type=float, default=0.2, help="the oracle's (default %(default)s)")
    add("--cache", type=Path, default=ROOT / ".cache/verdicts.sqlite", help="the oracle's verdicts")
    add("--max-failures", type=int, default=3, help="leave a mix after so many (default %(default)s)")
    add("--shrink", type=int, default=1000, metavar="RUNS", help="effort a failure (default %(default)s)")
    add("--print", action="store_true", help="only print the script of the first seed")
    arguments = parser.parse_args()
    for mix in arguments.mixes:
        if mix != "mixed" and not set(mix.split("+")) <= set(THEORIES):
            parser.error(f"'{mix}' is not a mix of {', '.join(THEORIES)}")
    if not all("=" in option for option in arguments.option):
        parser.error("--option takes NAME=VALUE")
    if not arguments.print and not shutil.which(shlex.split(arguments.solver)[0]):
        parser.error(f"cannot run '{arguments.solver}'; build it with `cargo build`, or give --solver")
    return arguments


def make_script(mix: str, seed: int, arguments: argparse.Namespace) -> tuple[Script, Peer]:
    script, peer = generate(mix, seed)
    options = dict(script.options) | dict(option.split("=", 1) for option in arguments.option)
    return replace(script, options=tuple(options.items())), peer


def shrunk(judge: Judge, script: Script, peer: Peer, failure: Failure, attempts: int) -> str:
    """A small script that fails alike, under comments that say how."""
    failures = {script: failure}

    def fails(candidate: Script) -> bool:
        found = judge.judge(candidate, peer).failure
        if found and found.kind == failure.kind:
            failures[candidate] = found
        return candidate in failures

    small = shrink(script, fails, attempts)
    return "".join(f"; {line}\n" for line in failures[small].detail.splitlines()) + str(small)


def summarize(mix: str, outcomes: dict[int, Outcome]) -> Counter[str]:
    """Prints what happened, and counts the scripts that passed, failed, or were left undecided."""
    failed = [seed for seed, outcome in outcomes.items() if outcome.failure]
    timed_out = [seed for seed, outcome in outcomes.items() if outcome.timed_out]
    unconfirmed = [seed for seed, outcome in outcomes.items() if outcome.unconfirmed]
    answers = Counter(answer for outcome in outcomes.values() for answer in outcome.agreed)
    cores = sum(outcome.cores for outcome in outcomes.values())
    passed = len(outcomes) - len({*failed, *timed_out, *unconfirmed})
    print(
        f"{mix}: {passed} of {len(outcomes)} scripts agree;"
        f" confirmed {answers['sat']} sat, {answers['unsat']} unsat, {cores} cores"
    )
    for label, seeds in (("failed", failed), ("mcsat timed out", timed_out), ("the oracle gave up", unconfirmed)):
        if seeds:
            print(f"  {label} on {len(seeds)}: seeds {' '.join(map(str, seeds))}")
    return Counter(passed=passed, failed=len(failed), skipped=len(outcomes) - passed - len(failed))


def run_mix(mix: str, judge: Judge, arguments: argparse.Namespace) -> Counter[str]:
    outcomes: dict[int, Outcome] = {}
    failures = 0
    for seed in range(arguments.seed, arguments.seed + arguments.count):
        script, peer = make_script(mix, seed, arguments)
        outcomes[seed] = judge.judge(script, peer)
        if failure := outcomes[seed].failure:
            print(f"; FAILED {mix} --seed {seed}: {failure.kind}", flush=True)
            print(shrunk(judge, script, peer, failure, arguments.shrink), end="\n\n", flush=True)
            failures += 1
            if failures == arguments.max_failures:
                break
    return summarize(mix, outcomes)


def main() -> int:
    arguments = parse_arguments()
    if arguments.print:
        print(make_script(arguments.mixes[0], arguments.seed, arguments)[0])
        return 0
    with (
        closing(Process(shlex.split(arguments.solver), arguments.timeout)) as solver,
        closing(Oracle(arguments.cache, arguments.oracle_timeout)) as oracle,
    ):
        totals = [run_mix(mix, Judge(solver, oracle), arguments) for mix in arguments.mixes]
    print(", ".join(f"{sum(total[key] for total in totals)} {key}" for key in ("passed", "failed", "skipped")))
    # A mix in which nothing was confirmed has tested nothing.
    return int(any(total["failed"] or not total["passed"] for total in totals))


if __name__ == "__main__":
    sys.exit(main())
