"""The command line of the benchmark runner."""

import argparse
import shlex
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import __doc__ as usage
from . import cactus, corpus, records, report
from .corpus import Problem
from .runs import Limits, Run, execute, mark_disputes
from .solvers import PEERS, Solver, installed_peers

ROOT = Path(__file__).resolve().parents[1]


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench", description=usage, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("corpus", type=Path, metavar="CORPUS", help="a folder with .smt2 files, at any depth")
    add("--only", action="append", default=[], metavar="FOLDER", help="only this part of it; may be repeated")
    add("--third", choices=["skip", "only"], help="skip every third file of each folder, or run only those")
    add("--by", choices=["group", "family"], default="group", help="score by the first or first two folders")
    add("--mcsat", default=shlex.quote(str(ROOT / "target/release/mcsat")), metavar="COMMAND")
    add("--peers", type=Path, default=ROOT / ".peers", metavar="FOLDER", help="where to look before PATH")
    add("--against", nargs="*", choices=[peer.name for peer in PEERS], help="only these peers")
    add("--also", action="append", default=[], metavar="NAME=COMMAND", help="another solver; may be repeated")
    add("--timeout", type=float, default=5, metavar="SECONDS", help="for each run (default %(default)s)")
    add("--memory", type=int, default=6144, metavar="MIB", help="address space of a run (default %(default)s)")
    add("--jobs", type=int, default=1, help="runs at a time (default %(default)s)")
    add("--recorded", type=Path, metavar="RUNS", help="run nothing, but score this runs.tsv within --timeout")
    add("--out", type=Path, default=ROOT / "build/bench", metavar="FOLDER", help="for the results")
    return parser


def choose_solvers(arguments: argparse.Namespace) -> list[Solver]:
    """Ours first."""
    peers = {peer.name: peer for peer in installed_peers(arguments.peers)}
    wanted = list(peers) if arguments.against is None else arguments.against
    if missing := [name for name in wanted if name not in peers]:
        raise ValueError(f"{missing[0]} is neither in {arguments.peers} nor on PATH; run `make peers`")
    solvers = [Solver("mcsat", tuple(shlex.split(arguments.mcsat))), *(peers[name] for name in wanted)]
    for name, _, command in (text.partition("=") for text in arguments.also):
        solvers.append(Solver(name, tuple(shlex.split(command))))
    for solver in solvers:
        if not solver.command or not shutil.which(solver.command[0]):
            raise ValueError(f"cannot run '{shlex.join(solver.command)}', the command of {solver.name}")
        if sum(other.name == solver.name for other in solvers) > 1:
            raise ValueError(f"two solvers are named {solver.name}")
    if len(solvers) == 1 and arguments.against is None:
        print("note: no other solver is installed; `make peers` installs them", file=sys.stderr)
    return solvers


def choose_problems(arguments: argparse.Namespace) -> list[Problem]:
    problems = corpus.load(arguments.corpus, arguments.only)
    if arguments.third:
        aside = set(corpus.set_aside(problems))
        problems = [problem for problem in problems if (problem in aside) == (arguments.third == "only")]
    if not problems:
        raise ValueError(f"found no .smt2 file in {arguments.corpus} {' '.join(arguments.only)}".rstrip())
    return problems


def run_all(problems: list[Problem], solvers: list[Solver], limits: Limits, jobs: int) -> list[Run]:
    def compare(problem: Problem) -> list[Run]:
        return mark_disputes([execute(solver, problem, limits) for solver in solvers])

    runs: list[Run] = []
    with ThreadPoolExecutor(jobs) as pool:
        for done, results in enumerate(pool.map(compare, problems), 1):
            runs += results
            if sys.stderr.isatty():
                print(f"{done}/{len(problems)} files", end="\r" if done < len(problems) else "\n", file=sys.stderr)
    return runs


def main() -> int:
    parser = make_parser()
    arguments = parser.parse_args()
    if min(arguments.timeout, arguments.memory, arguments.jobs) <= 0:
        parser.error("--timeout, --memory and --jobs must be positive")
    table, plot = arguments.out / "runs.tsv", arguments.out / "cactus.png"
    try:
        problems = choose_problems(arguments)
        arguments.out.mkdir(parents=True, exist_ok=True)
        if arguments.recorded:
            runs = records.read(arguments.recorded, problems, arguments.timeout)
        else:
            limits = Limits(arguments.timeout, arguments.memory)
            runs = run_all(problems, choose_solvers(arguments), limits, arguments.jobs)
            records.write(runs, table)
    except (ValueError, OSError) as error:
        parser.error(str(error))

    names = list(dict.fromkeys(run.solver for run in runs))
    report.print_faults(runs, names[0])
    report.print_scores(runs, names, 1 if arguments.by == "group" else 2, arguments.timeout)
    cactus.draw(runs, names, arguments.timeout, ", ".join(arguments.only) or arguments.corpus.resolve().name, plot)
    print(f"wrote {plot}" if arguments.recorded else f"wrote {table} and {plot}")
    return int(any(run.solver == names[0] and run.outcome in ("wrong", "disputed") for run in runs))


if __name__ == "__main__":
    sys.exit(main())
