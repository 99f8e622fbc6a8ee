"""The command line of the metamorphic tests."""

import argparse
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from random import Random

from ..differential.commands import problem
from ..differential.oracle import Z3
from ..differential.process import Process
from . import __doc__ as description
from .judge import Judge

OUTCOMES = ("agrees", "undecided", "failed")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "tests.metamorphic", description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="SMT-LIB files, or folders of them")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--solver", default="target/debug/mcsat", help="default: %(default)s")
    parser.add_argument("--option", action="append", default=[], metavar="NAME=VALUE", help="an option of mcsat")
    parser.add_argument("--timeout", type=float, default=5, help="processor seconds for a run; default: %(default)s")
    parser.add_argument("--out", type=Path, default=Path("build/metamorphic"), help="where failures are saved")
    arguments = parser.parse_args()
    arguments.files = []
    for path in arguments.paths:
        found = [path] if path.is_file() else sorted(path.rglob("*.smt2"))
        arguments.files += found or parser.error(f"there is no .smt2 file at '{path}'")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    command = [arguments.solver, *(f"--option={option}" for option in arguments.option)]
    counts: dict[str, Counter[str]] = {}
    failures = 0
    solver, oracle = (Process(program, arguments.timeout) for program in (command, Z3.command()))
    with closing(solver), closing(oracle):
        for path in arguments.files:
            commands = problem(path.read_text(errors="replace"))
            for finding in Judge(solver, oracle).judge(commands, Random(f"{path.name} {arguments.seed}")):
                counts.setdefault(finding.test, Counter())[finding.outcome] += 1
                if finding.outcome == "failed":
                    failures += 1
                    saved = arguments.out / f"{failures}-{finding.test}-{path.name}"
                    saved.parent.mkdir(parents=True, exist_ok=True)
                    saved.write_text(finding.script)
                    print(f"'{path}' fails as '{saved}': {finding.cause[:500]}", flush=True)
    print(f"{len(arguments.files):4} files", *(f"{outcome:>9}" for outcome in OUTCOMES))
    for test, count in sorted(counts.items()):
        print(f"{test:10}", *(f"{count[outcome]:9}" for outcome in OUTCOMES))
    return failures > 0


sys.exit(main())
